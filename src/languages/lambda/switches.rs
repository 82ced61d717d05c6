//! `--normalize` and `--letters`, which only Lambda has.

use super::LAMBDA;
use crate::error::{Error, Hint, Remedy};
use crate::languages::{Language, Program};
use crate::machine::{Conventions, Expr};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LambdaSwitches {
    pub normalizes: bool,
    pub letters: bool,
}

impl LambdaSwitches {
    /// The language that a program must be in, if either switch is on.
    pub fn implied_language(self) -> Option<&'static Language> {
        (self.normalizes || self.letters).then_some(&LAMBDA)
    }

    pub fn conventions_of(self, language: &Language) -> Result<Conventions, Error> {
        self.applied_to(language.conventions, language)
    }

    pub fn applied_to(
        self,
        conventions: Conventions,
        language: &Language,
    ) -> Result<Conventions, Error> {
        if self.implied_language().is_some_and(|implied| implied != language) {
            let remedy = if self.normalizes { Remedy::Normalize } else { Remedy::Letters };
            let what = if self.normalizes { "normal forms" } else { "names of one letter" };
            let error =
                Error::unsupported(format!("{what} are for Lambda, not for {}", language.title));
            return Err(error.hint(Hint::naming("leave out ", remedy, "")));
        }
        Ok(Conventions {
            normalizes: self.normalizes,
            names_are_letters: self.letters,
            // In normal order, `let x = e in b` is the redex `(λx. b) e`.
            let_follows_passing: conventions.let_follows_passing || self.normalizes,
            ..conventions
        })
    }
}

impl Program {
    pub(crate) fn switches(&self) -> LambdaSwitches {
        LambdaSwitches {
            normalizes: self.conventions.normalizes,
            letters: self.conventions.names_are_letters,
        }
    }

    /// Whether it is a Lambda program of only variables, lambdas, calls and definitions.
    pub(crate) fn is_pure_term(&self) -> bool {
        let is_pure = |expr| {
            matches!(
                self.tree[expr],
                Expr::Variable(_)
                    | Expr::Lambda(_)
                    | Expr::Call { .. }
                    | Expr::Let { .. }
                    | Expr::Define { .. }
                    | Expr::DefineRec { .. }
            )
        };
        *self.language == LAMBDA && self.tree.exprs().all(is_pure)
    }
}
