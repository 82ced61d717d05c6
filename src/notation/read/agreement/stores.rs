//! Stores. One may list every cell ever allocated, only the reachable ones, or the changes to an
//! earlier store. Cells keep their addresses.

use rustc_hash::FxHashSet;

use super::findings::{Cause, Content, Detail, Event};
use super::{Agreement, Task, Thoroughness};
use crate::machine::CellName;
use crate::notation::definition::Part;
use crate::notation::read::syntax::Sort;
use crate::notation::read::written::{Gap, Key, Node, Written};
use crate::state::{Draft, Thing};

/// The cells that a text has, and the version of the store that has the others, if that is known.
#[derive(Default)]
struct Listing {
    cells: Vec<(CellName, Node)>,
    names: FxHashSet<CellName>,
    base: Option<u64>,
}

impl Agreement<'_> {
    pub(super) fn store(&mut self, node: Node) {
        let store = Thing::Store(self.state.store_version);
        if let Written::Name(_) = self.reader.page[node] {
            return self.named(node, store);
        }
        if self.reader.page[node] != Written::Empty {
            self.visit(node, store);
            self.here.within = Some(node);
        }
        let Some(listing) = self.cells(node) else { return self.differ(Cause::Differs) };
        let mut has_stray_cell = false;
        for &(cell, content) in &listing.cells {
            has_stray_cell |= !self.cell(cell, content);
        }
        if let Some(base) = listing.base.filter(|_| self.thoroughness != Thoroughness::Glance) {
            self.unlisted_cells(&listing, base, has_stray_cell);
        }
    }

    /// Compares what `cell` is said to hold. It gives `false` if there is no such cell.
    pub(super) fn cell(&mut self, cell: CellName, content: Node) -> bool {
        let true_cell = self.state.cell(Draft::address(cell));
        if true_cell.is_none() && self.target.history.has_forgotten(cell) {
            return true;
        }
        self.events.push(Event::Cell(cell, Content::Written(content)));
        let exists = true_cell.is_some();
        match true_cell {
            Some(it) => self.later_about(Detail::Cell(cell), Task::Value(content, it.content)),
            None => self.differ_about(Detail::Cell(cell), Cause::Surplus),
        }
        exists
    }

    fn cells(&mut self, mut node: Node) -> Option<Listing> {
        let mut listing = Listing::default();
        let mut has_dots = false;
        let mut spelled_out = FxHashSet::default();
        let base = loop {
            self.reader.spend(1).then_some(())?;
            match &*self.reader.page.get(node) {
                Written::Link { readings, rest } if readings.first()?.key == Key::Elided => {
                    has_dots = true;
                    self.inner_gap(Gap::Dots);
                    node = *rest;
                }
                Written::Link { readings, rest } => {
                    let Written::Cell(cell) = self.reader.page[readings[0].node(Part::Address)?]
                    else {
                        return None;
                    };
                    if listing.names.insert(cell) {
                        listing.cells.push((cell, readings[0].node(Part::Value)?));
                    }
                    node = *rest;
                }
                Written::Empty => break Some(0),
                Written::Name(_) if self.thoroughness == Thoroughness::Glance => break None,
                Written::Name(_) => {
                    if let Some(Thing::Store(version)) = self.settled(node, Sort::Store) {
                        self.named(node, Thing::Store(version));
                        break Some(version);
                    }
                    let Some(definition) = self.definition(node, Sort::Store) else {
                        let previous = self.state.store_version.checked_sub(1)?;
                        self.named(node, Thing::Store(previous));
                        break Some(previous).filter(|_| self.knows_store(previous));
                    };
                    spelled_out.insert(definition).then_some(())?;
                    self.reader.note_use(definition);
                    node = self.reader.meaning(definition, Sort::Store).ok()?;
                }
                Written::Unknown(..) => {
                    self.left_out();
                    break None;
                }
                _ => return None,
            }
        };
        (base <= Some(self.state.store_version))
            .then(|| Listing { base: base.filter(|_| !has_dots), ..listing })
    }

    /// Whether the history goes back as far as the store with this `version`.
    fn knows_store(&self, version: u64) -> bool {
        self.target.history.state(0).store_version <= version
    }

    /// A cell that is not listed must be as it was in the `base`, or else be new and unreachable.
    fn unlisted_cells(&mut self, listing: &Listing, base: u64, has_stray_cell: bool) {
        let history = self.target.history;
        let version = self.state.store_version;
        if base > 0 && !self.knows_store(base) {
            return;
        }
        let is_unlisted = |cell: &CellName| !listing.names.contains(cell);
        let written = history.written_between(if base == 0 { version } else { base }, version);
        for cell in written.filter(is_unlisted) {
            let earlier = history.content(cell, base).filter(|_| self.reader.spend(1));
            if let Some(earlier) = earlier.filter(|&it| Some(it) != history.content(cell, version))
            {
                self.events.push(Event::Cell(cell, Content::Earlier(earlier.clone())));
                self.differ_about(Detail::Cell(cell), Cause::Differs);
            }
        }
        if !history.allocated_between(base, version).any(|cell| is_unlisted(&cell)) {
            return;
        }
        let (reachable, work) = self.state.reachable_cells();
        self.reader.spend(work);
        let is_new = |cell: &CellName| {
            matches!(cell, CellName::Address(_))
                && (base == 0 || history.content(*cell, base).is_none())
        };
        if let Some(cell) = reachable.into_iter().filter(is_unlisted).filter(is_new).min() {
            self.differ_about(Detail::Cell(cell), Cause::Lacks);
        }
        // The student has put the new cell at another address.
        let before = history.state(self.target.previous).store_version;
        for cell in history
            .allocated_between(before, version)
            .filter(is_unlisted)
            .filter(|_| has_stray_cell)
        {
            self.events.push(Event::Cell(cell, Content::Absent));
        }
    }
}
