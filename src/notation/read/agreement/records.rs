//! Structs, hash tables and the like, and terms.

use std::collections::HashMap;

use super::Agreement;
use super::findings::Cause;
use crate::machine::{Expr, Primitive, RecordKind};
use crate::notation::read::written::Node;
use crate::state::{Compound, Head, Value};
use crate::syntax::{Constant, ExprId};

impl Agreement<'_> {
    pub(super) fn constructed(&mut self, kind: RecordKind, fields: &[Node], record: Compound) {
        let Some(record) = self.state.record(record).filter(|record| record.kind == kind) else {
            return self.differ(Cause::Differs);
        };
        let values = match kind {
            RecordKind::Table { .. } => {
                Vec::from_iter(self.state.entries(&record)).into_iter().rev().flatten().collect()
            }
            _ => record.values,
        };
        self.reader.spend(values.len());
        self.row(fields, &values, None);
    }

    /// Whether the expression `own` is the term `value`. The names of its own binders are free.
    pub(super) fn is_term(&mut self, own: ExprId, value: Value) -> bool {
        let tree = self.reader.program().tree.clone();
        // For each name, the variables that the binders around this point give it, innermost last.
        let mut bound: HashMap<_, Vec<u64>> = HashMap::new();
        // A part with no value ends the scope of that λ.
        let mut pending = vec![(own, Some(value))];
        while let Some((own, value)) = pending.pop() {
            let parameter =
                tree.lambda(own).and_then(|code| code.parameters.get(0)).map(|it| tree[it].name);
            let Some(value) = value else {
                parameter.and_then(|name| bound.get_mut(&name)?.pop());
                continue;
            };
            if let Some(gap) = self.reader.code.gap(own) {
                self.inner_gap(gap);
                continue;
            }
            let Value::Term(term) = value else {
                let negated = |operand| matches!((tree[operand], &value), (Expr::Constant(Constant::Int(own)), &Value::Int(small)) if own.checked_neg() == Some(small));
                let is_same = match (tree[own], &value) {
                    (Expr::Constant(Constant::Int(own)), &Value::Int(small)) => own == small,
                    (Expr::Constant(Constant::Big(own)), Value::Big(big)) => {
                        *tree.big_integer(own) == big.value
                    }
                    (Expr::Unary { op: Primitive::Negate, operand, .. }, _) => negated(operand),
                    (Expr::Variable(own), Value::Bool(truth)) => {
                        tree.name(own.name) == truth.to_string()
                    }
                    _ => false,
                };
                if is_same {
                    continue;
                }
                return false;
            };
            let Some(term) = self.state.record(term).filter(|_| self.reader.spend(1)) else {
                return false;
            };
            match (tree[own], term.kind, &term.values[..], parameter) {
                (Expr::Variable(own), RecordKind::Variable { name, primes }, ..) => {
                    let is_same = match bound.get(&own.name).and_then(|binders| binders.last()) {
                        Some(&number) => number == term.number,
                        None => {
                            let is_captured = bound.values().flatten().any(|&it| it == term.number);
                            let added = tree.name(own.name).strip_prefix(tree.name(name));
                            !is_captured
                                && added.is_some_and(|it| it == "'".repeat(primes as usize))
                        }
                    };
                    if !is_same {
                        return false;
                    }
                }
                (
                    Expr::Lambda(code),
                    RecordKind::Form(site),
                    [Value::Term(variable), body],
                    Some(name),
                ) if tree.lambda(site).is_some() => {
                    bound.entry(name).or_default().push(variable.number);
                    pending.extend([(own, None), (code.body, Some(body.clone()))]);
                }
                (form, RecordKind::Form(site), parts, None)
                    if Head::of(&tree, own) == Head::of(&tree, site) =>
                {
                    pending.extend(form.parts(&tree).zip(parts.iter().cloned().map(Some)));
                }
                _ => return false,
            }
        }
        true
    }
}
