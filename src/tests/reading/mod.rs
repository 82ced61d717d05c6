//! What a notation prints, it reads.

mod alike;
mod by_hand;
pub mod notations;
mod round_trip;
mod wrong_input;

use std::sync::Arc;

use crate::error::Error;
use crate::languages::{Language, Program};
use crate::machine::{Machine, Semantics};
use crate::notation::read::{Place, Reader};
use crate::notation::{Notation, WHOLE};
use crate::render::{Line, Lines, Note};
use crate::run::{Detail, Job};
use crate::state::State;
use crate::syntax::Source;

/// The most steps that a machine takes from a state.
const MOST_STEPS: u64 = 5000;

fn source(text: &str) -> Place {
    Place::whole(&Arc::new(Source::new("<state>", text)))
}

fn built_in(name: &str) -> Arc<Notation> {
    Notation::built_in(name).unwrap()
}

/// A reader that has no program.
fn reader(notation: &Arc<Notation>, language: &str) -> Reader {
    let language = Language::named(language).unwrap();
    let program =
        Program { conventions: language.conventions, ..Program::empty(language, "<none>") };
    Reader::new(notation, &program, Semantics::default())
}

/// The state on the first line of `text`. The other lines are notes.
fn read(reader: &mut Reader, text: &str) -> Result<State<'static>, Error> {
    let mut lines = text.lines().map(str::trim);
    let configuration = lines.next().unwrap_or_default();
    lines.try_for_each(|note| reader.take_notes(&source(note)))?;
    reader.state_at(&source(configuration))
}

/// `--full`
fn in_full() -> Detail {
    Detail { full: true, max_width: WHOLE, ..Detail::for_people() }
}

/// The usual trace, but that no text is shortened by dots.
fn unshortened() -> Detail {
    Detail { max_width: 1 << 16, ..Detail::for_people() }
}

/// Calls `visit` with each line of a trace, and its state.
fn each_line(job: &Job, detail: Detail, mut visit: impl FnMut(&Line, &State)) {
    let mut recorder = job.recorder(detail).unwrap();
    let mut lines = Lines::default();
    let mut next = || {
        recorder.next_step(|step, printer| {
            let state = step.state.clone();
            lines.next(step, printer).inspect(|line| visit(line, &state));
        })
    };
    while next().is_some() {}
}

/// The notes of `line` that define something.
fn definitions(line: &Line) -> Vec<String> {
    let notes = line.preamble.iter().chain(&line.notes).chain(&line.reminder);
    let defines =
        |note: &&Note| matches!(note, Note::Defines(..) | Note::Labels(..) | Note::Holds { .. });
    notes.filter(defines).map(|note| note.text().into()).collect()
}

fn restored(program: &Program, semantics: Semantics, state: &State) -> Machine {
    let mut machine = Machine::new(
        program.tree.clone(),
        None,
        program.conventions,
        semantics,
        crate::notation::spell,
    );
    state.restore(&mut machine).expect("the state defines all its names");
    machine
}

/// Runs to the end of the phrase, and says whether that has an answer. `None` if it takes too long.
fn finish(machine: &mut Machine) -> Option<bool> {
    let last = machine.steps() + MOST_STEPS;
    while machine.answer().is_none() {
        if machine.run_to(last).is_err() {
            return Some(machine.answer().is_some());
        }
        machine.take_effect();
        if machine.steps() >= last {
            return None;
        }
    }
    Some(true)
}
