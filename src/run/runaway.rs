//! Why a run met a limit: it repeats itself, or a function keeps calling itself.

use std::collections::HashMap;

use super::Run;
use crate::machine::Rule;
use crate::notation::Functions;
use crate::wording::words::grouped;

/// Bounds on each search for a configuration that comes again.
const MOST_STEPS: u64 = 100_000;
const MOST_PARTS: usize = 500_000;

/// How many frames are looked at, and how many of them must be left over from one expression.
const FRAMES_SEARCHED: usize = 1000;
const LEAST_REPEATS: usize = 5;

/// What can be said of `stopped`, which began as `start`.
pub fn diagnosis(start: &Run, stopped: &Run) -> Option<String> {
    // A phrase that has its answer did end, and only that was too long to print.
    if stopped.machine.answer().is_some() {
        return None;
    }
    let is_small = stopped.machine.footprint() <= stopped.budget.spare();
    let repeat =
        is_small.then(|| recurrence(start.clone()).or_else(|| recurrence(stopped.clone())));
    match repeat.flatten() {
        Some([first, again]) => Some(format!(
            "the run will never end: it is the same at step {} as at step {}, so it repeats those steps for ever",
            grouped(again),
            grouped(first)
        )),
        None => growth(stopped),
    }
}

/// Two steps of one phrase whose configurations have the same shape.
fn recurrence(mut run: Run) -> Option<[u64; 2]> {
    run.ending = None;
    run.limit_steps(run.steps() + MOST_STEPS);
    let mut seen = HashMap::new();
    let mut room = MOST_PARTS;
    while run.step() {
        // Every loop takes one of these rules.
        if matches!(run.machine.rule(), Rule::Call | Rule::WhileAgain | Rule::Resume) {
            let shape = (run.phrase, run.machine.shape(&mut room)?);
            if let Some(first) = seen.insert(shape, run.steps()) {
                return Some([first, run.steps()]);
            }
        }
    }
    None
}

fn growth(stopped: &Run) -> Option<String> {
    let functions = Functions::of(&stopped.program);
    let mut counts = HashMap::new();
    for entry in stopped.machine.frames().take(FRAMES_SEARCHED) {
        *counts.entry(entry.site).or_insert(0) += 1;
    }
    let commonest = counts.into_iter().max_by_key(|&(site, count)| (count, site.index()));
    let (site, _) = commonest.filter(|&(_, count)| count >= LEAST_REPEATS)?;
    Some(format!(
        "`{}` kept calling itself, and each call left a frame at {}",
        functions.name(functions.around(site)?),
        stopped.program.place(site)
    ))
}
