//! The words that the homework adds to the two refs languages, and where they are special.
//!
//! `(hd (l))` is a call if the program binds `hd`, and otherwise the head of a list in parentheses.
//! So the names that are bound have to be found from the tokens, before the grammar can start.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::languages::homework::{Homework, LeftOut};
use crate::languages::parse::{Mistake, words_and_marks};
use crate::machine::{Expected, Tree, Value};
use crate::syntax::ExprId;

pub const HOMEWORK: Homework = Homework {
    words: &[
        ("emptylist", "emptylist"),
        ("cons", "cons(e, l)"),
        ("hd", "hd(l)"),
        ("tl", "tl(l)"),
        ("empty?", "empty?(l)"),
        ("abs", "abs(e)"),
        ("number?", "number?(e)"),
    ],
    left_out: &[TREES, VARIANTS],
    type_hint,
    ..Homework::NONE
};

const TREES: LeftOut = LeftOut::new(
    &["caseT", "emptytree", "node"],
    "trees are left out of the REFS languages",
    "use records, such as `{ value = 1; left = emptylist; right = emptylist }`",
);

const VARIANTS: LeftOut = LeftOut::new(
    &["case"],
    "variants are left out of the REFS languages",
    "use a record with a tag, such as `{ tag = 1; value = 5 }`, and test it with `if`",
);

pub fn left_out(mistake: &Mistake) -> Option<LeftOut> {
    let is_constructor =
        mistake.found.starts_with(char::is_uppercase) && mistake.after.starts_with('<');
    let named =
        HOMEWORK.left_out(mistake.previous).filter(|_| !mistake.seems_bound(mistake.previous));
    named.cloned().or(is_constructor.then_some(VARIANTS))
}

fn type_hint(_: &Tree, _: ExprId, expected: Expected, found: Value) -> Option<&'static str> {
    Some(match (expected, found) {
        (Expected::ListWithItems, Value::Nil) => "test with `empty?` before you take a list apart",
        (Expected::Pair, Value::List(_) | Value::Nil) => "a list is taken apart with `hd` and `tl`",
        (Expected::ListWithItems, Value::Pair(_)) => "a pair is taken apart with `fst` and `snd`",
        _ => return None,
    })
}

/// Wherever a homework keyword is special, replaces its first letter with a control character,
/// which the grammar looks for.
pub fn marked(text: &str) -> Cow<'_, str> {
    let mut uses = Vec::new();
    let mut bound = HashSet::new();
    // The brackets and the keywords that are open.
    let mut open = Vec::new();
    let mut earlier = [""; 4];
    let mut tokens = tokens(text).peekable();
    while let Some((at, token)) = tokens.next() {
        let next = tokens.peek().map_or("", |&(_, next)| next);
        match token {
            "(" | "{" | "begin" | "let" | "letrec" | "unpair" => open.push(token),
            ")" | "}" | "end" | "in" => _ = open.pop(),
            _ => {}
        }
        // No expression can follow another, except in the parentheses of a call.
        let is_declared = open.last() == Some(&"letrec")
            && next == "("
            && token.starts_with(char::is_alphabetic)
            && ends_operand(token)
            && token != "end"
            && (earlier[3] == "letrec" || ends_operand(earlier[3]));
        let is_bound = is_declared
            || matches!(
                earlier,
                [.., "let"] | [.., "proc" | "unpair" | DECLARED, "("] | ["unpair", "(", _, ","]
            );
        let is_field = earlier[3] == "."
            || (open.last() == Some(&"{")
                && matches!(earlier[3], "{" | ";")
                && matches!(next, "=" | "<"));
        let is_assigned = earlier[3] == "set" || next == ":";
        let looks_like_form = next == "(" || token == "emptylist";
        if HOMEWORK.shape(token).is_some() {
            if is_bound {
                bound.insert(token);
            } else if looks_like_form && !is_field && !is_assigned {
                uses.push((at, token));
            }
        }
        earlier.rotate_left(1);
        earlier[3] = if is_declared { DECLARED } else { token };
    }
    let mut marked = Cow::from(text);
    for (at, word) in uses.into_iter().filter(|(_, word)| !bound.contains(word)) {
        let mark = match word {
            "emptylist" => "\u{3}",
            "cons" => "\u{2}",
            _ => "\u{1}",
        };
        marked.to_mut().replace_range(at..=at, mark);
    }
    marked
}

/// Stands in the recent tokens for the name of a function that `letrec` declares.
const DECLARED: &str = "<declared>";

fn ends_operand(token: &str) -> bool {
    let is_keyword = matches!(token, "if" | "then" | "else" | "in" | "set" | "let" | "begin");
    matches!(token, ")" | "}") || (token.starts_with(char::is_alphanumeric) && !is_keyword)
}

/// The words, the numbers and the other single characters outside comments, with their offsets.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    words_and_marks(text, &[("(*", "*)")], |it| it.is_alphanumeric() || matches!(it, '_' | '?'))
}
