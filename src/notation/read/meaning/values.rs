//! Values. This recurses only into data, and no deeper than a text may nest.

use super::{Builder, Sort};
use crate::error::Error;
use crate::machine::{CellName, RecordKind};
use crate::notation::read::syntax::MAX_DEPTH;
use crate::notation::read::written::{Atom, Node, Written};
use crate::state::{Code, Value};

impl Builder<'_> {
    pub(super) fn value(&mut self, node: Node) -> Result<Value, Error> {
        let node = self.resolved(node, Sort::VALUE)?;
        let patched = || self.patch?.value(node);
        if let Some(known) = self.values.get(&node).cloned().or_else(patched) {
            return Ok(known);
        }
        if self.depth == MAX_DEPTH {
            return Err(self.error(node, "this value is inside itself, or nests too deeply"));
        }
        self.depth += 1;
        let value = self.new_value(node)?;
        self.depth -= 1;
        self.values.insert(node, value.clone());
        Ok(value)
    }

    fn new_value(&mut self, node: Node) -> Result<Value, Error> {
        let place = self.reader.page.place(node).clone();
        Ok(match *self.reader.page.get(node) {
            Written::Atom(ref atom) => self.atom(atom.clone()),
            Written::Cell(cell) => self.cell(cell, node, false),
            Written::Closure { lambda, env } => {
                let env = env.map(|env| self.env(env)).transpose()?;
                let lambda = self.whole_code(lambda, &place)?;
                self.draft.closure(lambda, env)
            }
            Written::Delayed { expr, env } => {
                Value::Delayed(Code { expr: self.whole_code(expr, &place)?, env: self.env(env)? })
            }
            Written::Continuation { k, stack } => {
                Value::Continuation(self.continuation(k, stack)?.k)
            }
            Written::Pairs { ref heads, tail, is_list } => {
                let mut value = self.half_of_pair(tail)?;
                for &head in heads.iter().rev() {
                    let head = self.half_of_pair(head)?;
                    let pair = self.draft.pair(head, value);
                    value = if is_list { Value::List(pair) } else { Value::Pair(pair) };
                }
                value
            }
            Written::Vector { first_address, length } => {
                for address in (first_address..).take(length) {
                    self.cell(CellName::Address(address), node, true);
                }
                self.draft.vector(first_address, length)
            }
            Written::Record(ref fields) => {
                let site =
                    self.reader.code.record(fields.iter().map(|&(field, _)| field).collect());
                let mut held = Vec::new();
                for &(field, value) in fields {
                    held.push(self.place_if(value, |_, _| field.has_cell)?);
                }
                Value::Record(self.draft.record(RecordKind::Literal(site), held))
            }
            Written::Constructed { kind, ref fields } => self.constructed(node, kind, fields)?,
            Written::Term(expr) => self.term(node, expr)?,
            Written::Given => {
                let lacking = || self.error(node, "this frame needs a value in the control");
                self.value(self.given.ok_or_else(lacking)?)?
            }
            Written::Name(_)
            | Written::Unknown(..)
            | Written::Empty
            | Written::Link { .. }
            | Written::Frame(_) => {
                return Err(self.error(node, "this is not a value"));
            }
        })
    }

    fn atom(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Integer(integer) => self.draft.integer(integer),
            Atom::Fraction(terms) => self.draft.fraction(terms),
            Atom::Float(bits) => Value::Float(bits),
            Atom::String(text) => {
                self.draft.string(text, self.reader.code.program().conventions.interns_literals)
            }
            Atom::Char(character) => Value::Char(character),
            Atom::StructFunction(index) => Value::StructFunction(index),
            Atom::Symbol(name) => Value::Symbol(self.reader.code.symbol(&name).index()),
            Atom::Bool(truth) => Value::Bool(truth),
            Atom::Unit => Value::Unit,
            Atom::Nil => Value::Nil,
            Atom::Primitive(builtin) => Value::Primitive(builtin),
            Atom::Unset => Value::Unset,
            Atom::Failed => Value::Failed,
        }
    }
}
