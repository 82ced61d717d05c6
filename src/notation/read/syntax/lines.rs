//! Whole texts: a configuration, one part of one, or what a name is defined as.

use super::parts::{Guess, Match};
use super::patterns::Pattern;
use super::{Expected, Parser, Setting, Sort};
use crate::notation::definition::Part;
use crate::notation::read::written::{Filled, Node, Reading, Written};

impl<'p> Parser<'p> {
    /// `⟨e, env, k⟩`
    pub fn evaluation(&mut self) -> Option<Reading> {
        self.line(&self.patterns.eval)
    }

    /// `[k, v]`
    pub fn application(&mut self) -> Option<Reading> {
        match self.line(&self.patterns.apply) {
            Some(value) if !self.has_abbreviated_lambda(&value) => Some(value),
            value => self.closure_as_control().or(value),
        }
    }

    /// Whether the value of `reading` is a name for a lambda, and so not for a whole closure.
    fn has_abbreviated_lambda(&mut self, reading: &Reading) -> bool {
        let Some(Written::Name(word)) = reading.node(Part::Value).map(|it| &self.page[it]) else {
            return false;
        };
        self.code.is_defined(word) && self.code.written_lambda(word).is_some()
    }

    /// A notation may put a closure's code in the control, and its environment beside that.
    fn closure_as_control(&mut self) -> Option<Reading> {
        let mut reading = self.line(&self.patterns.apply_closure)?;
        let lambda = self.code.lambda_of(&reading).filter(|&it| self.code.gap(it).is_none())?;
        let env = reading.node(Part::Env).filter(|_| !self.code.is_dynamic());
        let closure = self.add(Written::Closure { lambda, env }, 0..self.tokens.end());
        reading.parts.push((Part::Value, Filled::Node(closure)));
        Some(reading)
    }

    /// The likeliest way to read a configuration of either form, and perhaps another. Where a value
    /// stands in the place of an expression, it is the program's expression if that has one so
    /// written. In any other doubt it is a value, as it is before a step that is skipped.
    pub fn configurations(&mut self) -> Option<(Reading, Option<Reading>)> {
        let own = self.patterns.has_values_as_control.then(|| self.own_expression()).flatten();
        let value = self.line(&self.patterns.apply);
        if let Some(own) = own {
            return Some((own, value));
        }
        // A word of the writer's may be a variable as well as a name for a value.
        let is_word = |it: &Reading| {
            it.node(Part::Value).is_some_and(|it| matches!(self.page[it], Written::Name(_)))
        };
        match value {
            Some(value) if is_word(&value) => Some((value, self.evaluation())),
            _ => Some((value.or_else(|| self.evaluation()).or_else(|| self.application())?, None)),
        }
    }

    /// The value that is all of the text, as it would stand in the control.
    pub fn control_value(&mut self) -> Option<Node> {
        self.all(Sort::Value(self.setting_of_control()))
    }

    /// The thing of this `sort` that is all of the text.
    pub fn all(&mut self, sort: Sort) -> Option<Node> {
        let (end, node) = self.first(sort)?;
        self.expect(end, Expected::Thing("nothing more"));
        (end == self.tokens.end()).then_some(node)
    }

    /// The thing that the text starts with, and the remark that follows it, if any.
    pub fn before_remark(&mut self, sort: Sort) -> Option<(Node, String)> {
        let (end, node) = self.first(sort)?;
        self.expect(end, Expected::Thing("nothing more"));
        let next = self.tokens.get(end);
        let is_prose = next.starts_with(char::is_alphabetic) || "(#/-<←".contains(next);
        let is_apart =
            !self.tokens.is_joined(end) && (is_prose || self.tokens.space_before(end).len() > 1);
        let is_remark = self.patterns.is_loose && (is_apart || matches!(next, "," | ";" | "."));
        let remark =
            self.tokens.text(end..self.tokens.end()).trim_start_matches([',', ';', '.', ' ']);
        (end == self.tokens.end() || is_remark).then(|| (node, remark.to_owned()))
    }

    /// The longest thing of this `sort` that the text starts with.
    fn first(&mut self, sort: Sort) -> Option<(usize, Node)> {
        self.find(sort, 0).iter().copied().rev().max_by_key(|&(end, _)| end)
    }

    fn setting_of_control(&self) -> Setting {
        if self.patterns.has_values_as_control { Setting::Operand } else { Setting::Alone }
    }

    fn line(&mut self, variants: &'p [Pattern]) -> Option<Reading> {
        let setting = self.setting_of_control();
        variants.iter().find_map(|it| self.readings(it, 0, setting).pop()).map(|(_, it)| it)
    }

    fn own_expression(&mut self) -> Option<Reading> {
        self.patterns.eval.iter().find_map(|pattern| {
            self.matches(pattern, 0, Setting::Alone).into_iter().find_map(|Match { end, parts }| {
                let (_, Guess::Tokens(tokens)) = parts.iter().find(|(it, _)| *it == Part::Expr)?
                else {
                    return None;
                };
                let text = self.text(tokens.clone())?;
                self.code.own(text)?;
                self.checked(&pattern.key, &parts, end)
            })
        })
    }
}
