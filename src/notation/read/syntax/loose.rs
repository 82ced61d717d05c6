//! What a person may write besides a notation's own templates.
//!
//! A text is read exactly if it can be, and loosely if not. So these freedoms never change the
//! meaning of what a notation prints.

use super::patterns::{Chain, Item, Link, Pattern, Patterns};
use super::tokens::split;
use crate::notation::Notation;
use crate::notation::definition::{EnvShape, Part};
use crate::notation::read::written::Key;

const EMPTY_CONTINUATIONS: [&str; 8] = ["Show", "mt", "halt", "done", "nil", "■", "∅", "[]"];
const EMPTY_ENVIRONMENTS: [&str; 2] = ["∅", "[]"];
const HOLES: [&str; 3] = ["□", "○", "•"];

/// What may stand between a name or a cell and its value.
const SIGNS: [&str; 4] = ["↦", "=", ":=", ":"];

impl Patterns {
    /// Those for `notation` as people write it.
    pub fn loose(notation: &Notation, is_dynamic: bool) -> Patterns {
        let mut patterns = Patterns { is_loose: true, ..Patterns::of(notation, is_dynamic) };
        let fixed = |template: &str| Pattern::fixed(Key::Any, template);
        patterns.closures.extend(Patterns::of(notation, !is_dynamic).closures);
        patterns.closures.extend(["($code, $env)", "⟨$code, $env⟩"].map(fixed));
        patterns.closures.dedup();
        patterns.add_maps();

        // Korea's □ is the empty continuation.
        let is_free = |mark: &&str| *mark != notation.k.empty;
        patterns.holes.extend(HOLES.into_iter().filter(is_free).map(split));
        let Patterns { env, k, stack, eval, apply, apply_closure, .. } = &mut patterns;
        k.loosen(&EMPTY_CONTINUATIONS);
        stack.loosen(&EMPTY_CONTINUATIONS);
        let extensions =
            [",", "↦", "="].map(|sign| fixed(&format!("($name {sign} $value) : $env")));
        // Which bindings have cells is for the language to say.
        env.links.retain(|link| link.before.key == Key::Any);
        if let EnvShape::Chain { extend, cell } = &notation.env.shape
            && extend != cell
        {
            let own = [extend, cell].map(|template| Pattern::of(Key::Any, template));
            let others = own.into_iter().filter(|it| !extensions.contains(it));
            env.links.extend(others.filter_map(|it| Link::of(it, Part::Env)));
        }
        env.links.extend(extensions.into_iter().filter_map(|it| Link::of(it, Part::Env)));
        env.loosen(&EMPTY_ENVIRONMENTS);
        for lines in [eval, apply, apply_closure] {
            for part in [Part::K, Part::Stack] {
                let shorter = Vec::from_iter(lines.iter().filter_map(|it| leaving_off(it, part)));
                lines.extend(shorter);
            }
        }
        patterns
    }

    fn add_maps(&mut self) {
        let maps = ["{$bindings}", "[$bindings]", "$bindings"];
        self.maps.extend(maps.map(|map| Pattern::fixed(Key::Any, map)));
        self.updates = vec![["[", "]"], ["{", "}"]];
        let entries = |key: Key, first: &str| {
            let signed =
                SIGNS.map(|sign| Pattern::fixed(key.clone(), &format!("{first} {sign} $value")));
            let pair = Pattern::fixed(key, &format!("({first}, $value)"));
            signed.into_iter().chain([pair, Pattern { key: Key::Elided, items: vec![Item::Gap] }])
        };
        self.bindings.extend(entries(Key::InMap, "$name"));
        self.cells = entries(Key::Any, "$address").collect();
    }
}

impl Chain {
    /// Allows more words for the empty chain, dots for some links, and no end after the last.
    fn loosen(&mut self, empty: &[&str]) {
        self.empty.extend(empty.iter().map(|word| split(word)));
        let mut joints: Vec<Vec<String>> = Vec::new();
        for Link { before, after } in &self.links {
            if let Some((items, joint)) =
                without_joint(&before.items).filter(|_| after.items.is_empty())
            {
                self.last_links.push(Pattern { key: before.key.clone(), items });
                joints.extend((!joints.contains(&joint)).then_some(joint));
            }
        }
        let elided = |items| Pattern { key: Key::Elided, items };
        self.links.extend(joints.into_iter().map(|joint| Link {
            before: elided(vec![Item::Gap, Item::Literal(joint)]),
            after: elided(Vec::new()),
        }));
    }
}

/// `items` without the marks at their end that join them to the rest of a list, and those marks.
fn without_joint(items: &[Item]) -> Option<(Vec<Item>, Vec<String>)> {
    let [firsts @ .., Item::Literal(last)] = items else { return None };
    let length =
        last.iter().rev().take_while(|mark| matches!(mark.as_str(), ":" | "," | ";")).count();
    let (own, joint) = last.split_at(last.len() - length);
    let own = Some(own.to_vec()).filter(|it| !it.is_empty()).map(Item::Literal);
    (length > 0).then(|| ([firsts, own.as_slice()].concat(), joint.to_vec()))
}

/// A line such as `⟨$k || $value :: $stack⟩`, for when the list `part` is empty and is left off.
fn leaving_off(line: &Pattern, part: Part) -> Option<Pattern> {
    let at = line.items.iter().position(|item| *item == Item::Part(part))?;
    let (before, _) = without_joint(&line.items[..at]).filter(|(_, joint)| joint[0] == ":")?;
    let items = [&before, &[Item::LeftOff(part)][..], &line.items[at + 1..]].concat();
    Some(Pattern { key: Key::Any, items })
}
