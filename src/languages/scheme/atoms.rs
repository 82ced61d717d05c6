//! Tells numbers and booleans from names, and reads strings.

use num_traits::One;

use super::lower::{Lowering, Node};
use crate::error::Error;
use crate::languages::parse::{Escape, Lowered};
use crate::syntax::Constant;
use crate::wording::numerals::{self, MOST_FRACTION_DIGITS, Numeral};
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::{literals, words};

#[derive(PartialEq)]
pub enum Atom {
    Integer,
    Fraction,
    Float,
    /// A number after `#x`, `#i` or the like.
    Prefixed,
    Char,
    Bool(bool),
    Name,
    Dot,
    /// A literal that we leave out, with what messages call such literals and what to do instead.
    Unsupported(&'static str, &'static str),
}

pub fn classify(text: &str) -> Atom {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_fraction =
        digits.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below));
    match text {
        _ if is_digits(digits) => Atom::Integer,
        _ if is_fraction => Atom::Fraction,
        _ if numerals::float(text).is_some() => Atom::Float,
        "#t" | "#true" | "#T" => Atom::Bool(true),
        "#f" | "#false" | "#F" => Atom::Bool(false),
        "." => Atom::Dot,
        _ if numerals::is_complex(text) => Atom::Unsupported("complex numbers", "use a pair"),
        _ if text.starts_with("#\\") => Atom::Char,
        _ if text.starts_with('#') && numerals::read(text, 10, false).is_some() => Atom::Prefixed,
        _ if text.starts_with("#:") => {
            Atom::Unsupported("keyword arguments", "pass each argument by its position")
        }
        "#rx" | "#px" => {
            Atom::Unsupported("regular expressions", "use `string-split` or `string-contains?`")
        }
        _ if text.starts_with('#') => Atom::Unsupported(
            "other literals that start with `#`",
            "make the value with a function",
        ),
        _ => Atom::Name,
    }
}

impl Lowering<'_> {
    /// Lowers a number or a boolean. If the atom is a name, the function `name` lowers it.
    pub fn atom(&mut self, node: &Node, name: fn(&mut Self, &Node) -> Lowered) -> Lowered {
        let constant = match classify(node.text) {
            _ if node.text.contains(words::is_unsafe) && !node.text.starts_with("#\\") => {
                return Err(self.builder.error(node.span, "this name has a control character"));
            }
            _ if node.text.starts_with(['‘', '’', '“', '”']) => {
                let error = self.builder.error(node.span, "this is a typographic quotation mark");
                return Err(error.hint("type a plain `'` or `\"`"));
            }
            Atom::Integer => return self.builder.integer(node),
            Atom::Fraction | Atom::Float | Atom::Prefixed => return self.number(node),
            Atom::Name => return name(self, node),
            Atom::Char => {
                let character = literals::read_character(self.builder.source.written(node.span));
                Constant::Char(character.ok_or_else(|| {
                    self.builder
                        .error(node.span, "no character has this name")
                        .hint("write `#\\a`, `#\\space` or `#\\newline`")
                })?)
            }
            Atom::Bool(truth) => Constant::Bool(truth),
            Atom::Dot => {
                let error = self.builder.error(node.span, "this `.` is out of place");
                return Err(error.hint("it goes before the last item, as in `(1 . 2)`"));
            }
            Atom::Unsupported(feature, instead) => {
                let text = clipped(node.text, 40, CHARACTERS);
                let message = format!("`{text}` is not supported, as {feature} are left out");
                return Err(self.builder.unsupported(node.span, message).hint(instead));
            }
        };
        Ok(self.builder.constant(constant, node.span))
    }

    /// Any number but a plain integer.
    fn number(&mut self, node: &Node) -> Lowered {
        let decimals_are_exact = self.builder.conventions.decimals_are_exact;
        let read = match numerals::float(node.text).filter(|_| !decimals_are_exact) {
            Some(number) => Some(Numeral::Float(number)),
            None => numerals::read(node.text, 10, decimals_are_exact),
        };
        let number = match read {
            Some(Numeral::Float(number)) => {
                self.builder.constant(Constant::Float(number.to_bits()), node.span)
            }
            Some(Numeral::Exact([whole, below])) if below.is_one() => {
                let whole = self.builder.within_limit(Some(whole), node.span)?;
                self.builder.tree.add_integer(whole.clone(), &whole.to_string(), node.span)
            }
            Some(Numeral::Exact(terms)) => self.builder.tree.add_fraction(terms, node.span),
            None if node.text.len() <= MOST_FRACTION_DIGITS && node.text.contains('/') => {
                return Err(self
                    .builder
                    .error(node.span, "a fraction cannot have 0 below the line"));
            }
            None => {
                let limit = words::counted(MOST_FRACTION_DIGITS as u64, "digit");
                let message = format!("this fraction has over {limit}");
                return Err(Error::limit(message).at(&self.builder.source, node.span));
            }
        };
        // Where `0.5` is exact, neither kind of number would be read back from its usual text.
        Ok(if decimals_are_exact { self.builder.worded(number, node.text) } else { number })
    }
}

/// Guile's escapes.
pub fn escape(escaped: char) -> Escape {
    match escaped {
        'n' => Escape::Character('\n'),
        't' => Escape::Character('\t'),
        'r' => Escape::Character('\r'),
        'a' => Escape::Character('\u{7}'),
        'b' => Escape::Character('\u{8}'),
        'v' => Escape::Character('\u{b}'),
        'f' => Escape::Character('\u{c}'),
        '0' => Escape::Character('\0'),
        '"' | '\\' | '|' | '(' => Escape::Character(escaped),
        '\n' => Escape::Nothing,
        'x' => Escape::Code(2),
        'u' => Escape::Code(4),
        'U' => Escape::Code(6),
        _ => Escape::Unknown,
    }
}
