//! A configuration is input like any other: it may be ill-formed, cyclic or enormous.
//!
//! The reader refuses a text that takes more than a fixed amount of work for each byte. So a long
//! text that is read, or that gets an ordinary error, took linear work.

use std::sync::Arc;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::super::generated_jobs;
use super::{built_in, definitions, each_line, finish, in_full, notations, read, reader, restored};
use crate::error::ErrorKind;
use crate::notation::Notation;
use crate::notation::read::Reader;

const LONG: usize = 1000;

/// Its continuations and its environments start with their rests.
fn leftward() -> Arc<Notation> {
    let file = "extends = 'birmingham'\n[k]\napp = '$k ▹ ar $arg $env'\narg = '$k ▹ fn $function'\nother = '$k ▹ $frame'";
    Notation::read("leftward", file).unwrap().0
}

#[test]
fn a_mistake_is_located() {
    for (notation, text, at, message) in [
        ("textbook", "⟨x, ∅, ar(y, ∅ mt)⟩", "mt", "expected `,`, but found `mt`"),
        ("textbook", "⟨x, ∅, ar(y, ∅, 7)⟩", "7", "expected a continuation, but found `7`"),
        ("textbook", "⟨x, {x ↦ y}, mt⟩", "y", "`y` is not defined"),
        ("textbook", "⟨x +, ∅, mt⟩", "x +", "`x +` is not an expression"),
        ("textbook", "⟨x, ∅, fn(y, ∅, mt)⟩", "y", "`y` is not a function"),
        ("textbook", "⟨x, ∅, op2(%, 1, mt)⟩", "%", "`%` is not an operator"),
        ("textbook", "⟨x, ∅, mt⟩ mt", "mt", "expected nothing more, but found `mt`"),
        ("oxford", "[(x + □) : Show, 1]", "x + □", "`x` is not defined"),
        ("oxford", "[(□ + 1) : Show, 1]", "(□ + 1)", "`(□ + 1)` is not a frame"),
        ("oxford", "⟨x, ρ3, Show⟩", "ρ3", "`ρ3` is not defined"),
        ("oxford", "[Show, t1]", "t1", "nothing says what `t1` holds"),
        ("oxford", "⟨x, ρ1, Show⟩\nρ1 = ρ1", "ρ1", "`ρ1` is defined in terms of itself"),
        (
            "oxford",
            "⟨x, ρ1, Show⟩\nρ1 = (x, 1) : ρ1",
            "(x, 1) : ρ1",
            "this environment extends itself",
        ),
        ("oxford", "[k1, 1]\nk1 = (-□) : k1", "(-□) : k1", "this continuation is its own rest"),
        ("oxford", "[Show, 1, σ1]\nσ1 = σ1[a1 ↦ 1]", "σ1", "`σ1` is defined in terms of itself"),
        ("oxford", "[Show, c1]\nc1 = (1, c1)", "c1", "`c1` is defined in terms of itself"),
        ("korea", "⟨□ || 1 :: 2 :: ■⟩", "2 :: ■", "no frame waits for this entry"),
        (
            "korea",
            "⟨(+) :: □ || 1 :: ■⟩",
            "(+) :: □",
            "this frame lacks a part, or its entry in the stack",
        ),
    ] {
        let error = read(&mut reader(&built_in(notation), "lambda"), text).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Input, message), "{text}");
        let span = error.span().unwrap();
        let spanned = |line: &str| {
            String::from_iter(line.chars().take(span.end as usize).skip(span.start as usize))
        };
        assert!(text.lines().any(|line| spanned(line) == at), "{error}");
    }
}

#[test]
fn a_long_chain_is_not_nesting() {
    let long = |text: &str| text.repeat(LONG);
    let named = (1..=LONG)
        .map(|it| format!("\nk{it} = (1 + □) : k{}\nρ{it} = (x, 1) : ρ{}", it + 1, it - 1));
    for (notation, text) in [
        (built_in("oxford"), format!("⟨x, {}ρ0, {}Show⟩", long("(x, 1) : "), long("(1 + □) : "))),
        (
            built_in("oxford"),
            format!("<x, {}{{}}, {}halt⟩", long("(x, 1) :: "), long("(1 + _) :: ")),
        ),
        (
            built_in("oxford"),
            format!("⟨x, ρ{LONG}, k1⟩{}\nk{} = Show", String::from_iter(named), LONG + 1),
        ),
        (
            built_in("textbook"),
            format!("⟨x, {{{}x ↦ 1}}, {}mt{}⟩", long("y ↦ 2, "), long("op2(+, 1, "), long(")")),
        ),
        (
            built_in("korea"),
            format!("⟨([x ↦ 1] ⊢ x) :: {}□ || {}■⟩", long("(+) :: "), long("1 :: ")),
        ),
        (
            built_in("utah"),
            format!(
                "interp expr = x ds = {}(mtSub){} k = {}(mtK){}",
                long("(aSub 'x (numV 1) "),
                long(")"),
                long("(doAddK (numV 1) "),
                long(")")
            ),
        ),
        (leftward(), format!("⟨x | ∅{} | ■{}⟩", long("[x ↦ 1]"), long(" ▹ fn clos(λx. x + 1, ∅)"))),
    ] {
        let mut reader = reader(&notation, "lambda");
        let state = read(&mut reader, &text).unwrap_or_else(|error| panic!("{}", error.message()));
        assert_eq!(state.depth, LONG);
        let wrong = text.replacen(['⟩', 'k'], "!", 1);
        assert_eq!(read(&mut reader, &wrong).unwrap_err().kind(), ErrorKind::Input);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let long = |text: &str| text.repeat(LONG);
    for (notation, language, text) in [
        ("oxford", "fun", format!("[Show, {}1{}]", long("["), long("]"))),
        ("oxford", "scheme", format!("[Show, {}{}]", long("("), long(")"))),
        ("oxford", "fae", format!("[{}Show{}, 1]", long("(<"), long(">(□)) : Show"))),
        ("textbook", "lambda", format!("⟨x, {}∅{}, mt⟩", long("{x ↦ (λx. x, "), long(")}"))),
        ("birmingham", "lambda", format!("⟨x | {}", long("∅[x ↦ clos(λx. x, "))),
    ] {
        let error = read(&mut reader(&built_in(notation), language), &text).unwrap_err();
        assert_eq!(error.message(), "this nests more than 250 levels deep");
    }
}

#[test]
fn a_text_with_too_many_readings_is_refused() {
    let file = "[k]\nunary = '$k $op'\nright = '$left $op $k'";
    let notation = Notation::read("tangled", file).unwrap().0;
    let text = format!("[{}Show{}, 1]", "1 - ".repeat(LONG), " -".repeat(LONG));
    let error = read(&mut reader(&notation, "lambda"), &text).unwrap_err();
    assert_eq!(error.message(), "there are too many ways to read this");
}

#[test]
fn a_mangled_line_is_a_state_that_runs_or_a_located_error() {
    let mut random = Rng::with_seed(1);
    let built_ins = Vec::from_iter(Notation::built_in_names().map(built_in));
    let mut outcomes = [0, 0];
    for job in generated_jobs(6, 80) {
        let notation = built_ins.get(random.usize(..8)).cloned();
        let job = job.in_notation(&notation.unwrap_or_else(|| notations::generated(&mut random)));
        let semantics = job.options.semantics();
        let mut reader = Reader::new(&job.notation, &job.program, semantics);
        each_line(&job, in_full(), |line, _| {
            if random.u32(..3) > 0 {
                return;
            }
            let text = [vec![line.whole().to_string()], definitions(line)].concat().join("\n");
            match read(&mut reader, &mangled(&text, &mut random)) {
                Ok(state) => {
                    outcomes[0] += 1;
                    finish(&mut restored(reader.program(), semantics, &state));
                }
                Err(error) => {
                    outcomes[1] += 1;
                    assert!(
                        error.span().is_some() && !error.to_string().contains('\u{1b}'),
                        "{error}"
                    );
                }
            }
        });
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

/// `text`, with some words or marks left out, repeated or replaced.
fn mangled(text: &str, random: &mut Rng) -> String {
    let stray = [
        "□",
        "?",
        "a1",
        "t1",
        "k1",
        "ρ1",
        "c1",
        "0",
        "\"",
        "(",
        "]",
        "'",
        "\u{1b}",
        "a99999999999999999999",
    ];
    let mut pieces =
        Vec::from_iter(text.split_inclusive(|it: char| !it.is_alphanumeric()).flat_map(|piece| {
            <[&str; 2]>::from(piece.split_at(piece.floor_char_boundary(piece.len() - 1)))
        }));
    for _ in 0..random.u32(1..3) {
        let [at, other] = [(); 2].map(|_| random.usize(..pieces.len()));
        pieces[at] = ["", pieces[other], stray[other % stray.len()]][random.usize(..3)];
    }
    pieces.concat()
}
