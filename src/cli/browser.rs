//! Opening a page in the user's browser.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{self, Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

/// What stands between the commands of `BROWSER`, as between the folders of `PATH`.
const SEPARATOR: char = if cfg!(windows) { ';' } else { ':' };

const SNAP_BROWSERS: [&str; 5] = ["firefox", "chromium", "brave", "opera", "vivaldi"];

const TEXT_BROWSERS: [&str; 5] = ["lynx", "w3m", "links", "elinks", "www-browser"];

/// How long a command of `BROWSER` is watched, in case it fails and the next should be tried.
const TIME_TO_FAIL: Duration = Duration::from_secs(1);

/// Says whether a browser could be started.
pub fn open(page: &Path) -> bool {
    let page = path::absolute(page).unwrap_or_else(|_| page.to_owned());
    match env::var("BROWSER") {
        Ok(list) if !list.is_empty() => commands(&list).iter().any(|command| start(command, &page)),
        _ => has_desktop() && open::that_detached(page).is_ok(),
    }
}

/// A folder for new pages that the browser can read.
///
/// A snap has a `/tmp` of its own, and sees only those parts of the home folder that are not hidden.
pub fn readable_folder() -> PathBuf {
    let home = env::home_dir().filter(|home| !is_set("TMPDIR") && has_snap_browser(home));
    home.map(|home| home.join("cek-pages"))
        .filter(|folder| fs::create_dir_all(folder).is_ok())
        .unwrap_or_else(env::temp_dir)
}

fn has_snap_browser(home: &Path) -> bool {
    let places = [Path::new("/snap/bin"), &home.join("snap")];
    SNAP_BROWSERS.iter().any(|name| places.iter().any(|place| place.join(name).exists()))
}

/// With no desktop, the system's opener would start a text browser in this terminal.
fn has_desktop() -> bool {
    !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY", "WSL_DISTRO_NAME"].into_iter().any(is_set)
}

fn is_set(variable: &str) -> bool {
    env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// Splits the value of `BROWSER` into commands. The colon in `file://%s` is not a separator.
fn commands(list: &str) -> Vec<String> {
    let mut commands: Vec<String> = Vec::new();
    for part in list.split(SEPARATOR) {
        match commands.last_mut() {
            Some(last) if part.starts_with("//") => *last += &format!("{SEPARATOR}{part}"),
            _ => commands.push(part.to_owned()),
        }
    }
    commands
}

fn start(command: &str, page: &Path) -> bool {
    let words = words_of(command);
    let Some((program, arguments)) = words.split_first() else { return false };
    let mut browser = Command::new(program);
    browser.args(arguments.iter().map(|argument| with_page(argument, page)));
    if !arguments.iter().any(|argument| argument.contains("%s")) {
        browser.arg(page);
    }
    if is_text_browser(program) {
        return io::stdin().is_terminal() && browser.status().is_ok_and(|status| status.success());
    }
    browser.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // In a group of its own, it outlives Ctrl-C and the terminal.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut browser, 0);
    // macOS and Windows also know applications by name, such as `Safari`.
    let may_be_name = cfg!(any(target_os = "macos", windows)) && arguments.is_empty();
    match browser.spawn() {
        Ok(child) => has_started(child),
        Err(_) => may_be_name && open::with_detached(page, program).is_ok(),
    }
}

/// A browser that cannot start, as when there is no display, fails at once. One that can may run on.
fn has_started(mut browser: Child) -> bool {
    let start = Instant::now();
    while start.elapsed() < TIME_TO_FAIL {
        if let Ok(Some(status)) = browser.try_wait() {
            return status.success();
        }
        thread::sleep(TIME_TO_FAIL / 100);
    }
    true
}

/// These draw in the terminal, so they run in the foreground.
fn is_text_browser(program: &str) -> bool {
    Path::new(program).file_name().is_some_and(|name| TEXT_BROWSERS.iter().any(|it| name == *it))
}

/// Splits a command as a shell would, unless it is one path with spaces in it.
fn words_of(command: &str) -> Vec<String> {
    if Path::new(command).is_file() {
        return vec![command.to_owned()];
    }
    // On Windows a backslash is part of a path, and escapes nothing.
    let command = if cfg!(windows) { command.replace('\\', r"\\") } else { command.to_owned() };
    shlex::split(&command).unwrap_or_default()
}

fn with_page(argument: &str, page: &Path) -> OsString {
    let parts: Vec<OsString> = argument.split("%s").map(OsString::from).collect();
    parts.join(page.as_os_str())
}
