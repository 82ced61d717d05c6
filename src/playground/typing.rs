//! What helps a student to type a configuration in a notation.

use serde::Serialize;

use crate::notation::Notation;
use crate::notation::definition::{EnvShape, Part, Template};

#[derive(Serialize)]
pub struct TypingAids {
    /// The two kinds of configuration, such as `⟨e, ρ, k⟩` and `[k, v]`.
    forms: [String; 2],
    /// The notation's own characters that a keyboard lacks.
    symbols: Vec<char>,
}

impl TypingAids {
    pub fn of(notation: &Notation) -> TypingAids {
        let Notation { state, env, k, stack, .. } = notation;
        let literals = templates(notation).map(|template| template.clone().into_literal());
        let words = [&k.hole, &k.empty, &env.empty].into_iter();
        let words = words.chain(notation.has_stack().then_some(&stack.empty)).cloned();
        let mut symbols = Vec::new();
        for symbol in literals.chain(words).collect::<String>().chars() {
            if !symbol.is_ascii() && !symbol.is_whitespace() && !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
        }
        TypingAids { forms: [&state.eval, &state.apply].map(form), symbols }
    }
}

/// All but the template for a variable that has a cell, which most runs have no use for.
fn templates(notation: &Notation) -> impl Iterator<Item = &Template> {
    let Notation { state, value, env, k, stack, .. } = notation;
    let of_env = match &env.shape {
        EnvShape::Chain { extend, .. } => vec![extend],
        EnvShape::Map { map, binding } => vec![map, binding],
    };
    let of_frames = k.frames.iter().chain(stack.entries.iter()).map(|(_, template)| template);
    [&state.eval, &state.apply]
        .into_iter()
        .chain(&state.apply_closure)
        .chain([&value.closure, &value.dynamic_closure, &value.continuation])
        .chain([&value.number, &value.boolean, &k.other])
        .chain(of_env)
        .chain(of_frames)
}

/// A configuration's template, with a letter for each part.
fn form(template: &Template) -> String {
    let letter = |part| match part {
        Part::Env => "ρ",
        Part::Store => "σ",
        Part::Expr => "e",
        Part::Value => "v",
        Part::Stack => "s",
        other => other.word(),
    };
    template.filled(|text, slot| _ = text.push_str(letter(slot.part))).into()
}
