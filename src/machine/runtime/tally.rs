//! A second count of the steps, for a view of the run that leaves some of them out.
//!
//! A machine with a tally looks at every step, and so takes the fast path only over a [`Stretch`]
//! that has been counted before. One without pays nothing, and shows every step.

use super::clock::Clock;
use crate::machine::{Computed, Control, Env, Expr, Machine, Rule};
use crate::syntax::ExprId;

#[derive(Clone, Copy, Debug)]
pub struct RuleSet([bool; Rule::ALL.len()]);

/// Which steps a view shows.
#[derive(Clone, Copy, Debug)]
pub struct Numbering {
    /// The steps of these rules are left out, unless one gives a phrase its answer.
    pub skipped: RuleSet,
    /// The result of these rules can be seen before their step, so that is left out even then.
    pub shown_beforehand: RuleSet,
    /// Whether the view needs the environment of the latest expression beside a value.
    pub keeps_env: bool,
}

#[derive(Clone)]
pub struct Tally {
    numbering: Numbering,
    /// The number of the latest step that is shown.
    number: u64,
    /// Whether the current step is shown.
    is_shown: bool,
    /// The machine pauses at the shown step with this number.
    pause_at: u64,
    /// The machine's focus at the step before, and now.
    foci: [Option<ExprId>; 2],
    pub(super) latest_env: Env,
    /// The step that `latest_env` is from.
    latest_env_at: u64,
}

/// Steps that a machine has taken without a pause, and its tally after them.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// The steps are those after `start`, up to `end`.
    pub start: u64,
    pub end: u64,
    pub number: u64,
    is_shown: bool,
    foci: [Option<ExprId>; 2],
    /// Another copy of the run has its environments in other places, so only the step is kept.
    latest_env_at: u64,
}

impl RuleSet {
    pub fn contains(&self, rule: Rule) -> bool {
        self.0[rule as usize]
    }
}

impl FromIterator<Rule> for RuleSet {
    fn from_iter<Rules: IntoIterator<Item = Rule>>(rules: Rules) -> RuleSet {
        let mut set = RuleSet([false; Rule::ALL.len()]);
        rules.into_iter().for_each(|rule| set.0[rule as usize] = true);
        set
    }
}

impl Machine {
    /// From now on, numbers the steps in this way. The current step is shown, with its own number.
    pub fn set_numbering(&mut self, numbering: Option<Numbering>) {
        self.tally = numbering.map(|numbering| {
            let latest_env = match self.control {
                Control::Eval(_, env) if numbering.keeps_env => env,
                _ => Env::INITIAL,
            };
            let number = self.steps() - self.first_step;
            let foci = [None, self.focus()];
            Box::new(Tally {
                numbering,
                number,
                is_shown: true,
                pause_at: u64::MAX,
                foci,
                latest_env,
                latest_env_at: self.steps(),
            })
        });
    }

    /// Starts the tally again, because the configuration has been replaced.
    pub(super) fn reset_tally(&mut self) {
        self.set_numbering(self.tally.as_ref().map(|tally| tally.numbering));
    }

    /// Makes the current step the one that people see as step 0.
    pub fn number_from_here(&mut self) {
        self.first_step = self.steps();
        if let Some(tally) = &mut self.tally {
            tally.number = 0;
        }
    }

    /// The machine's own number for the step that people see as step 0.
    pub fn first_step(&self) -> u64 {
        self.first_step
    }

    /// Whether this is step 0 of a run that was given a configuration from the middle of another.
    pub fn is_at_given_start(&self) -> bool {
        self.first_step > 0 && self.steps() == self.first_step
    }

    /// Says which environment stands beside the value of a configuration that has been given.
    pub(super) fn set_latest_env(&mut self, env: Env) {
        if let (Some(tally), Control::Apply(_)) = (&mut self.tally, self.control)
            && tally.numbering.keeps_env
        {
            tally.latest_env = env;
        }
    }

    /// The number that people see. A step that is left out has that of the latest one shown.
    pub fn shown_steps(&self) -> u64 {
        self.tally.as_ref().map_or(self.steps() - self.first_step, |tally| tally.number)
    }

    /// The number of the first shown step at which what the latest step did can be seen.
    pub fn showing_step(&self) -> u64 {
        self.shown_steps() + u64::from(!self.is_shown())
    }

    pub fn is_shown(&self) -> bool {
        self.tally.as_ref().is_none_or(|tally| tally.is_shown)
    }

    /// Whether the current step already shows its phrase's answer, as `⟨1, env, Show⟩` may. The
    /// phrase then ends with one more step, which is left out.
    pub fn shows_answer_beforehand(&self) -> bool {
        self.depth() == 0 && self.shows_value_beforehand()
    }

    /// Whether the current step already shows the value that the next, which is left out, gives.
    pub fn shows_value_beforehand(&self) -> bool {
        let (Some(tally), Control::Eval(expr, _)) = (&self.tally, self.control) else {
            return false;
        };
        let rule = match self.tree[expr] {
            Expr::Constant(_) => Rule::Const,
            Expr::Quote { holes, .. } if holes.is_empty() => Rule::Const,
            Expr::Lambda(_) => Rule::Lambda,
            _ => return false,
        };
        tally.numbering.skipped.contains(rule) && tally.shows_result_of(rule)
    }

    /// The environment of the latest ⟨e, env, k⟩, if the numbering keeps it.
    pub fn latest_env(&self) -> Option<Env> {
        self.tally.as_ref().filter(|tally| tally.numbering.keeps_env).map(|tally| tally.latest_env)
    }

    /// The expression that the latest step worked on, if there is a tally.
    pub fn latest_site(&self) -> Option<ExprId> {
        self.tally.as_ref()?.foci[0]
    }

    /// Makes runs pause at the shown step `number`. It gives the latest step that this could be.
    pub fn pause_at_shown(&mut self, number: u64) -> u64 {
        let Some(tally) = &mut self.tally else { return number.saturating_add(self.first_step) };
        tally.pause_at = number;
        u64::MAX
    }

    /// The steps since `start`, which must have been taken without a pause, if there is a tally.
    pub fn stretch_since(&self, start: u64) -> Option<Stretch> {
        let &Tally { number, is_shown, foci, latest_env_at, .. } = self.tally.as_deref()?;
        Some(Stretch { start, end: self.steps(), number, is_shown, foci, latest_env_at })
    }

    /// Takes the rest of `stretch` without looking at each step, since their count is known.
    pub fn repeat(&mut self, stretch: Stretch) -> Computed<()> {
        let Some(mut tally) = self.tally.take() else { return self.run_to(stretch.end) };
        let mut result = Ok(());
        if stretch.latest_env_at > self.steps() {
            result = self.run_to(stretch.latest_env_at);
            if let Control::Eval(_, env) = self.control {
                tally.latest_env = env;
            }
        }
        result = result.and_then(|()| self.run_to(stretch.end));
        let Stretch { number, is_shown, foci, latest_env_at, .. } = stretch;
        *tally = Tally { number, is_shown, foci, latest_env_at, ..*tally };
        self.tally = Some(tally);
        result
    }

    /// Takes note of the step that has just been counted.
    #[inline(never)]
    pub(in crate::machine) fn tally_step(&mut self) {
        let has_answer = self.answer().is_some();
        let focus = self.focus();
        let Some(tally) = &mut self.tally else { return };
        let is_needed = has_answer && !tally.shows_result_of(self.rule);
        tally.is_shown = is_needed || !tally.numbering.skipped.contains(self.rule);
        tally.number += u64::from(tally.is_shown);
        tally.foci = [tally.foci[1], focus];
        if let (Control::Eval(_, env), true) = (self.control, tally.numbering.keeps_env) {
            tally.latest_env = env;
            tally.latest_env_at = self.clock.now();
        }
        if tally.is_shown && tally.number >= tally.pause_at {
            self.clock = Clock::at(self.clock.now());
        }
    }
}

impl Tally {
    /// Whether the current step shows what a step of `rule` from it would.
    fn shows_result_of(&self, rule: Rule) -> bool {
        self.is_shown && self.numbering.shown_beforehand.contains(rule)
    }
}
