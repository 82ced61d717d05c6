//! Values. Where two kinds are written alike, the first to be tried here wins.

use std::collections::HashSet;

use super::patterns::{Item, Pattern};
use super::{Expected, Found, Parser, Setting, Sort};
use crate::notation::definition::Part;
use crate::notation::read::written::{Atom, Reading, Written};

impl<'p> Parser<'p> {
    /// The values from `at`, longest first.
    pub(super) fn values(&mut self, setting: Setting, at: usize) -> Found {
        let patterns = self.patterns;
        let refused_earlier = self.refused.clone();
        let closure =
            if self.code.is_dynamic() { &patterns.dynamic_closure } else { &patterns.closure };
        let mut found = self.named(Sort::Value(Setting::Alone), at);
        found.extend(self.by_template(closure, at, |this, reading| {
            let lambda = this.code.lambda_of(reading)?;
            Some(Written::Closure { lambda, env: reading.node(Part::Env) })
        }));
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
        let has_templates = setting != Setting::Item;
        if has_templates {
            found.extend(self.wrapped(&patterns.number, at, is_number));
            found.extend(self.wrapped(&patterns.boolean, at, is_boolean));
        }
        let is_bare =
            |pattern: &Pattern| !has_templates || pattern.items == [Item::Part(Part::Value)];
        for (end, written) in self.atoms(setting, at) {
            let is_unwrapped = (is_number(&written) && !is_bare(&patterns.number))
                || (is_boolean(&written) && !is_bare(&patterns.boolean));
            if !is_unwrapped {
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
        match found.is_empty() {
            true => self.expect(at, Expected::Thing("a value")),
            false => self.refused = refused_earlier,
        }
        let mut ends = HashSet::new();
        found.retain(|&(end, _)| end > at && ends.insert(end));
        found.sort_by_key(|&(end, _)| usize::MAX - end);
        found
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
        values.filter(|&(_, value)| fits(&self.page[value])).collect()
    }
}

fn is_number(written: &Written) -> bool {
    matches!(written, Written::Atom(Atom::Integer(_) | Atom::Fraction(_) | Atom::Float(_)))
}

fn is_boolean(written: &Written) -> bool {
    matches!(written, Written::Atom(Atom::Bool(_)))
}
