//! Environment diagrams: frames, closures, boxes and arrows, the store and the continuation.
//!
//! ```text
//! State → Scene → Layout → arrows → Picture → SVG or TikZ
//! ```
//!
//! A scene says what there is at one step, and a layout says where. All the steps of a series share
//! one layout, so nothing moves between their pictures. A single picture is a series of one.

mod arrows;
mod geometry;
mod layout;
mod lifetime;
mod paint;
mod picture;
mod scene;
mod svg;
mod tikz;

use crate::render::latex;
use crate::run::Checkpoints;
use crate::wording::text::{COLUMNS, Measure};
use layout::Layout;
use picture::Picture;
use scene::{Scene, Watch};

pub use scene::{Part, Selection};

/// The most steps in a series.
pub const MOST_PICTURES: u64 = 1000;

/// The most boxes in a picture. A state with more is cut.
const MOST_OBJECTS: usize = 300;

/// How many more lanes the gaps are given, in turn, until all the arrows find room. With each is
/// the number of long arrows beyond which it is not worth trying.
const SPACINGS: [(i32, usize); 3] = [(0, 24), (1, 120), (3, 120)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Tikz,
}

/// One picture for each step. They have the same size.
pub struct Figure {
    width: i32,
    height: i32,
    pictures: Vec<Picture>,
    /// Whether some state was too large to draw whole.
    pub is_cut: bool,
    /// Whether it has any frame, cell or object.
    pub has_objects: bool,
}

/// The steps of a run that are to be drawn.
pub struct Steps<'c> {
    pub checkpoints: &'c dyn Checkpoints,
    /// The first, by the machine's own count.
    pub start: u64,
    /// The last, by the number that it is shown with.
    pub last: u64,
}

impl Format {
    pub const ALL: [Format; 2] = [Format::Svg, Format::Tikz];

    pub fn name(self) -> &'static str {
        match self {
            Format::Svg => "svg",
            Format::Tikz => "tikz",
        }
    }

    fn measure(self) -> Measure {
        match self {
            Format::Svg => COLUMNS,
            Format::Tikz => latex::printed_width,
        }
    }
}

impl Figure {
    /// Lays out `steps`, with room for their text as `format` sets it.
    pub fn of(steps: &Steps, selection: Selection, format: Format) -> Figure {
        let measure = format.measure();
        let mut most_objects = MOST_OBJECTS;
        // With few enough objects there are no arrows, so this ends.
        loop {
            let watch = Watch::until(steps.start, steps.checkpoints);
            let scenes = watch.scenes(steps.last, selection, most_objects, measure);
            if let Some(figure) = Figure::of_scenes(&scenes, measure) {
                return figure;
            }
            let largest = scenes.iter().map(|scene| scene.nodes.len()).max();
            most_objects = largest.unwrap_or(0).min(most_objects) / 2;
        }
    }

    /// It gives `None` if the scenes are too large, or their arrows too tangled.
    fn of_scenes(scenes: &[Scene], measure: Measure) -> Option<Figure> {
        let mut layout = Layout::of(scenes, 0, measure)?;
        let long_arrows = arrows::long_among_objects(&layout);
        SPACINGS.into_iter().filter(|&(_, most)| long_arrows <= most).find_map(|(spacing, _)| {
            if spacing > 0 {
                layout = Layout::of(scenes, spacing, measure)?;
            }
            let arrows = arrows::route(&layout)?;
            Some(paint::figure(scenes, &layout, &arrows, measure))
        })
    }

    /// Each step's number, with a whole SVG document.
    pub fn svg(&self) -> impl Iterator<Item = (u64, String)> {
        self.pictures.iter().map(|picture| (picture.step, svg::document(self, picture)))
    }

    /// A whole LaTeX document. A series is one Beamer frame, with an overlay for each step.
    pub fn tikz_document(&self) -> String {
        tikz::document(self)
    }

    /// The part of that document that can be pasted into another.
    pub fn tikz_body(&self) -> String {
        tikz::body(self)
    }
}
