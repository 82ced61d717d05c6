//! A state as one term: the control, plugged into each frame in turn.
//!
//! Frames are added from the control outward, and only until the term is wide enough.

use std::mem;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::built_in_frames::BuiltInFrame;
use super::data::{Style, structure};
use super::read_back::{FreeName, Leaves, Limits, ReadBack, Subject, Term};
use super::values::needs_quote;
use super::{BRIEF, Printer};
use crate::languages::{ATOM, Program};
use crate::machine::Expr;
use crate::state::{Address, Closure, Code, Context, Control, Env, Frame, State, Value};
use crate::syntax::Symbol;
use crate::wording::text::{CHARACTERS, ELLIPSIS, Text, clipped};

/// About the most bytes of a term, and the most cells that are listed beside it.
const MAX_WIDTH: usize = 600;
const MOST_CELLS: usize = 12;

/// How deep data and code may be inside each other. This bounds the recursion.
const MOST_NESTING: usize = 3;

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

/// Reads the states of one run, in order.
pub struct TermReader {
    program: Program,
    /// The name of each closure that the top level has defined, by its number.
    defined: FxHashMap<u64, Symbol>,
    /// The number of the latest definition's environment.
    latest_definition: u64,
}

/// The reading of one state.
struct Reading<'p> {
    reader: &'p TermReader,
    state: &'p State<'p>,
    nesting: usize,
    /// The cells that the term mentions.
    cells: Vec<Address>,
    is_shortened: bool,
}

impl TermReader {
    pub fn new(program: &Program) -> TermReader {
        TermReader { program: program.clone(), defined: FxHashMap::default(), latest_definition: 0 }
    }

    pub fn read(&mut self, state: &State) -> WholeTerm {
        let known = mem::replace(&mut self.latest_definition, state.top_level.number);
        let new: Vec<_> =
            state.environments(state.top_level).take_while(|env| env.number > known).collect();
        for binding in new.into_iter().flat_map(|env| env.bindings).rev() {
            if let Value::Closure(closure) = state.contents(binding.value) {
                self.defined.entry(closure.number).or_insert(binding.name);
            }
        }
        Reading { reader: self, state, nesting: 0, cells: Vec::new(), is_shortened: false }.whole()
    }
}

impl<'p> Reading<'p> {
    fn whole(mut self) -> WholeTerm {
        if let Some(Term { text, redex, .. }) = self.with_fewest_primes() {
            return WholeTerm { text, redex, store: Vec::new(), is_shortened: false };
        }
        let control = match &self.state.control {
            Control::Eval(expr, env) => Subject::Code(Code { expr: *expr, env: *env }),
            Control::Apply(value) => Subject::Value(value.clone()),
        };
        let mut term = self.term(&control, MAX_WIDTH);
        // The redex is the expression, or else the top frame with its value.
        let is_applying = self.state.env().is_none();
        term.redex = if is_applying { 0..0 } else { 0..term.text.len() };
        for (index, frame) in self.state.frames(MAX_WIDTH).enumerate() {
            if term.text.len() > MAX_WIDTH || index > MAX_WIDTH {
                self.is_shortened = true;
                let before = format!("{ELLIPSIS} ");
                term.redex = term.redex.start + before.len()..term.redex.end + before.len();
                term.text = format!("{before}{} {ELLIPSIS}", term.text);
                break;
            }
            term = self.plugged(&frame, term);
            if index == 0 && is_applying {
                term.redex = 0..term.text.len();
            }
        }
        let store = self.store();
        WholeTerm { text: term.text, redex: term.redex, store, is_shortened: self.is_shortened }
    }

    /// In a run that normalises, a frame may be a binder, and only the whole term shows whether it
    /// needs a prime. If that is too long, each variable keeps the primes that it has in a trace.
    fn with_fewest_primes(&mut self) -> Option<Term<'p>> {
        let state = self.state;
        (self.reader.program.conventions.normalizes && state.depth <= MAX_WIDTH).then_some(())?;
        let frames = &Vec::from_iter(state.frames(MAX_WIDTH));
        let whole = Subject::Configuration { frames, control: &state.control };
        let term = self.term_to_depth(&whole, MAX_WIDTH, MAX_WIDTH);
        Some(term).filter(|term| !term.is_too_wide && !term.is_too_deep)
    }

    /// The cells that the term mentions, and those that they do.
    fn store(&mut self) -> Vec<String> {
        let mut cells = Vec::new();
        while let Some(&cell) = self.cells.get(cells.len()).filter(|_| cells.len() < MOST_CELLS) {
            let content = Subject::Value(self.state.contents(Value::Place(cell)));
            cells.push((cell.name, self.term(&content, BRIEF).text));
        }
        cells.sort();
        let has_more = self.cells.len() > MOST_CELLS;
        self.is_shortened |= has_more;
        let listed = cells.iter().map(|(name, content)| format!("{name} ↦ {content}"));
        listed.chain(has_more.then(|| ELLIPSIS.to_string())).collect()
    }

    fn plugged(&mut self, frame: &Frame, plug: Term<'p>) -> Term<'p> {
        let program = &self.reader.program;
        let max_width = MAX_WIDTH.saturating_sub(plug.text.len()).max(BRIEF / 2);
        let code = |expr| Code { expr, env: frame.env.unwrap_or(Env::INITIAL) };
        match frame.context {
            Context::Update => plug,
            Context::LoopBody => {
                let mut again = self.term(&Subject::Code(code(frame.site)), max_width);
                again.free.extend(plug.free);
                Term {
                    text: format!("{}; {}", plug.text, again.text),
                    level: 0,
                    redex: plug.redex,
                    ..again
                }
            }
            Context::BuiltInCall | Context::HigherOrder { .. } | Context::UnderLambda => {
                let state = self.state;
                let mut free = plug.free;
                let operand = &mut |value: &Value| {
                    let operand = self.term(&Subject::Value(value.clone()), BRIEF);
                    free.extend(operand.free);
                    Text::from(operand.text)
                };
                let data = program.language.values.data;
                let mut writer = BuiltInFrame { state, data, most_values: BRIEF / 2, operand };
                let text = writer.write(frame, &plug.text.into());
                let level = if frame.context == Context::UnderLambda { 0 } else { ATOM };
                Term { free, ..Term::new(text.into(), level) }
            }
            Context::Expr { form, hole } => {
                let done = match program.tree[form] {
                    // `x += e` stays as it is written while `x` is read.
                    Expr::Compound { target, .. } if hole == target => {
                        return self.term(&Subject::Code(code(form)), max_width);
                    }
                    Expr::Compound { .. } => Vec::new(),
                    _ => frame.parts_done(&program.tree, max_width),
                };
                self.term(&Subject::Frame { code: code(form), done, hole, plug: &plug }, max_width)
            }
        }
    }

    /// The term for `subject`. If it is too wide, its deepest parts are left out.
    fn term(&mut self, subject: &Subject<'_, 'p>, max_width: usize) -> Term<'p> {
        let known_cells = self.cells.clone();
        let mut best = self.term_to_depth(subject, max_width, usize::MAX);
        // A binary search for the greatest depth that fits. Inside data there is none, or the
        // searches would multiply.
        let mut depths =
            if best.is_too_wide && self.nesting == 0 { 1..best.depth + 1 } else { 0..0 };
        while !depths.is_empty() {
            let depth = depths.start.midpoint(depths.end);
            let best_cells = mem::replace(&mut self.cells, known_cells.clone());
            let attempt = self.term_to_depth(subject, max_width, depth);
            if attempt.is_too_wide {
                depths.end = depth;
                self.cells = best_cells;
            } else {
                depths.start = depth + 1;
                best = attempt;
            }
        }
        self.is_shortened |= best.is_too_wide || best.is_too_deep;
        best
    }

    fn term_to_depth(
        &mut self,
        subject: &Subject<'_, 'p>,
        max_width: usize,
        max_depth: usize,
    ) -> Term<'p> {
        let limits = Limits { max_bytes: usize::MAX, max_width, max_depth };
        let read_back = ReadBack { program: &self.reader.program, state: self.state, limits };
        let term = read_back.term(subject, self).ok().flatten();
        term.unwrap_or_else(|| Term::new(ELLIPSIS.into(), ATOM))
    }

    /// A function that the top level defines, or that is recursive, stays as its name.
    fn named_function(&self, closure: &Closure) -> Option<Term<'p>> {
        let tree = &self.reader.program.tree;
        let mut term = match self.reader.defined.get(&closure.number) {
            Some(&name) => Term::name(tree.name(name)),
            None => {
                let function = tree.function_at(closure.lambda).filter(|it| it.is_recursive)?;
                Term::free_name(FreeName { name: tree.name(function.name?), is_local: true })
            }
        };
        term.text = clipped(&term.text, BRIEF, CHARACTERS).into_owned();
        Some(term)
    }

    fn data(&mut self, value: &Value, max_width: usize) -> Term<'p> {
        let program = &self.reader.program;
        let mut term = Term::new(ELLIPSIS.into(), ATOM);
        if self.nesting < MOST_NESTING {
            self.nesting += 1;
            let data = program.language.values.data;
            let style = Style {
                data,
                limit: max_width,
                with_parts: false,
                reads_cells: false,
                is_expression: false,
            };
            let state = self.state;
            let item = |text: &mut Text, item: &Value| {
                let item = self.term(&Subject::Value(item.clone()), max_width / 4);
                text.push_str(&item.text);
                term.free.extend(item.free);
            };
            term.text = structure(&program.tree, state, value, style, item).into();
            self.nesting -= 1;
            self.is_shortened |= term.text.len() > max_width;
        }
        term
    }
}

impl<'p> Leaves<'p> for Reading<'p> {
    fn leaf(&mut self, value: &Value, max_width: usize) -> Option<Term<'p>> {
        let program = &self.reader.program;
        let mut term = match value {
            Value::Closure(closure) => return self.named_function(closure),
            Value::Delayed(_) | Value::Term(_) => return None,
            Value::Primitive(builtin) => Term::name(builtin.name),
            Value::Pair(_) | Value::List(_) | Value::Vector(_) | Value::Record(_) => {
                self.data(value, max_width.max(BRIEF / 4))
            }
            _ => {
                let text = Printer::new(program, BRIEF).value(self.state, value);
                let needs_brackets = value.is_negative() && program.language.has_grouping();
                Term::new(text.into(), if needs_brackets { 0 } else { ATOM })
            }
        };
        if let Value::Address(cell) | Value::Place(cell) = value
            && self.cells.len() <= MOST_CELLS
            && !self.cells.contains(cell)
        {
            self.cells.push(*cell);
        }
        if self.nesting == 0 && needs_quote(program, value) {
            term.text.insert(0, '\'');
        }
        Some(term)
    }
}
