//! Numbers as Scheme writes them, for its literals and for `string->number`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The most digits of a fraction, or of an exact decimal once it is written out. A longer one is
/// slow to reduce to its lowest terms.
pub const MOST_FRACTION_DIGITS: usize = 10_000;

pub enum Numeral {
    /// A numerator and a positive denominator, in lowest terms.
    Exact([BigInt; 2]),
    Float(f64),
}

/// The number that `text` spells, if any. A prefix such as `#x` or `#i` overrides the other two.
pub fn read(text: &str, radix: u32, decimals_are_exact: bool) -> Option<Numeral> {
    let (radix, is_exact, text) = match text.split_at_checked(2) {
        Some(("#b", rest)) => (2, None, rest),
        Some(("#o", rest)) => (8, None, rest),
        Some(("#d", rest)) => (10, None, rest),
        Some(("#x", rest)) => (16, None, rest),
        Some(("#e", rest)) => (radix, Some(true), rest),
        Some(("#i", rest)) => (radix, Some(false), rest),
        _ => (radix, None, text),
    };
    match text.split_once('/') {
        _ if text.len() > MOST_FRACTION_DIGITS && integer(text, radix).is_none() => None,
        Some((above, below)) if is_exact == Some(false) => {
            Some(Numeral::Float(float(above)? / float(below)?))
        }
        Some((_, below)) if below.starts_with(['+', '-']) => None,
        Some((above, below)) => lowest_terms(integer(above, radix)?, integer(below, radix)?),
        None if is_exact == Some(false) => float(text).map(Numeral::Float),
        None if let Some(whole) = integer(text, radix) => {
            Some(Numeral::Exact([whole, BigInt::one()]))
        }
        None if radix != 10 => None,
        None if is_exact.unwrap_or(decimals_are_exact)
            && !text.ends_with("f.0")
            && !text.ends_with("n.0") =>
        {
            exact_decimal(text)
        }
        None => float(text).map(Numeral::Float),
    }
}

/// `1.5`, `.5`, `1e3` or `+inf.0`
pub fn float(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text).trim_start_matches('.');
    match text {
        "+inf.0" => Some(f64::INFINITY),
        "-inf.0" => Some(f64::NEG_INFINITY),
        "+nan.0" | "-nan.0" => Some(f64::NAN),
        _ => text.parse().ok().filter(|_| digits.starts_with(|it: char| it.is_ascii_digit())),
    }
}

/// `1+2i`, `-i`
pub fn is_complex(text: &str) -> bool {
    let is_real = |part: &str| part.is_empty() || part.parse::<f64>().is_ok();
    let parts = text.strip_suffix('i').and_then(|parts| parts.rsplit_once(['+', '-']));
    parts.is_some_and(|(real, imaginary)| is_real(real) && is_real(imaginary))
}

fn integer(text: &str, radix: u32) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits
        .chars()
        .all(|it| it.is_digit(radix))
        .then(|| BigInt::parse_bytes(text.as_bytes(), radix))?
}

fn exact_decimal(text: &str) -> Option<Numeral> {
    float(text)?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = integer(&format!("{whole}{decimals}"), 10)?;
    let power = i64::from(exponent.parse::<i32>().ok()?) - decimals.len() as i64;
    let zeros = Some(power.unsigned_abs()).filter(|&it| it <= MOST_FRACTION_DIGITS as u64)?;
    let scale = BigInt::from(10).pow(zeros as u32);
    if power < 0 {
        lowest_terms(digits, scale)
    } else {
        lowest_terms(digits * scale, BigInt::one())
    }
}

fn lowest_terms(above: BigInt, below: BigInt) -> Option<Numeral> {
    let common = above.gcd(&below);
    (!below.is_zero()).then(|| Numeral::Exact([above / &common, below / common]))
}
