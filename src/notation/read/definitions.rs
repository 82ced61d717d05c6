//! What the writer's names stand for.
//!
//! A word does not say what sort of thing it names. So a definition is kept as text, and is read
//! when a use of the name shows whether it is an environment, a continuation, a store or a value.

use rustc_hash::FxHashMap;

use super::Reader;
use super::syntax::Sort;
use super::written::{Gap, Node, Place, Written};
use crate::error::Error;

/// How many names may stand each for the next. Any more are taken for a circle.
const MOST_ALIASES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionId(usize);

#[derive(Default)]
pub struct Definitions {
    all: Vec<Definition>,
    /// Those of each name, in the order of their steps.
    by_name: FxHashMap<String, Vec<DefinitionId>>,
    bytes: usize,
}

pub struct Definition {
    /// The name, as a node.
    pub name: Node,
    pub text: Place,
    /// The index of the step that it stands beside.
    pub step: usize,
    /// What follows the thing, once that has been read.
    pub remark: String,
    /// Whether it has been found true in some other way, and so need not be read.
    pub is_vouched_for: bool,
    /// Whether it has been read as a part of something else, and so has been compared with that.
    is_used: bool,
    meanings: Vec<(Sort, Result<Node, Error>)>,
}

impl Definitions {
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Reader {
    /// Takes in `name = text`, from beside the step with this index. Steps must come in order.
    pub fn add_definition(&mut self, name: &str, text: Place, step: usize) -> DefinitionId {
        let id = DefinitionId(self.definitions.all.len());
        self.definitions.bytes += text.bytes.len();
        self.code.define(name, text.text());
        self.definitions.by_name.entry(name.to_owned()).or_default().push(id);
        let name = self.page.add(Written::Name(name.to_owned()), text.clone());
        let remark = String::new();
        let definition = Definition {
            name,
            text,
            step,
            remark,
            is_vouched_for: false,
            is_used: false,
            meanings: Vec::new(),
        };
        self.definitions.all.push(definition);
        id
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions.all[id.0]
    }

    pub fn defined_name(&self, id: DefinitionId) -> &str {
        if let Written::Name(word) = &self.page[self.definition(id).name] { word } else { "" }
    }

    /// Whether some code, or some other thing, has a definition as a part of it.
    pub fn is_used(&self, id: DefinitionId) -> bool {
        self.definition(id).is_used || self.code.is_abbreviation(self.defined_name(id))
    }

    pub(super) fn note_use(&mut self, id: DefinitionId) {
        self.definitions.all[id.0].is_used = true;
    }

    pub fn vouch_for(&mut self, id: DefinitionId) {
        self.definitions.all[id.0].is_vouched_for = true;
    }

    /// The latest definition of `name` up to the step with this index, or else the first after it.
    pub(super) fn definition_of(&self, name: &str, step: usize) -> Option<DefinitionId> {
        let ids = self.definitions.by_name.get(name)?;
        let later = ids.partition_point(|&id| self.definition(id).step <= step);
        ids.get(later.saturating_sub(1)).copied()
    }

    /// Whether `name`, which has no definition, is our word for the empty thing of this `sort`.
    pub(super) fn is_empty_one(&self, name: &str, sort: Sort) -> bool {
        match sort {
            Sort::Env => name == self.notation.env.empty || name == "ρ0",
            Sort::Store => name == "σ0",
            Sort::Value(_) | Sort::Bindings | Sort::K | Sort::Stack => false,
        }
    }

    /// What a definition says, as a thing of this `sort`.
    pub(super) fn meaning(&mut self, id: DefinitionId, sort: Sort) -> Result<Node, Error> {
        let Definition { text, meanings, .. } = self.definition(id);
        if let Some((_, known)) = meanings.iter().find(|(own, _)| *own == sort) {
            return known.clone();
        }
        let text = text.clone();
        let meaning = match text.text().is_empty() {
            true => Ok((self.page.add_unknown(Gap::Blank, text), String::new())),
            false => self.parse(&text, |parser| parser.before_remark(sort)),
        };
        let definition = &mut self.definitions.all[id.0];
        let meaning = meaning.map(|(node, remark)| {
            // Any word can be read as a name, so that says nothing about where the thing ends.
            if !matches!(self.page[node], Written::Name(_) | Written::Atom(_)) {
                definition.remark = remark;
            }
            node
        });
        definition.meanings.push((sort, meaning.clone()));
        meaning
    }

    /// Whether a definition says anything. It does not if it is a gap, or leads back to its own name.
    pub(super) fn says_something(&mut self, first: DefinitionId, sort: Sort) -> bool {
        let mut id = first;
        for _ in 0..MOST_ALIASES {
            let Ok(meaning) = self.meaning(id, sort) else { return true };
            let next = match &self.page[meaning] {
                Written::Unknown(..) => return false,
                Written::Name(other) => self.definition_of(other, self.definition(id).step),
                _ => None,
            };
            let Some(next) = next else { return true };
            id = next;
        }
        false
    }

    /// Defines `name` as something that has been read already.
    pub(super) fn add_meaning(&mut self, name: &str, sort: Sort, meaning: Node) {
        let id = self.add_definition(name, self.page.place(meaning).clone(), 0);
        self.definitions.all[id.0].meanings.push((sort, Ok(meaning)));
    }
}
