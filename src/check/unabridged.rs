//! Recovers the full form of a text that a record has shortened, by running to that step again.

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

    /// Returns the full form of `brief`, which is at `path` in a record of `original`. It is written
    /// out to at least twice the length of `other`, the text that it will be compared with.
    pub fn text(
        &mut self,
        original: &Recorder,
        step: u64,
        path: &Path,
        brief: &str,
        other: &str,
    ) -> String {
        if !brief.contains(ELLIPSIS) {
            return brief.to_owned();
        }
        let record = self.record_at(original, step, 2 * other.len());
        record.and_then(|record| path.within(record)?.as_str()).unwrap_or(brief).to_owned()
    }

    /// Replays the run as far as `step`, and records that step with texts up to at least `width`.
    fn record_at(&mut self, original: &Recorder, step: u64, width: usize) -> Option<&Json> {
        let reached = self.record.as_ref().map(|&(step, _)| step);
        if self.max_width < width || reached.is_none_or(|reached| reached > step) {
            self.max_width = LEAST_WIDTH.max(width);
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
        self.record.as_ref().map(|(_, record)| record)
    }
}
