//! A run as the outline of its calls: `fact(2)`, then the calls that it makes, then `fact(2) = 2`.

use std::mem;

use crate::machine::{Control, Rule};
use crate::notation::Functions;
use crate::run::Run;
use crate::run::backtrace::described;
use crate::run::calls::{Call, Calls};
use crate::syntax::ExprId;
use crate::wording::text::ELLIPSIS;

/// Deeper calls are indented no further, and show their depth as a number.
const MOST_INDENTED: usize = 24;

/// How many of the calls that are in progress at a late start are spelled out, and how many are listed.
const MOST_DESCRIBED: usize = 10_000;
const MOST_LISTED: usize = 10;

pub struct Outline {
    functions: Functions,
    /// The calls in progress, outermost first. Of a series of tail calls, it has the first.
    open: Vec<(Call, String)>,
    /// What the step before the latest was working on.
    site: Option<ExprId>,
}

impl Outline {
    /// An outline that goes on from `run`, which began as `start`, and rows for the calls in progress.
    pub fn new(start: &Run, run: &Run) -> (Outline, Vec<String>) {
        let functions = Functions::of(run.program());
        let mut calls: Vec<Call> = Calls::at(run.steps(), start).iter().collect();
        calls.reverse();
        let (outer, inner) = calls.split_at(calls.len().saturating_sub(MOST_DESCRIBED));
        let texts = described(inner, start).into_iter().map(|(text, _)| text);
        let unknown = outer.iter().map(|&call| (call, ELLIPSIS.to_string()));
        let open: Vec<_> = unknown.chain(inner.iter().copied().zip(texts)).collect();
        let listed = open.iter().enumerate().skip(open.len().saturating_sub(MOST_LISTED));
        let mut replay = start.clone();
        let in_progress = |(level, (call, text)): (usize, &(Call, String))| {
            let step = shown_number(call.step, &mut replay);
            row(step, level, &format!("{text}  (in progress)"))
        };
        let rows = listed.map(in_progress).collect();
        (Outline { functions, open, site: run.machine().focus() }, rows)
    }

    /// The rows for the step that `run` has just taken.
    pub fn rows(&mut self, run: &mut Run) -> Vec<String> {
        let (prints, replies) = run.take_output().prints_and_replies();
        let machine = run.machine();
        let step = machine.shown_steps();
        let k = machine.continuation();
        let depth = machine.depth();
        let mut rows = Vec::new();
        for text in prints {
            rows.push(row(step, self.open.len(), &format!("prints {text}")));
        }
        // A failure or a jump abandons calls. Newer frames have greater ids.
        let is_jump = matches!(machine.rule(), Rule::Resume | Rule::Fail | Rule::FailPhrase);
        let is_abandoned =
            |call: &Call| call.k > k || call.depth > depth || (call.depth == depth && call.k != k);
        while let Some((_, text)) = self.open.pop_if(|(call, _)| is_jump && is_abandoned(call)) {
            rows.push(row(step, self.open.len(), &format!("{text} is abandoned")));
        }
        let is_in_tail = self.open.last().is_some_and(|(call, _)| call.k == k);
        let site = mem::replace(&mut self.site, machine.focus());
        match (site.and_then(|site| self.functions.call(machine, site)), machine.control()) {
            (Some(text), _) if is_in_tail => {
                rows.push(row(step, self.open.len() - 1, &format!("{text}  (tail call)")))
            }
            (Some(text), _) => {
                rows.push(row(step, self.open.len(), &text));
                let level = self.open.len() + 1;
                self.open.push((Call { step, number: step, k, depth, level, replaced: 0 }, text));
            }
            (None, Control::Apply(value))
                if let Some((_, text)) = self.open.pop_if(|_| is_in_tail) =>
            {
                let value = self.functions.value(machine, value);
                rows.push(row(step, self.open.len(), &format!("{text} = {value}")));
            }
            (None, _) => {}
        }
        rows.extend(replies.iter().map(ToString::to_string));
        rows
    }
}

/// The number that is shown for the machine's `step`, which `replay` has not passed.
fn shown_number(step: u64, replay: &mut Run) -> u64 {
    if replay.notation().skip.is_empty() {
        return step - replay.first_step();
    }
    replay.skip_to(step);
    replay.shown_steps()
}

fn row(step: u64, level: usize, text: &str) -> String {
    let depth = if level > MOST_INDENTED { format!("[{level}] ") } else { String::new() };
    format!("{step:<5} {}{depth}{text}", "  ".repeat(level.min(MOST_INDENTED)))
}
