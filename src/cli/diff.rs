//! `cek diff`

use std::path::PathBuf;
use std::sync::Arc;

use clap::ArgMatches;

use super::Status;
use super::input::load_with_notes;
use super::notation_flag::NotationFlag;
use super::options::Flags;
use super::output::{self, Stdout};
use super::progress::while_busy;
use crate::check::divergence::{Side, compare};
use crate::check::retelling::{Rerun, retell};
use crate::check::{difference, require_some_pin, unknown_key_warning};
use crate::compare::COMPARED_STEPS;
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::machine::Rule;
use crate::notation::Notation;
use crate::run::{Detail, Ending, Options, Run};
use crate::syntax::Source;
use crate::wording::words::{self, harmless};

const LABELS: [&str; 2] = ["A", "B"];

/// Show where two runs first differ
///
/// Each run is a program or a JSON trace. A program runs under the flags below, over the steps that
/// the other side's trace has. Two programs are compared for at most 10,000,000 steps, unless
/// --max-steps is given. The exit status is 0 if the runs are the same, and 1 if not.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek diff -e \"1 + 2;; 3 * 4\" -e \"1 + 2;; 3 * 5\"")]
pub struct Args {
    /// Programs or traces, or `-` for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<String>,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    flags: Flags,
}

pub fn main(args: &Args, matches: &ArgMatches) -> Status {
    let notation = args.notation.load()?;
    let inputs = inputs(args, matches)?;
    let options = args.flags.options();
    let mut sides =
        [prepare(&inputs[0], &inputs[1], options)?, prepare(&inputs[1], &inputs[0], options)?];
    let starts = [sides[0].first_step()?, sides[1].first_step()?];
    let (compared, mut results) = while_busy("comparing", || {
        compare(&mut sides, starts, &[])
            .map(|compared| (compared, sides.each_mut().map(Side::result)))
    })?;
    for key in &compared.unknown_keys {
        output::to_stderr(&format!("warning: {}\n", unknown_key_warning(key)));
    }
    let reruns = while_busy("comparing", || {
        let mut rerun = |side| Rerun::of(&mut sides[side], &inputs[side], options, &notation);
        let reruns = [0, 1].map(|side| (!notation.is_default()).then(|| rerun(side)).flatten());
        for (rerun, result) in reruns.iter().zip(&mut results) {
            rerun.iter().for_each(|rerun| rerun.retell_result(result));
        }
        reruns
    });
    note_what_stays_as_stored(&reruns, &notation);

    let Some(mut found) = compared.difference else {
        if let [Side::Live { recorder, .. }, Side::Live { .. }] = &mut sides {
            require_an_end(recorder.run(), reruns[0].as_ref(), options)?;
        }
        let is_retold = |side: usize| reruns[side].as_ref().is_some_and(|it| it.is_faithful);
        let known = (0..2).min_by_key(|&side| (results[side].is_null(), !is_retold(side)));
        let known = &results[known.unwrap_or(0)];
        return output::print(&format!("the runs are the same: {}\n", difference::outcome(known)));
    };
    let terminal = output::terminal(false);
    let line_width = difference::beside(LABELS, terminal).line_width(&notation);
    let hidden_rules = retell(&mut found, &reruns, starts[0].max(starts[1]), line_width);
    let mut text = difference::summary(&found, LABELS) + "\n";
    text.extend(hidden_remark(hidden_rules, &notation));
    text += &difference::rows(&found, LABELS, terminal);
    for (side, input) in inputs.iter().enumerate() {
        let (name, source) = name_and_source(input);
        let outcome = difference::outcome(&results[side]);
        text += &format!("\n{} ({}) ends with {outcome}\n", LABELS[side], harmless(name));
        text.extend(source.and_then(|source| difference::place(&found, side, &source, terminal)));
    }
    Stdout(1).print(&text).and(Ok(1))
}

fn note_what_stays_as_stored(reruns: &[Option<Rerun>; 2], notation: &Notation) {
    for (label, rerun) in LABELS.iter().zip(reruns).filter(|_| !notation.is_default()) {
        let reason = match rerun {
            Some(rerun) if rerun.is_faithful => continue,
            Some(_) => "departs from a run of its own source, so from there on",
            None => "has no source that can be run, so",
        };
        output::note(&format!("{label} {reason} it is shown as stored, with every step counted"));
    }
}

/// Says so if the runs first differ in a step that has no line. `rules` has each such step's.
fn hidden_remark(rules: [Option<Rule>; 2], notation: &Notation) -> Option<String> {
    let step = |side: usize| Some(format!("`{}` step of {}", rules[side]?.name(), LABELS[side]));
    let steps = match rules {
        [Some(first), Some(second)] if first == second => format!("`{}` step", first.name()),
        _ => (0..2).filter_map(step).reduce(|first, second| format!("{first} and the {second}"))?,
    };
    let name = harmless(&notation.name);
    Some(format!("the difference begins in the {steps}, which {name} leaves out\n"))
}

/// Two programs that agree up to a limit may yet differ, unless the user asked for just those steps.
fn require_an_end(run: &Run, rerun: Option<&Rerun>, options: Options) -> Result<(), Error> {
    let Some(error) = run.error().filter(|error| error.kind() == ErrorKind::Limit) else {
        return Ok(());
    };
    let number = rerun.map_or(run.steps(), |rerun| rerun.number_of(run.steps()));
    let error = error.clone().at_step(number);
    let steps = words::counted(number, "step");
    let agreed = format!("the runs are the same for {steps}, and neither has finished");
    match run.ending() {
        Some(Ending::CutOff(_)) => {
            Err(error.hint(agreed).hint("each run has half of `--max-memory`"))
        }
        _ if options.max_steps.is_some() => Ok(()),
        _ if run.is_out_of_steps() => {
            Err(Error::limit(agreed).hint("`--max-steps N` says how far to compare"))
        }
        _ => Err(error.hint(agreed)),
    }
}

/// The files and texts, in the order in which they were given.
fn inputs(args: &Args, matches: &ArgMatches) -> Result<[Input; 2], Error> {
    let places = |id| matches.indices_of(id).into_iter().flatten();
    match (&args.files[..], &args.texts[..]) {
        ([first, second], []) => Ok([Input::read(first)?, Input::read(second)?]),
        ([], [first, second]) => Ok([Input::from_text(first)?, Input::from_text(second)?]),
        ([file], [text]) if places("files").lt(places("texts")) => {
            Ok([Input::read(file)?, Input::from_text(text)?])
        }
        ([file], [text]) => Ok([Input::from_text(text)?, Input::read(file)?]),
        _ => Err(Error::input("`cek diff` compares exactly two runs").hint("write `cek diff A B`")),
    }
}

fn prepare<'i>(input: &'i Input, other: &Input, options: Options) -> Result<Side<'i>, Error> {
    let recorder = match (input, other) {
        (Input::Trace(stored), _) => {
            return require_some_pin(stored).and_then(|()| Side::stored(stored));
        }
        (Input::Program(_, implied), Input::Trace(stored)) => {
            let language = options.language.or(stored.language()?.filter(|_| implied.is_none()));
            let job = load_with_notes(input, Options { language, ..options }.or(stored.range()?))?;
            job.bounded_by(stored, options).recorder_like(stored)?
        }
        (Input::Program(..), Input::Program(..)) => {
            let options = Options { max_memory: Some(options.memory_limit() / 2), ..options };
            let job = load_with_notes(input, options.or_within(COMPARED_STEPS))?;
            let mut recorder = job.recorder(Detail::default())?;
            // Two runs that take the same steps are found to repeat at the same step.
            recorder.run().stop_if_endless();
            recorder
        }
    };
    Ok(Side::live(recorder))
}

fn name_and_source(input: &Input) -> (&str, Option<Arc<Source>>) {
    match input {
        Input::Program(source, _) => (source.name(), Some(source.clone())),
        Input::Trace(stored) => (&stored.name, stored.source().ok()),
    }
}
