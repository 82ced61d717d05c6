//! A state as text, in the program's own language and in a course's [`Notation`]. Every format that
//! people read, and every text in a JSON trace, comes from the one [`Printer`].

mod answers;
mod built_in_frames;
mod configuration;
mod continuations;
mod data;
pub mod definition;
mod environments;
mod explain;
mod expressions;
mod faults;
pub mod formula;
mod frames;
mod functions;
mod glossary;
mod hidden;
mod higher_order;
mod links;
pub mod listing;
mod long_numbers;
mod memory;
mod naming;
mod parts;
pub mod read;
mod read_back;
mod records;
mod rule_name;
mod stacks;
mod values;
mod whole_term;
mod words;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::languages::Program;
use crate::syntax::{ExprId, Symbol};
use crate::wording::text::Text;
use glossary::Glossary;
use memory::Memory;
use naming::Attempt;

pub use crate::wording::name::Name;
pub use answers::{answer, answer_as_term, displayed, spell};
pub use configuration::{Form, StateParts, WrittenState};
pub use continuations::WrittenContinuation;
pub use definition::Notation;
pub use explain::{After, Explainer, with_placeholders};
pub use faults::describe_fault;
pub use functions::Functions;
pub use glossary::Definition;
pub use hidden::Hidden;
pub use links::Link;
pub use naming::LineWidth;
pub use rule_name::{RuleChoice, RuleName};
pub use values::goes_by_name;
pub use whole_term::{TermReader, WholeTerm};
pub use words::Words;

pub const HOLE: &str = "□";

/// What an empty cell or an unassigned name shows.
pub const UNSET: &str = "?";

/// The most characters in a text of the JSON trace.
pub const BRIEF: usize = 80;

/// The width of a printer that shortens nothing. Only a value that shares its parts gets so long.
pub const WHOLE: usize = 64 << 20;

/// So much text may be written whole, however low the limit on memory is.
const LEAST_WHOLE_BYTES: usize = 1 << 20;

/// Writes the parts of one program's states. Text wider than `max_width` is shortened.
pub struct Printer {
    program: Program,
    notation: Arc<Notation>,
    words: Arc<Words>,
    max_width: usize,
    line_width: LineWidth,
    hidden: Hidden,
    /// Whether the texts in notes can be shortened by their parts. If not, they take less memory.
    pub keeps_parts: bool,
    attempt: Attempt,
    glossary: Glossary,
    memory: Memory,
    /// The latest environment that had too many bindings to write in place.
    crowded_env: Option<u64>,
    /// Whether closures go by [labels](crate::wording::name::label), which are no part of the JSON trace.
    has_labels: bool,
    in_figure: InFigure,
    /// How many more bytes may be written [whole](WHOLE). Past that, texts are brief.
    whole_bytes_left: usize,
    // A run shows the same things many times over, so their texts are remembered.
    exprs: FxHashMap<ExprId, Arc<Text>>,
    /// The frames that hold no value, by their form and their hole.
    frames: FxHashMap<[ExprId; 2], Text>,
    pairs: FxHashMap<u64, Text>,
    integers: FxHashMap<u64, Text>,
    digits: Option<(u64, Arc<str>)>,
}

/// How the text in a diagram differs from that of a trace.
#[derive(Clone, Copy, Default)]
pub struct InFigure {
    /// Whether even a short closure goes by its name, since it has a box.
    pub names_closures: bool,
    /// Whether data is written with what its cells hold now. The printer then serves one step only.
    pub reads_cells: bool,
}

impl Printer {
    pub fn new(program: &Program, max_width: usize) -> Printer {
        Printer {
            program: program.clone(),
            notation: Notation::oxford().clone(),
            words: Arc::default(),
            max_width,
            line_width: LineWidth::default(),
            keeps_parts: true,
            attempt: Attempt::default(),
            glossary: Glossary::default(),
            memory: Memory::default(),
            crowded_env: None,
            hidden: Hidden::default(),
            has_labels: false,
            in_figure: InFigure::default(),
            whole_bytes_left: usize::MAX,
            exprs: FxHashMap::default(),
            frames: FxHashMap::default(),
            pairs: FxHashMap::default(),
            integers: FxHashMap::default(),
            digits: None,
        }
    }

    /// The printer of panes and listings.
    pub fn for_people(program: &Program) -> Printer {
        Printer::new(program, BRIEF).labelling(true)
    }

    pub fn in_notation(self, notation: &Arc<Notation>) -> Printer {
        Printer { notation: notation.clone(), ..self }
    }

    pub fn in_words(self, words: &Arc<Words>) -> Printer {
        Printer { words: words.clone(), ..self }
    }

    pub fn words(&self) -> &Arc<Words> {
        &self.words
    }

    pub fn within(self, line_width: LineWidth) -> Printer {
        Printer { line_width, ..self }
    }

    pub fn labelling(self, has_labels: bool) -> Printer {
        Printer { has_labels, ..self }
    }

    pub fn in_figure(self, in_figure: InFigure) -> Printer {
        Printer { in_figure, ..self }
    }

    pub fn hiding(self, hidden: Hidden) -> Printer {
        Printer { hidden, ..self }
    }

    pub fn expr(&mut self, expr: ExprId) -> Arc<Text> {
        let print = || {
            let text = expressions::print(&self.program, expr, None, self.max_width);
            Arc::new(text.into_fitted(self.max_width))
        };
        if self.max_width < WHOLE {
            return self.exprs.entry(expr).or_insert_with(print).clone();
        }
        let text = print();
        self.count_whole_bytes(text.as_str().len());
        text
    }

    /// Bounds what is written whole from here on. Shared parts can make that exponential in the heap.
    pub fn limit_whole_bytes(&mut self, bytes: usize) {
        self.whole_bytes_left = bytes.max(LEAST_WHOLE_BYTES);
    }

    pub fn count_whole_bytes(&mut self, bytes: usize) {
        if self.max_width == WHOLE {
            self.whole_bytes_left = self.whole_bytes_left.saturating_sub(bytes);
            self.max_width = if self.has_met_limit() { BRIEF } else { WHOLE };
        }
    }

    /// Whether it has had to shorten what it should have written whole.
    pub fn has_met_limit(&self) -> bool {
        self.whole_bytes_left == 0
    }

    /// How many of a frame's values it could show.
    pub fn most_values(&self) -> usize {
        self.max_width / 2
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn notation(&self) -> &Arc<Notation> {
        &self.notation
    }

    /// `name`, or for the initial environment, `Show` and the empty stack, the notation's own word.
    pub fn name_text(&self, name: Name) -> Text {
        let mut text = Text::default();
        self.push_name(&mut text, name);
        text
    }

    fn push_name(&self, text: &mut Text, name: Name) {
        _ = match name {
            _ if let Some(word) = self.words.get(name) => text.push_str(&word),
            Name::Env(0) => text.push_str(&self.notation.env.empty),
            Name::SHOW => text.push_str(&self.notation.k.empty),
            Name::Stack(0) => text.push_str(&self.notation.stack.empty),
            _ => text.push_name(name),
        }
    }

    /// Whether it shortens nothing.
    fn is_whole(&self) -> bool {
        self.max_width == WHOLE
    }

    pub fn hidden(&self) -> Hidden {
        self.hidden
    }

    pub fn name(&self, name: Symbol) -> &str {
        self.program.tree.name(name)
    }
}
