//! Pairs a hand-in's entries with the true steps, with the fewest mistakes.
//!
//! This is Ukkonen's edit distance: for each number of mistakes, it finds how far each diagonal
//! gets. The work is the length, plus the square of the number of mistakes. A crate for diffs would
//! not do, since an entry that leaves parts out fits steps that are not equal to each other.

use super::track::TrackStep;

/// Past this many mistakes, the rest is paired in order.
const MOST_MISTAKES: usize = 500;

/// An entry and a step, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    Both(usize, usize),
    Extra(usize),
    Missing(usize),
}

/// The furthest point on one diagonal that some number of mistakes can reach.
#[derive(Clone, Copy)]
struct Reach {
    entry: usize,
    step: usize,
    /// The diagonal that it came from, in the level before.
    from: usize,
}

/// Pairs `entries` entries with `steps` steps. `fits` says whether an entry is right for a step.
pub fn align(
    entries: usize,
    steps: usize,
    mut fits: impl FnMut(usize, usize) -> bool,
) -> Vec<Pairing> {
    let mut slide = |mut reach: Reach| {
        while reach.entry < entries && reach.step < steps && fits(reach.entry, reach.step) {
            reach.entry += 1;
            reach.step += 1;
        }
        reach
    };
    let left_over = |reach: &Reach| (entries - reach.entry).abs_diff(steps - reach.step);
    // Level n has 2n + 1 diagonals, from all mistakes being extra entries to all being missing steps.
    let mut levels = vec![vec![Some(slide(Reach { entry: 0, step: 0, from: 0 }))]];
    // The mistakes of the best ending so far, and where it is.
    let mut best: Option<(usize, usize, usize)> = None;
    loop {
        let depth = levels.len() - 1;
        let reaches =
            || levels[depth].iter().enumerate().filter_map(|(at, reach)| Some((at, (*reach)?)));
        // A hand-in that stops early is paired as it stands, unless a full pairing has fewer
        // mistakes.
        let is_end = |reach: &Reach| {
            (reach.entry == entries || reach.step == steps)
                && (best.is_none() || left_over(reach) == 0)
        };
        let ends = reaches()
            .filter(|(_, reach)| is_end(reach))
            .map(|(at, reach)| (depth + left_over(&reach), depth, at));
        best = best.into_iter().chain(ends).min();
        if depth == MOST_MISTAKES {
            best = best.or(reaches()
                .max_by_key(|(_, reach)| reach.entry + reach.step)
                .map(|(at, _)| (0, depth, at)));
        }
        let after = |from: Option<usize>, entry: usize, step: usize| {
            let from = from?;
            let before = (*levels[depth].get(from)?)?;
            let reach = Reach { entry: before.entry + entry, step: before.step + step, from };
            (reach.entry <= entries && reach.step <= steps).then_some(reach)
        };
        let next = (0..2 * depth + 3).map(|at| {
            let ways = [
                after(Some(at), 1, 0),
                after(at.checked_sub(2), 0, 1),
                after(at.checked_sub(1), 1, 1),
            ];
            let furthest = ways.into_iter().flatten().max_by_key(|reach| reach.entry);
            let could_be_best =
                |reach: &Reach| best.is_none_or(|(least, ..)| depth + 1 + left_over(reach) < least);
            furthest.filter(could_be_best).map(&mut slide)
        });
        let next: Vec<_> = next.collect();
        if depth == MOST_MISTAKES || next.iter().all(Option::is_none) {
            break;
        }
        levels.push(next);
    }
    let (_, depth, at) = best.unwrap_or_default();
    pairings(&levels[..=depth], at, entries, steps)
}

/// The path that ends at diagonal `at` of the last level, and then the rest in order.
fn pairings(
    levels: &[Vec<Option<Reach>>],
    mut at: usize,
    entries: usize,
    steps: usize,
) -> Vec<Pairing> {
    let mut path = Vec::new();
    for reach in levels.iter().rev().map_while(|level| level[at].inspect(|reach| at = reach.from)) {
        path.push((reach.entry, reach.step));
    }
    let mut pairings = Vec::new();
    let mut entry = 0;
    let mut step = 0;
    // A stretch of the path starts with its gap, if it has one. The rest ends with it.
    for (last_entry, last_step) in path.into_iter().rev() {
        if last_entry - entry > last_step - step {
            pairings.push(Pairing::Extra(entry));
            entry += 1;
        } else if last_entry - entry < last_step - step {
            pairings.push(Pairing::Missing(step));
            step += 1;
        }
        pairings.extend(
            (entry..last_entry).zip(step..).map(|(entry, step)| Pairing::Both(entry, step)),
        );
        entry = last_entry;
        step = last_step;
    }
    let paired = (entries - entry).min(steps - step);
    pairings.extend((0..paired).map(|along| Pairing::Both(entry + along, step + along)));
    pairings.extend((entry + paired..entries).map(Pairing::Extra));
    pairings.extend((step + paired..steps).map(Pairing::Missing));
    pairings
}

/// As [`align`], but a hand-in may leave out the `start` steps at no cost, and they are then in no
/// pairing. An entry that `says_start` is never taken for another step instead.
pub fn align_with_optional_starts(
    entries: usize,
    lines: &[TrackStep],
    says_start: impl Fn(usize) -> bool,
    mut fits: impl FnMut(usize, usize) -> bool,
) -> Vec<Pairing> {
    let steps = lines.len();
    let is_start = |step: usize| lines[step].is_optional();
    let mut with = align(entries, steps, &mut fits);
    with.retain(|pairing| !matches!(*pairing, Pairing::Missing(step) if is_start(step)));
    // A wrong entry at a `start` may be the next step, in a hand-in that has no `start` steps.
    let is_suspect = |pairing: &Pairing| match *pairing {
        Pairing::Both(entry, step) => is_start(step) && !says_start(entry) && !fits(entry, step),
        Pairing::Extra(_) | Pairing::Missing(_) => false,
    };
    let needed: Vec<usize> = (0..steps).filter(|&step| !is_start(step)).collect();
    if !with.iter().any(is_suspect) && steps - needed.len() < MOST_MISTAKES {
        return with;
    }
    let without = align(entries, needed.len(), |entry, step| fits(entry, needed[step]));
    let without = without.into_iter().map(|pairing| match pairing {
        Pairing::Both(entry, step) => Pairing::Both(entry, needed[step]),
        Pairing::Missing(step) => Pairing::Missing(needed[step]),
        extra => extra,
    });
    let mistakes = |pairings: &Vec<Pairing>| {
        let is_right = |pairing: &&Pairing| matches!(pairing, Pairing::Both(entry, step) if fits(*entry, *step));
        pairings.len() - pairings.iter().filter(is_right).count()
    };
    [with, without.collect()].into_iter().min_by_key(mistakes).unwrap_or_default()
}
