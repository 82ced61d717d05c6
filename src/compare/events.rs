//! What a run reads, writes and prints, keyed so that another run's events can be matched to it.
//!
//! # Note: matching events
//!
//! Two semantics do the same things in different orders and at different addresses, so neither
//! step numbers nor names can match events up. An event is keyed by its place in the source and by
//! the chain of calls and bindings that led to its environment. A delayed argument is evaluated in
//! its caller's environment, so it has the same key whenever that happens. Reading a variable that
//! holds one takes many steps, and counts as one read once the argument has a value.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;

use super::Row;
use crate::machine::{Control, Machine, Rule, Value};
use crate::notation;
use crate::run::{Kept, Run};
use crate::state::{self, State};
use crate::syntax::Span;

/// The bounds on how many events a history holds.
const EVENTS: RangeInclusive<usize> = 1 << 12..=1 << 20;

/// How many chains take as much memory as one event.
const CHAINS_PER_EVENT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EventKind {
    Read,
    Write,
    Output,
    Error,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub kind: EventKind,
    pub step: u64,
    /// The step that gives its value. It is later than `step` if a delayed argument is read.
    pub value_step: u64,
    pub span: Span,
    key: u64,
    /// How many earlier events have the same key.
    pub repeat: usize,
    /// For output, which of the step's lines it is.
    pub line: usize,
    /// A hash of the value that ignores addresses and environments.
    pub value: u64,
}

pub struct History<'r> {
    pub events: Vec<Event>,
    by_key: HashMap<u64, Vec<u32>>,
    /// Whether the history filled up, so that later reads and writes are missing.
    pub is_cut_short: bool,
    /// How the run ended.
    pub row: &'r Row,
}

/// A hash of the chain of calls and bindings that led to each environment (indexed by its number)
/// and to each frame (indexed by its depth). See the note "matching events".
struct Chains {
    envs: Vec<u64>,
    frames: Vec<Link>,
    control: Link,
}

/// A read of a variable whose delayed argument is still being evaluated.
struct DelayedRead {
    event: Event,
    /// The depth of the continuation that waits for the value.
    depth: usize,
}

#[derive(Clone, Copy, Default)]
struct Link {
    chain: u64,
    /// A call with no arguments makes no environment, and runs in this existing one. While it does,
    /// this link is used in place of that environment's own chain.
    borrowed_env: Option<u64>,
}

impl History<'_> {
    /// Replays `run`, which is at step 0, as far as `row` says that it gets.
    pub fn of(mut run: Run, row: &Row) -> History<'_> {
        // Past this many events only output is kept, and past twice as many only the error.
        let capacity = run.budget().capacity(Kept::Event).clamp(*EVENTS.start(), *EVENTS.end());
        let mut history =
            History { events: Vec::new(), by_key: HashMap::new(), is_cut_short: false, row };
        let mut chains =
            Chains { envs: vec![0], frames: vec![Link::default()], control: Link::default() };
        let mut delayed_reads: Vec<DelayedRead> = Vec::new();
        while run.is_before(row.steps) && history.events.len() < 2 * capacity {
            let Some(site) = run.machine().focus().or(run.phrase()) else { break };
            let span = run.program().span(site);
            let depth = run.machine().depth();
            history.is_cut_short |= history.events.len() + delayed_reads.len() >= capacity
                || chains.envs.len() + chains.frames.len() >= CHAINS_PER_EVENT * capacity;
            if history.is_cut_short {
                run.step();
            } else if let Some(key) = chains.step(&mut run, span) {
                history.add_access(&run, span, key);
                if matches!(run.machine().rule(), Rule::Force | Rule::ForceOnce) {
                    let key = hash((key, EventKind::Read));
                    let event = Event::new(EventKind::Read, run.steps(), span, key, 0);
                    delayed_reads.push(DelayedRead { event, depth });
                }
                history.add_finished_reads(&run, &mut delayed_reads);
            }
            history.add_output(&mut run, span);
        }
        if let Some(error) = &row.error {
            let span = error.span().unwrap_or_default();
            let key = hash((error.kind().name(), span));
            history.add(Event::new(EventKind::Error, row.steps, span, key, 0));
        }
        history
    }

    fn add_access(&mut self, run: &Run, span: Span, key: u64) {
        if let Some((kind, value)) = access(run.machine()) {
            let value = fingerprint(run, value);
            self.add(Event::new(kind, run.steps(), span, hash((key, kind)), value));
        }
    }

    /// Adds the delayed reads that the latest step has given a value. A jump past one drops it.
    fn add_finished_reads(&mut self, run: &Run, reads: &mut Vec<DelayedRead>) {
        let machine = run.machine();
        while reads.pop_if(|read| read.depth > machine.depth()).is_some() {}
        let Control::Apply(value) = machine.control() else { return };
        while let Some(read) = reads.pop_if(|read| read.depth == machine.depth()) {
            let value = fingerprint(run, value);
            self.add(Event { value, value_step: run.steps(), ..read.event });
        }
    }

    /// Adds what the latest step printed. A `print` is located at its own `span`, and a phrase's
    /// answer at the phrase.
    fn add_output(&mut self, run: &mut Run, span: Span) {
        for (line, printed) in run.take_output().0.iter().enumerate() {
            let is_reply = !matches!(run.machine().rule(), Rule::Print | Rule::Display);
            let phrase = run.phrase().filter(|_| is_reply);
            let span = phrase.map_or(span, |phrase| run.program().span(phrase));
            let event =
                Event::new(EventKind::Output, run.steps(), span, 0, hash(printed.to_string()));
            self.add(Event { line, ..event });
        }
    }

    fn add(&mut self, event: Event) {
        let earlier = self.by_key.entry(event.key).or_default();
        // Reading the same value again says nothing new, and call by name does it all the time.
        if event.kind != EventKind::Read
            || earlier.last().is_none_or(|&last| self.events[last as usize].value != event.value)
        {
            self.events.push(Event { repeat: earlier.len(), ..event });
            earlier.push(self.events.len() as u32 - 1);
        }
    }

    /// Finds the event of this run that matches another run's. If this run reads less often at that
    /// place, its last read there is the match.
    pub fn counterpart(&self, event: &Event) -> Option<&Event> {
        let same_key = self.by_key.get(&event.key)?;
        let last = same_key.last().filter(|_| event.kind == EventKind::Read && !self.is_cut_short);
        same_key.get(event.repeat).or(last).map(|&index| &self.events[index as usize])
    }
}

impl Event {
    fn new(kind: EventKind, step: u64, span: Span, key: u64, value: u64) -> Event {
        Event { kind, step, value_step: step, span, key, repeat: 0, line: 0, value }
    }

    /// Whether it is a read that had to evaluate a delayed argument.
    pub fn is_delayed(&self) -> bool {
        self.value_step > self.step
    }
}

impl Chains {
    /// Takes the step at `span`, if there is one, and gives the key of what it does.
    fn step(&mut self, run: &mut Run, span: Span) -> Option<u64> {
        let machine = run.machine();
        let link = match machine.control() {
            Control::Eval(_, env) => match machine.heap()[env].number {
                number if self.control.borrowed_env == Some(number) => self.control,
                number => Link { chain: self.envs[number as usize], borrowed_env: None },
            },
            Control::Apply(_) => self.frames[machine.depth()],
        };
        let key = run.step().then(|| hash((link.chain, span)))?;
        let machine = run.machine();
        self.control = match (machine.rule(), machine.control()) {
            (Rule::Call, Control::Eval(_, env)) => {
                Link { chain: key, borrowed_env: Some(machine.heap()[env].number) }
            }
            _ => link,
        };
        self.envs.resize(machine.environments() as usize + 1, key);
        self.frames.resize(machine.depth() + 1, link);
        Some(key)
    }
}

/// What the latest step read or wrote for the program.
pub fn access(machine: &Machine) -> Option<(EventKind, Value)> {
    match (machine.rule(), machine.control()) {
        (Rule::Var | Rule::VarCell | Rule::Read | Rule::FieldRead, Control::Apply(value)) => {
            Some((EventKind::Read, value))
        }
        (rule, _) if rule.is_assignment() => {
            Some((EventKind::Write, machine.written_cell()?.content))
        }
        _ => None,
    }
}

fn fingerprint(run: &Run, value: Value) -> u64 {
    let heap = run.machine().heap();
    match value {
        Value::Int(small) => hash(small),
        Value::Big(big) => hash(&heap[big].value),
        Value::Float(_) | Value::Symbol(_) | Value::Char(_) | Value::StructFunction(_) => {
            hash(value)
        }
        Value::Vector(vector) => hash(("vector", heap[vector].length)),
        Value::Pair(_) if run.program().conventions.pairs_have_cells => hash("pair"),
        Value::Closure(closure) => hash(("closure", heap[closure].site)),
        Value::Primitive(builtin) => hash(builtin.name),
        Value::Address(_) => hash("address"),
        Value::Term(_) => {
            let value = &state::Value::of(run.machine(), value);
            hash(
                notation::answer_as_term(run.program(), &State::of(run.machine()), value, 100).ok(),
            )
        }
        Value::True
        | Value::MadeSymbol(_)
        | Value::False
        | Value::Unit
        | Value::Nil
        | Value::Pair(_)
        | Value::List(_)
        | Value::Record(_)
        | Value::Fraction(_)
        | Value::String(_)
        | Value::Continuation(_)
        | Value::Place(_)
        | Value::Delayed(_)
        | Value::Unset
        | Value::Failed => {
            let value = &state::Value::of(run.machine(), value);
            hash(notation::answer(run.program(), &State::of(run.machine()), value, 100))
        }
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
