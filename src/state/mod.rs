//! A configuration as data: the control, the environments, the continuation and the store.
//!
//! The machine keeps these in a heap that is tuned for speed, where objects move. A [`State`] is
//! what a trace says instead. Its parts refer to each other by their names, such as ρ2, k7 and a1,
//! so a cyclic environment is no special case, and no depth needs recursion.
//!
//! # Note: taking a state lazily
//!
//! A deep run has millions of frames, and a line of its trace shows one. So [`State::of`] copies
//! nothing, and each part is taken from the machine when it is asked for. [`State::detached`]
//! takes them all, for a state that must outlive its machine or start another.

mod change;
mod draft;
mod frame;
mod garbage;
mod head;
mod history;
mod objects;
mod reach;
mod remainder;
mod start;
mod take;
mod value;

use std::sync::Arc;
use std::{fmt, iter};

use rustc_hash::FxHashMap;

use crate::machine::{CellName, Counters, Machine, RecordKind, Rule};
use crate::syntax::{ExprId, Variable};
use history::Moment;
use objects::find;

pub use change::{Baseline, Change};
pub use draft::Draft;
pub use frame::{Context, Continuation, Frame, evaluated_part, value_of_item};
pub use garbage::Garbage;
pub use head::{Head, field_names, without_empty_let};
pub use history::History;
pub use objects::{Extent, Objects, latest_cells, listed_cells};
pub use remainder::{Action, Remainder, still_needed};
pub use value::{
    Address, Binding, Cell, Closure, Code, Compound, Env, Environment, Pair, Record, Thing, Value,
    Vector,
};

/// The machine at one step.
#[derive(Clone, Debug, PartialEq)]
pub struct State<'m> {
    pub step: u64,
    /// The rule that led here.
    pub rule: Rule,
    pub view: View,
    pub control: Control,
    pub k: Continuation,
    /// How many frames stand on `Show`.
    pub depth: usize,
    /// The environment that the next phrase starts in.
    pub top_level: Env,
    /// The n of σn: how many steps have changed the store.
    pub store_version: u64,
    parts: Parts<'m>,
}

/// What a notation that leaves steps out, or that keeps values in the control, knows of a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The number that people see. A step that is left out has that of the latest one shown.
    pub number: u64,
    pub is_shown: bool,
    /// The expression that the step worked on, which says what its operator is.
    pub site: Option<ExprId>,
    /// The environment of the latest ⟨e, env, k⟩, if the notation shows it beside a value.
    pub latest_env: Option<Env>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    /// ⟨e, env, k⟩
    Eval(ExprId, Env),
    /// [k, v]
    Apply(Value),
}

/// Where a state finds what a name stands for.
#[derive(Clone)]
enum Parts<'m> {
    InMachine(&'m Machine),
    Detached(Arc<Detached>),
    Recorded(&'m History, &'m Moment),
}

/// All that a run's future depends on, besides its program and the fields of its [`State`].
#[derive(Clone, Debug, PartialEq)]
struct Detached {
    objects: Objects,
    /// Where each cell is in its list.
    cell_indices: FxHashMap<CellName, usize>,
    /// The strings and quotations that have been evaluated. Each gives the same object every time.
    literals: Vec<(ExprId, Value)>,
    counters: Counters,
    has_open_top_level: bool,
}

impl Parts<'_> {
    fn detached(&self) -> Arc<Detached> {
        match self {
            Parts::InMachine(machine) => Arc::new(Detached::of(machine)),
            Parts::Detached(all) => all.clone(),
            Parts::Recorded(history, moment) => Arc::new(history.detached(moment)),
        }
    }
}

/// Two states are equal if all that they can reach is, names included.
impl PartialEq for Parts<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.detached() == other.detached()
    }
}

impl fmt::Debug for Parts<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.detached().fmt(out)
    }
}

impl Detached {
    fn of(machine: &Machine) -> Detached {
        let objects = Objects::marked(machine, &machine.reachable(), Extent::Everything);
        let names = objects.cells.iter().map(|cell| cell.address.name);
        let literals = machine.literals().map(|(site, value)| (site, Value::of(machine, value)));
        Detached {
            cell_indices: names.zip(0..).collect(),
            objects,
            literals: literals.collect(),
            counters: machine.counters(),
            has_open_top_level: machine.conventions().has_open_top_level,
        }
    }
}

impl<'m> State<'m> {
    /// The state that `machine` is in. This takes no time, however large the machine is.
    pub fn of(machine: &'m Machine) -> State<'m> {
        State {
            step: machine.steps(),
            rule: machine.rule(),
            view: View {
                number: machine.shown_steps(),
                is_shown: machine.is_shown(),
                site: machine.latest_site(),
                latest_env: machine.latest_env().map(|env| Env::of(machine, env)),
            },
            control: Control::of(machine),
            k: Continuation::at(machine, machine.top_position()),
            depth: machine.depth(),
            top_level: Env::of(machine, machine.top_level()),
            store_version: machine.store_version(),
            parts: Parts::InMachine(machine),
        }
    }

    /// The environment of ⟨e, env, k⟩.
    pub fn env(&self) -> Option<Env> {
        match self.control {
            Control::Eval(_, env) => Some(env),
            Control::Apply(_) => None,
        }
    }

    /// The names that `env` adds to its parent. ρ0 has no parent, and so gives `None`.
    pub fn environment(&self, env: Env) -> Option<Environment> {
        match &self.parts {
            Parts::InMachine(machine) => take::environment(machine, env),
            Parts::Detached(all) => find(&all.objects.environments, env.number, |it| it.number),
            Parts::Recorded(history, _) => history.environment(env, self.step),
        }
    }

    /// `env`, its parent, and so on outward, without ρ0.
    pub fn environments(&self, env: Env) -> impl Iterator<Item = Environment> + use<'m> {
        let state = self.clone();
        let mut next = env;
        iter::from_fn(move || state.environment(next).inspect(|inner| next = inner.parent))
    }

    /// The bindings of `env`, innermost first, without those of ρ0.
    pub fn bindings(&self, env: Env) -> impl Iterator<Item = Binding> + use<'m> {
        self.environments(env).flat_map(|environment| environment.bindings)
    }

    /// What `variable` is bound to in the environment of some code that it is free in, unless only
    /// ρ0 could bind it.
    pub fn lookup(&self, env: Env, variable: Variable) -> Option<Value> {
        let has_open_top_level = match &self.parts {
            Parts::InMachine(machine) => return take::lookup(machine, env, variable),
            Parts::Detached(all) => all.has_open_top_level,
            Parts::Recorded(history, _) => history.has_open_top_level,
        };
        let later = if has_open_top_level { self.top_level } else { Env::INITIAL };
        let mut bindings = self.bindings(env).chain(self.bindings(later));
        bindings.find(|binding| binding.name == variable.name).map(|binding| binding.value)
    }

    /// The frames of the continuation, top first, without `Show`. Of a call with a great many
    /// arguments, a frame may have only the function and the latest `most_values`.
    pub fn frames(&self, most_values: usize) -> impl Iterator<Item = Frame> + use<'m> {
        self.frames_of(self.k, most_values)
    }

    /// As `frames`, for any continuation that the state can reach.
    pub fn frames_of(
        &self,
        mut k: Continuation,
        most_values: usize,
    ) -> impl Iterator<Item = Frame> + use<'m> {
        let parts = self.parts.clone();
        iter::from_fn(move || {
            let top = match &parts {
                Parts::InMachine(machine) => take::top_frame(machine, k, most_values),
                Parts::Detached(all) => find(&all.objects.frames, k.number, |it| it.number),
                Parts::Recorded(all, _) => find(&all.objects.frames, k.number, |it| it.number),
            };
            top.inspect(|top| k = top.below)
        })
    }

    /// The top frame, if the latest step pushed it.
    pub fn pushed_frame(&self, most_values: usize) -> Option<Frame> {
        (self.k.number == self.step).then(|| self.frames(most_values).next())?
    }

    pub fn pair(&self, pair: Compound) -> Option<Pair> {
        match &self.parts {
            Parts::InMachine(machine) => take::pair(machine, pair),
            Parts::Detached(all) => find(&all.objects.pairs, pair.number, |it| it.number),
            Parts::Recorded(all, _) => find(&all.objects.pairs, pair.number, |it| it.number),
        }
    }

    pub fn record(&self, record: Compound) -> Option<Record> {
        match &self.parts {
            Parts::InMachine(machine) => take::record(machine, record),
            Parts::Detached(all) => find(&all.objects.records, record.number, |it| it.number),
            Parts::Recorded(all, _) => find(&all.objects.records, record.number, |it| it.number),
        }
    }

    /// What kind of record `value` is, if it is one.
    pub fn record_kind(&self, value: &Value) -> Option<RecordKind> {
        let (Value::Record(record) | Value::Term(record)) = *value else { return None };
        Some(self.record(record)?.kind)
    }

    /// The keys and values of a hash table, latest first.
    pub fn entries(&self, table: &Record) -> impl Iterator<Item = [Value; 2]> {
        let pair =
            |value: &Value| if let Value::Pair(pair) = *value { self.pair(pair) } else { None };
        let links =
            iter::successors(table.values.first().and_then(pair), move |link| pair(&link.tail));
        links.filter_map(move |link| pair(&link.head)).map(|entry| [entry.head, entry.tail])
    }

    pub fn cell(&self, address: Address) -> Option<Cell> {
        match &self.parts {
            Parts::InMachine(machine) => take::cell(machine, address),
            Parts::Detached(all) => {
                all.objects.cells.get(*all.cell_indices.get(&address.name)?).cloned()
            }
            Parts::Recorded(history, _) => history.cell(address.name, self.step),
        }
    }

    /// The cells that a [listing of the store](listed_cells) has, each with whether it is reachable.
    /// Away from its machine, a state has only the reachable ones.
    pub fn listed_cells(&self) -> Box<dyn Iterator<Item = (Cell, bool)> + '_> {
        match &self.parts {
            Parts::InMachine(machine) => {
                Box::new(listed_cells(machine).filter_map(|(address, is_reachable)| {
                    Some((self.cell(address)?, is_reachable))
                }))
            }
            Parts::Detached(_) | Parts::Recorded(..) => {
                let cells = self.parts.detached().objects.cells.clone();
                Box::new(cells.into_iter().map(|cell| (cell, true)))
            }
        }
    }

    /// What a variable, a field or half of a pair holds now, which may be in its cell.
    pub fn contents(&self, held: Value) -> Value {
        match held {
            Value::Place(address) => self.cell(address).map_or(Value::Unset, |cell| cell.content),
            value => value,
        }
    }
}
