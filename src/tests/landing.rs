//! Where each move must land, worked out from the whole trace as `docs/stepper.md` describes it.

use std::collections::HashSet;
use std::iter::successors;

use crate::machine::{CellName, Rule};
use crate::notation::RuleName;
use crate::run::{Detail, Job};
use crate::trace::format::{Binding, Cell, Mode, Step};

pub struct Oracle {
    steps: Vec<Step>,
    /// The steps at which the stops that are set would stop.
    stops: HashSet<usize>,
}

impl Oracle {
    pub fn new(job: &Job) -> Oracle {
        Oracle {
            steps: job.recorder(Detail::default()).unwrap().records().collect(),
            stops: HashSet::new(),
        }
    }

    pub fn landing(&mut self, now: usize, command: &str) -> usize {
        let steps = &self.steps;
        let last = steps.len() - 1;
        let (verb, argument) = command.split_once(' ').unwrap_or((command, ""));
        let number: usize = argument.trim_start_matches('a').parse().unwrap_or(0);
        let k = steps[now].k;
        let is_eval = steps[now].mode == Mode::Eval;
        let fired = |at: usize, rule| steps[at].rule == RuleName::Known(rule);
        let phrase = (0..=now).rfind(|&at| fired(at, Rule::Start)).unwrap();
        let is_open_call = |&at: &usize| fired(at, Rule::Call) && self.awaits(now, steps[at].k);
        let value_for = |k| (now + 1..last).find(|&at| !self.awaits(at, k)).unwrap_or(last);
        let is_stop = |at: &usize| fired(*at, Rule::Debug) || self.stops.contains(at);
        let cell = CellName::Address(number as u64);
        let changes_cell = |at: usize| {
            steps[at].alloc.iter().chain(&steps[at].write).any(|it| cell_name(it) == cell)
        };
        let enters_line = |at: usize| {
            let is_on_line = |at: usize| steps[at].span[0] as usize == number;
            let is_afresh =
                [Rule::Start, Rule::Call, Rule::WhileAgain].iter().any(|&rule| fired(at, rule));
            steps[at].mode == Mode::Eval && is_on_line(at) && (is_afresh || !is_on_line(at - 1))
        };
        match (verb, argument) {
            ("step", _) => return last.min(now + number),
            ("back", _) => return now.saturating_sub(number),
            ("goto", _) => return last.min(number),
            ("end", _) => return last,
            ("next", _) => return if is_eval { value_for(k) } else { last.min(now + 1) },
            ("previous", _) if is_eval => return now.saturating_sub(1),
            ("previous", _) => {
                return (phrase..now).find(|&at| steps[at].k == k).unwrap_or(now - 1);
            }
            ("finish", _) => {
                return value_for((phrase..=now).rfind(is_open_call).map_or(0, |at| steps[at].k));
            }
            ("caller", _) => return (phrase..now).rfind(is_open_call).unwrap_or(now),
            ("continue", _) => return (now + 1..last).find(is_stop).unwrap_or(last),
            ("reverse", _) => return (0..now).rfind(is_stop).unwrap_or(0),
            ("why", _) => return (0..=now).rfind(|&at| changes_cell(at)).unwrap_or(now),
            ("break", "call") => self.stops.extend((0..=last).filter(|&at| fired(at, Rule::Call))),
            ("break", _) => self.stops.extend((0..=last).filter(|&at| enters_line(at))),
            ("watch", "x") => self.watch(argument),
            ("watch", _) => self.stops.extend((0..=last).filter(|&at| changes_cell(at))),
            _ => self.stops.clear(),
        }
        now
    }

    /// Whether, at a step, the continuation `k` is still waiting for its value.
    fn awaits(&self, at: usize, k: u64) -> bool {
        let below = |&id: &u64| (id > k).then(|| self.steps[id as usize].push[0].next);
        let has_value = self.steps[at].mode == Mode::Apply;
        successors(Some(self.steps[at].k), below).skip(has_value.into()).any(|id| id == k)
    }

    fn watch(&mut self, name: &str) {
        let mut cells = HashSet::new();
        for (at, step) in self.steps.iter().enumerate() {
            let bindings = step.envs.iter().flat_map(|env| &env.bindings);
            let bound: Vec<&Binding> = bindings.filter(|binding| binding.name == name).collect();
            cells.extend(bound.iter().map(|binding| target(binding)));
            let is_written =
                step.write.iter().any(|cell| cells.contains(&cell_name(cell).to_string()));
            self.stops.extend((is_written || !bound.is_empty()).then_some(at));
        }
    }
}

fn cell_name(cell: &Cell) -> CellName {
    cell.thunk.map_or_else(|| CellName::Address(cell.address.unwrap()), CellName::Thunk)
}

/// The text of a binding's cell, or else of its value.
fn target(binding: &Binding) -> String {
    let value = binding.value.iter().flatten().map(|value| value.text.to_string());
    value.chain(binding.address.map(|address| format!("a{address}"))).collect()
}
