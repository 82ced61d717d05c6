//! Version 1 of the trace format. `cek schema` is made from these types and their comments.

use std::borrow::Cow;
use std::ops::Not;
use std::sync::Arc;

use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::json;

use crate::notation::RuleName;
use crate::run::{MaxSteps, Output};
use crate::wording::sentence::Sentence;
use crate::wording::text::Text;

pub const FORMAT: &str = "cek-trace";
pub const VERSION: u64 = 1;

/// A run of the CEK machine, as `cek trace --format json` writes it.
#[derive(JsonSchema)]
#[schemars(title = "cek trace, version 1")]
#[expect(dead_code, reason = "a trace is streamed, so only its schema needs it whole")]
struct Trace {
    #[serde(flatten)]
    header: Header,
    steps: Vec<Step>,
    result: Outcome,
}

pub fn schema() -> Schema {
    schema_of::<Trace>()
}

/// The schema of a kind of document, as we publish it.
pub fn schema_of<Document: JsonSchema>() -> Schema {
    let mut schema = schemars::schema_for!(Document);
    // Formats such as `uint64` are no part of JSON Schema, and a strict validator refuses them.
    RecursiveTransform(|part: &mut Schema| _ = part.remove("format")).transform(&mut schema);
    schema
}

/// As [`schema`], for a trace that may leave any key out, and that a person may have written.
pub fn partial_schema() -> Schema {
    let mut schema = schema();
    schema.insert("title".into(), "partial cek trace, version 1".into());
    let mut loosen = RecursiveTransform(|part: &mut Schema| {
        part.remove("required");
        part.remove("maxLength");
    });
    loosen.transform(&mut schema);
    let shorthands: [(&str, &[&str]); 2] =
        [("Value", &["string", "number", "boolean", "array"]), ("Step", &["string"])];
    for (name, types) in shorthands {
        if let Some(record) = schema.pointer_mut(&format!("/$defs/{name}")) {
            let others = types.iter().map(|other| json!({ "type": other }));
            let alternatives: Vec<_> = [record.take()].into_iter().chain(others).collect();
            *record = json!({ "anyOf": alternatives });
        }
    }
    schema
}

/// What was run, and how.
#[derive(Clone, Serialize, JsonSchema)]
pub struct Header {
    #[schemars(extend("const" = FORMAT))]
    pub format: &'static str,
    #[schemars(extend("const" = VERSION))]
    pub version: u64,
    pub language: &'static str,
    pub semantics: Semantics,
    /// Whether a change that a step leaves out means that there was none.
    pub complete: bool,
    /// The first step written, if `--from` was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<u64>,
    /// The last step to write, if `--to` was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<u64>,
    /// The limit on steps, if `--max-steps` was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_steps: Option<MaxSteps>,
    /// Whether `--normalize` was given.
    #[serde(skip_serializing_if = "Not::not")]
    #[schemars(default)]
    pub normalize: bool,
    /// Whether `--letters` was given.
    #[serde(skip_serializing_if = "Not::not")]
    #[schemars(default)]
    pub letters: bool,
    /// The seed of the random numbers, if `--seed` was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The program, with LF line endings.
    pub source: String,
}

#[derive(Clone, Serialize, JsonSchema)]
pub struct Semantics {
    #[schemars(extend("enum" = ["lexical", "dynamic"]))]
    pub scope: &'static str,
    #[schemars(extend("enum" = ["value", "reference", "name", "need"]))]
    pub passing: &'static str,
}

/// Start line, start column, end line and end column, from 1. Columns count Unicode characters,
/// and the end is just past the last one.
pub type Span = [u32; 4];

/// One configuration, and what changed on the way to it.
///
/// The first step of a trace that starts late lists all that is reachable in place of changes.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Step {
    pub step: u64,
    /// The rule that led here. `cek rules` lists them.
    #[schemars(with = "String")]
    pub rule: RuleName,
    pub mode: Mode,
    /// In eval mode, the expression to evaluate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expr: Option<Arc<Text>>,
    /// In apply mode, the value given to the continuation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    /// Where `expr` is. In apply mode, the expression of the top frame, or else the whole phrase.
    #[serde(default)]
    pub span: Span,
    /// In eval mode, the id of the environment. 0 is the initial one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<u64>,
    /// The id of the continuation's top frame. 0 is Show.
    pub k: u64,
    /// How many steps have changed the store.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub store: u64,
    /// How many frames the step took off the continuation.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub pop: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub push: Vec<Frame>,
    /// New environments.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub envs: Vec<Environment>,
    /// An environment in which a name that was unassigned now has its value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assigned: Option<Environment>,
    /// The id of the environment that later phrases start in, if that has changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub toplevel: Option<u64>,
    /// New closures.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub closures: Vec<Closure>,
    /// New pairs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pairs: Vec<Pair>,
    /// New integers that do not fit in 64 bits.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub integers: Vec<Integer>,
    /// New exact fractions.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fractions: Vec<Fraction>,
    /// New strings.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub strings: Vec<Str>,
    /// New records, structs, promises, hash tables and terms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub records: Vec<Record>,
    /// Only in the first step of a trace that starts late: the reachable cells.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Cell>,
    /// New cells.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alloc: Vec<Cell>,
    /// Cells written.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub write: Vec<Cell>,
    /// What the step printed, with the phrase's reply if it reached one.
    #[serde(default, skip_serializing_if = "Output::is_empty")]
    #[schemars(with = "String")]
    pub output: Output,
    /// With `--explain`: the step as a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<String>")]
    pub explanation: Option<Sentence>,
    /// With `--full`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub configuration: Option<Configuration>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    #[default]
    Eval,
    Apply,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Value {
    #[serde(rename = "type")]
    pub kind: ValueKind,
    pub text: Text,
    /// The id of the closure, pair, big integer, fraction or string, of the record behind a record, struct,
    /// promise, hash table or term, or of a continuation's top frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<u64>,
    /// The cell that an address stands for, or the first of a vector's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u64>,
    /// How many cells a vector has. Their addresses are consecutive.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<u64>,
    /// The n of a delayed argument tn.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thunk: Option<u64>,
    /// The environment of a delayed expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<u64>,
    /// Where a delayed expression is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Kind")]
pub enum ValueKind {
    Int,
    Bool,
    Unit,
    Nil,
    Pair,
    Closure,
    Primitive,
    Address,
    Continuation,
    Thunk,
    Float,
    Fraction,
    String,
    Symbol,
    Vector,
    Record,
    Char,
    Struct,
    Promise,
    Hash,
    Term,
}

/// A frame on a continuation.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Frame {
    /// The number of the step that pushed it.
    pub id: u64,
    pub text: Text,
    #[serde(default)]
    pub span: Span,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<u64>,
    /// The id of the frame that this one replaces, if it holds that one's values too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extends: Option<u64>,
    /// The values that it holds, in order, after any of the frame that it extends.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Value>,
    /// The id of the frame below. 0 is Show.
    pub next: u64,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Environment {
    /// The n of ρn.
    pub id: u64,
    /// Innermost first.
    pub bindings: Vec<Binding>,
    pub parent: u64,
}

/// A name with its value, or with its address where variables live in the store.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Binding {
    pub name: String,
    /// It is null while a `let rec` name is unassigned.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "present")]
    pub value: Option<Option<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u64>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Closure {
    /// The n of cn.
    pub id: u64,
    /// Its label, in a page. A JSON trace has none.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    #[schemars(skip)]
    pub name: Option<Box<str>>,
    pub code: Arc<Text>,
    #[serde(default)]
    pub span: Span,
    /// Left out under dynamic scope.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub env: Option<u64>,
}

/// In a program that can change a pair, each half is the address of its cell.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Pair {
    pub id: u64,
    pub head: Value,
    pub tail: Value,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Integer {
    pub id: u64,
    /// Never shortened.
    pub digits: Arc<str>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Fraction {
    pub id: u64,
    /// The digits of its lowest terms, never shortened.
    pub numerator: String,
    pub denominator: String,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "StringRecord")]
pub struct Str {
    pub id: u64,
    /// Never shortened, and without quotes.
    pub characters: Arc<str>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Record {
    pub id: u64,
    /// What it is, unless the program wrote it out: its constructor, such as `point`, `promise` or
    /// `hash`, or for a term, `variable` or `term`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In the order written. One that can be assigned has an address in place of a value.
    pub fields: Vec<Binding>,
}

/// A cell of the store, by `address`, or a delayed argument beside the store, by `thunk`.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Cell {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub address: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thunk: Option<u64>,
    /// It is null before the first write.
    pub value: Option<Value>,
}

/// A whole configuration, spelled out.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Configuration {
    /// Innermost first, without the initial environment. It is empty in apply mode.
    pub env: Vec<Binding>,
    /// Top first, ending in Show.
    pub k: Vec<FrameText>,
    pub store: Vec<Cell>,
    /// Delayed arguments that take no address.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub thunks: Vec<Cell>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct FrameText {
    pub text: Arc<Text>,
}

/// How the run ended.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Outcome {
    pub status: Status,
    /// The number of the last step.
    pub steps: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    /// What `cek run` would have printed.
    pub output: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Problem>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Value,
    Error,
    Limit,
    Stopped,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Problem {
    pub kind: Cow<'static, str>,
    #[serde(default)]
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
}

fn is_zero(number: &u64) -> bool {
    *number == 0
}

/// Tells a key that is null from one that is left out.
fn present<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Option<Value>>, D::Error> {
    Option::deserialize(input).map(Some)
}
