//! Reads configurations, by the templates that print them.
//!
//! ```text
//!                              meaning
//! text → tokens → Written ───────────────→ State
//!            syntax       └──────────────→ how it differs from a State
//!                              agreement
//! ```
//!
//! [`syntax`] matches the text with the notation's templates. [`meaning`] follows the names, and
//! decides what the text leaves open. [`agreement`] does without deciding, since it has a state to
//! compare with. All get their expressions from [`code`], which has the program and its parser.

pub mod agreement;
mod code;
mod definitions;
mod meaning;
mod notes;
mod syntax;
mod tidy;
mod transcript;
mod whole_text;
mod written;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Notation;
use crate::error::{Error, ErrorKind};
use crate::languages::Program;
use crate::machine::{CellName, Scope, Semantics};
use code::Code;
use definitions::Definitions;
use syntax::{Parser, Patterns};
use written::Page;

pub use definitions::DefinitionId;
pub use notes::{Claim, Note};
pub use syntax::Extent;
pub use transcript::Transcript;
pub use written::Place;

/// Reads the configurations of one run. It remembers the names that have been defined.
pub struct Reader {
    notation: Arc<Notation>,
    /// The templates as the notation prints them, and as people write them.
    exact: Patterns,
    loose: Patterns,
    code: Code,
    page: Page,
    definitions: Definitions,
    /// What notes such as `t1 ↦ 8` say that cells hold.
    held: FxHashMap<CellName, Place>,
    /// How many more things may be compared.
    work_left: usize,
}

impl Reader {
    /// The `program` may have no phrases, since a configuration has all its own code.
    pub fn new(notation: &Arc<Notation>, program: &Program, semantics: Semantics) -> Reader {
        let is_dynamic = semantics.scope == Scope::Dynamic;
        Reader {
            notation: notation.clone(),
            exact: Patterns::of(notation, is_dynamic),
            loose: Patterns::loose(notation, is_dynamic),
            code: Code::new(program, semantics),
            page: Page::default(),
            definitions: Definitions::default(),
            held: FxHashMap::default(),
            work_left: usize::MAX,
        }
    }

    /// The program that the states refer to. It grows by the code that they have and it lacks, so
    /// a machine for a state must be made after that is read.
    pub fn program(&self) -> &Program {
        self.code.program()
    }

    pub fn notation(&self) -> &Arc<Notation> {
        &self.notation
    }

    /// How much of `text` is a configuration.
    pub fn extent(&self, text: &str) -> Extent {
        self.loose.extent(text)
    }

    /// Whether every configuration starts with a mark, as `⟨e, env, k⟩` does, and not with a part.
    pub fn has_opening_mark(&self) -> bool {
        self.exact.has_opening_mark()
    }

    /// Whether the program itself has `word`, so that it is no name of the writer's.
    pub fn is_programs_word(&self, word: &str) -> bool {
        self.code.mentions(word)
    }

    /// The expression in `text`, as its language prints it.
    pub fn reprinted(&mut self, text: &str) -> Option<String> {
        let expr = self.code.expression(&self.tidy(text))?;
        Some(self.code.with_gaps(expr).map_or_else(|| self.code.text(expr), |(text, _)| text))
    }

    /// What `read` makes of `text`: exactly as the notation has it, or failing that, loosely.
    fn parse<T>(
        &mut self,
        text: &Place,
        read: impl Fn(&mut Parser) -> Option<T>,
    ) -> Result<T, Error> {
        let Reader { notation, exact, loose, code, page, .. } = self;
        // `<<` is a symbol in Scheme, so a closure that has it for `«` would pass for a list.
        if text.text().contains("<<") && notation.file.contains('«') {
            return Parser::run(text, loose, code, page, |parser| read(parser));
        }
        match Parser::run(text, exact, code, page, |parser| read(parser)) {
            Err(error) if error.kind() != ErrorKind::Limit => {
                let loosely = Parser::run(text, loose, code, page, |parser| read(parser));
                loosely
                    .map_err(|other| if other.kind() == ErrorKind::Limit { error } else { other })
            }
            result => result,
        }
    }
}

/// Of the errors from two ways to read one text, that of the way which has read further.
fn further(one: Error, other: Error) -> Error {
    let reach = |error: &Error| error.span().map(|span| span.end);
    if reach(&other) > reach(&one) { other } else { one }
}
