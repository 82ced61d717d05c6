//! Simple types for Fun and Lambda, by unification. Only the primitives are polymorphic.

mod infer;
mod mistakes;
mod unify;

use std::collections::HashMap;

use super::proof::{Inference, Proof};
use crate::error::{Error, ErrorKind, Limit};
use crate::languages::Program;
use crate::machine::Expr;
use crate::notation::{BRIEF, Printer};
use crate::run::Options;
use crate::syntax::{BinderId, ExprId, Symbol};
use crate::wording::words;

use unify::{LONGEST, Type, Types, VariableNames};

/// Bounds the time that typing takes, which is quadratic when large types are used often.
const MOST_VISITS: u64 = 200_000_000;

/// The phrases that have types, and why the next one does not.
pub struct Typing {
    pub phrases: Vec<TypedPhrase>,
    pub error: Option<Error>,
}

pub struct TypedPhrase {
    /// `twice : ('a ⇒ 'a) ⇒ 'a ⇒ 'a`
    pub line: String,
    pub proof: Proof,
}

/// A name in scope.
struct Assumption {
    of: Type,
    /// Its type before any use had narrowed it, for telling why a later use fails.
    at_first: Option<Type>,
    first_use: Option<ExprId>,
}

/// Γ`context` ⊢ `site` : `of`. The types are written only once the whole phrase is known.
struct Judgement {
    depth: usize,
    rule: &'static str,
    context: usize,
    site: ExprId,
    of: Option<Type>,
    /// If it binds names: the number of the new context, and the names that it adds to `context`.
    extends: Option<(usize, Vec<(BinderId, Type)>)>,
}

struct Checker<'p> {
    program: &'p Program,
    printer: Printer,
    types: Types,
    scope: HashMap<Symbol, Vec<Assumption>>,
    /// The n of the current Γn, and of the latest.
    context: usize,
    contexts: usize,
    /// The parameter types that a `rec` has chosen for the lambda that comes next.
    recursive_parameters: Option<Vec<Type>>,
    /// The limit on the bytes that the phrases' types take, and how many they have taken.
    most_output: u64,
    output: u64,
    judgements: Vec<Judgement>,
    /// The indices of the judgements being derived.
    path: Vec<usize>,
}

/// Types each phrase, with its derivation down to `depth` if one is wanted.
pub fn infer(program: &Program, options: Options, depth: Option<usize>) -> Result<Typing, Error> {
    super::require_plain_program(program, options.semantics())?;
    let mut checker = Checker {
        program,
        printer: Printer::new(program, BRIEF),
        types: Types::default(),
        scope: HashMap::new(),
        context: 0,
        contexts: 0,
        recursive_parameters: None,
        most_output: options.output_limit(),
        output: 0,
        judgements: Vec::new(),
        path: Vec::new(),
    };
    let mut phrases = Vec::new();
    let error = program
        .phrases
        .iter()
        .find_map(|&phrase| checker.phrase(phrase, depth).map(|typed| phrases.push(typed)).err());
    Ok(Typing { phrases, error })
}

impl Checker<'_> {
    fn phrase(&mut self, phrase: ExprId, depth: Option<usize>) -> Result<TypedPhrase, Error> {
        self.judgements.clear();
        let of = self.infer(phrase)?;
        let variable_names = &mut VariableNames::default();
        let text = self.types.text(of, variable_names, 2 * LONGEST);
        if text.chars().count() > LONGEST {
            let message = "this phrase's type is over 100,000 characters long";
            return Err(self.program.error(ErrorKind::Limit, phrase, message));
        }
        let name = match self.program.tree[phrase] {
            Expr::Define { name, .. } | Expr::DefineRec { name, .. } => {
                self.program.tree.binder_name(name)
            }
            _ => "-",
        };
        let line = format!("{name} : {text}");
        self.output += line.len() as u64 + 1;
        if self.output > self.most_output {
            let message = format!("the types take more than {}", words::bytes(self.most_output));
            let error = self.program.error(ErrorKind::Limit, phrase, message);
            return Err(error.hint(Limit::Output));
        }
        let proof = depth.map(|depth| self.proof(depth, variable_names)).unwrap_or_default();
        Ok(TypedPhrase { line, proof })
    }

    fn check_time_limit(&self, expr: ExprId) -> Result<(), Error> {
        if self.types.visits() <= MOST_VISITS {
            return Ok(());
        }
        let message = "the program's types are too large to work with";
        Err(self.program.error(ErrorKind::Limit, expr, message))
    }

    fn proof(&mut self, shown_depth: usize, variable_names: &mut VariableNames) -> Proof {
        let mut inferences: Vec<Inference> = Vec::new();
        for judgement in &self.judgements {
            if judgement.depth > shown_depth {
                if let Some(conclusion) = inferences.last_mut() {
                    conclusion.is_folded = true;
                }
                continue;
            }
            let mut text = |of: Type| self.types.text(of, variable_names, 4 * BRIEF);
            let verdict = judgement.of.map(|of| format!(" : {}", text(of))).unwrap_or_default();
            let note = judgement.extends.as_ref().map(|(context, names)| {
                let added = names.iter().map(|&(name, of)| {
                    format!(", {} : {}", self.program.tree.binder_name(name), text(of))
                });
                format!("Γ{context} = Γ{}{}", judgement.context, added.collect::<String>()).into()
            });
            inferences.push(Inference {
                depth: judgement.depth,
                rule: judgement.rule,
                context: format!("Γ{} ⊢ ", judgement.context),
                subject: (*self.printer.expr(judgement.site)).clone(),
                verdict,
                notes: note.into_iter().collect(),
                is_folded: false,
            });
        }
        Proof { inferences }
    }
}
