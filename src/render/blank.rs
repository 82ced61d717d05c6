//! Worksheets: lines with parts left empty.

use super::Line;

/// A part of each line that `--blank` leaves for a student to fill in.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Blank {
    Rule,
    #[value(alias = "expression")]
    Expr,
    Value,
    #[value(alias = "environment")]
    Env,
    #[value(alias = "continuation", alias = "frame")]
    K,
    Store,
    Notes,
    Output,
}

impl Line {
    /// Leaves one part for a student to fill in, along with the notes that would give it away.
    pub fn blank(&mut self, part: Blank) {
        const SPACE: &str = "__________";
        let mut blank_notes = |start: char| {
            for note in self.notes.iter_mut().filter(|note| note.as_str().starts_with(start)) {
                *note =
                    format!("{} = {SPACE}", note.as_str().split(' ').next().unwrap_or_default())
                        .into();
            }
        };
        match (part, self.env.is_some()) {
            (Blank::Rule, _) => self.rule.clear(),
            (Blank::Expr, true) => self.control = SPACE.repeat(2).into(),
            (Blank::Value, false) => {
                (self.control, self.explanation) = (SPACE.into(), None);
                self.blank(Blank::Output);
            }
            (Blank::Expr | Blank::Value, _) => {}
            (Blank::Env, _) => {
                blank_notes('ρ');
                self.env = self.env.as_ref().map(|_| SPACE[..4].to_owned());
            }
            (Blank::Store, _) => {
                blank_notes('σ');
                self.store = self.store.as_ref().map(|_| SPACE[..4].to_owned());
            }
            (Blank::K, _) => {
                (self.frame, self.rest, self.known_as, self.reminder) =
                    (None, SPACE.repeat(2), None, None)
            }
            (Blank::Notes, _) => {
                (self.notes, self.reminder, self.explanation) = (Vec::new(), None, None)
            }
            (Blank::Output, _) => {
                self.notes.retain(|note| !note.as_str().starts_with("prints "));
                self.reply = None;
            }
        }
    }
}
