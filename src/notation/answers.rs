//! Values, as a program prints them. Each function gives `None` if that takes over `limit` bytes.

use super::UNSET;
use super::data::{Style, structure};
use super::read_back::{Leaves, Limits, ReadBack, Subject, Term};
use crate::error::Error;
use crate::languages::{ATOM, Data, Language, Program, ValueStyle};
use crate::machine::{self, CellName, Machine, Quoting, RecordKind, Tree};
use crate::state::{State, Value};
use crate::wording::literals;
use crate::wording::text::{ELLIPSIS, Text};
use crate::wording::words::harmless;

pub fn answer(program: &Program, state: &State, value: &Value, limit: usize) -> Option<String> {
    printed(&program.tree, &program.language.values, state, value, limit, Quoting::Write)
}

/// As [`answer`], with no quotes around strings.
pub fn displayed(program: &Program, state: &State, value: &Value, limit: usize) -> Option<String> {
    let style = &program.language.values;
    let text = printed(&program.tree, style, state, value, limit, Quoting::Display)?;
    Some(harmless(&text).into_owned()).filter(|text| text.len() <= limit)
}

/// What a machine's `format` makes of a value. Only Scheme has that.
pub fn spell(
    machine: &Machine,
    value: machine::Value,
    quoting: Quoting,
    limit: usize,
) -> Option<String> {
    let style = &Language::scheme().values;
    printed(machine.tree(), style, &State::of(machine), &Value::of(machine, value), limit, quoting)
}

/// As [`answer`], with a function read back as a term. The error has no place yet.
pub fn answer_as_term(
    program: &Program,
    state: &State,
    value: &Value,
    limit: usize,
) -> Result<Option<String>, Error> {
    let read_back = ReadBack { program, state, limits: Limits::exact(limit) };
    let term =
        read_back.term(&Subject::Value(value.clone()), &mut Atoms { program, state, big: None })?;
    Ok(term.map(|term| term.text))
}

/// A term of a run that normalises. Past about `max_width` bytes, its parts are `…`.
pub(super) fn normal_form(
    program: &Program,
    state: &State,
    term: &Value,
    max_width: usize,
) -> String {
    let limits = Limits { max_bytes: usize::MAX, max_width, max_depth: max_width };
    let atoms = &mut Atoms { program, state, big: None };
    let term = ReadBack { program, state, limits }.term(&Subject::Value(term.clone()), atoms);
    term.ok().flatten().map_or_else(|| ELLIPSIS.into(), |term| term.text)
}

/// In an answer, all but functions are written as the program would print them.
struct Atoms<'p> {
    program: &'p Program,
    state: &'p State<'p>,
    /// The latest big integer, whose digits are slow to work out again.
    big: Option<(u64, String)>,
}

impl<'p> Leaves<'p> for Atoms<'p> {
    fn leaf(&mut self, value: &Value, _: usize) -> Option<Term<'p>> {
        let text = match value {
            Value::Closure(_) | Value::Delayed(_) | Value::Term(_) => return None,
            Value::Bool(truth) => return Some(Term::name(if *truth { "true" } else { "false" })),
            Value::Primitive(builtin) => return Some(Term::name(builtin.name)),
            Value::Big(big) => {
                self.big.take_if(|(number, _)| *number != big.number);
                self.big.get_or_insert_with(|| (big.number, big.value.to_string())).1.clone()
            }
            _ => atom(self.program, self.state, value),
        };
        Some(Term::new(text, if value.is_negative() { 0 } else { ATOM }))
    }
}

fn printed(
    tree: &Tree,
    values: &ValueStyle,
    state: &State,
    value: &Value,
    limit: usize,
    quoting: Quoting,
) -> Option<String> {
    let item = |text: &mut Text, item: &Value| {
        _ = match (item, quoting) {
            (Value::String(string) | Value::MadeSymbol(string), _)
                if string.text().len() > limit =>
            {
                text.push_str(&" ".repeat(limit + 1))
            }
            (Value::String(string) | Value::MadeSymbol(string), Quoting::Display) => {
                text.push_str(string.text())
            }
            (&Value::Symbol(index), Quoting::Display) => text.push_str(tree.name_at(index)),
            (Value::Char(character), Quoting::Display) => text.push_str(&character.to_string()),
            _ => text.push_str(&styled_atom(tree, values, state, item)),
        }
    };
    let is_expression = quoting == Quoting::Expression;
    let style =
        Style { data: values.data, limit, with_parts: false, reads_cells: true, is_expression };
    let text = structure(tree, state, value, style, item);
    (text.as_str().len() <= limit).then(|| text.into())
}

/// How the program prints a value, leaving out any parts that it has.
pub(super) fn atom(program: &Program, state: &State, value: &Value) -> String {
    styled_atom(&program.tree, &program.language.values, state, value)
}

fn styled_atom(tree: &Tree, style: &ValueStyle, state: &State, value: &Value) -> String {
    let choose = |is_like_scheme: bool, usual: &str, in_scheme: &str| {
        if is_like_scheme { in_scheme } else { usual }.to_owned()
    };
    let either = |usual, in_scheme| choose(style.data == Data::SExpressions, usual, in_scheme);
    let datum = |usual, in_scheme| choose(style.data.is_like_scheme(), usual, in_scheme);
    match value {
        Value::Int(small) => small.to_string(),
        Value::Big(big) => big.value.to_string(),
        Value::Fraction(fraction) => format!("{}/{}", fraction.terms[0], fraction.terms[1]),
        Value::Float(bits) => (style.float)(f64::from_bits(*bits)),
        Value::String(string) => literals::quoted(string.text()),
        Value::Symbol(index) => literals::symbol(tree.name_at(*index)),
        Value::MadeSymbol(name) => literals::symbol(name.text()),
        Value::Char(character) => literals::character(*character),
        Value::Bool(true) => datum("true", "#t"),
        Value::Bool(false) => datum("false", "#f"),
        Value::Unit => either("()", "#<unspecified>"),
        Value::Nil => datum("[]", "()"),
        Value::Failed => "*failed*".into(),
        Value::Closure(_) | Value::Primitive(_) | Value::StructFunction(_) => {
            either("<function>", "#<procedure>")
        }
        Value::Continuation(_) => either(style.continuation, "#<procedure>"),
        Value::Address(cell) => {
            let (CellName::Address(address) | CellName::Thunk(address)) = cell.name;
            (style.address)(address)
        }
        Value::Record(record) => match state.record(*record).map(|record| record.kind) {
            Some(RecordKind::Promise) => "#<promise>".into(),
            _ => "<record>".into(),
        },
        Value::Pair(_) => "<pair>".into(),
        Value::List(_)
        | Value::Term(_)
        | Value::Vector(_)
        | Value::Place(_)
        | Value::Delayed(_)
        | Value::Unset => UNSET.into(),
    }
}
