//! Infix operators. A language lists its own once, for both its parser and its printer.

use crate::machine::{Expr, Primitive};
use crate::syntax::{Connective, ExprId};

/// How tightly a form binds. A higher level needs no brackets inside a lower one.
pub type Level = u8;

/// The level of a form that never needs brackets.
pub const ATOM: Level = Level::MAX;

pub struct Operator {
    pub symbol: &'static str,
    pub level: Level,
    pub associativity: Associativity,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// Two in a row need brackets.
    Neither,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Primitive(Primitive),
    Logic(Connective),
    Orelse,
}

impl Operator {
    /// An operator that groups to the left and means a primitive, as most do.
    pub const fn new(symbol: &'static str, level: Level, op: Primitive) -> Operator {
        Operator::meaning(symbol, level, Meaning::Primitive(op))
    }

    pub const fn meaning(symbol: &'static str, level: Level, meaning: Meaning) -> Operator {
        Operator { symbol, level, associativity: Associativity::Left, meaning }
    }

    pub const fn right_associative(self) -> Operator {
        Operator { associativity: Associativity::Right, ..self }
    }

    pub const fn non_associative(self) -> Operator {
        Operator { associativity: Associativity::Neither, ..self }
    }

    /// Whether, in `a self b next c`, this operator takes `b`.
    pub fn goes_before(&self, next: &Operator) -> bool {
        self.level > next.level
            || (self.level == next.level && next.associativity == Associativity::Left)
    }

    /// The levels that its left and right operands must have, or else be in brackets.
    pub fn operand_levels(&self) -> [Level; 2] {
        match self.associativity {
            Associativity::Left => [self.level, self.level + 1],
            Associativity::Right => [self.level + 1, self.level],
            Associativity::Neither => [self.level + 1; 2],
        }
    }

    /// The operator in `table` that `expr` applies, and its operands.
    pub fn of(expr: Expr, table: &[Operator]) -> Option<(&Operator, ExprId, ExprId)> {
        let (meaning, left, right) = match expr {
            Expr::Binary { op, left, right, .. } => (Meaning::Primitive(op), left, right),
            Expr::Logic { op, left, right } => (Meaning::Logic(op), left, right),
            Expr::Orelse { first, second } => (Meaning::Orelse, first, second),
            _ => return None,
        };
        Some((table.iter().find(|operator| operator.meaning == meaning)?, left, right))
    }
}

/// What `word` means in a table of forms that are not infix.
pub fn meaning_of(words: &[(&str, Primitive)], word: &str) -> Option<Primitive> {
    words.iter().find(|&&(known, _)| known == word).map(|&(_, op)| op)
}

/// The word in such a table for `op`.
pub fn word_for(words: &[(&'static str, Primitive)], op: Primitive) -> &'static str {
    words.iter().find(|&&(_, meaning)| meaning == op).map_or("?", |&(word, _)| word)
}
