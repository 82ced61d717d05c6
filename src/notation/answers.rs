//! Values, as a program prints them. Each function gives `None` if that takes over `limit` bytes.

use super::UNSET;
use super::data::{Style, structure};
use super::read_back::{Leaves, Limits, ReadBack, Subject, Term};
use crate::error::Error;
use crate::languages::{ATOM, Data, Program};
use crate::machine::CellName;
use crate::state::{State, Value};
use crate::wording::literals;
use crate::wording::text::Text;
use crate::wording::words::harmless;

pub fn answer(program: &Program, state: &State, value: &Value, limit: usize) -> Option<String> {
    printed(program, state, value, limit, true)
}

/// As [`answer`], with no quotes around strings.
pub fn displayed(program: &Program, state: &State, value: &Value, limit: usize) -> Option<String> {
    printed(program, state, value, limit, false)
}

/// As [`answer`], with a function read back as a term. The error has no place yet.
pub fn answer_as_term(
    program: &Program,
    state: &State,
    value: &Value,
    limit: usize,
) -> Result<Option<String>, Error> {
    let read_back = ReadBack { program, state, limits: Limits::exact(limit) };
    let term = read_back.term(&Subject::Value(value.clone()), &mut Atoms { program, big: None })?;
    Ok(term.map(|term| term.text))
}

/// In an answer, all but functions are written as the program would print them.
struct Atoms<'p> {
    program: &'p Program,
    /// The latest big integer, whose digits are slow to work out again.
    big: Option<(u64, String)>,
}

impl<'p> Leaves<'p> for Atoms<'p> {
    fn leaf(&mut self, value: &Value, _: usize) -> Option<Term<'p>> {
        let text = match value {
            Value::Closure(_) | Value::Delayed(_) => return None,
            Value::Bool(truth) => return Some(Term::name(if *truth { "true" } else { "false" })),
            Value::Primitive(builtin) => return Some(Term::name(builtin.name)),
            Value::Big(big) => {
                self.big.take_if(|(number, _)| *number != big.number);
                self.big.get_or_insert_with(|| (big.number, big.value.to_string())).1.clone()
            }
            _ => atom(self.program, value),
        };
        Some(Term::new(text, if value.is_negative() { 0 } else { ATOM }))
    }
}

fn printed(
    program: &Program,
    state: &State,
    value: &Value,
    limit: usize,
    quotes: bool,
) -> Option<String> {
    let item = |text: &mut Text, item: &Value| match item {
        Value::String(string) if string.text().len() > limit => {
            _ = text.push_str(&" ".repeat(limit + 1))
        }
        Value::String(string) if !quotes => _ = text.push_str(&harmless(string.text())),
        _ => _ = text.push_str(&atom(program, item)),
    };
    let style =
        Style { data: program.language.values.data, limit, with_parts: false, reads_cells: true };
    let text = structure(&program.tree, state, value, style, item);
    (text.as_str().len() <= limit).then(|| text.into())
}

/// How the program prints a value, leaving out any parts that it has.
pub(super) fn atom(program: &Program, value: &Value) -> String {
    let style = &program.language.values;
    let either = |usual: &str, in_scheme: &str| {
        if style.data == Data::SExpressions { in_scheme } else { usual }.to_owned()
    };
    match value {
        Value::Int(small) => small.to_string(),
        Value::Big(big) => big.value.to_string(),
        Value::Fraction(fraction) => format!("{}/{}", fraction.terms[0], fraction.terms[1]),
        Value::Float(bits) => (style.float)(f64::from_bits(*bits)),
        Value::String(string) => literals::quoted(string.text()),
        Value::Symbol(index) => program.tree.name_at(*index).to_owned(),
        Value::Bool(true) => either("true", "#t"),
        Value::Bool(false) => either("false", "#f"),
        Value::Unit => either("()", "#<unspecified>"),
        Value::Nil => either("[]", "()"),
        Value::Failed => "*failed*".into(),
        Value::Closure(_) | Value::Primitive(_) => either("<function>", "#<procedure>"),
        Value::Continuation(_) => either(style.continuation, "#<procedure>"),
        Value::Address(cell) => {
            let (CellName::Address(address) | CellName::Thunk(address)) = cell.name;
            (style.address)(address)
        }
        Value::Record(_) => "<record>".into(),
        Value::Pair(_) => "<pair>".into(),
        Value::List(_) | Value::Vector(_) | Value::Place(_) | Value::Delayed(_) | Value::Unset => {
            UNSET.into()
        }
    }
}
