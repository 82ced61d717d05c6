//! Cuts the text of a hand-in at the headings of its questions.

use super::headings::{Heading, headings, step_number};
use crate::grade::is_table_header;

/// Past this line, a section's lines are numbered from here, so that a long file takes no long time.
const MOST_LINES_ABOVE: usize = 100_000;

/// Some lines of a hand-in that may be the answer to one question.
#[derive(Clone)]
pub struct Section<'t> {
    /// The number in its heading, if it has one.
    pub number: Option<usize>,
    /// How many lines of the file come before it.
    start: usize,
    lines: Vec<&'t str>,
    /// The headings of an earlier table, which its own rows may go on with.
    table_header: Option<&'t str>,
}

/// The sections of a hand-in for so many `questions`. The first is what comes before any heading.
pub fn sections(text: &str, questions: usize) -> Vec<Section<'_>> {
    let lines = Vec::from_iter(text.lines().flat_map(|line| line.split('\r')));
    let headings = headings(&lines, questions);
    let mut sections = Vec::new();
    let mut section = Section { number: None, start: 0, lines: Vec::new(), table_header: None };
    for (start, &line) in lines.iter().enumerate() {
        let Some(&Heading { number, work }) = headings.get(&start) else {
            section.lines.push(line);
            continue;
        };
        let table_header = section.own_table_header().or(section.table_header);
        let next = Section { number: Some(number), start, lines: vec![work], table_header };
        sections.push(std::mem::replace(&mut section, next));
    }
    sections.push(section);
    sections
}

impl<'t> Section<'t> {
    pub fn is_empty(&self) -> bool {
        self.lines.iter().all(|line| line.trim().is_empty())
    }

    /// Its text, with each line where it is in the file, so that feedback gives the right number.
    pub fn text(&self) -> String {
        let mut lines = self.lines.clone();
        if let Some(header) = self.table_header.filter(|header| self.goes_on_with(header)) {
            lines[0] = header;
        }
        "\n".repeat(self.start.min(MOST_LINES_ABOVE)) + &lines.join("\n")
    }

    /// Its parts, if it has several traces one after another. Each starts where the numbers go back.
    pub fn traces(&self) -> Vec<Section<'t>> {
        let mut starts = vec![0];
        let mut latest: Option<(usize, usize)> = None;
        for (index, line) in self.lines.iter().enumerate() {
            let Some(number) = step_number(line) else { continue };
            if let Some((last_step, _)) =
                latest.filter(|&(_, last)| number < last.saturating_sub(1))
            {
                let is_gap = |&at: &usize| self.lines[at].trim().is_empty();
                let is_header = |&at: &usize| is_table_header(self.lines[at]);
                let between = (last_step + 1..index).rev();
                let start =
                    between.clone().find(is_header).or_else(|| between.clone().find(is_gap));
                starts.push(start.unwrap_or(index));
            }
            latest = Some((index, number));
        }
        let ends = starts.iter().skip(1).copied().chain([self.lines.len()]);
        let part = |(&start, end): (&usize, usize)| Section {
            number: self.number.filter(|_| start == 0),
            start: self.start + start,
            lines: self.lines[start..end].to_vec(),
            table_header: None,
        };
        starts.iter().zip(ends).map(part).collect()
    }

    /// A header is near the top, after at most a program.
    fn own_table_header(&self) -> Option<&'t str> {
        let before_steps = self.lines.iter().take_while(|line| step_number(line).is_none());
        before_steps.copied().find(|line| is_table_header(line))
    }

    /// Whether its steps are rows of the table with this `header`, and it has no header of its own.
    fn goes_on_with(&self, header: &str) -> bool {
        let first_step = self.lines.iter().find(|line| step_number(line).is_some());
        let separator =
            header.trim_start_matches(['|', ' ']).chars().find(|it| ",;\t|".contains(*it));
        let is_row = |line: &&str| {
            let after_number = line.trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ');
            separator.is_some_and(|separator| after_number.starts_with(separator))
        };
        first_step.is_some_and(is_row) && self.own_table_header().is_none()
    }
}
