//! A run as whole terms, rewritten one redex at a time.
//!
//! Most steps only move the machine's attention within one term. Which step rewrites the term is known
//! once it is taken, and its redex is known just before. So one run scouts ahead, and another follows.

use crate::error::Error;
use crate::machine::{Expr, Rule, Scope};
use crate::notation::{TermReader, WholeTerm};
use crate::run::{Run, cut_off_as_too_long};
use crate::state::State;

pub struct Reduction {
    /// The step that made this term.
    pub step: u64,
    pub starts_phrase: bool,
    pub term: WholeTerm,
}

pub struct Reductions {
    scout: Run,
    follower: Run,
    reader: TermReader,
    /// The step that made the term that comes next, and whether it starts a phrase. At the end there is none.
    made: Option<(u64, bool)>,
    /// The latest term, which waits in case the next is no different.
    waiting: Option<Reduction>,
    /// What the run has had for standard error.
    asides: String,
}

impl Reductions {
    /// The terms of `run`, which is at step 0, in the range that its options give.
    pub fn new(mut run: Run) -> Result<Reductions, Error> {
        if run.options().semantics().scope == Scope::Dynamic {
            let error = Error::unsupported(
                "under dynamic scope substitution is wrong, so a run has no terms",
            );
            return Err(error
                .hint("a variable's value depends on the caller; `cek trace` shows this program"));
        }
        run.skip_to(run.options().first_step().min(run.options().last_step()));
        let made = run.phrase().map(|_| (run.steps(), true));
        let follower = run.clone();
        // A list of terms shows for itself whether one could be reduced further.
        if run.program().conventions.normalizes {
            run.make_remarks();
        }
        Ok(Reductions {
            reader: TermReader::new(run.program()),
            follower,
            asides: String::new(),
            scout: run,
            made,
            waiting: None,
        })
    }

    pub fn run(&self) -> &Run {
        &self.scout
    }

    pub fn asides(&self) -> &str {
        &self.asides
    }

    /// Ends the run, since its terms have met the limit on size.
    pub fn cut_off(&mut self) {
        cut_off_as_too_long(&mut self.scout, "the list of terms");
    }

    /// Takes the scout past the next step that may change the term, and gives its rule.
    fn next_rewrite(&mut self) -> Option<Rule> {
        while self.scout.step_silently(self.scout.options().last_step()) {
            self.asides += &self.scout.take_debug_output();
            if !keeps_the_term(self.scout.machine().rule()) {
                return Some(self.scout.machine().rule());
            }
        }
        None
    }
}

impl Iterator for Reductions {
    type Item = Reduction;

    fn next(&mut self) -> Option<Reduction> {
        while let Some((step, starts_phrase)) = self.made {
            let rewrite = self.next_rewrite();
            self.made = rewrite.map(|rule| (self.scout.steps(), rule == Rule::Start));
            self.follower.skip_to(self.scout.steps() - u64::from(rewrite.is_some()));
            let machine = self.follower.machine();
            // When normalising, a definition is put off until it is used.
            let is_put_off = machine.conventions().normalizes
                && self.follower.phrase().is_some_and(|it| {
                    matches!(machine.tree()[it], Expr::Define { .. } | Expr::DefineRec { .. })
                });
            if is_put_off || (machine.rule().is_definition() && machine.answer().is_some()) {
                continue;
            }
            let term = self.reader.read(&State::of(machine));
            match &mut self.waiting {
                Some(last)
                    if !starts_phrase
                        && !term.is_shortened
                        && (&last.term.text, &last.term.store) == (&term.text, &term.store) =>
                {
                    last.term = term
                }
                waiting => {
                    if let Some(last) = waiting.replace(Reduction { step, starts_phrase, term }) {
                        return Some(last);
                    }
                }
            }
        }
        self.waiting.take()
    }
}

/// Whether a step by `rule` is sure to leave the term as it is.
fn keeps_the_term(rule: Rule) -> bool {
    matches!(
        rule,
        Rule::App
            | Rule::Lambda
            | Rule::Const
            | Rule::Var
            | Rule::Arg
            | Rule::Left
            | Rule::Right
            | Rule::Unary
            | Rule::If
            | Rule::And
            | Rule::Or
            | Rule::Let
            | Rule::Val
            | Rule::Seq
            | Rule::Set
            | Rule::Unpair
            | Rule::Next
            | Rule::Record
            | Rule::Field
            | Rule::While
            | Rule::Orelse
            | Rule::Quasiquote
            | Rule::Modify
            | Rule::Share
            | Rule::Force
            | Rule::ForceOnce
            | Rule::Try
            | Rule::Match
            | Rule::Free
            | Rule::Under
            | Rule::UnderDone
            | Rule::Stuck
            | Rule::StuckIf
    )
}
