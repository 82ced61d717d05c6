//! Continuations, and the stacks that some notations draw from them.

use super::findings::{Cause, Detail, Event, Shape};
use super::{Agreement, Task};
use crate::languages::Data;
use crate::machine::Expr;
use crate::notation::definition::{ByRule, Filling, FrameParts, Part, Template};
use crate::notation::read::written::{self, Atom, Filled, Gap, Key, Node, Reading, Written};
use crate::state::{
    Action, Context, Continuation, Draft, Frame, Remainder, Thing, Value, still_needed,
};

impl Agreement<'_> {
    pub(super) fn continuation(&mut self, node: Node, k: Continuation) {
        let Some((readings, rest, frame)) = self.link(node, Thing::Continuation(k), k) else {
            return;
        };
        self.later(Task::Continuation(rest, frame.below));
        let notation = self.reader.notation.clone();
        let form = notation.frame_form(self.reader.program(), &frame);
        let fits = |it: &&Reading| {
            it.node(Part::Frame).is_some()
                || is_for(&it.key, &form.parts, form.in_k, &notation.k.frames)
        };
        let differences = self.differences;
        match readings.iter().find(fits) {
            Some(reading) => self.frame_parts(reading, &form.parts, &frame),
            None => self.differ(Cause::Differs),
        }
        if self.differences == differences {
            let Frame { site, context, ref values, .. } = frame;
            self.events.push(Event::Shape(node, Shape { site, context, values: values.len() }));
        }
    }

    pub(super) fn stack(&mut self, node: Node, k: Continuation) {
        let k = self.with_entry_on_top(k);
        let Some((readings, rest, frame)) = self.link(node, Thing::Stack(k), k) else { return };
        self.later(Task::Stack(rest, frame.below));
        let notation = self.reader.notation.clone();
        let form = notation.frame_form(self.reader.program(), &frame);
        let fits = |it: &&Reading| {
            form.in_stack
                .is_some_and(|entry| is_for(&it.key, &form.parts, entry, &notation.stack.entries))
        };
        match readings.iter().find(fits) {
            Some(reading) => self.frame_parts(reading, &form.parts, &frame),
            None => self.differ(Cause::Differs),
        }
    }

    /// `k`, without the frames on top that add nothing to the stack.
    pub(super) fn with_entry_on_top(&mut self, mut k: Continuation) -> Continuation {
        let notation = self.reader.notation.clone();
        for frame in self.state.frames_of(k, 1) {
            if notation.frame_form(self.reader.program(), &frame).in_stack.is_some()
                || !self.reader.spend(1)
            {
                break;
            }
            k = frame.below;
        }
        k
    }

    /// The link at `node` and its rest, with the top frame of `k`. Anything else is compared here.
    fn link(
        &mut self,
        node: Node,
        thing: Thing,
        k: Continuation,
    ) -> Option<(Vec<Reading>, Node, Frame)> {
        let written = self.reader.page.get(node);
        match &*written {
            Written::Name(_) => self.named(node, thing),
            Written::Empty if k == Draft::SHOW => {}
            Written::Empty => self.differ(Cause::Lacks),
            Written::Link { readings, rest } => {
                self.visit(node, thing);
                self.here.within = Some(node);
                if readings.iter().any(|it| it.key == Key::Elided) {
                    self.after_dots(*rest, thing, k);
                } else if let Some(frame) = self.state.frames_of(k, usize::MAX).next() {
                    return Some((readings.clone(), *rest, frame));
                } else {
                    self.differ(Cause::Surplus);
                }
            }
            Written::Unknown(..) => {
                self.visit(node, thing);
                self.left_out();
            }
            _ => self.differ(Cause::Differs),
        }
        None
    }

    /// Compares `rest` with `k`, or with whatever is left of that without some frames.
    fn after_dots(&mut self, rest: Node, thing: Thing, k: Continuation) {
        self.inner_gap(Gap::Dots);
        let belows = self.state.frames_of(k, 0).map(|frame| frame.below);
        let task = |k| {
            if matches!(thing, Thing::Stack(_)) {
                Task::Stack(rest, k)
            } else {
                Task::Continuation(rest, k)
            }
        };
        // Dots stand for at least one frame, if they can.
        let is_somewhere = belows.chain([k]).any(|k| self.holds(task(k)));
        self.agree(is_somewhere);
    }

    /// Compares each part of a template with that of `frame`. Its code is compared at once.
    fn frame_parts(&mut self, reading: &Reading, parts: &FrameParts, frame: &Frame) {
        for (part, own) in &reading.parts {
            let is_same = match (own, parts.get(*part)) {
                (&Filled::Node(own), _) if *part == Part::Frame => {
                    let is_built_in = matches!(frame.context, Context::HigherOrder { .. });
                    let page = &self.reader.page;
                    let other = page.program_frames.get(&own).filter(|_| !is_built_in);
                    if let Written::Frame(own) = &*page.get(*other.unwrap_or(&own)) {
                        self.whole_frame(own, frame);
                    }
                    true
                }
                (&Filled::Node(own), Some(Filling::Value(value))) => {
                    self.later_about(Detail::HeldValue, Task::Value(own, value.clone()));
                    true
                }
                (&Filled::Node(own), Some(&Filling::Env(env))) => {
                    self.later_about(Detail::KeptEnv, Task::Env(own, env));
                    true
                }
                (&Filled::Expr(own), Some(&Filling::Expr(expr))) => self.is_code(own, expr),
                (&Filled::Name(own), Some(&Filling::Name(name))) => self.is_variable(own, name),
                (Filled::Operator(own), Some(Filling::Operator(operator))) => own == operator,
                (Filled::Parameters(own), Some(&Filling::Parameters(lambda))) => {
                    let tree = self.reader.code.tree();
                    tree.lambda(lambda).is_some_and(|code| {
                        let names = code.parameters.iter().map(|binder| tree[binder].name);
                        own.has_rest == code.has_rest && names.eq(own.names.iter().copied())
                    })
                }
                _ => false,
            };
            if !is_same {
                self.differ_about(Detail::Code, Cause::Differs);
            }
        }
    }

    /// Compares a frame that is in the program's own syntax.
    fn whole_frame(&mut self, own: &written::Frame, frame: &Frame) {
        match (own.env, frame.env) {
            (Some(own), Some(env)) => self.later_about(Detail::KeptEnv, Task::Env(own, env)),
            (None, None) => {}
            (None, Some(_)) => self.differ_about(Detail::KeptEnv, Cause::Lacks),
            (Some(_), None) => self.differ_about(Detail::KeptEnv, Cause::Surplus),
        }
        if self.remainders(own, frame).is_none() {
            self.differ(Cause::Differs);
        }
    }

    /// Compares what two frames are left to do. It gives `None` if they are of different kinds.
    fn remainders(&mut self, own: &written::Frame, frame: &Frame) -> Option<()> {
        let tree = self.reader.program().tree.clone();
        let mut one = Remainder::of(&tree, own.site, own.context, own.values.len())?;
        let mut other = Remainder::of(&tree, frame.site, frame.context, frame.values.len())?;
        let mut own_values = own.values.clone();
        let mut values = frame.values.clone();
        if self.reader.program().language.values.data == Data::SExpressions {
            if let (Action::Call, Some(&first)) = (&one.action, own_values.first())
                && let Written::Atom(Atom::Primitive(builtin)) = self.reader.page[first]
                && !matches!(values.first(), Some(Value::Closure(_)))
            {
                one.action = Action::Operator(builtin.op);
                own_values.remove(0);
            }
            if let (Action::Call, Some(&Value::Primitive(builtin))) =
                (&other.action, values.first())
                && one.action != Action::Call
            {
                other.action = Action::Operator(builtin.op);
                values.remove(0);
            }
        }
        (one.action == other.action).then_some(())?;
        if let Action::HigherOrder(kind, is_calling) = one.action {
            let split = |&list: &Node| match &self.reader.page[list] {
                Written::Pairs { heads, tail, .. } => Some([*heads.first()?, *tail]),
                _ => None,
            };
            own_values = still_needed(kind, is_calling, &own_values, split)?;
            // A pair that can change gives its cells, as it does when the frame is printed.
            let halves = |list: &Value| match *list {
                Value::Pair(pair) => self.state.pair(pair).map(|it| [it.head, it.tail]),
                _ => None,
            };
            values = still_needed(kind, is_calling, &values, halves)?;
        }
        self.row(&own_values, &values, Some(Detail::HeldValue));
        // `(while □ do b)` does not show its test.
        let is_loop =
            matches!((frame.context, tree[frame.site]), (Context::Expr { .. }, Expr::While { .. }));
        let [own_code, code] = [&one.code, &other.code].map(|code| &code[usize::from(is_loop)..]);
        // Dots at the end may stand for several arguments.
        let is_open =
            own_code.last().is_some_and(|&last| self.reader.code.gap(last) == Some(Gap::Dots));
        let is_as_long = own_code.len() == code.len() || (is_open && own_code.len() < code.len());
        if !(is_as_long && own_code.iter().zip(code).all(|(&own, &expr)| self.is_code(own, expr))) {
            self.differ_about(Detail::Code, Cause::Differs);
        }
        Some(())
    }
}

/// Whether the template with this `key`, among `templates`, is the one that a frame has: its `own`.
fn is_for(key: &Key, parts: &FrameParts, own: &Template, templates: &ByRule<Template>) -> bool {
    let Key::Rule(rule, operator) = key else { return false };
    // The template for any operator will do where there is one for this operator.
    let is_general = operator.is_none() && *rule == parts.rule && !own.has(Part::Frame);
    is_general || templates.get(*rule, operator.as_deref()) == Some(own)
}
