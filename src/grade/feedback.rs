//! Explains the first mistake, in the student's own notation and names.

use std::sync::Arc;

use super::judge::Flaw;
use super::key::Key;
use super::tally::{Marked, Outcome, Tally};
use crate::check::mark::Feedback;
use crate::machine::{Passing, Rule, Scope, Semantics};
use crate::notation::read::Reader;
use crate::notation::read::agreement::{Cause, Detail, Difference, Subject};
use crate::notation::{Name, Notation, Words};
use crate::render::Line;
use crate::state::{Control, Thing};
use crate::wording::text::{CHARACTERS, clipped};

/// Says what is wrong with the step at one position.
struct Explanation<'e> {
    key: &'e Key,
    reader: &'e Reader,
    position: usize,
}

/// The feedback on the first mistake in `tally`. `written` gives an entry's line and its text. If the
/// student `has_own_style`, it names environments just where they do.
pub fn feedback(
    key: &Key,
    reader: &Reader,
    tally: &Tally,
    has_own_style: bool,
    written: impl Fn(usize) -> (usize, String),
) -> Option<Feedback> {
    let &Marked { position, entry, ref outcome } = tally.first_mistake()?;
    let has_names = tally.words.keys().any(|name| matches!(name, Name::Env(1..)));
    let notation = match has_own_style && has_names != key.job.notation.names {
        true => Arc::new(Notation { names: has_names, ..(*key.job.notation).clone() }),
        false => key.job.notation.clone(),
    };
    let words = Arc::new(words(key, tally, position));
    let line = |position| key.line_in(position, &notation, &words);
    let before = position.checked_sub(1).and_then(line);
    let detail = match outcome {
        Outcome::Wrong(Flaw::Key { detail, .. }) => Some(detail.clone()),
        _ => None,
    };
    Some(Feedback {
        summary: Explanation { key, reader, position }.summary(outcome, tally),
        before: before.map(|before| Line { explanation: None, ..before }),
        written: entry.map(written),
        correct: line(position),
        detail,
    })
}

/// The student's names. An environment that the step at `position` makes gets one like them.
fn words(key: &Key, tally: &Tally, position: usize) -> Words {
    let mut words = tally.words.clone();
    let envs = words.iter().filter(|(name, _)| matches!(name, Name::Env(_)));
    let latest = envs.max_by_key(|(name, _)| name.number()).map(|(_, word)| word.clone());
    let stem = latest.as_deref().and_then(|word| {
        Some(word.trim_end_matches(|it: char| it.is_ascii_digit())).filter(|&stem| stem != word)
    });
    if let Some((stem, step)) = stem.zip(key.track.steps.get(position)) {
        let made = key.track.history.made_between(step.previous, step.index).into_iter();
        for name in made.map(Thing::name).filter(|name| matches!(name, Name::Env(_))) {
            let mut spellings = (name.number()..).map(|number| format!("{stem}{number}"));
            let unused = spellings.find(|word| !words.values().any(|used| used == word));
            words.extend(unused.filter(|_| !words.contains_key(&name)).map(|word| (name, word)));
        }
    }
    Words::new(words)
}

impl Explanation<'_> {
    fn summary(&self, outcome: &Outcome, tally: &Tally) -> String {
        let step = self.key.number(self.position);
        let summary = match (outcome, tally.resembles) {
            (Outcome::Wrong(Flaw::LeftOut(part)), _) => format!("step {step} leaves out `{part}`"),
            (_, Some(other)) => format!("step {step} is wrong: {}", self.resembling(other)),
            (Outcome::Wrong(flaw), _) => format!("step {step} is wrong: {}", self.flaw(flaw)),
            (Outcome::Extra, _) => match self.position.checked_sub(1) {
                Some(before) => {
                    format!("there is an extra step after step {}", self.key.number(before))
                }
                None => format!("there is an extra step before step {step}"),
            },
            _ if tally.stops_early() => format!("step {step} is missing, and so are all after it"),
            (Outcome::Missing | Outcome::Right | Outcome::Carried, _) => {
                format!("step {step} is missing")
            }
        };
        match tally.is_mostly_wrong() {
            true => summary + "; next to nothing agrees, so it may be a trace of another program",
            false => summary,
        }
    }

    fn flaw(&self, flaw: &Flaw) -> String {
        match flaw {
            Flaw::Unreadable => "its line cannot be read as a step".to_owned(),
            Flaw::WrongRule => self.wrong_rule(),
            Flaw::Differs(difference) => self.difference(difference),
            Flaw::WrongDepth => "its continuation has another depth".to_owned(),
            Flaw::FalseNote(text) => format!("{} is not true of it", quoted(text)),
            Flaw::WrongAnswer(text) => format!("the answer is not {}", quoted(text)),
            Flaw::LeftOut(part) => format!("it leaves out `{part}`"),
            Flaw::Key { subject, .. } => format!("its {subject} differs"),
        }
    }

    fn wrong_rule(&self) -> String {
        match self.key.track.steps.get(self.position) {
            Some(step) => format!("another rule applies, which is `{}`", step.rule_name),
            None => "another rule applies".to_owned(),
        }
    }

    fn difference(&self, Difference { subject, detail, cause }: &Difference) -> String {
        let part = match *subject {
            Subject::Form => "configuration".to_owned(),
            Subject::Expr => "expression".to_owned(),
            Subject::Value => "value".to_owned(),
            Subject::Env => "environment".to_owned(),
            Subject::K => "continuation".to_owned(),
            Subject::Store => "store".to_owned(),
            Subject::Definition(id) => {
                format!("definition of {}", quoted(self.reader.defined_name(id)))
            }
        };
        let holder = if *subject == Subject::K {
            "a frame of its continuation".to_owned()
        } else {
            format!("its {part}")
        };
        let variable = |name| quoted(self.reader.program().tree.name(name));
        match (cause, *detail) {
            (Cause::Unreadable(reason), _) => format!("its {part} cannot be read: {reason}"),
            (Cause::SecondName { word, usual }, _) => format!(
                "it has {} for the environment that is {} elsewhere",
                quoted(word),
                quoted(usual)
            ),
            (Cause::Reused(word), _) => {
                format!("{} stands for something else in other steps", quoted(word))
            }
            (Cause::Lacks, Some(Detail::Binding(name))) => {
                format!("its {part} does not bind {}", variable(name))
            }
            (Cause::Surplus, Some(Detail::Binding(name))) => {
                format!("its {part} binds {}, which is not in scope", variable(name))
            }
            (Cause::Differs, Some(Detail::Binding(name))) => {
                format!("its {part} binds {} to the wrong value", variable(name))
            }
            (Cause::Lacks, Some(Detail::Cell(cell))) => format!("its {part} lacks the cell {cell}"),
            (Cause::Surplus, Some(Detail::Cell(cell))) => {
                format!("its {part} has a cell {cell}, which has not been allocated")
            }
            (Cause::Differs, Some(Detail::Cell(cell))) => {
                format!("its {part} has the wrong value in the cell {cell}")
            }
            (Cause::Lacks, Some(Detail::KeptEnv)) => format!("{holder} should keep an environment"),
            (Cause::Surplus, Some(Detail::KeptEnv)) => {
                format!("{holder} should keep no environment")
            }
            (Cause::Differs, Some(Detail::KeptEnv)) => {
                format!("{holder} keeps the wrong environment")
            }
            (_, Some(Detail::Code)) => format!("{holder} has the wrong code"),
            (_, Some(Detail::HeldValue)) => format!("{holder} holds the wrong value"),
            (Cause::Lacks, None) => format!("its {part} has lost a frame"),
            (Cause::Surplus, None) => format!("its {part} has a frame too many"),
            (Cause::Differs, None) => {
                self.plain_difference(*subject).unwrap_or_else(|| format!("its {part} differs"))
            }
        }
    }

    fn plain_difference(&self, subject: Subject) -> Option<String> {
        let step = self.key.track.steps.get(self.position)?;
        Some(match (subject, step.rule) {
            (Subject::Form, _) if self.key.track.state(self.position).env().is_some() => {
                "it has a value, but there is an expression to evaluate".to_owned()
            }
            (Subject::Form, _) => "it has an expression, but this step gives a value".to_owned(),
            (Subject::Expr, Rule::Start) => "its expression is not the program's".to_owned(),
            (Subject::Expr, Rule::IfTrue | Rule::IfFalse) => {
                "its expression is not the branch that the test chooses".to_owned()
            }
            (Subject::Value, Rule::Var | Rule::VarCell) => {
                format!("{} has another value here", self.looked_up()?)
            }
            _ => return None,
        })
    }

    /// What the student has done, if the step is as it would be under the `other` semantics.
    fn resembling(&self, other: Semantics) -> String {
        let own = self.key.job.options.semantics();
        if other.passing != own.passing {
            let deed = match (other.passing, own.passing) {
                (Passing::Value, Passing::Reference) => "you passed a copy of the variable's value",
                (Passing::Value, _) => "you evaluated the argument before the call",
                (Passing::Reference, _) => "you passed the variable's own cell",
                (Passing::Name, Passing::Need) => {
                    "you would evaluate the argument again at each use"
                }
                (Passing::Need, Passing::Name) => {
                    "you would keep the argument's value for its next use"
                }
                (Passing::Name | Passing::Need, _) => {
                    "you passed the argument without evaluating it"
                }
            };
            return format!("{deed}; that is call by {}", other.passing.name());
        }
        let (used, right) = match other.scope {
            Scope::Dynamic => ("the caller's environment", "the one that the closure keeps"),
            Scope::Lexical => ("the environment where the function was made", "the caller's"),
        };
        let rule = self.key.track.steps.get(self.position).map(|step| step.rule);
        let deed = match (self.looked_up(), rule) {
            (Some(variable), _) => format!("you looked {variable} up in {used}"),
            (_, Some(Rule::Call)) => format!("you ran the body in {used}, and not in {right}"),
            _ if other.scope == Scope::Dynamic => format!("you left the function to use {used}"),
            _ => format!("you made the function keep {used}"),
        };
        format!("{deed}; that is {} scope", other.scope.name())
    }

    /// The variable that the step looks up.
    fn looked_up(&self) -> Option<String> {
        let track = &self.key.track;
        let index = track.steps.get(self.position)?.index.checked_sub(1)?;
        let Control::Eval(expr, _) = track.history.state(index).control else { return None };
        let tree = &self.key.job.program.tree;
        Some(quoted(tree.name(tree.variable(expr)?.name)))
    }
}

pub fn quoted(text: &str) -> String {
    format!("`{}`", clipped(text, 60, CHARACTERS))
}
