//! Environments, continuations, stacks and stores. They may be very long, so nothing here recurses
//! on the rest of a chain, whichever side of a link that is written on.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::parts::{Guess, Match};
use super::patterns::{Chain, Link, Pattern};
use super::{Expected, Found, Parser, Setting, Sort};
use crate::notation::definition::Part;
use crate::notation::read::written::{Key, Node, Written};

/// A link that may be written around `rest`, in so many tokens of its own.
struct Candidate<'p> {
    key: &'p Key,
    parts: Vec<(Part, Guess)>,
    rest: Node,
    length: usize,
}

/// Which of two entries for one name hides the other. A map does not say, and an update does.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    Any,
    LatestLast,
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
            self.close_last(chain, at, &mut candidates);
            found = self.with_links(sort, chain, at, candidates);
            self.drop_early_ends(&mut found);
            if found.is_empty() {
                self.expect(at, Expected::Thing(thing));
            }
            self.found.insert((sort, at), Rc::new(found.clone()));
        }
        found
    }

    /// A person may end a chain after any link, but has not done so where more links follow. If such
    /// endings were kept, a chain of n links would have n² of them.
    fn drop_early_ends(&self, found: &mut Found) {
        let is_link = |node: Node| match &self.page[node] {
            Written::Link { readings, .. } => readings.iter().all(|it| it.key != Key::InMap),
            _ => false,
        };
        let goes_on = |&(_, node): &(usize, Node)| matches!(self.page[node], Written::Link { rest, .. } if is_link(rest));
        if self.patterns.is_loose && found.iter().any(goes_on) {
            // A gap may be all the rest of the chain, as the first is in `⟨x, ____, ____⟩`.
            let is_after_gap =
                |end: &usize| end.checked_sub(1).and_then(|it| self.tokens.gap(it)).is_some();
            let after_first_gap = found.iter().map(|it| it.0).filter(is_after_gap).min();
            let is_before_link = |end: usize| matches!(self.tokens.get(end), ":" | "," | ";");
            found
                .retain(|it| goes_on(it) || Some(it.0) == after_first_gap || !is_before_link(it.0));
        }
    }

    /// The bindings of a map from `at`.
    pub(super) fn maps(&mut self, at: usize) -> Found {
        let empty = self.add(Written::Empty, at..at);
        self.entries(&self.patterns.bindings, at, empty, Order::Any)
    }

    /// `σ2`, `σ2[a1 ↦ 8]`, `[a1 ↦ 8]` or `[]`
    pub(super) fn stores(&mut self, at: usize) -> Found {
        let cells = &self.patterns.cells;
        let empty = self.add(Written::Empty, at..at);
        let mut found = self.named(Sort::Store, at);
        found.extend(self.unknown(at));
        let loose = [["[", "]"], ["{", "}"]];
        let brackets = &loose[..1 + usize::from(self.patterns.is_loose)];
        let empties = brackets.iter().map(|it| &it[..]).chain([&["∅"][..]]);
        found.extend(empties.filter_map(|it| Some((self.tokens.after(at, it)?, empty))));
        found.extend(self.updated(cells, brackets, (at, empty)));
        self.add_updates(cells, brackets, &mut found);
        let has_sign =
            ["↦", "=", ":"].iter().any(|sign| self.tokens.after(at + 1, &[sign]).is_some());
        if self.patterns.is_loose && has_sign {
            found.extend(self.entries(cells, at, empty, Order::Any));
        }
        if found.is_empty() {
            self.expect(at, Expected::Thing("a store"));
        }
        found
    }

    /// One entry or more from `at`, with commas between them, each on the one before.
    fn entries(&mut self, ways: &'p [Pattern], at: usize, first_rest: Node, order: Order) -> Found {
        let mut found = BTreeMap::new();
        let mut pending = BTreeMap::from([(at, first_rest)]);
        while let Some((at, rest)) = pending.pop_first() {
            let mut readings = ways.iter().enumerate().map(|(index, entry)| {
                let read = |this: &mut Self| this.readings(entry, at, Setting::Alone);
                if index == 0 { read(self) } else { self.quietly(read) }
            });
            for (end, mut reading) in readings.find(|it| !it.is_empty()).unwrap_or_default() {
                if order == Order::LatestLast && reading.key == Key::InMap {
                    reading.key = Key::Any;
                }
                let node = self.add(Written::Link { readings: vec![reading], rest }, at..end);
                found.insert(end, node);
                let semicolon = self.tokens.after(end, &[";"]).filter(|_| self.patterns.is_loose);
                let next = self.literal(end, &[","]).or(semicolon);
                pending.extend(next.filter(|_| end > at).map(|it| (it, node)));
            }
        }
        found.into_iter().rev().collect()
    }

    /// `[entry, …]`, after the thing that it updates.
    fn updated(
        &mut self,
        ways: &'p [Pattern],
        brackets: &[[&str; 2]],
        (at, earlier): (usize, Node),
    ) -> Option<(usize, Node)> {
        let end = self.tokens.after_group(at)?;
        brackets.iter().find(|it| **it == [self.tokens.get(at), self.tokens.get(end - 1)])?;
        let entries = self.entries(ways, at + 1, earlier, Order::LatestLast).into_iter();
        let node = entries.into_iter().find(|&(last, _)| last == end - 1)?.1;
        Some((end, node))
    }

    /// Adds each of `found` with the updates that follow it, as in `ρ1[x ↦ 1][y ↦ 2]`.
    fn add_updates(&mut self, ways: &'p [Pattern], brackets: &[[&str; 2]], found: &mut Found) {
        let mut next = 0;
        while let Some(&earlier) = found.get(next) {
            found.extend(self.updated(ways, brackets, earlier));
            next += 1;
        }
    }

    /// The chains from `at` that have no link of a chain's template: a name, the empty one, or a map.
    fn bases(&mut self, sort: Sort, chain: &'p Chain, at: usize) -> Found {
        let patterns = self.patterns;
        let mut found = self.named(sort, at);
        let is_named = |end| found.iter().any(|&(own, _)| own == end);
        // The word ρ0 is the empty environment, but it is also a name that nothing else may have.
        let is_first_env = |end| sort == Sort::Env && is_named(end);
        let empties = Vec::from_iter(chain.empty.iter().filter_map(|it| self.literal(at, it)));
        if let Some(&end) = empties.iter().find(|&&end| !is_first_env(end)) {
            found.insert(0, (end, self.add(Written::Empty, at..end)));
        }
        found.extend(self.unknown(at));
        if sort != Sort::Env {
            return found;
        }
        for map in &patterns.maps {
            let read = |this: &mut Self| this.readings(map, at, Setting::Alone);
            let maps =
                if map.items.len() > 1 { read(self) } else { self.quietly(read) }.into_iter();
            found.extend(maps.filter_map(|(end, map)| Some((end, map.node(Part::Bindings)?))));
        }
        self.add_updates(&patterns.bindings, &patterns.updates, &mut found);
        // `ρ1, x ↦ 1`
        if let Some(&(end, named)) = found.first().filter(|_| patterns.is_loose)
            && let Some(next) = self.tokens.after(end, &[","])
            && self.tokens.after(next + 1, &["↦"]).is_some()
        {
            found.extend(self.entries(&patterns.bindings, next, named, Order::LatestLast));
        }
        found
    }

    /// Adds each link from `at` that has the empty chain left off after it.
    fn close_last(&mut self, chain: &'p Chain, at: usize, candidates: &mut Candidates<'p>) {
        for last in &chain.last_links {
            for Match { end, parts } in self.quietly(|this| this.matches(last, at, Setting::Alone))
            {
                let rest = self.add(Written::Empty, end..end);
                let candidate = Candidate { key: &last.key, parts, rest, length: end - at };
                candidates.entry(end).or_default().push(candidate);
            }
        }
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
            candidates.entry(after.end).or_default().push(Candidate {
                key: &link.before.key,
                parts,
                rest,
                length,
            });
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
        let (first, rest) = rivals
            .find_map(|rival| Some((self.checked(rival.key, &rival.parts, end)?, rival.rest)))?;
        let mut readings = vec![first];
        if sort != Sort::Env {
            let alike = rivals.filter(|rival| rival.rest == rest);
            readings.extend(alike.filter_map(|it| self.checked(it.key, &it.parts, end)));
        }
        self.refused = refused_earlier;
        Some(self.add(Written::Link { readings, rest }, at..end))
    }
}
