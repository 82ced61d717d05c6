//! The values of constants and quotations.

use crate::machine::{Computed, Expr, Machine, Value};
use crate::syntax::{Constant, ExprId, Shape};

impl Machine {
    /// The data that `site` describes, with these values in its `holes`.
    pub fn quotation(&mut self, site: ExprId, holes: &[Value]) -> Computed {
        let tree = self.tree.clone();
        let mut holes = holes.iter().copied().enumerate();
        let mut built: Vec<Value> = Vec::new();
        // A datum is visited before its items, and again after them, with their start in `built`.
        let mut pending = vec![(site, None)];
        while let Some((datum, start)) = pending.pop() {
            match (tree[datum], start) {
                (Expr::Quote { datum, .. }, _) => pending.push((datum, None)),
                (Expr::Constant(constant), _) => built.push(self.constant(constant)),
                (Expr::Datum { shape: Shape::Unquoted, .. }, _) => {
                    built.extend(holes.next().map(|(_, value)| value))
                }
                (Expr::Datum { shape: Shape::Spliced, .. }, _) => {
                    let (position, list) = holes.next().unwrap_or((0, Value::Nil));
                    // As with `append`, the last thing to be spliced into a list need not be one.
                    if let Some(&(whole, Some(start))) = pending.last()
                        && matches!(tree[whole], Expr::Datum { shape: Shape::List, .. })
                        && self.length(list)?.is_none()
                    {
                        pending.pop();
                        let firsts = built.split_off(start);
                        built.push(self.long_list(&firsts, list)?);
                        continue;
                    }
                    let items = self.items(list, position)?;
                    self.reserve(built.len() + items.len(), size_of::<Value>())?;
                    built.extend(items);
                }
                (Expr::Datum { items, .. }, None) => {
                    pending.push((datum, Some(built.len())));
                    pending.extend(tree[items].iter().rev().map(|&item| (item, None)));
                }
                (Expr::Datum { shape, .. }, Some(start)) => {
                    let tail = if shape == Shape::Dotted { built.pop() } else { None };
                    let items = built.split_off(start);
                    built.push(match shape {
                        Shape::Vector => self.vector(items.into_iter())?,
                        _ => self.long_list(&items, tail.unwrap_or(Value::Nil))?,
                    });
                }
                // A quotation holds no other expression.
                _ => {}
            }
        }
        Ok(built.pop().unwrap_or(Value::Nil))
    }

    /// Whether `value` is equal to `constant`. This allocates nothing.
    pub fn is_constant(&self, value: Value, constant: Constant) -> bool {
        let term = |index: u32| &**self.tree.big_integer(index);
        match (constant, value) {
            (Constant::Big(index), Value::Big(big)) => *self.heap[big].value == *term(index),
            (Constant::Fraction(index), Value::Fraction(fraction)) => {
                self.heap[fraction].terms.each_ref() == [term(index), term(index + 1)]
            }
            (Constant::String(text), Value::String(string)) => {
                self.heap[string].text() == self.tree.name(text)
            }
            _ => immediate(constant).is_some_and(|own| self.identical(own, value)),
        }
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Big(index) => self.big_integer(self.tree.big_integer(index).clone()),
            Constant::Fraction(index) => self
                .fraction([index, index + 1].map(|term| (**self.tree.big_integer(term)).clone())),
            Constant::String(text) => {
                let text = self.tree.name(text).to_owned();
                Value::String(self.add_string(text, self.conventions.interns_literals))
            }
            _ => immediate(constant).unwrap_or(Value::Unit),
        }
    }
}

/// The value of a constant that needs nothing in the heap.
#[inline]
pub fn immediate(constant: Constant) -> Option<Value> {
    match constant {
        Constant::Int(small) => Some(Value::Int(small)),
        Constant::Bool(truth) => Some(truth.into()),
        Constant::Unit => Some(Value::Unit),
        Constant::Nil => Some(Value::Nil),
        Constant::Float(bits) => Some(Value::Float(bits)),
        Constant::Symbol(name) => Some(Value::Symbol(name.index())),
        Constant::Char(character) => Some(character.into()),
        Constant::Big(_) | Constant::Fraction(_) | Constant::String(_) => None,
    }
}
