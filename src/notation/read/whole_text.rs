//! A text that is one configuration with its definitions, as `--state` takes it.

use std::sync::Arc;

use super::syntax::{Sort, conventional_sort};
use super::written::{Configuration, Place, Written};
use super::{Claim, Extent, Reader, further, meaning};
use crate::error::Error;
use crate::state::State;
use crate::syntax::Source;

/// The most words before a configuration: a step's number, and a rule with a space in its name.
const MOST_LEADING_WORDS: usize = 3;

impl Reader {
    /// The state in `source`. Its definitions may come before it or after it, and so may comments.
    pub fn whole_state(&mut self, source: &Source) -> Result<State<'static>, Error> {
        let lines = source.text().lines();
        let is_comment =
            |line: &str| line.starts_with('#') || line.starts_with("reachable at step");
        let kept =
            Vec::from_iter(lines.map(|line| if is_comment(line.trim_start()) { "" } else { line }));
        let all = Place::whole(&Arc::new(Source::new(source.name(), &self.tidy(&kept.join("\n")))));
        let Some((line, configuration)) = self.find_configuration(all.text()) else {
            // The parser says what is wrong with it.
            return self.state_at(&all);
        };
        self.take_notes(&all.within(0..line))?;
        self.take_notes(&all.within(configuration.end..all.bytes.end))?;
        self.state_at(&all.within(configuration))
    }

    /// Takes in some notes, such as `ρ1 = …`, `σ3 has a1 ↦ 8` or `t1 ↦ …`. Each replaces any earlier
    /// definition of its name, and may use names that are defined later.
    pub fn take_notes(&mut self, text: &Place) -> Result<(), Error> {
        let mut added = Vec::new();
        for note in self.notes(text.text()) {
            let content = text.within(note.content);
            match note.claim {
                Claim::Defines(name) => {
                    added.push((self.add_definition(&name, content, 0), conventional_sort(&name)));
                }
                Claim::Holds(cell, store) => {
                    if let Some(store) = store.filter(|it| self.definition_of(it, 0).is_none()) {
                        let empty = self.page.add(Written::Empty, content.clone());
                        self.add_meaning(&store, Sort::Store, empty);
                    }
                    self.held.insert(cell, content);
                }
                Claim::Prints => {}
                Claim::Remark => {
                    let error = Error::input("expected a definition such as `ρ1 = …`");
                    return Err(text.within(note.whole).locate(error));
                }
            }
        }
        // Every binding that is known helps to tell a variable's cell from a box.
        for (id, _) in added.into_iter().filter(|(_, sort)| *sort == Some(Sort::Env)) {
            _ = self.meaning(id, Sort::Env);
        }
        Ok(())
    }

    /// The state that `configuration` and the notes so far describe.
    pub fn state_at(&mut self, configuration: &Place) -> Result<State<'static>, Error> {
        let (likeliest, other) = self.parse(configuration, |parser| parser.configurations())?;
        let mut meaning = |reading| {
            meaning::state(self, &Configuration { reading, place: configuration.clone() })
        };
        meaning(likeliest).or_else(|error| match other {
            Some(other) => meaning(other).map_err(|other| further(error, other)),
            None => Err(error),
        })
    }

    /// Takes in the configuration of the line with this number. In `oxford`, `k7` is the continuation
    /// of line 7, and often no note says so.
    #[cfg(test)]
    pub fn name_continuation(&mut self, step: u64, configuration: &Place) -> Result<(), Error> {
        use crate::notation::{Name, definition::Part};
        let (reading, _) = self.parse(configuration, |parser| parser.configurations())?;
        if let Some(k) = reading.node(Part::K).filter(|_| step > 0) {
            self.add_meaning(&Name::Continuation(step).to_string(), Sort::K, k);
        }
        Ok(())
    }

    /// Where the first line with a configuration starts, and the bytes of that configuration.
    fn find_configuration(&self, text: &str) -> Option<(usize, std::ops::Range<usize>)> {
        let mut line_start = 0;
        for line in text.split_inclusive('\n') {
            let mut rest = line.trim_start();
            let is_note = self.notes(line).first().is_some_and(|it| it.claim != Claim::Remark);
            for _ in (0..=MOST_LEADING_WORDS).filter(|_| !is_note) {
                let start = line_start + line.len() - rest.len();
                match self.extent(rest) {
                    Extent::Nothing => {}
                    _ => {
                        let Extent::Whole(length) = self.extent(&text[start..]) else {
                            return None;
                        };
                        return Some((line_start, start..start + length));
                    }
                }
                let is_leading = |it: char| it.is_alphanumeric() || "-.:)".contains(it);
                rest = rest.trim_start_matches(is_leading).trim_start();
            }
            line_start += line.len();
        }
        None
    }
}
