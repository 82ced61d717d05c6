//! What some given programs of one language use, and so what generated ones may.

use super::form::{Construct, Form, forms_of};
use super::term::Name;
use super::types::Type;
use crate::error::ErrorKind;
use crate::languages::{Language, Program};
use crate::run::{Job, Options};

pub struct Vocabulary {
    pub language: &'static Language,
    pub options: Options,
    /// A line such as `#lang sicp`, with its line ending, or nothing.
    pub(super) header: String,
    /// In the order in which the programs first use them.
    pub(super) forms: Vec<Form>,
    /// The errors that the programs end in.
    pub(super) errors: Vec<ErrorKind>,
}

impl Vocabulary {
    /// An empty vocabulary, for programs that are run as `job` is.
    pub fn like(job: &Job) -> Vocabulary {
        let language = job.program.language;
        Vocabulary {
            language,
            options: Options { language: Some(language), ..job.options },
            header: header(&job.program),
            forms: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// Whether `job` is in the same language and dialect, and has the same semantics.
    pub fn suits(&self, job: &Job) -> bool {
        self.language == job.program.language
            && self.options.semantics() == job.options.semantics()
            && self.header == header(&job.program)
    }

    /// Adds the forms of `program`, and the `error` that it ends in.
    pub fn learn(&mut self, program: &Program, error: Option<ErrorKind>) {
        for form in forms_of(program).into_iter().flatten() {
            if !self.forms.contains(&form) {
                self.forms.push(form);
            }
        }
        self.errors.extend(error.filter(|error| !self.errors.contains(error)));
    }

    /// Whether it has every form of `program`.
    pub(super) fn covers(&self, program: &Program) -> bool {
        let is_known = |form: Form| self.forms.iter().any(|known| known.is_like(&form));
        forms_of(program).into_iter().all(|form| form.is_some_and(is_known))
    }

    /// The names for variables of a type, without any that the initial environment has.
    pub(super) fn names_for(&self, own: &Type) -> Vec<Name> {
        let names = match own {
            Type::Function(..) => ["f", "g", "h", "j", "m"],
            Type::Integer => ["x", "y", "z", "w", "u"],
            _ => ["c", "d", "p", "q", "r"],
        };
        let conventions = &self.language.conventions;
        names.into_iter().filter(|name| conventions.initial_value(name).is_none()).collect()
    }

    pub(super) fn form(&self, construct: &Construct) -> Option<&Form> {
        self.forms.iter().find(|form| form.construct == *construct)
    }
}

fn header(program: &Program) -> String {
    let is_header = |line: &&str| line.starts_with("#lang") || line.starts_with("#reader");
    let line = program.source.text().lines().find(is_header);
    let line = line.filter(|_| program.language == Language::scheme());
    line.map(|line| format!("{line}\n")).unwrap_or_default()
}
