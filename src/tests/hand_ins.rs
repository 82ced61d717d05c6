//! Each trace that we print is a full-marks hand-in, and one slip in it costs one mark, at its step.

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::{described, generated_jobs};
use crate::check::hand_in::{Exercise, Mistake, Slip};
use crate::check::requirement;
use crate::machine::Rule;
use crate::notation::{BRIEF, WHOLE};
use crate::render::{Markdown, Page, Readable, Sheet, Terminal, TextWriter, Worksheet};
use crate::trace::format::{Mode, RuleName, Step};
use crate::trace::{Detail, Job, TraceWriter};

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

/// The trace in one style, after `edit` has had its way with the steps.
fn printed(job: &Job, style: Style, edit: impl FnOnce(&mut Vec<Step>)) -> String {
    let width = if style.full { Terminal::UNLIMITED } else { 100 };
    let terminal = Terminal { width, ascii: style.ascii, colour: false };
    let page: Box<dyn Page> = match style.format {
        "text" => Box::new(TextWriter::new(terminal)),
        "markdown" => Box::new(Markdown::new(terminal)),
        _ => Box::new(Sheet::new(terminal, true)),
    };
    let room = if style.full { WHOLE } else { BRIEF };
    let detail = Detail {
        readable: true,
        labels: style.labels,
        full: style.full,
        explain: style.explain,
        room,
        ..Detail::default()
    };
    let mut recorder = job.recorder(detail).unwrap();
    let mut steps: Vec<Step> = recorder.by_ref().collect();
    edit(&mut steps);
    let mut writer = Readable::new(page, &[], Worksheet::default());
    let mut out = Vec::new();
    writer.begin(&recorder.header(), &mut out);
    steps.iter().for_each(|step| writer.step(step, &mut out));
    writer.end(&recorder.finish(), &mut out);
    String::from_utf8(out).unwrap()
}

/// Jobs with some steps of both modes, a third of which start late. The others are `too_short`.
fn exercises(count: u64, too_short: usize) -> impl Iterator<Item = (Exercise, Vec<Step>)> {
    let exercise = |(index, mut job): (usize, Job)| {
        job.options.from = (index % 3 == 2).then_some(30);
        let steps: Vec<Step> = job.recorder(Detail::default()).unwrap().collect();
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
fn change(step: &mut Step, random: &mut Rng) {
    match (random.u32(..4), &mut step.value) {
        (0, Some(value)) => {
            value.text = "987654".into();
            value.id = None;
            value.label = None;
        }
        (0, None) => step.expr = Some(std::sync::Arc::new("987654".into())),
        (1, _) if step.mode == Mode::Eval && step.env != Some(0) && step.step > 40 => {
            step.env = Some(0)
        }
        (2, _) if step.k > 0 => {
            step.k = 0;
            step.top.clear();
            step.configuration.iter_mut().for_each(|full| _ = full.k.drain(..full.k.len() - 1));
        }
        _ if step.rule.is(Rule::Var) => step.rule = RuleName::Known(Rule::Const),
        _ => step.rule = RuleName::Known(Rule::Var),
    }
}

#[test]
fn one_slip_is_one_mistake_at_its_step() {
    let mut random = Rng::with_seed(13);
    let mut styles = styles().cycle();
    for (exercise, steps) in exercises(9, 2) {
        for kind in [Slip::Wrong, Slip::Wrong, Slip::Wrong, Slip::Missing, Slip::Extra] {
            let style = styles.next().unwrap();
            // A late trace's first step carries the definitions of all that came before.
            let index = random.usize(usize::from(steps[0].step > 0)..steps.len());
            let text = printed(&exercise.job, style, |steps| match kind {
                Slip::Wrong => change(&mut steps[index], &mut random),
                Slip::Missing => drop(steps.remove(index)),
                Slip::Extra => steps.insert(index, steps[index].clone()),
            });
            let is_free = kind == Slip::Missing && steps[index].rule.is(Rule::Start);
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
