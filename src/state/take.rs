//! Takes one part of a state from a machine. The parts that it refers to are left as names.

use super::frame::{evaluated_part, value_of_item};
use super::value::Bookmark;
use super::{
    Address, Binding, Cell, Closure, Code, Compound, Context, Continuation, Control, Env,
    Environment, Frame, Pair, Record, Value, Vector,
};
use crate::machine::{self, CellName, Entry, Expr, Id, Machine, Scope};
use crate::syntax::{Reach, Variable};

impl Control {
    pub(super) fn of(machine: &Machine) -> Control {
        match machine.control() {
            machine::Control::Eval(expr, env) => Control::Eval(expr, Env::of(machine, env)),
            machine::Control::Apply(value) => Control::Apply(Value::of(machine, value)),
        }
    }
}

impl Value {
    pub fn of(machine: &Machine, value: machine::Value) -> Value {
        use machine::Value as InHeap;
        let heap = machine.heap();
        let compound = |number, index| Compound { number, bookmark: Bookmark(index) };
        match value {
            InHeap::Int(small) => Value::Int(small),
            InHeap::Big(id) => Value::Big(heap[id].clone()),
            InHeap::Float(bits) => Value::Float(bits),
            InHeap::Fraction(id) => Value::Fraction(heap[id].clone()),
            InHeap::String(id) => Value::String(heap[id].clone()),
            InHeap::Symbol(index) => Value::Symbol(index),
            InHeap::MadeSymbol(id) => Value::MadeSymbol(heap[id].clone()),
            InHeap::Char(code) => Value::Char(machine::character(code)),
            InHeap::StructFunction(index) => Value::StructFunction(index),
            InHeap::Term(id) => Value::Term(compound(heap[id].number, id.index())),
            InHeap::True => Value::Bool(true),
            InHeap::False => Value::Bool(false),
            InHeap::Unit => Value::Unit,
            InHeap::Nil => Value::Nil,
            InHeap::Pair(id) => Value::Pair(compound(heap[id].number, id.index())),
            InHeap::List(id) => Value::List(compound(heap[id].number, id.index())),
            InHeap::Record(id) => Value::Record(compound(heap[id].number, id.index())),
            InHeap::Vector(id) => Value::Vector(Vector::of(machine, &heap[id])),
            InHeap::Closure(id) => Value::Closure(Closure::of(machine, &heap[id])),
            InHeap::Primitive(builtin) => Value::Primitive(builtin),
            InHeap::Address(id) => Value::Address(Address::of(machine, id)),
            InHeap::Continuation(id) => Value::Continuation(Continuation::at(machine, id.index())),
            InHeap::Place(id) => Value::Place(Address::of(machine, id)),
            InHeap::Delayed(id) => {
                Value::Delayed(Code { expr: heap[id].expr, env: Env::of(machine, heap[id].env) })
            }
            InHeap::Unset => Value::Unset,
            InHeap::Failed => Value::Failed,
        }
    }
}

impl Closure {
    pub(super) fn of(machine: &Machine, closure: &machine::Closure) -> Closure {
        let is_lexical = machine.semantics().scope == Scope::Lexical;
        let env = is_lexical.then(|| Env::of(machine, closure.env));
        Closure { number: closure.number, lambda: closure.site, env }
    }
}

impl Vector {
    pub(super) fn of(machine: &Machine, vector: &machine::Vector) -> Vector {
        let first_address = match vector.cell(0).map(|first| machine.heap()[first].name) {
            Some(CellName::Address(address)) => address,
            Some(CellName::Thunk(_)) | None => 0,
        };
        let bookmark = Bookmark(vector.first.index());
        Vector { number: vector.number, length: vector.length, first_address, bookmark }
    }
}

impl Env {
    pub fn of(machine: &Machine, env: machine::Env) -> Env {
        Env { number: machine.heap()[env].number, bookmark: Bookmark(env.index()) }
    }
}

impl Binding {
    pub(super) fn of(machine: &Machine, binding: &machine::Binding) -> Binding {
        let name = machine.tree()[binding.binder].name;
        Binding { name, binder: binding.binder, value: Value::of(machine, binding.value) }
    }
}

impl Pair {
    pub(super) fn of(machine: &Machine, pair: &machine::Pair) -> Pair {
        let head = Value::of(machine, pair.head);
        let tail = Value::of(machine, pair.tail);
        Pair { number: pair.number, head, tail }
    }
}

impl Record {
    pub(super) fn of(machine: &Machine, record: &machine::Record) -> Record {
        let values = record.held(machine.heap()).into_iter().map(|held| Value::of(machine, held));
        Record { number: record.number, kind: record.kind, values: values.collect() }
    }
}

impl Address {
    pub(super) fn of(machine: &Machine, cell: Id<machine::Cell>) -> Address {
        Address { name: machine.heap()[cell].name, bookmark: Bookmark(cell.index()) }
    }
}

impl Cell {
    pub fn of(machine: &Machine, cell: Id<machine::Cell>) -> Cell {
        let machine::Cell { content, changed_at, .. } = machine.heap()[cell];
        Cell {
            address: Address::of(machine, cell),
            content: Value::of(machine, content),
            changed_at,
        }
    }
}

impl Continuation {
    /// The one whose top frame is at this [position](Machine::frame_at).
    pub(super) fn at(machine: &Machine, position: usize) -> Continuation {
        let number = machine.frame_at(position).map_or(0, |(top, _)| top.pushed_at);
        Continuation { number, bookmark: Bookmark(position) }
    }
}

pub(super) fn environment(machine: &Machine, env: Env) -> Option<Environment> {
    let innermost = machine.heap().bindings.id_at(env.bookmark.0)?;
    let mut bindings = Vec::new();
    let mut parent = None;
    for binding in machine.heap().bindings_of(innermost) {
        if binding.number != env.number {
            break;
        }
        bindings.push(Binding::of(machine, binding));
        parent = Some(binding.parent);
    }
    Some(Environment { number: env.number, bindings, parent: Env::of(machine, parent?) })
}

pub(super) fn lookup(machine: &Machine, env: Env, variable: Variable) -> Option<Value> {
    let heap = machine.heap();
    let env = heap.bindings.id_at(env.bookmark.0)?;
    // A variable's reach counts the binders of its own code too, so here it only bounds the search.
    let searched = if let Reach::Near(hops) = variable.reach { usize::from(hops) + 1 } else { 0 };
    let mut nearby = heap.bindings_of(env).take(searched);
    let near = nearby.find(|binding| machine.tree()[binding.binder].name == variable.name);
    let by_name = Variable { reach: Reach::ByName, ..variable };
    let far = || machine.find(by_name, env).or(machine.defined(variable.name));
    let binding = near.or_else(|| Some(&heap[far()?]))?;
    Some(Value::of(machine, binding.value))
}

pub(super) fn pair(machine: &Machine, pair: Compound) -> Option<Pair> {
    let pairs = &machine.heap().pairs;
    Some(Pair::of(machine, &pairs[pairs.id_at(pair.bookmark.0)?]))
}

pub(super) fn record(machine: &Machine, record: Compound) -> Option<Record> {
    let records = &machine.heap().records;
    Some(Record::of(machine, &records[records.id_at(record.bookmark.0)?]))
}

pub(super) fn cell(machine: &Machine, address: Address) -> Option<Cell> {
    Some(Cell::of(machine, machine.heap().cells.id_at(address.bookmark.0)?))
}

pub(super) fn top_frame(machine: &Machine, k: Continuation, most_values: usize) -> Option<Frame> {
    use machine::Frame as InHeap;
    let heap = machine.heap();
    let (entry, below) = machine.frame_at(k.bookmark.0)?;
    // Only these frames can hold a great many values, and be replaced at every step.
    let long_list = match entry.frame {
        InHeap::Argument { done, .. }
        | InHeap::LastArgument { done }
        | InHeap::Parts { done: Some(done), .. } => {
            Some(&heap[done]).filter(|list| list.count - 1 > most_values)
        }
        _ => None,
    };
    let latest_first = entry.frame.values(heap).take(long_list.map_or(usize::MAX, |_| most_values));
    let first = long_list.map(|list| list.first);
    let mut values: Vec<_> = latest_first.chain(first).map(|it| Value::of(machine, it)).collect();
    values.reverse();
    let omitted_values = long_list.map_or(0, |list| list.count - values.len());
    Some(Frame {
        number: entry.pushed_at,
        site: entry.site,
        context: context(machine, entry, values.len() + omitted_values)?,
        values,
        omitted_values,
        env: entry.frame.env().map(|env| Env::of(machine, env)),
        below: Continuation::at(machine, below),
    })
}

/// What is around the hole of a frame that holds `count` values.
fn context(machine: &Machine, entry: &Entry, count: usize) -> Option<Context> {
    use machine::Frame as InHeap;
    let tree = machine.tree();
    let form = match entry.frame {
        InHeap::Show => return None,
        InHeap::WhileBody { .. } => return Some(Context::LoopBody),
        InHeap::BuiltInCall { .. } => return Some(Context::BuiltInCall),
        InHeap::HigherOrderCall { kind, is_calling, .. } => {
            return Some(Context::HigherOrder { kind, is_calling });
        }
        InHeap::Update { .. } => return Some(Context::Update),
        InHeap::UnderLambda { .. } => return Some(Context::UnderLambda),
        InHeap::Guard { guard, .. } => {
            return Some(Context::Expr { form: entry.site, hole: guard });
        }
        InHeap::Block { item, .. } => {
            return Some(Context::Expr { form: entry.site, hole: value_of_item(tree, item) });
        }
        InHeap::Function { .. }
        | InHeap::OnlyArgument { .. }
        | InHeap::Argument { .. }
        | InHeap::LastArgument { .. } => match tree[entry.site] {
            Expr::Unary { call, .. } | Expr::Binary { call, .. } => call?,
            _ => entry.site,
        },
        // These hold a value for each part that is done, so the count says where the hole is.
        InHeap::Operand { .. }
        | InHeap::LeftOperand { .. }
        | InHeap::RightOperand { .. }
        | InHeap::Logic { .. }
        | InHeap::If { .. }
        | InHeap::Let { .. }
        | InHeap::RecValue { .. }
        | InHeap::Define { .. }
        | InHeap::Unpair { .. }
        | InHeap::Sequence { .. }
        | InHeap::WhileCondition { .. }
        | InHeap::Orelse { .. }
        | InHeap::Set { .. }
        | InHeap::CompoundTarget { .. }
        | InHeap::CompoundValue { .. }
        | InHeap::Handler { .. }
        | InHeap::Match { .. }
        | InHeap::Branch { .. }
        | InHeap::Parts { .. } => entry.site,
    };
    Some(Context::Expr { form, hole: evaluated_part(tree, form, count)? })
}
