//! The notes beside a line, most of which define the names that a step makes.

use std::slice;

use crate::machine::CellName;
use crate::notation::{Hidden, Name, goes_by_name};
use crate::trace::format::{Binding, Cell, Closure, Configuration, Frame, Step, Value};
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

impl Note {
    /// `k7 = (3 * □) : k2`
    pub fn of_frame(frame: &Frame) -> Note {
        let mut text = frame.text.clone();
        text.push_str(" : ").push_name(Name::Continuation(frame.next));
        Note::Defines(Name::Continuation(frame.id), text)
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

/// Writes notes. With `whole`, closures are spelled out and not named.
#[derive(Clone, Copy, Default)]
pub struct Notes {
    pub whole: bool,
    pub hidden: Hidden,
}

impl Notes {
    pub fn value(self, value: &Value) -> Text {
        if self.whole || self.hidden.values { value.text.clone() } else { value.mention() }
    }

    /// A note for each thing that the step made or changed.
    pub fn definitions(self, step: &Step) -> Vec<Note> {
        let envs = step
            .envs
            .iter()
            .chain(step.assigned.iter().filter(|_| !step.is_assigned_abridged))
            .filter(|env| !self.whole || step.env != Some(env.id));
        let mut notes: Vec<Note> =
            envs.map(|env| self.environment(env.id, &env.bindings, env.parent)).collect();
        if let Some(env) = step.assigned.as_ref().filter(|_| step.is_assigned_abridged) {
            let mut text = self.among_others(&env.bindings);
            self.hidden.push_env(text.push_str(" : "), Name::Env(env.parent));
            notes.push(Note::Defines(Name::Env(env.id), text));
        }
        if self.whole {
            return notes;
        }
        for closure in &step.closures {
            let text = self.closure(closure);
            if let Some(label) = &closure.name {
                notes.push(Note::Labels(label.clone(), text));
            } else if goes_by_name(&text) {
                notes.push(Note::Defines(Name::Closure(closure.id), text));
            }
        }
        let (changed, thunks): (Vec<_>, Vec<_>) =
            step.alloc.iter().chain(&step.write).partition(|cell| cell.address.is_some());
        if !changed.is_empty() {
            let before = (step.store > 1).then(|| Name::Store(step.store - 1));
            notes.push(self.store(step.store, before, changed, step.unlisted_cells));
        }
        notes.extend(thunks.into_iter().map(|thunk| self.cell(None, thunk)));
        notes
    }

    /// Where the step found a variable, if not in its environment. A worksheet may be asking for that.
    pub fn top_level(self, step: &Step) -> Option<Note> {
        let binding = step.from_top_level.as_deref().filter(|_| !self.hidden.envs)?;
        Some(Note::TopLevel(self.among_others(slice::from_ref(binding))))
    }

    /// `(lambda (x) x, ρ0)`
    pub fn closure(self, closure: &Closure) -> Text {
        let mut text = Text::from("(");
        text.push(&closure.code);
        if let Some(env) = closure.env {
            self.hidden.push_env(text.push_str(", "), Name::Env(env));
        }
        text.push_str(")");
        text
    }

    /// The continuations and cells of a step that lists all that is reachable.
    pub fn reachable(self, step: &Step) -> impl Iterator<Item = Note> {
        let cell =
            move |cell: &Cell| self.cell(cell.address.and(Some(Name::Store(step.store))), cell);
        step.push
            .iter()
            .map(Note::of_frame)
            .chain(step.cells.iter().map(cell))
            .filter(move |_| !self.whole)
    }

    /// The whole environment and store.
    pub fn spelled_out(self, step: &Step, full: &Configuration) -> impl Iterator<Item = Note> {
        let env = step.env.filter(|&env| env > 0).map(|env| self.environment(env, &full.env, 0));
        let store = (step.store > 0).then(|| self.store(step.store, None, &full.store, 0));
        env.into_iter()
            .chain(store)
            .chain(full.thunks.iter().map(move |thunk| self.cell(None, thunk)))
    }

    /// `ρ2 = (y, 2) : (x ↦ a1) : ρ1`
    fn environment(self, id: u64, bindings: &[Binding], parent: u64) -> Note {
        let mut text = self.bindings(bindings);
        self.hidden.push_env(&mut text, Name::Env(parent));
        Note::Defines(Name::Env(id), text)
    }

    /// `… : (y, 2) : …`
    fn among_others(self, bindings: &[Binding]) -> Text {
        let mut text = Text::from("… : ");
        text.push(&self.bindings(bindings)).push_str("…");
        text
    }

    /// `(y, 2) : (x ↦ a1) : `
    fn bindings(self, bindings: &[Binding]) -> Text {
        let mut text = Text::default();
        for binding in bindings {
            let sign = if binding.address.is_some() { " ↦ " } else { ", " };
            let value = binding.value.as_ref().and_then(Option::as_ref);
            text.push_str("(").push_str(&binding.name).push_str(sign);
            text.push(&value.map_or_else(|| binding.target(), |value| self.value(value)))
                .push_str(") : ");
        }
        text
    }

    /// `σ3 = σ2[a1 ↦ 8]`
    fn store<'c>(
        self,
        version: u64,
        before: Option<Name>,
        cells: impl IntoIterator<Item = &'c Cell>,
        unlisted: usize,
    ) -> Note {
        let mut text = Text::from(before.map_or("[".to_owned(), |before| format!("{before}[")));
        for (index, cell) in cells.into_iter().enumerate() {
            text.push_str(if index == 0 { "" } else { ", " }).push(&self.cell(None, cell).text());
        }
        if unlisted > 0 {
            text.push_str(&format!(", and {unlisted} more"));
        }
        text.push_str("]");
        Note::Defines(Name::Store(version), text)
    }

    pub fn cell(self, store: Option<Name>, cell: &Cell) -> Note {
        let content = cell.value.as_ref().map_or_else(|| cell.content(), |value| self.value(value));
        Note::Holds { store, cell: cell.name(), content }
    }
}
