//! Builds a random term of a wanted type, from the top down.
//!
//! There are few names, so they often hide each other. Leaves are mostly variables, functions are
//! passed and returned, and effects turn up inside operands. That is where machines go wrong.

mod bindings;
mod forms;
mod loops;

use std::mem::discriminant;

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng as _;

use super::Vocabulary;
use super::aim::Aim;
use super::form::{Construct, Form};
use super::term::{Name, Term};
use super::types::{Type, signatures};
use crate::machine::Primitive;
use crate::syntax::Test;

/// How many forms are tried at one place, before a leaf has to do.
const TRIES: usize = 12;

/// How many terms may be begun for one program. It bounds the backtracking.
const FUEL: usize = 2000;

/// The types of data that a variable may have.
const DATA: [Type; 7] =
    [Type::Cell, Type::Pair, Type::List, Type::Vector, Type::Record, Type::Promise, Type::Boolean];

pub struct Generator<'v> {
    vocabulary: &'v Vocabulary,
    random: Pcg32,
    /// The forms that this program favours, each as often as it is to be chosen.
    favoured: Vec<&'v Form>,
    /// The names in scope, innermost last. One with no type is not to be used.
    scope: Vec<(Name, Option<Type>)>,
    /// How many `try` or `orelse` forms are waiting.
    handlers: usize,
    /// Whether some leaf is yet to be of the wrong type, or unbound.
    makes_slips: bool,
    fuel: usize,
}

impl<'v> Generator<'v> {
    pub fn new(vocabulary: &'v Vocabulary, random: Pcg32) -> Generator<'v> {
        Generator {
            vocabulary,
            random,
            favoured: Vec::new(),
            scope: Vec::new(),
            handlers: 0,
            makes_slips: false,
            fuel: 0,
        }
    }

    /// A program of about `size` forms.
    pub fn program(&mut self, size: usize, aim: Option<Aim>) -> Option<Term<'v>> {
        self.fuel = FUEL;
        self.makes_slips = aim == Some(Aim::Error);
        self.favour_some_forms(aim);
        let answers = [Type::Integer, Type::Boolean, Type::Text, Type::Float];
        let answer = answers.into_iter().find(|answer| self.can_make(answer))?;
        let other = self.unused_type().filter(|_| self.one_in(3));
        self.phrases(&other.unwrap_or(answer), size)
    }

    /// A type whose values the programs make, but do nothing with. Only an answer can show one.
    fn unused_type(&mut self) -> Option<Type> {
        let mut types = vec![Type::Boolean, Type::List, Type::Pair, Type::Text, Type::Float];
        let is_used = |own: &Type| {
            let pair = [Type::Pair, Type::List];
            let own = if pair.contains(own) { &pair } else { std::slice::from_ref(own) };
            self.vocabulary.forms.iter().any(|form| own.iter().any(|it| uses(&form.construct, it)))
        };
        types.retain(|own| !is_used(own));
        types.retain(|own| self.can_make(own));
        self.pick(&types)
    }

    /// Leaving some forms out of each program lets the others meet more often.
    fn favour_some_forms(&mut self, aim: Option<Aim>) {
        self.favoured.clear();
        let forms = &self.vocabulary.forms;
        for form in forms {
            let is_alike = |other: &&Form| match form.construct.operation() {
                Some(_) => other.construct == form.construct,
                None => discriminant(&other.construct) == discriminant(&form.construct),
            };
            let weight = weight(&form.construct).div_ceil(forms.iter().filter(is_alike).count());
            let weight = match aim.is_some_and(|aim| aim.favours(form)) {
                true => 2 * weight,
                false if is_optional(&form.construct) && self.one_in(3) => 0,
                false => weight,
            };
            self.favoured.extend([form].repeat(weight));
        }
    }

    /// A term of about `size` forms.
    fn term(&mut self, wanted: &Type, size: usize) -> Option<Term<'v>> {
        self.fuel = self.fuel.checked_sub(1)?;
        let is_literal = matches!(wanted, Type::Divisor | Type::Index);
        let tries = if size <= 1 || is_literal { 0 } else { TRIES };
        if let Type::Function(parameters, _) = wanted
            && size > 1
            && self.one_in(2)
            && let Some(form) = self.form(&Construct::Lambda(parameters.len()))
        {
            return self.lambda(form, wanted, size - 1);
        }
        for _ in 0..tries {
            let position = self.below(self.favoured.len());
            let Some(&form) = self.favoured.get(position) else { break };
            // With nothing in scope, a binding makes the best start.
            if self.scope.is_empty() && is_optional(&form.construct) && !self.one_in(4) {
                continue;
            }
            if let Some(term) = self.compound(form, wanted, size - 1) {
                return Some(term);
            }
        }
        match self.makes_slips && self.one_in(8) {
            true => self.slip(),
            false => self.leaf(wanted),
        }
    }

    /// A term of each of the `types`, which share `size` between them.
    fn terms(&mut self, types: &[Type], mut size: usize) -> Option<Vec<Term<'v>>> {
        types.iter().all(|wanted| self.can_make(wanted)).then_some(())?;
        let mut terms = Vec::new();
        for (index, wanted) in types.iter().enumerate() {
            let left = types.len() - index;
            let own = if left == 1 { size } else { self.below(2 * size / left + 1) };
            size -= own;
            terms.push(self.term(wanted, own)?);
        }
        Some(terms)
    }

    fn can_make(&mut self, wanted: &Type) -> bool {
        self.leaf(wanted).is_some()
    }

    /// A variable, or else the least that makes a value of the type.
    fn leaf(&mut self, wanted: &Type) -> Option<Term<'v>> {
        let prefers_literal = *wanted == Type::Integer && self.one_in(3);
        let variable = self.variable(wanted);
        if variable.is_some() && !prefers_literal {
            return variable;
        }
        self.fresh_value(wanted).or(variable)
    }

    fn fresh_value(&mut self, wanted: &Type) -> Option<Term<'v>> {
        let digit = self.below(10);
        match wanted {
            Type::Integer => self.literal(digit).or_else(|| self.selector()),
            Type::Divisor => self.literal(2 + digit % 4),
            Type::Index => self.literal(digit % 2),
            Type::Effect => self.effect().or_else(|| self.leaf(&Type::Integer)),
            Type::Function(parameters, _) => {
                let form = self.form(&Construct::Lambda(parameters.len()))?;
                self.compound(form, wanted, 0)
            }
            _ => {
                let forms = self.forms(|construct| makes(construct, wanted));
                let form = self.pick(&forms)?;
                self.compound(form, wanted, 0)
            }
        }
    }

    fn effect(&mut self) -> Option<Term<'v>> {
        let forms = self.forms(|construct| makes(construct, &Type::Effect));
        let form = self.pick(&forms)?;
        self.compound(form, &Type::Effect, 2)
    }

    fn literal(&mut self, number: usize) -> Option<Term<'v>> {
        Some(Term::new(self.form(&Construct::Integer)?, Vec::new()).numbered(number))
    }

    /// Where there are no integers, functions such as `λx. λy. x` are the values to tell apart.
    fn selector(&mut self) -> Option<Term<'v>> {
        let lambda = self.form(&Construct::Lambda(1))?;
        let count = 1 + self.below(3);
        let names = self.distinct_names(&vec![Type::Integer; count]);
        let chosen = self.pick(&names)?;
        let body = self.use_of(chosen)?;
        Some(
            names.iter().rfold(body, |body, &name| Term::new(lambda, vec![body]).named(vec![name])),
        )
    }

    /// A leaf that may be unbound, or of any type. One is enough for a program.
    fn slip(&mut self) -> Option<Term<'v>> {
        self.makes_slips = false;
        let other = self.any_type(1);
        let name = self.name_for(&other);
        match self.below(3) {
            0 => self.use_of(name),
            1 => self.literal(0),
            _ => self.leaf(&other),
        }
    }

    /// The names in scope that are not hidden, with their types.
    fn visible(&self) -> Vec<(Name, Type)> {
        let bindings = self.scope.iter().enumerate();
        let visible = bindings.filter(|&(index, (name, _))| {
            self.scope[index + 1..].iter().all(|(later, _)| later != name)
        });
        visible.filter_map(|(_, (name, own))| Some((*name, own.clone()?))).collect()
    }

    fn variable(&mut self, wanted: &Type) -> Option<Term<'v>> {
        let mut visible = self.visible();
        visible.retain(|(_, own)| own.fits(wanted) && *own != Type::Effect);
        let (name, _) = self.pick(&visible)?;
        self.use_of(name)
    }

    fn use_of(&mut self, name: Name) -> Option<Term<'v>> {
        Some(Term::new(self.form(&Construct::Variable)?, Vec::new()).named(vec![name]))
    }

    /// A type for a variable. Functions nest at most `depth` deep in it.
    fn any_type(&mut self, depth: usize) -> Type {
        let lambdas = self.forms(|construct| matches!(construct, Construct::Lambda(_)));
        if let Some(&Form { construct: Construct::Lambda(arity), .. }) = self.pick(&lambdas)
            && depth > 0
            && self.below(8) < depth
        {
            return self.function_type(arity, depth - 1);
        }
        let mut data = DATA.to_vec();
        data.retain(|wanted| self.can_make(wanted));
        // Cells are worth more than other data, since they can be shared.
        if data.contains(&Type::Cell) && self.one_in(3) {
            return Type::Cell;
        }
        self.pick(&data).filter(|_| self.one_in(6)).unwrap_or(Type::Integer)
    }

    fn function_type(&mut self, arity: usize, depth: usize) -> Type {
        let parameters = (0..arity).map(|_| self.any_type(depth)).collect();
        let result = self.any_type(2 * depth);
        Type::Function(parameters, Box::new(result))
    }

    fn forms(&self, is_wanted: impl Fn(&Construct) -> bool) -> Vec<&'v Form> {
        self.vocabulary.forms.iter().filter(|form| is_wanted(&form.construct)).collect()
    }

    /// Any spelling of `construct`.
    fn form(&mut self, construct: &Construct) -> Option<&'v Form> {
        self.pick(&self.forms(|own| own == construct))
    }

    /// Any form that applies one of `ops` to `count` operands.
    fn operator(&mut self, ops: &[Primitive], count: usize) -> Option<&'v Form> {
        let applies = |construct: &Construct| {
            construct.operation().is_some_and(|(op, own)| own == count && ops.contains(&op))
        };
        self.pick(&self.forms(applies))
    }

    /// A number from 0 up to `bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound.max(1)
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.below(choices.len())).cloned()
    }
}

/// How often a construct is chosen where there is room for more than a leaf.
fn weight(construct: &Construct) -> usize {
    use Construct::*;
    match construct {
        Call(_) => 12,
        Let => 8,
        Lambda(_) | Sequence => 6,
        Operator(..) | Builtin(..) | LetFunction(_) | LetRec(_) | Set | If(_) | Logic(_) => 4,
        LetParallel(_) | Compound(_) | While | Location | Pair | Record { .. } | Promise => 3,
        NamedLet(_) | Unpair | Orelse | Field | SetField | Try | Capture => 2,
        Debug => 1,
        Integer | Float | Text | Boolean(_) | Unit | Nil | QuotedNil | Named(..) | Variable
        | Define | DefineFunction(_) | DefineRec(_) | Phrase => 0,
    }
}

/// Whether some programs should do without it. All need names and functions.
fn is_optional(construct: &Construct) -> bool {
    use Construct::{Call, Lambda, Let, LetFunction};
    !matches!(construct, Let | LetFunction(_) | Lambda(_) | Call(_))
}

/// Whether `construct` makes a value of the type `wanted` from those of simpler types.
fn makes(construct: &Construct, wanted: &Type) -> bool {
    let own = match construct {
        Construct::Float => &Type::Float,
        Construct::Text => &Type::Text,
        Construct::Boolean(_) => &Type::Boolean,
        Construct::Nil | Construct::QuotedNil => &Type::AnyList,
        Construct::Named(_, own) => own,
        Construct::Pair => &Type::Pair,
        Construct::Location | Construct::Builtin(_, Primitive::NewEmpty, 0) => &Type::Cell,
        Construct::Record { .. } => &Type::Record,
        Construct::Promise => &Type::Promise,
        Construct::Unit | Construct::Set | Construct::Compound(_) | Construct::SetField => {
            &Type::Effect
        }
        _ => {
            let mut all = construct.operation().into_iter().flat_map(|(op, n)| signatures(op, n));
            return all.any(|(operands, result)| {
                result.fits(wanted) && operands.iter().all(|operand| operand < wanted)
            });
        }
    };
    own == wanted
}

/// Whether `construct` takes a value of the type `own` toward an integer.
fn uses(construct: &Construct, own: &Type) -> bool {
    let mut all = construct.operation().into_iter().flat_map(|(op, n)| signatures(op, n));
    matches!(
        (construct, own),
        (Construct::If(Test::True), Type::Boolean) | (Construct::Unpair, Type::Pair)
    ) || all.any(|(operands, result)| *result == Type::Integer && operands.contains(own))
}
