//! Does what a new user does: follows the manual's `cargo` commands in a fresh copy of the project,
//! installs `cek` in each way, and uses it from elsewhere.
//!
//! It builds `cek` several times, so plain `cargo test` leaves it out: `cargo test --test setup`.
#![cfg(unix)]

#[path = "cli/pages.rs"]
mod pages;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs};

use pages::{blocks, pages};
use tempfile::TempDir;

/// A folder with a copy of the project in `cek/`, where `cargo install` writes to `bin/`.
struct Home {
    folder: TempDir,
    /// All copies share one build folder, so that the dependencies are built once.
    _turn: MutexGuard<'static, ()>,
}

fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap().to_owned()
}

impl Home {
    fn new() -> Home {
        static BUILDING: Mutex<()> = Mutex::new(());
        let turn = BUILDING.lock().unwrap_or_else(PoisonError::into_inner);
        let home = Home { folder: TempDir::new().unwrap(), _turn: turn };
        home.run(
            r#"mkdir cek
            tar c -C "$PROJECT" --exclude .git --exclude target --exclude node_modules . | tar xo -C cek
            cd cek
            git init -q
            git add .
            git -c user.name=test -c user.email=test@example.com commit -qm copy
            ln -s "$TARGET" target"#,
        );
        home
    }

    #[track_caller]
    fn run(&self, script: &str) {
        let home = self.folder.path();
        let path = format!("{}:{}", home.join("bin").display(), env::var("PATH").unwrap());
        let output = Command::new("bash")
            .args(["-euxc", &format!("exec 2>&1\n{script}")])
            .current_dir(home)
            .env("PATH", path)
            .env("PROJECT", env!("CARGO_MANIFEST_DIR"))
            .env("TARGET", target())
            .env("CARGO_INSTALL_ROOT", home)
            .env_remove("CARGO_TARGET_DIR")
            .stdin(Stdio::null())
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }

    /// Runs the manual's `sh` blocks that `is_wanted` accepts, each from the top of the project.
    fn follow_manual(&self, is_wanted: fn(&str) -> bool) {
        let pages = pages();
        let all = pages.iter().flat_map(|(_, text)| blocks(text, "sh"));
        let scripts: Vec<_> = all.filter(|script| is_wanted(script)).collect();
        assert!(!scripts.is_empty());
        for script in scripts {
            // CI runs this one itself, on a clean checkout.
            self.run(&format!("cd cek{}", script.replace("\ncargo test\n", "\n")));
        }
    }

    /// With the project gone, the installed `cek` must still trace, check and write its page.
    fn use_installed(&self) {
        self.run(
            "rm -rf cek cek-[0-9]*
            mkdir course
            cd course
            echo '{+ 1 2}' > sum.curly
            ../bin/cek trace sum.curly -o sum.curly.json
            ../bin/cek check . | grep '1 passed'
            ../bin/cek view sum.curly --no-open -o sum.html
            grep -q '<script' sum.html
            grep -qF '{+ 1 2}' sum.html",
        );
    }
}

#[test]
fn the_manuals_cargo_commands_work() {
    let home = Home::new();
    home.follow_manual(|script| script.contains("cargo ") && !script.contains("cargo fuzz"));
    home.use_installed();
}

#[test]
#[ignore = "fuzzes for ten minutes, after a long build"]
fn so_do_those_for_fuzzing() {
    Home::new().follow_manual(|script| script.contains("cargo fuzz"));
}

#[test]
fn cek_installs_from_its_package() {
    let home = Home::new();
    home.run(
        r#"(cd cek; cargo package --locked --no-verify --allow-dirty --target-dir ../packed)
        tar xf packed/package/cek-*.crate
        cargo install --debug --locked --path cek-[0-9]* --target-dir "$TARGET""#,
    );
    home.use_installed();
}

#[test]
fn cek_installs_from_a_git_url() {
    let home = Home::new();
    home.run(
        r#"cargo install --debug --locked --git "file://$PWD/cek" --target-dir "$TARGET" cek"#,
    );
    home.use_installed();
}

#[test]
fn a_users_own_cargo_test_checks_stored_traces() {
    let home = Home::new();
    let pages = pages();
    let (_, text) = pages.iter().find(|(page, _)| page.ends_with("library.md")).unwrap();
    home.run(
        "cargo new --lib --vcs none course; cp cek/Cargo.lock course; cp -r cek/traces course",
    );
    let course = home.folder.path().join("course");
    let manifest = fs::read_to_string(course.join("Cargo.toml")).unwrap();
    let profile = "[profile.dev]\ndebug = false";
    fs::write(course.join("Cargo.toml"), manifest + blocks(text, "toml")[0] + profile).unwrap();
    fs::write(course.join("src/lib.rs"), blocks(text, "rust")[0]).unwrap();
    home.run(
        r#"cd course
        cargo test --lib --target-dir "$TARGET" | grep '1 passed'
        echo 0 > traces/fun/factorial.fun
        if cargo test --lib --target-dir "$TARGET" > report; then exit 1; fi
        grep factorial.fun.json report"#,
    );
}
