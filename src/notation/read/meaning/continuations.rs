//! Continuations. In a notation with a stack, a frame has some of its parts there.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Builder, Sort, Unfilled, left_out};
use crate::error::Error;
use crate::machine::{self, Expr, Rule};
use crate::notation::definition::{FrameForm, Part};
use crate::notation::read::written::{Atom, Frame, Key, Node, Reading, Written};
use crate::state::{self, Closure, Context, Continuation, Draft, Env, Remainder, Value};
use crate::syntax::ExprId;

/// A continuation, and its top frame as it is written.
#[derive(Clone)]
pub struct Pushed {
    pub k: Continuation,
    pub top: Option<Rc<Frame>>,
}

impl Builder<'_> {
    pub(super) fn continuation(
        &mut self,
        mut k: Node,
        mut stack: Option<Node>,
    ) -> Result<Pushed, Error> {
        let mut frames = Vec::new();
        let mut on_the_way = HashSet::new();
        let mut pushed = loop {
            if let Some(known) = self.patch.and_then(|patch| patch.continuation(k, stack)) {
                break Pushed { k: known, top: None };
            }
            k = self.resolved_up_to(k, Sort::K, |_, _| false)?;
            if let Some(node) = stack {
                stack = Some(self.resolved_up_to(node, Sort::Stack, |_, _| false)?);
            }
            if let Some(known) = self.continuations.get(&(k, stack)) {
                break known.clone();
            }
            let written = self.reader.page.get(k);
            let Written::Link { readings, rest } = &*written else {
                match stack.filter(|&stack| self.reader.page[stack] != Written::Empty) {
                    Some(left) => return Err(self.error(left, "no frame waits for this entry")),
                    None => break Pushed { k: Draft::SHOW, top: None },
                }
            };
            if !on_the_way.insert(k) {
                return Err(self.error(k, "this continuation is its own rest"));
            }
            self.follow(1, k)?;
            let read = readings.iter().find_map(|reading| self.frame(reading, k, stack));
            let lacking = || self.error(k, "this frame lacks a part, or its entry in the stack");
            let (frame, rest_of_stack) = read.ok_or_else(lacking)?;
            frames.push(((k, stack), self.with_whole_code(frame, k)?));
            (k, stack) = (*rest, rest_of_stack);
        };
        for (key, frame) in frames.into_iter().rev() {
            let env = frame.env.map(|env| self.env_of_frame(&frame, env)).transpose()?;
            let k = self.draft.push(frame.site, frame.context, env, pushed.k);
            self.unfilled.push(Unfilled::Frame(k, frame.clone()));
            pushed = Pushed { k, top: Some(Rc::new(frame)) };
            self.continuations.insert(key, pushed.clone());
        }
        Ok(pushed)
    }

    /// `frame`, which is written in the link at `node`, unless its code has gaps that nothing fills.
    fn with_whole_code(&mut self, frame: Frame, node: Node) -> Result<Frame, Error> {
        if let Some(shape) = self.patch.and_then(|patch| patch.shape(node)) {
            return Ok(shape.applied_to(frame));
        }
        let code = &self.reader.code;
        if let Expr::While { condition, .. } = code.tree()[frame.site]
            && code.is_stand_in(condition)
        {
            return Err(self.error(node, "this frame does not show the test of its loop"));
        }
        let place = self.reader.page.place(node).clone();
        let remainder = Remainder::of(code.tree(), frame.site, frame.context, frame.values.len());
        for expr in remainder.map_or(Vec::new(), |it| it.code) {
            // Only a frame whose code is all right takes the program's own in place of its gaps.
            if self.whole_code(expr, &place)? != expr && self.reader.code.with_gaps(expr).is_some()
            {
                return Err(place.locate(left_out()));
            }
        }
        Ok(frame)
    }

    /// The frame that `reading` of the link at `node` is, and the stack without its entry.
    fn frame(
        &mut self,
        reading: &Reading,
        node: Node,
        stack: Option<Node>,
    ) -> Option<(Frame, Option<Node>)> {
        let whole = reading.node(Part::Frame).map(|frame| self.reader.page.get(frame));
        let (whole, rule, operator) = match (whole.as_deref(), &reading.key) {
            (Some(Written::Frame(frame)), key) => {
                let frame = self.as_written(frame.clone(), key, node);
                let FrameForm { in_stack, parts, .. } = self.form_of(&frame);
                if in_stack.is_none() {
                    return Some((frame, stack));
                }
                (Some(frame), parts.rule, parts.operator().map(str::to_owned))
            }
            (_, &Key::Rule(rule, _)) => (None, rule, reading.operator().map(str::to_owned)),
            _ => return None,
        };
        let entries = &self.reader.notation.stack.entries;
        let Some(template) = entries.get(rule, operator.as_deref()) else {
            return Some((self.of_parts(rule, reading, node)?, stack));
        };
        let top = self.reader.page.get(stack?);
        let Written::Link { readings, rest } = &*top else { return None };
        let entry = readings.iter().find(|entry| {
            matches!(&entry.key, Key::Rule(own, own_operator)
                if *own == rule && entries.get(rule, own_operator.as_deref()) == Some(template))
        })?;
        let both = Reading {
            key: reading.key.clone(),
            parts: [&reading.parts[..], &entry.parts].concat(),
        };
        Some((whole.or_else(|| self.of_parts(rule, &both, node))?, Some(*rest)))
    }

    /// The frame that `rule` pushes, from the parts of its templates.
    fn of_parts(&mut self, rule: Rule, parts: &Reading, node: Node) -> Option<Frame> {
        if let Some(Written::Frame(whole)) =
            parts.node(Part::Frame).map(|frame| &self.reader.page[frame])
        {
            return Some(whole.clone());
        }
        let (site, context) = self.reader.code.form(rule, parts)?;
        let env = parts.node(Part::Env);
        let (values, env) = match rule {
            // Under lexical scope `$env` is the function's, and under dynamic scope the caller's.
            Rule::Arg => {
                let is_dynamic = self.reader.code.is_dynamic();
                let function = parts.node(Part::Function).or_else(|| {
                    let lambda = self.reader.code.lambda_of(parts)?;
                    let env = if is_dynamic { None } else { Some(env?) };
                    let place = self.reader.page.place(node).clone();
                    Some(self.reader.page.add(Written::Closure { lambda, env }, place))
                })?;
                (vec![function], env.filter(|_| is_dynamic))
            }
            Rule::Right => (vec![parts.node(Part::Left)?], None),
            Rule::ModifyBy => (vec![parts.node(Part::Left)?], Some(env?)),
            Rule::ForceOnce => {
                let address = parts.node(Part::Address)?;
                (
                    matches!(self.reader.page[address], Written::Cell(_)).then(|| vec![address])?,
                    None,
                )
            }
            Rule::Unary | Rule::Val => (Vec::new(), None),
            _ => (Vec::new(), Some(env?)),
        };
        Some(Frame { site, context, values, env })
    }

    /// Some frames have the same text, and are told apart by the template that it is in. `(f □)` in
    /// `k.other` is a built-in's call if the program's calls have a template of their own.
    fn as_written(&mut self, frame: Frame, key: &Key, node: Node) -> Frame {
        let Context::Expr { form, .. } = frame.context else { return frame };
        let is_elsewhere =
            *key == Key::Any && *self.form_of(&frame).in_k != self.reader.notation.k.other;
        match self.reader.code.tree()[form] {
            Expr::Call { arguments, .. } if arguments.len() == frame.values.len() => {
                let has_no_env = arguments.is_empty() && frame.env.is_none();
                let is_built_in =
                    is_elsewhere || has_no_env || *key == Key::Rule(Rule::Apply, None);
                if is_built_in { Frame { context: Context::BuiltInCall, ..frame } } else { frame }
            }
            Expr::Unary { .. } | Expr::Binary { .. } if is_elsewhere => self
                .as_call(&frame, form, node)
                .map_or(frame, |call| self.as_written(call, key, node)),
            _ => frame,
        }
    }

    /// Scheme's `(+ 1 □)`, as a call of the value `+`.
    fn as_call(&mut self, frame: &Frame, form: ExprId, node: Node) -> Option<Frame> {
        let tree = self.reader.code.tree();
        let (Expr::Unary { call, .. } | Expr::Binary { call, .. }) = tree[form] else {
            return None;
        };
        let word = tree.name(tree.spelling(form).word?);
        let machine::Value::Primitive(builtin) =
            self.reader.code.program().conventions.initial_value(word)?
        else {
            return None;
        };
        let (form, Context::Expr { hole, .. }) = (call?, frame.context) else { return None };
        let place = self.reader.page.place(node).clone();
        let function = self.reader.page.add(Written::Atom(Atom::Primitive(builtin)), place);
        let values = [&[function], &frame.values[..]].concat();
        Some(Frame { site: form, context: Context::Expr { form, hole }, values, env: frame.env })
    }

    /// How the notation would write `frame`. That depends on its values only by which are closures.
    fn form_of(&self, frame: &Frame) -> FrameForm<'_> {
        let closure_env = Some(Env::INITIAL).filter(|_| !self.reader.code.is_dynamic());
        let likeness = |&value: &Node| match self.reader.page[value] {
            Written::Name(_) | Written::Closure { .. } => {
                Value::Closure(Closure { number: 0, lambda: frame.site, env: closure_env })
            }
            _ => Value::Unit,
        };
        let likeness = state::Frame {
            number: 0,
            site: frame.site,
            context: frame.context,
            values: frame.values.iter().map(likeness).collect(),
            omitted_values: 0,
            env: frame.env.map(|_| Env::INITIAL),
            below: Draft::SHOW,
        };
        self.reader.notation.frame_form(self.reader.code.program(), &likeness)
    }
}
