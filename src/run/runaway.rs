//! Why a run met a limit: it repeats itself, or a function keeps calling itself.

use std::collections::HashMap;

use super::repetition::Repeat;
use super::{Ending, Run};
use crate::error::{Error, Hint, Limit, Remedy};
use crate::machine::{Expr, Passing, Rule, Semantics, Tree};
use crate::notation::{Functions, Notation};
use crate::syntax::ExprId;
use crate::wording::words::grouped;

/// Bounds on each search for a configuration that comes again, and on a trial under call by need.
const MOST_STEPS: u64 = 100_000;
const MOST_PARTS: usize = 500_000;

/// How many frames are looked at, and how many of them must be left over from one expression.
const FRAMES_SEARCHED: usize = 1000;
const LEAST_REPEATS: usize = 5;

const LAZY_PASSING: Remedy = Remedy::Passing(&[Passing::Name.name(), Passing::Need.name()]);

const ARGUMENT_NOT_NEEDED: Hint = Hint::naming(
    "it ends with ",
    LAZY_PASSING,
    ", where an argument is evaluated only if it is used",
);

const Y_BY_VALUE: Hint = Hint::naming(
    "under call by value, the Y combinator unfolds for ever; use ",
    LAZY_PASSING,
    ", or the Z combinator, which wraps the self-application in a function",
);

const NO_NORMAL_FORM: &str =
    "the term may have no normal form, as a recursive function has none until it gets its argument";

/// Adds notes and hints to `error`, on why the run `stopped` met its limit. `start` is the same run
/// at step 0. The advice to raise the limit is removed where it cannot help.
pub fn diagnosed(error: Error, start: &Run, stopped: &Run) -> Error {
    // A phrase that has its answer did end, and only that was too long to print.
    if stopped.machine.answer().is_some() {
        return error;
    }
    if let Some(repeat) = earliest_repeat(start, stopped) {
        let note = match stopped.repeat {
            Some(_) => repeat.in_words(),
            None => repeat.as_verdict(),
        };
        let error = error.with_notes(vec![note]).without_raising(&[Limit::Steps, Limit::Work]);
        return error.hint_if(ends_by_need(stopped).then_some(ARGUMENT_NOT_NEEDED));
    }
    let error = error.hint_if(stopped.program.conventions.normalizes.then_some(NO_NORMAL_FORM));
    let Some(site) = commonest_frame(stopped) else { return error };
    let error = error.with_notes(Vec::from_iter(growth(stopped, site)));
    if is_y_combinator(&stopped.program.tree, site) && by_need(stopped).is_some() {
        return error.without_raising(&[Limit::Steps, Limit::Memory]).hint(Y_BY_VALUE);
    }
    error
}

impl Repeat {
    /// The note for a run whose error does not already say that it is endless.
    pub fn as_verdict(self) -> String {
        format!("the run will never end: {}", self.in_words())
    }

    fn in_words(self) -> String {
        format!(
            "it is the same at step {} as at step {}, so it repeats those steps for ever",
            grouped(self.again),
            grouped(self.first)
        )
    }
}

/// The cycle finder's two steps may be many cycles apart. This looks at every step, to find the
/// first repeat.
fn earliest_repeat(start: &Run, stopped: &Run) -> Option<Repeat> {
    let is_small = stopped.machine.footprint() <= stopped.budget.headroom();
    let searched = is_small.then(|| next_repeat(start).or_else(|| next_repeat(stopped)));
    searched.flatten().or(stopped.repeat)
}

/// Two steps of one phrase, soon after where `run` is, whose configurations have the same fingerprint.
pub fn next_repeat(run: &Run) -> Option<Repeat> {
    let mut run = Run { ending: None, cycle_finder: None, ..run.clone() };
    run.limit_steps(run.shown_steps() + MOST_STEPS);
    let mut seen = HashMap::new();
    let mut parts_left = MOST_PARTS;
    while run.step() {
        // Every loop takes one of these rules.
        if run.machine.rule().reenters_code() || run.machine.rule() == Rule::Resume {
            let fingerprint = (run.phrase, run.machine.fingerprint(&mut parts_left)?);
            if let Some(first) = seen.insert(fingerprint, run.shown_steps()) {
                return Some(Repeat { first, again: run.shown_steps() });
            }
        }
    }
    None
}

/// Starts the same program under call by need, unless `run` already delays its arguments.
fn by_need(run: &Run) -> Option<Run> {
    let semantics = run.options.semantics();
    let options = run.options.under(Semantics { passing: Passing::Need, ..semantics });
    let is_eager = !semantics.passing.delays();
    is_eager.then(|| run.job().with(options).in_notation(Notation::oxford()).start().ok())?
}

fn ends_by_need(run: &Run) -> bool {
    let Some(mut trial) = by_need(run) else { return false };
    trial.limit_steps(MOST_STEPS);
    trial.skip_to(u64::MAX);
    matches!(trial.ending, Some(Ending::Finished))
}

/// The expression that has left the most frames near the top of the continuation, if it left many.
fn commonest_frame(stopped: &Run) -> Option<ExprId> {
    let mut counts = HashMap::new();
    for entry in stopped.machine.frames().take(FRAMES_SEARCHED) {
        *counts.entry(entry.site).or_insert(0) += 1;
    }
    let (site, count) = counts.into_iter().max_by_key(|&(site, count)| (count, site.index()))?;
    (count >= LEAST_REPEATS).then_some(site)
}

fn growth(stopped: &Run, site: ExprId) -> Option<String> {
    let functions = Functions::of(&stopped.program);
    Some(format!(
        "`{}` kept calling itself, and each call left a frame{}",
        functions.name(functions.around(site)?),
        stopped.program.at(stopped.program.span(site))
    ))
}

/// Whether `site` is `f (x x)`, the heart of λf. (λx. f (x x)) (λx. f (x x)).
fn is_y_combinator(tree: &Tree, site: ExprId) -> bool {
    let application = |site: ExprId| {
        let Expr::Call { function, arguments } = tree[site] else { return None };
        let (argument, rest) = tree.split_first(arguments)?;
        rest.is_empty().then_some((function, argument))
    };
    let name = |site: ExprId| tree.variable(site).map(|variable| variable.name);
    let inner = application(site).and_then(|(_, argument)| application(argument));
    inner.is_some_and(|(function, argument)| {
        name(function).is_some() && name(function) == name(argument)
    })
}
