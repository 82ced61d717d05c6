//! Seeded programs, which must print the same here and there, and go wrong at the same point.

use fastrand::Rng;

use super::super::generate;
use super::{ERROR, Other, assert_none, beside, is_refusal, on_the_machine, rows};
use crate::languages::{Language, Program};
use crate::wording::literals::quoted;

/// Fills each `$name` in `template` from that name's rows of `grammar.txt`. The first is a leaf.
fn fill(grammar: &[(&str, &str)], template: &str, depth: u32, random: &mut Rng) -> String {
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (name, rest) =
            piece.split_at(piece.find(|it: char| !it.is_alphabetic()).unwrap_or(piece.len()));
        let rows = grammar.iter().filter(|row| row.0 == name).map(|row| row.1);
        let rows = rows.take(if depth == 0 { 1 } else { usize::MAX });
        let choices = Vec::from_iter(rows.flat_map(|row| row.split(" ¦ ")));
        text += &fill(grammar, random.choice(choices).unwrap(), depth.saturating_sub(1), random);
        text += rest;
    }
    text
}

fn from_grammar(start: &str, count: u64) -> Vec<String> {
    let table = beside("grammar.txt");
    let grammar = Vec::from_iter(rows(&table).map(|row| row.split_once(" = ").unwrap()));
    let program = |seed| fill(&grammar, start, 3 + seed as u32 % 2, &mut Rng::with_seed(seed));
    (0..count).map(program).collect()
}

/// What the machine prints, unless it refuses the program.
fn ours(text: &str) -> Option<String> {
    let (printed, error) = match Program::parse(Language::scheme(), text) {
        Ok(_) => on_the_machine(text),
        Err(error) => (String::new(), Some(error.kind())),
    };
    match error {
        Some(error) => (!is_refusal(error)).then(|| printed + ERROR),
        None => Some(printed),
    }
}

fn compare(other: Other, programs: &[String]) {
    let header = if other == Other::Racket { "#lang racket\n" } else { "" };
    let run = programs.iter().filter_map(|text| Some((text, ours(&format!("{header}{text}"))?)));
    let run = Vec::from_iter(run);
    let errors = run.iter().filter(|(_, printed)| printed.ends_with(ERROR)).count();
    println!("{} programs are compared, of which {errors} go wrong", run.len());
    assert!(run.len() - errors > programs.len() * 2 / 3, "too few programs run to their end");
    let tasks = Vec::from_iter(run.iter().map(|(text, _)| format!("(program {})", quoted(text))));
    let Some(theirs) = other.perform("", &tasks) else { return };
    let differing = run.iter().zip(theirs).filter(|((_, ours), theirs)| ours != theirs);
    assert_none(&Vec::from_iter(differing.map(|((text, ours), theirs)| {
        format!("{text}\n  prints {ours:?}\n  and in {other:?}, {theirs:?}")
    })));
}

/// Parts of a generated program that are not meant to agree, each with one that is.
const REPLACED: [(&str, &str); 3] = [
    ("(random 3)", "2"),
    ("(string-length (exn-message e))", "7"),
    // Racket's product of a float and an exact zero is exact.
    ("(* 0.5 ", "(* 1/2 "),
];

#[test]
fn programs_agree_with_racket() {
    let generated = |seed| {
        let text = generate::program("scheme", seed);
        REPLACED.iter().fold(text, |text, (part, other)| text.replace(part, other))
    };
    // A handler does not catch an unbound name.
    let mut programs = Vec::from_iter((0..100).map(generated).filter(|it| !it.contains("nope")));
    programs.extend(from_grammar("$matching", 120));
    programs.extend(from_grammar("$racket", 100));
    programs.extend(rows(&beside("programs.txt")).map(str::to_owned));
    compare(Other::Racket, &programs);
}

#[test]
fn programs_agree_with_guile() {
    compare(Other::Guile, &from_grammar("$portable", 300));
}
