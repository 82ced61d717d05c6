//! Environments: by name, as a chain of extensions, or as a map of the visible bindings.
//!
//! # Note: cycles
//!
//! A binding can refer only to older environments, unless it is recursive or got its value later. So
//! inside a binding of ρn, ρn and all newer ones go by name, and writing in place always ends.

use std::collections::hash_map::Entry;
use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::definition::{EnvShape, Part, Template};
use super::glossary::Mention;
use super::links::Link;
use super::naming::{Naming, SHORT};
use super::{Notation, Printer};
use crate::state::{Binding, Env, Environment, State, Value};
use crate::wording::text::Text;

/// Without `--full`, an environment of more bindings than this, hidden ones included, is too wide.
const MOST_BINDINGS: usize = 64;

/// How far out an environment is written, before the rest goes by name.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    OwnBindings,
    /// Up to one that must have a name.
    AsFarAsPossible,
    All,
}

impl Printer {
    /// `env`, in place or by its name.
    pub fn env(&mut self, state: &State, env: Env) -> Text {
        let mut text = Text::default();
        self.push_env(&mut text, state, env);
        text
    }

    pub(super) fn push_env(&mut self, text: &mut Text, state: &State, env: Env) {
        if !self.hidden.envs {
            return self.push_unhidden_env(text, state, env);
        }
        let answer = self.unseen(|this| {
            let mut answer = Text::default();
            this.push_unhidden_env(&mut answer, state, env);
            answer
        });
        text.push(&self.hidden.blank(&answer, 4));
    }

    /// What the name of `environment` stands for.
    pub fn env_definition(&mut self, state: &State, environment: &Environment) -> Text {
        let is_map = matches!(self.notation.env.shape, EnvShape::Map { .. });
        let write = |this: &mut Printer| {
            let room = this.attempt.room;
            let text = this.written_env(state, environment, Reach::AsFarAsPossible)?;
            this.use_room_for(room, &text);
            Some(text)
        };
        let namings = match self.notation.names {
            true if is_map => &[Naming::LongThings][..],
            true => &[],
            false => &[Naming::Nothing, Naming::LongThings],
        };
        let columns = self.columns();
        let whole = namings.iter().find_map(|&naming| self.attempt(naming, columns, write));
        let own = |this: &mut Printer| this.written_env(state, environment, Reach::OwnBindings);
        whole.unwrap_or_else(|| self.fitting(|this| own(this).unwrap_or_default()))
    }

    /// Every binding of `environment`, down to the initial one.
    pub fn whole_env(&mut self, state: &State, environment: &Environment) -> Text {
        self.written_env(state, environment, Reach::All).unwrap_or_default()
    }

    /// `… : (y, 2) : …`, on the `parent` if there is one.
    pub fn among_others(&mut self, state: &State, binding: &Binding, parent: Option<Env>) -> Text {
        let notation = self.notation.clone();
        let held = self.held(state, &binding.value);
        let name = self.name(binding.name).to_owned();
        let parent = parent.map(|parent| self.env(state, parent));
        match &notation.env.shape {
            EnvShape::Chain { .. } => {
                let link =
                    notation.extension(&name, binding.value.place_in_store().is_some(), &held);
                let dots = Link::dots_like(&link);
                match parent {
                    Some(parent) => Link::around(&[dots.clone(), link, dots], &parent),
                    None => Link::around(&[dots, link], &"…".into()),
                }
            }
            EnvShape::Map { map, binding } => {
                let bindings = ["…".into(), binding_text(binding, &name, &held), "…".into()];
                parent.map_or_else(|| map_text(map, &bindings), |it| update_text(it, &bindings))
            }
        }
    }

    fn push_unhidden_env(&mut self, text: &mut Text, state: &State, env: Env) {
        let must_be_named = env.number >= self.attempt.first_named_env || self.is_known(env.name());
        let in_place = match self.attempt.naming {
            _ if env == Env::INITIAL || must_be_named || self.notation.names => None,
            Naming::Nothing => self.env_in_place(state, env),
            Naming::LongThings => {
                self.attempt(Naming::Nothing, SHORT, |this| this.env_in_place(state, env))
            }
            Naming::Everything => None,
        };
        match in_place {
            Some(in_place) => _ = text.push(&in_place),
            None => self.push_env_name(text, env),
        }
    }

    fn push_env_name(&mut self, text: &mut Text, env: Env) {
        if env != Env::INITIAL {
            self.note_mention(Mention::Env(env));
        }
        self.push_name(text, env.name());
    }

    fn env_in_place(&mut self, state: &State, env: Env) -> Option<Arc<Text>> {
        let write = |this: &mut Printer| {
            let environment = this.environment_within_limit(state, env)?;
            let needs_name = is_cyclic(&environment) || is_unfinished(&environment);
            (!needs_name).then(|| this.written_env(state, &environment, Reach::AsFarAsPossible))?
        };
        let room = self.attempt.room;
        let text = self.recalled(
            |memory| &mut memory.envs,
            env.number,
            |this| this.in_place(write).map(Arc::new),
        );
        text.inspect(|text| self.use_room_for(room, text))
    }

    /// The bindings that `env` adds, unless they are too many to write in place.
    fn environment_within_limit(&mut self, state: &State, env: Env) -> Option<Environment> {
        if self.crowded_env == Some(env.number) {
            return None;
        }
        let environment = state.environment(env)?;
        if environment.bindings.len() > MOST_BINDINGS && !self.is_whole() {
            self.crowded_env = Some(env.number);
            return None;
        }
        Some(environment)
    }

    /// `innermost` and its parents as far as `reach`, unless that is more than a line can hold.
    fn written_env(
        &mut self,
        state: &State,
        innermost: &Environment,
        reach: Reach,
    ) -> Option<Text> {
        let notation = self.notation.clone();
        let is_map = matches!(notation.env.shape, EnvShape::Map { .. });
        let mut outer: Vec<Environment> = Vec::new();
        let mut rest = innermost.parent;
        let mut count = innermost.bindings.len();
        while reach != Reach::OwnBindings
            && (reach == Reach::All || is_map || !self.is_known(rest.name()))
            && let Some(parent) = self.environment_within_limit(state, rest)
            && (reach == Reach::All || !(is_unfinished(&parent) || (is_cyclic(&parent) && !is_map)))
        {
            count += parent.bindings.len();
            if count > MOST_BINDINGS && !self.is_whole() && reach != Reach::All {
                return None;
            }
            rest = parent.parent;
            outer.push(parent);
        }
        // Each binding, innermost first, with the number of the environment that makes it.
        let bindings = [innermost].into_iter().chain(&outer).flat_map(|environment| {
            environment.bindings.iter().map(|binding| (environment.number, binding))
        });
        match &notation.env.shape {
            EnvShape::Chain { .. } => {
                let link = |(owner, binding): (u64, &Binding)| {
                    let held = self.bound_value(state, owner, binding)?;
                    let has_cell = binding.value.place_in_store().is_some();
                    Some(notation.extension(self.name(binding.name), has_cell, &held))
                };
                let links: Vec<Link> = bindings.map(link).collect::<Option<_>>()?;
                Some(Link::around(&links, &self.parent_name(rest)))
            }
            EnvShape::Map { map, binding: template } => {
                let entry = |(owner, binding): (u64, &Binding)| {
                    let held = self.bound_value(state, owner, binding)?;
                    Some(binding_text(template, self.name(binding.name), &held))
                };
                let entries = visible(bindings.rev()).into_iter().map(entry);
                let entries: Vec<Text> = entries.collect::<Option<_>>()?;
                Some(match rest == Env::INITIAL {
                    true => map_text(map, &entries),
                    false => update_text(self.parent_name(rest), &entries),
                })
            }
        }
    }

    fn parent_name(&mut self, parent: Env) -> Text {
        if self.hidden.envs {
            return self.hidden.blank(&self.name_text(parent.name()), 4);
        }
        let mut text = Text::default();
        self.push_env_name(&mut text, parent);
        text
    }

    /// The value of a binding of the environment `owner`, unless the room has run out.
    fn bound_value(&mut self, state: &State, owner: u64, binding: &Binding) -> Option<Text> {
        let room = self.attempt.room;
        let outer = mem::replace(&mut self.attempt.first_named_env, owner);
        let held = (room >= 0).then(|| self.held(state, &binding.value));
        self.attempt.first_named_env = outer;
        let held = if self.keeps_parts { held? } else { held?.without_parts() };
        // Its name, and whatever joins that to the value, take some room too.
        self.use_room_for(room - 2, &held);
        Some(held)
    }
}

impl Notation {
    /// One binding of a chain, to go around the rest of the environment.
    pub fn extension(&self, name: &str, has_cell: bool, held: &Text) -> Link {
        let EnvShape::Chain { extend, cell } = &self.env.shape else { return Link::default() };
        Link::new(if has_cell { cell } else { extend }, Part::Env, |text, slot| {
            _ = if slot.part == Part::Name { text.push_str(name) } else { text.push(held) }
        })
    }
}

/// Whether one of its own bindings is a closure over it.
fn is_cyclic(environment: &Environment) -> bool {
    let envs = environment.bindings.iter().filter_map(|binding| binding.value.code());
    envs.into_iter().any(|code| code.env.number == environment.number)
}

/// Whether one of its names has no value yet. It will change, so it must be told from its copies.
fn is_unfinished(environment: &Environment) -> bool {
    environment.bindings.iter().any(|binding| binding.value == Value::Unset)
}

/// Of some `bindings`, outermost first, the last of each name, in the place of the first.
fn visible<'b>(bindings: impl Iterator<Item = (u64, &'b Binding)>) -> Vec<(u64, &'b Binding)> {
    let mut visible = Vec::new();
    let mut places = FxHashMap::default();
    for (owner, binding) in bindings {
        match places.entry(binding.name) {
            Entry::Occupied(place) => visible[*place.get()] = (owner, binding),
            Entry::Vacant(place) => {
                place.insert(visible.len());
                visible.push((owner, binding));
            }
        }
    }
    visible
}

/// `x ↦ 1`
fn binding_text(template: &Template, name: &str, held: &Text) -> Text {
    template.filled(|text, slot| {
        _ = if slot.part == Part::Name { text.push_str(name) } else { text.push(held) }
    })
}

/// `{x ↦ 1, y ↦ 2}`
fn map_text(map: &Template, bindings: &[Text]) -> Text {
    map.filled(|text, _| push_list(text, bindings))
}

/// `ρ1[x ↦ 1, y ↦ 2]`
fn update_text(mut parent: Text, bindings: &[Text]) -> Text {
    push_list(parent.push_str("["), bindings);
    parent.push_str("]");
    parent
}

fn push_list(text: &mut Text, items: &[Text]) {
    for (index, item) in items.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { ", " }).push(item);
    }
}
