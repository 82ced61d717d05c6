//! Makes the scene of a state, by a search outward from its control.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scopes::Scope;
use super::{Content, Form, Key, Node, Part, Scene, Selection, Status, Watch};
use crate::languages::Program;
use crate::machine::CellName;
use crate::notation::{InFigure, Printer};
use crate::state::{Address, Environment, State, Value};
use crate::wording::text::{ELLIPSIS, Measure, Text, clipped};

/// How many things the search may pass through for each that it may draw. Not all have boxes.
const VISITS_PER_OBJECT: usize = 32;

/// The most columns of a name or a value.
const VALUE_WIDTH: usize = 28;

/// The most characters of some code, on all its lines.
pub(super) const CODE_LENGTH: usize = 150;

/// Something that the search has found, and has yet to look into.
pub(super) enum Found {
    Frame(Scope),
    /// The definitions of a body, which go into the frame of its call.
    Definitions(Environment),
    Cell(Address),
    Object(Value),
}

pub(super) struct Survey<'w> {
    pub watch: &'w Watch,
    pub program: &'w Program,
    pub state: State<'w>,
    pub selection: Selection,
    pub most_objects: usize,
    pub measure: Measure,
    pub printer: Printer,
    /// The numbers of the environments that make up the top level, where that is one frame.
    pub top_level: FxHashSet<u64>,
    /// The environments that have gone into other frames.
    pub merged: FxHashSet<u64>,
    /// The cells whose contents are drawn in place, in a binding or in data.
    pub in_place: FxHashSet<CellName>,
    pub status: Status,
    pub is_cut: bool,
    pub nodes: Vec<Node>,
    pub seen: FxHashSet<Key>,
    queue: VecDeque<(Key, Found)>,
    indices: FxHashMap<Key, usize>,
    visits: usize,
}

impl<'w> Survey<'w> {
    pub fn new(
        watch: &'w Watch,
        selection: Selection,
        most_objects: usize,
        measure: Measure,
    ) -> Survey<'w> {
        let program = watch.run.program();
        let state = State::of(watch.run.machine());
        let top_level = state.environments(state.top_level).map(|environment| environment.number);
        let top_level = top_level.take_while(|_| program.conventions.has_open_top_level).collect();
        Survey {
            watch,
            program,
            state,
            selection,
            most_objects,
            measure,
            printer: printer(watch, selection),
            top_level,
            merged: FxHashSet::default(),
            in_place: FxHashSet::default(),
            status: Status::Live,
            is_cut: false,
            nodes: Vec::new(),
            seen: FxHashSet::default(),
            queue: VecDeque::new(),
            indices: FxHashMap::default(),
            visits: 0,
        }
    }

    pub fn scene(mut self) -> Scene {
        self.add_control();
        self.find_frame(Scope::of(self.state.top_level));
        self.add_continuation();
        self.search();
        if self.selection.has_garbage {
            self.add_garbage();
        }
        self.mark_current_frame();
        self.drop_loose_ends();
        Scene {
            step: self.state.view.number,
            caption: self.caption(),
            nodes: self.nodes,
            is_cut: self.is_cut,
        }
    }

    /// Notes that the state has something, unless that is known.
    pub fn find(&mut self, key: Key, found: Found) {
        if self.seen.insert(key) || matches!(found, Found::Definitions(_)) {
            self.queue.push_back((key, found));
        }
    }

    /// Looks into all that has been found, and what that leads to. It gives `None` if the room runs out.
    pub fn search(&mut self) -> Option<()> {
        while let Some((key, found)) = self.queue.pop_front() {
            self.visits += 1;
            let is_full = self.nodes.len() >= self.most_objects;
            let needs_room = self.selection.draws(key) && !matches!(found, Found::Definitions(_));
            if (is_full && needs_room) || self.visits > VISITS_PER_OBJECT * self.most_objects {
                self.is_cut = true;
                return None;
            }
            let node = match found {
                Found::Frame(scope) => Some(self.frame(key, scope)),
                Found::Definitions(environment) => {
                    let slots = self.bindings(environment.bindings);
                    if let Some(&index) = self.indices.get(&key) {
                        self.nodes[index].slots.extend(slots);
                    }
                    None
                }
                Found::Cell(address) => Some(self.cell(address)),
                Found::Object(value) => self.object(key, &value),
            };
            node.into_iter().for_each(|node| self.add(Node { status: self.status, ..node }));
        }
        Some(())
    }

    pub fn add(&mut self, node: Node) {
        if self.selection.draws(node.key) || node.form == Form::Names {
            self.indices.insert(node.key, self.nodes.len());
            self.nodes.push(node);
        }
    }

    /// `text`, short enough for a slot.
    pub fn brief(&self, text: &Text) -> String {
        text.fitted(VALUE_WIDTH, self.measure).as_str().to_owned()
    }

    pub fn name(&self, name: &str) -> String {
        clipped(name, VALUE_WIDTH, self.measure).into_owned()
    }

    fn mark_current_frame(&mut self) {
        let has_mark = self.state.env().is_some() && self.selection.has(Part::Env);
        let current = Key::Frame(self.frame_id(self.watch.scopes.current));
        if let (true, Some(&index)) = (has_mark, self.indices.get(&current)) {
            self.nodes[index].status = Status::Current;
        }
    }

    /// Puts `…` for each arrow to something that was cut, and drops names that point at nothing.
    fn drop_loose_ends(&mut self) {
        for node in &mut self.nodes {
            if node.parent.take_if(|parent| !self.indices.contains_key(parent)).is_some() {
                node.remark = format!("{} {ELLIPSIS}", node.remark).trim_start().to_owned();
            }
            for slot in &mut node.slots {
                if slot.content.target().is_some_and(|target| !self.indices.contains_key(&target)) {
                    slot.content = Content::Text(format!("{}{ELLIPSIS}", slot.content.text()));
                }
            }
        }
        let has_names = |node: &Node| node.slots.iter().any(|slot| !slot.label.is_empty());
        self.nodes.retain(|node| node.form != Form::Names || has_names(node));
    }

    fn caption(&self) -> Vec<String> {
        let run = &self.watch.run;
        let mut lines = Vec::new();
        if self.selection.has(Part::Control) {
            lines.push(format!("step {}: {}", run.shown_steps(), self.name(run.rule_name())));
        }
        if self.is_cut {
            lines.push(format!(
                "This state is too large to draw whole, so it is cut at each {ELLIPSIS}"
            ));
        }
        let relies_on_watching = self.selection.has_garbage
            || self.watch.definitions.has_empty_calls()
            || self.state.depth > 0;
        if let (true, Some(since)) = (relies_on_watching, self.watch.since) {
            lines.push(format!("Frames and garbage from before step {since} may be missing."));
        }
        if self.nodes.is_empty() && lines.is_empty() {
            lines.push(format!("There is nothing to draw at step {}.", run.shown_steps()));
        }
        lines
    }
}

/// A printer that writes environments by name, since they have boxes.
pub(super) fn printer(watch: &Watch, selection: Selection) -> Printer {
    let in_figure = InFigure {
        names_closures: selection.has(Part::Env),
        reads_cells: !selection.has_data_in_store(),
    };
    let printer = Printer::new(watch.run.program(), CODE_LENGTH);
    printer.labelling(true).in_notation(&watch.notation).in_figure(in_figure)
}
