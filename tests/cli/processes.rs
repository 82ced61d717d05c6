//! Signals, scarce threads and address space, and starting a browser.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Child;

use pretty_assertions::assert_eq;

use crate::support::{CEK, Scratch, command, eventually};

/// Starts a trace that never ends, and waits until it has begun its file.
fn endless_trace(scratch: &Scratch, preparation: &str) -> Child {
    let script =
        format!("{preparation}; exec \"$0\" trace --max-steps none -o t -e 'while true do 1'");
    let mut shell = command("sh");
    let child = shell.args(["-c", &script, CEK]).current_dir(scratch.path()).spawn().unwrap();
    assert!(eventually(|| fs::read_dir(scratch.path()).unwrap().count() == 1));
    child
}

#[test]
fn a_signal_that_was_ignored_stays_so_and_another_is_died_of() {
    for (ignored, sent) in [("HUP", "HUP TERM"), ("INT QUIT", "INT QUIT TERM")] {
        let scratch = Scratch::new();
        let mut child = endless_trace(&scratch, &format!("trap '' {ignored}"));
        let id = child.id();
        scratch.shell(&format!("for each in {sent}; do kill -$each {id}; sleep 0.1; done")).ok();
        assert_eq!(child.wait().unwrap().signal(), Some(15), "{sent}");
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 0);
    }
}

#[test]
fn check_does_with_the_threads_that_it_can_get() {
    let scratch = Scratch::new();
    for number in 10..74 {
        scratch.write(&format!("{number}.fun"), number.to_string());
    }
    scratch.cek("check --bless .").ok();
    let report = scratch.cek("check --format json .").ok();
    // No thread can have a stack of 1 EiB. `ulimit -u` would not bind the superuser.
    for scarcity in ["ulimit -v 100000", "export RUST_MIN_STACK=1152921504606846976"] {
        let script = format!("{scarcity}; RAYON_NUM_THREADS=64 cek check --format json .");
        assert_eq!(scratch.shell(&script).ok(), report, "{scarcity}");
    }
}

#[test]
fn a_run_that_outgrows_the_address_space_meets_a_limit() {
    for command in ["run", "run --max-memory 2G", "trace --from 900000000", "derive --depth 1"] {
        let script = format!("ulimit -v 150000; cek {command} -e 'rec f(n) = 1 + f(n);; f(0)'");
        Scratch::new().shell(&script).says(3, &["error[limit]", "`ulimit -v` leaves room"]);
    }
}

#[test]
fn browser_is_a_list_of_commands() {
    for (browser, arguments) in [
        ("./browse", "PAGE"),
        ("./my browser", "PAGE"),
        ("./browse --new-tab 'a b'", "--new-tab|a b|PAGE"),
        ("./browse --page=%s -x", "--page=PAGE|-x"),
        ("./browse --app=file://%s", "--app=file://PAGE"),
        ("./absent -x::./browse -y:./browse -z", "-y|PAGE"),
        ("false:./browse -y", "-y|PAGE"),
        ("./w3m:./browse -y", "-y|PAGE"),
    ] {
        let scratch = Scratch::new();
        scratch.write("script", "#!/bin/sh\nIFS='|'; echo \"$*\" > new; mv new seen");
        scratch
            .shell("cp script browse; chmod +x browse; cp browse 'my browser'; cp browse w3m")
            .ok();
        scratch.shell(&format!("BROWSER=\"{browser}\" cek view -e 1 -o 'a page.html'")).ok();
        assert!(eventually(|| scratch.path().join("seen").exists()), "{browser}");
        let page = scratch.path().canonicalize().unwrap().join("a page.html");
        assert_eq!(scratch.read("seen").trim(), arguments.replace("PAGE", page.to_str().unwrap()));
    }
    Scratch::new().shell("BROWSER=./absent:false cek view -e 1 -o t.html").says(0, &["no browser"]);
}

#[test]
fn a_page_goes_where_a_snap_can_read_it() {
    let scratch = Scratch::new();
    scratch.write("snap/firefox/common/profile", "");
    for (setting, folder) in [("unset TMPDIR", "cek-pages"), ("export TMPDIR=$PWD/snap", "snap")] {
        let page = scratch.shell(&format!("{setting}; HOME=$PWD cek view -e 1 --no-open")).ok();
        let page = fs::canonicalize(page.trim()).unwrap();
        assert_eq!(page.parent().unwrap(), scratch.path().canonicalize().unwrap().join(folder));
    }
}
