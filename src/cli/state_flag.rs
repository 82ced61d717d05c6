//! `--state`

use std::sync::Arc;

use super::input::{load_state, load_with_notes};
use crate::error::Error;
use crate::input::Input;
use crate::notation::Notation;
use crate::run::{Job, Options};

#[derive(clap::Args)]
pub struct StateFlag {
    /// Read a configuration in place of a program, and go on from it
    #[arg(long = "state")]
    pub is_given: bool,
}

impl StateFlag {
    /// The job in `notation` that starts from `input`, which is a configuration or else a program.
    pub fn load(
        &self,
        input: &Input,
        options: Options,
        notation: &Arc<Notation>,
    ) -> Result<Job, Error> {
        match self.is_given {
            true => load_state(input, options, notation),
            false => Ok(load_with_notes(input, options)?.in_notation(notation)),
        }
    }
}
