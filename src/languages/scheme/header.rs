//! What a file says about itself: its `#lang` line, and the modules that it declares or needs.

use super::forms::Form;
use super::library::{RACKET, STUDENT};
use super::lower::{Lowering, Node, Rule};
use crate::error::{Error, Hint, Remedy};
use crate::languages::homework::BY_NEED;

/// The first words of the libraries that `import` and `use-modules` can name.
const STANDARD_LIBRARIES: &[&str] =
    &["scheme", "srfi", "rnrs", "ice-9", "guile", "chicken", "chezscheme", "mit"];

const OWN_FILE: &str = "put the whole program in one file";

impl Lowering<'_> {
    /// Follows a `#lang` line or DrRacket's `#reader` line.
    pub fn header(&mut self, line: &Node) -> Result<(), Error> {
        let language = match line.text.strip_prefix("#lang") {
            Some(rest) => rest.split(';').next().unwrap_or_default().trim(),
            None if line.text.contains("WXME") => {
                let error = self.builder.unsupported(
                    line.span,
                    "DrRacket saved this file with a picture or a box in it",
                );
                return Err(error.hint("choose File, Save Other, Save Definitions As Text"));
            }
            None if line.text.contains("\"htdp-") => "htdp",
            None => "racket",
        };
        self.dialect(language, line);
        Ok(())
    }

    fn dialect(&mut self, language: &str, at: &Node) {
        let conventions = &mut self.builder.conventions;
        conventions.interns_literals = true;
        conventions.dialect = RACKET;
        self.is_racket = true;
        let family = language.split('/').next().unwrap_or_default();
        let difference: Hint = match family {
            "htdp" => {
                conventions.dialect = STUDENT;
                conventions.decimals_are_exact = true;
                conventions.only_false_is_false = false;
                self.is_racket = false;
                return;
            }
            "racket" | "scheme" | "mzscheme" | "sicp" | "eopl" | "plai" => return,
            _ if language.starts_with("planet") && language.contains("sicp") => return,
            "smol" if matches!(language, "smol/dyn-scope-is-bad") => {
                "this language has dynamic scope, which `--scope dynamic` gives".into()
            }
            "smol" => return,
            "lazy" => Hint::naming(
                "this language delays arguments and the parts of data; ",
                BY_NEED,
                " delays only the arguments",
            ),
            "typed" | "plait" | "plai-typed" => {
                "this language checks types, and `cek` does not".into()
            }
            "r5rs" => "this language ignores the case of names, and here `A` and `a` differ".into(),
            _ => Hint::naming(
                "`cek` does not know this language, so the program is read as ",
                Remedy::TitledLanguage(super::SCHEME.choice()),
                "",
            ),
        };
        self.builder.warn(at.span, difference);
    }

    /// The forms that run, in the order in which they do. A module's forms stand in its place, and
    /// the student languages' tests and a `main` module come after all the others.
    pub fn forms_in_order<'n>(
        &mut self,
        forms: &'n [Node<'n>],
    ) -> Result<Vec<&'n Node<'n>>, Error> {
        let mut in_place = Vec::new();
        let mut last = Vec::new();
        let mut pending = Vec::from_iter(forms.iter().rev());
        while let Some(form) = pending.pop() {
            match (self.form_of(form), &form.parts[..]) {
                _ if form.rule == Rule::lang_line => self.header(form)?,
                (Some(Form::Declaration), _) => {}
                (Some(Form::Require), [word, libraries @ ..]) => {
                    libraries.iter().try_for_each(|library| self.require(word.text, library))?;
                }
                (Some(Form::Module), [word, _, language, body @ ..])
                    if word.text == "module" && forms.len() == 1 =>
                {
                    self.dialect(language.text, language);
                    pending.extend(body.iter().rev());
                }
                (Some(Form::Module), [word, name, body @ ..])
                    if word.text == "module+" && matches!(name.text, "test" | "main") =>
                {
                    self.refuse_shadowing(body)?;
                    match name.text {
                        "test" => pending.extend(body.iter().rev()),
                        _ => _ = pending.splice(..0, body.iter().rev()),
                    }
                }
                (Some(Form::Module), _) => {
                    let error = self.builder.unsupported(
                        form.span,
                        "modules are left out, but for `(module+ test …)` and `(module+ main …)`",
                    );
                    return Err(error.hint("move its forms to the top level"));
                }
                // `(test)` runs the tests that have been gathered, which happens here anyway.
                (_, [word]) if word.text == "test" && self.is_free("test") => {}
                (_, [word, ..]) if self.runs_last(word.text) && !self.builder.open_ended => {
                    last.push(form)
                }
                _ => in_place.push(form),
            }
        }
        Ok([in_place, last].concat())
    }

    fn runs_last(&self, word: &str) -> bool {
        let tests = [
            "check-expect",
            "check-within",
            "check-error",
            "check-member-of",
            "check-satisfied",
            "check-range",
        ];
        // RackUnit has a `check-within` too, which runs in place.
        tests.contains(&word) && self.is_free(word) && !(self.is_racket && word == "check-within")
    }

    /// A standard library needs nothing, since its names are either built in or refused when reached.
    fn require(&self, word: &str, library: &Node) -> Result<(), Error> {
        let is_own = match (word, &library.parts[..]) {
            ("import" | "use-modules", _) => {
                !library.descendants().any(|part| STANDARD_LIBRARIES.contains(&part.text))
            }
            (_, [kind, ..]) if matches!(kind.text, "lib" | "planet") => false,
            _ => library.descendants().any(|part| part.rule == Rule::string),
        };
        match is_own {
            true => Err(self.own_file(library)),
            false => Ok(()),
        }
    }

    pub fn own_file(&self, at: &Node) -> Error {
        let message = "a program cannot load another of its own files";
        self.builder.unsupported(at.span, message).hint(OWN_FILE)
    }

    /// A module's forms join the top level, where defining a name again would assign it.
    fn refuse_shadowing(&self, body: &[Node]) -> Result<(), Error> {
        let mut names = body.iter().filter_map(|form| self.defined_name(form));
        match names.find(|name| !self.is_free(name.text)) {
            Some(name) => {
                let message = format!(
                    "this module hides the top level's `{}`, which is not supported",
                    name.text
                );
                Err(self.builder.unsupported(name.span, message).hint("give this one another name"))
            }
            None => Ok(()),
        }
    }
}
