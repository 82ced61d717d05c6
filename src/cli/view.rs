//! `cek view`

use std::path::PathBuf;

use super::destination::{Content, file_for};
use super::input::status;
use super::notation_flag::NotationFlag;
use super::options::{ProgramArgs, StepRange};
use super::overwrite::Target;
use super::state_flag::StateFlag;
use super::{Status, browser, output, trace};
use crate::error::Error;
use crate::wording::words::harmless;

/// Write a run as one web page, and open it in the browser
///
/// The page works offline, and can be mailed or put on a course site. Its path is printed. It has at
/// most 100,000 steps, unless --max-steps or --to is given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek view traces/fun/counter.fun -o counter.html")]
pub struct Args {
    /// Where to write the page [default: a new file in the temporary folder, or in ~/cek-pages if
    /// a browser is a snap]
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Page))]
    output: Option<PathBuf>,
    /// Only write the page
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Status {
    let input = args.program.read(args.output.as_deref().map(Target::document))?;
    let job = args.state.load(&input, args.program.flags.options(), &args.notation.load()?)?;
    let job = job.with(args.steps.applied_to(job.options)?);
    let (mut page, detail) = trace::web_page(&args.program, &job)?;
    let mut recorder = job.recorder(detail)?;
    let path = args.output.clone().map_or_else(new_page, Ok)?;
    trace::write(&mut recorder, &mut *page, Some(&path))?;
    if path.is_file() {
        output::print(&format!("{}\n", harmless(&path.display().to_string())))?;
        if !args.no_open && !browser::open(&path) {
            output::note("no browser could be started; open that file in one");
        }
    }
    status(&job, recorder.run())
}

fn new_page() -> Result<PathBuf, Error> {
    let folder = browser::readable_folder();
    let mut builder = tempfile::Builder::new();
    let file = builder.prefix("cek-").suffix(".html").disable_cleanup(true).tempfile_in(&folder);
    file.map(|file| file.path().to_owned())
        .map_err(|error| Error::unwritable(&format!("a page in {}", folder.display()), &error))
}
