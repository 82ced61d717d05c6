//! `cek run`

use std::io::Write;

use super::Status;
use super::input::status;
use super::notation_flag::NotationFlag;
use super::options::ProgramArgs;
use super::output::{self, Stdout};
use super::progress::Progress;
use super::state_flag::StateFlag;
use crate::error::Error;
use crate::run::Run;

/// Output is written once this many bytes have gathered, or this many steps have passed.
const BATCH: u64 = 16 << 10;

/// Print a program's output and answer
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cek run -e \"rec fac(n) = if n = 0 then 1 else n * fac(n - 1);; fac(20)\""
)]
pub struct Args {
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Status {
    let notation = args.notation.load()?;
    let job =
        args.state.load(&args.program.read(None)?, args.program.flags.options(), &notation)?;
    let mut run = job.start()?;
    drive(&mut run, &mut Stdout(0), |_| true)?;
    status(&job, &run)
}

/// Runs to the end, or until `keep_going` says no, and writes the output as it comes.
pub fn drive(
    run: &mut Run,
    sink: &mut dyn Write,
    keep_going: impl Fn(u64) -> bool,
) -> Result<(), Error> {
    run.stop_if_endless();
    run.make_remarks();
    let mut pending = String::new();
    let mut written_at = 0;
    let mut progress = Progress::new();
    loop {
        run.advance(u64::MAX);
        run.take_output().append_to(&mut pending);
        let aside = run.take_debug_output();
        let is_over = run.ending().is_some() || !keep_going(run.shown_steps());
        if is_over
            || !aside.is_empty()
            || pending.len() as u64 >= BATCH
            || run.steps() - written_at >= BATCH
        {
            progress.update(run.shown_steps(), !pending.is_empty());
            let written = sink.write_all(pending.as_bytes()).and_then(|()| sink.flush());
            written.map_err(|error| Error::unwritable("standard output", &error))?;
            pending.clear();
            written_at = run.steps();
        }
        output::to_stderr(&aside);
        if is_over {
            return Ok(());
        }
    }
}
