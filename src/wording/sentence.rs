//! Prose with pieces of code in it, which each format typesets in its own way.

use std::fmt;

/// Stretches of text, each with whether it is code.
#[derive(Clone, Debug, Default)]
pub struct Sentence(Vec<(String, bool)>);

impl Sentence {
    pub fn prose(text: impl Into<String>) -> Sentence {
        Sentence(vec![(text.into(), false)])
    }

    pub fn code(text: impl Into<String>) -> Sentence {
        Sentence(vec![(text.into(), true)])
    }

    /// A message, which is written with its code in backticks.
    pub fn of_message(message: &str) -> Sentence {
        let is_code = [false, true].into_iter().cycle();
        Sentence(message.split('`').map(str::to_owned).zip(is_code).collect())
    }

    pub fn then(mut self, rest: Sentence) -> Sentence {
        self.0.extend(rest.0);
        self
    }

    /// Each stretch, with whether it is code.
    pub fn stretches(&self) -> impl Iterator<Item = (&str, bool)> {
        self.0.iter().map(|(text, is_code)| (text.as_str(), *is_code))
    }

    pub fn formatted(
        &self,
        prose: impl Fn(&str) -> String,
        code: impl Fn(&str) -> String,
    ) -> String {
        self.stretches()
            .map(|(text, is_code)| if is_code { code(text) } else { prose(text) })
            .collect()
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.formatted(str::to_owned, |code| format!("`{code}`")))
    }
}
