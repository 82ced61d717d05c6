//! Expressions, values, frames and faults, written in the program's own language.

mod calls;
mod faults;
mod frames;
mod functions;
mod hidden;
pub mod listing;
mod long_numbers;
mod pairs;
mod primes;
mod printer;
mod read_back;
mod run_together;
mod scopes;
mod values;
mod whole_term;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::languages::Program;
use crate::machine::{Binding, Env, Heap, Tree};
use crate::syntax::ExprId;
use crate::wording::text::Text;

pub use crate::wording::name::Name;
pub use faults::describe_fault;
pub use functions::Functions;
pub use hidden::Hidden;
pub use read_back::value_as_term;

pub use values::{answer, displayed, goes_by_name};
pub use whole_term::{TermReader, WholeTerm};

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
    hidden: Hidden,
    /// Whether closures go by [labels](crate::wording::name::label), which are no part of the JSON trace.
    has_labels: bool,
    /// How many more bytes may be written [whole](WHOLE). Past that, texts are brief.
    allowance: usize,
    exprs: FxHashMap<ExprId, Arc<Text>>,
    frames: FxHashMap<ExprId, Arc<Text>>,
    /// The latest pairs and big integers to be written, since a run shows each several times over.
    pairs: FxHashMap<u64, Text>,
    integers: FxHashMap<u64, Text>,
    digits: Option<(u64, Arc<str>)>,
}

impl Notation {
    pub fn new(program: &Program, room: usize) -> Notation {
        Notation {
            program: program.clone(),
            room,
            hidden: Hidden::default(),
            has_labels: false,
            allowance: usize::MAX,
            exprs: FxHashMap::default(),
            frames: FxHashMap::default(),
            pairs: FxHashMap::default(),
            integers: FxHashMap::default(),
            digits: None,
        }
    }

    /// The notation of panes and listings.
    pub fn for_people(program: &Program) -> Notation {
        Notation::new(program, BRIEF).labelling(true)
    }

    pub fn labelling(self, has_labels: bool) -> Notation {
        Notation { has_labels, ..self }
    }

    pub fn hiding(self, hidden: Hidden) -> Notation {
        Notation { hidden, ..self }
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

    pub fn tree(&self) -> &Tree {
        &self.program.tree
    }

    pub fn name(&self, binding: &Binding) -> &str {
        self.program.tree.binder_name(binding.binder)
    }
}

impl Name {
    pub fn of_env(heap: &Heap, env: Env) -> Name {
        Name::Env(heap[env].number)
    }
}
