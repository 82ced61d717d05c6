//! Counts a hand-in's mistakes, and explains the first.

use std::fmt;

use super::align::Pairing;
use super::key::Key;
use crate::check::mark::{Feedback, Mark, Mistake, MistakeKind};
use crate::render::Line;
use crate::wording::text::{CHARACTERS, clipped};

/// What is wrong with an entry.
#[derive(Clone)]
pub enum Flaw {
    Unreadable,
    WrongRule,
    WrongMode,
    /// The part with this name differs, such as the "environment".
    Differs(&'static str),
    /// A key of a JSON step differs.
    Key {
        subject: &'static str,
        detail: String,
    },
    Note(String),
    LeftOut(String),
    /// An environment has a second name.
    Renamed {
        word: String,
        usual: String,
    },
    /// A name has a second meaning.
    Reused(String),
}

pub struct Judged {
    pub pairing: Pairing,
    pub flaw: Option<Flaw>,
}

impl Mark {
    /// `written` gives an entry's line in the hand-in, and its text.
    pub(super) fn of(
        key: &Key,
        judged: impl Iterator<Item = Judged>,
        written: impl Fn(usize) -> (usize, String),
    ) -> Mark {
        let mut mark = Mark { total: key.lines.len() as u64, ..Mark::default() };
        let mut next = 0;
        let mut fitting = 0;
        for Judged { pairing, flaw } in judged {
            let (kind, entry, step) = match pairing {
                Pairing::Both(entry, step) => (MistakeKind::Wrong, Some(entry), Some(step)),
                Pairing::Missing(step) => (MistakeKind::Missing, None, Some(step)),
                Pairing::Extra(entry) => (MistakeKind::Extra, Some(entry), None),
            };
            let place = step.unwrap_or(next);
            next = step.map_or(next, |step| step + 1);
            fitting += usize::from(
                kind == MistakeKind::Wrong && matches!(flaw, None | Some(Flaw::LeftOut(_))),
            );
            if kind == MistakeKind::Wrong && flaw.is_none() {
                continue;
            }
            let step = key.lines.get(next.saturating_sub(1)).map_or(0, |line| line.step);
            mark.mistakes.push(Mistake { step, kind });
            mark.feedback.get_or_insert_with(|| Feedback {
                summary: match (&flaw, kind) {
                    (Some(flaw @ Flaw::LeftOut(_)), _) => format!("step {step} {flaw}"),
                    (Some(flaw), _) => format!("step {step} is wrong: {flaw}"),
                    (None, MistakeKind::Extra) if next == 0 => {
                        format!("there is an extra step before step {step}")
                    }
                    (None, MistakeKind::Extra) => {
                        format!("there is an extra step after step {step}")
                    }
                    (None, _) => format!("step {step} is missing"),
                },
                before: place
                    .checked_sub(1)
                    .map(|before| Line { explanation: None, ..key.lines[before].clone() }),
                written: entry.map(&written),
                correct: key.lines.get(place).cloned(),
                detail: if let Some(Flaw::Key { detail, .. }) = flaw { Some(detail) } else { None },
            });
        }
        mark.right = mark.total.saturating_sub(mark.mistakes.len() as u64);
        let unfitting =
            mark.mistakes.iter().filter(|mistake| mistake.kind != MistakeKind::Missing).count();
        if let Some(feedback) = mark.feedback.as_mut().filter(|_| unfitting > 4 * fitting + 3) {
            feedback.summary += "; next to nothing agrees, so it may be a trace of another program";
        }
        mark
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let quoted = |text: &str| clipped(text, 60, CHARACTERS).into_owned();
        match self {
            Flaw::Unreadable => out.write_str("its line cannot be read as a step"),
            Flaw::WrongRule => out.write_str("another rule applies"),
            Flaw::WrongMode => out.write_str("it mixes up ⟨e, env, k⟩ and [k, v]"),
            Flaw::Differs(subject) | Flaw::Key { subject, .. } => {
                write!(out, "its {subject} differs")
            }
            Flaw::Note(text) => write!(out, "`{}` is not true of it", quoted(text)),
            Flaw::LeftOut(key) => write!(out, "leaves out `{key}`"),
            Flaw::Renamed { word, usual } => {
                let [word, usual] = [quoted(word), quoted(usual)];
                write!(out, "it has `{word}` for the environment that is `{usual}` elsewhere")
            }
            Flaw::Reused(word) => {
                write!(out, "`{}` stands for something else in other steps", quoted(word))
            }
        }
    }
}
