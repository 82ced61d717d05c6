//! Waiting for Ctrl-C on Windows.

use std::process;

use super::{catch, clean_up};

/// The status of a process that Ctrl-C ended, by which a shell knows to stop.
const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

pub fn listen() {
    let _ = ctrlc::set_handler(|| {
        if !catch() {
            let _cleanup = clean_up();
            process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
        }
    });
}
