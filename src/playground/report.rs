//! An error or a warning, for the page to lay out.

use serde::Serialize;

use crate::error::{Error, Place};
use crate::trace::format::Span;

#[derive(Clone, Serialize)]
pub struct Report {
    kind: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Span>,
    /// How the run came to it, and what to do about it.
    hints: Vec<String>,
}

impl Report {
    pub fn of(error: &Error) -> Report {
        let span = match &error.0.place {
            Place::Program(source, _) => error.span().map(|span| source.corners(span)),
            Place::Nowhere | Place::File(..) => None,
        };
        let hints = error.0.notes.iter().chain(&error.0.hints).cloned().collect();
        Report { kind: error.kind().name(), message: error.message().to_owned(), span, hints }
    }

    pub fn warning(message: &str, span: Span) -> Report {
        Report { kind: "warning", message: message.to_owned(), span: Some(span), hints: Vec::new() }
    }
}
