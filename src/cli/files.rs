//! Writing files so that nothing is lost: one is replaced only when the new one is whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::interrupt;
use crate::error::Error;
use crate::trace::is_trace_name;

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
        (Some(input), Some(output)) if input == output && !is_trace_name(&input) => {
            Err(Error::input("`-o` names the program itself, which would be lost")
                .hint("choose another file"))
        }
        _ => Ok(()),
    }
}
