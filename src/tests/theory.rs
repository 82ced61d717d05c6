//! The interpreter, the types and the transforms, each against the machine.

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

/// Whether the run gave a value, unless the interpreter does not cover it.
fn agrees(job: &Job) -> Option<bool> {
    let (run, output, error) = finish(job, |_| {});
    let kind = error.as_ref().map(Error::kind);
    // A derivation has a limit on depth, which a long run may pass.
    if kind == Some(ErrorKind::Limit) || run.steps() > 500_000 {
        return Some(false);
    }
    let derivation = big_step::derive(&job.program, job.options, 0).ok()?;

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
    Some(kind.is_none())
}

#[test]
fn the_machine_and_the_interpreter_agree_on_generated_programs() {
    let mut outcomes = std::collections::HashMap::new();
    for job in generated_jobs(240, 20_000) {
        outcomes.entry(job.program.language.name).or_insert_with(Vec::new).extend(agrees(&job));
    }
    for (language, outcomes) in outcomes {
        let values = outcomes.iter().filter(|&&is_value| is_value).count();
        assert!(
            values * 3 > outcomes.len() * 2 && values < outcomes.len() && values > 100,
            "{language}: {values} of {}",
            outcomes.len()
        );
    }
}

#[test]
fn and_on_the_conformance_cases() {
    let jobs = LANGUAGES.iter().flat_map(|language| conformance_jobs(language));
    assert!(jobs.filter_map(|job| agrees(&job)).count() > 400);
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
}

fn transformed(program: &Program, how: fn(&Program, Semantics) -> Result<String, Error>) -> Job {
    let text = how(program, Semantics::default()).unwrap();
    job(&parse(program.language.name, &text), Semantics::default(), 100_000_000)
}

/// What was printed, and the replies to expressions.
fn visible(output: &str) -> Vec<&str> {
    output.lines().filter(|line| !line.starts_with("--- ")).collect()
}

#[test]
fn the_transforms_keep_output_and_replies() {
    let mut compared = 0;
    for original in fun_jobs() {
        let mut compares_function = false;
        let (_, output, error) = finish(&original, |run| {
            if let (
                Some(Frame::RightOperand { op: Primitive::Equal | Primitive::Unequal, left }),
                Control::Apply(right),
            ) = (run.machine().frames().next().map(|top| top.frame), run.machine().control())
            {
                compares_function |= left.is_function() || right.is_function();
            }
        });
        if error.is_some()
            || compares_function
            || visible(&output).iter().any(|line| line.contains("<function>"))
        {
            continue;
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
            !tree
                .exprs()
                .any(|expr| matches!(tree[expr], Expr::While { .. } | Expr::Orelse { .. }))
        );
        compared += 1;
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn the_transforms_keep_the_answers_of_lambda() {
    let mut compared = 0;
    for original in lambda_jobs() {
        let (_, output, error) = finish(&original, |_| {});
        if error.is_some() {
            continue;
        }
        let cps = transformed(&original.program, transform::cps);
        let both = transformed(&cps.program, transform::defunctionalize);
        let first_order = transform::defunctionalize(&original.program, Semantics::default())
            .map(|_| transformed(&original.program, transform::defunctionalize));
        assert!(first_order.is_ok() || original.program.source.text().contains("callcc"));
        for job in [&cps, &both].into_iter().chain(&first_order) {
            let about = || format!("{}\nfrom {}", described(job), described(&original));
            let (_, printed, error) = finish(job, |_| {});
            assert_eq!(error.map(|error| error.to_string()), None, "{}", about());
            assert_eq!(printed.lines().count(), output.lines().count(), "{}", about());
            for (new, old) in printed.lines().zip(output.lines()) {
                assert!(
                    new == old || (new.starts_with('λ') && old.starts_with('λ')),
                    "{}",
                    about()
                );
            }
        }
        compared += 1;
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn after_defunctionalization_only_the_encoding_of_lists_nests_lambdas() {
    for seed in 0..100 {
        let original = parse("lambda", &generate::program("lambda", seed));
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
    check_soundness(fun_jobs());
    check_soundness(lambda_jobs());
}

fn check_soundness(jobs: impl Iterator<Item = Job>) {
    let mut accepted = 0;
    let mut refused = 0;
    for job in jobs {
        if !types::infer(&job.program, job.options, None).is_ok_and(|typing| typing.error.is_none())
        {
            refused += 1;
            continue;
        }
        accepted += 1;
        let (_, output, error) = finish(&job, |_| {});
        let Some(error) = error.filter(|_| !output.contains("*failed*")) else { continue };
        let is_allowed = match error.kind() {
            ErrorKind::WrongType => {
                error.message().ends_with("got the empty list []")
                    || error.message().contains("two functions")
            }
            kind => matches!(kind, ErrorKind::DivisionByZero | ErrorKind::Uninitialized),
        };
        assert!(is_allowed, "{error}");
    }
    assert!(accepted > 300 && refused > 30, "{accepted} and {refused}");
}
