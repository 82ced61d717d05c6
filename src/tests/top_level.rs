//! Scheme's top level, against the big-step interpreter and against Guile.
//!
//! A program is a random series of definitions, redefinitions, assignments and uses of a few names.

use std::process::Command;
use std::{env, fs};

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::{job, parse};
use crate::machine::Semantics;
use crate::run::{Ending, Options};
use crate::theory::big_step;

const PROGRAMS: u64 = 600;

/// Each takes one integer. The last two start as built-ins.
const FUNCTIONS: [&str; 5] = ["f", "g", "h", "abs", "-"];
const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// `$F` and `$G` are functions, `$X` is a variable and `$i` is an integer expression. `$D` is the function
/// being defined. Each call of a function spends fuel, so every program ends.
const FORMS: [&str; 13] = [
    "(define ($D n) (if (spent?) $n (+ $n ($D $i))))",
    "(define ($D n) (if (spent?) n (+ $i ($G n))))",
    "(define ($D n) (define (inner m) ($D m)) (if (spent?) $n (* 2 (inner $i))))",
    "(define $D (lambda (n) (if (spent?) $i (+ 1 ($D n)))))",
    "(define $D (let ((old $G)) (lambda (n) (if (spent?) n (+ (old n) ($D $n))))))",
    "(begin (define ($D n) (if (spent?) $n ($D $X))) (define $X $n))",
    "(begin (define $X $n) (define ($D n) (if (spent?) $X (+ n ($D $n)))))",
    "(define $X $i)",
    "(set! $X $i)",
    "(set! $F (lambda (n) (if (spent?) $n (+ $X ($G n)))))",
    "(show ($G $i))",
    "(show ($G $i))",
    "(show (apply + (map $G (list $i $i))))",
];

const PRELUDE: &str = "(define fuel 3)
(define (spent?) (set! fuel (+ fuel -1)) (< fuel 0))
(define (show n) (set! fuel 3) (write n) (newline))\n";

fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = PRELUDE.to_owned();
    // A name that is left out here is a forward reference, or is never defined.
    for name in VARIABLES.iter().filter(|_| random.u32(..8) > 0) {
        text += &format!("(define {name} 1)\n");
    }
    for name in FUNCTIONS[..3].iter().filter(|_| random.u32(..8) > 0) {
        text += &format!("(define ({name} n) (+ n 7))\n");
    }
    for _ in 0..random.usize(6..16) {
        let form = random.choice(FORMS).unwrap().replace("$D", random.choice(FUNCTIONS).unwrap());
        text += &(fill(&form, &mut random) + "\n");
    }
    text + &FUNCTIONS.map(|name| format!("(show ({name} 2))\n")).concat()
}

fn fill(template: &str, random: &mut Rng) -> String {
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (kind, rest) = piece.split_at(1);
        let choices: &[&str] = match kind {
            "F" => &FUNCTIONS[..3],
            "G" => &FUNCTIONS,
            "X" => &VARIABLES,
            "n" => &["-3", "2", "5", "11"],
            _ => &["$n", "$X", "(+ $X $n)"],
        };
        text += &(fill(random.choice(choices).unwrap(), random) + rest);
    }
    text
}

/// What the machine prints, and then `error` if it goes wrong.
fn on_the_machine(text: &str) -> String {
    let mut run = job(&parse("scheme", text), Semantics::default(), 1_000_000).start().unwrap();
    while run.ending().is_none() {
        run.advance(u64::MAX);
    }
    let is_error = run.ending().and_then(Ending::error).is_some();
    run.take_output().to_string() + if is_error { "error\n" } else { "" }
}

fn programs() -> impl Iterator<Item = String> {
    (0..PROGRAMS).map(program)
}

#[test]
fn the_machine_agrees_with_the_big_step_interpreter() {
    let mut errors = 0;
    for text in programs() {
        let derived = big_step::derive(&parse("scheme", &text), Options::default(), 0).unwrap();
        let ending = if derived.error.is_some() { "error\n" } else { "" };
        assert_eq!(on_the_machine(&text), derived.output + ending, "{text}");
        errors += u64::from(derived.error.is_some());
    }
    assert!((PROGRAMS / 20..PROGRAMS / 2).contains(&errors), "{errors} programs go wrong");
}

/// Runs each program in a module of its own. Guile's interpreter holds on to a built-in that a function
/// has once called, so the module starts with its own copies of those that may be redefined.
const GUILE_DRIVER: &str = r#"
(define (run forms)
  (let ((module (make-fresh-user-module)))
    (module-define! module 'abs abs)
    (module-define! module '- -)
    (catch #t
      (lambda () (for-each (lambda (form) (eval form module)) forms))
      (lambda _ (display "error\n")))
    (display "end\n")))
"#;

#[test]
fn the_machine_agrees_with_guile() {
    let runs: String = programs().map(|text| format!("(run '({text}))\n")).collect();
    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(&script, GUILE_DRIVER.to_owned() + &runs).unwrap();
    let mut guile = Command::new("guile");
    let Ok(ran) = guile.args(["--no-auto-compile", "-s"]).arg(script.path()).output() else {
        // `cargo test` needs only Rust. CI installs Guile, and then insists on it.
        return assert!(env::var_os("CEK_ALL_TOOLS").is_none(), "Guile is not installed");
    };
    let printed = String::from_utf8(ran.stdout).unwrap();
    let outputs: Vec<&str> = printed.split_terminator("end\n").collect();
    assert_eq!(outputs.len() as u64, PROGRAMS, "{}", String::from_utf8_lossy(&ran.stderr));
    for (text, expected) in programs().zip(outputs) {
        assert_eq!(on_the_machine(&text), expected, "{text}");
    }
}
