//! Finds the steps of a text among its other lines, and joins those that are wrapped.

use super::lines::{LineReader, Parts, is_explanation};
use crate::notation::read::{Claim, Note};
use crate::wording::text::ELLIPSIS;

/// The most lines that a step, a definition or a sentence of `--explain` is wrapped to.
const MOST_WRAPPED_LINES: usize = 20;

/// A line of a text, or a row of a table.
pub enum Row {
    Step(Box<StepRow>),
    /// Anything else, which may be notes, an answer or a remark. It is tidy.
    Other {
        line: usize,
        text: String,
    },
}

/// All but its `text` is tidy.
#[derive(Default)]
pub struct StepRow {
    pub line: usize,
    pub text: String,
    pub number: Option<u64>,
    pub rule: Option<String>,
    pub configuration: Option<String>,
    /// The columns of a table that has the parts of a configuration apart.
    pub is_eval: Option<bool>,
    pub control: Option<String>,
    pub env: Option<String>,
    pub k: Option<String>,
    pub store: Option<String>,
    pub depth: Option<u64>,
    pub notes: Vec<String>,
    /// Whether it has prose, or something that cannot be read, in place of a configuration.
    pub has_stray_text: bool,
    pub is_unfinished: bool,
}

/// A line's number, its text, and that tidied.
struct Line<'t> {
    number: usize,
    written: &'t str,
    tidy: String,
}

impl StepRow {
    pub fn of(line: usize, written: &str, parts: &Parts, lines: &LineReader) -> StepRow {
        let is_remark = |note: &Note| note.claim == Claim::Remark;
        let has_prose = || lines.reader.notes(parts.rest).first().is_some_and(is_remark);
        StepRow {
            line,
            text: written.trim().to_owned(),
            number: parts.number,
            rule: parts.rule.map(str::to_owned),
            configuration: parts.configuration.map(str::to_owned),
            notes: Vec::from_iter(Some(parts.rest.to_owned()).filter(|_| !parts.is_unfinished)),
            has_stray_text: parts.configuration.is_none() && (parts.is_unfinished || has_prose()),
            is_unfinished: parts.is_unfinished,
            ..StepRow::default()
        }
    }

    pub fn has_configuration(&self) -> bool {
        [&self.configuration, &self.control, &self.env, &self.k, &self.store]
            .iter()
            .any(|it| it.is_some())
    }
}

impl LineReader<'_> {
    pub fn rows(&self, text: &str) -> Vec<Row> {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let lines = Vec::from_iter(lines.map(|(number, written)| Line {
            number,
            written,
            tidy: self.reader.tidy(written),
        }));
        let mut rows = Vec::new();
        let mut rest = &lines[..];
        while let [first, ..] = rest {
            if let Some(length) = sentence_length(rest) {
                rest = &rest[length..];
                continue;
            }
            let parts = self.parts(&first.tidy);
            let may_be_list =
                parts.configuration.is_none() && !(parts.is_unfinished && parts.is_surely_a_step());
            if let Some(rules) = may_be_list.then(|| self.rules.list(&first.tidy)).flatten() {
                let row = |rule: String| StepRow {
                    line: first.number,
                    text: rule.clone(),
                    rule: Some(rule),
                    ..StepRow::default()
                };
                rows.extend(rules.into_iter().map(|rule| Row::Step(Box::new(row(rule)))));
                rest = &rest[1..];
                continue;
            }
            let (wrapped, later) = rest.split_at(self.wrapped_length(rest, &parts));
            match wrapped {
                [_] => rows.push(self.row_of(first.number, first.written, &first.tidy, parts)),
                _ => rows.push(self.row(
                    first.number,
                    &joined(wrapped, |it| it.written),
                    &joined(wrapped, |it| &it.tidy),
                )),
            }
            rest = later;
        }
        rows
    }

    pub fn row(&self, line: usize, written: &str, tidy: &str) -> Row {
        self.row_of(line, written, tidy, self.parts(tidy))
    }

    fn row_of<'t>(&self, line: usize, written: &str, tidy: &'t str, mut parts: Parts<'t>) -> Row {
        let is_comment = tidy.starts_with("# ") || tidy.trim_start().starts_with("//");
        let is_cut = parts.rest.contains(ELLIPSIS) && parts.is_unfinished;
        let is_spilled = parts.configuration.is_some_and(|it| it.contains(ELLIPSIS))
            && !parts.rest.starts_with(' ')
            && !is_balanced(parts.rest);
        if is_cut || is_spilled {
            let start = parts.configuration.map_or(0, str::len);
            let whole = &tidy[tidy.len() - parts.rest.len() - start..];
            let again = || self.parts(tidy);
            parts = self.cut(Parts { rest: whole, ..parts }).unwrap_or_else(again);
        }
        let row = StepRow::of(line, written, &parts, self);
        // A rule's name may start a remark, as in `call f with 2`.
        let is_apart = parts.rest.starts_with(['(', '#', '/'])
            || tidy[..tidy.len() - parts.rest.len()].ends_with("  ");
        // A blank on a line of its own is where the answer goes.
        let has_blank_rule = parts.has_blank_rule && !parts.rest.is_empty();
        let is_rule = (parts.rule.is_some() || has_blank_rule) && (!row.has_stray_text || is_apart);
        let is_broken = parts.is_unfinished && parts.rest.contains([',', '|', '=']);
        match !is_comment
            && (parts.configuration.is_some() || parts.is_surely_a_step() || is_rule || is_broken)
        {
            true => Row::Step(Box::new(row)),
            false => Row::Other { line, text: tidy.trim().to_owned() },
        }
    }

    /// How many of `lines` make up the first one, which has these `parts`.
    fn wrapped_length(&self, lines: &[Line], parts: &Parts) -> usize {
        let starts_with_colon = |line: &Line| line.tidy.trim_start().starts_with(':');
        if !self.goes_on(parts) && !lines.get(1).is_some_and(starts_with_colon) {
            return 1;
        }
        let indent = |line: &Line| line.written.len() - line.written.trim_start().len();
        let mut text = lines[0].tidy.clone();
        for (index, line) in lines.iter().enumerate().take(MOST_WRAPPED_LINES).skip(1) {
            let own = self.parts(&line.tidy);
            let is_new_step = match indent(line) > indent(&lines[0]) {
                true => own.number.is_some() && own.rule.is_some() && own.configuration.is_some(),
                false => own.is_surely_a_step() || own.configuration.is_some(),
            };
            if is_new_step && !starts_with_colon(line) {
                break;
            }
            text.extend([" ", line.tidy.trim()]);
            if !self.goes_on(&self.parts(&text))
                && !lines.get(index + 1).is_some_and(starts_with_colon)
            {
                return index + 1;
            }
        }
        1
    }

    /// Whether a line with these `parts` ends in the middle of a configuration or a definition.
    fn goes_on(&self, parts: &Parts) -> bool {
        let rest = parts.rest.trim_end();
        let may_go_on = rest.ends_with([':', '=']) || !is_balanced(rest);
        let ends_in_definition =
            || self.reader.notes(rest).last().is_some_and(|it| it.claim != Claim::Remark);
        let last_words = parts.configuration.filter(|_| rest.is_empty()).unwrap_or(rest);
        let ends_in_comma = parts.configuration.is_some() && last_words.ends_with(',');
        parts.is_unfinished || ends_in_comma || (may_go_on && ends_in_definition())
    }
}

fn joined<'l>(lines: &'l [Line], text_of: impl Fn(&'l Line) -> &'l str) -> String {
    Vec::from_iter(lines.iter().map(|line| text_of(line).trim())).join(" ")
}

fn is_balanced(text: &str) -> bool {
    text.matches(['(', '[', '{']).count() == text.matches([')', ']', '}']).count()
}

/// How many of `lines` make up a sentence of `--explain`, if they start with one.
fn sentence_length(lines: &[Line]) -> Option<usize> {
    let first = lines.first()?.written.trim_start();
    first
        .starts_with(|character: char| character.is_uppercase() || character == '`')
        .then_some(())?;
    let indented =
        lines.iter().take(MOST_WRAPPED_LINES).take_while(|line| line.written.starts_with("  "));
    let mut sentence = String::new();
    let ends = (1..).zip(indented).filter_map(|(count, line)| {
        sentence += line.written;
        let is_end = line.written.ends_with('.') && is_explanation(&sentence);
        let is_in_code = sentence.matches('`').count() % 2 == 1 || !is_balanced(&sentence);
        is_end.then_some((is_in_code, count))
    });
    // A line may break inside code, after a dot such as that of `λx.`, and that is no end.
    ends.min().map(|(_, count)| count)
}
