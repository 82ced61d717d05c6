//! The one place where errors are laid out.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Error, Place};
use crate::syntax::{Position, Source, Span};
use crate::wording::text::{CHARACTERS, clipped};
use crate::wording::words::harmless;

/// The most characters in a message or a hint, which may quote something huge.
const LONGEST: usize = 400;

/// `error[KIND]: …`, with the source underlined, the step and the hints.
pub fn diagnostic(error: &Error, colour: bool) -> String {
    let details = &error.0;
    let safe = |text: &str| harmless(&clipped(text, LONGEST, CHARACTERS)).into_owned();
    let mut group = Group::with_title(
        Level::ERROR.primary_title(safe(&details.message)).id(details.kind.name()),
    );
    match &details.place {
        Place::Nowhere => {}
        Place::File(name, position) => {
            let origin = Origin::path(safe(name)).line(position.line as usize);
            group = group.element(origin.char_column(position.column as usize));
        }
        Place::Program(source, labels) => group = group.element(snippet(source, labels)),
    }
    let notes = details.step.iter().map(|step| Level::NOTE.message(format!("at step {step}")));
    let notes = notes.chain(details.notes.iter().map(|note| Level::NOTE.message(safe(note))));
    let hints = details
        .hints
        .iter()
        .map(|hint| Level::HELP.with_name("hint").message(safe(&hint.to_string())));
    render(group.elements(notes.chain(hints)), colour)
}

/// A place in a program, underlined and labelled.
pub fn excerpt(source: &Source, span: Span, label: &str, colour: bool) -> String {
    let snippet = snippet(source, &[(span, label.to_owned())]);
    render(Group::with_level(Level::NOTE).element(snippet), colour)
}

fn render(group: Group, colour: bool) -> String {
    if colour { Renderer::styled() } else { Renderer::plain() }.term_width(100).render(&[group])
}

fn snippet<'a>(source: &Source, labels: &[(Span, String)]) -> Snippet<'a, Annotation<'a>> {
    let lines = || labels.iter().map(|&(span, _)| source.place(span).line);
    let first = lines().min().unwrap_or(1);
    let last = lines().max().unwrap_or(1);
    let skipped = source.offset(Position { line: first, column: 1 }).unwrap_or(0);
    // One character replaces another, so spans still count the same characters.
    let text =
        harmless(&(first..=last).map(|line| source.line(line)).collect::<Vec<_>>().join("\n"))
            .into_owned();
    let byte = |character: u32| {
        text.char_indices().nth((character - skipped) as usize).map_or(text.len(), |(byte, _)| byte)
    };
    let annotations: Vec<_> = (labels.iter().enumerate())
        .map(|(index, (span, label))| {
            let start = byte(span.start);
            let end = byte(span.end);
            // Underlining the first line is enough to point at an expression.
            let end = text[start..end].find('\n').map_or(end, |newline| start + newline);
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(start..end).label((!label.is_empty()).then(|| label.clone()))
        })
        .collect();
    Snippet::source(text)
        .line_start(first as usize)
        .path(harmless(source.name()).into_owned())
        .annotations(annotations)
}
