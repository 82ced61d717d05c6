//! Ctrl-C, and the other signals that ask a process to end.
//!
//! A signal ends the process, after removing any half-written file, unless a [`Catch`] is open.

use std::path::PathBuf;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, process};

use signal_hook::consts::SIGINT;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Which signals to note in `CAUGHT` and not act on: none, one, or [`ALL`].
static CATCHING: AtomicI32 = AtomicI32::new(NONE);
static CAUGHT: AtomicI32 = AtomicI32::new(NONE);

const NONE: i32 = 0;
const ALL: i32 = -1;

/// While this exists, signals only leave a mark.
pub struct Catch(());

impl Catch {
    /// Catches Ctrl-C.
    pub fn interrupt() -> Catch {
        Catch::of(SIGINT)
    }

    pub fn all() -> Catch {
        Catch::of(ALL)
    }

    fn of(signals: i32) -> Catch {
        listen();
        CAUGHT.store(NONE, SeqCst);
        CATCHING.store(signals, SeqCst);
        Catch(())
    }

    pub fn is_caught(&self) -> bool {
        CAUGHT.load(SeqCst) != NONE
    }

    /// Lets a caught signal end the process after all.
    pub fn end_if_caught(self) {
        if self.is_caught() {
            end_process(CAUGHT.load(SeqCst));
        }
    }
}

impl Drop for Catch {
    fn drop(&mut self) {
        CATCHING.store(NONE, SeqCst);
    }
}

/// The files to remove if a signal ends the process. While this is held, that waits.
pub fn unfinished_files() -> MutexGuard<'static, Vec<PathBuf>> {
    listen();
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where listening fails or is not possible, a signal ends the process as it always does.
fn listen() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGXFSZ};
            let Ok(mut signals) =
                signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ])
            else {
                return;
            };
            // A write past the limit on file size then fails like any other.
            let _ = std::thread::Builder::new().spawn(move || {
                signals.forever().filter(|&signal| signal != SIGXFSZ).for_each(receive)
            });
        }
    });
}

#[cfg(unix)]
fn receive(signal: i32) {
    if [signal, ALL].contains(&CATCHING.load(SeqCst)) {
        CAUGHT.store(signal, SeqCst)
    } else {
        end_process(signal)
    }
}

fn end_process(signal: i32) {
    let unfinished = unfinished_files();
    unfinished.iter().for_each(|path| _ = fs::remove_file(path));
    process::exit(128 + signal);
}
