//! The command of `--run`, and the files that go in place of `{}` and `{tree}`.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::Command;

use crate::cli::output;
use crate::error::Error;

const PROGRAM: &str = "{}";
const TREE: &str = "{tree}";

/// What only a shell would give a meaning to.
const SHELL_WORDS: [&str; 7] = ["|", "<", ">", "2>&1", "&&", "||", ";"];

/// A command that is split into words before any file name goes in, so a name is never split.
#[derive(Clone)]
pub struct CommandLine {
    executable: String,
    arguments: Vec<String>,
}

impl CommandLine {
    pub fn parse(text: &str) -> Result<CommandLine, &'static str> {
        // On Windows a backslash is part of a path, and escapes nothing.
        let text = if cfg!(windows) { text.replace('\\', r"\\") } else { text.to_owned() };
        let mut words = shlex::split(&text).ok_or("a quotation mark is not closed")?.into_iter();
        let executable =
            words.next().ok_or("expected a command, such as 'python3 machine.py {}'")?;
        if executable.contains(PROGRAM) || executable.contains(TREE) {
            return Err("it must start with your machine, as in 'python3 machine.py {}'");
        }
        Ok(CommandLine { executable, arguments: words.collect() })
    }

    pub fn words(&self) -> impl Iterator<Item = &String> {
        [&self.executable].into_iter().chain(&self.arguments)
    }

    /// Says on standard error what probably does not do what the user thinks.
    pub fn give_advice(&self) {
        if !self.has(PROGRAM) && !self.wants_tree() {
            output::note("the command has no `{}` or `{tree}`, so it is not told the program");
        }
        if let Some(word) = self.arguments.iter().find(|word| SHELL_WORDS.contains(&word.as_str()))
        {
            output::note(&format!("there is no shell, so `{word}` is passed on as an argument"));
        }
    }

    pub fn wants_tree(&self) -> bool {
        self.has(TREE)
    }

    fn has(&self, placeholder: &str) -> bool {
        self.arguments.iter().any(|word| word.contains(placeholder))
    }

    /// Whether `path` can go in as it is. A word such as the script of `sh -c 'cat {}'` is taken
    /// apart again, so only a plain name is safe inside one.
    pub fn can_name(&self, path: &Path) -> bool {
        let is_plain = |it: char| it.is_alphanumeric() || "._-/".contains(it);
        self.arguments.iter().all(|word| word == PROGRAM || !word.contains(PROGRAM))
            || path.to_str().is_some_and(|path| path.chars().all(is_plain))
    }

    /// The command for one `program` and its `tree`.
    pub fn for_files(&self, program: &Path, tree: &Path) -> Command {
        // After `./`, no name can be taken for an option.
        let program = Path::new(".").join(program);
        let filled = |word: &String| {
            let around_trees = word.split(PROGRAM).map(|piece| {
                Vec::from_iter(piece.split(TREE).map(OsString::from)).join(tree.as_os_str())
            });
            Vec::from_iter(around_trees).join(program.as_os_str())
        };
        let mut command = Command::new(&self.executable);
        command.args(self.arguments.iter().map(filled));
        command
    }

    pub fn cannot_start(&self, cause: &io::Error) -> Error {
        let name = &self.executable;
        let is_here = Path::new(name).is_file();
        let (cause, hint) = match cause.kind() {
            io::ErrorKind::NotFound if is_here && !name.contains(std::path::is_separator) => (
                "there is no such command".to_owned(),
                format!("for the file here, write `./{name}`"),
            ),
            io::ErrorKind::NotFound if is_here => (
                "its interpreter was not found".to_owned(),
                "look at its `#!` line, and at its line endings".to_owned(),
            ),
            io::ErrorKind::NotFound => (
                "there is no such command".to_owned(),
                "`--run` takes a command and its arguments, and uses no shell".to_owned(),
            ),
            _ => (
                cause.to_string(),
                "make it executable, or start with its interpreter, as in `python3 machine.py {}`"
                    .to_owned(),
            ),
        };
        Error::input(format!("cannot start `{name}`: {cause}")).hint(hint)
    }
}
