//! Finds the student whose file is not called `ID.EXT`.

use std::collections::BTreeSet;

use super::super::download::{Allowance, File};
use super::super::{Roster, Student, sections};

/// The most words of a file's name that are searched for an id.
const MOST_WORDS: usize = 16;

pub struct Owner<'r> {
    pub student: &'r Student,
    /// Whether the name does not start with their id, so that a person should check.
    pub is_guessed: bool,
}

/// The student whose `files` these are, if they are in a folder or a file called `name`.
pub fn owner<'r>(name: &str, files: &[File], roster: &'r Roster) -> Option<Owner<'r>> {
    if let Some(student) = roster.owner_of_file(name) {
        return Some(Owner { student, is_guessed: false });
    }
    let mentioned = mentioned_in(name, roster);
    if let [(0, student)] = mentioned[..] {
        return Some(Owner { student, is_guessed: false });
    }
    let on_sheet = || roster.find(&sheet_owner(files)?);
    let in_name = || if let [(_, student)] = mentioned[..] { Some(student) } else { None };
    let student = on_sheet().or_else(in_name).or_else(|| called(name, roster))?;
    Some(Owner { student, is_guessed: true })
}

/// Whom the first sheet among `files` was made for.
pub fn sheet_owner(files: &[File]) -> Option<String> {
    let mut allowance = Allowance::default();
    let mut texts = files.iter().flat_map(|file| file.texts(&mut allowance));
    texts.find_map(|text| sections::sheet_owner(&text.content.ok()?))
}

/// The students whose ids are whole words of `name`, each with the place of the longest such id.
fn mentioned_in<'r>(name: &str, roster: &'r Roster) -> Vec<(usize, &'r Student)> {
    let gaps = name.match_indices(|it: char| !it.is_alphanumeric()).take(MOST_WORDS);
    let (mut starts, mut ends) = (vec![0], Vec::new());
    for (at, gap) in gaps {
        ends.push(at);
        starts.push(at + gap.len());
    }
    ends.push(name.len());
    let longest_from = |&start: &usize| {
        let student = ends.iter().rev().find_map(|&end| roster.find(name.get(start..end)?))?;
        Some((start, student))
    };
    starts.iter().filter_map(longest_from).collect()
}

/// The only student all of whose names are among the words of `name`.
fn called<'r>(name: &str, roster: &'r Roster) -> Option<&'r Student> {
    let words = |text: &str| -> BTreeSet<String> {
        let words = text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
        words.map(str::to_lowercase).collect()
    };
    let own = words(name);
    let is_called = |student: &&Student| {
        let theirs = words(&student.name);
        !theirs.is_empty() && theirs.is_subset(&own)
    };
    let [student] = Vec::from_iter(roster.students.iter().filter(is_called))[..] else {
        return None;
    };
    Some(student)
}
