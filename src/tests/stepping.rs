//! Any series of moves lands where the manual says, and shows what a straight run does.

use std::mem::discriminant;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::landing::Oracle;
use super::{described, generated_jobs, job, parse};
use crate::machine::{CellName, Semantics};
use crate::notation::Printer;
use crate::render::{Gutter, Line, Terminal};
use crate::run::{Detail, Job};
use crate::state::{Cell, State};
use crate::stepper::{Command, Move, Stepper};

fn stepper(job: &Job) -> Stepper {
    Stepper::new(job.start().unwrap())
}

fn as_shown() -> Detail {
    Detail { explain: true, ..Detail::for_people() }
}

fn rows(line: &Line) -> Vec<String> {
    line.rows(Terminal { width: Terminal::UNLIMITED, ..Terminal::default() }, Gutter::default())
}

pub fn obey(stepper: &mut Stepper, line: &str) -> u64 {
    match line.parse().unwrap() {
        Command::Move(chosen) => _ = stepper.make(chosen, &mut |_| true),
        Command::Add(stop) => _ = stepper.add_stop(stop),
        _ => _ = stepper.delete_stops(None),
    }
    stepper.step()
}

pub fn random_command(random: &mut Rng, length: u64) -> String {
    let moves = ["next", "previous", "finish", "caller", "continue", "reverse", "end"];
    let stops = ["break call", "break 2", "watch x", "watch a1", "delete"];
    match random.u32(..12) {
        0 => format!("step {}", random.u64(..length / 4 + 2)),
        1 => format!("back {}", random.u64(..length / 4 + 2)),
        2 | 3 => format!("goto {}", random.u64(..length + 2)),
        4 => format!("why a{}", random.u64(..length / 40 + 3)),
        5 | 6 => random.choice(stops).unwrap().to_owned(),
        _ => random.choice(moves).unwrap().to_owned(),
    }
}

/// The line, the output, the rows of the environment and the continuation, and those of the
/// store with whether each is reachable.
type Seen = (Vec<String>, String, [Vec<String>; 2], Vec<(String, bool)>);

fn check_moves(job: &Job, length: u64, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let mut stepper = stepper(job);
    let mut visits: Vec<(u64, Seen)> = Vec::new();
    let mut oracle = Oracle::new(job);
    for _ in 0..40 {
        let command = random_command(&mut random, length);
        let from = stepper.step();
        let landing = oracle.landing(from as usize, &command) as u64;
        let step = obey(&mut stepper, &command);
        assert_eq!(step, landing, "`{command}` at step {from} of {}", described(job));
        let is_eval = stepper.line().unwrap().env.is_some();
        let env = stepper
            .environment_rows()
            .filter(|row| is_eval && row.remark != Some("top level"))
            .map(|row| row.text.to_string())
            .collect();
        let k = stepper.continuation_rows().map(|row| row.text.to_string()).collect();
        let cells = stepper.cells();
        let store = stepper
            .store_rows(&cells, 0)
            .map(|row| (row.text.to_string(), row.remark.is_none()))
            .collect();
        let output = stepper.output().to_owned();
        visits.push((step, (rows(&stepper.line().unwrap()), output, [env, k], store)));
    }
    visits.sort_by_key(|&(step, _)| step);

    // The straight run never frees a cell, and takes no checkpoint.
    let mut recorder = job.recorder(as_shown()).unwrap();
    let mut output = String::new();
    recorder.run().machine_mut().keep_latest_cells(u64::MAX);
    let mut visits = visits.into_iter().peekable();
    while visits.peek().is_some()
        && let Some(line) = recorder.next_step(|step, printer| {
            step.output.append_to(&mut output);
            Line::of(step, printer)
        })
    {
        while let Some((step, seen)) = visits.next_if(|(step, _)| *step == line.step) {
            let machine = recorder.run().machine();
            let state = &State::of(machine);
            let printer = &mut Printer::for_people(&job.program);
            let bindings = state.env().into_iter().flat_map(|env| state.bindings(env));
            let env =
                bindings.map(|binding| printer.listed_binding(state, &binding).into()).collect();
            let frames = state.frames(usize::MAX).map(|frame| printer.frame(state, &frame).into());
            let k = frames.chain(["Show".to_owned()]).collect();
            let marks = machine.reachable();
            let cells = &machine.heap().cells;
            let is_listed = |name: CellName| {
                let latest_first = cells.iter().rev().map(|(_, cell)| cell.name);
                let mut alike =
                    latest_first.filter(|other| discriminant(other) == discriminant(&name));
                alike.nth(999).is_none_or(|oldest| oldest <= name)
            };
            let store = cells
                .iter()
                .filter(|&(id, cell)| marks.contains(id) || is_listed(cell.name))
                .map(|(id, _)| {
                    (printer.listed_cell(state, &Cell::of(machine, id)).into(), marks.contains(id))
                })
                .collect();
            let straight = (rows(&line), output.clone(), [env, k], store);
            assert_eq!(seen, straight, "step {step} of {}", described(job));
        }
    }
    assert!(visits.next().is_none(), "the stepper went past the end of {}", described(job));
}

#[test]
fn any_moves_land_on_the_straight_trace() {
    for (seed, job) in generated_jobs(8, 3000).enumerate() {
        check_moves(&job, 200, seed as u64);
    }
}

#[test]
fn so_they_do_across_collections_and_checkpoints() {
    let loops = [
        (
            "fun",
            "rec f(n) = let val c = new() in c := n; (if n mod 99 = 0 then print(c) else c); f(n + 1);; f(0)",
        ),
        (
            "explicit-refs",
            "letrec f(x) = (f newref(pair(fst(deref(x)) + 1, newref(2)))) in (f newref(pair(0, 0)))",
        ),
        ("implicit-refs", "let x = 0 in letrec f(n) = begin set x = x + n; (f n + 1) end in (f 0)"),
        ("curly", "{letvar f {fun {f x} {f f {box {+ 1 {unbox x}}}}} {f f {box 0}}}"),
        (
            "scheme",
            "(define (f v) (set-car! '(1) v) (display \"a\") (f (map (lambda (x) (vector 1/2 \"b\")) '(1 2)))) (f 0)",
        ),
        ("miniml", "let rec f x = let r = ref x in r := !r + 1; f !r in f 0"),
        ("mfae", "var f = 0; f = x => { x += 1; f(x) }; f(0)"),
        (
            "fae",
            "val x = Box(0); val again = { vcc k; k }; x.set(Box(x.get).get + 1); again(again)",
        ),
    ];
    for (seed, (language, text)) in loops.into_iter().enumerate() {
        let mut job = job(&parse(language, text), Semantics::default(), 40_000);
        job.options.max_memory = Some(1 << 20);
        check_moves(&job, 40_000, seed as u64);
    }
}

#[test]
fn every_step_keeps_its_changes_even_at_a_checkpoint() {
    let program = parse("mfae", "var f = 0; f = x => { x += 1; f(x) }; f(0)");
    let job = job(&program, Semantics::default(), 30_000);
    let mut recorder = job.recorder(as_shown()).unwrap();
    let straight: Vec<Line> = std::iter::from_fn(|| recorder.next_step(Line::of)).collect();
    let mut stepper = stepper(&job);
    obey(&mut stepper, "end");
    for step in (0..30_000).step_by(1024) {
        obey(&mut stepper, &format!("goto {step}"));
        assert_eq!(rows(&stepper.line().unwrap()), rows(&straight[step]));
    }
}

#[test]
fn each_move_goes_where_it_says() {
    // The lambda is called at step 8, `g` at 14, `x * 2` has its value at 19, and the lambda has its at 22.
    let text = "let val g(x) =\n  x * 2 in\n(lambda (x)\n  g(x) + 1)(5)";
    let mut stepper = stepper(&job(&parse("fun", text), Semantics::default(), 100));
    let script = [
        ("break call", 0),
        ("continue", 8),
        ("continue", 14),
        ("finish", 19),
        ("previous", 9),
        ("next", 19),
        ("finish", 22),
        ("reverse", 14),
        ("caller", 8),
        ("delete", 8),
        ("break 2", 8),
        ("continue", 14),
        ("back 99", 0),
        ("next", 22),
    ];
    for (command, step) in script {
        assert_eq!(obey(&mut stepper, command), step, "{command}");
    }
}

#[test]
fn an_interrupt_leaves_the_step_that_was_reached() {
    let mut stepper =
        stepper(&job(&parse("fun", "rec f(n) = f(n + 1);; f(0)"), Semantics::default(), u64::MAX));
    assert_eq!(
        stepper.make(Move::Continue, &mut |step| step < 50_000).as_deref(),
        Some("interrupted")
    );
    assert!((50_000..60_000).contains(&stepper.step()));
    assert_eq!(stepper.line().unwrap().step, stepper.step());
}
