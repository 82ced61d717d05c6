//! A whole configuration: its parts, and how the notation's template puts them together.

use std::ops::Range;
use std::sync::Arc;

use super::continuations::WrittenContinuation;
use super::definition::{Part, Piece, Template};
use super::naming::Naming;
use super::{Name, Notation, Printer};
use crate::state::{Control, Env, State, Value};
use crate::wording::text::Text;

/// Which of a notation's templates writes a configuration.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Eval,
    Apply,
    ApplyClosure,
}

/// The parts of a configuration, each as text.
#[derive(Default)]
pub struct WrittenState {
    pub form: Form,
    /// The expression, the value, or a closure's code.
    pub control: Text,
    pub env: Option<Text>,
    pub k: WrittenContinuation,
}

/// What goes in a template's places.
#[derive(Default)]
pub struct StateParts<'t> {
    pub control: &'t str,
    pub env: &'t str,
    /// Its frames, and what follows them.
    pub k: [&'t str; 2],
    pub stack: &'t str,
    /// `None` while the store has no cell.
    pub store: Option<&'t str>,
}

impl Printer {
    /// The parts of `state`, with as much in place as the notation asks for and a line can hold.
    /// If the texts of its frames are `known`, top first, those are used.
    pub fn configuration(&mut self, state: &State, known: Option<&[Arc<Text>]>) -> WrittenState {
        if let Some(frames) = known {
            return WrittenState { k: self.joined(frames.iter()), ..self.control(state) };
        }
        if self.is_whole() {
            let written =
                self.first_that_fits(Naming::Nothing, |this| Some(this.written(state)?.0));
            self.count_whole_bytes(written.k.frames.as_str().len() + written.k.rest.len());
            return written;
        }
        // Names make a line narrower. So if it is too wide even with them, nothing else need be tried.
        let earlier_mentions = self.glossary.mentions.len();
        let (with_names, has_room) = self.written(state).unwrap_or_default();
        if self.notation.names || !has_room {
            return with_names;
        }
        let mentions = self.glossary.mentions.split_off(earlier_mentions);
        let mut attempt =
            |naming| self.attempt(naming, self.columns(), |this| Some(this.written(state)?.0));
        attempt(Naming::Nothing).or_else(|| attempt(Naming::LongThings)).unwrap_or_else(|| {
            self.glossary.mentions.extend(mentions);
            with_names
        })
    }

    /// `state` under the current naming, and whether all of its frames fit on the line.
    fn written(&mut self, state: &State) -> Option<(WrittenState, bool)> {
        let room = self.attempt.room;
        let mut written = self.control(state);
        let outline = self.width_without_k(state, &written);
        self.use_room(room, outline);
        let width_for_k = self.columns().saturating_sub(outline);
        let top = self.top_frames(state, state.k, self.frames_within(width_for_k, 0))?;
        written.k = self.on_named_rest(state, &top);
        Some((written, top.rest.name() == Name::SHOW && top.width < width_for_k))
    }

    /// All of a configuration but its continuation.
    fn control(&mut self, state: &State) -> WrittenState {
        let notation = self.notation.clone();
        let latest_env = state.view.latest_env;
        let mut control = Text::default();
        let (form, env) = match (&state.control, &notation.state.apply_closure) {
            (&Control::Eval(expr, env), _) => {
                self.push_expr(&mut control, expr, notation.state.eval.slot(Part::Expr), true);
                (Form::Eval, Some(env))
            }
            (Control::Apply(Value::Closure(closure)), Some(template)) => {
                self.push_expr(&mut control, closure.lambda, template.slot(Part::Code), true);
                (Form::ApplyClosure, closure.env.or(latest_env))
            }
            (Control::Apply(value), _) => {
                // Where a value stands in the place of an expression, `a` would be a variable.
                // And a term such as `f x` may run into the part beside it.
                let runs_on = matches!(value, Value::Term(_))
                    && notation.is_ambiguous("f x", notation.state.apply.slot(Part::Value), true);
                control = match notation.has_values_as_control() || runs_on {
                    true => self.operand(state, value),
                    false => self.mention(state, value),
                };
                (Form::Apply, latest_env)
            }
        };
        let env = env.filter(|_| notation.template(form).has(Part::Env));
        // A closure's environment is a part of the value.
        if form == Form::ApplyClosure && self.hidden.values {
            let env = env.map(|env| self.unseen(|this| this.env(state, env)));
            let env = env.map(|env| self.hidden.blank(&env, 4));
            let control = self.hidden.value(control);
            return WrittenState { form, control, env, k: WrittenContinuation::default() };
        }
        let env = env.map(|env| self.env(state, env));
        WrittenState { form, control, env, k: WrittenContinuation::default() }
    }

    /// How wide the line is but for its continuation. With names for all, nothing depends on that.
    fn width_without_k(&self, state: &State, written: &WrittenState) -> usize {
        if self.notation.names {
            return 0;
        }
        let measure = self.line_width.measure;
        let template = self.notation.template(written.form);
        let store_name = measure('σ') + state.store_version.max(1).ilog10() as usize + 1;
        let store = match template.has(Part::Store) {
            true => store_name,
            false if state.store_version > 0 => ", ".len() + store_name,
            false => 0,
        };
        let env = written.env.as_ref().map_or(0, |env| env.width(measure));
        template.literal_width(measure) + written.control.width(measure) + env + store
    }
}

impl Notation {
    fn template(&self, form: Form) -> &Template {
        match (form, &self.state.apply_closure) {
            (Form::Eval, _) => &self.state.eval,
            (Form::ApplyClosure, Some(template)) => template,
            (Form::Apply | Form::ApplyClosure, _) => &self.state.apply,
        }
    }

    /// This notation, with names for the environments and closures that it would write in place.
    pub fn with_names(&self) -> Arc<Notation> {
        Arc::new(Notation { names: true, ..self.clone() })
    }

    /// The environment that it writes with a value, as in `⟨v, env, k⟩`.
    pub fn env_beside_value(&self, state: &State) -> Option<Env> {
        let templates = &self.state;
        match (&state.control, &templates.apply_closure) {
            (Control::Apply(Value::Closure(closure)), Some(_)) => {
                closure.env.or(state.view.latest_env)
            }
            _ => state.view.latest_env.filter(|_| templates.apply.has(Part::Env)),
        }
    }

    /// A configuration, from the texts of its `parts`. `note_place` is told the bytes of each.
    pub fn assembled(
        &self,
        form: Form,
        parts: &StateParts,
        mut note_place: impl FnMut(Part, Range<usize>),
    ) -> Text {
        let template = self.template(form);
        let mut text = template.filled(|text, slot| {
            let start = text.as_str().len();
            match slot.part {
                Part::Env => text.push_str(parts.env),
                Part::K => text.push_str(parts.k[0]).push_str(parts.k[1]),
                Part::Stack => text.push_str(parts.stack),
                Part::Store => match parts.store {
                    Some(store) => text.push_str(store),
                    None => text.push_name(Name::Store(0)),
                },
                _ => text.push_str(parts.control),
            };
            note_place(slot.part, start..text.as_str().len());
        });
        // A store that the template does not place is one more member of its tuple.
        if let Some(store) = parts.store.filter(|_| !template.has(Part::Store)) {
            let bracket = text.split_off_end(closing_bracket(template).map_or(0, char::len_utf8));
            let start = text.push_str(", ").as_str().len();
            note_place(Part::Store, start..start + store.len());
            text.push_str(store).push_str(&bracket);
        }
        text
    }
}

/// The bracket that ends a template such as `⟨e, env, k⟩`. One such as `(apply-cont k v)` is no tuple.
fn closing_bracket(template: &Template) -> Option<char> {
    let [first, .., Piece::Literal(last)] = template.pieces() else { return None };
    let is_call = matches!(first, Piece::Literal(first) if first.contains(char::is_alphabetic));
    last.chars().next_back().filter(|&last| !is_call && "⟩])>}".contains(last))
}
