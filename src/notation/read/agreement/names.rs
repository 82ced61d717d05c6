//! A student's own names. They are right if one consistent renaming turns them into ours.

use rustc_hash::{FxHashMap, FxHashSet};

use super::findings::{Cause, Event, Findings};
use super::{Agreement, Task, Thoroughness};
use crate::notation::Name;
use crate::notation::read::syntax::{Sort, spelled, trailing_number};
use crate::notation::read::written::{Node, Written};
use crate::notation::read::{DefinitionId, Reader};
use crate::state::{Env, History, Thing, Value};

/// The ways in which people spell ρ.
const RHO: [&str; 4] = ["ρ", "p", "E", "env"];

/// What the names of a hand-in stand for in one run.
#[derive(Clone, Default)]
pub struct Meanings {
    pins: FxHashMap<(Node, Name), Pin>,
    /// The latest pin of each name, and the first of each thing.
    of_names: FxHashMap<Node, Pin>,
    of_things: FxHashMap<Name, Pin>,
    /// Things that need no definition, because the step that would have had it is lost already.
    excused: FxHashSet<Name>,
    /// Nor does anything in the state at this index of the history, which the student was given.
    pub given: Option<usize>,
    /// The continuation of each step so far. `k7` needs no definition if it is that of step 7.
    continuations: FxHashMap<u64, u64>,
    /// Whether the student has seen our names, so that one without a definition is ours.
    pub are_ours: bool,
}

/// A name, and one thing that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Pin {
    name: Node,
    pub thing: Thing,
    pub definition: Option<DefinitionId>,
    is_defined: bool,
    /// Whether it comes from a step that was wrong. The name may then not be the usual one.
    is_forgiven: bool,
}

impl Meanings {
    /// Those of a student who has seen our names.
    pub fn ours() -> Meanings {
        Meanings { are_ours: true, ..Meanings::default() }
    }

    /// Takes in the names of a step that was right.
    pub fn adopt(&mut self, findings: &Findings) {
        pins(findings).for_each(|pin| self.add(pin));
    }

    /// Takes in the new names of a step that was wrong. Each now stands for what it should have,
    /// so that the mistake in it is counted once.
    pub fn forgive(&mut self, findings: &Findings) {
        for pin in pins(findings) {
            let is_unnamed = !self.of_things.contains_key(&pin.thing.name());
            let is_new = |earlier: &Pin| {
                earlier.definition != pin.definition || (pin.definition.is_none() && is_unnamed)
            };
            if self.of_names.get(&pin.name).is_none_or(is_new) {
                self.add(Pin { is_defined: true, is_forgiven: true, ..pin });
            }
        }
    }

    pub fn excuse(&mut self, names: impl IntoIterator<Item = Name>) {
        self.excused.extend(names);
    }

    /// Notes that the step with this `number` has the continuation `k`.
    pub fn note_continuation(&mut self, number: u64, k: Name) {
        self.continuations.insert(number, k.number());
    }

    /// What stays true in a run that branches off after the state at this `index`.
    pub fn branching(&self, history: &History, index: usize) -> Meanings {
        let mut branch =
            Meanings { excused: self.excused.clone(), given: Some(0), ..Meanings::default() };
        branch.continuations.clone_from(&self.continuations);
        // The branch knows no earlier store.
        let holds =
            |pin: &&Pin| history.has_by(pin.thing, index) && !matches!(pin.thing, Thing::Store(_));
        self.of_things
            .values()
            .chain(self.pins.values())
            .chain(self.of_names.values())
            .filter(holds)
            .for_each(|&pin| branch.add(pin));
        branch
    }

    pub fn size(&self) -> usize {
        self.pins.len() + self.excused.len() + self.continuations.len()
    }

    /// The student's word for each thing that has one.
    pub fn words(&self, reader: &Reader) -> FxHashMap<Name, String> {
        let word = |pin: &Pin| reader.spelling(pin.name);
        self.of_things.iter().map(|(&name, pin)| (name, word(pin))).collect()
    }

    pub fn knows(&self, reader: &Reader, definition: DefinitionId) -> bool {
        self.of_names.contains_key(&reader.definition(definition).name)
    }

    pub(in super::super) fn thing(&self, name: Node) -> Option<Thing> {
        Some(self.of_names.get(&name)?.thing)
    }

    fn add(&mut self, pin: Pin) {
        self.pins.insert((pin.name, pin.thing.name()), pin);
        self.of_names.insert(pin.name, pin);
        let first = self.of_things.entry(pin.thing.name()).or_insert(pin);
        if first.is_forgiven && !pin.is_forgiven {
            *first = pin;
        }
    }

    pub(super) fn remove(&mut self, pin: &Pin) {
        self.pins.remove(&(pin.name, pin.thing.name()));
        self.of_names.remove(&pin.name);
        if self.of_things.get(&pin.thing.name()).is_some_and(|first| first.name == pin.name) {
            self.of_things.remove(&pin.thing.name());
        }
    }
}

fn pins(findings: &Findings) -> impl Iterator<Item = Pin> {
    findings
        .events
        .iter()
        .filter_map(|event| if let Event::Pin(pin) = event { Some(*pin) } else { None })
}

impl Reader {
    /// A name as the student spells it.
    pub(super) fn spelling(&self, name: Node) -> String {
        let text = self.page.place(name).text();
        match &self.page[name] {
            Written::Name(word) if spelled(text) != *word => word.clone(),
            _ => text.to_owned(),
        }
    }

    pub(super) fn word(&self, name: Node) -> &str {
        if let Written::Name(word) = &self.page[name] { word } else { "" }
    }
}

impl Agreement<'_> {
    /// Compares `name` with `thing`.
    pub(super) fn named(&mut self, name: Node, thing: Thing) {
        if self.thoroughness == Thoroughness::Glance {
            return;
        }
        if let Some(pin) = self.pin(name, thing) {
            self.visit(name, thing);
            if !pin.is_defined {
                self.left_out();
            }
            return;
        }
        let definition = self.definition(name, sort_of(thing));
        let word = self.reader.word(name);
        let is_vouched_for = self
            .reader
            .definition_of(word, self.step)
            .is_some_and(|id| self.reader.definition(id).is_vouched_for);
        let is_defined = definition.is_some() || is_vouched_for || self.is_excused(word, thing);
        let conflict = self.conflict(name, thing, definition);
        let pin = Pin { name, thing, definition, is_defined, is_forgiven: false };
        self.fresh.add(pin);
        self.events.push(Event::Pin(pin));
        if let Some(cause) = conflict {
            self.differ(cause);
            if definition.is_none() {
                return;
            }
        }
        self.visit(name, thing);
        match definition {
            Some(definition) => self.defined_as(definition, thing),
            None if is_defined => {}
            None => self.left_out(),
        }
    }

    /// Compares what a `definition` says with `thing`.
    pub(super) fn defined_as(&mut self, definition: DefinitionId, thing: Thing) {
        self.here.within = Some(self.reader.definition(definition).name);
        self.here.is_reminder =
            matches!(thing, Thing::Continuation(k) if k.number < self.state.step);
        match self.reader.meaning(definition, sort_of(thing)) {
            Ok(meaning) => self.later(Task::about(meaning, thing)),
            Err(error) => self.differ(Cause::unreadable(&error)),
        }
    }

    /// The definition of `name`, if it has one that says something.
    pub(super) fn definition(&mut self, name: Node, sort: Sort) -> Option<DefinitionId> {
        let id = self.reader.definition_of(self.reader.word(name), self.step)?;
        (!self.reader.definition(id).is_vouched_for && self.reader.says_something(id, sort))
            .then_some(id)
    }

    pub(super) fn pin(&self, name: Node, thing: Thing) -> Option<Pin> {
        [self.target.meanings, &self.fresh]
            .into_iter()
            .find_map(|it| it.pins.get(&(name, thing.name())).copied())
    }

    pub(super) fn latest_pin(&self, name: Node) -> Option<Pin> {
        [&self.fresh, self.target.meanings]
            .into_iter()
            .find_map(|it| it.of_names.get(&name).copied())
    }

    /// What `name` has stood for in earlier steps, as a thing of this `sort`.
    pub(super) fn settled(&mut self, name: Node, sort: Sort) -> Option<Thing> {
        let meanings = self.target.meanings;
        if let Some(thing) = meanings.thing(name) {
            return Some(thing).filter(|&thing| sort_of(thing) == sort);
        }
        self.definition(name, sort).is_none().then_some(())?;
        let word = self.reader.word(name);
        let number = match self.reader.is_empty_one(word, sort) {
            true => 0,
            false => trailing_number(word).filter(|_| meanings.are_ours)?,
        };
        Some(if sort == Sort::Env {
            Thing::Env(Env::numbered(number))
        } else {
            Thing::Store(number)
        })
    }

    /// Why `name` cannot stand for `thing`, whatever its `definition` says.
    fn conflict(
        &self,
        name: Node,
        thing: Thing,
        definition: Option<DefinitionId>,
    ) -> Option<Cause> {
        let word = self.reader.word(name);
        let number = trailing_number(word);
        if definition.is_none() {
            let is_empty_one = self.reader.is_empty_one(word, sort_of(thing));
            let must_be = if is_empty_one {
                Some(0)
            } else {
                number.filter(|_| self.target.meanings.are_ours)
            };
            if must_be.is_some_and(|number| number != thing.name().number()) {
                return Some(Cause::Differs);
            }
        }
        // One definition may describe two things that are alike.
        if self
            .latest_pin(name)
            .is_some_and(|earlier| definition.is_none() || earlier.definition != definition)
        {
            return Some(Cause::Reused(self.reader.spelling(name)));
        }
        let Thing::Env(_) = thing else { return None };
        let mut usual = [self.target.meanings, &self.fresh]
            .into_iter()
            .filter_map(|it| it.of_things.get(&thing.name()));
        let usual = usual.find(|usual| !usual.is_forgiven && usual.name != name)?.name;
        let is_rho =
            |word: &str| RHO.contains(&word.trim_end_matches(|it: char| it.is_ascii_digit()));
        let other = self.reader.word(usual);
        let is_respelled = is_rho(word) && is_rho(other) && number == trailing_number(other);
        let is_ours = self.target.meanings.are_ours;
        (!is_respelled && !is_ours).then(|| Cause::SecondName {
            word: self.reader.spelling(name),
            usual: self.reader.spelling(usual),
        })
    }

    /// Whether `word` needs no definition to stand for `thing`.
    fn is_excused(&self, word: &str, thing: Thing) -> bool {
        let meanings = self.target.meanings;
        let number = trailing_number(word);
        let is_of_that_step = || {
            let k = number.and_then(|number| meanings.continuations.get(&number));
            word.starts_with(['k', 'K']) && k == Some(&thing.name().number())
        };
        let is_continuation = matches!(thing, Thing::Continuation(_) | Thing::Stack(_));
        (thing.name().number() == 0 && !is_continuation)
            || meanings.excused.contains(&thing.name())
            || meanings.given.is_some_and(|index| self.target.history.has_by(thing, index))
                && (number.is_some() || !meanings.are_ours)
            || if is_continuation {
                is_of_that_step()
            } else {
                meanings.are_ours && number.is_some()
            }
    }
}

impl Task {
    pub(super) fn about(node: Node, thing: Thing) -> Task {
        match thing {
            Thing::Env(env) => Task::Env(node, env),
            Thing::Continuation(k) => Task::Continuation(node, k),
            Thing::Stack(k) => Task::Stack(node, k),
            Thing::Closure(closure) => Task::Value(node, Value::Closure(closure)),
            Thing::Store(_) => Task::Store(node),
        }
    }
}

pub(super) fn sort_of(thing: Thing) -> Sort {
    match thing {
        Thing::Env(_) => Sort::Env,
        Thing::Continuation(_) => Sort::K,
        Thing::Stack(_) => Sort::Stack,
        Thing::Closure(_) => Sort::VALUE,
        Thing::Store(_) => Sort::Store,
    }
}
