//! How to run a program. Flags, a stored trace's header and the library all say it with [`Options`].

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::languages::{LambdaSwitches, Language};
use crate::machine::{Passing, Scope, Semantics};
use crate::wording::words;

/// The limit on steps, unless one is given.
pub const USUAL_STEPS: u64 = 1_000_000_000;

/// How many items built-ins may visit, however low the limit on steps is.
const LEAST_WORK: u64 = 100_000_000;

/// The most steps that a trace has, unless the user says where it should end.
pub const TRACED_STEPS: u64 = 100_000;

/// A field is `None` where no choice was made, so that one set of options can fill in another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub language: Option<&'static Language>,
    pub scope: Option<Scope>,
    pub passing: Option<Passing>,
    /// `--normalize` and `--letters`
    pub normalizes: bool,
    pub letters: bool,
    pub seed: Option<u64>,
    /// The first step and the last to record.
    pub from: Option<u64>,
    pub to: Option<u64>,
    pub max_steps: Option<MaxSteps>,
    pub max_memory: Option<u64>,
    pub max_output: Option<u64>,
}

/// A number of steps, or "none" for no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "a number of steps, or \"none\"")]
pub enum MaxSteps {
    Limit(u64),
    Unlimited(NoLimit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum NoLimit {
    None,
}

impl Options {
    /// These options, with `other`'s choices where they have none.
    pub fn or(self, other: Options) -> Options {
        Options {
            language: self.language.or(other.language),
            scope: self.scope.or(other.scope),
            passing: self.passing.or(other.passing),
            normalizes: self.normalizes || other.normalizes,
            letters: self.letters || other.letters,
            seed: self.seed.or(other.seed),
            from: self.from.or(other.from),
            to: self.to.or(other.to),
            max_steps: self.max_steps.or(other.max_steps),
            max_memory: self.max_memory.or(other.max_memory),
            max_output: self.max_output.or(other.max_output),
        }
    }

    pub fn under(self, semantics: Semantics) -> Options {
        Options { scope: Some(semantics.scope), passing: Some(semantics.passing), ..self }
    }

    /// These options with a limit on steps, unless they have one.
    pub fn or_within(self, steps: u64) -> Options {
        Options { max_steps: self.max_steps.or(Some(MaxSteps::Limit(steps))), ..self }
    }

    pub fn semantics(self) -> Semantics {
        let usual = if self.normalizes { Passing::Name } else { Passing::Value };
        Semantics::new(self.scope.unwrap_or_default(), self.passing.unwrap_or(usual))
    }

    pub fn lambda_switches(self) -> LambdaSwitches {
        LambdaSwitches { normalizes: self.normalizes, letters: self.letters }
    }

    pub fn first_step(self) -> u64 {
        self.from.unwrap_or(0)
    }

    pub fn last_step(self) -> u64 {
        self.to.unwrap_or(u64::MAX)
    }

    pub fn step_limit(self) -> u64 {
        match self.max_steps {
            None => USUAL_STEPS,
            Some(MaxSteps::Limit(count)) => count,
            Some(MaxSteps::Unlimited(_)) => u64::MAX,
        }
    }

    /// The limit on the steps of a run that is being recorded.
    pub fn traced_step_limit(self) -> u64 {
        match (self.max_steps, self.to) {
            (None, None) => self.first_step().saturating_add(TRACED_STEPS).min(USUAL_STEPS),
            _ => self.step_limit(),
        }
    }

    /// How many items built-ins may visit.
    pub(crate) fn work_limit(self) -> u64 {
        self.step_limit().max(LEAST_WORK)
    }

    pub fn memory_limit(self) -> u64 {
        self.max_memory.unwrap_or(1 << 30)
    }

    /// The most bytes that the program may print.
    pub fn output_limit(self) -> u64 {
        self.max_output.unwrap_or(64 << 20)
    }

    /// The most bytes that a trace may take.
    pub fn trace_limit(self) -> u64 {
        self.max_output.unwrap_or(1 << 30)
    }

    /// Says that `what` is larger than the [limit on a trace](Self::trace_limit).
    pub fn too_large_message(self, what: &str) -> String {
        format!("{what} is larger than {}", words::bytes(self.trace_limit()))
    }
}
