//! What a comparison has found.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Agreement;
use super::names::Pin;
use crate::error::Error;
use crate::machine::CellName;
use crate::notation::read::DefinitionId;
use crate::notation::read::written::Node;
use crate::state::{Context, Thing, Value};
use crate::syntax::{ExprId, Symbol};

/// A part of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// Whether it is `⟨e, env, k⟩`, `[k, v]` or neither.
    Form,
    Expr,
    Value,
    Env,
    K,
    Store,
    /// A definition beside the step, which the configuration does not use.
    Definition(DefinitionId),
}

/// A part of a [`Subject`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Binding(Symbol),
    Cell(CellName),
    Code,
    /// The environment that a closure or a frame keeps.
    KeptEnv,
    /// A value that a frame holds.
    HeldValue,
}

#[derive(Clone, Debug)]
pub struct Difference {
    pub subject: Subject,
    pub detail: Option<Detail>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Differs,
    /// It lacks a binding, a cell or a frame.
    Lacks,
    /// It has one too many.
    Surplus,
    /// The parser's reason.
    Unreadable(String),
    /// An environment has a second name.
    SecondName {
        word: String,
        usual: String,
    },
    /// A name has a second meaning.
    Reused(String),
}

pub(super) enum Event {
    /// With the thing that it is in.
    Difference(Difference, Option<Node>),
    LeftOut(Subject),
    Shortened(Subject),
    Pin(Pin),
    /// A node, the thing that it is in, and what it should be.
    Visit(Node, Option<Node>, Meant),
    /// Some written code, and the program's own that it is.
    Code(ExprId, ExprId),
    Shape(Node, Shape),
    Cell(CellName, Content),
}

pub(super) enum Meant {
    Thing(Thing),
    Value(Value),
}

/// All of a frame but its environment, and what its values are.
#[derive(Clone, Copy)]
pub struct Shape {
    pub site: ExprId,
    pub context: Context,
    pub values: usize,
}

/// What a student's store has in a cell.
#[derive(Clone)]
pub enum Content {
    Written(Node),
    /// It has missed a write.
    Earlier(Value),
    /// It has given the cell another address.
    Absent,
}

pub struct Findings {
    pub(super) events: Vec<Event>,
    top_level: Thing,
}

/// What the right parts of a text stand for, so that only the wrong ones need be built.
#[derive(Default)]
pub struct Repairs {
    pub(in super::super) things: FxHashMap<Node, Thing>,
    pub(in super::super) values: FxHashMap<Node, Value>,
    pub(in super::super) code: FxHashMap<ExprId, ExprId>,
    pub(in super::super) shapes: FxHashMap<Node, Shape>,
    pub(in super::super) cells: Vec<(CellName, Content)>,
    /// The things that have a difference somewhere in them.
    pub(in super::super) wrong: FxHashSet<Node>,
    pub(in super::super) top_level: Option<Node>,
}

impl Cause {
    pub(super) fn unreadable(error: &Error) -> Cause {
        Cause::Unreadable(error.message().to_owned())
    }
}

impl Agreement<'_> {
    /// Notes that `node` stands where `thing` should.
    pub(super) fn visit(&mut self, node: Node, thing: Thing) {
        self.events.push(Event::Visit(node, self.here.within, Meant::Thing(thing)));
    }

    pub(super) fn findings(self) -> Findings {
        Findings { events: self.events, top_level: Thing::Env(self.state.top_level) }
    }
}

impl Findings {
    pub fn difference(&self) -> Option<&Difference> {
        self.differences().next()
    }

    pub fn differences(&self) -> impl Iterator<Item = &Difference> {
        self.events.iter().filter_map(|event| match event {
            Event::Difference(difference, _) => Some(difference),
            _ => None,
        })
    }

    /// Whether `subject` is absent, or has a blank, or a name that nothing defines.
    pub fn leaves_out(&self, subject: Subject) -> bool {
        self.events.iter().any(|event| matches!(event, Event::LeftOut(own) if *own == subject))
    }

    /// Whether `subject` has dots in its code or its data.
    pub fn shortens(&self, subject: Subject) -> bool {
        self.events.iter().any(|event| matches!(event, Event::Shortened(own) if *own == subject))
    }

    /// Whether something was compared with `thing`.
    pub fn has_seen(&self, thing: Thing) -> bool {
        has_seen(&self.events, thing)
    }

    pub fn has_seen_cell(&self, cell: CellName) -> bool {
        self.events.iter().any(|event| matches!(event, Event::Cell(own, _) if *own == cell))
    }

    pub fn repairs(&self) -> Repairs {
        let mut repairs = Repairs::default();
        let mut containers: FxHashMap<Node, Vec<Node>> = FxHashMap::default();
        let mut wrong = Vec::new();
        for event in &self.events {
            match *event {
                Event::Difference(_, within) => wrong.extend(within),
                Event::Visit(node, within, _) => containers.entry(node).or_default().extend(within),
                Event::Code(own, expr) => _ = repairs.code.insert(own, expr),
                Event::Shape(link, shape) => _ = repairs.shapes.insert(link, shape),
                Event::Cell(cell, ref content) => repairs.cells.push((cell, content.clone())),
                Event::LeftOut(_) | Event::Shortened(_) | Event::Pin(_) => {}
            }
        }
        while let Some(node) = wrong.pop() {
            if repairs.wrong.insert(node) {
                wrong.extend(containers.remove(&node).unwrap_or_default());
            }
        }
        for event in &self.events {
            let Event::Visit(node, _, meant) = event else { continue };
            match (meant, repairs.wrong.contains(node)) {
                (Meant::Thing(thing), true) if *thing == self.top_level => {
                    repairs.top_level = repairs.top_level.or(Some(*node));
                }
                (_, true) => {}
                (Meant::Thing(thing), false) => _ = repairs.things.insert(*node, *thing),
                (Meant::Value(value), false) => _ = repairs.values.insert(*node, value.clone()),
            }
        }
        repairs
    }
}

impl Repairs {
    /// Leaves the top level as it is. A step that defines nothing cannot have changed it.
    pub fn keeping_top_level(self) -> Repairs {
        Repairs { top_level: None, ..self }
    }
}

pub(super) fn has_seen(events: &[Event], thing: Thing) -> bool {
    events
        .iter()
        .any(|event| matches!(event, Event::Visit(_, _, Meant::Thing(own)) if *own == thing))
}
