//! Finds, before the run, the steps that can be skipped. See the note "Shortcuts".

use std::sync::Arc;

use super::simple::Simple;
use crate::machine::primitives::constants::immediate;
use crate::machine::runtime::clock::Clock;
use crate::machine::{Expr, Machine, Primitive, Rule, Scope, Semantics, Value};
use crate::syntax::{BinderId, Connective, ExprId, Exprs, Reach, Symbol, Test, Variable};

/// The most arguments or bindings that are worked out at once.
pub const MOST_PARTS: usize = 6;

/// The most steps of a simple expression, which bounds its depth.
const MOST_STEPS: u64 = 64;

#[derive(Clone, Default)]
pub struct Plan {
    /// Indexed by expression.
    shortcuts: Vec<Option<Arc<Shortcut>>>,
    /// Names that are assumed to keep their values from ρ0, since the program does not bind them.
    assumed: Vec<Symbol>,
}

/// An expression whose first part is simple.
#[derive(Clone)]
pub struct Shortcut {
    pub site: ExprId,
    /// The steps before the one that uses the simple parts.
    pub skipped: u64,
    pub first: Simple,
    pub form: Form,
    /// In `x := 1; e`, the `e`. The other fields are then about the write.
    pub then: Option<ExprId>,
}

/// The form of a shortcut's expression, with any simple parts after the first.
#[derive(Clone)]
#[repr(u8)]
pub enum Form {
    /// `n - 1`, which is all simple. Its last step is by this rule.
    Whole(Rule),
    /// `if n < 2 then t else f`
    If { test: Test, branches: [ExprId; 2] },
    /// `n < 2 && e`
    Logic { op: Connective, right: ExprId },
    /// `while n < 2 do e`
    While { body: ExprId },
    /// `let x = n in e`
    Let { name: BinderId, body: ExprId },
    /// `x = n`
    Set { target: ExprId },
    /// `n * fact(n - 1)`
    Left { op: Primitive, right: ExprId },
    /// `x : xs`, whose operator has an effect.
    Operands { op: Primitive, right: Simple },
    /// `(vector-set! v i x)`
    SetSlot { index: Simple, value: Simple },
    /// `f(g(x))`
    Function { arguments: Exprs },
    /// `f(n - 1)`
    Argument(Simple),
    /// `f(x, y - 1)`
    Arguments(Vec<Simple>),
    /// `(let ([x 1] [y z]) b)`, or the start of a loop.
    Bindings(Vec<Simple>),
}

impl Plan {
    /// The shortcut from `expr`, if it has one and the run is not due to pause within it. At most
    /// two steps follow those that it skips.
    #[inline(always)]
    pub fn shortcut(&self, expr: ExprId, clock: Clock) -> Option<&Shortcut> {
        let shortcut = self.shortcuts.get(expr.index())?.as_deref()?;
        clock.has_more_than(shortcut.skipped + 1).then_some(shortcut)
    }

    /// Plans the expressions that the tree of `machine` has gained.
    pub fn extend(&mut self, machine: &Machine) {
        if self.assumed.iter().any(|&name| machine.tree.binds(name)) {
            *self = Plan::default();
        }
        for site in machine.tree.exprs_from(self.shortcuts.len()) {
            let shortcut = Planner { plan: self, machine, site, skipped: 0 }.shortcut();
            self.shortcuts.push(shortcut.map(Arc::new));
        }
    }
}

/// Plans one expression.
struct Planner<'p> {
    plan: &'p mut Plan,
    machine: &'p Machine,
    site: ExprId,
    /// The steps of the parts that have been found simple.
    skipped: u64,
}

impl Planner<'_> {
    /// A form that has no shortcut here is only slower.
    fn shortcut(mut self) -> Option<Shortcut> {
        let Machine { tree, conventions, semantics, .. } = self.machine;
        let let_delays = conventions.let_follows_passing && semantics.passing.delays();
        let (first, form) = match tree[self.site] {
            Expr::Unary { op, operand, call: None } => {
                let operand = self.part(operand)?;
                self.round_with(op, &[operand], Rule::Compute)?
            }
            Expr::Binary { op, left, right, call: None } => self.binary(op, left, right)?,
            Expr::Call { function, arguments } => self.call(function, arguments)?,
            Expr::If { test, condition, then, otherwise } => {
                (self.part(condition)?, Form::If { test, branches: [then, otherwise] })
            }
            Expr::Logic { op, left, right } => (self.part(left)?, Form::Logic { op, right }),
            Expr::While { condition, body } => (self.part(condition)?, Form::While { body }),
            Expr::Let { name, value, body } if !let_delays => {
                (self.part(value)?, Form::Let { name, body })
            }
            Expr::Set { target, value } => (self.part(value)?, Form::Set { target }),
            Expr::Bind { values, .. } | Expr::Loop { values, .. } => {
                let mut values = self.parts(values)?.into_iter();
                (values.next()?, Form::Bindings(values.collect()))
            }
            Expr::Sequence { first, second } => return self.write_then(first, second),
            _ => return None,
        };
        Some(Shortcut { site: self.site, skipped: self.skipped, first, form, then: None })
    }

    /// A write never pauses the run or calls anything, so nothing can see the frame that awaits it.
    fn write_then(&self, first: ExprId, second: ExprId) -> Option<Shortcut> {
        let write = self.plan.shortcuts.get(first.index())?.as_deref()?;
        let is_write = matches!(
            write.form,
            Form::Set { .. } | Form::SetSlot { .. } | Form::Operands { op: Primitive::Write, .. }
        );
        (is_write && write.then.is_none()).then(|| Shortcut {
            skipped: write.skipped + 1,
            then: Some(second),
            ..write.clone()
        })
    }

    fn binary(&mut self, op: Primitive, left: ExprId, right: ExprId) -> Option<(Simple, Form)> {
        let left = self.part(left)?;
        let Some(right) = op.is_common().then(|| self.part(right)).flatten() else {
            return Some((left, Form::Left { op, right }));
        };
        let whole = self.round_with(op, &[left.clone(), right.clone()], Rule::Compute);
        whole.or(Some((left, Form::Operands { op, right })))
    }

    fn call(&mut self, function: ExprId, arguments: Exprs) -> Option<(Simple, Form)> {
        let function = self.part(function)?;
        // The other semantics pass a variable without reading it, or keep the caller's environment.
        let is_usual = self.machine.semantics == Semantics::default()
            && !matches!(function, Simple::Constant(Value::Primitive(builtin)) if !builtin.op.is_common());
        let Some(parts) = is_usual.then(|| self.parts(arguments)).flatten() else {
            return Some((function, Form::Function { arguments }));
        };
        if let Simple::Constant(Value::Primitive(builtin)) = function
            && let Some(whole) = self.round_with(builtin.op, &parts, Rule::Primitive)
        {
            return Some(whole);
        }
        Some(match (&function, &parts[..]) {
            (Simple::Constant(Value::Primitive(builtin)), [vector, index, value])
                if builtin.op == Primitive::SetSlot =>
            {
                (vector.clone(), Form::SetSlot { index: index.clone(), value: value.clone() })
            }
            (_, [only]) => (function, Form::Argument(only.clone())),
            _ => (function, Form::Arguments(parts)),
        })
    }

    fn round_with(&self, op: Primitive, operands: &[Simple], rule: Rule) -> Option<(Simple, Form)> {
        let operation = op.as_simple(operands).filter(|_| self.skipped < MOST_STEPS)?;
        Some((operation, Form::Whole(op.effect().unwrap_or(rule))))
    }

    /// `exprs`, if they are all simple.
    fn parts(&mut self, exprs: Exprs) -> Option<Vec<Simple>> {
        let exprs = Some(&self.machine.tree[exprs]).filter(|exprs| exprs.len() <= MOST_PARTS)?;
        let before = self.skipped;
        let parts: Option<Vec<_>> = exprs.iter().map(|&expr| self.part(expr)).collect();
        if parts.is_none() {
            self.skipped = before;
        }
        parts
    }

    /// `expr`, if it is simple. Counts its steps, and the step that leads to it.
    fn part(&mut self, expr: ExprId) -> Option<Simple> {
        let (simple, steps) = match self.machine.tree[expr] {
            Expr::Constant(constant) => (Simple::Constant(immediate(constant)?), 1),
            Expr::Variable(variable) => (self.variable(expr, variable), 1),
            // The tree has parts before their wholes, so this one has been planned.
            _ => match self.plan.shortcuts.get(expr.index())?.as_deref()? {
                Shortcut { form: Form::Whole(_), first, skipped, .. } => {
                    (first.clone(), skipped + 1)
                }
                _ => return None,
            },
        };
        self.skipped += 1 + steps;
        Some(simple)
    }

    fn variable(&mut self, site: ExprId, Variable { name, reach }: Variable) -> Simple {
        let Machine { tree, initial, semantics, .. } = self.machine;
        match (reach, semantics.scope, initial.get(name.index())) {
            (Reach::Near(hops), Scope::Lexical, _) => Simple::Near(hops),
            (_, _, Some(&Some(value))) if !tree.binds(name) => {
                if !self.plan.assumed.contains(&name) {
                    self.plan.assumed.push(name);
                }
                Simple::Constant(value)
            }
            _ => Simple::far(site, Variable { name, reach }),
        }
    }
}
