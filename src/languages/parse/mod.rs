//! What every language's parser shares: running a pest grammar within the nesting limit, and
//! handing its result to the language's lowering as a tidy tree of [`Node`]s.
//!
//! # Note: nesting
//!
//! pest and the lowerings recurse once for each level of nesting, and nowhere else, since the
//! grammars read chains of operators, statements and arguments as flat lists. Both run on a stack
//! with room for [`MAX_NESTING`] levels. Text that nests deeper is refused before it is lowered,
//! either here or by pest's own guard on the stack.

mod builder;
mod mistakes;
mod node;

use std::sync::Arc;

use pest::error::{ErrorVariant, InputLocation};
use pest::{Parser, RuleType};

use crate::error::Error;
use crate::syntax::{ExprId, Source};
use crate::wording::words;

pub use builder::{Builder, Lower, Lowered};
pub use mistakes::Mistake;
pub use node::Node;

pub const MAX_NESTING: usize = 5000;

/// Several times what a level needs. Only the pages that are touched take memory.
const STACK_PER_LEVEL: usize = if cfg!(debug_assertions) { 64 << 10 } else { 12 << 10 };

/// A language's pest parser, and what the shared code needs to know about it.
pub trait Grammar: Parser<Self::Rule> + Sized {
    type Rule: RuleType + 'static;

    const PROGRAM: Self::Rule;
    /// The rule `brackets` of `tokens.pest`.
    const BRACKETS: Self::Rule;
    /// The forms that count as a level of nesting.
    const NESTING: &[Self::Rule];
    /// What is read and then left out, like a comment.
    const IGNORED: &[Self::Rule] = &[];
    /// What opens and closes each kind of block comment.
    const BLOCK_COMMENTS: &[(&str, &str)] = &[];

    /// Advice on a mistake that students of this language often make.
    fn hint(mistake: &Mistake) -> Option<String>;

    /// Lowers one of a program's phrases.
    const PHRASE: Lower<Self::Rule>;

    /// Looks at the whole program before it is lowered.
    fn prepare(_: &mut Builder, _program: &Node<Self::Rule>) {}
}

/// Parses the builder's source, and lowers it into the builder's tree.
pub fn parse<G: Grammar>(builder: &mut Builder) -> Result<Vec<ExprId>, Error> {
    let source = builder.source.clone();
    let levels = source.plain().len().min(MAX_NESTING) + 100;
    stacker::grow(levels * STACK_PER_LEVEL, || match G::parse(G::PROGRAM, source.plain()) {
        Ok(pairs) => {
            let program = node::tidy::<G>(pairs, &source)?;
            G::prepare(builder, &program);
            builder.each(&program.parts, G::PHRASE)
        }
        Err(error) => {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            Err(match error.variant {
                ErrorVariant::ParsingError { positives, .. } => {
                    mistakes::describe::<G>(&source, at, &positives)
                }
                ErrorVariant::CustomError { .. } => too_deep(&source, at),
            })
        }
    })
}

fn too_deep(source: &Arc<Source>, at: usize) -> Error {
    let limit = words::grouped(MAX_NESTING as u64);
    Error::limit(format!("the program nests more than {limit} levels deep"))
        .at(source, source.span(at..at))
        .hint("give some of the inner parts names, and define them separately")
}
