//! An exercise that is a question on a sheet, and asks only for its [blanks](super::blanks).

use super::Exercise;
use super::blanks::Blanks;
use super::key::Key;
use crate::check::mark::{Mark, MistakeKind};
use crate::error::Error;
use crate::render::Worksheet;
use crate::run::Options;

/// How many steps a student may write before those that are asked for, and after them.
const MOST_UNASKED_STEPS: u64 = 1000;

impl Exercise {
    /// Gives marks only for the steps in which `sheet` has a blank. The keys that are required must
    /// be [those of the sheet](super::required_by).
    pub fn on_sheet(self, sheet: Worksheet) -> Exercise {
        Exercise { sheet: Some(sheet), requirements: Ok(()).into(), ..self }
    }

    /// A sheet may ask for only some steps. A student who writes out the others too loses nothing by
    /// that, so a `text` with extra steps is also marked against the run that has them.
    pub(super) fn mark_with_unasked_steps(&self, name: &str, text: &str) -> Result<Mark, Error> {
        let mark = self.mark_as_saved(name, text)?;
        let Options { from, to, .. } = self.job.options;
        let is_selection = !self.only.is_empty() || from.or(to).is_some();
        let has_extra_step = mark.mistakes.iter().any(|it| it.kind == MistakeKind::Extra);
        if !(self.sheet.is_some() && is_selection && has_extra_step) {
            return Ok(mark);
        }
        let widened = self.widened.get_or_init(|| self.new_widened().ok().map(Box::new));
        let other = widened.as_ref().and_then(|it| it.mark_as_saved(name, text).ok());
        Ok(other.filter(|other| other.right > mark.right).unwrap_or(mark))
    }

    /// The same exercise, with the steps that the sheet leaves out as steps that earn nothing.
    fn new_widened(&self) -> Result<Exercise, Error> {
        let options = self.job.options;
        let from = options.from.and_then(|from| from.checked_sub(MOST_UNASKED_STEPS));
        let to = options.to.map(|to| to.saturating_add(MOST_UNASKED_STEPS));
        let job = self.job.with(Options { from, to, ..options });
        let own = self.key()?;
        let blanks_at = |number: u64| Some(*own.blanks.as_ref()?.get(own.position(number)?)?);
        let mut key = Key::of(&job, &[])?;
        let blanks = key.track.steps.iter().map(|step| blanks_at(step.number).unwrap_or_default());
        key.blanks = Some(Vec::<Blanks>::from_iter(blanks));
        let exercise = Exercise::new(job, self.required.clone()).carrying(self.carries);
        Ok(Exercise { key: Ok(key).into(), requirements: Ok(()).into(), ..exercise })
    }
}
