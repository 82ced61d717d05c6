//! An error or a warning, for the page to lay out.

use std::ops::Not;

use serde::Serialize;

use crate::error::{Error, Hint, Place, Remedy};
use crate::notation::definition::Warning;
use crate::trace::format::Span;

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    kind: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<Span>,
    /// How the run came to it, and what to do about it.
    hints: Vec<String>,
    /// Whether it is about the notation's text, and not the program's.
    #[serde(skip_serializing_if = "Not::not")]
    in_notation: bool,
}

impl Report {
    pub fn of(error: &Error) -> Report {
        let span = match &error.0.place {
            Place::Program(source, _) => error.span().map(|span| source.corners(span)),
            Place::Nowhere | Place::File(..) => None,
        };
        let advice = error.0.hints.iter().map(|hint| hint.worded(on_the_page));
        let hints = error.0.notes.iter().cloned().chain(advice).collect();
        let message = error.message().to_owned();
        Report { kind: error.kind().name(), message, span, hints, in_notation: false }
    }

    pub fn warning(message: &Hint, span: Span) -> Report {
        let message = message.worded(on_the_page);
        Report { kind: "warning", message, span: Some(span), hints: Vec::new(), in_notation: false }
    }

    pub fn notation_warning(Warning { place, message, .. }: &Warning) -> Report {
        let span = Some([place.line, place.column, place.line, place.column]);
        Report {
            kind: "warning",
            message: message.clone(),
            span,
            hints: Vec::new(),
            in_notation: true,
        }
    }

    pub fn in_notation(self) -> Report {
        Report { in_notation: true, ..self }
    }
}

impl From<Error> for Report {
    fn from(error: Error) -> Report {
        Report::of(&error)
    }
}

/// The page has menus and fixed limits, where the command has flags.
pub fn on_the_page(remedy: Remedy) -> String {
    match remedy {
        Remedy::Language(language) | Remedy::TitledLanguage(language) => {
            format!("{} (in the Language menu)", language.title)
        }
        Remedy::AnyLanguage => "the Language menu".to_owned(),
        Remedy::Passing(names) => {
            format!("call by {} (in the Passing menu)", names.join(" or by "))
        }
        Remedy::Normalize => "the Normal form box".to_owned(),
        Remedy::Letters => "the Letters box".to_owned(),
        Remedy::Raise(_) => "the `cek` command can go further than a browser".to_owned(),
    }
}
