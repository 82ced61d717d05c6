//! Remembers what has been written in place. Line after line has the same environments and frames.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::continuations::FrameLinks;
use super::glossary::Mention;
use super::naming::Naming;
use super::{Name, Printer};
use crate::wording::text::Text;

/// A table is emptied when it has this many entries.
const MOST_REMEMBERED: usize = 256;

/// The outcomes for each thing, by its number and the naming that was tried.
pub(super) type Table<T> = FxHashMap<(u64, Naming), Outcome<T>>;

#[derive(Default)]
pub(super) struct Memory {
    pub envs: Table<Arc<Text>>,
    pub frames: Table<Arc<FrameLinks>>,
    /// The name of each continuation's stack.
    pub stacks: FxHashMap<u64, Name>,
}

#[derive(Clone)]
pub(super) enum Outcome<T> {
    /// What was written, if anything, and the names in it that were not yet defined.
    Written(Option<T>, Vec<Mention>),
    /// It does not fit in this much room.
    TooWideFor(isize),
}

impl Memory {
    pub fn remember_stack(&mut self, k: u64, name: Name) {
        if self.stacks.len() == MOST_REMEMBERED {
            self.stacks.clear();
        }
        self.stacks.insert(k, name);
    }
}

impl Printer {
    /// What `write` gives for the thing with this `number`. The caller takes its width from the room.
    pub(super) fn recalled<T: Clone>(
        &mut self,
        table: fn(&mut Memory) -> &mut Table<T>,
        number: u64,
        write: impl FnOnce(&mut Printer) -> Option<T>,
    ) -> Option<T> {
        if self.is_whole() {
            return write(self);
        }
        let key = (number, self.attempt.naming);
        let room = self.attempt.room;
        match table(&mut self.memory).get(&key) {
            Some(Outcome::Written(written, mentions)) => {
                self.glossary.mentions.extend(mentions);
                return written.clone();
            }
            Some(&Outcome::TooWideFor(tried)) if room <= tried => {
                self.attempt.room = -1;
                return None;
            }
            Some(Outcome::TooWideFor(_)) | None => {}
        }
        // What is remembered must not depend on which names are known.
        let preferred_known_names = mem::take(&mut self.attempt.prefers_known_names);
        let first_mention = self.glossary.mentions.len();
        let written = write(self);
        self.attempt.prefers_known_names = preferred_known_names;
        let outcome = match self.attempt.room < 0 {
            true => Outcome::TooWideFor(room),
            false => {
                Outcome::Written(written.clone(), self.glossary.mentions[first_mention..].into())
            }
        };
        let table = table(&mut self.memory);
        if table.len() == MOST_REMEMBERED {
            table.clear();
        }
        table.insert(key, outcome);
        written
    }

    /// Call this when an environment has changed, or when a collection has moved the machine's objects.
    pub fn forget_texts(&mut self) {
        self.memory.envs.clear();
        self.memory.frames.clear();
    }
}
