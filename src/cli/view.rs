//! `cek view`

use std::env;
use std::path::{Path, PathBuf};

use super::input::status;
use super::options::{ProgramArgs, StepRange};
use super::{Status, files, output, trace};
use crate::error::Error;
use crate::wording::words::harmless;

/// Write a run as one web page, and open it in the browser
///
/// The page works offline, and can be mailed or put on a course site. Its path is printed. It has at
/// most 100,000 steps, unless --max-steps or --to is given.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek view traces/fun/counter.fun -o counter.html")]
pub struct Args {
    /// Where to write the page [default: a new file in the temporary folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Only write the page
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Status {
    files::spare_input(args.program.file.as_deref(), args.output.as_deref())?;
    let job = args.program.load()?;
    let (mut page, detail) = trace::web_page(&args.program, &job);
    let mut recorder = job.with(args.steps.applied_to(job.options)?).recorder(detail)?;
    let path = args.output.clone().map_or_else(temporary_page, Ok)?;
    trace::write(&mut recorder, &mut *page, Some(&path))?;
    if path.is_file() {
        output::print(&format!("{}\n", harmless(&path.display().to_string())))?;
        if !args.no_open && !open_in_browser(&path) {
            output::note("no browser could be started; open that file in one");
        }
    }
    status(&job, recorder.run())
}

fn temporary_page() -> Result<PathBuf, Error> {
    let file =
        tempfile::Builder::new().prefix("cek-").suffix(".html").disable_cleanup(true).tempfile();
    file.map(|file| file.path().to_owned())
        .map_err(|error| Error::unwritable("the temporary folder", &error))
}

fn open_in_browser(page: &Path) -> bool {
    let is_set = |name: &str| env::var_os(name).is_some_and(|value| !value.is_empty());
    // With no desktop, the system's opener would start a text browser in this terminal.
    let has_desktop = !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY", "WSL_DISTRO_NAME"].into_iter().any(is_set);
    let page = std::path::absolute(page).unwrap_or_else(|_| page.to_owned());
    match env::var("BROWSER") {
        Ok(browser) if !browser.is_empty() => open::with_detached(page, browser).is_ok(),
        _ => has_desktop && open::that_detached(page).is_ok(),
    }
}
