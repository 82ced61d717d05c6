//! The types of struct that a program declares, and the functions that come with each.

use rustc_hash::FxHashMap;

use super::{Field, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StructId(u32);

#[derive(Clone, Debug)]
pub struct StructType {
    pub name: Symbol,
    /// The name of the function that makes one.
    pub constructor: Symbol,
    /// The type that it extends. Its `fields` start with that one's.
    pub parent: Option<StructId>,
    pub fields: Vec<Field>,
    /// Whether two are equal if their fields are.
    pub is_transparent: bool,
}

/// A function that a declaration defines, such as `point?`.
#[derive(Clone, Copy, Debug)]
pub struct StructFunction {
    pub name: Symbol,
    pub of: StructId,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Constructor,
    Predicate,
    /// It reads the field with this index.
    Accessor(usize),
    Mutator(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Structs {
    types: Vec<StructType>,
    functions: Vec<StructFunction>,
    /// The latest type, and the latest function, with each name.
    named_types: FxHashMap<Symbol, StructId>,
    named_functions: FxHashMap<Symbol, usize>,
    /// The first function of each declaration, by the declaration's text.
    declared: FxHashMap<Symbol, usize>,
}

impl Structs {
    /// Adds a type with its `functions`, and gives the index of the first of those. A declaration
    /// that has been seen before declares the same type, so one in a written configuration does.
    pub fn declare(
        &mut self,
        declaration: Symbol,
        declared: StructType,
        functions: &[(Symbol, Role)],
    ) -> usize {
        let first = *self.declared.entry(declaration).or_insert(self.functions.len());
        let name = declared.name;
        if first == self.functions.len() {
            let of = StructId(self.types.len() as u32);
            self.types.push(declared);
            let new = functions.iter().map(|&(name, role)| StructFunction { name, of, role });
            self.functions.extend(new);
        }
        self.named_types.insert(name, self.functions[first].of);
        self.named_functions.extend(functions.iter().map(|&(name, _)| name).zip(first..));
        first
    }

    pub fn get(&self, id: StructId) -> &StructType {
        &self.types[id.0 as usize]
    }

    pub fn function(&self, index: usize) -> StructFunction {
        self.functions[index]
    }

    pub fn type_named(&self, name: Symbol) -> Option<StructId> {
        self.named_types.get(&name).copied()
    }

    pub fn function_named(&self, name: Symbol) -> Option<usize> {
        self.named_functions.get(&name).copied()
    }

    /// `id`, the type that it extends, and so on.
    pub fn lineage(&self, id: StructId) -> impl Iterator<Item = StructId> {
        std::iter::successors(Some(id), |&id| self.get(id).parent)
    }
}
