//! Normal forms, after Crégut's KN machine.
//!
//! The other rules stop at a function, and are stuck on a free variable. These go on from there. A
//! *term* is a value in normal form: a variable that stands for itself, something that is stuck on
//! one, or a λ around a term. Only a function that nothing can call any more becomes a term, so a
//! term is never a redex, and it needs no environment.

use super::Stepped;
use crate::machine::{
    Closure, Control, Entry, Env, Expr, Fault, Frame, HeldValues, Id, Machine, RecordKind, Rule,
    Value,
};
use crate::syntax::{ExprId, Symbol};

/// How many frames are searched for an outer variable of the same name. Past that, two variables may
/// look alike in a trace. They are still two, and the answer tells them apart.
const NEARBY_FRAMES: usize = 256;

/// Only a name with fewer primes than this is compared with the program's own.
const FEW_PRIMES: u32 = 8;

impl Machine {
    /// The step from a configuration where the other rules have this `fault`.
    pub fn go_on_normalizing(&mut self, fault: Box<Fault>) -> Stepped {
        match (*fault, self.control) {
            // free: ⟨x, env, k⟩ → [k, x]
            (Fault::Unbound { site, .. }, _) if let Some(free) = self.tree.variable(site) => {
                let variable = self.variable_term(free.name, 0);
                self.give(Rule::Free, variable)
            }
            (Fault::Answered, Control::Apply(value @ Value::Closure(closure)))
                if self.is_unfinished(value) =>
            {
                self.go_under(closure)
            }
            (
                Fault::NotAFunction(Value::Term(_))
                | Fault::WrongType { found: Value::Term(_), .. },
                Control::Apply(value),
            ) => {
                let top = self.pop().ok_or(fault)?;
                self.apply_stuck(top, value)
            }
            _ => Err(fault),
        }
    }

    /// Whether [Show, value] is not the end, since the value is a function that is to be normalised.
    pub fn is_unfinished(&self, value: Value) -> bool {
        self.conventions.normalizes
            && matches!(value, Value::Closure(_))
            && !self.rule.is_definition()
    }

    /// The normal form of what a name is `bound` to, if it takes few enough steps. This gives up the
    /// run, so it is for a copy of the machine.
    pub fn normalize_aside(&mut self, bound: Value, most_steps: u64) -> Option<Value> {
        self.control = match self.heap.dereference(bound) {
            Value::Delayed(thunk) => Control::Eval(self.heap[thunk].expr, self.heap[thunk].env),
            value => Control::Apply(value),
        };
        self.rule = Rule::Start;
        self.resume(Id::FIRST).set_numbering(None);
        let last = self.steps() + most_steps;
        // A run pauses after a step that makes a large number, and this goes no further.
        _ = self.run_to(last);
        self.answer()
    }

    /// under: [k, (λx. e, env)] → ⟨e, (x, x) : env, (λx. □) : k⟩
    fn go_under(&mut self, closure: Id<Closure>) -> Stepped {
        let Closure { site, code, env, .. } = self.heap[closure];
        let parameter = code.parameters.get(0).ok_or(Fault::Answered)?;
        let name = self.tree[parameter].name;
        let outer = self.frames().take(NEARBY_FRAMES).filter_map(|entry| match entry.frame {
            Frame::UnderLambda { variable } => Some(variable),
            _ => None,
        });
        let primes = self.primes_inside(name, outer);
        let variable = self.variable_term(name, primes);
        let env = self.bind(parameter, variable, env);
        self.push(site, Frame::UnderLambda { variable }).eval(Rule::Under, code.body, env)
    }

    /// under-done: [(λx. □) : k, v] → [k, λx. v]
    pub fn apply_under_lambda(&mut self, top: Entry, variable: Value, body: Value) -> Stepped {
        if let Value::Closure(closure) = body {
            return self.normalize_first(top, closure);
        }
        let term = self.term(top.site, &[variable, body]);
        self.give(Rule::UnderDone, term)
    }

    /// stuck: [(v □) : k, v′] → [k, v v′], and likewise for an operator
    /// stuck-if: [(if □ then t else f, env) : k, v] → ⟨t, env, (if v then □ else f, env) : k⟩
    fn apply_stuck(&mut self, top: Entry, value: Value) -> Stepped {
        if let Value::Closure(closure) = value {
            return self.normalize_first(top, closure);
        }
        if let Frame::If { then, env, .. } = top.frame {
            let done = self.heap.hold_operand(None, value);
            return self.push(top.site, Frame::Branch { done, env }).eval(Rule::StuckIf, then, env);
        }
        let mut parts = Vec::from_iter(top.frame.values(&self.heap));
        parts.reverse();
        parts.push(value);
        let term = self.term(top.site, &parts);
        self.give(Rule::Stuck, term)
    }

    /// stuck-if: [(if v then □ else f, env) : k, v′] → ⟨f, env, (if v then v′ else □, env) : k⟩
    pub fn apply_branch(
        &mut self,
        top: Entry,
        done: Id<HeldValues>,
        env: Env,
        branch: Value,
    ) -> Stepped {
        match self.tree[top.site] {
            Expr::If { otherwise, .. }
                if self.heap[done].count == 1 && !matches!(branch, Value::Closure(_)) =>
            {
                let frame = Frame::Branch { done: self.heap.hold_operand(Some(done), branch), env };
                self.push(top.site, frame).eval(Rule::StuckIf, otherwise, env)
            }
            _ => self.apply_stuck(top, branch),
        }
    }

    /// `top` needs a term, and has got a function. So it goes back to wait for that one's term.
    fn normalize_first(&mut self, top: Entry, closure: Id<Closure>) -> Stepped {
        self.k.stack.push(top);
        self.go_under(closure)
    }

    /// The form at `site`, with these terms for its `parts`.
    pub fn term(&mut self, site: ExprId, parts: &[Value]) -> Value {
        Value::Term(self.add_record(RecordKind::Form(site), parts))
    }

    pub fn variable_term(&mut self, name: Symbol, primes: u32) -> Value {
        Value::Term(self.add_record(RecordKind::Variable { name, primes }, &[]))
    }

    /// How many primes tell a new variable called `name` from the `outer` ones, innermost first,
    /// and from the program's other names.
    pub fn primes_inside(&self, name: Symbol, mut outer: impl Iterator<Item = Value>) -> u32 {
        let namesake = outer.find_map(|variable| match variable {
            Value::Term(term) => match self.heap[term].kind {
                RecordKind::Variable { name: own, primes } if own == name => Some(primes),
                _ => None,
            },
            _ => None,
        });
        let least = namesake.map_or(u32::from(self.tree.has_free(name)), |primes| primes + 1);
        let is_taken = |primes: u32| {
            let primed = self.tree.name(name).to_owned() + &"'".repeat(primes as usize);
            primes > 0 && self.tree.symbol(&primed).is_some()
        };
        (least..FEW_PRIMES).find(|&primes| !is_taken(primes)).unwrap_or(least.max(FEW_PRIMES))
    }
}
