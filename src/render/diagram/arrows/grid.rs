//! The points that arrows can pass through, and which of them are taken in which pictures.

use super::Way;
use super::ends::Exit;
use crate::render::diagram::geometry::{Direction, GRID, Point, Rect, point};
use crate::render::diagram::layout::Layout;
use crate::render::diagram::lifetime::{Lifetime, Timetable};

/// The most points, counted once for each 64 pictures. It bounds the memory that is used.
const MOST_POINTS: usize = 4 << 20;

pub struct Grid {
    area: Rect,
    columns: usize,
    pub points: usize,
    boxes: Timetable,
    /// The points next to a box, where an arrow looks cramped.
    beside_boxes: Timetable,
    /// Where arrows run across, and where they run up or down.
    lines: [Timetable; 2],
}

impl Grid {
    /// It gives `None` if the layout is too large.
    pub fn of(layout: &Layout) -> Option<Grid> {
        let area = layout.area;
        let columns = (area.width() / GRID + 1) as usize;
        let points = columns * (area.height() / GRID + 1) as usize;
        (points * layout.pictures.div_ceil(64) <= MOST_POINTS).then_some(())?;
        let table = || Timetable::new(points, layout.pictures);
        let lines = [table(), table()];
        let mut grid = Grid { area, columns, points, boxes: table(), beside_boxes: table(), lines };
        for (plan, shape) in layout.plans.iter().zip(&layout.shapes) {
            shape.obstacles().for_each(|rect| grid.block(rect, &plan.lifetime));
        }
        for heading in &layout.headings {
            // Its letters rise above its top.
            grid.block(Rect { top: heading.rect.top - GRID, ..heading.rect }, &heading.lifetime);
        }
        Some(grid)
    }

    pub fn index(&self, at: Point) -> Option<usize> {
        let Point { x, y } = at - self.area.top_left();
        let is_inside = self.area.nearest(at) == at;
        is_inside.then(|| (y / GRID) as usize * self.columns + (x / GRID) as usize)
    }

    /// Whether an arrow may be at the point, going in `direction`.
    pub fn is_open(&self, index: usize, direction: Direction, lifetime: &Lifetime) -> bool {
        self.boxes.is_free(index, lifetime) && !self.has_line(index, direction, lifetime)
    }

    pub fn has_line(&self, index: usize, direction: Direction, lifetime: &Lifetime) -> bool {
        !self.lines[usize::from(direction.is_vertical())].is_free(index, lifetime)
    }

    pub fn is_beside_box(&self, index: usize, lifetime: &Lifetime) -> bool {
        !self.beside_boxes.is_free(index, lifetime)
    }

    /// Keeps an arrow's way out clear until its turn comes.
    pub fn reserve(&mut self, exit: Exit, lifetime: &Lifetime) {
        self.change(exit, &[], lifetime, Timetable::take);
    }

    pub fn release(&mut self, exit: Exit, lifetime: &Lifetime) {
        self.change(exit, &[], lifetime, Timetable::release);
    }

    pub fn lay(&mut self, way: &Way, lifetime: &Lifetime) {
        self.change(way.exit, &way.points, lifetime, Timetable::take);
    }

    pub fn take_up(&mut self, way: &Way, lifetime: &Lifetime) {
        self.change(way.exit, &way.points, lifetime, Timetable::release);
    }

    /// Takes or releases the points of an arrow. At a corner it runs both ways.
    fn change(
        &mut self,
        exit: Exit,
        points: &[Point],
        lifetime: &Lifetime,
        change: fn(&mut Timetable, usize, &Lifetime),
    ) {
        let both_ends = |&[from, to]: &[Point; 2]| [from, to].map(|at| (at, from.direction_to(to)));
        let all =
            points.array_windows().flat_map(both_ends).chain([(exit.outside, exit.direction)]);
        for (at, direction) in all {
            if let Some(index) = self.index(at) {
                change(&mut self.lines[usize::from(direction.is_vertical())], index, lifetime);
            }
        }
    }

    fn block(&mut self, rect: Rect, lifetime: &Lifetime) {
        let around = rect.grown(GRID);
        for y in (around.top..=around.bottom).step_by(GRID as usize) {
            for x in (around.left..=around.right).step_by(GRID as usize) {
                let at = point(x, y);
                let Some(index) = self.index(at) else { continue };
                let is_inside = rect.nearest(at) == at;
                if is_inside { &mut self.boxes } else { &mut self.beside_boxes }
                    .take(index, lifetime);
            }
        }
    }
}
