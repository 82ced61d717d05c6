//! Writes normal forms, and whole configurations of a run that normalises.
//!
//! A variable of such a run may be bound by a λ far outside the code that uses it: in a term, or in
//! a frame. So everything is written in one pass, and a binder is found by its variable's identity.

use super::primes::Use;
use super::writer::{Task, Writer};
use super::{FreeName, Subject};
use crate::languages::{Level, Piece};
use crate::machine::RecordKind;
use crate::state::{Code, Compound, Context, Control, Env, Value};
use crate::syntax::ExprId;

impl<'p> Writer<'_, 'p> {
    pub(super) fn normal_form(&mut self, term: Compound, wanted: Level) {
        let Some(record) = self.read_back.state.record(term) else { return };
        match (record.kind, &record.values[..]) {
            (RecordKind::Variable { .. }, _)
                if let Some(&number) = self.variables.get(&term.number) =>
            {
                self.names.add_use(Use::Bound(number));
                self.binder(number);
            }
            (RecordKind::Variable { name, primes }, _) => {
                let name = self.tree.name(name);
                self.names.add_use(Use::Free(name, primes as usize));
                self.term.free.insert(FreeName { name, is_local: false });
                self.primed_word(name, primes as usize);
            }
            _ if self.leaves_out() => {}
            (RecordKind::Form(site), [variable, body]) if self.tree.lambda(site).is_some() => {
                self.parts.push(body.clone());
                self.abstraction(site, variable, wanted, Task::Part);
            }
            (RecordKind::Form(site), parts) => {
                self.parts.extend(parts.iter().rev().cloned());
                let pieces = self.open_form(site, Some(wanted), None);
                self.tasks.extend(pieces.into_iter().rev().map(|piece| match piece {
                    Piece::Part(_, level) => Task::Part(level),
                    other => Task::Piece(other),
                }));
            }
            _ => {}
        }
    }

    /// The frame that has `index` others inside it, with those in its hole. Then comes the control.
    pub(super) fn frames_from(&mut self, count: usize, wanted: Level) {
        let Subject::Configuration { frames, control } = self.subject else { return };
        let count = frames[..count]
            .iter()
            .rposition(|it| it.context != Context::Update)
            .map_or(0, |it| it + 1);
        // The redex is the expression, or else the top frame with its value.
        if count == usize::from(matches!(control, Control::Apply(_))) {
            self.term.redex.start = self.term.text.len();
            self.tasks.push(Task::EndOfRedex);
        }
        let Some(index) = count.checked_sub(1) else {
            return match control {
                Control::Eval(expr, env) => {
                    self.code(Code { expr: *expr, env: *env }, wanted, None)
                }
                Control::Apply(value) => self.value(value, wanted),
            };
        };
        let frame = &frames[index];
        match (frame.context, &frame.values[..]) {
            (Context::UnderLambda, [variable]) => {
                self.abstraction(frame.site, variable, wanted, |level| Task::Frames(index, level));
            }
            _ => {
                let code = Code { expr: frame.site, env: frame.env.unwrap_or(Env::INITIAL) };
                self.code(code, wanted, Some(index));
            }
        }
    }

    /// The λ at `site`, as the binder of `variable`, around what the task `body` writes.
    fn abstraction(
        &mut self,
        site: ExprId,
        variable: &Value,
        wanted: Level,
        body: impl Fn(Level) -> Task<'p>,
    ) {
        let (Value::Term(variable), Some(code)) = (variable, self.tree.lambda(site)) else {
            return;
        };
        let number = self.add_binders(code.parameters);
        self.variables.insert(variable.number, number);
        self.names.open_scope(number);
        let pieces = self.open_form(site, Some(wanted), None);
        self.tasks.push(Task::EndOfScope(number));
        self.tasks.extend(pieces.into_iter().rev().map(|piece| match piece {
            Piece::Name(_) => Task::Binder(number),
            Piece::Part(_, level) => body(level),
            other => Task::Piece(other),
        }));
    }
}
