//! The environment and the store of a state, listed for people.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Name, Notation, Printer, goes_by_name};
use crate::languages::Program;
use crate::machine::{self, Machine};
use crate::state::{Binding, Cell, Env, Frame, State, Value, listed_cells};
use crate::wording::text::Text;

/// A binding, as a listing of some environment has it.
pub struct Listed {
    pub binding: Binding,
    /// The environment that makes it.
    pub env: Name,
    /// `shadowed` if an inner binding has the same name, or `top level` if the environment lacks
    /// the name and the top level has defined it since.
    pub remark: Option<&'static str>,
}

/// The bindings of `env`, innermost first, and then those of later definitions that it sees.
pub fn bindings<'m>(
    program: &Program,
    state: &State<'m>,
    env: Env,
) -> impl Iterator<Item = Listed> + use<'m> {
    let is_open = program.conventions.has_open_top_level;
    let top_level = if is_open { state.top_level } else { Env::INITIAL };
    let listed = |env: Env, remark| {
        state.environments(env).flat_map(move |environment| {
            let env = Name::Env(environment.number);
            environment.bindings.into_iter().map(move |binding| Listed { binding, env, remark })
        })
    };
    let mut seen = HashSet::new();
    listed(env, None).chain(listed(top_level, Some("top level"))).filter_map(move |listed| {
        match seen.insert(listed.binding.name) {
            true => Some(listed),
            false => {
                listed.remark.is_none().then_some(Listed { remark: Some("shadowed"), ..listed })
            }
        }
    })
}

impl Printer {
    /// `x = 1`, or for a variable with a cell, `x ↦ a1`.
    pub fn listed_binding(&mut self, state: &State, binding: &Binding) -> Text {
        let mut text = Text::from(self.name(binding.name));
        text.push_str(if matches!(binding.value, Value::Place(_)) { " ↦ " } else { " = " });
        text.push(&self.listed_value(state, &binding.value));
        text
    }

    /// `a1 ↦ 8`
    pub fn listed_cell(&mut self, state: &State, cell: &Cell) -> Text {
        let mut text = Text::from(format!("{} ↦ ", cell.address.name));
        text.push(&self.listed_value(state, &cell.content));
        text
    }

    /// A value, after the name that frames and notes know it by, if it has one: `c1 = (lambda …)`.
    pub fn listed_value(&mut self, state: &State, value: &Value) -> Text {
        let whole = self.fitting(|this| this.value(state, value));
        let Value::Closure(closure) = value else { return whole };
        if !goes_by_name(&self.value(state, value)) && self.label(closure).is_none() {
            return whole;
        }
        let mut name = self.mention(state, value);
        if name.as_str() != whole.as_str() {
            name.push_str(" = ").push(&whole);
        }
        name
    }

    /// A frame by its template, on the name of the rest. A frame with no template needs no rest.
    pub fn listed_frame(&mut self, state: &State, frame: &Frame) -> Text {
        self.fitting(|this| {
            if !this.notation.has_frame_templates() {
                return this.frame(state, frame);
            }
            let link = this.link(state, frame);
            this.beside_stack(link, |this| this.stack_link(state, frame))
        })
    }

    /// What a list of frames ends with.
    pub fn listed_empty_continuation(&mut self) -> Text {
        self.beside_stack(self.name_text(Name::SHOW), |this| this.name_text(Name::Stack(0)))
    }

    fn beside_stack(&mut self, mut k: Text, stack: impl FnOnce(&mut Printer) -> Text) -> Text {
        if self.notation.has_stack() {
            k.push_str(" || ").push(&stack(self));
        }
        k
    }
}

/// A heading, and a line for each binding of `env`.
pub fn environment(
    program: &Program,
    notation: &Arc<Notation>,
    machine: &Machine,
    env: machine::Env,
) -> String {
    let state = &State::of(machine);
    let env = Env::of(machine, env);
    let mut printer = Printer::for_people(program).in_notation(notation);
    let mut text = format!("environment {}:\n", printer.name_text(env.name()));
    for Listed { binding, remark, .. } in bindings(program, state, env) {
        let remark = remark.map(|remark| format!("  ({remark})")).unwrap_or_default();
        text += &format!("  {}{remark}\n", printer.listed_binding(state, &binding));
    }
    text
}

/// A heading, and a line for each listed cell.
pub fn store(program: &Program, notation: &Arc<Notation>, machine: &Machine) -> String {
    let state = &State::of(machine);
    let mut printer = Printer::for_people(program).in_notation(notation);
    let mut text = format!("store {}:\n", Name::Store(state.store_version));
    for cell in listed_cells(machine).filter_map(|(address, _)| state.cell(address)) {
        text += &format!("  {}\n", printer.listed_cell(state, &cell));
    }
    text
}
