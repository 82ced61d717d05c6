//! A zip archive, read within limits and never unpacked to disk.

use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use zip::read::{Config, ZipFileEntry};
use zip::result::ZipError;
use zip::unstable::read::ZipIterable;
use zip::{DateTime, ZipArchive};

use crate::error::Error;
use crate::wording::words;

/// How much may be read to list an archive: so much for each entry allowed, and so much besides.
const LISTING_BYTES_PER_ENTRY: u64 = 1 << 10;
const SPARE_LISTING_BYTES: u64 = 1 << 20;

pub struct Archive {
    name: String,
    entries: Vec<ArchiveEntry>,
    zip: Mutex<ZipArchive<Metered>>,
}

pub struct ArchiveEntry {
    /// Its path, with `/` between the folders.
    pub name: String,
    /// Its size as the archive declares it, which may be a lie.
    pub size: u64,
    pub is_folder: bool,
    pub is_link: bool,
    pub modified: Option<SystemTime>,
}

/// The kinds of document that are zip archives.
#[derive(Clone, Copy)]
pub(super) enum Package {
    Word,
    Excel,
    OpenDocument,
}

impl Archive {
    pub fn open(
        name: &str,
        reader: impl Read + Seek + Send + 'static,
        most_entries: usize,
    ) -> Result<Archive, Error> {
        let most_bytes = LISTING_BYTES_PER_ENTRY.saturating_mul(most_entries as u64);
        let allowance = Arc::new(AtomicU64::new(most_bytes.saturating_add(SPARE_LISTING_BYTES)));
        let mut reader =
            Metered { source: Box::new(BufReader::new(reader)), allowance: allowance.clone() };
        let too_many = || {
            let limit = words::grouped(most_entries as u64);
            Error::input(format!("{name} is too large: an archive may hold {limit} files"))
        };
        let unlisted = |_: ZipError| match allowance.load(Ordering::Relaxed) {
            0 => too_many(),
            _ => Error::input(format!("{name} is damaged, or is not a zip archive"))
                .hint("download or save it again"),
        };
        // The count is at the end of the file, so it is known before any entry is held.
        let count = ZipIterable::try_new(&mut reader, Config::default()).map_err(unlisted)?.len();
        if count > most_entries {
            return Err(too_many());
        }
        let zip = ZipArchive::new(reader).map_err(unlisted)?;
        if zip.len() > most_entries {
            return Err(too_many());
        }
        let entries = (0..zip.len()).map(|index| Ok(ArchiveEntry::of(&zip.by_index_data(index)?)));
        let entries = entries.collect::<Result<_, ZipError>>().map_err(unlisted)?;
        allowance.store(u64::MAX, Ordering::Relaxed);
        Ok(Archive { name: name.to_owned(), entries, zip: Mutex::new(zip) })
    }

    pub fn entries(&self) -> &[ArchiveEntry] {
        &self.entries
    }

    /// The content of an entry. It is an error if that is over `most_bytes`, whatever it declares.
    pub fn read(&self, index: usize, most_bytes: u64) -> Result<Vec<u8>, Error> {
        let refused = |reason: &str| {
            let entry = self.entries.get(index).map_or("a file", |entry| &entry.name);
            Error::input(format!("{} in {} {reason}", words::harmless(entry), self.name))
        };
        let too_large =
            || refused(&format!("is too large: it is over {}", words::bytes(most_bytes)));
        let mut zip = self.zip.lock().unwrap_or_else(PoisonError::into_inner);
        if zip.by_index_data(index).is_ok_and(|entry| entry.encrypted()) {
            return Err(refused("is encrypted").hint("save it with no password"));
        }
        let file = zip.by_index(index).map_err(|error| match error {
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                refused("is compressed in a way that cannot be read").hint("zip it with deflate")
            }
            _ => refused("is damaged"),
        })?;
        if file.size() > most_bytes {
            return Err(too_large());
        }
        let mut bytes = Vec::new();
        let mut limited = file.take(most_bytes.saturating_add(1));
        limited.read_to_end(&mut bytes).map_err(|_| refused("is damaged"))?;
        if bytes.len() as u64 > most_bytes { Err(too_large()) } else { Ok(bytes) }
    }

    /// Whether it is a `.docx`, `.odt`, `.xlsx` or `.ods` file, and not a plain archive.
    pub fn is_document(&self) -> bool {
        self.package().is_some()
    }

    pub(super) fn package(&self) -> Option<Package> {
        let has = |part: &str| self.index_of(part).is_some();
        let has_folder = |folder: &str| {
            has("[Content_Types].xml") && self.entries.iter().any(|it| it.name.starts_with(folder))
        };
        if has_folder("word/") {
            Some(Package::Word)
        } else if has_folder("xl/") {
            Some(Package::Excel)
        } else {
            (has("mimetype") && has("content.xml")).then_some(Package::OpenDocument)
        }
    }

    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name.eq_ignore_ascii_case(name))
    }
}

impl ArchiveEntry {
    fn of(entry: &ZipFileEntry) -> ArchiveEntry {
        // Many programs write UTF-8 and do not set the flag that says so.
        let raw = entry.name_raw();
        let name = str::from_utf8(raw).map(Into::into).or_else(|_| entry.name());
        let name = name.unwrap_or_else(|_| String::from_utf8_lossy(raw)).replace('\\', "/");
        let seconds = entry.last_modified().filter(DateTime::is_valid).map(seconds_since_1970);
        ArchiveEntry {
            size: entry.size(),
            is_folder: name.ends_with('/'),
            is_link: entry.is_symlink(),
            modified: seconds.map(|it| SystemTime::UNIX_EPOCH + Duration::from_secs(it)),
            name,
        }
    }
}

/// An archive's own times have no zone, so they are taken as UTC.
fn seconds_since_1970(time: DateTime) -> u64 {
    // Years are counted from March, so that a leap day comes last.
    let months = 12 * u64::from(time.year()) + u64::from(time.month()) - 3;
    let (year, month) = (months / 12, months % 12);
    let leap_days = year / 4 - year / 100 + year / 400;
    let days = 365 * year + leap_days + (153 * month + 2) / 5 + u64::from(time.day()) - 719_469;
    let minutes = 60 * (24 * days + u64::from(time.hour())) + u64::from(time.minute());
    60 * minutes + u64::from(time.second())
}

trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// A reader that fails once its allowance of bytes is spent.
struct Metered {
    source: Box<dyn Source>,
    allowance: Arc<AtomicU64>,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        let left = self.allowance.load(Ordering::Relaxed).saturating_sub(count as u64);
        self.allowance.store(left, Ordering::Relaxed);
        if left == 0 { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(count) }
    }
}

impl Seek for Metered {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.source.seek(to)
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Write};

    use zip::write::SimpleFileOptions;

    use super::*;

    /// An archive of files that each hold 1,000 bytes.
    fn zipped(names: &[&str]) -> Vec<u8> {
        let time = DateTime::from_date_and_time(2024, 2, 29, 12, 0, 30).unwrap();
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for name in names {
            zip.start_file(*name, SimpleFileOptions::default().last_modified_time(time)).unwrap();
            zip.write_all(&[b'a'; 1000]).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    fn open(bytes: Vec<u8>, most_entries: usize) -> Result<Archive, Error> {
        Archive::open("a.zip", Cursor::new(bytes), most_entries)
    }

    /// Where the central directory's header for the first entry starts.
    fn first_header(bytes: &[u8]) -> usize {
        bytes.windows(4).position(|it| it == b"PK\x01\x02").unwrap()
    }

    #[test]
    fn entries_have_plain_names_and_their_times() {
        let archive = open(zipped(&["é\\a.txt"]), 1).unwrap();
        let [entry] = archive.entries() else { panic!("there is one entry") };
        assert_eq!((entry.name.as_str(), entry.size), ("é/a.txt", 1000));
        assert!(!entry.is_folder && !entry.is_link && !archive.is_document());
        let noon_of_a_leap_day = SystemTime::UNIX_EPOCH + Duration::from_secs(1_709_208_030);
        assert_eq!(entry.modified, Some(noon_of_a_leap_day));
    }

    #[test]
    fn too_many_entries_are_refused() {
        let error = open(zipped(&["a", "b", "c"]), 2).err().unwrap();
        assert!(error.message().contains("may hold 2 files"));
    }

    #[test]
    fn an_entry_that_lies_about_its_size_fails_alone() {
        let mut bytes = zipped(&["a", "b"]);
        let size = first_header(&bytes) + 24;
        bytes[size..size + 4].copy_from_slice(&10_u32.to_le_bytes());
        let archive = open(bytes, 2).unwrap();
        assert!(archive.read(0, 100).is_err() && archive.read(1, 999).is_err());
        assert_eq!(archive.read(1, 1000).unwrap().len(), 1000);
    }

    #[test]
    fn an_encrypted_entry_fails_alone() {
        let mut bytes = zipped(&["a", "b"]);
        let flags = first_header(&bytes) + 8;
        bytes[flags] |= 1;
        let archive = open(bytes, 2).unwrap();
        assert!(archive.read(0, 1000).unwrap_err().message().contains("encrypted"));
        assert!(archive.read(1, 1000).is_ok());
    }
}
