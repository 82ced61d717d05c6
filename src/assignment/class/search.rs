//! Finds the downloads at the paths that a lecturer gives, and tells what each path is.

use std::path::{Path, PathBuf};

use super::super::download::gradescope::{self, EXPORT_METADATA};
use super::super::download::{self, Exclusions, File, names};
use super::super::sheet::EVERYONE;
use super::super::{Roster, Student};
use super::{Class, Standing, misnamed};
use crate::error::Error;

/// An archive may have its download inside a few folders.
const MOST_WRAPPERS: usize = 4;

/// Where to look for a class's hand-ins.
pub struct Search<'s> {
    pub paths: &'s [PathBuf],
    /// The lecturer's own files and folders, which may be among the hand-ins.
    pub own: &'s [PathBuf],
    /// Whether the grade is for Gradescope's autograder, which is given one student's files.
    pub is_for_autograder: bool,
}

impl Search<'_> {
    /// Every file at the paths, as if they were all one student's.
    fn all_files(&self) -> Result<Vec<File>, Error> {
        let mut files = Vec::new();
        for path in self.paths {
            files.extend(match path.is_dir() {
                true => download::in_folder(path, &Exclusions::new(self.own, true))?,
                false => download::in_archive_at(path)?.unwrap_or_else(|| vec![File::alone(path)]),
            });
        }
        Ok(files)
    }
}

impl Class {
    pub fn find(search: &Search, roster: Option<Roster>) -> Result<Class, Error> {
        let mut class = Class::new(roster);
        let metadata = search.paths.first().and_then(|path| gradescope::autograder_metadata(path));
        if metadata.is_some() || search.is_for_autograder {
            let files = search.all_files()?;
            let is_export = files.iter().any(|file| file.path.ends_with(&[EXPORT_METADATA.into()]));
            if metadata.is_some() || !is_export {
                class.add_one_student(&files, metadata.as_deref())?;
                return class.finish();
            }
        }
        for student in Vec::from_iter(class.roster.iter().flat_map(|it| it.students.clone())) {
            class.submission_of(student, Standing::Enrolled);
        }
        let exclusions = Exclusions::new(search.own, false);
        let mut loose = Vec::new();
        for path in search.paths.iter().filter(|path| path.is_dir() || !exclusions.has(path)) {
            let name = download::file_name(path);
            let is_a_students = class.names_a_student(&name, path.is_dir());
            if path.is_dir() && is_a_students {
                let mut files = download::in_folder(path, &Exclusions::new(search.own, true))?;
                files.iter_mut().for_each(|file| file.path.insert(0, name.clone()));
                loose.extend(files.into_iter().chain([File::alone(path)]));
            } else if path.is_dir() {
                let files = download::in_folder(path, &exclusions)?;
                class.add_download(class.unwrapped(files, None))?;
            } else if is_a_students && path.exists() {
                loose.push(File::alone(path));
            } else if let Some(files) = download::in_archive_at(path)? {
                class.add_download(class.unwrapped(files, Some(names::by_hand(&name, false))))?;
            } else {
                loose.push(File::alone(path));
            }
        }
        class.add_download(loose)?;
        if class.submissions.is_empty() {
            let paths = Vec::from_iter(search.paths.iter().map(|it| it.display().to_string()));
            return Err(Error::input(format!("there is no hand-in in {}", paths.join(" or "))));
        }
        class.finish()
    }

    fn add_one_student(&mut self, files: &[File], metadata: Option<&Path>) -> Result<(), Error> {
        let users = metadata.map(gradescope::users).transpose()?.unwrap_or_default();
        let student = users.first().map_or_else(Student::default, Student::clone);
        let named = files.iter().map(|file| names::by_hand(file.top(), file.has_folder_at_top()));
        let id = (misnamed::sheet_owner(files).filter(|owner| owner != EVERYONE))
            .or_else(|| named.clone().find(|id| self.is_on_roster(id)).map(str::to_owned))
            .or_else(|| named.clone().next().map(str::to_owned))
            .unwrap_or_else(|| "student".to_owned());
        let partners = Vec::from_iter(users.iter().map(|user| self.identified(user, &id).id));
        // A group gets one result.
        self.add_for_group(&[student], &id, files);
        self.submissions.iter_mut().for_each(|it| it.partners.clone_from(&partners));
        Ok(())
    }

    /// Whether a file or a folder with this `name` is surely one student's.
    fn names_a_student(&self, name: &str, is_folder: bool) -> bool {
        self.is_on_roster(names::by_hand(name, is_folder))
            || names::moodle(name).is_some()
            || (!is_folder && names::canvas(name).is_some())
    }

    /// The `files` without a folder that only holds them all, as in an archive made from a folder.
    fn unwrapped(&self, mut files: Vec<File>, archive_name: Option<&str>) -> Vec<File> {
        for _ in 0..MOST_WRAPPERS {
            let Some(top) = files.first().map(File::top) else { break };
            let holds_all = files.iter().all(|file| file.top() == top && file.has_folder_at_top());
            let holds_students = files.iter().any(|file| match &file.path[1..] {
                [] => false,
                [name] if name == EXPORT_METADATA => true,
                [name, below @ ..] => {
                    self.names_a_student(name, !below.is_empty() || file.is_folder())
                }
            });
            // Without a roster, `101/answers.txt` and `class/101.txt` differ only in their names.
            let seems_a_wrapper = archive_name
                .is_some_and(|name| name == top || !top.contains(|it: char| it.is_ascii_digit()));
            if !holds_all || self.names_a_student(top, true) || !(holds_students || seems_a_wrapper)
            {
                break;
            }
            files.iter_mut().for_each(|file| _ = file.path.remove(0));
            files.retain(|file| !file.path.is_empty());
        }
        files
    }
}
