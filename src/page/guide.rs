//! The data that a page has beside its trace: the run's calls, its whole terms, and its error.
//! Its steps go by the machine's own count, as the trace's do.

use std::iter;
use std::ops::RangeInclusive;

use serde::Serialize;

use super::sketch::near_environment;
use crate::languages::Program;
use crate::machine::{Control, Env, Machine};
use crate::notation::{Functions, Notation};
use crate::run::backtrace::described;
use crate::run::calls::{Call, Calls, Event};
use crate::run::{Checkpoints, Run};
use crate::syntax::Position;
use crate::theory::reduce::{Reduction, Reductions};
use crate::trace::format::Step;

/// How many of the calls that are in progress at a late start are listed at a time.
const MOST_EARLIER_CALLS: usize = 50;

/// Later terms are left out, so that a long run's page stays about the size of its trace.
const MOST_TERM_BYTES: usize = 2 << 20;

/// Each list is in order of step.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Guide {
    calls: Vec<CallRecord>,
    /// From each of these steps on, the step of the innermost call in progress, or 0.
    within: Vec<[u64; 2]>,
    returns: Vec<ReturnRecord>,
    terms: Vec<Term>,
    /// The last step that has a term, if later ones do not.
    #[serde(skip_serializing_if = "Option::is_none")]
    terms_until: Option<u64>,
    /// Whether a name that an environment lacks is looked up at the top level.
    is_top_level_open: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<Failure>,
}

/// Where the run's error happens.
#[derive(Serialize)]
struct Failure {
    step: u64,
    env: u64,
    /// What the environment can reach. Steps that start late may never have listed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    objects: Option<Step>,
}

#[derive(Serialize)]
pub struct CallRecord {
    step: u64,
    /// The number of the step that shows it.
    number: u64,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<[u32; 2]>,
    /// The step of the call that it is inside, or 0.
    caller: u64,
    level: usize,
    replaced: u64,
}

#[derive(Serialize)]
struct ReturnRecord {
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
    /// The guide to some steps. `run` and `calls` are at the step before them, or at step 0.
    pub fn of(
        steps: RangeInclusive<u64>,
        run: Run,
        calls: Calls,
        checkpoints: &dyn Checkpoints,
    ) -> Guide {
        let earlier = Guide::calls_from(usize::MAX, &calls, checkpoints);
        let is_top_level_open = run.program().conventions.has_open_top_level;
        let mut guide = Guide { calls: earlier, is_top_level_open, ..Guide::default() };
        let start = calls.step();
        // A machine may be large, so one copy goes before the next is made.
        guide.add_calls(run, calls, *steps.end());
        guide.add_terms(checkpoints.replayed(start), steps);
        guide
    }

    /// Some of `calls`, outermost first: the one at `level` or else the innermost, and those around it.
    pub fn calls_from(
        level: usize,
        calls: &Calls,
        checkpoints: &dyn Checkpoints,
    ) -> Vec<CallRecord> {
        let mut outward = calls.iter().skip_while(|call| call.level > level);
        let mut listed: Vec<Call> = outward.by_ref().take(MOST_EARLIER_CALLS).collect();
        listed.reverse();
        let outer = outward.next().map_or(0, |call| call.step);
        let callers = iter::once(outer).chain(listed.iter().map(|call| call.step));
        (listed.iter().zip(described(&listed, checkpoints)).zip(callers))
            .map(|((&call, (text, place)), caller)| CallRecord::new(call, text, place, caller))
            .collect()
    }

    /// Says that `machine` is stuck in `env`. `steps` go from the guide's first to the last that is shown.
    pub fn add_failure(
        &mut self,
        program: &Program,
        machine: &Machine,
        env: Env,
        steps: RangeInclusive<u64>,
    ) {
        self.failure = Some(Failure {
            step: *steps.end(),
            env: machine.heap()[env].number,
            objects: (*steps.start() > 0).then(|| near_environment(program, machine, env)),
        });
    }

    fn add_calls(&mut self, mut run: Run, mut calls: Calls, last: u64) {
        let functions = Functions::of(run.program());
        let mut site = run.machine().focus();
        while run.step_silently(last) {
            let machine = run.machine();
            let step = machine.steps();
            match (calls.watch(machine), machine.control()) {
                (Some(Event::Enters(call)), _) => {
                    let caller = calls.iter().nth(1).map_or(0, |caller| caller.step);
                    let entering = |site| {
                        let text = functions.call(machine, site)?;
                        Some(CallRecord::new(call, text, run.program().known_place(site), caller))
                    };
                    self.calls.extend(site.and_then(entering));
                }
                (Some(Event::Returns(call)), Control::Apply(value)) => {
                    let value = functions.value(machine, value);
                    self.returns.push(ReturnRecord { step, call: call.step, value });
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

    /// Adds the run's whole terms. Under dynamic scope it has none.
    fn add_terms(&mut self, mut run: Run, steps: RangeInclusive<u64>) {
        run.set_range(*steps.start(), *steps.end());
        if !run.notation().is_default() {
            // The limit counts shown steps, and the range ends the terms in any case.
            run = run.in_notation(Notation::oxford());
            run.limit_steps(u64::MAX);
        }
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

impl CallRecord {
    fn new(call: Call, text: String, place: Option<Position>, caller: u64) -> CallRecord {
        let Call { step, number, level, replaced, .. } = call;
        CallRecord {
            step,
            number,
            text,
            place: place.map(|place| [place.line, place.column]),
            caller,
            level,
            replaced,
        }
    }
}
