//! `cek grade`

use std::path::{Path, PathBuf};

use super::coursework::{Coursework, create_folder};
use super::destination::{Content, file_for};
use super::overwrite::refuse_writing_over;
use super::paths::extension;
use super::{SUCCESS, Status, output, parallel};
use crate::assignment::report::{Format, Report, Visibility};
use crate::assignment::{Class, Search, file_stem};
use crate::error::Error;

/// Grade a class's hand-ins, with one row for each student
///
/// The hand-ins may be ID.EXT files or ID/ folders, or a download from Canvas, Moodle or Gradescope.
/// The exit status is 0 whatever the marks.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cek grade homework.toml submissions.zip --roster roster.csv -o grades.csv --feedback feedback"
)]
pub struct Args {
    #[command(flatten)]
    coursework: Coursework,
    /// Folders or zip archives of hand-ins
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// How to write the grades [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "OUT", value_parser = file_for(Content::Grades))]
    output: Option<PathBuf>,
    /// Write each student's feedback in this folder, as ID.txt
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
    /// When Gradescope shows students their marks and the right steps
    #[arg(long, value_name = "WHEN", default_value = "after_published")]
    visibility: Visibility,
}

impl Args {
    fn format(&self) -> Format {
        let implied = match self.output.as_deref().and_then(extension).as_deref() {
            Some("csv") => Format::Csv,
            Some("json") => Format::Json,
            _ => Format::Text,
        };
        self.format.unwrap_or(implied)
    }

    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&file| file != Path::new("-"))
    }
}

pub fn main(args: &Args) -> Status {
    let (assignment, roster) = args.coursework.read()?;
    let format = args.format();
    format.check(roster.as_ref())?;
    let own = args.coursework.files(&assignment);
    let search =
        Search { paths: &args.paths, own: &own, is_for_autograder: format == Format::Gradescope };
    let class = Class::find(&search, roster)?;

    let feedback_file = |id: &str| Some(args.feedback.as_ref()?.join(file_stem(id) + ".txt"));
    let feedback_files = class.submissions.iter().filter_map(|it| feedback_file(&it.student.id));
    let written = Vec::from_iter(feedback_files.chain(args.output.clone()));
    let inputs = own.iter().chain(&args.paths).map(PathBuf::as_path).chain(class.files_on_disk());
    refuse_writing_over(&written, inputs)?;

    let grades = parallel::map_with_progress("grading", &class.submissions, |submission| {
        assignment.grade(&class, submission)
    });
    let report = Report::new(&assignment, class.roster.as_ref(), grades);
    write_grades(args, &report)?;
    if let Some(folder) = &args.feedback {
        create_folder(folder)?;
        for grade in &report.grades {
            let path = feedback_file(&grade.student.id);
            output::write_to(path.as_deref(), |file| {
                file.write_all(report.feedback(grade).as_bytes())
            })?;
        }
    }
    SUCCESS
}

/// The summary goes to standard error, unless it is on standard output already.
fn write_grades(args: &Args, report: &Report) -> Result<(), Error> {
    let format = args.format();
    let (grades, warnings) = report.written(format, args.visibility)?;
    // Without a byte-order mark, Excel does not read a file as UTF-8.
    let start = if format.is_csv() && args.file().is_some() { "\u{feff}" } else { "" };
    output::write_to(args.file(), |file| write!(file, "{start}{grades}"))?;
    if format != Format::Text || args.file().is_some() {
        output::to_stderr(&report.summary());
    }
    warnings.iter().for_each(|warning| output::warn(warning));
    Ok(())
}
