//! Values, as a trace shows them.

use std::fmt::Write;
use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::answers::{atom, normal_form};
use super::data::{Style, structure};
use super::definition::{Filling, Part, Template};
use super::glossary::Mention;
use super::long_numbers::ends;
use super::naming::{Naming, SHORT};
use super::{Name, Printer, UNSET, WHOLE};
use crate::languages::{Data, Program};
use crate::machine::Big;
use crate::state::{Closure, Env, State, Value};
use crate::wording::text::{CHARACTERS, Text, clipped};
use crate::wording::{literals, name};

/// How many texts of pairs, and of big integers, are remembered.
const REMEMBERED: usize = 256;

/// Whether a closure with this text is referred to as `c1`.
pub fn goes_by_name(closure: &Text) -> bool {
    closure.width(CHARACTERS) > SHORT
}

impl Printer {
    /// A value on its own.
    pub fn value(&mut self, state: &State, value: &Value) -> Text {
        if self.hidden.values {
            let answer = self.unseen(|this| this.tagged(state, value));
            return self.hidden.value(answer);
        }
        self.tagged(state, value)
    }

    /// A value inside something else, where a closure goes by its label, and a long one by its name.
    pub fn mention(&mut self, state: &State, value: &Value) -> Text {
        let Value::Closure(closure) = value else { return self.value(state, value) };
        if self.hidden.values {
            return self.value(state, value);
        }
        let name = Name::Closure(closure.number);
        let label = self.label(closure);
        let write = |this: &mut Printer| Some(this.closure(state, closure));
        let in_place = match self.attempt.naming {
            _ if self.is_known(name) || self.in_figure.names_closures => None,
            _ if self.notation.names && label.is_some() => None,
            _ if self.notation.names => {
                let mentions = self.glossary.mentions.len();
                let text = write(self).filter(|text| self.is_whole() || !goes_by_name(text));
                self.glossary.mentions.truncate(if text.is_some() { usize::MAX } else { mentions });
                text
            }
            Naming::Nothing => self.in_place(write),
            Naming::LongThings | Naming::Everything => self.if_short(write),
        };
        in_place.unwrap_or_else(|| {
            self.note_mention(Mention::Closure(*closure));
            label.map_or_else(|| name.into(), Text::from)
        })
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
        if let Value::Term(term) = *value
            && state.record(term).is_some_and(|term| !term.values.is_empty())
            && !self.hidden.values
        {
            let mut text = Text::from("(");
            text.push(&mention).push_str(")");
            return text;
        }
        // A pair that is written by what its cells hold is a datum, as one with no cells is.
        let is_list = self.in_figure.reads_cells
            && matches!(value, Value::Pair(_))
            && self.program.language.values.data == Data::SExpressions;
        if self.hidden.values || !(is_list || needs_quote(&self.program, value)) {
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
        if let Some(word) = self.words.get(Name::Closure(closure.number)) {
            return Some(word);
        }
        let function = self.program.tree.function_at(closure.lambda)?;
        name::label(self.name(function.name?), closure.number)
    }

    /// All the digits of a big integer.
    pub fn digits(&mut self, big: &Big) -> Arc<str> {
        self.digits.take_if(|(cached, _)| *cached != big.number);
        self.digits.get_or_insert_with(|| (big.number, big.value.to_string().into())).1.clone()
    }

    /// A value, in the notation's template if it is a number or a boolean.
    fn tagged(&mut self, state: &State, value: &Value) -> Text {
        let text = self.unhidden(state, value);
        let template: &Template = match value {
            Value::Int(_) | Value::Big(_) | Value::Float(_) | Value::Fraction(_) => {
                &self.notation.value.number
            }
            Value::Bool(_) => &self.notation.value.boolean,
            _ => return text,
        };
        if template.is_just(Part::Value) {
            text
        } else {
            template.filled(|out, _| _ = out.push(&text))
        }
    }

    fn unhidden(&mut self, state: &State, value: &Value) -> Text {
        let max_width = self.max_width;
        match value {
            Value::Closure(closure) => self.closure(state, closure),
            Value::Vector(_) | Value::Record(_) => self.data(state, value),
            Value::Pair(_) | Value::List(_) if !self.can_remember_pairs() => {
                self.data(state, value)
            }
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
            Value::Symbol(_) | Value::MadeSymbol(_) | Value::Fraction(_) => {
                self.clipped(&atom(&self.program, state, value))
            }
            Value::Unit if self.program.language.values.data == Data::SExpressions => {
                "(void)".into()
            }
            Value::Primitive(builtin) => builtin.name.into(),
            Value::StructFunction(index) => {
                self.clipped(self.name(self.program.tree.structs.function(*index).name))
            }
            Value::Term(_) => {
                let term =
                    normal_form(&self.program, state, value, max_width.min(self.whole_bytes_left));
                self.count_whole_bytes(term.len());
                self.clipped(&term)
            }
            Value::Address(cell) | Value::Place(cell) => cell.name.to_string().into(),
            Value::Continuation(k) => self.captured(state, *k),
            Value::Delayed(code) => {
                let mut text = Text::from("delay(");
                text.push(&self.expr(code.expr)).push_str(", ");
                self.push_env(&mut text, state, code.env);
                text.push_str(")");
                text.into_fitted(max_width)
            }
            Value::Int(_)
            | Value::Float(_)
            | Value::Char(_)
            | Value::Bool(_)
            | Value::Unit
            | Value::Nil
            | Value::Failed
            | Value::Unset => atom(&self.program, state, value).into(),
        }
    }

    /// `(lambda (x) x, ρ0)`, or without the environment under dynamic scope.
    fn closure(&mut self, state: &State, closure: &Closure) -> Text {
        let text = self.closure_with(state, closure, true);
        // In place, it is as wide as its line allows.
        let is_in_place = self.attempt.naming < Naming::Everything;
        if is_in_place { text } else { text.into_fitted(self.max_width) }
    }

    /// What a closure's name stands for. The code is not shortened to make room for the environment.
    pub fn closure_definition(&mut self, state: &State, closure: &Closure) -> Text {
        self.closure_with(state, closure, false)
    }

    fn closure_with(&mut self, state: &State, closure: &Closure, may_drop_code: bool) -> Text {
        let notation = self.notation.clone();
        let template = if closure.env.is_some() {
            &notation.value.closure
        } else {
            &notation.value.dynamic_closure
        };
        let code = Filling::of_lambda(&self.program, closure.lambda);
        template.filled(|text, slot| match code.iter().find(|(part, _)| *part == slot.part) {
            Some((Part::Code | Part::Body, filling)) if may_drop_code => {
                self.fill(state, text.open(), slot, filling);
                text.close();
            }
            Some((_, filling)) => self.fill(state, text, slot, filling),
            None => self.push_env(text, state, closure.env.unwrap_or(Env::INITIAL)),
        })
    }

    /// The text of a pair never changes, unless its closures are in place on some lines only.
    fn can_remember_pairs(&self) -> bool {
        !self.is_whole() && !self.notation.defines_names_when_used()
    }

    /// A pair, a vector or a record. A trace writes its cells as addresses, so the text never changes.
    fn data(&mut self, state: &State, value: &Value) -> Text {
        let data = self.program.language.values.data;
        let is_brief = self.max_width < WHOLE;
        // Writing too much lets the shortening choose between outer and inner items.
        let limit = if is_brief { 2 * self.max_width } else { self.whole_bytes_left.min(WHOLE) };
        // What `structure` does not read through is written by its cells.
        let reads_cells = mem::take(&mut self.in_figure.reads_cells);
        let style = Style { data, limit, with_parts: is_brief, reads_cells, is_expression: false };
        let tree = self.program.tree.clone();
        let item = |text: &mut Text, item: &Value| match item {
            Value::Int(small) => _ = write!(text, "{small}"),
            Value::Closure(_) => _ = text.push(&self.mention(state, item)),
            // The notation's template for numbers is for whole values, and not for items.
            _ if !self.hidden.values => _ = text.push(&self.unhidden(state, item)),
            _ => _ = text.push(&self.value(state, item)),
        };
        let text = structure(&tree, state, value, style, item);
        self.in_figure.reads_cells = reads_cells;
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
        _ => matches!(value, Value::Symbol(_) | Value::MadeSymbol(_) | Value::Nil),
    };
    is_datum && program.language.values.data == Data::SExpressions
}
