//! The assignment and the roster, which `cek sheets` and `cek grade` are both given.

use std::fs;
use std::path::{Path, PathBuf};

use super::output;
use crate::assignment::{Assignment, Roster};
use crate::error::Error;

#[derive(clap::Args)]
pub struct Coursework {
    /// The assignment's TOML file
    #[arg(value_name = "FILE")]
    assignment: PathBuf,
    /// The class: a CSV file with `id` and `name`, Canvas's gradebook export or Moodle's grading worksheet
    #[arg(long, value_name = "CSV")]
    roster: Option<PathBuf>,
}

impl Coursework {
    pub fn read(&self) -> Result<(Assignment, Option<Roster>), Error> {
        let assignment = Assignment::read(&self.assignment)?;
        assignment.warnings.iter().for_each(|warning| output::warn(warning));
        Ok((assignment, self.roster.as_deref().map(Roster::read).transpose()?))
    }

    /// All the files that have been read for `assignment` and the roster.
    pub fn files(&self, assignment: &Assignment) -> Vec<PathBuf> {
        assignment.files.iter().chain(&self.roster).cloned().collect()
    }
}

pub fn create_folder(path: &Path) -> Result<(), Error> {
    let name = path.display().to_string();
    if path.is_file() {
        return Err(Error::input(format!("cannot write in {name}: it is a file, not a folder")));
    }
    fs::create_dir_all(path).map_err(|error| Error::unwritable(&name, &error))
}
