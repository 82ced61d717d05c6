//! Fills the blanks in a rule's sentence with the names and values of one step.

use super::glossary::Quotation;
use super::{BRIEF, Printer, UNSET};
use crate::machine::{CellName, Rule};
use crate::state::{Change, Control, Env, State, Value};
use crate::wording::sentence::Sentence;
use crate::wording::text::{CHARACTERS, Text};

/// The most characters of an expression or a value that a sentence quotes.
const QUOTED: usize = 36;

/// The most bindings that a sentence lists.
const LISTED: usize = 4;

type Filler = fn(&Explainer, &mut After) -> Option<Sentence>;

/// Each blank, the general words for it, and what it is in one step.
const BLANKS: &[(&str, &str, Filler)] = &[
    ("expr", "this expression", |before, _| Some(code(&before.control.text))),
    ("next", "that expression", |_, after| after.expr()),
    ("filled", "the operation", |before, after| Some(before.filled(after.printer))),
    ("value", "the value", |before, after| Some(before.value(after.printer))),
    ("result", "the result", |_, after| after.result()),
    ("content", "the value", |_, after| after.content()),
    ("env", "the environment", |_, after| after.env()),
    ("old-env", "the environment", |before, after| before.old_env(after.printer)),
    ("cell", "a", |_, after| after.change.cell().map(|cell| named(cell.address.name))),
    ("named-cell", "a", |before, _| before.named_cell.map(named)),
    ("bindings", "each name to its value", |_, after| Some(after.bindings())),
];

/// Explains the step from one state. It keeps what a sentence may say of that state, since the
/// step destroys it.
#[derive(Default)]
pub struct Explainer {
    /// The expression or the value.
    control: Quotation,
    is_built_in: bool,
    env: Option<Quotation>,
    /// The environment that defines the variable being evaluated, if `env` lacks it.
    defining_env: Option<Quotation>,
    /// The top frame's expression, with the value in its hole.
    filled: Quotation,
    /// The cell of the variable being evaluated.
    named_cell: Option<CellName>,
}

/// What a step has led to.
pub struct After<'a> {
    pub printer: &'a mut Printer,
    pub state: &'a State<'a>,
    pub change: &'a Change,
    /// Whether a long value loses its middle, and not its inner parts.
    pub cuts_values: bool,
}

impl Explainer {
    pub fn before(printer: &mut Printer, state: &State, defining_env: Option<Env>) -> Explainer {
        let mut before = Explainer::default();
        match &state.control {
            &Control::Eval(expr, env) => {
                before.control.text = (*printer.expr(expr)).clone();
                let variable = printer.program().tree.variable(expr);
                before.env = variable.map(|_| quoted_env(printer, state, env));
                before.defining_env = defining_env.map(|env| quoted_env(printer, state, env));
                if let Some(Value::Place(cell)) = variable.and_then(|it| state.lookup(env, it)) {
                    before.named_cell = Some(cell.name);
                }
            }
            Control::Apply(value) => {
                before.control = printer.quotation(|printer| printer.mention(state, value));
                before.is_built_in = matches!(value, Value::Primitive(_));
                if let Some(top) = state.frames(printer.most_values()).next() {
                    let plug = Text::from(short(&before.control.text));
                    before.filled = printer
                        .quotation(|printer| printer.plugged(state, &top, Some(plug.clone())));
                }
            }
        }
        before
    }

    pub fn sentence(&self, mut after: After) -> Sentence {
        fill(after.state.rule, |_, filler| filler(self, &mut after))
    }

    fn value(&self, printer: &Printer) -> Sentence {
        match printer.can_quote(&self.control) {
            true => value(&self.control.text, self.is_built_in),
            false => Sentence::prose("the value"),
        }
    }

    fn filled(&self, printer: &Printer) -> Sentence {
        match printer.can_quote(&self.control) && printer.can_quote(&self.filled) {
            true => Sentence::code(self.filled.text.fitted(BRIEF + QUOTED, CHARACTERS).as_str()),
            false => Sentence::prose("the result"),
        }
    }

    /// Where a variable is found: `ρ1`, or `the top level's ρ2 (ρ1 has no y)`.
    fn old_env(&self, printer: &Printer) -> Option<Sentence> {
        let quoted = |env: &Quotation| printer.can_quote(env).then(|| short(&env.text));
        let env = quoted(self.env.as_ref()?).unwrap_or_else(|| "its environment".to_owned());
        let Some(defining) = &self.defining_env else { return Some(named(env)) };
        let defining = quoted(defining).unwrap_or_else(|| "environment".to_owned());
        let start = Sentence::prose(format!("the top level's {defining} ({env} has no "));
        Some(start.then(code(&self.control.text)).then(Sentence::prose(")")))
    }
}

impl After<'_> {
    fn expr(&mut self) -> Option<Sentence> {
        let Control::Eval(expr, _) = self.state.control else { return None };
        Some(code(&self.printer.expr(expr)))
    }

    fn env(&mut self) -> Option<Sentence> {
        let env = self.state.env()?;
        let Quotation { text, names } = quoted_env(self.printer, self.state, env);
        // If it goes by name, this step's line defines that.
        let is_named = !names.is_empty() || text.width(CHARACTERS) > QUOTED;
        Some(named(if is_named { self.printer.env(self.state, env) } else { text }))
    }

    fn result(&mut self) -> Option<Sentence> {
        let Control::Apply(result) = &self.state.control else { return None };
        Some(value(&self.mention(result), matches!(result, Value::Primitive(_))))
    }

    fn content(&mut self) -> Option<Sentence> {
        Some(Sentence::prose(match &self.change.cell()?.content {
            Value::Unset => "nothing yet".to_owned(),
            content => short(&self.mention(content)),
        }))
    }

    /// `x to 1 and y to a2`
    fn bindings(&mut self) -> Sentence {
        let Some(env) = self.change.environment() else { return Sentence::prose("no name") };
        let mut phrases = Vec::new();
        for binding in env.bindings.iter().rev().take(LISTED) {
            let mut target = format!(" to {}", short(&self.mention(&binding.value)));
            let mut fresh = self.change.made.cells.iter().filter(|cell| cell.is_in_store());
            if let Some(cell) = fresh.find(|cell| binding.value == Value::Place(cell.address)) {
                target +=
                    &format!(" (a fresh cell holding {})", short(&self.mention(&cell.content)));
            }
            let name = Sentence::code(self.printer.name(binding.name));
            phrases.push(name.then(Sentence::prose(target)));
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

    fn mention(&mut self, value: &Value) -> Text {
        let text = self.printer.in_sentence(|printer| printer.mention(self.state, value));
        if self.cuts_values { text.without_parts() } else { text }
    }
}

/// A rule's sentence with general words in its blanks.
pub fn with_placeholders(rule: Rule) -> Sentence {
    fill(rule, |general, _| Some(Sentence::prose(format!("‹{general}›"))))
}

fn fill(rule: Rule, mut blank: impl FnMut(&str, Filler) -> Option<Sentence>) -> Sentence {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => Sentence::prose(piece),
        _ => (BLANKS.iter().find(|(name, ..)| *name == piece))
            .and_then(|&(_, general, filler)| blank(general, filler))
            .unwrap_or_else(|| Sentence::prose(UNSET)),
    };
    let pieces = rule.sentence().split(['{', '}']).enumerate().map(piece);
    pieces.fold(Sentence::default(), Sentence::then)
}

fn quoted_env(printer: &mut Printer, state: &State, env: Env) -> Quotation {
    printer.quotation(|printer| printer.env(state, env))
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
