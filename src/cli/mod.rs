//! The command line: the only code that writes files, uses the terminal or sets the exit status.
//! Files are also read in `input`, `check`, `grade` and `assignment`.

mod address_space;
mod browser;
mod check;
mod compare;
mod coursework;
mod destination;
mod diff;
mod draw;
mod files;
mod grade;
mod input;
mod interrupt;
mod manuals;
mod notation_flag;
mod notations;
mod options;
mod output;
mod overwrite;
mod own_machine;
mod parallel;
mod parse;
mod paths;
mod process_group;
mod progress;
mod prompt;
mod reduce;
mod repl;
mod report_file;
mod rules;
mod run;
mod sheets;
mod state_flag;
mod step;
mod theory;
mod trace;
mod view;

use std::env;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::error::Error;
use crate::syntax_tree;
use crate::theory::transform;
use crate::trace::format;

/// A command's exit status, or the error that ended it.
type Status = Result<u8, Error>;

const SUCCESS: Status = Ok(0);

/// Step through programs on a CEK machine, and keep the traces as tests.
#[derive(Parser)]
#[command(name = "cek", version, max_term_width = 100)]
#[command(after_help = "Example:\n  cek trace -e \"(lambda (x) x)(1)\"")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Trace(trace::Args),
    Check(check::Args),
    Diff(diff::Args),
    Compare(compare::Args),
    Step(step::Args),
    Repl(repl::Args),
    View(view::Args),
    Draw(draw::Args),
    Sheets(sheets::Args),
    Grade(grade::Args),
    Reduce(reduce::Args),
    Derive(theory::DeriveArgs),
    Type(theory::TypeArgs),
    /// Print a Fun or Lambda program in continuation-passing style
    #[command(after_help = "Example:\n  cek cps traces/fun/factorial.fun")]
    Cps(theory::TransformArgs),
    /// Print a Fun or Lambda program with each lambda replaced by a tagged list
    #[command(after_help = "Example:\n  cek cps traces/fun/factorial.fun | cek defun -")]
    Defun(theory::TransformArgs),
    Parse(parse::Args),
    Rules(rules::Args),
    Notations(notations::Args),
    /// Print the JSON Schema of the trace format
    #[command(after_help = "Example:\n  cek schema > cek-trace.schema.json")]
    Schema {
        /// Print that of a partial trace, which may leave any key out
        #[arg(long)]
        partial: bool,
        /// Print that of the syntax trees of `cek parse`
        #[arg(long, conflicts_with = "partial")]
        tree: bool,
    },
    Completions(manuals::CompletionsArgs),
    Man(manuals::ManArgs),
}

/// Runs `cek` with the process's arguments. It is not part of the library's stable interface.
pub fn main() -> ExitCode {
    if cfg!(windows) && has_single_quotes() {
        output::note("`cmd` does not read '…' as quotes; put the program in double quotes");
    }
    let matches = Cli::command().mut_subcommands(paths::parsed_natively).get_matches();
    let status = match Cli::from_arg_matches(&matches).unwrap_or_else(|usage| usage.exit()).command
    {
        Command::Diff(args) => {
            diff::main(&args, matches.subcommand_matches("diff").unwrap_or(&matches))
        }
        Command::Compare(args) => compare::main(&args),
        Command::Run(args) => run::main(&args),
        Command::Trace(args) => trace::main(&args),
        Command::Check(args) => check::main(&args),
        Command::Step(args) => step::main(&args),
        Command::Repl(args) => repl::main(&args),
        Command::View(args) => view::main(&args),
        Command::Draw(args) => draw::main(&args),
        Command::Sheets(args) => sheets::main(&args),
        Command::Grade(args) => grade::main(&args),
        Command::Reduce(args) => reduce::main(&args),
        Command::Derive(args) => theory::derive(&args),
        Command::Type(args) => theory::infer(&args),
        Command::Cps(args) => theory::transform(&args, transform::cps),
        Command::Defun(args) => theory::transform(&args, transform::defunctionalize),
        Command::Completions(args) => manuals::completions(&args),
        Command::Man(args) => manuals::man(&args),
        Command::Parse(args) => parse::main(&args),
        Command::Rules(args) => rules::main(&args),
        Command::Notations(args) => notations::main(&args),
        Command::Schema { tree: true, .. } => {
            output::print(&format!("{:#}\n", syntax_tree::schema().as_value()))
        }
        Command::Schema { partial, .. } => {
            let schema = if partial { format::partial_schema() } else { format::schema() };
            output::print(&format!("{:#}\n", schema.as_value()))
        }
    };
    ExitCode::from(status.unwrap_or_else(|error| {
        let status = error.kind().exit_status();
        output::report(&address_space::explained(error));
        status
    }))
}

/// Whether `-e '…'` came with its quotes, which the shell should have taken off.
fn has_single_quotes() -> bool {
    let after_flag = env::args_os().skip_while(|word| word != "-e").skip(1);
    let words: Vec<_> = after_flag.map(|word| word.to_string_lossy().into_owned()).collect();
    words.first().is_some_and(|first| first.starts_with('\''))
        && words.iter().any(|word| word.ends_with('\''))
}
