//! Describes a machine's latest step by looking at it. The machine does nothing to help, so a
//! run that is not recorded pays nothing.

mod definitions;
mod objects;
mod sketch;
mod whole;

use super::explain::{self, Before};
use super::format::{Mode, RuleName, Step};
use super::record::Detail;
use crate::languages::Program;
use crate::machine::{AllocationCounts, Control, Machine, Rule};
use crate::notation::Notation;
use crate::run::{Budget, Kept, Output};
use crate::syntax::{ExprId, Symbol};
use whole::Shown;

pub use definitions::later_definition;
pub use objects::span_in;
pub use sketch::Sketch;

/// Up to this many records keep the parts of their texts.
const SMALL_LISTING: usize = 2048;

/// The readable formats list up to this many of the cells that one step makes.
const LISTED_CELLS: usize = 256;

pub struct Scribe {
    program: Program,
    notation: Notation,
    detail: Detail,
    // What the machine was like before the step.
    census: AllocationCounts,
    depth: usize,
    top: u64,
    before: Before,
    /// The variable that it was about to find at the top level, or to define in a body.
    later_name: Option<Symbol>,
    item_name: Option<Symbol>,
    /// For `--full`.
    shown: Shown,
    /// Whether the step has so many records that their texts are kept without parts.
    is_saving_memory: bool,
}

impl Scribe {
    /// A scribe for the step that `machine` takes next, or for step 0 if it is there.
    pub fn new(program: &Program, machine: &Machine, detail: Detail) -> Scribe {
        let mut scribe = Scribe {
            program: program.clone(),
            notation: Notation::new(program, detail.room)
                .hiding(detail.hidden)
                .labelling(detail.labels),
            detail,
            census: AllocationCounts::default(),
            depth: 0,
            top: 0,
            before: Before::default(),
            later_name: None,
            item_name: None,
            shown: Shown::default(),
            is_saving_memory: false,
        };
        scribe.remember(machine);
        scribe
    }

    /// Bounds what the next step spells out, if it is to shorten nothing.
    pub fn allow_text(&mut self, bytes: usize) {
        self.notation.allow(bytes);
    }

    pub fn has_run_out_of_text(&self) -> bool {
        self.notation.is_spent()
    }

    /// The step that `machine` has just taken, in `phrase`.
    pub fn describe(&mut self, machine: &Machine, phrase: ExprId, output: Output) -> Step {
        self.is_saving_memory = self.objects_made(machine) > SMALL_LISTING;
        let mut step = self.changes(machine, phrase, output);
        self.is_saving_memory = false;
        if self.detail.full {
            step.configuration = Some(self.configuration(machine, &step.alloc));
        }
        step
    }

    /// Whether the records of the step that `machine` has just taken fit in the budget.
    pub fn can_describe(&self, machine: &Machine, budget: Budget) -> bool {
        let made = self.objects_made(machine);
        self.lists_few_cells()
            || made <= SMALL_LISTING
            || budget.keeping(Kept::NewObject, made).fits(0)
    }

    /// As `describe`, for the step that begins a late trace: in place of its changes, it lists all
    /// that is reachable. It gives `None` if that would take more than the budget.
    pub fn describe_from_scratch(
        &mut self,
        machine: &Machine,
        phrase: ExprId,
        output: Output,
        budget: Budget,
    ) -> Option<Step> {
        let marks = machine.reachable();
        let (records, digits) = self.listing_size(machine, &marks);
        if !budget.keeping(Kept::Record, records).fits(digits) {
            return None;
        }
        let mut step = self.changes(machine, phrase, output);
        self.is_saving_memory = records > SMALL_LISTING;
        self.list_reachable(machine, &marks, &mut step);
        if self.detail.full {
            step.configuration = Some(self.configuration(machine, &step.cells));
        }
        self.is_saving_memory = false;
        Some(step)
    }

    fn changes(&mut self, machine: &Machine, phrase: ExprId, output: Output) -> Step {
        let mut step = Step { output, ..self.objects(machine, self.census) };
        self.add_transition(machine, phrase, &mut step);
        step
    }

    /// Adds the rule and the configuration to a record of what the step has made.
    fn add_transition(&mut self, machine: &Machine, phrase: ExprId, step: &mut Step) {
        let heap = machine.heap();
        let rule = machine.rule();
        step.step = machine.steps();
        step.rule = RuleName::Known(rule);
        match machine.control() {
            Control::Eval(expr, env) => {
                step.expr = Some(self.notation.expr(expr));
                step.env = Some(heap[env].number);
            }
            Control::Apply(value) => {
                step.mode = Mode::Apply;
                step.value = Some(self.value(machine, value));
            }
        }
        self.add_definitions(machine, step);
        step.span = self.span_of(machine.focus().unwrap_or(phrase));

        if matches!(rule, Rule::Define | Rule::DefineRec) {
            step.toplevel = Some(heap[machine.top_level()].number);
        }
        self.add_frames(machine, step);

        if self.detail.explain {
            step.explanation = Some(explain::sentence(rule, &self.before, step));
        }
        self.remember(machine);
    }

    /// A step that has only what was made and written since `census` was taken.
    #[inline(always)]
    pub fn objects(&mut self, machine: &Machine, census: AllocationCounts) -> Step {
        let heap = machine.heap();
        let cells = heap.cells.made_since(&census);
        let most = if self.lists_few_cells() { LISTED_CELLS } else { usize::MAX };
        let (listed, unlisted) = cells.split_at(cells.len().min(most));
        Step {
            store: machine.store_version(),
            envs: self.environments(machine, heap.bindings.made_since(&census)),
            closures: self.closures(machine, heap.closures.made_since(&census)),
            pairs: self.pairs(machine, heap.pairs.made_since(&census)),
            integers: self.integers(heap.bigs.made_since(&census)),
            fractions: self.fractions(heap.fractions.made_since(&census)),
            strings: self.strings(heap.strings.made_since(&census)),
            records: self.records(machine, heap.records.made_since(&census)),
            alloc: self.cells(machine, listed),
            unlisted_cells: unlisted.len(),
            write: self.cells(machine, machine.written_cell()),
            ..Step::default()
        }
    }

    /// How many objects the latest step has made.
    fn objects_made(&self, machine: &Machine) -> usize {
        (machine.heap().allocation_counts().total() - self.census.total()) as usize
    }

    fn lists_few_cells(&self) -> bool {
        self.detail.readable && !self.detail.full
    }

    fn remember(&mut self, machine: &Machine) {
        self.census = machine.heap().allocation_counts();
        self.depth = machine.depth();
        self.top = machine.continuation();
        self.remember_names(machine);
        if self.detail.explain {
            self.before = Before::of(&mut self.notation, machine);
        }
    }

    fn add_frames(&mut self, machine: &Machine, step: &mut Step) {
        let mut frames = machine.frames();
        let entries = [frames.next(), frames.next(), frames.next()];
        let id = |index: usize| entries[index].map_or(0, |entry| entry.pushed_at);
        step.k = id(0);
        step.depth = machine.depth();
        if let Some(pushed) = entries[0].filter(|top| top.pushed_at == step.step) {
            let extends = pushed.frame.adds_one_value();
            let count = if extends || self.detail.readable { 1 } else { usize::MAX };
            let mut frame = self.frame(machine, pushed, id(1), count);
            frame.extends =
                pushed.frame.values(machine.heap()).nth(1).filter(|_| extends).map(|_| self.top);
            step.push = vec![frame];
        }
        let kept =
            if machine.rule() == Rule::Resume { 0 } else { machine.depth() - step.push.len() };
        step.pop = (self.depth - kept) as u64;
        if self.detail.readable {
            let shown = entries.iter().flatten().take(2).enumerate();
            step.top =
                shown.map(|(index, entry)| self.frame(machine, entry, id(index + 1), 0)).collect();
        }
    }
}
