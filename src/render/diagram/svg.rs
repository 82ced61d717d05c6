//! A picture as SVG. It refers to nothing outside itself, and has no style sheet and no ids, so it
//! can also be pasted into a page.

use std::fmt::Write;

use super::Figure;
use super::geometry::Point;
use super::picture::{Arrow, CORNER, Colour, DOT_RADIUS, Font, Label, Mark, Pen, Picture};
use crate::wording::words::markup_escaped;

/// Each has characters that are at most 0.602 of its size wide.
const FONTS: &str =
    "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', 'Courier New', monospace";

/// The characters besides ASCII that all those fonts have, at their usual width.
const USUAL_SYMBOLS: &str = "λρσκε□…";

pub fn document(figure: &Figure, picture: &Picture) -> String {
    let Figure { width, height, .. } = figure;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="14" xml:space="preserve">
<title>The environment diagram at step {}</title>
<rect width="{width}" height="{height}" fill="{}"/>
"#,
        picture.step,
        paint(Colour::Paper)
    );
    picture.marks.iter().for_each(|mark| _ = writeln!(svg, "{}", element(mark)));
    svg + "</svg>\n"
}

fn element(mark: &Mark) -> String {
    match *mark {
        Mark::Box { rect, is_rounded, fill, pen } => format!(
            r#"<rect x="{}" y="{}" width="{}" height="{}" rx="{}" fill="{}" {}/>"#,
            rect.left,
            rect.top,
            rect.width(),
            rect.height(),
            if is_rounded { CORNER } else { 0 },
            paint(fill),
            stroke(pen)
        ),
        Mark::Circle { centre: Point { x, y }, radius, fill, pen } => {
            format!(
                r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{}" {}/>"#,
                paint(fill),
                stroke(pen)
            )
        }
        Mark::Dot { centre: Point { x, y }, colour } => {
            format!(r#"<circle cx="{x}" cy="{y}" r="{DOT_RADIUS}" fill="{}"/>"#, paint(colour))
        }
        Mark::Line { ends: [from, to], pen } => {
            format!(r#"<path d="M{} L{}" {}/>"#, pair(from), pair(to), stroke(pen))
        }
        Mark::Arrow(ref it) => arrow(it).unwrap_or_default(),
        Mark::Label(ref it) => label(it),
    }
}

fn arrow(arrow: &Arrow) -> Option<String> {
    let (shafts, head) = arrow.shafts_and_head()?;
    let shafts: Vec<String> = shafts.iter().filter_map(|shaft| rounded(shaft)).collect();
    let colour = paint(arrow.colour);
    Some(format!(
        r#"<path d="{}" fill="none" stroke="{colour}" stroke-width="{}"/><polygon points="{}" fill="{colour}"/>"#,
        shafts.join(" "),
        Pen::Plain.width(),
        head.map(pair).join(" ")
    ))
}

/// A line through `points`, with its corners rounded.
fn rounded(points: &[Point]) -> Option<String> {
    let mut path = format!("M{}", pair(*points.first()?));
    for &[before, corner, after] in points.array_windows() {
        let [start, end] = [before, after].map(|it| corner.toward(corner.direction_to(it), CORNER));
        _ = write!(path, " L{} Q{} {}", pair(start), pair(corner), pair(end));
    }
    Some(format!("{path} L{}", pair(*points.last()?)))
}

fn label(label: &Label) -> String {
    let Label { start: Point { x, y }, width, text, font, colour } = label;
    let font = match font {
        Font::Code => "",
        Font::Title => r#" font-weight="bold""#,
        Font::Small => r#" font-size="11""#,
    };
    // Other characters may come from any font, so their text is made to fit the room that it has.
    let is_usual = text.chars().all(|it| it.is_ascii() || USUAL_SYMBOLS.contains(it));
    let length = match is_usual {
        true => String::new(),
        false => format!(r#" textLength="{width}" lengthAdjust="spacingAndGlyphs""#),
    };
    format!(
        r#"<text x="{x}" y="{y}" fill="{}"{font}{length}>{}</text>"#,
        paint(*colour),
        markup_escaped(text)
    )
}

fn stroke(pen: Pen) -> String {
    let dashes = if pen == Pen::Dashed { r#" stroke-dasharray="4 3""# } else { "" };
    format!(r#"stroke="{}" stroke-width="{}"{dashes}"#, paint(pen.colour()), pen.width())
}

fn paint(colour: Colour) -> String {
    format!("#{}", colour.hex())
}

fn pair(point: Point) -> String {
    format!("{},{}", point.x, point.y)
}
