//! Typesets LaTeX with each engine, alone or pasted into other documents.
//!
//! Starting TeX takes longer than a page does, so give many bodies to one call.

use std::sync::Mutex;
use std::{fs, thread};

use crate::support::{Scratch, command};

pub const ENGINES: [&str; 3] = ["pdflatex", "xelatex", "lualatex"];

/// What the log says when something runs off the page, or is not in the font.
const COMPLAINTS: [&str; 3] = ["Overfull \\hbox", "Overfull \\vbox", "Missing character"];

/// LuaLaTeX writes a cache of fonts when it first runs, which another run must not read half done.
static LUALATEX: Mutex<()> = Mutex::new(());

/// What lies between the comments that mark the body of a `document`.
pub fn body(document: &str) -> &str {
    let start = document.find("% ---- The body starts here").expect("no body starts");
    let end = document.rfind("% ---- The body ends here").expect("no body ends");
    &document[start..end]
}

/// The text of the PDF that `engine` makes of a whole `document`, with a form feed after each page.
/// The log must have no complaint.
pub fn typeset(engine: &str, document: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("p.tex", document);
    let run = |tool: &str, args: &[&str]| {
        let output = command(tool).args(args).current_dir(scratch.path()).output();
        output.unwrap_or_else(|error| panic!("cannot run {tool}: {error}"))
    };
    let turn = (engine == "lualatex").then(|| LUALATEX.lock());
    let ran = run(engine, &["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "p"]);
    drop(turn);
    let log = fs::read(scratch.path().join("p.log")).unwrap_or_default();
    let log = String::from_utf8_lossy(&log);
    let error = log.find("\n! ").unwrap_or(0);
    assert!(ran.status.success(), "{engine}: {:.2000}", &log[error..]);
    if let Some(at) = COMPLAINTS.iter().find_map(|complaint| log.find(complaint)) {
        panic!("{engine}: {:.500}", &log[at..]);
    }
    String::from_utf8(run("pdftotext", &["-layout", "p.pdf", "-"]).stdout).unwrap()
}

/// As `typeset`, with each of the [`ENGINES`].
pub fn typeset_by_all(document: &str) -> [String; 3] {
    thread::scope(|scope| {
        let threads = ENGINES.map(|engine| scope.spawn(move || typeset(engine, document)));
        threads.map(|thread| thread.join().unwrap())
    })
}

/// An article with nothing but this `preamble`, and the `bodies` one after another.
pub fn article(preamble: &str, bodies: &[impl AsRef<str>]) -> String {
    let bodies = String::from_iter(bodies.iter().map(|body| format!("{}\n", body.as_ref())));
    format!(
        "\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{bodies}\\end{{document}}\n"
    )
}

/// A deck with a frame for each of the `bodies`. Each frame has these `options`, such as
/// `[allowframebreaks]`, or none.
pub fn deck(preamble: &str, options: &str, bodies: &[impl AsRef<str>]) -> String {
    let frame =
        |body: &str| format!("\\begin{{frame}}{options}{{A title}}\n{body}\n\\end{{frame}}\n");
    let frames = String::from_iter(bodies.iter().map(|body| frame(body.as_ref())));
    format!(
        "\\documentclass{{beamer}}\n{preamble}\n\\begin{{document}}\n{frames}\\end{{document}}\n"
    )
}

/// Pastes the `bodies` into an [`article`] and into a [`deck`], and gives the six texts that the
/// engines make of those.
pub fn pasted(preamble: &str, frame_options: &str, bodies: &[impl AsRef<str>]) -> Vec<String> {
    let documents = [article(preamble, bodies), deck(preamble, frame_options, bodies)];
    documents.iter().flat_map(|document| typeset_by_all(document)).collect()
}
