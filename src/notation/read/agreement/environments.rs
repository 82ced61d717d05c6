//! Environments. They agree if they bind the same names to the same values. The order does not
//! count, and a binding that another hides may be left out.

use super::findings::{Cause, Detail};
use super::{Agreement, Task, Thoroughness};
use crate::notation::definition::Part;
use crate::notation::read::syntax::Sort;
use crate::notation::read::written::{Gap, Key, Node, Written};
use crate::state::{Binding, Env, Thing};
use crate::syntax::Symbol;

/// The bindings that a text has, innermost first, and what it says of the others.
#[derive(Default)]
struct Listing {
    bindings: Vec<Listed>,
    /// The environment that they extend, if that is known.
    base: Option<Env>,
    has_dots: bool,
}

struct Listed {
    name: Symbol,
    value: Node,
    is_in_map: bool,
}

impl Agreement<'_> {
    pub(super) fn env(&mut self, node: Node, env: Env) {
        match self.reader.page[node] {
            Written::Name(_) => return self.named(node, Thing::Env(env)),
            // Everything that is empty is one node.
            Written::Empty => {}
            _ => {
                self.visit(node, Thing::Env(env));
                self.here.within = Some(node);
            }
        }
        match self.listing(node, env) {
            Some(listing) => self.bindings(listing, env),
            None => self.differ(Cause::Differs),
        }
    }

    fn listing(&mut self, mut node: Node, env: Env) -> Option<Listing> {
        let mut listing = Listing::default();
        let mut spelled_out = Vec::new();
        while self.reader.spend(1) {
            match &*self.reader.page.get(node) {
                Written::Link { readings, rest } => {
                    let reading = readings.first()?;
                    let binding = reading.name(Part::Name).zip(reading.node(Part::Value));
                    let is_in_map = reading.key == Key::InMap;
                    listing.bindings.extend(binding.map(|(name, value)| Listed {
                        name,
                        value,
                        is_in_map,
                    }));
                    if binding.is_none() {
                        listing.has_dots = true;
                        self.inner_gap(Gap::Dots);
                    }
                    node = *rest;
                }
                Written::Empty => return Some(Listing { base: Some(Env::INITIAL), ..listing }),
                Written::Unknown(..) => {
                    self.left_out();
                    return Some(Listing { has_dots: true, ..listing });
                }
                Written::Name(_) if self.thoroughness == Thoroughness::Glance => {
                    return Some(Listing { has_dots: true, ..listing });
                }
                Written::Name(_) => {
                    let parent = self.parent_under(&listing, env);
                    let pinned = parent.filter(|&it| self.pin(node, Thing::Env(it)).is_some());
                    let settled = self
                        .settled(node, Sort::Env)
                        .and_then(|it| if let Thing::Env(env) = it { Some(env) } else { None });
                    if let Some(base) = pinned.or(settled).or(parent) {
                        self.later(Task::Env(node, base));
                        return Some(Listing { base: Some(base), ..listing });
                    }
                    // The name is for no environment of ours, such as one with half a call's parameters.
                    let Some(definition) = self.definition(node, Sort::Env) else {
                        self.left_out();
                        return listing.has_dots.then_some(listing);
                    };
                    (!spelled_out.contains(&definition) && self.reader.spend(spelled_out.len()))
                        .then_some(())?;
                    spelled_out.push(definition);
                    self.reader.note_use(definition);
                    node = self.reader.meaning(definition, Sort::Env).ok()?;
                }
                _ => return None,
            }
        }
        None
    }

    /// The ancestor that `env` extends by just the names in `listing`.
    fn parent_under(&self, listing: &Listing, env: Env) -> Option<Env> {
        let mut names = Vec::new();
        for environment in self.state.environments(env) {
            names.extend(environment.bindings.iter().map(|binding| binding.name));
            if names.len() >= listing.bindings.len() {
                let listed = listing.bindings.iter().map(|it| it.name).collect();
                return (listing.has_dots || sorted_set(names) == sorted_set(listed))
                    .then_some(environment.parent);
            }
        }
        None
    }

    fn bindings(&mut self, mut listing: Listing, env: Env) {
        let (mut own, mut inherited) = self.own_and_inherited(&listing, env);
        self.reader.spend(own.len() + inherited.len());
        // These sorts keep the bindings of each name in order, so that the visible one is first.
        listing.bindings.sort_by_key(|it| it.name.index());
        own.sort_by_key(|it| it.name.index());
        inherited.sort_by_key(|it| it.name.index());
        let listed = &listing.bindings;
        for true_ones in own.chunk_by(|one, other| one.name == other.name) {
            let name = true_ones[0].name;
            match (
                called(listed, name, |it| it.name),
                called(&inherited, name, |it| it.name).first(),
            ) {
                ([], _) if listing.has_dots => {}
                ([], Some(visible)) if visible.value == true_ones[0].value => {}
                ([], Some(_)) => self.differ_about(Detail::Binding(name), Cause::Differs),
                ([], None) => self.differ_about(Detail::Binding(name), Cause::Lacks),
                (listed, _) => self.bindings_of_one_name(listed, true_ones, listing.has_dots),
            }
        }
        let mut names = listed.iter().map(|it| it.name).chain(inherited.iter().map(|it| it.name));
        if let Some(surplus) = names.find(|&name| called(&own, name, |it| it.name).is_empty()) {
            self.differ_about(Detail::Binding(surplus), Cause::Surplus);
        }
    }

    /// The bindings of `env` to compare, and those that `listing` has from its base. Usually the
    /// base is an ancestor, and only the bindings since then need be looked at.
    fn own_and_inherited(&self, listing: &Listing, env: Env) -> (Vec<Binding>, Vec<Binding>) {
        let Some(base) = listing.base else {
            let is_listed =
                |binding: &Binding| listing.bindings.iter().any(|it| it.name == binding.name);
            let nearest = self.state.bindings(env).take(listing.bindings.len());
            let nearest = Vec::from_iter(nearest);
            let is_enough = nearest.iter().all(is_listed)
                && listing
                    .bindings
                    .iter()
                    .all(|it| nearest.iter().any(|near| near.name == it.name));
            return (
                if is_enough { nearest } else { self.state.bindings(env).collect() },
                Vec::new(),
            );
        };
        let mut above = Vec::new();
        let mut reached = env;
        for environment in self.state.environments(env).take_while(|it| it.number > base.number) {
            above.extend(environment.bindings);
            reached = environment.parent;
        }
        let names = sorted_set(above.iter().map(|it| it.name).collect());
        let is_above = |it: &Listed| names.binary_search(&it.name.index()).is_ok();
        if reached == base
            && (base == Env::INITIAL
                || (listing.bindings.len() <= above.len()
                    && listing.bindings.iter().all(is_above)
                    && (listing.has_dots || names.len() <= listing.bindings.len())))
        {
            return (above, Vec::new());
        }
        (self.state.bindings(env).collect(), self.state.bindings(base).collect())
    }

    /// The first must be the visible one, and any others must be among those that it hides.
    fn bindings_of_one_name(&mut self, listed: &[Listed], true_ones: &[Binding], has_dots: bool) {
        let detail = Detail::Binding(listed[0].name);
        let visible = &true_ones[0].value;
        if listed.len() == 1 && (true_ones.len() == 1 || !has_dots) {
            return self.later_about(detail, Task::Value(listed[0].value, visible.clone()));
        }
        let in_order = Vec::from_iter(listed.iter().map(|it| it.value));
        // A map may have its latest binding first or last.
        let reversed =
            listed.iter().all(|it| it.is_in_map).then(|| in_order.iter().rev().copied().collect());
        let fits = |order: Vec<Node>| {
            let mut rest = true_ones.iter();
            order.iter().enumerate().all(|(index, &own)| {
                let candidates = if index == 0 && !has_dots { 1 } else { usize::MAX };
                rest.by_ref()
                    .take(candidates)
                    .any(|it| self.holds(Task::Value(own, it.value.clone())))
            })
        };
        if ![Some(in_order), reversed].into_iter().flatten().any(fits) {
            self.differ_about(detail, Cause::Differs);
        }
    }
}

fn sorted_set(names: Vec<Symbol>) -> Vec<usize> {
    let mut indices = Vec::from_iter(names.into_iter().map(Symbol::index));
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// The items of a sorted list that have this `name`.
fn called<T>(items: &[T], name: Symbol, name_of: fn(&T) -> Symbol) -> &[T] {
    let start = items.partition_point(|it| name_of(it).index() < name.index());
    let length = items[start..].partition_point(|it| name_of(it) == name);
    &items[start..][..length]
}
