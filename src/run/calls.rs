//! The calls that are in progress at some step.
//!
//! A continuation has no frame for a call, so the machine does not know them. A run is deterministic,
//! though, and they are found by replaying it: a call is in progress while the continuation that it
//! was made with is part of the current one. A run that nobody asks about pays nothing.

use super::Run;
use crate::machine::{Control, Machine, Rule};
use crate::notation::Functions;
use crate::syntax::Position;
use crate::wording::words::counted;

/// How many of the latest steps are looked at. Those before them are replayed at full speed.
const STEPS_SEARCHED: u64 = 20_000_000;

/// How many calls are listed at each end of a chain that is folded.
const INNERMOST: usize = 5;
const OUTERMOST: usize = 2;

#[derive(Clone, Copy)]
pub struct Call {
    /// The step that enters the function.
    pub step: u64,
    /// The continuation that is to get its value, and how many frames that has.
    pub k: u64,
    pub depth: usize,
    /// How many earlier calls it has taken the place of, each by a tail call.
    pub replaced: u64,
}

pub struct Chain {
    /// Outermost first.
    pub calls: Vec<Call>,
    /// The first step that was looked at.
    searched_from: u64,
}

impl Chain {
    /// The calls in progress in `now`, which `start` gets to from its step 0.
    pub fn of(start: &Run, now: &Machine, functions: &Functions) -> Chain {
        // The continuation at each depth. One that is being given a value has no call in progress.
        let mut waiting: Vec<u64> = now.frames().map(|entry| entry.pushed_at).chain([0]).collect();
        waiting.reverse();
        let deepest = waiting.len() - usize::from(matches!(now.control(), Control::Apply(_)));
        let searched_from = now.steps().saturating_sub(STEPS_SEARCHED);
        let mut calls: Vec<Call> = Vec::new();
        let mut run = start.clone();
        run.skip_to(searched_from);
        while run.steps() < now.steps() && run.step() {
            run.take_output();
            let machine = run.machine();
            let depth = machine.depth();
            let step = machine.steps();
            // A continuation may have been used again since the frame above it was pushed.
            let is_waiting = depth < deepest
                && waiting[depth] == machine.continuation()
                && waiting.get(depth + 1).is_none_or(|&above| step <= above);
            if is_waiting && machine.rule() == Rule::Start {
                calls.clear();
            } else if is_waiting && functions.entered(machine).is_some() {
                let replaced =
                    calls.pop_if(|call| call.depth == depth).map_or(0, |call| call.replaced + 1);
                calls.push(Call { step, k: waiting[depth], depth, replaced });
            }
        }
        Chain { calls, searched_from }
    }

    /// A line for each call, innermost first. The middle of a long chain is folded.
    pub fn lines(&self, start: &Run, functions: &Functions) -> Vec<String> {
        let folded =
            Some(self.calls.len().saturating_sub(INNERMOST + OUTERMOST)).filter(|&count| count > 1);
        let mut shown = self.calls.clone();
        if let Some(count) = folded {
            shown.drain(OUTERMOST..OUTERMOST + count);
        }
        let line = |(call, (text, place)): (&Call, (String, Position))| match call.replaced {
            0 => format!("in `{text}` at {place}"),
            count => format!(
                "in `{text}` at {place}, by a tail call; {} before it left no trace",
                counted(count, "call")
            ),
        };
        let mut lines: Vec<String> =
            shown.iter().zip(described(start, &shown, functions)).map(line).collect();
        if let Some(count) = folded.filter(|_| lines.len() >= OUTERMOST) {
            lines.insert(OUTERMOST, format!("in {}", counted(count as u64, "more call")));
        }
        lines.reverse();
        if self.searched_from > 0 {
            lines.push(format!(
                "calls from the first {} are not listed",
                counted(self.searched_from, "step")
            ));
        }
        lines
    }
}

/// Each of some calls, outermost first, with its arguments as they were then, and its place.
pub fn described(start: &Run, calls: &[Call], functions: &Functions) -> Vec<(String, Position)> {
    let mut run = start.clone();
    let describe = |call: &Call| {
        run.skip_to(call.step - 1);
        let site = run.machine().focus()?;
        run.skip_to(call.step);
        Some((functions.call(run.machine())?, run.program().place(site)))
    };
    calls.iter().map_while(describe).collect()
}
