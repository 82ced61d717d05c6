//! A step of a JSON trace as a line of the text trace. A file has only texts, and no state to print.

use crate::machine::{CellName, Rule};
use crate::notation::Words;
use crate::notation::definition::Part;
use crate::notation::{
    Form, Link, Name, Notation, RuleName, UNSET, WrittenContinuation, goes_by_name,
};
use crate::render::{Line, Note};
use crate::run::{Cause, Output, Printed};
use crate::trace::format::{Binding, Closure, Frame, Step, Value, ValueKind};
use crate::wording::text::{CHARACTERS, Text, clipped};

/// `earlier` has the frames that the steps before it pushed.
pub fn stored_line(step: &Step, earlier: &[Frame]) -> Line {
    let is_eval = step.expr.is_some();
    let top = step.push.iter().chain(earlier).find(|frame| frame.id == step.k);
    let oxford = Notation::oxford();
    let links = Vec::from_iter(top.map(|top| oxford.other_link(&top.text)));
    let below = Name::Continuation(top.map_or(step.k, |top| top.next));
    let (frames, rest) = Link::before_rest(&links, &below.into());
    let previous = top.filter(|top| is_eval && Some(top.id) == step.step.checked_sub(1));
    let (prints, replies) = output(step).prints_and_replies();
    let mut notes = definitions(step);
    notes.extend(prints.into_iter().map(Note::Prints));
    let expr = step.expr.as_deref().cloned();
    Line {
        step: step.step,
        rule: match &step.rule {
            RuleName::Known(rule) => RuleName::Known(*rule),
            RuleName::Unknown(name) => {
                RuleName::Unknown(clipped(name, 20, CHARACTERS).replace(char::is_whitespace, " "))
            }
        },
        control: expr.or(step.value.as_ref().map(mention)).unwrap_or_default(),
        env: step.env.filter(|_| is_eval).map(Name::Env),
        env_text: step.env.map(|env| Name::Env(env).into()).unwrap_or_default(),
        form: if is_eval { Form::Eval } else { Form::Apply },
        k: WrittenContinuation { frames, rest, ..WrittenContinuation::default() },
        k_name: (top.is_some() && is_eval && step.k < step.step)
            .then_some(Name::Continuation(step.k)),
        store: (step.store > 0).then_some(Name::Store(step.store)),
        notes,
        reminder: previous.map(|top| {
            Note::Defines(Name::Continuation(top.id), Link::around(&links, &below.into()))
        }),
        reply: replies.into_iter().next(),
        span: step.span,
        ..Line::empty(oxford)
    }
}

/// The format does not say what caused the output, but the rule does.
fn output(step: &Step) -> Output {
    let mut output = step.output.clone();
    match step.rule {
        RuleName::Known(Rule::Print) => {
            output.0.iter_mut().take(1).for_each(|line| line.cause = Cause::Print)
        }
        RuleName::Known(Rule::Display) if !output.is_empty() => {
            let cause = Cause::Display { is_quoted: false };
            output.0 = vec![Printed { cause, value: output.to_string() }];
        }
        RuleName::Known(_) => output.0.iter_mut().for_each(|line| line.cause = Cause::Answer),
        RuleName::Unknown(_) => {}
    }
    output
}

fn definitions(step: &Step) -> Vec<Note> {
    let mut notes = Vec::new();
    for env in step.envs.iter().chain(&step.assigned) {
        let links: Vec<Link> = env.bindings.iter().map(binding).collect();
        let text = Link::around(&links, &Name::Env(env.parent).into());
        notes.push(Note::Defines(Name::Env(env.id), text));
    }
    for closure in &step.closures {
        let text = closure_text(closure);
        notes.extend(goes_by_name(&text).then_some(Note::Defines(Name::Closure(closure.id), text)));
    }
    let cells = step.alloc.iter().chain(&step.write).map(|cell| {
        let name = cell.thunk.map_or(CellName::Address(cell.address.unwrap_or(0)), CellName::Thunk);
        (name, cell.value.as_ref().map_or(UNSET.into(), mention))
    });
    notes.extend(Note::store(step.store, cells, Some(&Words::default()), 0));
    notes
}

fn closure_text(closure: &Closure) -> Text {
    let value = &Notation::oxford().value;
    let template = if closure.env.is_some() { &value.closure } else { &value.dynamic_closure };
    template.filled(|text, slot| match (slot.part, closure.env) {
        (Part::Env, Some(env)) => _ = text.push_name(Name::Env(env)),
        _ => _ = text.push(&closure.code),
    })
}

fn binding(binding: &Binding) -> Link {
    let held = match (&binding.value, binding.address) {
        (Some(Some(value)), _) => mention(value),
        (_, Some(address)) => CellName::Address(address).to_string().into(),
        _ => UNSET.into(),
    };
    Notation::oxford().extension(&binding.name, binding.address.is_some(), &held)
}

/// A value's text, or a long closure's name.
fn mention(value: &Value) -> Text {
    match value.id {
        Some(id) if value.kind == ValueKind::Closure && goes_by_name(&value.text) => {
            Name::Closure(id).into()
        }
        _ => value.text.clone(),
    }
}
