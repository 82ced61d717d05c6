//! Values as text, for `format` and `printf`.

use crate::machine::{Computed, Effect, Fault, Id, Machine, OperandType, Str, Value};

/// How a value is put into words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// As by `display`: strings and characters stand for themselves.
    Display,
    Write,
    /// As by Racket's `print`: an expression that has the value, so `'(1 2)`.
    Expression,
}

/// The machine knows no notation, so its owner gives it this. It returns `None` for a text of over
/// so many bytes.
pub type Spell = fn(&Machine, Value, Quoting, usize) -> Option<String>;

/// The most bytes that one value is spelled in.
const MOST_BYTES: usize = 64 << 20;

impl Machine {
    pub fn spelled(&mut self, value: Value, quoting: Quoting) -> Computed<String> {
        let limit = MOST_BYTES.min(self.limits.bytes / 4);
        let text = (self.spell)(self, value, quoting, limit).ok_or(Fault::OutOfMemory)?;
        self.spend(text.len())?;
        Ok(text)
    }

    /// Each of `values`, one after the other.
    pub fn spelled_in_turn(
        &mut self,
        values: &[Value],
        quoting: Quoting,
        separator: &str,
    ) -> Computed<String> {
        let mut text = String::new();
        for (index, &value) in values.iter().enumerate() {
            text += if index > 0 { separator } else { "" };
            text += &self.spelled(value, quoting)?;
            self.reserve_text(text.len())?;
        }
        Ok(text)
    }

    /// `template`, with each directive such as `~a` replaced by the next of the `arguments`.
    pub fn formatted(&mut self, template: Id<Str>, arguments: &[Value]) -> Computed<String> {
        let template = self.heap[template].clone();
        self.spend(template.text().len() / 8)?;
        let mut characters = template.text().chars();
        let mut arguments = arguments.iter();
        let mut text = String::new();
        while let Some(character) = characters.next() {
            let directive = (character == '~').then(|| characters.next().unwrap_or(' '));
            let quoting = match directive.map(|letter| letter.to_ascii_lowercase()) {
                None | Some('~') => {
                    text.push(character);
                    continue;
                }
                Some('n' | '%') => {
                    text.push('\n');
                    continue;
                }
                Some('c') if !matches!(arguments.as_slice(), [] | [Value::Char(_), ..]) => {
                    Err(Fault::BadFormat("needs a character for its `~c`"))?
                }
                Some('a' | 'c') => Quoting::Display,
                Some('s') => Quoting::Write,
                Some('v' | 'e') => Quoting::Expression,
                Some(_) => Err(Fault::Unsupported(
                    "has a directive that is not supported; use `~a`, `~s`, `~v` or `~n`",
                ))?,
            };
            let argument =
                arguments.next().ok_or(Fault::BadFormat("has too few arguments for its format"))?;
            text += &self.spelled(*argument, quoting)?;
            self.reserve_text(text.len())?;
        }
        match arguments.next() {
            Some(_) => Err(Fault::BadFormat("has too many arguments for its format"))?,
            None => Ok(text),
        }
    }

    /// Racket's `(format template …)`. Guile's has `#f` before the template, or `#t` to print.
    pub fn format(&mut self, first: Value, more: &[Value]) -> Computed {
        let text = match (first, more) {
            (Value::True | Value::False, [template, arguments @ ..]) => {
                self.formatted(Id::<Str>::check(*template, 1)?, arguments)?
            }
            _ => self.formatted(Id::<Str>::check(first, 0)?, more)?,
        };
        Ok(if first == Value::True { self.display_text(text) } else { self.string(text) })
    }

    /// Prints `value`, and then `ending`.
    pub fn display_spelled(&mut self, value: Value, quoting: Quoting, ending: &str) -> Computed {
        let text = self.spelled(value, quoting)? + ending;
        Ok(self.display_text(text))
    }

    pub fn display_text(&mut self, text: String) -> Value {
        let string = self.string(text);
        self.emit(Effect::Display(string));
        Value::Unit
    }

    /// Checks that a text of so many `bytes` fits in memory, with the copy that printing it makes.
    fn reserve_text(&self, bytes: usize) -> Computed<()> {
        let fits =
            bytes < 1 << 16 || self.footprint().saturating_add(3 * bytes) <= self.limits.bytes;
        Ok(fits.then_some(()).ok_or(Fault::OutOfMemory)?)
    }
}
