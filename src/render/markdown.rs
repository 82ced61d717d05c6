//! A trace as a Markdown table, for handouts.

use super::readable::{LineWriter, caption};
use super::{Line, Terminal};
use crate::run::Run;
use crate::wording::sentence::Sentence;
use crate::wording::words::harmless;

pub struct Markdown {
    terminal: Terminal,
    /// Spells text before it is escaped, since a notation's symbols may be spelled with `|` or `<`.
    before_escaping: Terminal,
    in_table: bool,
}

impl Markdown {
    pub fn new(terminal: Terminal) -> Markdown {
        Markdown { terminal, before_escaping: terminal, in_table: false }
    }

    fn row(&mut self, cells: [&str; 4], out: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.in_table, true) {
            out.extend(b"| step | rule | configuration | notes |\n|--:|---|---|---|\n");
        }
        let row = self.terminal.spell(&cells.join(" | ")).replace('\n', " ");
        out.extend(format!("| {row} |\n").bytes());
    }
}

impl LineWriter for Markdown {
    fn begin(&mut self, run: &Run, _: bool, out: &mut Vec<u8>) {
        self.before_escaping.ascii &= !run.notation().is_default();
        let source = harmless(run.program().source.text().trim_end());
        let fence = "`".repeat(longest_backticks(&source).max(2) + 1);
        out.extend(format!("{fence}\n{source}\n{fence}\n\n*{}*\n\n", caption(run)).bytes());
    }

    fn line(&mut self, line: Line, out: &mut Vec<u8>) {
        if !line.preamble.is_empty() {
            out.extend(format!("Reachable at step {}:\n\n", line.step).bytes());
            for note in &line.preamble {
                let note = code(&self.terminal.spell(note.text().as_str()));
                out.extend(format!("- {note}\n").bytes());
            }
            out.push(b'\n');
        }
        let spelled = |text: &str| self.before_escaping.spell(text);
        let prose = |text: &str| prose(&spelled(text));
        let cell_code = |text: &str| cell_code(&spelled(text));
        let notes =
            line.notes.iter().chain(&line.reminder).map(|note| cell_code(note.text().as_str()));
        let sentence =
            line.explanation.as_ref().map(|sentence| sentence.formatted(prose, cell_code));
        let notes = notes.chain(sentence).collect::<Vec<_>>().join("<br>");
        let configuration = cell_code(line.whole().as_str());
        let rule = prose(line.rule_name().unwrap_or(""));
        self.row([&line.step.to_string(), &rule, &configuration, &notes], out);
    }

    fn reply(&mut self, reply: &str, out: &mut Vec<u8>) {
        let reply = cell_code(&self.before_escaping.spell(reply));
        self.row(["", "", &format!("**{reply}**"), ""], out);
    }

    fn end(&mut self, ending: Option<Sentence>, _: bool, out: &mut Vec<u8>) {
        if let Some(ending) = ending {
            out.extend(format!("\n{}\n", ending.formatted(prose, code)).bytes());
        }
    }
}

fn longest_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

fn code(text: &str) -> String {
    let ticks = "`".repeat(longest_backticks(text) + 1);
    let space = if text.is_empty() || text.contains('`') { " " } else { "" };
    format!("{ticks}{space}{}{space}{ticks}", harmless(text))
}

/// In a table, `|` ends the cell even inside code.
pub fn cell_code(text: &str) -> String {
    code(text).replace('|', "\\|")
}

pub fn prose(text: &str) -> String {
    let escaped = |character: char| {
        "\\`*_[]<>|&#$~!@".contains(character).then_some('\\').into_iter().chain([character])
    };
    harmless(text).chars().flat_map(escaped).collect()
}
