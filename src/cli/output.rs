//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::{env, process};

use super::{SUCCESS, Status, files};
use crate::error::{Error, diagnostic};
use crate::render::Terminal;
use crate::wording::words::harmless;

/// Narrower than this, a trace is unreadable however it is shortened.
const NARROWEST: usize = 40;

/// Standard output. When the reader goes away, the process ends quietly with this status.
pub struct Stdout(pub u8);

impl Stdout {
    fn or_exit<T>(&self, result: io::Result<T>) -> io::Result<T> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => process::exit(self.0.into()),
            other => other,
        }
    }

    pub fn print(&mut self, text: &str) -> Result<(), Error> {
        let written = self.write_all(text.as_bytes()).and_then(|()| self.flush());
        written.map_err(|error| Error::unwritable("standard output", &error))
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.or_exit(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.or_exit(io::stdout().flush())
    }
}

pub fn print(text: &str) -> Status {
    Stdout(0).print(text).and(SUCCESS)
}

/// What standard output can show.
pub fn terminal(ascii: bool) -> Terminal {
    let size = terminal_size::terminal_size_of(io::stdout());
    let width =
        size.map_or(Terminal::default().width, |(width, _)| usize::from(width.0).max(NARROWEST));
    Terminal { width, ascii, colour: has_colour(&io::stdout()) }
}

/// What `file` can show, or standard output if there is none.
pub fn terminal_or_file(file: Option<&Path>, ascii: bool) -> Terminal {
    file.map_or_else(|| terminal(ascii), |_| Terminal { ascii, ..Terminal::default() })
}

/// `NO_COLOR` comes first. `CLICOLOR_FORCE` asks for colour even in a pipe, unless it is `0`.
fn has_colour<S: anstream::stream::RawStream + IsTerminal>(stream: &S) -> bool {
    let is_forced = env::var_os("CLICOLOR_FORCE").is_some_and(|it| !it.is_empty() && it != "0");
    let can_show_it = IsTerminal::is_terminal(stream) && reads_escape_codes();
    (can_show_it || is_forced)
        && anstream::AutoStream::choice(stream) != anstream::ColorChoice::Never
}

/// A Windows console has to be asked to. Git Bash's terminal cannot be asked, but sets `TERM`.
fn reads_escape_codes() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
        || anstyle_query::term_supports_ansi_color()
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn note(text: &str) {
    to_stderr(&format!("note: {}\n", harmless(text)));
}

pub fn warn(text: &str) {
    to_stderr(&format!("warning: {}\n", harmless(text)));
}

pub fn report(error: &Error) {
    to_stderr(&(diagnostic(error, has_colour(&io::stderr())) + "\n"));
}

/// Has `write` fill a file, or standard output if there is no path or it is `-`.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    match path.filter(|&path| path != Path::new("-")) {
        Some(path) => files::replace(path, |file| {
            write(file).map_err(|error| Error::unwritable(&path.display().to_string(), &error))
        }),
        None => write(&mut Stdout(0))
            .and_then(|()| Stdout(0).flush())
            .map_err(|error| Error::unwritable("standard output", &error)),
    }
}
