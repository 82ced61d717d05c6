//! A notation's templates, with their literal text split into tokens.

use std::cmp::Reverse;

use super::tokens::split;
use crate::notation::Notation;
use crate::notation::definition::{ByRule, EnvShape, Part, Piece, Template};
use crate::notation::read::written::Key;

#[derive(Clone, PartialEq)]
pub enum Item {
    Literal(Vec<String>),
    Part(Part),
    /// The end of the text.
    End,
}

#[derive(Clone, PartialEq)]
pub struct Pattern {
    pub key: Key,
    pub items: Vec<Item>,
}

/// The template of one link of a chain, such as a frame: what comes before the rest, and after it.
pub struct Link {
    pub before: Pattern,
    pub after: Pattern,
}

/// An environment, a continuation or a stack.
pub struct Chain {
    pub empty: Vec<String>,
    pub links: Vec<Link>,
}

pub struct Patterns {
    pub eval: Vec<Pattern>,
    pub apply: Vec<Pattern>,
    pub apply_closure: Vec<Pattern>,
    pub has_values_as_control: bool,
    pub closure: Pattern,
    pub dynamic_closure: Pattern,
    pub number: Pattern,
    pub boolean: Pattern,
    pub continuation: Pattern,
    pub delayed: Pattern,
    pub env: Chain,
    /// In a notation that writes environments as maps, the map and one binding.
    pub map: Option<[Pattern; 2]>,
    pub k: Chain,
    pub hole: Vec<String>,
    pub stack: Chain,
    /// `a1 ↦ 8`
    pub cell: Pattern,
}

impl Patterns {
    pub fn of(notation: &Notation) -> Patterns {
        let Notation { state, value, env, k, stack, .. } = notation;
        let plain = |template| Pattern::of(Key::Any, template);
        let fixed =
            |text, parts| Pattern::of(Key::Any, &Template::parse(text, parts).unwrap_or_default());
        let (bindings, map) = match &env.shape {
            EnvShape::Chain { extend, cell } if extend == cell => (vec![plain(extend)], None),
            EnvShape::Chain { extend, cell } => {
                let keyed = |has_cell, template| Pattern::of(Key::Binding { has_cell }, template);
                (vec![keyed(false, extend), keyed(true, cell)], None)
            }
            EnvShape::Map { map, binding } => (Vec::new(), Some([plain(map), plain(binding)])),
        };
        let frames = [by_rule(&k.frames), vec![plain(&k.other)]].concat();
        Patterns {
            eval: of_state(&state.eval),
            apply: of_state(&state.apply),
            apply_closure: state.apply_closure.iter().flat_map(of_state).collect(),
            has_values_as_control: notation.has_values_as_control(),
            closure: plain(&value.closure),
            dynamic_closure: plain(&value.dynamic_closure),
            number: plain(&value.number),
            boolean: plain(&value.boolean),
            continuation: plain(&value.continuation),
            delayed: fixed("delay($expr, $env)", &[Part::Expr, Part::Env]),
            env: Chain::of(&env.empty, bindings, Part::Env),
            map,
            k: Chain::of(&k.empty, frames, Part::K),
            hole: split(&k.hole),
            stack: Chain::of(&stack.empty, by_rule(&stack.entries), Part::Stack),
            cell: fixed("$address ↦ $value", &[Part::Address, Part::Value]),
        }
    }

    /// Whether a template has a `"` of its own, so that one need not start a string.
    pub fn has_quotation_marks(&self) -> bool {
        let states = [&self.eval, &self.apply, &self.apply_closure].into_iter().flatten();
        let values =
            [&self.closure, &self.dynamic_closure, &self.number, &self.boolean, &self.continuation];
        let links = [&self.env, &self.k, &self.stack].into_iter().flat_map(|chain| &chain.links);
        let sides = links.flat_map(|link| [&link.before, &link.after]);
        let all = states.chain(values).chain(sides).chain(self.map.iter().flatten());
        all.flat_map(|pattern| &pattern.items)
            .any(|item| matches!(item, Item::Literal(tokens) if tokens.iter().any(|it| it == "\"")))
    }
}

impl Pattern {
    fn of(key: Key, template: &Template) -> Pattern {
        let item = |piece: &Piece| match piece {
            Piece::Literal(text) => {
                Some(split(text)).filter(|it| !it.is_empty()).map(Item::Literal)
            }
            &Piece::Part(part) => Some(Item::Part(part)),
        };
        Pattern { key, items: template.pieces().iter().filter_map(item).collect() }
    }
}

impl Chain {
    /// A template that drops the `rest` cannot be read.
    fn of(empty: &str, patterns: Vec<Pattern>, rest: Part) -> Chain {
        let link = |Pattern { key, items }| {
            let at = items.iter().position(|item| *item == Item::Part(rest))?;
            let side = |items: &[Item]| Pattern { key: key.clone(), items: items.to_vec() };
            (items.len() > 1)
                .then(|| Link { before: side(&items[..at]), after: side(&items[at + 1..]) })
        };
        Chain { empty: split(empty), links: patterns.into_iter().filter_map(link).collect() }
    }
}

/// Those for one operator come first, since they win.
fn by_rule(templates: &ByRule<Template>) -> Vec<Pattern> {
    let mut keyed = Vec::from_iter(templates.iter());
    keyed.sort_by_key(|(key, _)| Reverse(key.operator.is_some()));
    keyed.into_iter().map(|(key, it)| Pattern::of(Key::Rule(key.rule, key.operator), it)).collect()
}

/// A whole line. A store that the template does not place may come before its last token, or after.
fn of_state(template: &Template) -> Vec<Pattern> {
    let items = Pattern::of(Key::Any, template).items;
    let store = [Item::Literal(split(",")), Item::Part(Part::Store)];
    let mut variants = vec![items.clone()];
    if !template.has(Part::Store) {
        variants.push([&items[..], &store].concat());
        if let [firsts @ .., Item::Literal(literal)] = &items[..]
            && let Some((last, others)) = literal.split_last()
        {
            let others = Some(others.to_vec()).filter(|it| !it.is_empty()).map(Item::Literal);
            let last = [Item::Literal(vec![last.clone()])];
            variants.push([firsts, others.as_slice(), &store, &last].concat());
        }
    }
    let line = |items| Pattern { key: Key::Any, items: [items, vec![Item::End]].concat() };
    variants.into_iter().map(line).collect()
}
