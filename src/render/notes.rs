//! The notes beside a line, which define the names that a step makes.

use std::fmt::Write;

use crate::machine::CellName;
use crate::notation::{continuation_name, mention_of_closure};
use crate::text::Text;
use crate::trace::format::{Binding, Cell, Configuration, Frame, Step, Value};

/// Writes definitions. With `whole`, closures are spelled out and not named.
#[derive(Clone, Copy)]
pub struct Names {
    pub whole: bool,
}

impl Names {
    pub fn value(self, value: &Value) -> Text {
        if self.whole { value.text.clone() } else { value.mention() }
    }

    /// A note for each thing that the step made or changed.
    pub fn definitions(self, step: &Step) -> Vec<Text> {
        let mut notes = Vec::new();
        for env in step
            .envs
            .iter()
            .chain(&step.assigned)
            .filter(|env| !self.whole || step.env != Some(env.id))
        {
            notes.push(self.environment(env.id, &env.bindings, env.parent));
        }
        for closure in step.closures.iter().filter(|_| !self.whole) {
            let mut text = Text::from("(");
            text.push(&closure.code)
                .push_str(&closure.env.map(|env| format!(", ρ{env}")).unwrap_or_default());
            if let Some(mut name) = mention_of_closure(text.push_str(")"), closure.id) {
                name.push_str(" = ").push(&text);
                notes.push(name);
            }
        }
        let (changed, thunks): (Vec<_>, Vec<_>) = step
            .alloc
            .iter()
            .chain(&step.write)
            .partition(|cell| matches!(cell.name(), CellName::Address(_)));
        if !changed.is_empty() && !self.whole {
            let before =
                if step.store > 1 { format!("σ{}", step.store - 1) } else { String::new() };
            notes.push(self.store(step.store, &before, changed));
        }
        notes.extend(thunks.into_iter().filter(|_| !self.whole).map(|thunk| self.cell(thunk)));
        notes
    }

    /// The continuations and cells of a step that lists all that is reachable.
    pub fn reachable(self, step: &Step) -> Vec<Text> {
        let frames = step.push.iter().map(define_continuation);
        let cells = step.cells.iter().map(|cell| {
            let mut text = Text::from(if cell.address.is_some() {
                format!("σ{} has ", step.store)
            } else {
                String::new()
            });
            text.push(&self.cell(cell));
            text
        });
        frames.chain(cells).filter(|_| !self.whole).collect()
    }

    /// The whole environment and store.
    pub fn spelled_out(self, step: &Step, full: &Configuration) -> Vec<Text> {
        let env = step.env.filter(|&env| env > 0).map(|env| self.environment(env, &full.env, 0));
        let store = (step.store > 0).then(|| self.store(step.store, "", &full.store));
        env.into_iter()
            .chain(store)
            .chain(full.thunks.iter().map(|thunk| self.cell(thunk)))
            .collect()
    }

    /// `ρ2 = (y, 2) : (x ↦ a1) : ρ1`
    fn environment(self, id: u64, bindings: &[Binding], parent: u64) -> Text {
        let mut text = Text::from(format!("ρ{id} = "));
        for binding in bindings {
            let _ = write!(
                text,
                "({}{}",
                binding.name,
                if binding.address.is_some() { " ↦ " } else { ", " }
            );
            let value = binding.value.as_ref().and_then(Option::as_ref);
            text.push(&value.map_or_else(|| binding.target(), |value| self.value(value)))
                .push_str(") : ");
        }
        let _ = write!(text, "ρ{parent}");
        text
    }

    /// `σ3 = σ2[a1 ↦ 8]`
    fn store<'c>(
        self,
        version: u64,
        before: &str,
        cells: impl IntoIterator<Item = &'c Cell>,
    ) -> Text {
        let mut text = Text::from(format!("σ{version} = {before}["));
        for (index, cell) in cells.into_iter().enumerate() {
            text.push_str(if index == 0 { "" } else { ", " }).push(&self.cell(cell));
        }
        text.push_str("]");
        text
    }

    fn cell(self, cell: &Cell) -> Text {
        let mut text = Text::from(format!("{} ↦ ", cell.name()));
        text.push(&cell.value.as_ref().map_or_else(|| cell.content(), |value| self.value(value)));
        text
    }
}

/// `k7 = (3 * □) : k2`
pub fn define_continuation(frame: &Frame) -> Text {
    let mut text = Text::from(format!("k{} = ", frame.id));
    text.push(&frame.text).push_str(" : ").push_str(&continuation_name(frame.next));
    text
}
