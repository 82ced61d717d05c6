//! Arranges linked objects as a textbook does: a list runs to the right, and its items hang below it.
//!
//! Each object belongs to one block. One that is shared goes into the first that reaches it, and is
//! then only pointed at by the others.

use std::mem;

use super::plan::{Plan, is_row};
use super::shape::{ROW, Shape};
use crate::render::diagram::geometry::{GRID, Point, Rect, point};
use crate::render::diagram::lifetime::Lifetime;
use crate::render::diagram::scene::Form;

/// Past this width, a list goes on in another line.
const LINE_WIDTH: i32 = 70 * GRID;

/// Objects that are nested deeper start blocks of their own. It bounds the recursion.
const MOST_DEPTH: usize = 32;

/// If more names than this point into lists, each pair goes beside its name, to keep the arrows short.
const MOST_NAMED_PARTS: usize = 12;

/// The length of the arrow from one pair to the next.
const LINK: i32 = ROW;

/// Some objects, in their places relative to one another.
pub struct Block {
    /// Indices of plans. The first is the head, from which the others are reached.
    pub members: Vec<usize>,
    pub bounds: Rect,
    pub lifetime: Lifetime,
}

struct Arranger<'a> {
    plans: &'a [Plan],
    shapes: &'a mut [Shape],
    is_taken: Vec<bool>,
    /// How much wider than usual the gaps are.
    extra: i32,
}

/// Arranges all the objects. For each plan, it gives the block that it is the head of, if any.
pub fn blocks(plans: &[Plan], shapes: &mut [Shape], extra: i32) -> Vec<Option<Block>> {
    let mut is_part = vec![false; plans.len()];
    // Objects that have names, in the order of those.
    let mut heads = Vec::new();
    for (index, plan) in plans.iter().enumerate() {
        let objects =
            plan.links().map(|link| link.to).filter(|&to| to != index && plans[to].is_object());
        match plan.form {
            Form::Frame | Form::Names | Form::Cell => heads.extend(objects),
            _ => objects.for_each(|to| is_part[to] |= plan.is_object()),
        }
    }
    let mut is_named = vec![false; plans.len()];
    heads.retain(|&head| !mem::replace(&mut is_named[head], true));
    heads.extend((0..plans.len()).filter(|&index| plans[index].is_object() && !is_named[index]));
    let named_parts = heads.iter().filter(|&&head| is_named[head] && is_part[head]).count();
    // A closure that has a name stays beside it, even if it is in a list as well.
    let stays_with_name = |index: usize| {
        !is_part[index] || plans[index].form == Form::Closure || named_parts > MOST_NAMED_PARTS
    };
    let is_first = |index: usize| is_named[index] && stays_with_name(index);
    heads.sort_by_key(|&index| (!is_first(index), !is_named[index], is_part[index]));
    let is_taken = (0..plans.len()).map(|index| !plans[index].is_object() || is_first(index));
    let mut arranger = Arranger { plans, shapes, is_taken: is_taken.collect(), extra };
    let mut blocks = Vec::from_iter(plans.iter().map(|_| None));
    for head in heads {
        if is_first(head) || arranger.take(head) {
            blocks[head] = Some(arranger.block(head, 0));
        }
    }
    blocks
}

impl Block {
    pub fn move_by(&mut self, by: Point, shapes: &mut [Shape]) {
        self.members.iter().for_each(|&member| shapes[member].move_by(by));
        self.bounds = self.bounds.moved(by);
    }

    fn add(&mut self, other: Block) {
        self.members.extend(other.members);
        self.bounds = self.bounds.union(other.bounds);
        self.lifetime.add(&other.lifetime);
    }
}

impl Arranger<'_> {
    /// Returns whether the object was still free.
    fn take(&mut self, index: usize) -> bool {
        !mem::replace(&mut self.is_taken[index], true)
    }

    fn block(&mut self, head: usize, depth: usize) -> Block {
        match is_row(self.plans[head].form) {
            true => self.list(head, depth),
            false => self.with_parts_beside(head, depth),
        }
    }

    fn alone(&self, index: usize) -> Block {
        let lifetime = self.plans[index].lifetime.clone();
        Block { members: vec![index], bounds: self.shapes[index].bounds(), lifetime }
    }

    /// The blocks of what `index` points at, each with the dot of its slot.
    fn parts(&mut self, index: usize, depth: usize) -> Vec<(Point, Block)> {
        let plans = self.plans;
        let slots = plans[index].slots.iter().enumerate().filter(|_| depth < MOST_DEPTH);
        let links =
            slots.flat_map(|(slot, plan)| plan.links.iter().map(move |link| (slot, link.to)));
        let free: Vec<_> = links.filter(|&(_, to)| self.take(to)).collect();
        let part = |(slot, to): (usize, usize)| {
            (self.shapes[index].slots[slot].dot, self.block(to, depth + 1))
        };
        free.into_iter().map(part).collect()
    }

    /// A box with its slots one above another, and what they point at on its right.
    fn with_parts_beside(&mut self, index: usize, depth: usize) -> Block {
        let mut whole = self.alone(index);
        let parts = self.parts(index, depth);
        let left = whole.bounds.right + LINK + self.extra + GRID * (parts.len() as i32 - 1);
        let mut free_from = whole.bounds.top;
        for (dot, mut part) in parts {
            let entrance = self.shapes[part.members[0]].entrance;
            let down = (dot.y - entrance).max(free_from - part.bounds.top);
            part.move_by(point(left - part.bounds.left, down), self.shapes);
            free_from = part.bounds.bottom + ROW + self.extra;
            whole.add(part);
        }
        whole
    }

    /// `head` and the pairs that follow it, in lines, each with its parts below it.
    fn list(&mut self, head: usize, depth: usize) -> Block {
        let mut spine = vec![head];
        while let Some(next) = spine.last().and_then(|&last| self.successor(last))
            && self.take(next)
        {
            spine.push(next);
        }
        let tallest = spine.iter().map(|&index| self.shapes[index].outline.height()).max();
        let tallest = tallest.unwrap_or(0);
        let mut whole: Option<Block> = None;
        let mut baseline = tallest;
        // Where the next pair may start, and where the next parts may.
        let mut free = [0, i32::MIN / 2];
        for index in spine {
            let mut item = self.alone(index);
            let own = item.bounds;
            let parts = self.parts_below(index, depth);
            let parts_left = parts.as_ref().map(|parts| parts.bounds.left);
            let mut left = parts_left.map_or(free[0], |parts| free[0].max(free[1] - parts));
            if let (Some(whole), true) = (&whole, left + own.width() > LINE_WIDTH) {
                baseline = whole.bounds.bottom + ROW + self.extra + tallest;
                free[1] = i32::MIN / 2;
                left = 0;
            }
            free[0] = left + own.width() + LINK + self.extra;
            if let Some(parts) = parts {
                free[1] = left + parts.bounds.right + ROW + self.extra;
                item.add(parts);
            }
            item.move_by(point(left, baseline - own.bottom), self.shapes);
            match &mut whole {
                Some(whole) => whole.add(item),
                None => whole = Some(item),
            }
        }
        whole.unwrap_or_else(|| self.alone(head))
    }

    /// What comes after `index` in a list: a pair's tail, or the only link of a small record.
    fn successor(&self, index: usize) -> Option<usize> {
        let plan = &self.plans[index];
        let (last, others) = plan.slots.split_last()?;
        let is_link = match plan.form {
            Form::Pair => true,
            Form::Record => others.len() <= 1 && others.iter().all(|slot| slot.links.is_empty()),
            _ => false,
        };
        last.links.first().map(|link| link.to).filter(|&to| is_link && is_row(self.plans[to].form))
    }

    /// The parts of `index` side by side, each as near as it can be to straight below its slot.
    fn parts_below(&mut self, index: usize, depth: usize) -> Option<Block> {
        let parts = self.parts(index, depth);
        let count = parts.len() as i32;
        let mut whole: Option<Block> = None;
        let mut top = 0;
        let mut free = i32::MIN / 2;
        let mut furthest_push = 0;
        for (dot, mut part) in parts {
            let wanted = dot.x - self.landing(part.members[0]);
            let mut across = wanted.max(free - part.bounds.left);
            if let Some(whole) =
                whole.as_ref().filter(|_| part.bounds.right + across > 2 * LINE_WIDTH)
            {
                top = whole.bounds.bottom + ROW + GRID + self.extra;
                across = whole.bounds.left - part.bounds.left;
            }
            furthest_push = furthest_push.max(across - wanted);
            part.move_by(point(across, top - part.bounds.top), self.shapes);
            free = part.bounds.right + ROW + self.extra;
            match &mut whole {
                Some(whole) => whole.add(part),
                None => whole = Some(part),
            }
        }
        // Arrows that have to bend need room to do it in, and then spread to both sides.
        let lanes = if furthest_push > 0 { (count + 1) / 2 } else { 0 };
        let top = self.shapes[index].outline.bottom + LINK + self.extra + GRID * lanes;
        let back = furthest_push / (2 * GRID) * GRID;
        whole.iter_mut().for_each(|whole| whole.move_by(point(-back, top), self.shapes));
        whole
    }

    /// The x at which an arrow from above arrives.
    fn landing(&self, index: usize) -> i32 {
        self.shapes[index].landing(self.plans[index].form)
    }
}
