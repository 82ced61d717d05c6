//! What one step has changed. The machine does nothing to help, so a run that nobody watches pays
//! nothing: a [`Baseline`] notes a few counts before the step, and compares them afterwards.

use super::{Binding, Cell, Env, Environment, Extent, Objects, take};
use crate::machine::{self, AllocationCounts, Control, Expr, Frame, Machine, Rule};
use crate::syntax::{ExprId, Symbol};

/// An environment of more bindings than this is abridged, if that is asked for.
const MOST_REPEATED_BINDINGS: usize = 16;

#[derive(Debug, Default, PartialEq)]
pub struct Change {
    /// The new objects. A frame that the step pushed is the state's top one, and is not here.
    pub made: Objects,
    /// How many frames the step took off the continuation.
    pub popped: usize,
    /// The number of the continuation that it began with.
    pub old_k: u64,
    /// The cell that it wrote, not counting one that it allocated.
    pub written: Option<Cell>,
    /// The environment in which a name that had no value now has one.
    pub assigned: Option<Environment>,
    /// Whether `assigned` has only that name.
    pub is_assigned_abridged: bool,
    /// The top level's definition that the step used, because its own environment lacks the name.
    pub found_at_top_level: Option<Binding>,
}

/// What a machine was like before a step. It holds no object, since a collection may move those.
pub struct Baseline {
    counts: AllocationCounts,
    depth: usize,
    k: u64,
    /// The variable that the step will find at the top level.
    top_level_name: Option<Symbol>,
    /// The name of a block that the step will give a value to.
    item_name: Option<Symbol>,
}

impl Baseline {
    pub fn of(machine: &Machine) -> Baseline {
        let tree = machine.tree();
        let name_at = |site| tree.variable(site).map(|variable| variable.name);
        let (top_level_name, item_name) = match machine.control() {
            Control::Eval(expr, env) => (name_at_top_level(machine, expr, env), None),
            Control::Apply(_) => match machine.frames().next().map(|top| top.frame) {
                Some(Frame::Set { target, env }) => (name_at_top_level(machine, target, env), None),
                Some(Frame::Block { item, .. }) if let Expr::Item { target, .. } = tree[item] => {
                    (None, name_at(target))
                }
                _ => (None, None),
            },
        };
        let counts = machine.heap().allocation_counts();
        let k = machine.continuation();
        Baseline { counts, depth: machine.depth(), k, top_level_name, item_name }
    }

    /// The environment that defines the variable being evaluated, if its own environment lacks it.
    pub fn defining_env(&self, machine: &Machine) -> Option<Env> {
        Some(Env::of(machine, machine.defined(self.top_level_name?)?))
    }

    /// How many objects `machine` has made since.
    pub fn objects_made(&self, machine: &Machine) -> usize {
        (machine.heap().allocation_counts().total() - self.counts.total()) as usize
    }

    /// What the step that `machine` has taken since has changed. With `abridges`, a name that gets
    /// its value in a large environment comes without the others.
    pub fn change(&self, machine: &Machine, extent: Extent, abridges: bool) -> Change {
        let has_pushed = machine.depth() > 0 && machine.continuation() == machine.steps();
        let kept_frames = match machine.rule() {
            Rule::Resume => 0,
            _ => machine.depth() - usize::from(has_pushed),
        };
        let assigned_env = machine.assigned_env();
        let abridged =
            assigned_env.filter(|_| abridges).and_then(|env| self.abridged(machine, env));
        let whole = || take::environment(machine, Env::of(machine, assigned_env?));
        // The baseline of step 0 is that step itself, which has looked nothing up.
        let found_name = self.top_level_name.filter(|_| machine.rule() != Rule::Start);
        let found = found_name.and_then(|name| machine.defined(name));
        Change {
            made: Objects::made_since(machine, &self.counts, extent),
            popped: self.depth.saturating_sub(kept_frames),
            old_k: self.k,
            written: machine.written_cell_id().map(|cell| Cell::of(machine, cell)),
            is_assigned_abridged: abridged.is_some(),
            assigned: abridged.or_else(whole),
            found_at_top_level: found.map(|binding| Binding::of(machine, &machine.heap()[binding])),
        }
    }

    /// A large `env`, with only the binding that has just got its value.
    fn abridged(&self, machine: &Machine, env: machine::Env) -> Option<Environment> {
        let name = self.item_name?;
        let heap = machine.heap();
        let number = heap[env].number;
        let own = || heap.bindings_of(env).take_while(|binding| binding.number == number);
        let outermost = own().skip(MOST_REPEATED_BINDINGS).last()?;
        let changed = own().find(|binding| machine.tree()[binding.binder].name == name)?;
        let parent = Env::of(machine, outermost.parent);
        Some(Environment { number, bindings: vec![Binding::of(machine, changed)], parent })
    }
}

impl Change {
    /// The environment that the step made, or else the one in which it gave a name its value.
    pub fn environment(&self) -> Option<&Environment> {
        self.made.environments.first().or(self.assigned.as_ref())
    }

    /// The cell that the step wrote, or else the first that it allocated.
    pub fn cell(&self) -> Option<&Cell> {
        self.written.as_ref().or(self.made.cells.first())
    }

    /// The cells that the step allocated, and then the one that it wrote.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.made.cells.iter().chain(&self.written)
    }
}

/// The variable at `site`, if `env` lacks it and the top level has defined it.
fn name_at_top_level(machine: &Machine, site: ExprId, env: machine::Env) -> Option<Symbol> {
    let variable = machine.tree().variable(site)?;
    machine.defined(variable.name)?;
    machine.find(variable, env).is_none().then_some(variable.name)
}
