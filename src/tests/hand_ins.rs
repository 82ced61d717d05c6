//! Each trace that we print is a full-marks hand-in, and one slip in it costs one mark, at its step.

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::{described, generated_jobs};
use crate::check::mark::Mistake;
use crate::check::mark::MistakeKind::{Extra, Missing, Wrong};
use crate::check::requirement;
use crate::grade::Exercise;
use crate::machine::Rule;
use crate::notation::{BRIEF, Name, RuleName, WHOLE, WrittenContinuation};
use crate::render::{
    CsvWriter, Line, LineWriter, Markdown, ReadableTrace, Terminal, TextWriter, Worksheet,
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
    std::iter::from_fn(|| recorder.next_step(Line::of)).collect()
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

/// Jobs with some steps of both modes, a third of which start late. The others are `too_short`.
fn exercises(count: u64, too_short: usize) -> impl Iterator<Item = (Exercise, Vec<Line>)> {
    let exercise = |(index, mut job): (usize, Job)| {
        job.options.from = (index % 3 == 2).then_some(30);
        let steps = lines(&job, Detail::for_people());
        let required = ["rule", "expr", "value", "env", "k"].map(|key| requirement(key).unwrap());
        (steps.len() > 9).then(|| (Exercise::new(job, required.to_vec()), steps))
    };
    let all = Vec::from_iter(generated_jobs(count, 150).enumerate().map(exercise));
    assert_eq!(all.iter().filter(|exercise| exercise.is_none()).count(), too_short);
    all.into_iter().flatten()
}

#[test]
fn every_printed_trace_gets_full_marks() {
    for (index, (exercise, steps)) in exercises(6, 2).enumerate() {
        // The first release printed no labels.
        let unlabelled =
            styles().filter(|style| !style.full).map(|style| Style { labels: false, ..style });
        for mut style in styles().chain(unlabelled.skip(index % 2).step_by(2)) {
            style.explain = index % 4 == 0;
            let text = printed(&exercise.job, style, |_| {});
            let mark = exercise.mark_text(&text).unwrap();
            let feedback =
                mark.feedback.map(|told| told.details(Terminal::default()) + &told.summary);
            assert!(
                feedback.is_none(),
                "{}\n{style:?} of {}",
                feedback.unwrap(),
                described(&exercise.job)
            );
            assert_eq!([mark.right, mark.total], [steps.len() as u64; 2]);
            assert_eq!(mark.warnings, [""; 0]);
        }
    }
}

/// Changes one part of a step, to something that no shortening can hide.
fn change(line: &mut Line, random: &mut Rng) {
    match random.u32(..4) {
        0 => line.control = "987654".into(),
        1 if line.env.is_some_and(|env| env != Name::Env(0)) && line.step > 40 => {
            line.env_text = Name::Env(0).into()
        }
        2 if line.depth > 0 => {
            line.k = WrittenContinuation { rest: "Show".into(), ..WrittenContinuation::default() };
            line.k_name = None;
            line.reminder = None;
        }
        _ if line.rule == RuleName::Known(Rule::Var) => line.rule = RuleName::Known(Rule::Const),
        _ => line.rule = RuleName::Known(Rule::Var),
    }
}

#[test]
fn one_slip_is_one_mistake_at_its_step() {
    let mut random = Rng::with_seed(13);
    let mut styles = styles().cycle();
    for (exercise, steps) in exercises(9, 2) {
        for kind in [Wrong, Wrong, Wrong, Missing, Extra] {
            let style = styles.next().unwrap();
            // A late trace's first step carries the definitions of all that came before.
            let index = random.usize(usize::from(steps[0].step > 0)..steps.len());
            let text = printed(&exercise.job, style, |steps| match kind {
                Wrong => change(&mut steps[index], &mut random),
                Missing => drop(steps.remove(index)),
                Extra => steps.insert(index, steps[index].clone()),
            });
            let is_free = kind == Missing && steps[index].rule == RuleName::Known(Rule::Start);
            let expected =
                Vec::from_iter((!is_free).then_some(Mistake { step: steps[index].step, kind }));
            let mark = exercise.mark_text(&text).unwrap();
            let told = mark.feedback.map(|told| told.details(Terminal::default()) + &told.summary);
            assert_eq!(
                mark.mistakes,
                expected,
                "{}\n{style:?} of {}",
                told.unwrap_or_default(),
                described(&exercise.job)
            );
            assert_eq!(mark.right + expected.len() as u64, steps.len() as u64);
        }
    }
}
