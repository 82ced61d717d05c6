//! Environments, continuations, stacks and stores. They may be very long, so nothing here recurses
//! on the rest of a chain, whichever side of a link that is written on.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::parts::{Guess, Match};
use super::patterns::{Chain, Link, Pattern};
use super::{Expected, Found, Parser, Setting, Sort};
use crate::notation::definition::Part;
use crate::notation::read::written::{Node, Written};

/// A link that may be written around `rest`, in so many tokens of its own.
struct Candidate<'p> {
    link: &'p Link,
    parts: Vec<(Part, Guess)>,
    rest: Node,
    length: usize,
}

/// The candidates that start at one position, by their ends.
type Candidates<'p> = BTreeMap<usize, Vec<Candidate<'p>>>;

impl<'p> Parser<'p> {
    /// The chains of this `sort` from `start`.
    pub(super) fn chains(&mut self, sort: Sort, start: usize) -> Found {
        let (chain, thing) = match sort {
            Sort::K => (&self.patterns.k, "a continuation"),
            Sort::Stack => (&self.patterns.stack, "a stack"),
            _ => (&self.patterns.env, "an environment"),
        };
        // First inward, through what each link has before its rest.
        let mut openings = Vec::new();
        let mut pending = BTreeSet::from([start]);
        while let Some(at) = pending.pop_first() {
            if at > start && self.found.contains_key(&(sort, at)) {
                continue;
            }
            let mut opened = Vec::new();
            for link in chain.links.iter().filter(|link| !link.before.items.is_empty()) {
                let matches = self.matches(&link.before, at, Setting::Alone);
                pending.extend(matches.iter().map(|it| it.end));
                opened.extend(matches.into_iter().map(|it| (link, it)));
            }
            openings.push((at, opened));
        }
        // Then outward, through what it has after.
        let mut found = Found::new();
        for (at, opened) in openings.into_iter().rev() {
            let mut candidates = Candidates::new();
            for (link, before) in opened {
                for &rest in self.find(sort, before.end).iter() {
                    self.close(link, at, &before, rest, &mut candidates);
                }
            }
            found = self.with_links(sort, chain, at, candidates);
            if found.is_empty() {
                self.expect(at, Expected::Thing(thing));
            }
            self.found.insert((sort, at), Rc::new(found.clone()));
        }
        found
    }

    /// The bindings of a map from `at`.
    pub(super) fn maps(&mut self, at: usize) -> Found {
        let Some([_, binding]) = &self.patterns.map else { return Vec::new() };
        let empty = self.add(Written::Empty, at..at);
        self.entries(binding, at, empty)
    }

    /// `σ2`, `σ2[a1 ↦ 8]`, `[a1 ↦ 8]` or `[]`
    pub(super) fn stores(&mut self, at: usize) -> Found {
        let mut found = self.named(Sort::Store, at);
        let empty = self.add(Written::Empty, at..at);
        let earlier = found.first().copied().unwrap_or((at, empty));
        found.extend(self.updated(&self.patterns.cell, earlier));
        found.extend(self.tokens.after(at, &["[", "]"]).map(|end| (end, empty)));
        if found.is_empty() {
            self.expect(at, Expected::Thing("a store"));
        }
        found
    }

    /// One `entry` or more from `at`, with commas between them, each on the one before.
    pub(super) fn entries(&mut self, entry: &'p Pattern, at: usize, first_rest: Node) -> Found {
        let mut found = BTreeMap::new();
        let mut pending = BTreeMap::from([(at, first_rest)]);
        while let Some((at, rest)) = pending.pop_first() {
            for (end, reading) in self.readings(entry, at, Setting::Alone) {
                let node = self.add(Written::Link { readings: vec![reading], rest }, at..end);
                found.insert(end, node);
                pending.extend(self.literal(end, &[","]).filter(|_| end > at).map(|it| (it, node)));
            }
        }
        found.into_iter().rev().collect()
    }

    /// `[entry, …]`, after the thing that it updates.
    fn updated(&mut self, entry: &'p Pattern, (at, earlier): (usize, Node)) -> Found {
        let Some(inside) = self.tokens.after(at, &["["]) else { return Vec::new() };
        let entries = self.entries(entry, inside, earlier).into_iter();
        entries.filter_map(|(end, node)| Some((self.literal(end, &["]"])?, node))).collect()
    }

    /// The chains from `at` that have no link of a chain's template: a name, the empty one, or a map.
    fn bases(&mut self, sort: Sort, chain: &'p Chain, at: usize) -> Found {
        let mut found = self.named(sort, at);
        if let (Sort::Env, Some([map, binding])) = (sort, &self.patterns.map) {
            if let Some(&named) = found.first() {
                found.extend(self.updated(binding, named));
            }
            let maps = self.readings(map, at, Setting::Alone).into_iter();
            found.extend(maps.filter_map(|(end, map)| Some((end, map.node(Part::Bindings)?))));
        }
        if let Some(end) = self.literal(at, &chain.empty) {
            found.insert(0, (end, self.add(Written::Empty, at..end)));
        }
        found
    }

    /// Adds each way to finish a link from `at`, which has `before` and then a `rest` up to `middle`.
    fn close(
        &mut self,
        link: &'p Link,
        at: usize,
        before: &Match,
        (middle, rest): (usize, Node),
        candidates: &mut Candidates<'p>,
    ) {
        self.spend(1, at);
        for after in self.matches(&link.after, middle, Setting::Alone) {
            let parts = [&before.parts[..], &after.parts].concat();
            let length = (before.end - at) + (after.end - middle);
            candidates.entry(after.end).or_default().push(Candidate { link, parts, rest, length });
        }
    }

    /// All the chains from `at`, longest first: the bases, the `candidates` that are right, and any of
    /// those with links that start with their rest.
    fn with_links(
        &mut self,
        sort: Sort,
        chain: &'p Chain,
        at: usize,
        mut candidates: Candidates<'p>,
    ) -> Found {
        let bases = BTreeMap::from_iter(self.bases(sort, chain, at).into_iter().rev());
        bases.keys().for_each(|&end| _ = candidates.entry(end).or_default());
        let nothing = Match { end: at, parts: Vec::new() };
        let mut found = Vec::new();
        while let Some((end, rivals)) = candidates.pop_first() {
            let base = bases.get(&end).copied();
            let Some(node) = base.or_else(|| self.best(sort, rivals, at, end)) else { continue };
            found.push((end, node));
            for link in chain.links.iter().filter(|link| link.before.items.is_empty()) {
                self.close(link, at, &nothing, (end, node), &mut candidates);
            }
        }
        found.reverse();
        found
    }

    /// The shortest of the `rivals` that is right, since a longer one has taken the next link for code.
    fn best(
        &mut self,
        sort: Sort,
        mut rivals: Vec<Candidate>,
        at: usize,
        end: usize,
    ) -> Option<Node> {
        rivals.sort_by_key(|rival| rival.length);
        let mut rivals = rivals.into_iter();
        let refused_earlier = self.refused.clone();
        let (first, rest) = rivals.find_map(|rival| {
            Some((self.checked(&rival.link.before.key, &rival.parts, end)?, rival.rest))
        })?;
        let mut readings = vec![first];
        if sort != Sort::Env && !self.patterns.stack.links.is_empty() {
            let alike = rivals.filter(|rival| rival.rest == rest);
            readings
                .extend(alike.filter_map(|it| self.checked(&it.link.before.key, &it.parts, end)));
        }
        self.refused = refused_earlier;
        Some(self.add(Written::Link { readings, rest }, at..end))
    }
}
