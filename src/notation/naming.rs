//! Chooses between writing a thing in place and giving it a name.
//!
//! # Note: as much in place as fits
//!
//! With `names = false`, a line is written with everything in place. If it is too wide, it is written
//! again with names for its long closures and environments, and then with names for all of those and
//! for the frames that do not fit. An attempt has only so much *room*, and gives up when that is gone.
//! So a line costs about its width, however deep the run.
//!
//! # Note: defining names
//!
//! `oxford` defines each name at the step that makes the thing. A notation that skips steps or writes
//! in place cannot, since that step may not be shown and the name may never be needed. It defines a
//! name on the first line that uses it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Name, Printer, WHOLE};
use crate::machine::Rule;
use crate::state::{Change, Closure, Continuation, Env, State};
use crate::wording::text::{COLUMNS, Measure, Text};

/// Things nested deeper than this get names, even under `--full`. It bounds the printer's recursion.
const MOST_NESTED: usize = 32;

/// Where long things go by name, one that is no wider than this is still written in place.
pub(super) const SHORT: usize = 24;

/// How many environments are remembered as short or long.
const REMEMBERED: usize = 1024;

/// The widest that a configuration or a note may be.
#[derive(Clone, Copy, Debug)]
pub struct LineWidth {
    pub columns: usize,
    pub measure: Measure,
}

impl Default for LineWidth {
    /// What is left of a pipe's 100 columns, after the step's number and its rule.
    fn default() -> LineWidth {
        LineWidth { columns: 80, measure: COLUMNS }
    }
}

/// What goes by name, besides whatever is cyclic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    Nothing,
    /// Whatever is not [short](SHORT).
    LongThings,
    Everything,
}

/// Something whose name a text has used.
#[derive(Clone, Copy)]
pub(super) enum Mention {
    Env(Env),
    Closure(Closure),
    /// Its frames have a name, and so does the stack that is drawn from them.
    Continuation(Continuation),
}

/// `ρ1 = {x ↦ 1}`. A closure may go by a `label` in place of its name.
pub struct Definition {
    pub name: Name,
    pub label: Option<String>,
    pub text: Text,
}

/// The printer's state while it writes things in place.
pub(super) struct Attempt {
    pub naming: Naming,
    /// How many more columns may be written. Below zero, the attempt has failed.
    pub room: isize,
    /// How many things are being written, each inside the last.
    nesting: usize,
    /// Environments from this number on go by name. See the note "Cycles", in `environments.rs`.
    pub first_named_env: u64,
    /// Whether whatever is already defined goes by its name, as in a definition or a sentence.
    pub prefers_known_names: bool,
}

/// The names that have been used, where names are defined on their first use.
#[derive(Default)]
pub(super) struct Glossary {
    /// Those that may still need a definition.
    pub mentions: Vec<Mention>,
    defined: FxHashSet<Name>,
    /// The text of each short environment that needs no new definition, and `None` for a long one.
    pub short_envs: FxHashMap<u64, Option<Text>>,
}

impl Default for Attempt {
    fn default() -> Attempt {
        Attempt {
            naming: Naming::Everything,
            room: isize::MAX,
            nesting: 0,
            first_named_env: u64::MAX,
            prefers_known_names: false,
        }
    }
}

impl Mention {
    fn name(self) -> Name {
        match self {
            Mention::Env(env) => env.name(),
            Mention::Closure(closure) => Name::Closure(closure.number),
            Mention::Continuation(k) => k.name(),
        }
    }
}

impl Glossary {
    pub fn defines(&self, name: Name) -> bool {
        self.defined.contains(&name)
    }

    /// Remembers how an environment is written, unless that `text` uses one of the mentions from
    /// `first` on, which is not defined yet.
    pub fn remember_env(&mut self, env: Env, text: Option<&Text>, first: usize) {
        if self.short_envs.len() == REMEMBERED {
            self.short_envs.clear();
        }
        if self.mentions.len() == first {
            self.short_envs.insert(env.number, text.cloned());
        }
    }

    fn forget(&mut self) {
        self.defined.clear();
        self.short_envs.clear();
    }
}

impl Printer {
    /// The text that `write` gives, with as much in place as fits on a line.
    pub fn fitting(&mut self, mut write: impl FnMut(&mut Printer) -> Text) -> Text {
        let measure = self.line_width.measure;
        self.first_that_fits(Naming::Nothing, |this| {
            let text = write(this);
            let width = text.width(measure);
            (text, width)
        })
    }

    /// As `fitting`, for a sentence. It uses the names that lines have defined, and defines none.
    pub(super) fn aside(&mut self, write: impl FnMut(&mut Printer) -> Text) -> Text {
        let mentions = self.glossary.mentions.len();
        self.attempt.prefers_known_names = true;
        let text = self.fitting(write);
        self.attempt.prefers_known_names = false;
        self.glossary.mentions.truncate(mentions);
        text
    }

    /// Tries each naming from the `first`, until `write` gives something whose width fits.
    pub(super) fn first_that_fits<T>(
        &mut self,
        first: Naming,
        mut write: impl FnMut(&mut Printer) -> (T, usize),
    ) -> T {
        let namings = [Naming::Nothing, Naming::LongThings].into_iter();
        let uses_names = self.notation.names;
        for naming in namings.filter(|&naming| naming >= first && !uses_names) {
            let columns = self.columns();
            if let Some((written, width)) = self.attempt(naming, columns, &mut write) {
                self.count_whole_bytes(width);
                return written;
            }
            // `--full` may not fall back on names, so it has met its limit.
            self.count_whole_bytes(usize::MAX);
        }
        write(self).0
    }

    /// What `write` gives under `naming`, if that fits in so many `columns`.
    pub(super) fn attempt<T>(
        &mut self,
        naming: Naming,
        columns: usize,
        write: impl FnOnce(&mut Printer) -> (T, usize),
    ) -> Option<(T, usize)> {
        let outer = (self.attempt.naming, self.attempt.room);
        let mentions = self.glossary.mentions.len();
        (self.attempt.naming, self.attempt.room) = (naming, columns as isize);
        let (written, width) = write(self);
        let fits = self.attempt.room >= 0 && width <= columns;
        (self.attempt.naming, self.attempt.room) = outer;
        if !fits {
            self.glossary.mentions.truncate(mentions);
        }
        fits.then_some((written, width))
    }

    /// The thing that `write` gives, if it is [short](SHORT).
    pub(super) fn if_short(
        &mut self,
        write: impl FnOnce(&mut Printer) -> Option<Text>,
    ) -> Option<Text> {
        let measure = self.line_width.measure;
        let (text, _) = self.attempt(Naming::Nothing, SHORT, |this| {
            let text = this.in_place(write);
            let width = text.as_ref().map_or(usize::MAX, |text| text.width(measure));
            (text, width)
        })?;
        text
    }

    /// The thing that `write` gives, unless there is no room to start on it, or it is nested too deep.
    pub(super) fn in_place(
        &mut self,
        write: impl FnOnce(&mut Printer) -> Option<Text>,
    ) -> Option<Text> {
        if self.attempt.room < 0 || self.attempt.nesting == MOST_NESTED {
            return None;
        }
        let room = self.attempt.room;
        self.attempt.nesting += 1;
        let text = write(self);
        self.attempt.nesting -= 1;
        text.inspect(|text| self.use_room(room, text.width(self.line_width.measure)))
    }

    /// Notes that something which was begun with so much `room` has this `width`.
    pub(super) fn use_room(&mut self, room: isize, width: usize) {
        self.attempt.room = self.attempt.room.min(room - width as isize);
    }

    /// The widest that a line may be.
    pub(super) fn columns(&self) -> usize {
        if self.is_whole() { self.whole_bytes_left.min(WHOLE) } else { self.line_width.columns }
    }

    /// Notes that a name is used, so that it will be defined.
    pub(super) fn note_mention(&mut self, mention: Mention) {
        if self.notation.defines_names_when_used() && !self.glossary.defines(mention.name()) {
            self.glossary.mentions.push(mention);
        }
    }

    /// Whether `name` is to be used because it is already defined.
    pub(super) fn is_known(&self, name: Name) -> bool {
        self.attempt.prefers_known_names && self.glossary.defines(name)
    }

    /// Takes note of a step. Under `--full`, each line defines its own names.
    pub fn begin_step(&mut self, state: &State, change: &Change) {
        self.glossary.mentions.clear();
        if self.is_whole() || state.rule == Rule::Redefine {
            self.glossary.forget();
        }
        // An environment in which a name has got its value needs a new definition.
        let Some(assigned) = &change.assigned else { return };
        self.glossary.short_envs.clear();
        let env = state.env().filter(|env| env.number == assigned.number);
        if !change.is_assigned_abridged && self.glossary.defined.remove(&Name::Env(assigned.number))
        {
            self.glossary.mentions.extend(env.map(Mention::Env));
        }
    }

    /// Whether a line has defined `name` on its first use.
    pub fn has_defined(&self, name: Name) -> bool {
        self.glossary.defines(name)
    }

    /// Defines the new names that have been used in `state`, and those that their definitions use.
    /// It stops after the `most` that are wanted.
    pub fn definitions(&mut self, state: &State, most: usize) -> Vec<Definition> {
        let mut definitions = Vec::new();
        let mut next = 0;
        self.attempt.prefers_known_names = true;
        while let Some(&mention) = self.glossary.mentions.get(next)
            && definitions.len() < most
        {
            next += 1;
            if !self.glossary.defines(mention.name()) {
                self.define(state, mention, &mut definitions);
                self.glossary.defined.insert(mention.name());
            }
        }
        self.attempt.prefers_known_names = false;
        self.glossary.mentions.clear();
        definitions
    }

    fn define(&mut self, state: &State, mention: Mention, definitions: &mut Vec<Definition>) {
        let name = mention.name();
        let mut add = |name, label, text| definitions.push(Definition { name, label, text });
        match mention {
            Mention::Env(env) if let Some(environment) = state.environment(env) => {
                add(name, None, self.env_definition(state, &environment))
            }
            Mention::Env(_) => {}
            Mention::Closure(closure) => {
                let text = self.fitting(|this| this.closure_definition(state, &closure));
                add(name, self.label(&closure), text)
            }
            Mention::Continuation(k) => {
                let written = self.continuation_definition(state, k);
                add(name, None, written.whole());
                if self.has_stack_entries(state, k) {
                    add(Name::Stack(k.number), None, written.stack)
                }
            }
        }
    }
}
