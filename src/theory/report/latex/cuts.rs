//! Decides where to cut a proof, so that each part fits a slide, and so a page too.

use crate::render::latex::printed_width;
use crate::theory::proof::{Inference, Proof};
use crate::wording::rows::rows;
use crate::wording::text::{Text, width};

/// Widths are in fifths of a typewriter character, since a space is set narrower than one.
pub const CHARACTER: usize = 5;
const SPACE: usize = 3;
const LETTER_OF_RULE: usize = 4;
const GAP: usize = 2 * CHARACTER;

/// A slide holds this much in 8-point type.
const SLIDE_WIDTH: usize = 72 * CHARACTER;
const SLIDE_ROWS: usize = 12;

/// A judgement that needs several rows has so many characters in each.
const ROW: usize = 52;

/// A rule with more premises than this gives only the names of the first and the last.
pub const MOST_PREMISES: usize = 6;

/// A proof, and where it is cut.
pub struct Cuts<'p> {
    pub proof: &'p Proof,
    pub premises: Vec<Vec<usize>>,
    /// For each inference, whether it ends a part of its own.
    pub is_apart: Vec<bool>,
    /// The width of the widest part, with its name.
    pub width: usize,
}

impl Cuts<'_> {
    /// Starting from the leaves, it moves the widest premises into parts of their own until each
    /// inference fits. A part's name is at most `name_width` wide.
    pub fn of(proof: &Proof, name_width: usize) -> Cuts<'_> {
        let premises = proof.premises();
        let count = proof.inferences.len();
        let mut widths = vec![0; count];
        let mut heights = vec![0; count];
        let mut is_apart = vec![true; count];
        for (index, inference) in proof.inferences.iter().enumerate().rev() {
            let own = &premises[index];
            let room = SLIDE_WIDTH - name_width - label_width(inference);
            let below = conclusion(inference, name_width);
            let mut attached = own.clone();
            attached.retain(|&premise| {
                heights[premise] + below.len() <= SLIDE_ROWS && own.len() <= MOST_PREMISES
            });
            attached.sort_by_key(|&premise| widths[premise]);
            let above = |attached: &[usize]| {
                let names = if own.len() > MOST_PREMISES { 3 } else { own.len() - attached.len() };
                let trees = attached.iter().map(|&premise| widths[premise] + GAP).sum::<usize>();
                (names * (name_width + GAP) + trees).saturating_sub(GAP)
            };
            while above(&attached) > room && attached.pop().is_some() {}
            attached.iter().for_each(|&premise| is_apart[premise] = false);
            let widest_row = below.iter().map(|row| set_width(row)).max().unwrap_or(0);
            widths[index] = above(&attached).max(widest_row) + label_width(inference);
            let highest = attached.iter().map(|&premise| heights[premise]).max();
            heights[index] = below.len() + highest.unwrap_or(1);
        }
        let width = name_width + widths.into_iter().max().unwrap_or(0);
        Cuts { proof, premises, is_apart, width }
    }
}

/// The rows of a judgement. A long one has rows for its expression, and then rows for its verdict.
pub fn conclusion(inference: &Inference, name_width: usize) -> Vec<String> {
    let Inference { context, subject, verdict, .. } = inference;
    let whole = format!("{context}{subject}{verdict}");
    let fits = |text: &str| name_width + set_width(text) + label_width(inference) <= SLIDE_WIDTH;
    if fits(&whole) {
        return vec![whole];
    }
    let mut question = Text::from(context.as_str());
    question.push(subject);
    let broken = |text: &Text| {
        if fits(text.as_str()) {
            return vec![text.as_str().trim().to_owned()];
        }
        let text = text.fitted(2 * ROW, printed_width);
        let text = text.as_str();
        Vec::from_iter(rows(text, ROW, printed_width).map(|row| text[row].trim().to_owned()))
    };
    [broken(&question), broken(&verdict.as_str().into())].concat()
}

fn set_width(text: &str) -> usize {
    width(text, printed_width) * CHARACTER - text.matches(' ').count() * (CHARACTER - SPACE)
}

fn label_width(inference: &Inference) -> usize {
    (inference.rule.len() + 1) * LETTER_OF_RULE
}
