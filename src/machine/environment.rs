//! Environments: immutable lists of bindings, innermost first.
//!
//! # Note: finding a name
//!
//! Walking the list would cost as much as the list is long. Under lexical scope most variables
//! are a few bindings away, and know how many before the run. All others go by name, through
//! an [index](super::runtime::index) that each environment shares with its parent. The index has only
//! the bindings that some variable needs from it, so an ordinary call pays nothing for it.
//! Under dynamic scope it has every binding, and a lookup costs the same at any depth of calls.

use std::iter;

use super::runtime::index::Index;
use super::runtime::out_of_line;
use super::{Arity, Cell, Closure, Computed, Fault, Heap, Id, Machine, Scope, Value};
use crate::syntax::{Binder, BinderId, Binders, ExprId, Lambda, Reach, Symbol, Variable};

/// An environment is its innermost binding.
pub type Env = Id<Binding>;

impl Env {
    /// ρ0. Its bindings are in a table, and the first binding in the heap only stands for it.
    pub const INITIAL: Env = Id::FIRST;
}

/// `(name, value) : parent`
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    /// The n of ρn. Bindings that one step makes share it.
    pub number: u64,
    pub binder: BinderId,
    pub value: Value,
    pub parent: Env,
    pub(super) index: Index,
}

impl Binding {
    /// One that is not in any index yet.
    pub fn new(number: u64, binder: BinderId, value: Value, parent: Env) -> Binding {
        Binding { number, binder, value, parent, index: Index::Empty }
    }

    pub(super) fn initial() -> Binding {
        Binding::new(0, BinderId::default(), Value::Unset, Env::INITIAL)
    }
}

impl Heap {
    /// `env` without its innermost `hops` bindings.
    #[inline(always)]
    pub(super) fn outward(&self, env: Env, hops: u8) -> Env {
        (0..hops).fold(env, |env, _| self[env].parent)
    }

    /// The bindings of `env`, innermost first, without those of ρ0.
    pub fn bindings_of(&self, env: Env) -> impl Iterator<Item = &Binding> {
        iter::successors(Some(&self[env]), |binding| Some(&self[binding.parent]))
            .take_while(|binding| binding.number != 0)
    }
}

impl Machine {
    /// The binding that `variable` refers to, unless it is in ρ0 or nowhere.
    #[inline(always)]
    pub fn find(&self, variable: Variable, env: Env) -> Option<Env> {
        match (variable.reach, self.semantics.scope) {
            (Reach::Near(hops), Scope::Lexical) => Some(self.heap.outward(env, hops)),
            _ => self.index_find(self.heap[env].index, variable.name),
        }
    }

    /// env(x) for the variable at `site`, which may be the variable's cell.
    #[inline(always)]
    pub(super) fn lookup(&self, site: ExprId, variable: Variable, env: Env) -> Computed {
        match self.find(variable, env) {
            Some(binding) => Ok(self.heap[binding].value),
            None => out_of_line(self.lookup_late(site, variable, env)),
        }
    }

    /// Looks for a name that `env` lacks among later definitions, if those count, and then in ρ0.
    #[inline]
    fn lookup_late(&self, site: ExprId, variable: Variable, env: Env) -> Computed {
        let defined = self.defined(variable.name).map(|binding| self.heap[binding].value);
        let initial = || self.initial.get(variable.name.index()).copied().flatten();
        Ok(defined.or_else(initial).ok_or(Fault::Unbound { site, env })?)
    }

    /// The top level's binding of `name`, in a language where every function can see it.
    #[inline]
    pub fn defined(&self, name: Symbol) -> Option<Env> {
        self.conventions
            .has_open_top_level
            .then(|| self.index_find(self.heap[self.top_level].index, name))?
    }

    /// env(x), for an expression that is a variable.
    pub fn lookup_at(&self, site: ExprId, env: Env) -> Computed {
        self.lookup(site, self.tree.variable(site).ok_or(Fault::Unbound { site, env })?, env)
    }

    /// The cell of the variable at `site`.
    pub(super) fn cell_of(&self, site: ExprId, env: Env) -> Computed<Id<Cell>> {
        match self.lookup_at(site, env)? {
            Value::Place(cell) => Ok(cell),
            // It is a built-in, which the program has not defined yet.
            _ => Err(Fault::Unbound { site, env })?,
        }
    }

    /// The closure for a lambda. Under dynamic scope it keeps no environment.
    #[inline]
    pub fn close(&mut self, site: ExprId, code: Lambda, env: Env) -> Value {
        let env = if self.semantics.scope == Scope::Lexical { env } else { Env::INITIAL };
        let number = self.heap.closures.made() + 1;
        Value::Closure(self.heap.closures.add(Closure { number, site, code, env }))
    }

    /// A new environment: `(name, value) : parent`.
    #[inline(always)]
    pub fn bind(&mut self, name: BinderId, value: Value, parent: Env) -> Env {
        self.environments += 1;
        self.add_binding(name, value, parent)
    }

    /// One new environment for all of `names`. With no names, it is `parent`.
    #[inline(always)]
    pub fn bind_all(
        &mut self,
        names: Binders,
        values: impl IntoIterator<Item = Value>,
        parent: Env,
    ) -> Env {
        self.environments += u64::from(names.len() > 0);
        let mut env = parent;
        for (name, value) in names.iter().zip(values) {
            env = self.add_binding(name, value, env);
        }
        env
    }

    /// The environment for the body of `closure`: its own, or under dynamic scope the caller's,
    /// with each parameter bound to its argument.
    #[inline(always)]
    pub(super) fn bind_parameters(
        &mut self,
        closure: Id<Closure>,
        arguments: &[Value],
        caller: Env,
    ) -> Computed<Env> {
        let Closure { code, env, .. } = self.heap[closure];
        let env = if self.semantics.scope == Scope::Lexical { env } else { caller };
        if code.has_rest || code.parameters.len() != arguments.len() {
            return out_of_line(self.bind_unevenly(closure, arguments.to_vec(), env));
        }
        Ok(self.bind_all(code.parameters, arguments.iter().copied(), env))
    }

    /// Binds the parameters of a function with a rest parameter, or reports a wrong argument count.
    #[cold]
    pub fn bind_unevenly(
        &mut self,
        closure: Id<Closure>,
        mut arguments: Vec<Value>,
        env: Env,
    ) -> Computed<Env> {
        let code = self.heap[closure].code;
        let least = code.parameters.len() - usize::from(code.has_rest);
        if !code.has_rest || arguments.len() < least {
            let expected = Arity::of(code);
            Err(Fault::WrongArity { closure: Some(closure), expected, given: arguments.len() })?;
        }
        let rest = self.long_list(&arguments.split_off(least), Value::Nil)?;
        Ok(self.bind_all(code.parameters, arguments.into_iter().chain([rest]), env))
    }

    /// Binds each name to a closure whose environment has all the names.
    pub fn bind_recursive(&mut self, names: Binders, lambdas: &[ExprId], parent: Env) -> Env {
        let env = self.bind_all(names, iter::repeat(Value::Unset), parent);
        let mut bindings: Vec<Env> =
            iter::successors(Some(env), |&env| Some(self.heap[env].parent))
                .take(names.len())
                .collect();
        for &site in lambdas {
            let (Some(code), Some(binding)) = (self.tree.lambda(site), bindings.pop()) else {
                break;
            };
            let closure = self.close(site, code, env);
            match self.heap[binding].value {
                Value::Place(cell) => self.heap.cells[cell].content = closure,
                _ => self.heap.bindings[binding].value = closure,
            }
        }
        if names.len() > 1 {
            self.clock.pause();
        }
        env
    }

    /// Gives a value to `binding`, which an earlier step made as part of `env`.
    pub fn initialize(&mut self, binding: Env, value: Value, env: Env) {
        match self.heap[binding].value {
            Value::Place(cell) => self.write(cell, value),
            _ => {
                self.heap.bindings[binding].value = value;
                self.store.last_assigned = Some((self.this_step(), env));
            }
        }
    }

    #[inline(always)]
    fn add_binding(&mut self, binder: BinderId, value: Value, parent: Env) -> Env {
        let Binder { has_cell, indexed, .. } = self.tree[binder];
        // An argument that is already a cell was shared or delayed, and needs no other.
        let value = match value {
            Value::Place(_) => value,
            _ if has_cell | self.conventions.variables_in_store => {
                Value::Place(self.allocate(value))
            }
            _ => value,
        };
        let number = self.environments;
        let index = self.heap[parent].index;
        let env = self.heap.bindings.add(Binding { number, binder, value, parent, index });
        if indexed | (self.semantics.scope == Scope::Dynamic) {
            self.heap.bindings[env].index = self.index_insert(index, env, 0);
        }
        env
    }
}
