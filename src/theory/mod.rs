//! The stages by which a course reaches the machine: a big-step interpreter, types,
//! continuation-passing style and defunctionalization.
//!
//! # Note: recursion in the theory
//!
//! This code follows the shape of the rules, so unlike the machine it recurses. Each recursion
//! goes through [`deeper`], and a stated limit bounds it.

pub mod big_step;
pub mod proof;
pub mod reduce;
pub mod report;
pub mod transform;
pub mod types;

use crate::error::{Error, ErrorKind};
use crate::languages::{Language, Program};
use crate::machine::{Expr, Primitive, Semantics};
use crate::syntax::{self, ExprId};
use crate::wording::words;

/// The largest program that is typed or transformed.
const MOST_EXPRESSIONS: usize = 250_000;

/// The most stack that one level takes, and how much is added when less than that is left.
const LEVEL_BYTES: usize = 128 << 10;
const SEGMENT_BYTES: usize = 2 << 20;

/// Runs one more level of a recursion, on more stack if need be.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(LEVEL_BYTES, SEGMENT_BYTES, level)
}

/// As [`deeper`], for a recursion that can stop if the system has no more stack to give.
fn try_deeper<T>(level: impl FnOnce() -> T) -> Result<T, Error> {
    let is_short = stacker::remaining_stack().is_none_or(|left| left < LEVEL_BYTES);
    if is_short && !syntax::can_allocate_stack(SEGMENT_BYTES) {
        return Err(Error::limit("the system has too little memory to go this deep"));
    }
    Ok(if is_short { stacker::grow(SEGMENT_BYTES, level) } else { level() })
}

/// The transforms cannot fail halfway, so this checks beforehand that their stack will fit. Only
/// Unix limits the address space.
fn require_stack_for(program: &Program) -> Result<(), Error> {
    const BYTES_PER_EXPRESSION: usize = 2 << 10;
    let bytes = program.tree.exprs().count() * BYTES_PER_EXPRESSION;
    if cfg!(unix) && !syntax::can_allocate_stack(bytes) {
        return Err(Error::limit("the system has too little memory to transform this program"));
    }
    Ok(())
}

/// Whether programs of `language` can be typed and transformed.
pub fn is_supported(language: &Language) -> bool {
    language == Language::fun() || language == Language::lambda()
}

/// Types and the transforms are for Fun and Lambda, with lexical scope and call by value.
fn require_plain_program(program: &Program, semantics: Semantics) -> Result<(), Error> {
    if !is_supported(program.language) {
        let title = program.language.title;
        let message = format!("this command works on Fun and Lambda, not on {title}");
        return Err(Error::unsupported(message));
    }
    if program.conventions.normalizes {
        let error = Error::unsupported("this command does not normalise");
        return Err(error.hint("leave out `--normalize`"));
    }
    let tree = &program.tree;
    let is_exception = |&expr: &ExprId| {
        matches!(tree[expr], Expr::Try { .. } | Expr::Unary { op: Primitive::Raise, .. })
    };
    if let Some(expr) = tree.exprs().filter(is_exception).min_by_key(|&expr| tree.span(expr).start)
    {
        let error = program.error(
            ErrorKind::Unsupported,
            expr,
            "this command does not cover `try` and `raise`",
        );
        return Err(error.hint("`cek trace` and `cek derive` show this program"));
    }
    if semantics != Semantics::default() {
        let error = Error::unsupported("this command assumes lexical scope and call by value");
        return Err(error.hint("leave out `--scope` and `--passing`"));
    }
    if program.tree.exprs().count() > MOST_EXPRESSIONS {
        let limit = words::counted(MOST_EXPRESSIONS as u64, "expression");
        return Err(Error::limit(format!("this command takes a program of at most {limit}")));
    }
    Ok(())
}

fn not_in_fun(program: &Program, at: ExprId) -> Error {
    let message = "this command works on Fun and Lambda, which have no such form";
    program.error(ErrorKind::Unsupported, at, message)
}

fn list_as_a_value(program: &Program, at: ExprId) -> Error {
    let message = "`list` takes any number of arguments, so here it can only be called";
    program
        .error(ErrorKind::Unsupported, at, message)
        .hint("wrap it in a function, such as `lambda (x, y) list(x, y)`")
}
