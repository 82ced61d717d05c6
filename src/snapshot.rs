//! The environment and the store of a paused machine, listed for people.

use std::collections::HashSet;
use std::fmt::Write;

use crate::machine::{Binding, Cell, Env, Machine, Marks, Value};
use crate::notation::{BRIEF, Notation, env_name};
use crate::program::Program;
use crate::text::Text;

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
pub fn listed_cells<'m>(
    machine: &'m Machine,
    reachable: &Marks,
) -> impl Iterator<Item = (&'m Cell, bool)> {
    let cells = machine.heap().cells.iter().map(|(id, cell)| (cell, reachable.contains(id)));
    cells.filter(|&(cell, reachable)| reachable || machine.is_recent(cell.name))
}

/// `x = 1`, or for a variable with a cell, `x ↦ a1`.
pub fn binding_text(notation: &mut Notation, machine: &Machine, binding: &Binding) -> Text {
    let mut text = Text::from(notation.name(binding));
    text.push_str(if matches!(binding.value, Value::Place(_)) { " ↦ " } else { " = " });
    text.push(&notation.value(machine, binding.value));
    text
}

/// `a1 ↦ 8`
pub fn cell_text(notation: &mut Notation, machine: &Machine, cell: &Cell) -> Text {
    let mut text = Text::from(format!("{} ↦ ", cell.name));
    text.push(&notation.value(machine, cell.content));
    text
}

/// What `debug(e)` shows.
pub fn debug_report(program: &Program, machine: &Machine, env: Env) -> String {
    let notation = &mut Notation::new(program, BRIEF);
    let mut report = format!(
        "debug at step {}\nenvironment {}:\n",
        machine.steps(),
        env_name(machine.heap(), env)
    );
    for (binding, shadowed) in bindings(program, machine, env) {
        let mark = if shadowed { "  (shadowed)" } else { "" };
        let _ = writeln!(report, "  {}{mark}", binding_text(notation, machine, binding));
    }
    let _ = writeln!(report, "store σ{}:", machine.store_version());
    for (cell, _) in listed_cells(machine, &machine.reachable()) {
        let _ = writeln!(report, "  {}", cell_text(notation, machine, cell));
    }
    report
}
