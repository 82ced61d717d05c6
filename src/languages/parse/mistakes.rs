//! Turns pest's list of the rules that it tried into a message in the language's own tokens.

use std::fmt;
use std::sync::Arc;

use pest::RuleType;

use super::Grammar;
use crate::error::{Error, ErrorKind};
use crate::syntax::Source;
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words;
use Expected::{End, Expression, Name, Operator, Token};

/// What a student would call something that could have come next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Token(&'static str),
    Expression,
    Name,
    Operator,
    End,
}

/// Where a parse failed.
pub struct Mistake<'s> {
    /// The token that cannot be here. It is empty at the end of the text.
    pub found: &'s str,
    /// The text up to it, without trailing space.
    pub before: &'s str,
    /// The text from it onward.
    pub rest: &'s str,
    /// Whether the program could have ended before it.
    pub could_end: bool,
    expected: Vec<Expected>,
}

impl Mistake<'_> {
    pub fn expects(&self, token: &'static str) -> bool {
        self.expected.contains(&Token(token))
    }

    pub fn expects_expression(&self) -> bool {
        self.expected.contains(&Expression)
    }

    pub fn expects_name(&self) -> bool {
        self.expected.contains(&Name)
    }

    /// The word or the symbols just before the mistake.
    pub fn previous(&self) -> &str {
        let Some(last) = self.before.chars().next_back() else { return "" };
        let start = self.before.trim_end_matches(|other| continues(last, other)).len();
        &self.before[start.min(self.before.len() - last.len_utf8())..]
    }

    /// Advice that holds in every language.
    fn general_hint(&self) -> Option<String> {
        let keywords = self
            .expected
            .iter()
            .filter_map(|&each| if let Token(token) = each { Some(token) } else { None });
        let is_word = self.found.starts_with(char::is_lowercase);
        match self.found {
            "–" | "—" => Some("this is a dash from a word processor: type `-` instead".into()),
            "λ" | "×" | "÷" | "≤" | "≥" | "≠" => {
                Some("type this symbol's plain spelling".into())
            }
            _ if is_word && self.expects_name() => {
                Some(format!("`{}` is a keyword, so it cannot be a name", self.found))
            }
            _ if self.expects("else") => Some("every `if` needs an `else`".into()),
            _ if is_word => words::did_you_mean(self.found, keywords),
            _ => None,
        }
    }
}

pub(super) fn describe<G: Grammar>(source: &Arc<Source>, at: usize, tried: &[G::Rule]) -> Error {
    let (before, rest) = source.plain().split_at(at);
    if let Some(error) = unclosed_comment::<G>(source, at) {
        return error;
    }
    let mistake = Mistake {
        found: first_token(rest),
        before: before.trim_end(),
        rest,
        could_end: tried.iter().any(|&rule| description(rule) == Some(End)),
        expected: expectations(tried),
    };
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
    let mut hint = G::hint(&mistake).or_else(|| mistake.general_hint());

    let is_closer = matches!(mistake.found, ")" | "}" | "]");
    match innermost_open_bracket::<G>(before) {
        Some((at, opener, closer))
            if mistake.expects(closer) || matches!(mistake.found, "" | ";;") =>
        {
            let span = source.span(at..at + 1);
            error = error.label(source, span, "opened here");
            let unclosed = format!("the `{opener}` at {} is not closed", source.place(span));
            error = error.hint_if(hint.take()).hint(format!("{unclosed}: it needs a `{closer}`"));
        }
        None if is_closer => hint = Some(format!("this `{}` closes nothing", mistake.found)),
        _ => {}
    }
    let only_token = matches!(&mistake.expected[..], [Token(_)]);
    if hint.is_none() && error.0.hints.is_empty() && only_token {
        hint = Some(format!("{expected} is missing here"));
    }
    error.hint_if(hint)
}

/// Whether a rule is one of the tokens, whose names are in capitals.
pub(super) fn is_token(rule: impl RuleType) -> bool {
    format!("{rule:?}").starts_with(char::is_uppercase)
}

fn expectations(tried: &[impl RuleType]) -> Vec<Expected> {
    let mut expected = Vec::new();
    for description in tried.iter().filter_map(|&rule| description(rule)) {
        if !expected.contains(&description) {
            expected.push(description);
        }
    }
    // After an operand, much could carry the expression on. What would end it says more.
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
        expected.retain(|each| {
            !matches!(each, Name | End | Token("(" | "{" | "[" | "let" | "lambda" | "if" | "while"))
        });
    }
    expected.sort_by_key(|&each| each == End);
    if expected.is_empty() {
        expected.push(Expression);
    }
    expected
}

/// What a rule matches, unless that is a comment, which could come anywhere.
fn description(rule: impl RuleType) -> Option<Expected> {
    let rule = format!("{rule:?}");
    let token = include_str!("../tokens.pest").lines().find_map(|line| {
        line.strip_prefix(&rule).filter(|rest| rest.starts_with(' '))?.split('"').nth(1)
    });
    Some(match (rule.as_str(), token) {
        (_, Some(token)) => Token(token),
        ("skip_mark" | "skipped" | "lang_line", _) => return None,
        ("EOI", _) => End,
        ("name" | "identifier" | "parameter" | "declaration", _) => Name,
        ("infix" | "postfix" | "assign", _) => Operator,
        _ => Expression,
    })
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token(token) => write!(out, "`{token}`"),
            Expression => out.write_str("an expression"),
            Name => out.write_str("a name"),
            Operator => out.write_str("an operator"),
            End => out.write_str("the end of the program"),
        }
    }
}

/// Whether `next` belongs to the same token as `first`.
fn continues(first: char, next: char) -> bool {
    let in_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '?');
    let in_operator = |character: char| "+-*/%<>=:&|".contains(character);
    (in_word(first) && in_word(next))
        || (in_operator(first) && in_operator(next))
        || (first, next) == (';', ';')
}

fn first_token(text: &str) -> &str {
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
        let mut error = Error::new(ErrorKind::Syntax, "this comment is never closed");
        error.0.is_unfinished = true;
        let span = source.span(start..start + opening.len());
        Some(error.at(source, span).hint(format!("end it with `{closing}`")))
    })
}

/// The offset of the last bracket that `text` leaves open, that bracket, and its partner.
fn innermost_open_bracket<G: Grammar>(text: &str) -> Option<(usize, &str, &'static str)> {
    let mut open = Vec::new();
    for bracket in G::parse(G::BRACKETS, text).ok()? {
        let at = bracket.as_span().start();
        match bracket.as_str() {
            "(" => open.push((at, "(", ")")),
            "{" => open.push((at, "{", "}")),
            "[" => open.push((at, "[", "]")),
            ")" | "}" | "]" => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}
