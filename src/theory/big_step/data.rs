//! The interpreter's values, environments and store. Nothing is ever freed.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::syntax::{BinderId, ExprId, Lambda, Primitive};

#[derive(Clone)]
pub enum Value {
    Int(Rc<BigInt>),
    Bool(bool),
    Unit,
    Nil,
    /// An index into the pairs, so that dropping a long list does not recurse.
    Pair(usize),
    Closure {
        number: u64,
        site: ExprId,
        code: Lambda,
        env: Env,
    },
    Primitive(&'static str, Primitive),
    Address(usize),
}

/// The n of ρn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Env(pub usize);

impl Env {
    pub const INITIAL: Env = Env(0);
}

pub struct Frame {
    /// Innermost last.
    pub bindings: Vec<(BinderId, Meaning)>,
    pub parent: Env,
}

/// What a name stands for.
#[derive(Clone)]
pub enum Meaning {
    Value(Value),
    Cell(usize),
    /// A `let rec` name whose value is still being worked out.
    Unassigned,
}

pub struct Cell {
    /// `a1`, or `t1` for a delayed argument that takes no address.
    pub name: (char, u64),
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Empty,
    Value(Value),
    Delayed(ExprId, Env),
}

pub struct Memory {
    pub envs: Vec<Frame>,
    pub cells: Vec<Cell>,
    pub pairs: Vec<[Value; 2]>,
    pub closures: u64,
    /// The n of σn.
    pub version: u64,
    /// Roughly how much has been allocated.
    pub bytes: usize,
    next_address: u64,
    next_thunk: u64,
}

impl Memory {
    pub fn new(first_address: u64) -> Memory {
        let envs = vec![Frame { bindings: Vec::new(), parent: Env::INITIAL }];
        Memory {
            envs,
            cells: Vec::new(),
            pairs: Vec::new(),
            closures: 0,
            version: 0,
            bytes: 0,
            next_address: first_address,
            next_thunk: 1,
        }
    }

    pub fn add_env(&mut self, bindings: Vec<(BinderId, Meaning)>, parent: Env) -> Env {
        self.bytes += size_of::<Frame>() + size_of_val(&bindings[..]) + 16;
        self.envs.push(Frame { bindings, parent });
        Env(self.envs.len() - 1)
    }

    pub fn add_cell(&mut self, content: Content, has_address: bool) -> usize {
        let (letter, next) =
            if has_address { ('a', &mut self.next_address) } else { ('t', &mut self.next_thunk) };
        self.cells.push(Cell { name: (letter, *next), content });
        *next += 1;
        self.bytes += size_of::<Cell>();
        self.cells.len() - 1
    }

    pub fn add_pair(&mut self, head: Value, tail: Value) -> Value {
        self.bytes += size_of::<[Value; 2]>();
        self.pairs.push([head, tail]);
        Value::Pair(self.pairs.len() - 1)
    }
}

impl Value {
    pub fn is_function(&self) -> bool {
        matches!(self, Value::Closure { .. } | Value::Primitive(..))
    }
}
