//! The whole of a text that a run's record has shortened, found by running to that step again.

use serde_json::{Value as Json, json};

use super::keys::Path;
use crate::run::Recorder;
use crate::wording::text::ELLIPSIS;

/// A text is written out to at least this width. A longer one is still shortened.
const LEAST_WIDTH: usize = 1 << 20;

#[derive(Default)]
pub struct Unabridged {
    recorder: Option<Recorder>,
    max_width: usize,
    /// The latest record, and its step. The result comes after every step.
    record: Option<(u64, Json)>,
}

impl Unabridged {
    pub const RESULT: u64 = u64::MAX;

    /// The whole of `brief`, which is at `path` in one of the records of `original`. It may be twice
    /// as long as `rival`.
    pub fn text(
        &mut self,
        original: &Recorder,
        step: u64,
        path: &Path,
        brief: &str,
        rival: &str,
    ) -> String {
        let whole = brief.contains(ELLIPSIS).then(|| self.replayed(original, step, path, rival));
        whole.flatten().unwrap_or_else(|| brief.to_owned())
    }

    fn replayed(
        &mut self,
        original: &Recorder,
        step: u64,
        path: &Path,
        rival: &str,
    ) -> Option<String> {
        let reached = self.record.as_ref().map(|&(step, _)| step);
        if self.max_width < 2 * rival.len() || reached.is_none_or(|reached| reached > step) {
            self.max_width = LEAST_WIDTH.max(2 * rival.len());
            self.recorder = original.restarted(self.max_width).ok();
            self.record = None;
        }
        if self.record.is_none() || reached != Some(step) {
            let recorder = self.recorder.as_mut()?;
            let record = match step {
                Unabridged::RESULT => json!(recorder.outcome()),
                _ => {
                    recorder.skip_to(step);
                    json!(recorder.records().find(|record| record.step >= step))
                }
            };
            self.record = Some((step, record));
        }
        Some(path.within(&self.record.as_ref()?.1)?.as_str()?.to_owned())
    }
}
