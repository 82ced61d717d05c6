//! Takes a run through the steps that its options ask for, one at a time, for a trace.

use super::{Detail, Kept, Observer, Options, Output, Run, Step};
use crate::error::Error;
use crate::notation::Printer;

pub struct Recorder {
    run: Run,
    options: Options,
    detail: Detail,
    /// It is made at the first step.
    observer: Option<Observer>,
    /// All that the program has printed. It is kept only for JSON, whose result repeats it.
    pub output: String,
}

impl Recorder {
    /// `run` must not have passed the first step that is to be recorded.
    pub fn new(mut run: Run, detail: Detail) -> Recorder {
        if !detail.readable {
            run.keep_output(Kept::TracedByte);
        }
        Recorder { options: run.options(), run, detail, observer: None, output: String::new() }
    }

    pub fn run(&mut self) -> &mut Run {
        &mut self.run
    }

    pub fn detail(&self) -> Detail {
        self.detail
    }

    /// Takes the next step, and gives what `record` makes of it. That may be a step which the
    /// notation leaves out.
    pub fn next_step<T>(&mut self, record: impl FnOnce(Step, &mut Printer) -> T) -> Option<T> {
        let is_first = self.observer.is_none();
        if is_first {
            while self.advance_to_range() {}
            self.observe_from_here();
        }
        let is_at_start = is_first && self.options.first_step() == 0;
        if !is_at_start && !self.step() {
            return None;
        }
        // A trace that starts late starts at a step that is shown.
        while is_first && !self.run.machine().is_shown() {
            self.take_output();
            self.observe_from_here();
            if !self.step() {
                return None;
            }
        }
        let output = self.take_output();
        let phrase = self.run.phrase()?;
        let has_past = !is_at_start || self.run.origin().is_some();
        let machine = self.run.machine();
        let budget = self.run.budget();
        let observer = self.observer.as_mut()?;
        observer.printer.limit_whole_bytes(budget.capacity(Kept::SpelledByte));
        if !observer.can_observe(machine, budget) {
            self.run.out_of_memory("recording this step", "it makes a great deal of data at once");
            return None;
        }
        let step = match is_first && has_past {
            true => observer.observe_late_start(machine, phrase, output, budget),
            false => Some(observer.observe(machine, phrase, output)),
        };
        let recorded = step.map(|step| record(step, &mut observer.printer));
        if recorded.is_none() {
            let what = "listing all that is reachable at `--from`";
            self.run.out_of_memory(what, "start where less is alive");
        } else if observer.printer.has_met_limit() {
            // A step that should have been spelled out, and had to be shortened, is the last.
            self.run.out_of_memory("spelling this step out", "leave `--full` out");
        }
        recorded
    }

    /// Takes some of the steps before `--from`. Returns `false` if there were none left.
    pub fn advance_to_range(&mut self) -> bool {
        self.advance(self.options.first_step().saturating_sub(1).min(self.options.last_step()))
    }

    /// Skips the steps before `step`, except with `--full`, where each record builds on the last.
    pub fn skip_to(&mut self, step: u64) {
        if step > self.options.first_step() && !self.detail.full {
            while self.advance(step - 1) {}
            self.observe_from_here();
        }
    }

    /// Runs whatever is left of the range without recording it.
    pub fn finish(&mut self) -> &Run {
        while self.advance(self.options.last_step()) {}
        &self.run
    }

    /// A recorder for the same run from its start, whose texts may be this wide.
    pub fn restarted(&self, max_width: usize) -> Result<Recorder, Error> {
        self.run.job().with(self.options).recorder(Detail { max_width, ..self.detail })
    }

    /// Starts the run again, and takes it as far as `step`.
    pub fn go_back_to(&mut self, step: u64) -> Result<(), Error> {
        *self = self.restarted(self.detail.max_width)?;
        while self.advance(step) {}
        Ok(())
    }

    /// Takes a step, unless the last that is to be shown has been reached.
    fn step(&mut self) -> bool {
        let is_in_range = self.run.shown_steps() < self.options.last_step();
        (is_in_range || self.run.machine().shows_answer_beforehand()) && self.run.step()
    }

    fn observe_from_here(&mut self) {
        self.observer = Some(match self.detail.readable {
            true => Observer::of(&self.run, self.detail),
            false => Observer::new(self.run.program(), self.run.machine(), self.detail),
        });
    }

    /// Takes some steps toward step `last` without recording them, if there are any to take.
    fn advance(&mut self, last: u64) -> bool {
        let has_steps = self.run.is_before_shown(last);
        if has_steps {
            self.run.advance_to_shown(last);
            self.take_output();
        }
        has_steps
    }

    fn take_output(&mut self) -> Output {
        let output = self.run.take_output();
        if !self.detail.readable {
            output.append_to(&mut self.output);
        }
        output
    }
}
