//! Values, as a trace shows them.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::answers::atom;
use super::data::{Style, structure};
use super::long_numbers::ends;
use super::{Name, Printer, UNSET, WHOLE};
use crate::languages::{Data, Program};
use crate::machine::Big;
use crate::state::{Closure, State, Value};
use crate::wording::text::{CHARACTERS, Text, clipped};
use crate::wording::{literals, name};

/// The longest closure that is written out wherever it is used. Longer ones go by name.
const SHORT_CLOSURE: usize = 24;

/// How many texts of pairs, and of big integers, are remembered.
const REMEMBERED: usize = 256;

/// Whether a closure with this text is referred to as `c1`.
pub fn goes_by_name(closure: &Text) -> bool {
    closure.width(CHARACTERS) > SHORT_CLOSURE
}

impl Printer {
    /// A value on its own.
    pub fn value(&mut self, state: &State, value: &Value) -> Text {
        let text = self.unhidden(state, value);
        self.hidden.value(text)
    }

    /// A value inside something else, where a closure goes by its label, and a long one by its name.
    pub fn mention(&mut self, state: &State, value: &Value) -> Text {
        let Value::Closure(closure) = value else { return self.value(state, value) };
        let name = Name::Closure(closure.number);
        if let Some(label) = self.label(closure) {
            return Text::from(label).standing_for(name);
        }
        let text = self.value(state, value);
        let may_use_names = self.max_width < WHOLE && !self.hidden.values;
        if may_use_names && goes_by_name(&text) { name.into() } else { text }
    }

    /// As `mention`, for what a name is bound to or a cell holds. A worksheet does not hide that
    /// this is a cell of the store, or that it is still empty.
    pub fn held(&mut self, state: &State, held: &Value) -> Text {
        match held.place_in_store().is_some() || *held == Value::Unset {
            true => self.unhidden(state, held),
            false => self.mention(state, held),
        }
    }

    /// As `value`, for what a cell holds. A worksheet does not hide that the cell is still empty.
    pub fn content(&mut self, state: &State, content: &Value) -> Text {
        if *content == Value::Unset { UNSET.into() } else { self.value(state, content) }
    }

    /// As `mention`, among the parts of an expression, where a symbol or a list is quoted.
    pub(super) fn operand(&mut self, state: &State, value: &Value) -> Text {
        let mention = self.mention(state, value);
        if self.hidden.values || !needs_quote(&self.program, value) {
            return mention;
        }
        let mut text = Text::from("'");
        text.push(&mention);
        text
    }

    /// `fact#1`, if a definition names the closure and this printer goes by such names.
    pub fn label(&self, closure: &Closure) -> Option<String> {
        if !self.has_labels || self.max_width == WHOLE || self.hidden.values {
            return None;
        }
        let function = self.program.tree.function_at(closure.lambda)?;
        name::label(self.name(function.name?), closure.number)
    }

    /// All the digits of a big integer.
    pub fn digits(&mut self, big: &Big) -> Arc<str> {
        self.digits.take_if(|(cached, _)| *cached != big.number);
        self.digits.get_or_insert_with(|| (big.number, big.value.to_string().into())).1.clone()
    }

    fn unhidden(&mut self, state: &State, value: &Value) -> Text {
        let max_width = self.max_width;
        match value {
            Value::Closure(closure) => self.closure(closure),
            Value::Vector(_) | Value::Record(_) => self.data(state, value),
            Value::Pair(_) | Value::List(_) if max_width == WHOLE => self.data(state, value),
            Value::Pair(pair) | Value::List(pair) => {
                self.remembered(|this| &mut this.pairs, pair.number, |this| this.data(state, value))
            }
            Value::Big(big) if max_width < WHOLE => {
                let brief = |this: &mut Printer| this.clipped(&ends(&big.value, max_width));
                self.remembered(|this| &mut this.integers, big.number, brief)
            }
            Value::Fraction(fraction) if max_width < WHOLE => {
                let [above, below] = fraction.terms.each_ref().map(|term| ends(term, max_width));
                self.clipped(&format!("{above}/{below}"))
            }
            Value::Big(big) => {
                let digits = self.digits(big);
                self.count_whole_bytes(digits.len());
                self.clipped(&digits)
            }
            // Only as much of a string is looked at as could be shown.
            Value::String(string) => {
                let quoted = literals::quoted(&clipped(string.text(), max_width, CHARACTERS));
                self.count_whole_bytes(quoted.len());
                self.clipped(&quoted)
            }
            Value::Symbol(_) | Value::Fraction(_) => self.clipped(&atom(&self.program, value)),
            Value::Unit if self.program.language.values.data == Data::SExpressions => {
                "(void)".into()
            }
            Value::Primitive(builtin) => builtin.name.into(),
            Value::Address(cell) | Value::Place(cell) => cell.name.to_string().into(),
            Value::Continuation(k) => {
                let mut text = Text::from("<");
                text.push_name(k.name()).push_str(">");
                text
            }
            Value::Delayed(code) => {
                let mut text = Text::from("delay(");
                text.push(&self.expr(code.expr)).push_str(", ");
                self.hidden.push_env(&mut text, code.env.name());
                text.push_str(")");
                text.into_fitted(max_width)
            }
            Value::Int(_)
            | Value::Float(_)
            | Value::Bool(_)
            | Value::Unit
            | Value::Nil
            | Value::Failed
            | Value::Unset => atom(&self.program, value).into(),
        }
    }

    /// `(lambda (x) x, ρ0)`, or without the environment under dynamic scope.
    fn closure(&mut self, closure: &Closure) -> Text {
        let mut text = Text::from("(");
        text.open().push(&self.expr(closure.lambda)).close();
        if let Some(env) = closure.env {
            self.hidden.push_env(text.push_str(", "), env.name());
        }
        text.push_str(")");
        text.into_fitted(self.max_width).standing_for(Name::Closure(closure.number))
    }

    /// A pair, a vector or a record. Its cells are written as addresses, so the text never changes.
    fn data(&mut self, state: &State, value: &Value) -> Text {
        let data = self.program.language.values.data;
        let is_brief = self.max_width < WHOLE;
        // Writing too much lets the shortening choose between outer and inner items.
        let limit = if is_brief { 2 * self.max_width } else { self.whole_bytes_left.min(WHOLE) };
        let style = Style { data, limit, with_parts: is_brief, reads_cells: false };
        let tree = self.program.tree.clone();
        let item = |text: &mut Text, item: &Value| match item {
            Value::Int(small) => _ = write!(text, "{small}"),
            _ => _ = text.push(&self.mention(state, item)),
        };
        let text = structure(&tree, state, value, style, item);
        self.count_whole_bytes(text.as_str().len());
        text.into_fitted(self.max_width)
    }

    /// The text that `table` has for the object with this `number`, or else what `write` gives.
    fn remembered(
        &mut self,
        table: fn(&mut Printer) -> &mut FxHashMap<u64, Text>,
        number: u64,
        write: impl FnOnce(&mut Printer) -> Text,
    ) -> Text {
        if let Some(text) = table(self).get(&number) {
            return text.clone();
        }
        if table(self).len() >= REMEMBERED {
            table(self).clear();
        }
        let text = write(self);
        table(self).insert(number, text.clone());
        text
    }

    fn clipped(&self, text: &str) -> Text {
        clipped(text, self.max_width, CHARACTERS).into_owned().into()
    }
}

/// Whether `value` is quoted where it stands for an expression.
pub(super) fn needs_quote(program: &Program, value: &Value) -> bool {
    // A pair that is written by its cells is not a datum that could be quoted.
    let is_datum = match value {
        Value::Pair(_) => !program.conventions.pairs_have_cells,
        _ => matches!(value, Value::Symbol(_) | Value::Nil),
    };
    is_datum && program.language.values.data == Data::SExpressions
}
