//! The state that a student wrote in place of the right one.
//!
//! A step of a hand-in seldom says everything: it has no store, or dots, or names that nothing
//! defines. So only the parts that differ are built from the text. The rest is the right state's.

use super::{Builder, Pushed, Unfilled, left_out};
use crate::error::Error;
use crate::notation::definition::Part;
use crate::notation::read::Reader;
use crate::notation::read::agreement::{Content, Meanings, Repairs, Shape};
use crate::notation::read::written::{Configuration, Frame, Node, Reading};
use crate::state::{Continuation, Control, Draft, Env, State, Thing, Value};
use crate::syntax::ExprId;

#[derive(Clone, Copy)]
pub struct Patch<'p> {
    pub right: &'p State<'p>,
    pub repairs: &'p Repairs,
    /// What the names stood for before this step.
    pub meanings: &'p Meanings,
    /// The index of the step in the hand-in.
    pub step: usize,
}

/// The state that is `written`, where it differs from the right one.
pub fn patched_state<'p>(
    reader: &'p mut Reader,
    written: &Configuration,
    patch: Patch<'p>,
) -> Result<State<'static>, Error> {
    let Configuration { reading, place } = written;
    let Patch { right, repairs, .. } = patch;
    let mut builder = Builder::new(reader, Draft::continuing(right), reading.node(Part::Value));
    builder.patch = Some(patch);
    for (cell, content) in &repairs.cells {
        match content {
            &Content::Written(node) => {
                builder.store.insert(*cell, node);
                builder.unfilled.push(Unfilled::Cell(*cell, node));
            }
            Content::Earlier(value) => builder.draft.fill_cell(*cell, value.clone()),
            Content::Absent => builder.draft.free_cell(*cell),
        }
    }
    let Pushed { k, top } = match reading.node(Part::K) {
        Some(k) => builder.continuation(k, reading.node(Part::Stack))?,
        None => Pushed { k: right.k, top: None },
    };
    let control = match (reading.node(Part::Value), reading.expr(Part::Expr), &right.control) {
        (Some(value), _, Control::Apply(Value::Place(_))) => {
            Control::Apply(builder.place_if(value, |_, _| true)?)
        }
        (Some(value), ..) => Control::Apply(builder.passed(value, top.as_deref(), usize::MAX)?),
        (None, None, Control::Apply(_)) => right.control.clone(),
        (None, Some(expr), _) => {
            let code = &builder.reader.code;
            let defines = matches!(right.control, Control::Eval(it, _) if code.is_definition(it));
            let expr =
                if defines && patch.code(expr).is_none() { code.as_definition(expr) } else { expr };
            Control::Eval(builder.control_code(expr, k, place)?, builder.env_or(reading, right)?)
        }
        (None, None, &Control::Eval(expr, _)) => {
            Control::Eval(expr, builder.env_or(reading, right)?)
        }
    };
    let top_level = repairs.top_level.map_or(Ok(right.top_level), |env| builder.env(env))?;
    let mut state = builder.finish(control, k)?;
    state.top_level = top_level;
    state.store_version = right.store_version;
    state.view.latest_env = right.view.latest_env;
    Ok(state)
}

impl Builder<'_> {
    fn env_or(&mut self, reading: &Reading, right: &State) -> Result<Env, Error> {
        match reading.node(Part::Env) {
            Some(env) => self.env(env),
            None => right.env().ok_or_else(left_out),
        }
    }
}

impl Patch<'_> {
    pub(super) fn knows(self, node: Node) -> bool {
        self.thing(node).is_some() || self.repairs.values.contains_key(&node)
    }

    pub(super) fn env(self, node: Node) -> Option<Env> {
        if let Thing::Env(env) = self.thing(node)? { Some(env) } else { None }
    }

    /// Where frames keep their values in a `stack`, that must be right too.
    pub(super) fn continuation(self, node: Node, stack: Option<Node>) -> Option<Continuation> {
        let is_stack_right = stack.is_none_or(|stack| !self.repairs.wrong.contains(&stack));
        if let Thing::Continuation(k) = self.thing(node)? {
            is_stack_right.then_some(k)
        } else {
            None
        }
    }

    pub(super) fn value(self, node: Node) -> Option<Value> {
        match self.thing(node) {
            Some(Thing::Closure(closure)) => Some(Value::Closure(closure)),
            _ => self.repairs.values.get(&node).cloned(),
        }
    }

    pub(super) fn code(self, expr: ExprId) -> Option<ExprId> {
        self.repairs.code.get(&expr).copied()
    }

    pub(super) fn shape(self, link: Node) -> Option<Shape> {
        self.repairs.shapes.get(&link).copied()
    }

    fn thing(self, node: Node) -> Option<Thing> {
        self.repairs.things.get(&node).copied().or_else(|| self.meanings.thing(node))
    }
}

impl Shape {
    /// `frame`, with the code of the right one.
    pub(super) fn applied_to(self, frame: Frame) -> Frame {
        match frame.values.len() == self.values {
            true => Frame { site: self.site, context: self.context, ..frame },
            false => frame,
        }
    }
}
