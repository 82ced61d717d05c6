//! The parts of OCaml and of Standard ML that MiniML does not have, so that each is refused by name.

use super::tokens::{record_like_comments, words};
use crate::error::Hint;
use crate::languages::homework::{BY_NEED, LeftOut};
use crate::languages::parse::Mistake;

/// The features that can be recognised by a keyword.
pub const LEFT_OUT: &[LeftOut] = &[
    LeftOut {
        words: &["lazy", "force"],
        cause: "MiniML has no `lazy` or `force`",
        instead: Hint::naming("write `fun () -> e` and call it, or run with ", BY_NEED, ""),
    },
    STANDARD_ML,
    LeftOut::new(
        &["try", "exception", "failwith"],
        "MiniML has no named exceptions, and no `try`",
        "`raise` alone ends the program",
    ),
    PATTERNS,
    MODULES,
    TUPLES,
    TYPES,
    LeftOut::new(
        &["and"],
        "MiniML has no `let … and …`",
        "define one name at a time; the connective is `&&`",
    ),
    LeftOut::new(&["while", "for", "done"], "MiniML has no loops", "use `let rec`"),
    LeftOut::new(&["begin"], "MiniML has no `begin … end`", "use parentheses"),
    LeftOut::new(
        &["print_int", "print_string", "print_float", "print_endline", "print_newline"],
        "MiniML has no functions that print",
        "the value of each phrase is printed",
    ),
];

pub const STANDARD_ML: LeftOut = LeftOut::new(
    &["val", "fn", "datatype", "andalso", "orelse", "case", "structure", "local"],
    "this is Standard ML (SML), and MiniML follows OCaml",
    "write `let x = e;;`, `let rec f x = e;;` and `fun x -> e`",
);

pub const RECORDS: LeftOut =
    LeftOut::new(&[], "MiniML has no records", "braces hold a comment; give each field a variable");

const PATTERNS: LeftOut =
    LeftOut::new(&["match"], "MiniML has no `match`, and no patterns", "use `if`");

const MODULES: LeftOut = LeftOut::new(
    &["module", "open", "struct"],
    "MiniML has no modules",
    "define each function that you need with `let`",
);

const TUPLES: LeftOut = LeftOut::new(
    &["fst", "snd"],
    "MiniML has no tuples",
    "a function takes its arguments one at a time, as in `f x y`",
);

const TYPES: LeftOut = LeftOut::new(
    &["type"],
    "MiniML has no type definitions or annotations",
    "leave them out; its values are numbers, booleans, strings, functions and references",
);

const LISTS: LeftOut = LeftOut::new(
    &[],
    "MiniML has no lists or arrays",
    "its values are numbers, booleans, strings, functions and references",
);

const CONSTRUCTORS: LeftOut =
    LeftOut::new(&[], "MiniML has no constructors or modules", "a name starts with a small letter");

const REPLIES: LeftOut =
    LeftOut::new(&[], "this is a reply from OCaml's prompt, and not a phrase", "delete the line");

/// Finds the missing feature that caused a syntax error, from the keywords in its phrase or else
/// from the token that was found.
pub fn cause_of(mistake: &Mistake) -> Option<LeftOut> {
    let end = mistake.at + mistake.found.len();
    let start = mistake.before.rfind(";;").map_or(0, |at| at + ";;".len());
    let phrase = &mistake.text[start..end];
    let words: Vec<&str> = words(phrase).collect();
    if matches!(words[..], ["-", ":"] | ["val", _, ":"]) {
        return Some(REPLIES);
    }
    if starts_sml_function(&mistake.text[start..]) {
        return Some(STANDARD_ML);
    }
    let by_word = LEFT_OUT.iter().find(|feature| {
        feature.words.iter().any(|word| words.contains(word) && !mistake.seems_bound(word))
    });
    let follows_record = record_like_comments(phrase)
        .last()
        .is_some_and(|record| record.end == mistake.before.len() - start);
    let after = mistake.after;
    by_word.cloned().or(match mistake.found {
        _ if follows_record => Some(RECORDS),
        "[" | "::" | "@" => Some(LISTS),
        "," => Some(TUPLES),
        "|" if !mistake.follows_operand || after.contains("->") => Some(PATTERNS),
        ":" => Some(TYPES),
        word if word.starts_with(char::is_uppercase) && after.starts_with('.') => Some(MODULES),
        word if word.starts_with(char::is_uppercase) => Some(CONSTRUCTORS),
        _ => after_parenthesis(mistake),
    })
}

/// Standard ML writes `fun f pattern = e`, where OCaml's `fun` has an arrow.
fn starts_sml_function(phrase: &str) -> bool {
    let mut words = words(phrase).peekable();
    let is_local = words.next_if_eq(&"let").is_some();
    if words.next() != Some("fun") {
        return false;
    }
    let has_name = words.next().is_some_and(|name| name.starts_with(char::is_alphabetic));
    let has_pattern = words.peek() != Some(&"=");
    let has_equals = words.find(|word| ["=", ">", "."].contains(word)) == Some("=");
    is_local || (has_name && has_pattern && has_equals)
}

/// A parameter is a name or `()`, so `(x, y)` and `(x : int)` go wrong at the `x`.
fn after_parenthesis(mistake: &Mistake) -> Option<LeftOut> {
    let pattern = mistake.rest.split(')').next()?;
    match mistake.before.ends_with('(') || mistake.found == "(" {
        true if pattern.contains(',') => Some(TUPLES),
        true if pattern.contains(':') && !pattern.contains(":=") => Some(TYPES),
        _ => None,
    }
}
