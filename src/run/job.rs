//! A program with everything that says how to run and record it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Detail, Options, Origin, Recorder, Run};
use crate::error::Error;
use crate::languages::Program;
use crate::machine::{Control, Rule, Value};
use crate::notation::Notation;
use crate::notation::definition::RuleKey;
use crate::notation::formula::Usage;
use crate::syntax::ExprId;

/// A program, and how to run it.
#[derive(Clone)]
pub struct Job {
    pub program: Program,
    pub options: Options,
    /// The steps in `options` are numbered as this shows them.
    pub notation: Arc<Notation>,
    /// Present if the run starts from a given configuration.
    pub origin: Option<Arc<Origin>>,
}

impl Job {
    /// A job in the default notation.
    pub fn new(program: Program, options: Options) -> Job {
        Job { program, options, notation: Notation::oxford().clone(), origin: None }
    }

    pub fn in_notation(self, notation: &Arc<Notation>) -> Job {
        Job { notation: notation.clone(), ..self }
    }

    pub fn starting_from(self, origin: Origin) -> Job {
        Job { origin: Some(Arc::new(origin)), ..self }
    }

    /// The run at step 0.
    pub fn start(&self) -> Result<Run, Error> {
        let run = Run::new(&self.program, self.options)?.in_notation(&self.notation);
        match &self.origin {
            Some(origin) => run.starting_from(origin),
            None => Ok(run),
        }
    }

    /// As `start`, with the limit on steps that a trace has.
    pub fn start_traced(&self) -> Result<Run, Error> {
        let mut run = self.start()?;
        run.limit_steps(self.options.traced_step_limit());
        Ok(run)
    }

    pub fn recorder(&self, detail: Detail) -> Result<Recorder, Error> {
        Ok(Recorder::new(self.start_traced()?, detail))
    }

    pub fn with(&self, options: Options) -> Job {
        Job { options, ..self.clone() }
    }

    /// Whether its first step is not the start of its program. A worksheet gives that step whole.
    pub fn starts_midway(&self) -> bool {
        self.options.from.is_some() || self.origin.is_some()
    }

    /// The rules that fire in the recorded steps.
    pub fn rules_fired(&self) -> Result<BTreeSet<Rule>, Error> {
        let mut rules = BTreeSet::new();
        self.watch(|run, _| _ = rules.insert(run.machine().rule()))?;
        Ok(rules)
    }

    /// What the recorded steps need of the notation's rules, and the run after the last of them.
    pub fn usage(&self) -> Result<(Usage, Run), Error> {
        let mut usage = Usage::new(&self.program, self.options.scope.unwrap_or_default());
        let mut told_apart = BTreeMap::new();
        let run = self.watch(|run, site| {
            let machine = run.machine();
            let rule = machine.rule();
            let told_apart =
                told_apart.entry(rule).or_insert_with(|| self.notation.operators_told_apart(rule));
            let site = site.filter(|_| !told_apart.is_empty());
            let operator = site.and_then(|site| self.program.operator(site));
            let operator = operator.filter(|operator| told_apart.contains(operator));
            usage.add_step(RuleKey { rule, operator }, machine.is_shown());
            if let Control::Apply(value) = machine.control() {
                usage.has_other_values |= !matches!(value, Value::Closure(_));
            }
        })?;
        Ok((usage, run))
    }

    /// Calls `look` after each recorded step, with the expression that the step worked on.
    pub fn watch(&self, mut look: impl FnMut(&Run, Option<ExprId>)) -> Result<Run, Error> {
        let mut run = self.start_traced()?;
        run.skip_to_shown(self.options.first_step());
        if run.phrase().is_some() {
            look(&run, run.machine().latest_site());
        }
        let mut site = run.machine().focus();
        while run.is_before_shown(self.options.last_step()) && run.step_silently(u64::MAX) {
            look(&run, site);
            site = run.machine().focus();
        }
        Ok(run)
    }
}
