//! Finds a way for each arrow, along the grid and around the boxes.
//!
//! Two arrows may cross, but they run together only if they go to the same box. So wherever a line is
//! followed, it has one end.

mod destination;
mod ends;
mod grid;
mod search;

use std::collections::{BTreeMap, VecDeque};
use std::mem;

use rustc_hash::FxHashMap;

use super::geometry::{GRID, Point, Rect};
use super::layout::Layout;
use super::lifetime::Lifetime;
use super::scene::Form;
use destination::Destination;
use ends::{Exit, Source, exits, ports};
use grid::Grid;
use search::{Request, Search};

/// How many times arrows may be taken up to let another through.
const MOST_RETRIES: usize = 12;

/// An arrow from one box to another, by their indices. It leaves a slot, or else is to a parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Connection {
    pub from: usize,
    pub slot: Option<usize>,
    pub to: usize,
}

/// The start, the corners and the tip of each arrow.
pub type Routes = FxHashMap<Connection, Vec<Point>>;

struct Wanted<'l> {
    connection: Connection,
    lifetime: &'l Lifetime,
    /// The usual one comes first.
    exits: Vec<Exit>,
    distance: i32,
}

/// The way that an arrow takes: its exit, and the points from just outside that to its tip.
struct Way {
    exit: Exit,
    points: Vec<Point>,
}

/// How many arrows have far to go among the objects. They need wider gaps there.
pub fn long_among_objects(layout: &Layout) -> usize {
    let is_long = |arrow: &&Wanted| {
        let Connection { from, to, .. } = arrow.connection;
        let is_level = arrow.exits[0].start.y == layout.shapes[to].entrance;
        layout.plans[from].is_object() && arrow.distance > 20 * GRID && !is_level
    };
    let mut counts = vec![0; layout.pictures];
    for arrow in wanted(layout).iter().filter(is_long) {
        arrow.lifetime.pictures().for_each(|picture| counts[picture] += 1);
    }
    counts.into_iter().max().unwrap_or(0)
}

/// It gives `None` if some arrow has no way through, or finding them takes too long.
pub fn route(layout: &Layout) -> Option<Routes> {
    let mut grid = Grid::of(layout)?;
    let mut search = Search::new(&grid, layout.pictures);
    let bundles = bundles(layout);
    bundles.iter().flatten().for_each(|arrow| grid.reserve(arrow.exits[0], arrow.lifetime));
    let mut ways: Vec<Vec<Way>> = bundles.iter().map(|_| Vec::new()).collect();
    let mut waiting = VecDeque::from_iter(0..bundles.len());
    let mut retries = 0;
    while let Some(next) = waiting.pop_front() {
        let stuck = match lay(&bundles[next], layout, &mut grid, &mut search) {
            Ok(found) => {
                ways[next] = found;
                continue;
            }
            Err(stuck) => stuck,
        };
        // The arrows that hem it in are taken up, and find other ways after it.
        let around_ends = [
            Rect::around(stuck.exits[0].outside, 2 * GRID),
            layout.shapes[stuck.connection.to].outline.grown(GRID),
        ];
        let is_near = |&at: &Point| around_ends.iter().any(|it| it.nearest(at) == at);
        let is_in_the_way = |index: &usize| {
            let mut each = bundles[*index].iter().zip(&ways[*index]);
            each.any(|(arrow, way)| {
                arrow.lifetime.meets(stuck.lifetime) && way.points.iter().any(is_near)
            })
        };
        let in_the_way = Vec::from_iter((0..bundles.len()).filter(is_in_the_way));
        retries += 1;
        (!in_the_way.is_empty() && retries <= MOST_RETRIES).then_some(())?;
        for index in in_the_way.into_iter().rev() {
            for (arrow, way) in bundles[index].iter().zip(mem::take(&mut ways[index])) {
                grid.take_up(&way, arrow.lifetime);
            }
            bundles[index].iter().for_each(|arrow| grid.reserve(arrow.exits[0], arrow.lifetime));
            waiting.push_front(index);
        }
        waiting.push_front(next);
    }
    let all = bundles.iter().flatten().zip(ways.iter().flatten());
    Some(all.map(|(arrow, way)| (arrow.connection, way.corners())).collect())
}

/// Finds ways for the arrows of one bundle, and takes their points. If one has no way, it gives that.
fn lay<'w>(
    bundle: &'w [Wanted<'w>],
    layout: &Layout,
    grid: &mut Grid,
    search: &mut Search,
) -> Result<Vec<Way>, &'w Wanted<'w>> {
    let Some(first) = bundle.first() else { return Ok(Vec::new()) };
    let to = first.connection.to;
    let (plan, shape) = (&layout.plans[to], &layout.shapes[to]);
    let ports = ports(plan, shape, source(layout, first.connection));
    let mut destination = Destination::new(shape.outline, ports, plan.form == Form::Frame);
    bundle.iter().for_each(|arrow| grid.release(arrow.exits[0], arrow.lifetime));
    let mut ways = Vec::new();
    for arrow in bundle {
        let Wanted { exits, lifetime, .. } = arrow;
        let way = search
            .way(Request { grid, exits, destination: &destination, lifetime })
            .ok_or(arrow)?;
        destination.add(&way.points);
        ways.push(way);
    }
    bundle.iter().zip(&ways).for_each(|(arrow, way)| grid.lay(way, arrow.lifetime));
    Ok(ways)
}

/// The arrows that may join, because they go to one box. Short ones come first, and so are straight.
fn bundles(layout: &Layout) -> Vec<Vec<Wanted<'_>>> {
    let mut bundles: BTreeMap<(usize, bool), Vec<Wanted>> = BTreeMap::new();
    for arrow in wanted(layout) {
        let Connection { to, slot, .. } = arrow.connection;
        bundles.entry((to, slot.is_none())).or_default().push(arrow);
    }
    let mut bundles = Vec::from_iter(bundles.into_values());
    bundles.iter_mut().for_each(|bundle| bundle.sort_by_key(|arrow| arrow.distance));
    bundles.sort_by_key(|bundle| bundle.last().map(|arrow| arrow.distance));
    bundles
}

fn source(layout: &Layout, Connection { from, slot, to }: Connection) -> Source {
    let is_above = layout.shapes[from].outline.bottom < layout.shapes[to].outline.top;
    match (slot, layout.plans[from].form) {
        (None, _) => Source::Children,
        (Some(_), Form::Record) if is_above => Source::RecordAbove,
        (Some(_), _) => Source::Elsewhere,
    }
}

fn wanted(layout: &Layout) -> Vec<Wanted<'_>> {
    let mut wanted = Vec::new();
    for (from, (plan, shape)) in layout.plans.iter().zip(&layout.shapes).enumerate() {
        let slots = plan.slots.iter().enumerate().map(|(slot, it)| (Some(slot), &it.links));
        for (slot, links) in slots.chain([(None, &plan.parents)]) {
            for link in links {
                let exits = exits(plan, shape, slot);
                let start = exits[0].start;
                let distance = layout.shapes[link.to].outline.nearest(start).distance_to(start);
                let connection = Connection { from, slot, to: link.to };
                wanted.push(Wanted { connection, lifetime: &link.lifetime, exits, distance });
            }
        }
    }
    wanted
}

impl Way {
    /// Its start, the points at which it turns, and its tip.
    fn corners(&self) -> Vec<Point> {
        let mut corners = vec![self.exit.start];
        for &next in &self.points {
            if let [.., before, last] = corners[..]
                && before.direction_to(last) == last.direction_to(next)
            {
                corners.pop();
            }
            corners.push(next);
        }
        corners
    }
}
