//! Whether a mistake is what another scope, or another way of passing arguments, would do there.

use super::judge::{Candidate, Judge};
use super::track::Track;
use crate::machine::Semantics;
use crate::notation::read::agreement::{Meanings, Thoroughness};

/// How many of the later entries help to choose between semantics that agree at the mistake.
const LATER_ENTRIES: usize = 40;

/// The semantics under which the entry at `index` is the step at `position`, as it is not in the
/// true run.
pub fn resemblance(judge: &mut Judge, index: usize, position: usize) -> Option<Semantics> {
    let key = judge.key;
    let no_names = Meanings::default();
    let fits = |judge: &mut Judge, track: &Track, ahead: usize, thoroughness| {
        let index = index + ahead;
        let step = position + ahead;
        let candidate = Candidate { track, step, meanings: &no_names, position: step };
        index < judge.entries.len()
            && step < track.steps.len()
            && !judge.entries[index].is_unreadable
            && judge.has_rule_of(index, candidate)
            && judge.compare(index, candidate, thoroughness).difference().is_none()
    };
    // A student who looks in the wrong environment still writes closures as they were taught to.
    let mut ways = vec![Thoroughness::Check, Thoroughness::AcrossScopes];
    ways.retain(|&way| !fits(judge, &key.track, 0, way));
    let own = key.job.options.semantics();
    let mut best: Option<(usize, Semantics)> = None;
    for (semantics, track) in key.others().take_while(|_| !ways.is_empty()) {
        let is_apt = |way: &&Thoroughness| {
            **way == Thoroughness::Check
                || (semantics.scope != own.scope && semantics.passing == own.passing)
        };
        let Some(&way) = ways.iter().filter(is_apt).find(|&&way| fits(judge, track, 0, way)) else {
            continue;
        };
        let length = (1..LATER_ENTRIES).take_while(|&ahead| fits(judge, track, ahead, way)).count();
        best = best.filter(|&(longest, _)| longest >= length).or(Some((length, semantics)));
    }
    best.map(|(_, semantics)| semantics)
}
