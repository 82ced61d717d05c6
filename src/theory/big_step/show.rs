//! The interpreter's values, environments and stores, in the notation of the text trace.

use super::data::{Content, Env, Meaning, Value};
use super::{Abort, Evaluated, Interpreter};
use crate::error::ErrorKind;
use crate::machine::Scope;
use crate::notation::{BRIEF, UNSET, mention_of_closure};
use crate::text::Text;
use crate::words;

impl Interpreter<'_> {
    /// Adds a value to the program's output.
    pub(super) fn print(&mut self, prefix: &str, value: &Value) -> Evaluated<()> {
        let room = usize::try_from(self.limits.output)
            .unwrap_or(usize::MAX)
            .saturating_sub(self.output.len() + prefix.len());
        let text = self.spell(value, room, |this, atom| match atom {
            Value::Address(cell) => {
                (this.program.language.values.address)(this.memory.cells[*cell].name.1)
            }
            _ => "<function>".to_owned(),
        });
        if text.len() >= room {
            let message =
                format!("the program prints more than {}", words::bytes(self.limits.output));
            let error = self.error(ErrorKind::Limit, message);
            return Err(Abort::Error(error.hint("`--max-output SIZE` raises the limit")));
        }
        self.output.extend([prefix, &text, "\n"]);
        Ok(())
    }

    pub(super) fn mention(&mut self, value: &Value) -> Text {
        let text = self.spell(value, BRIEF, |this, atom| match *atom {
            Value::Address(cell) => this.cell_name(cell),
            Value::Primitive(name, _) => name.to_owned(),
            Value::Closure { number, .. } => {
                let whole = this.closure(atom);
                mention_of_closure(&whole, number).unwrap_or(whole).into()
            }
            _ => String::new(),
        });
        Text::from(text).into_fitted(BRIEF)
    }

    /// Writes data, with `opaque` for addresses and functions. It stops once it is past `room`.
    fn spell(
        &mut self,
        value: &Value,
        room: usize,
        opaque: fn(&mut Self, &Value) -> String,
    ) -> String {
        let as_lists = self.program.language.values.pairs_are_lists;
        // Each entry is some punctuation, and then a value, which may be the rest of an open list.
        let (mut text, mut pending) = (String::new(), vec![("", Some(value.clone()), false)]);
        while let Some((punctuation, value, is_rest)) = pending.pop() {
            if text.len() > room {
                return text + "…";
            }
            text += punctuation;
            match (value, is_rest) {
                (None, _) | (Some(Value::Nil), true) => {}
                (Some(Value::Pair(pair)), _) => {
                    let [head, tail] = self.memory.pairs[pair].clone().map(Some);
                    pending.extend((!is_rest).then_some((
                        if as_lists { "]" } else { ")" },
                        None,
                        false,
                    )));
                    pending.push((if as_lists { "" } else { ", " }, tail, as_lists));
                    pending.push((
                        if is_rest {
                            ", "
                        } else if as_lists {
                            "["
                        } else {
                            "("
                        },
                        head,
                        false,
                    ));
                }
                (improper, true) => pending.push((" . ", improper, false)),
                (Some(Value::Int(number)), _) if number.bits() > 10_000 && room == BRIEF => {
                    text += "…"
                }
                (Some(Value::Int(number)), _) => text += &number.to_string(),
                (Some(Value::Bool(truth)), _) => text += &truth.to_string(),
                (Some(Value::Unit), _) => text += "()",
                (Some(Value::Nil), _) => text += "[]",
                (Some(other), _) => text += &opaque(self, &other),
            }
        }
        text
    }

    fn closure(&mut self, closure: &Value) -> Text {
        let &Value::Closure { site, env, .. } = closure else { return Text::default() };
        let home = if self.semantics.scope == Scope::Lexical {
            format!(", ρ{}", env.0)
        } else {
            String::new()
        };
        let mut text = Text::from("(");
        text.open().push(&self.notation.expr(site)).close().push_str(&home).push_str(")");
        text
    }

    /// `c1 = (lambda …, ρ0)`, for a closure that is long enough to go by a name.
    pub(super) fn closure_definition(&mut self, closure: &Value) -> Option<Text> {
        let whole = self.closure(closure);
        let mut name = mention_of_closure(&whole, self.memory.closures)?;
        name.push_str(" = ").push(&whole);
        Some(name)
    }

    pub(super) fn env_definition(&mut self, env: Env) -> Text {
        let mut text = format!("ρ{} = ", env.0);
        for (binder, meaning) in self.memory.envs[env.0].bindings.clone().into_iter().rev() {
            let (sign, meant) = match meaning {
                Meaning::Value(value) => (",", self.mention(&value).into()),
                Meaning::Cell(cell) => (
                    if self.conventions.variables_in_store { " ↦" } else { "," },
                    self.cell_name(cell),
                ),
                Meaning::Unassigned => (",", UNSET.to_owned()),
            };
            text += &format!("({}{sign} {meant}) : ", self.tree.binder_name(binder));
        }
        format!("{text}ρ{}", self.memory.envs[env.0].parent.0).into()
    }

    pub(super) fn store_definition(&mut self, cells: &[usize]) -> Text {
        let changes = cells.iter().map(|&cell| self.cell(cell)).collect::<Vec<_>>().join(", ");
        match self.memory.version {
            _ if changes.starts_with('t') => changes,
            1 => format!("σ1 = [{changes}]"),
            version => format!("σ{version} = σ{}[{changes}]", version - 1),
        }
        .into()
    }

    /// The cells that have addresses.
    pub(super) fn store(&mut self) -> Vec<Text> {
        let addressed: Vec<usize> = (0..self.memory.cells.len())
            .filter(|&cell| self.memory.cells[cell].name.0 == 'a')
            .collect();
        addressed.into_iter().map(|cell| self.cell(cell).into()).collect()
    }

    fn cell(&mut self, cell: usize) -> String {
        let content = match self.memory.cells[cell].content.clone() {
            Content::Empty => UNSET.to_owned(),
            Content::Value(value) => self.mention(&value).into(),
            Content::Delayed(expr, env) => {
                format!("delay({}, ρ{})", self.notation.expr(expr), env.0)
            }
        };
        format!("{} ↦ {content}", self.cell_name(cell))
    }

    fn cell_name(&self, cell: usize) -> String {
        let (letter, number) = self.memory.cells[cell].name;
        format!("{letter}{number}")
    }
}
