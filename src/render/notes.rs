//! The notes beside a line, most of which define the names that a step makes.

use crate::machine::CellName;
use crate::notation::{Hidden, Name, Printer, goes_by_name};
use crate::run::SpelledOut;
use crate::state::{Binding, Cell, Change, Closure, Environment, Frame, Objects, State};
use crate::wording::text::Text;

#[derive(Clone)]
pub enum Note {
    /// `ρ1 = (x, 1) : ρ0`
    Defines(Name, Text),
    /// `fact#1 = (lambda (n) …, ρ1)`
    Labels(Box<str>, Text),
    /// `σ3 has a1 ↦ 8`, or for a cell beside the store, `t1 ↦ 8`.
    Holds {
        store: Option<Name>,
        cell: CellName,
        content: Text,
    },
    /// `toplevel = … : (y, 1) : …`, for a variable that the step's environment lacks.
    TopLevel(Text),
    Prints(String),
    /// The step returns from the call at this one.
    Returns(u64),
}

/// These make a note from the texts of its parts, which may be those of a stored trace.
impl Note {
    /// `k7 = (3 * □) : k2`
    pub fn frame(number: u64, mut frame: Text, below: u64) -> Note {
        frame.push_str(" : ").push_name(Name::Continuation(below));
        Note::Defines(Name::Continuation(number), frame)
    }

    /// `ρ2 = (y, 2) : (x ↦ a1) : ρ1`
    pub fn environment(
        number: u64,
        bindings: impl IntoIterator<Item = Text>,
        parent: u64,
        hidden: Hidden,
    ) -> Note {
        let mut text = Text::default();
        bindings.into_iter().for_each(|binding| _ = text.push(&binding).push_str(" : "));
        hidden.push_env(&mut text, Name::Env(parent));
        Note::Defines(Name::Env(number), text)
    }

    /// `σ3 = σ2[a1 ↦ 8]`, and a note for each cell that is beside the store. If the cells `are_all`
    /// that the store has, it does not build on the one before.
    pub fn store(
        version: u64,
        cells: impl IntoIterator<Item = (CellName, Text)>,
        are_all: bool,
        omitted: usize,
    ) -> Vec<Note> {
        let mut notes = Vec::new();
        let mut listed: Option<Text> = None;
        let before = (version > 1 && !are_all).then(|| Name::Store(version - 1).to_string());
        for (cell, content) in cells {
            let holds = Note::Holds { store: None, cell, content };
            match (cell, &mut listed) {
                (CellName::Thunk(_), _) => notes.push(holds),
                (CellName::Address(_), Some(text)) => _ = text.push_str(", ").push(&holds.text()),
                (CellName::Address(_), None) => {
                    let text = listed.insert(before.as_deref().unwrap_or_default().into());
                    text.push_str("[").push(&holds.text());
                }
            }
        }
        if let Some(mut text) = listed {
            if omitted > 0 {
                text.push_str(&format!(", and {omitted} more"));
            }
            text.push_str("]");
            notes.insert(0, Note::Defines(Name::Store(version), text));
        }
        notes
    }

    pub fn text(&self) -> Text {
        let (start, rest) = match self {
            Note::Defines(name, text) => (format!("{name} = "), text),
            Note::Labels(label, text) => (format!("{label} = "), text),
            Note::Holds { store: Some(store), cell, content } => {
                (format!("{store} has {cell} ↦ "), content)
            }
            Note::Holds { store: None, cell, content } => (format!("{cell} ↦ "), content),
            Note::TopLevel(text) => ("toplevel = ".to_owned(), text),
            Note::Prints(text) => return format!("prints {text}").into(),
            Note::Returns(call) => return format!("returns from step {call}").into(),
        };
        let mut text = Text::from(start);
        text.push(rest);
        text
    }
}

/// `(y, 2)`, or for a variable that has a cell of the store, `(x ↦ a1)`.
pub fn binding_text(name: &str, has_cell: bool, held: &Text) -> Text {
    let mut text = Text::from("(");
    text.push_str(name).push_str(if has_cell { " ↦ " } else { ", " }).push(held).push_str(")");
    text
}

/// `(lambda (x) x, ρ0)`. The code is not shortened to make room for the environment.
pub fn closure_text(code: &Text, env: Option<u64>, hidden: Hidden) -> Text {
    let mut text = Text::from("(");
    text.push(code);
    if let Some(env) = env {
        hidden.push_env(text.push_str(", "), Name::Env(env));
    }
    text.push_str(")");
    text
}

/// Writes the notes about one state.
pub struct Notes<'n> {
    pub printer: &'n mut Printer,
    pub state: &'n State<'n>,
    /// Whether texts are kept in the least memory.
    pub is_large: bool,
}

impl Notes<'_> {
    /// A note for each thing that the step made or changed.
    pub fn definitions(&mut self, change: &Change) -> Vec<Note> {
        let mut notes = self.environments(change, None);
        notes.extend(change.made.closures.iter().filter_map(|closure| self.named_closure(closure)));
        let version = self.state.store_version;
        let cells = change.cells().map(|cell| (cell.address.name, self.content(cell)));
        notes.extend(Note::store(version, cells, false, change.made.omitted_cells));
        notes
    }

    /// A note for each of the `objects` that a trace which starts late can reach.
    pub fn reachable(&mut self, objects: &Objects) -> Vec<Note> {
        let mut notes: Vec<Note> =
            objects.environments.iter().map(|it| self.environment(it)).collect();
        notes.extend(objects.closures.iter().filter_map(|closure| self.named_closure(closure)));
        notes.extend(objects.frames.iter().map(|frame| self.frame(frame)));
        let store = Name::Store(self.state.store_version);
        notes.extend(objects.cells.iter().map(|cell| Note::Holds {
            store: cell.is_in_store().then_some(store),
            cell: cell.address.name,
            content: self.content(cell),
        }));
        notes
    }

    /// The environments that the step made or changed, but for the one with the number `skipped`.
    pub fn environments(&mut self, change: &Change, skipped: Option<u64>) -> Vec<Note> {
        let assigned_whole = change.assigned.iter().filter(|_| !change.is_assigned_abridged);
        let whole = change.made.environments.iter().chain(assigned_whole);
        let listed = whole.filter(|env| Some(env.number) != skipped);
        let mut notes: Vec<Note> = listed.map(|env| self.environment(env)).collect();
        if let Some(env) = change.assigned.as_ref().filter(|_| change.is_assigned_abridged) {
            let hidden = self.printer.hidden();
            let bindings = env.bindings.first().map(|binding| self.among_others(binding));
            notes.push(Note::environment(env.number, bindings, env.parent.number, hidden));
        }
        notes
    }

    /// The whole environment and store.
    pub fn spelled_out(&mut self, whole: SpelledOut) -> Vec<Note> {
        let state = self.state;
        let mut notes = Vec::new();
        if let Some(env) = state.env().filter(|env| env.number > 0) {
            let hidden = self.printer.hidden();
            let bindings = state.bindings(env).map(|binding| self.binding(&binding));
            notes.push(Note::environment(env.number, bindings, 0, hidden));
        }
        // A trace that starts late may list no cell of a store that has changed.
        if state.store_version > 0 && !whole.cells.values().any(|(cell, _)| cell.is_in_store()) {
            notes.push(Note::Defines(Name::Store(state.store_version), "[]".into()));
        }
        let cells = whole.cells.into_iter().map(|(name, (_, content))| (name, content));
        notes.extend(Note::store(state.store_version, cells, true, 0));
        notes
    }

    /// Notes a variable that was found at the top level, unless a worksheet hides environments.
    pub fn top_level(&mut self, change: &Change) -> Option<Note> {
        let binding = change.found_at_top_level.as_ref().filter(|_| !self.printer.hidden().envs)?;
        Some(Note::TopLevel(self.among_others(binding)))
    }

    pub fn frame(&mut self, frame: &Frame) -> Note {
        let text = self.printer.frame(self.state, frame);
        Note::frame(frame.number, self.kept(text), frame.below.number)
    }

    pub fn closure(&mut self, closure: &Closure) -> Text {
        let env = closure.env.map(|env| env.number);
        closure_text(&self.printer.expr(closure.lambda), env, self.printer.hidden())
    }

    pub fn content(&mut self, cell: &Cell) -> Text {
        let text = self.printer.held(self.state, &cell.content);
        self.kept(text)
    }

    /// The definition of a closure, if it goes by a label or a name.
    fn named_closure(&mut self, closure: &Closure) -> Option<Note> {
        let text = self.closure(closure);
        match self.printer.label(closure) {
            Some(label) => Some(Note::Labels(label.into(), text)),
            None => {
                goes_by_name(&text).then_some(Note::Defines(Name::Closure(closure.number), text))
            }
        }
    }

    fn environment(&mut self, env: &Environment) -> Note {
        let hidden = self.printer.hidden();
        let bindings = env.bindings.iter().map(|binding| self.binding(binding));
        Note::environment(env.number, bindings, env.parent.number, hidden)
    }

    fn binding(&mut self, binding: &Binding) -> Text {
        let held = self.printer.held(self.state, &binding.value);
        let has_cell = binding.value.place_in_store().is_some();
        binding_text(self.printer.name(binding.name), has_cell, &self.kept(held))
    }

    /// `… : (y, 2) : …`
    fn among_others(&mut self, binding: &Binding) -> Text {
        let mut text = Text::from("… : ");
        text.push(&self.binding(binding)).push_str(" : …");
        text
    }

    fn kept(&self, text: Text) -> Text {
        if self.is_large { text.without_parts() } else { text }
    }
}
