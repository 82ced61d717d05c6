//! The exceptions that a handler gets for `error` and for a built-in's fault.
//!
//! A program can print their messages, so the words are part of the trace format, and never change.
//! They follow Racket's.

use crate::machine::{
    Arity, Computed, ExceptionClass, Expected, Fault, Machine, Quoting, RecordKind, Value,
};

impl Machine {
    /// The exception for `fault`, in the built-in that is called `who`.
    pub fn exception(&mut self, fault: Fault, who: Option<String>) -> Computed {
        let who = who.as_deref().unwrap_or("application");
        let mut show = |value| self.spelled(value, Quoting::Expression);
        let message = match fault {
            Fault::Signalled(arguments) => {
                let arguments = self.items(arguments, 0)?;
                self.error_message(&arguments)?
            }
            Fault::DivisionByZero => format!("{who}: division by zero"),
            Fault::NoMatch(value) => format!("match: no matching clause for {}", show(value)?),
            Fault::NoKey(key) => format!("{who}: no value found for key\n  key: {}", show(key)?),
            Fault::OutOfRange { index, .. } => {
                format!("{who}: index is out of range\n  index: {}", show(index)?)
            }
            Fault::NotAFunction(value) => format!(
                "application: not a procedure;\n expected a procedure that can be applied to arguments\n  given: {}",
                show(value)?
            ),
            Fault::WrongType { expected, found, .. } => {
                let found = show(found)?;
                let expected = self.predicate_for(expected);
                format!("{who}: contract violation\n  expected: {expected}?\n  given: {found}")
            }
            Fault::WrongArity { expected, given, .. } => {
                let expected = match expected {
                    Arity::Exactly(count) => count.to_string(),
                    Arity::AtLeast(count) => format!("at least {count}"),
                    Arity::Between(least, most) => format!("{least} to {most}"),
                };
                format!(
                    "{who}: arity mismatch;\n the expected number of arguments does not match the given number\n  expected: {expected}\n  given: {given}"
                )
            }
            Fault::Unassigned | Fault::EmptyCell(_) => {
                "undefined;\n cannot use before initialization".to_owned()
            }
            Fault::BadFormat(_)
            | Fault::BadRadix
            | Fault::NoField { .. }
            | Fault::FixedField(_)
            | Fault::Raised
            | Fault::Uncaught(_)
            | Fault::Answered
            | Fault::Unbound { .. }
            | Fault::Unsupported(_)
            | Fault::IntegerTooLarge
            | Fault::OutOfMemory
            | Fault::TooMuchWork { .. } => format!("{who}: contract violation"),
        };
        let message = self.string(message);
        let class = match fault {
            Fault::Signalled(_) | Fault::NoMatch(_) => ExceptionClass::Error,
            Fault::DivisionByZero => ExceptionClass::DivisionByZero,
            _ => ExceptionClass::Contract,
        };
        Ok(self.record(RecordKind::Exception(class), &[message]))
    }

    /// The name of `function`, if it is built in or belongs to a struct.
    pub fn built_in_name(&self, function: Value) -> Option<&str> {
        match function {
            Value::Primitive(builtin) => Some(builtin.name),
            Value::StructFunction(index) => {
                Some(self.tree.name(self.tree.structs.function(index).name))
            }
            _ => None,
        }
    }

    pub fn error(&mut self, arguments: &[Value]) -> Computed {
        match arguments {
            [who, Value::String(_), ..] if who.is_symbol() => {
                let message = self.error_message(arguments)?;
                self.signal(message)
            }
            _ => Err(Fault::Signalled(self.immutable_list(arguments)))?,
        }
    }

    /// The message of `(error 'who "format" v …)` or `(error "message" v …)`.
    fn error_message(&mut self, arguments: &[Value]) -> Computed<String> {
        let Some((&first, rest)) = arguments.split_first() else { return Ok(String::new()) };
        let start = self.spelled(first, Quoting::Display)?;
        Ok(match *rest {
            [] if first.is_symbol() => format!("error: {start}"),
            [] => start,
            [Value::String(template), ref values @ ..] if first.is_symbol() => {
                // R6RS has the same shape, with values that follow the message.
                let listed = |this: &mut Machine| {
                    let values = this.spelled_in_turn(values, Quoting::Expression, " ")?;
                    Computed::Ok(format!("{} {values}", this.heap[template].text()))
                };
                format!("{start}: {}", self.formatted(template, values).or_else(|_| listed(self))?)
            }
            _ => format!("{start} {}", self.spelled_in_turn(rest, Quoting::Expression, " ")?),
        })
    }

    /// The `error` of the student languages, which runs its arguments together.
    pub fn student_error(&mut self, arguments: &[Value]) -> Computed {
        let mut message = String::new();
        for (index, &argument) in arguments.iter().enumerate() {
            let is_name = index == 0 && argument.is_symbol();
            let is_text = is_name || matches!(argument, Value::String(_));
            message += &self
                .spelled(argument, if is_text { Quoting::Display } else { Quoting::Expression })?;
            message += if is_name { ": " } else { "" };
        }
        self.signal(message)
    }

    pub fn message_of(&self, exception: Value) -> Computed {
        match self.record_kind(exception) {
            Some(kind @ RecordKind::Exception(_)) => self.held_by(exception, kind, 0),
            _ => Err(Expected::Exception.but_found(exception, 0)),
        }
    }

    pub fn signal(&mut self, message: String) -> Computed {
        let message = self.string(message);
        Err(Fault::Signalled(self.immutable_list(&[message])))?
    }

    fn predicate_for(&self, expected: Expected) -> &str {
        match expected {
            Expected::Integer => "integer",
            Expected::Number | Expected::Float | Expected::Scalar => "number",
            Expected::Finite => "rational",
            Expected::Positive => "positive",
            Expected::Size | Expected::CodePoint => "exact-nonnegative-integer",
            Expected::Boolean => "boolean",
            Expected::Pair | Expected::ListWithItems => "pair",
            Expected::List | Expected::Lists | Expected::AnyList => "list",
            Expected::Vector => "vector",
            Expected::String => "string",
            Expected::Symbol => "symbol",
            Expected::Char => "char",
            Expected::Function => "procedure",
            Expected::Address => "box",
            Expected::Struct(id) => self.tree.name(self.tree.structs.get(id).name),
            Expected::Posn => "posn",
            Expected::MutablePair => "mpair",
            Expected::Stream => "stream-pair",
            Expected::Exception => "exn",
            Expected::Table | Expected::MutableTable | Expected::ImmutableTable => "hash",
            Expected::Any | Expected::Data | Expected::Record => "value",
        }
    }
}
