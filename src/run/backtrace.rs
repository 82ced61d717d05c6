//! The calls in progress, as a person would write them.

use super::Checkpoints;
use super::calls::{Call, Calls};
use crate::notation::Functions;
use crate::syntax::Position;
use crate::wording::words::counted;

/// How many calls are listed at each end of a chain that is folded.
const INNERMOST: usize = 5;
const OUTERMOST: usize = 2;

/// A line for each call, innermost first. The middle of a long chain is folded.
pub fn backtrace(calls: &Calls, checkpoints: &dyn Checkpoints) -> Vec<String> {
    let count = calls.iter().next().map_or(0, |innermost| innermost.level);
    let folded = Some(count.saturating_sub(INNERMOST + OUTERMOST)).filter(|&folded| folded > 1);
    let is_shown =
        |call: &Call| folded.is_none() || call.level <= OUTERMOST || call.level + INNERMOST > count;
    let mut shown: Vec<Call> = calls.iter().filter(is_shown).collect();
    shown.reverse();
    let line = |(call, (text, place)): (&Call, (String, Option<Position>))| {
        let at = place.map(|place| format!(" at {place}")).unwrap_or_default();
        match call.replaced {
            0 => format!("in `{text}`{at}"),
            count => format!(
                "in `{text}`{at}, by a tail call; {} before it left no trace",
                counted(count, "call")
            ),
        }
    };
    let mut lines: Vec<String> =
        shown.iter().zip(described(&shown, checkpoints)).map(line).collect();
    if let Some(folded) = folded.filter(|_| lines.len() >= OUTERMOST) {
        lines.insert(OUTERMOST, format!("in {}", counted(folded as u64, "more call")));
    }
    lines.reverse();
    if calls.unwatched() > 0 {
        let steps = counted(calls.shown_unwatched(), "step");
        lines.push(format!("calls from the first {steps} are not listed"));
    }
    lines
}

/// Each of some calls, outermost first, with its arguments as they were then, and its place.
pub fn described(calls: &[Call], checkpoints: &dyn Checkpoints) -> Vec<(String, Option<Position>)> {
    let Some(outermost) = calls.first() else { return Vec::new() };
    let mut run = checkpoints.replayed(outermost.step - 1);
    let functions = Functions::of(run.program());
    let describe = |call: &Call| {
        checkpoints.forward(&mut run, call.step - 1);
        let site = run.machine().focus()?;
        run.skip_to(call.step);
        Some((functions.call(run.machine(), site)?, run.program().known_place(site)))
    };
    calls.iter().map_while(describe).collect()
}
