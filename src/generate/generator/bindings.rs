//! The forms that bind names, and the names that they choose.

use super::Generator;
use crate::generate::form::{Construct, Form};
use crate::generate::term::{Name, Term};
use crate::generate::types::Type;
use crate::machine::Primitive;

/// Makes the part of a binding form that is in its scope, of some size.
type Body<'b, 'v> = &'b mut dyn FnMut(&mut Generator<'v>, usize) -> Option<Term<'v>>;

impl<'v> Generator<'v> {
    /// Some definitions and other phrases, if the programs have them, and then an expression.
    pub(super) fn phrases(&mut self, wanted: &Type, size: usize) -> Option<Term<'v>> {
        let forms = self.forms(Construct::is_phrase);
        match self.pick(&forms).filter(|_| size > 4 && !self.one_in(4)) {
            Some(form) if form.construct == Construct::Phrase => {
                let first = self.statement(size / 4)?;
                Some(Term::new(form, vec![first, self.phrases(wanted, size - size / 4)?]))
            }
            Some(form) => {
                self.binding(form, size - 1, &mut |this, size| this.phrases(wanted, size))
            }
            None => self.term(wanted, size),
        }
    }

    /// A `let` or a definition of any kind, whose last part is its `body`.
    pub(super) fn binding(
        &mut self,
        form: &'v Form,
        size: usize,
        body: Body<'_, 'v>,
    ) -> Option<Term<'v>> {
        let own_size = self.below(size / 2 + 1);
        let body_size = size - own_size;
        let count = match form.construct {
            Construct::LetFunction(arity)
            | Construct::LetRec(arity)
            | Construct::DefineFunction(arity)
            | Construct::DefineRec(arity) => {
                return self.function_binding(form, arity, [own_size, body_size], body);
            }
            Construct::LetParallel(count) => count,
            Construct::Unpair => 2,
            _ => 1,
        };
        if count == 1
            && self.one_in(3)
            && let Some(new) = self.operator(&[Primitive::NewEmpty], 0)
        {
            return self.cell_binding(form, new, size, body);
        }
        let (types, mut parts) = match form.construct {
            Construct::Unpair => (vec![Type::Integer; count], self.terms(&[Type::Pair], own_size)?),
            _ => {
                let types = Vec::from_iter((0..count).map(|_| self.any_type(2)));
                let values = self.terms(&types, own_size)?;
                (types, values)
            }
        };
        let names = self.bound_names(form, &types)?;
        parts.push(self.within(&typed(&names, &types), |this| body(this, body_size))?);
        self.unless_idle(Term::new(form, parts).named(names), count)
    }

    /// `binding`, or only its body if its first `count` names are not used and hide none.
    fn unless_idle(&self, mut binding: Term<'v>, count: usize) -> Option<Term<'v>> {
        let body = binding.parts.last()?;
        let matters =
            |&name: &Name| body.mentions(name) || self.scope.iter().any(|it| it.0 == name);
        let is_idle = count > 0 && !binding.names[..count].iter().any(matters);
        if is_idle { binding.parts.pop() } else { Some(binding) }
    }

    /// Binds an empty cell, and writes it before the body can read it.
    fn cell_binding(
        &mut self,
        form: &'v Form,
        new: &'v Form,
        size: usize,
        body: Body<'_, 'v>,
    ) -> Option<Term<'v>> {
        let names = self.bound_names(form, &[Type::Cell])?;
        let then = if form.construct.is_phrase() { Construct::Phrase } else { Construct::Sequence };
        let then = self.form(&then)?;
        let write = self.first_write(names.first()?)?;
        let body = self.within(&typed(&names, &[Type::Cell]), |this| body(this, size))?;
        let parts = vec![Term::new(new, Vec::new()), Term::new(then, vec![write, body])];
        Some(Term::new(form, parts).named(names))
    }

    fn function_binding(
        &mut self,
        form: &'v Form,
        arity: usize,
        [own_size, body_size]: [usize; 2],
        body: Body<'_, 'v>,
    ) -> Option<Term<'v>> {
        let is_rec = matches!(form.construct, Construct::LetRec(_) | Construct::DefineRec(_));
        let recurses = is_rec && arity > 0 && self.one_in(2);
        let own = match recurses {
            true => Type::Function(vec![Type::Integer; arity], Box::new(Type::Integer)),
            false => self.function_type(arity, 1),
        };
        let Type::Function(parameters, result) = &own else { return None };
        let name = *self.bound_names(form, std::slice::from_ref(&own))?.first()?;
        let names = self.distinct_names(parameters);
        // A function that called itself freely would seldom stop.
        let hidden = Vec::from_iter(is_rec.then_some((name, None)));
        let code = self.within(&[hidden, typed(&names, parameters)].concat(), |this| {
            let recursion = recurses.then(|| this.recursion(name, &names, own_size)).flatten();
            recursion.or_else(|| this.term(result, own_size))
        })?;
        let body = self.within(&[(name, Some(own.clone()))], |this| body(this, body_size))?;
        self.unless_idle(Term::new(form, vec![code, body]).named([vec![name], names].concat()), 1)
    }

    pub(super) fn lambda(
        &mut self,
        form: &'v Form,
        wanted: &Type,
        size: usize,
    ) -> Option<Term<'v>> {
        let Type::Function(parameters, result) = wanted else { return None };
        (form.construct == Construct::Lambda(parameters.len())).then_some(())?;
        let names = self.distinct_names(parameters);
        let body = self.within(&typed(&names, parameters), |this| this.term(result, size))?;
        Some(Term::new(form, vec![body]).named(names))
    }

    /// What `make` gives with some more names in scope.
    pub(super) fn within(
        &mut self,
        bindings: &[(Name, Option<Type>)],
        make: impl FnOnce(&mut Self) -> Option<Term<'v>>,
    ) -> Option<Term<'v>> {
        let outer = self.scope.len();
        self.scope.extend_from_slice(bindings);
        let term = make(self);
        self.scope.truncate(outer);
        term
    }

    /// Names for `form` to bind. Where defining a name again would assign it, they must be new.
    fn bound_names(&mut self, form: &Form, types: &[Type]) -> Option<Vec<Name>> {
        let names = self.distinct_names(types);
        let is_open = self.vocabulary.language.conventions.has_open_top_level;
        let is_taken = self.scope.iter().any(|(name, _)| names.contains(name));
        let redefines = is_open && is_taken && form.construct.is_phrase();
        match redefines {
            true => {
                let mut unused = self.vocabulary.names_for(types.first()?);
                unused.retain(|&unused| self.scope.iter().all(|&(name, _)| name != unused));
                Some(vec![*unused.first()?])
            }
            false => Some(names),
        }
    }

    pub(super) fn name_for(&mut self, own: &Type) -> Name {
        self.distinct_names(std::slice::from_ref(own)).pop().unwrap_or("x")
    }

    /// A name for each type. It is nearly always one of two, so that many are hidden.
    pub(super) fn distinct_names(&mut self, types: &[Type]) -> Vec<Name> {
        let mut chosen = Vec::new();
        for own in types {
            let mut names = self.vocabulary.names_for(own);
            names.retain(|name| !chosen.contains(name));
            names.truncate(2);
            chosen.extend(self.pick(&names));
        }
        chosen
    }
}

pub fn typed(names: &[Name], types: &[Type]) -> Vec<(Name, Option<Type>)> {
    names.iter().copied().zip(types.iter().cloned().map(Some)).collect()
}
