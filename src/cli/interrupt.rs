//! Ctrl-C, and the signals that ask a process to end.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::{fs, process};

/// Half-written files, to remove if the process is interrupted.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove on an interrupt. While this is held, an interrupt waits.
pub fn unfinished_files() -> MutexGuard<'static, Vec<PathBuf>> {
    static INSTALL: Once = Once::new();
    // Without a handler, an interrupt only leaves a hidden file behind.
    INSTALL.call_once(|| _ = ctrlc::set_handler(end_process));
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn end_process() {
    let unfinished = unfinished_files();
    unfinished.iter().for_each(|path| _ = fs::remove_file(path));
    process::exit(130);
}
