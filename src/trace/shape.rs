//! Which keys a trace can have, and where.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde_json::Value as Json;

use super::format;

/// Keys that depend on layout or wording.
pub const NOT_COMPARED: &[&str] = &["span", "explanation", "message"];

/// The keys that the format has at some place in a trace, and below it.
#[derive(Default)]
pub struct Shape {
    keys: BTreeMap<String, Shape>,
}

/// The shape of a whole trace, taken from the schema so that the two cannot drift apart.
pub static TRACE: LazyLock<Shape> = LazyLock::new(|| {
    let schema = format::schema();
    let mut shape = Shape::default();
    shape.add(schema.as_value(), schema.as_value());
    shape
});

impl Shape {
    fn add(&mut self, schema: &Json, root: &Json) {
        let referred =
            schema["$ref"].as_str().and_then(|path| root.pointer(path.trim_start_matches('#')));
        let alternatives = schema["anyOf"].as_array().into_iter().flatten();
        for same_place in referred.into_iter().chain(schema.get("items")).chain(alternatives) {
            self.add(same_place, root);
        }
        for (key, below) in schema["properties"].as_object().into_iter().flatten() {
            self.keys.entry(key.clone()).or_default().add(below, root);
        }
    }

    pub fn get(&self, key: &str) -> Option<&Shape> {
        self.keys.get(key)
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.keys.keys().map(String::as_str)
    }

    /// Whether `record` has any key that is compared.
    pub fn is_pinned_by(&self, record: &Json) -> bool {
        let pins = |(key, below): (&String, &Shape)| match record.get(key) {
            Some(value) if value.is_object() => below.is_pinned_by(value),
            value => value.is_some() && !NOT_COMPARED.contains(&key.as_str()),
        };
        self.keys.iter().any(pins)
    }

    /// `actual` with only the keys that `model` has. Keys of `model` that are not ours stay.
    pub fn project(&self, model: &Json, actual: &Json) -> Json {
        match (model, actual) {
            (Json::Object(model), Json::Object(actual)) => {
                let project = |(key, old): (&String, &Json)| match self.get(key) {
                    Some(below) => Some((
                        key.clone(),
                        below.project(old, actual.get(key).or(none_like(old).as_ref())?),
                    )),
                    None => Some((key.clone(), old.clone())),
                };
                Json::Object(model.iter().filter_map(project).collect())
            }
            (Json::Array(model), Json::Array(actual)) if !model.is_empty() => {
                let model_for = |index: usize| &model[index.min(model.len() - 1)];
                actual
                    .iter()
                    .enumerate()
                    .map(|(index, item)| self.project(model_for(index), item))
                    .collect()
            }
            _ => actual.clone(),
        }
    }
}

/// What `cek` means by leaving out a list.
fn none_like(old: &Json) -> Option<Json> {
    old.is_array().then(|| Json::Array(Vec::new()))
}
