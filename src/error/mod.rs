//! Everything that can go wrong, as data. [`diagnostic()`] lays it out.

mod diagnostic;
mod hint;

use std::sync::Arc;
use std::{fmt, io};

use crate::syntax::{Position, Source, Span};

pub(crate) use diagnostic::{diagnostic, excerpt};
pub(crate) use hint::{Hint, LanguageChoice, Limit, Remedy, on_the_command_line};

/// What went wrong, and where. It displays as `cek` would report it.
#[derive(Clone)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub message: String,
    pub place: Place,
    /// The step of the last configuration, for an error at run time.
    pub step: Option<u64>,
    /// Notes on how the run reached the error, such as the calls in progress.
    pub notes: Vec<String>,
    pub hints: Vec<Hint>,
    /// Whether it is a syntax error that more text could put right.
    pub is_unfinished: bool,
}

#[derive(Clone)]
pub(crate) enum Place {
    Nowhere,
    /// In a file whose text is not at hand.
    File(String, Position),
    /// The first label is the error itself, and any others explain it.
    Program(Arc<Source>, Vec<(Span, String)>),
}

/// The `KIND` of `error[KIND]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A name with no binding was reached.
    UnboundVariable,
    /// Something other than a function was called.
    NotAFunction,
    /// An operation got the wrong kind of value.
    WrongType,
    /// A function got the wrong number of arguments.
    WrongArity,
    /// An integer was divided by zero.
    DivisionByZero,
    /// A cell or a recursive name was read before it had a value.
    Uninitialized,
    /// The program raised an exception.
    Uncaught,
    /// The program has no type.
    IllTyped,
    /// The text is not a program.
    Syntax,
    /// A file could not be read or written, or a trace is malformed.
    Input,
    /// The language or the command cannot do what was asked.
    Unsupported,
    /// A limit on size, steps, memory or output was reached.
    Limit,
    /// An index is outside its vector or list.
    OutOfRange,
    /// The program ran to its end, but one of its own tests failed.
    FailedTest,
}

impl ErrorKind {
    /// The name in messages and traces, such as `unbound-variable`.
    pub fn name(self) -> &'static str {
        match self {
            ErrorKind::UnboundVariable => "unbound-variable",
            ErrorKind::NotAFunction => "not-a-function",
            ErrorKind::WrongType => "wrong-type",
            ErrorKind::WrongArity => "wrong-arity",
            ErrorKind::DivisionByZero => "division-by-zero",
            ErrorKind::Uninitialized => "uninitialized",
            ErrorKind::Uncaught => "uncaught",
            ErrorKind::IllTyped => "ill-typed",
            ErrorKind::Syntax => "syntax",
            ErrorKind::Input => "input",
            ErrorKind::Unsupported => "unsupported",
            ErrorKind::Limit => "limit",
            ErrorKind::OutOfRange => "out-of-range",
            ErrorKind::FailedTest => "failed-test",
        }
    }

    pub(crate) fn exit_status(self) -> u8 {
        match self {
            ErrorKind::Syntax | ErrorKind::Input | ErrorKind::Unsupported => 2,
            ErrorKind::Limit => 3,
            ErrorKind::UnboundVariable
            | ErrorKind::NotAFunction
            | ErrorKind::WrongType
            | ErrorKind::WrongArity
            | ErrorKind::DivisionByZero
            | ErrorKind::Uninitialized
            | ErrorKind::Uncaught
            | ErrorKind::OutOfRange
            | ErrorKind::FailedTest
            | ErrorKind::IllTyped => 1,
        }
    }
}

impl Error {
    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// One plain sentence, without the place or a hint. Its wording may improve.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details {
            kind,
            message: message.into(),
            place: Place::Nowhere,
            step: None,
            notes: Vec::new(),
            hints: Vec::new(),
            is_unfinished: false,
        }))
    }

    pub(crate) fn with_notes(mut self, notes: Vec<String>) -> Error {
        self.0.notes = notes;
        self
    }

    pub(crate) fn input(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Limit, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn unreadable(name: &str, cause: &io::Error) -> Error {
        Error::input(format!("cannot read {name}: {}", plain_cause(cause)))
    }

    pub(crate) fn unwritable(name: &str, cause: &io::Error) -> Error {
        Error::input(format!("cannot write {name}: {}", plain_cause(cause)))
    }

    pub(crate) fn at(self, source: &Arc<Source>, span: Span) -> Error {
        self.label(source, span, "")
    }

    pub(crate) fn label(
        mut self,
        source: &Arc<Source>,
        span: Span,
        text: impl Into<String>,
    ) -> Error {
        match &mut self.0.place {
            Place::Program(_, labels) => labels.push((span, text.into())),
            place => *place = Place::Program(source.clone(), vec![(span, text.into())]),
        }
        self
    }

    pub(crate) fn in_file(mut self, name: &str, position: Position) -> Error {
        self.0.place = Place::File(name.to_owned(), position);
        self
    }

    /// Marks a syntax error as one that more text could put right.
    pub(crate) fn unfinished(mut self) -> Error {
        self.0.is_unfinished = true;
        self
    }

    pub(crate) fn at_step(mut self, step: u64) -> Error {
        self.0.step = Some(step);
        self
    }

    pub(crate) fn hint(self, hint: impl Into<Hint>) -> Error {
        self.hint_if(Some(hint))
    }

    pub(crate) fn hint_if(mut self, hint: Option<impl Into<Hint>>) -> Error {
        self.0.hints.extend(hint.map(Into::into));
        self
    }

    /// This error, with no advice to raise any of `limits`.
    pub(crate) fn without_raising(mut self, limits: &[Limit]) -> Error {
        let raises =
            |hint: &Hint| limits.iter().any(|&it| hint.remedy() == Some(Remedy::Raise(it)));
        self.0.hints.retain(|hint| !raises(hint));
        self
    }

    /// `error[KIND]: message`, for where there is only one line to say it in.
    pub(crate) fn headline(&self) -> String {
        format!("error[{}]: {}", self.kind().name(), self.message())
    }

    /// The message with its place and its hints, for where there is only one line to say them in.
    pub(crate) fn on_one_line(&self) -> String {
        let place = match &self.0.place {
            Place::Nowhere => None,
            Place::File(name, position) => Some(format!(" (at {name}:{position})")),
            Place::Program(source, _) => {
                self.span().map(|span| format!(" (at {}:{})", source.name(), source.place(span)))
            }
        };
        let hints: String = self.0.hints.iter().map(|hint| format!("; hint: {hint}")).collect();
        format!("{}{}{hints}", self.message(), place.unwrap_or_default())
    }

    /// The part of the program that is at fault.
    pub(crate) fn span(&self) -> Option<Span> {
        match &self.0.place {
            Place::Program(_, labels) => labels.first().map(|&(span, _)| span),
            _ => None,
        }
    }
}

fn plain_cause(cause: &io::Error) -> String {
    match cause.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder (a directory), not a file".to_owned(),
        io::ErrorKind::StorageFull => "no space is left on the disk".to_owned(),
        io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
        _ => cause.to_string(),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&diagnostic(self, false))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in a test show a readable message.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
