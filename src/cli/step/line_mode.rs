//! The stepper as one command a line, for scripts and screen readers.
//!
//! Only a step's own line starts with a digit, so a script can pick those out.

use crate::cli::interrupt::Catch;
use crate::cli::output::{self, Stdout};
use crate::cli::prompt::{Prompt, Typed};
use crate::error::{Error, excerpt};
use crate::languages::Phrases;
use crate::render::{Gutter, Terminal, reply_row};
use crate::stepper::{COMMANDS, Command, Pane, Row, Stepper};
use crate::wording::words::{counted, harmless};

pub fn explore(mut stepper: Stepper, prompt: &mut Prompt) -> Result<(), Error> {
    let terminal = output::terminal(false);
    let say = |rows: Vec<String>| {
        Stdout(0).print(&rows.iter().map(|row| format!("{row}\n")).collect::<String>())
    };
    prompt.greet("`help` lists the commands. Enter alone takes a step.");
    say(step_rows(&stepper, terminal))?;
    stepper.explained_error().iter().for_each(output::report);
    loop {
        let line = match prompt.read("(cek) ")? {
            Typed::Line(line) if line.trim().is_empty() && !prompt.is_interactive() => continue,
            Typed::Line(line) => line,
            Typed::Interrupt => continue,
            Typed::End => return Ok(()),
        };
        let rows = match line.parse() {
            Ok(Command::Quit) => return Ok(()),
            Ok(Command::Move(chosen)) => {
                let signals = Catch::interrupt();
                let remark = stepper.make(chosen, &mut |_| !signals.is_caught());
                say(remark.into_iter().chain(step_rows(&stepper, terminal)).collect())?;
                stepper.explained_error().iter().for_each(output::report);
                continue;
            }
            Ok(Command::Add(stop)) => stepper.add_stop(stop).map(|said| vec![said]),
            Ok(Command::Delete(number)) => stepper.delete_stops(number).map(|said| vec![said]),
            Ok(Command::ListStops) => Ok(stepper.list_stops()),
            Ok(Command::Show(pane)) => Ok(pane_rows(&stepper, pane, terminal)),
            Ok(Command::Print(name)) => stepper.print(&name).map(|said| vec![said]),
            Ok(Command::Backtrace) => Ok(stepper.backtrace()),
            Ok(Command::Explain) => Ok(explanation(&stepper)),
            Ok(Command::Help) => Ok(COMMANDS
                .iter()
                .map(|(form, short, meaning)| format!("  {form:16} {short:2} {meaning}"))
                .collect()),
            Err(mistake) => Err(mistake),
        };
        match rows {
            Ok(rows) => say(rows)?,
            Err(mistake) => output::to_stderr(&format!("{}\n", harmless(&mistake))),
        }
    }
}

fn step_rows(stepper: &Stepper, terminal: Terminal) -> Vec<String> {
    let Some(mut line) = stepper.line() else { return Vec::new() };
    line.explanation = None;
    let is_bare = stepper.program().language.values.phrases != Phrases::Replied;
    let answer = line.reply.take_if(|_| is_bare);
    let mut rows = line.rows(terminal, Gutter::for_any_rule_of(&line.notation, line.step));
    rows.extend(answer.map(|answer| reply_row(&format!("answer: {answer}"), terminal)));
    rows
}

fn indented(text: &str) -> Vec<String> {
    text.lines().map(|line| format!("  {line}")).collect()
}

fn explanation(stepper: &Stepper) -> Vec<String> {
    let Some(line) = stepper.line() else { return Vec::new() };
    let formal = indented(&harmless(&stepper.formula()));
    let sentence = line.explanation.map(|sentence| sentence.to_string());
    [format!("rule {}", harmless(stepper.run().rule_name()))]
        .into_iter()
        .chain(formal)
        .chain(sentence)
        .collect()
}

fn pane_rows(stepper: &Stepper, pane: Pane, terminal: Terminal) -> Vec<String> {
    let program = stepper.program();
    let machine = stepper.run().machine();
    let spelled = |row: Row| {
        let label = row.label.map(|name| format!("{name}: ")).unwrap_or_default();
        let remarks = row.remark.into_iter().chain(row.is_new.then_some("changed"));
        let remarks: String = remarks.map(|remark| format!("  ({remark})")).collect();
        format!("  {label}{}{remarks}", row.text)
    };
    let (heading, rows): (String, Vec<String>) = match pane {
        Pane::Environment => {
            (stepper.environment_heading(), stepper.environment_rows().map(spelled).collect())
        }
        Pane::Continuation => (
            format!("continuation, {}", counted(machine.depth() as u64, "frame")),
            stepper.continuation_rows().map(spelled).collect(),
        ),
        Pane::Store => (
            format!("store σ{}", machine.store_version()),
            stepper.store_rows(&stepper.cells(), 0).map(spelled).collect(),
        ),
        Pane::Output => ("output".to_owned(), indented(stepper.output())),
        Pane::Source if !program.has_places => {
            ("given".to_owned(), indented(&harmless(program.source.text())))
        }
        Pane::Source => {
            return indented(&excerpt(&program.source, stepper.span(), "", terminal.colour));
        }
    };
    [heading + if rows.is_empty() { ": empty" } else { ":" }].into_iter().chain(rows).collect()
}
