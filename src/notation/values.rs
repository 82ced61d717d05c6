//! Values, as a trace shows them and as a program prints them.

use std::fmt::Write;
use std::sync::Arc;

use super::long_numbers::ends;
use super::pairs::{Style, structure};
use super::{Name, Notation, UNSET, WHOLE};
use crate::languages::{Data, Program};
use crate::machine::{Big, CellName, Closure, Heap, Machine, Scope, Value};
use crate::wording::text::{CHARACTERS, Text, clipped};
use crate::wording::words::harmless;
use crate::wording::{literals, name};

/// The longest closure that is written out wherever it is used. Longer ones go by name.
const SHORT_CLOSURE: usize = 24;

/// How many texts of pairs, and of big integers, are remembered.
const REMEMBERED: usize = 256;

/// Whether a closure with this text is referred to as `c1`.
pub fn goes_by_name(closure: &Text) -> bool {
    closure.width(CHARACTERS) > SHORT_CLOSURE
}

impl Notation {
    /// A value on its own.
    pub fn value(&mut self, machine: &Machine, value: Value) -> Text {
        let text = self.spelled(machine, value);
        self.hidden.value(text)
    }

    fn spelled(&mut self, machine: &Machine, value: Value) -> Text {
        let heap = machine.heap();
        let room = self.room;
        match value {
            Value::Closure(closure) => self.closure(machine, &heap[closure]),
            Value::Vector(_) | Value::Record(_) => self.pairs(machine, value),
            Value::Pair(_) | Value::List(_) if room == WHOLE => self.pairs(machine, value),
            Value::Pair(pair) | Value::List(pair) => {
                self.pairs.get(&heap[pair].number).cloned().unwrap_or_else(|| {
                    if self.pairs.len() >= REMEMBERED {
                        self.pairs.clear();
                    }
                    let text = self.pairs(machine, value);
                    self.pairs.insert(heap[pair].number, text.clone());
                    text
                })
            }
            Value::Big(big) if room < WHOLE => self.brief_integer(&heap[big]),
            Value::Fraction(fraction) if room < WHOLE => {
                let [above, below] = heap[fraction].terms.each_ref().map(|term| ends(term, room));
                clipped(&format!("{above}/{below}"), room, CHARACTERS).into_owned().into()
            }
            Value::Big(big) => {
                let digits = self.digits(&heap[big]);
                self.spend(digits.len());
                clipped(&digits, self.room, CHARACTERS).into_owned().into()
            }
            // Only as much of a string is looked at as could be shown.
            Value::String(string) => {
                let written = literals::quoted(&clipped(heap[string].text(), room, CHARACTERS));
                self.spend(written.len());
                clipped(&written, self.room, CHARACTERS).into_owned().into()
            }
            Value::Symbol(_) | Value::Fraction(_) => {
                clipped(&atom(&self.program, heap, value), room, CHARACTERS).into_owned().into()
            }
            Value::Unit if self.program.language.values.data == Data::SExpressions => {
                "(void)".into()
            }
            Value::Primitive(builtin) => builtin.name.into(),
            Value::Address(cell) | Value::Place(cell) => heap[cell].name.to_string().into(),
            Value::Continuation(k) => {
                let mut text = Text::from("<");
                text.push_name(Name::Continuation(heap[k].top.pushed_at)).push_str(">");
                text
            }
            Value::Delayed(thunk) => {
                let mut text = Text::from("delay(");
                text.push(&self.expr(heap[thunk].expr)).push_str(", ");
                self.hidden.push_env(&mut text, Name::of_env(heap, heap[thunk].env));
                text.push_str(")");
                text.into_fitted(room)
            }
            Value::Int(_)
            | Value::Float(_)
            | Value::True
            | Value::False
            | Value::Unit
            | Value::Nil
            | Value::Failed
            | Value::Unset => atom(&self.program, heap, value).into(),
        }
    }

    fn brief_integer(&mut self, big: &Big) -> Text {
        if self.integers.len() >= REMEMBERED {
            self.integers.clear();
        }
        let room = self.room;
        let brief = || clipped(&ends(&big.value, room), room, CHARACTERS).into_owned().into();
        self.integers.entry(big.number).or_insert_with(brief).clone()
    }

    fn pairs(&mut self, machine: &Machine, value: Value) -> Text {
        let data = self.program.language.values.data;
        let is_brief = self.room < WHOLE;
        // Writing past the room lets the shortening choose between outer and inner items.
        let limit = if is_brief { 2 * self.room } else { self.allowance.min(WHOLE) };
        let tree = self.program.tree.clone();
        let item = |text: &mut Text, item| match item {
            Value::Int(small) => _ = write!(text, "{small}"),
            _ => _ = text.push(&self.mention(machine, item)),
        };
        let text = structure(
            &tree,
            machine.heap(),
            value,
            Style { data, limit, with_parts: is_brief, reads_cells: false },
            item,
        );
        self.spend(text.as_str().len());
        text.into_fitted(self.room)
    }

    /// `fact#1`, if a definition names the closure and this notation goes by such names.
    pub fn label(&self, closure: &Closure) -> Option<String> {
        if !self.has_labels || self.room == WHOLE || self.hidden.values {
            return None;
        }
        name::label(self.program.tree.function_name(closure.site)?, closure.number)
    }

    /// A value inside something else, where a closure goes by its label, and a long one by its name.
    pub fn mention(&mut self, machine: &Machine, value: Value) -> Text {
        if let Value::Closure(closure) = value
            && let Some(label) = self.label(&machine.heap()[closure])
        {
            return Text::from(label).standing_for(Name::Closure(machine.heap()[closure].number));
        }
        let text = self.value(machine, value);
        match value {
            Value::Closure(closure)
                if self.room < WHOLE && !self.hidden.values && goes_by_name(&text) =>
            {
                Name::Closure(machine.heap()[closure].number).into()
            }
            _ => text,
        }
    }

    /// As `mention`, among the parts of an expression, where a symbol or a list is quoted.
    pub fn operand(&mut self, machine: &Machine, value: Value) -> Text {
        let mention = self.mention(machine, value);
        if self.hidden.values || !needs_quote(&self.program, value) {
            return mention;
        }
        let mut text = Text::from("'");
        text.push(&mention);
        text
    }

    /// `(lambda (x) x, ρ0)`, or without the environment under dynamic scope.
    pub fn closure(&mut self, machine: &Machine, closure: &Closure) -> Text {
        let mut text = Text::from("(");
        text.open().push(&self.expr(closure.site)).close();
        if machine.semantics().scope == Scope::Lexical {
            self.hidden.push_env(text.push_str(", "), Name::of_env(machine.heap(), closure.env));
        }
        text.push_str(")");
        text.into_fitted(self.room).standing_for(Name::Closure(closure.number))
    }

    /// All the digits of a big integer.
    pub fn digits(&mut self, big: &Big) -> Arc<str> {
        self.digits.take_if(|(cached, _)| *cached != big.number);
        self.digits.get_or_insert_with(|| (big.number, big.value.to_string().into())).1.clone()
    }
}

/// Whether `value` is quoted where it stands for an expression.
pub(super) fn needs_quote(program: &Program, value: Value) -> bool {
    // A pair that is written by its cells is not a datum that could be quoted.
    let is_datum = match value {
        Value::Pair(_) => !program.conventions.pairs_have_cells,
        _ => matches!(value, Value::Symbol(_) | Value::Nil),
    };
    is_datum && program.language.values.data == Data::SExpressions
}

/// A value as the program prints it, or `None` if that takes over `limit` bytes.
pub fn answer(program: &Program, heap: &Heap, value: Value, limit: usize) -> Option<String> {
    printed(program, heap, value, limit, true)
}

/// As [`answer`], with no quotes around strings.
pub fn displayed(program: &Program, heap: &Heap, value: Value, limit: usize) -> Option<String> {
    printed(program, heap, value, limit, false)
}

fn printed(
    program: &Program,
    heap: &Heap,
    value: Value,
    limit: usize,
    quotes: bool,
) -> Option<String> {
    let item = |text: &mut Text, item: Value| match item {
        Value::String(string) if heap[string].text().len() > limit => {
            _ = text.push_str(&" ".repeat(limit + 1))
        }
        Value::String(string) if !quotes => _ = text.push_str(&harmless(heap[string].text())),
        _ => _ = text.push_str(&atom(program, heap, item)),
    };
    let style =
        Style { data: program.language.values.data, limit, with_parts: false, reads_cells: true };
    let text = structure(&program.tree, heap, value, style, item);
    (text.as_str().len() <= limit).then(|| text.into())
}

/// How the program prints a value that has no parts.
pub(super) fn atom(program: &Program, heap: &Heap, value: Value) -> String {
    let style = &program.language.values;
    let either = |usual: &str, in_scheme: &str| {
        if style.data == Data::SExpressions { in_scheme } else { usual }.to_owned()
    };
    match value {
        Value::Int(small) => small.to_string(),
        Value::Big(big) => heap[big].value.to_string(),
        Value::Fraction(fraction) => {
            format!("{}/{}", heap[fraction].terms[0], heap[fraction].terms[1])
        }
        Value::Float(bits) => (style.float)(f64::from_bits(bits)),
        Value::String(string) => literals::quoted(heap[string].text()),
        Value::Symbol(index) => program.tree.name_at(index).to_owned(),
        Value::True => either("true", "#t"),
        Value::False => either("false", "#f"),
        Value::Unit => either("()", "#<unspecified>"),
        Value::Nil => either("[]", "()"),
        Value::Failed => "*failed*".into(),
        Value::Closure(_) | Value::Primitive(_) => either("<function>", "#<procedure>"),
        Value::Continuation(_) => either(style.continuation, "#<procedure>"),
        Value::Address(cell) => {
            let (CellName::Address(address) | CellName::Thunk(address)) = heap[cell].name;
            (style.address)(address)
        }
        Value::Record(_) => "<record>".into(),
        Value::Pair(_) => "<pair>".into(),
        Value::List(_) | Value::Vector(_) | Value::Place(_) | Value::Delayed(_) | Value::Unset => {
            UNSET.into()
        }
    }
}
