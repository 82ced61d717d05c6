//! Small helpers for writing messages.

use std::borrow::Cow;

/// `1 step`, `2,000 steps`
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// `1,000,000`
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Reads a whole number, which may be written `1,000,000` or `1_000_000`.
pub fn number(text: &str) -> Option<u64> {
    text.replace([',', '_'], "").parse().ok()
}

/// `64 MiB`
pub fn bytes(size: u64) -> String {
    match [(30, "GiB"), (20, "MiB"), (10, "KiB")]
        .iter()
        .find(|(shift, _)| size.trailing_zeros() >= *shift)
    {
        Some((shift, unit)) if size > 0 => format!("{} {unit}", size >> shift),
        _ => counted(size, "byte"),
    }
}

/// `a`, `a or b`, `a, b or c`
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}

/// ``you can use `a`, `b` or `c` ``
pub fn choices(names: &[impl AsRef<str>]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    format!("you can use {}", listed(&quoted, "or"))
}

/// `text` with a single space for each line break and each run of spaces, and nothing [unsafe](is_unsafe).
pub fn one_line(text: &str) -> String {
    harmless(&Vec::from_iter(text.split_whitespace()).join(" ")).into_owned()
}

/// The one of `choices` whose name was typed, or else a hint that lists the names.
pub fn choose<T: Copy>(
    typed: &str,
    choices: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, String> {
    choices.iter().copied().find(|&choice| name(choice) == typed).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&choice| name(choice)).collect();
        format!("use {}", listed(&names, "or"))
    })
}

/// Suggests the candidate that `typed` is most likely a typo of.
pub fn did_you_mean<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    const LONGEST: usize = 64;
    let length = typed.chars().count();
    let allowed = (length / 3).max(1).min(length.saturating_sub(1));
    let near =
        |name: &&str| length <= LONGEST && name.len().abs_diff(typed.len()) <= 3 && *name != typed;
    let distance = |name: &str| strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
    let best = candidates.into_iter().filter(near).min_by_key(|name| distance(name))?;
    (distance(best) <= allowed).then(|| format!("did you mean `{best}`?"))
}

/// As [`did_you_mean`], or else `advice`.
pub fn near_or<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    advice: &str,
) -> String {
    did_you_mean(typed, candidates).unwrap_or_else(|| advice.to_owned())
}

/// Whether a terminal or a document could take the character as a command and not as text.
pub fn is_unsafe(character: char) -> bool {
    let reorders_text = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let not_in_xml = matches!(character, '\u{fffe}' | '\u{ffff}');
    (character.is_control() && !matches!(character, '\n' | '\t')) || reorders_text || not_in_xml
}

/// `text` with each [unsafe](is_unsafe) character replaced by `�`.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if text.contains(is_unsafe) { text.replace(is_unsafe, "\u{fffd}").into() } else { text.into() }
}

/// `text` as the content of an HTML or XML element, or of an attribute in double quotes.
pub fn markup_escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `text` on lines of at most `width`. A name with a hyphen stays whole.
pub fn wrapped(text: &str, width: usize) -> String {
    let options =
        textwrap::Options::new(width.max(1)).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options)
}
