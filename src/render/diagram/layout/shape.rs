//! The inside of one box: where its title, its slots and the dots of its arrows are.

use super::plan::{Plan, SlotPlan, is_row};
use crate::render::diagram::geometry::{GRID, Point, Rect, point, rounded_up};
use crate::render::diagram::scene::Form;

/// The height of a slot with one line, and of a title.
pub const ROW: i32 = 2 * GRID;

/// From one line of code to the next.
pub const LINE: i32 = 18;

/// Between text and the side of its box.
pub const PADDING: i32 = 8;

/// From a closure's left edge to its code. Its two circles come first.
const CODE_OFFSET: i32 = 6 * GRID;

/// The height that a closure's name takes, above its code.
const NAME_HEIGHT: i32 = 15;

#[derive(Clone, Default)]
pub struct Shape {
    /// The box that arrows start from and end at. For a closure it is the two circles.
    pub outline: Rect,
    /// The box around a closure's code.
    pub code: Option<Rect>,
    /// The left end of the title, halfway up its line.
    pub title: Point,
    /// The height at which an arrow from the left arrives.
    pub entrance: i32,
    pub slots: Vec<SlotShape>,
}

/// Its label and its text start at these points, halfway up their first line.
#[derive(Clone, Copy, Default)]
pub struct SlotShape {
    pub area: Rect,
    pub label: Point,
    pub text: Point,
    pub dot: Point,
}

/// The widths of a box whose slots are one above another. Boxes in one column share them.
#[derive(Clone, Copy, Default)]
pub struct Widths {
    /// What comes before the labels: a title at the side, or the dot of an arrow to the left.
    pub margin: i32,
    pub inner: i32,
}

impl Shape {
    /// With its top left corner at the origin.
    pub fn of(plan: &Plan) -> Shape {
        match plan.form {
            Form::Closure => Shape::closure(plan),
            form if is_row(form) => Shape::row(plan),
            _ => Shape::compact(plan, Widths::of(plan)),
        }
    }

    /// With each slot right below the last.
    pub fn compact(plan: &Plan, widths: Widths) -> Shape {
        let mut bottom = header_height(plan.form);
        let mut next_top = |slot: &SlotPlan| {
            bottom += slot.height();
            bottom - slot.height()
        };
        let tops: Vec<i32> = plan.slots.iter().map(&mut next_top).collect();
        Shape::stretched(plan, widths, 0, &tops, bottom)
    }

    /// From `top` to `bottom`, with its slots starting at these `tops`.
    pub fn stretched(plan: &Plan, widths: Widths, top: i32, tops: &[i32], bottom: i32) -> Shape {
        let width = widths.total();
        let left = widths.margin + PADDING;
        let slot = |(slot, &top): (&SlotPlan, &i32)| {
            let first_line = top + (slot.height() - LINE * (slot.lines as i32 - 1)) / 2;
            SlotShape {
                area: Rect::new(0, top, width, slot.height()),
                label: point(left, first_line),
                text: point(left + text_offset(plan, slot), first_line),
                dot: point(if slot.points_left { GRID } else { width - GRID }, top + GRID),
            }
        };
        let slots = plan.slots.iter().zip(tops).map(slot).collect();
        let outline = Rect::new(0, top, width, bottom - top);
        Shape {
            outline,
            code: None,
            title: point(PADDING, top + GRID),
            entrance: top + GRID,
            slots,
        }
    }

    /// A pair, a vector or a record. A title and the names of the slots go above them.
    fn row(plan: &Plan) -> Shape {
        let top = match plan.form {
            Form::Record if plan.slots.is_empty() => ROW,
            Form::Record => ROW + GRID,
            Form::Vector => ROW,
            _ => 0,
        };
        let width_of = |slot: &SlotPlan| (slot.text_width + PADDING).max(slot.label_width + 4);
        // With a whole number of rows across, the middle of a slot is on the grid.
        let mut widths: Vec<i32> =
            plan.slots.iter().map(|it| rounded_up(width_of(it), ROW)).collect();
        let least = rounded_up(plan.title_width + 2 * PADDING, ROW);
        let lacking = (least - widths.iter().sum::<i32>()).max(0);
        if let Some(last) = widths.last_mut() {
            *last += lacking;
        }
        let mut right = 0;
        let slot = |width: &i32| {
            let middle = right + width / 2;
            let area = Rect::new(right, top, *width, ROW);
            right += width;
            let dot = point(middle, top + GRID);
            SlotShape { area, label: point(middle, top - 8), text: dot, dot }
        };
        let slots: Vec<SlotShape> = widths.iter().map(slot).collect();
        let height = if slots.is_empty() { top } else { top + ROW };
        let outline = Rect::new(0, 0, right.max(least), height);
        Shape { outline, code: None, title: point(PADDING, 11), entrance: height - GRID, slots }
    }

    /// Two circles, as in SICP. The first points at the environment, and the second at the code.
    fn closure(plan: &Plan) -> Shape {
        let (lines, width) = plan.slots.first().map_or((0, 0), |it| (it.lines, it.label_width));
        let width = rounded_up(width.max(plan.title_width) + 2 * PADDING, GRID);
        let height = rounded_up(NAME_HEIGHT + LINE * lines as i32 + PADDING, GRID);
        let code = Rect::new(CODE_OFFSET, 0, width, height);
        let left = code.left + PADDING;
        let label =
            point(left, NAME_HEIGHT + (height - NAME_HEIGHT - LINE * (lines as i32 - 1)) / 2);
        Shape {
            outline: Rect::new(0, 0, 2 * ROW, ROW),
            code: Some(code),
            title: point(left, 11),
            entrance: GRID,
            slots: vec![SlotShape { area: code, label, text: label, dot: point(GRID, GRID) }],
        }
    }

    /// What no arrow may cross.
    pub fn obstacles(&self) -> impl Iterator<Item = Rect> {
        let up_to_code =
            self.code.map_or(self.outline, |code| Rect { right: code.left, ..self.outline });
        [up_to_code].into_iter().chain(self.code)
    }

    /// The x at which an arrow from above or below arrives.
    pub fn landing(&self, form: Form) -> i32 {
        match (form, self.slots.first()) {
            (Form::Pair | Form::Vector, Some(first)) => first.dot.x,
            (Form::Record, _) => self.outline.left + self.outline.width() / 2,
            (Form::Closure, _) => self.outline.left + GRID,
            _ => self.outline.left + ROW,
        }
    }

    pub fn bounds(&self) -> Rect {
        self.code.map_or(self.outline, |code| code.union(self.outline))
    }

    pub fn move_by(&mut self, by: Point) {
        self.outline = self.outline.moved(by);
        self.code = self.code.map(|code| code.moved(by));
        self.title = self.title + by;
        self.entrance += by.y;
        for slot in &mut self.slots {
            let SlotShape { area, label, text, dot } = *slot;
            *slot = SlotShape {
                area: area.moved(by),
                label: label + by,
                text: text + by,
                dot: dot + by,
            };
        }
    }
}

impl Widths {
    pub fn of(plan: &Plan) -> Widths {
        let margin = match plan.form {
            Form::Pending if plan.title_width > 0 => plan.title_width + PADDING,
            Form::Cell => plan.title_width + 2 * PADDING,
            _ if plan.slots.iter().any(|slot| slot.points_left) => ROW - PADDING,
            _ => 0,
        };
        let slot = |slot: &SlotPlan| {
            let has_dot = !slot.links.is_empty() && !slot.points_left;
            let text =
                if slot.text_width > 0 { text_offset(plan, slot) + slot.text_width } else { 0 };
            slot.label_width.max(text) + if has_dot { ROW - PADDING } else { 0 }
        };
        let title = if header_height(plan.form) > 0 { plan.title_width - margin } else { 0 };
        Widths { margin, inner: plan.slots.iter().map(slot).fold(title, i32::max) }
    }

    /// Wide enough for all of `plans`.
    pub fn shared_by<'p>(plans: impl Iterator<Item = &'p Plan>) -> Widths {
        plans.map(Widths::of).fold(Widths::default(), |all, one| Widths {
            margin: all.margin.max(one.margin),
            inner: all.inner.max(one.inner),
        })
    }

    pub fn total(self) -> i32 {
        rounded_up(self.margin + self.inner + 2 * PADDING, GRID)
    }
}

impl SlotPlan {
    pub fn height(&self) -> i32 {
        if self.lines == 0 { 0 } else { rounded_up(LINE * self.lines as i32 + 6, GRID) }
    }
}

/// The height of a title that is above the slots, in a box whose slots are one above another.
pub fn header_height(form: Form) -> i32 {
    if matches!(form, Form::Pending | Form::Cell | Form::Names) { 0 } else { ROW }
}

/// From a slot's label to its text. The values of a frame or a table are in a column.
fn text_offset(plan: &Plan, slot: &SlotPlan) -> i32 {
    let is_aligned = matches!(plan.form, Form::Frame | Form::Table);
    let with_text = plan.slots.iter().filter(|it| is_aligned && it.text_width > 0);
    let label = with_text.map(|it| it.label_width).fold(slot.label_width, i32::max);
    label + PADDING * label.signum()
}
