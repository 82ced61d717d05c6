//! read(print(state)) is the state, up to renaming, and runs to the same answer.
//!
//! [`Comparison`] says what renaming is. It also takes as one the few frames that have one text and one
//! meaning: a built-in's call and the program's, a loop's body and a sequence, and Scheme's `(+ 1 □)`
//! as an operator and as a call. It ignores the code that a frame is done with. Besides that, a
//! notation may write two states alike only as [`Check::is_written_alike`] says, and a map leaves
//! out the bindings that are hidden. Left out are the few texts that stand for states with different
//! futures, which [`is_ambiguous`], [`may_be_shared`] and [`is_term_like_code`] list. Data that is
//! written alike is read as one object, so no program here asks `eq?` of two equal lists.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::super::{described, generated_jobs, job, normalizing, parse};
use super::alike::{Comparison, Hidden};
use super::{
    built_in, definitions, each_line, finish, in_full, notations, restored, source, unshortened,
};
use crate::languages::Program;
use crate::machine::{Expr, HigherOrderCall, Machine, Passing, Rule, Scope, Semantics};
use crate::notation::definition::{EnvShape, FrameParts, parts_of_frames};
use crate::notation::read::Reader;
use crate::notation::{Notation, Printer, WHOLE};
use crate::run::{Detail, Job, Options};
use crate::state::{Context, Control, Env, State, Value};

const MOST_STEPS: u64 = 250;

/// Programs with the frames and the values that are rarely generated.
const RARE: &[(&str, &str)] = &[
    (
        "scheme",
        "(map (lambda (x y) (+ x y)) '(1 2 3) '(4 5 6)) (filter odd? '(1 2 3 5)) (foldr + 0 '(1 2)) (for-each display '(a ... b \"b\\n\"))",
    ),
    (
        "scheme",
        "(define p (list 1 2)) (set-car! p 1/2) (map (lambda (x) (* x 1.5)) p) (foldl cons '() p) (apply (lambda l l) p)",
    ),
    (
        "scheme",
        "(+ 1 (call/cc (lambda (k) (k 2)))) (apply newline '()) `(1 ,(+ 1 1) ,@(list 'a) ,(expt 2 70)) (unbox (box (vector)))",
    ),
    (
        "scheme",
        "(let loop ([i 0] [j 1]) (letrec ([a 1] [b (+ a 1)]) (set! i b) (or (and i #f) (when j i))))",
    ),
    (
        "scheme",
        "(fold-left + 0 '(1 2)) (filter-not odd? '(1 2 4)) (andmap odd? '(1 3 5 7 9)) (ormap odd? '(2 4 6 8 9)) (findf odd? '(2 3))",
    ),
    (
        "scheme",
        "(count odd? '(1 3)) (append-map list '(1 2)) (vector-map - (vector 1 2)) (argmin - '(1 2 3)) (argmax - '(1 2))",
    ),
    (
        "scheme",
        "(sort '(3 1 4 2 5) <) (hash-update (hash 'a 1) 'a add1) (hash-update! (make-hash) #\\( add1 0) (check-satisfied 1 odd?)",
    ),
    (
        "scheme",
        "(struct p (x [y #:mutable])) (match (p 1 '(2)) [(p (? (lambda (n) (> n 0)) a) (list 2)) #:when (even? a) 0] [(p a _) #:when (odd? a) a])",
    ),
    (
        "scheme",
        "(define s (cons-stream 1 (list (string->symbol \"a b\")))) (stream-cdr s) (force (delay s)) (with-handlers ([exn? exn-message]) (car s 1))",
    ),
    (
        "eopl",
        "try -(1, begin print(2); raise list(3) end) catch (e) unpack a = e in cond zero?(a) ==> 0 less?(0, a) ==> a end",
    ),
    ("lambda", "try 1 + raise 2 catch e. e"),
    ("lambda", "x = 1; (x = 2)"),
    ("lambda", "(λf x. f (f x)) (λy. y * -2) (1 + callcc (λk. k 2))"),
    (
        "fun",
        "let val n = new() in n := 1; while !n > 0 do n := !n - 1; (fail() orelse -1) : list(true)",
    ),
    ("mfae", "var x = 1; x += (x *= 2)"),
    (
        "miniml",
        "let h = 0;; let y = 1.5;; let rec h = (let z = 1 in fun n -> if n < 1 || false then z else h (n - 1)) in h 1;;",
    ),
    (
        "curly",
        "{letvar z 1 {letvar y 2 {letrec z {pair y 3} {begin {set-var! y 4} {set! {record {a z}} a {fst z}}}}}}",
    ),
    (
        "explicit-refs",
        "let r = {a = 1; b <= cons(2, emptylist)} in unpair (x, y) = (r.b, ()) in r.b <= x",
    ),
];

/// The check of one run.
struct Check<'c> {
    job: &'c Job,
    reader: Reader,
    hidden: Hidden,
}

/// Reads the lines of a trace that `is_chosen`, and gives the kinds of frame that they have.
fn check(
    job: &Job,
    program: &Program,
    detail: Detail,
    mut is_chosen: impl FnMut() -> bool,
) -> BTreeSet<String> {
    let notation = &job.notation;
    let is_map = matches!(notation.env.shape, EnvShape::Map { .. });
    let mut check = Check {
        job,
        reader: Reader::new(notation, program, job.options.semantics()),
        hidden: if is_map { Hidden::Ignored } else { Hidden::Compared },
    };
    let mut kinds = BTreeSet::new();
    each_line(job, detail, |line, state| {
        let is_chosen = is_chosen();
        let notes = definitions(line);
        let text = line.whole().to_string();
        let fail = |why: String| -> ! {
            panic!(
                "{why}\nstep {}: {text}\n{notes:#?}\n{}\n{}",
                line.step,
                notation.file,
                described(job)
            )
        };
        // Each line of these defines all that it uses.
        if is_chosen || !detail.full || notation.names {
            let defined = notes.iter().try_for_each(|note| check.reader.take_notes(&source(note)));
            defined.unwrap_or_else(|error| fail(error.to_string()));
        }
        if !notation.defines_names_when_used() && state.k.number == state.step {
            let named = check.reader.name_continuation(line.step, &source(&text));
            named.unwrap_or_else(|error| fail(error.to_string()));
        }
        if is_chosen && !may_be_shared(job, state) && !is_term_like_code(job, state) {
            check.line(&text, state).unwrap_or_else(|why| fail(why));
            kinds.extend(state.frames(0).map(|frame| match frame.context {
                Context::HigherOrder { kind, is_calling } => format!("{kind:?} {is_calling}"),
                _ => FrameParts::of(&job.program, &frame).rule.name().to_owned(),
            }));
        }
    });
    kinds
}

impl Check<'_> {
    fn line(&mut self, text: &str, state: &State) -> Result<(), String> {
        let read = self.reader.state_at(&source(text)).map_err(|error| error.to_string())?;
        // No configuration shows the top level.
        let mut state = state.clone();
        state.top_level = Env::INITIAL;
        let programs = [&self.job.program, self.reader.program()];
        let states = [&state, &read];
        let mut machines =
            [0, 1].map(|it| restored(programs[it], self.job.options.semantics(), states[it]));
        if let Some(kind) = Comparison::difference(programs, states, self.hidden)
            && !self.is_written_alike(&machines)
        {
            return Err(format!("it is read with another {kind:?}"));
        }
        match machines.each_mut().map(finish) {
            [Some(true), Some(true)] if self.are_alike(&machines) => Ok(()),
            [Some(false), Some(false)] | [None, _] => Ok(()),
            ends => Err(format!("it runs to another answer: {ends:?}")),
        }
    }

    fn are_alike(&self, machines: &[Machine; 2]) -> bool {
        let states = machines.each_ref().map(State::of);
        let programs = [&self.job.program, self.reader.program()];
        Comparison::difference(programs, states.each_ref(), self.hidden).is_none()
    }

    /// Whether one state leads to the other by steps that leave the text as it is. They are those
    /// from an expression to a value in its place, as with `1`, `-1`, `(1, 2)` or a lambda, and the
    /// skipped steps that turn to a second operand, where the first is on a stack.
    fn is_written_alike(&self, machines: &[Machine; 2]) -> bool {
        let notation = &self.job.notation;
        let turns_unseen = |rule| {
            notation.has_stack()
                && matches!(rule, Rule::Arg | Rule::Right)
                && notation.skip.contains(&rule)
        };
        (0..2).any(|earlier| {
            let mut machines = machines.clone();
            let depth = machines[earlier].depth();
            let is_eval = matches!(State::of(&machines[earlier]).control, Control::Eval(..));
            let step = |machine: &mut Machine| machine.run_to(machine.steps() + 1).is_ok();
            if !is_eval {
                return step(&mut machines[earlier])
                    && turns_unseen(machines[earlier].rule())
                    && self.are_alike(&machines);
            }
            let has_value =
                |machine: &Machine| machine.depth() == depth && State::of(machine).env().is_none();
            while !has_value(&machines[earlier]) && step(&mut machines[earlier]) {}
            notation.has_values_as_control() && self.are_alike(&machines)
        })
    }
}

/// Whether the text of some state of `job` stands for two that have different futures.
fn is_ambiguous(job: &Job) -> bool {
    let Job { program, notation, .. } = job;
    let mut printer = Printer::new(program, WHOLE);
    let mut conditionals = BTreeSet::new();
    let mut loops = BTreeSet::new();
    for expr in program.tree.exprs() {
        let mut text = |part| printer.expr(part).to_string();
        match program.tree[expr] {
            Expr::If { test, then, otherwise, .. }
                if notation.k.frames.get(Rule::If, None).is_some() =>
            {
                conditionals.insert((text(then) + &text(otherwise), format!("{test:?}")));
            }
            Expr::While { condition, body } => _ = loops.insert((text(body), text(condition))),
            _ => {}
        }
    }
    let has_twins = |all: &BTreeSet<(String, String)>| {
        all.iter().zip(all.iter().skip(1)).any(|(one, next)| one.0 == next.0)
    };
    // A template for `if` does not tell it from Curly's `if0`, and `(while □ do b)` lacks its test. In
    // a frame, Curly's call of a variable `box` is written like the operator.
    let text = program.source.text();
    let is_dynamic = job.options.semantics().scope == Scope::Dynamic;
    // Under dynamic scope, the frame of `foldl` is written like the program's call of it.
    has_twins(&conditionals)
        || has_twins(&loops)
        || text.contains("{begin box}")
        || (is_dynamic && (text.contains("(foldl ") || text.contains("(fold-left ")))
}

/// Whether `state` evaluates a variable for a call by reference, in a notation that writes it like the
/// state before sharing that variable.
fn may_be_shared(job: &Job, state: &State) -> bool {
    let is_variable = matches!(state.control, Control::Eval(expr, _) if job.program.tree.variable(expr).is_some());
    let is_argument = |top| FrameParts::of(&job.program, &top).rule == Rule::Arg;
    job.options.semantics().passing == Passing::Reference
        && job.notation.skip.contains(&Rule::Arg)
        && is_variable
        && state.frames(1).next().is_some_and(is_argument)
}

/// Whether the value of `state` is a normal form, in a notation that writes it like an expression.
fn is_term_like_code(job: &Job, state: &State) -> bool {
    matches!(state.control, Control::Apply(Value::Term(_))) && job.notation.has_values_as_control()
}

fn rare_jobs() -> impl Iterator<Item = Job> {
    let stuck = normalizing("λb. if b (λx. x) < -y then (λb. b) b + 1 else z b", Passing::Name, 0);
    let programs = RARE.iter().map(|(language, text)| parse(language, text));
    programs.chain([stuck.program]).flat_map(|program| {
        program
            .all_semantics()
            .into_iter()
            .map(move |semantics| job(&program, semantics, MOST_STEPS))
    })
}

fn every_kind_of_frame() -> BTreeSet<String> {
    let rules =
        Rule::ALL.iter().filter(|&&rule| rule != Rule::Each && parts_of_frames(rule).is_some());
    let calls = HigherOrderCall::ALL.map(|kind| [true, false].map(|it| format!("{kind:?} {it}")));
    rules.map(|rule| rule.name().to_owned()).chain(calls.into_iter().flatten()).collect()
}

/// Checks about one in `rarity` of the lines of a trace, which is in full half of the time.
fn sample(job: &Job, notation: &Arc<Notation>, rarity: u32, random: &mut Rng) -> BTreeSet<String> {
    let job = job.clone().in_notation(notation);
    let assigns =
        |expr| matches!(job.program.tree[expr], Expr::RecValue { .. } | Expr::Block { .. });
    // There, `oxford --full` copies an environment's `?` into later ones, and never mends those.
    let goes_stale = !notation.defines_names_when_used() && job.program.tree.exprs().any(assigns);
    let detail = if random.bool() && !goes_stale { in_full() } else { unshortened() };
    match is_ambiguous(&job) {
        true => BTreeSet::new(),
        false => check(&job, &job.program, detail, || random.u32(..rarity) == 0),
    }
}

#[test]
fn every_built_in_notation_reads_what_it_prints() {
    let mut random = Rng::with_seed(1);
    for notation in Notation::built_in_names().map(built_in) {
        let mut met = BTreeSet::new();
        for job in rare_jobs() {
            let is_usual = job.options.semantics() == Semantics::default();
            met.extend(sample(&job, &notation, if is_usual { 1 } else { 6 }, &mut random));
        }
        for job in generated_jobs(8, MOST_STEPS) {
            met.extend(sample(&job, &notation, 12, &mut random));
        }
        assert_eq!(met, every_kind_of_frame(), "{}", notation.name);
    }
}

#[test]
fn so_does_a_generated_notation() {
    let mut random = Rng::with_seed(2);
    let jobs = Vec::from_iter(rare_jobs().chain(generated_jobs(8, MOST_STEPS)));
    let mut met = BTreeSet::new();
    let mut jobs = jobs.iter().cycle();
    for _ in 0..100 {
        let notation = notations::generated(&mut random);
        for job in jobs.by_ref().take(5) {
            met.extend(sample(job, &notation, 8, &mut random));
        }
    }
    assert_eq!(met, every_kind_of_frame());
}

#[test]
fn a_trace_that_starts_late_is_read_by_its_preamble() {
    let mut random = Rng::with_seed(3);
    let notations = Vec::from_iter(Notation::built_in_names().map(built_in));
    for job in generated_jobs(6, MOST_STEPS) {
        let from = random.u64(1..60);
        let late = job.with(Options { from: Some(from), to: Some(from + 2), ..job.options });
        let late = late.in_notation(&notations[random.usize(..notations.len())]);
        if !is_ambiguous(&late) {
            check(&late, &job.program, unshortened(), || true);
        }
    }
}

/// Without the program, nothing gives the test of Fun's loops, tells Curly's `if0` from `if` or Lambda's
/// definition `x = 1` from a comparison, or says which of Scheme's variables are assigned and what
/// its structs are.
#[test]
fn a_state_is_read_without_its_program() {
    let mut random = Rng::with_seed(4);
    let jobs = rare_jobs().chain(generated_jobs(4, MOST_STEPS));
    let needs_program = |Job { program, .. }: &Job| {
        let has = |word| program.source.text().contains(word);
        has("while")
            || has("if0")
            || has("(struct ")
            || program.tree.binders().any(|binder| binder.has_cell)
            || (program.language.name == "lambda" && has("="))
    };
    for job in jobs.filter(|job| !needs_program(job) && !is_ambiguous(job)) {
        let Program { language, conventions, .. } = job.program;
        let none = Program { conventions, ..Program::empty(language, "<none>") };
        let notation = notations::generated(&mut random);
        let notation = [notation, built_in("oxford"), built_in("korea"), built_in("eopl")]
            [random.usize(..4)]
        .clone();
        check(&job.in_notation(&notation), &none, unshortened(), || random.u32(..8) == 0);
    }
}
