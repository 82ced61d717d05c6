//! The answer that a student states, as in `--> 42`, `Answer: 42` or `So the answer is 42.`

use super::entry::{StatedAnswer, place};
use super::track::Track;
use crate::notation::read::Reader;
use crate::notation::read::agreement::Target;
use crate::render::Terminal;
use crate::run::Printed;
use crate::wording::pattern;

/// How our CSV starts the note that holds a reply.
pub const REPLY_NOTE: &str = "result: ";

const ARROWS: [&str; 6] = ["-->", "--- ", "==>", "=>", "->", "= "];
const HEADINGS: [&str; 6] = ["answer", "ans:", "ans =", "result", "final value", "evaluates to"];

/// The answer in `text`, if it states one. A value alone is one if it `may_be_bare`.
pub fn stated(
    reader: &mut Reader,
    track: &Track,
    text: &str,
    may_be_bare: bool,
) -> Option<StatedAnswer> {
    let text = text.trim();
    // Stars are bold type, unless they are part of the reply, as in `*failed*`.
    let has_own_stars = is_some_reply(track, text.trim_start_matches(REPLY_NOTE));
    let text = if has_own_stars { text } else { text.trim_matches('*').trim() };
    if let Some(reply) =
        reply_in_notes(track, text).filter(|_| !may_be_bare).or_else(|| top_level_reply(text))
    {
        return Some(StatedAnswer { text: reply.to_owned(), is_reply: true });
    }
    let value = match after_arrow(text).or_else(|| after_heading(text)) {
        Some(announced) => value_among(&readings(announced.trim()), reader, track),
        None if may_be_bare && (!is_remark(track, text) || is_some_reply(track, text)) => {
            value_among(&[text, text.strip_suffix(['.', '!']).unwrap_or(text)], reader, track)
        }
        None => None,
    };
    Some(StatedAnswer { text: value?.to_owned(), is_reply: text.starts_with("--") })
}

/// Our CSV has each reply in the notes of its step, as `result: --> 42`.
fn reply_in_notes<'t>(track: &Track, text: &'t str) -> Option<&'t str> {
    let reply = text.strip_prefix(REPLY_NOTE)?;
    let value = ARROWS[..2].iter().find_map(|arrow| reply.strip_prefix(arrow));
    value.or(is_some_reply(track, reply).then_some(reply)).map(str::trim)
}

/// `--- x = 1` or `--> <function>`, which only the top level would print.
fn top_level_reply(text: &str) -> Option<&str> {
    let reply = after_arrow(text).filter(|_| text.starts_with("--"))?.trim();
    (reply.starts_with('<') || (text.starts_with("--- ") && reply.contains(" = "))).then_some(reply)
}

/// The parts of `text` that may be the answer: all of it, or all but a full stop, an aside or some working.
fn readings(text: &str) -> Vec<&str> {
    let before_aside = text.split_once(" (").or(text.split_once(", ")).map(|(value, _)| value);
    let after_working = text.rsplit_once(" = ").map(|(_, value)| value);
    [Some(text), text.strip_suffix(['.', '!']), before_aside, after_working]
        .into_iter()
        .flatten()
        .collect()
}

/// The first of `readings` that is a reply of the run, or else that is any value.
fn value_among<'t>(readings: &[&'t str], reader: &mut Reader, track: &Track) -> Option<&'t str> {
    let reply = readings.iter().find(|it| is_some_reply(track, it));
    reply
        .or_else(|| readings.iter().find(|it| reader.is_value(&place(it)) || reader.is_lambda(it)))
        .copied()
}

/// A word alone could be a symbol, but is likelier to be `done`. So is `(not sure)` to be a remark,
/// unless the run has a list for an answer.
fn is_remark(track: &Track, text: &str) -> bool {
    let has_lists = || track.replies.iter().any(|reply| reply.starts_with('('));
    let aside = text.strip_prefix('(').filter(|_| !has_lists());
    aside.unwrap_or(text).starts_with(char::is_alphabetic) && !matches!(text, "true" | "false")
}

fn after_arrow(text: &str) -> Option<&str> {
    ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow))
}

/// Whether `text` is only a heading, such as `Final answer:`.
pub fn is_heading(text: &str) -> bool {
    let words = text.trim_matches([' ', '*', '#', ':']).to_ascii_lowercase();
    matches!(words.trim_start_matches("final "), "answer" | "ans" | "result")
}

/// Whether `text` is the reply to some phrase.
pub fn is_some_reply(track: &Track, text: &str) -> bool {
    track.replies.contains(&spaced(text))
}

/// Whether `text` is the reply to a phrase that ends before the first step to mark.
pub fn is_early_reply(track: &Track, text: &str) -> bool {
    track.early_replies.contains(&spaced(text))
}

/// Whether `answer` is `reply`, which follows the step at `target`. The hand-in has that at `index`.
pub fn is_right(
    reader: &mut Reader,
    answer: &StatedAnswer,
    reply: &Printed,
    index: usize,
    target: Target,
) -> bool {
    let own = spaced(&answer.text);
    let says = |form: &String| {
        pattern::matches(&own, form)
            || Terminal { ascii: true, ..Terminal::default() }.spell(form) == own
    };
    forms(reply).iter().any(says)
        || reader.is_value_at(&place(&answer.text), index, target)
        || reader.reprinted(&answer.text).is_some_and(|term| term == reply.value)
}

/// The ways to write `reply`, without its arrow.
pub fn forms(reply: &Printed) -> [String; 2] {
    let whole = reply.to_string();
    let without_arrow =
        ARROWS[..2].iter().find_map(|arrow| whole.strip_prefix(arrow)).unwrap_or(&whole);
    [spaced(&reply.value), spaced(without_arrow)]
}

/// What follows `Answer:` or `so the result is`.
fn after_heading(text: &str) -> Option<&str> {
    let lower = text.to_ascii_lowercase();
    let end = HEADINGS.iter().find_map(|heading| Some(lower.find(heading)? + heading.len()))?;
    let rest = text[end..].trim_start_matches([' ', '*']);
    let rest = rest.strip_prefix("is").unwrap_or(rest).trim_start_matches([' ', ':', '=', '*']);
    Some(after_arrow(rest).unwrap_or(rest)).filter(|it| !it.is_empty())
}

fn spaced(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}
