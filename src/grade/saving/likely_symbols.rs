//! Tells which symbol a `?` once was, from what stands around it.
//!
//! Our own trace of the run shows where each symbol of the notation goes. A `?` becomes the symbol
//! whose surroundings there are most like its own. Nothing but symbols is ever put back, so a wrong
//! number, name or bracket stays wrong.

use rustc_hash::{FxHashMap, FxHashSet};

use super::losses::LOST;
use crate::grade::headings::Column;
use crate::grade::key::Key;
use crate::wording::symbols;
use crate::wording::text::ELLIPSIS;

/// How much each token counts, from the nearest outwards.
const WEIGHTS: [u32; 8] = [8, 6, 4, 3, 2, 1, 1, 1];

/// The likeness of what may be the same token. Tokens of one kind have 2, and of like kinds 1.
const SAME: u32 = 3;

/// What a likeness on both sides is worth, besides those of the tokens.
const BOTH_SIDES: u32 = 16;

/// How many steps of the run are learnt from, and the most examples that are kept.
const MOST_STEPS: usize = 300;
const MOST_EXAMPLES: usize = 2000;

/// What students write, and our trace may lack.
const OTHER_STYLES: [&str; 9] = [
    "{x ↦ 1, y ↦ z, f ↦ (x)}",
    "[x ↦ 1]",
    "ρ1 = ρ0[x ↦ y]",
    "ρ' = (x, 1) : ρ_0",
    "f = (λx. x, ρ0)",
    "⟨λx. x, ρ0, K⟩",
    "Answer: λx. x",
    "--> λx. x",
    "σ1 = [a0 ↦ 1]",
];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token<'t> {
    /// The end of a line or of a cell in this column, or a wide space.
    Edge(Option<Column>),
    Word(&'t str),
    Number(&'t str),
    Mark(char),
}

/// The tokens on one side of a symbol, from the nearest outwards.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Side<'t> {
    tokens: Vec<Token<'t>>,
    /// Whether no space parts the nearest from the symbol.
    is_joined: bool,
}

/// A symbol or a `?`, with what is to its left and right.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Site<'t> {
    symbol: char,
    sides: [Side<'t>; 2],
}

/// A line or a cell, with its column if that holds one part of a configuration.
pub type Piece = (Option<Column>, String);

/// The symbol for each `?` in `pieces`, in order. It is `?` where that is likeliest, or none fits.
pub fn likely_symbols(pieces: &[Piece], key: &Key) -> Vec<char> {
    let ours = our_pieces(key);
    let mut seen = FxHashSet::default();
    let examples = ours.iter().flat_map(sites).filter(|it| seen.insert(it.clone()));
    let examples = Vec::from_iter(examples.take(MOST_EXAMPLES));
    let mut known = FxHashMap::default();
    let mut open_brackets = 0_usize;
    let mut symbols = Vec::new();
    for site in pieces.iter().flat_map(sites) {
        let may_close = open_brackets > 0;
        let symbol = match site.symbol {
            LOST => *known.entry((site.clone(), may_close)).or_insert_with(|| {
                let allowed = examples.iter().rev().filter(|it| may_close || it.symbol != '⟩');
                let scored = allowed.filter_map(|it| Some((site.likeness(it)?, it.symbol)));
                scored.max_by_key(|&(score, _)| score).map_or(LOST, |(_, symbol)| symbol)
            }),
            kept => kept,
        };
        open_brackets += usize::from(symbol == '⟨');
        open_brackets = open_brackets.saturating_sub(usize::from(symbol == '⟩'));
        symbols.extend((site.symbol == LOST).then_some(symbol));
    }
    symbols
}

/// The lines and cells of our own trace, in each way that they are laid out.
fn our_pieces(key: &Key) -> Vec<Piece> {
    let count = key.track.steps.len();
    let positions = (0..count).step_by(count.div_ceil(MOST_STEPS).max(1));
    let mut pieces = Vec::new();
    for line in positions.filter_map(|position| key.printed(position, true)) {
        let notes =
            Vec::from_iter(line.preamble.iter().chain(&line.notes).map(|it| it.text().to_string()));
        let whole = line.whole().to_string();
        let rule = line.rule_name().unwrap_or_default();
        pieces.extend([
            (None, format!("{} {rule} {whole} {}", line.step, notes.join(" "))),
            (None, whole),
            (None, line.by_name().to_string()),
            (Some(Column::Control), line.control.to_string()),
            (Some(Column::Env), line.env_text.to_string()),
            (Some(Column::K), line.continuation()),
            (Some(Column::Store), line.store_text().unwrap_or_default()),
        ]);
        pieces.extend(
            notes
                .into_iter()
                .chain(line.reply.iter().map(|it| it.to_string()))
                .map(|it| (None, it)),
        );
    }
    pieces.extend(OTHER_STYLES.map(|style| (None, style.to_owned())));
    pieces
}

fn sites((column, text): &Piece) -> impl Iterator<Item = Site<'_>> {
    let tokens = tokens(text, *column);
    (1..tokens.len() - 1).filter_map(move |at| {
        let (Token::Mark(symbol), is_joined) = tokens[at] else { return None };
        may_be_lost(symbol).then(|| {
            let left = tokens[..at].iter().rev().take(WEIGHTS.len()).map(|it| it.0).collect();
            let right = tokens[at + 1..].iter().take(WEIGHTS.len()).map(|it| it.0).collect();
            let sides = [
                Side { tokens: left, is_joined },
                Side { tokens: right, is_joined: tokens[at + 1].1 },
            ];
            Site { symbol, sides }
        })
    })
}

/// The tokens of `text` between two edges, each with whether it is joined to the one before.
fn tokens(text: &str, column: Option<Column>) -> Vec<(Token<'_>, bool)> {
    let is_in_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let mut tokens = vec![(Token::Edge(column), true)];
    let mut rest = text.trim();
    loop {
        let start = rest.trim_start_matches(|it: char| it.is_whitespace() || it == '`');
        let space = &rest[..rest.len() - start.len()];
        let Some(first) = start.chars().next() else { break };
        if !matches!(space, "" | " ") {
            tokens.push((Token::Edge(None), true));
        }
        let (word, after) = start.split_at(start.find(|it| !is_in_word(it)).unwrap_or(start.len()));
        let token = match first {
            '0'..='9' => Token::Number(word),
            _ if is_in_word(first) => Token::Word(word),
            _ => Token::Mark(first),
        };
        tokens.push((token, space != " "));
        rest = if word.is_empty() { &start[first.len_utf8()..] } else { after };
    }
    tokens.push((Token::Edge(column), true));
    tokens
}

fn may_be_lost(character: char) -> bool {
    character == LOST || !character.is_ascii()
}

impl Site<'_> {
    /// How much this is like an `example`, if it could be that at all.
    fn likeness(&self, example: &Site) -> Option<u32> {
        let [left, right] = [0, 1].map(|side| self.sides[side].likeness(&example.sides[side]));
        let [own_left, own_right] = &self.sides;
        let ends_word = matches!(own_left.tokens[0], Token::Word(_)) && own_left.is_joined;
        let fits = match example.symbol {
            // The `?` of `zero?` is known by its word.
            LOST if ends_word => {
                return (own_left.tokens[0] == example.sides[0].tokens[0]).then_some(u32::MAX);
            }
            LOST => left > 0 && right > 0,
            // A name needs its number. Alone, it would pass for any environment or store.
            'ρ' | 'σ' | 'κ' => {
                let is_word =
                    matches!(own_right.tokens[0], Token::Word(it) if !it.starts_with('_'));
                right > 0 && !is_word && own_right.is_joined == example.sides[1].is_joined
            }
            'λ' => right > 0,
            '↦' => left > 0 && right > 0,
            // Dots stand for anything, so they go only where they are our own.
            ELLIPSIS => self.sides.iter().zip(&example.sides).all(|(own, ours)| own.is_same(ours)),
            // After a word, it is likelier to end a question than to start anything.
            '⟨' => left + right > 0 && !ends_word,
            _ => left + right > 0,
        };
        fits.then_some(left + right + if left > 0 && right > 0 { BOTH_SIDES } else { 0 })
    }
}

impl Side<'_> {
    fn is_same(&self, example: &Side) -> bool {
        self.tokens.iter().zip(&example.tokens).all(|(own, &other)| own.likeness(other) == SAME)
    }

    fn likeness(&self, example: &Side) -> u32 {
        let mut score = 0;
        for ((&own, &other), weight) in self.tokens.iter().zip(&example.tokens).zip(WEIGHTS) {
            let likeness = own.likeness(other);
            score += weight * likeness;
            if likeness == 0 || matches!(own, Token::Edge(_)) {
                break;
            }
        }
        score + if score > 0 && self.is_joined == example.is_joined { WEIGHTS[0] } else { 0 }
    }
}

impl Token<'_> {
    fn likeness(self, example: Token) -> u32 {
        match (self, example) {
            _ if self == example => SAME,
            (Token::Mark(LOST), Token::Mark(symbol)) if may_be_lost(symbol) => SAME,
            (Token::Mark(own), Token::Mark(symbol)) => {
                SAME * u32::from(symbols::ascii(symbol).is_some_and(|it| it.chars().eq([own])))
            }
            (Token::Word(_), Token::Word(_)) | (Token::Number(_), Token::Number(_)) => 2,
            (Token::Word(_) | Token::Number(_), Token::Word(_) | Token::Number(_))
            | (Token::Edge(_), Token::Edge(_)) => 1,
            _ => 0,
        }
    }
}
