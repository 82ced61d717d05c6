//! The notes beside a step. A definition that the configuration uses has been compared already.

use super::findings::{Cause, has_seen};
use super::names::sort_of;
use super::{Agreement, Statement, Subject, Target, Task, Thoroughness, Where};
use crate::notation::read::syntax::{Sort, trailing_number};
use crate::notation::read::written::{TOP_LEVEL, Written};
use crate::notation::read::{DefinitionId, Reader};
use crate::state::{Env, Thing};

/// The most things that one definition is tried against, among those that its step has made.
const MOST_CANDIDATES: usize = 100;

const SORTS: [Sort; 4] = [Sort::Env, Sort::K, Sort::Store, Sort::VALUE];

impl Reader {
    /// Whether a definition is of an environment, a continuation, a store or a closure. If not, it
    /// is of some code, or is only a remark such as `Time = 20 min`.
    pub fn defines_a_thing(&mut self, id: DefinitionId) -> bool {
        !self.code.mentions(self.defined_name(id))
            && SORTS.into_iter().any(|sort| self.is_of_sort(id, sort))
    }

    /// Whether a definition that no step uses is true of anything in the run of `target`.
    pub fn is_true_of_something(&mut self, id: DefinitionId, target: Target) -> bool {
        let definition = self.definition(id);
        let step = definition.step;
        let number = if let Written::Name(word) = &self.page[definition.name] {
            trailing_number(word)
        } else {
            None
        };
        let mut things = target.history.made_up_to(target.history.latest());
        self.spend(things.len() / 8);
        things.retain(|&thing| !matches!(thing, Thing::Store(_)));
        let mut agreement = Agreement::new(self, target, step, Thoroughness::Check);
        things.extend([Thing::Env(Env::INITIAL), Thing::Store(agreement.state.store_version)]);
        things.sort_by_key(|thing| Some(thing.name().number()) != number);
        things.into_iter().any(|thing| agreement.describes(id, thing))
    }

    pub(super) fn is_of_sort(&mut self, id: DefinitionId, sort: Sort) -> bool {
        let is_used = sort != Sort::Stack || self.notation.has_stack();
        let meaning = is_used.then(|| self.meaning(id, sort).ok()).flatten();
        meaning.is_some_and(|meaning| match self.page[meaning] {
            Written::Link { .. } | Written::Closure { .. } => true,
            Written::Empty => sort != Sort::VALUE,
            _ => false,
        })
    }
}

impl Agreement<'_> {
    pub(super) fn notes(&mut self, statement: Statement) {
        for (cell, text) in statement.cells {
            self.here = Where::in_subject(Subject::Store);
            match self.reader.parse(text, |parser| parser.before_remark(Sort::VALUE)) {
                Ok((content, _)) => _ = self.cell(*cell, content),
                Err(error) => self.differ(Cause::unreadable(&error)),
            }
            self.run();
        }
        let mut unplaced = Vec::new();
        for &id in statement.definitions {
            self.here = Where::in_subject(Subject::Definition(id));
            if !self.reader.definition(id).is_vouched_for && !self.place(id) {
                unplaced.push(id);
            }
            self.run();
        }
        // One that is true of nothing is about something that the step has made and has not shown.
        unplaced.retain(|&id| self.reader.defines_a_thing(id));
        for id in unplaced {
            let name = self.reader.definition(id).name;
            let mut unseen = self.made();
            unseen.retain(|&thing| !has_seen(&self.events, thing));
            let thing =
                unseen.into_iter().find(|&thing| self.reader.is_of_sort(id, sort_of(thing)));
            if let Some(thing) =
                thing.filter(|_| self.latest_pin(name).is_none() && self.is_latest_word(id))
            {
                self.part(Subject::Definition(id), Some(Task::about(name, thing)));
            }
        }
    }

    /// Compares a definition with the thing that it is about. It gives `false` if that is unknown.
    fn place(&mut self, id: DefinitionId) -> bool {
        let name = self.reader.definition(id).name;
        if self.reader.page[name] == Written::Name(TOP_LEVEL.to_owned()) {
            self.defined_as(id, Thing::Env(self.state.top_level));
            return true;
        }
        if let Some(pin) = self.latest_pin(name) {
            let is_of_earlier_store =
                matches!(pin.thing, Thing::Store(version) if version != self.state.store_version);
            let is_news = pin.definition != Some(id) && !is_of_earlier_store;
            if is_news
                && self.reader.is_of_sort(id, sort_of(pin.thing))
                && !self.describes(id, pin.thing)
            {
                // It may be an old name for a new thing.
                let is_reused = self.made().into_iter().any(|thing| self.describes(id, thing));
                match is_reused {
                    true => self.differ(Cause::Reused(self.reader.spelling(name))),
                    false => self.defined_as(id, pin.thing),
                }
            }
            return true;
        }
        let mut candidates = self.made();
        let below = self.state.frames(0).take(1).map(|frame| frame.below);
        candidates.extend([self.state.k].into_iter().chain(below).map(Thing::Continuation));
        let envs = [self.state.env(), self.state.view.latest_env, Some(self.state.top_level)];
        candidates.extend(envs.into_iter().flatten().map(Thing::Env));
        candidates.push(Thing::Store(self.state.store_version));
        self.is_latest_word(id)
            && candidates.into_iter().any(|thing| {
                self.reader.is_of_sort(id, sort_of(thing)) && self.holds(Task::about(name, thing))
            })
    }

    /// Whether `id` is the definition that its name has at this step.
    fn is_latest_word(&self, id: DefinitionId) -> bool {
        let name = self.reader.definition(id).name;
        self.reader.definition_of(self.reader.word(name), self.step) == Some(id)
    }

    /// What the step has made.
    fn made(&self) -> Vec<Thing> {
        let Target { history, previous, index, .. } = self.target;
        let mut made = history.made_between(previous, index);
        made.retain(|thing| match *thing {
            Thing::Store(version) => version == self.state.store_version,
            Thing::Stack(_) => false,
            Thing::Env(_) | Thing::Continuation(_) | Thing::Closure(_) => true,
        });
        made.truncate(MOST_CANDIDATES);
        made
    }

    fn describes(&mut self, id: DefinitionId, thing: Thing) -> bool {
        let sort = sort_of(thing);
        self.here.is_reminder = matches!(thing, Thing::Continuation(_));
        self.reader.is_of_sort(id, sort)
            && self.reader.meaning(id, sort).is_ok_and(|it| self.holds(Task::about(it, thing)))
    }
}
