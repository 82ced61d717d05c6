//! Whole texts: a configuration, or a note that defines a name.

use std::sync::Arc;

use super::parts::{Guess, Match};
use super::patterns::Pattern;
use super::{Expected, Parser, Patterns, Refusal, Setting, Sort};
use crate::error::Error;
use crate::machine::CellName;
use crate::notation::definition::Part;
use crate::notation::read::code::Code;
use crate::notation::read::written::{Configuration, Filled, Node, Page, Reading, Written};
use crate::syntax::Source;

/// The likeliest way to read a configuration, and perhaps another.
pub fn configuration(
    source: &Arc<Source>,
    patterns: &Patterns,
    code: &mut Code,
    page: &mut Page,
) -> Result<(Configuration, Option<Configuration>), Error> {
    Parser::run(source, patterns, code, page, |parser| {
        let place = parser.place(0..parser.tokens.end());
        let placed = |reading| Configuration { reading, place: place.clone() };
        let mut readings = parser.configurations().into_iter().flatten().map(placed);
        Some((readings.next()?, readings.next()))
    })
}

/// Adds what a note defines to the `page`.
pub fn definition(
    source: &Arc<Source>,
    patterns: &Patterns,
    code: &mut Code,
    page: &mut Page,
) -> Result<(), Error> {
    Parser::run(source, patterns, code, page, Parser::definition)
}

impl<'p> Parser<'p> {
    /// Where a value stands in the place of an expression, it is the program's expression if that
    /// has one so written. In any other doubt it is a value, as it is before a step that is skipped.
    fn configurations(&mut self) -> [Option<Reading>; 2] {
        let patterns = self.patterns;
        let setting =
            if patterns.has_values_as_control { Setting::Operand } else { Setting::Alone };
        let own = patterns.has_values_as_control.then(|| self.own_expression()).flatten();
        let value = self.line(&patterns.apply, setting);
        if own.is_some() {
            return [own, value];
        }
        let only = value.or_else(|| self.line(&patterns.eval, setting)).or_else(|| {
            let mut reading = self.line(&patterns.apply_closure, setting)?;
            let lambda = self.code.lambda_of(&reading)?;
            let env = reading.node(Part::Env).filter(|_| !self.code.is_dynamic());
            let closure = self.add(Written::Closure { lambda, env }, 0..self.tokens.end());
            reading.parts.push((Part::Value, Filled::Node(closure)));
            Some(reading)
        });
        [only, None]
    }

    fn line(&mut self, variants: &'p [Pattern], setting: Setting) -> Option<Reading> {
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

    fn definition(&mut self) -> Option<()> {
        if let Some(thunk @ CellName::Thunk(_)) = CellName::named(self.tokens.get(0)) {
            let start = self.literal(1, &["↦"])?;
            let found = self.find(Sort::Value(Setting::Alone), start);
            let content = self.all_the_rest(&found)?;
            self.page.thunks.insert(thunk, content);
            return Some(());
        }
        let Some((after_name, sort)) =
            self.names(0).find(|&(end, _)| matches!(self.tokens.get(end), "=" | "has"))
        else {
            self.expect(0, Expected::Thing("a definition such as `ρ1 = …`"));
            return None;
        };
        let name = self.tokens.text(0..after_name);
        let found = if sort == Sort::Store && self.tokens.get(after_name) == "has" {
            let known = self.page.definitions.get(name).copied();
            let earlier = known.unwrap_or_else(|| self.add(Written::Empty, 0..after_name));
            self.entries(&self.patterns.cell, after_name + 1, earlier)
        } else {
            let start = self.literal(after_name, &["="])?;
            self.find(sort, start).to_vec()
        };
        let meaning = self.all_the_rest(&found)?;
        // So that no value can be inside itself, only a closure has a name.
        if matches!(sort, Sort::Value(_)) && !matches!(self.page[meaning], Written::Closure { .. })
        {
            let reach = self.tokens.end();
            self.refuse(Refusal { tokens: after_name + 1..reach, thing: "a closure", reach });
            return None;
        }
        self.page.definitions.insert(name.to_owned(), meaning);
        Some(())
    }

    /// The one of `found` that goes on to the end of the text.
    fn all_the_rest(&mut self, found: &[(usize, Node)]) -> Option<Node> {
        let &(end, node) = found.iter().max_by_key(|&&(end, _)| end)?;
        self.expect(end, Expected::Thing("nothing more"));
        (end == self.tokens.end() && self.limit.is_none()).then_some(node)
    }
}
