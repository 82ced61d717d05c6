//! The values of constants and quotations.

use rustc_hash::FxHashMap;

use super::out_of_line;
use crate::machine::{Computed, Expr, Machine, Value};
use crate::syntax::{Constant, ExprId, Shape};

/// The strings and quoted data that have been made. Each is made once, and so keeps its identity.
#[derive(Clone, Default)]
pub struct Literals {
    made: Vec<(ExprId, Value)>,
    places: FxHashMap<ExprId, usize>,
}

impl Literals {
    pub fn len(&self) -> usize {
        self.made.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.made.drain(count..).for_each(|(site, _)| _ = self.places.remove(&site));
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.made.iter().map(|&(_, value)| value)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.made.iter_mut().map(|(_, value)| value)
    }
}

impl Machine {
    /// The value of the constant, or the quotation with no holes, at `site`.
    #[inline(always)]
    pub fn literal(&mut self, site: ExprId) -> Computed {
        match self.tree[site] {
            Expr::Constant(constant) if let Some(value) = immediate(constant) => Ok(value),
            _ => out_of_line(self.literal_in_heap(site)),
        }
    }

    #[inline(never)]
    fn literal_in_heap(&mut self, site: ExprId) -> Computed {
        match self.tree[site] {
            Expr::Constant(Constant::String(_)) | Expr::Quote { .. } => {}
            _ => return self.quotation(site, &[]),
        }
        if let Some(&place) = self.literals.places.get(&site) {
            return Ok(self.literals.made[place].1);
        }
        let value = self.quotation(site, &[])?;
        self.literals.places.insert(site, self.literals.made.len());
        self.literals.made.push((site, value));
        Ok(value)
    }

    /// The data that `site` describes, with `fillings` in its holes.
    pub fn quotation(&mut self, site: ExprId, fillings: &[Value]) -> Computed {
        if let Expr::Constant(constant) = self.tree[site] {
            return Ok(self.constant(constant));
        }
        let tree = self.tree.clone();
        let mut fillings = fillings.iter().copied().enumerate();
        let mut built: Vec<Value> = Vec::new();
        // Each datum comes twice: before its items, and then with where they start in `built`.
        let mut pending = vec![(site, None)];
        while let Some((datum, start)) = pending.pop() {
            match (tree[datum], start) {
                (Expr::Quote { datum, .. }, _) => pending.push((datum, None)),
                (Expr::Constant(constant), _) => built.push(self.constant(constant)),
                (Expr::Datum { shape: Shape::Unquoted, .. }, _) => {
                    built.extend(fillings.next().map(|(_, value)| value))
                }
                (Expr::Datum { shape: Shape::Spliced, .. }, _) => {
                    let (position, list) = fillings.next().unwrap_or((0, Value::Nil));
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
                // Nothing else is inside a quotation.
                _ => {}
            }
        }
        Ok(built.pop().unwrap_or(Value::Nil))
    }

    fn constant(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Big(index) => self.big_integer(self.tree.big_integer(index).clone()),
            Constant::Fraction(index) => self
                .fraction([index, index + 1].map(|term| (**self.tree.big_integer(term)).clone())),
            Constant::String(text) => self.string(self.tree.name(text).to_owned()),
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
        Constant::Big(_) | Constant::Fraction(_) | Constant::String(_) => None,
    }
}
