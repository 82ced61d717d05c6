//! Reads a configuration back into a [`State`], by the templates that print it.
//!
//! ```text
//! text → tokens → Written → State
//!            syntax     meaning
//! ```
//!
//! [`syntax`] matches the text with the notation's templates. [`meaning`] follows the names, and
//! decides what the text leaves open. Both get their expressions from [`code`], which has the
//! program and its language's parser.

mod code;
mod meaning;
mod syntax;
mod written;

use std::sync::Arc;

use super::definition::Part;
use super::{Name, Notation};
use crate::error::Error;
use crate::languages::Program;
use crate::machine::Semantics;
use crate::state::State;
use crate::syntax::Source;
use code::Code;
use syntax::Patterns;
use written::Page;

/// Reads the configurations of one run. It remembers the names that have been defined.
pub struct Reader {
    notation: Arc<Notation>,
    patterns: Patterns,
    code: Code,
    page: Page,
}

impl Reader {
    /// The `program` may have no phrases, since a configuration has all its own code.
    pub fn new(notation: &Arc<Notation>, program: &Program, semantics: Semantics) -> Reader {
        Reader {
            notation: notation.clone(),
            patterns: Patterns::of(notation),
            code: Code::new(program, semantics),
            page: Page::default(),
        }
    }

    /// The program that the states refer to. It grows by the code that they have and it lacks, so
    /// a machine for a state must be made after that is read.
    pub fn program(&self) -> &Program {
        self.code.program()
    }

    /// Takes in a note, such as `ρ1 = …`, `σ3 has a1 ↦ 8` or `t1 ↦ …`. It replaces any earlier
    /// definition of that name, and may use names that are defined later.
    pub fn define(&mut self, note: &Arc<Source>) -> Result<(), Error> {
        syntax::definition(note, &self.patterns, &mut self.code, &mut self.page)
    }

    /// Takes in the configuration of the line with this number. In `oxford`, `k7` is the continuation
    /// of line 7, and often no note says so.
    pub fn name_continuation(
        &mut self,
        step: u64,
        configuration: &Arc<Source>,
    ) -> Result<(), Error> {
        let (written, _) =
            syntax::configuration(configuration, &self.patterns, &mut self.code, &mut self.page)?;
        let k = written.reading.node(Part::K).filter(|_| step > 0);
        self.page.definitions.extend(k.map(|k| (Name::Continuation(step).to_string(), k)));
        Ok(())
    }

    /// The state that `configuration` and the notes so far describe.
    pub fn state(&mut self, configuration: &Arc<Source>) -> Result<State<'static>, Error> {
        let (likeliest, other) =
            syntax::configuration(configuration, &self.patterns, &mut self.code, &mut self.page)?;
        let mut meaning = |it| meaning::state(&it, &self.notation, &mut self.code, &mut self.page);
        meaning(likeliest).or_else(|error| other.and_then(|it| meaning(it).ok()).ok_or(error))
    }
}
