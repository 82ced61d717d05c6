//! Makes the lines of a trace from the steps of a run.

use std::mem;
use std::sync::Arc;

use super::{Line, Note, Notes};
use crate::notation::{Name, Printer, RuleName, WrittenState};
use crate::run::{SpelledOut, Step};
use crate::wording::text::Text;

/// The most notes that are carried over from steps that are left out.
const MOST_CARRIED_NOTES: usize = 1000;

/// What the steps that a notation leaves out have done, for the next line to say.
#[derive(Default)]
pub struct Lines {
    carried: Vec<Note>,
}

impl Lines {
    /// The line for `step`, unless the notation leaves that out. It must be given every step in turn.
    pub fn next(&mut self, step: Step, printer: &mut Printer) -> Option<Line> {
        if !step.state.view.is_shown {
            self.carry(&step, printer);
            return None;
        }
        let mut line = Line::of(step, printer);
        self.carried.iter_mut().for_each(|note| note.reword(printer.words()));
        line.notes.splice(..0, self.take_carried());
        Some(line)
    }

    /// The notes of the steps that have been left out since the latest line.
    pub fn take_carried(&mut self) -> Vec<Note> {
        mem::take(&mut self.carried)
    }

    fn carry(&mut self, step: &Step, printer: &mut Printer) {
        if self.carried.len() >= MOST_CARRIED_NOTES {
            return;
        }
        // Under `--full`, the next line lists the whole store anyway.
        if step.spelled_out.is_none() {
            let mut writer = Notes { printer, state: &step.state };
            self.carried.extend(writer.store_changes(&step.change));
            self.carried.extend(writer.first_uses(step.most_definitions));
        }
        let (prints, _) = step.output.clone().prints_and_replies();
        self.carried.extend(prints.into_iter().map(Note::Prints));
    }
}

impl Line {
    /// The line for a step that is shown.
    pub fn of(mut step: Step, printer: &mut Printer) -> Line {
        let whole = step.spelled_out.take();
        let state = &step.state;
        let notation = printer.notation().clone();
        let known_frames: Option<Vec<Arc<Text>>> = (whole.as_ref())
            .filter(|_| SpelledOut::keeps_frames(&notation))
            .map(|whole| whole.frames.iter().rev().map(|(_, text)| text.clone()).collect());
        let mut line = Line::without_notes(&step, known_frames.as_deref(), printer);
        printer.keeps_parts = !step.is_large;
        let mut writer = Notes { printer, state };
        match notation.defines_names_when_used() {
            true => line.define_what_it_uses(&step, whole, &mut writer),
            false => line.define_what_is_made(&step, whole, &mut writer),
        }
        printer.keeps_parts = true;
        line.notes
            .iter_mut()
            .chain(&mut line.reminder)
            .for_each(|note| note.reword(printer.words()));
        let (prints, replies) = step.output.prints_and_replies();
        line.notes.extend(prints.into_iter().map(Note::Prints));
        line.reply = replies.into_iter().next();
        line.explanation = step.explanation;
        line
    }

    /// The number, the rule and the configuration of `step`, whose frames may be known, top first.
    pub fn without_notes(
        step: &Step,
        known_frames: Option<&[Arc<Text>]>,
        printer: &mut Printer,
    ) -> Line {
        let state = &step.state;
        let notation = printer.notation().clone();
        let WrittenState { form, control, env, k } = printer.configuration(state, known_frames);
        let program = printer.program();
        Line {
            step: state.view.number,
            rule: RuleName::Known(state.rule),
            operator: notation.deciding_operator(program, state.rule, state.view.site),
            words: printer.words().clone(),
            form,
            control,
            env: state.env().map(|env| env.name()),
            env_text: env.unwrap_or_default(),
            k,
            store: (state.store_version > 0).then_some(Name::Store(state.store_version)),
            depth: state.depth,
            span: match program.has_places {
                true => program.source.corners(program.span(step.focus)),
                false => [0; 4],
            },
            ..Line::empty(&notation)
        }
    }

    fn define_what_is_made(&mut self, step: &Step, whole: Option<SpelledOut>, writer: &mut Notes) {
        let Step { state, change, .. } = step;
        let is_eval = state.env().is_some();
        if let Some(whole) = whole {
            let others = writer.environments(change, state.env().map(|env| env.number));
            match step.is_late_start {
                true => self.preamble = others,
                false => self.notes = others,
            }
            self.notes.extend(writer.whole_environment());
            self.notes.extend(writer.whole_store(whole));
        } else {
            let is_older = (1..state.step).contains(&state.k.number);
            self.k_name = (is_eval && is_older).then_some(state.k.name());
            if step.is_late_start {
                self.preamble = writer.reachable(&change.made);
            } else {
                self.notes = writer.definitions(change);
                let frames = state.frames(writer.printer.most_values());
                // In a run from a given state, `k7` is not on line 7, so it always needs a note.
                let is_shifted = state.step != state.view.number;
                let mut top = frames
                    .take(if is_eval || is_shifted { 2 } else { 0 })
                    .skip(usize::from(!is_eval));
                let previous = top.find(|frame| frame.number + 1 == state.step);
                self.reminder = previous.map(|frame| writer.frame(&frame));
            }
        }
        self.notes.extend(writer.top_level(change));
    }

    fn define_what_it_uses(&mut self, step: &Step, whole: Option<SpelledOut>, writer: &mut Notes) {
        let change = &step.change;
        let assigned = change.assigned.as_ref().map(|env| Name::Env(env.number));
        if assigned.is_some_and(|env| writer.printer.has_defined(env)) {
            self.notes.extend(writer.abridged_environment(change));
        }
        match whole {
            Some(whole) => self.notes.extend(writer.whole_store(whole)),
            None if step.is_late_start => self.preamble = writer.reachable_cells(&change.made),
            None => self.notes.extend(writer.store_changes(change)),
        }
        self.notes.extend(writer.top_level(change));
        let definitions = writer.first_uses(step.most_definitions);
        match step.is_late_start {
            true => _ = self.preamble.splice(..0, definitions),
            false => self.notes.extend(definitions),
        }
    }
}
