//! The steps that `--only` keeps.

use std::mem;

use crate::error::Error;
use crate::machine::Rule;
use crate::notation::{Notation, Printer, RuleChoice};
use crate::run::Step;
use crate::state::State;

/// A kind of step that `--only` keeps.
#[derive(Clone, PartialEq, Eq)]
pub enum Filter {
    Rule(RuleChoice),
    CallsAndReturns,
    StoreChanges,
}

/// Picks steps by some filters. It must be shown every step in turn.
pub struct Selection {
    only: Vec<Filter>,
    /// The calls that have not returned: the continuation that each is to return to, and its step.
    calls: Vec<(u64, u64)>,
    /// Whether a step that the notation leaves out has passed a filter. The next line is then kept.
    is_line_due: bool,
    /// The calls that have returned since this was last emptied.
    pub returns: Vec<u64>,
}

impl Filter {
    /// The filters with these `names`.
    pub fn named(names: &[String], notation: &Notation) -> Result<Vec<Filter>, Error> {
        let filter = |name: &String| match name.as_str() {
            "calls" => Ok(Filter::CallsAndReturns),
            "store" => Ok(Filter::StoreChanges),
            _ => notation.choose_rule(name).map(Filter::Rule).map_err(Error::input),
        };
        names.iter().map(filter).collect()
    }
}

impl Selection {
    /// With nothing in `only`, every step that the notation shows is kept.
    pub fn new(only: &[Filter]) -> Selection {
        Selection {
            only: only.to_vec(),
            calls: Vec::new(),
            is_line_due: false,
            returns: Vec::new(),
        }
    }

    pub fn keeps_all(&self) -> bool {
        self.only.is_empty()
    }

    /// Whether `step` has a line.
    pub fn keeps_step(&mut self, step: &Step, printer: &Printer) -> bool {
        let State { rule, view, .. } = step.state;
        let shown_name = || printer.notation().step_name(printer.program(), rule, view.site);
        let changes_store = !step.is_late_start && step.change.cell().is_some();
        self.keeps(&step.state, changes_store, shown_name)
    }

    /// Whether the step that has led to `state` has a line.
    pub fn keeps<'n>(
        &mut self,
        state: &State,
        changes_store: bool,
        shown_name: impl Fn() -> &'n str,
    ) -> bool {
        let returning = self.returning_call(state);
        self.returns.extend(returning);
        let passes = |filter: &Filter| match filter {
            Filter::Rule(choice) => state.view.is_shown && choice.includes(state.rule, &shown_name),
            Filter::CallsAndReturns => state.rule == Rule::Call || returning.is_some(),
            Filter::StoreChanges => changes_store,
        };
        self.is_line_due |= self.only.is_empty() || self.only.iter().any(passes);
        state.view.is_shown && mem::take(&mut self.is_line_due)
    }

    /// Takes note of the calls in some earlier `states`.
    pub fn catch_up<'s>(&mut self, states: impl Iterator<Item = State<'s>>) {
        let follows_calls = self.only.contains(&Filter::CallsAndReturns);
        states.take_while(|_| follows_calls).for_each(|state| _ = self.returning_call(&state));
    }

    /// The step of the call that has just returned, if any. A tail call returns with its caller.
    fn returning_call(&mut self, state: &State) -> Option<u64> {
        self.only.contains(&Filter::CallsAndReturns).then_some(())?;
        let k = state.k.number;
        // A failure or a jump abandons calls. Newer frames have greater numbers.
        while self.calls.pop_if(|(callers_k, _)| *callers_k > k).is_some() {}
        if state.rule == Rule::Call
            && self.calls.last().is_none_or(|&(callers_k, _)| callers_k != k)
        {
            self.calls.push((k, state.view.number));
        }
        let returned = self.calls.pop_if(|(callers_k, _)| state.env().is_none() && *callers_k == k);
        returned.map(|(_, call)| call)
    }
}
