//! Makes the entries of a hand-in from its rows, and gives each the notes and the answer after it.

use super::answers::{self, REPLY_NOTE};
use super::cell_names::with_our_cell_names;
use super::entry::{Entry, StatedAnswer, WorkedTrace, has_blank, place};
use super::hand_in::too_large;
use super::key::Key;
use super::lines::LineReader;
use super::lone_rules::with_rules_joined;
use super::rows::{Row, StepRow};
use super::rule_words::RuleWords;
use super::saving::spreadsheet;
use super::table;
use super::unbracketed::with_steps_found;
use crate::error::Error;
use crate::notation::read::{Claim, Reader, Transcript};
use crate::wording::text::ELLIPSIS;
use crate::wording::words::{self, counted};

/// The longest line that is read.
const MOST_LINE_BYTES: usize = 1 << 20;

/// How the lines start that our own traces have besides their steps.
const OUR_REMARKS: [&str; 6] =
    ["returns from step", "(step ", "(stopped at", "error[", "error\\[", "reachable at"];

/// Gathers the entries of a hand-in.
pub struct Gatherer<'g> {
    reader: &'g mut Reader,
    key: &'g Key,
    worked: WorkedTrace,
    /// What has come before the first step.
    preamble: Entry,
    /// Whether only notes have come since the latest step.
    is_just_after_step: bool,
}

pub fn read(name: &str, text: &str, reader: &mut Reader, key: &Key) -> Result<WorkedTrace, Error> {
    let text = with_plain_line_ends(text);
    refuse_too_large(name, &text, key)?;
    let text = with_our_cell_names(text, reader);
    let rules = RuleWords::of(reader);
    let lines = LineReader { reader, rules: &rules };
    let (rows, unmarked_columns) = match table::rows(&text, &lines) {
        Some((mut rows, unmarked_columns)) => {
            spreadsheet::restore_controls(&mut rows, reader, key);
            (rows, unmarked_columns)
        }
        None => (with_steps_found(lines.rows(&text), reader, &rules), Vec::new()),
    };
    Ok(WorkedTrace { unmarked_columns, ..gather(with_rules_joined(rows), reader, key) })
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

pub fn gather(rows: Vec<Row>, reader: &mut Reader, key: &Key) -> WorkedTrace {
    let steps =
        rows.iter().filter_map(|row| if let Row::Step(step) = row { Some(step) } else { None });
    let has_configurations =
        2 * steps.clone().filter(|step| step.has_configuration()).count() >= steps.count();
    let mut gatherer = Gatherer {
        reader,
        key,
        worked: WorkedTrace::default(),
        preamble: Entry::default(),
        is_just_after_step: false,
    };
    for row in rows {
        match row {
            Row::Step(step) if gatherer.is_answer(&step) => gatherer.other(step.line, &step.text),
            Row::Step(step) => gatherer.step(*step, has_configurations),
            // Our CSV has the replies that come before its first step together in one cell.
            Row::Other { line, text } if text.starts_with(REPLY_NOTE) => {
                for reply in text.split(REPLY_NOTE).skip(1) {
                    gatherer.other(line, &format!("{REPLY_NOTE}{}", reply.trim_end()));
                }
            }
            Row::Other { line, text } => gatherer.other(line, &text),
        }
    }
    let Gatherer { mut worked, preamble, .. } = gatherer;
    // An answer in the title belongs to the last step, unless it is the reply to an earlier phrase.
    let answers =
        preamble.answers.into_iter().filter(|it| !answers::is_early_reply(&key.track, &it.text));
    if let Some(last) = worked.entries.last_mut() {
        last.answers.extend(answers);
    }
    worked
}

impl Gatherer<'_> {
    /// Whether a row that looks like a step is a value, such as `[1, 2]` or Scheme's `left`.
    fn is_answer(&mut self, row: &StepRow) -> bool {
        let Some(last) = self
            .worked
            .entries
            .last()
            .filter(|last| last.answers.is_empty() && row.number.is_none())
        else {
            return false;
        };
        let text = self.reader.tidy(&row.text);
        let text = text.trim_start_matches(['-', '=', '>', ' ']);
        if row.configuration.is_none() {
            return (last.has_configuration() || row.is_unfinished)
                && answers::is_some_reply(&self.key.track, text);
        }
        // A list of values has no continuation.
        let starts_with_value = text.strip_prefix('[').is_some_and(|it| {
            it.starts_with(|it: char| it.is_ascii_digit() || "-[\"".contains(it))
                || it.starts_with("true")
                || it.starts_with("false")
        });
        row.rule.is_none()
            && (answers::is_some_reply(&self.key.track, text)
                || (starts_with_value && self.reader.is_value(&place(text))))
    }

    /// Where most steps `have_configurations`, prose in place of one makes a step wrong.
    fn step(&mut self, mut row: StepRow, have_configurations: bool) {
        self.lengthen_configuration(&mut row);
        let mut entry = Entry {
            line: row.line,
            text: row.text,
            number: row.number,
            rule: row.rule,
            depth: row.depth,
            is_unreadable: row.is_unfinished || (row.has_stray_text && have_configurations),
            ..Entry::default()
        };
        if self.worked.entries.is_empty() {
            entry.definitions.append(&mut self.preamble.definitions);
            entry.cells.append(&mut self.preamble.cells);
        }
        let transcript = &mut entry.transcript;
        transcript.whole = row.configuration.as_deref().map(place);
        transcript.is_eval = row.is_eval;
        transcript.control = row.control.as_deref().map(place);
        let mut notes = row.notes;
        for (column, text) in [
            (&mut transcript.env, row.env),
            (&mut transcript.k, row.k),
            (&mut transcript.store, row.store),
        ] {
            let Some(text) = text else { continue };
            // A cell may define a name as it uses it: `ρ1 = (x, 2) : ρ0`.
            match self.reader.notes(&text).into_iter().next().map(|note| note.claim) {
                Some(Claim::Defines(name)) if !self.reader.is_programs_word(&name) => {
                    *column = Some(place(&name));
                    notes.push(text);
                }
                _ => *column = Some(place(&text)),
            }
        }
        self.worked.entries.push(entry);
        self.is_just_after_step = false;
        notes.iter().for_each(|text| self.notes(row.line, text));
        self.is_just_after_step = true;
    }

    /// An operator such as `<` can make a configuration seem to end early. If it cannot be read, and
    /// can up to the next wide space, it ends there.
    fn lengthen_configuration(&mut self, row: &mut StepRow) {
        let (Some(configuration), Some(rest)) = (&mut row.configuration, row.notes.first_mut())
        else {
            return;
        };
        let end = rest.find("  ").unwrap_or(rest.len());
        let mut can_read = |text: &str| self.reader.can_read(&Transcript::of_whole(place(text)));
        if end > 0
            && !can_read(configuration)
            && can_read(&format!("{configuration}{}", &rest[..end]))
        {
            configuration.extend(rest.drain(..end));
        }
    }

    fn other(&mut self, line: usize, text: &str) {
        let text = &self.reader.tidy(text);
        if self.take_answer(text, self.is_just_after_step) {
            return;
        }
        // The answer may be on the line after its heading.
        if answers::is_heading(text) {
            self.is_just_after_step = true;
            return;
        }
        let number = text
            .trim_start_matches(['(', ' '])
            .split(|it: char| !it.is_ascii_digit())
            .next()
            .and_then(|it| it.parse().ok());
        let previous = self.worked.entries.last().and_then(|last| last.number);
        // It has the next number, so it is meant as a step.
        if number.is_some()
            && number == previous.and_then(|it| it.checked_add(1))
            && text.contains(|it: char| !it.is_ascii_digit() && !".): ".contains(it))
        {
            let row = StepRow {
                line,
                text: text.clone(),
                number,
                is_unfinished: true,
                ..StepRow::default()
            };
            return self.step(row, true);
        }
        match text.starts_with('#') || text.starts_with("//") {
            true => self.remark(line, text),
            false => self.notes(line, text),
        }
    }

    fn notes(&mut self, line: usize, text: &str) {
        let is_reply = [REPLY_NOTE, "--"].iter().any(|start| text.trim_start().starts_with(start));
        if is_reply && self.take_answer(text, false) {
            return;
        }
        for note in self.reader.notes(text) {
            let [whole, content] = [note.whole, note.content].map(|bytes| &text[bytes]);
            let index = self.worked.entries.len().saturating_sub(1);
            match note.claim {
                Claim::Defines(_) | Claim::Remark if self.take_answer(whole, false) => {}
                Claim::Defines(name) => {
                    let id = self.reader.add_definition(&name, place(content), index);
                    self.entry().definitions.push(id);
                    self.worked.definitions.push((id, line, whole.to_owned()));
                }
                Claim::Holds(cell, store) => {
                    self.entry().cells.push((cell, place(content)));
                    // The cells are compared one by one, so the store's name needs nothing more.
                    if let Some(name) = store {
                        let id = self.reader.add_definition(&name, place(""), index);
                        self.reader.vouch_for(id);
                    }
                }
                Claim::Prints
                    if !content.contains(' ')
                        || content.contains(ELLIPSIS)
                        || !content.starts_with(char::is_alphabetic) =>
                {
                    self.entry().prints.push(content.to_owned());
                }
                Claim::Prints | Claim::Remark => self.remark(line, whole),
            }
        }
    }

    fn take_answer(&mut self, text: &str, may_be_bare: bool) -> bool {
        // Our own note on what a step with no line has printed looks like a Scheme list.
        let reply = text.trim_start().trim_start_matches(REPLY_NOTE);
        if reply.starts_with("(step ") && reply.contains(" prints ") {
            return true;
        }
        let may_be_bare = may_be_bare && self.entry().answers.is_empty();
        let answer: Option<StatedAnswer> =
            answers::stated(self.reader, &self.key.track, text, may_be_bare);
        let is_answer = answer.is_some();
        self.entry().answers.extend(answer.filter(|answer| !has_blank(&answer.text)));
        is_answer
    }

    /// Lines before the first step are its title, and need no warning.
    fn remark(&mut self, line: usize, text: &str) {
        let is_ours = OUR_REMARKS.iter().any(|start| text.to_lowercase().starts_with(start));
        if !self.worked.entries.is_empty() && !is_ours && text.contains(char::is_alphanumeric) {
            self.worked.remarks.push((line, text.to_owned()));
        }
        self.is_just_after_step &= is_ours;
    }

    fn entry(&mut self) -> &mut Entry {
        self.worked.entries.last_mut().unwrap_or(&mut self.preamble)
    }
}

fn refuse_too_large(name: &str, text: &str, key: &Key) -> Result<(), Error> {
    let lines = text.lines().filter(|line| line.contains(char::is_alphanumeric)).count();
    let steps = key.track.steps.len();
    if lines > 1000 + 20 * steps + 2 * key.track.history.size() {
        let lines = counted(lines as u64, "line");
        let steps = counted(steps as u64, "step");
        return Err(too_large(name, &format!("it has {lines}, and the run has {steps}")));
    }
    if text.lines().any(|line| line.len() > MOST_LINE_BYTES) {
        let limit = words::bytes(MOST_LINE_BYTES as u64);
        return Err(too_large(name, &format!("it has a line of over {limit}")));
    }
    Ok(())
}
