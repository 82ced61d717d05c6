//! What happens only on a real terminal, which tmux provides.
#![cfg(target_os = "linux")]

use std::fs;

use crate::support::{CEK, Scratch, command, eventually};

/// A tmux server of its own, with one window. Dropping it ends all that runs there.
struct Window(Scratch);

impl Window {
    fn running(script: &str) -> Window {
        let window = Window(Scratch::new());
        window.0.write("go", format!("{script}\nsleep 60"));
        window.tmux("new-session -d -x 80 -y 24 'TERM=xterm sh go'");
        window
    }

    fn tmux(&self, words: &str) -> String {
        let output = command("sh")
            .args(["-c", &format!("tmux -f /dev/null -S socket {words}")])
            .current_dir(self.0.path())
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    }

    fn shows(&self, text: &str) -> bool {
        self.tmux("capture-pane -p").contains(text)
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.tmux("kill-server");
    }
}

#[test]
#[ignore = "needs tmux"]
fn the_screen_restores_the_terminal_and_ends_on_every_way_out() {
    for way_out in ["send-keys q", "send-keys C-c", "run-shell 'kill PID'", "kill-server"] {
        let window = Window::running(&format!(
            "sh -c 'echo $$ > pid; exec \"$0\" step -e 1+2' '{CEK}'\nstty -a"
        ));
        assert!(eventually(|| window.shows("q quit")), "the screen does not appear");
        let pid = window.0.read("pid");
        window.tmux(&way_out.replace("PID", pid.trim()));
        let status = || fs::read_to_string(format!("/proc/{}/status", pid.trim()));
        let has_ended = || status().map_or(true, |status| status.contains("zombie"));
        assert!(eventually(has_ended), "cek goes on after {way_out}");
        let is_restored = || window.shows(" icanon") && !window.shows("q quit");
        assert!(
            way_out == "kill-server" || eventually(is_restored),
            "not restored after {way_out}"
        );
    }
}

#[test]
#[ignore = "needs tmux"]
fn a_long_run_shows_a_progress_line() {
    for (command, line) in [
        ("run", "running: "),
        ("trace --from 1000000000000", "running: "),
        ("compare", "comparing: "),
        ("diff -e 'rec f(n) = f(n + 1);; f(0)'", "comparing: "),
    ] {
        let window = Window::running(&format!(
            "'{CEK}' {command} -e 'rec f(n) = f(n + 1);; f(0)' --max-steps none"
        ));
        assert!(eventually(|| window.shows(line)), "{command}");
    }
}

#[test]
#[ignore = "needs tmux"]
fn ctrl_z_suspends_the_screen_and_fg_brings_it_back() {
    let window = Window::running("PS1='ready> ' bash --norc -i");
    assert!(eventually(|| window.shows("ready>")));
    window.tmux("send-keys 'cek step -e 1+2' Enter");
    assert!(eventually(|| window.shows("q quit")), "the screen does not appear");
    window.tmux("send-keys l C-z");
    assert!(eventually(|| window.shows("Stopped") && !window.shows("q quit")), "it is not stopped");
    window.tmux("send-keys fg Enter");
    assert!(
        eventually(|| window.shows("q quit") && window.shows("step 1")),
        "it does not come back"
    );
    // A key needs no Enter, so the terminal is in raw mode again.
    window.tmux("send-keys l");
    assert!(eventually(|| window.shows("step 2")));
}
