//! Marks a hand-in that may have lost its symbols in saving, as `?0` has lost the `ρ` of `ρ0`.

pub mod code_pages;
mod diagnosis;
mod likely_symbols;
mod losses;
pub mod spreadsheet;

use std::collections::BTreeSet;

use super::Exercise;
use crate::check::mark::Mark;
use crate::error::Error;
use crate::wording::words;
use code_pages::Alphabet;
use diagnosis::{Diagnosis, diagnose};

/// The most lines that a warning lists.
const MOST_LISTED_LINES: usize = 8;

const HOW_TO_SAVE: &str = "save it again as .xlsx, .docx or \"CSV UTF-8\", or as text in UTF-8; \
    if the symbols are gone from it, start from a fresh copy of the sheet";

impl Exercise {
    /// Marks a text or a table, whatever saving it has done to it.
    pub(super) fn mark_as_saved(&self, name: &str, saved: &str) -> Result<Mark, Error> {
        let key = self.key()?;
        let alphabet =
            Alphabet { program: key.job.program.source.text(), notation: &key.job.notation.file };
        let repaired = alphabet.repaired(saved);
        let text = repaired.as_deref().unwrap_or(saved);
        let diagnosis = diagnose(text, repaired.is_some(), key);
        let (text, warning) = match &diagnosis {
            Diagnosis::Ruined => {
                let message =
                    format!("{name} has lost its symbols in saving, and has `?` or `_` for them");
                return Err(Error::input(message).hint(HOW_TO_SAVE));
            }
            Diagnosis::Restored(restored, unread) => {
                (restored.as_str(), Some(restored_warning(unread)))
            }
            Diagnosis::Doubtful(lines) => (text, Some(doubtful_warning(lines))),
            Diagnosis::Intact => {
                (text, repaired.as_ref().map(|_| restored_warning(&BTreeSet::new())))
            }
        };
        let mut mark = self.mark_worked(name, text)?;
        let changed = spreadsheet::warning(text, &mark, key);
        let is_settled = match &diagnosis {
            Diagnosis::Restored(_, unread) => unread.is_empty(),
            Diagnosis::Doubtful(_) | Diagnosis::Ruined => false,
            Diagnosis::Intact => true,
        };
        mark.doubts.extend(warning.iter().filter(|_| !is_settled).chain(&changed).cloned());
        mark.warnings.splice(..0, warning.into_iter().chain(changed));
        Ok(mark)
    }
}

fn restored_warning(unread: &BTreeSet<usize>) -> String {
    let warning =
        "the file lost its symbols in saving, and they were put back before it was marked";
    match unread.is_empty() {
        true => warning.to_owned(),
        false => {
            format!("{warning}; check {} by hand, which still cannot be read", lines_listed(unread))
        }
    }
}

fn doubtful_warning(lines: &BTreeSet<usize>) -> String {
    format!(
        "what may be a symbol lost in saving is marked as written, on {}; UTF-8 keeps symbols",
        lines_listed(lines)
    )
}

/// `line 3`, or `lines 3, 5 and 8`.
pub fn lines_listed(lines: &BTreeSet<usize>) -> String {
    let mut listed = Vec::from_iter(lines.iter().take(MOST_LISTED_LINES).map(usize::to_string));
    if lines.len() > MOST_LISTED_LINES {
        listed.push(format!("{} more", lines.len() - MOST_LISTED_LINES));
    }
    format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, words::listed(&listed, "and"))
}
