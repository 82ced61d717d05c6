//! Transforms from Fun to Fun. A program is read into [`term`]s, rewritten, and laid out again.

mod cps;
mod defun;
mod layout;
mod plan;
mod read;
mod term;

use crate::error::Error;
use crate::languages::Program;
use crate::machine::Semantics;

/// The program in continuation-passing style.
pub fn cps(program: &Program, semantics: Semantics) -> Result<String, Error> {
    super::require_plain_fun(program, semantics)?;
    let (mut terms, phrases) = read::read(program)?;
    let phrases = cps::convert(&mut terms, &phrases);
    Ok(layout::program(&terms, &phrases))
}

/// The program with no function as a value.
pub fn defunctionalize(program: &Program, semantics: Semantics) -> Result<String, Error> {
    super::require_plain_fun(program, semantics)?;
    let (mut terms, phrases) = read::read(program)?;
    let phrases = defun::convert(&mut terms, &phrases)?;
    Ok(layout::program(&terms, &phrases))
}
