//! Points and rectangles. A unit is a pixel of the SVG, and y grows downward.

use std::ops::{Add, Sub};

/// The edges of boxes, and all arrows, lie on a grid of this pitch.
pub const GRID: i32 = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Right,
    Down,
    Left,
    Up,
}

pub fn point(x: i32, y: i32) -> Point {
    Point { x, y }
}

/// The least multiple of `pitch` that is at least `length`.
pub fn rounded_up(length: i32, pitch: i32) -> i32 {
    (length + pitch - 1).div_euclid(pitch) * pitch
}

impl Point {
    pub fn toward(self, direction: Direction, distance: i32) -> Point {
        match direction {
            Direction::Right => point(self.x + distance, self.y),
            Direction::Down => point(self.x, self.y + distance),
            Direction::Left => point(self.x - distance, self.y),
            Direction::Up => point(self.x, self.y - distance),
        }
    }

    /// The way to `other`, which is straight across or straight up or down.
    pub fn direction_to(self, other: Point) -> Direction {
        match other - self {
            Point { x: 1.., .. } => Direction::Right,
            Point { x: ..=-1, .. } => Direction::Left,
            Point { y: 1.., .. } => Direction::Down,
            Point { .. } => Direction::Up,
        }
    }

    /// The length of the shortest way along the grid.
    pub fn distance_to(self, other: Point) -> i32 {
        (self.x - other.x).abs() + (self.y - other.y).abs()
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Rect {
    pub fn new(left: i32, top: i32, width: i32, height: i32) -> Rect {
        Rect { left, top, right: left + width, bottom: top + height }
    }

    /// The square that reaches so far from `centre` in each direction.
    pub fn around(centre: Point, reach: i32) -> Rect {
        Rect::new(centre.x, centre.y, 0, 0).grown(reach)
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub fn top_left(self) -> Point {
        point(self.left, self.top)
    }

    pub fn moved(self, by: Point) -> Rect {
        Rect::new(self.left + by.x, self.top + by.y, self.width(), self.height())
    }

    pub fn grown(self, margin: i32) -> Rect {
        let Rect { left, top, right, bottom } = self;
        Rect {
            left: left - margin,
            top: top - margin,
            right: right + margin,
            bottom: bottom + margin,
        }
    }

    /// The least rectangle around both.
    pub fn union(self, other: Rect) -> Rect {
        Rect {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    /// Its point that is nearest to `other`.
    pub fn nearest(self, other: Point) -> Point {
        point(other.x.clamp(self.left, self.right), other.y.clamp(self.top, self.bottom))
    }

    /// Where a line from `inside` meets its edge.
    pub fn edge(self, inside: Point, direction: Direction) -> Point {
        self.nearest(inside.toward(direction, self.width() + self.height()))
    }
}

impl Direction {
    pub const ALL: [Direction; 4] =
        [Direction::Right, Direction::Down, Direction::Left, Direction::Up];

    pub fn opposite(self) -> Direction {
        Direction::ALL[(self as usize + 2) % 4]
    }

    /// A quarter turn clockwise.
    pub fn turned(self) -> Direction {
        Direction::ALL[(self as usize + 1) % 4]
    }

    pub fn is_vertical(self) -> bool {
        matches!(self, Direction::Down | Direction::Up)
    }
}
