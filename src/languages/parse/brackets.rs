//! What the brackets of a whole text say about a mistake in it.

use super::Grammar;

const PAIRS: [(&str, &str); 3] = [("(", ")"), ("{", "}"), ("[", "]")];

pub struct OpenBracket {
    pub at: usize,
    pub opener: &'static str,
    pub closer: &'static str,
    /// Whether the text goes on to close it.
    pub is_closed: bool,
}

/// The innermost bracket that is open at the offset `mistake`.
pub fn innermost_open<G: Grammar>(text: &str, mistake: usize) -> Option<OpenBracket> {
    let brackets: Vec<_> = G::parse(G::LEXEMES, text)
        .ok()?
        .map(|token| (token.as_span().start(), token.as_str()))
        .filter(|&(_, token)| is_opener(token) || is_closer(token))
        .collect();
    let (before, after) = brackets.split_at(brackets.partition_point(|&(at, _)| at < mistake));

    let mut open = Vec::new();
    for &(at, bracket) in before {
        if is_opener(bracket) { open.push((at, bracket)) } else { _ = open.pop() }
    }
    let (at, bracket) = open.pop()?;
    let (opener, closer) = PAIRS.into_iter().find(|&(opener, _)| opener == bracket)?;

    let mut depth = 1;
    let partner = after.iter().find(|&&(_, bracket)| {
        depth += if is_opener(bracket) { 1 } else { -1 };
        depth == 0
    });
    // In `( ] )` the `(` is paired with the wrong bracket, but no `)` is missing.
    let count = |wanted| brackets.iter().filter(|&&(_, bracket)| bracket == wanted).count();
    let is_closed =
        partner.is_some_and(|&(_, partner)| partner == closer || count(closer) >= count(opener));
    Some(OpenBracket { at, opener, closer, is_closed })
}

/// Splits `text` into words, strings and punctuation. Returns `None` if it ends inside a string or
/// a comment. The caller may know that the first `unclosed` bytes end inside one. The text is then
/// split only if the rest could close it.
pub fn lexemes<G: Grammar>(text: &str, unclosed: usize) -> Option<Vec<&str>> {
    let mut closers = G::BLOCK_COMMENTS.iter().map(|&(_, closer)| closer).chain(["\""]);
    if unclosed > 0 && !closers.any(|closer| text[unclosed..].contains(closer)) {
        return None;
    }
    let mut lexemes: Vec<&str> =
        G::parse(G::LEXEMES, text).ok()?.map(|lexeme| lexeme.as_str()).collect();
    let reaches_end = lexemes.pop() == Some("");
    (reaches_end && !lexemes.contains(&"\"")).then_some(lexemes)
}

/// How many more brackets `lexemes` open than they close.
pub fn bracket_balance(lexemes: &[&str]) -> isize {
    let change = |lexeme: &&str| isize::from(is_opener(lexeme)) - isize::from(is_closer(lexeme));
    lexemes.iter().map(change).sum()
}

fn is_opener(token: &str) -> bool {
    PAIRS.iter().any(|&(opener, _)| opener == token)
}

fn is_closer(token: &str) -> bool {
    PAIRS.iter().any(|&(_, closer)| closer == token)
}
