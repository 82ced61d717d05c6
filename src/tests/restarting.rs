//! A state has all that the rest of a run depends on, and nothing that depends on the heap.

use std::collections::BTreeSet;

use fastrand::Rng;
use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use super::{conformance_jobs, described, generated_jobs, job, normalizing, parse};
use crate::languages::LANGUAGES;
use crate::machine::{Passing, Rule, Scope, Semantics};
use crate::notation::{BRIEF, Printer, TermReader};
use crate::run::{Detail, Job, Options, Recorder, Run};
use crate::state::State;

const MOST_STEPS: u64 = 400;

/// The steps after the current one, and the result.
fn rest_of(mut run: Run) -> (Vec<Json>, Json) {
    run.set_range(run.steps() + 1, MOST_STEPS);
    let mut recorder = Recorder::new(run, Detail::default());
    let steps = recorder.records().map(|step| json!(step)).collect();
    (steps, json!(recorder.outcome()))
}

/// The frames, and under lexical scope the whole term and its cells.
fn printed(job: &Job, state: &State) -> Vec<String> {
    let mut printer = Printer::new(&job.program, BRIEF);
    let frames = state.frames(printer.most_values());
    let mut texts: Vec<String> = frames.map(|frame| printer.frame(state, &frame).into()).collect();
    if job.options.semantics().scope == Scope::Lexical {
        let term = TermReader::new(&job.program).read(state);
        texts.extend(term.store.into_iter().chain([term.text]));
    }
    texts
}

/// Restarts the run at each step that `is_chosen`, and gives the rules of the steps that come next.
fn restart(job: &Job, mut is_chosen: impl FnMut() -> bool) -> BTreeSet<Rule> {
    let mut next_rules = BTreeSet::new();
    let mut run = job.start().unwrap();
    while run.is_before(MOST_STEPS) {
        let chosen = is_chosen();
        if chosen {
            let about = format!("step {} of {}", run.steps(), described(job));
            let state = State::of(run.machine()).detached();
            assert_eq!(printed(job, &state), printed(job, &State::of(run.machine())), "{about}");

            // The copy keeps only its place among the phrases.
            let mut restarted = run.clone();
            *restarted.machine_mut() = job.start().unwrap().machine().clone();
            state.restore(restarted.machine_mut()).unwrap();
            assert_eq!(State::of(restarted.machine()), state, "{about}");
            assert_eq!(rest_of(restarted), rest_of(run.clone()), "{about}");
        }
        if run.step() && chosen {
            next_rules.insert(run.machine().rule());
        }
        run.take_output();
    }
    next_rules
}

#[test]
fn a_machine_started_from_any_state_takes_the_same_steps() {
    let mut random = Rng::with_seed(1);
    for job in generated_jobs(24, MOST_STEPS) {
        restart(&job, || random.u32(..30) == 0);
    }
}

#[test]
fn so_it_does_before_every_rule() {
    let mut unseen = BTreeSet::from_iter(Rule::ALL.iter().copied());
    let rarest = [
        ("explicit-refs", "debug(newref(1))"),
        ("curly", "{letvar x 1 {get-loc x}}"),
        ("scheme", "(match 1 [x #:when (odd? x) x])"),
        ("lambda", "try 1 catch x. x"),
    ];
    let rarest =
        rarest.map(|(language, text)| job(&parse(language, text), Semantics::default(), 100));
    let rarest =
        rarest.into_iter().chain([normalizing("λb. if b then 1 else 2", Passing::Name, 100)]);
    for job in LANGUAGES.iter().flat_map(|language| conformance_jobs(language)).chain(rarest) {
        let short = job.with(Options { to: Some(100), ..job.options });
        if short.rules_fired().is_ok_and(|rules| !rules.is_disjoint(&unseen)) {
            let mut steps = 0..100;
            unseen = &unseen - &restart(&job, || steps.next().is_some());
        }
    }
    assert_eq!(unseen, BTreeSet::new());
}

#[test]
fn objects_keep_their_identity() {
    let text = "(define (f) '(1 \"a\")) (define e (vector)) (define big (expt 2 100)) (define k (call/cc (lambda (k) k)))
        (list (eq? (f) (f)) (eq? e e) (eq? e (vector)) (eq? f f) (eq? k k) (+ big 1/2))";
    restart(&job(&parse("scheme", text), Semantics::default(), MOST_STEPS), || true);
}
