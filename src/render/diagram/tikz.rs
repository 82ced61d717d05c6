//! A figure as TikZ. A series is one picture, whose parts come and go as Beamer's overlays.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::Figure;
use super::geometry::Point;
use super::picture::{Arrow, CORNER, Colour, DOT_RADIUS, Font, Label, Mark, Pen};
use crate::render::latex;

/// The points in a unit. At this size, a typewriter font of 10 points fits the room that text has.
const UNIT: f32 = 0.625;

pub fn document(figure: &Figure) -> String {
    let body = body(figure);
    if figure.pictures.len() > 1 {
        return format!(
            r"\documentclass[aspectratio=169]{{beamer}}
\usepackage{{tikz}}
\setbeamertemplate{{navigation symbols}}{{}}
\setbeamersize{{text margin left=4mm, text margin right=4mm}}
\newcommand{{\cekmaxheight}}{{.92\textheight}}
\begin{{document}}
\begin{{frame}}
{body}\end{{frame}}
\end{{document}}
"
        );
    }
    // The page is the size of the picture, and a little more so that rounding cannot overfill it.
    let [width, height] = [figure.width, figure.height].map(|length| points(length) + 1.0);
    format!(
        r"\documentclass{{article}}
\usepackage[papersize={{{width}pt,{height}pt}},margin=0pt]{{geometry}}
\usepackage{{tikz}}
\pagestyle{{empty}}
\setlength{{\topskip}}{{0pt}}
\newcommand{{\cekmaxheight}}{{\textheight}}
\begin{{document}}
{body}\end{{document}}
"
    )
}

pub fn body(figure: &Figure) -> String {
    let Figure { width, height, .. } = *figure;
    let needs = if figure.pictures.len() > 1 { ", and a Beamer frame" } else { "" };
    let mut tex = format!(
        r"% ---- The body starts here. It can be pasted into any document. ----
% It needs \usepackage{{tikz}}{needs}. It works with pdfLaTeX, XeLaTeX and LuaLaTeX.
% It shrinks to fit the width of the line, and the height \cekmaxheight, which you may define.
\par\begingroup
{}\providecommand{{\cekmaxheight}}{{.8\textheight}}%
\pgfmathsetmacro{{\cekscale}}{{min(1, \linewidth / {}, \cekmaxheight / {})}}%
",
        latex::DEFINITIONS,
        points(width) + 0.5,
        points(height) + 0.5,
    );
    for colour in Colour::ALL {
        _ = writeln!(tex, r"\definecolor{{{}}}{{HTML}}{{{}}}%", name(colour), colour.hex());
    }
    _ = write!(
        tex,
        r"\centering\scalebox{{\cekscale}}{{\begin{{tikzpicture}}[x={UNIT}pt, y=-{UNIT}pt,
  cek text/.style={{anchor=base west, inner sep=0pt, outer sep=0pt}},
  cek code/.style={{cek text, font=\fontsize{{10}}{{12}}\selectfont}},
  cek small/.style={{cek text, font=\fontsize{{8}}{{10}}\selectfont}},
  cek round/.style={{rounded corners={}pt}},
",
        points(CORNER)
    );
    let paper = name(Colour::Paper);
    let styles = [Pen::Plain, Pen::Thick, Pen::Dashed, Pen::Faint].map(|pen| {
        let dashes = if pen == Pen::Dashed { ", densely dashed" } else { "" };
        let (colour, width) = (name(pen.colour()), pen.width() * UNIT);
        format!("  {}/.style={{draw={colour}, line width={width:.2}pt{dashes}}}", style(pen))
    });
    _ = writeln!(
        tex,
        "{}]\n\\fill[{paper}, use as bounding box] (0,0) rectangle ({width},{height});",
        styles.join(",\n")
    );
    for (mark, slides) in overlays(figure) {
        _ = match slides.len() == figure.pictures.len() {
            true => writeln!(tex, "{}", command(mark)),
            false => writeln!(tex, "\\only<{}>{{{}}}", ranges(&slides), command(mark)),
        };
    }
    tex + "\\end{tikzpicture}}\\par\\endgroup\n% ---- The body ends here. ----\n"
}

/// Each mark once, with the numbers of the slides that have it. Boxes are under all the rest.
fn overlays(figure: &Figure) -> Vec<(&Mark, Vec<usize>)> {
    let mut overlays = Vec::new();
    let mut indices = FxHashMap::default();
    for (picture, slide) in figure.pictures.iter().zip(1..) {
        for mark in &picture.marks {
            let index = *indices.entry(mark).or_insert(overlays.len());
            overlays.extend((index == overlays.len()).then(|| (mark, Vec::new())));
            let slides: &mut Vec<usize> = &mut overlays[index].1;
            slides.extend((slides.last() != Some(&slide)).then_some(slide));
        }
    }
    overlays.sort_by_key(|(mark, _)| match mark {
        Mark::Box { pen, .. } | Mark::Circle { pen, .. } => usize::from(*pen == Pen::Thick),
        Mark::Dot { .. } | Mark::Line { .. } | Mark::Arrow(_) | Mark::Label(_) => 2,
    });
    overlays
}

/// `1-3,7`
fn ranges(slides: &[usize]) -> String {
    let runs = slides.chunk_by(|one, next| one + 1 == *next).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run.iter().map(usize::to_string).collect(),
    });
    runs.collect::<Vec<_>>().join(",")
}

fn command(mark: &Mark) -> String {
    match *mark {
        Mark::Box { rect, is_rounded, fill, pen } => format!(
            r"\path[{}, fill={}{}] {} rectangle ({},{});",
            style(pen),
            name(fill),
            if is_rounded { ", cek round" } else { "" },
            pair(rect.top_left()),
            rect.right,
            rect.bottom
        ),
        Mark::Circle { centre, radius, fill, pen } => {
            let radius = points(radius);
            format!(
                r"\path[{}, fill={}] {} circle ({radius}pt);",
                style(pen),
                name(fill),
                pair(centre)
            )
        }
        Mark::Dot { centre, colour } => {
            format!(r"\fill[{}] {} circle ({}pt);", name(colour), pair(centre), points(DOT_RADIUS))
        }
        Mark::Line { ends, pen } => format!(r"\path[{}] {};", style(pen), line(&ends)),
        Mark::Arrow(ref it) => arrow(it).unwrap_or_default(),
        Mark::Label(Label { start, ref text, font, colour, .. }) => {
            let font = if font == Font::Small { "cek small" } else { "cek code" };
            format!(
                r"\node[{font}, text={}] at {} {{{}}};",
                name(colour),
                pair(start),
                latex::code(text)
            )
        }
    }
}

fn arrow(arrow: &Arrow) -> Option<String> {
    let (shafts, head) = arrow.shafts_and_head()?;
    let shafts: Vec<String> = shafts.iter().map(|shaft| line(shaft)).collect();
    let colour = name(arrow.colour);
    let plain = style(Pen::Plain);
    let shaft = format!(r"\path[{plain}, draw={colour}, cek round] {};", shafts.join("\n  "));
    Some(format!(r"{shaft} \fill[{colour}] {} -- cycle;", line(&head)))
}

fn style(pen: Pen) -> &'static str {
    match pen {
        Pen::Plain => "cek plain",
        Pen::Thick => "cek current",
        Pen::Dashed => "cek garbage",
        Pen::Faint => "cek faint",
    }
}

fn name(colour: Colour) -> &'static str {
    match colour {
        Colour::Ink => "cekink",
        Colour::Grey => "cekgrey",
        Colour::Paper => "cekpaper",
        Colour::Frame => "cekframe",
        Colour::Continuation => "cekcontinuation",
        Colour::Store => "cekstore",
        Colour::Data => "cekdata",
    }
}

fn line(points: &[Point]) -> String {
    points.iter().copied().map(pair).collect::<Vec<_>>().join(" -- ")
}

fn pair(point: Point) -> String {
    format!("({},{})", point.x, point.y)
}

fn points(length: i32) -> f32 {
    length as f32 * UNIT
}
