//! Work on several threads, or on fewer where they are scarce, as in an autograder's sandbox.

use std::{env, iter, thread};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::address_space;

/// The result of `work` on each item, in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = wanted_threads().min(items.len()).min(address_space::runs_that_fit());
    match pool_of_at_most(threads) {
        Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
        None => items.iter().map(work).collect(),
    }
}

/// As `map`, with a bar that shows how far it has got. indicatif draws that only on a terminal.
pub fn map_with_progress<T: Sync, R: Send>(
    doing: &str,
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let style = ProgressStyle::with_template(&format!("{doing} {{wide_bar}} {{pos}}/{{len}}"));
    let bar = ProgressBar::new(items.len() as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let results = map(items, |item| {
        let result = work(item);
        bar.inc(1);
        result
    });
    bar.finish_and_clear();
    results
}

fn wanted_threads() -> usize {
    let asked = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    asked.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from)
}

/// Starts as many of `threads` as the system allows. Returns `None` if that is fewer than two.
fn pool_of_at_most(threads: usize) -> Option<ThreadPool> {
    iter::successors(Some(threads), |count| Some(count / 2))
        .take_while(|&count| count > 1)
        .find_map(|count| ThreadPoolBuilder::new().num_threads(count).build().ok())
}
