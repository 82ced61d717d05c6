//! Environments. Each binding becomes an environment of its own.

use std::collections::HashSet;

use super::{Builder, Sort, Unfilled, lacks, left_out};
use crate::error::Error;
use crate::machine::Expr;
use crate::notation::definition::{EnvShape, Part};
use crate::notation::read::written::{Atom, Frame, Key, Node, Written};
use crate::state::{Context, Env};
use crate::syntax::Symbol;

#[derive(Clone, Copy)]
pub struct Binding {
    pub name: Symbol,
    pub value: Node,
    /// Some notations say whether the variable has a cell.
    pub has_cell: Option<bool>,
}

impl Builder<'_> {
    pub(super) fn env(&mut self, start: Node) -> Result<Env, Error> {
        // Each text on the way out, with the bindings that it has before the next name.
        let mut texts = Vec::new();
        let mut on_the_way = HashSet::new();
        let mut node = start;
        let mut env = loop {
            node = self.resolved(node, Sort::Env)?;
            let patched = || self.patch?.env(node);
            if let Some(known) = self.envs.get(&node).copied().or_else(patched) {
                break known;
            }
            let (bindings, rest) = self.bindings(node)?;
            if bindings.is_empty() && self.reader.page[node] != Written::Empty {
                return Err(self.error(node, "this is not an environment"));
            } else if bindings.is_empty() {
                break Env::INITIAL;
            }
            if !on_the_way.insert(node) {
                return Err(self.error(node, "this environment extends itself"));
            }
            texts.push((node, bindings));
            node = rest;
        };
        for (node, mut bindings) in texts.into_iter().rev() {
            // A map has its names in the order of their first bindings, but `let rec` assigns the
            // innermost one.
            if matches!(self.reader.notation.env.shape, EnvShape::Map { .. }) {
                bindings.sort_by_key(|it| self.reader.page[it.value] != Written::Atom(Atom::Unset));
            }
            env = bindings.into_iter().rfold(env, |parent, binding| self.extended(parent, binding));
            self.envs.insert(node, env);
        }
        Ok(env)
    }

    /// The environment of `frame`, which is at `node`. That of `let rec x = □` must start with x.
    pub(super) fn env_of_frame(&mut self, frame: &Frame, node: Node) -> Result<Env, Error> {
        let env = self.env(node)?;
        let Context::Expr { form, .. } = frame.context else { return Ok(env) };
        let Expr::RecValue { name, .. } = self.reader.code.tree()[form] else { return Ok(env) };
        let name = self.reader.code.tree()[name].name;
        if self.draft.innermost_name(env) == Some(name) {
            return Ok(env);
        }
        let node = self.resolved_up_to(node, Sort::Env, |_, _| false)?;
        let (bindings, _) = self.bindings(node)?;
        self.follow(bindings.len(), node)?;
        let own = bindings.into_iter().find(|binding| binding.name == name);
        let message =
            || format!("this environment must bind `{}`", self.reader.code.tree().name(name));
        let own = own.ok_or_else(|| self.error(node, message()))?;
        Ok(self.extended(env, own))
    }

    /// The bindings that are written at `node`, innermost first, and the name or the end after them.
    fn bindings(&self, mut node: Node) -> Result<(Vec<Binding>, Node), Error> {
        let mut bindings = Vec::new();
        while let Written::Link { readings, rest } = &self.reader.page[node] {
            if readings[0].key == Key::Elided {
                return Err(self.reader.page.place(node).locate(left_out()));
            }
            let parts = readings[0].name(Part::Name).zip(readings[0].node(Part::Value));
            let lacking = || lacks(self.reader.page.place(node), "a name and a value");
            let (name, value) = parts.ok_or_else(lacking)?;
            let has_cell = match readings[0].key {
                Key::Binding { has_cell } => Some(has_cell),
                Key::Any | Key::Rule(..) | Key::InMap | Key::Elided => None,
            };
            bindings.push(Binding { name, value, has_cell });
            node = *rest;
        }
        Ok((bindings, node))
    }

    /// Environments that are written alike are one. It matters while `let rec` has a name to assign.
    fn extended(&mut self, parent: Env, binding: Binding) -> Env {
        let Binding { name, value, .. } = binding;
        *self.extensions.entry((name, value, parent)).or_insert_with(|| {
            let env = self.draft.bind(name, self.reader.code.binder(name), parent);
            self.unfilled.push(Unfilled::Binding(env, binding));
            env
        })
    }
}
