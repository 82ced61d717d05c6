//! What the playground's worker can be asked. `web/wasm` exports it, and it is no part of the library.
//!
//! A request and its reply are JSON, so the page holds no rule, parser or checker of its own.
//! Steps go by the numbers that the run's notation shows.

mod comparison;
mod export;
mod figure;
mod marking;
mod notation;
mod overview;
mod program;
mod report;
mod rule_choices;
mod session;
mod typing;
mod window;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use comparison::comparison;
use export::Format;
use figure::FigureFormat;
use program::Submitted;
use report::Report;
use rule_choices::RuleChoices;
use session::{MoveName, Session};

/// The latest program, and its run.
#[derive(Default)]
pub struct Playground {
    session: Option<Session>,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    /// The languages, the notations, the rules and the limits.
    About,
    Load {
        program: Submitted,
    },
    /// The warnings about a notation's file, unless it has a mistake.
    CheckNotation {
        text: String,
    },
    /// Take the run further.
    Run,
    /// Take a new run further toward the last step of one that was lost with its worker.
    Retrace {
        last: u64,
    },
    /// Prepare some more of the run for jumps.
    Survey,
    /// The number that is shown for this step of the machine's own count.
    Number {
        step: u64,
    },
    Window {
        step: u64,
    },
    /// More of the calls in progress at a step than its window has, from this level outward.
    Calls {
        step: u64,
        level: usize,
    },
    Move {
        name: MoveName,
        step: u64,
    },
    FindLine {
        line: u32,
        step: u64,
        forward: bool,
    },
    FindWrite {
        cell: String,
        step: u64,
        forward: bool,
    },
    /// The rules that Practice offers for this step.
    RuleChoices {
        step: u64,
    },
    Mark {
        step: u64,
        answer: String,
    },
    Compare,
    Figure {
        step: u64,
        format: FigureFormat,
        garbage: bool,
    },
    Export {
        format: Format,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply<T> {
    Ok(T),
    Error(Report),
}

impl Playground {
    /// Gives `{"ok": …}` or `{"error": …}`. Work that can be done in slices goes on while it `has_time`.
    pub fn answer(&mut self, request: &str, has_time: &dyn Fn() -> bool) -> String {
        let request =
            serde_json::from_str(request).map_err(|error| Error::input(error.to_string()));
        let reply = request.map_err(Report::from).and_then(|request| self.serve(request, has_time));
        reply.unwrap_or_else(|report| written(&Reply::<()>::Error(report)))
    }

    fn serve(&mut self, request: Request, has_time: &dyn Fn() -> bool) -> Result<String, Report> {
        Ok(match request {
            Request::About => ok(program::about()),
            Request::Load { program } => {
                self.session = None;
                let (job, reading) = program.load()?;
                self.session = Some(Session::new(job)?);
                ok(reading)
            }
            Request::CheckNotation { text } => ok(notation::read(&text)?.1),
            Request::Run => ok(self.session()?.run(has_time)),
            Request::Retrace { last } => ok(self.session()?.retrace(last, has_time)),
            Request::Survey => ok(self.session()?.survey(has_time)),
            Request::Number { step } => ok(self.session()?.number(step)),
            Request::Window { step } => ok(self.session()?.window(step)),
            Request::Calls { step, level } => ok(self.session()?.calls(step, level)),
            Request::Move { name, step } => ok(self.session()?.destination(name, step)),
            Request::FindLine { line, step, forward } => {
                ok(self.session()?.find_line(line, step, forward))
            }
            Request::FindWrite { cell, step, forward } => {
                ok(self.session()?.find_write(&cell, step, forward))
            }
            Request::RuleChoices { step } => ok(RuleChoices::around(step, self.session()?)),
            Request::Mark { step, answer } => ok(marking::mistake(self.session()?, step, &answer)?),
            Request::Compare => ok(comparison(&self.session()?.job)?),
            Request::Figure { step, format, garbage } => {
                ok(format.figure_of(self.session()?, step, garbage))
            }
            Request::Export { format } => ok(format.trace_of(&self.session()?.job)?),
        })
    }

    fn session(&mut self) -> Result<&mut Session, Error> {
        self.session.as_mut().ok_or_else(|| Error::input("no program is loaded"))
    }
}

fn ok(value: impl Serialize) -> String {
    written(&Reply::Ok(value))
}

fn written(reply: &impl Serialize) -> String {
    serde_json::to_string(reply).unwrap_or_default()
}
