//! Describes a machine's latest step by looking at it. The machine does nothing to help, so a
//! run that is not recorded pays nothing.

use std::collections::BTreeMap;

use super::explain::{self, Before};
use super::format::{self, Kind, Mode, Step};
use super::record::Detail;
use crate::machine::{
    Big, Binding, Cell, CellName, Census, Closure, Control, Entry, Heap, Machine, Pair, Rule,
    Scope, Value,
};
use crate::notation::{Notation, held_values};
use crate::program::Program;
use crate::syntax::{ExprId, Span};

pub struct Scribe {
    program: Program,
    notation: Notation,
    detail: Detail,
    // What the machine was like before the step.
    census: Census,
    depth: usize,
    top: u64,
    before: Before,
    /// For `--full`: every cell that the trace has shown. A collected one can no longer change.
    cells: BTreeMap<CellName, format::Cell>,
}

impl Scribe {
    /// A scribe for the step that `machine` takes next, or for step 0 if it is there.
    pub fn new(program: &Program, machine: &Machine, detail: Detail) -> Scribe {
        let mut scribe = Scribe {
            program: program.clone(),
            notation: Notation::new(program, detail.room),
            detail,
            census: Census::default(),
            depth: 0,
            top: 0,
            before: Before::default(),
            cells: BTreeMap::new(),
        };
        scribe.remember(machine);
        scribe
    }

    /// The step that `machine` has just taken, in `phrase`.
    pub fn describe(&mut self, machine: &Machine, phrase: ExprId, output: String) -> Step {
        let (heap, rule, census) = (machine.heap(), machine.rule(), self.census);
        let mut step =
            Step { step: machine.steps(), rule: rule.name().into(), output, ..Step::default() };
        match machine.control() {
            Control::Eval(expr, env) => {
                (step.expr, step.env) = (Some(self.notation.expr(expr)), Some(heap[env].number));
                if rule == Rule::RecClose {
                    step.assigned = self.environments(machine, [&heap[env]]).pop();
                }
            }
            Control::Apply(value) => {
                (step.mode, step.value) = (Mode::Apply, Some(self.value(machine, value)))
            }
        }
        step.span = self.span_of(machine.focus().unwrap_or(phrase));
        step.store = machine.store_version();
        if matches!(rule, Rule::Define | Rule::DefineRec) {
            step.toplevel = Some(heap[machine.top_level()].number);
        }
        self.add_frames(machine, &mut step);
        step.envs = self.environments(machine, heap.bindings.made_since(&census));
        step.closures = heap
            .closures
            .made_since(&census)
            .iter()
            .map(|new| self.closure(machine, new))
            .collect();
        step.pairs =
            heap.pairs.made_since(&census).iter().map(|new| self.pair(machine, new)).collect();
        step.integers = heap.bigs.made_since(&census).iter().map(|new| self.integer(new)).collect();
        step.alloc =
            heap.cells.made_since(&census).iter().map(|new| self.cell(machine, new)).collect();
        step.write.extend(machine.written_cell().map(|cell| self.cell(machine, cell)));

        if self.detail.explain {
            step.explanation = Some(explain::sentence(rule, &self.before, &step));
        }
        if self.detail.full {
            self.cells.extend(step.alloc.iter().map(|cell| (cell.name(), cell.clone())));
            step.configuration = Some(self.configuration(machine));
        }
        self.remember(machine);
        step
    }

    /// Makes `step`, the one just described, fit to begin a trace: in place of its changes, it
    /// lists all that is reachable.
    pub fn list_reachable(&mut self, machine: &Machine, step: &mut Step) {
        let (heap, marks) = (machine.heap(), machine.reachable());
        step.envs = self.environments(machine, heap.bindings.marked(&marks).skip(1));
        step.closures =
            heap.closures.marked(&marks).map(|closure| self.closure(machine, closure)).collect();
        step.pairs = heap.pairs.marked(&marks).map(|pair| self.pair(machine, pair)).collect();
        step.integers = heap.bigs.marked(&marks).map(|big| self.integer(big)).collect();
        step.cells = heap.cells.marked(&marks).map(|cell| self.cell(machine, cell)).collect();
        step.toplevel = Some(heap[machine.top_level()].number).filter(|&number| number > 0);
        (step.pop, step.assigned, step.alloc, step.write) = (0, None, Vec::new(), Vec::new());

        let ids_below = machine.frames().skip(1).map(|below| below.pushed_at).chain([0]);
        let captured =
            heap.saved.marked(&marks).skip(1).map(|k| (&k.top, heap[k.below].top.pushed_at));
        let frames: BTreeMap<_, _> = machine
            .frames()
            .zip(ids_below)
            .chain(captured)
            .map(|frame| (frame.0.pushed_at, frame))
            .collect();
        step.push = frames
            .into_values()
            .map(|(entry, next)| self.frame(machine, entry, next, usize::MAX))
            .collect();

        if self.detail.full {
            self.cells = step.cells.iter().map(|cell| (cell.name(), cell.clone())).collect();
            step.configuration = Some(self.configuration(machine));
        }
    }

    fn remember(&mut self, machine: &Machine) {
        self.census = machine.heap().census();
        self.depth = machine.depth();
        self.top = machine.frames().next().map_or(0, |top| top.pushed_at);
        if self.detail.explain {
            self.before = Before::of(&self.program, &mut self.notation, machine);
        }
    }

    fn add_frames(&mut self, machine: &Machine, step: &mut Step) {
        let mut frames = machine.frames();
        let entries = [frames.next(), frames.next(), frames.next()];
        let id = |index: usize| entries[index].map_or(0, |entry| entry.pushed_at);
        step.k = id(0);
        if let Some(pushed) = entries[0].filter(|top| top.pushed_at == step.step) {
            let mut frame = self.frame(machine, pushed, id(1), 1);
            frame.extends = held_values(machine.heap(), pushed.frame).nth(1).map(|_| self.top);
            step.push = vec![frame];
        }
        let kept =
            if machine.rule() == Rule::Resume { 0 } else { machine.depth() - step.push.len() };
        step.pop = (self.depth - kept) as u64;
        if self.detail.readable {
            let shown = entries.iter().flatten().take(2).enumerate();
            step.top =
                shown.map(|(index, entry)| self.frame(machine, entry, id(index + 1), 0)).collect();
        }
    }

    fn configuration(&mut self, machine: &Machine) -> format::Configuration {
        let heap = machine.heap();
        for (_, cell) in heap.cells.iter() {
            if self.cells.contains_key(&cell.name) {
                let now = self.cell(machine, cell);
                self.cells.insert(cell.name, now);
            }
        }
        let (store, thunks) = self.cells.values().cloned().partition(|cell| cell.address.is_some());
        let env = match machine.control() {
            Control::Eval(_, env) => {
                heap.bindings_of(env).map(|binding| self.binding(machine, binding)).collect()
            }
            Control::Apply(_) => Vec::new(),
        };
        let texts = machine
            .frames()
            .map(|entry| self.notation.frame(machine, entry))
            .chain(["Show".into()]);
        format::Configuration {
            env,
            k: texts.map(|text| format::FrameText { text }).collect(),
            store,
            thunks,
        }
    }

    /// A frame, with the latest `count` of its values.
    fn frame(
        &mut self,
        machine: &Machine,
        entry: &Entry,
        next: u64,
        count: usize,
    ) -> format::Frame {
        let held = held_values(machine.heap(), entry.frame).take(count);
        let mut values: Vec<_> = held.map(|value| self.value(machine, value)).collect();
        values.reverse();
        format::Frame {
            id: entry.pushed_at,
            text: self.notation.frame(machine, entry),
            span: self.span_of(entry.site),
            env: entry.frame.env().map(|env| machine.heap()[env].number),
            extends: None,
            values,
            next,
        }
    }

    /// Gathers bindings, oldest first, into the environments that they make up.
    fn environments<'b>(
        &mut self,
        machine: &Machine,
        bindings: impl IntoIterator<Item = &'b Binding>,
    ) -> Vec<format::Environment> {
        let mut envs: Vec<format::Environment> = Vec::new();
        for binding in bindings {
            let record = self.binding(machine, binding);
            match envs.last_mut() {
                Some(env) if env.id == binding.number => env.bindings.push(record),
                _ => {
                    let parent = machine.heap()[binding.parent].number;
                    envs.push(format::Environment {
                        id: binding.number,
                        bindings: vec![record],
                        parent,
                    });
                }
            }
        }
        envs.iter_mut().for_each(|env| env.bindings.reverse());
        envs
    }

    fn binding(&mut self, machine: &Machine, binding: &Binding) -> format::Binding {
        let name = self.notation.name(binding).to_owned();
        match (binding.value, cell_name(machine.heap(), binding.value)) {
            (Value::Place(_), Some(CellName::Address(address))) => {
                format::Binding { name, value: None, address: Some(address) }
            }
            (value, _) => {
                format::Binding { name, value: Some(self.content(machine, value)), address: None }
            }
        }
    }

    fn closure(&mut self, machine: &Machine, closure: &Closure) -> format::Closure {
        let lexical = machine.semantics().scope == Scope::Lexical;
        format::Closure {
            id: closure.number,
            code: self.notation.expr(closure.site),
            span: self.span_of(closure.site),
            env: lexical.then(|| machine.heap()[closure.env].number),
        }
    }

    fn pair(&mut self, machine: &Machine, pair: &Pair) -> format::Pair {
        format::Pair {
            id: pair.number,
            head: self.value(machine, pair.head),
            tail: self.value(machine, pair.tail),
        }
    }

    fn integer(&mut self, big: &Big) -> format::Integer {
        format::Integer { id: big.number, digits: self.notation.digits(big) }
    }

    fn cell(&mut self, machine: &Machine, cell: &Cell) -> format::Cell {
        let (address, thunk) = numbers(Some(cell.name));
        format::Cell { address, thunk, value: self.content(machine, cell.content) }
    }

    fn content(&mut self, machine: &Machine, content: Value) -> Option<format::Value> {
        (!matches!(content, Value::Unset)).then(|| self.value(machine, content))
    }

    pub fn value(&mut self, machine: &Machine, value: Value) -> format::Value {
        let heap = machine.heap();
        let (address, thunk) = numbers(cell_name(heap, value));
        let (kind, id) = match value {
            Value::Int(_) => (Kind::Int, None),
            Value::Big(big) => (Kind::Int, Some(heap[big].number)),
            Value::True | Value::False => (Kind::Bool, None),
            Value::Unit | Value::Unset | Value::Failed => (Kind::Unit, None),
            Value::Nil => (Kind::Nil, None),
            Value::Pair(pair) => (Kind::Pair, Some(heap[pair].number)),
            Value::Closure(closure) => (Kind::Closure, Some(heap[closure].number)),
            Value::Primitive(_) => (Kind::Primitive, None),
            Value::Continuation(k) => (Kind::Continuation, Some(heap[k].top.pushed_at)),
            Value::Address(_) | Value::Place(_) if address.is_some() => (Kind::Address, None),
            Value::Address(_) | Value::Place(_) | Value::Delayed(_) => (Kind::Thunk, None),
        };
        let delayed = if let Value::Delayed(delayed) = value { Some(&heap[delayed]) } else { None };
        let (env, span) =
            delayed.map(|delayed| (heap[delayed.env].number, self.span_of(delayed.expr))).unzip();
        format::Value {
            kind,
            text: self.notation.value(machine, value),
            id,
            address,
            thunk,
            env,
            span,
        }
    }

    fn span_of(&self, expr: ExprId) -> format::Span {
        span_in(&self.program, self.program.span(expr))
    }
}

pub fn span_in(program: &Program, span: Span) -> format::Span {
    let (start, end) = (program.source.position(span.start), program.source.position(span.end));
    [start.line, start.column, end.line, end.column]
}

fn cell_name(heap: &Heap, value: Value) -> Option<CellName> {
    if let Value::Address(cell) | Value::Place(cell) = value { Some(heap[cell].name) } else { None }
}

/// The keys `address` and `thunk`.
fn numbers(name: Option<CellName>) -> (Option<u64>, Option<u64>) {
    match name {
        Some(CellName::Address(address)) => (Some(address), None),
        Some(CellName::Thunk(number)) => (None, Some(number)),
        None => (None, None),
    }
}
