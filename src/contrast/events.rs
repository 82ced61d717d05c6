//! What a run reads, writes and prints, keyed so that another run's events can be matched to it.
//!
//! # Note: matching events
//!
//! Two semantics do the same things in different orders and at different addresses, so neither
//! step numbers nor names can match events up. An event is keyed by its place in the source and by
//! the chain of calls and bindings that led to its environment. A delayed argument is evaluated in
//! its caller's environment, so it has the same key whenever that happens.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::machine::{Control, Machine, Rule, Value};
use crate::notation;
use crate::run::{Ending, Run};
use crate::syntax::Span;

/// Past this many events only output and errors are kept, which bounds the memory.
const MOST_EVENTS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Read,
    Write,
    Output,
    Error,
}

#[derive(Clone, Copy)]
pub struct Event {
    pub kind: Kind,
    pub step: u64,
    pub span: Span,
    key: u64,
    /// How many earlier events have the same key.
    pub repeat: usize,
    /// A hash of the value, blind to addresses and environments.
    pub value: u64,
}

#[derive(Default)]
pub struct History {
    pub events: Vec<Event>,
    by_key: HashMap<u64, Vec<u32>>,
    /// Whether reads and writes went on past the last one here.
    pub is_cut_short: bool,
}

impl History {
    pub fn of(mut run: Run) -> History {
        let mut history = History::default();
        // The chain that led to each environment, by its number, and to each frame, by its depth.
        let (mut envs, mut frames) = (vec![0], vec![0]);
        while let Some(site) = run.machine().focus().or(run.phrase()) {
            let (machine, span) = (run.machine(), run.program().span(site));
            let chain = match machine.control() {
                Control::Eval(_, env) => envs[machine.heap()[env].number as usize],
                Control::Apply(_) => frames[machine.depth()],
            };
            if !run.step() {
                break;
            }
            let (output, _) = (run.take_output(), run.take_debug_output());
            let (machine, step, key) = (run.machine(), run.steps(), hash((chain, span)));
            envs.resize(machine.environments() as usize + 1, key);
            frames.resize(machine.depth() + 1, chain);
            if let Some((kind, value)) = access(machine) {
                let value = fingerprint(&run, value);
                history.add(Event { kind, step, span, key: hash((key, kind)), repeat: 0, value });
            }
            for line in output.lines() {
                let span = if machine.rule() == Rule::Print {
                    span
                } else {
                    run.phrase().map_or(span, |phrase| run.program().span(phrase))
                };
                history.add(Event {
                    kind: Kind::Output,
                    step,
                    span,
                    key: 0,
                    repeat: 0,
                    value: hash(line),
                });
            }
        }
        if let Some(error) = run.ending().and_then(Ending::error) {
            let span = error.span().unwrap_or_default();
            let key = hash((error.kind().name(), span));
            history.add(Event {
                kind: Kind::Error,
                step: run.steps(),
                span,
                key,
                repeat: 0,
                value: 0,
            });
        }
        history
    }

    fn add(&mut self, event: Event) {
        let room = if event.kind == Kind::Output { 2 * MOST_EVENTS } else { MOST_EVENTS };
        if self.events.len() >= room && event.kind != Kind::Error {
            self.is_cut_short = true;
            return;
        }
        let earlier = self.by_key.entry(event.key).or_default();
        // Reading the same value again says nothing new, and call by name does it all the time.
        if event.kind != Kind::Read
            || earlier.last().is_none_or(|&last| self.events[last as usize].value != event.value)
        {
            self.events.push(Event { repeat: earlier.len(), ..event });
            earlier.push(self.events.len() as u32 - 1);
        }
    }

    /// This run's version of another run's event. For a read, that may be its last at that place.
    pub fn twin(&self, event: &Event) -> Option<&Event> {
        let same_key = self.by_key.get(&event.key)?;
        let last = same_key.last().filter(|_| event.kind == Kind::Read && !self.is_cut_short);
        same_key.get(event.repeat).or(last).map(|&index| &self.events[index as usize])
    }
}

/// What the latest step read or wrote for the program.
pub fn access(machine: &Machine) -> Option<(Kind, Value)> {
    match (machine.rule(), machine.control()) {
        (Rule::Var | Rule::VarCell | Rule::Read, Control::Apply(value)) => {
            Some((Kind::Read, value))
        }
        (Rule::Write | Rule::SetWrite | Rule::ModifyWrite, _) => {
            Some((Kind::Write, machine.written_cell()?.content))
        }
        _ => None,
    }
}

fn fingerprint(run: &Run, value: Value) -> u64 {
    let heap = run.machine().heap();
    match value {
        Value::Int(small) => hash(small),
        Value::Big(big) => hash(&heap[big].value),
        Value::Closure(closure) => hash(("closure", heap[closure].site)),
        Value::Primitive(builtin) => hash(builtin.name),
        Value::Address(_) => hash("address"),
        _ => hash(notation::answer(run.program().language, heap, value, 100)),
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
