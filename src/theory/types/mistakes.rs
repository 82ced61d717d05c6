//! What to say when two types cannot be made equal.

use super::unify::{Clash, Type, VariableNames};
use super::{Assumption, Checker};
use crate::error::{Error, ErrorKind};
use crate::notation::BRIEF;
use crate::syntax::ExprId;
use crate::wording::text::CHARACTERS;
use crate::wording::words::counted;

impl Checker<'_> {
    /// Makes the type `found` for `expr` the `wanted` one, or says why it cannot be.
    pub(super) fn agree(&mut self, expr: ExprId, found: Type, wanted: Type) -> Result<(), Error> {
        let Err(clash) = self.types.unify(found, wanted) else { return Ok(()) };
        let cause = self.used_at_two_types(expr, wanted).filter(|_| clash == Clash::Different);
        Err(self.mismatch(expr, expr, found, wanted, clash).hint_if(cause))
    }

    /// An error at `place`, about the type of `expr`.
    fn mismatch(
        &mut self,
        place: ExprId,
        expr: ExprId,
        found: Type,
        wanted: Type,
        clash: Clash,
    ) -> Error {
        let variable_names = &mut VariableNames::default();
        let [found, wanted] =
            [found, wanted].map(|of| self.types.text(of, variable_names, 2 * BRIEF));
        let text = self.printer.expr(expr);
        let text = text.fitted(40, CHARACTERS);
        let message = format!("`{text}` has type {found}, but {wanted} is needed here");
        let circular =
            (clash == Clash::Circular).then_some("one of these types would have to contain itself");
        self.program.error(ErrorKind::IllTyped, place, message).hint_if(circular)
    }

    /// A hint, if `expr` is a name that could have been `wanted` but for an earlier use.
    pub(super) fn used_at_two_types(&mut self, expr: ExprId, wanted: Type) -> Option<String> {
        let &mut Assumption { at_first, first_use, .. } = self.assumption(expr)?;
        let earlier = self.program.place(first_use.filter(|&first| first != expr)?);
        let wanted = self.types.copy(wanted)?;
        self.types.unify(at_first?, wanted).ok()?;
        let name = self.printer.expr(expr);
        Some(format!(
            "`{name}` is used at two types, here and at {earlier}; only primitives are polymorphic"
        ))
    }

    /// The error for a call whose function has the type `callee`, where its arguments make it `wanted`.
    pub(super) fn wrong_call(
        &mut self,
        call: ExprId,
        function: ExprId,
        arguments: &[ExprId],
        callee: Type,
        wanted: Type,
        clash: Clash,
    ) -> Error {
        let mut given = self.types.signature(wanted).unwrap_or_default();
        given.pop();
        let is_self_applied = clash == Clash::Circular
            && arguments.iter().any(|&argument| self.same_name(function, argument));
        let cause = match self.types.signature(callee).map(|parts| parts.len() - 1) {
            _ if is_self_applied => None,
            Some(takes) if takes != given.len() => {
                Some(format!("it takes {}, not {}", counted(takes as u64, "argument"), given.len()))
            }
            Some(_) => self.used_at_two_types(function, wanted),
            None => {
                self.used_at_two_types(function, wanted)
                    .or((clash == Clash::Different)
                        .then(|| "only a function can be called".to_owned()))
            }
        };
        let parameters = self
            .types
            .signature(callee)
            .filter(|parts| parts.len() == given.len() + 1)
            .unwrap_or_default();
        // If one argument is at fault, it is the thing to point at.
        let mut each = arguments.iter().zip(given).zip(parameters);
        let wrong_argument = each.find_map(|((&argument, found), parameter)| {
            self.agree(argument, found, parameter).err()
        });
        if is_self_applied {
            let error = self.mismatch(call, function, callee, wanted, clash);
            return error.hint("this is self-application, which no simple type allows");
        }
        let error = wrong_argument
            .unwrap_or_else(|| self.mismatch(function, function, callee, wanted, clash));
        error.hint_if(cause)
    }

    fn same_name(&self, first: ExprId, second: ExprId) -> bool {
        let name = |expr| self.program.tree.variable(expr).map(|variable| variable.name);
        name(first).is_some() && name(first) == name(second)
    }
}
