//! Structs, hash tables and the like, and terms.

use super::Builder;
use crate::error::Error;
use crate::machine::{Expr, Primitive, RecordKind};
use crate::notation::read::written::Node;
use crate::state::Value;
use crate::syntax::{Constant, ExprId, Symbol};

impl Builder<'_> {
    pub(super) fn constructed(
        &mut self,
        node: Node,
        kind: RecordKind,
        fields: &[Node],
    ) -> Result<Value, Error> {
        let tree = self.reader.code.program().tree.clone();
        let is_table = matches!(kind, RecordKind::Table { .. });
        if !(if is_table {
            fields.len().is_multiple_of(2)
        } else {
            fields.len() == kind.field_count(&tree)
        }) {
            return Err(self.error(node, "this has the wrong number of parts"));
        }
        let mut values = Vec::new();
        for (index, &field) in fields.iter().enumerate() {
            // The table inside a mutable one has a cell for each value.
            let is_place = |this: &mut Self, _| {
                if is_table {
                    index % 2 == 1 && !this.reader.code.survey.has_boxes
                } else {
                    kind.has_cell(&tree, index)
                }
            };
            let value = self.place_if(field, is_place)?;
            if kind.has_cell(&tree, index) && !matches!(value, Value::Place(_)) {
                return Err(
                    self.error(field, "this field can be set, so it is written as its cell")
                );
            }
            values.push(value);
        }
        if is_table {
            let entries = values.as_chunks().0.iter().fold(Value::Nil, |earlier, [key, value]| {
                let entry = Value::Pair(self.draft.pair(key.clone(), value.clone()));
                Value::Pair(self.draft.pair(entry, earlier))
            });
            values = vec![entries];
        }
        Ok(Value::Record(self.draft.record(kind, values)))
    }

    /// The term that the expression `root` writes. All the variables of one name are one.
    pub(super) fn term(&mut self, node: Node, root: ExprId) -> Result<Value, Error> {
        let tree = self.reader.code.program().tree.clone();
        let mut built: Vec<Value> = Vec::new();
        // A form is visited before its parts, and again after them, with their start in `built`.
        let mut pending = vec![(root, None)];
        while let Some((expr, start)) = pending.pop() {
            let value = match (tree[expr], start) {
                _ if self.reader.code.gap(expr).is_some() => {
                    return Err(self.error(node, "this term has a gap"));
                }
                (Expr::Variable(variable), _) => match tree.name(variable.name).parse() {
                    Ok(truth) if !tree.binds(variable.name) => Value::Bool(truth),
                    _ => self.variable_term(variable.name),
                },
                (Expr::Constant(Constant::Int(small)), _) => Value::Int(small),
                (Expr::Constant(Constant::Big(index)), _) => {
                    self.draft.integer((**tree.big_integer(index)).clone())
                }
                (Expr::Unary { op: Primitive::Negate, operand, .. }, _)
                    if let Expr::Constant(Constant::Int(small)) = tree[operand] =>
                {
                    Value::Int(-small)
                }
                (_, Some(start)) => {
                    Value::Term(self.draft.record(RecordKind::Form(expr), built.split_off(start)))
                }
                (
                    form @ (Expr::Lambda(_)
                    | Expr::Call { .. }
                    | Expr::Unary { .. }
                    | Expr::Binary { .. }
                    | Expr::If { .. }),
                    None,
                ) => {
                    pending.push((expr, Some(built.len())));
                    pending.extend(
                        Vec::from_iter(form.parts(&tree))
                            .into_iter()
                            .rev()
                            .map(|part| (part, None)),
                    );
                    let Some((names, _)) = form.scope() else { continue };
                    let Some(parameter) = names.get(0) else { continue };
                    self.variable_term(tree[parameter].name)
                }
                _ => return Err(self.error(node, "this is not a term in normal form")),
            };
            built.push(value);
        }
        built.pop().ok_or_else(|| self.error(node, "this is not a term"))
    }

    /// `x'` is the program's `x` with a prime, unless the program has an `x'` of its own.
    fn variable_term(&mut self, written: Symbol) -> Value {
        let code = &self.reader.code;
        let whole = code.tree().name(written);
        let stem = if code.mentions(whole) { whole } else { whole.trim_end_matches('\'') };
        let primes = (whole.len() - stem.len()) as u32;
        let (name, primes) = code.tree().symbol(stem).map_or((written, 0), |stem| (stem, primes));
        let kind = RecordKind::Variable { name, primes };
        Value::Term(self.draft.variable(kind))
    }
}
