//! A CEK abstract machine stepper for programming-language courses.
//!
//! Most people use the `cek` command. This library offers the core of it to Rust programs and tests.
//!
//! # Parsing and stepping
//!
//! ```
//! use cek::{Language, Program, Semantics};
//!
//! let fun = Language::named("fun").unwrap();
//! let mut run = Program::parse(fun, "(lambda (x) x)(1)")?.start(Semantics::default())?;
//! let mut rules = vec![run.rule()];
//! while run.step()? {
//!     rules.push(run.rule());
//! }
//! assert_eq!(rules, ["start", "app", "lambda", "arg", "const", "call", "var"]);
//! assert_eq!(run.output(), "--> 1\n");
//! # Ok::<(), cek::Error>(())
//! ```
//!
//! # Looking at a configuration
//!
//! ```
//! use cek::{ErrorKind, Language, Passing, Program, Scope, Semantics};
//!
//! let program = Program::parse(Language::named("mfae").unwrap(), "var a = 1; (x => x * nope)(a)")?;
//! let mut run = program.start(Semantics::new(Scope::Lexical, Passing::Reference))?;
//! assert_eq!(run.finish().unwrap_err().kind(), ErrorKind::UnboundVariable);
//!
//! let stuck = run.configuration();
//! assert_eq!(stuck.expr.as_deref(), Some("nope"));
//! assert_eq!(stuck.env, [("x".into(), "a0".into()), ("a".into(), "a0".into())]);
//! assert_eq!(stuck.k, ["(1 * □)", "Show"]);
//! assert_eq!(stuck.store, [(0, Some("1".into()))]);
//! # Ok::<(), cek::Error>(())
//! ```
//!
//! # Recording and checking a trace
//!
//! ```
//! use cek::{Language, Program, Semantics};
//!
//! let fun = Language::named("fun").unwrap();
//! let mut trace = Vec::new();
//! Program::parse(fun, "1;; 2 + 3")?.record(Semantics::default(), &mut trace)?;
//!
//! assert!(Program::parse(fun, "1;;\n2+3 -- the same")?.check(&trace)?.is_none());
//! let difference = Program::parse(fun, "1;; 2 + 4")?.check(&trace)?.unwrap();
//! assert_eq!(difference.step(), Some(2));
//! # Ok::<(), cek::Error>(())
//! ```
//!
//! # Stored traces in your own `cargo test`
//!
//! ```
//! cek::assert_stored_traces("traces/fun/factorial.fun");
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// Most of the core is not public, and serves only the commands.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
mod assignment;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compare;
#[cfg(feature = "cli")]
mod documents;
mod error;
mod generate;
mod grade;
mod input;
mod languages;
mod machine;
mod notation;
mod page;
#[doc(hidden)]
pub mod playground;
mod render;
mod run;
mod state;
mod stepper;
mod syntax;
mod syntax_tree;
#[cfg(test)]
mod tests;
mod theory;
mod trace;
mod wording;

pub use api::{Configuration, Difference, Execution, assert_stored_traces};
pub use error::{Error, ErrorKind};
pub use languages::{Language, Program};
pub use machine::{Passing, Scope, Semantics};
