//! Ctrl-C, and the other signals that ask a process to end.
//!
//! A thread waits for them, tidies up and ends the process, so this works whatever the main thread
//! is doing. Only Ctrl-C can be caught instead, to stop a run.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

static IS_CATCHING: AtomicBool = AtomicBool::new(false);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static TIDYING: Mutex<Tidying> =
    Mutex::new(Tidying { unfinished_files: Vec::new(), restore_terminal: None });

/// What to put right if a signal ends the process.
pub struct Tidying {
    pub unfinished_files: Vec<PathBuf>,
    pub restore_terminal: Option<fn()>,
}

/// While this is held, a signal waits.
pub fn tidying() -> MutexGuard<'static, Tidying> {
    listen();
    TIDYING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While this exists, Ctrl-C only leaves a mark.
pub struct Catch(());

impl Catch {
    pub fn interrupt() -> Catch {
        listen();
        IS_CAUGHT.store(false, SeqCst);
        IS_CATCHING.store(true, SeqCst);
        Catch(())
    }

    pub fn is_caught(&self) -> bool {
        IS_CAUGHT.load(SeqCst)
    }
}

impl Drop for Catch {
    fn drop(&mut self) {
        IS_CATCHING.store(false, SeqCst);
    }
}

/// Where listening fails or is not possible, a signal ends the process as it always does.
fn listen() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        #[cfg(unix)]
        let _ = unix::start_listening();
    });
}

#[cfg(unix)]
mod unix {
    use std::{fs, io, process, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;

    use super::{IS_CATCHING, IS_CAUGHT, SeqCst, tidying};

    pub fn start_listening() -> io::Result<()> {
        let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ])?;
        thread::Builder::new().spawn(move || signals.forever().for_each(receive)).map(drop)
    }

    fn receive(signal: i32) {
        match signal {
            // A write past the limit on file size then fails like any other.
            SIGXFSZ => {}
            SIGINT if IS_CATCHING.load(SeqCst) => IS_CAUGHT.store(true, SeqCst),
            _ => {
                let tidying = tidying();
                for path in &tidying.unfinished_files {
                    let _ = fs::remove_file(path);
                }
                if let Some(restore) = tidying.restore_terminal {
                    restore();
                }
                process::exit(128 + signal);
            }
        }
    }
}
