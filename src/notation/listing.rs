//! The environment and the store of a paused machine, listed for people.

use std::collections::HashSet;

use super::{Name, Notation, goes_by_name};
use crate::languages::Program;
use crate::machine::{Binding, Cell, Env, Id, Machine, Marks, Value};
use crate::wording::text::Text;

/// How a binding stands to the environment that is listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Visible,
    /// An inner binding has the same name.
    Shadowed,
    /// The environment lacks the name, and the top level has defined it since.
    TopLevel,
}

impl Standing {
    pub fn remark(self) -> Option<&'static str> {
        match self {
            Standing::Visible => None,
            Standing::Shadowed => Some("shadowed"),
            Standing::TopLevel => Some("top level"),
        }
    }
}

/// The bindings of `env`, innermost first, and then those of later definitions that it sees.
pub fn bindings<'m>(
    program: &Program,
    machine: &'m Machine,
    env: Env,
) -> impl Iterator<Item = (&'m Binding, Standing)> {
    let heap = machine.heap();
    let is_open = program.conventions.has_open_top_level;
    let top_level = if is_open { machine.top_level() } else { Env::INITIAL };
    let own = heap.bindings_of(env).map(|binding| (binding, Standing::Visible));
    let defined = heap.bindings_of(top_level).map(|binding| (binding, Standing::TopLevel));
    let mut seen = HashSet::new();
    own.chain(defined).filter_map(move |(binding, standing)| {
        match seen.insert(program.tree[binding.binder].name) {
            true => Some((binding, standing)),
            false => (standing == Standing::Visible).then_some((binding, Standing::Shadowed)),
        }
    })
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
    for (binding, standing) in bindings(program, machine, env) {
        let remark = standing.remark().map(|remark| format!("  ({remark})")).unwrap_or_default();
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
