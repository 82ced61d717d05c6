//! What `cek check --against` reports of a hand-in. `grade` works it out.

use anstyle::{AnsiColor, Style};
use serde_json::{Value as Json, json};

use crate::machine::Semantics;
use crate::notation::RuleName;
use crate::render::{Gutter, Line, Terminal};
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words;

pub(super) const MARGIN: usize = "hand-in  ".len();

/// A line of a hand-in may be far longer than a spreadsheet's cell can be.
const LONGEST_SENTENCE: usize = 500;

/// What a hand-in has earned.
#[derive(Default)]
pub struct Mark {
    pub right: u64,
    pub total: u64,
    /// In the order of the true run.
    pub mistakes: Vec<Mistake>,
    /// The steps that are right only as steps from the student's own earlier mistake.
    pub carried: Vec<u64>,
    /// The steps that are wrong because they cannot be read.
    pub unreadable: Vec<u64>,
    /// Whether it is a sheet on which nothing has been answered, rightly or wrongly.
    pub is_unattempted: bool,
    /// The semantics under which the first mistake would be none.
    pub resembles: Option<Semantics>,
    /// About the first mistake. A hand-in passes if there is none.
    pub feedback: Option<Feedback>,
    pub warnings: Vec<String>,
    /// Those of the warnings that say that the mark may be too low, through no fault of the student's.
    pub doubts: Vec<String>,
}

impl Mark {
    pub fn score_as_json(&self) -> Json {
        json!({"right": self.right, "total": self.total})
    }

    pub fn mistakes_as_json(&self) -> Json {
        self.mistakes.iter().map(|it| json!({"step": it.step, "kind": it.kind.name()})).collect()
    }

    /// Gives a JSON `report` the keys `carried` and, if there is such a semantics, `resembles`.
    pub fn add_follow_through_to(&self, report: &mut Json) {
        report["carried"] = json!(self.carried);
        if let Some(Semantics { scope, passing }) = self.resembles {
            report["resembles"] = json!({"scope": scope.name(), "passing": passing.name()});
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// A step of the true run. An extra step is counted at the one before it.
    pub step: u64,
    pub kind: MistakeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MistakeKind {
    Missing,
    Extra,
    Wrong,
}

impl MistakeKind {
    pub fn name(self) -> &'static str {
        match self {
            MistakeKind::Missing => "missing",
            MistakeKind::Extra => "extra",
            MistakeKind::Wrong => "wrong",
        }
    }
}

/// What a student is told.
pub struct Feedback {
    pub summary: String,
    /// The true step before the mistake, what was written in its place, and the true step.
    pub before: Option<Line>,
    pub written: Option<(usize, String)>,
    pub correct: Option<Line>,
    pub detail: Option<String>,
}

impl Feedback {
    pub fn saying(summary: String) -> Feedback {
        Feedback { summary, before: None, written: None, correct: None, detail: None }
    }

    /// What the step should be and why, on one line.
    pub fn advice(&self) -> Option<String> {
        let line = self.correct.as_ref()?;
        let notes: String = line.notes.iter().map(|note| format!(", {}", note.text())).collect();
        let sentence = line.explanation.clone().unwrap_or_default();
        Some(format!(
            "Step {} is `{}`: {}{notes}. {sentence}",
            line.step,
            line.rule_name()?,
            line.whole()
        ))
    }

    /// All that [`details`](Self::details) says, as sentences.
    pub fn sentences(&self) -> Vec<String> {
        let before = self.before.iter().map(|line| format!("It comes after {}", line.whole()));
        let written =
            self.written.iter().map(|(line, text)| format!("Line {line} has {}", spaced(text)));
        let rule = self.formula().map(|formula| format!("The rule is {}", spaced(&formula)));
        let detail = self.detail.as_deref().map(spaced);
        let context = written.chain(before).chain(rule).chain(detail);
        let context = context.map(|text| clipped(&text, LONGEST_SENTENCE, CHARACTERS).into_owned());
        self.advice().into_iter().chain(context).collect()
    }

    /// The rule of the true step.
    fn formula(&self) -> Option<String> {
        let Line { rule: RuleName::Known(rule), notation, operator, .. } = self.correct.as_ref()?
        else {
            return None;
        };
        Some(notation.formula(*rule, operator.as_deref()).to_string())
    }

    /// The mistake in context, and the rule that should have been used.
    pub fn details(&self, terminal: Terminal) -> String {
        let gutter =
            self.before.iter().chain(&self.correct).fold(Gutter::default(), Gutter::holding);
        let narrower = Terminal { width: terminal.width.saturating_sub(MARGIN), ..terminal };
        let labelled =
            |label, style, rows: &[String]| terminal.labelled(label, style, MARGIN, rows);
        let mut text = String::new();
        if let Some(line) = &self.before {
            text += &labelled("after", Style::new(), &line.rows(narrower, gutter));
        }
        if let Some((line, written)) = &self.written {
            let place = format!("  (line {line})");
            let written =
                narrower.fit(&spaced(written).into(), narrower.width.saturating_sub(place.len()));
            text += &labelled("hand-in", AnsiColor::Red.on_default(), &[written + &place]);
        }
        if let Some(line) = &self.correct {
            text +=
                &labelled("correct", AnsiColor::Green.on_default(), &line.rows(narrower, gutter));
        }
        if let Some(formula) = self.formula() {
            let formal: Vec<_> = formula.lines().map(|row| terminal.spell(row)).collect();
            text += &labelled("rule", Style::new(), &formal);
        }
        if let Some(detail) = &self.detail {
            text += &labelled("", Style::new(), &[words::harmless(detail).into()]);
        }
        text
    }
}

fn spaced(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}
