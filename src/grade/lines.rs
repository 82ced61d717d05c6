//! Takes a line apart: `[number] [rule] [configuration] [rule] [notes]`.

use super::rule_words::RuleWords;
use crate::machine::Rule;
use crate::notation::read::{Claim, Extent, Reader};
use crate::wording::pattern;
use crate::wording::text::ELLIPSIS;

/// What may stand before a step, or between its parts.
const LEAD_IN: &str = "-=>|↦*•:,";

/// Words that lead up to a configuration, and name no rule.
const CONNECTIVES: [&str; 14] = [
    "so",
    "then",
    "next",
    "now",
    "and",
    "gives",
    "to",
    "state",
    "config",
    "initial",
    "initially",
    "final",
    "finally",
    "eval",
];

/// The parts of a line, as far as it has them.
#[derive(Default)]
pub struct Parts<'t> {
    pub number: Option<u64>,
    pub rule: Option<&'t str>,
    /// Whether a worksheet's blank stands where the rule should.
    pub has_blank_rule: bool,
    pub configuration: Option<&'t str>,
    /// Whether it begins a configuration, and does not end it.
    pub is_unfinished: bool,
    pub rest: &'t str,
}

pub struct LineReader<'r> {
    pub reader: &'r Reader,
    pub rules: &'r RuleWords,
}

impl Parts<'_> {
    /// Whether it starts as only a step does, and so is no part of the line before.
    pub fn is_surely_a_step(&self) -> bool {
        let has_configuration = self.configuration.is_some() || self.is_unfinished;
        let has_rule = self.rule.is_some() || self.has_blank_rule;
        [self.number.is_some(), has_rule, has_configuration].into_iter().filter(|&it| it).count()
            > 1
    }
}

impl LineReader<'_> {
    /// `text` must be tidy.
    pub fn parts<'t>(&self, text: &'t str) -> Parts<'t> {
        let (number, rest) = self.number(self.after_lead_in(text));
        let rest = self.after_lead_in(rest);
        let mut parts = Parts { number, rest, ..Parts::default() };
        let is_bracketed = || {
            self.reader.has_opening_mark() && matches!(self.reader.extent(rest), Extent::Whole(_))
        };
        if !self.starts_with_note(&parts) && !is_bracketed() {
            self.take_rule(&mut parts);
        }
        match self.reader.extent(parts.rest) {
            Extent::Whole(length) => {
                let (configuration, rest) = parts.rest.split_at(length);
                parts.configuration = Some(configuration);
                parts.rest = rest;
                self.take_rule_after(&mut parts);
            }
            Extent::Unfinished => parts.is_unfinished = true,
            Extent::Nothing => {}
        }
        parts
    }

    /// Whether what is left starts with a note, as `loop#1 = …` and `let E1 = …` do. Their first
    /// words are no rules.
    fn starts_with_note(&self, parts: &Parts) -> bool {
        let is_filler = |word: &str| ["let", "and"].iter().any(|it| word.eq_ignore_ascii_case(it));
        let filled = parts
            .rest
            .split_once(' ')
            .filter(|&(word, _)| is_filler(word) && parts.number.is_none());
        self.reader.starts_with_note(filled.map_or(parts.rest, |(_, rest)| rest))
    }

    /// The parts of a line whose brackets have been cut through by shortening. A wide space then
    /// shows where the notes begin.
    pub fn cut<'t>(&self, parts: Parts<'t>) -> Option<Parts<'t>> {
        let (configuration, rest) = parts.rest.split_once("  ").unwrap_or((parts.rest, ""));
        let is_cut = configuration.contains(ELLIPSIS);
        is_cut.then_some(Parts {
            configuration: Some(configuration),
            is_unfinished: false,
            rest,
            ..parts
        })
    }

    fn after_lead_in<'t>(&self, text: &'t str) -> &'t str {
        let rest = text.trim_start();
        let is_own = !self.reader.has_opening_mark()
            && !rest.starts_with(['>', '=', '↦', ':', ','])
            && !rest.starts_with("->");
        match is_own
            || (rest.starts_with(|it| LEAD_IN.contains(it))
                && self.reader.has_opening_mark()
                && self.reader.extent(rest) != Extent::Nothing)
        {
            true => rest,
            false => rest.trim_start_matches(|it: char| it.is_whitespace() || LEAD_IN.contains(it)),
        }
    }

    /// `3`, `3.`, `(3)` or `Step 3:`, and the rest of the line.
    fn number<'t>(&self, text: &'t str) -> (Option<u64>, &'t str) {
        let titled = text.split_at_checked(4).filter(|(word, _)| word.eq_ignore_ascii_case("step"));
        let digits = titled.map_or(text, |(_, rest)| rest).trim_start_matches(['(', ' ', '#']);
        let rest = digits.trim_start_matches(|character: char| character.is_ascii_digit());
        let after = rest.trim_start_matches(['.', ')', ':', ',']);
        // Where a configuration starts with its expression, that may be a number.
        let is_apart = self.reader.has_opening_mark()
            || rest.starts_with(['.', ':', '\t'])
            || rest.starts_with("  ");
        match digits[..digits.len() - rest.len()].parse() {
            Ok(number) if is_apart || self.rules.leading(after.trim_start()).is_some() => {
                (Some(number), after)
            }
            _ => (None, text),
        }
    }

    /// A word that is no rule is taken for one only in front of a configuration.
    fn take_rule(&self, parts: &mut Parts) {
        let text = parts.rest;
        let inside = text.strip_prefix(['(', '[', '{']);
        let start = inside.unwrap_or(text);
        let closed = |rest| {
            if inside.is_some() { str::strip_prefix(rest, [')', ']', '}']) } else { Some(rest) }
        };
        let is_apart = |rest: &str| {
            self.reader.has_opening_mark()
                || inside.is_some()
                || parts.number.is_some()
                || rest.is_empty()
                || rest.starts_with([':', '\t'])
                || rest.starts_with("  ")
        };
        if let Some((rule, rest)) = self.rules.leading(start)
            && let Some(rest) =
                closed(rest).filter(|rest| is_apart(rest) || !self.may_be_code(rule))
        {
            parts.rule = Some(rule);
            parts.rest = self.after_lead_in(rest);
            return;
        }
        let length = start
            .find(|it: char| !(it.is_alphanumeric() || "-_".contains(it)))
            .unwrap_or(start.len());
        let word = start[..length].trim_end_matches('-');
        let Some(rest) = closed(&start[word.len()..]).filter(|_| !word.is_empty()) else { return };
        let is_before_configuration =
            matches!(self.reader.extent(self.after_lead_in(rest)), Extent::Whole(_));
        if word.starts_with("__") && is_apart(rest) {
            parts.has_blank_rule = true;
        } else if !(is_before_configuration
            && is_apart(rest)
            && (self.reader.has_opening_mark() || rest.starts_with("  ")))
        {
            return;
        } else if !CONNECTIVES.contains(&word.to_lowercase().as_str()) {
            parts.rule = Some(word);
        }
        parts.rest = self.after_lead_in(rest);
    }

    /// Whether the name of a rule, such as `let`, may be the first word of some code.
    fn may_be_code(&self, rule: &str) -> bool {
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
        let mut words = self.reader.program().source.text().split(|it| !is_in_word(it));
        let first = rule.split(|it| !is_in_word(it)).next().unwrap_or(rule);
        first == "lambda" || words.any(|word| word == first)
    }

    /// `(var)`, `[by var]` or `-- var`, after the configuration.
    fn take_rule_after(&self, parts: &mut Parts) {
        let text = parts.rest.trim_start_matches(|it: char| {
            it.is_whitespace() || LEAD_IN.contains(it) || "/#;<".contains(it)
        });
        let inside = text.strip_prefix(['(', '[', '{']);
        let mut start = inside.unwrap_or(text);
        for word in ["by ", "using ", "via ", "the ", "rule ", "rule: "] {
            let titled = start
                .split_at_checked(word.len())
                .filter(|(own, _)| own.eq_ignore_ascii_case(word));
            start = titled.map_or(start, |(_, rest)| rest);
        }
        let Some((rule, rest)) = self.rules.leading(start).filter(|_| parts.rule.is_none()) else {
            return;
        };
        let rest = rest.strip_prefix(" rule").unwrap_or(rest);
        let is_before_note =
            || self.reader.notes(rest).first().is_none_or(|note| note.claim != Claim::Remark);
        if rest.starts_with([')', ']', '}', ':', ',', ';', '\t'])
            || rest.starts_with("  ")
            || rest.starts_with(" (")
            || is_before_note()
        {
            parts.rule = Some(rule);
            parts.rest = rest.trim_start_matches([')', ']', '}', ':']);
        }
    }
}

/// Whether `text` is a sentence of `--explain`, which is prose and is not marked.
pub fn is_explanation(text: &str) -> bool {
    let letters = |text: &str| -> String {
        text.chars()
            .filter(|&character| character.is_alphabetic() || matches!(character, '{' | '}' | '.'))
            // In ASCII, λ is no letter.
            .filter(|&character| character != 'λ')
            .collect()
    };
    let text = letters(&text.replace(['{', '}'], ""));
    Rule::ALL.iter().any(|rule| {
        let sentence = letters(rule.sentence());
        let fixed: Vec<&str> = sentence.split(['{', '}']).step_by(2).collect();
        pattern::matches(&fixed.join("…"), &text)
    })
}
