//! A way for one arrow, by A* search. The best is short, and has few bends and few crossings.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter;

use super::Way;
use super::destination::Destination;
use super::ends::Exit;
use super::grid::Grid;
use crate::render::diagram::geometry::{Direction, GRID, Point};
use crate::render::diagram::lifetime::Lifetime;

/// The costs of going from one point to the next, and of turning.
pub const STEP: u32 = 4;
pub const BEND: u32 = 4 * STEP;

/// How hard a search tries.
#[derive(Clone, Copy)]
struct Effort {
    /// The cost of crossing another arrow.
    crossing: u32,
    /// The cost of being next to a box, which looks cramped and may hem its own arrows in.
    beside_box: u32,
    /// What the guess at the rest of the way is multiplied by. Above 1, the search makes straight
    /// for its goal, and may miss the best way.
    haste: u32,
    /// The most positions that it looks at.
    most_work: usize,
}

const CAREFUL: Effort =
    Effort { crossing: 5 * STEP, beside_box: STEP / 2, haste: 1, most_work: 12_000 };
const HASTY: Effort = Effort { crossing: 0, beside_box: 12 * STEP, haste: 12, most_work: 20_000 };
const DOGGED: Effort = Effort { crossing: 0, beside_box: 0, haste: 2, most_work: 100_000 };

/// How many positions the searches of one picture may look at before they all become hasty, and
/// before they give up. This bounds their time.
const CAREFUL_WORK: usize = 50_000;
const MOST_WORK: usize = 300_000;

/// A series may take as long as this many pictures.
const MOST_SHARES: usize = 10;

/// An arrow that has come to a point in some direction.
#[derive(Clone, Copy)]
pub struct Position {
    pub at: Point,
    pub direction: Direction,
}

/// The cheapest way that is known to a position.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The search that found it. What an earlier one found does not count.
    search: u32,
    cost: u32,
    /// The direction in which it came to the point before, unless it has just left its box.
    earlier: Option<Direction>,
}

/// An arrow to find a way for.
#[derive(Clone, Copy)]
pub struct Request<'r> {
    pub grid: &'r Grid,
    pub exits: &'r [Exit],
    pub destination: &'r Destination,
    pub lifetime: &'r Lifetime,
}

pub struct Search {
    visits: Vec<Visit>,
    searches: u32,
    work: usize,
    shares: usize,
}

impl Search {
    pub fn new(grid: &Grid, pictures: usize) -> Search {
        let visits = vec![Visit::default(); Direction::ALL.len() * grid.points];
        Search { visits, searches: 0, work: 0, shares: pictures.min(MOST_SHARES) }
    }

    pub fn way(&mut self, request: Request) -> Option<Way> {
        let efforts = [(CAREFUL, CAREFUL_WORK), (HASTY, MOST_WORK), (DOGGED, MOST_WORK)];
        let (last, rest) = efforts.into_iter().find_map(|(effort, limit)| {
            (self.work < limit * self.shares).then(|| self.search(request, effort))?
        })?;
        let way = self.way_to(request.grid, last);
        let first = way.first()?;
        let is_taken = |exit: &&Exit| exit.outside == first.at && exit.direction == first.direction;
        let exit = request.exits.iter().find(is_taken)?;
        let points = way.iter().map(|position| position.at).chain(rest).collect();
        Some(Way { exit: *exit, points })
    }

    /// The position from which the arrow ends, and the points that follow it.
    fn search(&mut self, request: Request, effort: Effort) -> Option<(Position, Vec<Point>)> {
        let Request { grid, exits, destination, lifetime } = request;
        self.searches += 1;
        let most_work = self.work + effort.most_work;
        let trunk = destination.nearest_trunk(exits.first()?.outside, grid, lifetime);
        let leaving = |exit: &Exit| {
            (Position { at: exit.outside, direction: exit.direction }, exit.cost, None)
        };
        let mut moves = Vec::from_iter(exits.iter().map(leaving));
        let mut queue = BinaryHeap::new();
        let mut reached = Vec::new();
        let mut best = None;
        let mut best_cost = u32::MAX;
        while self.work < most_work {
            for (position, cost, earlier) in moves.drain(..) {
                if let Some(cost) = self.arrive(request, effort, position, cost, earlier) {
                    let estimate = destination.estimate(position.at, trunk, effort.haste);
                    queue.push(Reverse((cost + estimate, estimate, reached.len())));
                    reached.push((position, cost));
                }
            }
            let Some(Reverse((_, _, next))) = queue.pop().filter(|it| it.0.0 < best_cost) else {
                break;
            };
            let (position, cost) = reached[next];
            if self.visit(grid, position)?.cost < cost || destination.is_head_on(position) {
                continue;
            }
            self.work += 1;
            if let Some((last, rest)) = destination.ending(position, grid, lifetime)
                && cost + last < best_cost
            {
                best_cost = cost + last;
                best = Some((position, rest));
            }
            let moving = |(next, more)| (next, cost + more, Some(position.direction));
            moves.extend(onward(grid, position, lifetime).map(moving));
        }
        best
    }

    /// Notes a way to `position`. Returns its whole cost, unless it is closed or is not worth taking.
    fn arrive(
        &mut self,
        Request { grid, lifetime, .. }: Request,
        effort: Effort,
        Position { at, direction }: Position,
        mut cost: u32,
        earlier: Option<Direction>,
    ) -> Option<u32> {
        let index = grid.index(at).filter(|&index| grid.is_open(index, direction, lifetime))?;
        cost += effort.crossing * u32::from(grid.has_line(index, direction.turned(), lifetime));
        cost += effort.beside_box * u32::from(grid.is_beside_box(index, lifetime));
        let visit = &mut self.visits[Direction::ALL.len() * index + direction as usize];
        // A hasty search would come back to one position again and again.
        let is_better = cost < visit.cost && effort.haste == 1;
        (visit.search != self.searches || is_better).then_some(())?;
        *visit = Visit { search: self.searches, cost, earlier };
        Some(cost)
    }

    fn visit(&self, grid: &Grid, position: Position) -> Option<Visit> {
        let index = grid.index(position.at)?;
        Some(self.visits[Direction::ALL.len() * index + position.direction as usize])
    }

    fn way_to(&self, grid: &Grid, last: Position) -> Vec<Position> {
        let before = |&position: &Position| {
            let direction = self.visit(grid, position)?.earlier?;
            Some(Position { at: position.at.toward(position.direction, -GRID), direction })
        };
        let mut way: Vec<Position> = iter::successors(Some(last), before).collect();
        way.reverse();
        way
    }
}

/// The next positions, each with the cost of the move. An arrow cannot turn where it crosses another.
fn onward(
    grid: &Grid,
    position: Position,
    lifetime: &Lifetime,
) -> impl Iterator<Item = (Position, u32)> {
    let Position { at, direction } = position;
    let sideways = direction.turned();
    let can_turn = grid.index(at).is_some_and(|index| grid.is_open(index, sideways, lifetime));
    let turns =
        [(sideways, BEND), (sideways.opposite(), BEND)].into_iter().filter(move |_| can_turn);
    iter::once((direction, 0)).chain(turns).map(move |(direction, cost)| {
        (Position { at: at.toward(direction, GRID), direction }, STEP + cost)
    })
}
