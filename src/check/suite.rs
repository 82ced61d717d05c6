//! Finds the programs and traces below some paths, and pairs them up.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io, iter};

use super::foreign::is_foreign;
use crate::error::Error;
use crate::input::{is_trace_name, language_of};

/// One thing to check.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    /// The trace, or the program or folder that lacks one.
    pub path: PathBuf,
    pub kind: CaseKind,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum CaseKind {
    /// A trace, and the program beside it if there is one.
    Trace(Option<PathBuf>),
    ProgramWithoutTrace,
    /// There is nothing to check, as in an empty folder.
    Empty,
    Unreadable(String),
}

impl CaseKind {
    fn at(self, path: &Path) -> Case {
        Case { path: path.to_owned(), kind: self }
    }
}

/// The cases below `paths`, in the order of their names.
/// With `every_file`, a file that is neither a program nor a trace is a case too, so that no
/// hand-in goes unnoticed.
pub fn find(paths: &[PathBuf], every_file: bool) -> Vec<Case> {
    let mut cases = BTreeSet::new();
    for path in paths {
        let found = match fs::metadata(path) {
            _ if is_system_file(path) => continue,
            _ if path == Path::new("-") => vec![CaseKind::Trace(None).at(path)],
            Err(error) => vec![unreadable(path, &error)],
            Ok(metadata) if metadata.is_dir() => in_folder(path, every_file),
            Ok(metadata) if is_trace_name(path) || !metadata.is_file() => vec![trace_case(path)],
            Ok(_) => of_program(path),
        };
        if found.is_empty() {
            cases.insert(CaseKind::Empty.at(path));
        }
        cases.extend(found);
    }
    if cases.is_empty() {
        cases.extend(paths.first().map(|path| CaseKind::Empty.at(path)));
    }
    cases.into_iter().collect()
}

fn in_folder(folder: &Path, every_file: bool) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut programs = BTreeSet::new();
    // Each folder comes with the real paths of those above it, so that a link to one is not followed.
    let mut folders = vec![(folder.to_owned(), Vec::new())];
    while let Some((folder, mut above)) = folders.pop() {
        let real = fs::canonicalize(&folder).ok();
        if real.is_some() && above.contains(&real) {
            continue;
        }
        above.push(real);
        let paths = match visible_in(&folder) {
            Ok(paths) => paths,
            Err(error) => {
                cases.push(unreadable(&folder, &error));
                continue;
            }
        };
        if paths.is_empty() && every_file {
            cases.push(CaseKind::Empty.at(&folder));
        }
        for path in paths {
            match fs::metadata(&path) {
                Err(error) => cases.push(unreadable(&path, &error)),
                Ok(found) if found.is_dir() => folders.push((path, above.clone())),
                Ok(found) if !found.is_file() => {}
                Ok(_) if is_trace_name(&path) => cases.push(trace_case(&path)),
                Ok(_) if every_file || language_of(&path).is_some() => _ = programs.insert(path),
                Ok(_) => {}
            }
        }
    }
    cases
        .retain(|case| every_file || case.kind != CaseKind::Trace(None) || !is_foreign(&case.path));
    for case in &cases {
        if let CaseKind::Trace(Some(program)) = &case.kind {
            programs.remove(program);
        }
    }
    cases.extend(programs.iter().map(|path| CaseKind::ProgramWithoutTrace.at(path)));
    cases
}

fn visible_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    // Hidden files include `.git`, and the `._name` twins that a Mac leaves in archives.
    let visible =
        entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    Ok(visible.map(fs::DirEntry::path).filter(|path| !is_system_file(path)).collect())
}

/// What a file manager, an archiver or an open word processor leaves behind.
pub fn is_system_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    ["Thumbs.db", "desktop.ini", "__MACOSX", ".DS_Store"]
        .iter()
        .any(|known| name.eq_ignore_ascii_case(known))
        || name.as_encoded_bytes().starts_with(b"~$")
}

fn of_program(program: &Path) -> Vec<Case> {
    let folder = folder_of(program);
    let stem = program.file_name().unwrap_or_default().as_encoded_bytes();
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let beside = names
        .filter(|name| name.as_encoded_bytes().starts_with(stem))
        .map(|name| program.with_file_name(name));
    let traces = beside.filter(|path| is_trace_name(path)).map(|path| trace_case(&path));
    let mut cases: Vec<Case> =
        traces.filter(|case| case.kind == CaseKind::Trace(Some(program.to_owned()))).collect();
    if cases.is_empty() {
        cases.push(CaseKind::ProgramWithoutTrace.at(program));
    }
    cases
}

/// `swap.mfae.json` and `swap.mfae.LABEL.json` both belong to `swap.mfae`.
fn trace_case(trace: &Path) -> Case {
    let unlabelled = trace.with_extension("");
    let is_program =
        |path: &PathBuf| path.is_file() && (*path == unlabelled || language_of(path).is_some());
    let program = without_extensions(&unlabelled).find(is_program);
    CaseKind::Trace(program).at(trace)
}

/// `a.b.c`, then `a.b`, then `a`.
pub fn without_extensions(path: &Path) -> impl Iterator<Item = PathBuf> {
    let shorter = |path: &PathBuf| path.extension().map(|_| path.with_extension(""));
    iter::successors(Some(path.to_owned()), shorter)
}

/// The folder that holds `file`, which is `.` for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn unreadable(path: &Path, cause: &io::Error) -> Case {
    let error = match path.is_symlink() && cause.kind() == io::ErrorKind::NotFound {
        true => Error::input(format!("{} is a link to nothing", path.display())),
        false => Error::unreadable(&path.display().to_string(), cause),
    };
    CaseKind::Unreadable(error.message().to_owned()).at(path)
}
