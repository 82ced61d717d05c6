//! The cells on a slide, several to a row.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::changes::Changes;
use super::frame::COLUMNS;
use super::marked::{Face, Marked};
use crate::machine::CellName;
use crate::notation::Name;
use crate::render::latex::printed_width;
use crate::render::{Note, Notes, Worksheet};
use crate::state::{Cell, Control, State, Value};

const MOST_ROWS: usize = 3;

/// More cells than those rows could hold.
const MOST_CELLS: usize = 32;

/// How many of the environment's bindings are searched for the cells that are in use.
const BINDINGS_SEARCHED: usize = 16;

/// Room for the comma after a cell, or for the closing bracket.
const PUNCTUATION: usize = 2;

/// The cells that most deserve a place, with the most deserving last, and how many there are in all.
#[derive(Default)]
pub struct Cells {
    ranked: BTreeMap<Rank, Cell>,
    count: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_changed: bool,
    is_in_use: bool,
    is_reachable: bool,
    changed_at: u64,
    name: std::cmp::Reverse<CellName>,
}

impl Cells {
    /// The cells of the store, and the delayed arguments beside it that can still be reached.
    pub fn of(state: &State, changes: &Changes) -> [Cells; 2] {
        let in_use = cells_in_use(state);
        let [mut store, mut delayed] = [Cells::default(), Cells::default()];
        for (cell, is_reachable) in state.listed_cells() {
            let (name, is_changed) = (cell.address.name, changes.has_cell(&cell));
            let cells = match name {
                CellName::Address(_) => &mut store,
                CellName::Thunk(_) if is_reachable || is_changed => &mut delayed,
                CellName::Thunk(_) => continue,
            };
            let is_in_use = in_use.contains(&name);
            let (changed_at, name) = (cell.changed_at, std::cmp::Reverse(name));
            cells.count += 1;
            cells
                .ranked
                .insert(Rank { is_changed, is_in_use, is_reachable, changed_at, name }, cell);
            if cells.ranked.len() > MOST_CELLS {
                cells.ranked.pop_first();
            }
        }
        [store, delayed]
    }

    /// Rows with as many cells as fit, in the order of their addresses, and whether any is cut.
    pub fn rows(
        &self,
        store: Option<Name>,
        notes: &mut Notes,
        worksheet: &Worksheet,
    ) -> (Vec<Marked>, bool) {
        let mut shown = BTreeMap::new();
        let mut fitting = (Vec::new(), false);
        let mut is_shortened = false;
        for (rank, cell) in self.ranked.iter().rev() {
            let name = cell.address.name;
            let mut note = Note::Holds { store: None, cell: name, content: notes.content(cell) };
            worksheet.empty(&mut note);
            let text = note.text();
            is_shortened |= text.width(printed_width) > COLUMNS - PUNCTUATION;
            let text = text.fitted(COLUMNS - PUNCTUATION, printed_width);
            shown.insert(name, Marked::new(text.as_str(), Face::of_code(rank.is_changed)));
            let omitted = self.count - shown.len();
            let rows = packed(store, shown.values().cloned().collect(), omitted);
            if rows.len() > MOST_ROWS {
                break;
            }
            fitting = (rows, is_shortened || omitted > 0);
        }
        fitting
    }
}

/// The cells that the value is, or that the innermost variables have or point to.
fn cells_in_use(state: &State) -> FxHashSet<CellName> {
    let (value, env) = match &state.control {
        Control::Eval(_, env) => (None, Some(*env)),
        Control::Apply(value) => {
            (Some(value.clone()), state.frames(0).next().and_then(|it| it.env))
        }
    };
    let bound = env.into_iter().flat_map(|env| state.bindings(env)).take(BINDINGS_SEARCHED);
    let cell = |value| match value {
        Value::Address(address) | Value::Place(address) => Some(address.name),
        _ => None,
    };
    value.into_iter().chain(bound.map(|binding| binding.value)).filter_map(cell).collect()
}

/// `σ2 = [a0 ↦ 1, a1 ↦ 2, and 5 more]`, with no cell across two rows.
fn packed(store: Option<Name>, mut items: Vec<Marked>, omitted: usize) -> Vec<Marked> {
    let code = |text: &str| Marked::new(text, Face::Code);
    items.extend((omitted > 0).then(|| code(&format!("and {omitted} more"))));
    let mut rows = Vec::new();
    let mut row = store.map_or_else(Marked::default, |store| code(&format!("{store} = [")));
    let end = if store.is_some() { "]" } else { "" };
    for (index, item) in items.iter().enumerate() {
        if row.width() + item.width() + PUNCTUATION > COLUMNS {
            rows.push(std::mem::take(&mut row));
        }
        row = row.then(item).then(&code(if index + 1 < items.len() { ", " } else { end }));
    }
    rows.push(row);
    rows
}
