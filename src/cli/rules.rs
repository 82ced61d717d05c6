//! `cek rules`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::Resettable;

use super::destination::{Content, file_for};
use super::input::status;
use super::notation_flag::NotationFlag;
use super::options::{ProgramArgs, StepRange};
use super::overwrite::Target;
use super::paths::extension;
use super::{SUCCESS, Status, output};
use crate::error::Error;
use crate::machine::Rule;
use crate::notation::definition::RuleKey;
use crate::notation::formula::Formulas;
use crate::notation::{Notation, with_placeholders};
use crate::render::RuleList;
use crate::wording::sentence::Sentence;

/// List the machine's rules, or those that a program fires, or explain one
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cek rules call\n  \
    cek rules --notation textbook -o rules.tex -e \"(λx. x) (λy. y)\"")]
#[command(mut_arg("file", |file| file
    .required_unless_present(Resettable::Reset)
    .value_name("NAME|FILE")
    .help("A rule; or else a program, a JSON trace of one, or `-` for standard input")))]
pub struct Args {
    /// How to write the rules [default: from the extension of -o, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE", value_parser = file_for(Content::Rules))]
    output: Option<PathBuf>,
    /// Write text or Markdown in ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    notation: NotationFlag,
    #[command(flatten)]
    steps: StepRange,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Latex,
}

impl Args {
    fn format(&self) -> Format {
        self.format.unwrap_or(match self.output.as_deref().and_then(extension).as_deref() {
            Some("md" | "markdown") => Format::Markdown,
            Some("tex") => Format::Latex,
            _ => Format::Text,
        })
    }

    fn write(&self, rules: &RuleList) -> Result<(), Error> {
        let file = self.output.as_deref();
        let terminal = output::terminal_or_file(file, self.ascii);
        let text = match self.format() {
            Format::Text => rules.text(terminal),
            Format::Markdown => rules.markdown(terminal),
            Format::Latex => rules.latex(),
        };
        output::write_to(file, |sink| sink.write_all(text.as_bytes()))
    }
}

pub fn main(args: &Args) -> Status {
    let notation = args.notation.load()?;
    let rules = match (&args.program.file, &args.program.text) {
        (None, None) => every_rule(&notation, args.format()),
        (Some(word), _) => match named(&notation, &word.to_string_lossy()) {
            Ok(rules) => rules,
            Err(_) if could_be_file(word) => return of_program(args, &notation),
            Err(message) => return Err(Error::input(message)),
        },
        (None, Some(_)) => return of_program(args, &notation),
    };
    args.write(&rules).and(SUCCESS)
}

fn could_be_file(word: &Path) -> bool {
    word == "-" || word.exists() || word.to_string_lossy().contains(['.', '/', '\\'])
}

fn every_rule(notation: &Notation, format: Format) -> RuleList {
    let formulas = Formulas { notation, usage: None };
    let mut key = formulas.key();
    if let (Format::Text, Some(last)) = (format, key.last_mut()) {
        last.push_str(" `cek rules NAME` explains one rule.");
    }
    let key = key.into_iter().map(Sentence::prose).collect();
    RuleList { key, formulas: formulas.list(), explanations: Vec::new() }
}

/// The rules with this name, and what they do. A rule that takes no step can be asked for too.
fn named(notation: &Notation, name: &str) -> Result<RuleList, String> {
    let all = Formulas { notation, usage: None };
    let formulas = match (notation.choose_rule(name), Rule::named(name)) {
        (Ok(choice), _) => {
            all.list().into_iter().filter(|it| choice.includes(it.key.rule, || &it.name)).collect()
        }
        (Err(_), Some(rule)) => vec![all.of(&RuleKey { rule, operator: None })],
        (Err(message), None) => return Err(message),
    };
    let mut rules = Vec::from_iter(formulas.iter().map(|formula| formula.key.rule));
    rules.dedup();
    let explanations = rules.into_iter().map(with_placeholders).collect();
    Ok(RuleList { key: Vec::new(), formulas, explanations })
}

/// A run that fails has still fired its rules, so they come before its error.
fn of_program(args: &Args, notation: &Arc<Notation>) -> Status {
    let job = args.program.load_for_output(args.output.as_deref().map(Target::document))?;
    let job = job.with(args.steps.applied_to(job.options)?).in_notation(notation);
    let (usage, run) = job.usage()?;
    let formulas = Formulas { notation, usage: Some(&usage) }.list();
    args.write(&RuleList { key: Vec::new(), formulas, explanations: Vec::new() })?;
    status(&job, &run)
}
