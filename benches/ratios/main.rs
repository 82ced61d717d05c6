//! `cargo bench` prints a table of ratios, each measured side by side in one run.
//!
//! `cargo bench -- NAME…` runs only those sections. `PYTHON` names CPython 3.11, if `python3` is not it.

mod class;
mod figures;
mod measure;
mod scale;
mod speed;
mod stepper;
mod traces;

use measure::Bench;

type Section = fn(&Bench);

const SECTIONS: &[(&str, Section)] = &[
    ("python", speed::against_python),
    ("guile", speed::against_guile),
    ("languages", speed::languages),
    ("normal-forms", speed::normal_forms),
    ("store", speed::store),
    ("traces", traces::writing),
    ("notations", traces::notations),
    ("check", traces::checking),
    ("hand-ins", traces::marking),
    ("grading", class::grading),
    ("figures", figures::drawing),
    ("stepper", stepper::moving),
    ("scale", scale::tenfold),
    ("limits", scale::runaways),
    ("page", traces::page),
    ("playground", traces::playground),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let bench = Bench::new();
    println!(
        "Against {}.\n\n| work | measured | target | met |\n|---|---|---|---|",
        bench.python_version()
    );
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            section(&bench);
        }
    }
}
