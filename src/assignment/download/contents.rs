//! Reads one student's files, within limits that leave the rest of the class unharmed.

use std::fs;
use std::io::{Cursor, Read};
use std::path::Path;

use super::{File, Place, in_archive, is_zip};
use crate::documents::Archive;
use crate::error::Error;
use crate::grade::hand_in::{MOST_BYTES, text_of, too_large};
use crate::wording::words;

/// How many files of one student are read, and how large they may be together.
const MOST_FILES: usize = 200;
const MOST_BYTES_IN_ALL: u64 = 64 << 20;

/// The most entries in an archive that a student hands in. A hidden folder may have thousands.
const MOST_ENTRIES: usize = 10_000;

/// Files with these extensions are refused unread, so that a class's scans use up no allowance.
const PICTURES: [(&str, &str); 6] = [
    ("pdf", "a PDF"),
    ("jpg", PHOTO),
    ("jpeg", PHOTO),
    ("png", PHOTO),
    ("gif", PHOTO),
    ("heic", PHOTO),
];
const PHOTO: &str = "a photo or an image";

/// A file's name, and its text or the reason why it has none.
pub struct Text {
    pub name: String,
    pub content: Result<String, Error>,
}

/// How much more of one student's work may be read.
pub struct Allowance {
    files: usize,
    bytes: u64,
    /// How many files have been passed over for want of it.
    pub unread: u64,
}

impl Default for Allowance {
    fn default() -> Allowance {
        Allowance { files: MOST_FILES, bytes: MOST_BYTES_IN_ALL, unread: 0 }
    }
}

impl Allowance {
    /// Takes what reading `file` needs, if there is enough left.
    fn take(&mut self, file: &File) -> bool {
        let bytes = file.bytes_to_read();
        if self.files == 0 || bytes > self.bytes {
            self.unread += 1;
            return false;
        }
        self.files -= 1;
        self.bytes -= bytes;
        true
    }

    /// How many bytes would be read of these `files` of one student.
    pub fn needed_for<'f>(files: impl Iterator<Item = &'f File>) -> u64 {
        files.map(File::bytes_to_read).sum::<u64>().min(MOST_BYTES_IN_ALL)
    }

    pub fn limits() -> String {
        format!("{MOST_FILES} files and {}", words::bytes(MOST_BYTES_IN_ALL))
    }
}

impl File {
    /// Its text, or if it is a zip archive, that of each file in it. An archive in that is not opened.
    pub fn texts(&self, allowance: &mut Allowance) -> Vec<Text> {
        if self.is_folder() || !allowance.take(self) {
            return Vec::new();
        }
        let bytes = self.bytes();
        let Some(archive) = bytes.as_ref().ok().and_then(|bytes| self.as_archive(bytes)) else {
            return vec![self.text(bytes, allowance)];
        };
        let mut files = match archive {
            Ok(archive) => in_archive(archive, &self.path),
            Err(error) => return vec![self.text(Err(error), allowance)],
        };
        files.sort_by_cached_key(|file| (file.modified, file.name()));
        let text = |file: &File| {
            let is_read = !file.is_folder() && allowance.take(file);
            is_read.then(|| file.text(file.bytes(), allowance))
        };
        files.iter().filter_map(text).collect()
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Error> {
        let name = self.name();
        if let Some(kind) = self.kind_of_picture() {
            let error = Error::input(format!("{name} is {kind}, which cannot be marked"));
            return Err(error.hint("type the steps into a text file or a spreadsheet"));
        }
        if self.size > MOST_BYTES {
            return Err(too_large(&name, &format!("it is over {}", words::bytes(MOST_BYTES))));
        }
        match &self.place {
            Place::Disk(path) => {
                let mut bytes = Vec::new();
                let read =
                    fs::File::open(path).and_then(|it| it.take(MOST_BYTES).read_to_end(&mut bytes));
                read.map(|_| bytes).map_err(|error| Error::unreadable(&name, &error))
            }
            // The allowance has been charged with the size that the entry declares.
            Place::Archive(archive, index) => archive.read(*index, self.size),
            Place::Folder => Ok(Vec::new()),
            Place::Link => Err(Error::input(format!("{name} is a link, which is not followed"))),
            Place::Unreadable(error) => Err(error.clone()),
        }
    }

    /// A document's text may be far larger than its file, and the `allowance` pays for that too.
    fn text(&self, bytes: Result<Vec<u8>, Error>, allowance: &mut Allowance) -> Text {
        let name = self.name();
        let content = bytes.and_then(|bytes| text_of(&name, &bytes));
        let length = content.as_ref().map_or(0, |text| text.len() as u64);
        allowance.bytes = allowance.bytes.saturating_sub(length.saturating_sub(self.size));
        Text { name, content }
    }

    /// The archive that it is, if it has these `bytes` and is not a document.
    fn as_archive(&self, bytes: &[u8]) -> Option<Result<Archive, Error>> {
        let archive = is_zip(bytes)
            .then(|| Archive::open(&self.name(), Cursor::new(bytes.to_vec()), MOST_ENTRIES));
        archive.filter(|archive| !archive.as_ref().is_ok_and(Archive::is_document))
    }

    fn bytes_to_read(&self) -> u64 {
        if self.kind_of_picture().is_some() || self.size > MOST_BYTES { 0 } else { self.size }
    }

    fn kind_of_picture(&self) -> Option<&'static str> {
        let own = Path::new(self.path.last()?).extension()?;
        PICTURES.iter().find(|(extension, _)| own.eq_ignore_ascii_case(extension)).map(|it| it.1)
    }
}
