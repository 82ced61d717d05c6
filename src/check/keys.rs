//! Which keys a trace can have, and where.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

use serde_json::{Value as Json, json};

use crate::machine::Rule;
use crate::trace::format;
use crate::wording::pattern::is_left_out;

/// Keys that depend on layout or wording.
const NOT_COMPARED: &[&str] = &["span", "explanation", "message"];

/// The keys that the format has at some place in a trace, and below it.
#[derive(Default)]
pub struct Shape {
    keys: BTreeMap<String, Shape>,
    pub is_ignored: bool,
    /// Whether it is a line of the program's language, which may have been shortened.
    pub is_text: bool,
    is_number: bool,
    is_list: bool,
    /// What leaving the key out means in a complete trace, besides null and the empty list.
    pub default: Option<Json>,
}

/// The two kinds of record in a trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record {
    Step,
    Result,
}

/// A place in a record, such as `envs[0].parent`.
#[derive(Clone, Debug)]
pub struct Path {
    pub record: Record,
    /// Each key, with an index if it holds a list.
    pub keys: Vec<(&'static str, Option<usize>)>,
}

/// The shape of a whole trace, taken from the schema so that the two cannot drift apart.
pub static TRACE: LazyLock<Shape> = LazyLock::new(|| {
    let schema = format::schema();
    let mut shape = Shape::default();
    shape.add(schema.as_value(), schema.as_value());
    shape
});

impl Record {
    pub fn key(self) -> &'static str {
        match self {
            Record::Step => "steps",
            Record::Result => "result",
        }
    }

    pub fn shape(self) -> &'static Shape {
        &TRACE.keys[self.key()]
    }

    /// Rewrites a hand-written record in the form that `cek` writes.
    pub fn normalized(self, written: Json) -> Json {
        let written = if written.is_string() { json!({ "rule": written }) } else { written };
        let mut record = self.shape().normalized(written).unwrap_or_default();
        if let Some(rule) = record["rule"].as_str().and_then(Rule::typed_as) {
            record["rule"] = rule.name().into();
        }
        record
    }
}

/// The keys that steps have.
pub fn step_keys() -> impl Iterator<Item = &'static str> {
    Record::Step.shape().keys.keys().map(String::as_str)
}

impl Path {
    pub fn to(record: Record) -> Path {
        Path { record, keys: Vec::new() }
    }

    /// The key of a step that it starts with.
    pub fn step_key(&self) -> Option<&'static str> {
        self.keys.first().filter(|_| self.record == Record::Step).map(|&(key, _)| key)
    }

    /// What `record` has here. Where no index is given, any item of a list will do.
    pub fn within<'j>(&self, record: &'j Json) -> Option<&'j Json> {
        let mut found = vec![record];
        for &(key, index) in &self.keys {
            let items = |value: &'j Json| match (value, index) {
                (Json::Array(items), Some(index)) => items.get(index..=index).unwrap_or_default(),
                (Json::Array(items), None) => items,
                _ => std::slice::from_ref(value),
            };
            found = found.into_iter().filter_map(|found| found.get(key)).flat_map(items).collect();
        }
        found.first().copied()
    }

    /// Whether `other` is this place, or one inside it, in any item of a list.
    pub fn leads_to(&self, other: &Path) -> bool {
        self.record == other.record
            && self.keys.len() <= other.keys.len()
            && self.keys.iter().zip(&other.keys).all(|(own, other)| own.0 == other.0)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let root = (self.record == Record::Result).then(|| self.record.key().to_owned());
        let keys = self
            .keys
            .iter()
            .map(|(key, index)| index.map_or(key.to_string(), |index| format!("{key}[{index}]")));
        out.write_str(&root.into_iter().chain(keys).collect::<Vec<_>>().join("."))
    }
}

impl Shape {
    fn add(&mut self, schema: &Json, root: &Json) {
        self.is_text |= schema.get("maxLength").is_some();
        self.is_list |= schema.get("items").is_some();
        self.is_number |= schema.get("minimum").is_some();
        let referred =
            schema["$ref"].as_str().and_then(|path| root.pointer(path.trim_start_matches('#')));
        let alternatives = schema["anyOf"].as_array().into_iter().flatten();
        for same_place in referred.into_iter().chain(schema.get("items")).chain(alternatives) {
            self.add(same_place, root);
        }
        for (key, below) in schema["properties"].as_object().into_iter().flatten() {
            let shape = self.keys.entry(key.clone()).or_default();
            shape.is_ignored = NOT_COMPARED.contains(&key.as_str());
            shape.default = match key.as_str() {
                "pop" | "store" => Some(0.into()),
                "output" => Some("".into()),
                _ => None,
            };
            shape.add(below, root);
        }
    }

    pub fn get(&self, key: &str) -> Option<&Shape> {
        self.keys.get(key)
    }

    /// As `get`, with the format's own copy of the key.
    pub fn entry(&'static self, key: &str) -> Option<(&'static str, &'static Shape)> {
        self.keys.get_key_value(key).map(|(key, shape)| (key.as_str(), shape))
    }

    /// Rewrites what a person wrote as `cek` would write it: a value `42` becomes `{"text":"42"}`,
    /// and a number `"0"` becomes 0. A blank, or a text of only dots, gives `None`.
    fn normalized(&self, written: Json) -> Option<Json> {
        let has_text = self.get("text").is_some();
        Some(match written {
            Json::Null => Json::Null,
            Json::Object(keys) => {
                let entry = |(key, value): (String, Json)| match self.get(&key) {
                    Some(below) => Some((key, below.normalized(value)?)),
                    None => Some((key, value)),
                };
                Json::Object(keys.into_iter().filter_map(entry).collect())
            }
            Json::Array(items)
                if items.iter().all(Json::is_object) && (self.is_list || !has_text) =>
            {
                items.into_iter().filter_map(|item| self.normalized(item)).collect()
            }
            Json::String(text) if is_left_out(&text) && self.default.is_none() => return None,
            Json::String(text) if self.is_number => {
                text.trim().parse::<u64>().map_or(text.into(), Json::from)
            }
            Json::String(text) if has_text => json!({ "text": text }),
            Json::String(text) => text.into(),
            other if has_text && !self.is_list => json!({ "text": other.to_string() }),
            other if self.is_text => other.to_string().into(),
            other => other,
        })
    }

    /// Whether `record` has any key that is compared.
    pub fn is_pinned_by(&self, record: &Json) -> bool {
        let pins = |(key, below): (&String, &Shape)| match record.get(key) {
            Some(value) if value.is_object() => below.is_pinned_by(value),
            value => value.is_some() && !below.is_ignored,
        };
        self.keys.iter().any(pins)
    }

    /// `actual` with only the keys that `model` has. Keys of `model` that are not ours stay.
    pub fn project(&self, model: &Json, actual: &Json) -> Json {
        match (model, actual) {
            (Json::Object(model), Json::Object(actual)) => {
                let project = |(key, old): (&String, &Json)| match self.get(key) {
                    Some(below) => {
                        // `cek` leaves out a list that is empty.
                        let no_items = old.is_array().then(|| json!([]));
                        let new = actual.get(key).or(no_items.as_ref())?;
                        Some((key.clone(), below.project(old, new)))
                    }
                    None => Some((key.clone(), old.clone())),
                };
                Json::Object(model.iter().filter_map(project).collect())
            }
            (Json::Array(model), Json::Array(actual)) if !model.is_empty() => {
                let model_for = |index: usize| &model[index.min(model.len() - 1)];
                let item = |(index, item)| self.project(model_for(index), item);
                actual.iter().enumerate().map(item).collect()
            }
            _ => actual.clone(),
        }
    }
}
