//! Reads `[number] [rule] [configuration] [notes]`.

use super::entry::{Claim, Configuration, Entry, Remark, are_readable};
use super::tokens::{Token, between_commas, normalized, outermost, scan, tokens};
use crate::machine::{CellName, Rule};
use crate::notation::RuleName;
use crate::trace::format::Mode;
use crate::wording::pattern;

const ARROWS: [char; 4] = ['-', '=', '>', '|'];

/// One line as a step. What is not a step comes back unreadable.
pub fn entry(line: usize, written: &str) -> Entry {
    let text = normalized(written);
    let (number, rest) = number(text.trim_start_matches(is_lead_in));
    let rest = rest.trim_start_matches(is_lead_in);
    let (rule, rest) = rule(rest).unwrap_or((None, rest));
    let mut rest = rest
        .trim_start_matches(|character| is_lead_in(character) || matches!(character, ':' | ','));
    let mut entry =
        Entry { line, text: written.trim().to_owned(), number, rule, ..Entry::default() };
    if let Some((configuration, after)) = configuration(rest) {
        entry.configuration = configuration;
        rest = after;
    }
    if entry.rule.is_none()
        && let Some((rule, "")) = self::rule(rest.trim())
    {
        entry.rule = rule;
        rest = "";
    }
    entry.remarks = remarks(line, rest);
    entry.is_unreadable = !are_readable(&entry.remarks);
    entry
}

fn is_lead_in(character: char) -> bool {
    character.is_whitespace() || ARROWS.contains(&character)
}

/// `3`, `3.`, `(3)` or `Step 3:`, and the rest of the line.
fn number(text: &str) -> (Option<u64>, &str) {
    let titled = text.split_at_checked(4).filter(|(word, _)| word.eq_ignore_ascii_case("step"));
    let digits = titled.map_or(text, |(_, rest)| rest).trim_start_matches(['(', ' ', '#']);
    let rest = digits.trim_start_matches(|character: char| character.is_ascii_digit());
    match digits[..digits.len() - rest.len()].parse() {
        Ok(number) => (Some(number), rest.trim_start_matches(['.', ')', ':', ','])),
        Err(_) => (None, text),
    }
}

/// The rule that `text` starts with, or its blank, and the rest. A word that is no rule is taken for
/// one only in front of a configuration.
fn rule(text: &str) -> Option<(Option<RuleName>, &str)> {
    let inside = text.strip_prefix(['(', '[']);
    let start = inside.unwrap_or(text);
    let length = start
        .find(|character: char| !(character.is_alphabetic() || "-_ ".contains(character)))
        .unwrap_or(start.len());
    let ends = start[..length].match_indices(' ').map(|(at, _)| at).chain([length]);
    let mut ends: Vec<usize> = ends.take(3).collect();
    ends.reverse();
    let after = |end: usize| {
        if inside.is_some() { start[end..].strip_prefix([')', ']']) } else { Some(&start[end..]) }
    };
    let known = ends.iter().find_map(|&end| {
        let rest = after(end).filter(|rest| !rest.starts_with(char::is_alphanumeric))?;
        Some((Some(RuleName::Known(Rule::typed_as(&start[..end])?)), rest))
    });
    let word = start[..length].trim_end_matches([' ', '-']);
    let rest = after(word.len()).filter(|_| !word.is_empty());
    known.or_else(|| match rest? {
        rest if word.starts_with("__") => Some((None, rest)),
        rest if rest.trim_start().starts_with(['<', '[']) => {
            Some((Some(RuleName::Unknown(word.to_owned())), rest))
        }
        _ => None,
    })
}

/// Several rules on one line, with or without commas between them.
pub fn rule_list(text: &str) -> Option<Vec<RuleName>> {
    let text = normalized(text).replace("->", ",").replace("=>", ",");
    let mut rules = Vec::new();
    for item in text.split([',', ';', '\t', '.', '[', ']']) {
        let words: Vec<&str> =
            item.split_whitespace().filter(|word| word.parse::<u64>().is_err()).collect();
        let mut rest = &words[..];
        while let [first, ..] = rest {
            let double = rest.get(..2).and_then(|both| Rule::typed_as(&both.join(" ")));
            let rule = double.or_else(|| Rule::typed_as(first));
            if !first.chars().all(|character| character.is_alphabetic() || "-_".contains(character))
            {
                return None;
            }
            rules.push(rule.map_or_else(|| RuleName::Unknown(first.to_string()), RuleName::Known));
            rest = &rest[1 + usize::from(double.is_some())..];
        }
    }
    let known = rules.iter().filter(|rule| matches!(rule, RuleName::Known(_))).count();
    (known > 1 && 3 * known >= 2 * rules.len()).then_some(rules)
}

/// The configuration that `text` starts with, and the rest. `text` must be normalized.
pub fn configuration(text: &str) -> Option<(Configuration, &str)> {
    let (tokens, starts) = scan(text);
    let offset = |index: usize| starts.get(index).copied().unwrap_or(text.len());
    let split = split(&tokens).map(|(mut configuration, control, length)| {
        configuration.control_text = text[offset(control.start)..offset(control.end)].to_owned();
        (configuration, &text[offset(length)..])
    });
    let is_clean = |rest: &str| are_readable(&remarks(0, rest));
    if !tokens.contains(&Token::Dots) || split.as_ref().is_some_and(|(_, rest)| is_clean(rest)) {
        return split;
    }
    // Shortening can cut through brackets. Two spaces then show where the notes begin.
    let (whole, rest) = text.split_once("  ").unwrap_or((text, ""));
    let mode = match (whole.chars().next()?, whole.trim_end().chars().next_back()?) {
        ('<', '>') => Mode::Eval,
        ('[', ']') => Mode::Apply,
        _ => return split,
    };
    let whole = scan(whole).0;
    Some((
        Configuration { mode: Some(mode), whole, is_cut: true, ..Configuration::default() },
        rest,
    ))
}

/// The parts of the configuration that `tokens` start with, where its control is, and its length.
fn split(tokens: &[Token]) -> Option<(Configuration, std::ops::Range<usize>, usize)> {
    let (mode, length) = match tokens.first()? {
        Token::Open('[', length) => (Mode::Apply, *length),
        Token::Symbol('<') => {
            // The expression may have a `>` of its own, so the end is the first after a comma.
            let mut rest = outermost(tokens).skip_while(|&at| tokens[at] != Token::Symbol(','));
            (Mode::Eval, rest.find(|&at| tokens[at] == Token::Symbol('>'))? + 1)
        }
        _ => return None,
    };
    let parts = between_commas(&tokens[1..length - 1]);
    let (control, env, k, store, start) = match (mode, &parts[..]) {
        (Mode::Eval, &[control, env, k, ref store @ ..]) => (control, env, k, store, 1),
        (Mode::Apply, &[k, control, ref store @ ..]) => (control, &[][..], k, store, k.len() + 2),
        _ => return None,
    };
    let configuration = Configuration {
        mode: Some(mode),
        control: control.to_vec(),
        env: env.to_vec(),
        k: k.to_vec(),
        store: store.join(&Token::Symbol(',')),
        whole: tokens[..length].to_vec(),
        ..Configuration::default()
    };
    Some((configuration, start..start + control.len(), length))
}

/// The notes in some text. Each starts with a name and `=`, a cell and `↦`, or `prints`.
pub fn remarks(line: usize, written: &str) -> Vec<Remark> {
    let text = normalized(written);
    let (tokens, offsets) = scan(&text);
    // Where shortening has cut through brackets, it is all one note.
    let is_unpaired =
        |token: &Token| matches!(token, Token::Symbol('(' | ')' | '[' | ']' | '{' | '}'));
    let is_cut = tokens.contains(&Token::Dots) && tokens.iter().any(is_unpaired);
    let mut starts = vec![0];
    let mut free_from = 0;
    for at in outermost(&tokens) {
        if let Some((_, length)) = claim(&tokens[at..], 0).filter(|_| at >= free_from) {
            starts.push(at);
            free_from = if is_cut { tokens.len() } else { at + length + 1 };
        }
    }
    starts.push(tokens.len());
    let is_filler = |token: &Token| match token {
        Token::Word(word) => {
            ["where", "and", "with"].iter().any(|filler| word.eq_ignore_ascii_case(filler))
        }
        other => matches!(other, Token::Symbol(',' | ';' | '.')),
    };
    let remark = |bounds: &[usize]| {
        let start = bounds[0];
        let end = start + tokens[start..bounds[1]].iter().rposition(|token| !is_filler(token))? + 1;
        let whole = tokens[start..end].to_vec();
        let end_offset = offsets.get(end).copied().unwrap_or(text.len());
        let text = text[offsets[start]..end_offset].trim().to_owned();
        let claim = claim(&whole, whole.len()).map_or(Claim::Unreadable, |(claim, _)| claim);
        Some(Remark { line, text, whole, claim })
    };
    starts.windows(2).filter_map(remark).collect()
}

/// What a note that ends at token `end` claims, and how many tokens come before its content.
fn claim(tokens: &[Token], end: usize) -> Option<(Claim, usize)> {
    use Token::{Symbol, Word};
    let content = |start: usize| tokens.get(start..end).unwrap_or_default().to_vec();
    Some(match tokens {
        [Word(word), ..] if word.eq_ignore_ascii_case("prints") => (Claim::Prints(content(1)), 1),
        [Word(_), Word(has), Word(cell), Symbol('-'), Symbol('>'), ..] if &**has == "has" => {
            (Claim::Holds(CellName::named(cell)?, content(5)), 5)
        }
        [Word(cell), Symbol('-'), Symbol('>'), ..] => {
            (Claim::Holds(CellName::named(cell)?, content(3)), 3)
        }
        [Word(cell), Symbol('='), ..] if let Some(cell) = CellName::named(cell) => {
            (Claim::Holds(cell, content(2)), 2)
        }
        [Word(name), Symbol('='), ..] => (Claim::Defines(name.clone(), content(2)), 2),
        _ => return None,
    })
}

pub fn reply(line: usize, text: &str) -> Remark {
    Remark { line, text: text.trim().to_owned(), whole: tokens(text), claim: Claim::Reply }
}

/// Whether `text` is a sentence of `--explain`, which is prose and is not marked.
pub fn is_explanation(text: &str) -> bool {
    let letters = |text: &str| -> String {
        text.chars()
            .filter(|character| character.is_alphabetic() || matches!(character, '{' | '}' | '.'))
            .collect()
    };
    let text = letters(&text.replace(['{', '}'], ""));
    Rule::ALL.iter().any(|rule| {
        let sentence = letters(rule.sentence());
        let fixed: Vec<&str> = sentence.split(['{', '}']).step_by(2).collect();
        pattern::matches(&fixed.join("…"), &text)
    })
}
