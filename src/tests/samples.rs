//! The programs of `cek check --generate`, and shrinking them.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;

use super::{described, generate, job, parse};
use crate::error::ErrorKind;
use crate::generate::Vocabulary;
use crate::languages::LANGUAGES;
use crate::machine::{Scope, Semantics};
use crate::run::Job;

fn vocabulary(language: &str, text: &str, error: Option<ErrorKind>) -> Vocabulary {
    let job = job(&parse(language, text), Semantics::default(), 10_000);
    let mut vocabulary = Vocabulary::like(&job);
    vocabulary.learn(&job.program, error);
    vocabulary
}

fn outcome(job: &Job) -> (String, Option<ErrorKind>) {
    let mut run = job.start().unwrap();
    while run.step() {}
    (run.take_output().to_string(), run.error().map(|error| error.kind()))
}

/// The words and the signs of `text`, without one-letter names, numbers, brackets and separators.
fn tokens(text: &str) -> BTreeSet<&str> {
    let words = text.split(|it: char| !it.is_ascii_alphabetic()).filter(|word| word.len() > 1);
    let signs = text.split(|it: char| it.is_ascii_alphanumeric() || " \n(){}[],".contains(it));
    words.chain(signs).filter(|token| !matches!(*token, "" | ";;")).collect()
}

#[test]
fn samples_use_just_the_words_and_signs_of_the_given_program() {
    for (language, text) in [
        ("fun", "let val f = lambda (x) x - 1 in if f(2) < 3 then 4 else 5"),
        ("fun", "val c = new();; c := 1;; while !c > 0 do c := !c - 1; !c"),
        ("explicit-refs", "let r = newref(1) in begin setref(r, 2); deref(r) * 3 end"),
        ("implicit-refs", "let x = 1 in (proc (y) { begin set x = y; x / 2 end } 3)"),
        ("curly", "{letvar b {box 1} {if0 {unbox b} 1 {{fun {x} {- x 1}} 2}}}"),
        ("miniml", "let rec f x = if x = 0 then 1 else x * f (x - 1) in f 3"),
        ("mfae", "var x = 1; x += 2; (y => y * x)(3)"),
        ("fae", "def f(x) = x % 2; 1 + { vcc k; k(f(3)) }"),
        ("lambda", "(λx. x) (λy. y)"),
        ("lambda", "try 1 + raise 2 catch x. x"),
        ("scheme", "(define (f x) (cond [(< x 1) 0] [else (car (cons x 2))])) (f 1)"),
        ("eopl", "let f = proc (y) -(y, 1) in if zero?((f 1)) then 2 else 3"),
    ] {
        let vocabulary = vocabulary(language, text, None);
        let jobs = Vec::from_iter((1..=20).map(|number| vocabulary.sample(0, number).unwrap().job));
        let texts = BTreeSet::from_iter(jobs.iter().map(|job| job.program.source.text()));
        let used = BTreeSet::from_iter(texts.iter().flat_map(|text| tokens(text)));
        assert_eq!(used, tokens(text), "{texts:#?}");
        assert!(texts.len() >= 18, "{texts:#?}");
        for job in &jobs {
            assert!(
                matches!(outcome(job), (output, None) if !output.is_empty()),
                "{}",
                described(job)
            );
        }
    }
}

#[test]
fn the_seed_decides_the_samples_of_every_language() {
    for language in LANGUAGES {
        let vocabulary = vocabulary(language.name, &generate::program(language.name, 2), None);
        let text = |seed| vocabulary.sample(seed, 5).unwrap().job.program.source.text().to_owned();
        assert_eq!(text(1), text(1));
        assert_ne!(text(1), text(2));
    }
}

#[test]
fn a_few_samples_end_in_an_error_that_a_given_program_does() {
    let error = Some(ErrorKind::UnboundVariable);
    let vocabulary = vocabulary("lambda", "let f = λx. x + y in f 1", error);
    let errors =
        (1..=20).filter_map(|number| outcome(&vocabulary.sample(0, number).unwrap().job).1);
    assert_eq!(Vec::from_iter(errors), [ErrorKind::UnboundVariable; 2]);
}

#[test]
fn a_program_with_no_form_that_makes_a_value_gives_no_samples() {
    let error = vocabulary("scheme", "'a", None).sample(0, 1).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn a_sample_that_tells_the_scopes_apart_shrinks_to_a_few_forms() {
    let fails = |job: &Job| {
        let dynamic = Semantics { scope: Scope::Dynamic, ..Semantics::default() };
        outcome(job) != outcome(&job.with(job.options.under(dynamic)))
    };
    for (language, text) in [
        ("lambda", "let f = λx. x - 1 in f 2"),
        ("fun", "val f(x, y) = lambda (z) x + z;; let val g = f(1, 2) in g(3)"),
        ("scheme", "(define (f x) (let ([g (lambda (y) (* x y))]) g)) ((f 1) 2)"),
    ] {
        let vocabulary = vocabulary(language, text, None);
        for seed in 0..3 {
            let sample = vocabulary.sample(seed, 2).unwrap();
            assert!(fails(&sample.job), "{}", described(&sample.job));
            let job = vocabulary.shrunk(sample, |candidate| fails(&candidate.job)).job;
            assert!(fails(&job) && job.program.tree.exprs().count() <= 12, "{}", described(&job));
        }
    }
}
