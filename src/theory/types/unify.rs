//! Types, and making two of them equal.

use std::cell::Cell;
use std::collections::HashMap;

use rustc_hash::FxHashSet;

use crate::theory::deeper;

/// The most characters of a type that are written. Sharing can make one exponentially long.
pub const LONGEST: usize = 100_000;

/// A type, by its index in [`Types`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constructor {
    Int,
    Bool,
    List,
    Cell,
    /// Its parts are the parameters, and then the result.
    Function,
}

#[derive(Clone)]
enum Node {
    Variable,
    Link(Type),
    Constructed(Constructor, Vec<Type>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Different,
    /// One would have to contain itself.
    Circular,
}

#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    visits: Cell<u64>,
}

/// Names type variables `'a`, `'b`, … in order of first mention.
#[derive(Default)]
pub struct VariableNames(HashMap<Type, usize>);

impl Types {
    pub fn variable(&mut self) -> Type {
        self.nodes.push(Node::Variable);
        Type(self.nodes.len() - 1)
    }

    pub fn constructed(&mut self, constructor: Constructor, parts: &[Type]) -> Type {
        self.nodes.push(Node::Constructed(constructor, parts.to_vec()));
        Type(self.nodes.len() - 1)
    }

    pub fn function(&mut self, parameters: &[Type], result: Type) -> Type {
        self.constructed(Constructor::Function, &[parameters, &[result]].concat())
    }

    /// The parameters and then the result, if it is known to be a function.
    pub fn signature(&self, function: Type) -> Option<Vec<Type>> {
        match &self.nodes[self.root(function).0] {
            Node::Constructed(Constructor::Function, parts) => Some(parts.clone()),
            _ => None,
        }
    }

    /// How many times a part of a type has been looked at, which is a measure of the time taken.
    pub fn visits(&self) -> u64 {
        self.visits.get()
    }

    fn root(&self, mut of: Type) -> Type {
        loop {
            self.visits.update(|visits| visits + 1);
            let Node::Link(other) = self.nodes[of.0] else { return of };
            of = other;
        }
    }

    /// Makes two types equal, or else changes nothing.
    pub fn unify(&mut self, first: Type, second: Type) -> Result<(), Clash> {
        let mut pending = vec![(first, second)];
        let mut undo = Vec::new();
        let clash = loop {
            let Some((first, second)) = pending.pop() else { return Ok(()) };
            let first = self.root(first);
            let second = self.root(second);
            // Pointing the newer at the older keeps the chains of `Link` short.
            let (old, new) = if first.0 < second.0 { (first, second) } else { (second, first) };
            let (from, to) = match (&self.nodes[old.0], &self.nodes[new.0]) {
                _ if old == new => continue,
                (_, Node::Variable) => (new, old),
                (Node::Variable, _) => (old, new),
                (Node::Constructed(constructor, parts), Node::Constructed(other, others))
                    if constructor == other && parts.len() == others.len() =>
                {
                    if parts.is_empty() {
                        continue;
                    }
                    pending.extend(parts.iter().copied().zip(others.iter().copied()));
                    (new, old)
                }
                _ => break Clash::Different,
            };
            if self.contains(to, from) {
                break Clash::Circular;
            }
            undo.push((from, std::mem::replace(&mut self.nodes[from.0], Node::Link(to))));
        };
        undo.into_iter().for_each(|(changed, node)| self.nodes[changed.0] = node);
        Err(clash)
    }

    fn contains(&self, whole: Type, part: Type) -> bool {
        let mut pending = vec![whole];
        let mut seen = FxHashSet::default();
        while let Some(next) = pending.pop().map(|next| self.root(next)) {
            match &self.nodes[next.0] {
                _ if next == part => return true,
                Node::Constructed(_, parts) if !parts.is_empty() && seen.insert(next) => {
                    pending.extend(parts)
                }
                _ => {}
            }
        }
        false
    }

    /// Copies a type with fresh type variables, so that later unification does not change the copy.
    /// Returns `None` for a large type.
    pub fn copy(&mut self, original: Type) -> Option<Type> {
        self.copy_into(original, &mut HashMap::new(), &mut 64)
    }

    fn copy_into(
        &mut self,
        original: Type,
        copies: &mut HashMap<Type, Type>,
        budget: &mut usize,
    ) -> Option<Type> {
        let original = self.root(original);
        *budget = budget.checked_sub(1)?;
        let Node::Constructed(constructor, parts) = self.nodes[original.0].clone() else {
            return Some(*copies.entry(original).or_insert_with(|| self.variable()));
        };
        let parts: Vec<Type> = parts
            .into_iter()
            .map(|part| self.copy_into(part, copies, budget))
            .collect::<Option<_>>()?;
        Some(self.constructed(constructor, &parts))
    }

    /// Writes a type, such as `('a ⇒ 'a) ⇒ 'a list`. Text past `max_length` bytes becomes `…`.
    pub fn text(&self, of: Type, variable_names: &mut VariableNames, max_length: usize) -> String {
        let mut text = String::new();
        self.write(of, false, variable_names, max_length, &mut text);
        text
    }

    fn write(
        &self,
        of: Type,
        is_operand: bool,
        variable_names: &mut VariableNames,
        max_length: usize,
        text: &mut String,
    ) {
        if text.len() >= max_length {
            return text.extend((!text.ends_with('…')).then_some('…'));
        }
        // Each level leaves some of the length for what follows its parts, such as ` list`.
        let mut write = |part: Type, is_operand: bool, text: &mut String| {
            deeper(|| self.write(part, is_operand, variable_names, max_length - 1, text))
        };
        match &self.nodes[self.root(of).0] {
            Node::Constructed(Constructor::Function, parts)
                if let [parameters @ .., result] = &parts[..] =>
            {
                let is_single = parameters.len() == 1;
                text.extend([if is_operand { "(" } else { "" }, if is_single { "" } else { "(" }]);
                for (index, &parameter) in parameters.iter().enumerate() {
                    text.push_str(if index == 0 { "" } else { ", " });
                    write(parameter, is_single, text);
                }
                text.push_str(if is_single { " ⇒ " } else { ") ⇒ " });
                write(*result, false, text);
                text.push_str(if is_operand { ")" } else { "" });
            }
            Node::Constructed(constructor, parts) => {
                parts.iter().for_each(|&item| write(item, true, text));
                text.push_str(match constructor {
                    Constructor::Int => "int",
                    Constructor::Bool => "bool",
                    Constructor::List => " list",
                    Constructor::Cell | Constructor::Function => " cell",
                });
            }
            _ => {
                let next = variable_names.0.len();
                let number = *variable_names.0.entry(self.root(of)).or_insert(next);
                text.extend(['\'', char::from(b'a' + (number % 26) as u8)]);
                text.extend((number >= 26).then(|| (number / 26).to_string()));
            }
        }
    }
}
