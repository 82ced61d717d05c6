//! Functions by the names that the program gives them, and calls as a person would write them.

use super::Notation;
use super::pairs::{Style, structure};
use super::values::atom;
use crate::languages::{Data, Program};
use crate::machine::{Control, Expr, Machine, Rule, Value};
use crate::syntax::{ExprId, Function, Symbol};
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// The most characters of one argument or result.
const ROOM: usize = 40;

const MOST_ARGUMENTS: usize = 8;

/// An integer or a fraction of more bits than this takes too long to write at every call.
const MOST_BITS: u64 = 1 << 12;

#[derive(Clone)]
pub struct Functions {
    program: Program,
}

impl Functions {
    pub fn of(program: &Program) -> Functions {
        Functions { program: program.clone() }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let tree = &self.program.tree;
        tree.functions().filter_map(|(_, function)| Some(tree.name(function.name?)))
    }

    /// The function whose body the latest step has entered, with all its arguments.
    pub fn entered(&self, machine: &Machine) -> Option<Function> {
        let (Rule::Call | Rule::Loop, Control::Eval(body, _)) = (machine.rule(), machine.control())
        else {
            return None;
        };
        let tree = &self.program.tree;
        let wants_more = tree.lambda(body).is_some() && tree.spelling(body).merged;
        tree.function_with_body(body).filter(|_| !wants_more)
    }

    /// The innermost function that `expr` is written in.
    pub fn around(&self, expr: ExprId) -> Option<Function> {
        let inner = self.program.span(expr);
        let spans = self
            .program
            .tree
            .functions()
            .map(|(body, function)| (self.program.span(body), function));
        let around = spans.filter(|(span, _)| span.start <= inner.start && inner.end <= span.end);
        around
            .min_by_key(|(span, function)| (span.end - span.start, function.site.index()))
            .map(|(_, function)| function)
    }

    /// Its name, or else `<function at 2:5>`.
    pub fn name(&self, function: Function) -> String {
        match function.name {
            Some(name) => clipped(self.program.tree.name(name), ROOM, CHARACTERS).into_owned(),
            None => format!("<function at {}>", self.program.place(function.site)),
        }
    }

    /// `fact(2)`, for the call at `site` that the latest step has made.
    pub fn call(&self, machine: &Machine, site: ExprId) -> Option<String> {
        let function = self.entered(machine)?;
        let Control::Eval(_, env) = machine.control() else { return None };
        let values: Vec<Value> = machine
            .heap()
            .bindings_of(env)
            .take(function.parameters)
            .map(|binding| binding.value)
            .collect();
        let mut arguments: Vec<String> = values
            .iter()
            .rev()
            .take(MOST_ARGUMENTS)
            .map(|&value| self.value(machine, value))
            .collect();
        arguments.extend((values.len() > MOST_ARGUMENTS).then(|| ELLIPSIS.to_string()));
        let name = self.name(Function { name: function.name.or(self.callee(site)), ..function });
        Some(match self.program.language.values.data {
            Data::SExpressions => format!("({})", [&[name], &arguments[..]].concat().join(" ")),
            Data::Braces => format!("{{{}}}", [&[name], &arguments[..]].concat().join(" ")),
            Data::Tuples | Data::Lists => format!("{name}({})", arguments.join(", ")),
        })
    }

    /// The variable that the call at `site` applies. It will do for a function with no name of its own.
    fn callee(&self, site: ExprId) -> Option<Symbol> {
        let tree = &self.program.tree;
        let Expr::Call { function, .. } = tree[site] else { return None };
        let name = tree.variable(function)?.name;
        // A built-in such as `map` makes its calls from the site of its own.
        self.program.conventions.initial_value_in(tree, name).is_none().then_some(name)
    }

    /// A value in few characters, and with no name such as c1 or ρ1 that would need a definition.
    pub fn value(&self, machine: &Machine, value: Value) -> String {
        let heap = machine.heap();
        let style = Style {
            data: self.program.language.values.data,
            limit: 2 * ROOM,
            with_parts: true,
            reads_cells: true,
        };
        let item = |text: &mut Text, item| _ = text.push_str(&self.item(machine, item));
        structure(&self.program.tree, heap, heap.dereference(value), style, item)
            .into_fitted(ROOM)
            .into()
    }

    fn item(&self, machine: &Machine, value: Value) -> String {
        let heap = machine.heap();
        let written = match value {
            Value::Closure(closure)
                if let Some(function) =
                    self.program.tree.function_with_body(heap[closure].code.body) =>
            {
                self.name(function)
            }
            Value::Primitive(builtin) => builtin.name.to_owned(),
            Value::Delayed(thunk) => {
                Notation::new(&self.program, ROOM).expr(heap[thunk].expr).to_string()
            }
            Value::String(_) => Notation::new(&self.program, ROOM).value(machine, value).into(),
            Value::Big(big) if heap[big].value.bits() > MOST_BITS => "<a long number>".to_owned(),
            Value::Fraction(fraction)
                if heap[fraction].terms.iter().any(|term| term.bits() > MOST_BITS) =>
            {
                "<a long number>".to_owned()
            }
            _ => atom(&self.program, heap, value),
        };
        clipped(&written, ROOM, CHARACTERS).into_owned()
    }
}
