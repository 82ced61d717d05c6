//! Floats and strings as programs write them.

use super::numerals;
use super::words::is_unsafe;

/// A float as Guile prints it: `2.0`, `0.001`, `1.0e-4`, `12345000.0`, `1.0e7`, `+inf.0`.
pub fn float(number: f64) -> String {
    if number.is_nan() {
        return "+nan.0".into();
    }
    if number.is_infinite() {
        return if number > 0.0 { "+inf.0" } else { "-inf.0" }.into();
    }
    let scientific = format!("{number:e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let power: i64 = exponent.parse().unwrap_or(0);
    let zeros = power + 1 - mantissa.bytes().filter(u8::is_ascii_digit).count() as i64;
    let with_point =
        |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") };
    match power < -3 || (power >= 7 && zeros > 3) {
        true => format!("{}e{exponent}", with_point(mantissa)),
        false => with_point(&number.to_string()),
    }
}

/// A float as OCaml's `string_of_float` prints it, to 12 digits: `2.`, `0.001`, `1e-05`, `inf`.
pub fn short_float(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().to_lowercase();
    }
    let scientific = format!("{number:.11e}");
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let power: i32 = exponent.parse().unwrap_or(0);
    match power {
        -4..11 => format!("{number:.*}", (11 - power) as usize).trim_end_matches('0').to_owned(),
        11 => format!("{number:.0}."),
        _ => format!("{}e{power:+03}", mantissa.trim_end_matches('0').trim_end_matches('.')),
    }
}

/// A string in quotes, on one line, with nothing in it that a terminal would obey.
pub fn quoted(text: &str) -> String {
    let mut written = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => written.extend(['\\', character]),
            '\r' => written.push_str("\\r"),
            '\u{7}'..='\u{c}' => written.extend(['\\', b"abtnvf"[character as usize - 7].into()]),
            _ if is_unsafe(character) => {
                written += &match u32::from(character) {
                    code @ ..0x100 => format!("\\x{code:02x}"),
                    code @ ..0x10000 => format!("\\u{code:04x}"),
                    code => format!("\\U{code:06x}"),
                }
            }
            _ => written.push(character),
        }
    }
    written + "\""
}

/// The characters that go by a name. The first name of each is the one that is written.
const CHARACTER_NAMES: &[(&str, char)] = &[
    ("space", ' '),
    ("newline", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("alarm", '\u{7}'),
    ("backspace", '\u{8}'),
    ("esc", '\u{1b}'),
    ("delete", '\u{7f}'),
    ("linefeed", '\n'),
    ("null", '\0'),
    ("escape", '\u{1b}'),
    ("rubout", '\u{7f}'),
];

/// `#\a`, `#\space` or `#\x1f`
pub fn character(character: char) -> String {
    match CHARACTER_NAMES.iter().find(|&&(_, named)| named == character) {
        Some((name, _)) => format!("#\\{name}"),
        None if is_unsafe(character) || character.is_whitespace() => {
            format!("#\\x{:x}", u32::from(character))
        }
        None => format!("#\\{character}"),
    }
}

/// The inverse of [`character`]. It also takes Racket's `#\u41`.
pub fn read_character(text: &str) -> Option<char> {
    let name = text.strip_prefix("#\\")?;
    let named = || CHARACTER_NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    let digits = name.strip_prefix(['x', 'u']).filter(|digits| !digits.starts_with('+'));
    let coded = || char::from_u32(u32::from_str_radix(digits?, 16).ok()?);
    name.parse().ok().or_else(|| Some(named()?.1)).or_else(coded)
}

/// A symbol's name. One that was made from a string may need bars around it to read as one word.
pub fn symbol(name: &str) -> String {
    let ends_word = |it: char| it.is_whitespace() || is_unsafe(it) || "()[]{}\";,`".contains(it);
    if matches!(name, "" | ".") || name.contains(ends_word) || numerals::float(name).is_some() {
        let inside = quoted(name);
        return format!("|{}|", &inside[1..inside.len() - 1]);
    }
    name.to_owned()
}
