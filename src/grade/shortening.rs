//! The dots that our own traces and worksheets have.
//!
//! Shortening may cut through a word or a bracket, and leave something that no parser can read. Such
//! a text is right if it is our own, with dots for what is missing.

use super::entry::Entry;
use super::key::Key;
use crate::notation::read::{DefinitionId, Place, Reader};
use crate::render::{Line, Note, Terminal};
use crate::state::Control;
use crate::wording::pattern::{self, squeezed};
use crate::wording::text::{ELLIPSIS, Measure, Text};

/// The columns that a configuration has in a pipe, and the fewest that it has on any usual terminal.
const USUAL_WIDTH: usize = 80;
const LEAST_WIDTH: usize = 40;

/// How much wider a worksheet's blanks can make a line: for each value, and for the rest.
const BLANK_WIDTH: usize = 10;
const OTHER_BLANKS_WIDTH: usize = 6;

impl Key {
    /// Whether the configuration of `entry` is the text that we print at this `position`.
    pub fn is_as_printed(&self, entry: &Entry, position: usize) -> bool {
        let transcript = &entry.transcript;
        if !transcript.places().any(|part| self.may_be_unreadable(part.text())) {
            return false;
        }
        let is = |own: &Option<Place>, ours: &str| {
            own.as_ref().is_none_or(|own| is_shortened_from(own.text(), ours))
        };
        self.printings(position).any(|line| {
            let is_whole = is(&transcript.whole, line.whole().as_str())
                || is(&transcript.whole, line.by_name().as_str());
            is_whole
                && transcript.is_eval.is_none_or(|is_eval| is_eval == line.env.is_some())
                && is(&transcript.control, line.control.as_str())
                && is(&transcript.env, line.env_text.as_str())
                && is(&transcript.k, &line.continuation())
                && is(&transcript.store, &line.store_text().unwrap_or_default())
        })
    }

    /// Whether `entry` has dots, and our own shortening could have put them all there. It could where
    /// our line has dots too, and does not say much more.
    pub fn are_dots_ours(&self, reader: &Reader, entry: &Entry, position: usize) -> bool {
        let has_dots = |text: &Place| text.text().contains(ELLIPSIS);
        let is_shortened = |&id: &DefinitionId| {
            has_dots(&reader.definition(id).text) && !reader.definition(id).is_vouched_for
        };
        let shortened = Vec::from_iter(entry.definitions.iter().copied().filter(is_shortened));
        let is_like_ours = |id: DefinitionId| {
            let own = &reader.definition(id).text;
            self.printings(position).any(|line| {
                let mut notes = line.preamble.iter().chain(&line.notes);
                match notes.find_map(|note| definition_in(note, reader.defined_name(id))) {
                    Some(ours) => says_as_much(own, ours.as_str()),
                    // On a line of another width, other things get names.
                    None => {
                        line.whole().as_str().contains(ELLIPSIS)
                            && length(own.text()) >= LEAST_WIDTH
                    }
                }
            })
        };
        (entry.transcript.places().any(has_dots) || !shortened.is_empty() || self.has_other_letters)
            && shortened.into_iter().all(is_like_ours)
            && self.is_configuration_as_full(entry, position)
    }

    fn is_configuration_as_full(&self, entry: &Entry, position: usize) -> bool {
        let transcript = &entry.transcript;
        let Some(whole) = &transcript.whole else {
            return self.printings(position).any(|line| {
                transcript
                    .control
                    .as_ref()
                    .is_none_or(|own| says_as_much(own, line.control.as_str()))
                    && transcript
                        .k
                        .as_ref()
                        .is_none_or(|own| says_as_much(own, &line.continuation()))
            });
        };
        let state = self.track.state(position.min(self.track.steps.len() - 1));
        let held = state.frames(USUAL_WIDTH).next().map_or(0, |top| top.values.len());
        let values = held + usize::from(matches!(state.control, Control::Apply(_)));
        let own = squeezed(whole.text());
        self.printings(position).any(|line| {
            // A short note beside the configuration takes some of its room.
            let note = line.notes.first().map_or(0, |note| note.text().width(widest()) + 2);
            let taken = BLANK_WIDTH * values
                + OTHER_BLANKS_WIDTH
                + if 3 * note <= USUAL_WIDTH + 6 { note } else { 0 };
            let narrowest = USUAL_WIDTH.saturating_sub(taken).max(LEAST_WIDTH / 2);
            let at =
                |width| line.configuration(width, widest()).fitted(width, widest()).to_string();
            says_as_much(whole, &at(narrowest))
                || squeezed(line.whole().as_str()) == own
                || (LEAST_WIDTH..=USUAL_WIDTH).any(|width| squeezed(&at(width)) == own)
        })
    }

    /// Accepts each note of `entry` that is a long one of ours at this `position`, as we shorten it.
    pub fn vouch_for_notes(&self, reader: &mut Reader, entry: &mut Entry, position: usize) {
        let is_ours = |text: &str, is_about_it: &dyn Fn(&Note) -> Option<Text>| {
            (self.may_be_unreadable(text) || text.ends_with(" more]"))
                && !text.contains("__")
                && self.printings(position).any(|line| {
                    let notes = line.preamble.iter().chain(&line.notes).map(|note| (note, false));
                    notes.chain(line.reminder.iter().map(|note| (note, true))).any(
                        |(note, is_reminder)| {
                            let Some(ours) = is_about_it(note) else { return false };
                            let is_long = ours.as_str().contains(ELLIPSIS)
                                || note.text().width(widest()) > LEAST_WIDTH;
                            let says_enough = 2 * length(text)
                                >= length(ours.as_str()).min(LEAST_WIDTH)
                                || text.ends_with(ELLIPSIS) && ours.as_str().ends_with(ELLIPSIS);
                            (is_reminder || (is_long && says_enough) || !text.contains(ELLIPSIS))
                                && is_shortened_from(text, ours.as_str())
                        },
                    )
                })
        };
        for &id in &entry.definitions {
            let defining = |note: &Note| definition_in(note, reader.defined_name(id)).cloned();
            if is_ours(reader.definition(id).text.text(), &defining) {
                reader.vouch_for(id);
            }
        }
        let vouched = entry.cells.extract_if(.., |(own, text)| {
            let holding = |note: &Note| match note {
                Note::Holds { cell, content, .. } => (cell == own).then(|| content.clone()),
                _ => None,
            };
            is_ours(text.text(), &holding)
        });
        entry.vouched_cells.extend(vouched.map(|(cell, _)| cell));
    }

    /// Whether `text` has dots, or may have had the program's own letters spelled in ASCII.
    fn may_be_unreadable(&self, text: &str) -> bool {
        text.contains(ELLIPSIS) || self.has_other_letters
    }

    fn printings(&self, position: usize) -> impl Iterator<Item = &Line> {
        [true, false].into_iter().filter_map(move |has_labels| self.printed(position, has_labels))
    }
}

/// What `note` defines `name` as, if it does.
fn definition_in<'n>(note: &'n Note, name: &str) -> Option<&'n Text> {
    let name = squeezed(name);
    match note {
        Note::Defines(own, text) => (squeezed(&own.to_string()) == name).then_some(text),
        Note::Labels(label, text) => (squeezed(label) == name).then_some(text),
        Note::TopLevel(text) => (name == "toplevel").then_some(text),
        Note::Holds { .. } | Note::Prints(_) | Note::Returns(_) => None,
    }
}

fn says_as_much(own: &Place, ours: &str) -> bool {
    !own.text().contains(ELLIPSIS)
        || (ours.contains(ELLIPSIS) && 4 * length(own.text()) >= 3 * length(ours))
}

fn is_shortened_from(own: &str, ours: &str) -> bool {
    pattern::matches(&squeezed(own), &squeezed(ours))
}

fn length(text: &str) -> usize {
    squeezed(text).chars().count()
}

/// Text is wider in ASCII.
fn widest() -> Measure {
    Terminal { ascii: true, ..Terminal::default() }.measure()
}
