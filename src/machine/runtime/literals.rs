//! The cache of strings and quoted data. Each is made once, and so keeps its identity.

use rustc_hash::FxHashMap;

use super::out_of_line;
use crate::machine::primitives::constants::immediate;
use crate::machine::{Computed, Expr, Machine, Value};
use crate::syntax::{Constant, ExprId};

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

impl FromIterator<(ExprId, Value)> for Literals {
    fn from_iter<I: IntoIterator<Item = (ExprId, Value)>>(literals: I) -> Literals {
        let made = Vec::from_iter(literals);
        Literals { places: made.iter().map(|&(site, _)| site).zip(0..).collect(), made }
    }
}

impl Machine {
    /// The strings and quotations that have been evaluated, with their values.
    pub fn literals(&self) -> impl Iterator<Item = (ExprId, Value)> {
        self.literals.made.iter().copied()
    }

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
        if let Expr::Constant(number @ (Constant::Big(_) | Constant::Fraction(_))) = self.tree[site]
        {
            return Ok(self.constant(number));
        }
        if let Some(&place) = self.literals.places.get(&site) {
            return Ok(self.literals.made[place].1);
        }
        let value = self.quotation(site, &[])?;
        self.literals.places.insert(site, self.literals.made.len());
        self.literals.made.push((site, value));
        Ok(value)
    }
}
