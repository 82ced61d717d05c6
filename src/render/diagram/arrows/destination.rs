//! Where an arrow may end: at its box, or by joining an earlier arrow to that box.

use rustc_hash::FxHashMap;

use super::ends::Port;
use super::grid::Grid;
use super::search::{BEND, Position, STEP};
use crate::render::diagram::geometry::{Direction, GRID, Point, Rect};
use crate::render::diagram::lifetime::Lifetime;

/// The cost of joining another arrow, where each had better have a head of its own.
const JOINING: u32 = 3 * BEND;

/// A box, and the arrows that have found their way to it.
pub struct Destination {
    outline: Rect,
    ports: FxHashMap<Point, Port>,
    /// For each point of those arrows, the way on, and how many steps are left.
    trunks: FxHashMap<Point, (Direction, u32)>,
    joining: u32,
}

impl Destination {
    /// Arrows join as soon as they can if the box `is_frame`, since a frame may have very many.
    pub fn new(outline: Rect, ports: Vec<Port>, is_frame: bool) -> Destination {
        let ports = ports.into_iter().map(|port| (port.outside, port)).collect();
        let joining = if is_frame { 0 } else { JOINING };
        Destination { outline, ports, trunks: FxHashMap::default(), joining }
    }

    pub fn add(&mut self, path: &[Point]) {
        for (steps, pair) in path.windows(2).rev().enumerate() {
            self.trunks.entry(pair[0]).or_insert((pair[0].direction_to(pair[1]), steps as u32));
        }
    }

    /// The point nearest to `start` at which an earlier arrow can be joined.
    pub fn nearest_trunk(&self, start: Point, grid: &Grid, lifetime: &Lifetime) -> Option<Point> {
        let mut trunks = Vec::from_iter(self.trunks.iter().map(|(&at, &(onward, _))| (at, onward)));
        trunks.sort_unstable_by_key(|(at, _)| (at.distance_to(start), at.x, at.y));
        let can_join = |&(at, onward): &_| self.rest_from(at, onward, grid, lifetime).is_some();
        trunks.into_iter().find(can_join).map(|(at, _)| at)
    }

    /// Whether `position` meets an earlier arrow head on. The two would look like one line between
    /// their starts.
    pub fn is_head_on(&self, Position { at, direction }: Position) -> bool {
        let ahead = self.trunks.get(&at.toward(direction, GRID));
        ahead.is_some_and(|&(onward, _)| onward == direction.opposite())
    }

    /// The cost of ending from `position`, and the points that follow it, if it can end there.
    pub fn ending(
        &self,
        Position { at, direction }: Position,
        grid: &Grid,
        lifetime: &Lifetime,
    ) -> Option<(u32, Vec<Point>)> {
        let trunk = self.trunks.get(&at);
        let joining = trunk.map(|&(onward, steps)| (onward, self.joining + steps * STEP / 4));
        let arriving = self.ports.get(&at).map(|port| (port.inward, port.cost));
        let ways = joining.into_iter().chain(arriving);
        ways.filter(|&(onward, _)| onward != direction.opposite()).find_map(|(onward, cost)| {
            let turning = if onward == direction { 0 } else { BEND };
            Some((cost + turning, self.rest_from(at, onward, grid, lifetime)?))
        })
    }

    /// The points after `at`, up to the box. In a series the way may be shut, if the arrow that found
    /// it is there at other steps.
    fn rest_from(
        &self,
        at: Point,
        onward: Direction,
        grid: &Grid,
        lifetime: &Lifetime,
    ) -> Option<Vec<Point>> {
        let mut rest = Vec::new();
        let mut next = Some((at, onward));
        while let Some((from, onward)) = next {
            let to = from.toward(onward, GRID);
            let is_open = |at| grid.index(at).is_some_and(|it| grid.is_open(it, onward, lifetime));
            next = self.trunks.get(&to).map(|&(onward, _)| (to, onward));
            (is_open(from) && (next.is_none() || is_open(to))).then_some(())?;
            rest.push(to);
        }
        Some(rest)
    }

    /// A guess at the cost from `at` onward, by way of the box or of a point on another arrow.
    /// Its length counts `haste` times over.
    pub fn estimate(&self, at: Point, trunk: Option<Point>, haste: u32) -> u32 {
        let to = |goal: Point| {
            let bend = if at.x != goal.x && at.y != goal.y { BEND } else { 0 };
            (at.distance_to(goal) / GRID) as u32 * STEP * haste + bend
        };
        let direct = to(self.outline.grown(GRID).nearest(at));
        trunk.map_or(direct, |trunk| direct.min(to(trunk) + self.joining))
    }
}
