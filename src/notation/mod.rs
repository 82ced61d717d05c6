//! Expressions, values, frames and faults, written in the program's own language.

mod faults;
mod frames;
mod printer;
mod values;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::machine::{Binding, Env, Heap};
use crate::program::Program;
use crate::syntax::ExprId;
use crate::text::Text;

pub use faults::describe_fault;
pub use frames::held_values;
pub use values::{answer, mention_of_closure};

pub const HOLE: &str = "□";

/// What an empty cell or an unassigned name shows.
pub const UNSET: &str = "?";

/// The most characters in a text of the JSON trace.
pub const BRIEF: usize = 80;

/// The room of a notation that shortens nothing. Only a value that shares its parts gets so long.
pub const WHOLE: usize = 64 << 20;

/// Writes the things in one program's runs, each in at most `room` characters.
pub struct Notation {
    program: Program,
    room: usize,
    exprs: FxHashMap<ExprId, Arc<Text>>,
    frames: FxHashMap<ExprId, Arc<Text>>,
    /// The big integer that was written last, since a run tends to show it several times over.
    digits: Option<(u64, Arc<str>)>,
}

impl Notation {
    pub fn new(program: &Program, room: usize) -> Notation {
        Notation {
            program: program.clone(),
            room,
            exprs: FxHashMap::default(),
            frames: FxHashMap::default(),
            digits: None,
        }
    }

    pub fn expr(&mut self, expr: ExprId) -> Arc<Text> {
        let print = || {
            Arc::new(printer::print(&self.program, expr, None, self.room).into_fitted(self.room))
        };
        if self.room == WHOLE {
            print()
        } else {
            self.exprs.entry(expr).or_insert_with(print).clone()
        }
    }

    pub fn name(&self, binding: &Binding) -> &str {
        self.program.tree.binder_name(binding.binder)
    }
}

/// ρ1
pub fn env_name(heap: &Heap, env: Env) -> String {
    format!("ρ{}", heap[env].number)
}

/// The name of the continuation whose top frame was pushed at `step`.
pub fn continuation_name(step: u64) -> String {
    if step == 0 { "Show".to_owned() } else { format!("k{step}") }
}
