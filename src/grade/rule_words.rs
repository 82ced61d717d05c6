//! The names of rules, as students type them: in any case, and with a space for `-`.

use rustc_hash::FxHashSet;

use crate::machine::Rule;
use crate::notation::Notation;
use crate::notation::read::Reader;
use crate::wording::pattern::squeezed;

/// The most words in a rule's name.
const MOST_WORDS: usize = 4;

/// The machine's names for its rules, and a notation's.
pub struct RuleWords(FxHashSet<String>);

impl RuleWords {
    pub fn of(reader: &Reader) -> RuleWords {
        let Notation { rules, .. } = &**reader.notation();
        RuleWords(
            Rule::names().map(plain).chain(rules.iter().map(|(_, name)| plain(name))).collect(),
        )
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(&plain(name))
    }

    /// The longest name of a rule that `text` starts with, and the rest.
    pub fn leading<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
        let text_end = [(text.len(), ' ')];
        let ends = text.char_indices().chain(text_end).take(48).filter(|&(at, next)| {
            at > 0
                && !is_in_word(next)
                && !text[..at].ends_with([' ', '-'])
                && !text[..at].contains("  ")
        });
        let ends = Vec::from_iter(ends.map(|(at, _)| at).take(MOST_WORDS + 2));
        let goes_on = |end: usize| {
            text[end..].strip_prefix('-').is_some_and(|it| it.starts_with(char::is_alphabetic))
        };
        ends.into_iter()
            .rev()
            .find(|&end| !goes_on(end) && self.has(&text[..end]))
            .map(|end| text.split_at(end))
    }

    /// Several rules on one line, with or without commas between them.
    pub fn list(&self, text: &str) -> Option<Vec<String>> {
        let text = text.replace("->", ",").replace("=>", ",");
        let mut rules = Vec::new();
        for item in text.split([',', ';', '\t', '.', '[', ']']) {
            let words =
                Vec::from_iter(item.split_whitespace().filter(|word| word.parse::<u64>().is_err()));
            let mut rest = &words[..];
            while let [first, ..] = rest {
                if !self.has(first)
                    && !first.chars().all(|it| it.is_alphabetic() || "-_".contains(it))
                {
                    return None;
                }
                let double = rest.get(..2).map(|both| both.join(" ")).filter(|both| self.has(both));
                rest = &rest[1 + usize::from(double.is_some())..];
                rules.push(double.unwrap_or_else(|| (*first).to_owned()));
            }
        }
        let known = rules.iter().filter(|rule| self.has(rule)).count();
        // Words such as `call` and `left` are common in remarks, so most of the line must be rules.
        let is_punctuated =
            text.contains([',', ';']) && rules.len() <= text.split([',', ';']).count();
        let is_list =
            known == rules.len() || (3 * known >= 2 * rules.len() && (is_punctuated || known > 3));
        (known > 1 && is_list).then_some(rules)
    }
}

/// Whether a student who has `typed` one name means the `other`.
pub fn is_same_rule(typed: &str, other: &str) -> bool {
    typed == other || plain(typed) == plain(other)
}

fn plain(name: &str) -> String {
    let words = name.split([' ', '_', '-']).filter(|word| !word.is_empty());
    squeezed(&Vec::from_iter(words).join("-")).to_lowercase()
}
