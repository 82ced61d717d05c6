//! Turns pest's list of the rules that it tried into a message in the language's own tokens.

use std::fmt;
use std::sync::Arc;

use pest::RuleType;

use super::brackets::{self, OpenBracket};
use super::{Grammar, Mistake, failure};
use crate::error::{Error, ErrorKind, Hint};
use crate::syntax::Source;
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words;
use Expected::{End, Expression, Name, Operator, Token, Type};

/// What a student would call something that could have come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Token(&'static str),
    Expression,
    Name,
    Type,
    Operator,
    End,
}

pub(super) fn describe<G: Grammar>(source: &Arc<Source>, at: usize, tried: &[G::Rule]) -> Error {
    let (before, rest) = source.plain().split_at(at);
    if let Some(error) = unclosed_comment::<G>(source, at) {
        return error;
    }
    let found = first_token(rest);
    let mistake = Mistake {
        text: source.plain(),
        at,
        found,
        after: &rest[found.len()..],
        before: before.trim_end(),
        rest,
        could_end: tried.iter().any(|&rule| description::<G>(rule) == Some(End)),
        follows_operand: tried.iter().any(|&rule| description::<G>(rule) == Some(Operator)),
        previous: last_token::<G>(before),
        expected: expectations::<G>(tried),
        failure: failure::<G>,
    };
    if let Some(feature) = G::LEFT_OUT(&mistake) {
        let start = if feature.words.contains(&mistake.previous) {
            mistake.before.len() - mistake.previous.len()
        } else {
            at
        };
        return feature.syntax_error().at(source, source.span(start..at + mistake.found.len()));
    }
    let expected =
        words::listed(&mistake.expected.iter().map(Expected::to_string).collect::<Vec<_>>(), "or");
    let (message, bytes) = match mistake.found {
        "" if mistake.before.is_empty() => ("the program is empty".to_owned(), 0..0),
        "" => {
            let end = mistake.before.len();
            (format!("expected {expected}, but the program ends here"), end..end)
        }
        found => (format!("expected {expected}, found {}", quoted(found)), at..at + found.len()),
    };
    let mut error = Error::new(ErrorKind::Syntax, message).at(source, source.span(bytes));
    error.0.is_unfinished = mistake.found.is_empty();
    let hint = G::hint(&mistake).or_else(|| mistake.general_hint().map(Hint::from));

    let is_closer = matches!(mistake.found, ")" | "}" | "]");
    match brackets::innermost_open::<G>(source.plain(), at) {
        Some(OpenBracket { at, opener, closer, is_closed: false })
            if mistake.expects(closer) || matches!(mistake.found, "" | ";;") =>
        {
            let span = source.span(at..at + 1);
            let unclosed = format!("the `{opener}` at {} is not closed", source.place(span));
            let error = error.label(source, span, "opened here");
            error.hint_if(hint).hint(format!("{unclosed}: it needs a `{closer}`"))
        }
        None if is_closer => error.hint(format!("this `{}` closes nothing", mistake.found)),
        _ => error.hint_if(hint.or_else(|| mistake.missing_token().map(Hint::from))),
    }
}

/// The word or the symbols that `before` ends in, unless they are in a comment.
fn last_token<G: Grammar>(before: &str) -> &str {
    let text = before.trim_end();
    // A `\` is a syntax error anywhere but in a comment, so appending one tests for a comment.
    let is_in_comment = before[text.len()..].contains('\n')
        && failure::<G>(&format!("{text} \\")).is_none_or(|at| at > text.len() + 1);
    let Some(last) = text.chars().next_back().filter(|_| !is_in_comment) else { return "" };
    let start = text.trim_end_matches(|other| continues(last, other)).len();
    &text[start.min(text.len() - last.len_utf8())..]
}

/// Whether a rule is one of the tokens, whose names are in capitals.
pub(super) fn is_token(rule: impl RuleType) -> bool {
    format!("{rule:?}").starts_with(char::is_uppercase)
}

fn expectations<G: Grammar>(tried: &[G::Rule]) -> Vec<Expected> {
    let mut expected = Vec::new();
    for description in tried.iter().filter_map(|&rule| description::<G>(rule)) {
        if !expected.contains(&description) {
            expected.push(description);
        }
    }
    // Many tokens could continue an expression. It helps more to list those that would end it.
    if expected.contains(&Operator) {
        expected.retain(|each| !matches!(each, Operator | Expression | Token("(" | "=>" | ":=")));
        let is_weak = |each: &Expected| matches!(each, End | Token(";"));
        if expected.iter().all(is_weak) {
            expected.insert(0, Operator);
        } else {
            expected.retain(|each| !is_weak(each));
        }
    }
    if expected.contains(&Expression) {
        let openers = "( { [ let λ lambda fun if while try begin letrec proc raise set cond unpack";
        let is_opener = |each: &Expected| openers.split(' ').any(|opener| *each == Token(opener));
        expected.retain(|each| !matches!(each, Name | End) && !is_opener(each));
    }
    expected.sort_by_key(|&each| each == End);
    if expected.is_empty() {
        expected.push(Expression);
    }
    expected
}

/// What to call the text that a rule matches. Comments and the like, which could come anywhere, are
/// not worth mentioning and give `None`.
fn description<G: Grammar>(rule: G::Rule) -> Option<Expected> {
    let rule = format!("{rule:?}");
    let token = G::TOKENS.lines().find_map(|line| {
        line.strip_prefix(&rule).filter(|rest| rest.starts_with(' '))?.split('"').nth(1)
    });
    Some(match (rule.as_str(), token) {
        (_, Some(token)) => Token(token),
        ("skip_mark" | "skipped" | "lang_line" | "script_line" | "prompt", _) => return None,
        ("colon" | "typed_open" | "annotation" | "type_sign", _) => return None,
        ("type_of" | "type_name" | "type_group", _) => Type,
        ("parameters", _) => Token("("),
        ("field_sign", _) => Token("="),
        ("rec", _) => Token("rec"),
        ("EOI", _) => End,
        ("name" | "identifier" | "parameter" | "declaration" | "binding" | "member", _) => Name,
        ("infix" | "postfix" | "assign" | "period" | "field" | "assignment", _) => Operator,
        _ => Expression,
    })
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token(token) => write!(out, "`{token}`"),
            Expression => out.write_str("an expression"),
            Name => out.write_str("a name"),
            Type => out.write_str("a type"),
            Operator => out.write_str("an operator"),
            End => out.write_str("the end of the program"),
        }
    }
}

/// Whether `next` belongs to the same token as `first`.
pub(super) fn continues(first: char, next: char) -> bool {
    let in_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '?');
    let in_operator = |character: char| "+-*/%<>=:&|".contains(character);
    (in_word(first) && in_word(next))
        || (in_operator(first) && in_operator(next))
        || (first, next) == (';', ';')
}

pub(super) fn first_token(text: &str) -> &str {
    let Some(first) = text.chars().next() else { return "" };
    let end = text.find(|next| !continues(first, next)).unwrap_or(text.len());
    &text[..end.max(first.len_utf8())]
}

fn quoted(token: &str) -> String {
    match token.chars().next() {
        Some(first) if words::is_unsafe(first) || first.is_whitespace() => {
            format!("the character U+{:04X}", u32::from(first))
        }
        _ => format!("`{}`", clipped(token, 40, CHARACTERS)),
    }
}

/// A comment that never ends is read as tokens, and the parse fails within its opening.
fn unclosed_comment<G: Grammar>(source: &Arc<Source>, at: usize) -> Option<Error> {
    G::BLOCK_COMMENTS.iter().find_map(|(opening, closing)| {
        let starts_here = |&start: &usize| {
            source.plain().get(start..).is_some_and(|rest| rest.starts_with(opening))
        };
        let start = (at.saturating_sub(opening.len() - 1)..=at).find(starts_here)?;
        // In `*/*`, the `/` may belong to a comment that has ended.
        if start < at && source.plain()[..at].ends_with(closing) {
            return None;
        }
        let error = Error::new(ErrorKind::Syntax, "this comment is never closed").unfinished();
        let span = source.span(start..start + opening.len());
        Some(error.at(source, span).hint(format!("end it with `{closing}`")))
    })
}
