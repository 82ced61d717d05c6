//! Writing files so that nothing is lost: one is replaced only when the new one is whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::iter;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::interrupt;
use crate::check::suite::folder_of;
use crate::error::Error;
use crate::input::{is_trace_name, language_of};

/// A longer chain of links is taken for a loop, as Linux takes it.
const MOST_LINKS: usize = 40;

/// Has `write` fill a new file beside `path`, which then takes its place in one move, or is
/// copied over it if a move would lose its owner or its hard links. A symbolic link stays as it is,
/// and what it leads to is written.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let unwritable = |error: io::Error| Error::unwritable(&path.display().to_string(), &error);
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(Metadata::is_dir) {
        return Err(unwritable(io::ErrorKind::IsADirectory.into()));
    }
    if old.as_ref().is_some_and(|old| !old.is_file()) || is_windows_device(path) {
        // A device or a pipe has no contents to lose, and must not be replaced.
        return write(&mut File::options().write(true).open(path).map_err(unwritable)?);
    }
    if let Some(old) = &old {
        if let Some(mut stream) = own_stream_behind(path) {
            return write(stream.as_file_mut());
        }
        require_writable(path, old).map_err(unwritable)?;
    }
    let target = end_of_links(path).map_err(unwritable)?;
    if is_trace_name(path) && language_of(&target).is_some() {
        return Err(unwritable(io::Error::other("it is a link to a program")));
    }
    let mut new = {
        let mut cleanup = interrupt::cleanup();
        // `File::create_new` gives the usual permissions, where a temporary file's are private.
        let new = tempfile::Builder::new()
            .prefix(".cek-")
            .make_in(folder_of(&target), |path| File::create_new(path))
            .map_err(unwritable)?;
        cleanup.unfinished_files.push(new.path().to_owned());
        new
    };
    let written = write(new.as_file_mut());
    let mut cleanup = interrupt::cleanup();
    cleanup.unfinished_files.retain(|path| path != new.path());
    written?;
    if let Some(old) = old {
        if !can_stand_in(new.as_file(), &old) {
            // A signal waits while `cleanup` is held, so the copy is not left half made.
            return copy_over(new.as_file_mut(), &target, old.len()).map_err(unwritable);
        }
        new.as_file().set_permissions(old.permissions()).map_err(unwritable)?;
        new.as_file().sync_data().map_err(unwritable)?;
    }
    new.persist(&target).map(drop).map_err(|error| unwritable(error.error))
}

/// Gives `new` the owner of `old`, and says whether it can then take its place unnoticed. It cannot
/// if `old` has other names, which would keep the old contents.
#[cfg(unix)]
fn can_stand_in(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Metadata) -> bool {
    true
}

/// Puts the contents of `new` into the file at `target`. The part that makes the file longer goes
/// first, so that a full disk is found before anything is lost.
fn copy_over(new: &mut File, target: &Path, old_length: u64) -> io::Result<()> {
    let mut old = File::options().write(true).open(target)?;
    new.seek(SeekFrom::Start(old_length))?;
    old.seek(SeekFrom::Start(old_length))?;
    io::copy(new, &mut old).inspect_err(|_| _ = old.set_len(old_length))?;
    new.rewind()?;
    old.rewind()?;
    io::copy(&mut Read::take(&*new, old_length), &mut old)?;
    old.set_len(new.metadata()?.len())?;
    old.sync_data()
}

/// `NUL` and its like have no metadata, but in full they are `\\.\NUL`.
fn is_windows_device(path: &Path) -> bool {
    cfg!(windows)
        && std::path::absolute(path).is_ok_and(|full| full.to_string_lossy().starts_with(r"\\.\"))
}

/// `/dev/stdout` is a link to the file that the shell has opened, perhaps to append to it.
fn own_stream_behind(path: &Path) -> Option<Handle> {
    let file = path.is_symlink().then(|| Handle::from_path(path))?.ok()?;
    [Handle::stdout(), Handle::stderr()].into_iter().flatten().find(|stream| *stream == file)
}

/// Moving a file into place needs only the folder's permission, so the file's own is asked here.
fn require_writable(path: &Path, old: &Metadata) -> io::Result<()> {
    // The superuser could open it even so.
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(path).map(drop)
}

/// Where `path` leads, even if there is nothing there yet.
fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    iter::successors(Some(path.to_owned()), follow)
        .take(MOST_LINKS + 1)
        .find(|step| !step.is_symlink())
        .ok_or_else(|| io::Error::other("its links go round in a loop"))
}
