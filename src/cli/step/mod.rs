//! `cek step`

mod full_screen;
mod line_mode;
mod screen;

use std::io::{self, IsTerminal};
use std::path::Path;

use super::notation_flag::NotationFlag;
use super::options::ProgramArgs;
use super::prompt::Prompt;
use super::state_flag::StateFlag;
use super::{SUCCESS, Status, output};
use crate::error::Error;
use crate::run::Run;
use crate::stepper::Stepper;

/// Step through a run, forward and backward
///
/// On a terminal it fills the screen, and `?` lists the keys. With --plain, or in a pipe, it reads
/// one command a line, and `help` lists them.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cek step traces/mfae/notes-swap.mfae\n  printf 'break call\\ncontinue\\nenv\\n' | cek step traces/fun/factorial.fun"
)]
pub struct Args {
    /// Use the line mode even on a terminal, as for a screen reader
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Status {
    let notation = args.notation.load()?;
    let input = args.program.read(None)?;
    let run = args.state.load(&input, args.program.flags.options(), &notation)?.start()?;
    if args.program.file.as_deref() == Some(Path::new("-")) {
        output::note(
            "standard input held the program, so it has no commands; pass a file or `-e` to give some",
        );
    }
    explore(run, args.plain, &mut Prompt::new()).and(SUCCESS)
}

/// Opens the stepper on a run that is at step 0.
pub fn explore(run: Run, plain: bool, prompt: &mut Prompt) -> Result<(), Error> {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let line_width = output::terminal(false).line_width(run.notation());
    let stepper = Stepper::within(run, line_width);
    if plain || is_dumb || !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        line_mode::explore(stepper, prompt)
    } else {
        full_screen::explore(stepper).map_err(|error| Error::unwritable("the terminal", &error))
    }
}
