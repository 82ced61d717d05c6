//! Whether what someone wrote is one state of a run, up to renaming.
//!
//! Each thing that is [`Written`](super::written::Written) is compared with the part of the state
//! that stands in its place. A name is compared by its definition where it is first used, and is
//! then *pinned* to that thing. So a step costs about as much as its own text, however deep the
//! run. The parts that are left to compare wait in a list, so depth needs no recursion either.

mod code;
mod configuration;
mod continuations;
mod environments;
mod findings;
mod names;
mod notes;
mod records;
mod stores;
mod values;

use std::mem;

use super::syntax::Sort;
use super::written::{Configuration, Gap, Node};
use super::{DefinitionId, Place, Reader, Transcript, meaning};
use crate::machine::CellName;
use crate::state::{Continuation, Control, Env, History, State, Value};
use crate::syntax::ExprId;
use findings::Event;

pub use findings::{Cause, Content, Detail, Difference, Findings, Repairs, Shape, Subject};
pub use names::Meanings;

/// How many [trials](Agreement::holds) may go on, one inside another.
const MOST_TRIALS: usize = 12;

/// What one step of a hand-in says about the state.
#[derive(Clone, Copy)]
pub struct Statement<'s> {
    /// The index of the step in the hand-in.
    pub step: usize,
    pub transcript: &'s Transcript,
    pub definitions: &'s [DefinitionId],
    pub cells: &'s [(CellName, Place)],
}

/// The state at one `index` of a history, and what the student's names have meant so far.
#[derive(Clone, Copy)]
pub struct Target<'t> {
    pub history: &'t History,
    pub index: usize,
    /// The index of the state that the step started from.
    pub previous: usize,
    pub meanings: &'t Meanings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Thoroughness {
    /// Any name may stand for anything. It is quick, and serves to find which step is meant.
    Glance,
    /// Only the control and its environment are compared, and closures only by their code. Runs
    /// under two scopes can then agree.
    AcrossScopes,
    /// Up to the first difference.
    Check,
    /// All of it, so as to know which parts are right.
    Survey,
}

struct Agreement<'a> {
    reader: &'a mut Reader,
    target: Target<'a>,
    state: State<'a>,
    step: usize,
    thoroughness: Thoroughness,
    pending: Vec<(Task, Where)>,
    here: Where,
    events: Vec<Event>,
    differences: usize,
    /// The names that this comparison has pinned.
    fresh: Meanings,
    trials: usize,
}

enum Task {
    Code(ExprId, ExprId),
    Value(Node, Value),
    Env(Node, Env),
    Continuation(Node, Continuation),
    Stack(Node, Continuation),
    Store(Node),
}

/// Where in the text a comparison is.
#[derive(Clone, Copy)]
struct Where {
    subject: Subject,
    detail: Option<Detail>,
    /// The innermost thing that has parts.
    within: Option<Node>,
    /// Whether this is in a reminder of something that has been written out before.
    is_reminder: bool,
}

impl Reader {
    /// Limits how many things may be compared from now on.
    pub fn allow_work(&mut self, work: usize) {
        self.work_left = work;
    }

    /// Counts some `work`, and says whether there was room for it.
    pub fn spend(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    /// How `statement` differs from the state at `target`.
    pub fn compare(
        &mut self,
        statement: Statement,
        target: Target,
        thoroughness: Thoroughness,
    ) -> Findings {
        let mut agreement = Agreement::new(self, target, statement.step, thoroughness);
        agreement.configuration(statement.transcript);
        if matches!(thoroughness, Thoroughness::Check | Thoroughness::Survey) {
            agreement.notes(statement);
        }
        agreement.findings()
    }

    /// As `compare`, for only the notes of `statement`.
    pub fn compare_notes(&mut self, statement: Statement, target: Target) -> Findings {
        let mut agreement = Agreement::new(self, target, statement.step, Thoroughness::Check);
        agreement.notes(statement);
        agreement.findings()
    }

    /// Whether `text` is the value in the control of the state at `target`.
    pub fn is_value_at(&mut self, text: &Place, step: usize, target: Target) -> bool {
        let Control::Apply(value) = target.history.state(target.index).control else {
            return false;
        };
        let node = self.parse(text, |parser| parser.all(Sort::VALUE)).ok();
        // An answer may give a closure's code alone.
        let code = match value {
            Value::Closure(closure) => {
                self.code.written_lambda(text.text()).map(|own| Task::Code(own, closure.lambda))
            }
            _ => None,
        };
        let mut agreement = Agreement::new(self, target, step, Thoroughness::Check);
        node.map(|node| Task::Value(node, value))
            .into_iter()
            .chain(code)
            .any(|task| agreement.holds(task))
    }

    /// The state that `statement` describes, given the `repairs` from its survey against `target`.
    pub fn own_state(
        &mut self,
        statement: Statement,
        target: Target,
        repairs: &Repairs,
    ) -> Option<State<'static>> {
        let right = &target.history.state(target.index);
        let transcript = statement.transcript;
        let is_eval = right.env().is_some();
        let reading = self
            .reading(transcript, is_eval)
            .or_else(|_| self.reading(transcript, !is_eval))
            .ok()?;
        let place = transcript
            .places()
            .chain(statement.definitions.iter().map(|&id| &self.definition(id).text))
            .next();
        let written = Configuration {
            reading: (*reading).clone(),
            place: place.or(statement.cells.first().map(|it| &it.1))?.clone(),
        };
        let patch =
            meaning::Patch { right, repairs, meanings: target.meanings, step: statement.step };
        meaning::patched_state(self, &written, patch).ok()
    }
}

impl<'a> Agreement<'a> {
    fn new(
        reader: &'a mut Reader,
        target: Target<'a>,
        step: usize,
        thoroughness: Thoroughness,
    ) -> Agreement<'a> {
        Agreement {
            reader,
            target,
            state: target.history.state(target.index),
            step,
            thoroughness,
            pending: Vec::new(),
            here: Where::in_subject(Subject::Form),
            events: Vec::new(),
            differences: 0,
            fresh: Meanings::default(),
            trials: 0,
        }
    }

    /// Compares one part of the configuration, or notes that it is not there.
    fn part(&mut self, subject: Subject, task: Option<Task>) {
        self.here = Where::in_subject(subject);
        match task {
            Some(task) => {
                self.later(task);
                self.run();
            }
            None => self.events.push(Event::LeftOut(subject)),
        }
    }

    fn later(&mut self, task: Task) {
        self.pending.push((task, self.here));
    }

    /// As `later`, for a part that feedback can name. The outermost such part is the one named.
    fn later_about(&mut self, detail: Detail, task: Task) {
        self.pending.push((task, Where { detail: self.here.detail.or(Some(detail)), ..self.here }));
    }

    fn run(&mut self) {
        let goes_on = self.thoroughness == Thoroughness::Survey && self.trials == 0;
        while let Some((task, here)) =
            self.pending.pop().filter(|_| goes_on || self.differences == 0)
        {
            self.here = here;
            if !self.reader.spend(1) {
                self.differ(Cause::Differs);
                break;
            }
            match task {
                Task::Code(own, expr) => self.code(own, expr),
                Task::Value(own, value) => self.value(own, value),
                Task::Env(own, env) => self.env(own, env),
                Task::Continuation(own, k) => self.continuation(own, k),
                Task::Stack(own, k) => self.stack(own, k),
                Task::Store(own) => self.store(own),
            }
        }
        self.pending.clear();
    }

    /// Whether `task` finds no difference. If it finds one, it leaves no trace.
    fn holds(&mut self, task: Task) -> bool {
        if self.trials == MOST_TRIALS {
            return false;
        }
        let here = self.here;
        let pending = mem::replace(&mut self.pending, vec![(task, here)]);
        let differences = mem::take(&mut self.differences);
        let events = self.events.len();
        self.trials += 1;
        self.run();
        self.trials -= 1;
        let holds = mem::replace(&mut self.differences, differences) == 0;
        if !holds {
            for event in self.events.drain(events..) {
                if let Event::Pin(pin) = event {
                    self.fresh.remove(&pin);
                }
            }
        }
        self.pending = pending;
        self.here = here;
        holds
    }

    fn differ(&mut self, cause: Cause) {
        let Where { subject, detail, within, .. } = self.here;
        self.differences += 1;
        self.events.push(Event::Difference(Difference { subject, detail, cause }, within));
    }

    fn differ_about(&mut self, detail: Detail, cause: Cause) {
        let outer = self.here.detail;
        self.here.detail = outer.or(Some(detail));
        self.differ(if outer.is_some() { Cause::Differs } else { cause });
        self.here.detail = outer;
    }

    fn agree(&mut self, is_same: bool) {
        if !is_same {
            self.differ(Cause::Differs);
        }
    }

    /// Notes a gap in some code or data, such as shortening makes.
    fn inner_gap(&mut self, gap: Gap) {
        match gap {
            Gap::Dots if self.here.is_reminder => {}
            Gap::Dots => self.events.push(Event::Shortened(self.here.subject)),
            Gap::Blank => self.left_out(),
        }
    }

    fn left_out(&mut self) {
        self.events.push(Event::LeftOut(self.here.subject));
    }
}

impl Where {
    fn in_subject(subject: Subject) -> Where {
        Where { subject, detail: None, within: None, is_reminder: false }
    }
}
