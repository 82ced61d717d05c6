//! In any notation, the stepper rests only on the lines of its trace, and misses no stop.

use std::sync::Arc;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::landing::Oracle;
use super::stepping::{obey, random_command};
use super::{described, generated_jobs, job, parse};
use crate::error::{Error, ErrorKind};
use crate::machine::{Rule, Semantics};
use crate::notation::Notation;
use crate::render::{Line, Lines};
use crate::run::{Detail, Job, Options};
use crate::stepper::Stepper;

/// It leaves out calls, writes, output and lookups, which the built-in notations all show.
const AWKWARD: &str = r#"
extends = "textbook"
skip = ["call", "write", "set-write", "var", "var-cell", "print", "display", "bind", "const", "new"]
"#;

fn custom(text: &str) -> Arc<Notation> {
    Notation::read("custom.toml", text).unwrap().0
}

fn notations() -> Vec<Arc<Notation>> {
    let built_in = Notation::built_in_names().filter_map(Notation::built_in);
    built_in.chain([custom(AWKWARD)]).collect()
}

/// A line of the trace.
struct Traced {
    /// The machine's own number for its step.
    position: usize,
    heading: String,
    output: String,
}

fn heading(line: &Line) -> String {
    format!("{} {} {}", line.step, line.rule_name().unwrap(), line.whole())
}

/// Each line of a straight run, and the error that it ends in.
fn straight(job: &Job) -> (Vec<Traced>, Option<Error>) {
    let mut recorder = job.recorder(Detail::for_people()).unwrap();
    let mut lines = Lines::default();
    let mut traced: Vec<Traced> = Vec::new();
    let mut output = String::new();
    while let Some(line) = recorder.next_step(|step, printer| {
        step.output.append_to(&mut output);
        lines.next(step, printer)
    }) {
        let run = recorder.run();
        let position = run.steps() as usize;
        match line {
            Some(line) => {
                traced.push(Traced { position, heading: heading(&line), output: output.clone() })
            }
            None if run.machine().answer().is_some() => {
                traced.last_mut().unwrap().output = output.clone()
            }
            None => {}
        }
    }
    traced.last_mut().unwrap().output = output;
    (traced, recorder.run().error().cloned())
}

fn check_moves(job: &Job, notation: &Arc<Notation>, seed: u64) {
    let shown = job.clone().in_notation(notation);
    let (traced, error) = straight(&shown);
    let last = traced.len() - 1;
    // The oracle has the machine's steps, of which a run that meets its limit has too few.
    let has_ended = error.as_ref().is_none_or(|error| error.kind() != ErrorKind::Limit);
    let unlimited = job.with(Options { max_steps: None, ..job.options });
    let mut oracle = has_ended.then(|| Oracle::new(&unlimited));
    let showing = |position| traced.partition_point(|line| line.position < position).min(last);
    let mut stepper = Stepper::new(shown.start().unwrap());
    let mut random = Rng::with_seed(seed);
    for _ in 0..30 {
        let command = match random.u32(..8) {
            0 => "next-call".to_owned(),
            1 => "previous-call".to_owned(),
            _ => random_command(&mut random, last as u64),
        };
        if command == "break call" && notation.skip.contains(&Rule::Call) {
            continue;
        }
        let from = stepper.step() as usize;
        let step = obey(&mut stepper, &command) as usize;
        let about = format!("`{command}` at {from} in {} of {}", notation.name, described(job));
        // The stepper stops a run that repeats itself, where a trace goes on to its limit.
        if stepper.run().is_endless() {
            continue;
        }
        assert_eq!(heading(&stepper.line().unwrap()), traced[step].heading, "{about}");
        assert_eq!(stepper.output(), traced[step].output, "{about}");
        let expected = error.as_ref().filter(|_| step == last).map(Error::headline);
        assert_eq!(stepper.error().map(Error::headline), expected, "{about}");

        let Some(oracle) = &mut oracle else { continue };
        let (verb, argument) = command.split_once(' ').unwrap_or((&command, ""));
        let count: usize = argument.parse().unwrap_or(0);
        let mut landing = |position| showing(oracle.landing(position, &command));
        let is_right = match verb {
            "step" => step == last.min(from + count),
            "back" => step == from.saturating_sub(count),
            "goto" => step == last.min(count),
            "end" => step == last,
            "next" | "finish" | "next-call" => step > from || step == last,
            "previous" | "previous-call" => step < from || step == 0,
            "caller" => step <= from,
            "reverse" if from == 0 => step == 0,
            "reverse" => step == landing(traced[from - 1].position + 1),
            _ => step == landing(traced[from].position),
        };
        assert!(is_right, "it landed on {step} after {about}");
    }
}

#[test]
fn any_moves_land_on_the_trace_in_every_notation() {
    let notations = notations();
    for (seed, job) in generated_jobs(3, 300).enumerate() {
        notations.iter().for_each(|notation| check_moves(&job, notation, seed as u64));
    }
}

#[test]
fn so_they_do_across_checkpoints() {
    let text = "rec f(n) = let val c = new() in c := n; (if n mod 99 = 0 then print(c) else c); f(n + 1);; f(0)";
    let job = job(&parse("fun", text), Semantics::default(), 3000);
    for notation in [Notation::built_in("korea").unwrap(), custom(AWKWARD)] {
        check_moves(&job, &notation, 0);
    }
}

#[test]
fn a_notation_may_leave_out_nearly_every_step() {
    let skipped: Vec<&str> = Rule::names().filter(|&name| name != "start").collect();
    let notation = custom(&format!("skip = {skipped:?}"));
    let text = "let rec f(n) = if n = 0 then 7 else f(n - 1) in f(7000)";
    let job = job(&parse("fun", text), Semantics::default(), 1_000_000).in_notation(&notation);
    let mut stepper = Stepper::new(job.start().unwrap());
    assert_eq!(obey(&mut stepper, "step"), 1);
    assert_eq!((stepper.output(), stepper.last_step()), ("--> 7\n", Some(1)));
    assert_eq!(obey(&mut stepper, "back"), 0);
}
