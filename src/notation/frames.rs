//! Frames, as the program's own syntax with a hole in it.

use std::fmt::Write;

use super::built_in_frames::BuiltInFrame;
use super::expressions::{Holes, print};
use super::{Printer, WHOLE};
use crate::languages::Data;
use crate::machine::Expr;
use crate::state::{Context, Frame, State, Value};
use crate::wording::text::Text;

impl Printer {
    /// `(□ + e, ρ1)`, `(3 + □)`
    pub fn frame(&mut self, state: &State, frame: &Frame) -> Text {
        // An S-expression has brackets of its own, so it needs more only to hold an environment.
        let is_bare = self.program.language.values.data == Data::SExpressions
            && frame.env.is_none()
            && frame.context != Context::Update;
        let mut text = Text::from(if is_bare { "" } else { "(" });
        self.push_context(&mut text, state, frame);
        if let Some(env) = frame.env {
            self.push_env(text.push_str(", "), state, env);
        }
        text.push_str(if is_bare { "" } else { ")" });
        text.into_fitted(self.max_width)
    }

    /// `□ + e`: a frame without its environment.
    pub fn context(&mut self, state: &State, frame: &Frame) -> Text {
        let mut text = Text::default();
        self.push_context(&mut text, state, frame);
        text.into_fitted(self.max_width)
    }

    fn push_context(&mut self, text: &mut Text, state: &State, frame: &Frame) {
        let notation = self.notation.clone();
        let mark = &notation.k.hole;
        match (frame.context, &frame.values[..]) {
            (Context::Update, [Value::Place(cell)]) => {
                _ = write!(text, "update {} {mark}", cell.name)
            }
            (Context::LoopBody, _) => {
                _ = text.push_str(mark).push_str("; ").open().push(&self.expr(frame.site)).close()
            }
            (Context::Expr { form, hole }, []) if self.max_width < WHOLE => {
                if !self.frames.contains_key(&[form, hole]) {
                    let new = self.plugged(state, frame, None);
                    self.frames.insert([form, hole], new);
                }
                text.push(&self.frames[&[form, hole]]);
            }
            _ => _ = text.push(&self.plugged(state, frame, None)),
        }
    }

    /// The frame's expression, with values for the parts that are done, and `plug` in its hole.
    pub(super) fn plugged(&mut self, state: &State, frame: &Frame, plug: Option<Text>) -> Text {
        let notation = self.notation.clone();
        let mark = notation.k.hole.as_str();
        let Context::Expr { form, hole } = frame.context else {
            let data = self.program.language.values.data;
            let most_values = self.most_values();
            let operand = &mut |value: &Value| self.operand(state, value);
            let mut writer = BuiltInFrame { state, data, most_values, operand };
            return writer.write(frame, &plug.unwrap_or(mark.into()));
        };
        let tree = self.program.tree.clone();
        let done = frame.parts_done(&tree, self.most_values()).into_iter();
        let mut filled: Vec<_> =
            done.map(|(part, value)| (part, self.operand(state, value))).collect();
        // `x += e` shows the variable together with what was read from it.
        if let Expr::Compound { target, .. } = tree[form] {
            let old = filled.pop().map_or(mark.into(), |(_, old)| old);
            filled.push((target, format!("{}[{old}]", self.expr(target)).into()));
        }
        filled.extend(plug.map(|plug| (hole, plug)));
        filled.sort_by_key(|(part, _)| part.index());
        print(&self.program, form, Some(Holes { hole, mark, filled: &filled }), self.max_width)
    }
}
