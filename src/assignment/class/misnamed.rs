//! Finds the student whose file is not called `ID.EXT`.

use std::collections::BTreeSet;

use super::super::download::{Allowance, File};
use super::super::{Roster, Student, headings};

/// The most words of a file's name that are searched for an id.
const MOST_WORDS: usize = 16;

/// A shorter id in a file's name may be the number of the homework.
const SHORTEST_SURE_ID: usize = 3;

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
    let on_sheet = sheet_owner(files).and_then(|id| roster.find(&id));
    let in_name =
        if let [(_, student)] = mentioned[..] { Some(student) } else { called(name, roster) };
    let student = match (on_sheet, in_name) {
        // It may be a copy, or the wrong name, and only a person can tell.
        (Some(one), Some(other)) if one.id != other.id && other.id.len() >= SHORTEST_SURE_ID => {
            None
        }
        _ => on_sheet.or(in_name),
    }?;
    Some(Owner { student, is_guessed: true })
}

/// Whom the sheets among `files` were made for, if they agree.
pub fn sheet_owner(files: &[File]) -> Option<String> {
    let mut allowance = Allowance::default();
    let texts = files.iter().flat_map(|file| file.texts(&mut allowance));
    let mut owners =
        BTreeSet::from_iter(texts.filter_map(|text| headings::sheet_owner(&text.content.ok()?)));
    owners.pop_first().filter(|_| owners.is_empty())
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
