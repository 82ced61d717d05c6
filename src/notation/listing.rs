//! The environment and the store of a paused machine, listed for people.

use std::collections::HashSet;

use super::{Name, Notation, goes_by_name};
use crate::languages::Program;
use crate::machine::{Binding, Cell, Env, Id, Machine, Marks, Value};
use crate::wording::text::Text;

/// The bindings of `env`, innermost first, each with whether an inner one shadows it.
pub fn bindings<'m>(
    program: &Program,
    machine: &'m Machine,
    env: Env,
) -> impl Iterator<Item = (&'m Binding, bool)> {
    let mut seen = HashSet::new();
    machine
        .heap()
        .bindings_of(env)
        .map(move |binding| (binding, !seen.insert(program.tree[binding.binder].name)))
}

/// The cells that a listing has, each with whether it is reachable: those that are, and the latest
/// [`Machine::LISTED_CELLS`]. The list does not depend on when garbage was last collected.
pub fn listed_cells(
    machine: &Machine,
    reachable: &Marks,
) -> impl Iterator<Item = (Id<Cell>, bool)> {
    let listed = machine
        .heap()
        .cells
        .iter()
        .filter(|&(id, cell)| reachable.contains(id) || machine.is_recent(cell.name));
    listed.map(|(id, _)| (id, reachable.contains(id)))
}

/// `x = 1`, or for a variable with a cell, `x ↦ a1`.
pub fn binding_text(notation: &mut Notation, machine: &Machine, binding: &Binding) -> Text {
    let mut text = Text::from(notation.name(binding));
    text.push_str(if matches!(binding.value, Value::Place(_)) { " ↦ " } else { " = " });
    text.push(&named(notation, machine, binding.value));
    text
}

/// `a1 ↦ 8`
pub fn cell_text(notation: &mut Notation, machine: &Machine, cell: &Cell) -> Text {
    let mut text = Text::from(format!("{} ↦ ", cell.name));
    text.push(&named(notation, machine, cell.content));
    text
}

/// A value, after the name that frames and notes know it by, if it has one: `c1 = (lambda …)`.
pub fn named(notation: &mut Notation, machine: &Machine, value: Value) -> Text {
    let whole = notation.value(machine, value);
    let Value::Closure(closure) = value else { return whole };
    if !goes_by_name(&whole) && notation.label(&machine.heap()[closure]).is_none() {
        return whole;
    }
    let mut name = notation.mention(machine, value);
    name.push_str(" = ").push(&whole);
    name
}

/// A heading, and a line for each binding of `env`.
pub fn environment(program: &Program, machine: &Machine, env: Env) -> String {
    let notation = &mut Notation::for_people(program);
    let mut text = format!("environment {}:\n", Name::of_env(machine.heap(), env));
    for (binding, is_shadowed) in bindings(program, machine, env) {
        let remark = if is_shadowed { "  (shadowed)" } else { "" };
        text += &format!("  {}{remark}\n", binding_text(notation, machine, binding));
    }
    text
}

/// A heading, and a line for each listed cell.
pub fn store(program: &Program, machine: &Machine) -> String {
    let notation = &mut Notation::for_people(program);
    let mut text = format!("store {}:\n", Name::Store(machine.store_version()));
    for (cell, _) in listed_cells(machine, &machine.reachable()) {
        text += &format!("  {}\n", cell_text(notation, machine, &machine.heap()[cell]));
    }
    text
}
