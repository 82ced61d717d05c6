//! Ctrl-C, and the other signals that ask a process to end.
//!
//! A thread waits for them, tidies up and ends the process, so this works whatever the main thread
//! is doing. Only Ctrl-C can be caught instead, to stop a run.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use super::process_group;

static IS_CATCHING: AtomicBool = AtomicBool::new(false);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);
static CLEANUP: Mutex<Cleanup> = Mutex::new(Cleanup {
    process_groups: Vec::new(),
    temporary_folders: Vec::new(),
    unfinished_files: Vec::new(),
    restore_terminal: None,
});

/// What to put right if a signal ends the process.
pub struct Cleanup {
    /// The commands that are running, each by the id of its first process.
    pub process_groups: Vec<u32>,
    pub temporary_folders: Vec<PathBuf>,
    pub unfinished_files: Vec<PathBuf>,
    pub restore_terminal: Option<fn()>,
}

/// Locks the list of things to clean up. A signal cannot end the process while the lock is held.
pub fn cleanup() -> MutexGuard<'static, Cleanup> {
    listen();
    CLEANUP.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While this exists, Ctrl-C sets a flag and does not end the process.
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
    #[cfg(unix)]
    STARTED.call_once(unix::listen);
    #[cfg(windows)]
    STARTED.call_once(windows::listen);
}

/// Records a Ctrl-C if a [`Catch`] exists, and returns whether one does.
fn catch() -> bool {
    let is_catching = IS_CATCHING.load(SeqCst);
    IS_CAUGHT.store(is_catching, SeqCst);
    is_catching
}

/// The caller holds the result until the process ends, so that no new file or command is begun.
fn clean_up() -> MutexGuard<'static, Cleanup> {
    let cleanup = cleanup();
    cleanup.process_groups.iter().copied().for_each(process_group::end);
    for path in &cleanup.temporary_folders {
        let _ = fs::remove_dir_all(path);
    }
    for path in &cleanup.unfinished_files {
        let _ = fs::remove_file(path);
    }
    if let Some(restore) = cleanup.restore_terminal {
        restore();
    }
    cleanup
}
