//! Describes a whole machine, and not what a step changed: for `--from`, and for `--full`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Scribe;
use crate::machine::{CellName, Control, Machine, Marks};
use crate::trace::format::{Cell, Configuration, Frame, FrameText, Step};
use crate::wording::text::Text;

/// What `--full` has shown so far.
#[derive(Default)]
pub struct Shown {
    /// Every cell. One that has been collected can no longer change.
    cells: BTreeMap<CellName, Cell>,
    /// The latest continuation's frames, bottom first, with their ids. A frame never changes.
    frames: Vec<(u64, Arc<Text>)>,
}

impl Scribe {
    /// How many records, and about how many digits, it takes to [list](Self::list_reachable) the marked objects.
    pub(super) fn listing_size(&self, machine: &Machine, marks: &Marks) -> (usize, usize) {
        let heap = machine.heap();
        let mut records = machine.depth()
            + heap.saved.marked(marks).count()
            + heap.bindings.marked(marks).count()
            + heap.closures.marked(marks).count()
            + heap.cells.marked(marks).count();
        let mut digits = 0;
        if !self.detail.readable {
            records += heap.pairs.marked(marks).count() + heap.bigs.marked(marks).count();
            records += machine.frames().flat_map(|entry| entry.frame.values(heap)).count();
            digits = heap.bigs.marked(marks).map(|big| big.value.bits() as usize).sum();
            records += heap.fractions.marked(marks).count() + heap.strings.marked(marks).count();
            records += heap
                .records
                .marked(marks)
                .map(|record| 1 + self.program.tree.fields(record.site).len())
                .sum::<usize>();
            let terms = heap.fractions.marked(marks).flat_map(|fraction| fraction.terms.iter());
            digits += terms.map(|term| term.bits() as usize).sum::<usize>();
            digits +=
                heap.strings.marked(marks).map(|string| 2 * string.text().len()).sum::<usize>();
        }
        (records, digits)
    }

    /// Puts the marked objects in place of the changes that `step` made.
    pub(super) fn list_reachable(&mut self, machine: &Machine, marks: &Marks, step: &mut Step) {
        let heap = machine.heap();
        step.envs = self.environments(machine, heap.bindings.marked(marks).skip(1));
        step.closures = self.closures(machine, heap.closures.marked(marks));
        step.pairs = self.pairs(machine, heap.pairs.marked(marks));
        step.integers = self.integers(heap.bigs.marked(marks));
        step.fractions = self.fractions(heap.fractions.marked(marks));
        step.strings = self.strings(heap.strings.marked(marks));
        step.records = self.records(machine, heap.records.marked(marks));
        step.cells = self.cells(machine, heap.cells.marked(marks));
        step.toplevel = Some(heap[machine.top_level()].number).filter(|&number| number > 0);
        step.pop = 0;
        step.assigned = None;
        step.alloc = Vec::new();
        step.unlisted_cells = 0;
        step.write = Vec::new();

        step.push = self.listed_frames(machine, marks, usize::MAX);
    }

    /// The top `most` frames and those of the marked continuations, oldest first.
    pub(super) fn listed_frames(
        &mut self,
        machine: &Machine,
        marks: &Marks,
        most: usize,
    ) -> Vec<Frame> {
        let heap = machine.heap();
        let ids_below = machine.frames().skip(1).map(|below| below.pushed_at).chain([0]);
        let captured =
            heap.saved.marked(marks).skip(1).map(|k| (&k.top, heap[k.below].top.pushed_at));
        let mut frames: Vec<_> =
            machine.frames().zip(ids_below).take(most).chain(captured).collect();
        frames.sort_unstable_by_key(|(entry, _)| entry.pushed_at);
        frames.dedup_by_key(|(entry, _)| entry.pushed_at);
        let values = if self.detail.readable { 0 } else { usize::MAX };
        frames.into_iter().map(|(entry, next)| self.frame(machine, entry, next, values)).collect()
    }

    /// The configuration, whose store now has `new_cells` too.
    pub(super) fn configuration(&mut self, machine: &Machine, new_cells: &[Cell]) -> Configuration {
        let heap = machine.heap();
        self.shown.cells.extend(new_cells.iter().map(|cell| (cell.name(), cell.clone())));
        for (_, cell) in heap.cells.iter() {
            if self.shown.cells.contains_key(&cell.name) {
                let now = self.cell(machine, cell);
                self.shown.cells.insert(cell.name, now);
            }
        }
        let (store, thunks) =
            self.shown.cells.values().cloned().partition(|cell| cell.address.is_some());
        let env = match machine.control() {
            Control::Eval(_, env) => {
                heap.bindings_of(env).map(|binding| self.binding(machine, binding)).collect()
            }
            Control::Apply(_) => Vec::new(),
        };
        Configuration { env, k: self.continuation(machine), store, thunks }
    }

    /// Every frame, top first. Only those above the part that the last step shared are written anew.
    fn continuation(&mut self, machine: &Machine) -> Vec<FrameText> {
        let shown = &mut self.shown.frames;
        let is_shown =
            |height: usize, id: u64| shown.get(height).is_some_and(|known| known.0 == id);
        let heights = (0..machine.depth()).rev();
        let new: Vec<_> = machine
            .frames()
            .zip(heights)
            .take_while(|(entry, height)| !is_shown(*height, entry.pushed_at))
            .collect();
        shown.truncate(machine.depth() - new.len());
        self.notation.spend(shown.iter().map(|(_, text)| text.as_str().len()).sum());
        for (entry, _) in new.into_iter().rev() {
            shown.push((
                entry.pushed_at,
                Arc::new(self.notation.frame(machine, entry).without_parts()),
            ));
        }
        let texts =
            shown.iter().rev().map(|(_, text)| text.clone()).chain([Arc::new("Show".into())]);
        texts.map(|text| FrameText { text }).collect()
    }
}
