//! `cek completions` and `cek man`, both made from the definition of the command line.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, SUCCESS, Status, output};

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cek completions bash > ~/.local/share/bash-completion/completions/cek"
)]
pub struct CompletionsArgs {
    shell: Shell,
}

/// Print the man page, or that of one command
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek man trace | man -l -")]
pub struct ManArgs {
    #[arg(value_parser = command_name)]
    command: Option<String>,
}

fn command_name(name: &str) -> Result<String, &'static str> {
    Cli::command().find_subcommand(name).map(|_| name.to_owned()).ok_or("there is no such command")
}

pub fn completions(args: &CompletionsArgs) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "cek", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}

pub fn man(args: &ManArgs) -> Status {
    let mut whole = Cli::command().disable_help_subcommand(true);
    whole.build();
    let command =
        args.command.as_ref().and_then(|name| whole.find_subcommand(name)).unwrap_or(&whole);
    output::write_to(None, |sink| Man::new(command.clone()).render(sink)).and(SUCCESS)
}
