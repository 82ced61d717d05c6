//! What a text says, before its names are followed.

use std::ops::{Index, Range};
use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::machine::{Builtin, CellName, RecordKind, Rule};
use crate::notation::definition::Part;
use crate::state::Context;
use crate::syntax::{ExprId, Field, Source, Symbol};

/// Something [`Written`] on a [`Page`]. Things that are written alike are one node, which gives
/// back much of the sharing that writing in place loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(usize);

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Written {
    /// `ρ2`, `k7`, `fact#3`, or a word of the writer's own.
    Name(String),
    /// Something that is not said. The number tells it from others, which may stand for other things.
    Unknown(Gap, usize),
    /// The empty environment, continuation, stack or store.
    Empty,
    /// A binding, a frame, an entry of a stack or a cell of a store, on the `rest`. Several
    /// templates may fit it, and then the stack or the right frame decides between them.
    Link {
        readings: Vec<Reading>,
        rest: Node,
    },
    Atom(Atom),
    /// `a1` or `t1`, which may be a value or the place of one.
    Cell(CellName),
    Closure {
        lambda: ExprId,
        env: Option<Node>,
    },
    Delayed {
        expr: ExprId,
        env: Node,
    },
    Continuation {
        k: Node,
        stack: Option<Node>,
    },
    /// A chain of pairs. It `is_list` in a language where a list is not a pair.
    Pairs {
        heads: Vec<Node>,
        tail: Node,
        is_list: bool,
    },
    Vector {
        first_address: u64,
        length: usize,
    },
    Record(Vec<(Field, Node)>),
    /// `(point 1 2)`, `(hash 'a 1)` and the like.
    Constructed {
        kind: RecordKind,
        fields: Vec<Node>,
    },
    /// A term in normal form, as an expression.
    Term(ExprId),
    /// A frame in the program's own syntax.
    Frame(Frame),
    /// The value in the control, which the frame of a built-in such as `map` holds too.
    Given,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gap {
    /// `…`, which may stand for several things in a row.
    Dots,
    /// `____`, or an empty cell of a table.
    Blank,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Integer(BigInt),
    Fraction([BigInt; 2]),
    /// The bits of an `f64`.
    Float(u64),
    String(String),
    Symbol(String),
    Bool(bool),
    Unit,
    Nil,
    Char(char),
    Primitive(&'static Builtin),
    StructFunction(usize),
    Unset,
    Failed,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Frame {
    pub site: ExprId,
    pub context: Context,
    pub values: Vec<Node>,
    pub env: Option<Node>,
}

/// One template's way of reading a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reading {
    pub key: Key,
    pub parts: Vec<(Part, Filled)>,
}

/// What a template is for, among those of its kind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// It has no rival, or it is `k.other`.
    Any,
    /// The frames that a rule pushes, perhaps only for one operator.
    Rule(Rule, Option<String>),
    /// A binding, in a notation that shows whether the variable has a cell.
    Binding { has_cell: bool },
    /// A binding in a map, where it may come before or after one that it hides.
    InMap,
    /// `… : `, which stands for any number of links.
    Elided,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Filled {
    Node(Node),
    Expr(ExprId),
    Name(Symbol),
    Operator(String),
    Parameters(Parameters),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameters {
    pub names: Vec<Symbol>,
    pub has_rest: bool,
}

/// A configuration. Its value, if it has one, is the part `Value`.
#[derive(Clone)]
pub struct Configuration {
    pub reading: Reading,
    pub place: Place,
}

/// Where something is written.
#[derive(Clone)]
pub struct Place {
    pub source: Arc<Source>,
    pub bytes: Range<usize>,
}

/// All that has been read so far.
#[derive(Default)]
pub struct Page {
    /// Each with the latest place where it is written.
    nodes: Vec<(Rc<Written>, Place)>,
    known: FxHashMap<Rc<Written>, Node>,
    /// For some frames of built-ins, the frame of the program's that is written in the same way.
    pub program_frames: FxHashMap<Node, Node>,
    /// Likewise, for a struct such as `(point 1 2)`, the list that starts with that symbol.
    pub lists: FxHashMap<Node, Node>,
}

/// The name of the environment that the next phrase starts in.
pub const TOP_LEVEL: &str = "toplevel";

impl Page {
    pub fn add(&mut self, written: Written, place: Place) -> Node {
        if let Some(&node) = self.known.get(&written) {
            self.nodes[node.0].1 = place;
            return node;
        }
        let node = Node(self.nodes.len());
        let written = Rc::new(written);
        self.known.insert(written.clone(), node);
        self.nodes.push((written, place));
        node
    }

    pub fn add_unknown(&mut self, gap: Gap, place: Place) -> Node {
        self.add(Written::Unknown(gap, self.nodes.len()), place)
    }

    /// As `page[node]`, for a caller that goes on to add to the page.
    pub fn get(&self, node: Node) -> Rc<Written> {
        self.nodes[node.0].0.clone()
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = &Written> {
        self.nodes.iter().map(|(written, _)| &**written)
    }

    pub fn place(&self, node: Node) -> &Place {
        &self.nodes[node.0].1
    }
}

impl Index<Node> for Page {
    type Output = Written;

    fn index(&self, node: Node) -> &Written {
        &self.nodes[node.0].0
    }
}

impl Place {
    pub fn whole(source: &Arc<Source>) -> Place {
        Place { source: source.clone(), bytes: 0..source.text().len() }
    }

    pub fn text(&self) -> &str {
        &self.source.text()[self.bytes.clone()]
    }

    /// The place of some `bytes` of its text.
    pub fn within(&self, bytes: Range<usize>) -> Place {
        let start = self.bytes.start;
        Place { source: self.source.clone(), bytes: start + bytes.start..start + bytes.end }
    }

    pub fn locate(&self, error: Error) -> Error {
        error.at(&self.source, self.source.written_span(self.bytes.clone()))
    }
}

impl Reading {
    pub fn get(&self, part: Part) -> Option<&Filled> {
        self.parts.iter().find(|(own, _)| *own == part).map(|(_, filled)| filled)
    }

    pub fn node(&self, part: Part) -> Option<Node> {
        if let Filled::Node(node) = *self.get(part)? { Some(node) } else { None }
    }

    pub fn expr(&self, part: Part) -> Option<ExprId> {
        if let Filled::Expr(expr) = *self.get(part)? { Some(expr) } else { None }
    }

    pub fn name(&self, part: Part) -> Option<Symbol> {
        if let Filled::Name(name) = *self.get(part)? { Some(name) } else { None }
    }

    /// The operator that is written, or else the one in the template's key.
    pub fn operator(&self) -> Option<&str> {
        match (self.get(Part::Op), &self.key) {
            (Some(Filled::Operator(operator)), _) | (_, Key::Rule(_, Some(operator))) => {
                Some(operator)
            }
            _ => None,
        }
    }
}
