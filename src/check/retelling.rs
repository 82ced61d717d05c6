//! Retells in a notation how two runs differ.
//!
//! Runs are compared by the machine's own steps, as JSON records, and those hold only text. So the
//! lines and the numbers of another notation come from running each side again.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::divergence::{CONTEXT, Difference, Side};
use crate::input::Input;
use crate::machine::Rule;
use crate::notation::{LineWidth, Notation, Printer};
use crate::render::{Line, Lines};
use crate::run::{Detail, Job, Observer, Options, Run};
use crate::state::{Control, State};
use crate::trace::Stored;

/// The most names that one line defines. The first line may rely on all that the run has made.
const MOST_DEFINITIONS: usize = 4;

/// One side of a comparison, ready to run again in a notation.
pub struct Rerun {
    /// The run at step 0.
    start: Run,
    /// How many of the machine's steps it has in common with the side, with step 0.
    shared_steps: u64,
    /// Whether it is the side's run throughout. A stored trace may not match its own source.
    pub is_faithful: bool,
}

/// What a notation shows of one side around the machine's step that differs.
#[derive(Default)]
struct Excerpt {
    context: Vec<Line>,
    /// The first line that shows what that step did.
    line: Option<Line>,
    /// What the notation calls that step's rule.
    rule_name: Option<String>,
    /// That step's rule, if the notation leaves the step out.
    hidden_rule: Option<Rule>,
}

impl Rerun {
    /// There is none for a stored trace whose source is missing or cannot be run.
    pub fn of(
        side: &mut Side,
        input: &Input,
        options: Options,
        notation: &Arc<Notation>,
    ) -> Option<Rerun> {
        let (job, shared_steps, is_faithful) = match side {
            Side::Live { recorder, .. } => {
                let run = recorder.finish();
                (run.job(), run.steps() + 1, true)
            }
            Side::Stored { stored, .. } => {
                let job = job_of(input, stored, options)?;
                let difference = job.check(stored, &[]).ok()?.difference;
                let end = stored.result.as_ref().and_then(|result| result["steps"].as_u64());
                let length = end.map_or(u64::MAX, |end| end.saturating_add(1));
                let first_wrong = difference.as_ref().and_then(|difference| difference.step);
                (job, first_wrong.unwrap_or(length), difference.is_none())
            }
        };
        let start = job.in_notation(notation).start().ok()?;
        Some(Rerun { start, shared_steps, is_faithful })
    }

    /// The number that the machine's `step` is shown with.
    pub fn number_of(&self, step: u64) -> u64 {
        self.at(step).shown_steps()
    }

    /// Puts the count of steps and the value of the side's `result` in the notation.
    pub fn retell_result(&self, result: &mut Json) {
        let Some(steps) = result["steps"].as_u64().filter(|_| self.is_faithful) else { return };
        let run = self.at(steps);
        result["steps"] = json!(run.shown_steps());
        let state = State::of(run.machine());
        if let (Control::Apply(value), true) = (&state.control, result["value"].is_object()) {
            let mut printer = Printer::for_people(run.program()).in_notation(run.notation());
            result["value"]["text"] = json!(printer.fitting(|it| it.value(&state, value)).as_str());
        }
    }

    fn at(&self, step: u64) -> Run {
        let mut run = self.start.clone();
        run.skip_to(step);
        run
    }

    /// The lines around the machine's `step`. The comparison began at its step `first`.
    fn excerpt(&self, first: u64, step: u64, line_width: LineWidth) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let number = step.checked_sub(1).map_or(0, |agreed| self.number_of(agreed) + 1);
        let earliest = number.saturating_sub(CONTEXT as u64);
        let mut run = self.start.clone();
        run.skip_to_shown(earliest.saturating_sub(1));
        let detail =
            Detail { line_width, most_definitions: MOST_DEFINITIONS, ..Detail::for_people() };
        let mut observer = Observer::of(&run, detail);
        let mut lines = Lines::default();
        let mut has_step = earliest == 0 || run.step();
        while has_step && run.steps() < self.shared_steps {
            let output = run.take_output();
            let Some(phrase) = run.phrase() else { break };
            let machine = run.machine();
            if run.steps() == step {
                excerpt.rule_name = Some(run.rule_name().to_owned());
                excerpt.hidden_rule = (!machine.is_shown()).then(|| machine.rule());
            }
            // The line before a hidden step may already show its phrase's answer.
            if let Some(before) = excerpt.context.last_mut().filter(|_| !machine.is_shown()) {
                let (_, replies) = output.clone().prints_and_replies();
                before.reply = before.reply.take().or(replies.into_iter().next());
            }
            let observed = observer.observe(machine, phrase, output);
            match lines.next(observed, &mut observer.printer) {
                Some(line) if run.steps() >= step => {
                    return Excerpt { line: Some(line), ..excerpt };
                }
                Some(line) if run.steps() >= first => excerpt.context.push(line),
                Some(_) | None => {}
            }
            has_step = run.step();
        }
        excerpt
    }
}

/// The job that `stored` says it is a trace of, within the user's limits.
fn job_of(input: &Input, stored: &Stored, options: Options) -> Option<Job> {
    let Options { max_memory, max_output, .. } = options;
    let job = input.load(Options { max_memory, max_output, ..Options::default() }).ok()?;
    Some(job.following(stored).ok()?.bounded_by(stored, options))
}

/// Gives `difference` the lines, the step number and the rule names of the `reruns`, as far as
/// they are those of its sides. The comparison began at the machine's step `first`. For each
/// side, it returns the rule of the step that differs, if the notation leaves that step out.
pub fn retell(
    difference: &mut Difference,
    reruns: &[Option<Rerun>; 2],
    first: u64,
    line_width: LineWidth,
) -> [Option<Rule>; 2] {
    let after_context = difference.context.last().map(|line| line.step + 1);
    let Some(step) = difference.step.or(after_context) else { return [None; 2] };
    let reruns = reruns.each_ref().map(|it| it.as_ref().filter(|it| it.shared_steps >= step));
    if reruns.iter().all(Option::is_none) {
        return [None; 2];
    }
    let mut excerpts =
        reruns.map(|it| it.map(|it| it.excerpt(first, step, line_width)).unwrap_or_default());
    let teller = usize::from(reruns[0].is_none());
    difference.context = std::mem::take(&mut excerpts[teller].context);
    if difference.step.is_none() {
        return [None; 2];
    }

    let line = excerpts.iter().find_map(|excerpt| excerpt.line.as_ref());
    let latest = || reruns[teller].map(|rerun| rerun.number_of(step));
    difference.step = line.map(|line| line.step).or_else(latest);
    for (side, excerpt) in excerpts.iter_mut().enumerate() {
        let is_faithful = reruns[side].is_some_and(|rerun| rerun.is_faithful);
        let stored = &mut difference.steps[side];
        match (excerpt.line.take(), stored.as_ref()) {
            (Some(line), Some(own)) => *stored = Some(Line { span: own.span, ..line }),
            (None, Some(_)) if is_faithful => *stored = None,
            _ => {}
        }
    }
    rename_rules(difference, &excerpts);
    excerpts.map(|excerpt| excerpt.hidden_rule)
}

/// Two rules keep the machine's names if the notation has only one for both.
fn rename_rules(difference: &mut Difference, excerpts: &[Excerpt; 2]) {
    let mismatches = difference.mismatches.iter_mut();
    for mismatch in mismatches.filter(|mismatch| mismatch.path.step_key() == Some("rule")) {
        let names = [0, 1].map(|side| match (&mismatch.sides[side], &excerpts[side].rule_name) {
            (Json::String(_), Some(name)) => json!(name),
            (stored, _) => stored.clone(),
        });
        if names[0] != names[1] {
            mismatch.sides = names;
        }
    }
}
