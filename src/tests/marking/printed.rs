//! Each trace that we print is a full-marks hand-in, and one slip in it costs one mark, at its step.

use fastrand::Rng;

use super::super::reading::notations;
use super::{Failures, about, exercise, hand_in, jobs, true_steps};
use crate::check::mark::Mistake;
use crate::check::mark::MistakeKind::{Extra, Missing, Wrong};
use crate::grade::Exercise;
use crate::machine::Rule;
use crate::notation::{BRIEF, RuleName, WHOLE};
use crate::render::{
    CsvWriter, Line, LineWriter, Lines, Markdown, ReadableTrace, Terminal, TextWriter, Worksheet,
};
use crate::run::{Detail, Job, Recorder, TraceWriter};

#[derive(Clone, Copy, Debug)]
struct Style {
    format: &'static str,
    full: bool,
    ascii: bool,
    explain: bool,
    labels: bool,
}

fn styles() -> impl Iterator<Item = Style> + Clone {
    let switches = [(false, false), (true, true), (false, true), (true, false)];
    let formats = ["text", "markdown", "csv"].into_iter();
    formats.flat_map(move |format| {
        switches.map(|(full, ascii)| Style { format, full, ascii, explain: false, labels: true })
    })
}

fn lines(job: &Job, detail: Detail) -> Vec<Line> {
    let mut recorder = job.recorder(detail).unwrap();
    let mut lines = Lines::default();
    std::iter::from_fn(|| recorder.next_step(|step, printer| lines.next(step, printer)))
        .flatten()
        .collect()
}

/// The trace in one style, after `edit` has had its way with the steps.
fn printed(job: &Job, style: Style, edit: impl FnOnce(&mut Vec<Line>)) -> String {
    let width = if style.full { Terminal::UNLIMITED } else { 100 };
    let terminal = Terminal { width, ascii: style.ascii, colour: false };
    let mut writer: Box<dyn LineWriter> = match style.format {
        "text" => Box::new(TextWriter::new(terminal)),
        "markdown" => Box::new(Markdown::new(terminal)),
        _ => Box::new(CsvWriter::new(terminal, true)),
    };
    let detail = Detail {
        labels: style.labels,
        line_width: terminal.line_width_for(job, &Worksheet::default()),
        full: style.full,
        explain: style.explain,
        max_width: if style.full { WHOLE } else { BRIEF },
        ..Detail::for_people()
    };
    let mut lines = lines(job, detail);
    edit(&mut lines);
    let run = job.start_traced().unwrap();
    let mut out = Vec::new();
    writer.begin(&run, false, &mut out);
    for mut line in lines {
        let reply = line.reply.take();
        writer.line(line, &mut out);
        reply.into_iter().for_each(|reply| writer.reply(&reply.to_string(), &mut out));
    }
    let mut recorder = Recorder::new(run, detail);
    ReadableTrace::new(writer, &[], Worksheet::default()).end(&mut recorder, &mut out);
    String::from_utf8(out).unwrap()
}

/// Jobs with some steps of both modes, a third of which start late.
fn exercises(count: u64) -> impl Iterator<Item = (Exercise, Vec<Line>)> {
    jobs(count, 100).enumerate().filter_map(|(index, mut job)| {
        job.options.from = (index % 7 > 4).then_some(30);
        let steps = lines(&job, Detail::for_people());
        (steps.len() > 9).then(|| (exercise(&job, &steps), steps))
    })
}

#[test]
fn every_printed_trace_gets_full_marks() {
    let mut failures = Failures::default();
    for (index, (exercise, steps)) in exercises(3).enumerate() {
        // The first release printed no labels.
        let is_default = exercise.job.notation.is_default();
        let unlabelled = styles()
            .filter(|style| !style.full && is_default)
            .map(|style| Style { labels: false, ..style });
        for mut style in
            styles().chain(unlabelled).skip(index % 5).step_by(if is_default { 1 } else { 5 })
        {
            style.explain = index % 5 == 0;
            let mark = exercise.mark_text(&printed(&exercise.job, style, |_| {})).unwrap();
            let is_full =
                mark.feedback.is_none() && [mark.right, mark.total] == [steps.len() as u64; 2];
            failures.check(is_full && mark.warnings.is_empty(), || {
                format!("{style:?} {:?}\n{}", mark.warnings.first(), about(&exercise.job, &mark))
            });
        }
    }
    failures.assert_none_in(500);
}

#[test]
fn a_step_that_is_wrong_missing_or_repeated_is_one_mistake() {
    let mut random = Rng::with_seed(13);
    let mut failures = Failures::default();
    let mut styles = styles().cycle();
    for (exercise, steps) in exercises(3) {
        for kind in [Wrong, Missing, Extra] {
            let style = styles.next().unwrap();
            // A late trace's first step carries the definitions of all that came before.
            let index = random.usize(usize::from(steps[0].step > 0)..steps.len());
            let text = printed(&exercise.job, style, |steps| match kind {
                Wrong => steps[index].control = "987654".into(),
                Missing => drop(steps.remove(index)),
                Extra => steps.insert(index, steps[index].clone()),
            });
            let is_free = kind == Missing && steps[index].rule == RuleName::Known(Rule::Start);
            let expected =
                Vec::from_iter((!is_free).then_some(Mistake { step: steps[index].step, kind }));
            let mark = exercise.mark_text(&text).unwrap();
            let holds = mark.mistakes == expected
                && mark.right + expected.len() as u64 == steps.len() as u64;
            failures.check(holds, || {
                format!("{expected:?} {style:?}\n{}", about(&exercise.job, &mark))
            });
        }
    }
    failures.assert_none_in(400);
}

#[test]
fn a_trace_in_a_courses_own_notation_gets_full_marks() {
    let mut random = Rng::with_seed(14);
    let mut failures = Failures::default();
    for job in jobs(2, 40) {
        let job = job.in_notation(&notations::generated(&mut random));
        let steps = true_steps(&job);
        let mark = exercise(&job, &steps).mark_text(&hand_in(&steps)).unwrap();
        let is_full = mark.feedback.is_none() && mark.right == steps.len() as u64;
        failures.check(is_full, || format!("{}\n{}", job.notation.file, about(&job, &mark)));
    }
    failures.assert_none_in(100);
}
