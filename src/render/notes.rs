//! The notes beside a line, most of which define the names that a step makes.

use std::mem;

use crate::machine::CellName;
use crate::notation::{Definition, Name, Printer, Words, goes_by_name};
use crate::run::SpelledOut;
use crate::state::{Cell, Change, Closure, Environment, Frame, Objects, State};
use crate::wording::text::Text;

/// About how wide `σ12 = σ11[a10 ↦ ]` is.
const STORE_HEADING: usize = 18;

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

impl Note {
    /// `σ3 = σ2[a1 ↦ 8]`, and a note for each cell that is beside the store. It builds on the store
    /// before, in these `words`, unless there are none because the cells are all that it has.
    pub fn store(
        version: u64,
        cells: impl IntoIterator<Item = (CellName, Text)>,
        words: Option<&Words>,
        omitted: usize,
    ) -> Vec<Note> {
        let mut notes = Vec::new();
        let mut listed: Option<Text> = None;
        let before = words.filter(|_| version > 1).map(|it| it.spell(Name::Store(version - 1)));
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

    /// Makes a definition use a student's own word for the thing.
    pub fn reword(&mut self, words: &Words) {
        if let Note::Defines(name, text) = self
            && let Some(word) = words.get(*name)
        {
            *self = Note::Labels(word.into(), mem::take(text));
        }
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

impl From<Definition> for Note {
    fn from(Definition { name, label, text }: Definition) -> Note {
        match label {
            Some(label) => Note::Labels(label.into(), text),
            None => Note::Defines(name, text),
        }
    }
}

/// Writes the notes about one state.
pub struct Notes<'n> {
    pub printer: &'n mut Printer,
    pub state: &'n State<'n>,
}

impl Notes<'_> {
    /// A note for each thing that the step made or changed.
    pub fn definitions(&mut self, change: &Change) -> Vec<Note> {
        let mut notes = self.environments(change, None);
        notes.extend(change.made.closures.iter().filter_map(|closure| self.named_closure(closure)));
        notes.extend(self.store_changes(change));
        notes
    }

    pub fn store_changes(&mut self, change: &Change) -> Vec<Note> {
        let version = self.state.store_version;
        let words = self.printer.words().clone();
        let cells = change.cells().map(|cell| (cell.address.name, self.content(cell)));
        Note::store(version, cells, Some(&words), change.made.omitted_cells)
    }

    /// A note for each name that has just been used for the first time, up to the `most` wanted.
    pub fn first_uses(&mut self, most: usize) -> Vec<Note> {
        self.printer.definitions(self.state, most).into_iter().map(Note::from).collect()
    }

    /// A note for each of the `objects` that a trace which starts late can reach.
    pub fn reachable(&mut self, objects: &Objects) -> Vec<Note> {
        let mut notes: Vec<Note> =
            objects.environments.iter().map(|it| self.environment(it)).collect();
        notes.extend(objects.closures.iter().filter_map(|closure| self.named_closure(closure)));
        notes.extend(objects.frames.iter().map(|frame| self.frame(frame)));
        notes.extend(self.reachable_cells(objects));
        notes
    }

    pub fn reachable_cells(&mut self, objects: &Objects) -> Vec<Note> {
        let store = Name::Store(self.state.store_version);
        let note = |cell: &Cell| Note::Holds {
            store: cell.is_in_store().then_some(store),
            cell: cell.address.name,
            content: self.content(cell),
        };
        objects.cells.iter().map(note).collect()
    }

    /// The environments that the step made or changed, but for the one with the number `skipped`.
    pub fn environments(&mut self, change: &Change, skipped: Option<u64>) -> Vec<Note> {
        let assigned_whole = change.assigned.iter().filter(|_| !change.is_assigned_abridged);
        let whole = change.made.environments.iter().chain(assigned_whole);
        let listed = whole.filter(|env| Some(env.number) != skipped);
        let mut notes: Vec<Note> = listed.map(|env| self.environment(env)).collect();
        notes.extend(self.abridged_environment(change));
        notes
    }

    /// The one name that the step has given a value to, in a large environment.
    pub fn abridged_environment(&mut self, change: &Change) -> Option<Note> {
        let env = change.assigned.as_ref().filter(|_| change.is_assigned_abridged)?;
        let binding = env.bindings.first()?;
        let text =
            self.printer.fitting(|it| it.among_others(self.state, binding, Some(env.parent)));
        Some(Note::Defines(Name::Env(env.number), text))
    }

    /// Every binding of the current environment.
    pub fn whole_environment(&mut self) -> Option<Note> {
        let env = self.state.environment(self.state.env()?)?;
        Some(Note::Defines(Name::Env(env.number), self.printer.whole_env(self.state, &env)))
    }

    /// Every cell so far.
    pub fn whole_store(&mut self, whole: SpelledOut) -> Vec<Note> {
        let state = self.state;
        let mut notes = Vec::new();
        // A trace that starts late may list no cell of a store that has changed.
        if state.store_version > 0 && !whole.cells.values().any(|(cell, _)| cell.is_in_store()) {
            notes.push(Note::Defines(Name::Store(state.store_version), "[]".into()));
        }
        let cells = whole.cells.into_iter().map(|(name, (_, content))| (name, content));
        notes.extend(Note::store(state.store_version, cells, None, 0));
        notes
    }

    /// Notes a variable that was found at the top level, unless a worksheet hides environments.
    pub fn top_level(&mut self, change: &Change) -> Option<Note> {
        let binding = change.found_at_top_level.as_ref().filter(|_| !self.printer.hidden().envs)?;
        Some(Note::TopLevel(self.printer.fitting(|it| it.among_others(self.state, binding, None))))
    }

    pub fn frame(&mut self, frame: &Frame) -> Note {
        Note::Defines(Name::Continuation(frame.number), self.printer.link(self.state, frame))
    }

    pub fn closure(&mut self, closure: &Closure) -> Text {
        self.printer.closure_definition(self.state, closure)
    }

    pub fn content(&mut self, cell: &Cell) -> Text {
        let write =
            |printer: &mut Printer| printer.fitting(|it| it.held(self.state, &cell.content));
        let text = self.printer.after_heading(STORE_HEADING, write);
        if self.printer.keeps_parts { text } else { text.without_parts() }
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
        Note::Defines(Name::Env(env.number), self.printer.env_definition(self.state, env))
    }
}
