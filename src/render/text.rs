//! The text trace: one configuration a line, with what changed noted beside it.

use anstyle::{AnsiColor, Style};

use super::blank::SPACE;
use super::readable::{LineWriter, heading};
use super::{Blank, Line, Note, Terminal, Worksheet};
use crate::machine::Rule;
use crate::notation::{LineWidth, Notation};
use crate::run::{Job, Run};
use crate::wording::sentence::Sentence;
use crate::wording::text::{COLUMNS, Text, width};
use crate::wording::words;

/// How many lines are held back, so that their columns can be made just wide enough.
const BLOCK: usize = 256;

/// The gutter always leaves room for a step with as many digits as this.
const FIRST_STEPS: u64 = 1000;

const GAP: usize = 2;

/// A reminder is shortened to stay beside its line, but not to less than this.
const LEAST_REMINDER_WIDTH: usize = 26;

/// The widths of the first two columns.
#[derive(Clone, Copy, Default)]
pub struct Gutter {
    number: usize,
    rule: usize,
}

impl Gutter {
    /// Widened to hold `line` too.
    pub fn holding(self, line: &Line) -> Gutter {
        Gutter {
            number: self.number.max(digits(line.step)),
            rule: self.rule.max(rule_width(line.rule_name().unwrap_or(SPACE))),
        }
    }

    /// One that holds any rule, for lines that are printed one by one.
    pub fn for_any_rule(step: u64) -> Gutter {
        Gutter {
            number: digits(step),
            rule: Rule::ALL.iter().map(|rule| rule.name().len()).max().unwrap_or(0),
        }
    }

    /// As `for_any_rule`, with the names that `notation` has for them.
    pub fn for_any_rule_of(notation: &Notation, step: u64) -> Gutter {
        let gutter = Gutter::for_any_rule(step);
        let widths = notation.rules.iter().map(|(_, name)| rule_width(name));
        Gutter { rule: widths.fold(gutter.rule, usize::max), ..gutter }
    }

    /// The one that holds all the lines of `run`, if those are no more than one block.
    fn of_short_run(mut run: Run) -> Option<Gutter> {
        let last = run.options().last_step();
        let end_of_block = run.first_step() + BLOCK as u64;
        let mut rule = rule_width(run.rule_name());
        while run.shown_steps() < last && run.step_silently(end_of_block) {
            rule = rule.max(if run.machine().is_shown() { rule_width(run.rule_name()) } else { 0 });
        }
        (run.steps() < end_of_block).then_some(Gutter { number: digits(run.shown_steps()), rule })
    }

    fn width(self) -> usize {
        self.number + GAP + self.rule + GAP
    }
}

fn rule_width(name: &str) -> usize {
    width(name, COLUMNS)
}

impl Terminal {
    /// The width that is left for a configuration in `notation`, at any step of any run.
    pub fn line_width(self, notation: &Notation) -> LineWidth {
        self.beside(Gutter::for_any_rule_of(notation, FIRST_STEPS))
    }

    /// As `line_width`, for the trace of `job`. A short one needs only a narrow gutter.
    pub fn line_width_for(self, job: &Job, worksheet: &Worksheet) -> LineWidth {
        let is_worth_trying = !job.notation.names && job.options.from.is_none();
        let gutter =
            job.start_traced().ok().filter(|_| is_worth_trying).and_then(Gutter::of_short_run);
        match gutter {
            Some(gutter) if worksheet.has(Blank::Rule) => {
                self.beside(Gutter { rule: SPACE.len(), ..gutter })
            }
            Some(gutter) => self.beside(gutter),
            None => self.line_width(&job.notation),
        }
    }

    fn beside(self, gutter: Gutter) -> LineWidth {
        LineWidth { columns: self.width.saturating_sub(gutter.width()), measure: self.measure() }
    }
}

fn digits(number: u64) -> usize {
    number.checked_ilog10().unwrap_or(0) as usize + 1
}

impl Line {
    /// The rows of this line. The first starts with the step's number.
    pub fn rows(&self, terminal: Terminal, gutter: Gutter) -> Vec<String> {
        let indent = gutter.width();
        let width = terminal.width;
        let faint = Style::new().dimmed();
        // This width does not depend on the gutter, so that a step reads the same in every view.
        let later_step = self.step.saturating_add(BLOCK as u64).max(FIRST_STEPS);
        let max_width = width.saturating_sub(match self.notation.names {
            true => Gutter::for_any_rule(later_step).width().max(indent),
            // The line has been given names until it fits.
            false => indent,
        });
        // Space is set aside for a short note, so that the step stays on one row.
        let notes: Vec<Text> = self.notes.iter().map(Note::text).collect();
        let note = notes.first().map(|note| GAP + note.width(terminal.measure()));
        let is_affordable = |&note: &usize| {
            self.notation.names
                && 3 * note <= max_width
                && note + self.least_width(terminal.measure()) <= max_width
        };
        let max_width = max_width - note.filter(is_affordable).unwrap_or(0);
        let configuration =
            terminal.fit(&self.configuration(max_width, terminal.measure()), max_width);
        let mut rule = terminal.spell(self.rule_name().unwrap_or(SPACE));
        rule += &" ".repeat(gutter.rule.saturating_sub(rule_width(&rule)));
        let rule = terminal.paint(AnsiColor::Cyan.on_default(), &rule);
        let mut rows = vec![format!("{:<1$}  {rule}  {configuration}", self.step, gutter.number)];

        let column = if width == Terminal::UNLIMITED { indent + GAP } else { width * 58 / 100 };
        let mut used =
            (width < Terminal::UNLIMITED).then(|| indent + terminal.columns(&configuration));
        let reminder = self.reminder.iter().map(|note| (note.text(), true));
        for (note, is_reminder) in notes.into_iter().map(|note| (note, false)).chain(reminder) {
            let needs = note.width(terminal.measure());
            let least = if is_reminder {
                needs.min(LEAST_REMINDER_WIDTH).max(note.least_width(terminal.measure()))
            } else {
                needs
            };
            let style = if is_reminder { faint } else { AnsiColor::Yellow.on_default() };
            // A note goes beside the configuration if it can, and else on a row of its own.
            let (filled, earliest) = match used.take() {
                Some(used) if used + GAP + least <= width => (used, used + GAP),
                _ => {
                    rows.push(String::new());
                    (0, indent + GAP)
                }
            };
            let start = column.min(width.saturating_sub(least)).max(earliest);
            let note = terminal.paint(style, &terminal.fit(&note, width.saturating_sub(start)));
            if let Some(row) = rows.last_mut() {
                row.extend([" ".repeat(start - filled), note]);
            }
        }
        if let Some(sentence) = &self.explanation {
            let sentence = terminal.spell(&sentence.to_string());
            for row in words::wrapped(&sentence, width.saturating_sub(indent + GAP)).lines() {
                rows.push(" ".repeat(indent + GAP) + &terminal.paint(faint.italic(), row));
            }
        }
        rows.extend(self.reply.as_ref().map(|reply| reply_row(&reply.to_string(), terminal)));
        rows
    }
}

pub struct TextWriter {
    terminal: Terminal,
    gutter: Gutter,
    buffered: Vec<Buffered>,
    buffered_bytes: usize,
}

enum Buffered {
    Line(Box<Line>),
    Reply(String),
}

impl TextWriter {
    pub fn new(terminal: Terminal) -> TextWriter {
        TextWriter { terminal, gutter: Gutter::default(), buffered: Vec::new(), buffered_bytes: 0 }
    }

    fn buffer(&mut self, item: Buffered, bytes: usize, out: &mut Vec<u8>) {
        self.buffered.push(item);
        self.buffered_bytes += bytes;
        if self.buffered.len() == BLOCK || self.buffered_bytes > 1 << 20 {
            self.flush(out);
        }
    }

    fn flush(&mut self, out: &mut Vec<u8>) {
        let terminal = self.terminal;
        for item in &self.buffered {
            if let Buffered::Line(line) = item {
                self.gutter = self.gutter.holding(line);
            }
        }
        let mut write = |row: &str| out.extend(row.bytes().chain([b'\n']));
        for item in self.buffered.drain(..) {
            match item {
                Buffered::Reply(reply) => write(&reply_row(&reply, terminal)),
                Buffered::Line(line) => {
                    let width = if line.is_given { Terminal::UNLIMITED } else { terminal.width };
                    let terminal = Terminal { width, ..terminal };
                    if !line.preamble.is_empty() {
                        write(&format!("reachable at step {}:", line.step));
                    }
                    line.preamble.iter().for_each(|note| {
                        write(&format!("  {}", terminal.fit(&note.text(), terminal.width - GAP)))
                    });
                    line.rows(terminal, self.gutter).iter().for_each(|row| write(row));
                }
            }
        }
        self.buffered_bytes = 0;
    }
}

impl LineWriter for TextWriter {
    fn begin(&mut self, run: &Run, is_worksheet: bool, out: &mut Vec<u8>) {
        if is_worksheet {
            out.extend(self.terminal.spell(&(heading(run).join("\n") + "\n\n")).bytes());
        }
    }

    fn line(&mut self, line: Line, out: &mut Vec<u8>) {
        // Only a line that is spelled out can be large.
        let is_whole = self.terminal.width == Terminal::UNLIMITED;
        let texts = line.notes.iter().map(Note::text).chain(std::iter::once_with(|| line.whole()));
        let bytes = if is_whole { texts.map(|text| text.as_str().len()).sum() } else { 0 };
        self.buffer(Buffered::Line(Box::new(line)), bytes, out);
    }

    fn reply(&mut self, reply: &str, out: &mut Vec<u8>) {
        self.buffer(Buffered::Reply(reply.to_owned()), reply.len(), out);
    }

    /// An error is reported on standard error, with its source.
    fn end(&mut self, ending: Option<Sentence>, is_error: bool, out: &mut Vec<u8>) {
        self.flush(out);
        if let Some(ending) = ending.filter(|_| !is_error) {
            out.extend(format!("{ending}\n").bytes());
        }
    }
}

pub fn reply_row(reply: &str, terminal: Terminal) -> String {
    terminal.paint(Style::new().bold(), &terminal.fit(&Text::from(reply), terminal.width))
}
