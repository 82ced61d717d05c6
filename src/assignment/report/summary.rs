//! What a lecturer reads: the grades as a table, who needs a person's eye, and the hardest steps.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::super::points::Points;
use super::super::{Grade, Question};
use super::Report;
use crate::check::mark::{Mark, MistakeKind};
use crate::wording::text::{COLUMNS, clipped, width};
use crate::wording::words::{counted, harmless, listed, one_line, wrapped};

/// How many steps of each question are listed as its hardest.
const HARDEST_STEPS: usize = 3;

const LONGEST_NAME: usize = 32;
const LINE_WIDTH: usize = 100;

impl Report<'_> {
    pub(super) fn table(&self) -> String {
        let questions = (1..=self.assignment.questions.len()).map(|number| format!("Q{number}"));
        let total = format!("of {}", self.assignment.possible());
        let header =
            ["id".to_owned(), "name".to_owned()].into_iter().chain(questions).chain([total]);
        let mut rows = vec![Vec::from_iter(header)];
        for grade @ Grade { student, questions, .. } in &self.grades {
            let name = clipped(&student.name, LONGEST_NAME, COLUMNS).to_string();
            let points = questions.iter().map(|it| it.points).chain([grade.points()]);
            let cells =
                [student.id.clone(), name].into_iter().chain(points.map(|it| it.to_string()));
            rows.push(cells.collect());
        }
        let widest = |at: usize| rows.iter().map(|row| width(&row[at], COLUMNS)).max().unwrap_or(0);
        let widths = Vec::from_iter((0..rows[0].len()).map(widest));
        let padded = |(at, cell): (usize, &String)| {
            let space = " ".repeat(widths[at] - width(cell, COLUMNS));
            if at < 2 { format!("{cell}{space}") } else { format!("{space}{cell}") }
        };
        let line = |row: &Vec<String>| {
            Vec::from_iter(row.iter().enumerate().map(padded)).join("  ") + "\n"
        };
        rows.iter().map(line).collect()
    }

    pub fn summary(&self) -> String {
        let answered = Vec::from_iter(self.grades.iter().filter(|grade| grade.has_answer()));
        let count = answered.len() as u64;
        let students = counted(self.grades.len() as u64, "student");
        let mut text = format!("{}: {count} of {students} answered", self.assignment.title);
        if count > 0 {
            let mean = answered.iter().map(|grade| grade.points()).sum::<Points>().share(1, count);
            text += &format!(", with a mean of {mean} out of {}", self.assignment.possible());
        }
        text += ".\n";
        text += &self.needing_a_person();
        let questions = self.assignment.questions.iter().enumerate();
        let hardest: String = questions.map(|(index, it)| self.hardest_steps(index, it)).collect();
        if !hardest.is_empty() {
            text += &format!("\nThe steps that were most often wrong or missing:\n{hardest}");
        }
        harmless(&text).into_owned()
    }

    fn needing_a_person(&self) -> String {
        let mut text = String::new();
        let missing = self.grades.iter().filter(|grade| grade.files.is_empty());
        let missing = Vec::from_iter(missing.map(|grade| grade.student.id.as_str()));
        if !missing.is_empty() {
            let sentence = format!("Nothing was handed in by {}.", listed(&missing, "and"));
            text += &format!("\n{}\n", wrapped(&sentence, LINE_WIDTH));
        }
        if !self.strays.is_empty() {
            text +=
                "\nThese belong to nobody on the roster, and hold no answer that can be marked:\n";
            text.extend(self.strays.iter().map(|name| format!("  {}\n", one_line(name))));
        }
        let mut doubtful = Vec::new();
        for Grade { student, warnings, .. } in self.grades.iter().filter(|it| !it.files.is_empty())
        {
            let warnings = warnings.iter().filter(|warning| warning.needs_person);
            let lines: String = warnings.map(|warning| format!("    {}\n", warning.text)).collect();
            doubtful.extend((!lines.is_empty()).then(|| format!("  {student}\n{lines}")));
        }
        text + &match doubtful.len() {
            0 => "\nNo hand-in needs a person's eye.\n".to_owned(),
            1 => format!("\n1 hand-in needs a person's eye:\n{}", doubtful.concat()),
            count => format!("\n{count} hand-ins need a person's eye:\n{}", doubtful.concat()),
        }
    }

    /// Every variant has the same rule at each step, so the class's mistakes can be counted together.
    fn hardest_steps(&self, index: usize, question: &Question) -> String {
        let graded = self.grades.iter().map(|grade| &grade.questions[index]);
        let marks: Vec<&Mark> = graded.filter(|it| it.file.is_some()).map(|it| &it.mark).collect();
        let mut mistakes: BTreeMap<u64, usize> = BTreeMap::new();
        for mistake in marks.iter().flat_map(|mark| &mark.mistakes) {
            if mistake.kind != MistakeKind::Extra {
                *mistakes.entry(mistake.step).or_default() += 1;
            }
        }
        let mut mistakes = Vec::from_iter(mistakes);
        mistakes.sort_by_key(|&(_, count)| Reverse(count));
        let (number, answers) = (index + 1, marks.len());
        let mut text = String::new();
        for &(step, count) in mistakes.iter().take(HARDEST_STEPS) {
            let rule = question.original.rule_at(step).unwrap_or_default();
            text += &format!("  question {number}, step {step} ({rule}): {count} of {answers}\n");
        }
        let own = question.original.job.options.semantics();
        let mut confusions: BTreeMap<String, usize> = BTreeMap::new();
        for other in marks.iter().filter_map(|mark| mark.resembles) {
            let name = match other.passing == own.passing {
                true => format!("{} scope", other.scope.name()),
                false => format!("call by {}", other.passing.name()),
            };
            *confusions.entry(name).or_default() += 1;
        }
        for (name, count) in confusions {
            text +=
                &format!("  question {number}: {count} of {answers} went wrong as {name} would\n");
        }
        text
    }
}
