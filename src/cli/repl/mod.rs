//! `cek repl`

mod commands;

use std::collections::VecDeque;
use std::io::Write;
use std::path::PathBuf;

use super::interrupt::Catch;
use super::notation_flag::NotationFlag;
use super::options::Flags;
use super::output::{self, Stdout};
use super::prompt::{Prompt, Typed};
use super::{SUCCESS, Status, run};
use crate::error::Error;
use crate::languages::{Language, Phrases};
use crate::machine::Semantics;
use crate::render::{ReadableTrace, TextWriter, Worksheet};
use crate::run::entry::Entry;
use crate::run::session::{Outcome, Phrase, Session};
use crate::run::{Detail, Options, Recorder, Run, write_trace};
use crate::wording::words::harmless;
use commands::{is_command, pieces};

/// Type programs at a prompt
///
/// In Fun, MiniML, Lambda and Scheme, definitions and the store carry on, and an error or Ctrl-C undoes just
/// one phrase. Fun's phrases end with `;;`. The other languages take one program an entry. `:help`
/// lists the commands.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek repl --lang curly")]
pub struct Args {
    /// A program to load first
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Make `:step` use the line mode
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    flags: Flags,
}

struct Repl<'a> {
    args: &'a Args,
    session: Session,
    prompt: Prompt,
    /// What is left of a paste.
    pasted: VecDeque<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Show {
    Replies,
    Trace,
    Nothing,
}

pub fn main(args: &Args) -> Status {
    let options = args.flags.options();
    let language = options.language.or(options.lambda_switches().implied_language());
    let mut session = Session::new(language.unwrap_or(Language::fun()), options)?;
    session.set_notation(&args.notation.load()?);
    let mut repl = Repl { args, session, prompt: Prompt::new(), pasted: VecDeque::new() };
    if let Some(file) = &args.file {
        repl.load(file)?;
    }
    repl.prompt
        .greet(&format!("{}. `:help` lists the commands, and Ctrl-D leaves.", repl.setting()));
    let mut pending = Entry::default();
    loop {
        let typed = repl.read(if pending.text().is_empty() { ">>> " } else { "... " })?;
        let (command, is_over) = match typed {
            Typed::Interrupt => {
                pending = Entry::default();
                continue;
            }
            Typed::Line(line) if is_command(&line) => (Some(line), false),
            // A blank line ends an entry only at a terminal, since a piped program may have some.
            Typed::Line(line) if !(line.trim().is_empty() && repl.prompt.is_interactive()) => {
                if !pending.add(&line, &repl.session) {
                    continue;
                }
                (None, false)
            }
            typed => (None, matches!(typed, Typed::End)),
        };
        if !pending.text().trim().is_empty() {
            repl.evaluate(None, pending.text(), Show::Replies)
                .unwrap_or_else(|error| output::report(&error));
        }
        pending = Entry::default();
        match command.as_deref().map(str::trim) {
            Some(":quit" | ":q") => return SUCCESS,
            Some(line) => repl.obey(line).unwrap_or_else(|error| output::report(&error)),
            None if is_over => return SUCCESS,
            None => {}
        }
    }
}

impl Repl<'_> {
    /// The next line, or the next piece of a paste, which arrives as one text.
    fn read(&mut self, prompt: &str) -> Result<Typed, Error> {
        loop {
            if let Some(piece) = self.pasted.pop_front() {
                return Ok(Typed::Line(piece));
            }
            match self.prompt.read(prompt)? {
                Typed::Line(text) => self.pasted = pieces(&text).into(),
                other => return Ok(other),
            }
        }
    }

    fn setting(&self) -> String {
        let language = self.session.language();
        let Semantics { scope, passing } = self.session.semantics();
        let ending = match language.values.phrases {
            Phrases::Replied => "; end each phrase with `;;`",
            Phrases::One | Phrases::Printed => "",
        };
        let notation = Some(self.session.notation()).filter(|notation| !notation.is_default());
        let notation = notation.map(|notation| format!(", notation {}", harmless(&notation.name)));
        let semantics = format!("{} scope, call by {}", scope.name(), passing.name());
        format!("{}, {semantics}{}{ending}", language.name, notation.unwrap_or_default())
    }

    fn evaluate(&mut self, name: Option<&str>, entry: &str, show: Show) -> Result<(), Error> {
        let (phrases, alone) = self.session.enter(name, entry)?;
        alone.iter().for_each(super::input::warn);
        self.run_all(&phrases, show)
    }

    /// Runs phrases in turn. One that goes wrong is undone, and the rest still run.
    fn run_all(&mut self, phrases: &[Phrase], show: Show) -> Result<(), Error> {
        let signals = Catch::interrupt();
        for phrase in phrases {
            let mut sink: Box<dyn Write> =
                if show == Show::Nothing { Box::new(std::io::sink()) } else { Box::new(Stdout(0)) };
            let outcome = self.session.run(phrase, |run| {
                if show == Show::Trace {
                    *run = trace(run.clone())?;
                }
                run::drive(run, &mut sink, |_| !signals.is_caught())
            })?;
            match outcome {
                Outcome::Kept => {}
                Outcome::Failed(error) => output::report(&self.session.explained(error)),
                Outcome::Interrupted { step } => {
                    output::note(&format!("interrupted at step {step}; the phrase is undone"));
                    self.pasted.clear();
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Prints the trace of a run, and gives the run back at its end.
fn trace(mut run: Run) -> Result<Run, Error> {
    let options = run.options();
    run.limit_steps(options.step_limit().min(Options::default().traced_step_limit()));
    let terminal = output::terminal(false);
    let line_width = terminal.line_width(run.notation());
    let mut recorder = Recorder::new(run, Detail { line_width, ..Detail::for_people() });
    let mut writer =
        ReadableTrace::new(Box::new(TextWriter::new(terminal)), &[], Worksheet::default());
    output::write_to(None, |sink| write_trace(&mut recorder, &mut writer, sink, |_| {}))?;
    recorder.run().limit_steps(options.step_limit());
    Ok(recorder.run().clone())
}
