//! Values. Where two kinds are written alike, the first to be tried here wins.

use super::patterns::{Item, Pattern};
use super::{Expected, Found, Parser, Setting, Sort};
use crate::notation::definition::Part;
use crate::notation::read::written::{Atom, Node, Reading, Written};

impl<'p> Parser<'p> {
    /// The values from `at`, longest first.
    pub(super) fn values(&mut self, setting: Setting, at: usize) -> Found {
        let patterns = self.patterns;
        let refused_earlier = self.refused.clone();
        let mut found = self.conventionally_named(Sort::VALUE, at);
        for closure in &patterns.closures {
            found.extend(self.by_template(closure, at, |this, reading| {
                let lambda = this.code.lambda_of(reading)?;
                Some(Written::Closure { lambda, env: reading.node(Part::Env) })
            }));
        }
        found.extend(self.by_template(&patterns.continuation, at, |_, reading| {
            Some(Written::Continuation {
                k: reading.node(Part::K)?,
                stack: reading.node(Part::Stack),
            })
        }));
        found.extend(self.by_template(&patterns.delayed, at, |_, reading| {
            Some(Written::Delayed {
                expr: reading.expr(Part::Expr)?,
                env: reading.node(Part::Env)?,
            })
        }));
        let has_templates = !matches!(setting, Setting::Item | Setting::Field);
        if has_templates {
            found.extend(self.wrapped(&patterns.number, at, is_number));
            found.extend(self.wrapped(&patterns.boolean, at, is_boolean));
        }
        let is_bare =
            |pattern: &Pattern| !has_templates || pattern.items == [Item::Part(Part::Value)];
        for (end, written) in self.atoms(setting, at) {
            let is_unwrapped = (is_number(&written) && !is_bare(&patterns.number))
                || (is_boolean(&written) && !is_bare(&patterns.boolean));
            if !is_unwrapped || patterns.is_loose {
                found.push((end, self.add(written, at..end)));
            }
        }
        // A template such as `(num-val 3)` looks like a list, and need not be read as one too.
        if found
            .iter()
            .all(|&(end, _)| Some(end) < self.tokens.after_group(at).or(Some(usize::MAX)))
        {
            found.extend(self.data(setting, at));
        }
        if patterns.is_loose {
            found.extend(self.unknown(at));
        }
        if self.code.program().conventions.normalizes {
            found.extend(self.terms(setting, at));
        }
        if patterns.is_loose {
            found.extend(self.in_parentheses(setting, at));
            found.extend(self.named(Sort::VALUE, at));
        }
        match found.is_empty() {
            true => self.expect(at, Expected::Thing("a value")),
            false => self.refused = refused_earlier,
        }
        found.retain(|&(end, _)| end > at);
        found.sort_by_key(|&(end, _)| usize::MAX - end);
        found.dedup_by_key(|&mut (end, _)| end);
        found
    }

    /// A value in parentheses that it does not need.
    fn in_parentheses(&mut self, setting: Setting, at: usize) -> Option<(usize, Node)> {
        let is_group = self.tokens.get(at) == "(" && self.code.program().language.has_grouping();
        let end = self.tokens.after_group(at).filter(|_| is_group)?;
        Some((end, self.exactly(Sort::Value(setting), at + 1..end - 1)?))
    }

    fn by_template(
        &mut self,
        pattern: &'p Pattern,
        at: usize,
        written: impl Fn(&mut Self, &Reading) -> Option<Written>,
    ) -> Found {
        let readings = self.readings(pattern, at, Setting::Alone).into_iter();
        let value = |(end, reading)| {
            let written = written(self, &reading)?;
            Some((end, self.add(written, at..end)))
        };
        readings.filter_map(value).collect()
    }

    /// The numbers or booleans in a template such as `(num-val $value)`.
    fn wrapped(&mut self, pattern: &'p Pattern, at: usize, fits: fn(&Written) -> bool) -> Found {
        if pattern.items.len() == 1 {
            return Vec::new();
        }
        let readings = self.readings(pattern, at, Setting::Item).into_iter();
        let values = readings.filter_map(|(end, reading)| Some((end, reading.node(Part::Value)?)));
        values
            .filter(|&(_, value)| {
                fits(&self.page[value]) || matches!(self.page[value], Written::Unknown(..))
            })
            .collect()
    }
}

fn is_number(written: &Written) -> bool {
    matches!(written, Written::Atom(Atom::Integer(_) | Atom::Fraction(_) | Atom::Float(_)))
}

fn is_boolean(written: &Written) -> bool {
    matches!(written, Written::Atom(Atom::Bool(_)))
}
