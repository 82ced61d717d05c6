//! What a diagram shows at one step: boxes, their text, and what points at what. It has no places.

mod code;
mod continuation;
mod environments;
mod garbage;
mod objects;
mod scopes;
mod selection;
mod survey;
mod watch;

use crate::machine::CellName;

pub use selection::{Part, Selection};
pub use watch::Watch;

pub struct Scene {
    /// The number that the step is shown with.
    pub step: u64,
    /// Those nearest to the control come first.
    pub nodes: Vec<Node>,
    /// The lines under the picture.
    pub caption: Vec<String>,
    pub is_cut: bool,
}

/// What makes a box the same one at every step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Control,
    /// The frame of the continuation that has so many others below it, with `Show`.
    Pending(usize),
    Frame(FrameId),
    Cell(CellName),
    Closure(u64),
    /// By the cell that holds it.
    Delayed(Option<CellName>),
    Captured(u64),
    Pair(u64),
    Vector(u64),
    Record(u64),
}

/// A frame of an environment. An older one is less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameId {
    /// The n of the latest ρn when it was made.
    environment: u64,
    /// The step that made it, if that was a call with no arguments, which makes no ρn.
    call: Option<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub key: Key,
    pub form: Form,
    pub title: String,
    /// What follows the title in smaller type, such as the function that a frame is for.
    pub remark: String,
    pub slots: Vec<Slot>,
    /// The enclosing frame.
    pub parent: Option<Key>,
    pub status: Status,
}

/// How a box is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Control,
    Pending,
    Frame,
    /// The variables of a frame with no box around them, where only data is drawn.
    Names,
    Cell,
    Closure,
    /// Code that waits in an environment: a delayed argument, or a captured continuation.
    Suspended,
    Table,
    Pair,
    Vector,
    Record,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Live,
    /// The control's environment, or the top of the continuation.
    Current,
    Garbage,
}

/// A binding, a field, half of a pair, or code with its environment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slot {
    /// A name, or lines of code.
    pub label: Vec<String>,
    pub content: Content,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Content {
    #[default]
    Nothing,
    Text(String),
    /// The empty list, in a pair.
    Slash,
    /// An arrow. One to a cell has the cell's address as its text.
    Pointer {
        text: String,
        to: Key,
    },
}

impl FrameId {
    /// ρ0. Where the top level is one frame, that is part of it.
    const OUTERMOST: FrameId = FrameId { environment: 0, call: None };
}

impl Node {
    fn new(key: Key, form: Form, slots: Vec<Slot>) -> Node {
        let (title, remark) = Default::default();
        Node { key, form, title, remark, slots, parent: None, status: Status::Live }
    }

    fn titled(self, title: impl Into<String>) -> Node {
        Node { title: title.into(), ..self }
    }
}

impl Slot {
    fn named(name: impl Into<String>, content: Content) -> Slot {
        Slot { label: vec![name.into()], content }
    }

    fn unnamed(content: Content) -> Slot {
        Slot { label: Vec::new(), content }
    }
}

impl Content {
    fn pointer(to: Key) -> Content {
        Content::Pointer { text: String::new(), to }
    }

    pub fn text(&self) -> &str {
        match self {
            Content::Text(text) | Content::Pointer { text, .. } => text,
            Content::Nothing | Content::Slash => "",
        }
    }

    pub fn target(&self) -> Option<Key> {
        if let Content::Pointer { to, .. } = *self { Some(to) } else { None }
    }
}
