//! `-o` may not name the file that the command reads.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::input::Input;
use crate::syntax::{self, Source};
use crate::trace::Stored;

/// A file that a command is about to write.
#[derive(Clone, Copy)]
pub struct Target<'p> {
    pub path: &'p Path,
    /// Whether it will be a JSON trace, which holds its program.
    pub is_json_trace: bool,
}

impl Target<'_> {
    /// A file that will be anything but a JSON trace.
    pub fn document(path: &Path) -> Target<'_> {
        Target { path, is_json_trace: false }
    }

    /// Refuses to write over `input`, which was read from `origin`.
    pub fn check_overwrite(self, input: &Input, origin: &Path) -> Result<(), Error> {
        if !self.holds(input, origin) {
            return Ok(());
        }
        let message = match input {
            Input::Program(..) => "`-o` names the program itself, which would be lost",
            // Nothing in a complete trace was written by hand, so it may be made afresh from itself.
            Input::Trace(stored) if stored.is_complete && self.is_json_trace => return Ok(()),
            Input::Trace(_) => "`-o` names the trace that is being read, which would be lost",
        };
        Err(Error::input(message).hint("choose another file"))
    }

    fn holds(self, input: &Input, origin: &Path) -> bool {
        if !self.path.is_file() {
            return false;
        }
        if origin != Path::new("-") && origin.is_file() {
            return same_file::is_same_file(origin, self.path).unwrap_or(false);
        }
        // A pipe does not say which file fed it, but the text does.
        match input {
            Input::Program(source, _) => holds_program(self.path, source),
            Input::Trace(stored) => holds_trace(self.path, stored),
        }
    }
}

/// Refuses to write any of the `outputs` if one of them is among the `inputs`, by whatever name.
pub fn refuse_writing_over(
    outputs: &[PathBuf],
    inputs: impl Iterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let existing = HashSet::<_>::from_iter(outputs.iter().filter_map(|path| identity(path)));
    let is_output = |input: &Path| identity(input).is_some_and(|it| existing.contains(&it));
    match inputs.take_while(|_| !existing.is_empty()).find(|input| is_output(input.as_ref())) {
        Some(input) => Err(being_read(input.as_ref())),
        None => Ok(()),
    }
}

pub fn being_read(file: &Path) -> Error {
    let error = Error::input(format!("{} is being read, and would be lost", file.display()));
    error.hint("write to another place, outside the folders that are read")
}

/// What two names of one file have in common. It needs no open handle, since a class has many files.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    fs::canonicalize(path).ok().filter(|path| path.is_file())
}

fn holds_program(file: &Path, source: &Source) -> bool {
    // The longest that the text can be saved is as UTF-16, with CRLF endings and a BOM.
    let sizes = 1..=4 * source.text().len() as u64 + 2;
    let could_hold = fs::metadata(file).is_ok_and(|file| sizes.contains(&file.len()));
    let bytes = could_hold.then(|| fs::read(file).ok()).flatten();
    let text = bytes.as_deref().and_then(syntax::decode);
    text.is_some_and(|text| Source::new("", &text).text() == source.text())
}

fn holds_trace(file: &Path, stored: &Stored) -> bool {
    let Ok(Input::Trace(held)) = Input::read(file) else { return false };
    held.header == stored.header && held.step_count == stored.step_count
}
