//! Takes apart the formulas of `machine/rules.rs`. It reads no other text, so its recursion is
//! as shallow as they are.

use super::forms::{self, Form, Patterns};
use super::term::Term;
use crate::machine::Rule;
use crate::notation::HOLE;
use crate::notation::definition::{Part, Piece, Template};

/// The metavariables that are one letter. `env` is read as `ρ`.
const LETTERS: &str = "abefklnprtvxy⊕⊖";

/// A pattern of `forms.rs`, as a template.
pub fn template(pattern: &str) -> Template {
    use Part::*;
    let parts = [
        Expr, Value, Env, K, Code, Param, Body, Name, Frame, Arg, Function, Op, Left, Right, Test,
        Then, Else, Next, First, Second, Address,
    ];
    Template::parse(pattern, &parts).unwrap_or_default()
}

pub fn state(text: &str) -> Option<Term> {
    one_of(forms::STATES, text)
}

/// A side condition, as its words and the states, environments and frames among them.
pub fn condition(text: &str) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut unread = 0;
    for (start, _) in text.match_indices(['⟨', '[', '(']) {
        let Some((term, length)) = (start >= unread).then(|| quoted(&text[start..])).flatten()
        else {
            continue;
        };
        terms.extend([words(&text[unread..start]), term]);
        unread = start + length;
    }
    terms.push(words(&text[unread..]));
    terms
}

/// The longest state, environment or frame that `text` starts with, and its length.
fn quoted(text: &str) -> Option<(Term, usize)> {
    let ends = text.char_indices().rev().map(|(index, it)| index + it.len_utf8());
    ends.filter(|&end| text[..end].ends_with(['⟩', ']', ')', 'v', '′'])).find_map(|end| {
        let text = &text[..end];
        Some((state(text).or_else(|| env(text)).or_else(|| frame(text))?, end))
    })
}

fn part(part: Part, text: &str) -> Option<Term> {
    match part {
        Part::Expr | Part::Arg | Part::Right | Part::Body | Part::Next => Some(expression(text)),
        Part::Test | Part::Then | Part::Else => Some(expression(text)),
        Part::Value | Part::Function | Part::Left | Part::Address => Some(value(text)),
        Part::Name | Part::Param | Part::First | Part::Second => variable("xyf", text),
        Part::Op => forms::OPERATORS.contains(&text).then(|| words(text)),
        Part::Code => one_of(forms::LAMBDAS, text),
        Part::Env => env(text),
        Part::K => variable("k", text).or_else(|| one_of(forms::CONTINUATIONS, text)),
        Part::Frame if text == "…" => Some(Term::Form(Form::SomeFrames, Vec::new())),
        Part::Frame => frame(text),
        Part::Stack | Part::Store | Part::Bindings => None,
    }
}

fn expression(text: &str) -> Term {
    let (call, call_patterns) = forms::CALL;
    one_of(if text == call { call_patterns } else { forms::LAMBDAS }, text)
        .unwrap_or_else(|| words(text))
}

fn value(text: &str) -> Term {
    let wrapped = |form| Term::Form(form, vec![(Part::Value, words(text))]);
    if forms::CONSTANTS.contains(&text) {
        wrapped(Form::Constant)
    } else if forms::COMPUTED.iter().any(|start| text.starts_with(start)) {
        wrapped(Form::Computed)
    } else {
        one_of(forms::VALUES, text).unwrap_or_else(|| words(text))
    }
}

fn env(text: &str) -> Option<Term> {
    variable("ρ", text).or_else(|| one_of(forms::ENVIRONMENTS, text))
}

fn frame(text: &str) -> Option<Term> {
    if !text.contains(HOLE) || length_before(")", text.strip_prefix('(')?)? + 2 != text.len() {
        return None;
    }
    if let Some(&(_, rule)) = forms::WHOLE_FRAMES.iter().find(|(start, _)| text.starts_with(start))
    {
        return Some(Term::Form(Form::WholeFrame(rule), vec![(Part::Frame, words(text))]));
    }
    forms::FRAMES.iter().find_map(|&(pattern, rule)| {
        let mut parts = parts(pattern, text)?;
        // The frame keeps the loop's test, though its text has the hole there.
        parts.extend((rule == Rule::While).then(|| (Part::Test, words("e"))));
        Some(Term::Form(Form::Frame { rule, pattern }, parts))
    })
}

fn one_of(patterns: Patterns, text: &str) -> Option<Term> {
    patterns.iter().find_map(|&(pattern, form)| Some(Term::Form(form, parts(pattern, text)?)))
}

/// What `text` has in the place of each part of `pattern`.
fn parts(pattern: &str, mut text: &str) -> Option<Vec<(Part, Term)>> {
    let template = template(pattern);
    let mut parts = Vec::new();
    for (index, piece) in template.pieces().iter().enumerate() {
        match (piece, template.pieces().get(index + 1)) {
            (Piece::Literal(literal), _) => text = text.strip_prefix(literal)?,
            (&Piece::Part(own), next) => {
                let length = match next {
                    Some(Piece::Literal(literal)) => length_before(literal, text)?,
                    Some(Piece::Part(_)) | None => text.len(),
                };
                parts.push((own, part(own, &text[..length])?));
                text = &text[length..];
            }
        }
    }
    text.is_empty().then_some(parts)
}

/// Where `literal` first comes in `text`, outside all brackets.
pub fn length_before(literal: &str, text: &str) -> Option<usize> {
    let mut depth = 0usize;
    for (index, character) in text.char_indices() {
        match character {
            _ if depth == 0 && text[index..].starts_with(literal) => return Some(index),
            '(' | '[' | '{' | '⟨' => depth += 1,
            ')' | ']' | '}' | '⟩' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

fn variable(letters: &str, text: &str) -> Option<Term> {
    Some(words(text)).filter(|it| matches!(it, Term::Variable(it) if letters.contains(it.letter)))
}

/// `text`, with its metavariables picked out.
pub fn words(mut text: &str) -> Term {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (word, rest) = text.split_at(letters.max(first.len_utf8()));
        let is_letter = word.len() == first.len_utf8() && LETTERS.contains(first);
        text = rest;
        if word == "env" || (is_letter && !is_article(word, rest)) {
            text = rest.trim_start_matches('′');
            let primes = (rest.len() - text.len()) / '′'.len_utf8();
            words.push(Term::variable(if is_letter { first } else { 'ρ' }, primes));
        } else if let Some(Term::Literal(earlier)) = words.last_mut() {
            earlier.push_str(word);
        } else {
            words.push(Term::literal(word));
        }
    }
    if words.len() == 1 { words.remove(0) } else { Term::Words(words) }
}

/// In "a cell a that holds v", only the second `a` is an address.
fn is_article(word: &str, rest: &str) -> bool {
    let next =
        rest.strip_prefix(' ').and_then(|it| it.split(|it: char| !it.is_alphabetic()).next());
    word == "a" && next.is_some_and(|next| next.len() > 1 && !["that", "holds"].contains(&next))
}
