//! A program that binds the homework's words runs just as it does with other names.

use pretty_assertions::assert_eq;

use super::{described, generate, job, parse, steps};
use crate::languages::{Language, Program};
use crate::machine::Semantics;
use crate::run::Detail;

/// Each language's new words. MiniML's `e3` and `xff` would be the ends of numbers.
const WORDS: &[(&str, &str)] = &[
    ("explicit-refs", REFS),
    ("implicit-refs", REFS),
    (
        "curly",
        "true false = if λ letrec let/cc pair fst snd record get set! set-var! get-loc delay",
    ),
    ("miniml", "not sqrt sin cos tan exp log float_of_int int_of_float lazy e3 xff"),
];

const REFS: &str = "emptylist cons hd tl empty? abs number? node case";

/// `text`, with `word` wherever it has the name `old`.
fn renamed(text: &str, old: &str, word: &str) -> String {
    let is_gap = |mark: char| mark.is_whitespace() || "(){}[],;!-".contains(mark);
    let rename = |piece: &str| match piece.strip_prefix(old) {
        Some(gap) if gap.chars().all(is_gap) => format!("{word}{gap}"),
        _ => piece.to_owned(),
    };
    text.split_inclusive(is_gap).map(rename).collect()
}

/// Each step's rule, with its value if that is an integer.
fn course(language: &str, text: &str, semantics: Semantics) -> Vec<String> {
    let steps = steps(&job(&parse(language, text), semantics, 400), Detail::default());
    let integer = |step: &serde_json::Value| {
        (step["value"]["type"] == "int").then(|| step["value"]["text"].to_string())
    };
    steps.iter().map(|step| format!("{} {:?}", step["rule"], integer(step))).collect()
}

#[test]
fn the_new_words_can_be_names() {
    for (language, words) in WORDS {
        let all_semantics = Program::empty(Language::named(language).unwrap(), "").all_semantics();
        for word in words.split(' ') {
            let texts = (0..).map(|seed| generate::program(language, seed));
            let unused = texts.filter(|text| !text.contains(word)).take(9);
            let names = ["x", "f", "g"].into_iter().cycle();
            for ((text, old), &semantics) in unused.zip(names).zip(all_semantics.iter().cycle()) {
                let with_word = renamed(&text, old, word);
                assert!(with_word.contains(word));
                assert_eq!(
                    course(language, &with_word, semantics),
                    course(language, &text, semantics),
                    "{}",
                    described(&job(&parse(language, &with_word), semantics, 0))
                );
            }
        }
    }
}
