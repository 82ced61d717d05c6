//! Reads a configuration back as one term: the control plugged into each frame in turn, with the
//! values of the environments in place of the free variables.
//!
//! A term can be exponentially larger than its configuration. So code is laid out from its root
//! downward, and frames from the control outward, only until there is no more room.

mod layout;
mod values;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::BRIEF;
use super::calls::BuiltInFrame;
use super::frames::{progress, written_as};
use super::scopes::Scopes;
use crate::languages::{ATOM, Level, Program};
use crate::machine::{Cell, Control, Entry, Env, Frame, Id, Machine, Value};
use crate::syntax::{ExprId, Symbol};
use crate::wording::text::ELLIPSIS;

/// About the most bytes of a term, and the most cells that are listed beside it.
const ROOM: usize = 600;
const MOST_CELLS: usize = 12;

#[derive(Clone, Default)]
pub struct WholeTerm {
    pub text: String,
    /// The bytes of the part that the next step rewrites.
    pub redex: Range<usize>,
    /// `a0 ↦ 5`, for the cells that it can reach.
    pub store: Vec<String>,
    pub is_shortened: bool,
}

impl WholeTerm {
    /// The text before the redex, the redex, and the text after it.
    pub fn parts(&self) -> [&str; 3] {
        let Range { start, end } = self.redex;
        [&self.text[..start], &self.text[start..end], &self.text[end..]]
    }
}

pub struct TermReader {
    program: Program,
    scopes: Scopes,
    /// The name of each closure that a definition has, by its number.
    defined: FxHashMap<u64, Symbol>,
    /// The number of the latest definition's environment.
    latest_definition: u64,
}

/// A term that goes into a frame's hole.
struct Plug {
    text: String,
    level: Level,
    redex: Range<usize>,
}

#[derive(Clone, Copy)]
enum Part {
    /// A part of the code at `root`, whose free variables are in `env`.
    Code {
        expr: ExprId,
        root: ExprId,
        env: Env,
        is_in_frame: bool,
    },
    Value(Value),
    Plug,
}

/// What a frame has in place of some parts of its expression.
struct Filling<'f> {
    hole: ExprId,
    plug: &'f Plug,
    values: Vec<(ExprId, Value)>,
}

struct Reading<'r> {
    reader: &'r TermReader,
    machine: &'r Machine,
    nesting: usize,
    cells: Vec<Id<Cell>>,
    is_shortened: bool,
    /// The names that have been written as free, and as bound.
    free: FxHashSet<Symbol>,
    bound: FxHashSet<Symbol>,
    /// The names that are free somewhere in the term. A binder with one gains primes, and so captures nothing.
    avoided: FxHashSet<Symbol>,
}

impl TermReader {
    pub fn new(program: &Program) -> TermReader {
        TermReader {
            program: program.clone(),
            scopes: Scopes::of(program),
            defined: FxHashMap::default(),
            latest_definition: 0,
        }
    }

    pub fn read(&mut self, machine: &Machine) -> WholeTerm {
        let heap = machine.heap();
        let new: Vec<_> = heap
            .bindings_of(machine.top_level())
            .take_while(|binding| binding.number > self.latest_definition)
            .collect();
        for binding in new.into_iter().rev() {
            self.latest_definition = binding.number;
            if let Value::Closure(closure) = heap.dereference(binding.value) {
                self.defined
                    .entry(heap[closure].number)
                    .or_insert(self.program.tree[binding.binder].name);
            }
        }
        let reading = |avoided| Reading {
            reader: self,
            machine,
            nesting: 0,
            cells: Vec::new(),
            is_shortened: false,
            free: FxHashSet::default(),
            bound: FxHashSet::default(),
            avoided,
        };
        let mut first = reading(FxHashSet::default());
        let term = first.whole();
        if first.free.is_disjoint(&first.bound) { term } else { reading(first.free).whole() }
    }
}

impl<'r> Reading<'r> {
    fn whole(&mut self) -> WholeTerm {
        let machine = self.machine;
        let (control, is_redex) = match machine.control() {
            Control::Eval(expr, env) => (code(expr, env), true),
            Control::Apply(value) => (Part::Value(value), false),
        };
        let mut plug = self.write(control, None, ROOM);
        plug.redex = if is_redex { 0..plug.text.len() } else { 0..0 };
        for (index, entry) in machine.frames().enumerate() {
            if plug.text.len() > ROOM || index > ROOM {
                self.is_shortened = true;
                plug = plug.between(&format!("{ELLIPSIS} "), &format!(" {ELLIPSIS}"), ATOM);
                break;
            }
            plug = self.plugged(entry, plug);
            if index == 0 && !is_redex {
                plug.redex = 0..plug.text.len();
            }
        }
        let mut store = Vec::new();
        while let Some(&cell) = self.cells.get(store.len()).filter(|_| store.len() < MOST_CELLS) {
            let Cell { name, content, .. } = machine.heap()[cell];
            store.push((name, self.write(Part::Value(content), None, BRIEF).text));
        }
        store.sort();
        let mut store: Vec<String> =
            store.iter().map(|(name, content)| format!("{name} ↦ {content}")).collect();
        store.extend((self.cells.len() > MOST_CELLS).then(|| ELLIPSIS.to_string()));
        WholeTerm {
            text: plug.text,
            redex: plug.redex,
            store,
            is_shortened: self.is_shortened || self.cells.len() > MOST_CELLS,
        }
    }

    fn plugged(&mut self, entry: &Entry, plug: Plug) -> Plug {
        let program = &self.reader.program;
        let env = entry.frame.env().unwrap_or(Env::INITIAL);
        let room = ROOM.saturating_sub(plug.text.len()).max(BRIEF / 2);
        match entry.frame {
            Frame::Show | Frame::Update { .. } => plug,
            Frame::CompoundTarget { .. } => self.write(code(entry.site, env), None, room),
            Frame::WhileBody { .. } => plug.between(
                "",
                &format!("; {}", self.write(code(entry.site, env), None, room).text),
                0,
            ),
            Frame::Ready { .. } | Frame::HigherOrderCall { .. } => {
                let heap = self.machine.heap();
                let data = program.language.values.data;
                let operand = &mut |value| self.write(Part::Value(value), None, BRIEF).text.into();
                let text = BuiltInFrame { heap, data, room: BRIEF, operand }
                    .write(entry.frame, &plug.text.into());
                Plug { text: text.into(), level: ATOM, redex: 0..0 }
            }
            frame => {
                let (hole, mut values) = progress(&program.tree, self.machine.heap(), entry, room);
                values.retain(|_| !matches!(frame, Frame::CompoundValue { .. }));
                let site = Part::Code {
                    expr: written_as(&program.tree, entry),
                    root: entry.site,
                    env,
                    is_in_frame: true,
                };
                self.write(site, Some(&Filling { hole, plug: &plug, values }), room)
            }
        }
    }
}

impl Plug {
    fn between(self, before: &str, after: &str, level: Level) -> Plug {
        let redex = self.redex.start + before.len()..self.redex.end + before.len();
        Plug { text: format!("{before}{}{after}", self.text), level, redex }
    }
}

fn code(expr: ExprId, env: Env) -> Part {
    Part::Code { expr, root: expr, env, is_in_frame: false }
}
