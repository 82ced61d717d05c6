//! Whether what a student wrote is one way to write a part of the true run.
//!
//! The true text has names in it. Where it has one, the student may have a name of their own, or the
//! thing written out, which is then matched with its definition in turn.

use std::iter::once;

use super::key::Templates;
use super::names::{Renaming, Uses};
use super::tokens::Token::{self, Binds, Close, MayOpen, Open, Symbol, Word};
use super::tokens::{between_commas, in_ascii, outermost};
use crate::machine::CellName;
use crate::notation::Name;
use crate::wording::name::leading_label;
use crate::wording::pattern;

/// The deepest that the matcher recurses into brackets and dots.
const MOST_DEPTH: usize = 200;

/// Dots can be matched in many ways. The search stops after this much work for each token.
const WORK_PER_TOKEN: usize = 200;

pub struct Matcher<'k> {
    templates: &'k Templates,
    renaming: &'k Renaming,
    step: u64,
    /// The student's names so far, and what each stands for.
    pub uses: Uses,
    depth: usize,
    work_left: usize,
}

impl<'k> Matcher<'k> {
    pub fn new(templates: &'k Templates, renaming: &'k Renaming, step: u64) -> Matcher<'k> {
        Matcher { templates, renaming, step, uses: Vec::new(), depth: 0, work_left: 0 }
    }

    /// Whether `given` is the text `truth`.
    pub fn is_text(&mut self, given: &[Token], truth: &[Token]) -> bool {
        self.work_left = WORK_PER_TOKEN * (given.len() + 20) + 4 * truth.len();
        self.sequence(given, truth)
    }

    /// Whether `given` is a name for `thing`, or `thing` written out.
    pub fn stands_for(&mut self, given: &[Token], thing: Name) -> bool {
        match thing {
            Name::Stack(_) => false,
            Name::Store(version) => self.attempt(|this| this.store(given, version)),
            _ => self.is_text(given, &[Token::Name(thing)]),
        }
    }

    pub fn is_content(&mut self, given: &[Token], cell: CellName, step: u64) -> bool {
        self.templates.content(cell, step).is_some_and(|truth| self.is_text(given, truth))
    }

    /// Runs `test`. If it fails, the names that it recorded are forgotten.
    fn attempt(&mut self, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let known = self.uses.len();
        self.depth += 1;
        let holds = self.depth <= MOST_DEPTH && test(self);
        self.depth -= 1;
        self.uses.truncate(if holds { usize::MAX } else { known });
        holds
    }

    fn sequence(&mut self, given: &[Token], truth: &[Token]) -> bool {
        self.attempt(|this| has_same_tokens(given, truth) || this.token_by_token(given, truth))
    }

    fn token_by_token<'t>(&mut self, mut given: &[Token], mut truth: &'t [Token]) -> bool
    where
        'k: 't,
    {
        while self.work() {
            let real = &truth[truth.iter().take_while(|token| !token.is_written()).count()..];
            match (given, real) {
                // An environment may leave off its `: ρ0`.
                ([], [] | [Symbol(':'), Token::Name(Name::Env(0))]) => return true,
                ([first, rest @ ..], _) if first.is_wildcard() => {
                    return self.after_dots(rest, truth);
                }
                ([], _) | (_, []) => return false,
                _ => {}
            }
            if let Some((taken, passed)) = self.first(given, real) {
                given = &given[taken..];
                truth = &real[passed..];
            } else if let Some((taken, passed)) = self.parenthesized(given, truth, real) {
                given = &given[taken..];
                truth = &truth[passed..];
            } else if let [Token::Name(chain @ (Name::Env(_) | Name::Continuation(_)))] = real {
                let Some(definition) = self.templates.definition(*chain, self.step) else {
                    return false;
                };
                truth = definition;
            } else {
                return false;
            }
        }
        false
    }

    /// Matches the first item of each side. Returns how many tokens it takes up on each.
    fn first(&mut self, given: &[Token], truth: &[Token]) -> Option<(usize, usize)> {
        Some(match (given, truth) {
            ([Word(word), rest @ ..], [Token::Name(name), after @ ..])
                if rest.is_empty() || !after.is_empty() || matches!(name, Name::Closure(_)) =>
            {
                self.name(word, *name).then_some((1, 1))?
            }
            ([Open(_, 2), _], [Token::Name(Name::Env(0))]) => (2, 1),
            ([Open('(' | '{', length), ..], [Token::Name(closure @ Name::Closure(_)), ..]) => {
                let definition = self.templates.definition(*closure, self.step)?;
                self.sequence(&given[..*length], definition).then_some((*length, 1))?
            }
            ([Open('[', 2), ..], [Symbol('□'), ..]) => (2, 1),
            ([Word(word), ..], [Symbol('□'), ..]) if &**word == "_" => (1, 1),
            ([Word(word), ..], [Open('[', 2), ..]) if &**word == "nil" => (1, 2),
            ([Symbol(',' | '='), ..], [Binds, ..]) => (1, 1),
            ([Symbol('-'), Symbol('>'), ..], [Binds, ..]) => (2, 1),
            ([Open(own, taken), ..], [Open(ours, passed), ..]) => {
                let is_alike =
                    (*own == '[') == (*ours == '[') || !self.templates.language.has_grouping;
                (is_alike && self.sequence(&given[1..taken - 1], &truth[1..passed - 1]))
                    .then_some((*taken, *passed))?
            }
            ([Word(own), ..], [Word(ours), ..]) => is_word(own, ours).then_some((1, 1))?,
            ([own @ (Symbol(_) | Close(_)), ..], [ours, ..]) if own == ours => (1, 1),
            _ => return None,
        })
    }

    /// As `first`, where one side has parentheses that the other can do without. `real` is `truth`
    /// from its first real token.
    fn parenthesized(
        &mut self,
        given: &[Token],
        truth: &[Token],
        real: &[Token],
    ) -> Option<(usize, usize)> {
        // A frame that keeps no environment needs none.
        if let [Open('(', length), ..] = *real
            && let [Symbol(':'), Token::Name(Name::Continuation(_))] = real[length..]
            && let Some(colon) = outermost(given).find(|&at| given[at] == Symbol(':'))
            && is_one_part(&real[1..length - 1])
            && self.sequence(&given[..colon], &real[1..length - 1])
        {
            return Some((colon, truth.len() - 2));
        }
        let [Open('(' | '{', taken), ..] = *given else { return None };
        let start = truth.len() - real.len();
        let atom = match real {
            [Symbol('-'), Word(_), ..] => 2,
            _ => real[0].extent(),
        };
        let parts = (0..start).rev().filter_map(|at| {
            if let MayOpen(length) = truth[at] { Some(at..at + length) } else { None }
        });
        let is_value = matches!(real, [Token::Name(_), ..]);
        let mut groups = once(start..start + atom).chain(parts).chain(once(start..truth.len()));
        let group = groups.find(|group| {
            (self.templates.language.has_grouping || is_value)
                && truth.get(group.clone()).is_some_and(|group| {
                    is_one_part(group) && self.sequence(&given[1..taken - 1], group)
                })
        });
        group.map(|group| (taken, group.end))
    }

    /// Whether `rest` is the end of `truth`. Dots stand for whole brackets, never for half of one.
    fn after_dots<'t>(&mut self, rest: &[Token], mut truth: &'t [Token]) -> bool
    where
        'k: 't,
    {
        while !rest.is_empty() && self.work() {
            if self.sequence(rest, truth) {
                return true;
            }
            truth = match truth {
                [Token::Name(chain @ (Name::Env(_) | Name::Continuation(_)))] => {
                    self.templates.definition(*chain, self.step).unwrap_or_default()
                }
                [first, ..] => &truth[first.extent()..],
                [] => return false,
            };
        }
        rest.is_empty()
    }

    /// A name, an earlier store with its changes as in `σ2[a1 ↦ 8]`, or every cell.
    fn store(&mut self, given: &[Token], version: u64) -> bool {
        let Some(last) = outermost(given).last() else { return false };
        match given.split_at(last) {
            ([], [Word(word)]) => self.name(word, Name::Store(version)),
            ([], [only]) => only.is_wildcard(),
            (earlier, [Open(..), cells @ .., _])
                if let Some(store) = self.templates.store(version) =>
            {
                let Some((mut listed, has_dots)) = self.cells(cells, store.step) else {
                    return false;
                };
                listed.sort();
                listed.dedup();
                if earlier.is_empty() {
                    return has_dots || listed.len() == store.size;
                }
                let Some(before) = version.checked_sub(1) else { return false };
                let is_listed = |cell: &CellName| listed.binary_search(cell).is_ok();
                (has_dots || store.changed.iter().all(is_listed))
                    && self.attempt(|this| this.store(earlier, before))
            }
            _ => false,
        }
    }

    /// The cells of `a1 ↦ 8, a2 ↦ 3` if all are right at `step`, and whether dots stand for more.
    fn cells(&mut self, given: &[Token], step: u64) -> Option<(Vec<CellName>, bool)> {
        let mut listed = Vec::new();
        let mut has_dots = false;
        for item in between_commas(given).into_iter().filter(|item| !item.is_empty()) {
            match item {
                [only] if only.is_wildcard() => has_dots = true,
                [Word(cell), Symbol('-'), Symbol('>'), content @ ..]
                | [Word(cell), Symbol('=' | ':'), content @ ..] => {
                    let cell = CellName::named(cell)?;
                    listed.push(self.is_content(content, cell, step).then_some(cell)?);
                }
                _ => return None,
            }
        }
        Some((listed, has_dots))
    }

    fn name(&mut self, word: &str, thing: Name) -> bool {
        if word.eq_ignore_ascii_case("show") {
            return thing == Name::SHOW;
        }
        // A word such as `true` or `a1` is a value, so it cannot be a student's name for something.
        let is_value = matches!(word, "true" | "false" | "nil")
            || CellName::named(word).is_some()
            || (matches!(thing, Name::Closure(_))
                && self.templates.language.conventions.initial_value(word).is_some());
        let is_name = (word
            .starts_with(|character: char| character.is_alphabetic() || character == '∅')
            && !is_value)
            || leading_label(word).is_some();
        let holds = is_name && self.renaming.allows(word, thing);
        self.uses.extend(holds.then(|| (word.into(), thing)));
        holds
    }

    fn work(&mut self) -> bool {
        self.work_left = self.work_left.saturating_sub(1);
        self.work_left > 0
    }
}

fn is_word(own: &str, ours: &str) -> bool {
    own == ours || pattern::matches(own, ours) || (!ours.is_ascii() && own == in_ascii(ours))
}

/// Whether the two are the same tokens, which needs no search however deep they nest.
fn has_same_tokens(given: &[Token], truth: &[Token]) -> bool {
    let mut truth = truth.iter().filter(|token| token.is_written());
    let is_next = |own: &Token| match (own, truth.next()) {
        (Open(own, _), Some(Open(ours, _))) => own == ours,
        (own, ours) => Some(own) == ours,
    };
    given.iter().all(is_next) && truth.next().is_none()
}

/// Parentheses around several parts would make them one, so those are never redundant.
fn is_one_part(tokens: &[Token]) -> bool {
    outermost(tokens).all(|at| !matches!(tokens[at], Symbol(',') | Binds))
}
