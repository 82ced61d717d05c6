//! What a textbook's diagram has, and the machine has no need of.
//!
//! # Note: frames that the machine does not keep
//!
//! In `(* 3 □)` no variable is left to look up, so the machine forgets the environment of that
//! call, though the call has not returned. And a call with no arguments binds nothing, so the machine
//! makes no environment for it. A reader expects a frame for each. They are found by watching the
//! steps that lead to the picture.

use rustc_hash::FxHashMap;

use super::FrameId;
use super::environments::Definitions;
use crate::machine::{self, AllocationCounts, CellName, Machine, Rule};
use crate::notation::Functions;
use crate::run::Run;
use crate::state::{Closure, Code, Control, Env, Environment, Frame, State, Value};
use crate::syntax::{ExprId, Symbol};

/// Where some code runs: in an environment, and perhaps in an empty frame on top of that.
#[derive(Clone, Copy)]
pub struct Scope {
    pub env: Env,
    /// An index into [`Scopes::empty_calls`].
    pub empty_call: Option<usize>,
}

/// A call with no arguments.
#[derive(Clone, Copy)]
pub struct EmptyCall {
    pub id: FrameId,
    pub body: ExprId,
    pub parent: Scope,
}

/// What has been seen of a run. It holds places in the heap, so it lasts only until a collection.
pub struct Scopes {
    pub empty_calls: Vec<EmptyCall>,
    /// That of the control, or in [k, v], of the expression that waits for the value.
    pub current: Scope,
    /// Where each frame of a continuation was pushed, by its number.
    frames: FxHashMap<u64, Scope>,
    /// The closures and environments that were made in an empty frame, by their numbers.
    closures: FxHashMap<u64, Scope>,
    environments: FxHashMap<u64, Scope>,
    /// The same for delayed code, by the cell that holds it.
    delayed: FxHashMap<CellName, Scope>,
    /// The variable through which the call of each frame was made, if it was.
    callees: FxHashMap<FrameId, Symbol>,
    functions: Functions,
    /// The expression that waits for the control's value.
    waiting: Option<ExprId>,
    /// The closures that the next step could call.
    callable: Vec<Closure>,
    /// What had been made before the latest step.
    made: AllocationCounts,
    environments_made: u64,
}

impl Scope {
    pub fn of(env: Env) -> Scope {
        Scope { env, empty_call: None }
    }

    /// The scope for `env`, which is this one if it has that environment.
    fn with(self, env: Env) -> Scope {
        if self.env == env { self } else { Scope::of(env) }
    }
}

impl Scopes {
    /// Starts to watch `run`.
    pub fn watching(run: &Run) -> Scopes {
        let machine = run.machine();
        let state = State::of(machine);
        Scopes {
            empty_calls: Vec::new(),
            current: Scope::of(state.env().unwrap_or(state.top_level)),
            frames: FxHashMap::default(),
            closures: FxHashMap::default(),
            environments: FxHashMap::default(),
            delayed: FxHashMap::default(),
            callees: FxHashMap::default(),
            functions: Functions::of(run.program()),
            waiting: None,
            callable: Vec::new(),
            made: machine.heap().allocation_counts(),
            environments_made: machine.environments(),
        }
    }

    /// Takes account of the step that `machine` has just taken.
    pub fn watch(&mut self, machine: &Machine, definitions: &Definitions) {
        let state = State::of(machine);
        let before = self.current;
        if state.k.number == state.step {
            self.frames.insert(state.step, before);
        }
        let mut around = before;
        self.current = match state.control {
            Control::Eval(expr, env) => {
                around = self.around(machine, expr);
                let is_call = matches!(state.rule, Rule::Call | Rule::Loop);
                match is_call && definitions.has_no_parameters(expr) {
                    true => self.enter(machine, expr, around.with(env)),
                    false => around.with(env),
                }
            }
            Control::Apply(_) => {
                let top = state.frames(0).next();
                self.waiting = top.as_ref().map(|top| top.site);
                top.and_then(|top| self.of_frame(&top)).unwrap_or(Scope::of(state.top_level))
            }
        };
        if state.rule == Rule::Call {
            let callee = self.waiting.and_then(|site| self.functions.callee(site));
            self.callees.extend(callee.map(|name| (self.id_of(self.current), name)));
        }
        if around.empty_call.is_some() {
            self.note_made_in(around, machine);
        }
        self.made = machine.heap().allocation_counts();
        self.environments_made = machine.environments();
        if !self.closures.is_empty() {
            self.callable = callable(&state);
        }
    }

    /// Where the expression that `frame` is left over from was evaluated, if that is known.
    pub fn of_frame(&self, frame: &Frame) -> Option<Scope> {
        let pushed_in = self.frames.get(&frame.number).copied();
        frame.env.map(|env| within(pushed_in, env)).or(pushed_in)
    }

    /// Under dynamic scope a closure has none.
    pub fn of_closure(&self, closure: &Closure) -> Option<Scope> {
        closure.env.map(|env| within(self.closures.get(&closure.number).copied(), env))
    }

    pub fn of_delayed(&self, code: Code, cell: Option<CellName>) -> Scope {
        within(cell.and_then(|cell| self.delayed.get(&cell)).copied(), code.env)
    }

    pub fn callee(&self, frame: FrameId) -> Option<Symbol> {
        self.callees.get(&frame).copied()
    }

    /// The frame of `scope`, unless that goes into another.
    pub fn id_of(&self, scope: Scope) -> FrameId {
        let own = FrameId { environment: scope.env.number, call: None };
        scope.empty_call.map_or(own, |call| self.empty_calls[call].id)
    }

    pub fn parent_of(&self, environment: &Environment) -> Scope {
        within(self.environments.get(&environment.number).copied(), environment.parent)
    }

    /// The scope from which the latest step has come to `expr`, before it bound any names.
    fn around(&self, machine: &Machine, expr: ExprId) -> Scope {
        let tree = machine.tree();
        let is_call = machine.rule() == Rule::Call;
        let has_body = |it: &&Closure| tree.lambda(it.lambda).is_some_and(|code| code.body == expr);
        if is_call && machine.semantics().scope == machine::Scope::Lexical {
            let called = self.callable.iter().find(has_body);
            return called.and_then(|it| self.of_closure(it)).unwrap_or(Scope::of(Env::INITIAL));
        }
        // A handler, or an argument that is forced, may be written outside the call.
        let is_inside = |call: usize| {
            let body = tree.span(self.empty_calls[call].body);
            (body.start..=body.end).contains(&tree.span(expr).start)
        };
        let empty_call = self.current.empty_call;
        let empty_call = empty_call.filter(|&call| is_call || is_inside(call));
        Scope { empty_call, ..self.current }
    }

    /// Notes that whatever the latest step has made was made in `scope`.
    fn note_made_in(&mut self, scope: Scope, machine: &Machine) {
        let heap = machine.heap();
        let closures = heap.closures.made_since(&self.made).iter();
        self.closures.extend(closures.map(|closure| (closure.number, scope)));
        let environments = self.environments_made + 1..=machine.environments();
        self.environments.extend(environments.map(|number| (number, scope)));
        let cells = heap.cells.made_since(&self.made).iter();
        let delayed = cells.filter(|cell| matches!(cell.content, machine::Value::Delayed(_)));
        self.delayed.extend(delayed.map(|cell| (cell.name, scope)));
    }

    fn enter(&mut self, machine: &Machine, body: ExprId, parent: Scope) -> Scope {
        let id = FrameId { environment: machine.environments(), call: Some(machine.steps()) };
        self.empty_calls.push(EmptyCall { id, body, parent });
        Scope { env: parent.env, empty_call: Some(self.empty_calls.len() - 1) }
    }
}

/// The scope for `env`, given where the thing that holds it was made.
fn within(made_in: Option<Scope>, env: Env) -> Scope {
    made_in.map_or(Scope::of(env), |scope| scope.with(env))
}

/// A function is the first value of the top frame, or with no arguments, the control's value.
fn callable(state: &State) -> Vec<Closure> {
    let Control::Apply(value) = &state.control else { return Vec::new() };
    let first = state.frames(1).next().and_then(|top| top.values.into_iter().next());
    let closure = |value: &Value| if let Value::Closure(it) = *value { Some(it) } else { None };
    first.iter().chain([value]).filter_map(closure).collect()
}
