//! Gathers the scenes of a series: every box that any of them has, with room for its longest text.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::render::diagram::lifetime::Lifetime;
use crate::render::diagram::picture::Font;
use crate::render::diagram::scene::{Form, Key, Node, Scene, Slot};
use crate::wording::text::Measure;

/// The space between a title and its remark.
pub const REMARK_GAP: i32 = 8;

/// A box, at all the steps that have it.
pub struct Plan {
    pub key: Key,
    pub form: Form,
    pub lifetime: Lifetime,
    /// That of the title and its remark.
    pub title_width: i32,
    pub slots: Vec<SlotPlan>,
    pub parents: Vec<Link>,
}

#[derive(Default)]
pub struct SlotPlan {
    pub label_width: i32,
    pub text_width: i32,
    /// With none, the slot is never used.
    pub lines: usize,
    /// Whether its arrow leaves by the left, to go back to a frame.
    pub points_left: bool,
    /// What it points at, latest first.
    pub links: Vec<Link>,
}

pub struct Link {
    /// The index of a plan.
    pub to: usize,
    pub lifetime: Lifetime,
}

/// The plans in the order that they first appear, and where each key is among them.
pub fn plans(scenes: &[Scene], measure: Measure) -> (Vec<Plan>, FxHashMap<Key, usize>) {
    let never = Lifetime::never(scenes.len());
    let mut plans = Vec::new();
    let mut indices = FxHashMap::default();
    for node in scenes.iter().flat_map(|scene| &scene.nodes) {
        indices.entry(node.key).or_insert_with(|| {
            plans.push(Plan::new(node, never.clone()));
            plans.len() - 1
        });
    }
    for (picture, scene) in scenes.iter().enumerate() {
        let link = |links: &mut Vec<Link>, target: Option<Key>| {
            let Some(&to) = target.and_then(|target| indices.get(&target)) else { return };
            let place = links.iter().rposition(|link| link.to == to).unwrap_or(links.len());
            links.extend((place == links.len()).then(|| Link { to, lifetime: never.clone() }));
            links[place].lifetime.insert(picture);
        };
        for node in &scene.nodes {
            let plan = &mut plans[indices[&node.key]];
            plan.lifetime.insert(picture);
            plan.title_width = plan.title_width.max(title_width(node, measure));
            plan.slots.resize_with(plan.slots.len().max(node.slots.len()), SlotPlan::default);
            link(&mut plan.parents, node.parent);
            for (planned, slot) in plan.slots.iter_mut().zip(&node.slots) {
                planned.make_room(slot, label_font(node.form), measure);
                planned.points_left |= node.form == Form::Suspended
                    && matches!(slot.content.target(), Some(Key::Frame(_)));
                link(&mut planned.links, slot.content.target());
            }
        }
    }
    for slot in plans.iter_mut().flat_map(|plan| &mut plan.slots) {
        slot.links.sort_by_cached_key(|link| Reverse(link.lifetime.pictures().next_back()));
    }
    (plans, indices)
}

pub fn title_font(form: Form) -> Font {
    match form {
        Form::Frame | Form::Names | Form::Record | Form::Table | Form::Pair | Form::Vector => {
            Font::Title
        }
        Form::Cell => Font::Code,
        Form::Control | Form::Pending | Form::Closure | Form::Suspended => Font::Small,
    }
}

pub fn label_font(form: Form) -> Font {
    if is_row(form) { Font::Small } else { Font::Code }
}

/// Whether its slots are side by side.
pub fn is_row(form: Form) -> bool {
    matches!(form, Form::Pair | Form::Vector | Form::Record)
}

fn title_width(node: &Node, measure: Measure) -> i32 {
    let remark = Font::Small.width(&node.remark, measure);
    title_font(node.form).width(&node.title, measure) + remark + REMARK_GAP * remark.signum()
}

impl Plan {
    fn new(node: &Node, lifetime: Lifetime) -> Plan {
        let Node { key, form, .. } = *node;
        Plan { key, form, lifetime, title_width: 0, slots: Vec::new(), parents: Vec::new() }
    }

    /// The links of all its slots.
    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.slots.iter().flat_map(|slot| &slot.links)
    }

    /// Whether it goes on the right, with the data.
    pub fn is_object(&self) -> bool {
        match self.form {
            Form::Control | Form::Pending | Form::Frame | Form::Names | Form::Cell => false,
            Form::Closure
            | Form::Suspended
            | Form::Table
            | Form::Pair
            | Form::Vector
            | Form::Record => true,
        }
    }
}

impl SlotPlan {
    fn make_room(&mut self, slot: &Slot, font: Font, measure: Measure) {
        let widths = slot.label.iter().map(|line| font.width(line, measure));
        self.label_width = widths.fold(self.label_width, i32::max);
        self.text_width = self.text_width.max(Font::Code.width(slot.content.text(), measure));
        self.lines = self.lines.max(slot.label.len()).max(usize::from(*slot != Slot::default()));
    }
}
