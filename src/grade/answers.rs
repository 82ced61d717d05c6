//! The answer that a student states, as in `--> 42`, `Answer: 42` or `So the answer is 42.`

use super::entry::{StatedAnswer, place};
use super::track::Track;
use crate::notation::read::Reader;
use crate::notation::read::agreement::Target;
use crate::render::Terminal;
use crate::run::Printed;
use crate::wording::pattern;

const ARROWS: [&str; 6] = ["-->", "--- ", "==>", "=>", "->", "= "];
const HEADINGS: [&str; 6] = ["answer", "ans:", "ans =", "result", "final value", "evaluates to"];

/// The answer in `text`, if it states one. A value alone is one if it `may_be_bare`.
pub fn stated(
    reader: &mut Reader,
    track: &Track,
    text: &str,
    may_be_bare: bool,
) -> Option<StatedAnswer> {
    let text = text.trim().trim_matches('*').trim();
    // Our CSV has each reply in the notes of its step.
    if let Some(reply) = text.strip_prefix("result: ").filter(|_| !may_be_bare) {
        let value = ARROWS[..2].iter().find_map(|arrow| reply.strip_prefix(arrow));
        if value.is_some() || is_some_reply(track, reply) {
            return Some(StatedAnswer {
                text: value.unwrap_or(reply).trim().to_owned(),
                is_reply: true,
            });
        }
    }
    let after_arrow = ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow));
    let value = after_arrow.or_else(|| after_heading(text)).map(str::trim);
    let is_reply = text.starts_with("--");
    if is_reply
        && value.is_some_and(|it| {
            it.starts_with('<') || (text.starts_with("--- ") && it.contains(" = "))
        })
    {
        return Some(StatedAnswer { text: value?.to_owned(), is_reply });
    }
    // A word alone could be a symbol, but is likelier to be `done`.
    // So is `(not sure)` to be a remark, unless the run has a list for an answer.
    let is_word = |it: &str| {
        let aside =
            it.strip_prefix('(').filter(|_| !track.replies.iter().any(|it| it.starts_with('(')));
        aside.unwrap_or(it).starts_with(char::is_alphabetic) && !matches!(it, "true" | "false")
    };
    let written = value.or(may_be_bare.then_some(text))?;
    let without_aside = written
        .split_once(" (")
        .or(written.split_once(", "))
        .map(|(value, _)| value)
        .filter(|_| value.is_some());
    let after_working =
        written.rsplit_once(" = ").map(|(_, value)| value).filter(|_| value.is_some());
    let forms = [Some(written), written.strip_suffix(['.', '!']), without_aside, after_working];
    let is_known = |it: &&str| is_some_reply(track, it);
    let known = forms.into_iter().flatten().find(is_known);
    let is_value = |it: &&str| {
        (value.is_some() || !is_word(it)) && (reader.is_value(&place(it)) || reader.is_lambda(it))
    };
    let text = known.or_else(|| forms.into_iter().flatten().find(is_value))?;
    Some(StatedAnswer { text: text.to_owned(), is_reply })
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
    Some(ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow)).unwrap_or(rest))
        .filter(|it| !it.is_empty())
}

fn spaced(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}
