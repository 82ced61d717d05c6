//! Guessing which language a text is in.

use std::sync::Arc;

use super::{LANGUAGES, Language, Program};
use crate::error::{Error, ErrorKind};
use crate::syntax::Source;

impl Program {
    /// The program in the first language that parses `source`. If none does, the error is that
    /// of the one that read furthest.
    pub(crate) fn guess(source: &Arc<Source>) -> Result<Program, Error> {
        let mut furthest: Option<(Error, &Language)> = None;
        let progress =
            |error: &Error| (error.kind() == ErrorKind::Limit, error.span().map(|span| span.start));
        for language in candidates(source) {
            match Program::from_source(language, source.clone()) {
                Ok(program) => return Ok(program),
                Err(error)
                    if furthest
                        .as_ref()
                        .is_none_or(|(best, _)| progress(&error) > progress(best)) =>
                {
                    furthest = Some((error, language));
                }
                Err(_) => {}
            }
        }
        Err(match furthest {
            Some((error, language)) if language == Language::fun() => error,
            Some((error, language)) => error.hint(format!(
                "this was read as {}; `--lang` chooses another language",
                language.title
            )),
            None => Error::input("no language could read the program"),
        })
    }

    /// This program's text, as each other language that parses it reads it.
    pub(crate) fn other_readings(&self) -> Vec<Program> {
        let others = candidates(&self.source).filter(|&language| language != self.language);
        others
            .filter_map(|language| Program::from_source(language, self.source.clone()).ok())
            .collect()
    }
}

fn candidates(source: &Source) -> impl Iterator<Item = &'static Language> {
    LANGUAGES.iter().copied().filter(|language| (language.could_be)(source.plain()))
}
