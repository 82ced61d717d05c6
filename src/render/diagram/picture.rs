//! What is drawn, as shapes and text in their places. SVG and TikZ each write these one by one.

use super::geometry::{Point, Rect, point};
use crate::wording::text::{Measure, width};

/// The radius of a rounded corner.
pub const CORNER: i32 = 5;

pub const DOT_RADIUS: i32 = 3;

const HEAD_LENGTH: i32 = 7;
const HEAD_HALF_WIDTH: i32 = 3;

pub struct Picture {
    /// The number that its step is shown with.
    pub step: u64,
    /// Later ones are drawn on top.
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Box {
        rect: Rect,
        is_rounded: bool,
        fill: Colour,
        pen: Pen,
    },
    Circle {
        centre: Point,
        radius: i32,
        fill: Colour,
        pen: Pen,
    },
    /// Where an arrow starts.
    Dot {
        centre: Point,
        colour: Colour,
    },
    Line {
        ends: [Point; 2],
        pen: Pen,
    },
    Arrow(Arrow),
    Label(Label),
}

/// It runs along the grid, and its corners are rounded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arrow {
    /// Each has a start and its corners. Several are arrows that have joined. They are drawn as one
    /// line, which would otherwise look darker where they run together.
    pub branches: Vec<Vec<Point>>,
    pub tip: Point,
    pub colour: Colour,
}

/// One line of text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The left end of its baseline.
    pub start: Point,
    pub width: i32,
    pub text: String,
    pub font: Font,
    pub colour: Colour,
}

/// All are of fixed width, so that text can be measured without the font at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Font {
    Code,
    Title,
    Small,
}

/// What matters is told by the kind of line, so a picture also reads in black and white.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pen {
    Plain,
    /// For the current frame.
    Thick,
    /// For garbage.
    Dashed,
    /// For a rule inside a box.
    Faint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Colour {
    Ink,
    Grey,
    Paper,
    Frame,
    Continuation,
    Store,
    Data,
}

impl Arrow {
    /// The lines, which stop inside the head, and the corners of the head.
    pub fn shafts_and_head(&self) -> Option<(Vec<Vec<Point>>, [Point; 3])> {
        let back = self.tip.direction_to(*self.branches.first()?.last()?);
        let base = self.tip.toward(back, HEAD_LENGTH);
        let barb = |side| base.toward(back.turned(), side * HEAD_HALF_WIDTH);
        let end = [self.tip.toward(back, HEAD_LENGTH - 1)];
        let shafts = self.branches.iter().map(|branch| [branch, &end[..]].concat()).collect();
        Some((shafts, [self.tip, barb(1), barb(-1)]))
    }
}

impl Label {
    /// A label that starts at `start`, which is halfway up its line.
    pub fn new(start: Point, text: &str, font: Font, colour: Colour, measure: Measure) -> Label {
        let start = point(start.x, start.y + font.ascent() / 2 - 1);
        Label { start, width: font.width(text, measure), text: text.to_owned(), font, colour }
    }

    pub fn rect(&self) -> Rect {
        let ascent = self.font.ascent();
        Rect::new(self.start.x, self.start.y - ascent, self.width, ascent + ascent / 3)
    }
}

impl Font {
    pub fn width(self, text: &str, measure: Measure) -> i32 {
        let hundredths_per_column = match self {
            Font::Code | Font::Title => 843,
            Font::Small => 680,
        };
        (width(text, measure) * hundredths_per_column).div_ceil(100) as i32
    }

    fn ascent(self) -> i32 {
        match self {
            Font::Code | Font::Title => 12,
            Font::Small => 9,
        }
    }
}

impl Pen {
    pub fn colour(self) -> Colour {
        match self {
            Pen::Plain | Pen::Thick => Colour::Ink,
            Pen::Dashed | Pen::Faint => Colour::Grey,
        }
    }

    pub fn width(self) -> f32 {
        match self {
            Pen::Plain | Pen::Dashed => 1.25,
            Pen::Thick => 2.75,
            Pen::Faint => 0.5,
        }
    }
}

impl Colour {
    pub const ALL: [Colour; 7] = [
        Colour::Ink,
        Colour::Grey,
        Colour::Paper,
        Colour::Frame,
        Colour::Continuation,
        Colour::Store,
        Colour::Data,
    ];

    /// Red, green and blue, in hexadecimal.
    pub fn hex(self) -> &'static str {
        match self {
            Colour::Ink => "1A1A1A",
            Colour::Grey => "5F5F5F",
            Colour::Paper => "FFFFFF",
            Colour::Frame => "E9F0FA",
            Colour::Continuation => "F1EDF7",
            Colour::Store => "E8F4E8",
            Colour::Data => "FFF7DB",
        }
    }
}

impl Mark {
    pub fn rect(&self) -> Rect {
        let around = |points: &[Point]| {
            let each = points.iter().map(|&point| Rect::around(point, 0));
            each.reduce(Rect::union).unwrap_or_default()
        };
        match self {
            Mark::Box { rect, .. } => *rect,
            Mark::Circle { centre, radius, .. } => Rect::around(*centre, *radius),
            Mark::Dot { centre, .. } => Rect::around(*centre, DOT_RADIUS),
            Mark::Line { ends, .. } => around(ends),
            Mark::Arrow(arrow) => around(&[arrow.branches.concat(), vec![arrow.tip]].concat()),
            Mark::Label(label) => label.rect(),
        }
    }

    pub fn move_by(&mut self, by: Point) {
        let move_all = |points: &mut [Point]| points.iter_mut().for_each(|it| *it = *it + by);
        match self {
            Mark::Box { rect, .. } => *rect = rect.moved(by),
            Mark::Circle { centre, .. } | Mark::Dot { centre, .. } => *centre = *centre + by,
            Mark::Line { ends, .. } => move_all(ends),
            Mark::Arrow(arrow) => {
                arrow.branches.iter_mut().for_each(|branch| move_all(branch));
                arrow.tip = arrow.tip + by;
            }
            Mark::Label(label) => label.start = label.start + by,
        }
    }
}
