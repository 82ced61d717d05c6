//! Standard output, standard error, and files that are replaced only when whole.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process;

use super::{SUCCESS, Status, interrupt};
use crate::error::Error;
use crate::render::{self, Terminal};
use crate::words::harmless;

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

fn has_colour<S: anstream::stream::RawStream + IsTerminal>(stream: &S) -> bool {
    IsTerminal::is_terminal(stream)
        && anstream::AutoStream::choice(stream) != anstream::ColorChoice::Never
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn aside(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn note(text: &str) {
    aside(&format!("note: {}\n", harmless(text)));
}

pub fn report(error: &Error) {
    aside(&(render::diagnostic(error, has_colour(&io::stderr())) + "\n"));
}

/// Has `write` fill a file, or standard output if there is no path or it is `-`.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    match path.filter(|&path| path != Path::new("-")) {
        Some(path) => replace(path, |file| {
            write(file).map_err(|error| Error::unwritable(&path.display().to_string(), &error))
        }),
        None => write(&mut Stdout(0))
            .and_then(|()| Stdout(0).flush())
            .map_err(|error| Error::unwritable("standard output", &error)),
    }
}

/// Has `write` fill a new file beside `path`, which then takes its place in one move.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let unwritable = |error: io::Error| Error::unwritable(&path.display().to_string(), &error);
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe has no contents to lose, and must not be replaced.
        return write(&mut File::options().write(true).open(path).map_err(unwritable)?);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut new = {
        let mut tidying = interrupt::tidying();
        // `File::create_new` gives the usual permissions, where a temporary file's are private.
        let new = tempfile::Builder::new()
            .prefix(".cek-")
            .make_in(folder, |path| File::create_new(path))
            .map_err(unwritable)?;
        tidying.unfinished_files.push(new.path().to_owned());
        new
    };
    let written = write(new.as_file_mut());
    let mut tidying = interrupt::tidying();
    tidying.unfinished_files.retain(|path| path != new.path());
    written?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions()).map_err(unwritable)?;
        new.as_file().sync_data().map_err(unwritable)?;
    }
    new.persist(&target).map(drop).map_err(|error| unwritable(error.error))
}

/// Refuses to write over the file that is being read.
pub fn spare_input(input: Option<&Path>, output: Option<&Path>) -> Result<(), Error> {
    let real = |path: Option<&Path>| fs::canonicalize(path?).ok().filter(|path| path.is_file());
    match (real(input), real(output)) {
        (Some(input), Some(output)) if input == output && !super::input::is_trace_name(&input) => {
            Err(Error::input("`-o` names the program itself, which would be lost")
                .hint("choose another file"))
        }
        _ => Ok(()),
    }
}
