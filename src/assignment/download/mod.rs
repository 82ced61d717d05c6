//! Lists the files in a folder or a zip archive of hand-ins. An archive is never unpacked.

mod contents;
pub mod gradescope;
pub mod names;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

use crate::check::suite::is_system_file;
use crate::documents::Archive;
use crate::error::Error;

pub use contents::{Allowance, Text};

/// The most files in the archive of a class.
const MOST_ENTRIES: usize = 100_000;

const ZIP_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];

/// A file, or a folder, which may be empty.
#[derive(Clone)]
pub struct File {
    /// The folders that it is in, from the top of the download, and then its own name.
    pub path: Vec<String>,
    pub modified: Option<SystemTime>,
    size: u64,
    place: Place,
}

#[derive(Clone)]
enum Place {
    Disk(PathBuf),
    Archive(Arc<Archive>, usize),
    Folder,
    /// It could lead to another student's work, or to the lecturer's files.
    Link,
    Unreadable(Error),
}

/// What is left out of a folder's listing.
pub struct Exclusions {
    /// The lecturer's own files, by their real paths.
    own: Vec<PathBuf>,
    /// Links are followed only this near the top, where the lecturer has made them.
    deepest_link: usize,
}

impl Exclusions {
    pub fn new(own: &[PathBuf], is_one_students: bool) -> Exclusions {
        let own = own.iter().filter_map(|path| fs::canonicalize(path).ok()).collect();
        Exclusions { own, deepest_link: usize::from(!is_one_students) }
    }

    pub fn has(&self, path: &Path) -> bool {
        let has_own_name = self.own.iter().any(|own| own.file_name() == path.file_name());
        has_own_name && fs::canonicalize(path).is_ok_and(|real| self.own.contains(&real))
    }
}

impl File {
    /// What messages call it.
    pub fn name(&self) -> String {
        self.path.join("/")
    }

    pub fn is_folder(&self) -> bool {
        matches!(self.place, Place::Folder)
    }

    /// The file or the folder at the top of the download that it is, or is in.
    pub fn top(&self) -> &str {
        self.path.first().map_or("", String::as_str)
    }

    pub fn has_folder_at_top(&self) -> bool {
        self.path.len() > 1 || self.is_folder()
    }

    pub fn on_disk(&self) -> Option<&Path> {
        if let Place::Disk(path) = &self.place { Some(path) } else { None }
    }

    /// The file at `path`, as one that is at the top of a download.
    pub fn alone(path: &Path) -> File {
        File::at(path, vec![file_name(path)])
    }

    fn at(path: &Path, names: Vec<String>) -> File {
        let mut file = File { path: names, modified: None, size: 0, place: Place::Folder };
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => {}
            Ok(found) if found.is_file() => {
                file.modified = found.modified().ok();
                file.size = found.len();
                file.place = Place::Disk(path.to_owned());
            }
            Ok(_) => {
                let error = Error::input(format!("{} is not an ordinary file", file.name()));
                file.place = Place::Unreadable(error);
            }
            Err(error) => file.place = Place::Unreadable(Error::unreadable(&file.name(), &error)),
        }
        file
    }
}

/// The last name in `path`, even if that is written `.`.
pub fn file_name(path: &Path) -> String {
    let real = fs::canonicalize(path).unwrap_or_default();
    path.file_name().or(real.file_name()).unwrap_or_default().to_string_lossy().into_owned()
}

pub fn in_folder(folder: &Path, exclusions: &Exclusions) -> Result<Vec<File>, Error> {
    fs::read_dir(folder)
        .map_err(|error| Error::unreadable(&folder.display().to_string(), &error))?;
    let is_wanted = |entry: &DirEntry| {
        let is_left_out =
            is_clutter(&entry.file_name().to_string_lossy()) || exclusions.has(entry.path());
        entry.depth() == 0 || !is_left_out
    };
    let names = |path: &Path| {
        let below = path.strip_prefix(folder).unwrap_or(path);
        Vec::from_iter(below.iter().map(|name| name.to_string_lossy().into_owned()))
    };
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
    let mut entries = walk.into_iter().filter_entry(is_wanted);
    let mut files = Vec::new();
    while let Some(entry) = entries.next() {
        let (path, depth) = match &entry {
            Ok(entry) => (entry.path(), entry.depth()),
            Err(error) => (error.path().unwrap_or(folder), error.depth()),
        };
        let mut file = File::at(path, names(path));
        if depth > exclusions.deepest_link && path.is_symlink() {
            if entry.is_ok() && file.is_folder() {
                entries.skip_current_dir();
            }
            file.place = Place::Link;
        } else if let Some(error) = entry.as_ref().err().and_then(walkdir::Error::io_error) {
            file.place = Place::Unreadable(Error::unreadable(&file.name(), error));
        }
        files.extend((!file.path.is_empty()).then_some(file));
    }
    Ok(files)
}

/// The files in the archive at `path`, unless that is a document or no archive at all.
pub fn in_archive_at(path: &Path) -> Result<Option<Vec<File>>, Error> {
    let name = path.display().to_string();
    let unreadable = |error| Error::unreadable(&name, &error);
    if !fs::metadata(path).map_err(unreadable)?.is_file() {
        return Ok(None);
    }
    let file = fs::File::open(path).map_err(unreadable)?;
    let mut start = Vec::new();
    (&file).take(4).read_to_end(&mut start).map_err(unreadable)?;
    let is_called_zip = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip"));
    if !is_zip(&start) && !is_called_zip {
        return Ok(None);
    }
    let archive = Archive::open(&name, file, MOST_ENTRIES)?;
    Ok((!archive.is_document()).then(|| in_archive(archive, &[])))
}

fn is_zip(bytes: &[u8]) -> bool {
    ZIP_SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

/// The files in `archive`, as if they were in the `folder` with this path.
fn in_archive(archive: Archive, folder: &[String]) -> Vec<File> {
    let archive = Arc::new(archive);
    let mut files = Vec::new();
    for (index, entry) in archive.entries().iter().enumerate() {
        // An entry's name is only ever a label, so `..` and a leading `/` lead nowhere.
        let names = entry.name.split('/').filter(|name| !matches!(*name, "" | "." | ".."));
        let place = match (entry.is_folder, entry.is_link) {
            (true, _) => Place::Folder,
            (false, true) => Place::Link,
            (false, false) => Place::Archive(archive.clone(), index),
        };
        if names.clone().next().is_some() && !names.clone().any(is_clutter) {
            let path = folder.iter().cloned().chain(names.map(str::to_owned)).collect();
            files.push(File { path, modified: entry.modified, size: entry.size, place });
        }
    }
    files
}

/// Hidden files, an editor's backups, and what a file manager leaves behind.
fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || name.ends_with('~') || is_system_file(Path::new(name))
}
