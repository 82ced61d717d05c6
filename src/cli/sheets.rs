//! `cek sheets`

use std::path::PathBuf;

use super::coursework::{Coursework, create_folder};
use super::overwrite::refuse_writing_over;
use super::{SUCCESS, Status, output, parallel};
use crate::assignment::{Sheet, SheetFormat, Student, file_stem};
use crate::error::Error;
use crate::wording::words::counted;

/// The name of the only sheet, when there is no roster.
const COMMON_SHEET: &str = "sheet";

/// Write an assignment's sheet for each student
///
/// The assignment is a TOML file with a `title`, and a `[[question]]` for each question, which has a
/// `program`. With `vary = true`, each student on the roster gets their own constants and names.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek sheets homework.toml --roster roster.csv -o sheets")]
pub struct Args {
    #[command(flatten)]
    coursework: Coursework,
    /// The folder to write them in, as ID.EXT, or as sheet.EXT without a roster
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// How to write the sheets
    #[arg(long, default_value = "text")]
    format: SheetFormat,
    /// Fill the answers in
    #[arg(long)]
    answers: bool,
}

pub fn main(args: &Args) -> Status {
    let (assignment, roster) = args.coursework.read()?;
    let students: Vec<Option<&Student>> = match &roster {
        Some(roster) => roster.students.iter().map(Some).collect(),
        None => vec![None],
    };
    let path_of = |student: &Option<&Student>| {
        let stem = student.map_or_else(|| COMMON_SHEET.to_owned(), |it| file_stem(&it.id));
        args.output.join(format!("{stem}.{}", args.format.extension()))
    };
    let paths = Vec::from_iter(students.iter().map(path_of));
    let inputs = args.coursework.files(&assignment);
    refuse_writing_over(&paths, inputs.iter())?;

    let sheets = parallel::map_with_progress("writing", &students, |&student| {
        assignment.sheet(student, args.format, args.answers)
    });
    let sheets = sheets.into_iter().collect::<Result<Vec<Sheet>, Error>>()?;
    let replaced = paths.iter().filter(|path| path.exists()).count();
    create_folder(&args.output)?;
    for (path, sheet) in paths.iter().zip(&sheets) {
        output::write_to(Some(path), |file| file.write_all(sheet.text.as_bytes()))?;
    }

    if roster.is_some() {
        assignment.variety_warnings(&sheets).iter().for_each(|warning| output::warn(warning));
    } else if assignment.varies() {
        output::warn(
            "without `--roster` nothing varies: the sheet has the questions as you wrote them",
        );
    }
    let sheets = counted(sheets.len() as u64, "sheet");
    let replacing =
        (replaced > 0).then(|| format!(", in place of {}", counted(replaced as u64, "file")));
    output::note(&format!(
        "wrote {sheets} in {}{}",
        args.output.display(),
        replacing.unwrap_or_default()
    ));
    SUCCESS
}
