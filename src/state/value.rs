//! The values, environments and cells of a [`State`](super::State).

use std::hash::{Hash, Hasher};

use num_traits::Signed;

use crate::machine::{Big, Builtin, CellName, Fraction, RecordKind, Str};
use crate::syntax::{BinderId, ExprId, Symbol};
use crate::wording::name::Name;

use super::Continuation;

/// A value. One with parts that could be large or cyclic has only a name here, and the state has
/// the parts.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(i64),
    Big(Big),
    /// The bits of an `f64`.
    Float(u64),
    Fraction(Fraction),
    String(Str),
    /// A symbol, by its index among the program's names.
    Symbol(usize),
    /// A symbol that the program has made from a string.
    MadeSymbol(Str),
    Char(char),
    Bool(bool),
    Unit,
    Nil,
    Pair(Compound),
    /// A list that is not empty, in a language where that is not a pair.
    List(Compound),
    Record(Compound),
    /// A term in normal form, which is a kind of record.
    Term(Compound),
    Vector(Vector),
    Closure(Closure),
    Primitive(&'static Builtin),
    /// One of the tree's struct functions, by its index.
    StructFunction(usize),
    /// A reference or a box, which a program reads and writes explicitly.
    Address(Address),
    Continuation(Continuation),
    /// The cell of a variable, of a field or of half a pair.
    Place(Address),
    /// An argument that has not been evaluated.
    Delayed(Code),
    /// The contents of a cell, or of a `let rec` binding, before the first write.
    Unset,
    /// What a phrase ends in when nothing catches its failure.
    Failed,
}

/// The closure cn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closure {
    pub number: u64,
    pub lambda: ExprId,
    /// Under dynamic scope it keeps none.
    pub env: Option<Env>,
}

/// An expression, and the environment that gives its free names their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub expr: ExprId,
    pub env: Env,
}

/// The name of an environment, ρn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Env {
    pub number: u64,
    pub(super) bookmark: Bookmark,
}

/// `ρn = (y, 2) : (x, 1) : parent`, with the bindings that one step made.
#[derive(Clone, Debug, PartialEq)]
pub struct Environment {
    pub number: u64,
    /// Innermost first.
    pub bindings: Vec<Binding>,
    pub parent: Env,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub name: Symbol,
    /// Where the program introduces the name.
    pub binder: BinderId,
    pub value: Value,
}

/// The name of a pair or of a record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Compound {
    pub number: u64,
    pub(super) bookmark: Bookmark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub number: u64,
    pub head: Value,
    pub tail: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub number: u64,
    pub kind: RecordKind,
    /// What each field holds: its value, or its cell.
    pub values: Vec<Value>,
}

/// A row of cells with consecutive addresses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vector {
    pub number: u64,
    pub length: usize,
    pub(super) first_address: u64,
    pub(super) bookmark: Bookmark,
}

/// The name of a cell: an in the store, or tn beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Address {
    pub name: CellName,
    pub(super) bookmark: Bookmark,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub address: Address,
    pub content: Value,
    /// The step that last wrote the cell, or else allocated it.
    pub changed_at: u64,
}

/// Something that may go by a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thing {
    Env(Env),
    Continuation(Continuation),
    /// The stack of values that a notation draws from this continuation.
    Stack(Continuation),
    Closure(Closure),
    /// The store with this version.
    Store(u64),
}

/// Where a machine keeps the thing that has some name, which saves a search for it. It is no part
/// of the name's meaning, so all bookmarks are equal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bookmark(pub usize);

impl Value {
    /// The code of a closure, or of an argument that has not been evaluated.
    pub fn code(&self) -> Option<Code> {
        match *self {
            Value::Closure(Closure { lambda, env, .. }) => {
                Some(Code { expr: lambda, env: env.unwrap_or(Env::INITIAL) })
            }
            Value::Delayed(code) => Some(code),
            _ => None,
        }
    }

    /// Whether it is a number that is written with a minus sign.
    pub fn is_negative(&self) -> bool {
        match self {
            Value::Int(small) => *small < 0,
            Value::Big(big) => big.value.is_negative(),
            Value::Fraction(fraction) => fraction.terms[0].is_negative(),
            Value::Float(bits) => f64::from_bits(*bits).is_sign_negative(),
            _ => false,
        }
    }

    /// The address of the cell, if this is a variable's or a field's cell in the store.
    pub fn place_in_store(&self) -> Option<u64> {
        match *self {
            Value::Place(Address { name: CellName::Address(address), .. }) => Some(address),
            _ => None,
        }
    }
}

impl Env {
    /// ρ0
    pub const INITIAL: Env = Env { number: 0, bookmark: Bookmark(0) };

    /// ρn, in a state that has no machine.
    pub fn numbered(number: u64) -> Env {
        Env { number, bookmark: Bookmark(0) }
    }

    pub fn name(self) -> Name {
        Name::Env(self.number)
    }
}

impl Environment {
    /// Its name, in a state that has no machine.
    pub(super) fn env(&self) -> Env {
        Env::numbered(self.number)
    }
}

impl Thing {
    pub fn name(self) -> Name {
        match self {
            Thing::Env(env) => env.name(),
            Thing::Continuation(k) => k.name(),
            Thing::Stack(k) => Name::Stack(k.number),
            Thing::Closure(closure) => Name::Closure(closure.number),
            Thing::Store(version) => Name::Store(version),
        }
    }
}

impl Vector {
    pub fn slot(self, index: usize) -> Option<Address> {
        (index < self.length).then(|| Address {
            name: CellName::Address(self.first_address + index as u64),
            bookmark: Bookmark(self.bookmark.0 + index),
        })
    }
}

impl Cell {
    /// Whether it has an address. A delayed argument may be kept beside the store instead.
    pub fn is_in_store(&self) -> bool {
        matches!(self.address.name, CellName::Address(_))
    }
}

impl PartialEq for Bookmark {
    fn eq(&self, _: &Bookmark) -> bool {
        true
    }
}

impl Eq for Bookmark {}

impl Hash for Bookmark {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
