//! The words that LET, PROC and LETREC lack. Each is special only in a program that does not bind it.
//!
//! `(f left (g x))` has two arguments if the program binds `left`, and otherwise one. So the names
//! that are bound have to be found from the tokens, before the grammar can start.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::languages::homework::{Homework, LeftOut, run_together_difference};
use crate::languages::parse::{Mistake, words_and_marks};

pub const WORDS: Homework = Homework {
    words: &[
        ("minus", "minus(e)"),
        ("quotient", "quotient(e, e)"),
        ("cond", "cond e ==> e … end"),
        ("unpack", "unpack name … = e in e"),
        ("equal?", "equal?(e, e)"),
        ("less?", "less?(e, e)"),
        ("greater?", "greater?(e, e)"),
        ("newref", "newref(e)"),
        ("deref", "deref(e)"),
        ("setref", "setref(e, e)"),
        ("newpair", "newpair(e, e)"),
        ("left", "left(e)"),
        ("right", "right(e)"),
        ("setleft", "setleft e = e"),
        ("setright", "setright e = e"),
        ("cons", "cons(e, e)"),
        ("car", "car(e)"),
        ("cdr", "cdr(e)"),
        ("null?", "null?(e)"),
        ("list", "list(e, …)"),
        ("emptylist", "emptylist"),
        ("print", "print(e)"),
        ("begin", "begin e; … end"),
        ("end", "begin e; … end"),
        ("set", "set name = e"),
        ("try", "try e catch (name) e"),
        ("catch", "try e catch (name) e"),
        ("raise", "raise e"),
    ],
    left_out: &[
        LeftOut::new(
            &["spawn", "mutex", "wait", "signal", "yield"],
            "threads are left out of EOPL",
            "run each part in turn",
        ),
        LeftOut::new(
            &["module", "interface"],
            "modules are left out of EOPL",
            "bind the names with `let`",
        ),
        LeftOut::new(
            &["class", "new", "send", "self", "super"],
            "classes are left out of EOPL",
            "use a procedure that holds references",
        ),
        TYPES,
        LeftOut::new(
            &["letproc", "traceproc", "letmutable", "setdynamic", "letref"],
            "this exercise's form is left out of EOPL",
            "use `let` and `proc`",
        ),
        LeftOut::new(
            &["newarray", "arrayref", "arrayset", "arraylength"],
            "arrays are left out of EOPL",
            "use a list of references",
        ),
        LeftOut::new(
            &["letcc", "throw", "callcc", "call-with-current-continuation"],
            "first-class continuations are left out of EOPL",
            "use `try` and `raise`",
        ),
        LeftOut::new(
            &["var", "while"],
            "statements are left out of EOPL",
            "use `begin … end`, and `letrec` for a loop",
        ),
    ],
    name_hint: |tree, name| {
        let (left, right) = run_together_difference(tree, name)?;
        Some(format!("`{name}` is one name: to subtract, write `-({left}, {right})`"))
    },
    ..Homework::NONE
};

const TYPES: LeftOut =
    LeftOut::new(&["int", "bool"], "types are left out of EOPL", "take the annotations out");

/// The feature whose word is at the mistake, or not long before it.
pub fn left_out(mistake: &Mistake) -> Option<LeftOut> {
    let bound = bound_names(mistake.text);
    let through = &mistake.text[..mistake.at + mistake.found.len()];
    let recent = tokens(through).into_iter().rev().take(3).map(|(_, word)| word);
    let feature = recent.filter(|word| !bound.contains(word)).find_map(|word| WORDS.left_out(word));
    feature.cloned().or((mistake.found == ":").then_some(TYPES))
}

/// `text`, with a capital for the first letter of each later word that it binds, or that is
/// `rebound`. The grammar then takes that word for a name.
pub fn with_names_marked<'t>(text: &'t str, rebound: &HashSet<String>) -> Cow<'t, str> {
    let bound = bound_names(text);
    let mut marked = Cow::from(text);
    for (at, word) in tokens(text) {
        if WORDS.shape(word).is_some() && (bound.contains(word) || rebound.contains(word)) {
            marked.to_mut()[at..=at].make_ascii_uppercase();
        }
    }
    for at in settings_with_commas(text) {
        if marked[at..].starts_with('s') {
            marked.to_mut().replace_range(at..=at, "\u{1}");
        }
    }
    marked
}

/// Where each `setleft(p, e)` or `setright(p, e)` starts. The book's text writes them so, and its code
/// with `=`.
fn settings_with_commas(text: &str) -> Vec<usize> {
    let mut starts = Vec::new();
    // For each open bracket, where the setting starts that it may belong to.
    let mut open = Vec::new();
    let mut setting = None;
    for (at, word) in tokens(text) {
        match word {
            "(" => open.push(setting),
            ")" => _ = open.pop(),
            "," => starts.extend(open.last_mut().and_then(Option::take)),
            _ => {}
        }
        setting = matches!(word, "setleft" | "setright").then_some(at);
    }
    starts
}

fn bound_names(text: &str) -> HashSet<&str> {
    let words = Vec::from_iter(tokens(text).into_iter().map(|(_, word)| word));
    let word = |index: usize| words.get(index).copied().unwrap_or_default();
    let is_name = |word: &str| word.starts_with(char::is_alphabetic);
    let mut bound = HashSet::new();
    let mut is_unpacking = false;
    for index in 0..words.len() {
        // In `setleft left(p) = 1`, the `=` defines nothing.
        let is_assigned = matches!(word(index.wrapping_sub(1)), "setleft" | "setright");
        is_unpacking |= word(index.wrapping_sub(1)) == "unpack" && !bound.contains("unpack");
        is_unpacking &= is_name(word(index));
        if is_unpacking || (word(index + 1) == "=" && word(index + 2) != "=" && !is_assigned) {
            bound.insert(word(index));
        }
        if word(index + 1) != "(" {
            continue;
        }
        // The parameters are names with commas between them.
        let start = index + 2;
        let commas = (start + 1..)
            .step_by(2)
            .take_while(|&at| word(at) == "," && is_name(word(at - 1)))
            .count();
        let close = if word(start) == ")" { start } else { start + 2 * commas + 1 };
        let is_declared = word(close + 1) == "="
            && word(close + 2) != "="
            && is_name(word(index))
            && !is_assigned;
        if word(close) == ")" && (is_declared || matches!(word(index), "proc" | "catch")) {
            bound.extend((start..close).step_by(2).map(word));
            bound.extend(is_declared.then(|| word(index)));
        }
    }
    bound
}

fn tokens(text: &str) -> Vec<(usize, &str)> {
    words_and_marks(text, &[("%", "\n")], |next| {
        next.is_alphanumeric() || matches!(next, '_' | '-' | '?')
    })
    .collect()
}
