//! Reads one key or one value of a notation file, or says what is wrong with it.

use std::ops::Range;

use super::{Entry, FileReader, TOP_KEYS, entries};
use crate::error::Error;
use crate::machine::Rule;
use crate::notation::definition::template::Flaw;
use crate::notation::definition::{Part, RuleKey, Template};
use crate::syntax::Span;
use crate::wording::words::{self, choices};

/// The most characters in a template.
const LONGEST_TEMPLATE: usize = 200;

/// The rules whose steps work on an operator.
const RULES_WITH_OPERATORS: &[Rule] = &[
    Rule::Left,
    Rule::Right,
    Rule::Unary,
    Rule::Compute,
    Rule::New,
    Rule::Read,
    Rule::Write,
    Rule::Modify,
    Rule::ModifyBy,
    Rule::ModifyWrite,
];

impl FileReader {
    /// `left`, or `left +`.
    pub(super) fn rule_key(
        &self,
        entry: Entry,
        other_keys: &[&'static str],
    ) -> Result<RuleKey, Error> {
        let (name, operator) = entry.key.trim().split_once(' ').unzip();
        let rule = self.rule(name.unwrap_or(entry.key.trim()), entry.key_span(), other_keys)?;
        if operator.is_some() && !RULES_WITH_OPERATORS.contains(&rule) {
            let names: Vec<&str> = RULES_WITH_OPERATORS.iter().map(|rule| rule.name()).collect();
            let error = self.error(entry.key_span(), format!("`{}` has no operator", rule.name()));
            return Err(error.hint(format!("{}, before an operator", choices(&names))));
        }
        self.check_characters(entry.key, entry.key_span())?;
        Ok(RuleKey { rule, operator: operator.map(|operator| operator.trim().to_owned()) })
    }

    pub(super) fn rule(
        &self,
        name: &str,
        bytes: Range<usize>,
        other_keys: &[&'static str],
    ) -> Result<Rule, Error> {
        Rule::named(name).ok_or_else(|| {
            let known = Rule::names().chain(other_keys.iter().copied());
            let error = self.error(bytes, format!("the machine has no rule `{name}`"));
            let others =
                (!other_keys.is_empty()).then(|| format!("besides rules, {}", choices(other_keys)));
            let misplaced = TOP_KEYS.contains(&name).then(|| misplaced(name));
            let advice = || words::near_or(name, known, "`cek rules` lists the rules");
            error.hint(misplaced.unwrap_or_else(advice)).hint_if(others)
        })
    }

    pub(super) fn template(&self, entry: Entry, allowed: &[Part]) -> Result<Template, Error> {
        let text = self.string(entry)?;
        if text.chars().count() > LONGEST_TEMPLATE {
            let message = format!("a template has at most {LONGEST_TEMPLATE} characters");
            return Err(self.error(entry.value.span(), message));
        }
        Template::parse(text, allowed).map_err(|flaw| match flaw {
            Flaw::Unknown(word) => {
                let parts: Vec<String> =
                    allowed.iter().map(|part| format!("${}", part.word())).collect();
                let error = self.error(
                    self.place_of_part(entry, word),
                    format!("`{}` has no part `${word}`", entry.path()),
                );
                let advice =
                    if parts.is_empty() { "it has no parts".to_owned() } else { choices(&parts) };
                error.hint(format!("{advice}; `$$` is a dollar"))
            }
            Flaw::Repeated(part) => self.error(
                self.place_of_part(entry, part.word()),
                format!("`{}` has `${}` twice", entry.path(), part.word()),
            ),
        })
    }

    /// The last `$word` in the entry's value. An escape may hide it, and then it is the whole value.
    fn place_of_part(&self, entry: Entry, word: &str) -> Range<usize> {
        let whole = entry.value.span();
        let written = self.source.text().get(whole.clone()).unwrap_or_default();
        let part = format!("${word}");
        let ends_word = |&(at, _): &(usize, &str)| {
            !written[at + part.len()..].starts_with(|next: char| next.is_ascii_alphabetic())
        };
        let found = written.rmatch_indices(&part).find(ends_word);
        found.map_or(whole.clone(), |(at, _)| whole.start + at..whole.start + at + part.len())
    }

    pub(super) fn table<'d>(&self, entry: Entry<'d>) -> Result<Vec<Entry<'d>>, Error> {
        let expected = format!("a table, under the heading `[{}]`", entry.key);
        let table =
            entry.value.get_ref().as_table().ok_or_else(|| self.wrong_type(entry, &expected))?;
        Ok(entries(entry.key, table))
    }

    pub(super) fn string<'d>(&self, entry: Entry<'d>) -> Result<&'d str, Error> {
        let text = entry.value.get_ref().as_str();
        let text = text.ok_or_else(|| self.wrong_type(entry, "a text in quotes"))?;
        self.check_characters(text, entry.value.span())?;
        Ok(text)
    }

    /// A configuration is one line, with nothing in it that a terminal would obey.
    fn check_characters(&self, text: &str, bytes: Range<usize>) -> Result<(), Error> {
        match text.chars().find(|&character| character.is_control() || words::is_unsafe(character))
        {
            None => Ok(()),
            Some(character) => {
                let message =
                    format!("this text has the control character U+{:04X}", character as u32);
                let hint =
                    "a template is one line; for a backslash, put the text in 'single quotes'";
                Err(self.error(bytes, message).hint(hint))
            }
        }
    }

    pub(super) fn not_toml(&self, error: &toml::de::Error) -> Error {
        let bytes = error.span().unwrap_or_default();
        let line = self.source.line(self.source.place(self.span(bytes.clone())).line);
        let has_bare_operator = line.split_once('=').is_some_and(|(key, _)| {
            key.trim().contains(' ') && !key.trim().starts_with(['"', '\''])
        });
        let hint = if line.contains(['“', '”', '‘', '’']) {
            "TOML needs straight quotes, not curly ones"
        } else if has_bare_operator {
            "a key with an operator goes in quotes, as in `\"left +\" = \"…\"`"
        } else if line.contains('\\') {
            "for a backslash, put the text in 'single quotes'"
        } else {
            "each line is a `[table]` or a `key = \"text\"`; `cek notations textbook` shows a file"
        };
        self.error(bytes, format!("this is not TOML: {}", error.message())).hint(hint)
    }

    pub(super) fn unknown_key(&self, entry: Entry, known: &[&str]) -> Error {
        let error =
            self.error(entry.key_span(), format!("a notation has no key `{}`", entry.path()));
        let near = words::did_you_mean(entry.key, known.iter().copied());
        let misplaced = TOP_KEYS.contains(&entry.key).then(|| misplaced(entry.key));
        error.hint_if(misplaced.or(near)).hint(choices(known))
    }

    pub(super) fn wrong_type(&self, entry: Entry, expected: &str) -> Error {
        self.error(entry.value.span(), format!("`{}` must be {expected}", entry.path()))
    }

    pub(super) fn error(&self, bytes: Range<usize>, message: impl Into<String>) -> Error {
        Error::input(message).at(&self.source, self.span(bytes))
    }

    pub(super) fn span(&self, bytes: Range<usize>) -> Span {
        self.source.written_span(bytes)
    }
}

/// In TOML, a key belongs to the table above it.
fn misplaced(key: &str) -> String {
    format!("`{key}` goes at the top of the file, above the first `[table]`")
}
