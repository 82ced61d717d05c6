//! From text to what is [`Written`], by the notation's templates.
//!
//! # Note: every way of reading
//!
//! Any text may stand between a template's parts, so one token of lookahead decides nothing. For
//! each [`Sort`] of thing and each position, the parser finds every position where such a thing
//! could end, and remembers them. Usually there is one, and the work is linear. A notation or a text
//! that makes it much more than that is refused, as is one that nests too deeply. A chain of frames
//! or of bindings is no nesting, however its templates are bracketed.

mod atoms;
mod built_in_frames;
mod chains;
mod data;
mod extent;
mod frames;
mod lines;
mod loose;
mod names;
mod outline;
mod parts;
mod patterns;
mod records;
pub mod tokens;
mod values;

use std::mem;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::Code;
use super::written::{Node, Page, Place, Written};
use crate::error::Error;
use crate::syntax;
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words;
pub use extent::Extent;
pub use names::{conventional_sort, spelled, trailing_number};
pub use patterns::Patterns;
use tokens::Tokens;

/// How deeply values, environments and continuations may be written inside each other.
pub const MAX_DEPTH: usize = 250;

/// More stack than one level of that needs.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 16 << 10 } else { 3 << 10 };

/// The most work for each byte of a text. A unit is a look at one token, or at one byte of code.
const WORK_PER_BYTE: usize = 50;

/// Every text counts as this many bytes longer.
const SPARE_BYTES: usize = 500;

/// The most things that an error says were expected.
const MOST_EXPECTED: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sort {
    Value(Setting),
    Env,
    /// The bindings of a map.
    Bindings,
    K,
    Stack,
    Store,
}

impl Sort {
    pub const VALUE: Sort = Sort::Value(Setting::Alone);
}

/// Where a value stands, which changes how some are written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Setting {
    Alone,
    /// In the place of an expression, where Scheme's symbols and lists are quoted.
    Operand,
    /// Directly inside data, where numbers and booleans have no template.
    Item,
    /// In a constructor's call, where data is quoted as an operand is, but numbers are as items are.
    Field,
}

impl Setting {
    /// Whether a symbol or a list is quoted there.
    fn is_expression(self) -> bool {
        matches!(self, Setting::Operand | Setting::Field)
    }
}

/// Each position where a thing could end, with that thing. The likeliest comes first.
type Found = Vec<(usize, Node)>;

pub struct Parser<'p> {
    whole: &'p Place,
    tokens: Tokens<'p>,
    patterns: &'p Patterns,
    code: &'p mut Code,
    page: &'p mut Page,
    /// For each position, the first one from there with a mark that no code has.
    next_foreign: Vec<usize>,
    found: FxHashMap<(Sort, usize), Rc<Found>>,
    /// The frame in the program's own syntax that some tokens are.
    frames: FxHashMap<Range<usize>, Option<Node>>,
    depth: usize,
    work_left: usize,
    /// The limit that has been met. Nothing more is then found.
    limit: Option<Error>,
    /// The furthest position at which reading has failed, and what would have done there.
    furthest: usize,
    expected: Vec<Expected<'p>>,
    refused: Option<Refusal>,
}

/// Some `tokens` that are not the `thing` that their template needs, though that fits up to `reach`.
#[derive(Clone)]
struct Refusal {
    tokens: Range<usize>,
    thing: &'static str,
    reach: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Expected<'p> {
    Token(&'p str),
    Thing(&'static str),
}

impl<'p> Parser<'p> {
    /// What `read` makes of the text at `whole`.
    pub fn run<T>(
        whole: &'p Place,
        patterns: &'p Patterns,
        code: &'p mut Code,
        page: &'p mut Page,
        read: impl FnOnce(&mut Parser<'p>) -> Option<T>,
    ) -> Result<T, Error> {
        let mut tokens = Tokens::of(whole.text(), patterns.has_strings);
        tokens.is_loose = patterns.is_loose;
        let mut next_foreign = vec![tokens.end(); tokens.end() + 1];
        for at in (0..tokens.end()).rev() {
            let is_foreign = tokens.get(at).starts_with(|mark| code.survey.is_foreign(mark))
                && tokens.gap(at).is_none();
            next_foreign[at] = if is_foreign { at } else { next_foreign[at + 1] };
        }
        let mut parser = Parser {
            work_left: WORK_PER_BYTE.saturating_mul(whole.bytes.len() + SPARE_BYTES),
            whole,
            tokens,
            patterns,
            code,
            page,
            next_foreign,
            found: FxHashMap::default(),
            frames: FxHashMap::default(),
            depth: 0,
            limit: None,
            furthest: 0,
            expected: Vec::new(),
            refused: None,
        };
        let stack = MAX_DEPTH.min(parser.tokens.end() + 8) * STACK_PER_LEVEL;
        if !syntax::can_allocate_stack(stack) {
            return Err(Error::limit("the system has too little memory to read a configuration"));
        }
        let read = syntax::on_stack(stack, || read(&mut parser));
        match parser.limit.take() {
            Some(limit) => Err(limit),
            None => read.ok_or_else(|| parser.mistake()),
        }
    }

    /// The things of this `sort` that start at `at`.
    fn find(&mut self, sort: Sort, at: usize) -> Rc<Found> {
        if let Some(known) = self.found.get(&(sort, at)) {
            return known.clone();
        }
        if self.depth == MAX_DEPTH {
            let message = format!("this nests more than {MAX_DEPTH} levels deep");
            self.give_up(at, Error::limit(message).hint("give some of the inner parts names"));
        }
        if !self.spend(1, at) {
            return Rc::default();
        }
        // A thing that starts with itself finds nothing there.
        self.found.insert((sort, at), Rc::default());
        self.depth += 1;
        let found = Rc::new(match sort {
            Sort::Value(setting) => self.values(setting, at),
            Sort::Env | Sort::K | Sort::Stack => self.chains(sort, at),
            Sort::Bindings => self.maps(at),
            Sort::Store => self.stores(at),
        });
        self.depth -= 1;
        self.found.insert((sort, at), found.clone());
        found
    }

    /// The thing of this `sort` that is all of `tokens`.
    fn exactly(&mut self, sort: Sort, tokens: Range<usize>) -> Option<Node> {
        let found = self.find(sort, tokens.start);
        self.spend(found.len(), tokens.start);
        found.iter().find(|&&(end, _)| end == tokens.end).map(|&(_, node)| node)
    }

    fn add(&mut self, written: Written, tokens: Range<usize>) -> Node {
        let place = self.place(tokens);
        self.page.add(written, place)
    }

    fn place(&self, tokens: Range<usize>) -> Place {
        self.whole.within(self.tokens.bytes(tokens))
    }

    /// Counts some work at the position `at`, and says whether reading may go on.
    fn spend(&mut self, work: usize, at: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        if self.work_left == 0 && self.limit.is_none() {
            self.give_up(at, Error::limit("there are too many ways to read this"));
        }
        self.limit.is_none()
    }

    /// The text of `tokens`, which counts as looking at all of it.
    fn text(&mut self, tokens: Range<usize>) -> Option<&'p str> {
        let text = self.tokens.text(tokens.clone());
        self.spend(text.len(), tokens.start).then_some(text)
    }

    fn give_up(&mut self, at: usize, limit: Error) {
        if self.limit.is_none() {
            self.limit = Some(self.place(at..at + 1).locate(limit));
        }
    }

    /// The position after `literal`, if it comes at `at`.
    fn literal(&mut self, at: usize, literal: &'p [impl AsRef<str>]) -> Option<usize> {
        let after = self.tokens.try_after(at, literal);
        after.inspect_err(|&(at, mark)| self.expect(at, Expected::Token(mark))).ok()
    }

    /// The dots or the blank at `at`.
    fn unknown(&mut self, at: usize) -> Option<(usize, Node)> {
        let gap = self.tokens.gap(at).filter(|_| self.patterns.is_loose)?;
        Some((at + 1, self.page.add_unknown(gap, self.place(at..at + 1))))
    }

    fn expect(&mut self, at: usize, expected: Expected<'p>) {
        if at > self.furthest {
            self.furthest = at;
            self.expected.clear();
        }
        if at == self.furthest && !self.expected.contains(&expected) {
            self.expected.push(expected);
        }
    }

    /// What `read` finds. It is a long shot, so an error will not speak of what it expected.
    fn quietly<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let furthest = mem::replace(&mut self.furthest, usize::MAX);
        let refused = self.refused.take();
        let found = read(self);
        self.furthest = furthest;
        self.refused = refused;
        found
    }

    fn refuse(&mut self, refusal: Refusal) {
        if self.refused.as_ref().is_none_or(|earlier| refusal.reach > earlier.reach) {
            self.refused = Some(refusal);
        }
    }

    /// The error at the furthest position. Things are named, and not the tokens that start them.
    fn mistake(&self) -> Error {
        let shown = |token| format!("`{}`", words::harmless(&clipped(token, 40, CHARACTERS)));
        if let Some(Refusal { tokens, thing, reach }) = &self.refused
            && *reach >= self.furthest
        {
            let message = format!("{} is not {thing}", shown(self.tokens.text(tokens.clone())));
            return self.place(tokens.clone()).locate(Error::input(message));
        }
        let has_things = self.expected.iter().any(|it| matches!(it, Expected::Thing(_)));
        let expected = self.expected.iter().filter_map(|expected| match *expected {
            Expected::Token(token) => (!has_things).then(|| shown(token)),
            Expected::Thing(thing) => Some(thing.to_owned()),
        });
        let expected = words::listed(&Vec::from_iter(expected.take(MOST_EXPECTED)), "or");
        let found = match self.tokens.get(self.furthest) {
            "" => "the text ends".to_owned(),
            token => format!("found {}", shown(token)),
        };
        let error = Error::input(format!("expected {expected}, but {found}"));
        self.place(self.furthest..self.furthest + 1).locate(error)
    }
}
