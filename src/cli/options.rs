//! The flags that several commands share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::address_space;
use crate::error::Error;
use crate::languages::{LANGUAGES, Language};
use crate::machine::{Passing, Scope};
use crate::run::{MaxSteps, NoLimit, Options};
use crate::wording::words;

/// The program that a command works on, and how to run it.
#[derive(clap::Args)]
pub struct ProgramArgs {
    /// A program, a JSON trace of one, or `-` for standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    pub file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    pub text: Option<String>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub struct Flags {
    /// The language [default: from the extension, or else guessed]
    #[arg(long, value_parser = one_of(LANGUAGES, |language| language.name))]
    lang: Option<&'static Language>,
    /// Which environment a function's body runs in [default: lexical]
    #[arg(long, value_parser = one_of(&Scope::ALL, Scope::name))]
    scope: Option<Scope>,
    /// How arguments are passed [default: value]
    #[arg(long, value_parser = one_of(&Passing::ALL, Passing::name))]
    passing: Option<Passing>,
    /// In Lambda, go on under each λ to a normal form, and leave free variables alone [passes by name]
    #[arg(long, alias = "normalise")]
    normalize: bool,
    /// In Lambda, make each letter a name, so that λxy.xy is λx. λy. x y
    #[arg(long)]
    letters: bool,
    /// Choose the numbers that `random` gives [default: 0]
    #[arg(long, value_name = "N", value_parser = count)]
    seed: Option<u64>,
    /// Stop after this many steps
    #[arg(long, value_name = "N|none", value_parser = max_steps)]
    max_steps: Option<MaxSteps>,
    /// Stop when the run needs more memory than this, such as 256M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_memory: Option<u64>,
    /// Stop when the program's output, or the trace, is larger than this [default: 64M, and 1G of trace]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_output: Option<u64>,
}

#[derive(clap::Args)]
pub struct StepRange {
    /// Start at this step
    #[arg(long, value_name = "N", value_parser = count)]
    from: Option<u64>,
    /// Stop after this step
    #[arg(long, value_name = "N", value_parser = count)]
    to: Option<u64>,
}

impl Flags {
    pub fn options(&self) -> Options {
        let &Flags {
            lang: language,
            scope,
            passing,
            normalize,
            letters,
            seed,
            max_steps,
            max_memory,
            max_output,
        } = self;
        let max_memory = address_space::lowered_memory_limit(max_memory).or(max_memory);
        Options {
            language,
            scope,
            passing,
            normalizes: normalize,
            letters,
            seed,
            from: None,
            to: None,
            max_steps,
            max_memory,
            max_output,
        }
    }
}

impl StepRange {
    pub fn applied_to(&self, options: Options) -> Result<Options, Error> {
        match (self.from, self.to) {
            (Some(from), Some(to)) if from > to => Err(Error::input(format!(
                "`--from {from}` is after `--to {to}`, so there is no step between"
            ))),
            (from, to) => Ok(Options { from, to, ..options }),
        }
    }
}

/// Parses one of `choices` by its name.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice)))
        .try_map(move |given| words::choose(&given, choices, name))
}

pub fn count(text: &str) -> Result<u64, String> {
    words::number(text).ok_or_else(|| "expected a whole number".to_owned())
}

fn max_steps(text: &str) -> Result<MaxSteps, String> {
    match text {
        "none" => Ok(MaxSteps::Unlimited(NoLimit::None)),
        _ => count(text).map(MaxSteps::Limit).map_err(|expected| expected + ", or `none`"),
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let expected = "expected a size such as 500K, 256M or 2G";
    let unit = match unit.to_ascii_uppercase().trim_end_matches('B').trim_end_matches('I') {
        "" => 1,
        "K" => 1 << 10,
        "M" => 1 << 20,
        "G" => 1 << 30,
        _ => return Err(expected),
    };
    words::number(number.trim()).and_then(|number| number.checked_mul(unit)).ok_or(expected)
}
