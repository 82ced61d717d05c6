//! Detaching a state from its machine, and starting a new machine from it.

use rustc_hash::FxHashMap;

use super::frame::value_of_item;
use super::objects::index_of;
use super::{
    Address, Context, Control, Detached, Env, Frame, Objects, Parts, Record, State, Value, Vector,
};
use crate::machine::{
    self, Assembly, Entry, Expr, Heap, Id, Machine, Primitive, SavedContinuation, Thunk, Tree,
};
use crate::syntax::Exprs;

impl State<'_> {
    /// This state, with no tie to its machine. It takes time in proportion to all that is reachable.
    #[cfg_attr(not(test), expect(dead_code, reason = "no command keeps a state of a run"))]
    pub fn detached(self) -> State<'static> {
        let State { step, rule, view, control, k, depth, top_level, store_version, parts } = self;
        let parts = Parts::Detached(parts.detached());
        State { step, rule, view, control, k, depth, top_level, store_version, parts }
    }

    /// Puts `machine`, which runs the same program, in this state. It gives `None`, and changes
    /// nothing, if the state uses a name that it does not define.
    pub fn restore(&self, machine: &mut Machine) -> Option<()> {
        let all = &*self.parts.detached();
        let mut builder = HeapBuilder::new(all, machine.tree());
        builder.add_objects()?;
        let control = match &self.control {
            Control::Eval(expr, env) => machine::Control::Eval(*expr, builder.env(*env)?),
            Control::Apply(value) => machine::Control::Apply(builder.value(value)?),
        };
        let literals =
            all.literals.iter().map(|(site, value)| Some((*site, builder.value(value)?)));
        machine.assemble(Assembly {
            literals: literals.collect::<Option<_>>()?,
            step: self.step,
            rule: self.rule,
            control,
            k: builder.continuation(self.k.number)?,
            top_level: builder.env(self.top_level)?,
            latest_env: builder.env(self.view.latest_env.unwrap_or(Env::INITIAL))?,
            store_version: self.store_version,
            counters: all.counters,
            heap: builder.heap,
        });
        Some(())
    }
}

/// Fills a heap with a state's objects, in the order of their lists. So the place of each is known
/// before it is made, and cycles need no patching.
struct HeapBuilder<'s> {
    all: &'s Detached,
    tree: &'s Tree,
    heap: Heap,
    /// Each environment's innermost binding, by its number.
    envs: FxHashMap<u64, machine::Env>,
}

impl<'s> HeapBuilder<'s> {
    fn new(all: &'s Detached, tree: &'s Tree) -> HeapBuilder<'s> {
        let mut innermost = machine::Env::INITIAL;
        let mut envs = FxHashMap::from_iter([(Env::INITIAL.number, innermost)]);
        for environment in &all.objects.environments {
            innermost = innermost.after(environment.bindings.len());
            envs.insert(environment.number, innermost);
        }
        HeapBuilder { all, tree, heap: Heap::new(), envs }
    }

    fn add_objects(&mut self) -> Option<()> {
        let objects = &self.all.objects;
        for environment in &objects.environments {
            let mut parent = self.env(environment.parent)?;
            for binding in environment.bindings.iter().rev() {
                let value = self.value(&binding.value)?;
                let added =
                    machine::Binding::new(environment.number, binding.binder, value, parent);
                parent = self.heap.bindings.add(added);
            }
        }
        for closure in &objects.closures {
            let code = self.tree.lambda(closure.lambda)?;
            let env = self.env(closure.env.unwrap_or(Env::INITIAL))?;
            let added =
                machine::Closure { number: closure.number, site: closure.lambda, code, env };
            self.heap.closures.add(added);
        }
        for frame in &objects.frames {
            let pushed_at = frame.number;
            let top = Entry { frame: self.frame(frame)?, site: frame.site, pushed_at };
            // The frame below is older, and so is in the heap already.
            let below = self.continuation(frame.below.number)?;
            let depth = self.heap[self.heap.saved.id_at(below.index())?].depth + 1;
            self.heap.saved.add(SavedContinuation { top, below, depth });
        }
        for cell in &objects.cells {
            let content = self.value(&cell.content)?;
            let added =
                machine::Cell { name: cell.address.name, content, changed_at: cell.changed_at };
            self.heap.cells.add(added);
        }
        for pair in &objects.pairs {
            let head = self.value(&pair.head)?;
            let tail = self.value(&pair.tail)?;
            self.heap.pairs.add(machine::Pair { number: pair.number, head, tail });
        }
        for Record { number, kind, values } in &objects.records {
            let held = self.values(values.iter())?;
            let values = self.heap.hold_operands(&held);
            self.heap.records.add(machine::Record::new(*number, *kind, values));
        }
        for vector @ &Vector { number, length, .. } in &objects.vectors {
            let first = vector.slot(0).map_or(Some(Id::FIRST), |first| self.cell(first))?;
            self.heap.vectors.add(machine::Vector { number, first, length });
        }
        objects.integers.iter().for_each(|big| _ = self.heap.bigs.add(big.clone()));
        objects.fractions.iter().for_each(|fraction| _ = self.heap.fractions.add(fraction.clone()));
        objects.strings.iter().for_each(|string| _ = self.heap.strings.add(string.clone()));
        Some(())
    }

    fn env(&self, env: Env) -> Option<machine::Env> {
        self.envs.get(&env.number).copied()
    }

    fn cell(&self, address: Address) -> Option<Id<machine::Cell>> {
        Some(Id::FIRST.after(*self.all.cell_indices.get(&address.name)?))
    }

    /// The heap's first continuation is `Show`, which has the number 0.
    fn continuation(&self, number: u64) -> Option<Id<SavedContinuation>> {
        match number {
            0 => Some(Id::FIRST),
            _ => Some(id_in(&self.all.objects.frames, number, |each| each.number)?.after(1)),
        }
    }

    fn value(&mut self, value: &Value) -> Option<machine::Value> {
        use machine::Value as InHeap;
        let Objects { closures, pairs, records, vectors, integers, fractions, strings, .. } =
            &self.all.objects;
        Some(match value {
            Value::Int(small) => InHeap::Int(*small),
            Value::Big(it) => InHeap::Big(id_in(integers, it.number, |each| each.number)?),
            Value::Float(bits) => InHeap::Float(*bits),
            Value::Fraction(it) => {
                InHeap::Fraction(id_in(fractions, it.number, |each| each.number)?)
            }
            Value::String(it) => InHeap::String(id_in(strings, it.number, |each| each.number)?),
            Value::Symbol(index) => InHeap::Symbol(*index),
            Value::MadeSymbol(it) => {
                InHeap::MadeSymbol(id_in(strings, it.number, |each| each.number)?)
            }
            Value::Char(character) => InHeap::from(*character),
            Value::StructFunction(index) => InHeap::StructFunction(*index),
            Value::Term(it) => InHeap::Term(id_in(records, it.number, |each| each.number)?),
            Value::Bool(truth) => InHeap::from(*truth),
            Value::Unit => InHeap::Unit,
            Value::Nil => InHeap::Nil,
            Value::Pair(it) => InHeap::Pair(id_in(pairs, it.number, |each| each.number)?),
            Value::List(it) => InHeap::List(id_in(pairs, it.number, |each| each.number)?),
            Value::Record(it) => InHeap::Record(id_in(records, it.number, |each| each.number)?),
            Value::Vector(it) => InHeap::Vector(id_in(vectors, it.number, |each| each.number)?),
            Value::Closure(it) => InHeap::Closure(id_in(closures, it.number, |each| each.number)?),
            Value::Primitive(builtin) => InHeap::Primitive(builtin),
            Value::Address(address) => InHeap::Address(self.cell(*address)?),
            Value::Continuation(k) => InHeap::Continuation(self.continuation(k.number)?),
            Value::Place(address) => InHeap::Place(self.cell(*address)?),
            Value::Delayed(code) => {
                let thunk = Thunk { expr: code.expr, env: self.env(code.env)? };
                InHeap::Delayed(self.heap.thunks.add(thunk))
            }
            Value::Unset => InHeap::Unset,
            Value::Failed => InHeap::Failed,
        })
    }

    fn values<'v>(&mut self, all: impl Iterator<Item = &'v Value>) -> Option<Vec<machine::Value>> {
        all.map(|value| self.value(value)).collect()
    }

    /// The frame that the rules would have pushed for this hole.
    fn frame(&mut self, frame: &Frame) -> Option<machine::Frame> {
        use machine::Frame as InHeap;
        let tree = self.tree;
        let values = self.values(frame.values.iter())?;
        let done = self.heap.hold_operands(&values);
        let env = self.env(frame.env.unwrap_or(Env::INITIAL))?;
        let (form, hole) = match (frame.context, &values[..]) {
            (Context::Expr { form, hole }, _) => (form, hole),
            (Context::LoopBody, _) => return Some(InHeap::WhileBody { env }),
            (Context::BuiltInCall, _) => return Some(InHeap::BuiltInCall { done, env }),
            (Context::HigherOrder { kind, is_calling }, _) => {
                return Some(InHeap::HigherOrderCall { kind, is_calling, state: done?, env });
            }
            (Context::Update, &[machine::Value::Place(cell)]) => {
                return Some(InHeap::Update { cell });
            }
            (Context::UnderLambda, &[variable]) => return Some(InHeap::UnderLambda { variable }),
            (Context::Update | Context::UnderLambda, _) => return None,
        };
        let after = |list: Exprs, count: usize| {
            (0..count).try_fold(list, |list, _| Some(tree.split_first(list)?.1))
        };
        let operator = |op, right| match values[..] {
            [left] => InHeap::RightOperand { op, left },
            _ => InHeap::LeftOperand { op, right, env },
        };
        Some(match tree[form] {
            Expr::Call { arguments, .. } => match (&values[..], frame.env) {
                ([], _) => InHeap::Function { arguments, env },
                (&[function], None) => InHeap::OnlyArgument { function },
                (_, None) => InHeap::LastArgument { done: done? },
                _ => InHeap::Argument { done: done?, rest: after(arguments, values.len())?, env },
            },
            Expr::Unary { op, .. } => InHeap::Operand { op },
            Expr::Binary { op, right, .. } => operator(op, right),
            Expr::Pair { tail, .. } => operator(Primitive::Pair, tail),
            Expr::Logic { op, right, .. } => InHeap::Logic { op, right, env },
            Expr::If { test, then, otherwise, .. } => match done {
                Some(done) => InHeap::Branch { done, env },
                None => InHeap::If { test, then, otherwise, env },
            },
            Expr::Try { .. } => InHeap::Handler { env },
            Expr::Match { .. } => match done {
                Some(subject) => InHeap::Guard { guard: hole, subject, env },
                None => InHeap::Match { env },
            },
            Expr::Let { name, body, .. } => InHeap::Let { name, body, env },
            Expr::RecValue { body, .. } => InHeap::RecValue { body, env },
            Expr::Define { name, .. } => InHeap::Define { name },
            Expr::Unpair { names, body, .. } => InHeap::Unpair { names, body, env },
            Expr::Sequence { second, .. } => InHeap::Sequence { second, env },
            Expr::While { body, .. } => InHeap::WhileCondition { body, env },
            Expr::Orelse { second, .. } => InHeap::Orelse { second, env },
            Expr::Set { target, .. } => InHeap::Set { target, env },
            Expr::Compound { op, target, value } => match done {
                Some(old) => InHeap::CompoundValue { op, target, old, env },
                None => InHeap::CompoundTarget { op, target, value, env },
            },
            Expr::Bind { .. }
            | Expr::Loop { .. }
            | Expr::Quote { .. }
            | Expr::Record { .. }
            | Expr::Field { .. }
            | Expr::SetField { .. } => InHeap::Parts { done, env },
            Expr::Block { items, .. } => {
                let index =
                    tree[items].iter().position(|&item| value_of_item(tree, item) == hole)?;
                InHeap::Block { item: tree[items][index], rest: after(items, index + 1)?, env }
            }
            // These forms never wait for a value.
            Expr::Constant(_)
            | Expr::Variable(_)
            | Expr::Lambda(_)
            | Expr::Rec { .. }
            | Expr::DefineRec { .. }
            | Expr::Item { .. }
            | Expr::Datum { .. }
            | Expr::Location { .. }
            | Expr::Capture { .. }
            | Expr::Debug { .. }
            | Expr::Promise { .. }
            | Expr::Struct { .. }
            | Expr::Clause { .. }
            | Expr::Pattern { .. }
            | Expr::Raise => return None,
        })
    }
}

/// Where the heap will have the one of `objects` with this number.
fn id_in<T, InHeap>(objects: &[T], number: u64, number_of: fn(&T) -> u64) -> Option<Id<InHeap>> {
    Some(Id::FIRST.after(index_of(objects, number, number_of)?))
}
