//! The environment and the store of a state, listed for people.

use std::collections::HashSet;

use super::{Name, Printer, goes_by_name};
use crate::languages::Program;
use crate::machine::{self, Machine};
use crate::state::{Binding, Cell, Env, State, Value, listed_cells};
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
        let whole = self.value(state, value);
        let Value::Closure(closure) = value else { return whole };
        if !goes_by_name(&whole) && self.label(closure).is_none() {
            return whole;
        }
        let mut name = self.mention(state, value);
        name.push_str(" = ").push(&whole);
        name
    }
}

/// A heading, and a line for each binding of `env`.
pub fn environment(program: &Program, machine: &Machine, env: machine::Env) -> String {
    let state = &State::of(machine);
    let env = Env::of(machine, env);
    let mut printer = Printer::for_people(program);
    let mut text = format!("environment {}:\n", env.name());
    for Listed { binding, remark, .. } in bindings(program, state, env) {
        let remark = remark.map(|remark| format!("  ({remark})")).unwrap_or_default();
        text += &format!("  {}{remark}\n", printer.listed_binding(state, &binding));
    }
    text
}

/// A heading, and a line for each listed cell.
pub fn store(program: &Program, machine: &Machine) -> String {
    let state = &State::of(machine);
    let mut printer = Printer::for_people(program);
    let mut text = format!("store {}:\n", Name::Store(state.store_version));
    for cell in listed_cells(machine).filter_map(|(address, _)| state.cell(address)) {
        text += &format!("  {}\n", printer.listed_cell(state, &cell));
    }
    text
}
