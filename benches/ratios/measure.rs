//! Times whole processes, and prints the table's rows.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use tempfile::TempDir;
use wait4::Wait4;

/// Each command runs this often, taking turns with the ones that it is compared with.
const ROUNDS: usize = 3;

/// The least time over the rounds, since noise only adds, and the most memory.
#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time, in seconds.
    pub cpu: f64,
    pub wall: f64,
    pub megabytes: f64,
}

/// A command line, and the exit status that shows that it did the work.
#[derive(Clone)]
pub struct Task {
    program: PathBuf,
    words: Vec<String>,
    input: Option<String>,
    status: i32,
}

pub struct Bench {
    folder: TempDir,
    python: PathBuf,
}

impl Task {
    pub fn of(program: impl Into<PathBuf>, words: &[&str]) -> Task {
        let words = words.iter().map(|&word| word.to_owned()).collect();
        Task { program: program.into(), words, input: None, status: 0 }
    }

    pub fn ending_with(self, status: i32) -> Task {
        Task { status, ..self }
    }

    /// With the file of this name as standard input.
    pub fn reading(self, name: &str) -> Task {
        Task { input: Some(name.to_owned()), ..self }
    }
}

impl Bench {
    pub fn new() -> Bench {
        // A version manager's wrapper script would add to Python's time.
        let python = env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned());
        let real = Command::new(python)
            .args(["-c", "import sys; print(sys.executable)"])
            .output()
            .expect("no Python");
        let bench = Bench {
            folder: TempDir::new().unwrap(),
            python: String::from_utf8_lossy(&real.stdout).trim().into(),
        };
        for entry in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs")).unwrap()
        {
            let entry = entry.unwrap();
            if entry.path().is_file() {
                fs::copy(entry.path(), bench.path().join(entry.file_name())).unwrap();
            }
        }
        bench
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn python_version(&self) -> String {
        self.output(&self.python(&["--version"])).trim().to_owned()
    }

    pub fn cek(&self, words: &str) -> Task {
        Task::of(env!("CARGO_BIN_EXE_cek"), &words.split(' ').collect::<Vec<_>>())
    }

    pub fn python(&self, words: &[&str]) -> Task {
        Task::of(&self.python, words)
    }

    fn command(&self, task: &Task) -> Command {
        let input = task.input.as_ref().map(|name| fs::File::open(self.path().join(name)).unwrap());
        let mut command = Command::new(&task.program);
        command
            .args(&task.words)
            .current_dir(self.path())
            .stdin(input.map_or(Stdio::null(), Stdio::from));
        command
    }

    pub fn output(&self, task: &Task) -> String {
        let output = self.command(task).output().unwrap();
        assert_eq!(output.status.code(), Some(task.status), "{:?}", task.words);
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn measure<const N: usize>(&self, tasks: [Task; N]) -> [Cost; N] {
        self.measure_often(ROUNDS, tasks)
    }

    pub fn measure_often<const N: usize>(&self, rounds: usize, tasks: [Task; N]) -> [Cost; N] {
        let mut costs = [Cost { cpu: f64::MAX, wall: f64::MAX, megabytes: 0.0 }; N];
        for _ in 0..rounds {
            for (task, cost) in tasks.iter().zip(&mut costs) {
                let started = Instant::now();
                let used = self
                    .command(task)
                    .stdout(Stdio::null())
                    .stderr(Stdio::null())
                    .spawn()
                    .unwrap()
                    .wait4()
                    .unwrap();
                assert_eq!(used.status.code(), Some(task.status), "{:?}", task.words);
                cost.wall = cost.wall.min(started.elapsed().as_secs_f64());
                cost.cpu = cost.cpu.min((used.rusage.utime + used.rusage.stime).as_secs_f64());
                cost.megabytes = cost.megabytes.max(used.rusage.maxrss as f64 / 1e6);
            }
        }
        costs
    }
}

/// A row for a figure that should be at most `target`.
pub fn row(work: &str, measured: f64, target: f64, unit: &str) {
    let digits = if measured < 10.0 {
        2
    } else if measured < 100.0 {
        1
    } else {
        0
    };
    let met = if measured <= target { "yes" } else { "**no**" };
    println!("| {work} | {measured:.digits$}{unit} | ≤ {target}{unit} | {met} |");
}
