//! `cek rules`

use anstyle::{AnsiColor, Style};

use super::{Status, options, output};
use crate::machine::Rule;
use crate::notation::with_placeholders;
use crate::wording::words;

const KEY: &str = "\
⟨e, env, k⟩ evaluates e, and [k, v] gives v to the continuation k. Both go with a store, σ.
□ is the hole in a frame, and ⊕ and ⊖ stand for any operator. `cek rules NAME` explains one rule.
";

/// List the machine's rules, or explain one
#[derive(clap::Args)]
#[command(after_help = "Example:\n  cek rules call")]
pub struct Args {
    #[arg(value_name = "NAME", value_parser = options::rule)]
    rule: Option<Rule>,
    /// Write the rules in ASCII
    #[arg(long)]
    ascii: bool,
}

pub fn main(args: &Args) -> Status {
    let terminal = output::terminal(args.ascii);
    let rules = args.rule.as_ref().map_or(Rule::ALL, std::slice::from_ref);
    let margin = rules.iter().map(|rule| rule.name().len()).max().unwrap_or(0) + 2;
    let mut text = if args.rule.is_none() { terminal.spell(KEY) + "\n" } else { String::new() };
    for &rule in rules {
        text += &terminal.paint(AnsiColor::Cyan.on_default(), &format!("{:margin$}", rule.name()));
        for (index, line) in terminal.spell(rule.formal()).lines().enumerate() {
            text += &match index {
                0 => format!("{line}\n"),
                _ => format!("{:margin$}  {}\n", "", terminal.paint(Style::new().dimmed(), line)),
            };
        }
    }
    if let Some(rule) = args.rule {
        let explanation = terminal.spell(&with_placeholders(rule).to_string());
        text += &format!("\n{}\n", words::wrapped(&explanation, terminal.width));
    }
    output::print(&text)
}
