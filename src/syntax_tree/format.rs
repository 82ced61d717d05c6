//! Version 1 of the tree format. `cek schema --tree` is made from these types and their comments.
//!
//! Students' programs match on these tags and keys, so none may be renamed or removed.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;
use serde_json::Value as Json;

use crate::trace::format::{Semantics, schema_of};

pub const FORMAT: &str = "cek-tree";
pub const VERSION: u64 = 1;

pub fn schema() -> Schema {
    schema_of::<Document>()
}

/// A program's syntax tree, as `cek parse --format json` writes it.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "cek syntax tree, version 1")]
pub struct Document {
    #[schemars(extend("const" = FORMAT))]
    pub format: &'static str,
    #[schemars(extend("const" = VERSION))]
    pub version: u64,
    pub language: &'static str,
    pub semantics: Semantics,
    /// The program's definitions and expressions, in order. Most languages have just one.
    pub phrases: Vec<Part>,
}

/// Stands for a node, by its index in the core tree. A writer puts the node in its place.
#[derive(Serialize)]
pub struct Part {
    pub node_index: usize,
}

impl Part {
    /// The part that `json` is the serialised form of, if it is one.
    pub fn of(json: &Json) -> Option<Part> {
        Some(Part { node_index: json.get("node_index")?.as_u64()?.try_into().ok()? })
    }
}

impl JsonSchema for Part {
    fn schema_name() -> Cow<'static, str> {
        Node::schema_name()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        Node::json_schema(generator)
    }
}

/// One form of the program. Its `tag` says which.
#[derive(Serialize, JsonSchema)]
#[serde(tag = "tag", rename_all = "kebab-case")]
pub enum Node<'t> {
    /// An integer, in decimal. It is a string, so that no reader rounds a large one.
    Int {
        #[schemars(regex(pattern = "^-?[0-9]+$"))]
        value: String,
    },
    /// A float, in the fewest digits that read back exactly, or `inf`, `-inf` or `NaN`.
    Float { value: String },
    /// An exact fraction, in its lowest terms.
    Fraction { numerator: &'t str, denominator: &'t str },
    /// `true` or `false`, in a language where they are not names.
    Bool { value: bool },
    /// `()`, or the value of a branch that the program leaves out.
    Unit,
    /// The empty list.
    Nil,
    /// A string, with its escapes already read.
    String { value: &'t str },
    /// A symbol in a quotation.
    Symbol { value: &'t str },
    /// A character.
    Char { value: char },
    /// A variable, or a name of the initial environment.
    Var { name: &'t str },
    /// A function.
    Lambda {
        params: Vec<&'t str>,
        /// The parameter that takes a list of any further arguments.
        #[serde(skip_serializing_if = "Option::is_none")]
        rest: Option<&'t str>,
        body: Part,
    },
    /// A call. In a curried language it has one argument.
    Call { function: Part, args: Vec<Part> },
    /// An operator with one operand.
    Unary {
        op: &'t str,
        /// The operator's name, if the program binds it somewhere. Where it does, call that.
        #[serde(skip_serializing_if = "Option::is_none")]
        rebindable: Option<&'t str>,
        operand: Part,
    },
    /// An operator with two operands.
    Binary {
        op: &'t str,
        /// The operator's name, if the program binds it somewhere. Where it does, call that.
        #[serde(skip_serializing_if = "Option::is_none")]
        rebindable: Option<&'t str>,
        left: Part,
        right: Part,
    },
    /// Evaluates `right` only if `left` is true.
    And { left: Part, right: Part },
    /// Evaluates `right` only if `left` is false.
    Or { left: Part, right: Part },
    /// Takes `then` if the test is true.
    If { test: Part, then: Part, r#else: Part },
    /// Takes `then` if the test is 0.
    If0 { test: Part, then: Part, r#else: Part },
    /// Binds one name.
    Let { name: &'t str, value: Part, body: Part },
    /// Binds any other number of names at once. The values cannot see them.
    LetParallel { bindings: Vec<Binding<'t>>, body: Part },
    /// Binds functions that can see each other. Each value is a `lambda`.
    Letrec { bindings: Vec<Binding<'t>>, body: Part },
    /// Binds a name that its own value can see, where that is no `lambda`.
    LetrecValue { name: &'t str, value: Part, body: Part },
    /// Calls `function`, which can see itself as `name`. The arguments cannot.
    NamedLet { name: &'t str, args: Vec<Part>, function: Part },
    /// Binds `names` with no values yet, evaluates the items in turn, and then the body.
    Block { names: Vec<&'t str>, items: Vec<Part>, body: Part },
    /// An item of a `block` that gives one of its names a value.
    Init { name: &'t str, value: Part },
    /// Binds two names to the halves of a pair.
    Unpair { names: Vec<&'t str>, value: Part, body: Part },
    /// A phrase that binds a name for the phrases after it.
    Define { name: &'t str, value: Part },
    /// As `define`, for a `lambda` that can see itself.
    DefineRec { name: &'t str, value: Part },
    /// Evaluates both, and gives the value of the second.
    Seq { first: Part, second: Part },
    /// A loop.
    While { test: Part, body: Part },
    /// Assigns a variable.
    Set { name: &'t str, value: Part },
    /// `name += value` and its like, which read the variable first.
    SetOp { name: &'t str, op: &'t str, value: Part },
    /// A reference to a variable's own cell.
    Location { name: &'t str },
    /// A pair whose halves are passed as arguments are.
    Pair { first: Part, second: Part },
    /// Makes a record.
    Record { fields: Vec<RecordField<'t>> },
    /// Reads a field of a record.
    GetField { record: Part, field: &'t str },
    /// Assigns a field of a record.
    SetField { record: Part, field: &'t str, value: Part },
    /// Binds the current continuation.
    Letcc { name: &'t str, body: Part },
    /// Evaluates `second` only if `first` fails.
    Orelse { first: Part, second: Part },
    /// Evaluates `handler`, with `name` bound to the value, if the body raises one.
    Try {
        body: Part,
        name: &'t str,
        handler: Part,
        /// Whether it is a test, which fails if the body raises nothing.
        must_raise: bool,
    },
    /// Ends the run with the error `uncaught`.
    Abort,
    /// Evaluates the body, and lists the environment and the store.
    Debug { body: Part },
    /// A promise to evaluate the body.
    Delay { body: Part },
    /// A quotation or a quasiquotation. Its datum is a constant or a `datum`.
    Quote { datum: Part },
    /// A part of a quotation that has parts of its own.
    Datum { kind: DatumKind, items: Vec<Part> },
    /// A phrase that declares a type of struct, and binds its functions.
    Struct {
        name: &'t str,
        /// The type that it extends. Its fields start with that one's.
        #[serde(skip_serializing_if = "Option::is_none")]
        parent: Option<&'t str>,
        /// Whether two are equal if their fields are.
        transparent: bool,
        fields: Vec<StructField<'t>>,
        functions: Vec<StructFunction<'t>>,
    },
    /// Takes the first `clause` that fits the subject.
    Match { subject: Part, clauses: Vec<Part> },
    /// A clause of a `match`. Its pattern is a `pattern`, a `var`, a constant or a `quote`.
    Clause {
        /// The variables of the pattern.
        names: Vec<&'t str>,
        pattern: Part,
        #[serde(skip_serializing_if = "Option::is_none")]
        guard: Option<Part>,
        body: Part,
    },
    /// A pattern that has patterns as its items.
    Pattern {
        kind: PatternKind,
        /// For `struct`, the type. For `predicate`, the predicate.
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<&'t str>,
        /// For `repeat`, the fewest values that it fits.
        #[serde(skip_serializing_if = "Option::is_none")]
        at_least: Option<u8>,
        items: Vec<Part>,
    },
}

#[derive(Serialize, JsonSchema)]
pub struct Binding<'t> {
    pub name: &'t str,
    pub value: Part,
}

#[derive(Serialize, JsonSchema)]
pub struct RecordField<'t> {
    pub name: &'t str,
    pub mutable: bool,
    pub value: Part,
}

#[derive(Serialize, JsonSchema)]
pub struct StructField<'t> {
    pub name: &'t str,
    pub mutable: bool,
}

#[derive(Serialize, JsonSchema)]
pub struct StructFunction<'t> {
    pub name: &'t str,
    pub role: Role,
    /// For an accessor or a mutator, the position of its field, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub index: Option<usize>,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Constructor,
    Predicate,
    Accessor,
    Mutator,
}

/// The last item of a `dotted` list is its tail. The one item of an `unquote` or an
/// `unquote-splicing` is an expression.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum DatumKind {
    List,
    Dotted,
    Vector,
    Unquote,
    UnquoteSplicing,
}

/// `_` is an `and` of no items, and `(cons a b)` is `dotted`. A predicate that the program has to
/// evaluate is an `and` too, and the clause's guard calls it.
#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum PatternKind {
    List,
    Dotted,
    Vector,
    Repeat,
    And,
    Or,
    Not,
    Predicate,
    Struct,
}
