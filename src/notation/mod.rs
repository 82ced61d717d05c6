//! Expressions, values, frames and faults, written in the program's own language.

mod faults;
mod frames;
pub mod listing;
mod pairs;
mod printer;
mod values;

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::languages::Program;
use crate::machine::{Binding, Env, Heap};
use crate::syntax::ExprId;
use crate::wording::text::Text;

pub use faults::describe_fault;

pub use values::{answer, goes_by_name};

pub const HOLE: &str = "□";

/// What an empty cell or an unassigned name shows.
pub const UNSET: &str = "?";

/// The most characters in a text of the JSON trace.
pub const BRIEF: usize = 80;

/// The room of a notation that shortens nothing. Only a value that shares its parts gets so long.
pub const WHOLE: usize = 64 << 20;

/// Too little to matter, however low the limit on memory is.
const LEAST_ALLOWANCE: usize = 1 << 20;

/// Writes the things in one program's runs, each in at most `room` characters.
pub struct Notation {
    program: Program,
    room: usize,
    /// How many more bytes may be written [whole](WHOLE). Past that, texts are brief.
    allowance: usize,
    exprs: FxHashMap<ExprId, Arc<Text>>,
    frames: FxHashMap<ExprId, Arc<Text>>,
    /// The latest pairs and big integer to be written, since a run shows each several times over.
    pairs: FxHashMap<u64, Text>,
    digits: Option<(u64, Arc<str>)>,
}

impl Notation {
    pub fn new(program: &Program, room: usize) -> Notation {
        Notation {
            program: program.clone(),
            room,
            allowance: usize::MAX,
            exprs: FxHashMap::default(),
            frames: FxHashMap::default(),
            pairs: FxHashMap::default(),
            digits: None,
        }
    }

    pub fn expr(&mut self, expr: ExprId) -> Arc<Text> {
        let print = || {
            Arc::new(printer::print(&self.program, expr, None, self.room).into_fitted(self.room))
        };
        if self.room < WHOLE {
            return self.exprs.entry(expr).or_insert_with(print).clone();
        }
        let text = print();
        self.spend(text.as_str().len());
        text
    }

    /// Bounds what is written whole from here on. Shared parts can make that exponential in the heap.
    pub fn allow(&mut self, bytes: usize) {
        self.allowance = bytes.max(LEAST_ALLOWANCE);
    }

    pub fn spend(&mut self, bytes: usize) {
        if self.room == WHOLE {
            self.allowance = self.allowance.saturating_sub(bytes);
            self.room = if self.is_spent() { BRIEF } else { WHOLE };
        }
    }

    pub fn is_spent(&self) -> bool {
        self.allowance == 0
    }

    pub fn name(&self, binding: &Binding) -> &str {
        self.program.tree.binder_name(binding.binder)
    }
}

/// What a trace calls a thing that it writes once and then refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Env(u64),
    /// By the step that pushed its top frame.
    Continuation(u64),
    Closure(u64),
    Store(u64),
}

impl Name {
    pub const SHOW: Name = Name::Continuation(0);

    pub fn of_env(heap: &Heap, env: Env) -> Name {
        Name::Env(heap[env].number)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Name::SHOW => out.write_str("Show"),
            Name::Env(number) => write!(out, "ρ{number}"),
            Name::Continuation(step) => write!(out, "k{step}"),
            Name::Closure(number) => write!(out, "c{number}"),
            Name::Store(version) => write!(out, "σ{version}"),
        }
    }
}
