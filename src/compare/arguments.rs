//! Finds the argument that makes two ways of passing disagree.
//!
//! Ways of passing differ only in when an argument is evaluated, and how often. So the suspects are
//! the arguments that one run delays, and that either run is evaluating when the two disagree.

use std::collections::{HashMap, HashSet};

use super::quoted;
use crate::machine::{Control, Machine, Passing, Value};
use crate::run::{Ending, Run};
use crate::syntax::{ExprId, Span};

/// How far each run is followed.
const MOST_STEPS: u64 = 1_000_000;

/// The argument to blame.
#[derive(Clone)]
pub struct Argument {
    pub span: Span,
    /// When each run evaluates it.
    pub sentence: String,
    /// The step at which each run first delays or evaluates it.
    pub steps: [Option<u64>; 2],
}

/// What one run does with the arguments.
#[derive(Default)]
struct Log {
    evaluations: HashMap<ExprId, u64>,
    first_met_at: HashMap<ExprId, u64>,
    /// Those being evaluated when the runs disagree, outermost first.
    in_progress: Vec<ExprId>,
    has_finished: bool,
}

/// Finds the argument to blame. Both `runs` must be at step 0, and `steps` are where they disagree.
pub fn to_blame(runs: &[Run; 2], steps: [Option<u64>; 2]) -> Option<Argument> {
    let lazy_runs = runs.iter().filter(|run| passing(run).delays());
    let delayed: HashSet<ExprId> = lazy_runs.flat_map(delayed_arguments).collect();
    if delayed.is_empty() {
        return None;
    }
    let logs = [0, 1].map(|side| Log::of(runs[side].clone(), &delayed, steps[side]));
    let suspects = || logs.iter().flat_map(|log| log.in_progress.iter().copied());
    let is_unused = |&suspect: &ExprId| logs.iter().any(|log| log.never_evaluates(suspect));
    let counts_differ =
        |suspect: &ExprId| logs[0].evaluations.get(suspect) != logs[1].evaluations.get(suspect);
    let argument = suspects()
        .find(is_unused)
        .or_else(|| suspects().find(counts_differ))
        .or_else(|| suspects().last())?;

    let program = runs[0].program();
    let [first, second] = [0, 1].map(|side| {
        let passing = passing(&runs[side]);
        let way = format!("By {}", passing.name());
        match (passing, logs[side].never_evaluates(argument)) {
            (Passing::Name | Passing::Need, true) => ("If delayed".to_owned(), "is never used"),
            (Passing::Value | Passing::Reference, true) => (way, "is never reached"),
            (Passing::Value | Passing::Reference, false) => (way, "is evaluated before the call"),
            (Passing::Name, false) => (way, "is evaluated each time it is used"),
            (Passing::Need, false) => (way, "is evaluated when it is first used"),
        }
    });
    let span = program.span(argument);
    let subject =
        format!("the argument `{}` at {}", quoted(program, span), program.place(argument));
    let sentence = format!("{}, {subject} {}. {}, it {}.", first.0, first.1, second.0, second.1);
    let steps = [0, 1].map(|side| logs[side].first_met_at.get(&argument).copied());
    Some(Argument { span, sentence, steps })
}

fn passing(run: &Run) -> Passing {
    run.options().semantics().passing
}

fn delayed_arguments(start: &Run) -> HashSet<ExprId> {
    let mut run = start.clone();
    let mut arguments = HashSet::new();
    while run.step_silently(MOST_STEPS) {
        arguments.extend(just_delayed(run.machine()));
    }
    arguments
}

/// The arguments that the latest step has delayed.
fn just_delayed(machine: &Machine) -> impl Iterator<Item = ExprId> {
    let cells = machine.heap().cells.iter().rev().map(|(_, cell)| cell);
    cells.take_while(|cell| cell.changed_at == machine.steps()).filter_map(|cell| {
        let Value::Delayed(thunk) = cell.content else { return None };
        Some(machine.heap()[thunk].expr)
    })
}

impl Log {
    fn of(mut run: Run, arguments: &HashSet<ExprId>, disagrees_at: Option<u64>) -> Log {
        let mut log = Log::default();
        // The arguments being evaluated, each with the depth of the continuation that waits for it.
        let mut open: Vec<(ExprId, usize)> = Vec::new();
        let disagrees_at = disagrees_at.map(|step| step.min(MOST_STEPS));
        while run.step_silently(MOST_STEPS) {
            let machine = run.machine();
            for argument in just_delayed(machine) {
                log.first_met_at.entry(argument).or_insert(run.steps());
            }
            if let Control::Eval(expr, _) = machine.control()
                && arguments.contains(&expr)
            {
                *log.evaluations.entry(expr).or_insert(0) += 1;
                log.first_met_at.entry(expr).or_insert(run.steps());
                open.push((expr, machine.depth()));
            }
            if disagrees_at == Some(run.steps()) {
                log.in_progress = open.iter().map(|&(argument, _)| argument).collect();
            }
            if let Control::Apply(_) = machine.control() {
                while open.pop_if(|&mut (_, depth)| depth >= machine.depth()).is_some() {}
            }
        }
        log.has_finished = matches!(run.ending(), Some(Ending::Finished));
        log
    }

    fn never_evaluates(&self, argument: ExprId) -> bool {
        self.has_finished && !self.evaluations.contains_key(&argument)
    }
}
