//! Gives every box its height on the page. A binding is level with its cell and with what it points
//! at, so most arrows are straight, and a frame stretches to make room for that.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::mem;

use super::blocks::Block;
use super::plan::{Link, Plan};
use super::shape::{ROW, Shape, Widths, header_height};
use crate::render::diagram::geometry::{GRID, point};
use crate::render::diagram::lifetime::Skyline;
use crate::render::diagram::scene::{Form, Key};

/// The gap between the stack and the control, which has room for a heading.
const ABOVE_CONTROL: i32 = 3 * GRID;

pub struct Rows<'a> {
    plans: &'a [Plan],
    shapes: &'a mut [Shape],
    /// Those that have no place yet, by their heads.
    blocks: Vec<Option<Block>>,
    is_placed: Vec<bool>,
    frames: Skyline,
    store: Skyline,
    objects: Skyline,
    /// How much wider than usual the gaps are.
    extra: i32,
}

impl<'a> Rows<'a> {
    pub fn new(
        plans: &'a [Plan],
        shapes: &'a mut [Shape],
        blocks: Vec<Option<Block>>,
        pictures: usize,
        extra: i32,
    ) -> Rows<'a> {
        let [frames, store, objects] = [(); 3].map(|()| Skyline::new(pictures));
        Rows {
            plans,
            shapes,
            blocks,
            is_placed: vec![false; plans.len()],
            frames,
            store,
            objects,
            extra,
        }
    }

    /// Each column's boxes are left with their left edges at 0.
    pub fn place_all(mut self) {
        let plans = self.plans;
        let of_form =
            |forms: &'static [Form]| plans.iter().filter(move |it| forms.contains(&it.form));
        let widths = Widths::shared_by(of_form(&[Form::Cell]));
        for (index, plan) in plans.iter().enumerate().filter(|(_, it)| it.form == Form::Cell) {
            self.shapes[index] = Shape::compact(plan, widths);
        }
        let widths = Widths::shared_by(of_form(&[Form::Frame, Form::Names]));
        frames_in_order(plans).into_iter().for_each(|frame| self.place_frame(frame, widths));
        for index in self.place_stack() {
            for (slot, planned) in plans[index].slots.iter().enumerate() {
                let level = self.shapes[index].slots[slot].dot.y;
                planned.links.iter().for_each(|link| self.place_from(link.to, level));
            }
        }
        let mut rest = Vec::from_iter(0..plans.len());
        rest.sort_by_key(
            |&index| if let Key::Cell(name) = plans[index].key { Some(name) } else { None },
        );
        rest.into_iter().for_each(|index| self.place_from(index, 0));
    }

    /// The continuation grows downward, as the frames do, and the control is below it. Returns them.
    fn place_stack(&mut self) -> Vec<usize> {
        let plans = self.plans;
        let depth = |index: usize| match plans[index].key {
            Key::Pending(depth) => Some(depth),
            key => (key == Key::Control).then_some(usize::MAX),
        };
        let mut stack = Vec::from_iter((0..plans.len()).filter(|&index| depth(index).is_some()));
        stack.sort_by_key(|&index| depth(index));
        let of_form = |form| Widths::shared_by(plans.iter().filter(|plan| plan.form == form));
        let (pending, control) = (of_form(Form::Pending), of_form(Form::Control));
        let inner = pending.inner.max(control.inner - pending.margin);
        let mut top = 0;
        for &index in &stack {
            let mut widths = Widths { inner, ..pending };
            if plans[index].form == Form::Control {
                widths = Widths { margin: 0, inner: inner + pending.margin };
                top += if top > 0 { ABOVE_CONTROL } else { 0 };
            }
            self.shapes[index] = Shape::compact(&plans[index], widths);
            self.shapes[index].move_by(point(0, top));
            top = self.shapes[index].outline.bottom;
        }
        stack
    }

    fn place_frame(&mut self, index: usize, widths: Widths) {
        let plan = &self.plans[index];
        self.is_placed[index] = true;
        let header = header_height(plan.form);
        let guests = self.guests_of(index);
        let mut bottom = self.frames.free_from(&plan.lifetime) + header;
        if let Some(&guest) = guests.first().filter(|_| plan.links().next().is_none()) {
            bottom = bottom.max(self.highest_level(guest) - GRID + header);
        }
        let mut top = bottom - header;
        let mut tops = Vec::new();
        let mut reach = 0;
        for slot in &plan.slots {
            let own: Vec<&Link> = slot.links.iter().filter(|link| !self.waits(link.to)).collect();
            let level = own.first().map_or(0, |link| self.clear_level(link)).max(bottom + GRID);
            if bottom == top + header {
                top = level - GRID - header;
            }
            for link in own {
                self.place_from(link.to, level);
                // No cell may be put in the arrow's way.
                self.store.fill(&link.lifetime, level + GRID);
                reach = reach.max(self.return_level(link.to, index));
            }
            tops.push(level - GRID);
            bottom = level - GRID + slot.height();
        }
        for guest in guests {
            self.place_from(guest, top + GRID);
        }
        let bottom = bottom.max(reach + GRID);
        self.shapes[index] = Shape::stretched(plan, widths, top, &tops, bottom);
        let gap = if plan.form == Form::Names { GRID } else { ROW + self.extra };
        self.frames.fill(&plan.lifetime, bottom + gap);
    }

    /// The frame that `index` has as its environment, if it is a closure.
    fn home(&self, index: usize) -> Option<usize> {
        let plan = &self.plans[index];
        plan.links().next().filter(|_| plan.form == Form::Closure).map(|link| link.to)
    }

    /// Whether `index` is a closure that is to go beside its own frame, further down.
    fn waits(&self, index: usize) -> bool {
        self.home(index).is_some_and(|home| !self.is_placed[home])
    }

    /// The closures of `frame` that earlier frames point at, and that it does not.
    fn guests_of(&self, frame: usize) -> Vec<usize> {
        let earlier = self.plans.iter().zip(&self.is_placed).filter(|(_, is_placed)| **is_placed);
        let pointed_at = earlier.flat_map(|(plan, _)| plan.links()).map(|link| link.to);
        let is_guest = |&index: &usize| {
            self.home(index) == Some(frame)
                && self.blocks[index].is_some()
                && self.plans[frame].links().all(|link| link.to != index)
        };
        pointed_at.filter(is_guest).collect()
    }

    /// Where the arrow from `index` comes back to `frame`, if it is a closure of that frame.
    fn return_level(&self, index: usize, frame: usize) -> i32 {
        if self.home(index) == Some(frame) { self.shapes[index].outline.bottom + GRID } else { 0 }
    }

    /// As `highest_level`, for an arrow from a frame, which may have to pass the store's cells.
    fn clear_level(&self, link: &Link) -> i32 {
        let passes_store = self.blocks[link.to].is_some();
        let below_cells = if passes_store { self.store.free_from(&link.lifetime) } else { 0 };
        self.highest_level(link.to).max(below_cells)
    }

    /// The least y at which an arrow could run straight to `index`, and on to what that holds.
    fn highest_level(&self, index: usize) -> i32 {
        let plan = &self.plans[index];
        let of_block = |head: usize| {
            let block = self.blocks[head].as_ref().filter(|_| !self.waits(head))?;
            let above = self.shapes[head].entrance - block.bounds.top;
            Some(self.objects.free_from(&block.lifetime) + above)
        };
        if plan.form == Form::Cell && !self.is_placed[index] {
            let held = plan.links().next().and_then(|link| of_block(link.to));
            return (self.store.free_from(&plan.lifetime) + GRID).max(held.unwrap_or(0));
        }
        of_block(index).unwrap_or(0)
    }

    /// Places a cell or a block at `level` or below, and then whatever it leads to that has no place.
    fn place_from(&mut self, first: usize, level: i32) {
        let plans = self.plans;
        let mut queue = VecDeque::from([(first, level)]);
        while let Some((index, level)) = queue.pop_front() {
            let level = level.max(self.highest_level(index));
            let down = level - self.shapes[index].entrance;
            let mut placed = Vec::new();
            if plans[index].form == Form::Cell && !mem::replace(&mut self.is_placed[index], true) {
                self.shapes[index].move_by(point(0, down));
                self.store.fill(&plans[index].lifetime, level + ROW + self.extra);
                placed.push(index);
            } else if !self.waits(index)
                && let Some(mut block) = self.blocks[index].take()
            {
                block.move_by(point(-block.bounds.left, down), self.shapes);
                self.objects.fill(&block.lifetime, block.bounds.bottom + ROW + self.extra);
                placed = block.members;
            }
            for member in placed {
                let level = self.shapes[member].entrance;
                let links = plans[member].links().map(|link| link.to);
                let is_next =
                    |&to: &usize| plans[to].form == Form::Cell || !plans[member].is_object();
                queue.extend(links.filter(is_next).map(|to| (to, level)));
            }
        }
    }
}

/// Each frame is followed by those that extend it, oldest first.
fn frames_in_order(plans: &[Plan]) -> Vec<usize> {
    let id = |index: usize| if let Key::Frame(id) = plans[index].key { Some(id) } else { None };
    let mut latest_first = Vec::from_iter((0..plans.len()).filter(|&index| id(index).is_some()));
    latest_first.sort_by_key(|&index| Reverse(id(index)));
    let mut children = vec![Vec::new(); plans.len()];
    let mut pending = Vec::new();
    for frame in latest_first {
        match plans[frame].parents.first().filter(|parent| id(parent.to) < id(frame)) {
            Some(parent) => children[parent.to].push(frame),
            None => pending.push(frame),
        }
    }
    let mut order = Vec::new();
    while let Some(frame) = pending.pop() {
        order.push(frame);
        pending.append(&mut children[frame]);
    }
    order
}
