//! Variables that stand in for what no language has a grammar for: holes, values, dots and blanks.

use super::Code;
use crate::notation::read::written::Gap;
use crate::notation::{Printer, WHOLE};
use crate::syntax::ExprId;

// Each starts with the languages' `STAND_IN`.
pub const HOLE: &str = "zzhole";
/// A number follows this one.
pub const VALUE: &str = "zzvalue";
const DOTS: &str = "zzdots";
const BLANK: &str = "zzblank";

pub fn for_gap(gap: Gap) -> &'static str {
    match gap {
        Gap::Dots => DOTS,
        Gap::Blank => BLANK,
    }
}

impl Code {
    /// The gap that is all of `expr`.
    pub fn gap(&self, expr: ExprId) -> Option<Gap> {
        gap_named(self.tree().name(self.tree().variable(expr)?.name))
    }

    pub fn is_stand_in(&self, expr: ExprId) -> bool {
        let name = self.tree().variable(expr).map(|variable| self.tree().name(variable.name));
        name.is_some_and(|name| name == HOLE || name.starts_with(VALUE)) || self.gap(expr).is_some()
    }

    /// The text of `expr` with `…` for each of its gaps, and the worst of those, if it has any.
    pub fn with_gaps(&self, expr: ExprId) -> Option<(String, Gap)> {
        self.tree().symbol(DOTS).or(self.tree().symbol(BLANK))?;
        let text = self.text(expr);
        let gap = [Gap::Blank, Gap::Dots].into_iter().find(|&gap| text.contains(for_gap(gap)))?;
        Some((text.replace(DOTS, "…").replace(BLANK, "…"), gap))
    }

    pub fn text(&self, expr: ExprId) -> String {
        Printer::new(self.program(), WHOLE).expr(expr).to_string()
    }
}

pub fn gap_named(name: &str) -> Option<Gap> {
    [Gap::Dots, Gap::Blank].into_iter().find(|&gap| for_gap(gap) == name)
}
