//! Transforms of Fun and Lambda. A program is read into [`term`]s, rewritten, and laid out again in
//! its own language.

mod church;
mod cps;
mod defun;
mod layout;
mod plan;
mod read;
mod term;

use crate::error::{Error, ErrorKind};
use crate::languages::{Language, Program};
use crate::machine::Semantics;
use crate::syntax::ExprId;
use term::{Phrase, Terms};

/// The program in continuation-passing style.
pub fn cps(program: &Program, semantics: Semantics) -> Result<String, Error> {
    super::require_plain_program(program, semantics)?;
    let (mut terms, phrases) = read::read(program)?;
    if let Some(definition) = definition_that_could_capture(program, &terms, &phrases) {
        let message =
            "this definition could keep a continuation, which a later phrase could re-enter";
        let error = program.error(ErrorKind::Unsupported, definition, message);
        return Err(error.hint("each phrase is converted on its own, so join them with `let … in`"));
    }
    let phrases = cps::convert(&mut terms, &phrases);
    Ok(layout::program(program.language, &terms, &phrases))
}

/// The program with no function as a value.
pub fn defunctionalize(program: &Program, semantics: Semantics) -> Result<String, Error> {
    super::require_plain_program(program, semantics)?;
    let (mut terms, phrases) = read::read(program)?;
    if let Some(capture) = terms.first_capture {
        let message = "a captured continuation is not a lambda, so it cannot be given a tag";
        let error = program.error(ErrorKind::Unsupported, capture, message);
        return Err(error.hint("`cek cps` makes it one: defunctionalize what that prints"));
    }
    let has_lists = program.language == Language::fun();
    let phrases = defun::convert(&mut terms, &phrases, has_lists)?;
    Ok(layout::program(program.language, &terms, &phrases))
}

/// The first definition that makes a call once `callcc` has been mentioned.
fn definition_that_could_capture(
    program: &Program,
    terms: &Terms,
    phrases: &[Phrase],
) -> Option<ExprId> {
    let capture = terms.first_capture?;
    let could_capture = |&(expr, phrase): &(&ExprId, &Phrase)| {
        expr.index() > capture.index()
            && matches!(phrase, Phrase::Define(definition) if terms.properties(definition.value).is_serious)
    };
    program.phrases.iter().zip(phrases).find(could_capture).map(|(&expr, _)| expr)
}
