//! Which parts of a state are drawn.

use super::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Control,
    /// Frames, closures and delayed arguments.
    Env,
    K,
    Store,
    Data,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    /// A bit for each part that was asked for. With none, all are drawn.
    asked: u8,
    pub has_garbage: bool,
}

impl Part {
    pub const ALL: [Part; 5] = [Part::Control, Part::Env, Part::K, Part::Store, Part::Data];

    pub fn name(self) -> &'static str {
        match self {
            Part::Control => "control",
            Part::Env => "env",
            Part::K => "k",
            Part::Store => "store",
            Part::Data => "data",
        }
    }

    fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl Selection {
    pub fn of(parts: &[Part], has_garbage: bool) -> Selection {
        Selection { asked: parts.iter().fold(0, |bits, part| bits | part.bit()), has_garbage }
    }

    pub fn has(self, part: Part) -> bool {
        self.asked == 0 || self.asks_for(part)
    }

    pub(super) fn asks_for(self, part: Part) -> bool {
        self.asked & part.bit() != 0
    }

    /// Whether the thing has a box of its own. If not, it is written out where it is used.
    pub(super) fn draws(self, key: Key) -> bool {
        match key {
            Key::Control => self.has(Part::Control),
            Key::Pending(_) => self.has(Part::K),
            Key::Frame(_) | Key::Closure(_) | Key::Delayed(_) => self.has(Part::Env),
            Key::Captured(_) => self.has(Part::Env) && self.has(Part::K),
            Key::Cell(_) => self.has(Part::Store),
            Key::Pair(_) | Key::Vector(_) | Key::Record(_) => self.has(Part::Data),
        }
    }

    /// Whether pairs, vectors and records are written by the addresses of their cells, as in a trace.
    pub(super) fn has_data_in_store(self) -> bool {
        self.has(Part::Store) && !self.has(Part::Data)
    }
}
