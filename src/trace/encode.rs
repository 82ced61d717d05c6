//! A step, as the records of the JSON format.

use std::{iter, mem, slice};

use super::format::{self, FORMAT, Header, Mode, Outcome, Problem, Status, VERSION, ValueKind};
use crate::error::ErrorKind;
use crate::machine::{Big, CellName, Fraction, RecordKind, Rule, Str};
use crate::notation::{Printer, RuleName};
use crate::run::{Recorder, Run, SpelledOut, Step};
use crate::state::{
    Binding, Cell, Closure, Context, Control, Environment, Frame, Objects, Pair, Record, State,
    Value,
};
use crate::syntax::ExprId;
use crate::wording::text::Text;

struct Encoder<'e> {
    printer: &'e mut Printer,
    state: &'e State<'e>,
    /// Whether texts are kept in the least memory.
    is_large: bool,
}

impl Header {
    pub fn of(run: &Run) -> Header {
        let semantics = run.machine().semantics();
        Header {
            format: FORMAT,
            version: VERSION,
            language: run.program().language.name,
            semantics: format::Semantics {
                scope: semantics.scope.name(),
                passing: semantics.passing.name(),
            },
            complete: true,
            from: run.options().from,
            to: run.options().to,
            max_steps: run.options().max_steps,
            normalize: run.program().conventions.normalizes,
            letters: run.program().conventions.names_are_letters,
            seed: run.options().seed,
            source: run.program().source.text().to_owned(),
        }
    }
}

impl format::Step {
    pub fn of(step: Step, printer: &mut Printer) -> format::Step {
        let state = &step.state;
        let change = &step.change;
        let mut encoder = Encoder { printer, state, is_large: step.is_large };
        let mut record = encoder.objects(&change.made);
        record.step = state.step;
        record.rule = RuleName::Known(state.rule);
        match &state.control {
            Control::Eval(expr, env) => {
                record.expr = Some(encoder.printer.expr(*expr));
                record.env = Some(env.number);
            }
            Control::Apply(value) => {
                record.mode = Mode::Apply;
                record.value = Some(encoder.value(value));
            }
        }
        record.span = encoder.span(step.focus);
        record.k = state.k.number;
        record.store = state.store_version;
        record.pop = change.popped as u64;
        record.assigned = change.assigned.as_ref().map(|env| encoder.environment(env));
        record.write.extend(change.written.as_ref().map(|cell| encoder.cell(cell)));
        let top_level = state.top_level.number;
        if step.is_late_start {
            record.toplevel = (top_level > 0).then_some(top_level);
        } else {
            record.toplevel = matches!(state.rule, Rule::Define | Rule::DefineRec | Rule::Struct)
                .then_some(top_level);
            record.alloc = mem::take(&mut record.cells);
            record.push.extend(encoder.pushed_frame(change.old_k));
        }
        record.configuration = step.spelled_out.map(|whole| encoder.configuration(whole));
        format::Step { output: step.output, explanation: step.explanation, ..record }
    }

    /// A record that only lists some of the objects of `state`.
    pub fn listing(objects: &Objects, state: &State, printer: &mut Printer) -> format::Step {
        Encoder { printer, state, is_large: false }.objects(objects)
    }
}

impl Recorder {
    pub fn next_record(&mut self) -> Option<format::Step> {
        self.next_step(format::Step::of)
    }

    /// The records of the steps that are left.
    pub fn records(&mut self) -> impl Iterator<Item = format::Step> {
        iter::from_fn(|| self.next_record())
    }

    /// Runs whatever is left, and says how the run ended.
    pub fn outcome(&mut self) -> Outcome {
        let detail = self.detail();
        let run = self.finish();
        let error = run.error();
        let status = match (run.ending(), error) {
            (None, _) => Status::Stopped,
            (_, None) => Status::Value,
            (_, Some(error)) if error.kind() == ErrorKind::Limit => Status::Limit,
            _ => Status::Error,
        };
        let state = &State::of(run.machine());
        let printer = &mut detail.printer(run.program());
        let value = match &state.control {
            Control::Apply(answer) if status == Status::Value && run.phrase().is_some() => {
                Some(Encoder { printer, state, is_large: false }.value(answer))
            }
            _ => None,
        };
        let error = error.map(|error| Problem {
            kind: error.kind().name().into(),
            message: error.message().to_owned(),
            span: error.span().map(|span| run.program().source.corners(span)),
        });
        Outcome { status, steps: state.step, value, error, output: mem::take(&mut self.output) }
    }
}

impl Encoder<'_> {
    fn objects(&mut self, objects: &Objects) -> format::Step {
        let pair = |this: &mut Self, pair: &Pair| format::Pair {
            id: pair.number,
            head: this.value(&pair.head),
            tail: this.value(&pair.tail),
        };
        let integer = |this: &mut Self, big: &Big| format::Integer {
            id: big.number,
            digits: this.printer.digits(big),
        };
        let fraction = |_: &mut Self, fraction: &Fraction| {
            let [numerator, denominator] = fraction.terms.each_ref().map(ToString::to_string);
            format::Fraction { id: fraction.number, numerator, denominator }
        };
        let string = |_: &mut Self, string: &Str| format::Str {
            id: string.number,
            characters: string.text().into(),
        };
        format::Step {
            envs: self.each(&objects.environments, Self::environment),
            closures: self.each(&objects.closures, Self::closure),
            push: self.each(&objects.frames, |this, frame| this.frame(frame, &frame.values)),
            cells: self.each(&objects.cells, Self::cell),
            pairs: self.each(&objects.pairs, pair),
            records: self.each(&objects.records, Self::record),
            integers: self.each(&objects.integers, integer),
            fractions: self.each(&objects.fractions, fraction),
            strings: self.each(&objects.strings, string),
            ..format::Step::default()
        }
    }

    fn each<T, R>(&mut self, things: &[T], encode: impl Fn(&mut Self, &T) -> R) -> Vec<R> {
        things.iter().map(|thing| encode(self, thing)).collect()
    }

    /// The frame that the step pushed, if any. If it only adds a value to the frame `old_k` that it
    /// replaces, it lists only that value.
    fn pushed_frame(&mut self, old_k: u64) -> Option<format::Frame> {
        let frame = self.state.pushed_frame(self.printer.most_values())?;
        match (frame.context, &frame.values[..]) {
            (Context::Expr { .. }, [_, .., latest]) => {
                let record = self.frame(&frame, slice::from_ref(latest));
                Some(format::Frame { extends: Some(old_k), ..record })
            }
            (_, values) => Some(self.frame(&frame, values)),
        }
    }

    fn frame(&mut self, frame: &Frame, values: &[Value]) -> format::Frame {
        let text = self.printer.frame(self.state, frame);
        format::Frame {
            id: frame.number,
            text: self.kept(text),
            span: self.span(frame.site),
            env: frame.env.map(|env| env.number),
            extends: None,
            values: self.each(values, Self::value),
            next: frame.below.number,
        }
    }

    fn environment(&mut self, env: &Environment) -> format::Environment {
        let bindings = self.each(&env.bindings, Self::binding);
        format::Environment { id: env.number, bindings, parent: env.parent.number }
    }

    fn binding(&mut self, binding: &Binding) -> format::Binding {
        self.named(self.printer.name(binding.name).to_owned(), &binding.value)
    }

    fn named(&mut self, name: String, held: &Value) -> format::Binding {
        let address = held.place_in_store();
        let value = address.is_none().then(|| (*held != Value::Unset).then(|| self.value(held)));
        format::Binding { name, value, address }
    }

    fn closure(&mut self, closure: &Closure) -> format::Closure {
        format::Closure {
            id: closure.number,
            name: self.printer.label(closure).map(Into::into),
            code: self.printer.expr(closure.lambda),
            span: self.span(closure.lambda),
            env: closure.env.map(|env| env.number),
        }
    }

    fn record(&mut self, record: &Record) -> format::Record {
        let tree = self.printer.program().tree.clone();
        let field = |(index, held)| self.named(record.kind.field_name(&tree, index).into(), held);
        let fields = record.values.iter().enumerate().map(field).collect();
        format::Record { id: record.number, name: record.kind.name(&tree).map(Into::into), fields }
    }

    fn cell(&mut self, cell: &Cell) -> format::Cell {
        let text = self.printer.content(self.state, &cell.content);
        self.cell_with_text(cell, text, self.state.record_kind(&cell.content))
    }

    fn cell_with_text(&self, cell: &Cell, text: Text, record: Option<RecordKind>) -> format::Cell {
        let (address, thunk) = numbers(Some(cell.address.name));
        let value = (cell.content != Value::Unset)
            .then(|| self.value_with_text(&cell.content, text, record));
        format::Cell { address, thunk, value }
    }

    fn value(&mut self, value: &Value) -> format::Value {
        let text = self.printer.value(self.state, value);
        self.value_with_text(value, text, self.state.record_kind(value))
    }

    /// If `value` is a record, `record_kind` says of what kind.
    fn value_with_text(
        &self,
        value: &Value,
        text: Text,
        record_kind: Option<RecordKind>,
    ) -> format::Value {
        let (address, thunk) = numbers(match value {
            Value::Address(cell) | Value::Place(cell) => Some(cell.name),
            Value::Vector(vector) => vector.slot(0).map(|first| first.name),
            _ => None,
        });
        let (kind, id) = match value {
            Value::Int(_) => (ValueKind::Int, None),
            Value::Big(big) => (ValueKind::Int, Some(big.number)),
            Value::Float(_) => (ValueKind::Float, None),
            Value::Fraction(fraction) => (ValueKind::Fraction, Some(fraction.number)),
            Value::String(string) => (ValueKind::String, Some(string.number)),
            Value::Symbol(_) => (ValueKind::Symbol, None),
            Value::MadeSymbol(name) => (ValueKind::Symbol, Some(name.number)),
            Value::Char(_) => (ValueKind::Char, None),
            Value::Vector(_) => (ValueKind::Vector, None),
            Value::Bool(_) => (ValueKind::Bool, None),
            Value::Unit | Value::Unset | Value::Failed => (ValueKind::Unit, None),
            Value::Nil => (ValueKind::Nil, None),
            Value::Record(record) | Value::Term(record) => {
                (record_kind.map_or(ValueKind::Record, kind_of_record), Some(record.number))
            }
            Value::Pair(pair) | Value::List(pair) => (ValueKind::Pair, Some(pair.number)),
            Value::Closure(closure) => (ValueKind::Closure, Some(closure.number)),
            Value::Primitive(_) | Value::StructFunction(_) => (ValueKind::Primitive, None),
            Value::Continuation(k) => (ValueKind::Continuation, Some(k.number)),
            Value::Address(_) | Value::Place(_) if address.is_some() => (ValueKind::Address, None),
            Value::Address(_) | Value::Place(_) | Value::Delayed(_) => (ValueKind::Thunk, None),
        };
        let length =
            if let Value::Vector(vector) = value { Some(vector.length as u64) } else { None };
        let delayed = if let Value::Delayed(code) = value { Some(code) } else { None };
        let (env, span) = delayed.map(|code| (code.env.number, self.span(code.expr))).unzip();
        format::Value { kind, text: self.kept(text), id, address, length, thunk, env, span }
    }

    fn configuration(&mut self, whole: SpelledOut) -> format::Configuration {
        let state = self.state;
        let bindings = state.env().into_iter().flat_map(|env| state.bindings(env));
        let env = bindings.map(|binding| self.binding(&binding)).collect();
        let k = whole.continuation().map(|text| format::FrameText { text }).collect();
        let cells = whole.cells.into_iter().map(|(name, (cell, text))| {
            self.cell_with_text(&cell, text, whole.record_kinds.get(&name).copied())
        });
        let (store, thunks) = cells.partition(|cell| cell.address.is_some());
        format::Configuration { env, k, store, thunks }
    }

    fn kept(&self, text: Text) -> Text {
        if self.is_large { text.without_parts() } else { text }
    }

    fn span(&self, expr: ExprId) -> format::Span {
        let program = self.printer.program();
        program.source.corners(program.span(expr))
    }
}

fn kind_of_record(kind: RecordKind) -> ValueKind {
    match kind {
        RecordKind::Literal(_) => ValueKind::Record,
        RecordKind::Struct(_)
        | RecordKind::Posn
        | RecordKind::MutablePair
        | RecordKind::Exception(_) => ValueKind::Struct,
        RecordKind::Promise => ValueKind::Promise,
        RecordKind::Table { .. } | RecordKind::MutableTable => ValueKind::Hash,
        RecordKind::Variable { .. } | RecordKind::Form(_) => ValueKind::Term,
    }
}

/// The keys `address` and `thunk`.
fn numbers(name: Option<CellName>) -> (Option<u64>, Option<u64>) {
    match name {
        Some(CellName::Address(address)) => (Some(address), None),
        Some(CellName::Thunk(number)) => (None, Some(number)),
        None => (None, None),
    }
}
