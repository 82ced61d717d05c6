//! Cuts the text of a hand-in at the headings of its questions.

use super::sheet::OWNER_LABEL;
use crate::grade::is_table_header;
use crate::wording::words::one_line;

/// What students call a question. The second kind may also be in a title, so it counts only in a
/// text that has none of the first.
const QUESTION_WORDS: [&[&str]; 2] = [&["question", "q"], &["problem", "exercise", "task", "part"]];

/// What may follow the number in a heading.
const AFTER_NUMBER: [&str; 16] = [
    "(", ":", ". ", ")", "-", "–", "—", "[", "*", "#", "==", "_", "of ", "answer", "solution",
    "trace",
];

/// What a spreadsheet, Markdown or a typist may put around a heading.
const DECORATION: &str = "\u{feff}#*_=\"'|[,;";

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

/// The sections of `text`. The first is what comes before any heading.
pub fn sections(text: &str) -> impl Iterator<Item = Section<'_>> {
    let lines = || text.lines().flat_map(|line| line.split('\r'));
    let is_used = |words: &&[&str]| lines().any(|line| heading(line, words).is_some());
    let words = QUESTION_WORDS.into_iter().find(is_used).unwrap_or_default();
    let mut lines = lines().enumerate();
    let mut next = Some(Section { number: None, start: 0, lines: Vec::new(), table_header: None });
    std::iter::from_fn(move || {
        let mut section = next.take()?;
        for (start, line) in lines.by_ref() {
            if let Some((number, rest)) = heading(line, words) {
                let table_header = section.own_table_header().or(section.table_header);
                next =
                    Some(Section { number: Some(number), start, lines: vec![rest], table_header });
                break;
            }
            section.lines.push(line);
        }
        Some(section)
    })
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

    /// Its parts, if it has several traces one after another. Each starts where the numbers do.
    pub fn traces(&self) -> Vec<Section<'t>> {
        let mut starts = vec![0];
        let mut latest: Option<(usize, u64)> = None;
        for (index, line) in self.lines.iter().enumerate() {
            let Some(number) = step_number(line) else { continue };
            if let Some((last_step, _)) =
                latest.filter(|&(_, last)| number <= 1 && number + 1 < last)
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

/// The number in a heading such as `## Question 2 (6 points)` or `Q2:`, and any work after it.
fn heading<'t>(line: &'t str, words: &[&str]) -> Option<(usize, &'t str)> {
    let is_decoration = |it: char| it.is_whitespace() || DECORATION.contains(it);
    // A sheet has its program after `#   `, and `;` may start a comment in that.
    if line.trim_start_matches('"').starts_with("#   ") || line.trim_start().starts_with("; ") {
        return None;
    }
    let text = line.trim_start_matches(is_decoration);
    let text = text.strip_prefix("---").map_or(text, |rest| rest.trim_start_matches(['-', ' ']));
    let after_word = words.iter().find_map(|word| without_prefix(text, word))?;
    let digits = after_word.trim_start_matches([' ', '\u{a0}', '.', '#', '_']);
    let after_number = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    let number = digits[..digits.len() - after_number.len()].parse().ok()?;
    let rest = after_number.trim_start();
    let is_alone = rest.chars().all(|it| is_decoration(it) || it == '.');
    let is_title = AFTER_NUMBER.iter().any(|mark| without_prefix(rest, mark).is_some());
    // `q1` may be a variable, or a student's name for something.
    let may_be_code = text.starts_with('q') && after_word.len() + 1 == text.len();
    let work = rest.strip_prefix([':', ')', '.']).filter(|_| !is_alone).unwrap_or_default();
    let is_label = is_alone || rest.starts_with([':', ')']);
    (if may_be_code { is_label && !rest.starts_with("::") } else { is_alone || is_title })
        .then_some((number, work))
}

/// The question that a file's `name` is for, as in `hw3-q2.txt`.
pub fn number_in_name(name: &str) -> Option<usize> {
    let starts = name.match_indices(|it: char| !it.is_alphabetic()).map(|(at, gap)| at + gap.len());
    let number_at = |start: usize| {
        let after_word =
            QUESTION_WORDS[0].iter().find_map(|it| without_prefix(&name[start..], it))?;
        let digits = after_word.trim_start_matches([' ', '-', '_']);
        digits.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
    };
    std::iter::once(0).chain(starts).filter_map(number_at).last()
}

/// Whom the sheet in `text` was made for, if it still says so.
pub fn sheet_owner(text: &str) -> Option<String> {
    let owner = |line: &str| {
        let is_quoted = line.starts_with('"');
        let text =
            line.trim_start_matches(|it: char| it.is_whitespace() || DECORATION.contains(it));
        let rest = without_prefix(text, OWNER_LABEL)?;
        let id = rest.trim_end_matches([',', ';', '\t', '|', ' ', '\r']);
        let id =
            if is_quoted { id.strip_suffix('"')?.replace("\"\"", "\"") } else { id.to_owned() };
        // Markdown has a backslash before a mark such as `_`.
        Some(one_line(&id.replace('\\', ""))).filter(|id| !id.is_empty())
    };
    text.split(['\n', '\r']).find_map(owner)
}

/// The number that a step's line starts with. An answer that is only a number is no step.
fn step_number(line: &str) -> Option<u64> {
    let digits = line.trim_start_matches(['|', '(', ' ']);
    let rest = digits.trim_start_matches(|it: char| it.is_ascii_digit());
    let number = digits[..digits.len() - rest.len()].parse().ok();
    number.filter(|_| rest.contains(char::is_alphabetic) || rest.contains("__"))
}

/// `text` after `prefix`, which it may have in any case.
fn without_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
