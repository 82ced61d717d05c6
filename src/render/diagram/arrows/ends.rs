//! Where an arrow may leave a box, and where it may arrive. A cost says how odd each would look.

use crate::render::diagram::geometry::{Direction, GRID, Point, point};
use crate::render::diagram::layout::{Plan, ROW, Shape, is_row};
use crate::render::diagram::scene::Form;

use super::search::{BEND, STEP};
use Direction::{Down, Left, Right, Up};

#[derive(Clone, Copy)]
pub struct Exit {
    /// A slot's dot, or a point on the edge of a frame.
    pub start: Point,
    pub direction: Direction,
    /// The first point of the grid that is outside the box.
    pub outside: Point,
    pub cost: u32,
}

#[derive(Clone, Copy)]
pub struct Port {
    /// The last point of the grid that is outside the box.
    pub outside: Point,
    pub inward: Direction,
    pub cost: u32,
}

/// The ways out of a `slot`, or with none, toward the frame's parent. None passes over any text.
pub fn exits(plan: &Plan, shape: &Shape, slot: Option<usize>) -> Vec<Exit> {
    let outline = shape.outline;
    let exit = |start: Point, direction, cost| {
        let outside = outline.edge(start, direction).toward(direction, GRID);
        Exit { start, direction, outside, cost }
    };
    let Some(slot) = slot else {
        let top = point(shape.landing(plan.form), outline.top);
        return vec![exit(point(outline.left, shape.entrance), Left, 0), exit(top, Up, 0)];
    };
    let is_last = slot + 1 == shape.slots.len();
    let directions: &[Direction] = match plan.form {
        Form::Pair if is_last => &[Right, Down, Up],
        Form::Pair | Form::Closure => &[Down, Up],
        Form::Record if is_last && slot <= 1 => &[Right, Down],
        Form::Record | Form::Vector => &[Down],
        _ if plan.slots[slot].points_left => &[Left],
        Form::Suspended
        | Form::Control
        | Form::Pending
        | Form::Frame
        | Form::Names
        | Form::Cell
        | Form::Table => &[Right],
    };
    let dot = shape.slots[slot].dot;
    directions.iter().zip(0..).map(|(&direction, rank)| exit(dot, direction, rank * STEP)).collect()
}

/// Where the arrows to a box come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// The frames that extend it.
    Children,
    /// A record that it hangs below, as in a tree.
    RecordAbove,
    Elsewhere,
}

/// The ways in.
pub fn ports(plan: &Plan, shape: &Shape, source: Source) -> Vec<Port> {
    let outline = shape.outline;
    let across = (outline.left + GRID..outline.right).step_by(GRID as usize);
    let down = (outline.top + GRID..outline.bottom).step_by(GRID as usize);
    let on_ends =
        across.flat_map(|x| [(point(x, outline.top), Down), (point(x, outline.bottom), Up)]);
    let on_sides =
        down.flat_map(|y| [(point(outline.left, y), Right), (point(outline.right, y), Left)]);
    let port = |(edge, inward): (Point, Direction)| {
        let cost = match plan.form {
            Form::Frame => frame_cost(shape, edge, inward, source == Source::Children),
            Form::Record if source == Source::RecordAbove && inward == Right => 3 * BEND,
            form => object_cost(form, shape, edge, inward)?,
        };
        Some(Port { outside: edge.toward(inward, -GRID), inward, cost })
    };
    on_ends.chain(on_sides).filter_map(port).collect()
}

/// An arrow that ends level with a binding could be taken to point at that.
fn frame_cost(shape: &Shape, edge: Point, inward: Direction, is_for_children: bool) -> u32 {
    let has_dot = |y: i32| shape.slots.iter().any(|slot| slot.dot.y == y);
    let is_cramped = has_dot(edge.y - GRID) && has_dot(edge.y + GRID);
    match inward {
        Up | Down if is_for_children => 0,
        Up | Down => BEND,
        Left | Right if has_dot(edge.y) => BEND,
        Left if is_cramped => BEND,
        Left | Right if is_for_children && edge.y < shape.outline.top + ROW => STEP,
        Left | Right => 0,
    }
}

/// An arrow to an object points at its start.
fn object_cost(form: Form, shape: &Shape, edge: Point, inward: Direction) -> Option<u32> {
    let is_usual = match inward {
        Right => edge.y == shape.entrance,
        Down | Up => edge.x == shape.landing(form),
        Left => false,
    };
    // The right of a closure's circles has the arrow to its code, and the two only touch at a point.
    let is_between_circles = edge.x == shape.outline.left + ROW;
    let is_on_divider = is_row(form) && shape.slots.iter().any(|it| it.area.left == edge.x);
    match inward {
        // Below a record it would seem to point at a field, and above a vector are its indices.
        Up if form == Form::Record => Some(6 * BEND),
        Down if form == Form::Vector => Some(6 * BEND),
        _ if is_usual => Some(0),
        Left | Right if form == Form::Vector && edge.y != shape.entrance => None,
        _ if form == Form::Closure && (inward == Left || is_between_circles) => None,
        Up | Down if is_on_divider => Some(3 * BEND),
        Left if is_row(form) => Some(4 * BEND),
        _ => Some(BEND + STEP * (shape.outline.top_left().distance_to(edge) / GRID) as u32),
    }
}
