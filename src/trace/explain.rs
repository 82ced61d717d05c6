//! Fills the blanks in a rule's sentence with the names and values of one step.

use super::format::{Kind, Step};
use crate::machine::{Control, Machine, Rule, Value};
use crate::notation::{HOLE, Notation, UNSET, env_name};
use crate::text::{CHARACTERS, Text};
use crate::words;

/// The most characters of an expression or a value that a sentence quotes.
const QUOTED: usize = 36;

/// The most bindings that a sentence lists.
const LISTED: usize = 4;

/// What a sentence may say about the configuration that a step starts from.
#[derive(Default)]
pub struct Before {
    /// The expression or the value.
    control: Text,
    is_built_in: bool,
    env: String,
    frame: Text,
    /// The cell of the variable being evaluated.
    named_cell: String,
}

impl Before {
    pub fn of(notation: &mut Notation, machine: &Machine) -> Before {
        let heap = machine.heap();
        match machine.control() {
            Control::Eval(expr, env) => {
                let named = machine.lookup_at(expr, env).ok();
                let named_cell = if let Some(Value::Place(cell)) = named {
                    heap[cell].name.to_string()
                } else {
                    String::new()
                };
                Before {
                    control: (*notation.expr(expr)).clone(),
                    env: env_name(heap, env),
                    named_cell,
                    ..Before::default()
                }
            }
            Control::Apply(value) => {
                let frame = machine
                    .frames()
                    .next()
                    .map(|top| notation.frame(machine, top))
                    .unwrap_or_default();
                Before {
                    control: notation.mention(machine, value),
                    is_built_in: matches!(value, Value::Primitive(_)),
                    frame,
                    ..Before::default()
                }
            }
        }
    }
}

pub fn sentence(rule: Rule, before: &Before, step: &Step) -> String {
    let short = |text: &Text| text.fitted(QUOTED, CHARACTERS).to_string();
    let code = |text: &Text| format!("`{}`", short(text));
    let cell = step.write.first().or(step.alloc.first());
    fill(rule, |blank| match blank {
        "expr" => Some(code(&before.control)),
        "value" if before.is_built_in => Some(built_in(&before.control)),
        "value" => Some(short(&before.control)),
        "old-env" => Some(before.env.clone()),
        "named-cell" => Some(before.named_cell.clone()),
        "filled" => {
            let frame = before.frame.as_str();
            let inside = frame.strip_prefix('(')?.strip_suffix(')')?;
            Some(format!("`{}`", inside.replacen(HOLE, &short(&before.control), 1)))
        }
        "next" => step.expr.as_deref().map(code),
        "result" => step.value.as_ref().map(|value| match value.kind {
            Kind::Primitive => built_in(&value.text),
            _ => short(&value.mention()),
        }),
        "env" => step.env.map(|env| format!("ρ{env}")),
        "cell" => cell.map(|cell| cell.name().to_string()),
        "content" => {
            Some(cell?.value.as_ref().map_or("nothing yet".into(), |value| short(&value.mention())))
        }
        _ => Some(bindings(step, short)),
    })
}

/// A rule's sentence with general words in its blanks.
pub fn with_placeholders(rule: Rule) -> String {
    fill(rule, |blank| {
        let general = match blank {
            "expr" => "‹this expression›",
            "next" => "‹that expression›",
            "filled" => "‹the operation›",
            "value" | "content" => "‹the value›",
            "result" => "‹the result›",
            "env" | "old-env" => "‹the environment›",
            "cell" | "named-cell" => "‹a›",
            _ => "‹each name to its value›",
        };
        Some(general.to_owned())
    })
}

fn fill(rule: Rule, blank: impl Fn(&str) -> Option<String>) -> String {
    let pieces = rule.sentence().split(['{', '}']).enumerate();
    let filled = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned(),
        _ => blank(piece).unwrap_or_else(|| UNSET.to_owned()),
    };
    pieces.map(filled).collect()
}

/// `x to 1 and y to a2`
fn bindings(step: &Step, short: impl Fn(&Text) -> String) -> String {
    let Some(env) = step.envs.first().or(step.assigned.as_ref()) else {
        return "no name".to_owned();
    };
    let mut phrases = Vec::new();
    for binding in env.bindings.iter().rev().take(LISTED) {
        let fresh = step
            .alloc
            .iter()
            .find(|cell| cell.address.is_some() && cell.address == binding.address);
        let content =
            fresh.map(|cell| format!(" (a fresh cell holding {})", short(&cell.content())));
        phrases.push(format!(
            "`{}` to {}{}",
            binding.name,
            short(&binding.target()),
            content.unwrap_or_default()
        ));
    }
    if env.bindings.len() > LISTED {
        phrases.push(format!("{} more", env.bindings.len() - LISTED));
    }
    words::listed(&phrases, "and")
}

fn built_in(name: &Text) -> String {
    format!("the built-in `{name}`")
}
