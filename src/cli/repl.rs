//! `cek repl`

use std::io::Write;
use std::mem;
use std::path::{Path, PathBuf};

use super::input::Input;
use super::interrupt::Catch;
use super::options::Settings;
use super::output::{self, Stdout};
use super::prompt::{Prompt, Typed};
use super::{SUCCESS, Status, run, step};
use crate::error::Error;
use crate::languages::{LANGUAGES, Language};
use crate::machine::{Machine, Passing, Scope, Semantics};
use crate::notation::env_name;
use crate::render::{Readable, TextWriter};
use crate::run::{Ending, Limits, Run};
use crate::session::{Phrase, Session};
use crate::trace::{Detail, MAX_TRACE_BYTES, Range, Recorder, write_trace};
use crate::{snapshot, words};

const COMMANDS: &[(&str, &str)] = &[
    (":trace [ENTRY]", "run ENTRY and show every step; alone, trace the last entry again"),
    (
        ":step [ENTRY]",
        "open the stepper on ENTRY, or on the last entry; nothing that it does is kept",
    ),
    (":env", "show the definitions"),
    (":store", "show the store"),
    (":load FILE", "run a file"),
    (":lang [NAME]", "show the language, or start afresh in another"),
    (
        ":scope [lexical|dynamic]",
        "show or change the scope; earlier phrases are run again, silently",
    ),
    (":passing [value|reference|name|need]", "show or change how arguments are passed, likewise"),
    (":help", "list the commands"),
    (":quit", "leave; so does Ctrl-D"),
];

/// Type programs at a prompt
///
/// In Fun, a phrase ends with `;;`, and definitions and the store carry on. An error or Ctrl-C undoes
/// just that phrase. The other languages take one program an entry. `:help` lists the commands.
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
    settings: Settings,
}

struct Repl<'a> {
    args: &'a Args,
    session: Session,
    prompt: Prompt,
    /// The latest phrase, at step 0.
    last: Option<Run>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Show {
    Replies,
    Trace,
    Nothing,
}

pub fn main(args: &Args) -> Status {
    let (language, semantics) = (
        args.settings.lang.unwrap_or(Language::fun()),
        args.settings.semantics(Semantics::default()),
    );
    let session = Session::new(language, semantics, args.settings.limits())?;
    let mut repl = Repl { args, session, prompt: Prompt::new(), last: None };
    if let Some(file) = &args.file {
        repl.load(file)?;
    }
    repl.prompt
        .greet(&format!("{}. `:help` lists the commands, and Ctrl-D leaves.", repl.setting()));
    let mut pending = String::new();
    loop {
        let typed = repl.prompt.read(if pending.is_empty() { ">>> " } else { "... " })?;
        let (command, is_over) = match typed {
            Typed::Interrupt => {
                pending.clear();
                continue;
            }
            Typed::Line(line) if is_command(&line) => (Some(line), false),
            // A blank line ends an entry only at a terminal, since a piped program may have some.
            Typed::Line(line) if !(line.trim().is_empty() && repl.prompt.is_interactive()) => {
                pending += &(line + "\n");
                if !repl.session.is_whole(&pending) {
                    continue;
                }
                (None, false)
            }
            typed => (None, matches!(typed, Typed::End)),
        };
        if !pending.trim().is_empty() {
            repl.evaluate(None, &pending, Show::Replies)
                .unwrap_or_else(|error| output::report(&error));
        }
        pending.clear();
        if is_over || command.as_deref().is_some_and(|line| matches!(line.trim(), ":quit" | ":q")) {
            return SUCCESS;
        }
        command
            .map(|line| repl.obey(line.trim()))
            .transpose()
            .map(drop)
            .unwrap_or_else(|error| output::report(&error));
    }
}

/// A line such as `: nil` only carries on an expression.
fn is_command(line: &str) -> bool {
    line.trim_start().strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic))
}

impl Repl<'_> {
    fn obey(&mut self, line: &str) -> Result<(), Error> {
        let (name, argument) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(name, rest)| (name, rest.trim()));
        let (latest, semantics) = (self.session.latest(), self.session.semantics());
        let (program, machine) = (latest.program(), latest.machine());
        let text = match (name, argument) {
            (":trace", "") => return trace(self.last()?).map(drop),
            (":trace", entry) => return self.evaluate(None, entry, Show::Trace),
            (":step", "") => return step::explore(self.last()?, self.args.plain, &mut self.prompt),
            (":step", entry) => {
                let [phrase] = &self.session.enter(None, entry)?[..] else {
                    return Err(Error::input("`:step` takes one phrase"));
                };
                return step::explore(
                    self.session.start(phrase)?,
                    self.args.plain,
                    &mut self.prompt,
                );
            }
            (":env", "") => format!(
                "environment {}:\n{}",
                env_name(machine.heap(), machine.top_level()),
                snapshot::binding_rows(program, machine, machine.top_level())
            ),
            (":store", "") => format!(
                "store σ{}:\n{}",
                machine.store_version(),
                snapshot::cell_rows(program, machine)
            ),
            (":load", "") => return Err(Error::input("`:load` needs a file")),
            (":load", file) => return self.load(Path::new(file.trim_matches('"'))),
            (":lang" | ":scope" | ":passing", "") => self.setting() + "\n",
            (":lang", name) => {
                return self
                    .switch_to(choose(name, LANGUAGES, |language| language.name)?, semantics);
            }
            (":scope", name) => {
                return self.rerun_under(Semantics {
                    scope: choose(name, &Scope::ALL, Scope::name)?,
                    ..semantics
                });
            }
            (":passing", name) => {
                return self.rerun_under(Semantics {
                    passing: choose(name, &Passing::ALL, Passing::name)?,
                    ..semantics
                });
            }
            (":help", _) => {
                COMMANDS.iter().map(|(form, meaning)| format!("{form:38}{meaning}\n")).collect()
            }
            _ => {
                let names = COMMANDS.iter().filter_map(|(form, _)| form.split(' ').next());
                let hint = words::did_you_mean(name, names)
                    .unwrap_or_else(|| "`:help` lists the commands".to_owned());
                return Err(Error::input(format!("`{line}` is not a command")).hint(hint));
            }
        };
        Stdout(0).print(&text)
    }

    fn setting(&self) -> String {
        let (language, Semantics { scope, passing }) =
            (self.session.language(), self.session.semantics());
        let ending = if language.values.has_phrases { "; end each phrase with `;;`" } else { "" };
        format!("{}, {} scope, call by {}{ending}", language.name, scope.name(), passing.name())
    }

    fn last(&self) -> Result<Run, Error> {
        self.last.clone().ok_or_else(|| {
            Error::input("nothing has been run yet").hint("put an entry after the command")
        })
    }

    fn evaluate(&mut self, name: Option<&str>, entry: &str, show: Show) -> Result<(), Error> {
        let phrases = self.session.enter(name, entry)?;
        self.run_all(&phrases, show)
    }

    /// Runs phrases in turn. One that goes wrong is undone, and the rest still run.
    fn run_all(&mut self, phrases: &[Phrase], show: Show) -> Result<(), Error> {
        let signals = Catch::interrupt();
        for phrase in phrases {
            let mut run = self.session.start(phrase)?;
            run.machine_mut().keep_latest_cells(Machine::LISTED_CELLS);
            self.last = Some(run.clone());
            if show == Show::Trace {
                run = trace(run)?;
            }
            let mut sink: Box<dyn Write> =
                if show == Show::Nothing { Box::new(std::io::sink()) } else { Box::new(Stdout(0)) };
            run::drive(&mut run, &mut sink, |_| !signals.is_caught())?;
            match run.ending() {
                Some(Ending::Finished) => self.session.keep(phrase, run),
                Some(Ending::Failed(error) | Ending::CutOff(error)) => output::report(error),
                None => {
                    output::note(&format!(
                        "interrupted at step {}; the phrase is undone",
                        run.steps()
                    ));
                    break;
                }
            }
        }
        Ok(())
    }

    fn load(&mut self, path: &Path) -> Result<(), Error> {
        let input = Input::read(path)?;
        let is_unnamed = matches!(input, Input::Program(_, None));
        let settings =
            Settings { lang: is_unnamed.then(|| self.session.language()), ..Settings::default() };
        let job = input.load(&settings)?.announced().job;
        if job.program.language != self.session.language() {
            let implied = job.semantics != Semantics::default();
            self.switch_to(
                job.program.language,
                if implied { job.semantics } else { self.session.semantics() },
            )?;
        }
        self.evaluate(Some(job.program.source.name()), job.program.source.text(), Show::Replies)
    }

    fn switch_to(
        &mut self,
        language: &'static Language,
        mut semantics: Semantics,
    ) -> Result<(), Error> {
        if language != self.session.language() {
            semantics.passing = Some(semantics.passing)
                .filter(|&passing| language.allows(passing))
                .unwrap_or_default();
            self.session = Session::new(language, semantics, self.args.settings.limits())?;
        }
        output::note(&self.setting());
        Ok(())
    }

    fn rerun_under(&mut self, semantics: Semantics) -> Result<(), Error> {
        let (session, phrases) = self.session.under(semantics)?;
        let last = mem::take(&mut self.last);
        self.session = session;
        output::note(&self.setting());
        self.run_all(&phrases, Show::Nothing)?;
        if self.last.is_none() {
            self.last =
                last.and_then(|last| Run::new(last.program(), semantics, last.limits()).ok());
        }
        Ok(())
    }
}

/// Prints the trace of a run, and gives the run back at its end.
fn trace(mut run: Run) -> Result<Run, Error> {
    let limits = run.limits();
    run.set_limits(Limits { steps: limits.steps.min(Range::default().step_limit()), ..limits });
    let mut recorder =
        Recorder::resuming(run, Range::default(), Detail { readable: true, ..Detail::default() });
    let mut writer = Readable::new(Box::new(TextWriter::new(output::terminal(false))), &[], &[]);
    output::write_to(None, |sink| {
        write_trace(&mut recorder, &mut writer, MAX_TRACE_BYTES, sink, |_| {}).map(drop)
    })?;
    recorder.run().set_limits(limits);
    Ok(recorder.run().clone())
}

fn choose<T: Copy>(typed: &str, choices: &[T], name: fn(T) -> &'static str) -> Result<T, Error> {
    let names: Vec<_> = choices.iter().map(|&choice| name(choice)).collect();
    let chosen = choices.iter().copied().find(|&choice| name(choice) == typed);
    chosen.ok_or_else(|| {
        Error::input(format!("`{typed}` is not a choice here"))
            .hint(format!("use {}", words::listed(&names, "or")))
    })
}
