//! The names of a trace: ρ1, k7, c2, fact#2 and σ3.

use std::fmt;

/// What a trace calls a thing that it writes once and then refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Env(u64),
    /// Numbered by the step that pushed its top frame.
    Continuation(u64),
    /// The stack of values that is drawn from the frames of that continuation.
    Stack(u64),
    Closure(u64),
    Store(u64),
}

impl Name {
    pub const SHOW: Name = Name::Continuation(0);

    pub fn number(self) -> u64 {
        let (Name::Env(number)
        | Name::Continuation(number)
        | Name::Stack(number)
        | Name::Closure(number)
        | Name::Store(number)) = self;
        number
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Name::SHOW => out.write_str("Show"),
            Name::Env(number) => write!(out, "ρ{number}"),
            Name::Continuation(step) => write!(out, "k{step}"),
            Name::Stack(step) => write!(out, "s{step}"),
            Name::Closure(number) => write!(out, "c{number}"),
            Name::Store(version) => write!(out, "σ{version}"),
        }
    }
}

/// The most characters of a function's name in a label.
const LONGEST_LABEL: usize = 32;

/// `fact#1`: the closure c1, by the name of its definition. The number tells it from the variable,
/// and from other closures of the definition. A name that a reader could not pick out has no label.
pub fn label(function: &str, closure: u64) -> Option<String> {
    let is_plain = function.chars().count() <= LONGEST_LABEL && function.chars().all(is_in_label);
    is_plain.then(|| format!("{function}#{closure}"))
}

/// The label that `text` starts with, and the closure that it stands for.
pub fn leading_label(text: &str) -> Option<(&str, Name)> {
    let mut characters = text.char_indices().take(LONGEST_LABEL + 1);
    let (end_of_name, _) =
        characters.find(|&(_, character)| !is_in_label(character)).filter(|&(at, _)| at > 0)?;
    let number = text[end_of_name..].strip_prefix('#')?;
    let digits = number.bytes().take_while(u8::is_ascii_digit).count();
    let closure = Name::Closure(number[..digits].parse().ok()?);
    Some((&text[..end_of_name + 1 + digits], closure))
}

fn is_in_label(character: char) -> bool {
    (character.is_alphanumeric() && character != 'λ') || "_'?!-+*/<>=".contains(character)
}
