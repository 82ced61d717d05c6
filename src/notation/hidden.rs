//! What a worksheet keeps from the student, wherever it would be written.

use super::Name;
use crate::wording::text::{CHARACTERS, Text};

#[derive(Clone, Copy, Debug, Default)]
pub struct Hidden {
    pub values: bool,
    pub envs: bool,
    /// Whether the answers are written by hand, so that each blank must be long enough for its own.
    pub is_on_paper: bool,
}

impl Hidden {
    /// A blank in place of `answer`, of `least` characters or a multiple of that.
    pub fn blank(self, answer: &Text, least: usize) -> Text {
        // Handwriting is over twice as wide as print.
        let needed = if self.is_on_paper { answer.width(CHARACTERS) * 9 / 4 } else { 0 };
        "_".repeat(needed.max(1).next_multiple_of(least)).into()
    }

    pub fn value(self, value: Text) -> Text {
        if self.values { self.blank(&value, 10) } else { value }
    }

    pub fn push_env(self, text: &mut Text, env: Name) {
        match self.envs {
            true => text.push(&self.blank(&env.into(), 4)),
            false => text.push_name(env),
        };
    }
}
