//! Reads a picture back from its SVG, and checks what a reader would see.

use unicode_width::UnicodeWidthStr;

pub type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub text: String,
    pub area: Area,
    pub is_bold: bool,
}

#[derive(Debug, Default)]
pub struct Drawing {
    pub size: Point,
    /// Rectangles and the circles of closures, each with its fill.
    pub boxes: Vec<(Area, String)>,
    pub labels: Vec<Label>,
    /// Each from its start, by its corners, to its tip.
    pub arrows: Vec<Vec<Point>>,
    pub lines: Vec<Vec<Point>>,
}

impl Area {
    fn between(one: Point, other: Point) -> Area {
        let [left, right] = [one.0.min(other.0), one.0.max(other.0)];
        Area { left, top: one.1.min(other.1), right, bottom: one.1.max(other.1) }
    }

    /// Two that only touch do not overlap.
    pub fn overlaps(self, other: Area) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    pub fn holds(self, (x, y): Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn contains(self, other: Area) -> bool {
        self.holds((other.left, other.top)) && self.holds((other.right, other.bottom))
    }
}

fn attribute<'e>(element: &'e str, name: &str) -> Option<&'e str> {
    element.split('>').next()?.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

fn points(text: &str) -> Vec<Point> {
    let pairs =
        text.split(' ').map(|it| it.trim_start_matches(['M', 'L', 'Q']).split_once(',').unwrap());
    pairs.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect()
}

fn segments(line: &[Point]) -> impl Iterator<Item = Area> {
    line.windows(2).map(|ends| Area::between(ends[0], ends[1]))
}

impl Drawing {
    pub fn read(svg: &str) -> Drawing {
        let mut drawing = Drawing::default();
        let mut branches: Vec<Vec<Point>> = Vec::new();
        for element in svg.split('<').filter(|it| !it.is_empty() && !it.starts_with('/')) {
            let number = |name| attribute(element, name).map_or(0.0, |it| it.parse().unwrap());
            let fill = attribute(element, "fill").unwrap_or_default().to_owned();
            let (x, y) = (number("x"), number("y"));
            let has_outline = attribute(element, "stroke").is_some();
            match element.split([' ', '>']).next().unwrap() {
                "svg" => drawing.size = (number("width"), number("height")),
                "rect" if has_outline => {
                    let corner = (x + number("width"), y + number("height"));
                    drawing.boxes.push((Area::between((x, y), corner), fill));
                }
                "circle" if has_outline => {
                    let [x, y, r] = ["cx", "cy", "r"].map(number);
                    drawing.boxes.push((Area::between((x - r, y - r), (x + r, y + r)), fill));
                }
                "path" if fill == "none" => {
                    // A rounded corner is `L start Q corner end`.
                    let branch = |text: &str| {
                        let all = points(text);
                        [all[0]].into_iter().chain(all.into_iter().skip(2).step_by(3)).collect()
                    };
                    branches = attribute(element, "d").unwrap().split(" M").map(branch).collect();
                }
                "path" => drawing.lines.push(points(attribute(element, "d").unwrap())),
                "polygon" => {
                    let tip = points(attribute(element, "points").unwrap())[0];
                    branches.iter_mut().for_each(|branch| branch.push(tip));
                    drawing.arrows.append(&mut branches);
                }
                "text" => {
                    let escapes = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
                    let escaped = element.split_once('>').unwrap().1.to_owned();
                    let text =
                        escapes.iter().fold(escaped, |text, (from, to)| text.replace(from, to));
                    let size =
                        attribute(element, "font-size").map_or(14.0, |it| it.parse().unwrap());
                    // These are the proportions of DejaVu Sans Mono, the widest of the fonts.
                    let right = x + 0.602 * size * text.width() as f64;
                    let area = Area::between((x, y - 0.76 * size), (right, y + 0.24 * size));
                    let is_bold = attribute(element, "font-weight").is_some();
                    drawing.labels.push(Label { text, area, is_bold });
                }
                "rect" | "circle" | "title" => {}
                other => panic!("the picture has an element `{other}`"),
            }
        }
        drawing
    }

    pub fn has(&self, text: &str) -> bool {
        self.labels.iter().any(|label| label.text.contains(text))
    }

    /// The first thing that is wrong with the picture.
    pub fn flaw(&self) -> Option<String> {
        self.overlap().or_else(|| self.stray_arrow()).or_else(|| self.outside())
    }

    fn overlap(&self) -> Option<String> {
        for (index, (area, _)) in self.boxes.iter().enumerate() {
            if let Some(other) = self.boxes[..index].iter().find(|other| other.0.overlaps(*area)) {
                return Some(format!("two boxes overlap: {area:?} and {other:?}"));
            }
        }
        for (index, label) in self.labels.iter().enumerate() {
            let spills =
                |(area, _): &(Area, _)| area.overlaps(label.area) && !area.contains(label.area);
            let crosses = |line: &Vec<Point>| segments(line).any(|it| it.overlaps(label.area));
            if self.labels[..index].iter().any(|other| other.area.overlaps(label.area)) {
                return Some(format!("another label is over {label:?}"));
            } else if self.boxes.iter().any(spills) {
                return Some(format!("the edge of a box crosses {label:?}"));
            } else if self.arrows.iter().chain(&self.lines).any(crosses) {
                return Some(format!("a line crosses {label:?}"));
            }
        }
        None
    }

    fn stray_arrow(&self) -> Option<String> {
        for (index, arrow) in self.arrows.iter().enumerate() {
            let tip = arrow[arrow.len() - 1];
            let mut others = self.boxes.iter().filter(|(area, _)| !area.holds(arrow[0]));
            if others.any(|(area, _)| segments(arrow).any(|it| it.overlaps(*area))) {
                return Some(format!("an arrow runs through a box: {arrow:?}"));
            }
            let is_shared = |one: Area, other: Area| {
                let across = one.right.min(other.right) - one.left.max(other.left);
                let down = one.bottom.min(other.bottom) - one.top.max(other.top);
                across.min(down) >= 0.0 && across.max(down) > 0.0
            };
            let runs_with = |other: &&Vec<Point>| {
                segments(arrow).any(|one| segments(other).any(|other| is_shared(one, other)))
            };
            let has_same_end = |other: &Vec<Point>| {
                let ends = [tip, other[other.len() - 1]];
                self.boxes.iter().any(|(area, _)| ends.iter().all(|&end| area.holds(end)))
                    || ends[0] == ends[1]
            };
            if let Some(other) =
                self.arrows[..index].iter().filter(runs_with).find(|it| !has_same_end(it))
            {
                return Some(format!("arrows to two boxes run together: {arrow:?} and {other:?}"));
            }
        }
        None
    }

    fn outside(&self) -> Option<String> {
        let picture = Area::between((2.0, 2.0), (self.size.0 - 2.0, self.size.1 - 2.0));
        let boxes = self.boxes.iter().map(|(area, _)| *area);
        let lines = self.arrows.iter().chain(&self.lines).flat_map(|line| segments(line));
        let mut all = boxes.chain(lines).chain(self.labels.iter().map(|label| label.area));
        all.find(|&area| !picture.contains(area))
            .map(|area| format!("{area:?} is outside the picture"))
    }
}
