//! Splits what stands beside a configuration into definitions, other notes and remarks.

use std::iter;
use std::ops::Range;

use super::Reader;
use super::syntax::spelled;
use super::syntax::tokens::Tokens;
use crate::machine::CellName;
use crate::wording::name::leading_label;

/// Words that only lead up to a note.
const FILLERS: [&str; 4] = ["where", "and", "with", "let"];

/// The most bytes before the content of a note.
const LONGEST_HEADING: usize = 64;

pub struct Note {
    pub claim: Claim,
    /// Its bytes, and those after its `=`, `↦` or `prints`.
    pub whole: Range<usize>,
    pub content: Range<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Claim {
    /// `ρ1 = (x, 2) : ρ0`
    Defines(String),
    /// `t1 ↦ 8`, or `σ3 has a1 ↦ 8`, which names the store too.
    Holds(CellName, Option<String>),
    Prints,
    /// Anything else.
    Remark,
}

impl Reader {
    /// Whether the very first word of `text` begins a note, and not a remark.
    pub fn starts_with_note(&self, text: &str) -> bool {
        let start = &text[..text.floor_char_boundary(LONGEST_HEADING)];
        let mut tokens = Tokens::of(start, true);
        tokens.is_loose = true;
        !text.starts_with(' ')
            && start.contains(['=', '↦', '>'])
            && heading(&tokens, 0).is_some_and(|(claim, _)| claim != Claim::Prints)
    }

    /// The notes in `text`, which must be [tidy](Self::tidy).
    pub fn notes(&self, text: &str) -> Vec<Note> {
        let mut tokens = Tokens::of(text, true);
        tokens.is_loose = true;
        let mut all = 0..tokens.end();
        // `(where E1 = …)`
        let is_filler =
            |at: usize| FILLERS.iter().any(|it| tokens.get(at).eq_ignore_ascii_case(it));
        if tokens.after_group(0) == Some(all.end) && (is_filler(1) || heading(&tokens, 1).is_some())
        {
            all = 1..all.end - 1;
        }
        // Each note's claim, its first token, and the first of its content.
        let mut starts = vec![(Claim::Remark, all.start, all.start)];
        let mut is_cut = false;
        let mut at = all.start;
        while at < all.end {
            let (current, _, content) = &starts[starts.len() - 1];
            let is_apart = !matches!(tokens.space_before(at), "" | " ");
            let follows_filler = at > 0 && is_filler(at - 1) && tokens.get(at - 1) != "let";
            let is_new = |(claim, _): &(Claim, usize)| {
                *current == Claim::Remark
                    || (at > *content && (is_apart || follows_filler))
                    || (at > *content && !is_cut && self.ends_note(&tokens, *content, at, claim))
            };
            match heading(&tokens, at).filter(is_new) {
                Some((claim, content)) => {
                    starts.push((claim, at, content));
                    at = content;
                }
                None => {
                    is_cut |= tokens.after_item(at).is_none();
                    at = tokens.after_item(at).unwrap_or(at + 1);
                }
            }
        }
        let ends = Vec::from_iter(starts.iter().skip(1).map(|it| it.1).chain([all.end]));
        let is_padding = |&at: &usize| is_filler(at) || matches!(tokens.get(at), "," | ";" | ".");
        let note = |((claim, start, content), end): ((Claim, usize, usize), usize)| {
            let padding = (content..end).rev().take_while(is_padding).count();
            // MiniML's `2.` ends in a point.
            let is_float = tokens.get(end - padding) == "."
                && padding > 0
                && self.ends_in_float(&tokens, end - padding);
            let end = end - padding + usize::from(is_float);
            (end > start).then(|| Note {
                claim,
                whole: tokens.bytes(start..end),
                content: tokens.bytes(content..end),
            })
        };
        starts.into_iter().zip(ends).filter_map(note).collect()
    }

    /// Whether a `claim` at `at` starts a new note, and is no part of the one with this `content`.
    /// The `f = …` in `e1 = let f = … in f` is such a part, and so is the `y = 2` in `E = x = 1, y = 2`.
    fn ends_note(&self, tokens: &Tokens, content: usize, at: usize, claim: &Claim) -> bool {
        let is_listed = matches!(tokens.get(at - 1), "," | ";");
        // A list of bindings or of cells goes on after a comma.
        let is_in_map = || {
            let mut items = iter::successors(Some(content), |&at| tokens.after_item(at))
                .take_while(|&it| it < at);
            items.any(|it| tokens.get(it) == "=" || tokens.after(it, &["↦"]).is_some())
        };
        match claim {
            Claim::Defines(name) if self.code.is_writers_word(name) => true,
            // A closure may be named after its function, as in `E = {f ↦ f}, f = (λx. e, E)`.
            Claim::Defines(name) if self.code.mentions(name) => {
                let is_closure = matches!(tokens.get(at + 2), "(" | "⟨" | "<" | "clos");
                is_listed && is_closure && !is_in_map()
            }
            Claim::Defines(_) | Claim::Holds(..) => is_listed && !is_in_map(),
            Claim::Prints | Claim::Remark => is_listed,
        }
    }

    fn ends_in_float(&self, tokens: &Tokens, point: usize) -> bool {
        let has_short_floats = (self.program().language.values.float)(2.0).ends_with('.');
        has_short_floats && tokens.is_joined(point) && tokens.get(point - 1).parse::<u64>().is_ok()
    }
}

/// The claim of a note that starts at `at`, and where its content starts.
fn heading(tokens: &Tokens, at: usize) -> Option<(Claim, usize)> {
    if tokens.is_joined(at) && !matches!(tokens.get(at - 1), "," | ";" | "(" | "[") {
        return None;
    }
    if tokens.get(at).eq_ignore_ascii_case("prints") {
        return Some((Claim::Prints, at + 1));
    }
    let after_equals = |at| {
        let after = tokens.after(at, &["="]).or_else(|| tokens.after(at, &[":", "="]))?;
        (!(tokens.is_joined(after) && matches!(tokens.get(after), "=" | ">"))).then_some(after)
    };
    let holds = |at, store| {
        let cell = CellName::named(tokens.get(at))?;
        let content = tokens.after(at + 1, &["↦"]).or_else(|| after_equals(at + 1))?;
        Some((Claim::Holds(cell, store), content))
    };
    let label = leading_label(tokens.text(at..tokens.end())).map(|(label, _)| label.len());
    let after_label = label
        .and_then(|bytes| (at + 1..=tokens.end()).find(|&end| tokens.text(at..end).len() >= bytes));
    let end = after_label.filter(|&end| after_equals(end).is_some()).or(tokens.after_word(at))?;
    let name = || spelled(tokens.text(at..end)).into_owned();
    match tokens.get(end) {
        "has" => holds(end + 1, Some(name())),
        _ => holds(at, None).or_else(|| {
            Some((after_equals(end)?, name()))
                .map(|(content, name)| (Claim::Defines(name), content))
        }),
    }
}
