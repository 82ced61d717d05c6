//! Advice that comes with an error or a warning.
//!
//! The command line has flags where the playground has menus. So a hint holds what the user should
//! reach for as data, and each of the two puts that in its own words.

use std::borrow::Cow;
use std::fmt;

/// A sentence, which may name one remedy. It displays as the command line words it.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    before: Cow<'static, str>,
    remedy: Option<Remedy>,
    after: &'static str,
}

/// Something outside the program that its user can change. Each is shown here with the words that
/// the command line has for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// `` `--lang scheme` ``
    Language(LanguageChoice),
    /// ``Scheme (`--lang scheme`)``
    TitledLanguage(LanguageChoice),
    /// `` `--lang` ``
    AnyLanguage,
    /// `` `--passing need` ``, for the first name, then ``or `--passing name` `` for each other.
    Passing(&'static [&'static str]),
    /// `` `--normalize` ``
    Normalize,
    /// `` `--letters` ``
    Letters,
    /// A whole clause, such as `` `--max-memory SIZE` raises the limit``.
    Raise(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LanguageChoice {
    pub name: &'static str,
    pub title: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Steps,
    /// The number of items that built-in functions may visit. It follows from the limit on steps.
    Work,
    Memory,
    Output,
}

impl Hint {
    pub const fn plain(words: &'static str) -> Hint {
        Hint { before: Cow::Borrowed(words), remedy: None, after: "" }
    }

    pub const fn naming(before: &'static str, remedy: Remedy, after: &'static str) -> Hint {
        Hint { before: Cow::Borrowed(before), remedy: Some(remedy), after }
    }

    /// This hint, with `words` in front of it.
    pub fn with_prefix(self, words: &str) -> Hint {
        Hint { before: format!("{words}{}", self.before).into(), ..self }
    }

    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// The sentence, with the caller's words for the remedy.
    pub fn worded(&self, wording: fn(Remedy) -> String) -> String {
        let remedy = self.remedy.map(wording).unwrap_or_default();
        format!("{}{remedy}{}", self.before, self.after)
    }
}

impl From<String> for Hint {
    fn from(words: String) -> Hint {
        Hint { before: words.into(), remedy: None, after: "" }
    }
}

impl From<&str> for Hint {
    fn from(words: &str) -> Hint {
        words.to_owned().into()
    }
}

impl From<Limit> for Hint {
    fn from(limit: Limit) -> Hint {
        Hint::naming("", Remedy::Raise(limit), "")
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.worded(on_the_command_line))
    }
}

pub(crate) fn on_the_command_line(remedy: Remedy) -> String {
    match remedy {
        Remedy::Language(language) => format!("`--lang {}`", language.name),
        Remedy::TitledLanguage(LanguageChoice { name, title }) => {
            format!("{title} (`--lang {name}`)")
        }
        Remedy::AnyLanguage => "`--lang`".to_owned(),
        Remedy::Passing(names) => {
            let flags: Vec<_> = names.iter().map(|name| format!("`--passing {name}`")).collect();
            flags.join(" or ")
        }
        Remedy::Normalize => "`--normalize`".to_owned(),
        Remedy::Letters => "`--letters`".to_owned(),
        Remedy::Raise(Limit::Steps) => {
            "`--max-steps N` raises the limit, and `--max-steps none` removes it".to_owned()
        }
        Remedy::Raise(Limit::Work) => "a higher `--max-steps` raises this limit too".to_owned(),
        Remedy::Raise(Limit::Memory) => "`--max-memory SIZE` raises the limit".to_owned(),
        Remedy::Raise(Limit::Output) => "`--max-output SIZE` raises the limit".to_owned(),
    }
}
