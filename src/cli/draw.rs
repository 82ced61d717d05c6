//! `cek draw`

use std::path::{self, Path, PathBuf};

use super::destination::{Content, file_for};
use super::input::with_other_readings;
use super::notation_flag::NotationFlag;
use super::options::{ProgramArgs, StepRange, count, one_of};
use super::overwrite::{Target, refuse_writing_over};
use super::state_flag::StateFlag;
use super::{SUCCESS, Status, output, paths};
use crate::error::Error;
use crate::render::diagram::{Figure, Format, MOST_PICTURES, Part, Selection, Steps};
use crate::run::Job;
use crate::stepper::Timeline;
use crate::wording::words::{self, harmless};

/// Draw one step as an environment diagram, in SVG or TikZ
///
/// It draws the last step, unless you choose another. With --from or --to it draws a series in which
/// nothing moves: numbered SVG files, or one Beamer frame with overlays.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cek draw traces/scheme/bank-account.scm -o account.svg\n  cek draw traces/fun/factorial.fun --from 5 --to 20 -o factorial.tex"
)]
pub struct Args {
    /// The step to draw, as `cek trace` numbers it [default: the last]
    #[arg(long, value_name = "N", value_parser = count, conflicts_with_all = ["from", "to"])]
    step: Option<u64>,
    #[command(flatten)]
    steps: StepRange,
    /// What to write [default: tikz for a .tex or .tikz file, and otherwise svg]
    #[arg(long, value_parser = one_of(&Format::ALL, Format::name))]
    format: Option<Format>,
    /// Write to this file. In a series of SVG files, each name gets its step's number
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Figure))]
    output: Option<PathBuf>,
    /// Draw only these parts, separated by commas [default: all]
    #[arg(long, value_name = "PARTS", value_delimiter = ',', value_parser = one_of(&Part::ALL, Part::name))]
    show: Vec<Part>,
    /// Also draw what can no longer be reached, in dashed boxes
    #[arg(long)]
    garbage: bool,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    state: StateFlag,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Status {
    let file = args.output.as_deref().filter(|&file| file != Path::new("-"));
    let format = format_for(args.format, file)?;
    let input = args.program.read(file.map(Target::document))?;
    let job = args.state.load(&input, args.program.flags.options(), &args.notation.load()?)?;
    let range = args.steps.applied_to(job.options)?;
    let is_series = range.from.is_some() || range.to.is_some();
    if is_series && format == Format::Svg && file.is_none() {
        let error = Error::input("a series in SVG is a file for each step, so it needs `-o`");
        return Err(error.hint("add `-o step.svg`, or `--format tikz` for one Beamer frame"));
    }
    if job.program.phrases.is_empty() {
        return Err(Error::input("a program with nothing to run has no step to draw"));
    }

    let mut timeline = Timeline::new(job.start()?);
    let first = if is_series { Some(range.first_step()) } else { args.step };
    let last = match is_series {
        true => range.last_step().min(range.first_step().saturating_add(MOST_PICTURES)),
        false => args.step.unwrap_or(u64::MAX),
    };
    let last = reach(&mut timeline, last);
    let ending = ending_at(last, &job, &mut timeline);
    let first = first.unwrap_or(last);
    if first > last {
        ending?;
        let error = Error::input(format!("the run ends at step {last}, so it has no step {first}"));
        return Err(error.hint("`cek trace` shows the steps with their numbers"));
    }
    if last - first >= MOST_PICTURES {
        let most = words::counted(MOST_PICTURES, "picture");
        let error = Error::input(format!("a series may have {most}, and this one would have more"));
        return Err(error.hint("choose fewer steps with `--from` and `--to`"));
    }

    timeline.seek_shown(first, &mut |_| true);
    let start = timeline.position();
    // The figure has its own copy of the run, which may need all the memory that this one has.
    timeline.seek(0, &mut |_| true);
    let steps = Steps { start, last, checkpoints: &timeline };
    let figure = Figure::of(&steps, Selection::of(&args.show, args.garbage), format);
    match (format, file) {
        (Format::Svg, Some(file)) if is_series => write_series(&figure, file, last, args)?,
        (Format::Svg, _) => write(file, &figure.svg().map(|(_, svg)| svg).collect::<String>())?,
        (Format::Tikz, _) => write(file, &figure.tikz_document())?,
    }
    if figure.is_cut {
        output::note("the state is too large to draw whole, so the picture is cut");
    } else if !figure.has_objects && args.step.is_none() && !is_series && !args.garbage {
        output::note(
            "nothing is left at the last step; choose another with `--step`, or add `--garbage`",
        );
    }
    ending
}

fn format_for(asked: Option<Format>, file: Option<&Path>) -> Result<Format, Error> {
    let implied = match file.and_then(paths::extension).as_deref() {
        Some("svg") => Some(Format::Svg),
        Some("tex" | "tikz") => Some(Format::Tikz),
        _ => None,
    };
    match (asked, implied) {
        (Some(Format::Tikz), Some(Format::Svg)) => {
            Err(Error::input("TikZ in a file called `.svg` would not open")
                .hint("write `-o t.tex`"))
        }
        _ => Ok(asked.or(implied).unwrap_or(Format::Svg)),
    }
}

/// Runs to the step that is shown with the number `last`, or to the end. Returns that step's number.
fn reach(timeline: &mut Timeline, last: u64) -> u64 {
    timeline.seek_shown(last, &mut |_| true);
    let reached = timeline.run().shown_steps();
    timeline.look_ahead();
    reached
}

/// The run's error, if it has one at the step `last`. The picture is drawn even so.
fn ending_at(last: u64, job: &Job, timeline: &mut Timeline) -> Status {
    let Some((step, ending)) = timeline.end().filter(|_| timeline.last_shown() == Some(last))
    else {
        return SUCCESS;
    };
    let Some(error) = ending.error().cloned() else { return SUCCESS };
    timeline.seek(step, &mut |_| true);
    Err(with_other_readings(job, timeline.run().explained(error, timeline)))
}

/// `step.svg` becomes `step-07.svg` and so on. The names are printed.
fn write_series(figure: &Figure, file: &Path, last: u64, args: &Args) -> Result<(), Error> {
    if file.is_dir() || file.to_string_lossy().ends_with(path::is_separator) {
        let error = Error::input(format!("{} is a folder", file.display()));
        return Err(
            error.hint(format!("name a file in it, such as {}", file.join("step.svg").display()))
        );
    }
    let digits = last.to_string().len();
    let numbered = |step: u64| {
        let mut name = file.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{step:0digits$}."));
        name.push(file.extension().unwrap_or("svg".as_ref()));
        file.with_file_name(name)
    };
    let (files, pictures): (Vec<_>, Vec<_>) =
        figure.svg().map(|(step, svg)| (numbered(step), svg)).unzip();
    refuse_writing_over(&files, args.program.file.iter())?;
    files.iter().zip(&pictures).try_for_each(|(file, svg)| write(Some(file), svg))?;
    let names = files.iter().map(|file| format!("{}\n", harmless(&file.display().to_string())));
    output::print(&names.collect::<String>()).map(drop)
}

fn write(file: Option<&Path>, text: &str) -> Result<(), Error> {
    output::write_to(file, |out| out.write_all(text.as_bytes()))
}
