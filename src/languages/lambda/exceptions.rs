//! `raise`, `try` and `catch`, which are special only in a program that binds none of them.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::languages::homework::Homework;
use crate::languages::parse::words_and_marks;

pub const WORDS: Homework = Homework {
    words: &[("raise", "raise e"), ("try", "try e catch x. e"), ("catch", "try e catch x. e")],
    ..Homework::NONE
};

/// Whether the three words are special in `text`, given those that earlier text has bound.
pub fn are_special(text: &str, rebound: &HashSet<String>) -> bool {
    let mut is_binding = false;
    let mut tokens = tokens(text).map(|(_, token)| token).peekable();
    let mut previous = "";
    while let Some(token) = tokens.next() {
        let is_defined = matches!(tokens.peek(), Some(&("=" | ":")));
        if WORDS.shape(token).is_some() && (is_binding || is_defined || previous == "catch") {
            return false;
        }
        is_binding = match token {
            "λ" | "𝜆" | "\\" | "lambda" | "fun" | "let" => true,
            "." | "=" | ">" => false,
            _ => is_binding,
        };
        previous = token;
    }
    rebound.is_empty()
}

/// Where they are special, replaces the first letters of `try` and `catch` with a control character,
/// which the grammar looks for.
pub fn marked<'t>(mut text: Cow<'t, str>, rebound: &HashSet<String>) -> Cow<'t, str> {
    if text.contains("catch") && are_special(&text, rebound) {
        let keywords = tokens(&text).filter(|&(_, word)| matches!(word, "try" | "catch"));
        for at in Vec::from_iter(keywords.map(|(at, _)| at)) {
            text.to_mut().replace_range(at..=at, "\u{1}");
        }
    }
    text
}

fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let comments = &[("--", "\n"), ("//", "\n"), ("#", "\n"), ("{-", "-}"), ("/*", "*/")];
    words_and_marks(text, comments, |it| {
        (it.is_alphanumeric() || "_'?′".contains(it)) && !"λ𝜆".contains(it)
    })
}
