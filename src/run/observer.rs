//! Watches a machine from outside, and says what each step did.

use std::mem;
use std::sync::Arc;

use super::{Budget, Kept, Output, Run, SpelledOut};
use crate::languages::Program;
use crate::machine::{Machine, Marks};
use crate::notation::{After, BRIEF, Explainer, Hidden, LineWidth, Notation, Printer, Words};
use crate::state::{Baseline, Change, Extent, Objects, State};
use crate::syntax::ExprId;
use crate::wording::sentence::Sentence;

/// A step that lists more objects than this is [large](Step::is_large).
const MOST_IN_SMALL_STEP: usize = 2048;

/// The formats for people list up to this many of the cells that one step makes.
const LISTED_CELLS: usize = 256;

/// How much to say about each step.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Whether to spell out the whole continuation and store.
    pub full: bool,
    /// Whether to add a sentence.
    pub explain: bool,
    /// Whether the steps are for people, who need no list of the data that each makes.
    pub readable: bool,
    /// Whether a function goes by the name of its definition.
    pub labels: bool,
    /// The most characters in one text.
    pub max_width: usize,
    pub hidden: Hidden,
    /// How much a notation may write in place.
    pub line_width: LineWidth,
    /// The most names that one line defines, where a notation defines them on their first use.
    pub most_definitions: usize,
}

/// One step of a run, from which every format is written.
pub struct Step<'m> {
    pub state: State<'m>,
    pub change: Change,
    /// Whether it begins a trace that starts late. Its change then lists all that is reachable.
    pub is_late_start: bool,
    /// Whether it is a late start with frames in the heap, where a captured continuation has them.
    pub has_captured: bool,
    /// Whether it lists so many objects that their texts should take as little memory as they can.
    pub is_large: bool,
    /// The expression that it is about.
    pub focus: ExprId,
    pub output: Output,
    pub explanation: Option<Sentence>,
    pub spelled_out: Option<SpelledOut>,
    /// As in its [`Detail`].
    pub most_definitions: usize,
}

pub struct Observer {
    pub printer: Printer,
    detail: Detail,
    baseline: Baseline,
    /// How many collections the machine had made at the latest step.
    collections: u64,
    explainer: Option<Explainer>,
    spelled_out: SpelledOut,
}

impl Default for Detail {
    fn default() -> Detail {
        Detail {
            full: false,
            explain: false,
            readable: false,
            labels: false,
            max_width: BRIEF,
            hidden: Hidden::default(),
            line_width: LineWidth::default(),
            most_definitions: usize::MAX,
        }
    }
}

impl Detail {
    /// What the text trace has.
    pub fn for_people() -> Detail {
        Detail { readable: true, labels: true, ..Detail::default() }
    }

    /// How much to list of what one step makes.
    pub fn extent(self) -> Extent {
        self.extent_with(if self.full { usize::MAX } else { LISTED_CELLS })
    }

    fn extent_with(self, most_cells: usize) -> Extent {
        match self.readable {
            true => Extent::Definitions { most_cells, most_values: self.max_width / 2 },
            false => Extent::Everything,
        }
    }

    pub fn printer(self, program: &Program) -> Printer {
        let printer = Printer::new(program, self.max_width).within(self.line_width);
        printer.hiding(self.hidden).labelling(self.labels)
    }
}

impl Observer {
    /// An observer of the step that `machine` takes next, or of step 0 if it is there.
    pub fn new(program: &Program, machine: &Machine, detail: Detail) -> Observer {
        Observer::with(detail.printer(program), machine, detail)
    }

    /// As `new`, in the notation of `run`.
    pub fn of(run: &Run, detail: Detail) -> Observer {
        let printer = detail.printer(run.program()).in_notation(run.notation());
        Observer::with(printer, run.machine(), detail)
    }

    /// As `of`, for someone who writes in this `notation` and has their own `words` for things.
    pub fn in_words(
        run: &Run,
        detail: Detail,
        notation: &Arc<Notation>,
        words: &Arc<Words>,
    ) -> Observer {
        let printer = detail.printer(run.program()).in_notation(notation).in_words(words);
        Observer::with(printer, run.machine(), detail)
    }

    fn with(mut printer: Printer, machine: &Machine, detail: Detail) -> Observer {
        let baseline = Baseline::of(machine);
        let explainer = detail.explain.then(|| explainer(&mut printer, machine, &baseline));
        Observer {
            printer,
            detail,
            baseline,
            collections: machine.collections(),
            explainer,
            spelled_out: SpelledOut::default(),
        }
    }

    /// How many objects the latest step has made.
    pub fn objects_made(&self, machine: &Machine) -> usize {
        self.baseline.objects_made(machine)
    }

    /// Whether a record of the step that `machine` has just taken fits in the budget.
    pub fn can_observe(&self, machine: &Machine, budget: Budget) -> bool {
        let made = self.objects_made(machine);
        let lists_few = self.detail.readable && !self.detail.full;
        lists_few || made <= MOST_IN_SMALL_STEP || budget.keeping(Kept::NewObject, made).fits(0)
    }

    /// The step that `machine` has just taken, in `phrase`.
    pub fn observe<'m>(
        &mut self,
        machine: &'m Machine,
        phrase: ExprId,
        output: Output,
    ) -> Step<'m> {
        let step = self.observe_within(self.detail.extent(), machine, phrase, output);
        self.spell_out(machine, step)
    }

    /// As `observe`, for the step that begins a late trace, unless listing all that is reachable
    /// would take more than the budget.
    pub fn observe_late_start<'m>(
        &mut self,
        machine: &'m Machine,
        phrase: ExprId,
        output: Output,
        budget: Budget,
    ) -> Option<Step<'m>> {
        let marks = machine.reachable();
        let (records, bytes) = self.listing_size(machine, &marks);
        if !budget.keeping(Kept::Record, records).fits(bytes) {
            return None;
        }
        let mut step = self.observe_within(self.detail.extent(), machine, phrase, output);
        step.is_late_start = true;
        step.has_captured = machine.heap().saved.marked(&marks).count() > 1;
        step.is_large = records > MOST_IN_SMALL_STEP;
        step.change =
            Change { found_at_top_level: step.change.found_at_top_level, ..Change::default() };
        step.change.made = Objects::marked(machine, &marks, self.detail.extent_with(usize::MAX));
        Some(self.spell_out(machine, step))
    }

    /// Like `observe`, but lists new objects only up to `extent`, and ignores `--full`.
    pub fn observe_within<'m>(
        &mut self,
        extent: Extent,
        machine: &'m Machine,
        phrase: ExprId,
        output: Output,
    ) -> Step<'m> {
        let state = State::of(machine);
        let change = self.baseline.change(machine, extent, self.detail.labels && !self.detail.full);
        let is_large = self.objects_made(machine) > MOST_IN_SMALL_STEP;
        self.baseline = Baseline::of(machine);
        let printer = &mut self.printer;
        if mem::replace(&mut self.collections, machine.collections()) != machine.collections() {
            printer.forget_texts();
        }
        printer.begin_step(&state, &change);
        let explanation = self.explainer.as_mut().map(|before| {
            let after = After { printer, state: &state, change: &change, cuts_values: is_large };
            let sentence = match machine.is_at_given_start() {
                true => Sentence::prose("Go on from the configuration that was given."),
                false => before.sentence(after),
            };
            *before = explainer(printer, machine, &self.baseline);
            sentence
        });
        let focus = machine.focus().unwrap_or(phrase);
        Step {
            state,
            change,
            is_late_start: false,
            has_captured: false,
            is_large,
            focus,
            output,
            explanation,
            spelled_out: None,
            most_definitions: self.detail.most_definitions,
        }
    }

    fn spell_out<'m>(&mut self, machine: &Machine, mut step: Step<'m>) -> Step<'m> {
        if self.detail.full {
            self.spelled_out.update(&mut self.printer, machine, &step);
            step.spelled_out = Some(self.spelled_out.clone());
        }
        step
    }

    /// How many records it takes to list the marked objects, and about how many bytes of digits and strings.
    fn listing_size(&self, machine: &Machine, marks: &Marks) -> (usize, usize) {
        let heap = machine.heap();
        let mut records = machine.depth()
            + heap.saved.marked(marks).count()
            + heap.bindings.marked(marks).count()
            + heap.closures.marked(marks).count()
            + heap.cells.marked(marks).count();
        if self.detail.readable {
            return (records, 0);
        }
        records += heap.pairs.marked(marks).count();
        records += machine.frames().flat_map(|entry| entry.frame.values(heap)).count();
        let fields = heap.records.marked(marks).map(|it| it.kind.field_count(machine.tree()));
        records += fields.map(|count| 1 + count).sum::<usize>();
        let integers = heap.bigs.marked(marks).map(|big| big.value.bits() as usize);
        let fractions = heap
            .fractions
            .marked(marks)
            .map(|it| it.terms.each_ref().map(|term| term.bits() as usize));
        let strings = heap.strings.marked(marks).map(|string| 2 * string.text().len());
        let sizes = integers.chain(fractions.map(|[above, below]| above + below)).chain(strings);
        sizes.fold((records, 0), |(records, bytes), size| (records + 1, bytes + size))
    }
}

fn explainer(printer: &mut Printer, machine: &Machine, baseline: &Baseline) -> Explainer {
    Explainer::before(printer, &State::of(machine), baseline.defining_env(machine))
}
