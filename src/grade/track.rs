//! A run, recorded so that a hand-in can be compared with any of its steps.

use std::mem;

use rustc_hash::FxHashSet;

use super::answers;
use crate::error::Error;
use crate::machine::Rule;
use crate::notation::read::agreement::{Meanings, Target};
use crate::render::{Filter, Selection};
use crate::run::{Detail, Job, Kept, Printed, Recorder, Run, Step};
use crate::state::{History, State};

#[derive(Default)]
pub struct Track {
    pub history: History,
    /// The steps that a hand-in should have.
    pub steps: Vec<TrackStep>,
    /// Whether the run has ended in an error.
    pub is_stuck: bool,
    /// The text of every reply.
    pub replies: FxHashSet<String>,
    /// Those that come before the first of the steps.
    pub early_replies: FxHashSet<String>,
}

pub struct TrackStep {
    /// The number that the notation gives it.
    pub number: u64,
    /// Its state's index in the history, and that of the step that is shown before it.
    pub index: usize,
    pub previous: usize,
    pub rule: Rule,
    /// What the notation calls the rule.
    pub rule_name: String,
    /// The index of the phrase that it is part of.
    pub phrase: usize,
    pub prints: Vec<String>,
    /// The replies that come after it, and before the next step of the track.
    pub replies: Vec<Printed>,
    /// Whether it is only the line that a worksheet gives, which `--only` would leave out.
    pub is_given: bool,
}

/// Takes a run further, and adds its steps to a [`Track`].
pub struct Recording {
    recorder: Recorder,
    selection: Selection,
    /// The number of the first step that a hand-in has, and whether it has that one in any case.
    first: u64,
    is_first_given: bool,
    has_begun: bool,
    latest_shown: usize,
    prints: Vec<String>,
}

impl Track {
    pub fn state(&self, step: usize) -> State<'_> {
        self.history.state(self.steps[step].index)
    }

    pub fn target<'t>(&'t self, step: usize, meanings: &'t Meanings) -> Target<'t> {
        let TrackStep { index, previous, .. } = self.steps[step];
        Target { history: &self.history, index, previous, meanings }
    }
}

impl TrackStep {
    /// Whether a hand-in may leave it out.
    pub fn is_optional(&self) -> bool {
        self.rule == Rule::Start || self.is_given
    }
}

impl Recording {
    /// A recording of `job`, whose track has the steps from the `first` that pass the filters.
    pub fn new(
        job: &Job,
        first: u64,
        only: &[Filter],
        is_first_given: bool,
    ) -> Result<Recording, Error> {
        Ok(Recording {
            recorder: job.recorder(Detail::default())?,
            selection: Selection::new(only),
            first,
            is_first_given,
            has_begun: false,
            latest_shown: 0,
            prints: Vec::new(),
        })
    }

    /// Makes a recording that branches off from `track`, after its `step`, know the calls in progress.
    pub fn after(mut self, track: &Track, step: usize) -> Recording {
        let indices = track.steps[0].index..=track.steps[step].index;
        self.selection.catch_up(indices.map(|index| track.history.state(index)));
        self
    }

    pub fn run(&mut self) -> &mut Run {
        self.recorder.run()
    }

    /// Records one more of the machine's steps. It gives `false` if there is none.
    pub fn advance(&mut self, track: &mut Track) -> bool {
        let steps = track.steps.len();
        let Recording {
            recorder,
            selection,
            first,
            is_first_given,
            has_begun,
            latest_shown,
            prints,
        } = self;
        let made = recorder.next_step(|Step { state, change, output, .. }, _| {
            let is_first = !mem::replace(has_begun, true);
            // A branch has its first state already, with all that a student may still mention.
            let made = match (is_first, track.history.is_empty()) {
                (false, _) => track.history.record(&state, &change),
                (true, false) => 0,
                (true, true) => {
                    track.history = History::starting_at(&state);
                    track.history.size()
                }
            };
            let (printed, replies) = output.prints_and_replies();
            let bytes: usize =
                printed.iter().chain(replies.iter().map(|it| &it.value)).map(String::len).sum();
            prints.extend(printed);
            (made, bytes, replies, change.cell().is_some() && !is_first)
        });
        let run = recorder.run();
        track.is_stuck = run.error().is_some();
        let Some((objects, bytes, replies, changes_store)) = made else { return false };
        run.keep(Kept::Record, 1 + objects / 2);
        run.keep(Kept::Byte, bytes);
        let index = track.history.latest();
        let machine = run.machine();
        if machine.shown_steps() >= *first {
            let state = State::of(machine);
            let is_late_start = steps == 0 && *first > 0 && machine.shown_steps() == *first;
            let is_kept =
                selection.keeps(&state, changes_store && !is_late_start, || run.rule_name());
            if is_kept || (steps == 0 && *is_first_given && machine.is_shown()) {
                track.steps.push(TrackStep {
                    number: machine.shown_steps(),
                    index,
                    previous: *latest_shown,
                    rule: machine.rule(),
                    rule_name: run.rule_name().to_owned(),
                    phrase: run.phrase_index(),
                    prints: prints.clone(),
                    replies: Vec::new(),
                    is_given: !is_kept,
                });
            }
        }
        if machine.is_shown() {
            *latest_shown = index;
            prints.clear();
        }
        track.replies.extend(replies.iter().flat_map(answers::forms));
        match track.steps.last_mut() {
            Some(last) => last.replies.extend_from_slice(&replies),
            None => track.early_replies.extend(replies.iter().flat_map(answers::forms)),
        }
        true
    }
}
