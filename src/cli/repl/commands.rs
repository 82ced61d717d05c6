//! The REPL's commands, which start with `:`.

use std::path::Path;

use super::{Repl, Show, trace};
use crate::cli::input::load_with_notes;
use crate::cli::output::{self, Stdout};
use crate::cli::{notation_flag, step};
use crate::error::Error;
use crate::input::Input;
use crate::languages::{LANGUAGES, Language};
use crate::machine::{Passing, Scope, Semantics};
use crate::notation::listing;
use crate::run::session::Session;
use crate::run::{Options, Run};
use crate::wording::words;

const COMMANDS: &[(&str, &str)] = &[
    (":trace [ENTRY]", "run ENTRY and show every step; alone, trace the last entry again"),
    (
        ":step [ENTRY]",
        "open the stepper on ENTRY, or on the last entry; nothing that it does is kept",
    ),
    (":env", "show the definitions"),
    (":store", "show the store"),
    (":load FILE", "run a file"),
    (":lang [NAME]", "show the language, or start afresh in another"),
    (
        ":scope [lexical|dynamic]",
        "show or change the scope; earlier phrases are run again, silently",
    ),
    (":passing [value|reference|name|need]", "show or change how arguments are passed, likewise"),
    (":notation [NAME|FILE]", "show or change how the machine is written"),
    (":help", "list the commands"),
    (":quit", "leave; so does Ctrl-D"),
];

/// A line such as `: nil` only carries on an expression.
pub fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

/// Splits what was pasted into commands and the stretches of program between them.
pub fn pieces(pasted: &str) -> Vec<String> {
    let lines: Vec<_> = pasted.split('\n').collect();
    let stretches = lines.chunk_by(|line, next| !is_command(line) && !is_command(next));
    stretches.map(|stretch| stretch.join("\n")).collect()
}

impl Repl<'_> {
    pub(super) fn obey(&mut self, line: &str) -> Result<(), Error> {
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let Semantics { scope, passing } = self.session.semantics();
        let program = self.session.latest().program();
        let machine = self.session.latest().machine();
        let notation = self.session.notation();
        match (name, argument.trim()) {
            (":trace", "") => trace(self.last()?).map(drop),
            (":trace", entry) => self.evaluate(None, entry, Show::Trace),
            (":step", "") => step::explore(self.last()?, self.args.plain, &mut self.prompt),
            (":step", entry) => self.step(entry),
            (":env", "") => Stdout(0).print(&listing::environment(
                program,
                notation,
                machine,
                machine.top_level(),
            )),
            (":store", "") => Stdout(0).print(&listing::store(program, notation, machine)),
            (":load", "") => Err(Error::input("`:load` needs a file")),
            (":load", file) => self.load(Path::new(file.trim_matches('"'))),
            (":lang" | ":scope" | ":passing", "") => Stdout(0).print(&(self.setting() + "\n")),
            (":lang", name) => {
                let language = choose(name, LANGUAGES, |language| language.name)?;
                self.switch_to(language, Semantics { scope, passing })
            }
            (":scope", name) => {
                let scope = choose(name, &Scope::ALL, Scope::name)?;
                self.rerun_under(Semantics { scope, passing })
            }
            (":passing", name) => {
                let passing = choose(name, &Passing::ALL, Passing::name)?;
                self.rerun_under(Semantics { scope, passing })
            }
            (":notation", "") => Stdout(0).print(&format!("{}\n", words::harmless(&notation.name))),
            (":notation", name) => {
                self.session.set_notation(&notation_flag::load(Path::new(name.trim_matches('"')))?);
                output::note(&self.setting());
                Ok(())
            }
            (":help", _) => {
                let rows = COMMANDS.iter().map(|(form, meaning)| format!("{form:38}{meaning}\n"));
                Stdout(0).print(&rows.collect::<String>())
            }
            _ => {
                let names = COMMANDS.iter().filter_map(|(form, _)| form.split(' ').next());
                let hint = words::near_or(name, names, "`:help` lists the commands");
                Err(Error::input(format!("`{line}` is not a command")).hint(hint))
            }
        }
    }

    fn step(&mut self, entry: &str) -> Result<(), Error> {
        let [phrase] = &self.session.enter(None, entry)?.0[..] else {
            return Err(Error::input("`:step` takes one phrase"));
        };
        step::explore(self.session.dry_run(phrase)?, self.args.plain, &mut self.prompt)
    }

    fn last(&self) -> Result<Run, Error> {
        self.session.last().unwrap_or_else(|| {
            Err(Error::input("nothing has been run yet").hint("put an entry after the command"))
        })
    }

    pub(super) fn load(&mut self, path: &Path) -> Result<(), Error> {
        let input = Input::read(path)?;
        let is_unnamed = matches!(input, Input::Program(_, None));
        let language = is_unnamed.then(|| self.session.language());
        let job = load_with_notes(&input, Options { language, ..Options::default() })?;
        if job.program.language != self.session.language() {
            let implied = Some(job.options.semantics()).filter(|&own| own != Semantics::default());
            self.switch_to(job.program.language, implied.unwrap_or(self.session.semantics()))?;
        }
        self.evaluate(Some(job.program.source.name()), job.program.source.text(), Show::Replies)
    }

    fn switch_to(
        &mut self,
        language: &'static Language,
        mut semantics: Semantics,
    ) -> Result<(), Error> {
        if language != self.session.language() {
            semantics.passing = Some(semantics.passing)
                .filter(|&passing| language.allows(passing))
                .unwrap_or_default();
            let notation = self.session.notation().clone();
            self.session = Session::new(language, self.args.flags.options().under(semantics))?;
            self.session.set_notation(&notation);
        }
        output::note(&self.setting());
        Ok(())
    }

    fn rerun_under(&mut self, semantics: Semantics) -> Result<(), Error> {
        let (session, phrases) = self.session.under(semantics)?;
        self.session = session;
        output::note(&self.setting());
        self.run_all(&phrases, Show::Nothing)
    }
}

fn choose<T: Copy>(typed: &str, choices: &[T], name: fn(T) -> &'static str) -> Result<T, Error> {
    words::choose(typed, choices, name)
        .map_err(|advice| Error::input(format!("`{typed}` is not a choice here")).hint(advice))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_paste_is_split_at_its_commands() {
        let pieces = super::pieces(":env\n1\n\n: nil;;\n:store\n:env\n2;;");
        assert_eq!(pieces, [":env", "1\n\n: nil;;", ":store", ":env", "2;;"]);
    }
}
