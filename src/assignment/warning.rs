//! What a lecturer should know about one student's hand-in, besides its points.

use crate::error::Error;
use crate::wording::words::one_line;

#[derive(Clone, PartialEq, Eq)]
pub struct Warning {
    pub text: String,
    /// Whether the grade may be unfair, so that someone should look at the hand-in.
    pub needs_person: bool,
    /// Whether it is about the files alone, and says nothing of what is right.
    pub is_about_files: bool,
}

impl Warning {
    pub fn new(text: &str, needs_person: bool) -> Warning {
        Warning { text: one_line(text), needs_person, is_about_files: false }
    }

    pub fn for_person(text: &str) -> Warning {
        Warning::new(text, true)
    }

    pub fn of_error(error: &Error) -> Warning {
        Warning::for_person(&error.on_one_line()).about_files()
    }

    pub fn about_files(self) -> Warning {
        Warning { is_about_files: true, ..self }
    }
}
