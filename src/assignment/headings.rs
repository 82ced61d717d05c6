//! The lines of a hand-in that say whose sheet it is, and where each question starts.

use std::collections::BTreeMap;

use super::sheet::OWNER_LABEL;
use crate::wording::words::one_line;

/// What students call a question. The second kind may also be in a title, so it counts only in a
/// text that has none of the first.
const QUESTION_WORDS: [&[&str]; 2] = [&["question", "q"], &["problem", "exercise", "task", "part"]];

/// What may come before that word, and after the number.
const BEFORE_WORD: [&str; 5] =
    ["correction to ", "answer to ", "answer for ", "solution to ", "solution for "];
const AFTER_NUMBER: [&str; 17] = [
    "(", ":", ". ", ")", "-", "–", "—", "[", "*", "#", "==", "_", "of ", "answer", "solution",
    "trace", "cont",
];

/// What a spreadsheet, Markdown or a typist may put around a heading.
const DECORATION: &str = "\u{feff}#*_=\"'|[,;";

/// The most bytes in a heading that is known only by its number.
const LONGEST_NUMBERED: usize = 40;

pub struct Heading<'t> {
    pub number: usize,
    /// What the student has written after it, on the same line.
    pub work: &'t str,
}

/// The headings among `lines`, by the index of each, in a hand-in for so many `questions`.
pub fn headings<'t>(lines: &[&'t str], questions: usize) -> BTreeMap<usize, Heading<'t>> {
    let with = |words: &[&str]| {
        let found =
            lines.iter().enumerate().filter_map(|(at, line)| Some((at, heading(line, words)?)));
        Some(BTreeMap::from_iter(found)).filter(|found| !found.is_empty())
    };
    QUESTION_WORDS.into_iter().find_map(with).unwrap_or_else(|| numbered(lines, questions))
}

/// `## Question 2 (6 points)` or `Q2:`
fn heading<'t>(line: &'t str, words: &[&str]) -> Option<Heading<'t>> {
    // A sheet has its program after `#   `, and `;` may start a comment in that.
    if line.trim_start_matches('"').starts_with("#   ") || line.trim_start().starts_with("; ") {
        return None;
    }
    let text = line.trim_start_matches(is_decoration);
    let text = text.strip_prefix("---").map_or(text, |rest| rest.trim_start_matches(['-', ' ']));
    let text = BEFORE_WORD.iter().find_map(|start| without_prefix(text, start)).unwrap_or(text);
    let after_word = words.iter().find_map(|word| without_prefix(text, word))?;
    let (number, rest) =
        leading_number(after_word.trim_start_matches([' ', '\u{a0}', '.', '#', '_']))?;
    let rest = rest.trim_start();
    let is_alone = rest.chars().all(|it| is_decoration(it) || it == '.');
    // `q1` may be a variable, or a student's name for something.
    let is_heading = match text.starts_with('q') && after_word.len() + 1 == text.len() {
        true => rest.starts_with([':', ')']) && !rest.starts_with("::"),
        false => AFTER_NUMBER.iter().any(|mark| without_prefix(rest, mark).is_some()),
    };
    let work = rest.strip_prefix([':', ')', '.']).filter(|_| !is_alone).unwrap_or_default();
    (is_alone || is_heading).then_some(Heading { number, work })
}

/// Lines that are the same but for a number that counts the questions from 1, such as `(1)` and `(2)`,
/// or `Aufgabe 1` and `Aufgabe 2`.
fn numbered<'t>(lines: &[&'t str], questions: usize) -> BTreeMap<usize, Heading<'t>> {
    let mut series: BTreeMap<(&str, &str), Vec<(usize, usize)>> = BTreeMap::new();
    for (at, line) in lines.iter().enumerate() {
        let line = line.trim().trim_end_matches([',', ';']);
        let digits = line.trim_start_matches(|it: char| !it.is_ascii_digit());
        let before = &line[..line.len() - digits.len()];
        let Some((number, after)) = leading_number(digits) else { continue };
        // A number alone, or after an arrow or `=`, is an answer.
        let is_plain =
            |text: &str| text.chars().all(|it| it.is_alphabetic() || " #*().:".contains(it));
        let is_label = is_plain(before)
            && is_plain(after)
            && !after.contains(|it: char| it.is_ascii_alphabetic());
        if is_label && line.len() <= LONGEST_NUMBERED && !(before.is_empty() && after.is_empty()) {
            series.entry((before, after)).or_default().push((at, number));
        }
    }
    let counts_questions = |series: &Vec<(usize, usize)>| {
        let counts_up = series.windows(2).all(|pair| pair[0].1 < pair[1].1);
        counts_up && series.len() > 1 && series[0].1 == 1 && series[series.len() - 1].1 <= questions
    };
    // A heading comes before any answer that is written alike, such as `Answer: 1`.
    let first = series.into_values().filter(counts_questions).min_by_key(|series| series[0].0);
    let is_above_steps = |series: &Vec<(usize, usize)>| {
        !lines[..series[0].0].iter().any(|line| step_number(line).is_some())
    };
    let headings = first.filter(is_above_steps).into_iter().flatten();
    headings.map(|(at, number)| (at, Heading { number, work: "" })).collect()
}

/// The question that a file's `name` is for, as in `hw3-q2.txt`.
pub fn number_in_name(name: &str) -> Option<usize> {
    let starts = name.match_indices(|it: char| !it.is_alphabetic()).map(|(at, gap)| at + gap.len());
    let number_at = |start: usize| {
        let after_word =
            QUESTION_WORDS[0].iter().find_map(|it| without_prefix(&name[start..], it))?;
        Some(leading_number(after_word.trim_start_matches([' ', '-', '_']))?.0)
    };
    std::iter::once(0).chain(starts).filter_map(number_at).next_back()
}

/// Whom the sheet in `text` was made for, if it still says so.
pub fn sheet_owner(text: &str) -> Option<String> {
    let owner = |line: &str| {
        let rest = without_prefix(line.trim_start_matches(is_decoration), OWNER_LABEL)?;
        let id = rest.trim_end_matches([',', ';', '\t', '|', ' ']);
        let id = match line.starts_with('"') {
            true => id.strip_suffix('"')?.replace("\"\"", "\""),
            false => id.to_owned(),
        };
        // Markdown has a backslash before a mark such as `_`.
        Some(one_line(&id.replace('\\', ""))).filter(|id| !id.is_empty())
    };
    text.split(['\n', '\r']).find_map(owner)
}

/// The number that a step's line starts with. An answer that is only a number is no step.
pub fn step_number(line: &str) -> Option<usize> {
    let (number, rest) = leading_number(line.trim_start_matches(['|', '(', ' ']))?;
    (rest.contains(char::is_alphabetic) || rest.contains("__")).then_some(number)
}

fn leading_number(text: &str) -> Option<(usize, &str)> {
    let rest = text.trim_start_matches(|it: char| it.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

fn is_decoration(character: char) -> bool {
    character.is_whitespace() || DECORATION.contains(character)
}

/// `text` after `prefix`, which it may have in any case.
fn without_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
