//! Matching one template. Where its code and its names end is guessed from what follows them, and
//! the guess is checked only once the rest has matched, since parsing is the slow part.

use std::iter;
use std::ops::Range;

use super::patterns::{Item, Pattern};
use super::{Expected, Parser, Refusal, Setting, Sort};
use crate::languages::Grouping;
use crate::notation::definition::Part;
use crate::notation::read::written::{Filled, Key, Node, Parameters, Reading, Written};

/// How many ends are tried for an expression, besides those before its first space.
const MOST_ENDS: usize = 3;

/// And how many, where the mark that should end it has been left out.
const MOST_UNMARKED_ENDS: usize = 100;

/// The most tokens in a name such as `call-with-current-continuation`, or in a number.
const LONGEST_RUN: usize = 32;

/// A way in which a template may fit.
#[derive(Clone)]
pub struct Match {
    pub end: usize,
    pub parts: Vec<(Part, Guess)>,
}

#[derive(Clone)]
pub enum Guess {
    Sure(Node),
    Tokens(Range<usize>),
}

impl<'p> Parser<'p> {
    /// The ways in which `pattern` may fit from `at`. Its `$value` stands in this `setting`.
    pub(super) fn matches(
        &mut self,
        pattern: &'p Pattern,
        at: usize,
        setting: Setting,
    ) -> Vec<Match> {
        // Most templates are ruled out by their first mark.
        if let Some(Item::Literal(first)) = pattern.items.first()
            && self.literal(at, first).is_none()
        {
            return Vec::new();
        }
        let mut matches = vec![Match { end: at, parts: Vec::new() }];
        for (index, item) in pattern.items.iter().enumerate() {
            let mut longer = Vec::new();
            for Match { end: at, parts } in matches {
                match item {
                    Item::Literal(literal) => {
                        longer.extend(self.literal(at, literal).map(|end| Match { end, parts }));
                    }
                    Item::Gap if self.tokens.gap(at).is_none() => {}
                    Item::Gap => longer.push(Match { end: at + 1, parts }),
                    &Item::LeftOff(part) => {
                        let empty = (part, Guess::Sure(self.add(Written::Empty, at..at)));
                        longer.push(Match { end: at, parts: [parts, vec![empty]].concat() });
                    }
                    Item::End if at == self.tokens.end() => longer.push(Match { end: at, parts }),
                    Item::End => self.expect(at, Expected::Thing("nothing more")),
                    &Item::Part(part) => {
                        let next = pattern.items.get(index + 1);
                        for (end, guess) in self.guesses(part, at, next, setting) {
                            let parts = parts.iter().cloned().chain([(part, guess)]).collect();
                            longer.push(Match { end, parts });
                        }
                    }
                }
                if !self.spend(1, at) || longer.len() > self.work_left {
                    self.spend(longer.len(), at);
                    return Vec::new();
                }
            }
            matches = longer;
        }
        matches
    }

    /// Each end of `pattern` from `at`, with what its parts then are.
    pub(super) fn readings(
        &mut self,
        pattern: &'p Pattern,
        at: usize,
        setting: Setting,
    ) -> Vec<(usize, Reading)> {
        let mut readings: Vec<(usize, Reading)> = Vec::new();
        for Match { end, parts } in self.matches(pattern, at, setting) {
            if self.spend(readings.len(), at) && readings.iter().all(|(other, _)| *other != end) {
                readings.extend(self.checked(&pattern.key, &parts, end).map(|it| (end, it)));
            }
        }
        readings
    }

    /// What `parts` are, if each guess is right. Their template fits up to `reach`.
    pub(super) fn checked(
        &mut self,
        key: &Key,
        parts: &[(Part, Guess)],
        reach: usize,
    ) -> Option<Reading> {
        let mut reading = Reading { key: key.clone(), parts: Vec::new() };
        for (part, guess) in parts {
            let filled = match guess {
                Guess::Sure(node) => Filled::Node(*node),
                Guess::Tokens(tokens) => self.filled(key, *part, tokens.clone()).or_else(|| {
                    self.refuse(Refusal { tokens: tokens.clone(), thing: thing(*part), reach });
                    None
                })?,
            };
            reading.parts.push((*part, filled));
        }
        Some(reading)
    }

    /// The ends of the tokens from `at` that have no space or bracket between them, longest first.
    pub(super) fn run_ends(&self, at: usize) -> impl Iterator<Item = usize> + use<> {
        let is_in_run = |&next: &usize| {
            next < self.next_foreign[at.min(self.tokens.end())]
                && !self.tokens.is_bracket(next)
                && (next == at || self.tokens.is_joined(next))
        };
        let length = (at..at + LONGEST_RUN).take_while(is_in_run).count();
        (at + 1..=at + length).rev()
    }

    fn guesses(
        &mut self,
        part: Part,
        at: usize,
        next: Option<&Item>,
        setting: Setting,
    ) -> Vec<(usize, Guess)> {
        let sort = match part {
            Part::Value => Sort::Value(setting),
            Part::Function | Part::Left | Part::Address => Sort::Value(Setting::Alone),
            Part::Env => Sort::Env,
            Part::K => Sort::K,
            Part::Stack => Sort::Stack,
            Part::Store => Sort::Store,
            Part::Bindings => Sort::Bindings,
            Part::Frame => {
                let mut ends = Vec::from_iter(self.tokens.after_group(at));
                // People leave off the brackets of a frame that keeps no environment.
                if self.patterns.is_loose && matches!(next, Some(Item::Literal(_))) {
                    ends.extend(self.expression_ends(at, self.tokens.end(), next));
                    ends.dedup();
                }
                return self.unchecked(at, ends, thing(part));
            }
            Part::Param | Part::Name | Part::First | Part::Second | Part::Op => {
                // Fun's `(+)` is a name.
                let ends = self.tokens.after_group(at).into_iter().chain(self.run_ends(at));
                return self.unchecked(at, ends, thing(part));
            }
            Part::Expr
            | Part::Code
            | Part::Body
            | Part::Arg
            | Part::Right
            | Part::Test
            | Part::Then
            | Part::Else
            | Part::Next => {
                let ends =
                    self.expression_ends(at, self.next_foreign[at.min(self.tokens.end())], next);
                return self.unchecked(at, ends, thing(part));
            }
        };
        self.find(sort, at).iter().map(|&(end, node)| (end, Guess::Sure(node))).collect()
    }

    fn unchecked(
        &mut self,
        at: usize,
        ends: impl IntoIterator<Item = usize>,
        thing: &'static str,
    ) -> Vec<(usize, Guess)> {
        let guesses = Vec::from_iter(ends.into_iter().map(|end| (end, Guess::Tokens(at..end))));
        if guesses.is_empty() {
            self.expect(at, Expected::Thing(thing));
        }
        guesses
    }

    /// Where an expression from `at` may end. Printing brackets one that has the `next` text in it,
    /// or that has a space and nothing to end it, so the likeliest end is the first such.
    fn expression_ends(&mut self, at: usize, barrier: usize, next: Option<&Item>) -> Vec<usize> {
        let tokens = &self.tokens;
        let mut looks = 0;
        let ends = iter::successors(tokens.after_item(at), |&end| tokens.after_item(end));
        let mut ends = ends.take_while(|&end| end <= barrier).inspect(|_| looks += 1).peekable();
        let joined = Vec::from_iter(iter::from_fn(|| ends.next_if(|&end| tokens.is_joined(end))));
        let ends: Vec<usize> = match next {
            Some(Item::Literal(literal)) => {
                let is_followed = |end: &usize| tokens.after(*end, literal).is_some();
                let is_unmarked = literal.iter().all(|mark| tokens.may_lack(at, mark));
                let most = if is_unmarked { MOST_UNMARKED_ENDS } else { MOST_ENDS };
                let spaced = ends.filter(is_followed).take(most);
                joined.into_iter().filter(is_followed).chain(spaced).collect()
            }
            Some(Item::End) => joined.into_iter().chain(ends).last().into_iter().collect(),
            Some(Item::Part(_) | Item::Gap | Item::LeftOff(_)) | None => {
                let first = ends.next();
                // A language with no brackets for grouping leaves a person no way to mark the end.
                let is_unmarked = self.patterns.is_loose
                    && self.code.program().language.grouping == Grouping::InNotations;
                let later = ends.take(if is_unmarked { MOST_UNMARKED_ENDS } else { MOST_ENDS });
                first.into_iter().chain(joined.into_iter().rev()).chain(later).collect()
            }
        };
        self.spend(looks / 8, at);
        ends
    }

    fn filled(&mut self, key: &Key, part: Part, tokens: Range<usize>) -> Option<Filled> {
        if part == Part::Frame {
            return self.frame(tokens).map(Filled::Node);
        }
        let text = self.text(tokens.clone())?;
        match (part, key) {
            (Part::Name | Part::First | Part::Second, _) => self.code.name(text).map(Filled::Name),
            (Part::Param, _) => self.parameters(tokens.clone()).map(Filled::Parameters),
            (Part::Op, Key::Rule(_, Some(own))) => {
                (own == text).then(|| Filled::Operator(own.clone()))
            }
            (Part::Op, &Key::Rule(rule, None)) => {
                self.code.has_operator(rule, text).then(|| Filled::Operator(text.to_owned()))
            }
            (Part::Code, _) => {
                let expr = self.code.expression(text);
                let is_code =
                    |&it: &_| self.code.tree().lambda(it).is_some() || self.code.gap(it).is_some();
                expr.filter(is_code).map(Filled::Expr)
            }
            _ => self.code.expression(text).map(Filled::Expr),
        }
    }

    /// `x`, `(a, b)`, `(a b)` or `(a . b)`
    fn parameters(&mut self, tokens: Range<usize>) -> Option<Parameters> {
        let text = self.tokens.text(tokens);
        if let Some(name) = self.code.name(text) {
            return Some(Parameters { names: vec![name], has_rest: false });
        }
        let words = text.strip_prefix('(')?.strip_suffix(')')?.split([',', ' ', '\t', '\n']);
        let mut words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        let has_rest = matches!(words[..], [.., ".", _]);
        if has_rest {
            words.remove(words.len() - 2);
        }
        let names = words.into_iter().map(|word| self.code.name(word)).collect::<Option<_>>()?;
        Some(Parameters { names, has_rest })
    }
}

/// What a message calls the code or the name that `part` stands for.
fn thing(part: Part) -> &'static str {
    match part {
        Part::Name | Part::First | Part::Second => "a variable",
        Part::Param => "a function's parameters",
        Part::Op => "an operator",
        Part::Code => "a function",
        Part::Frame => "a frame",
        _ => "an expression",
    }
}
