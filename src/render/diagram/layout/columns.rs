//! Sets the columns side by side, with a lane between them for each arrow that runs up or down there.

use rustc_hash::FxHashMap;

use super::plan::Plan;
use super::shape::{ROW, Shape};
use crate::render::diagram::geometry::{GRID, Rect, point, rounded_up};
use crate::render::diagram::lifetime::Lifetime;
use crate::render::diagram::picture::Font;
use crate::render::diagram::scene::Form;
use crate::wording::text::Measure;

const COLUMNS: usize = 4;

/// The width of a gap that only straight arrows cross.
const LEAST_GAP: i32 = 3 * GRID;

/// The name of a column, above its first box.
pub struct Heading {
    pub text: &'static str,
    pub rect: Rect,
    /// That of the boxes under it.
    pub lifetime: Lifetime,
}

/// The heights between which the arrows to one box run.
struct Span {
    top: i32,
    bottom: i32,
    lifetime: Lifetime,
}

fn column(plan: &Plan) -> usize {
    match plan.form {
        Form::Control | Form::Pending => 0,
        Form::Frame | Form::Names => 1,
        Form::Cell => 2,
        Form::Closure
        | Form::Suspended
        | Form::Table
        | Form::Pair
        | Form::Vector
        | Form::Record => 3,
    }
}

/// Moves each box across into its column. Returns the margin that arrows need around the whole.
pub fn spread(plans: &[Plan], shapes: &mut [Shape], extra: i32) -> i32 {
    let mut widths = [0; COLUMNS];
    for (plan, shape) in plans.iter().zip(shapes.iter()) {
        widths[column(plan)] = widths[column(plan)].max(shape.bounds().right);
    }
    let mut lefts = [0; COLUMNS];
    let mut right = 0;
    let mut widest_gap = 0;
    for index in (0..COLUMNS).filter(|&index| widths[index] > 0) {
        let lanes = lanes_before(index, plans, shapes);
        // Arrows that change lanes need some to spare.
        let gap = LEAST_GAP + GRID * (lanes + lanes / 4) + 2 * extra;
        widest_gap = widest_gap.max(gap);
        lefts[index] = if right > 0 { right + gap } else { 0 };
        right = lefts[index] + widths[index];
    }
    for (plan, shape) in plans.iter().zip(shapes) {
        shape.move_by(point(lefts[column(plan)], 0));
    }
    widest_gap
}

/// The most arrows that run side by side, up or down the gap on the left of the column `index`.
fn lanes_before(index: usize, plans: &[Plan], shapes: &[Shape]) -> i32 {
    let mut spans: FxHashMap<(usize, bool), Span> = FxHashMap::default();
    for (plan, shape) in plans.iter().zip(shapes) {
        let from_slots = plan
            .slots
            .iter()
            .zip(&shape.slots)
            .flat_map(|(slot, place)| slot.links.iter().map(|link| (link, place.dot.y, false)));
        let to_parents = plan.parents.iter().map(|link| (link, shape.entrance, true));
        for (link, level, is_parent) in from_slots.chain(to_parents) {
            let ends = [column(plan), column(&plans[link.to])];
            let crosses = (ends[0] < index) != (ends[1] < index);
            let runs_beside = ends == [index; 2] && !plan.is_object();
            let arrival = match plans[link.to].form {
                Form::Frame => shapes[link.to].outline.nearest(point(0, level)).y,
                _ => shapes[link.to].entrance,
            };
            let is_straight = (level - arrival).abs() <= if is_parent { ROW + GRID } else { 0 };
            if (crosses || runs_beside) && !is_straight {
                let new = || Span { top: level, bottom: level, lifetime: link.lifetime.clone() };
                let span = spans.entry((link.to, is_parent)).or_insert_with(new);
                span.top = span.top.min(level.min(arrival));
                span.bottom = span.bottom.max(level.max(arrival));
                span.lifetime.add(&link.lifetime);
            }
        }
    }
    let beside = |one: &Span| {
        let at_its_top = spans.values().filter(|it| (it.top..=it.bottom).contains(&one.top));
        at_its_top.filter(|it| it.lifetime.meets(&one.lifetime)).count()
    };
    spans.values().map(beside).max().unwrap_or(0) as i32
}

pub fn headings(plans: &[Plan], shapes: &[Shape], measure: Measure) -> Vec<Heading> {
    let heading = |(form, text): (Form, &'static str)| {
        let boxes = || plans.iter().zip(shapes).filter(|(plan, _)| plan.form == form);
        let (first, shape) = boxes().min_by_key(|(_, shape)| shape.outline.top)?;
        let mut lifetime = first.lifetime.clone();
        boxes().for_each(|(plan, _)| lifetime.add(&plan.lifetime));
        let width = rounded_up(Font::Small.width(text, measure), GRID);
        let rect = Rect::new(shape.outline.left, shape.outline.top - GRID, width, GRID);
        Some(Heading { text, rect, lifetime })
    };
    let all = [(Form::Pending, "continuation"), (Form::Control, "control"), (Form::Cell, "store")];
    all.into_iter().filter_map(heading).collect()
}
