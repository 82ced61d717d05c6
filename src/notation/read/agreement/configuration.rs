//! A whole configuration: its form, and then each of its parts.

use super::{Agreement, Cause, Subject, Task, Thoroughness};
use crate::machine::{Expr, Rule};
use crate::notation::definition::Part;
use crate::notation::read::written::{Filled, Node, Reading};
use crate::notation::read::{Transcript, further};
use crate::state::{Control, Thing};
use crate::syntax::ExprId;

impl Agreement<'_> {
    pub(super) fn configuration(&mut self, transcript: &Transcript) {
        let is_eval = self.state.env().is_some();
        let reading = match self.reader.reading(transcript, is_eval) {
            Ok(reading) => reading,
            Err(_) if self.thoroughness == Thoroughness::Glance => {
                return self.differ(Cause::Differs);
            }
            Err(error) => match self.reader.reading(transcript, !is_eval) {
                Ok(other) => return self.other_form(&other),
                Err(other) => return self.differ(Cause::unreadable(&further(error, other))),
            },
        };
        match self.state.control.clone() {
            Control::Eval(expr, env) => {
                self.part(Subject::Expr, reading.expr(Part::Expr).map(|own| Task::Code(own, expr)));
                match reading.node(Part::Env) {
                    Some(own) if self.is_shown_as_value(expr) => self.visit(own, Thing::Env(env)),
                    own => self.part(Subject::Env, own.map(|own| Task::Env(own, env))),
                }
            }
            Control::Apply(value) => match reading.node(Part::Value) {
                Some(own) if self.is_unevaluated_variable(own) => self.differ(Cause::Differs),
                own => self.part(Subject::Value, own.map(|own| Task::Value(own, value))),
            },
        }
        self.continuation_and_store(&reading);
    }

    /// A configuration that has an expression where there should be a value, or the other way round.
    fn other_form(&mut self, reading: &Reading) {
        if self.reader.notation.has_values_as_control() {
            self.here.subject =
                if self.state.env().is_some() { Subject::Expr } else { Subject::Value };
        }
        self.differ(Cause::Differs);
        self.continuation_and_store(reading);
    }

    fn continuation_and_store(&mut self, reading: &Reading) {
        if self.thoroughness == Thoroughness::AcrossScopes {
            return;
        }
        let k = self.state.k;
        self.part(Subject::K, reading.node(Part::K).map(|own| Task::Continuation(own, k)));
        if self.reader.notation.has_stack() {
            self.part(Subject::K, reading.node(Part::Stack).map(|own| Task::Stack(own, k)));
        }
        if reading.node(Part::Store).is_none() && self.state.store_version > 0 {
            self.part(Subject::Store, None);
        }
        // A table may have a store in the configuration, and another in a column.
        for (part, filled) in &reading.parts {
            if let (Part::Store, &Filled::Node(store)) = (part, filled) {
                self.part(Subject::Store, Some(Task::Store(store)));
            }
        }
    }

    /// Whether a `control` that reads as a name for a value is a variable of the program. Where values
    /// stand in the place of expressions, that variable has yet to be looked up.
    fn is_unevaluated_variable(&self, control: Node) -> bool {
        let word = self.reader.word(control);
        self.reader.notation.has_values_as_control()
            && self.reader.code.binds(word)
            && self.reader.definition_of(word, self.step).is_none()
    }

    /// Whether `expr` is a constant that the notation takes for a value, which needs no environment.
    fn is_shown_as_value(&self, expr: ExprId) -> bool {
        let notation = &self.reader.notation;
        let is_constant = match self.reader.code.tree()[expr] {
            Expr::Quote { holes, .. } => holes.is_empty(),
            other => matches!(other, Expr::Constant(_)),
        };
        is_constant && notation.skip.contains(&Rule::Const) && notation.has_values_as_control()
    }
}
