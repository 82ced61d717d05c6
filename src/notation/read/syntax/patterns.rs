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
    /// Dots or a blank.
    Gap,
    /// The empty continuation, environment or stack, left off after the last link.
    LeftOff(Part),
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
    /// The ways to write the empty one.
    pub empty: Vec<Vec<String>>,
    pub links: Vec<Link>,
    /// The links that may end it, with the empty one left off.
    pub last_links: Vec<Pattern>,
}

pub struct Patterns {
    /// Whether these are for text as people write it. See `loose.rs`.
    pub is_loose: bool,
    /// Whether `"` starts a string. It need not, if a template has one of its own.
    pub has_strings: bool,
    pub eval: Vec<Pattern>,
    pub apply: Vec<Pattern>,
    pub apply_closure: Vec<Pattern>,
    pub has_values_as_control: bool,
    pub closures: Vec<Pattern>,
    pub number: Pattern,
    pub boolean: Pattern,
    pub continuation: Pattern,
    pub delayed: Pattern,
    pub env: Chain,
    /// The ways to write an environment as a map, the changes to one, and each binding in those.
    pub maps: Vec<Pattern>,
    pub updates: Vec<[&'static str; 2]>,
    pub bindings: Vec<Pattern>,
    pub k: Chain,
    /// The ways to write a hole, the least doubtful first.
    pub holes: Vec<Vec<String>>,
    pub stack: Chain,
    /// `a1 ↦ 8`
    pub cells: Vec<Pattern>,
}

impl Patterns {
    /// Those for text exactly as `notation` prints it.
    pub fn of(notation: &Notation, is_dynamic: bool) -> Patterns {
        let Notation { state, value, env, k, stack, .. } = notation;
        let plain = |template| Pattern::of(Key::Any, template);
        let (extensions, map) = match &env.shape {
            EnvShape::Chain { extend, cell } if extend == cell => (vec![plain(extend)], None),
            EnvShape::Chain { extend, cell } => {
                let keyed = |has_cell, template| Pattern::of(Key::Binding { has_cell }, template);
                (vec![keyed(false, extend), keyed(true, cell)], None)
            }
            EnvShape::Map { map, binding } => {
                (Vec::new(), Some((plain(map), Pattern::of(Key::InMap, binding))))
            }
        };
        let (map, binding) = map.unzip();
        let frames = [by_rule(&k.frames), vec![plain(&k.other)]].concat();
        let patterns = Patterns {
            is_loose: false,
            has_strings: true,
            eval: of_state(&state.eval),
            apply: of_state(&state.apply),
            apply_closure: state.apply_closure.iter().flat_map(of_state).collect(),
            has_values_as_control: notation.has_values_as_control(),
            closures: vec![plain(if is_dynamic { &value.dynamic_closure } else { &value.closure })],
            number: plain(&value.number),
            boolean: plain(&value.boolean),
            continuation: plain(&value.continuation),
            delayed: Pattern::fixed(Key::Any, "delay($expr, $env)"),
            env: Chain::of(&env.empty, extensions, Part::Env),
            updates: map.iter().map(|_| ["[", "]"]).collect(),
            maps: Vec::from_iter(map),
            bindings: Vec::from_iter(binding),
            k: Chain::of(&k.empty, frames, Part::K),
            holes: vec![split(&k.hole)],
            stack: Chain::of(&stack.empty, by_rule(&stack.entries), Part::Stack),
            cells: vec![Pattern::fixed(Key::Any, "$address ↦ $value")],
        };
        Patterns { has_strings: !patterns.has_quotation_marks(), ..patterns }
    }

    fn has_quotation_marks(&self) -> bool {
        let states = [&self.eval, &self.apply, &self.apply_closure].into_iter().flatten();
        let values = self.closures.iter().chain([&self.number, &self.boolean, &self.continuation]);
        let links = [&self.env, &self.k, &self.stack].into_iter().flat_map(|chain| &chain.links);
        let sides = links.flat_map(|link| [&link.before, &link.after]);
        let all = states.chain(values).chain(sides).chain(&self.maps).chain(&self.bindings);
        all.flat_map(|pattern| &pattern.items)
            .any(|item| matches!(item, Item::Literal(tokens) if tokens.iter().any(|it| it == "\"")))
    }
}

impl Pattern {
    /// One that no notation can change.
    pub(super) fn fixed(key: Key, template: &str) -> Pattern {
        use Part::*;
        let parts = [Expr, Code, Env, Name, Value, Address, Bindings, Frame, K];
        Pattern::of(key, &Template::parse(template, &parts).unwrap_or_default())
    }

    pub(super) fn of(key: Key, template: &Template) -> Pattern {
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
    fn of(empty: &str, patterns: Vec<Pattern>, rest: Part) -> Chain {
        let links = patterns.into_iter().filter_map(|pattern| Link::of(pattern, rest)).collect();
        Chain { empty: vec![split(empty)], links, last_links: Vec::new() }
    }
}

impl Link {
    /// A template that drops the `rest` cannot be read.
    pub(super) fn of(Pattern { key, items }: Pattern, rest: Part) -> Option<Link> {
        let at = items.iter().position(|item| *item == Item::Part(rest))?;
        let side = |items: &[Item]| Pattern { key: key.clone(), items: items.to_vec() };
        (items.len() > 1)
            .then(|| Link { before: side(&items[..at]), after: side(&items[at + 1..]) })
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
