//! Finds the first event on which two runs disagree, and puts it in words.

use super::arguments::Argument;
use super::events::{Event, EventKind, History, access};
use super::{QUOTED, Row, quoted};
use crate::machine::{Control, Value};
use crate::notation::{LineWidth, Printer};
use crate::run::{Checkpoints, Run};
use crate::state::{self, State};
use crate::syntax::Span;
use crate::wording::text::{CHARACTERS, clipped};

#[derive(Clone)]
pub struct Reason {
    /// `read`, `write`, `output` or `error`
    pub kind: &'static str,
    pub span: Span,
    /// The variable or expression that is read, written or stuck.
    pub subject: Option<String>,
    /// Whether all that differs is that one run ends, and the other meets a limit.
    pub is_limit: bool,
    /// What each run does there, such as `reads 1 (bound at 1:5)`.
    pub sides: [String; 2],
    /// The machine's step at which each run does it, if it does anything there.
    pub steps: [Option<u64>; 2],
    /// The argument behind it, if the runs pass arguments in different ways.
    pub argument: Option<Argument>,
}

impl Reason {
    /// The place to show. Where a run happens to meet its limit is of no use, so the argument to
    /// blame is then shown instead.
    pub fn place(&self) -> Span {
        self.argument.as_ref().filter(|_| self.is_limit).map_or(self.span, |argument| argument.span)
    }

    /// The step worth looking at in one of the two runs.
    pub fn step_to_show(&self, side: usize) -> Option<u64> {
        let at_argument = self.argument.as_ref().and_then(|argument| argument.steps[side]);
        self.steps[side].filter(|_| !self.is_limit).or(at_argument)
    }

    pub fn is_like(&self, other: &Reason) -> bool {
        self.sides == other.sides && (self.is_limit || self.span == other.span)
    }

    pub fn cause(&self) -> Option<&str> {
        self.argument.as_ref().map(|argument| argument.sentence.as_str())
    }
}

/// Explains the first disagreement. `runs` are the two runs at step 0, to replay for details.
pub fn first_disagreement(histories: [&History; 2], runs: &[Run; 2]) -> Reason {
    let candidates = (0..2).filter_map(|side| {
        let (agreed, event, counterpart) = first_in(histories[side], histories[1 - side])?;
        // In a tie, the likelier cause wins: an error, then what only one run does, and output last.
        // What happens inside a delayed argument comes before the read that it gives a value to.
        let is_delayed = event.is_delayed() || counterpart.is_some_and(Event::is_delayed);
        let is_output = event.kind == EventKind::Output;
        let rank =
            (agreed, event.kind != EventKind::Error, is_output, counterpart.is_some(), is_delayed);
        Some((
            rank,
            if side == 0 { [Some(event), counterpart] } else { [counterpart, Some(event)] },
            event,
        ))
    });
    let Some((_, events, event)) = candidates.min_by_key(|&(rank, ..)| rank) else {
        let sides = ["prints one thing", "prints another, too far into the run to locate"]
            .map(str::to_owned);
        return Reason {
            kind: "output",
            span: Span::default(),
            subject: None,
            is_limit: false,
            sides,
            steps: [None; 2],
            argument: None,
        };
    };
    // Where one run prints and the other gives its answer, the `print` is the place to look.
    let length = |event: &&Event| event.span.end - event.span.start;
    let event = events.into_iter().flatten().min_by_key(length).unwrap_or(event);
    let is_limit = event.kind == EventKind::Error
        && (0..2).any(|side| events[side].is_some() && histories[side].row.hit_limit());
    let (kind, absent) = match event.kind {
        EventKind::Read => ("read", ""),
        EventKind::Write if event.repeat > 0 => ("write", "does not write again"),
        EventKind::Write => ("write", "does not write"),
        EventKind::Output => ("output", "prints no more"),
        EventKind::Error if is_limit => ("error", "ends"),
        EventKind::Error => ("error", "has no such trouble"),
    };
    let shown = [0, 1].map(|side| {
        let is_here = |read: &&Event| read.kind == EventKind::Read && read.span == event.span;
        let read_instead = || histories[side].events.iter().find(is_here);
        events[side]
            .or_else(|| read_instead().filter(|_| event.kind == EventKind::Error && !is_limit))
    });
    let sides = [0, 1].map(|side| {
        shown[side]
            .map_or(absent.to_owned(), |event| describe(&runs[side], histories[side].row, event))
    });
    let has_subject = event.kind != EventKind::Output && !is_limit;
    Reason {
        kind,
        span: event.span,
        subject: has_subject.then(|| quoted(runs[0].program(), event.span)),
        is_limit,
        sides,
        steps: shown.map(|event| Some(event?.step)),
        argument: None,
    }
}

/// Finds the first event of `own` that `other` contradicts. Returns how many events agreed before
/// it, the event, and its counterpart in `other`.
fn first_in<'h>(
    own: &'h History,
    other: &'h History,
) -> Option<(usize, &'h Event, Option<&'h Event>)> {
    let mut agreed = 0;
    for event in &own.events {
        match other.counterpart(event) {
            Some(counterpart) if counterpart.value == event.value => {
                agreed += usize::from(counterpart.repeat == event.repeat)
            }
            // An argument that is shared or never needed is not read, which alone changes nothing.
            None if event.kind == EventKind::Read
                || (event.kind == EventKind::Write && other.is_cut_short) => {}
            counterpart => return Some((agreed, event, counterpart)),
        }
    }
    None
}

fn describe(start: &Run, row: &Row, event: &Event) -> String {
    let before = || start.replayed(event.step.saturating_sub(1));
    match event.kind {
        EventKind::Read => {
            let run = before();
            let origin = origin(start, &run).map(|origin| format!(" ({origin})"));
            format!("reads {}{}", value_of(event, run), origin.unwrap_or_default())
        }
        EventKind::Write if event.repeat == 0 => format!("writes {}", value_of(event, before())),
        EventKind::Write => format!("writes again: {}", value_of(event, before())),
        EventKind::Output => {
            let mut run = before();
            run.step();
            let line = run.take_output().0.get(event.line).map(ToString::to_string);
            format!("prints `{}`", clipped(&line.unwrap_or_default(), QUOTED, CHARACTERS))
        }
        EventKind::Error => match &row.error {
            Some(error) if !row.hit_limit() => format!("stops: {}", error.message()),
            _ if row.never_ends => "never ends".to_owned(),
            _ => "is still running at the limit".to_owned(),
        },
    }
}

/// The value that `event` reads or writes. `run` has not yet reached it.
fn value_of(event: &Event, mut run: Run) -> String {
    run.skip_to(event.value_step);
    let machine = run.machine();
    let value = match (event.kind, machine.control()) {
        (EventKind::Read, Control::Apply(value)) => Some(value),
        _ => access(machine).map(|(_, value)| value),
    };
    let width = LineWidth { columns: QUOTED, measure: CHARACTERS };
    let mut printer = Printer::new(run.program(), QUOTED).within(width).in_notation(run.notation());
    let state = &State::of(machine);
    let print = |value| printer.fitting(|it| it.value(state, &state::Value::of(machine, value)));
    value.map(print).unwrap_or_default().into()
}

/// Where the value that `run` is about to read came from.
fn origin(start: &Run, run: &Run) -> Option<String> {
    let program = run.program();
    let machine = run.machine();
    let (binding, held) = match machine.control() {
        Control::Eval(expr, env) => {
            let binding = &machine.heap()[machine.find(program.tree.variable(expr)?, env)?];
            let place = program.source.place(program.tree[binding.binder].span);
            (Some(format!("bound at {place}")), binding.value)
        }
        Control::Apply(value) => (None, value),
    };
    let cell = match held {
        Value::Place(cell) => Some(cell),
        Value::Address(cell) if binding.is_none() => Some(cell),
        _ => None,
    };
    let written = cell.and_then(|cell| {
        let mut earlier = start.replayed(machine.heap()[cell].changed_at - 1);
        let place = program.place(earlier.machine().focus()?);
        earlier.step();
        let is_written = access(earlier.machine()).is_some();
        let verb = if is_written { "written" } else { "filled" };
        (is_written || binding.is_none()).then(|| format!("{verb} at {place}"))
    });
    Some(binding.into_iter().chain(written).collect::<Vec<_>>().join(", "))
        .filter(|origin| !origin.is_empty())
}
