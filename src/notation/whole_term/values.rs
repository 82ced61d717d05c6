//! Substitution: what stands in a term for a variable, and for a value.

use super::{MOST_CELLS, Part, Reading, code};
use crate::languages::{ATOM, Level};
use crate::machine::{CellName, Env, Value};
use crate::notation::pairs::{Style, structure};
use crate::notation::values::needs_quote;
use crate::notation::{BRIEF, Notation};
use crate::syntax::{ExprId, Reach, Symbol, Variable};
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// How deep data and code may be inside each other. This bounds the recursion.
const MOST_NESTING: usize = 3;

/// How many bindings are walked before the environment's index is asked.
const NEARBY: usize = 1 << 9;

impl Reading<'_> {
    /// What stands for `part`: a free variable's value, and the code of a function or a delayed argument.
    pub(super) fn resolved(&mut self, mut part: Part) -> Part {
        let heap = self.machine.heap();
        // A variable may be delayed as itself, and so lead round in a circle.
        for _ in 0..NEARBY {
            part = match part {
                Part::Code { expr, root, env, .. }
                    if let Some(value) = self.meaning(expr, root, env) =>
                {
                    Part::Value(value)
                }
                Part::Value(Value::Closure(id)) if self.name_of(Value::Closure(id)).is_none() => {
                    code(heap[id].site, heap[id].env)
                }
                Part::Value(Value::Delayed(id)) => code(heap[id].expr, heap[id].env),
                Part::Value(Value::Place(cell))
                    if matches!(heap[cell].name, CellName::Thunk(_)) =>
                {
                    Part::Value(heap[cell].content)
                }
                _ => break,
            };
        }
        part
    }

    /// The value of `expr`, if it is a variable that is free in `root`, and that the program has bound.
    fn meaning(&self, expr: ExprId, root: ExprId, env: Env) -> Option<Value> {
        let tree = &self.reader.program.tree;
        let heap = self.machine.heap();
        let name =
            tree.variable(expr).filter(|_| !self.reader.scopes.is_bound_in(expr, root))?.name;
        let nearby =
            heap.bindings_of(env).take(NEARBY).find(|binding| tree[binding.binder].name == name);
        let far = || {
            self.machine
                .find(Variable { name, reach: Reach::ByName }, env)
                .or(self.machine.defined(name))
        };
        let value = nearby.or_else(|| Some(&heap[far()?]))?.value;
        (value != Value::Unset).then_some(value)
    }

    /// The name of a top-level or recursive function.
    fn name_of(&self, value: Value) -> Option<Symbol> {
        let Value::Closure(closure) = value else { return None };
        let closure = &self.machine.heap()[closure];
        self.reader
            .defined
            .get(&closure.number)
            .or(self.reader.scopes.recursive.get(&closure.site))
            .copied()
    }

    /// A value that is not written as code.
    pub(super) fn value(&mut self, value: Value, room: usize) -> (String, Level) {
        let program = &self.reader.program;
        let heap = self.machine.heap();
        let data = program.language.values.data;
        if let Some(name) = self.name_of(value) {
            self.free.insert(name);
            return (clipped(program.tree.name(name), BRIEF, CHARACTERS).into_owned(), ATOM);
        }
        let text = match value {
            Value::Pair(_) | Value::List(_) | Value::Vector(_) | Value::Record(_)
                if self.nesting >= MOST_NESTING =>
            {
                ELLIPSIS.into()
            }
            Value::Pair(_) | Value::List(_) | Value::Vector(_) | Value::Record(_) => {
                self.nesting += 1;
                let style = Style { data, limit: room, with_parts: false, reads_cells: false };
                let item = |text: &mut Text, item| {
                    _ = text.push_str(&self.write(Part::Value(item), None, room / 4).text)
                };
                let text = structure(&program.tree, heap, value, style, item);
                self.nesting -= 1;
                self.is_shortened |= text.as_str().len() > room;
                String::from(text)
            }
            _ => Notation::new(program, BRIEF).value(self.machine, value).into(),
        };
        if let Value::Address(cell) | Value::Place(cell) = value
            && self.cells.len() <= MOST_CELLS
            && !self.cells.contains(&cell)
        {
            self.cells.push(cell);
        }
        let quote = if self.nesting == 0 && needs_quote(program, value) { "'" } else { "" };
        let is_negative = value.is_number()
            && program.language.has_grouping
            && self.machine.to_float(value).is_sign_negative();
        (format!("{quote}{text}"), if is_negative { 0 } else { ATOM })
    }
}
