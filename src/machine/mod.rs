//! The CEK machine. It names no language and does no I/O.
//!
//! A configuration is either ⟨e, env, k⟩, "evaluate e in env, then do k", or [k, v], "give v
//! to k", together with a store. The continuation k is data: a stack of [`Frame`]s, each an
//! expression with a hole, that ends in `Show`. So the machine never uses the host's stack, and
//! a run can be paused, copied and resumed at any step.
//!
//! Read [`value`] and [`frame`] for the data, then [`step`] for the rules. [`primitives`] has the
//! built-in functions. [`runtime`] makes the machine fast and bounded, and can be left unread.

mod continuation;
mod environment;
mod fault;
mod frame;
mod patterns;
mod primitives;
mod record;
mod rules;
mod runtime;
mod settings;
mod step;
mod store;
mod value;

use std::sync::Arc;

use crate::syntax::{self, ExprId};
use continuation::Continuation;
use fault::Computed;
use frame::HeldValues;
use primitives::chance::Chance;
use runtime::clock::Clock;
use runtime::fast_path::Plan;
use runtime::limits::Limits;
use runtime::literals::Literals;
use runtime::tally::Tally;
use runtime::undo::Undo;
use store::Store;

pub use continuation::SavedContinuation;
pub use environment::{Binding, Env};
pub use fault::{Arity, Expected, Fault};
pub use frame::{Entry, Frame};
pub use primitives::checks::Failure;
pub use primitives::formatting::{Quoting, Spell};
pub use primitives::higher_order::HigherOrderCall;
pub use primitives::integers::MAX_INTEGER_BITS;
pub use primitives::operand_types::OperandType;
pub use primitives::{Outcome, Primitive};
pub use record::{ExceptionClass, Record, RecordKind};
pub use rules::Rule;
pub use runtime::assembly::{Assembly, Counters};
#[cfg(test)]
pub use runtime::fast_path::SKIPPED_STEPS;
pub use runtime::heap::{AllocationCounts, Heap, Id, Marks, Object};
pub use runtime::tally::{Numbering, Stretch};
pub use settings::{
    AssignmentResult, Comparable, Conventions, Initial, OperandCheck, Passing, Scope, Semantics,
};
pub use store::{Cell, CellName};
pub use value::{Big, Builtin, Closure, Fraction, Pair, Str, Thunk, Value, Vector, character};

/// An expression of the core language, with this machine's primitives.
pub type Expr = syntax::Expr<Primitive>;
pub type Tree = syntax::Tree<Primitive>;

/// A configuration, with everything needed to go on from it.
#[derive(Clone)]
pub struct Machine {
    tree: Arc<Tree>,
    conventions: Conventions,
    semantics: Semantics,
    plan: Arc<Plan>,
    spell: Spell,

    control: Control,
    k: Continuation,
    store: Store,
    heap: Heap,

    /// ρ0: the value of each symbol before the program binds it. Symbols past its end have none.
    initial: Arc<[Option<Value>]>,
    /// The environment that the next phrase starts in.
    top_level: Env,
    /// An environment that the collector keeps, so that it can be shown later.
    kept_env: Env,
    /// How many environments have been made. The latest is ρ with this number.
    environments: u64,
    /// How many times the garbage has been collected.
    collections: u64,
    literals: Literals,
    chance: Chance,
    limits: Limits,

    clock: Clock,
    /// The step that people see as step 0.
    first_step: u64,
    tally: Option<Box<Tally>>,
    rule: Rule,
    effect: Option<Effect>,
    undo: Option<Box<Undo>>,
}

/// What the machine is doing.
#[derive(Clone, Copy, Debug)]
pub enum Control {
    /// ⟨e, env, k⟩
    Eval(ExprId, Env),
    /// [k, v]
    Apply(Value),
}

/// Something that a step asks the world outside the machine to do.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    /// The value on a line of its own.
    Print(Value),
    /// The value with no quotes around its strings, and no line ending.
    Display(Value),
    Write(Value),
    Newline,
    Debug(Env),
    /// The test at this site has passed, or has failed.
    Test(ExprId, Option<Failure>),
}

impl Machine {
    /// A machine at step 0, about to evaluate `first`. With no phrase, it has already halted.
    pub fn new(
        tree: Arc<Tree>,
        first: Option<ExprId>,
        mut conventions: Conventions,
        semantics: Semantics,
        spell: Spell,
    ) -> Machine {
        // Any variable may be shared, and then assigned under another name.
        conventions.variables_in_store |= semantics.passing == Passing::Reference;
        let mut machine = Machine {
            initial: conventions.initial_values(&tree),
            plan: Arc::default(),
            spell,
            chance: Chance::default(),
            tree,
            conventions,
            semantics,
            control: first.map_or(Control::Apply(Value::Unit), |e| Control::Eval(e, Env::INITIAL)),
            k: Continuation::default(),
            store: Store::new(conventions.first_address),
            heap: Heap::new(),
            top_level: Env::INITIAL,
            kept_env: Env::INITIAL,
            environments: 0,
            collections: 0,
            literals: Literals::default(),
            limits: Limits::UNLIMITED,
            clock: Clock::default(),
            first_step: 0,
            tally: None,
            rule: Rule::Start,
            effect: None,
            undo: None,
        };
        machine.extend_plan();
        machine
    }

    /// The `start` step of a later phrase: [Show, v] → ⟨phrase, env, Show⟩.
    pub fn start(&mut self, phrase: ExprId) {
        self.control = Control::Eval(phrase, self.top_level);
        self.rule = Rule::Start;
        self.count_step();
        self.tally_step();
    }

    /// Counts a step that was taken from outside [`run_to`](Self::run_to).
    pub fn count_step(&mut self) {
        self.clock = Clock::at(self.steps() + 1);
    }

    /// Lets go of the tree, so that it can grow without being copied.
    pub fn release_tree(&mut self) {
        self.tree = Arc::new(Tree::new());
    }

    /// Takes the tree back, with any nodes that have been added to it.
    pub fn adopt_tree(&mut self, tree: Arc<Tree>) {
        let mut symbols =
            self.conventions.all_initial().filter_map(|each| tree.symbol(each.name()));
        if symbols.any(|symbol| symbol.index() >= self.initial.len()) {
            self.initial = self.conventions.initial_values(&tree);
        }
        self.tree = tree;
        self.extend_plan();
    }

    /// The v of [Show, v].
    pub fn answer(&self) -> Option<Value> {
        match self.control {
            Control::Apply(value) if self.depth() == 0 && !self.is_unfinished(value) => Some(value),
            _ => None,
        }
    }

    pub fn take_effect(&mut self) -> Option<Effect> {
        self.effect.take()
    }

    /// The number of the current step.
    pub fn steps(&self) -> u64 {
        self.clock.now()
    }

    /// The rule that led to this configuration.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    pub fn control(&self) -> Control {
        self.control
    }

    pub fn heap(&self) -> &Heap {
        &self.heap
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// The n of the latest environment, ρn.
    pub fn environments(&self) -> u64 {
        self.environments
    }

    pub fn top_level(&self) -> Env {
        self.top_level
    }

    /// The expression being evaluated, or else the one whose frame is about to get a value.
    pub fn focus(&self) -> Option<ExprId> {
        match self.control {
            Control::Eval(expr, _) => Some(expr),
            Control::Apply(_) => self.frames().next().map(|top| top.site),
        }
    }

    /// The n of the current continuation's name kn, or 0 for `Show`.
    pub fn continuation(&self) -> u64 {
        self.frames().next().map_or(0, |top| top.pushed_at)
    }

    /// The bytes in use, garbage included.
    pub fn footprint(&self) -> usize {
        self.heap.bytes() + size_of_val(self.k.stack.as_slice())
    }

    /// The number of the step being taken.
    fn this_step(&self) -> u64 {
        self.steps() + 1
    }

    fn emit(&mut self, effect: Effect) -> &mut Machine {
        self.effect = Some(effect);
        self.clock.pause();
        self
    }
}
