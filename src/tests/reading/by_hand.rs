//! States that no trace has printed: freely spaced, with no program or with another one.

use pretty_assertions::assert_eq;

use super::super::parse;
use super::alike::{Comparison, Hidden, Kind};
use super::{built_in, finish, read, reader, restored};
use crate::machine::Semantics;
use crate::notation::read::Reader;
use crate::notation::{Notation, answer};
use crate::state::{State, Value};

fn answer_from(reader: &mut Reader, text: &str) -> String {
    let state = read(reader, text).unwrap_or_else(|error| panic!("{error}"));
    let mut machine = restored(reader.program(), Semantics::default(), &state);
    assert_eq!(finish(&mut machine), Some(true), "{text}");
    let value = Value::of(&machine, machine.answer().unwrap());
    answer(reader.program(), &State::of(&machine), &value, 100).unwrap()
}

#[test]
fn a_state_with_no_program_runs() {
    for (notation, language, text, expected) in [
        ("textbook", "lambda", r"⟨x,{y↦2,x↦ 5},op2(-,1,fn(\z.((z*y)),{y ↦ 3},mt))⟩", "-12"),
        ("birmingham", "lambda", "⟨ 2|∅|( clos(λx.x+y,∅[y↦1][y↦4]) ○ ),(○*y,∅[y↦7]),■ ⟩", "42"),
        ("korea", "fae", "⟨(∅⊢2)::(×)::(@)::□||3::⟨λx.x+1,∅⟩::■⟩", "7"),
        (
            "utah",
            "curly",
            "continue k=(doSubK (numV 9)(addSecondK x (aSub 'x (numV 1)(mtSub))(mtK))) v=(numV 4)",
            "6",
        ),
        (
            "oxford",
            "fun",
            "⟨f(3),ρ1,(a1:=□):(□;!r,(r,a1):ρ0):Show,σ1⟩\nσ1=[a1↦0]\nρ1=(f,c1):ρ0\nc1=(lambda(n) if n=0 then 1 else n*f(n-1),ρ1)",
            "6",
        ),
        (
            "oxford",
            "scheme",
            "[(cons* 1 (add1 □) (map add1 '(7))) : ((cons □ x), ρ1) : Show, 4]\nρ1 = (x, b) : ρ0",
            "((1 5 8) . b)",
        ),
        // `f` finds `g`, which its own environment lacks, at the top level.
        (
            "oxford",
            "scheme",
            "⟨(f), (f, ((lambda () g), ρ0)) : ρ0, Show⟩\ntoplevel = (g, 5) : ρ0",
            "5",
        ),
    ] {
        assert_eq!(answer_from(&mut reader(&built_in(notation), language), text), expected);
    }
}

#[test]
fn a_template_may_quote_its_code() {
    let (notation, _) =
        Notation::read("quoting", "[state]\neval = 'run \"$expr\" $env $k'").unwrap();
    assert_eq!(answer_from(&mut reader(&notation, "fun"), "run \"x + 1\" (x, 2) : ρ0 Show"), "3");
}

#[test]
fn the_programs_own_code_runs_in_any_environment() {
    let program = parse("lambda", "(λx y. x - y) 1 2");
    let mut reader = Reader::new(&built_in("textbook"), &program, Semantics::default());
    assert_eq!(answer_from(&mut reader, "⟨(x)-y, {y ↦ 1, z ↦ 0, x ↦ 9}, mt⟩"), "8");
    assert_eq!(answer_from(&mut reader, "⟨y - x, {x ↦ 9, y ↦ 1}, mt⟩"), "-8");
}

#[test]
fn states_are_compared_up_to_renaming_and_no_further() {
    let difference = |one: &str, other: &str, hidden| {
        let mut readers = [(); 2].map(|_| reader(&built_in("oxford"), "fun"));
        let states = [read(&mut readers[0], one).unwrap(), read(&mut readers[1], other).unwrap()];
        Comparison::difference(readers.each_ref().map(Reader::program), states.each_ref(), hidden)
    };
    let text = "⟨x + 1, ρ2, (f(3, □, y), ρ1) : k4, σ2⟩\nk4 = (if □ then 5 else 6, ρ0) : Show
        ρ1 = (y, [7, 8]) : ρ0\nρ2 = (p, a1) : (q, a1) : (r, a2) : (x, 2) : (x, 9) : ρ1\nσ2 = [a1 ↦ 0, a2 ↦ 0]"
        .replace("f(", "(lambda (a, b, c) a, ρ1)(");
    for (old, new, expected) in [
        ("ρ1", "ρ7", None),
        ("a1", "a5", None),
        ("k4", "k1", None),
        ("x + 1", "((x)+1)", None),
        ("a2 ↦ 0", "a2 ↦ 0, a3 ↦ 1", None),
        ("x + 1", "x - 1", Some(Kind::Code)),
        ("else 6", "else 7", Some(Kind::Code)),
        ("c) a", "c) b", Some(Kind::Code)),
        ("(3, □", "(4, □", Some(Kind::Value)),
        ("[7, 8]", "[7]", Some(Kind::Value)),
        ("(x, 9)", "(x, 0)", Some(Kind::Value)),
        ("a2 ↦ 0", "a2 ↦ 1", Some(Kind::Value)),
        ("(q, a1)", "(q, a2)", Some(Kind::Value)),
        ("a, ρ1)", "a, ρ0)", Some(Kind::Env)),
        (": k4,", ": Show,", Some(Kind::Frame)),
        ("3, □, y", "□, 3, y", Some(Kind::Frame)),
    ] {
        assert_eq!(difference(&text, &text.replace(old, new), Hidden::Compared), expected, "{new}");
    }
    assert_eq!(difference(&text, &text.replace("(x, 9) : ", ""), Hidden::Ignored), None);
    assert_eq!(
        difference(&text, &text.replace("(x, 2) : ", ""), Hidden::Ignored),
        Some(Kind::Value)
    );
}
