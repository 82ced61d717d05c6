//! Sorts the files of a download by student.
//!
//! Only the name at the top of the download says whose a file is. The names below that, and the text
//! inside, are the student's to choose, so they never take a question from another student.

mod misnamed;
mod search;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::download::gradescope::{self, EXPORT_METADATA, Submitters};
use super::download::names::{self, Label};
use super::download::{Allowance, File};
use super::warning::Warning;
use super::{Roster, Student};
use crate::error::Error;
use crate::wording::words::{self, one_line};

pub use search::Search;

/// The most bytes that are read for a whole class.
const MOST_BYTES: u64 = 2 << 30;

pub struct Class {
    pub roster: Option<Roster>,
    /// In the order of the roster, and then of the ids that it lacks.
    pub submissions: Vec<Submission>,
    /// Finds a submission by its student's id, in lower case.
    indices: HashMap<String, usize>,
}

/// All that one student has handed in, which may be nothing.
pub struct Submission {
    pub student: Student,
    pub(super) standing: Standing,
    /// From the earliest to the latest. Guessed ones come last, so that they use up no limit first.
    pub(super) files: Vec<OwnedFile>,
    /// The ids of everyone in their group, if they have handed in as one.
    pub(super) partners: Vec<String>,
    pub(super) warnings: Vec<Warning>,
}

/// How well a student is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// They are on the roster, or there is none.
    Enrolled,
    /// The course's system names them, but the roster does not.
    NotOnRoster,
    /// There is only a file with this name, which may be nobody's.
    Stray,
}

pub struct OwnedFile {
    pub file: File,
    pub is_late: bool,
    /// Whether it only seems to be this student's.
    pub is_guessed: bool,
    upload: Option<u64>,
}

impl OwnedFile {
    fn of(file: File) -> OwnedFile {
        OwnedFile { file, is_late: false, is_guessed: false, upload: None }
    }
}

impl Class {
    fn new(roster: Option<Roster>) -> Class {
        Class { roster, submissions: Vec::new(), indices: HashMap::new() }
    }

    /// Whether someone with this `id` is on the roster, or without one, has handed something in.
    pub(super) fn has_student(&self, id: &str) -> bool {
        match &self.roster {
            Some(roster) => roster.find(id).is_some(),
            None => self.indices.contains_key(&id.to_lowercase()),
        }
    }

    pub fn files_on_disk(&self) -> impl Iterator<Item = &Path> {
        let files = self.submissions.iter().flat_map(|submission| &submission.files);
        files.filter_map(|owned| owned.file.on_disk())
    }

    /// Gives each of the `files` of one download to its student.
    fn add_download(&mut self, files: Vec<File>) -> Result<(), Error> {
        let (metadata, files): (Vec<File>, Vec<File>) =
            files.into_iter().partition(|file| file.path == [EXPORT_METADATA]);
        let submitters = match metadata.first() {
            Some(metadata) => gradescope::submitters(metadata)?,
            None => Submitters::new(),
        };
        let mut tops: BTreeMap<String, Vec<File>> = BTreeMap::new();
        for file in files {
            tops.entry(file.top().to_owned()).or_default().push(file);
        }
        // A name such as `hw_3_2_final.txt` is Canvas's only among others like it.
        let is_canvas = 2 * tops.keys().filter_map(|top| names::canvas(top)).count() >= tops.len();
        for (top, files) in tops {
            let id = names::by_hand(&top, files.iter().any(File::has_folder_at_top));
            let canvas = names::canvas(&top).filter(|it| is_canvas || self.is_on_roster(it.id));
            // What comes later in a name is the student's own, and may imitate either system.
            let first_label =
                canvas.into_iter().chain(names::moodle(&top)).min_by_key(|it| it.name.len());
            let label = first_label.filter(|_| !self.is_on_roster(id));
            match (submitters.get(&top), label) {
                (Some(group), _) if !group.is_empty() => self.add_for_group(group, &top, &files),
                (_, Some(label)) => self.add_labelled(&label, files),
                _ => self.add_by_hand(id, files),
            }
        }
        Ok(())
    }

    fn add_labelled(&mut self, label: &Label, files: Vec<File>) {
        let &Label { id, name, is_late, upload } = label;
        let student = Student { id: id.to_owned(), name: one_line(name), ..Student::default() };
        let owned =
            files.into_iter().map(|file| OwnedFile { is_late, upload, ..OwnedFile::of(file) });
        self.submission_of(student, Standing::NotOnRoster).files.extend(owned);
    }

    /// Gives the `files` to each student of a `group`. One with no id goes by `usual_id`.
    fn add_for_group(&mut self, group: &[Student], usual_id: &str, files: &[File]) {
        let group = Vec::from_iter(group.iter().map(|student| self.identified(student, usual_id)));
        for student in &group {
            let submission = self.submission_of(student.clone(), Standing::NotOnRoster);
            submission.files.extend(files.iter().cloned().map(OwnedFile::of));
            submission.partners.extend(group.iter().map(|partner| partner.id.clone()));
        }
    }

    /// Gradescope may know a student only by their email address.
    fn identified(&self, student: &Student, usual_id: &str) -> Student {
        let ids = [student.id.as_str(), student.email.as_str()];
        let listed = self.roster.as_ref().and_then(|roster| {
            let has_email = |it: &&Student| {
                !it.email.is_empty() && it.email.eq_ignore_ascii_case(&student.email)
            };
            ids.iter()
                .find_map(|id| roster.find(id))
                .or_else(|| roster.students.iter().find(has_email))
        });
        let id = ids.into_iter().find(|id| !id.is_empty()).unwrap_or(usual_id);
        listed.cloned().unwrap_or_else(|| Student { id: id.to_owned(), ..student.clone() })
    }

    fn add_by_hand(&mut self, id: &str, files: Vec<File>) {
        let owner = self.roster.as_ref().and_then(|roster| misnamed::owner(id, &files, roster));
        let is_guessed = owner.as_ref().is_some_and(|owner| owner.is_guessed);
        let id = owner.map_or_else(|| one_line(id), |owner| owner.student.id.clone());
        let submission = self.submission_of(Student { id, ..Student::default() }, Standing::Stray);
        if let Some(file) = files.first().filter(|_| is_guessed) {
            let warning = format!("{} is not named by an id, but seems to be theirs", file.top());
            submission.warnings.push(Warning::for_person(&warning));
        }
        let owned = files.into_iter().map(|file| OwnedFile { is_guessed, ..OwnedFile::of(file) });
        submission.files.extend(owned);
    }

    fn is_on_roster(&self, id: &str) -> bool {
        self.roster.as_ref().is_some_and(|roster| roster.owner_of_file(id).is_some())
    }

    /// The submission of `student`, who has the `standing` if a roster lacks them.
    fn submission_of(&mut self, student: Student, standing: Standing) -> &mut Submission {
        let (student, standing) = match self.roster.as_ref().map(|roster| roster.find(&student.id))
        {
            Some(Some(listed)) => (listed.clone(), Standing::Enrolled),
            Some(None) => (student, standing),
            None => (student, Standing::Enrolled),
        };
        let index =
            *self.indices.entry(student.id.to_lowercase()).or_insert(self.submissions.len());
        if index == self.submissions.len() {
            let (files, partners, warnings) = Default::default();
            self.submissions.push(Submission { student, standing, files, partners, warnings });
        }
        &mut self.submissions[index]
    }

    /// Puts each student's files in order, and refuses a class that would take too long to read.
    fn finish(mut self) -> Result<Class, Error> {
        let mut bytes = 0;
        for Submission { files, .. } in &mut self.submissions {
            files.sort_by_cached_key(|owned| {
                let name = owned.file.name();
                (
                    owned.is_guessed,
                    owned.is_late,
                    owned.upload,
                    owned.file.modified,
                    name.len(),
                    name,
                )
            });
            bytes += Allowance::needed_for(files.iter().map(|owned| &owned.file));
        }
        if bytes > MOST_BYTES {
            let limit = words::bytes(MOST_BYTES);
            let error =
                Error::input(format!("the hand-ins are too large: together they are over {limit}"));
            return Err(error.hint("grade the class in parts"));
        }
        Ok(self)
    }
}
