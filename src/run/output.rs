//! What a program prints, within the limit on output.

use std::fmt::{self, Write};

use crate::error::{Error, Limit};
use crate::languages::{Phrases, Program};
use crate::machine::{Effect, Expr, Machine, Value};
use crate::notation;
use crate::state::{self, State};
use crate::syntax::ExprId;
use crate::wording::literals::quoted;
use crate::wording::words;

/// One piece of output, which is a line unless it was displayed.
#[derive(Clone, Debug)]
pub struct Printed {
    pub cause: Cause,
    /// The value, as the language prints it.
    pub value: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Print,
    /// Text that has no line ending but its own.
    Display {
        is_quoted: bool,
    },
    /// An answer that stands alone on its line, or a phrase's failure.
    Answer,
    /// An answer after an arrow.
    Reply,
    Definition(String),
}

/// What some steps printed.
#[derive(Clone, Debug, Default)]
pub struct Output(pub Vec<Printed>);

/// Prints what a run prints, and counts it toward the limit on output.
#[derive(Clone, Copy)]
pub struct OutputMeter {
    limit: u64,
    printed: u64,
}

impl Cause {
    /// What `effect` writes to the output, if anything. A line ending has no value.
    pub fn of(effect: Effect) -> Option<(Option<Value>, Cause)> {
        match effect {
            Effect::Print(value) => Some((Some(value), Cause::Print)),
            Effect::Display(value) => Some((Some(value), Cause::Display { is_quoted: false })),
            Effect::Write(value) => Some((Some(value), Cause::Display { is_quoted: true })),
            Effect::Newline => Some((None, Cause::Display { is_quoted: false })),
            Effect::Debug(_) | Effect::Test(..) => None,
        }
    }

    /// Says which kind of line is printed when `phrase` ends, if any. `has_defined` is whether the
    /// last step defined a name. The phrase alone cannot tell us that, since a continuation may
    /// have jumped to the end of an earlier phrase.
    pub fn ending(
        program: &Program,
        phrase: ExprId,
        answer: Value,
        has_defined: bool,
    ) -> Option<Cause> {
        let style = &program.language.values;
        let is_silent = has_defined || (answer == Value::Unit && !style.prints_unit);
        Some(match (style.phrases, program.tree[phrase]) {
            (Phrases::Printed, _) if is_silent => return None,
            (Phrases::One | Phrases::Printed, _) => Cause::Answer,
            (Phrases::Replied, _) if matches!(answer, Value::Failed) => Cause::Answer,
            (Phrases::Replied, Expr::Define { name, .. } | Expr::DefineRec { name, .. }) => {
                Cause::Definition(program.tree.binder_name(name).trim_matches(['(', ')']).into())
            }
            (Phrases::Replied, _) => Cause::Reply,
        })
    }
}

impl Printed {
    pub fn ending(&self) -> &'static str {
        if matches!(self.cause, Cause::Display { .. }) { "" } else { "\n" }
    }

    pub fn bytes(&self) -> usize {
        self.to_string().len() + self.ending().len()
    }

    pub fn append_to(&self, text: &mut String) {
        _ = write!(text, "{self}{}", self.ending());
    }
}

impl Output {
    /// What the program itself printed, as a note shows it, and the replies to its phrases.
    pub fn prints_and_replies(self) -> (Vec<String>, Vec<Printed>) {
        let mut prints = Vec::new();
        let mut replies = Vec::new();
        for printed in self.0 {
            match printed.cause {
                Cause::Print => prints.push(printed.value),
                Cause::Display { .. } => prints.push(quoted(&printed.value)),
                Cause::Answer | Cause::Reply | Cause::Definition(_) => replies.push(printed),
            }
        }
        (prints, replies)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn append_to(&self, text: &mut String) {
        self.0.iter().for_each(|printed| printed.append_to(text));
    }
}

impl OutputMeter {
    pub fn new(limit: u64) -> OutputMeter {
        OutputMeter { limit, printed: 0 }
    }

    /// Formats `value`, or a line ending if there is none. Output that would pass the limit is an
    /// error, to which the caller adds a position.
    pub fn print(
        &mut self,
        program: &Program,
        machine: &Machine,
        value: Option<Value>,
        cause: Cause,
    ) -> Result<Printed, Error> {
        let limit = usize::try_from(self.limit - self.printed).unwrap_or(usize::MAX);
        let state = &State::of(machine);
        let value = match (&value.map(|value| state::Value::of(machine, value)), &cause) {
            (None, _) => Some("\n".to_owned()),
            (Some(value), Cause::Display { is_quoted: false }) => {
                notation::displayed(program, state, value, limit)
            }
            (Some(value), _) if program.language.values.functions_are_terms => {
                notation::answer_as_term(program, state, value, limit)?
            }
            (Some(value), _) => notation::answer(program, state, value, limit),
        };
        let printed = Printed { cause, value: value.ok_or_else(|| self.overflow())? };
        self.spend(printed.bytes()).and(Ok(printed))
    }

    /// How many bytes have been printed.
    pub fn printed(&self) -> u64 {
        self.printed
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes as u64 > self.limit - self.printed {
            return Err(self.overflow());
        }
        self.printed += bytes as u64;
        Ok(())
    }

    fn overflow(&self) -> Error {
        let message = format!("the program prints more than {}", words::bytes(self.limit));
        Error::limit(message).hint(Limit::Output)
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.cause {
            Cause::Print | Cause::Display { .. } | Cause::Answer => out.write_str(&self.value),
            Cause::Reply => write!(out, "--> {}", self.value),
            Cause::Definition(name) => write!(out, "--- {name} = {}", self.value),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|printed| write!(out, "{printed}{}", printed.ending()))
    }
}
