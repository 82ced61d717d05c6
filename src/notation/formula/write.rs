//! Fills a notation's templates with the terms of a rule, as the printer does with a state.

use std::collections::BTreeSet;

use super::forms::{CALL_FRAMES, Form};
use super::read;
use super::term::{Term, Variable};
use super::transition::Transition;
use crate::machine::Rule;
use crate::notation::definition::{EnvShape, FrameShape, Part, Piece, Template};
use crate::notation::{HOLE, Notation};

/// Writes the terms of one rule. Terms nest only a little, so it recurses.
pub struct Writer<'n> {
    notation: &'n Notation,
    /// The metavariables that have been given their primes, in order.
    named: Vec<Variable>,
    /// Whether `$store` is `σ′`, and not `σ`.
    pub is_store_updated: bool,
}

/// Which of the two lists that frames are written in.
#[derive(Clone, Copy, PartialEq)]
enum List {
    Continuation,
    Stack,
}

impl<'n> Writer<'n> {
    pub fn new(notation: &'n Notation, transition: &Transition) -> Writer<'n> {
        // Values keep the order in which they were computed, so that `v ⊕ v′` reads that way.
        let values = transition.terms().flat_map(Term::subterms).filter_map(|term| match term {
            Term::Variable(variable) if variable.letter == 'v' => Some(*variable),
            _ => None,
        });
        Writer {
            notation,
            named: Vec::from_iter(BTreeSet::from_iter(values)),
            is_store_updated: false,
        }
    }

    pub fn text(&mut self, term: &Term) -> String {
        let notation = self.notation;
        let form = match term {
            Term::Variable(variable) => return self.name(*variable),
            Term::Literal(text) => return text.replace(HOLE, &notation.k.hole),
            Term::Words(words) => return words.iter().map(|word| self.operand(word)).collect(),
            Term::Form(form, _) => *form,
        };
        match form {
            Form::Eval => self.state(&notation.state.eval, term),
            Form::Apply => self.apply(term),
            Form::EmptyContinuation | Form::Push => self.list(List::Continuation, term),
            Form::Frame { pattern, .. } => {
                let applied = CALL_FRAMES.iter().find(|(formal, _)| *formal == pattern);
                self.syntax(applied.map_or(pattern, |(_, applied)| applied), term)
            }
            Form::WholeFrame(_) => self.part(term, Part::Frame),
            Form::SomeFrames => "…".to_owned(),
            Form::EmptyEnv => notation.env.empty.clone(),
            Form::Extension => match &notation.env.shape {
                EnvShape::Chain { extend, .. } => self.filled(extend, term),
                EnvShape::Map { binding, .. } => {
                    format!("{}[{}]", self.part(term, Part::Env), self.filled(binding, term))
                }
            },
            Form::Closure => self.filled(&notation.value.closure, term),
            Form::Constant => match self.part(term, Part::Value).as_str() {
                "true" | "false" => self.filled(&notation.value.boolean, term),
                _ => self.filled(&notation.value.number, term),
            },
            Form::Continuation => self.filled(&notation.value.continuation, term),
            Form::Computed => self.part(term, Part::Value),
            Form::Lambda => {
                format!("λ{}. {}", self.part(term, Part::Param), self.part(term, Part::Body))
            }
            Form::Call => self.syntax("$expr $arg", term),
        }
    }

    /// A side condition. A frame in it that has a template of its own stands on `k`.
    pub fn condition(&mut self, terms: &[Term]) -> String {
        let mut text = String::new();
        for term in terms {
            let (template, _) = self.templates(term);
            text += &match term.form() {
                Some(Form::Frame { .. }) if !template.has(Part::Frame) => {
                    self.frame_on(template, term, &read::words("k"))
                }
                _ => self.text(term),
            };
        }
        text
    }

    /// Metavariables get their primes in the order in which they are first written.
    fn name(&mut self, variable: Variable) -> String {
        let letters = |it: Variable| match it.letter {
            'x' | 'y' => vec!['x', 'y', 'z'],
            letter => vec![letter],
        };
        if !self.named.contains(&variable) {
            self.named.push(variable);
        }
        let own_letters = letters(variable);
        let earlier = self.named.iter().take_while(|&&other| other != variable);
        let position = earlier.filter(|&&other| letters(other) == own_letters).count();
        let primes = "′".repeat(position / own_letters.len());
        format!("{}{primes}", own_letters[position % own_letters.len()])
    }

    fn part(&mut self, term: &Term, part: Part) -> String {
        match (part, term.part(if part == Part::Stack { Part::K } else { part })) {
            (Part::Store, _) => if self.is_store_updated { "σ′" } else { "σ" }.to_owned(),
            (Part::Stack, Some(continuation)) => self.list(List::Stack, continuation),
            (Part::Op, Some(operator)) => self.text(operator).trim_end().to_owned(),
            (_, Some(own)) => self.text(own),
            (_, None) => String::new(),
        }
    }

    /// A term among the program's own syntax.
    fn operand(&mut self, term: &Term) -> String {
        let text = self.text(term);
        let is_compound = matches!(term, Term::Words(_) | Term::Form(..));
        if is_compound && read::length_before(" ", &text).is_some() {
            format!("({text})")
        } else {
            text
        }
    }

    fn syntax(&mut self, pattern: &str, term: &Term) -> String {
        let template = read::template(pattern);
        let written = template.pieces().iter().map(|piece| match piece {
            Piece::Literal(text) => self.text(&Term::literal(text)),
            Piece::Part(part) => term.part(*part).map(|it| self.operand(it)).unwrap_or_default(),
        });
        written.collect()
    }

    fn apply(&mut self, state: &Term) -> String {
        let templates = &self.notation.state;
        match (&templates.apply_closure, state.part(Part::Value), state.part(Part::K)) {
            (Some(template), Some(Term::Form(Form::Closure, parts)), Some(k)) => {
                let parts = parts.iter().cloned().chain([(Part::K, k.clone())]);
                self.state(template, &Term::Form(Form::Apply, parts.collect()))
            }
            _ => self.state(&templates.apply, state),
        }
    }

    fn state(&mut self, template: &Template, state: &Term) -> String {
        self.fill(template, state, true)
    }

    fn filled(&mut self, template: &Template, term: &Term) -> String {
        self.fill(template, term, false)
    }

    fn fill(&mut self, template: &Template, term: &Term, is_state: bool) -> String {
        let filled = template.filled(|text, slot| {
            let part = self.part(term, slot.part);
            let is_syntax = match term.part(slot.part) {
                Some(Term::Words(_)) => true,
                Some(Term::Form(form, _)) => {
                    matches!(form, Form::Lambda | Form::Call | Form::Computed)
                }
                Some(Term::Variable(_) | Term::Literal(_)) | None => false,
            };
            match is_syntax && self.notation.is_ambiguous(&part, slot, is_state) {
                true => text.push_str(&format!("({part})")),
                false => text.push_str(&part),
            };
        });
        filled.into()
    }

    /// A continuation, or the stack that is drawn from it. The stack of `k′` is `s′`.
    fn list(&mut self, list: List, continuation: &Term) -> String {
        let notation = self.notation;
        let (Some(frame), Some(rest)) =
            (continuation.part(Part::Frame), continuation.part(Part::K))
        else {
            return match (continuation, list) {
                (Term::Variable(k), List::Continuation) => self.name(*k),
                (Term::Variable(k), List::Stack) => self.name(*k).replace('k', "s"),
                (_, List::Continuation) => notation.k.empty.clone(),
                (_, List::Stack) => notation.stack.empty.clone(),
            };
        };
        match (list, self.templates(frame)) {
            (List::Continuation, (template, _)) | (List::Stack, (_, Some(template))) => {
                self.frame_on(template, frame, rest)
            }
            (List::Stack, (_, None)) if frame.form() == Some(Form::SomeFrames) => {
                format!("… {}", self.list(list, rest))
            }
            (List::Stack, (_, None)) => self.list(list, rest),
        }
    }

    fn frame_on(&mut self, template: &Template, frame: &Term, rest: &Term) -> String {
        let mut parts = vec![(Part::Frame, frame.clone()), (Part::K, rest.clone())];
        if let Term::Form(Form::Frame { .. }, own) = frame {
            parts.extend(own.iter().cloned());
        }
        self.filled(template, &Term::Form(Form::Push, parts))
    }

    /// The templates for `frame`, in the continuation and in the stack.
    fn templates(&self, frame: &Term) -> (&'n Template, Option<&'n Template>) {
        let choose = |rule: Rule, is_whole| {
            let operator = match frame.part(Part::Op) {
                Some(Term::Literal(operator)) => Some(operator.trim_end()),
                _ => None,
            };
            let has = &|part| frame.part(part).is_some();
            let shape = FrameShape { rule, operator, has, is_whole, keeps_caller: false };
            self.notation.frame_templates(&shape)
        };
        match frame.form() {
            Some(Form::Frame { rule, .. }) => choose(rule, true),
            Some(Form::WholeFrame(rule)) => choose(rule, false),
            _ => (&self.notation.k.other, None),
        }
    }
}
