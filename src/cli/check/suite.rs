//! Finds the programs and traces below some paths, and pairs them up.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::cli::input::{is_trace_name, language_of};
use crate::error::Error;

/// One thing to check.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    /// The trace, or the program or folder that lacks one.
    pub path: PathBuf,
    pub kind: Kind,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A trace, and the program beside it if there is one.
    Trace(Option<PathBuf>),
    ProgramWithoutTrace,
    EmptyFolder,
    /// The program that `--against` names.
    Instructors,
    Unreadable(String),
}

/// The cases below `paths`, in the order of their names.
/// With `every_file`, one that is neither a program nor a trace is a case too, so none goes unnoticed.
pub fn find(paths: &[PathBuf], every_file: bool) -> Vec<Case> {
    let mut cases = BTreeSet::new();
    for path in paths {
        let found = match fs::metadata(path) {
            _ if path == Path::new("-") => {
                vec![Case { path: path.clone(), kind: Kind::Trace(None) }]
            }
            Err(error) => vec![unreadable(path, &error)],
            Ok(metadata) if metadata.is_dir() => in_folder(path, every_file),
            Ok(metadata) if is_trace_name(path) || !metadata.is_file() => vec![trace_case(path)],
            Ok(_) => of_program(path),
        };
        if found.is_empty() {
            cases.insert(Case { path: path.clone(), kind: Kind::EmptyFolder });
        }
        cases.extend(found);
    }
    cases.into_iter().collect()
}

fn in_folder(folder: &Path, every_file: bool) -> Vec<Case> {
    // Hidden files include `.git`, and the `._name` twins that a Mac leaves in archives.
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let (mut cases, mut programs) = (Vec::new(), BTreeSet::new());
    for entry in WalkDir::new(folder).into_iter().filter_entry(is_visible) {
        match entry {
            Ok(entry) if !entry.path().is_file() => {}
            Ok(entry) if is_trace_name(entry.path()) => cases.push(trace_case(entry.path())),
            Ok(entry) if every_file || language_of(entry.path()).is_some() => {
                _ = programs.insert(entry.into_path())
            }
            Ok(_) => {}
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                cases.push(unreadable(&path, &error.into()));
            }
        }
    }
    for case in &cases {
        if let Kind::Trace(Some(program)) = &case.kind {
            programs.remove(program);
        }
    }
    cases.extend(programs.into_iter().map(|path| Case { path, kind: Kind::ProgramWithoutTrace }));
    cases
}

fn of_program(program: &Path) -> Vec<Case> {
    let folder =
        program.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let stem = program.file_name().unwrap_or_default().as_encoded_bytes();
    let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let beside = names
        .filter(|name| name.as_encoded_bytes().starts_with(stem))
        .map(|name| program.with_file_name(name));
    let traces = beside.filter(|path| is_trace_name(path)).map(|path| trace_case(&path));
    let mut cases: Vec<Case> =
        traces.filter(|case| case.kind == Kind::Trace(Some(program.to_owned()))).collect();
    if cases.is_empty() {
        cases.push(Case { path: program.to_owned(), kind: Kind::ProgramWithoutTrace });
    }
    cases
}

/// `swap.mfae.json` and `swap.mfae.LABEL.json` both belong to `swap.mfae`.
fn trace_case(trace: &Path) -> Case {
    let unlabelled = trace.with_extension("");
    let shorter = |path: &PathBuf| path.extension().map(|_| path.with_extension(""));
    let is_program =
        |path: &PathBuf| path.is_file() && (*path == unlabelled || language_of(path).is_some());
    let program = std::iter::successors(Some(unlabelled.clone()), shorter).find(is_program);
    Case { path: trace.to_owned(), kind: Kind::Trace(program) }
}

fn unreadable(path: &Path, cause: &std::io::Error) -> Case {
    let error = Error::unreadable(&path.display().to_string(), cause);
    Case { path: path.to_owned(), kind: Kind::Unreadable(error.message().to_owned()) }
}
