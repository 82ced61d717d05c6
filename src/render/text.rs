//! The text trace: one configuration a line, with what changed noted beside it.

use anstyle::{AnsiColor, Style};

use super::{Line, Terminal};
use crate::machine::Rule;
use crate::text::Text;
use crate::trace::TraceWriter;
use crate::trace::format::{Header, Outcome, Status, Step};

/// How many lines are held back, so that their columns can be made just wide enough.
const BLOCK: usize = 256;

const GAP: usize = 2;

/// The least room in which a reminder is worth shortening to stay beside its line.
const REMINDER_ROOM: usize = 26;

/// The widths of the first two columns.
#[derive(Clone, Copy, Default)]
pub struct Gutter {
    number: usize,
    rule: usize,
}

impl Gutter {
    /// Widened to hold `line` too.
    pub fn holding(self, line: &Line) -> Gutter {
        Gutter { number: self.number.max(digits(line.step)), rule: self.rule.max(line.rule.len()) }
    }

    /// One that holds any rule, for lines that are printed one by one.
    pub fn for_any_rule(step: u64) -> Gutter {
        Gutter {
            number: digits(step),
            rule: Rule::ALL.iter().map(|rule| rule.name().len()).max().unwrap_or(0),
        }
    }

    fn width(self) -> usize {
        self.number + GAP + self.rule + GAP
    }
}

fn digits(number: u64) -> usize {
    number.checked_ilog10().unwrap_or(0) as usize + 1
}

impl Line {
    /// The rows of this line. The first starts with the step's number.
    pub fn rows(&self, terminal: Terminal, gutter: Gutter) -> Vec<String> {
        let (indent, width) = (gutter.width(), terminal.width);
        let faint = Style::new().dimmed();
        // The room does not depend on the gutter, so that a step reads the same in every view.
        let room = width.saturating_sub(
            Gutter::for_any_rule(self.step.saturating_add(BLOCK as u64).max(1000)).width(),
        );
        // A short note is worth some of that room, since it keeps the step on one row.
        let note = self.notes.first().map(|note| GAP + note.width(terminal.measure()));
        let is_affordable =
            |&note: &usize| 3 * note <= room && note + self.least_room(terminal.measure()) <= room;
        let room = room - note.filter(is_affordable).unwrap_or(0);
        let configuration = terminal.fit(&self.configuration(room, terminal.measure()), room);
        let rule = format!("{:1$}", terminal.spell(&self.rule), gutter.rule);
        let rule = terminal.paint(AnsiColor::Cyan.on_default(), &rule);
        let mut rows = vec![format!("{:<1$}  {rule}  {configuration}", self.step, gutter.number)];

        let column = if width == Terminal::UNLIMITED { indent + GAP } else { width * 58 / 100 };
        let mut used =
            (width < Terminal::UNLIMITED).then(|| indent + terminal.columns(&configuration));
        let notes = self.notes.iter().map(|note| (note, false));
        for (note, is_reminder) in notes.chain(self.reminder.iter().map(|note| (note, true))) {
            let needs = note.width(terminal.measure());
            let least = if is_reminder {
                needs.min(REMINDER_ROOM).max(note.least_width(terminal.measure()))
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
            let note = terminal.paint(style, &terminal.fit(note, width.saturating_sub(start)));
            if let Some(row) = rows.last_mut() {
                row.extend([" ".repeat(start - filled), note]);
            }
        }
        if let Some(sentence) = &self.explanation {
            let wrapped = textwrap::fill(
                &terminal.spell(sentence),
                width.saturating_sub(indent + GAP).max(1),
            );
            rows.extend(
                wrapped
                    .lines()
                    .map(|row| " ".repeat(indent + GAP) + &terminal.paint(faint.italic(), row)),
            );
        }
        let reply = self.reply.as_deref().map(|reply| terminal.fit(&Text::from(reply), width));
        rows.extend(reply.map(|reply| terminal.paint(Style::new().bold(), &reply)));
        rows
    }
}

pub struct TextWriter {
    terminal: Terminal,
    gutter: Gutter,
    held: Vec<Line>,
    /// The number of the first step, if that is not 0.
    late_start: Option<u64>,
}

impl TextWriter {
    pub fn new(terminal: Terminal) -> TextWriter {
        TextWriter { terminal, gutter: Gutter::default(), held: Vec::new(), late_start: None }
    }

    fn release(&mut self, out: &mut Vec<u8>) {
        self.gutter = self.held.iter().fold(self.gutter, Gutter::holding);
        for line in self.held.drain(..) {
            let width = self.terminal.width.saturating_sub(GAP);
            let preamble =
                line.preamble.iter().map(|note| format!("  {}", self.terminal.fit(note, width)));
            let heading =
                (!line.preamble.is_empty()).then(|| format!("reachable at step {}:", line.step));
            for row in
                heading.into_iter().chain(preamble).chain(line.rows(self.terminal, self.gutter))
            {
                out.extend(row.bytes().chain([b'\n']));
            }
        }
    }
}

impl TraceWriter for TextWriter {
    fn begin(&mut self, header: &Header, _: &mut Vec<u8>) {
        self.late_start = header.from.filter(|&from| from > 0);
    }

    fn step(&mut self, step: &Step, out: &mut Vec<u8>) {
        let line = Line::new(step, self.late_start == Some(step.step));
        // Lines that spell everything out can be huge, and are not worth holding.
        let is_large = line.rest.len()
            + line
                .notes
                .iter()
                .chain([&line.control])
                .map(|text| text.as_str().len())
                .sum::<usize>()
            > 4096;
        self.held.push(line);
        if self.held.len() == BLOCK || is_large {
            self.release(out);
        }
    }

    fn end(&mut self, outcome: &Outcome, out: &mut Vec<u8>) {
        self.release(out);
        if outcome.status == Status::Stopped {
            out.extend(format!("(stopped at step {})\n", outcome.steps).bytes());
        }
    }
}
