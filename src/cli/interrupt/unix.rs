//! Waiting for signals on Unix.

use std::process::{self, Command, Stdio};
use std::sync::mpsc;
use std::{fs, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::{catch, clean_up};

/// The thread does little, and address space may be scarce.
const STACK_BYTES: usize = 256 << 10;

pub fn listen() {
    // A signal that was ignored at the start stays so: that is how `nohup` and `&` work.
    let wanted = [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&it| !is_ignored(it));
    let (is_starting, started) = mpsc::channel::<()>();
    // The thread takes over the signals itself. If there can be none, they must keep their effect.
    let wait = move || {
        let signals = Signals::new(wanted.chain([SIGXFSZ]));
        drop(is_starting);
        if let Ok(mut signals) = signals {
            signals.forever().for_each(receive);
        }
    };
    let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(wait);
    let _ = started.recv();
}

fn receive(signal: i32) {
    match signal {
        // A write past the limit on file size then fails like any other.
        SIGXFSZ => {}
        SIGINT if catch() => {}
        _ => {
            let _cleanup = clean_up();
            // A shell stops its loop only if the command died of the signal.
            let _ = emulate_default_handler(signal);
            process::exit(128 + signal);
        }
    }
}

/// Asking the system directly takes `unsafe` code.
fn is_ignored(signal: i32) -> bool {
    match ignored_on_linux() {
        Some(mask) => mask & (1 << (signal - 1)) != 0,
        None => spares_a_child(signal),
    }
}

/// The set of ignored signals, as a mask with a bit for each.
fn ignored_on_linux() -> Option<u128> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// Starts a shell that sends itself `signal`. A child inherits the signals that are ignored, so the
/// shell survives only if this one is.
fn spares_a_child(signal: i32) -> bool {
    // SIGQUIT would leave a crash report. Shells ignore it together with SIGINT.
    let signal = if signal == SIGQUIT { SIGINT } else { signal };
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &format!("kill -{signal} $$")]).stdin(Stdio::null()).stderr(Stdio::null());
    shell.status().is_ok_and(|status| status.success())
}
