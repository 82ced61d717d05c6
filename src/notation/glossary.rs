//! Defines each name on the first line that uses it.
//!
//! `oxford` defines a name at the step that makes the thing. A notation that skips steps or writes in
//! place cannot, since that step may not be shown, and the name may never be needed.

use rustc_hash::FxHashSet;

use super::{Name, Printer};
use crate::machine::Rule;
use crate::state::{Change, Closure, Continuation, Env, State};
use crate::wording::text::Text;

#[derive(Default)]
pub(super) struct Glossary {
    /// The names that have been used, and may still need a definition.
    pub mentions: Vec<Mention>,
    defined: FxHashSet<Name>,
    /// Whether names are defined on their first use, whatever the notation.
    has_every_name: bool,
}

/// Something whose name a text has used.
#[derive(Clone, Copy)]
pub(super) enum Mention {
    Env(Env),
    Closure(Closure),
    Continuation(Continuation),
    /// The stack that is drawn from this continuation.
    Stack(Continuation),
}

/// `ρ1 = {x ↦ 1}`. A closure may go by a `label` in place of its name.
pub struct Definition {
    pub name: Name,
    pub label: Option<String>,
    pub text: Text,
}

/// A text about one state, for the sentence of the next step, and the names that it needs defined.
#[derive(Default)]
pub(super) struct Quotation {
    pub text: Text,
    pub names: Vec<Name>,
}

impl Mention {
    fn name(self) -> Name {
        match self {
            Mention::Env(env) => env.name(),
            Mention::Closure(closure) => Name::Closure(closure.number),
            Mention::Continuation(k) => k.name(),
            Mention::Stack(k) => Name::Stack(k.number),
        }
    }
}

impl Printer {
    /// A printer for a text that stands alone, as a slide does, and so must define all that it names.
    pub fn defining_every_name(mut self) -> Printer {
        self.glossary.has_every_name = true;
        self
    }

    /// Notes that a name is used, so that it will be defined.
    pub(super) fn note_mention(&mut self, mention: Mention) {
        let is_wanted = self.glossary.has_every_name || self.notation.defines_names_when_used();
        if is_wanted && !self.has_defined(mention.name()) {
            self.glossary.mentions.push(mention);
        }
    }

    /// Whether `name` is to be used because it is already defined.
    pub(super) fn is_known(&self, name: Name) -> bool {
        self.attempt.prefers_known_names && self.has_defined(name)
    }

    /// The text that `write` gives for a later sentence. No line will define a name for its sake.
    pub(super) fn quotation(&mut self, write: impl FnMut(&mut Printer) -> Text) -> Quotation {
        let earlier = self.glossary.mentions.len();
        let text = self.in_sentence(write);
        let names = self.glossary.mentions.drain(earlier..).map(Mention::name).collect();
        Quotation { text, names }
    }

    /// Whether a reader can know all the names in `quotation` by now.
    pub(super) fn can_quote(&self, quotation: &Quotation) -> bool {
        self.is_whole() || quotation.names.iter().all(|&name| self.has_defined(name))
    }

    /// Takes note of a step. Under `--full`, each line defines its own names.
    pub fn begin_step(&mut self, state: &State, change: &Change) {
        self.glossary.mentions.clear();
        if self.is_whole() || state.rule == Rule::Redefine {
            self.glossary.defined.clear();
            self.forget_texts();
        }
        // An environment in which a name has got its value needs a new definition.
        let Some(assigned) = &change.assigned else { return };
        self.forget_texts();
        let env = state.env().filter(|env| env.number == assigned.number);
        if !change.is_assigned_abridged && self.glossary.defined.remove(&Name::Env(assigned.number))
        {
            self.glossary.mentions.extend(env.map(Mention::Env));
        }
    }

    /// Whether a line has defined `name` on its first use.
    pub fn has_defined(&self, name: Name) -> bool {
        self.glossary.defined.contains(&name)
    }

    /// Defines the new names that have been used in `state`, and those that their definitions use.
    /// It stops after the `most` that are wanted.
    pub fn definitions(&mut self, state: &State, most: usize) -> Vec<Definition> {
        let mut definitions = Vec::new();
        let mut next = 0;
        self.attempt.prefers_known_names = true;
        while let Some(&mention) = self.glossary.mentions.get(next)
            && definitions.len() < most
        {
            next += 1;
            if !self.has_defined(mention.name()) {
                definitions.extend(self.definition(state, mention));
                self.glossary.defined.insert(mention.name());
            }
        }
        self.attempt.prefers_known_names = false;
        self.glossary.mentions.clear();
        definitions
    }

    fn definition(&mut self, state: &State, mention: Mention) -> Option<Definition> {
        let label =
            if let Mention::Closure(closure) = mention { self.label(&closure) } else { None };
        let name = label.clone().unwrap_or_else(|| mention.name().to_string());
        let text = self.after_heading(name.chars().count() + " = ".len(), |this| {
            Some(match mention {
                Mention::Env(env) => this.env_definition(state, &state.environment(env)?),
                Mention::Closure(closure) => {
                    this.fitting(|this| this.closure_definition(state, &closure))
                }
                Mention::Continuation(k) => this.continuation_definition(state, k),
                Mention::Stack(k) => {
                    this.stack_link(state, &state.frames_of(k, this.most_values()).next()?)
                }
            })
        })?;
        Some(Definition { name: mention.name(), label, text })
    }
}
