//! Running the binary.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value as Json;
use tempfile::TempDir;

pub const CEK: &str = env!("CARGO_BIN_EXE_cek");

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.stdout
    }

    #[track_caller]
    pub fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Asserts the exit status, and that the two streams between them say each of `phrases`.
    #[track_caller]
    pub fn says(&self, status: i32, phrases: &[&str]) {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert_eq!(self.status, status, "{all:.2000}");
        for phrase in phrases {
            assert!(all.contains(phrase), "no {phrase:?} in:\n{all:.2000}");
        }
    }
}

/// What a command needs to find its tools and its temporary folder.
const KEPT_VARIABLES: [&str; 6] = ["PATH", "HOME", "TMPDIR", "TEMP", "USERPROFILE", "SystemRoot"];

/// A command that inherits no setting and no ignored signal, and finds the `cek` under test.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    #[cfg(unix)]
    stop_ignoring_signals();
    let mut command = Command::new(program);
    let kept = KEPT_VARIABLES.iter().filter_map(|name| Some((name, env::var_os(name)?)));
    let path = env::var_os("PATH").unwrap_or_default();
    let folders =
        [Path::new(CEK).parent().unwrap().to_owned()].into_iter().chain(env::split_paths(&path));
    command.env_clear().envs(kept).env("PATH", env::join_paths(folders).unwrap());
    command.env("LC_ALL", "C.UTF-8").stdin(Stdio::null());
    command
}

/// A background job ignores SIGINT, and `nohup` SIGHUP, and a child inherits that. It does not
/// inherit a handler, so each signal gets one that does what the default would.
#[cfg(unix)]
fn stop_ignoring_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    static DONE: std::sync::Once = std::sync::Once::new();
    DONE.call_once(|| {
        for signal in [SIGINT, SIGQUIT, SIGHUP, SIGTERM] {
            let always = std::sync::Arc::new(true.into());
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
    });
}

pub fn run_in(folder: &Path, args: &[&str], input: &[u8]) -> Ran {
    finish(command(CEK).args(args), folder, input)
}

fn finish(command: &mut Command, folder: &Path, input: &[u8]) -> Ran {
    command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        status: output.status.code().expect("killed by a signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn cek(args: &[&str]) -> Ran {
    run_in(root(), args, b"")
}

/// Runs `cek WORDS -e PROGRAM`.
pub fn on(words: &str, program: &str) -> Ran {
    cek(&words.split(' ').chain(["-e", program]).collect::<Vec<_>>())
}

/// Runs `cek WORDS` with `input` on standard input.
pub fn piped(words: &str, input: impl AsRef<[u8]>) -> Ran {
    run_in(root(), &words.split(' ').collect::<Vec<_>>(), input.as_ref())
}

/// The files below a folder of the repository, in order, without those that a desktop leaves.
pub fn files(folder: &str) -> Vec<PathBuf> {
    let is_litter = |name: &str| {
        name.starts_with('.') || ["Thumbs.db", "desktop.ini", "__MACOSX"].contains(&name)
    };
    let entries = walkdir::WalkDir::new(root().join(folder))
        .min_depth(1)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !entry.file_name().to_str().is_some_and(is_litter))
        .map(Result::unwrap);
    let files = entries.filter(|entry| entry.file_type().is_file());
    let files = Vec::from_iter(files.map(walkdir::DirEntry::into_path));
    assert!(!files.is_empty(), "{folder} has no files");
    files
}

/// Every program in `traces/`.
pub fn gallery_programs() -> Vec<PathBuf> {
    let mut programs = files("traces");
    programs.retain(|file| !matches!(file.extension().unwrap().to_str(), Some("json" | "md")));
    assert!(!programs.is_empty());
    programs
}

/// The names that `--lang` takes.
pub fn languages() -> Vec<String> {
    let refusal = on("run --lang ?", "1").stderr;
    let (_, listed) = refusal.split_once("[possible values: ").expect(&refusal);
    listed.split(']').next().unwrap().split(',').map(|name| name.trim().to_owned()).collect()
}

/// Whether something comes to hold within half a minute.
#[cfg(target_os = "linux")]
pub fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..600).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(50));
        holds()
    })
}

/// A folder to work in.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Scratch {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Json {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs a script in which `cek` is the binary under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        finish(command("sh").args(["-c", script]), self.path(), b"")
    }

    pub fn cek(&self, words: &str) -> Ran {
        run_in(self.path(), &words.split(' ').collect::<Vec<_>>(), b"")
    }
}

#[test]
fn what_a_desktop_leaves_is_not_among_the_files() {
    let scratch = Scratch::new();
    for name in [".DS_Store", "fun/.DS_Store", "fun/._p.fun", "fun/p.fun", "Thumbs.db"] {
        scratch.write(name, "");
    }
    assert_eq!(files(scratch.path().to_str().unwrap()), [scratch.path().join("fun/p.fun")]);
}
