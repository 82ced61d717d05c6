//! What a user can ask of the stepper, by a word in the line mode or by a key on the screen.

use std::str::FromStr;

use super::Pane;
use super::stops::Stop;
use crate::machine::CellName;
use crate::notation::RuleChoice;
use crate::wording::words;

/// Each command's form, its short form, and what it does.
pub const COMMANDS: &[(&str, &str, &str)] = &[
    ("step [N]", "s", "go forward one step, or N"),
    ("back [N]", "", "go back one step, or N"),
    ("next", "n", "go over the current expression, to its value"),
    ("previous", "p", "go back over the current value, to where its expression began"),
    ("finish", "f", "go out of the current call, to its value"),
    ("caller", "", "go back to where the current call was made"),
    ("next-call", "nc", "go to the next call or return"),
    ("previous-call", "pc", "go to the previous call or return"),
    ("goto N", "g", "go to step N"),
    ("start", "", "go to step 0"),
    ("end", "", "go to the last step"),
    ("continue", "c", "go on to a breakpoint, a watchpoint, `debug` or the end"),
    ("reverse", "r", "go back to a breakpoint, a watchpoint, `debug` or the start"),
    (
        "break LINE|RULE",
        "",
        "stop on entering a source line, or when a rule fires; alone, list the stops",
    ),
    (
        "break NAME",
        "",
        "stop on entering a function; `break function NAME` if a rule has that name",
    ),
    ("watch NAME", "w", "stop when a variable is bound, or its cell is written"),
    ("watch cell aN", "", "stop when a cell is allocated or written"),
    ("delete [N]", "d", "remove stop N, or all of them"),
    ("why cell aN", "", "go to the step that last wrote a cell"),
    ("print NAME", "", "show a variable"),
    ("backtrace", "bt", "show the calls in progress"),
    ("env", "", "show the environment"),
    ("k", "", "show the continuation"),
    ("store", "", "show the store"),
    ("output", "", "show the output so far"),
    ("where", "", "show the current expression in the source"),
    ("explain", "", "show the rule that just fired"),
    ("help", "?", "list the commands"),
    ("quit", "q", "leave"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Move(Move),
    Add(Stop),
    Delete(Option<u64>),
    ListStops,
    Show(Pane),
    Print(String),
    Backtrace,
    Explain,
    Help,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Forward(u64),
    Back(u64),
    Over,
    BackOver,
    Out,
    BackOut,
    NextCall,
    PreviousCall,
    To(u64),
    Continue,
    Reverse,
    LastWrite(CellName),
}

impl FromStr for Command {
    /// What to tell the user.
    type Err = String;

    fn from_str(line: &str) -> Result<Command, String> {
        let mut words = line.split_whitespace();
        let typed = words.next().unwrap_or("step");
        let name = |form: &'static str| form.split(' ').next().unwrap_or(form);
        let Some(&(form, ..)) =
            COMMANDS.iter().find(|&&(form, short, _)| typed == name(form) || typed == short)
        else {
            let names = COMMANDS.iter().map(|&(form, ..)| name(form));
            let advice = words::near_or(typed, names, "`help` lists them");
            return Err(format!("there is no command `{typed}`; {advice}"));
        };
        let usage = || format!("write `{form}`");
        let mut argument = words.next();
        // A name is one word, so `cell a1` cannot be taken for a variable in any language.
        let mut cell = None;
        if matches!(name(form), "watch" | "why")
            && argument == Some("cell")
            && let Some(named) = words.next()
        {
            cell = Some(
                CellName::named(named).ok_or_else(|| format!("write `{} cell aN`", name(form)))?,
            );
            argument = Some(named);
        }
        if name(form) == "break"
            && argument == Some("function")
            && let (Some(named), None) = (words.next(), words.next())
        {
            return Ok(Command::Add(Stop::Function(named.to_owned())));
        }
        // A notation may name a rule with a number, or with several words.
        if name(form) == "break" && argument == Some("rule") && words.clone().next().is_some() {
            let named = words.collect::<Vec<_>>().join(" ");
            return Ok(Command::Add(Stop::Rule(RuleChoice::Shown(named))));
        }
        let number = |text: &str| words::number(text).ok_or_else(usage);
        Ok(match (name(form), argument) {
            _ if words.next().is_some() => return Err(usage()),
            ("step", count) => Command::Move(Move::Forward(count.map_or(Ok(1), number)?)),
            ("back", count) => Command::Move(Move::Back(count.map_or(Ok(1), number)?)),
            ("next", None) => Command::Move(Move::Over),
            ("previous", None) => Command::Move(Move::BackOver),
            ("finish", None) => Command::Move(Move::Out),
            ("caller", None) => Command::Move(Move::BackOut),
            ("next-call", None) => Command::Move(Move::NextCall),
            ("previous-call", None) => Command::Move(Move::PreviousCall),
            ("print", Some(name)) => Command::Print(name.to_owned()),
            ("backtrace", None) => Command::Backtrace,
            ("goto", Some(step)) => Command::Move(Move::To(number(step)?)),
            ("start", None) => Command::Move(Move::To(0)),
            ("end", None) => Command::Move(Move::To(u64::MAX)),
            ("continue", None) => Command::Move(Move::Continue),
            ("reverse", None) => Command::Move(Move::Reverse),
            ("why", Some(cell)) => {
                Command::Move(Move::LastWrite(CellName::named(cell).ok_or_else(usage)?))
            }
            ("break" | "watch", None) => Command::ListStops,
            ("break", Some(place)) => Command::Add(breakpoint(place)),
            ("watch", Some(name)) => {
                Command::Add(cell.map_or_else(|| Stop::Variable(name.to_owned()), Stop::Cell))
            }
            ("delete", stop) => Command::Delete(stop.map(number).transpose()?),
            ("env", None) => Command::Show(Pane::Environment),
            ("k", None) => Command::Show(Pane::Continuation),
            ("store", None) => Command::Show(Pane::Store),
            ("output", None) => Command::Show(Pane::Output),
            ("where", None) => Command::Show(Pane::Source),
            ("explain", None) => Command::Explain,
            ("help", _) => Command::Help,
            ("quit", None) => Command::Quit,
            _ => return Err(usage()),
        })
    }
}

fn breakpoint(place: &str) -> Stop {
    place.parse().map_or_else(|_| Stop::Named(place.to_owned()), Stop::Line)
}
