//! Where every box of a series goes.
//!
//! There are four columns: the continuation with the control, the frames, the store, and the objects.

mod blocks;
mod columns;
mod plan;
mod rows;
mod shape;

use rustc_hash::FxHashMap;

use super::geometry::{GRID, Rect};
use super::scene::{Key, Scene};
use crate::wording::text::Measure;
use rows::Rows;

pub use columns::Heading;
pub use plan::{Plan, REMARK_GAP, is_row, label_font, title_font};
pub use shape::{LINE, PADDING, ROW, Shape, SlotShape};

/// TeX cannot measure much more than this.
const MOST_LENGTH: i32 = 20_000;

pub struct Layout {
    /// How many pictures share it.
    pub pictures: usize,
    pub plans: Vec<Plan>,
    /// One for each plan.
    pub shapes: Vec<Shape>,
    pub indices: FxHashMap<Key, usize>,
    pub headings: Vec<Heading>,
    /// All the boxes, and a margin for arrows.
    pub area: Rect,
}

impl Layout {
    /// Each gap is wider than usual by `spacing` lanes. It gives `None` if the result is too large.
    pub fn of(scenes: &[Scene], spacing: i32, measure: Measure) -> Option<Layout> {
        let extra = spacing * GRID;
        let (plans, indices) = plan::plans(scenes, measure);
        let mut shapes: Vec<Shape> = plans.iter().map(Shape::of).collect();
        let blocks = blocks::blocks(&plans, &mut shapes, extra);
        Rows::new(&plans, &mut shapes, blocks, scenes.len(), extra).place_all();
        let margin = columns::spread(&plans, &mut shapes, extra);
        let headings = columns::headings(&plans, &shapes, measure);
        let all = shapes.iter().map(Shape::bounds).chain(headings.iter().map(|it| it.rect));
        let area = all.reduce(Rect::union).unwrap_or_default().grown(margin);
        let fits = area.width().max(area.height()) <= MOST_LENGTH;
        fits.then_some(Layout { pictures: scenes.len(), plans, shapes, indices, headings, area })
    }
}
