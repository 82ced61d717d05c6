//! Writes one term from left to right, with a list of tasks in place of recursion.

use std::iter;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::primes::{Names, Use};
use super::{FreeName, Leaves, ReadBack, Subject, Term};
use crate::error::Error;
use crate::languages::{ATOM, Layout, Level, Piece};
use crate::machine::{CellName, Expr, Primitive, Tree};
use crate::notation::BRIEF;
use crate::state::{Address, Code, Context, Value};
use crate::syntax::{Binders, ExprId, Symbol, Variable};
use crate::wording::text::{CHARACTERS, ELLIPSIS, clipped};

/// Bounds the memory for what is still to be written. A million nested closures fit.
const MOST_TASKS: usize = 12_000_000;

/// The lowest level. A negative number has it, and a whole term asks for no more.
const LOOSEST: Level = 0;

/// What is left to write.
pub enum Task<'p> {
    Piece(Piece<'p>),
    /// The name of the binder with this number.
    Binder(usize),
    /// The start and the end of the scope of some binders, numbered from this one on.
    Enter(Binders, usize),
    Leave(Binders, usize),
    EndOfExpr,
    EndOfCode,
    /// The next of the parts of terms, at this level.
    Part(Level),
    /// So many of a configuration's top frames, at this level.
    Frames(usize, Level),
    /// The end of the scope of a term's binder.
    EndOfScope(usize),
    EndOfRedex,
}

/// Where some code's text and its uses of names are.
#[derive(Clone)]
struct Written {
    bytes: Range<usize>,
    uses: Range<usize>,
}

/// Code that is being written.
struct Unfinished {
    code: Code,
    wanted: Level,
    first_byte: usize,
    first_use: usize,
    /// Binders before this one belong to the term around it, and bind nothing in it.
    first_binder: usize,
    /// Which of a configuration's frames it is, if any.
    frame: Option<usize>,
}

pub struct Writer<'s, 'p> {
    pub(super) read_back: ReadBack<'s, 'p>,
    pub(super) tree: &'p Tree,
    pub(super) subject: &'s Subject<'s, 'p>,
    leaves: &'s mut dyn Leaves<'p>,
    /// How many primes each binder gains. Those past its end gain none.
    primes: &'s [usize],
    pub(super) term: Term<'p>,
    /// How many bytes of the term are its plug's, which do not count toward its width.
    plug_bytes: usize,
    depth: usize,
    pub(super) names: Names<'p>,
    pub(super) tasks: Vec<Task<'p>>,
    /// The parts of terms that are still to be written. The next is last.
    pub(super) parts: Vec<Value>,
    /// The number of the binder of each variable that stands for itself.
    pub(super) variables: FxHashMap<u64, usize>,
    /// The numbers of the binders in scope, innermost last.
    scope: FxHashMap<Symbol, Vec<usize>>,
    /// The innermost is last. `entered` has the same code, to be found quickly.
    unfinished: Vec<Unfinished>,
    entered: FxHashSet<Code>,
    /// By the level that its place asked for, which decides its brackets.
    written: FxHashMap<(Code, Level), Written>,
}

impl<'s, 'p> Writer<'s, 'p> {
    pub fn new(
        read_back: ReadBack<'s, 'p>,
        subject: &'s Subject<'s, 'p>,
        leaves: &'s mut dyn Leaves<'p>,
        primes: &'s [usize],
    ) -> Writer<'s, 'p> {
        Writer {
            read_back,
            tree: &read_back.program.tree,
            subject,
            leaves,
            primes,
            term: Term::new(String::new(), ATOM),
            plug_bytes: 0,
            depth: 0,
            names: Names::default(),
            tasks: Vec::new(),
            parts: Vec::new(),
            variables: FxHashMap::default(),
            scope: FxHashMap::default(),
            unfinished: Vec::new(),
            entered: FxHashSet::default(),
            written: FxHashMap::default(),
        }
    }

    pub fn write(mut self) -> Result<Option<(Term<'p>, Names<'p>)>, Error> {
        match self.subject {
            Subject::Value(value) => self.value(value, LOOSEST),
            Subject::Code(code) | Subject::Frame { code, .. } => self.code(*code, LOOSEST, None),
            Subject::Configuration { frames, .. } => self.frames_from(frames.len(), LOOSEST),
        }
        while self.term.text.len() <= self.read_back.limits.max_bytes {
            if self.tasks.len() > MOST_TASKS {
                return Err(Error::limit("the answer nests too deeply to be printed as a term"));
            }
            match self.tasks.pop() {
                Some(task) => self.perform(task),
                None => return Ok(Some((self.term, self.names))),
            }
        }
        Ok(None)
    }

    fn perform(&mut self, task: Task<'p>) {
        let tree = self.tree;
        match task {
            Task::Piece(Piece::Text(text)) => self.word(&text),
            Task::Piece(Piece::Part(expr, wanted)) => self.part(expr, Some(wanted)),
            Task::Piece(Piece::Inline(expr)) => self.part(expr, None),
            Task::Piece(Piece::Name(binder)) => self.word(tree.binder_name(binder)),
            Task::Piece(Piece::Open | Piece::Close) => {}
            Task::Binder(number) => self.binder(number),
            Task::Enter(binders, first) => {
                for (binder, number) in binders.iter().zip(first..) {
                    self.names.open_scope(number);
                    self.scope.entry(tree[binder].name).or_default().push(number);
                }
            }
            Task::Leave(binders, first) => {
                for (binder, number) in binders.iter().zip(first..) {
                    self.names.close_scope(number);
                    self.scope.entry(tree[binder].name).or_default().pop();
                }
            }
            Task::EndOfExpr => self.depth -= 1,
            Task::EndOfCode => self.end_code(),
            Task::Part(wanted) => self.parts.pop().iter().for_each(|part| self.value(part, wanted)),
            Task::Frames(count, wanted) => self.frames_from(count, wanted),
            Task::EndOfScope(number) => self.names.close_scope(number),
            Task::EndOfRedex => self.term.redex.end = self.term.text.len(),
        }
    }

    pub(super) fn value(&mut self, value: &Value, wanted: Level) {
        let value = &self.shared(value.clone());
        let max_width = self.read_back.limits.max_width.saturating_sub(self.width());
        match (self.leaves.leaf(value, max_width), value.code()) {
            (Some(leaf), _) => {
                self.insert(&leaf, wanted);
                leaf.free.into_iter().for_each(|free| self.note_free(free));
            }
            (None, Some(code)) => self.code(code, wanted, None),
            (None, None) if let Value::Term(term) = *value => self.normal_form(term, wanted),
            (None, None) => {}
        }
    }

    /// A delayed argument stands for itself wherever it is shared. A cell of the store stays a cell.
    fn shared(&self, value: Value) -> Value {
        match value {
            Value::Place(Address { name: CellName::Thunk(_), .. }) => {
                self.read_back.state.contents(value)
            }
            _ => value,
        }
    }

    /// Adds the text of a finished term.
    fn insert(&mut self, inner: &Term<'p>, wanted: Level) {
        let (open, close) = self.brackets(inner.level, Some(wanted));
        self.term.text += open;
        if !inner.redex.is_empty() {
            let start = self.term.text.len();
            self.term.redex = start + inner.redex.start..start + inner.redex.end;
        }
        self.term.text.extend([&inner.text, close]);
    }

    pub(super) fn code(&mut self, code: Code, wanted: Level, frame: Option<usize>) {
        if let Some(Written { bytes, uses }) = self.written.get(&(code, wanted)).cloned() {
            self.term.text.extend_from_within(bytes);
            return self.names.repeat_uses(uses);
        }
        self.entered.insert(code);
        self.unfinished.push(Unfinished {
            code,
            wanted,
            first_byte: self.term.text.len(),
            first_use: self.names.use_count(),
            first_binder: self.names.binder_count(),
            frame,
        });
        self.tasks.extend([Task::EndOfCode, Task::Piece(Piece::Part(code.expr, wanted))]);
    }

    fn end_code(&mut self) {
        let Some(ended) = self.unfinished.pop() else { return };
        self.entered.remove(&ended.code);
        if self.read_back.limits.is_exact() {
            let bytes = ended.first_byte..self.term.text.len();
            let uses = ended.first_use..self.names.use_count();
            self.written.insert((ended.code, ended.wanted), Written { bytes, uses });
        }
    }

    /// `wanted` is the level that its place asks for, or `None` if it is inline.
    fn part(&mut self, expr: ExprId, wanted: Option<Level>) {
        let level = wanted.unwrap_or(LOOSEST);
        let mut own_hole = None;
        if let (Subject::Frame { code, done, hole, plug }, [_]) =
            (self.subject, &self.unfinished[..])
        {
            if expr == *hole {
                self.plug_bytes = plug.text.len();
                plug.free
                    .iter()
                    .filter(|free| !free.is_local)
                    .for_each(|&free| self.note_free(free));
                return self.insert(plug, level);
            }
            if let Some((_, value)) = done.iter().find(|(part, _)| *part == expr) {
                return self.value(value, level);
            }
            // In a block or a quotation, the hole and the values are not the form's own parts.
            let is_inner = matches!(
                self.tree[expr],
                Expr::Datum { .. } | Expr::Item { .. } | Expr::Clause { .. }
            ) && self.tree.span(expr).start <= self.tree.span(*hole).end;
            own_hole = (expr == code.expr || is_inner).then_some(*hole);
        }
        if let Subject::Configuration { frames, .. } = self.subject
            && let Some(index) = self.unfinished.last().and_then(|code| code.frame)
            && let Context::Expr { form, hole } = frames[index].context
        {
            if expr == hole {
                return self.frames_from(index, level);
            }
            let done = frames[index].parts_done(self.tree, usize::MAX);
            if let Some((_, value)) = done.into_iter().find(|(part, _)| *part == expr) {
                return self.value(value, level);
            }
            own_hole = (expr == form).then_some(hole);
        }
        if let Some(variable) = self.tree.variable(expr) {
            return self.variable(variable, level);
        }
        let may_be_left_out = own_hole.is_none() && !matches!(self.tree[expr], Expr::Constant(_));
        if !(may_be_left_out && self.leaves_out()) {
            let pieces = self.open_form(expr, wanted, own_hole);
            self.schedule(expr, pieces);
        }
    }

    /// Writes `…` if the next form is past the limits, and says whether it has.
    pub(super) fn leaves_out(&mut self) -> bool {
        let limits = self.read_back.limits;
        if self.depth >= limits.max_depth {
            self.term.is_too_deep = true;
        } else if self.width() > limits.max_width {
            self.term.is_too_wide = true;
        } else {
            return false;
        }
        self.term.text.push(ELLIPSIS);
        true
    }

    /// Starts on `expr`, and gives its pieces. What is to follow them is scheduled.
    pub(super) fn open_form(
        &mut self,
        expr: ExprId,
        wanted: Option<Level>,
        hole: Option<ExprId>,
    ) -> Vec<Piece<'p>> {
        let is_exact = self.read_back.limits.is_exact();
        let window = if is_exact { usize::MAX } else { BRIEF };
        let inline = wanted.is_none();
        let mut layout = Layout { tree: self.tree, inline, hole, window, pieces: Vec::new() };
        let level = (self.read_back.program.language.layout)(&mut layout, expr);
        let level = if is_exact && self.is_negative_number(expr) { LOOSEST } else { level };
        let (open, close) = self.brackets(level, wanted);
        self.term.text += open;
        if !is_exact {
            self.depth += 1;
            self.term.depth = self.term.depth.max(self.depth);
            self.tasks.push(Task::EndOfExpr);
        }
        self.tasks.extend((!close.is_empty()).then(|| Task::Piece(Piece::Text(close.into()))));
        layout.pieces
    }

    /// The brackets for something of this `level`, which are empty unless its place needs them.
    fn brackets(&mut self, level: Level, wanted: Option<Level>) -> (&'static str, &'static str) {
        if self.depth == 0 {
            self.term.level = level;
        }
        match wanted.is_some_and(|wanted| level < wanted) {
            true => (self.read_back.program.language.brackets)(level),
            false => ("", ""),
        }
    }

    /// Schedules the pieces of `expr`, with the starts and the ends of its binders' scopes.
    fn schedule(&mut self, expr: ExprId, pieces: Vec<Piece<'p>>) {
        let tree = self.tree;
        let (own, outside_count) = tree[expr].scope().unzip();
        let outside = || tree[expr].parts(tree).take(outside_count.unwrap_or(0));
        let mut unentered = own.map(|own| (own, self.add_binders(own)));
        let mut numbered = Vec::from_iter(unentered);
        let mut tasks = Vec::with_capacity(pieces.len() + 2);
        for piece in pieces {
            let (Piece::Part(part, _) | Piece::Inline(part)) = piece else {
                tasks.push(Task::Piece(piece));
                continue;
            };
            // In `let f(x) = part`, the form also writes the lambda that is between the two.
            let function = tree.function_with_body(part).filter(|_| tree.lambda(expr).is_none());
            let own_part = match tree[expr] {
                // A `do` loop writes several parts of its function's body.
                Expr::Loop { function, .. } if outside().all(|it| it != part) => function,
                _ => function.map_or(part, |function| function.site),
            };
            // The parts that are in the scope of a form's own names come last.
            if let Some((own, first)) = unentered.take_if(|_| outside().all(|it| it != own_part)) {
                tasks.push(Task::Enter(own, first));
                self.tasks.push(Task::Leave(own, first));
            }
            let start = numbered.len();
            let mut between = own_part;
            while let Some(lambda) = tree.lambda(between).filter(|_| between != part) {
                numbered.push((lambda.parameters, self.add_binders(lambda.parameters)));
                between = lambda.body;
            }
            tasks.extend(numbered[start..].iter().map(|&(names, first)| Task::Enter(names, first)));
            tasks.push(Task::Piece(piece));
            tasks.extend(numbered[start..].iter().map(|&(names, first)| Task::Leave(names, first)));
        }
        let number_of = |name| {
            let position = |names: Binders| names.iter().position(|binder| binder == name);
            numbered.iter().find_map(|&(names, first)| Some(first + position(names)?))
        };
        self.tasks.extend(tasks.into_iter().rev().map(|task| match task {
            Task::Piece(Piece::Name(name)) if let Some(number) = number_of(name) => {
                Task::Binder(number)
            }
            other => other,
        }));
    }

    /// Numbers some binders, and gives the first's number.
    pub(super) fn add_binders(&mut self, binders: Binders) -> usize {
        let first = self.names.binder_count();
        binders.iter().for_each(|binder| self.names.add_binder(self.tree.binder_name(binder)));
        first
    }

    fn variable(&mut self, variable: Variable, wanted: Level) {
        if let Some(number) = self.local_binder(variable) {
            self.names.add_use(Use::Bound(number));
            return self.binder(number);
        }
        let name = self.tree.name(variable.name);
        // A function that comes up again inside itself stays as its name.
        let is_new = |value: &Value| value.code().is_none_or(|code| !self.entered.contains(&code));
        match self.meaning(variable) {
            Some(value) if value != Value::Unset && is_new(&value) => self.value(&value, wanted),
            meaning => {
                self.note_free(FreeName { name, is_local: meaning.is_some() });
                self.word(name);
            }
        }
    }

    /// The number of the variable's binder, if that is in the code being written.
    fn local_binder(&self, variable: Variable) -> Option<usize> {
        let innermost = *self.scope.get(&variable.name)?.last()?;
        (innermost >= self.unfinished.last()?.first_binder).then_some(innermost)
    }

    /// The value of a variable that is free in the code being written, unless only ρ0 could bind it.
    fn meaning(&self, variable: Variable) -> Option<Value> {
        let env = self.unfinished.last()?.code.env;
        self.read_back.state.lookup(env, variable).map(|bound| self.shared(bound))
    }

    /// Whether it is `-x`, and a number is put in for `x`.
    fn is_negative_number(&self, expr: ExprId) -> bool {
        let Expr::Unary { op: Primitive::Negate, operand, .. } = self.tree[expr] else {
            return false;
        };
        let free = self.tree.variable(operand).filter(|&name| self.local_binder(name).is_none());
        matches!(free.and_then(|name| self.meaning(name)), Some(Value::Int(_) | Value::Big(_)))
    }

    pub(super) fn binder(&mut self, number: usize) {
        self.primed_word(self.names.name(number), self.primes.get(number).copied().unwrap_or(0));
    }

    pub(super) fn primed_word(&mut self, word: &str, primes: usize) {
        self.word(word);
        self.term.text.extend(iter::repeat_n('\'', primes.min(self.read_back.limits.max_width)));
    }

    fn note_free(&mut self, free: FreeName<'p>) {
        self.names.add_use(Use::Free(free.name, 0));
        self.term.free.insert(free);
    }

    fn word(&mut self, word: &str) {
        match self.read_back.limits.is_exact() {
            true => self.term.text += word,
            false => self.term.text += &clipped(word, BRIEF, CHARACTERS),
        }
    }

    fn width(&self) -> usize {
        self.term.text.len() - self.plug_bytes
    }
}
