//! Reads code back as a term: its environment's values are put in for its free names, and the
//! closures among them are read back in turn. Both λ's answers and `cek reduce` come from here.
//!
//! # Note: the cost of a term
//!
//! A term can be exponentially larger than the state that it is read from. So in an exact term, code
//! is laid out once for each environment, and its text is copied wherever it comes again. In any
//! other, the parts past some [limits](Limits) are `…`.
//!
//! Whether a binder would capture is known only after its body. So the term is written as it
//! stands, and if any binder needs [primes], it is written once more.

mod primes;
mod terms;
mod writer;

use std::collections::BTreeSet;
use std::ops::Range;

use crate::error::Error;
use crate::languages::{ATOM, Level, Program};
use crate::state::{Code, Control, Frame, State, Value};
use crate::syntax::ExprId;
use writer::Writer;

#[derive(Clone, Default)]
pub struct Term<'p> {
    pub text: String,
    /// How tightly it binds, which decides whether its place needs brackets.
    pub level: Level,
    /// The bytes of a part that is marked, if it has one.
    pub redex: Range<usize>,
    /// The names in it that a binder around it must not capture.
    pub free: BTreeSet<FreeName<'p>>,
    /// How deep its expressions nest.
    pub depth: usize,
    /// Whether it has `…` for some code that is too deep, and for some that is too far to the right.
    pub is_too_deep: bool,
    pub is_too_wide: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FreeName<'p> {
    pub name: &'p str,
    /// Whether a `letrec` or a block binds it. If that is a frame further out, it is meant to.
    pub is_local: bool,
}

/// What to read back.
pub enum Subject<'s, 'p> {
    Value(Value),
    Code(Code),
    /// A frame's code, with values for the parts that are done, and a term in its hole.
    Frame {
        code: Code,
        done: Vec<(ExprId, &'s Value)>,
        hole: ExprId,
        plug: &'s Term<'p>,
    },
    /// The control of a run that normalises, inside all its frames. The top one is first.
    Configuration {
        frames: &'s [Frame],
        control: &'s Control,
    },
}

/// Says what stands in a term for a value.
pub trait Leaves<'p> {
    /// A term of about `max_width` bytes, or `None` if the value's code is to be read back.
    fn leaf(&mut self, value: &Value, max_width: usize) -> Option<Term<'p>>;
}

#[derive(Clone, Copy)]
pub struct Limits {
    /// A longer term is given up.
    pub max_bytes: usize,
    /// Code is `…` if it starts past this many bytes, or is inside this many other expressions.
    pub max_width: usize,
    pub max_depth: usize,
}

#[derive(Clone, Copy)]
pub struct ReadBack<'s, 'p> {
    pub program: &'p Program,
    pub state: &'s State<'s>,
    pub limits: Limits,
}

impl<'p> Term<'p> {
    pub fn new(text: String, level: Level) -> Term<'p> {
        Term { text, level, ..Term::default() }
    }

    /// The name of a built-in, or of something that the top level defines.
    pub fn name(name: &'p str) -> Term<'p> {
        Term::free_name(FreeName { name, is_local: false })
    }

    pub fn free_name(free: FreeName<'p>) -> Term<'p> {
        Term { free: [free].into(), ..Term::new(free.name.to_owned(), ATOM) }
    }
}

impl Limits {
    pub fn exact(max_bytes: usize) -> Limits {
        Limits { max_bytes, max_width: usize::MAX, max_depth: usize::MAX }
    }

    fn is_exact(self) -> bool {
        self.max_width == usize::MAX
    }
}

impl<'p> ReadBack<'_, 'p> {
    /// The term for `subject`, or `None` if it is too long. The error has no place yet.
    pub fn term(
        self,
        subject: &Subject<'_, 'p>,
        leaves: &mut dyn Leaves<'p>,
    ) -> Result<Option<Term<'p>>, Error> {
        let Some((draft, names)) = Writer::new(self, subject, leaves, &[]).write()? else {
            return Ok(None);
        };
        let Some(primes) = names.primes(self.limits.max_bytes, self.program.conventions.normalizes)
        else {
            return Ok(None);
        };
        if primes.iter().all(|&gained| gained == 0) {
            return Ok(Some(draft));
        }
        drop((draft, names));
        Ok(Writer::new(self, subject, leaves, &primes).write()?.map(|(term, _)| term))
    }
}
