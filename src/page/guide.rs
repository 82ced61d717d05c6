//! What a page has beside its trace: the run at the level of calls, and of whole terms.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::machine::Control;
use crate::notation::Functions;
use crate::run::backtrace::described;
use crate::run::calls::{Call, Calls, Event};
use crate::run::{Checkpoints, Run};
use crate::syntax::Position;
use crate::theory::reduce::{Reduction, Reductions};

/// How many of the calls that are in progress at a late start are listed.
const MOST_EARLIER_CALLS: usize = 50;

/// Later terms are left out, so that a long run's page stays about the size of its trace.
const MOST_TERM_BYTES: usize = 2 << 20;

/// Each list is in order of step.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Guide {
    calls: Vec<Entering>,
    /// From each of these steps on, the step of the innermost call in progress, or 0.
    within: Vec<[u64; 2]>,
    returns: Vec<Returning>,
    terms: Vec<Term>,
    /// The last step that has a term, if later ones do not.
    #[serde(skip_serializing_if = "Option::is_none")]
    terms_until: Option<u64>,
}

#[derive(Serialize)]
struct Entering {
    step: u64,
    text: String,
    place: [u32; 2],
    /// The step of the call that it is inside, or 0.
    caller: u64,
    level: usize,
    replaced: u64,
}

#[derive(Serialize)]
struct Returning {
    step: u64,
    call: u64,
    value: String,
}

#[derive(Serialize)]
struct Term {
    step: u64,
    before: String,
    redex: String,
    after: String,
    store: Vec<String>,
}

impl Guide {
    /// The guide to some steps. `calls` are those of the step before them, or of step 0.
    pub fn of(steps: RangeInclusive<u64>, calls: Calls, checkpoints: &dyn Checkpoints) -> Guide {
        let mut guide = Guide::default();
        guide.add_earlier_calls(&calls, checkpoints);
        let mut run = checkpoints.replayed(calls.step());
        run.set_range(*steps.start(), *steps.end());
        guide.add_terms(run.clone());
        guide.add_calls(run, calls);
        guide
    }

    fn add_earlier_calls(&mut self, calls: &Calls, checkpoints: &dyn Checkpoints) {
        let mut listed: Vec<Call> = calls.iter().take(MOST_EARLIER_CALLS).collect();
        listed.reverse();
        let mut caller = calls.iter().nth(MOST_EARLIER_CALLS).map_or(0, |call| call.step);
        for (&call, (text, place)) in listed.iter().zip(described(&listed, checkpoints)) {
            self.calls.push(Entering::new(call, text, place, caller));
            caller = call.step;
        }
    }

    fn add_calls(&mut self, mut run: Run, mut calls: Calls) {
        let functions = Functions::of(run.program());
        let mut site = run.machine().focus();
        while run.steps() < run.options().last_step() && run.step() {
            run.take_output();
            let machine = run.machine();
            let step = machine.steps();
            match (calls.watch(machine), machine.control()) {
                (Some(Event::Enters(call)), _) => {
                    let caller = calls.iter().nth(1).map_or(0, |caller| caller.step);
                    let entering = |site| {
                        let text = functions.call(machine, site)?;
                        Some(Entering::new(call, text, run.program().place(site), caller))
                    };
                    self.calls.extend(site.and_then(entering));
                }
                (Some(Event::Returns(call)), Control::Apply(value)) => {
                    let value = functions.value(machine, value);
                    self.returns.push(Returning { step, call: call.step, value });
                }
                _ => {}
            }
            let innermost = calls.iter().next().map_or(0, |call| call.step);
            if self.within.last().map_or(0, |&[_, call]| call) != innermost {
                self.within.push([step, innermost]);
            }
            site = machine.focus();
        }
    }

    /// There are none under dynamic scope.
    fn add_terms(&mut self, run: Run) {
        let mut bytes = 0;
        for Reduction { step, term, .. } in Reductions::new(run).into_iter().flatten() {
            bytes += term.text.len() + term.store.iter().map(String::len).sum::<usize>();
            if bytes > MOST_TERM_BYTES {
                self.terms_until = Some(step - 1);
                return;
            }
            let [before, redex, after] = term.parts().map(str::to_owned);
            self.terms.push(Term { step, before, redex, after, store: term.store });
        }
    }
}

impl Entering {
    fn new(call: Call, text: String, place: Position, caller: u64) -> Entering {
        let Call { step, level, replaced, .. } = call;
        Entering { step, text, place: [place.line, place.column], caller, level, replaced }
    }
}
