//! Tells Racket's symbols from its numbers and its other atoms.

use crate::wording::words;

#[derive(PartialEq, Eq, Debug)]
pub enum Atom {
    Integer,
    Name,
    /// Something that Racket reads and Curly lacks, with what messages call it.
    Unsupported(&'static str),
}

pub fn classify(text: &str) -> Atom {
    match unsigned(text) {
        digits if is_digits(digits) => Atom::Integer,
        number if is_other_number(number, text) => {
            Atom::Unsupported("a number that is not an integer")
        }
        _ if matches!(text, "#t" | "#f" | "#true" | "#false") => {
            Atom::Unsupported("Racket's spelling of a boolean")
        }
        _ if text.starts_with('"') => Atom::Unsupported("a string"),
        _ if text.starts_with(['\'', '`', ',']) => Atom::Unsupported("a quotation mark"),
        _ if text.contains(|character| character == '\t' || words::is_unsafe(character)) => {
            Atom::Unsupported("a name with a control character")
        }
        _ if text == "." || (text.starts_with('#') && !text.starts_with("#%")) => {
            Atom::Unsupported("Racket syntax")
        }
        _ => Atom::Name,
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1/2`, `0.5`, `.5`, `1e3`, `+inf.0`
fn is_other_number(number: &str, with_sign: &str) -> bool {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let is_real = match (mantissa.split_once('/'), mantissa.split_once('.')) {
        (Some((above, below)), _) => is_digits(above) && is_digits(below),
        (_, Some((whole, fraction))) => is_digits(&format!("{whole}{fraction}")),
        _ => is_digits(mantissa),
    };
    (is_real && is_digits(unsigned(exponent)))
        || (number != with_sign && matches!(number, "inf.0" | "nan.0"))
}
