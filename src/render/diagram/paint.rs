//! Turns each scene into shapes and text, in the places that the layout and the arrows have found.

use super::Figure;
use super::arrows::{Connection, Routes};
use super::geometry::{GRID, Point, Rect, point};
use super::layout::{
    LINE, Layout, PADDING, REMARK_GAP, ROW, Shape, SlotShape, is_row, label_font, title_font,
};
use super::picture::{Arrow, Colour, Font, Label, Mark, Pen, Picture};
use super::scene::{Content, Form, Key, Node, Scene, Slot, Status};
use crate::wording::text::Measure;
use crate::wording::words::harmless;

/// The space around all that is drawn.
const MARGIN: i32 = GRID;

const CAPTION_LINE: i32 = 15;

struct Painter {
    marks: Vec<Mark>,
    arrows: Vec<Arrow>,
    measure: Measure,
    /// For the text and the arrows of the box at hand.
    ink: Colour,
}

pub fn figure(scenes: &[Scene], layout: &Layout, routes: &Routes, measure: Measure) -> Figure {
    let paint = |(picture, scene): (usize, &Scene)| {
        let mut painter =
            Painter { marks: Vec::new(), arrows: Vec::new(), measure, ink: Colour::Grey };
        for heading in layout.headings.iter().filter(|it| it.lifetime.contains(picture)) {
            painter.text(heading.rect.top_left() + point(0, 3), heading.text, Font::Small);
        }
        for node in &scene.nodes {
            painter.node(node, &layout.shapes[layout.indices[&node.key]]);
        }
        scene.nodes.iter().for_each(|node| painter.arrows(node, layout, routes));
        // Those from garbage go underneath.
        painter.arrows.sort_by_key(|arrow| arrow.colour == Colour::Ink);
        painter.marks.extend(painter.arrows.drain(..).map(Mark::Arrow));
        painter
    };
    let mut painters: Vec<Painter> = scenes.iter().enumerate().map(paint).collect();
    let drawing = bounds(&painters);
    for (painter, scene) in painters.iter_mut().zip(scenes) {
        painter.ink = Colour::Grey;
        for (line, y) in
            scene.caption.iter().zip((drawing.bottom + LINE..).step_by(CAPTION_LINE as usize))
        {
            painter.text(point(drawing.left, y), line, Font::Small);
        }
    }
    let whole = bounds(&painters).grown(MARGIN);
    let picture = |(Painter { mut marks, .. }, scene): (Painter, &Scene)| {
        marks.iter_mut().for_each(|mark| mark.move_by(Point::default() - whole.top_left()));
        Picture { step: scene.step, marks }
    };
    let is_object = |node: &Node| !matches!(node.form, Form::Control | Form::Pending);
    Figure {
        width: whole.width(),
        height: whole.height(),
        pictures: painters.into_iter().zip(scenes).map(picture).collect(),
        is_cut: scenes.iter().any(|scene| scene.is_cut),
        has_objects: scenes
            .iter()
            .flat_map(|scene| &scene.nodes)
            .any(|it| is_object(it) && !it.slots.is_empty()),
    }
}

fn bounds(painters: &[Painter]) -> Rect {
    let marks = painters.iter().flat_map(|painter| &painter.marks);
    marks.map(Mark::rect).reduce(Rect::union).unwrap_or_default()
}

fn fill(node: &Node) -> Colour {
    match node.form {
        _ if node.status == Status::Garbage => Colour::Paper,
        Form::Frame | Form::Names => Colour::Frame,
        Form::Pending => Colour::Continuation,
        Form::Suspended if matches!(node.key, Key::Captured(_)) => Colour::Continuation,
        Form::Cell => Colour::Store,
        Form::Pair | Form::Vector | Form::Record | Form::Table => Colour::Data,
        Form::Control | Form::Closure | Form::Suspended => Colour::Paper,
    }
}

fn pen(status: Status) -> Pen {
    match status {
        Status::Live => Pen::Plain,
        Status::Current => Pen::Thick,
        Status::Garbage => Pen::Dashed,
    }
}

fn ink(status: Status) -> Colour {
    pen(status).colour()
}

impl Painter {
    fn node(&mut self, node: &Node, shape: &Shape) {
        self.ink = ink(node.status);
        self.outline(node, shape);
        let font = title_font(node.form);
        let remark = shape.title + point(font.width(&node.title, self.measure) + REMARK_GAP, 1);
        self.text(shape.title, &node.title, font);
        self.text(remark, &node.remark, Font::Small);
        for (slot, place) in node.slots.iter().zip(&shape.slots) {
            self.slot(node.form, slot, place);
        }
    }

    /// The box, and the lines that divide it.
    fn outline(&mut self, node: &Node, shape: &Shape) {
        let (rect, fill, pen) = (shape.outline, fill(node), pen(node.status));
        let is_rounded = matches!(node.form, Form::Control | Form::Suspended);
        let across = |y: i32| [point(rect.left, y), point(rect.right, y)];
        let areas = shape.slots.iter().map(|slot| slot.area);
        match (node.form, shape.code) {
            (Form::Names, _) => return,
            (_, Some(code)) => return self.closure(node, rect, code),
            (Form::Vector, _) => {
                let rect = Rect { top: rect.bottom - ROW, ..rect };
                self.marks.push(Mark::Box { rect, is_rounded, fill, pen })
            }
            _ => self.marks.push(Mark::Box { rect, is_rounded, fill, pen }),
        }
        match node.form {
            Form::Frame | Form::Table if rect.height() > ROW => {
                self.line(across(rect.top + ROW), Pen::Faint)
            }
            Form::Record if rect.height() > ROW => self.line(across(rect.bottom - ROW), pen),
            Form::Cell => areas.clone().zip(&shape.slots).for_each(|(area, slot)| {
                let x = slot.label.x - PADDING;
                self.line([point(x, area.top), point(x, area.bottom)], Pen::Faint);
            }),
            _ => {}
        }
        for area in areas.skip(1).filter(|_| is_row(node.form)) {
            self.line([area.top_left(), point(area.left, area.bottom)], pen);
        }
    }

    fn closure(&mut self, node: &Node, circles: Rect, code: Rect) {
        let (fill, pen) = (fill(node), pen(node.status));
        let first = circles.top_left() + point(GRID, GRID);
        let second = first + point(ROW, 0);
        for centre in [first, second] {
            self.marks.push(Mark::Circle { centre, radius: GRID, fill, pen });
        }
        self.marks.push(Mark::Box { rect: code, is_rounded: true, fill, pen: Pen::Faint });
        self.dot(second);
        self.arrow(&[second, point(code.left, second.y)]);
        match node.slots.first().map(|slot| &slot.content) {
            Some(Content::Pointer { .. }) => {}
            // Its environment has been cut.
            Some(Content::Text(dots)) => self.text(
                first - point(Font::Small.width(dots, self.measure) / 2, 0),
                dots,
                Font::Small,
            ),
            // Under dynamic scope it has none.
            Some(Content::Nothing | Content::Slash) | None => self.slash(Rect::around(first, 8)),
        }
    }

    fn slot(&mut self, form: Form, slot: &Slot, place: &SlotShape) {
        let font = label_font(form);
        let measure = self.measure;
        let start = |at: Point, text: &str, font: Font| match is_row(form) {
            true => at - point(font.width(text, measure) / 2, 0),
            false => at,
        };
        for (line, index) in slot.label.iter().zip(0..) {
            self.text(start(place.label + point(0, LINE * index), line, font), line, font);
        }
        let text = slot.content.text();
        match slot.content {
            Content::Slash => self.slash(place.area),
            Content::Pointer { .. } => self.dot(place.dot),
            Content::Text(_) | Content::Nothing => {}
        }
        // In a row the dot is where the text would be, and a closure's text is its code.
        let has_room = form != Form::Closure && !(is_row(form) && slot.content.target().is_some());
        if has_room {
            self.text(start(place.text, text, Font::Code), text, Font::Code);
        }
    }

    fn arrows(&mut self, node: &Node, layout: &Layout, routes: &Routes) {
        self.ink = ink(node.status);
        let slots =
            node.slots.iter().enumerate().map(|(index, it)| (Some(index), it.content.target()));
        for (slot, target) in slots.chain([(None, node.parent)]) {
            let Some(target) = target else { continue };
            let [from, to] = [node.key, target].map(|key| layout.indices[&key]);
            self.arrow(&routes[&Connection { from, slot, to }]);
        }
    }

    fn text(&mut self, start: Point, text: &str, font: Font) {
        let colour = if font == Font::Small { Colour::Grey } else { self.ink };
        let indent = text.len() - text.trim_start_matches(' ').len();
        let start = start + point(font.width(&text[..indent], self.measure), 0);
        let text = harmless(&text[indent..]).replace(['\n', '\t'], " ");
        if !text.is_empty() {
            self.marks.push(Mark::Label(Label::new(start, &text, font, colour, self.measure)));
        }
    }

    fn dot(&mut self, centre: Point) {
        self.marks.push(Mark::Dot { centre, colour: self.ink });
    }

    fn slash(&mut self, rect: Rect) {
        let pen = if self.ink == Colour::Ink { Pen::Plain } else { Pen::Faint };
        self.line([point(rect.left, rect.bottom), point(rect.right, rect.top)], pen);
    }

    fn line(&mut self, ends: [Point; 2], pen: Pen) {
        self.marks.push(Mark::Line { ends, pen });
    }

    /// An arrow through `points`. It joins an earlier one that has the same tip.
    fn arrow(&mut self, points: &[Point]) {
        let Some((&tip, branch)) = points.split_last() else { return };
        let colour = self.ink;
        let earlier = self.arrows.iter_mut().find(|it| it.tip == tip && it.colour == colour);
        match earlier {
            Some(arrow) => arrow.branches.push(branch.to_vec()),
            None => self.arrows.push(Arrow { branches: vec![branch.to_vec()], tip, colour }),
        }
    }
}
