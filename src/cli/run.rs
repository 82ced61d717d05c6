//! `cek run`

use super::Status;
use super::options::ProgramArgs;
use super::output::{self, Stdout};

/// Output is written once this much has gathered, or once the program stops printing for a while.
const CHUNK: usize = 16 << 10;

/// Print a program's output and answer
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cek run -e 'rec fac(n) = if n = 0 then 1 else n * fac(n - 1);; fac(20)'"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Status {
    let loaded = args.program.load()?;
    let mut run = loaded.start()?;
    let (mut pending, mut written_at) = (String::new(), 0);
    while run.ending().is_none() {
        run.advance(u64::MAX);
        pending.push_str(&run.take_output());
        output::aside(&run.take_debug_output());
        let is_due =
            pending.len() >= CHUNK || run.steps() - written_at >= 1 << 16 || run.ending().is_some();
        if is_due && !pending.is_empty() {
            Stdout(0).print(&pending)?;
            pending.clear();
            written_at = run.steps();
        }
    }
    loaded.status(&run)
}
