//! What every language's parser shares: running a pest grammar within the nesting limit, and
//! handing its result to the language's lowering as a tidy tree of [`Node`]s.
//!
//! # Note: nesting
//!
//! pest and the lowerings recurse once for each level of nesting, and nowhere else, since the
//! grammars read chains of operators, statements and arguments as flat lists. Both run on a stack
//! with room for [`MAX_NESTING`] levels, and the grammars count the levels and go no deeper.
//! Where address space is scarce, the stack is smaller and fewer levels are allowed. Only then does
//! pest's own guard on the stack matter, and it works only on Unix.
//!
//! # Note: failing once
//!
//! In `a + (typo)`, a repetition such as `(infix ~ operand)*` does not fail: it stops before the
//! `+`. If `a` is the body of a function, the chain around that function then tries the `+` too, so
//! each level doubles the work. Where a form can end in such a repetition, a lookahead such as
//! `!infix` follows it, and passes the failure on.

mod brackets;
mod builder;
mod message;
mod mistake;
mod node;
mod scan;
mod strings;

use std::borrow::Cow;
use std::collections::HashSet;
use std::iter;
use std::sync::Arc;

use pest::error::{ErrorVariant, InputLocation};
use pest::{Parser, RuleType};

use crate::error::{Error, Hint};
use crate::languages::homework::LeftOut;
use crate::syntax::{self, ExprId, Source};
use crate::wording::words;

pub use brackets::{bracket_balance, lexemes};
pub use builder::{Builder, Lower, Lowered};
pub use mistake::Mistake;
pub use node::Node;
pub use scan::words_and_marks;
pub use strings::Escape;

/// `limit.pest` and `browser_limit.pest` have the same numbers. A browser's stack cannot be grown.
pub const MAX_NESTING: usize = if cfg!(target_family = "wasm") { 300 } else { 5000 };

/// Several times what one level needs. This is cheap, as only the pages that are used take memory.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 64 << 10 } else { 12 << 10 };

/// Extra stack for the work that is not nesting, counted in levels.
const SPARE_LEVELS: usize = 32;

/// A language's pest parser, and what the shared code needs to know about it.
pub trait Grammar: Parser<Self::Rule> + Sized {
    type Rule: RuleType + 'static;

    /// The text of its `tokens.pest`, one token a line. The languages do not share one list, since
    /// every token adds to the build time of every parser that has it.
    const TOKENS: &str;
    const PROGRAM: Self::Rule;
    /// The rule `lexemes` of `common.pest`.
    const LEXEMES: Self::Rule;
    /// The rule `too_deep` of `common.pest`.
    const TOO_DEEP: Self::Rule;
    /// The forms that count as a level of nesting: those with an `enter`.
    const NESTING: &[Self::Rule];
    /// What is read and then left out, like a comment.
    const IGNORED: &[Self::Rule] = &[];
    /// What opens and closes each kind of block comment.
    const BLOCK_COMMENTS: &[(&str, &str)] = &[];

    /// Advice on a mistake that students of this language often make.
    fn hint(mistake: &Mistake) -> Option<Hint>;

    /// The feature that stays out of the language and is the cause of a mistake, if one is.
    const LEFT_OUT: fn(&Mistake) -> Option<LeftOut> = |_| None;

    /// Gives what the grammar reads in place of `text`. Every token must stay where it is. If the text
    /// is part of a program, that may have rebound some of the language's later words.
    fn marked<'t>(text: &'t str, _rebound_words: &HashSet<String>) -> Cow<'t, str> {
        text.into()
    }

    /// Whether to try the text as it was written when its [marked](Self::marked) form fails to parse.
    const MARKS_ARE_OPTIONAL: bool = false;

    /// Lowers one of a program's phrases, unless the language has a `lower` of its own.
    const PHRASE: Lower<Self::Rule> = |builder, node| Err(builder.unexpected(node));

    /// Lowers a whole program. A language that must look at all of it does that here.
    fn lower(builder: &mut Builder, program: &Node<Self::Rule>) -> Result<Vec<ExprId>, Error> {
        builder.each(&program.parts, Self::PHRASE)
    }
}

/// Parses the builder's source, and lowers it into the builder's tree.
pub fn parse<G: Grammar>(builder: &mut Builder) -> Result<Vec<ExprId>, Error> {
    let source = builder.source.clone();
    let wanted = source.plain().len().min(MAX_NESTING);
    let stack_for = |levels| (levels + SPARE_LEVELS) * STACK_PER_LEVEL;
    let fewer = |&levels: &usize| (cfg!(unix) && levels > SPARE_LEVELS).then_some(levels / 2);
    let levels = iter::successors(Some(wanted), fewer)
        .find(|&levels| syntax::can_allocate_stack(stack_for(levels)))
        .ok_or_else(|| Error::limit("the system has too little memory to read the program"))?;
    let text = G::marked(source.plain(), &builder.rebound_words);
    let unmarked = |error| match G::MARKS_ARE_OPTIONAL && text != source.plain() {
        true => G::parse(G::PROGRAM, source.plain()).or(Err(error)),
        false => Err(error),
    };
    syntax::on_stack(stack_for(levels), || {
        let parsed = G::parse(G::PROGRAM, &text).or_else(unmarked);
        let pairs = parsed.map_err(|error| syntax_error::<G>(&source, error, levels))?;
        G::lower(builder, &node::tidy::<G>(pairs, &source, levels)?)
    })
}

/// Turns pest's error into ours. The parse had stack for `levels` levels of nesting.
fn syntax_error<G: Grammar>(
    source: &Arc<Source>,
    error: pest::error::Error<G::Rule>,
    levels: usize,
) -> Error {
    let at = offset(&error.location);
    let ErrorVariant::ParsingError { positives: tried, .. } = error.variant else {
        return too_deep(source, at, levels);
    };
    if tried.contains(&G::TOO_DEEP) {
        return too_deep(source, at, MAX_NESTING);
    }
    message::describe::<G>(source, at, &tried)
}

/// The offset at which `text` stops being a program, unless it is one.
fn failure<G: Grammar>(text: &str) -> Option<usize> {
    G::parse(G::PROGRAM, &G::marked(text, &HashSet::new()))
        .err()
        .map(|error| offset(&error.location))
}

fn offset(location: &InputLocation) -> usize {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = *location;
    at
}

fn too_deep(source: &Arc<Source>, at: usize, levels: usize) -> Error {
    let limit = words::grouped(levels as u64);
    let cause = if levels < MAX_NESTING { ", and the system has no memory for more" } else { "" };
    Error::limit(format!("the program nests more than {limit} levels deep{cause}"))
        .at(source, source.span(at..at))
        .hint("give some of the inner parts names, and define them separately")
}
