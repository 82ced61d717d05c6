//! The environment diagram of one step. It is what `cek draw --step N` draws.

use serde::Deserialize;

use super::session::Session;
use crate::render::diagram::{self, Figure, Selection};

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FigureFormat {
    Svg,
    /// Without the document around it, to be pasted into another.
    Tikz,
}

impl FigureFormat {
    pub fn figure_of(self, session: &mut Session, step: u64, has_garbage: bool) -> String {
        let steps = session.steps_to_draw(step);
        let figure = |format| Figure::of(&steps, Selection::of(&[], has_garbage), format);
        match self {
            FigureFormat::Svg => figure(diagram::Format::Svg).svg().map(|(_, svg)| svg).collect(),
            FigureFormat::Tikz => figure(diagram::Format::Tikz).tikz_body(),
        }
    }
}
