//! Reads one value of an assignment's file, or says what is wrong with it.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::super::points::{MOST_POINTS, Points};
use crate::error::Error;
use crate::syntax::Source;
use crate::wording::words;

/// `key = value`, or one item of a list that is the value.
#[derive(Clone, Copy)]
pub struct Value<'d> {
    pub source: &'d Arc<Source>,
    pub key: &'d Spanned<DeString<'d>>,
    pub value: &'d Spanned<DeValue<'d>>,
}

/// The values of a `table`, in the order in which they are written.
pub fn entries<'d>(source: &'d Arc<Source>, table: &'d DeTable<'d>) -> Vec<Value<'d>> {
    let mut values = Vec::from_iter(table.iter().map(|(key, value)| Value { source, key, value }));
    values.sort_by_key(|value| value.key.span().start);
    values
}

impl<'d> Value<'d> {
    pub fn key(self) -> &'d str {
        self.key.get_ref()
    }

    pub fn text(self) -> Result<&'d str, Error> {
        self.value.get_ref().as_str().ok_or_else(|| self.must_be("a text in quotes"))
    }

    /// A text, put on one line.
    pub fn line(self) -> Result<String, Error> {
        Ok(words::one_line(self.text()?))
    }

    pub fn flag(self) -> Result<bool, Error> {
        self.value.get_ref().as_bool().ok_or_else(|| self.must_be("`true` or `false`"))
    }

    pub fn count(self) -> Result<u64, Error> {
        let integer = self.value.get_ref().as_integer();
        let count = integer.and_then(|it| u64::from_str_radix(it.as_str(), it.radix()).ok());
        count.ok_or_else(|| self.must_be("a whole number, 0 or more"))
    }

    pub fn points(self) -> Result<Points, Error> {
        let number = match self.value.get_ref().as_float() {
            Some(float) => float.as_str().parse().ok(),
            None => self.count().ok().map(|count| count as f64),
        };
        let most = words::grouped(MOST_POINTS as u64);
        number
            .and_then(Points::new)
            .ok_or_else(|| self.must_be(&format!("a number from 0 to {most}")))
    }

    /// The one of `choices` that it names.
    pub fn one_of<T: Copy>(self, choices: &[T], name: fn(T) -> &'static str) -> Result<T, Error> {
        let typed = self.text()?;
        choices.iter().copied().find(|&choice| name(choice) == typed).ok_or_else(|| {
            let error = self.error(format!("`{}` cannot be `{typed}`", self.key()));
            with_choices(error, typed, &Vec::from_iter(choices.iter().map(|&choice| name(choice))))
        })
    }

    /// The words of a list, each with its place. One text may have several, as a flag would.
    pub fn words(self) -> Result<Vec<(&'d str, Value<'d>)>, Error> {
        let items = match self.value.get_ref().as_array() {
            Some(items) => Vec::from_iter(items.iter().map(|value| Value { value, ..self })),
            None => vec![self],
        };
        let mut words = Vec::new();
        for item in items {
            let text = item.text().map_err(|_| item.must_be("a list of texts in quotes"))?;
            words.extend(text.split(',').map(|word| (word.trim(), item)));
        }
        Ok(words)
    }

    /// Each table of a list, with its values.
    pub fn tables(self) -> Result<Vec<(Value<'d>, Vec<Value<'d>>)>, Error> {
        let mistake = || {
            let message = format!("each question starts with `[[{}]]`", self.key());
            self.error_at_key(message).hint("that is two pairs of brackets")
        };
        let table = |item: &'d Spanned<DeValue<'d>>| {
            let table = item.get_ref().as_table().ok_or_else(mistake)?;
            Ok((Value { value: item, ..self }, entries(self.source, table)))
        };
        self.value.get_ref().as_array().ok_or_else(mistake)?.iter().map(table).collect()
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message))
    }

    /// `error`, here unless it has a place of its own.
    pub fn locate(self, error: Error) -> Error {
        match error.span() {
            Some(_) => error,
            None => error.at(self.source, self.source.written_span(self.value.span())),
        }
    }

    pub fn error_at_key(self, message: String) -> Error {
        Error::input(message).at(self.source, self.source.written_span(self.key.span()))
    }

    fn must_be(self, expected: &str) -> Error {
        self.error(format!("`{}` must be {expected}", self.key()))
    }
}

/// `error`, with hints at what could stand in place of what was `typed`.
pub fn with_choices(error: Error, typed: &str, known: &[&str]) -> Error {
    error.hint_if(words::did_you_mean(typed, known.iter().copied())).hint(words::choices(known))
}
