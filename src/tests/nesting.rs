//! Depth and length, through parsing, printing, running and dropping, on a test thread's small stack.

use super::{job, parse};
use crate::error::ErrorKind;
use crate::languages::{LANGUAGES, Language, Program};
use crate::machine::Semantics;
use crate::notation::{Printer, WHOLE};
use crate::run::Detail;
use crate::trace::format::Status;

/// A language, and what goes before and after `1` at each level.
const NESTS: &[(&str, &str, &str)] = &[
    ("fun", "(", ")"),
    ("fun", "list(", ")"),
    ("fun", "let val x = 1 in ", ""),
    ("fun", "lambda (x) ", ""),
    ("fun", "if false then 0 else ", ""),
    ("explicit-refs", "(", ")"),
    ("explicit-refs", "(-", ")"),
    ("explicit-refs", "(", ", 2)"),
    ("explicit-refs", "proc (x) { ", " }"),
    ("explicit-refs", "newref(", ")"),
    ("explicit-refs", "{ a = ", " }"),
    ("explicit-refs", "abs(", ")"),
    ("curly", "{pair 1 ", "}"),
    ("implicit-refs", "begin ", " end"),
    ("implicit-refs", "letrec f(x) = ", " in 1"),
    ("curly", "{", "}"),
    ("curly", "(+ 1 ", ")"),
    ("curly", "[box ", "]"),
    ("scheme", "(+ 1 ", ")"),
    ("scheme", "(lambda x ", ")"),
    ("scheme", "(begin ", ")"),
    ("scheme", "'", ""),
    ("miniml", "(", ")"),
    ("miniml", "let rec x = ", " in x"),
    ("mfae", "(", ")"),
    ("mfae", "{", "}"),
    ("mfae", "x => ", ""),
    ("fae", "(", ")"),
    ("fae", "{ val x = ", "; x }"),
    ("fae", "Box(", ")"),
    ("fae", "if (false) 0 else ", ""),
    ("lambda", "(", ")"),
    ("lambda", "\\x. ", ""),
    ("lambda", "let x = ", " in x"),
    ("lambda", "let rec f x = x in ", ""),
    ("lambda", "if false then 0 else ", ""),
    ("lambda", "try ", " catch x. x"),
    ("scheme", "(when #t ", ")"),
    ("scheme", "(delay ", ")"),
    ("eopl", "-(", ", 1)"),
    ("eopl", "proc (x) ", ""),
    ("eopl", "let x = ", " in x"),
    ("eopl", "begin ", " end"),
    ("eopl", "try ", " catch (x) x"),
];

/// A language, the start of a program, a link that may be added any number of times, and the end.
const CHAINS: &[(&str, &str, &str, &str)] = &[
    ("fun", "1", " + 1", ""),
    ("fun", "", "1 : ", "nil"),
    ("fun", "", "~", "1"),
    ("fun", "1", "; 1", ""),
    ("fun", "list(1", ", 1", ")"),
    ("fun", "val x = 1", ";; val y = x", ""),
    ("explicit-refs", "begin 1", "; 1", " end"),
    ("implicit-refs", "letrec", " f(x) = x", " in 1"),
    ("curly", "{begin", " 1", "}"),
    ("curly", "{fun {", " x", "} x}"),
    ("scheme", "(begin", " 1", ")"),
    ("scheme", "(and", " 1", ")"),
    ("scheme", "(cond", " [#f 1]", ")"),
    ("scheme", "(let* (", " [x 1]", ") x)"),
    ("scheme", "'(", " a", ")"),
    ("scheme", "(define x 1)", " (define y x)", ""),
    ("miniml", "let rec f x = f in f", " 1", ""),
    ("mfae", "var x = 1; ", "x = ", "2"),
    ("mfae", "var x = 1; ", "var y = x; ", "y"),
    ("fae", "val x = 1; ", "val y = x; ", "y"),
    ("fae", "true", " && true", ""),
    ("lambda", "1", " + 1", ""),
    ("lambda", "", "- ", "1"),
    ("lambda", "λ", "x ", ". x"),
    ("lambda", "f = λx. f\nf", " 1", ""),
    ("lambda", "x = 1", "\ny = x", ""),
    ("scheme", "(match 1", " [0 0]", " [x x])"),
    ("scheme", "(case 1", " [(0) 0]", " [else 1])"),
    ("scheme", "(cond", " [#f => car]", ")"),
    ("scheme", "(with-handlers (", " [string? car]", ") 1)"),
    ("scheme", "(hash", " 1 2", ")"),
    ("eopl", "begin 1", "; 1", " end"),
    ("eopl", "list(1", ", 1", ")"),
    ("eopl", "let*", " x = 1", " in x"),
    ("eopl", "cond", " zero?(1) ==> 1", " zero?(0) ==> 1 end"),
];

fn print_and_run(language: &str, text: &str) {
    let program = parse(language, text);
    assert!(!Printer::new(&program, WHOLE).expr(program.phrases[0]).as_str().contains('…'));
    let mut recorder =
        job(&program, Semantics::default(), u64::MAX).recorder(Detail::default()).unwrap();
    recorder.records().take(50).for_each(drop);
    assert!(recorder.outcome().status == Status::Value, "{language}: {:.40}", text);
}

#[test]
fn every_language_has_its_rows() {
    for Language { name, .. } in LANGUAGES {
        assert!(NESTS.iter().any(|(language, ..)| language == name), "add {name} to `NESTS`");
        assert!(CHAINS.iter().any(|(language, ..)| language == name), "add {name} to `CHAINS`");
    }
}

#[test]
fn every_form_nests_to_the_limit_and_no_further() {
    for (language, before, after) in NESTS {
        let nested = |depth: usize| format!("{}1{}", before.repeat(depth), after.repeat(depth));
        print_and_run(language, &nested(5000));
        for depth in [5001, 150_000] {
            let error =
                Program::parse(Language::named(language).unwrap(), &nested(depth)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit, "{language}: {depth} of {before}");
        }
    }
}

#[test]
fn a_mistake_deep_inside_is_found_at_once() {
    for (language, before, after) in NESTS {
        // In Scheme, `|` is a name.
        let typo = if *language == "scheme" { "}" } else { "|" };
        let text = format!("{}{typo}{}", before.repeat(1000), after.repeat(1000));
        let error = Program::parse(Language::named(language).unwrap(), &text).unwrap_err();
        assert_eq!(
            (error.kind(), error.span().unwrap().start as usize),
            (ErrorKind::Syntax, 1000 * before.len()),
            "{before}"
        );
    }
}

#[test]
fn chains_are_not_nesting() {
    for (language, start, link, end) in CHAINS {
        print_and_run(language, &format!("{start}{}{end}", link.repeat(30_000)));
    }
}
