//! Fills the blanks in a rule's sentence with the names and values of one step.

use super::format::{Cell, Kind, Step};
use super::scribe::later_definition;
use crate::machine::{CellName, Control, Machine, Rule, Value};
use crate::notation::{BRIEF, Name, Notation, UNSET};
use crate::wording::sentence::Sentence;
use crate::wording::text::{CHARACTERS, Text};

/// The most characters of an expression or a value that a sentence quotes.
const QUOTED: usize = 36;

/// The most bindings that a sentence lists.
const LISTED: usize = 4;

type Filler = fn(&Before, &Step) -> Option<Sentence>;

/// Each blank, the general words for it, and what it is in one step.
const BLANKS: &[(&str, &str, Filler)] = &[
    ("expr", "this expression", |before, _| Some(code(&before.control))),
    ("next", "that expression", |_, step| step.expr.as_deref().map(code)),
    ("filled", "the operation", |before, _| Some(Sentence::code(before.filled.as_str()))),
    ("value", "the value", |before, _| Some(value(&before.control, before.is_built_in))),
    ("result", "the result", |_, step| {
        step.value.as_ref().map(|given| value(&given.mention(), given.kind == Kind::Primitive))
    }),
    ("content", "the value", |_, step| {
        let content = changed(step)?.value.as_ref().map(|content| short(&content.mention()));
        Some(Sentence::prose(content.unwrap_or("nothing yet".into())))
    }),
    ("env", "the environment", |_, step| step.env.map(Name::Env).map(named)),
    ("old-env", "the environment", |before, _| old_env(before)),
    ("cell", "a", |_, step| changed(step).map(Cell::name).map(named)),
    ("named-cell", "a", |before, _| before.named_cell.map(named)),
    ("bindings", "each name to its value", |_, step| Some(bindings(step))),
];

/// What a sentence may say about the configuration that a step starts from.
#[derive(Default)]
pub struct Before {
    /// The expression or the value.
    control: Text,
    is_built_in: bool,
    env: Option<Name>,
    /// The environment that defines the variable being evaluated, if `env` lacks it.
    top_level: Option<Name>,
    /// The top frame's expression, with the value in its hole.
    filled: Text,
    /// The cell of the variable being evaluated.
    named_cell: Option<CellName>,
}

impl Before {
    pub fn of(notation: &mut Notation, machine: &Machine) -> Before {
        let mut before = Before::default();
        match machine.control() {
            Control::Eval(expr, env) => {
                before.control = (*notation.expr(expr)).clone();
                before.env = Some(Name::of_env(machine.heap(), env));
                before.top_level = later_definition(machine, notation.tree(), expr, env)
                    .map(|binding| Name::of_env(machine.heap(), binding));
                if let Ok(Value::Place(cell)) = machine.lookup_at(expr, env) {
                    before.named_cell = Some(machine.heap()[cell].name);
                }
            }
            Control::Apply(value) => {
                before.control = notation.mention(machine, value);
                before.is_built_in = matches!(value, Value::Primitive(_));
                if let Some(top) = machine.frames().next() {
                    let filled =
                        notation.with_hole(machine, top, Some(short(&before.control).into()));
                    before.filled = filled.into_fitted(BRIEF + QUOTED);
                }
            }
        }
        before
    }
}

pub fn sentence(rule: Rule, before: &Before, step: &Step) -> Sentence {
    fill(rule, |_, filler| filler(before, step))
}

/// A rule's sentence with general words in its blanks.
pub fn with_placeholders(rule: Rule) -> Sentence {
    fill(rule, |general, _| Some(Sentence::prose(format!("‹{general}›"))))
}

fn fill(rule: Rule, blank: impl Fn(&str, Filler) -> Option<Sentence>) -> Sentence {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => Sentence::prose(piece),
        _ => (BLANKS.iter().find(|(name, ..)| *name == piece))
            .and_then(|&(_, general, filler)| blank(general, filler))
            .unwrap_or_else(|| Sentence::prose(UNSET)),
    };
    rule.sentence()
        .split(['{', '}'])
        .enumerate()
        .map(piece)
        .fold(Sentence::default(), Sentence::then)
}

/// Where a variable is found: `ρ1`, or `the top level's ρ2 (ρ1 has no y)`.
fn old_env(before: &Before) -> Option<Sentence> {
    let env = before.env?;
    let Some(top_level) = before.top_level else { return Some(named(env)) };
    let start = Sentence::prose(format!("the top level's {top_level} ({env} has no "));
    Some(start.then(code(&before.control)).then(Sentence::prose(")")))
}

/// `x to 1 and y to a2`
fn bindings(step: &Step) -> Sentence {
    let Some(env) = step.envs.first().or(step.assigned.as_ref()) else {
        return Sentence::prose("no name");
    };
    let mut phrases = Vec::new();
    for binding in env.bindings.iter().rev().take(LISTED) {
        let mut target = format!(" to {}", short(&binding.target()));
        if let Some(cell) =
            step.alloc.iter().find(|cell| cell.address.is_some() && cell.address == binding.address)
        {
            target += &format!(" (a fresh cell holding {})", short(&cell.content()));
        }
        phrases.push(Sentence::code(&binding.name).then(Sentence::prose(target)));
    }
    if env.bindings.len() > LISTED {
        phrases.push(Sentence::prose(format!("{} more", env.bindings.len() - LISTED)));
    }
    let last = phrases.pop().unwrap_or_default();
    match phrases.into_iter().reduce(|list, next| list.then(Sentence::prose(", ")).then(next)) {
        Some(others) => others.then(Sentence::prose(" and ")).then(last),
        None => last,
    }
}

fn changed(step: &Step) -> Option<&Cell> {
    step.write.first().or(step.alloc.first())
}

fn short(text: &Text) -> String {
    text.fitted(QUOTED, CHARACTERS).to_string()
}

fn code(text: &Text) -> Sentence {
    Sentence::code(short(text))
}

fn named(name: impl ToString) -> Sentence {
    Sentence::prose(name.to_string())
}

fn value(text: &Text, is_built_in: bool) -> Sentence {
    match is_built_in {
        true => Sentence::prose("the built-in ").then(code(text)),
        false => Sentence::prose(short(text)),
    }
}
