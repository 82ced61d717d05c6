//! Values.

use num_bigint::BigInt;

use super::findings::{Cause, Detail, Event, Meant};
use super::{Agreement, Subject, Task, Thoroughness};
use crate::machine::{CellName, RecordKind};
use crate::notation::read::syntax::Sort;
use crate::notation::read::written::{Atom, Gap, Node, Written};
use crate::state::{Closure, Record, Thing, Value, field_names};
use crate::wording::name::leading_label;
use crate::wording::pattern;
use crate::wording::text::ELLIPSIS;

impl Agreement<'_> {
    pub(super) fn value(&mut self, node: Node, value: Value) {
        let written = self.reader.page.get(node);
        match (&*written, &value) {
            (Written::Name(word), &Value::Closure(closure)) => {
                return self.named_closure(node, word, closure);
            }
            // Scheme's `F` may be a name as well as a symbol, and a program may define its own `map`.
            (Written::Atom(Atom::Symbol(word)), &Value::Closure(closure)) => {
                return self.closure_called(word, node, closure);
            }
            (Written::Atom(Atom::Primitive(builtin)), &Value::Closure(closure))
                if self.reader.code.binds(builtin.name) =>
            {
                return self.closure_called(builtin.name, node, closure);
            }
            (&Written::Term(expr), &Value::Closure(closure))
                if let Some(variable) = self.reader.code.tree().variable(expr) =>
            {
                let word = self.reader.code.tree().name(variable.name).to_owned();
                return self.closure_called(&word, node, closure);
            }
            (Written::Constructed { .. }, Value::Pair(_))
                if let Some(&list) = self.reader.page.lists.get(&node) =>
            {
                return self.value(list, value);
            }
            (Written::Atom(atom), _) => return self.atom(atom, &value),
            (Written::Cell(cell), Value::Address(address) | Value::Place(address)) => {
                return self.agree(*cell == address.name);
            }
            (Written::Given, _) => return,
            _ => {}
        }
        let within = self.here.within.replace(node);
        let meant = match value {
            Value::Closure(closure) => Meant::Thing(Thing::Closure(closure)),
            _ => Meant::Value(value.clone()),
        };
        self.events.push(Event::Visit(node, within, meant));
        match (&*written, value) {
            (Written::Unknown(Gap::Dots, _), _) if within.is_some() => self.inner_gap(Gap::Dots),
            (Written::Unknown(..), _) => {
                self.left_out();
                self.events.push(Event::LeftOut(Subject::Value));
            }
            // `k3` will do for `<k3>`.
            (Written::Name(_), Value::Continuation(k)) if !self.is_name_of_value(node) => {
                self.later(Task::Continuation(node, k));
            }
            (Written::Name(word), value) => self.named_value(node, word, value),
            (&Written::Closure { lambda, env }, Value::Closure(closure)) => {
                match (env, closure.env) {
                    _ if self.thoroughness == Thoroughness::AcrossScopes => {}
                    (Some(own), Some(env)) => {
                        self.later_about(Detail::KeptEnv, Task::Env(own, env))
                    }
                    (None, None) => {}
                    (None, Some(_)) => self.differ_about(Detail::KeptEnv, Cause::Lacks),
                    (Some(_), None) => self.differ_about(Detail::KeptEnv, Cause::Surplus),
                }
                self.later_about(Detail::Code, Task::Code(lambda, closure.lambda));
            }
            (&Written::Delayed { expr, env }, Value::Delayed(code)) => {
                self.later(Task::Env(env, code.env));
                self.later(Task::Code(expr, code.expr));
            }
            (&Written::Continuation { k: own, stack }, Value::Continuation(k)) => {
                if self.thoroughness != Thoroughness::AcrossScopes {
                    stack.into_iter().for_each(|stack| self.later(Task::Stack(stack, k)));
                    self.later(Task::Continuation(own, k));
                }
            }
            (
                Written::Pairs { heads, tail, is_list },
                value @ (Value::Pair(_) | Value::List(_)),
            ) => {
                self.agree(*is_list == matches!(value, Value::List(_)));
                self.pairs(heads, *tail, value);
            }
            (Written::Pairs { heads, tail, .. }, Value::Nil) => {
                self.pairs(heads, *tail, Value::Nil)
            }
            (&Written::Vector { first_address, length }, Value::Vector(vector)) => {
                let first = vector.slot(0).map(|it| it.name);
                let own = Some(CellName::Address(first_address)).filter(|_| length > 0);
                self.agree(length == vector.length && own == first);
            }
            (Written::Record(own), Value::Record(record)) => {
                let Some(Record { kind: RecordKind::Literal(site), values, .. }) =
                    self.state.record(record)
                else {
                    return self.differ(Cause::Differs);
                };
                let tree = self.reader.code.tree();
                let names = own.iter().map(|(field, _)| (tree.name(field.name), field.has_cell));
                self.agree(names.eq(field_names(tree, site)));
                for (&(_, own), held) in own.iter().zip(values) {
                    self.later(Task::Value(own, held));
                }
            }
            (Written::Constructed { kind, fields }, Value::Record(record)) => {
                self.constructed(*kind, fields, record)
            }
            // A notation may write a closure of dynamic scope as the term `(λx. x)`.
            (
                &(Written::Term(expr) | Written::Closure { lambda: expr, env: None }),
                value @ Value::Term(_),
            ) => {
                let is_same = self.is_term(expr, value);
                self.agree(is_same);
            }
            _ => self.differ(Cause::Differs),
        }
    }

    /// Compares a row of values, in which dots stand for any number of them.
    pub(super) fn row(&mut self, own: &[Node], values: &[Value], detail: Option<Detail>) {
        let is_dots =
            |node: &Node| matches!(self.reader.page[*node], Written::Unknown(Gap::Dots, _));
        let stretches = Vec::from_iter(own.split(is_dots));
        let compare = |this: &mut Self, own: &[Node], values: &[Value]| {
            for (&own, value) in own.iter().zip(values).rev() {
                let task = Task::Value(own, value.clone());
                match detail {
                    Some(detail) => this.later_about(detail, task),
                    None => this.later(task),
                }
            }
        };
        let [first, middle @ .., last] = &stretches[..] else {
            self.agree(own.len() == values.len());
            return compare(self, own, values);
        };
        self.inner_gap(Gap::Dots);
        let inside =
            values.len().checked_sub(last.len()).and_then(|end| values.get(first.len()..end));
        let Some(mut inside) = inside else { return self.differ(Cause::Differs) };
        compare(self, last, &values[values.len() - last.len()..]);
        compare(self, first, values);
        for stretch in middle.iter().filter(|it| !it.is_empty()) {
            let mut is_it = |window: &[Value]| {
                stretch
                    .iter()
                    .zip(window)
                    .all(|(&own, value)| self.holds(Task::Value(own, value.clone())))
            };
            let Some(start) = inside.windows(stretch.len()).position(&mut is_it) else {
                return self.differ(Cause::Differs);
            };
            inside = &inside[start + stretch.len()..];
        }
    }

    fn pairs(&mut self, heads: &[Node], tail: Node, mut rest: Value) {
        let has_dots =
            heads.iter().any(|&it| matches!(self.reader.page[it], Written::Unknown(Gap::Dots, _)));
        // Only a list's items can be left out, and not the first half of a pair.
        let is_open = has_dots
            && (heads.len() > 1 || matches!(self.reader.page[tail], Written::Atom(Atom::Nil)));
        let mut items = Vec::new();
        while let Value::Pair(pair) | Value::List(pair) = rest
            && (is_open || items.len() < heads.len())
            && self.reader.spend(1)
            && let Some(pair) = self.state.pair(pair)
        {
            items.push(pair.head);
            rest = pair.tail;
        }
        // Dots at the end of a list may hide its tail too.
        let ends_in_dots = is_open
            && heads.last().is_some_and(|&it| matches!(self.reader.page[it], Written::Unknown(..)));
        if !(ends_in_dots && matches!(self.reader.page[tail], Written::Atom(Atom::Nil))) {
            self.later(Task::Value(tail, rest));
        }
        self.row(heads, &items, None);
    }

    fn atom(&mut self, atom: &Atom, value: &Value) {
        let program = self.reader.program();
        // A language may print fewer digits than a float has.
        let float = |bits| (program.language.values.float)(f64::from_bits(bits));
        let function_name = |index| program.tree.name(program.tree.structs.function(index).name);
        let is_same = match (atom, value) {
            (Atom::Integer(own), Value::Int(small)) => *own == BigInt::from(*small),
            (Atom::Integer(own), Value::Big(big)) => *own == *big.value,
            (Atom::Fraction(own), Value::Fraction(fraction)) => *own == *fraction.terms,
            (Atom::Float(own), Value::Float(bits)) => float(*own) == float(*bits),
            (Atom::String(own), Value::String(string)) if own == string.text() => true,
            (Atom::String(own), Value::String(string)) => {
                self.inner_gap(Gap::Dots);
                own.contains(ELLIPSIS) && pattern::matches(own, string.text())
            }
            (Atom::Symbol(own), Value::Symbol(index)) => own == program.tree.name_at(*index),
            (Atom::Symbol(own), Value::MadeSymbol(name)) => own == name.text(),
            (Atom::Char(own), Value::Char(character)) => own == character,
            (Atom::StructFunction(own), Value::StructFunction(index)) => {
                function_name(*own) == function_name(*index)
            }
            (Atom::Symbol(own), Value::StructFunction(index)) => own == function_name(*index),
            (Atom::StructFunction(own), Value::Symbol(index)) => {
                function_name(*own) == program.tree.name_at(*index)
            }
            (Atom::Primitive(own), Value::MadeSymbol(name)) => own.name == name.text(),
            // Scheme writes the symbol `car` as it writes the function.
            (Atom::Symbol(own), Value::Primitive(builtin)) => own == builtin.name,
            (Atom::Primitive(own), Value::Symbol(index)) => {
                own.name == program.tree.name_at(*index)
            }
            (Atom::Primitive(own), Value::Primitive(builtin)) => own.op == builtin.op,
            (Atom::Bool(own), Value::Bool(truth)) => own == truth,
            (Atom::Unit, Value::Unit)
            | (Atom::Nil, Value::Nil)
            | (Atom::Unset, Value::Unset)
            | (Atom::Failed, Value::Failed) => true,
            _ => false,
        };
        self.agree(is_same);
    }

    /// Whether `name` is one of the program's variables, or is defined as a value.
    fn is_name_of_value(&mut self, name: Node) -> bool {
        let definition = self.definition(name, Sort::VALUE);
        self.reader.code.binds(self.reader.word(name))
            || definition.is_some_and(|id| self.reader.meaning(id, Sort::VALUE).is_ok())
    }

    /// A name for some data, such as `L = [1, 2, 3]`. It must have a definition.
    fn named_value(&mut self, name: Node, word: &str, value: Value) {
        let definition =
            self.definition(name, Sort::VALUE).filter(|_| !self.reader.code.binds(word));
        match definition.map(|id| self.reader.meaning(id, Sort::VALUE)) {
            Some(Ok(meaning)) => {
                definition.into_iter().for_each(|id| self.reader.note_use(id));
                self.later(Task::Value(meaning, value));
            }
            Some(Err(error)) => self.differ(Cause::unreadable(&error)),
            None => self.differ(Cause::Differs),
        }
    }

    fn closure_called(&mut self, word: &str, atom: Node, closure: Closure) {
        let place = self.reader.page.place(atom).clone();
        let name = self.reader.page.add(Written::Name(word.to_owned()), place);
        self.events.push(Event::Visit(
            atom,
            self.here.within,
            Meant::Thing(Thing::Closure(closure)),
        ));
        self.here.within = Some(atom);
        self.named_closure(name, word, closure);
    }

    /// A name that the program binds stands only for its own value, and `f#1` only for an f.
    fn named_closure(&mut self, name: Node, word: &str, closure: Closure) {
        let thing = Thing::Closure(closure);
        let code = &self.reader.code;
        let function = code.tree().function_at(closure.lambda).and_then(|it| it.name);
        let variable = leading_label(word)
            .and_then(|(label, _)| label.rsplit_once('#'))
            .map_or(word, |(variable, _)| variable);
        let bound = code.tree().symbol(variable).filter(|_| code.binds(variable));
        let Some(bound) = bound.filter(|_| self.pin(name, thing).is_none()) else {
            return self.named(name, thing);
        };
        let history = self.target.history;
        let is_own = function == Some(bound)
            || (self.reader.spend(history.size() / 8) && history.binds(bound, closure));
        if !is_own {
            self.differ(Cause::Differs);
        } else if variable != word
            || self
                .definition(name, Sort::VALUE)
                .is_some_and(|id| self.reader.is_of_sort(id, Sort::VALUE))
        {
            self.named(name, thing);
        } else {
            self.visit(name, thing);
            // A parameter's name says nothing about what was passed.
            if function != Some(bound) {
                self.left_out();
            }
        }
    }
}
