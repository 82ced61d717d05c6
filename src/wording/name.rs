//! The names of a trace: ρ1, k7, c2 and σ3.

use std::fmt;

/// What a trace calls a thing that it writes once and then refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Env(u64),
    /// By the step that pushed its top frame.
    Continuation(u64),
    Closure(u64),
    Store(u64),
}

impl Name {
    pub const SHOW: Name = Name::Continuation(0);
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Name::SHOW => out.write_str("Show"),
            Name::Env(number) => write!(out, "ρ{number}"),
            Name::Continuation(step) => write!(out, "k{step}"),
            Name::Closure(number) => write!(out, "c{number}"),
            Name::Store(version) => write!(out, "σ{version}"),
        }
    }
}
