//! The interpreter, the types and the transforms, each against the machine.
//!
//! A case is skipped only for a reason that is checked of it, and each test pins how many are.

use std::collections::BTreeMap;

use pretty_assertions::assert_eq;

use super::{conformance_jobs, described, generate, generated_jobs, job, parse};
use crate::error::{Error, ErrorKind};
use crate::languages::{LANGUAGES, Language, Program};
use crate::machine::{CellName, Control, Expr, Frame, Primitive, Semantics, Value};
use crate::notation::{BRIEF, Printer};
use crate::run::{Ending, Job, Run};
use crate::state::{self, State};
use crate::syntax::Lambda;
use crate::theory::{big_step, transform, types};

/// Runs to the end, and shows `watch` every step.
fn finish(job: &Job, mut watch: impl FnMut(&Run)) -> (Run, String, Option<Error>) {
    let mut run = job.start().unwrap();
    run.machine_mut().keep_latest_cells(u64::MAX);
    while run.step() {
        watch(&run);
    }
    let output = run.take_output().to_string();
    let error = run.ending().and_then(Ending::error).cloned();
    (run, output, error)
}

/// Why a property says nothing of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Skip {
    CapturesContinuation,
    OutOfSteps,
    TooDeep,
    GoesWrong,
    ComparesFunction,
    ShowsFunction,
    IllTyped,
}

/// How many cases are skipped for each reason.
fn skips<T>(outcomes: impl IntoIterator<Item = Result<T, Skip>>) -> Vec<(Skip, usize)> {
    let mut counts = BTreeMap::new();
    for skip in outcomes.into_iter().filter_map(Result::err) {
        *counts.entry(skip).or_default() += 1;
    }
    Vec::from_iter(counts)
}

/// Asserts that `refusal` is for capturing a continuation, and that the text has a word for that.
fn assert_captures(job: &Job, refusal: &Error) {
    let words = ["vcc", "let/cc", "callcc", "call/cc", "call-with-current-continuation"];
    let has_word = words.iter().any(|word| job.program.source.text().contains(word));
    assert!(has_word && refusal.kind() == ErrorKind::Unsupported, "{refusal}\n{}", described(job));
}

/// Holds the machine to the interpreter, and gives whether the run ends in a value.
fn agrees(job: &Job) -> Result<bool, Skip> {
    let (run, output, error) = finish(job, |_| {});
    let kind = error.as_ref().map(Error::kind);
    // The machine counts steps and the interpreter judgements, so they stop at different places.
    if kind == Some(ErrorKind::Limit) {
        assert_eq!(run.steps(), job.options.step_limit(), "{}", described(job));
        return Err(Skip::OutOfSteps);
    }
    let derivation = big_step::derive(&job.program, job.options, 0)
        .inspect_err(|refusal| assert_captures(job, refusal))
        .or(Err(Skip::CapturesContinuation))?;
    // A derivation may be 100,000 judgements deep, and each of those is at least one step.
    if derivation.error.as_ref().is_some_and(|error| error.message().ends_with("judgements deep")) {
        assert!(run.steps() > 100_000, "{}", described(job));
        return Err(Skip::TooDeep);
    }

    let machine = run.machine();
    let mut notation = Printer::new(&job.program, BRIEF);
    let cells =
        machine.heap().cells.iter().filter(|(_, cell)| matches!(cell.name, CellName::Address(_)));
    let store: Vec<_> = cells
        .map(|(_, cell)| {
            format!(
                "{} ↦ {}",
                cell.name,
                notation.mention(&State::of(machine), &state::Value::of(machine, cell.content))
            )
        })
        .collect();
    let about = described(job);
    assert_eq!(derivation.error.as_ref().map(Error::kind), kind, "{about}");
    assert_eq!(derivation.output, output, "{about}");
    assert_eq!(derivation.store.len(), store.len(), "{about}");
    for (derived, stepped) in derivation.store.iter().zip(&store) {
        assert!(stepped.contains('…') || derived.as_str() == stepped, "{stepped} in {about}");
    }
    let last_store = derivation.judgements.last().map_or(0, |root| root.store_after);
    assert_eq!(last_store, machine.store_version(), "{about}");
    Ok(kind.is_none())
}

#[test]
fn the_machine_and_the_interpreter_agree_on_generated_programs() {
    let mut outcomes = BTreeMap::<_, Vec<_>>::new();
    for job in generated_jobs(240, 20_000) {
        outcomes.entry(job.program.language.name).or_default().push(agrees(&job));
    }
    let mut skipped = Vec::new();
    for (language, outcomes) in outcomes {
        // The generator must give mostly values, and some errors.
        let [values, errors] = [true, false]
            .map(|is_value| outcomes.iter().filter(|&&outcome| outcome == Ok(is_value)).count());
        assert!(values > 2 * errors && errors > 0, "{language}: {values} and {errors}");
        skipped.extend(skips(outcomes).into_iter().map(|(skip, count)| (language, skip, count)));
    }
    assert_eq!(skipped, [("fae", Skip::CapturesContinuation, 42)]);
}

#[test]
fn and_on_the_conformance_cases() {
    let jobs = LANGUAGES.iter().flat_map(|language| conformance_jobs(language));
    assert_eq!(
        skips(jobs.map(|job| agrees(&job))),
        [(Skip::CapturesContinuation, 33), (Skip::OutOfSteps, 2), (Skip::TooDeep, 1)]
    );
}

fn fun_jobs() -> impl Iterator<Item = Job> {
    let tricky = [
        "val x = 1;; val x = fail();; val (+) = fail();; val y = fail();; val g = list(lambda () y);; x + x",
        "val f(x) = 1;; val f = fail();; f(0)",
        "val k = 2;; val v(f) = f(k);; val apply(x) = (let val k = v(lambda (head) head) in k) + k;; apply(0)",
        "val c = new();; val get() = !c;; val twice(f) = f() + f();; c := 3; twice(lambda () get())",
        "val run(f) = f(2);; val sq(x) = x * x;; val fourth(x) = sq(sq(x));; run(lambda (y) fourth(y))",
        "val f(a, b, c, d, e) = lambda () list(e, d, c, b, a);; f(1, 2, 3, 4, 5)()",
    ];
    let texts =
        (0..400).map(|seed| generate::program("fun", seed)).chain(tricky.map(str::to_owned));
    conformance_jobs(Language::fun())
        .into_iter()
        .chain(texts.map(|text| job(&parse("fun", &text), Semantics::default(), 1_000_000)))
}

fn lambda_jobs() -> impl Iterator<Item = Job> {
    let tricky = [
        "x = 1; (x = 2); - x; x == 1",
        "cons = 1; head = λnil. nil + cons; apply = λk v. k v; apply head 2",
        "f = λx. x + 1; f = (λg. λy. g (g y)) f; f 1",
        "true = λt f. t; true 1 2; if false then 1 else 2",
        "call/cc = λf. f 1; call/cc (λx'. (let x' = call/cc (λx'. x') in x') + x')",
        "f = λa b c d e. λu. e - d * c - b * a; f 1 2 3 4 5 0",
    ];
    let texts =
        (0..400).map(|seed| generate::program("lambda", seed)).chain(tricky.map(str::to_owned));
    let plain = |job: &Job| job.options.semantics() == Semantics::default();
    conformance_jobs(Language::lambda())
        .into_iter()
        .filter(plain)
        .chain(texts.map(|text| job(&parse("lambda", &text), Semantics::default(), 1_000_000)))
        .filter(|job| !uses_exceptions(&job.program))
}

/// The types and the transforms refuse these.
fn uses_exceptions(program: &Program) -> bool {
    let tree = &program.tree;
    tree.exprs().any(|expr| {
        matches!(tree[expr], Expr::Try { .. } | Expr::Unary { op: Primitive::Raise, .. })
    })
}

fn transformed(program: &Program, how: fn(&Program, Semantics) -> Result<String, Error>) -> Job {
    let text = how(program, Semantics::default()).unwrap();
    job(&parse(program.language.name, &text), Semantics::default(), 100_000_000)
}

/// What was printed, and the replies to expressions.
fn visible(output: &str) -> Vec<&str> {
    output.lines().filter(|line| !line.starts_with("--- ")).collect()
}

/// The output of a run that ends well. One that does not must go wrong in the interpreter too.
fn output_of(job: &Job, watch: impl FnMut(&Run)) -> Result<String, Skip> {
    match finish(job, watch) {
        (_, output, None) => Ok(output),
        _ => agrees(job).and(Err(Skip::GoesWrong)),
    }
}

#[test]
fn the_transforms_keep_output_and_replies() {
    assert_eq!(
        skips(fun_jobs().map(check_fun_transforms)),
        [(Skip::GoesWrong, 24), (Skip::ComparesFunction, 1), (Skip::ShowsFunction, 6)]
    );
}

fn check_fun_transforms(original: Job) -> Result<(), Skip> {
    let mut compares_function = false;
    let output = output_of(&original, |run| {
        if let (
            Some(Frame::RightOperand { op: Primitive::Equal | Primitive::Unequal, left }),
            Control::Apply(right),
        ) = (run.machine().frames().next().map(|top| top.frame), run.machine().control())
        {
            compares_function |= left.is_function() || right.is_function();
        }
    })?;
    if compares_function {
        return Err(Skip::ComparesFunction);
    }
    if visible(&output).iter().any(|line| line.contains("<function>")) {
        return Err(Skip::ShowsFunction);
    }
    let cps = transformed(&original.program, transform::cps);
    let [first_order, both] =
        [&original, &cps].map(|job| transformed(&job.program, transform::defunctionalize));
    for (job, is_first_order) in [(&cps, false), (&first_order, true), (&both, true)] {
        let about = || format!("{}\nfrom {}", described(job), described(&original));
        let (_, printed, error) =
            finish(job, |run| assert!(!is_first_order || !passes_function(run), "{}", about()));
        assert_eq!(error.map(|error| error.to_string()), None, "{}", about());
        assert_eq!(visible(&printed), visible(&output), "{}", about());
    }
    let tree = &cps.program.tree;
    assert!(
        !tree.exprs().any(|expr| matches!(tree[expr], Expr::While { .. } | Expr::Orelse { .. }))
    );
    Ok(())
}

#[test]
fn the_transforms_keep_the_answers_of_lambda() {
    assert_eq!(
        skips(lambda_jobs().map(check_lambda_transforms)),
        [(Skip::CapturesContinuation, 2), (Skip::GoesWrong, 22)]
    );
}

/// A program that captures a continuation skips only defunctionalization before CPS.
fn check_lambda_transforms(original: Job) -> Result<(), Skip> {
    let output = output_of(&original, |_| {})?;
    let check = |job: &Job| {
        let about = || format!("{}\nfrom {}", described(job), described(&original));
        let (_, printed, error) = finish(job, |_| {});
        assert_eq!(error.map(|error| error.to_string()), None, "{}", about());
        assert_eq!(printed.lines().count(), output.lines().count(), "{}", about());
        for (new, old) in printed.lines().zip(output.lines()) {
            assert!(new == old || (new.starts_with('λ') && old.starts_with('λ')), "{}", about());
        }
    };
    let cps = transformed(&original.program, transform::cps);
    check(&cps);
    check(&transformed(&cps.program, transform::defunctionalize));
    if let Err(refusal) = transform::defunctionalize(&original.program, Semantics::default()) {
        assert_captures(&original, &refusal);
        return Err(Skip::CapturesContinuation);
    }
    check(&transformed(&original.program, transform::defunctionalize));
    Ok(())
}

#[test]
fn after_defunctionalization_only_the_encoding_of_lists_nests_lambdas() {
    for seed in 0..100 {
        let original = parse("lambda", &generate::program("lambda", seed));
        if uses_exceptions(&original) {
            continue;
        }
        let Program { tree, phrases, .. } =
            transformed(&original, transform::defunctionalize).program;
        // The first four phrases encode lists.
        for &phrase in &phrases[4..] {
            let mut body = phrase;
            while let Expr::DefineRec { function: inner, .. }
            | Expr::Lambda(Lambda { body: inner, .. }) = tree[body]
            {
                body = inner;
            }
            let mut pending = vec![body];
            while let Some(expr) = pending.pop() {
                assert!(tree.lambda(expr).is_none(), "{}", original.source.text());
                pending.extend(tree[expr].parts(&tree));
            }
        }
    }
}

/// Whether a function is going anywhere but to be called or to be defined at the top level.
fn passes_function(run: &Run) -> bool {
    let top = run.machine().frames().next().map(|top| top.frame);
    let is_function =
        matches!(run.machine().control(), Control::Apply(Value::Closure(_) | Value::Primitive(_)));
    let is_defined = run.machine().rule().is_definition();
    is_function
        && !is_defined
        && !matches!(top, Some(Frame::Function { .. } | Frame::Define { .. }))
}

#[test]
fn after_cps_the_continuation_does_not_grow() {
    let deepest = |n: u32| {
        let program =
            parse("fun", &format!("rec fac(n) = if n = 0 then 1 else n * fac(n - 1);; fac({n})"));
        let mut deepest = 0;
        finish(&transformed(&program, transform::cps), |run| {
            deepest = deepest.max(run.machine().depth())
        });
        deepest
    };
    assert_eq!(deepest(200), deepest(5));
}

#[test]
fn a_chain_of_ifs_grows_linearly() {
    let sizes = |count: usize| {
        let program = parse(
            "fun",
            &format!("val f(x) = x;; 0{}", " + (if f(true) then f(1) else 2)".repeat(count)),
        );
        let cps = transformed(&program, transform::cps);
        [&cps, &transformed(&cps.program, transform::defunctionalize)]
            .map(|job| job.program.source.text().len())
    };
    for (short, long) in sizes(40).into_iter().zip(sizes(400)) {
        assert!(long < short * 13, "{short} bytes became {long}");
    }
}

#[test]
fn well_typed_programs_do_not_go_wrong() {
    assert_eq!(skips(fun_jobs().map(check_soundness)), [(Skip::IllTyped, 32)]);
    assert_eq!(skips(lambda_jobs().map(check_soundness)), [(Skip::IllTyped, 27)]);
}

fn check_soundness(job: Job) -> Result<(), Skip> {
    if let Some(refusal) = types::infer(&job.program, job.options, None).unwrap().error {
        let kind = refusal.kind();
        assert!(matches!(kind, ErrorKind::IllTyped | ErrorKind::UnboundVariable), "{refusal}");
        return Err(Skip::IllTyped);
    }
    let (_, _, Some(error)) = finish(&job, |_| {}) else { return Ok(()) };
    let is_allowed = match error.kind() {
        ErrorKind::WrongType => {
            error.message().ends_with("got the empty list []")
                || error.message().contains("two functions")
        }
        kind => matches!(kind, ErrorKind::DivisionByZero | ErrorKind::Uninitialized),
    };
    assert!(is_allowed, "{error}");
    Ok(())
}
