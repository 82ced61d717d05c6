//! Taking strings apart and putting them together, and their characters and symbols.

use std::cmp::Ordering;

use super::numbers::COMPLEX;
use super::operand_types::{OperandType, Symbol, optionals};
use crate::machine::{Computed, Expected, Fault, Id, MAX_INTEGER_BITS, Machine, Str, Value};
use crate::wording::numerals::{self, Numeral};

/// What a comparison does to a text first.
pub type Fold = fn(&str) -> String;

impl Machine {
    /// The text of `string`. Reading it counts toward the limit on work.
    pub fn text(&mut self, string: Id<Str>) -> Computed<Str> {
        self.reserve(self.heap[string].text().len() / 64, 256)?;
        Ok(self.heap[string].clone())
    }

    /// The string that `change` makes of `string`.
    pub fn changed_string(&mut self, string: Id<Str>, change: Fold) -> Computed {
        let text = change(self.text(string)?.text());
        Ok(self.string(text))
    }

    pub fn char_at(&mut self, string: Id<Str>, index: Value) -> Computed<char> {
        let string = self.text(string)?;
        let text = string.text();
        let found = text.chars().nth(self.index(index, 1)?);
        Ok(found.ok_or_else(|| Fault::OutOfRange { index, length: text.chars().count() })?)
    }

    /// `(substring string start)` or `(substring string start end)`
    pub fn substring(&mut self, string: Id<Str>, start: Value, more: &[Value]) -> Computed {
        let [end] = optionals(2, more)?;
        let string = self.text(string)?;
        let length = string.text().chars().count();
        let bound =
            |index: Value, position: usize, most: usize| match self.index(index, position)? {
                bound if bound <= most => Computed::Ok(bound),
                _ => Err(Fault::OutOfRange { index, length: most + 1 })?,
            };
        let end = end.map_or(Ok(length), |end| bound(end, 2, length))?;
        let start = bound(start, 1, end)?;
        Ok(self.string(string.text().chars().take(end).skip(start).collect()))
    }

    pub fn contains(&mut self, string: Id<Str>, part: Id<Str>) -> Computed<bool> {
        Ok(self.text(string)?.text().contains(self.text(part)?.text()))
    }

    /// Whether `holds` accepts the order of each string and the next.
    pub fn strings_in_order(
        &mut self,
        strings: &[Value],
        fold: Fold,
        holds: fn(Ordering) -> bool,
    ) -> Computed<bool> {
        let (strings, bytes) = self.strings(strings)?;
        self.reserve(bytes / 8, 24)?;
        Ok(strings.windows(2).all(|pair| holds(fold(pair[0].text()).cmp(&fold(pair[1].text())))))
    }

    /// A list of what `item` makes of each character of `string`.
    pub fn list_characters(
        &mut self,
        string: Id<Str>,
        item: fn(&mut Machine, char) -> Value,
    ) -> Computed {
        let string = self.heap[string].clone();
        self.reserve(string.text().len(), 192)?;
        let items = Vec::from_iter(string.text().chars().map(|character| item(self, character)));
        Ok(self.list(&items, Value::Nil))
    }

    pub fn string_of_characters(&mut self, values: &[Value]) -> Computed {
        let text = characters(values)?.into_iter().collect();
        Ok(self.string(text))
    }

    /// `text`, so many times over.
    pub fn repeated(&mut self, count: Value, text: &str) -> Computed {
        let count = self.size(count, 0)?;
        self.reserve(count.saturating_mul(text.len()) / 8, 24)?;
        Ok(self.string(text.repeat(count)))
    }

    /// `(string-join strings)` or `(string-join strings separator)`
    pub fn join_with(&mut self, list: Value, more: &[Value]) -> Computed {
        let [separator] = optionals(1, more)?;
        let separator = separator.unwrap_or_else(|| self.string(" ".to_owned()));
        Id::<Str>::check(separator, 1)?;
        let items = self.items(list, 0)?;
        let parts = Vec::from_iter(items.into_iter().flat_map(|item| [separator, item]).skip(1));
        self.join(&parts)
    }

    /// Splits at spaces, or at a string as Racket does, or at a character as Guile does.
    pub fn split(&mut self, string: Id<Str>, more: &[Value]) -> Computed {
        let string = self.heap[string].clone();
        let text = string.text();
        self.reserve(text.len(), 192)?;
        let parts: Vec<&str> = match optionals(1, more)? {
            [None] => text.split_whitespace().collect(),
            [Some(separator @ Value::Char(_))] => text.split(char::check(separator, 1)?).collect(),
            [Some(separator)] => {
                let separator = self.heap[Id::<Str>::check(separator, 1)?].text();
                // One separator is trimmed from each end, even if the two overlap.
                let start = if text.starts_with(separator) { separator.len() } else { 0 };
                let end = text.strip_suffix(separator).map_or(text.len(), str::len);
                match text.get(start..end).unwrap_or_default() {
                    "" if !separator.is_empty() => Vec::new(),
                    inner => inner.split(separator).collect(),
                }
            }
        };
        let items = Vec::from_iter(parts.into_iter().map(|part| self.string(part.to_owned())));
        Ok(self.list(&items, Value::Nil))
    }

    pub fn replaced(&mut self, [string, old, new]: [Id<Str>; 3]) -> Computed {
        let [string, old, new] = [self.text(string)?, self.text(old)?, self.text(new)?];
        let count = string.text().matches(old.text()).count();
        self.reserve(count.saturating_mul(new.text().len()) / 8, 24)?;
        Ok(self.string(string.text().replace(old.text(), new.text())))
    }

    /// `(string->number string)` or `(string->number string radix)`
    pub fn read_number(&mut self, string: Id<Str>, more: &[Value]) -> Computed {
        let radix = super::strings::radix(more)?;
        let string = self.heap[string].clone();
        if string.text().len() as u64 > MAX_INTEGER_BITS {
            Err(Fault::IntegerTooLarge)?;
        }
        self.spend((string.text().len() / 16).pow(2))?;
        let text = string.text().to_ascii_lowercase();
        // Each of these letters can stand for the `e` of an exponent.
        let with_exponent = || numerals::float(&text.replace(['s', 'f', 'd', 'l'], "e"));
        let is_decimal = radix == 10;
        let other_float = || with_exponent().filter(|_| is_decimal).map(Numeral::Float);
        let has_point = || numerals::read(&text.replacen('.', "", 1), radix, false).is_some();
        match numerals::read(&text, radix, false).or_else(other_float) {
            Some(Numeral::Exact(terms)) => self.in_lowest_terms(terms),
            Some(Numeral::Float(number)) => Ok(number.into()),
            None if numerals::is_complex(&text) => Err(COMPLEX)?,
            None if !is_decimal && has_point() => {
                Err(Fault::Unsupported("reads a float, and that is supported only in radix 10"))?
            }
            None => Ok(Value::False),
        }
    }

    pub fn symbol_name(&self, Symbol(symbol): Symbol) -> &str {
        match symbol {
            Value::MadeSymbol(name) => self.heap[name].text(),
            Value::Symbol(index) => self.tree.name_at(index),
            _ => "",
        }
    }

    pub fn symbols_ascend(&self, symbols: &[Value]) -> Computed<bool> {
        let name = |(position, &symbol)| Ok(self.symbol_name(Symbol::check(symbol, position)?));
        let names: Vec<&str> = symbols.iter().enumerate().map(name).collect::<Computed<_>>()?;
        Ok(names.is_sorted_by(|a, b| a < b))
    }

    /// The symbol with this `name`. It is the program's own, if the program mentions the name.
    pub fn symbol(&mut self, name: &str) -> Value {
        match self.tree.symbol(name) {
            Some(known) => Value::Symbol(known.index()),
            None => Value::MadeSymbol(self.add_string(name.to_owned(), true)),
        }
    }

    /// `gensym`: a symbol that is `eq?` to no other.
    pub fn fresh_symbol(&mut self, more: &[Value]) -> Computed {
        let stem = match optionals(0, more)? {
            [Some(Value::String(stem))] => self.text(stem)?.text().to_owned(),
            [Some(stem)] => self.symbol_name(Symbol::check(stem, 0)?).to_owned(),
            [None] => "g".to_owned(),
        };
        let name = format!("{stem}{}", self.heap.strings.made() + 1);
        Ok(Value::MadeSymbol(self.add_string(name, false)))
    }

    /// The character with this `code`.
    pub fn coded_character(&self, code: Value) -> Computed<char> {
        let found = u32::try_from(self.index(code, 0)?).ok().and_then(char::from_u32);
        found.ok_or_else(|| Expected::CodePoint.but_found(code, 0))
    }
}

/// Whether `holds` accepts the order of each character and the next, once each is folded.
pub fn characters_in_order(
    values: &[Value],
    fold: fn(char) -> char,
    holds: fn(Ordering) -> bool,
) -> Computed<bool> {
    Ok(characters(values)?.windows(2).all(|pair| holds(fold(pair[0]).cmp(&fold(pair[1])))))
}

pub fn upper(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

pub fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

/// What a comparison that ignores case sees. Going by way of the capital makes `ς` and `σ` alike.
pub fn folded(character: char) -> char {
    lower(upper(character))
}

/// Likewise, and `ß` is as `ss`.
pub fn folded_text(text: &str) -> String {
    text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

/// A letter such as `ß` has no single capital.
fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    (characters.len() == 1).then(|| characters.next())?
}

fn characters(values: &[Value]) -> Computed<Vec<char>> {
    values.iter().enumerate().map(|(position, &value)| char::check(value, position)).collect()
}
