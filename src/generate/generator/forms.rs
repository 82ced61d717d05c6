//! The types that each form needs its parts to have.

use super::Generator;
use crate::generate::form::{Construct, Form};
use crate::generate::print::FIELDS;
use crate::generate::term::Term;
use crate::generate::types::{Type, signatures};
use crate::machine::{AssignmentResult, Primitive};
use crate::syntax::Test;

impl<'v> Generator<'v> {
    /// A term of this `form` whose parts share `size`, if it can have the type `wanted`.
    pub(super) fn compound(
        &mut self,
        form: &'v Form,
        wanted: &Type,
        size: usize,
    ) -> Option<Term<'v>> {
        use Type::{Boolean, Effect, Integer};

        let gives = |own: Type| own.fits(wanted).then_some(());
        let assigns = self.is_type_of_assignment(wanted).then_some(());
        let mut number = 0;
        let parts = match form.construct {
            Construct::Integer | Construct::Variable => return None,
            Construct::Float | Construct::Text => {
                number = self.below(4);
                Vec::new()
            }
            Construct::Boolean(_)
            | Construct::Unit
            | Construct::Nil
            | Construct::QuotedNil
            | Construct::Named(..) => Vec::new(),
            Construct::Lambda(_) => return self.lambda(form, wanted, size),
            Construct::Call(arity) => self.call(arity, wanted, size)?,
            Construct::Operator(op, count) | Construct::Builtin(_, op, count) => match op {
                Primitive::NewEmpty => {
                    return gives(Type::Cell).and_then(|()| self.filled_cell(form));
                }
                _ => self.operands(op, count, wanted, size)?,
            },
            Construct::Logic(_) => {
                gives(Boolean).and_then(|()| self.terms(&[Boolean, Boolean], size))?
            }
            Construct::If(test) => {
                let test = if test == Test::Zero { Integer } else { Boolean };
                self.terms(&[test, wanted.clone(), wanted.clone()], size)?
            }
            Construct::Let
            | Construct::LetFunction(_)
            | Construct::LetRec(_)
            | Construct::LetParallel(_)
            | Construct::Unpair => {
                return self.binding(form, size, &mut |this, size| this.term(wanted, size));
            }
            Construct::NamedLet(arity) => return self.named_let(form, arity, wanted, size),
            Construct::Define
            | Construct::DefineFunction(_)
            | Construct::DefineRec(_)
            | Construct::Phrase => return None,
            Construct::Sequence => {
                let first = self.statement(size / 2)?;
                vec![first, self.term(wanted, size - size / 2)?]
            }
            Construct::While => gives(Effect).and_then(|()| self.counted_loop(size))?,
            Construct::Set | Construct::Compound(_) => {
                let target = assigns.and_then(|()| self.variable(&Integer))?;
                vec![target, self.term(&Integer, size)?]
            }
            Construct::Location => vec![gives(Type::Cell).and_then(|()| self.variable(&Integer))?],
            Construct::Pair => {
                gives(Type::Pair).and_then(|()| self.terms(&[Integer, Integer], size))?
            }
            Construct::Record { .. } => {
                gives(Type::Record).and_then(|()| self.terms(&[Integer, Integer], size))?
            }
            Construct::Field => {
                number = self.below(FIELDS.len());
                gives(Integer).and_then(|()| self.terms(&[Type::Record], size))?
            }
            Construct::SetField => {
                number = self.below(FIELDS.len());
                assigns.and_then(|()| self.terms(&[Type::Record, Integer], size))?
            }
            Construct::Capture => {
                let continuation = Type::Function(vec![wanted.clone()], Box::new(Integer));
                let body = self.within(&[("k", Some(continuation))], |it| it.term(wanted, size))?;
                return Some(Term::new(form, vec![body]).named(vec!["k"]));
            }
            Construct::Orelse => {
                vec![self.handled(wanted, size / 2)?, self.term(wanted, size / 2)?]
            }
            Construct::Try => {
                let name = self.name_for(&Integer);
                let body = self.handled(wanted, size - size / 3)?;
                let handler =
                    self.within(&[(name, Some(Integer))], |it| it.term(wanted, size / 3))?;
                return Some(Term::new(form, vec![body, handler]).named(vec![name]));
            }
            Construct::Debug => gives(Effect).and_then(|()| self.terms(&[Integer], size))?,
            Construct::Promise => {
                gives(Type::Promise).and_then(|()| self.terms(&[Integer], size))?
            }
        };
        Some(Term::new(form, parts).numbered(number))
    }

    /// Where an assignment gives an integer, it can be an operand itself.
    fn is_type_of_assignment(&self, wanted: &Type) -> bool {
        let result = self.vocabulary.language.conventions.assignment_gives;
        *wanted == Type::Effect || (*wanted == Type::Integer && result != AssignmentResult::Unit)
    }

    /// A term whose value is dropped. Most are an assignment, or some other plain effect.
    pub(super) fn statement(&mut self, size: usize) -> Option<Term<'v>> {
        match self.below(6) {
            0 => self.term(&Type::Integer, size),
            1 | 2 => self.term(&Type::Effect, size.max(2)),
            _ => self.leaf(&Type::Effect),
        }
    }

    /// A term that may raise or fail.
    fn handled(&mut self, wanted: &Type, size: usize) -> Option<Term<'v>> {
        self.handlers += 1;
        let term = self.term(wanted, size);
        self.handlers -= 1;
        term
    }

    fn operands(
        &mut self,
        op: Primitive,
        count: usize,
        wanted: &Type,
        size: usize,
    ) -> Option<Vec<Term<'v>>> {
        let types = match op {
            Primitive::Raise | Primitive::Fail if self.handlers > 0 || self.makes_slips => {
                vec![Type::Integer; count]
            }
            Primitive::CallCc => {
                let continuation = Type::Function(vec![wanted.clone()], Box::new(Type::Integer));
                vec![Type::Function(vec![continuation], Box::new(wanted.clone()))]
            }
            Primitive::Write | Primitive::WriteGiving23 if self.is_type_of_assignment(wanted) => {
                vec![Type::Cell, Type::Integer]
            }
            // A leaf may have only simpler leaves inside it, or making one would never end.
            _ => {
                let fitting = signatures(op, count).filter(|(operands, result)| {
                    result.fits(wanted) && (size > 0 || operands.iter().all(|it| it < wanted))
                });
                self.pick(&Vec::from_iter(fitting))?.0
            }
        };
        if types == [Type::Integer, Type::Integer]
            && self.one_in(4)
            && let Some(operands) = self.call_then_variable(size)
        {
            return Some(operands);
        }
        self.terms(&types, size)
    }

    /// The operands of `f(e) + x`, which needs its environment back after the call.
    fn call_then_variable(&mut self, size: usize) -> Option<Vec<Term<'v>>> {
        let variable = self.variable(&Type::Integer).filter(|_| size > 0)?;
        let forms = self.forms(|construct| matches!(construct, Construct::Call(_)));
        let form = self.pick(&forms)?;
        let call = (0..4).find_map(|_| self.compound(form, &Type::Integer, size - 1))?;
        Some(vec![call, variable])
    }

    /// The function and the arguments of a call. Most calls lead to a function that is in scope.
    fn call(&mut self, arity: usize, wanted: &Type, size: usize) -> Option<Vec<Term<'v>>> {
        let mut known = Vec::new();
        for (_, mut own) in self.visible() {
            while let Type::Function(parameters, result) = own {
                if parameters.len() == arity && (result.fits(wanted) || *wanted == Type::Effect) {
                    known.push((parameters, result.clone()));
                }
                own = *result;
            }
        }
        let (parameters, result, own_size) = match self.pick(&known).filter(|_| !self.one_in(5)) {
            Some((parameters, result)) => (parameters, result, self.below(size / 2)),
            None => {
                // Where a `let` can bind a name, a function that is made only to be called is rarer.
                let has_let = self.form(&Construct::Let).is_some();
                self.form(&Construct::Lambda(arity)).filter(|_| size > 1)?;
                (!has_let || self.one_in(4)).then_some(())?;
                let parameters = (0..arity).map(|_| self.any_type(2)).collect();
                (parameters, Box::new(wanted.clone()), size - size / 3)
            }
        };
        let function = Type::Function(parameters.clone(), result);
        let function = match self.partial_call(&function).filter(|_| own_size <= size / 2) {
            Some(call) => call,
            None => self.term(&function, own_size)?,
        };
        Some([vec![function], self.terms(&parameters, size - own_size)?].concat())
    }

    /// A call of a function in scope that returns one of the type `wanted`.
    fn partial_call(&mut self, wanted: &Type) -> Option<Term<'v>> {
        let makers = self.visible().into_iter().filter_map(|(name, own)| match own {
            Type::Function(parameters, result) if *result == *wanted => Some((name, parameters)),
            _ => None,
        });
        let (name, parameters) = self.pick(&Vec::from_iter(makers))?;
        let form = self.form(&Construct::Call(parameters.len()))?;
        Some(Term::new(form, [vec![self.use_of(name)?], self.terms(&parameters, 0)?].concat()))
    }

    /// Fun's `let val c = new() in c := e; c`, since an empty cell cannot be read.
    fn filled_cell(&mut self, new: &'v Form) -> Option<Term<'v>> {
        let name = self.name_for(&Type::Cell);
        let cell = self.use_of(name)?;
        let parts = vec![self.first_write(name)?, cell];
        let body = Term::new(self.form(&Construct::Sequence)?, parts);
        let parts = vec![Term::new(new, Vec::new()), body];
        Some(Term::new(self.form(&Construct::Let)?, parts).named(vec![name]))
    }

    pub(super) fn first_write(&mut self, cell: &'static str) -> Option<Term<'v>> {
        let parts = vec![self.use_of(cell)?, self.fresh_value(&Type::Integer)?];
        Some(Term::new(self.operator(&[Primitive::Write], 2)?, parts))
    }
}
