//! Warnings about templates that drop something a reader needs to tell two configurations apart.

use std::collections::HashMap;
use std::fmt;

use super::{EnvShape, Notation, Part, Piece, RuleKey, Template, parts_of_frames};
use crate::machine::Rule;
use crate::syntax::{Position, Source, Span};
use crate::wording::words::{self, harmless};

/// Where a file has each of its keys, such as `k.app`.
pub type Places = HashMap<String, Span>;

#[derive(Clone, Debug)]
pub struct Warning {
    pub file: String,
    pub place: Position,
    pub message: String,
}

/// What is wrong, and the keys that are to blame, the likeliest first.
struct Doubt {
    keys: Vec<String>,
    message: String,
}

/// The warnings about `notation`, whose own keys are at these `places` in its `source`.
pub fn warnings(notation: &Notation, places: &Places, source: &Source) -> Vec<Warning> {
    let doubts = [
        dropped_from_states(notation),
        dropped_from_values(notation),
        dropped_from_frames(notation),
        frames_written_alike(notation),
        parts_run_together(notation),
        Vec::from_iter(closures_left_behind(notation, places)),
        Vec::from_iter(states_written_alike(notation)),
    ];
    let located = |Doubt { keys, message }| {
        let span = keys.iter().find_map(|key| places.get(key)).copied().unwrap_or_default();
        Warning { file: source.name().to_owned(), place: source.place(span), message }
    };
    let mut warnings: Vec<Warning> = doubts.into_iter().flatten().map(located).collect();
    warnings.sort_by_key(|warning| warning.place);
    warnings
}

fn dropped_from_states(notation: &Notation) -> Vec<Doubt> {
    use Part::{Code, Env, Expr, K, Value};
    let state = &notation.state;
    let needing = |parts: &[Part]| [parts, &[K], stack_part(notation)].concat();
    let closure = state.apply_closure.as_ref();
    [
        dropped("state.eval", &[&state.eval], &needing(&[Expr, Env])),
        dropped("state.apply", &[&state.apply], &needing(&[Value])),
        closure.and_then(|it| dropped("state.apply-closure", &[it], &needing(&[Code, Env]))),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn dropped_from_values(notation: &Notation) -> Vec<Doubt> {
    use Part::{Bindings, Code, Env, K, Name, Value};
    let value = &notation.value;
    let of_env = match &notation.env.shape {
        EnvShape::Chain { extend, cell } => [
            dropped("env.extend", &[extend], &[Name, Value, Env]),
            dropped("env.extend-cell", &[cell], &[Name, Value, Env]).filter(|_| cell != extend),
        ],
        EnvShape::Map { map, binding } => [
            dropped("env.map", &[map], &[Bindings]),
            dropped("env.binding", &[binding], &[Name, Value]),
        ],
    };
    let of_values = [
        dropped("value.closure", &[&value.closure], &[Code, Env]),
        dropped("value.dynamic-closure", &[&value.dynamic_closure], &[Code]),
        dropped("value.number", &[&value.number], &[Value]),
        dropped("value.boolean", &[&value.boolean], &[Value]),
        dropped("value.continuation", &[&value.continuation], &[K]),
    ];
    of_env.into_iter().chain(of_values).flatten().collect()
}

fn dropped_from_frames(notation: &Notation) -> Vec<Doubt> {
    let mut doubts =
        Vec::from_iter(dropped("k.other", &[&notation.k.other], &[Part::Frame, Part::K]));
    for (key, template) in notation.k.frames.iter() {
        let entry = notation.stack.entries.get(key.rule, key.operator.as_deref());
        let templates = [template, entry.unwrap_or(template)];
        let needed = [needed_in_frame(&key, &templates), vec![Part::K]].concat();
        doubts.extend(dropped(&format!("k.{key}"), &templates, &needed));
    }
    for (key, entry) in notation.stack.entries.iter() {
        doubts.extend(dropped(&format!("stack.{key}"), &[entry], &[Part::Stack]));
    }
    doubts
}

/// The parts that a frame's `templates` must have between them.
fn needed_in_frame(key: &RuleKey, templates: &[&Template]) -> Vec<Part> {
    let has = |part| templates.iter().any(|template| template.has(part));
    match (key.rule, parts_of_frames(key.rule).unwrap_or_default()) {
        _ if has(Part::Frame) => Vec::new(),
        (_, []) => vec![Part::Frame],
        (Rule::Arg, _) if has(Part::Function) || !(has(Part::Code) || has(Part::Body)) => {
            vec![Part::Function]
        }
        (Rule::Arg, _) => vec![Part::Code, Part::Env],
        (_, parts) => {
            let is_in_key = |part| part == Part::Op && key.operator.is_some();
            parts.iter().copied().filter(|&part| !is_in_key(part)).collect()
        }
    }
}

fn frames_written_alike(notation: &Notation) -> Vec<Doubt> {
    let entry = |key: &RuleKey| notation.stack.entries.get(key.rule, key.operator.as_deref());
    let is_told_by_parts =
        |template: &Template| template.has(Part::Frame) || template.has(Part::Op);
    let mut earlier: HashMap<_, RuleKey> = HashMap::new();
    let mut doubts = Vec::new();
    for (key, template) in notation.k.frames.iter().filter(|(_, it)| !is_told_by_parts(it)) {
        if let Some(other) = earlier.insert((template, entry(&key)), key.clone()) {
            let message = format!(
                "`k.{other}` and `k.{key}` are alike, so no reader can tell those frames apart"
            );
            doubts.push(Doubt { keys: vec![format!("k.{key}"), format!("k.{other}")], message });
        }
    }
    doubts
}

/// A file that has its own `apply` seldom means closures to keep the inherited shape.
fn closures_left_behind(notation: &Notation, places: &Places) -> Option<Doubt> {
    let state = &notation.state;
    let is_inherited =
        places.contains_key("state.apply") && !places.contains_key("state.apply-closure");
    let is_unlike = !state.apply.is_like(Part::Value, state.apply_closure.as_ref()?, Part::Code);
    let message = "closures are still written by the inherited `state.apply-closure`; \
        give that too, with `$code` in the place of `$value`";
    (is_inherited && is_unlike)
        .then(|| Doubt { keys: vec!["state.apply".to_owned()], message: message.to_owned() })
}

/// In `n$value`, no reader can see where the word ends and the part begins.
fn parts_run_together(notation: &Notation) -> Vec<Doubt> {
    let Notation { state, value, env, k, stack, .. } = notation;
    let [env_first, env_second] = match &env.shape {
        EnvShape::Chain { extend, cell } => [("env.extend", extend), ("env.extend-cell", cell)],
        EnvShape::Map { map, binding } => [("env.map", map), ("env.binding", binding)],
    };
    let fixed = [
        ("state.eval", &state.eval),
        ("state.apply", &state.apply),
        ("state.apply-closure", state.apply_closure.as_ref().unwrap_or(&state.apply)),
        ("value.closure", &value.closure),
        ("value.dynamic-closure", &value.dynamic_closure),
        ("value.number", &value.number),
        ("value.boolean", &value.boolean),
        ("value.continuation", &value.continuation),
        env_first,
        env_second,
        ("k.other", &k.other),
    ];
    let mut templates = Vec::from(fixed.map(|(key, template)| (key.to_owned(), template)));
    templates.extend(k.frames.iter().map(|(key, it)| (format!("k.{key}"), it)));
    templates.extend(stack.entries.iter().map(|(key, it)| (format!("stack.{key}"), it)));
    templates.dedup_by_key(|(_, template)| *template);
    let doubt = |(key, template): (String, &Template)| {
        let word = part_run_together(template)?.word();
        let message = format!(
            "in `{key}`, `${word}` runs into its neighbour; put a space or a mark between them"
        );
        Some(Doubt { keys: vec![key], message })
    };
    templates.into_iter().filter_map(doubt).collect()
}

fn part_run_together(template: &Template) -> Option<Part> {
    let is_in_word =
        |character: char| (character.is_alphanumeric() && character != 'λ') || character == '_';
    template.pieces().windows(2).find_map(|pair| match pair {
        [Piece::Literal(before), Piece::Part(part)] if before.ends_with(is_in_word) => Some(*part),
        [Piece::Part(part), Piece::Literal(after)] if after.starts_with(is_in_word) => Some(*part),
        [Piece::Part(part), Piece::Part(_)] => Some(*part),
        _ => None,
    })
}

/// Where a value is written as its expression was, the step between them must be skipped.
fn states_written_alike(notation: &Notation) -> Option<Doubt> {
    let rule = notation.rules_that_change_no_text().find(|rule| !notation.skip.contains(rule))?;
    let name = rule.name();
    let message =
        format!("the step `{name}` would repeat the line before it; add \"{name}\" to `skip`");
    let keys = ["skip", "state.apply", "state.apply-closure", "state.eval"].map(str::to_owned);
    Some(Doubt { keys: keys.into(), message })
}

fn stack_part(notation: &Notation) -> &'static [Part] {
    if notation.stack.entries.is_empty() { &[] } else { &[Part::Stack] }
}

/// A doubt about `key`, if none of its `templates` has one of the `needed` parts.
fn dropped(key: &str, templates: &[&Template], needed: &[Part]) -> Option<Doubt> {
    let has = |part| templates.iter().any(|template| template.has(part));
    let is_shown = |part| has(part) || (part == Part::Code && has(Part::Param) && has(Part::Body));
    let missing = needed.iter().filter(|&&part| !is_shown(part));
    let missing: Vec<String> = missing.map(|part| format!("`${}`", part.word())).collect();
    let message = format!(
        "`{key}` leaves out {}, so two different configurations may be written alike",
        words::listed(&missing, "and")
    );
    let keys = vec![key.to_owned(), "stack".to_owned()];
    (!missing.is_empty()).then_some(Doubt { keys, message })
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&harmless(&format!("{}:{}: {}", self.file, self.place, self.message)))
    }
}
