//! Waiting for Ctrl-C on Windows.

use std::process;

use super::{catch, tidy_up};

/// The status of a process that Ctrl-C ended, by which a shell knows to stop.
const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

pub fn listen() {
    let _ = ctrlc::set_handler(|| {
        if !catch() {
            let _tidied = tidy_up();
            process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
        }
    });
}
