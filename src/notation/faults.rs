//! Says why a machine is stuck, in the words and syntax of the program's language.

use super::{Printer, answer, displayed};
use crate::error::{Error, Hint, Limit, Remedy};
use crate::languages::{Data, Program};
use crate::machine::{
    Arity, Env, Expected, Expr, Fault, Id, MAX_INTEGER_BITS, Machine, Pair, Primitive, RecordKind,
    Scope, Value,
};
use crate::state::{self, Context, Control, State};
use crate::syntax::ExprId;
use crate::wording::text::{ELLIPSIS, Text};
use crate::wording::words::{self, counted};

/// The most characters of an expression or a value that a message quotes.
const QUOTED: usize = 40;

const FREE_VARIABLES: Hint =
    Hint::naming("", Remedy::Normalize, " leaves a free variable as it is");

/// The error for a machine that cannot step, unless that is because it has its answer.
pub fn describe_fault(program: &Program, machine: &Machine, fault: Fault) -> Option<Error> {
    let state = State::of(machine);
    let context = state.frames(0).next().filter(|_| state.env().is_none()).map(|top| top.context);
    let site = match context {
        Some(Context::Expr { form, .. }) => form,
        _ => machine.focus().unwrap_or(ExprId::NONE),
    };
    let is_in_built_in =
        matches!(context, Some(Context::BuiltInCall | Context::HigherOrder { .. }));
    let printer = Printer::new(program, QUOTED);
    let mut stuck = StuckMachine { program, machine, state, printer, site, is_in_built_in };
    Some(stuck.describe(fault)?.at_step(machine.shown_steps()))
}

struct StuckMachine<'a> {
    program: &'a Program,
    machine: &'a Machine,
    state: State<'a>,
    printer: Printer,
    /// The expression that cannot go on.
    site: ExprId,
    /// Whether it is stuck in a call that a built-in makes, whose operands are not in the program.
    is_in_built_in: bool,
}

impl StuckMachine<'_> {
    fn describe(&mut self, fault: Fault) -> Option<Error> {
        let program = self.program;
        let kind = fault.kind()?;
        let whole = self.stuck_expression();
        let error = |site: ExprId, complaint: &str| {
            program.error(kind, site, format!("`{whole}` {complaint}"))
        };
        Some(match fault {
            Fault::Answered => return None,
            Fault::Unbound { site, .. } if let Some(lacking) = program.lacking(site) => lacking,
            Fault::Unbound { site, env } => {
                let message = format!("`{}` is not defined", self.printer.expr(site));
                let error =
                    program.error(kind, site, message).hint_if(self.unbound_hint(site, env));
                error.hint_if(program.is_pure_term().then_some(FREE_VARIABLES))
            }
            Fault::NotAFunction(value) => {
                let callee = program.tree[self.site].part(&program.tree, 0).unwrap_or(self.site);
                let complaint = format!("calls {}, which is not a function", self.found(value));
                error(callee, &complaint).hint_if(self.call_hint(value))
            }
            Fault::WrongType { expected: Expected::Data, .. } => {
                error(self.site, "compares two functions")
            }
            Fault::WrongType { expected, found, operand } => {
                let complaint =
                    format!("needs {}, but got {}", self.noun(expected), self.found(found));
                error(self.operand(operand), &complaint)
                    .hint_if(self.type_hint(expected, found, operand))
            }
            Fault::WrongArity { closure, expected, given } => {
                let given = counted(given as u64, "argument");
                let expected = match expected {
                    Arity::Exactly(count) => count.to_string(),
                    Arity::AtLeast(count) => format!("at least {count}"),
                    Arity::Between(least, most) => format!("{least} or {most}"),
                };
                let defined =
                    closure.and_then(|it| program.known_place(self.machine.heap()[it].site));
                let hint = defined.map(|place| format!("the function is defined at {place}"));
                error(self.site, &format!("passes {given} to a function that takes {expected}"))
                    .hint_if(hint)
            }
            Fault::DivisionByZero => error(self.site, "divides by zero"),
            Fault::EmptyCell(cell) => {
                error(self.site, &format!("reads the cell {cell}, which is still empty"))
                    .hint("write to a new cell before you read it")
            }
            Fault::Unassigned => error(self.site, "is read while it is still being defined")
                .hint("in its own definition, a name can be used only inside a function"),
            Fault::Raised if program.language.values.data == Data::Parenthesised => {
                program.error(kind, self.site, "no test of this `cond` is true")
            }
            Fault::Raised => program.error(kind, self.site, "the program raised an exception"),
            Fault::Signalled(arguments) => {
                program.error(kind, self.site, self.signalled(arguments))
            }
            Fault::Uncaught(value) => {
                let message = match self.machine.message_of(value) {
                    Ok(message) => self.printed(message, displayed),
                    Err(_) => {
                        format!("the program raised {}, and nothing caught it", self.value(value))
                    }
                };
                program.error(kind, self.site, message)
            }
            Fault::NoMatch(value) if program.language.values.data != Data::SExpressions => error(
                self.site,
                &format!("needs a list with an item for each name, but got {}", self.found(value)),
            ),
            Fault::NoMatch(value) => {
                let message = format!("no clause of this `match` fits {}", self.found(value));
                program.error(kind, self.site, message).hint("a last clause `[_ …]` fits anything")
            }
            Fault::NoKey(key) => {
                let complaint = format!("needs the key {}, which the table lacks", self.value(key));
                error(self.site, &complaint).hint("one more argument says what to give instead")
            }
            Fault::BadFormat(complaint) => error(self.site, complaint),
            Fault::OutOfRange { index, length } => {
                let index = self.value(index);
                let allowed = match length {
                    0 => "there are no items".to_owned(),
                    _ => format!("the last is {}", length - 1),
                };
                error(self.site, &format!("has the index {index}, but {allowed}"))
            }
            Fault::NoField { record, name } => {
                let tree = &program.tree;
                let complaint =
                    format!("needs the field `{}`, which the record lacks", tree.name(name));
                let fields = tree.fields(record).iter().map(|field| tree.name(field.name));
                error(self.site, &complaint)
                    .hint_if(words::did_you_mean(tree.name(name), fields))
                    .hint_if(
                        program.known_place(record).map(|at| format!("the record is made at {at}")),
                    )
            }
            Fault::FixedField(name) => error(self.site, "assigns a field that is fixed").hint(
                format!("declare it as `{} <= …`, and not with `=`", program.tree.name(name)),
            ),
            Fault::BadRadix => error(self.site, "needs a radix from 2 to 36"),
            Fault::Unsupported(complaint) => error(self.site, complaint),
            Fault::OutOfMemory => error(self.site, "needs more memory than there is"),
            Fault::TooMuchWork { limit } => {
                let message = format!(
                    "built-in functions have visited over {} in this run",
                    counted(limit, "item")
                );
                program.error(kind, self.site, message).hint(Limit::Work)
            }
            Fault::IntegerTooLarge => {
                let bits = words::grouped(MAX_INTEGER_BITS);
                error(self.site, &format!("makes an integer of over {bits} bits"))
            }
        })
    }

    /// The expression that cannot go on. A frame that was read does not say which expressions gave its
    /// values, so in a program with no places the values stand for them.
    fn stuck_expression(&mut self) -> Text {
        let top = self.state.frames(QUOTED).next().filter(|_| !self.program.has_places);
        let (Some(top), Control::Apply(value)) = (top, &self.state.control) else {
            return Text::clone(&self.printer.expr(self.site));
        };
        let plug = self.printer.operand(&self.state, value);
        self.printer.plugged(&self.state, &top, Some(plug)).into_fitted(QUOTED)
    }

    fn value(&mut self, value: Value) -> Text {
        self.printer.value(&self.state, &state::Value::of(self.machine, value))
    }

    /// The message of `(error message argument …)`.
    fn signalled(&self, arguments: Value) -> String {
        let heap = self.machine.heap();
        let word = |(index, pair): (usize, Id<Pair>)| {
            self.printed(heap[pair].head, if index == 0 { displayed } else { answer })
        };
        let words: Vec<String> = heap.spine(arguments).take(QUOTED).enumerate().map(word).collect();
        if words.is_empty() { "the program raised an error".to_owned() } else { words.join(" ") }
    }

    fn printed(
        &self,
        value: Value,
        print: fn(&Program, &State, &state::Value, usize) -> Option<String>,
    ) -> String {
        let value = &state::Value::of(self.machine, value);
        print(self.program, &self.state, value, 10 * QUOTED).unwrap_or_else(|| ELLIPSIS.into())
    }

    /// The expression that gave the operand with this number.
    fn operand(&self, number: usize) -> ExprId {
        let form = self.program.tree[self.site];
        if self.is_in_built_in {
            return self.site;
        }
        if let Expr::Quote { holes, .. } = form {
            return self.program.tree[holes].get(number).copied().unwrap_or(self.site);
        }
        let skipped = usize::from(matches!(form, Expr::Call { .. }));
        form.part(&self.program.tree, skipped + number).unwrap_or(self.site)
    }

    fn noun(&self, expected: Expected) -> String {
        let tree = &self.program.tree;
        let noun = match expected {
            Expected::Struct(id) => {
                &format!("an instance of `{}`", tree.name(tree.structs.get(id).name))
            }
            Expected::Char => "a character",
            Expected::CodePoint => "the code of a character",
            Expected::Finite => "a finite number",
            Expected::Positive => "a number that leaves some range",
            Expected::Posn => "an instance of `posn`",
            Expected::MutablePair => "a pair that `mcons` has made",
            Expected::Stream => "a stream that is not empty",
            Expected::Exception => "an exception",
            Expected::Table => "a hash table",
            Expected::MutableTable => "a mutable hash table, from `make-hash`",
            Expected::ImmutableTable => "an immutable hash table, from `hash`",
            Expected::Any => "a value",
            Expected::Integer => "an integer",
            Expected::Boolean => "a boolean",
            Expected::Scalar => "a number, a boolean or a string",
            Expected::Float => "a float",
            Expected::Record => "a record",
            Expected::AnyList => "a list",
            Expected::ListWithItems => "a list that is not empty",
            Expected::Number => "a number",
            Expected::Size => "a whole number that is not negative",
            Expected::List => "a list that ends",
            Expected::Lists => "lists of one length",
            Expected::Vector => "a vector",
            Expected::String => "a string",
            Expected::Symbol => "a symbol",
            Expected::Function => "a function",
            Expected::Pair | Expected::Data => "a pair",
            Expected::Address => self.program.language.values.address_noun,
        };
        noun.to_owned()
    }

    /// `the integer 3`
    fn found(&mut self, value: Value) -> String {
        let kind = match value {
            Value::Int(_) | Value::Big(_) => "the integer ",
            Value::Float(_) => "the float ",
            Value::Fraction(_) => "the fraction ",
            Value::String(_) => "the string ",
            Value::Symbol(_) | Value::MadeSymbol(_) => "the symbol ",
            Value::Char(_) => "the character ",
            Value::Term(_) => "the term ",
            Value::Vector(_) => "the vector ",
            Value::True | Value::False => "the boolean ",
            Value::Nil => "the empty list ",
            Value::Pair(_) if self.program.language.values.data == Data::Lists => "the list ",
            Value::Pair(_) => "the pair ",
            Value::List(_) => "the list ",
            Value::Record(record) => match self.machine.heap()[record].kind {
                RecordKind::Literal(_) => "the record ",
                RecordKind::Struct(_) | RecordKind::Posn => "the struct ",
                RecordKind::Table { .. } | RecordKind::MutableTable => "the table ",
                RecordKind::MutablePair => "the mutable pair ",
                RecordKind::Promise
                | RecordKind::Exception(_)
                | RecordKind::Variable { .. }
                | RecordKind::Form(_) => "",
            },
            Value::Closure(_) | Value::Primitive(_) | Value::StructFunction(_) => "the function ",
            Value::Continuation(_) => "the continuation ",
            Value::Address(_) => &format!("{}, ", self.noun(Expected::Address)),
            Value::Unit | Value::Place(_) | Value::Delayed(_) | Value::Unset | Value::Failed => "",
        };
        format!("{kind}{}", self.value(value))
    }

    fn call_hint(&self, callee: Value) -> Option<&'static str> {
        Some(match callee {
            Value::Address(_) => "read the cell first, and call what it holds",
            _ if self.program.language.values.data != Data::SExpressions => return None,
            Value::Unit => "brackets make a call: to do things in turn, write `(begin …)`",
            _ => "brackets call their first item, as in `(+ 1 2)`; a list is written `'(1 2)`",
        })
    }

    fn type_hint(&self, expected: Expected, found: Value, operand: usize) -> Option<&'static str> {
        let tree = &self.program.tree;
        let own = (self.program.language.homework.type_hint)(tree, self.site, expected, found);
        if own.is_some() {
            return own;
        }
        let is_cons =
            matches!(tree[self.operand(operand)], Expr::Binary { op: Primitive::Pair, .. });
        Some(match (expected, found) {
            (_, Value::Address(_)) => "this is the cell itself: read it to get what it holds",
            (_, Value::Closure(_)) => "is a call, or one of its arguments, missing?",
            (Expected::Pair, Value::Nil) if self.program.language.values.data.is_like_scheme() => {
                "test with `null?` before you take a list apart"
            }
            (Expected::Pair, Value::Nil) => "test for `nil` before you take a list apart",
            (Expected::Boolean, Value::Int(_)) => {
                "an integer is not a truth value: compare it with 0"
            }
            (Expected::Integer, _)
                if is_cons && self.program.language.values.data == Data::Lists =>
            {
                "`:` binds tighter than arithmetic, so put the arithmetic in parentheses"
            }
            _ => return None,
        })
    }

    fn unbound_hint(&self, site: ExprId, env: Env) -> Option<Hint> {
        let tree = &self.program.tree;
        let heap = self.machine.heap();
        let variable = tree.variable(site)?;
        let name = tree.name(variable.name);
        let later = self.machine.top_level();
        let later = heap.bindings_of(later).filter(|_| self.program.conventions.has_open_top_level);
        let in_scope =
            heap.bindings_of(env).chain(later).map(|binding| tree.binder_name(binding.binder));
        let initial = self.program.conventions.all_initial().map(|initial| initial.name());

        let binders = heap.bindings_of(env).map(|binding| binding.binder);
        if let Some(hint) = self.program.run_together(name, binders) {
            return Some(hint);
        }
        if let Some(hint) = self.program.language.homework.unbound_hint(self.program, variable.name)
        {
            return Some(hint);
        }
        // A binding elsewhere says more than a similar name does.
        let used = tree.span(site).start;
        let binders = tree.binders().filter(|binder| binder.name == variable.name);
        let Some(binder) = binders.min_by_key(|binder| binder.span.start.abs_diff(used)) else {
            return words::did_you_mean(name, in_scope.chain(initial)).map(Hint::from);
        };
        let inside_itself = tree.exprs().any(|expr| match tree[expr] {
            Expr::Let { name, value, .. } | Expr::Define { name, value } => {
                let span = tree.span(value);
                tree[name].name == variable.name && (span.start..span.end).contains(&used)
            }
            _ => false,
        });
        let defines_it = |expr| match tree[expr] {
            Expr::Define { name, .. } | Expr::DefineRec { name, .. } => {
                tree[name].name == variable.name
            }
            _ => false,
        };
        let is_defined_later =
            self.program.conventions.has_open_top_level && tree.exprs().any(defines_it);
        let reason = match self.machine.semantics().scope {
            _ if is_defined_later => "but that definition has not run yet",
            Scope::Dynamic => "but under dynamic scope a function sees only its caller's names",
            Scope::Lexical if inside_itself => "but that definition is not recursive",
            Scope::Lexical => "but that binding is not in scope here",
        };
        Some(format!("`{name}` is bound{}, {reason}", self.program.at(binder.span)).into())
    }
}
