//! Finds the steps of a text or a table, among the title, the notes and the replies.

use super::entry::{Claim, Entry, Remark, WorkedTrace, are_readable};
use super::hand_in::too_large;
use super::key::Key;
use super::tokens::Token;
use super::{lines, table};
use crate::error::Error;
use crate::notation::RuleName;
use crate::wording::words::{self, counted};

/// The longest line that is read.
const MOST_LINE_BYTES: usize = 1 << 20;

/// The most lines that a sentence of `--explain` is wrapped to.
const MOST_SENTENCE_LINES: usize = 12;

pub enum Row {
    Step(Box<Entry>),
    Notes(Vec<Remark>),
    /// A line that could be either a phrase's reply or a step.
    ReplyOr(Remark, Box<Entry>),
}

impl Row {
    pub fn of_notes(line: usize, text: &str) -> Option<Row> {
        let remarks = lines::remarks(line, text);
        (!remarks.is_empty() && are_readable(&remarks)).then_some(Row::Notes(remarks))
    }

    fn of_rule(line: usize, rule: RuleName) -> Row {
        let entry = Entry { line, text: rule.to_string(), rule: Some(rule), ..Entry::default() };
        Row::Step(Box::new(entry))
    }

    pub fn of_text(line: usize, text: &str) -> Row {
        let entry = Box::new(lines::entry(line, text));
        match entry.rule.is_some() && entry.is_step() {
            true => Row::Step(entry),
            false => Row::of_notes(line, text)
                .unwrap_or_else(|| Row::ReplyOr(lines::reply(line, text), entry)),
        }
    }
}

pub fn read(name: &str, text: &str, key: &Key) -> Result<WorkedTrace, Error> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    refuse_too_large(name, &text, key)?;
    let mut worked = WorkedTrace::default();
    // What has come since the last line that is certainly a step.
    let mut doubtful: Vec<Entry> = Vec::new();
    for row in table::rows(&text).unwrap_or_else(|| text_rows(&text)) {
        let last = worked.entries.last_mut();
        let entry = match (row, last) {
            (Row::Notes(notes), last) => {
                last.map_or(&mut worked.preamble, |last| &mut last.remarks).extend(notes);
                continue;
            }
            (Row::ReplyOr(reply, entry), Some(last))
                if is_reply(&reply, &entry, last, doubtful.is_empty(), key) =>
            {
                last.remarks.push(reply);
                continue;
            }
            (Row::Step(entry) | Row::ReplyOr(_, entry), _) => *entry,
        };
        let previous = doubtful.last().or(worked.entries.last()).and_then(|last| last.number);
        let is_next = entry.number.is_some()
            && entry.number == previous.and_then(|number| number.checked_add(1));
        if !(entry.is_step() || is_next) {
            doubtful.push(Entry { is_unreadable: true, ..entry });
            continue;
        }
        // Before the first step, such lines are a title. Among the steps, they are wrong steps.
        if !worked.entries.is_empty() {
            worked.entries.append(&mut doubtful);
        }
        doubtful.clear();
        worked.entries.push(entry);
    }
    if worked.entries.is_empty() {
        let hint = "a step is `[number] [rule] [configuration] [notes]`, as `cek trace` prints it";
        return Err(
            Error::input(format!("{name} has no line that is a step of a trace")).hint(hint)
        );
    }
    Ok(worked)
}

fn refuse_too_large(name: &str, text: &str, key: &Key) -> Result<(), Error> {
    let lines = text
        .lines()
        .filter(|line| line.contains(|character: char| character.is_alphanumeric()))
        .count();
    let preamble = key.lines.first().map_or(0, |first| first.preamble.len());
    if lines > 1000 + 20 * key.lines.len() + 2 * preamble {
        let lines = counted(lines as u64, "line");
        let steps = counted(key.lines.len() as u64, "step");
        return Err(too_large(name, &format!("it has {lines}, and the run has {steps}")));
    }
    if text.lines().any(|line| line.len() > MOST_LINE_BYTES) {
        let limit = words::bytes(MOST_LINE_BYTES as u64);
        return Err(too_large(name, &format!("it has a line of over {limit}")));
    }
    Ok(())
}

/// Whether a line is the reply that follows `last`, rightly or wrongly.
fn is_reply(reply: &Remark, entry: &Entry, last: &Entry, follows_at_once: bool, key: &Key) -> bool {
    // A list of values looks like a configuration, but does not start with a continuation.
    let has_k = match entry.configuration.k.first() {
        Some(Token::Word(word)) => {
            word.starts_with(char::is_alphabetic) && !matches!(&**word, "true" | "false")
        }
        first => matches!(first, Some(Token::Open('(', _) | Token::Dots | Token::Blank)),
    };
    let is_value = |token: &Token| match token {
        Token::Word(word) => {
            word.starts_with(|character: char| character.is_ascii_digit())
                || matches!(&**word, "true" | "false")
        }
        _ => true,
    };
    let has_replied = last.remarks.iter().any(|remark| matches!(remark.claim, Claim::Reply));
    let has_arrow = ["-->", "--- ", "–>"].iter().any(|arrow| reply.text.starts_with(arrow));
    let is_rule_line = reply.whole.iter().all(|token| matches!(token, Token::Symbol(_)));
    let is_bare = follows_at_once
        && !is_rule_line
        && reply.whole.iter().all(is_value)
        && reply.whole != [Token::Blank];
    let is_step = has_k || entry.configuration.is_cut;
    !has_replied && (key.has_reply(&reply.whole) || (!is_step && (has_arrow || is_bare)))
}

fn text_rows(text: &str) -> Vec<Row> {
    let lines: Vec<(usize, &str)> =
        (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).collect();
    let mut rows = Vec::new();
    let mut rest = &lines[..];
    while let [(line, text), ..] = *rest {
        let sentence = sentence_length(rest);
        rest = &rest[sentence.unwrap_or(1)..];
        if sentence.is_some() {
            continue;
        }
        match lines::rule_list(text) {
            Some(rules) => rows.extend(rules.into_iter().map(|rule| Row::of_rule(line, rule))),
            None => rows.push(Row::of_text(line, text)),
        }
    }
    rows
}

/// How many of `lines` make up a sentence of `--explain`, if they start with one.
fn sentence_length(lines: &[(usize, &str)]) -> Option<usize> {
    let indented =
        lines.iter().take(MOST_SENTENCE_LINES).take_while(|(_, line)| line.starts_with("  "));
    let mut sentence = String::new();
    let is_start = lines
        .first()?
        .1
        .trim_start()
        .starts_with(|character: char| character.is_uppercase() || character == '`');
    let ends = (1..).zip(indented.filter(|_| is_start)).filter_map(|(count, (_, line))| {
        sentence += line;
        let is_end = line.ends_with('.') && lines::is_explanation(&sentence);
        is_end.then(|| (sentence.matches('`').count() % 2, count))
    });
    // A line may break inside quoted code, after a dot such as that of `λx.`, and that is no end.
    ends.min().map(|(_, count)| count)
}
