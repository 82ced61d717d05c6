//! Reads a configuration back as one term: the control plugged into each frame in turn, with the
//! values of the environments in place of the free variables.
//!
//! A term can be exponentially larger than its configuration. So code is laid out from its root
//! downward, and frames from the control outward, only until there is no more room.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::{progress, written_as};
use super::pairs::{Style, structure};
use super::scopes::Scopes;
use super::values::needs_quote;
use super::{BRIEF, Notation};
use crate::languages::{ATOM, Layout, Level, Piece, Program};
use crate::machine::{Cell, CellName, Control, Entry, Env, Expr, Frame, Id, Machine, Value};
use crate::syntax::{ExprId, Reach, Symbol, Variable};
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// About the most bytes of a term, and the most cells that are listed beside it.
const ROOM: usize = 600;
const MOST_CELLS: usize = 12;

/// How deep data and code may be inside each other. This bounds the recursion.
const MOST_NESTING: usize = 3;

/// How many bindings are walked before the environment's index is asked.
const NEARBY: usize = 1 << 9;

#[derive(Clone, Default)]
pub struct WholeTerm {
    pub text: String,
    /// The bytes of the part that the next step rewrites.
    pub redex: Range<usize>,
    /// `a0 ↦ 5`, for the cells that it can reach.
    pub store: Vec<String>,
    pub is_shortened: bool,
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

enum Written {
    Text(String),
    Node(usize),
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
            if let Value::Closure(closure) = heap.half(binding.value) {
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
            Frame::Ready { .. } | Frame::Walk { .. } => {
                let text = Notation::new(program, ROOM).with_hole(
                    self.machine,
                    entry,
                    Some(plug.text.into()),
                );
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

    /// Lays out `root` level by level until `room` is used, and puts the pieces together.
    fn write(&mut self, root: Part, filling: Option<&Filling>, room: usize) -> Plug {
        let mut pending = vec![(root, Some(0))];
        let mut nodes: Vec<Vec<Written>> = Vec::new();
        let mut root_level = ATOM;
        let mut length = 0;
        while let Some(&(part, wanted)) = pending.get(nodes.len()) {
            let mut pieces = Vec::new();
            let level = match self.resolved(part) {
                Part::Plug => {
                    pieces.push(Written::Plug);
                    filling.map_or(ATOM, |filling| filling.plug.level)
                }
                Part::Code { expr, is_in_frame, .. }
                    if length > room
                        && !is_in_frame
                        && self.reader.program.tree.variable(expr).is_none() =>
                {
                    self.is_shortened = true;
                    pieces.push(Written::Text(ELLIPSIS.into()));
                    ATOM
                }
                Part::Value(value) => {
                    let (text, level) =
                        self.value(value, room.saturating_sub(length).max(BRIEF / 4));
                    pieces.push(Written::Text(text));
                    level
                }
                Part::Code { expr, root, env, is_in_frame } => {
                    let filling = filling.filter(|_| is_in_frame);
                    let (level, laid_out) =
                        self.lay_out(expr, root, wanted, filling.map(|filling| filling.hole));
                    for piece in laid_out {
                        let (expr, wanted) = match piece {
                            Piece::Part(part, level) => (part, Some(level)),
                            Piece::Inline(part) => (part, None),
                            Piece::Text(text) => {
                                pieces.push(Written::Text(
                                    clipped(&text, BRIEF, CHARACTERS).into_owned(),
                                ));
                                continue;
                            }
                            Piece::Name(_) | Piece::Open | Piece::Close => continue,
                        };
                        // Code on the way to the hole is never left out.
                        let is_in_frame =
                            filling.is_some_and(|filling| self.holds(expr, filling.hole));
                        let filled = filling.and_then(|filling| filling.part(expr));
                        pieces.push(Written::Node(pending.len()));
                        pending.push((
                            filled.unwrap_or(Part::Code { expr, root, env, is_in_frame }),
                            wanted,
                        ));
                    }
                    level
                }
            };
            if wanted.is_some_and(|wanted| level < wanted) {
                let (open, close) = (self.reader.program.language.brackets)(level);
                pieces.insert(0, Written::Text(open.into()));
                pieces.push(Written::Text(close.into()));
            }
            length += pieces
                .iter()
                .map(|piece| if let Written::Text(text) = piece { text.len() } else { 1 })
                .sum::<usize>();
            root_level = if nodes.is_empty() { level } else { root_level };
            nodes.push(pieces);
        }
        assembled(&nodes, root_level, filling.map(|filling| filling.plug))
    }

    /// Whether `expr` is a part of a quotation or of a block that may have the hole, or a value, in it.
    fn holds(&self, expr: ExprId, hole: ExprId) -> bool {
        let tree = &self.reader.program.tree;
        let is_part_of_a_form = matches!(tree[expr], Expr::Datum { .. } | Expr::Item { .. });
        is_part_of_a_form && tree.span(expr).start <= tree.span(hole).end
    }

    /// What stands for `part`: a free variable's value, and the code of a function or a delayed argument.
    fn resolved(&mut self, mut part: Part) -> Part {
        let heap = self.machine.heap();
        // A variable may be delayed as itself, and so lead round in a circle.
        for _ in 0..NEARBY {
            part = match part {
                Part::Code { expr, root, env, .. }
                    if let Some(value) = self.meaning(expr, root, env) =>
                {
                    Part::Value(value)
                }
                Part::Value(Value::Closure(id)) if self.name_of(Value::Closure(id)).is_none() => {
                    code(heap[id].site, heap[id].env)
                }
                Part::Value(Value::Delayed(id)) => code(heap[id].expr, heap[id].env),
                Part::Value(Value::Place(cell))
                    if matches!(heap[cell].name, CellName::Thunk(_)) =>
                {
                    Part::Value(heap[cell].content)
                }
                _ => break,
            };
        }
        part
    }

    /// The value of `expr`, if it is a variable that is free in `root`, and that the program has bound.
    fn meaning(&self, expr: ExprId, root: ExprId, env: Env) -> Option<Value> {
        let tree = &self.reader.program.tree;
        let heap = self.machine.heap();
        let name =
            tree.variable(expr).filter(|_| !self.reader.scopes.is_bound_in(expr, root))?.name;
        let nearby =
            heap.bindings_of(env).take(NEARBY).find(|binding| tree[binding.binder].name == name);
        let far = || {
            self.machine
                .find(Variable { name, reach: Reach::ByName }, env)
                .or(self.machine.defined(name))
        };
        let value = nearby.or_else(|| Some(&heap[far()?]))?.value;
        (value != Value::Unset).then_some(value)
    }

    /// The name of a top-level or recursive function.
    fn name_of(&self, value: Value) -> Option<Symbol> {
        let Value::Closure(closure) = value else { return None };
        let closure = &self.machine.heap()[closure];
        self.reader
            .defined
            .get(&closure.number)
            .or(self.reader.scopes.recursive.get(&closure.site))
            .copied()
    }

    fn lay_out(
        &mut self,
        expr: ExprId,
        root: ExprId,
        wanted: Option<Level>,
        hole: Option<ExprId>,
    ) -> (Level, Vec<Piece<'r>>) {
        let program = &self.reader.program;
        let tree = &*program.tree;
        if let Some(Variable { name, .. }) = tree.variable(expr) {
            if self.reader.scopes.is_bound_in(expr, root) {
                return (ATOM, vec![Piece::Text(self.bound_name(name).into())]);
            }
            self.free.insert(name);
        }
        let mut layout =
            Layout { tree, inline: wanted.is_none(), hole, window: BRIEF, pieces: Vec::new() };
        let level = (program.language.layout)(&mut layout, expr);
        for piece in &mut layout.pieces {
            if let Piece::Name(binder) = *piece {
                let is_definition =
                    matches!(tree[expr], Expr::Define { .. } | Expr::DefineRec { .. });
                *piece = Piece::Text(
                    if is_definition {
                        tree.binder_name(binder).to_owned()
                    } else {
                        self.bound_name(tree[binder].name)
                    }
                    .into(),
                );
            }
        }
        (level, layout.pieces)
    }

    fn bound_name(&mut self, name: Symbol) -> String {
        self.bound.insert(name);
        let tree = &self.reader.program.tree;
        let mut text = tree.name(name).to_owned();
        while self.avoided.contains(&name) && tree.symbol(&text).is_some() {
            text.push('\'');
        }
        text
    }

    /// A value that is not written as code.
    fn value(&mut self, value: Value, room: usize) -> (String, Level) {
        let program = &self.reader.program;
        let heap = self.machine.heap();
        let data = program.language.values.data;
        if let Some(name) = self.name_of(value) {
            self.free.insert(name);
            return (clipped(program.tree.name(name), BRIEF, CHARACTERS).into_owned(), ATOM);
        }
        let text = match value {
            Value::Pair(_) | Value::List(_) | Value::Vector(_) | Value::Record(_)
                if self.nesting >= MOST_NESTING =>
            {
                ELLIPSIS.into()
            }
            Value::Pair(_) | Value::List(_) | Value::Vector(_) | Value::Record(_) => {
                self.nesting += 1;
                let style = Style { data, limit: room, with_parts: false, reads_cells: false };
                let item = |text: &mut Text, item| {
                    _ = text.push_str(&self.write(Part::Value(item), None, room / 4).text)
                };
                let text = structure(&program.tree, heap, value, style, item);
                self.nesting -= 1;
                self.is_shortened |= text.as_str().len() > room;
                String::from(text)
            }
            _ => Notation::new(program, BRIEF).value(self.machine, value).into(),
        };
        if let Value::Address(cell) | Value::Place(cell) = value
            && self.cells.len() <= MOST_CELLS
            && !self.cells.contains(&cell)
        {
            self.cells.push(cell);
        }
        let quote = if self.nesting == 0 && needs_quote(program, value) { "'" } else { "" };
        let is_negative = value.is_number()
            && program.language.has_grouping
            && self.machine.to_float(value).is_sign_negative();
        (format!("{quote}{text}"), if is_negative { 0 } else { ATOM })
    }
}

impl Plug {
    fn between(self, before: &str, after: &str, level: Level) -> Plug {
        let redex = self.redex.start + before.len()..self.redex.end + before.len();
        Plug { text: format!("{before}{}{after}", self.text), level, redex }
    }
}

impl Filling<'_> {
    fn part(&self, expr: ExprId) -> Option<Part> {
        let value = self.values.iter().find(|&&(part, _)| part == expr);
        value.map(|&(_, value)| Part::Value(value)).or((expr == self.hole).then_some(Part::Plug))
    }
}

fn code(expr: ExprId, env: Env) -> Part {
    Part::Code { expr, root: expr, env, is_in_frame: false }
}

fn assembled(nodes: &[Vec<Written>], level: Level, plug: Option<&Plug>) -> Plug {
    let mut whole = Plug { text: String::new(), level, redex: 0..0 };
    let mut unfinished = vec![nodes[0].iter()];
    while let Some(pieces) = unfinished.last_mut() {
        match (pieces.next(), plug) {
            (Some(Written::Text(text)), _) => whole.text += text,
            (Some(&Written::Node(node)), _) => unfinished.push(nodes[node].iter()),
            (Some(Written::Plug), Some(plug)) => {
                whole.redex =
                    whole.text.len() + plug.redex.start..whole.text.len() + plug.redex.end;
                whole.text += &plug.text;
            }
            (Some(Written::Plug), None) => {}
            (None, _) => _ = unfinished.pop(),
        }
    }
    whole
}
