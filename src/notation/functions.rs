//! Functions by the names that the program gives them, and calls as a person would write them.

use super::Printer;
use super::answers::atom;
use super::data::{Style, structure};
use crate::languages::{Data, Program};
use crate::machine::{self, Control, Expr, Machine, Rule};
use crate::state::{State, Value};
use crate::syntax::{ExprId, Function, Symbol};
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// The most characters of one argument or result.
const MAX_WIDTH: usize = 40;

const MOST_ARGUMENTS: usize = 8;

/// An integer or a fraction of more bits than this takes too long to write at every call.
const MOST_BITS: u64 = 1 << 12;
const LONG_NUMBER: &str = "<a long number>";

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
        let tree = &self.program.tree;
        let inner = tree.span(expr);
        let spans = tree.functions().map(|(body, function)| (tree.span(body), function));
        let around = spans.filter(|(span, _)| span.start <= inner.start && inner.end <= span.end);
        around
            .min_by_key(|(span, function)| (span.end - span.start, function.site.index()))
            .map(|(_, function)| function)
    }

    /// Its name, or else `<function at 2:5>`.
    pub fn name(&self, function: Function) -> String {
        match function.name {
            Some(name) => clipped(self.program.tree.name(name), MAX_WIDTH, CHARACTERS).into_owned(),
            None => format!("<function{}>", self.program.at(self.program.span(function.site))),
        }
    }

    /// `fact(2)`, for the call at `site` that the latest step has made.
    pub fn call(&self, machine: &Machine, site: ExprId) -> Option<String> {
        let function = self.entered(machine)?;
        let state = &State::of(machine);
        let bindings = state.bindings(state.env()?).take(function.parameters);
        let values: Vec<Value> = bindings.map(|binding| binding.value).collect();
        let shown = values.iter().rev().take(MOST_ARGUMENTS);
        let mut arguments: Vec<String> = shown.map(|value| self.brief(state, value)).collect();
        arguments.extend((values.len() > MOST_ARGUMENTS).then(|| ELLIPSIS.to_string()));
        let name = self.name(Function { name: function.name.or(self.callee(site)), ..function });
        Some(match self.program.language.values.data {
            Data::SExpressions | Data::Parenthesised => {
                format!("({})", [&[name], &arguments[..]].concat().join(" "))
            }
            Data::Braces => format!("{{{}}}", [&[name], &arguments[..]].concat().join(" ")),
            Data::Tuples | Data::Lists => format!("{name}({})", arguments.join(", ")),
        })
    }

    /// The variable that the call at `site` applies. It will do for a function with no name of its own.
    pub fn callee(&self, site: ExprId) -> Option<Symbol> {
        let tree = &self.program.tree;
        let Expr::Call { function, .. } = tree[site] else { return None };
        // In a frame that was read, a variable that nothing binds stands in for the function.
        let name = Some(tree.variable(function)?.name).filter(|&name| tree.binds(name))?;
        // A built-in such as `map` makes its calls from the site of its own.
        self.program.conventions.initial_value_in(tree, name).is_none().then_some(name)
    }

    /// A value in few characters, and with no name such as c1 or ρ1 that would need a definition.
    pub fn value(&self, machine: &Machine, value: machine::Value) -> String {
        self.brief(&State::of(machine), &Value::of(machine, value))
    }

    fn brief(&self, state: &State, value: &Value) -> String {
        let data = self.program.language.values.data;
        let style = Style {
            data,
            limit: 2 * MAX_WIDTH,
            with_parts: true,
            reads_cells: true,
            is_expression: false,
        };
        let item = |text: &mut Text, item: &Value| _ = text.push_str(&self.item(state, item));
        let text =
            structure(&self.program.tree, state, &state.contents(value.clone()), style, item);
        text.into_fitted(MAX_WIDTH).into()
    }

    fn item(&self, state: &State, value: &Value) -> String {
        let tree = &self.program.tree;
        let printer = || Printer::new(&self.program, MAX_WIDTH);
        let written = match value {
            Value::Closure(closure)
                if let Some(lambda) = tree.lambda(closure.lambda)
                    && let Some(function) = tree.function_with_body(lambda.body) =>
            {
                self.name(function)
            }
            Value::Primitive(builtin) => builtin.name.to_owned(),
            Value::Delayed(code) => printer().expr(code.expr).to_string(),
            Value::String(_) | Value::Term(_) | Value::StructFunction(_) => {
                printer().value(state, value).into()
            }
            Value::Big(big) if big.value.bits() > MOST_BITS => LONG_NUMBER.to_owned(),
            Value::Fraction(fraction)
                if fraction.terms.iter().any(|term| term.bits() > MOST_BITS) =>
            {
                LONG_NUMBER.to_owned()
            }
            _ => atom(&self.program, state, value),
        };
        clipped(&written, MAX_WIDTH, CHARACTERS).into_owned()
    }
}
