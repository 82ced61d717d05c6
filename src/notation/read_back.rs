//! Reads a value back as a term: a closure is its code, with its environment's values put in for
//! its free names, and those are read back in turn.
//!
//! # Note: the cost of a term
//!
//! A term can be exponentially larger than the heap that it is read from. So code is laid out once
//! for each environment, its text is copied wherever it comes again, and writing stops at a limit.
//! Whether a binder would capture is known only after its body. So the term is written as it
//! stands, and if any binder needs [primes](super::primes), it is written once more.

use std::iter;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer;
use super::primes::{Names, Use};
use crate::error::Error;
use crate::languages::{Layout, Level, Piece, Program};
use crate::machine::{Big, Env, Expr, Id, Machine, Primitive, Value};
use crate::syntax::{Binders, ExprId, Reach, Symbol, Variable};

/// Bounds the memory for what is still to be written. A million nested closures fit.
const MOST_TASKS: usize = 12_000_000;

/// The lowest level. A negative number has it, and a whole term asks for no more.
const LOOSEST: Level = 0;

/// An expression, and the environment that gives its free names their values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Code {
    expr: ExprId,
    env: Env,
}

/// What is left to write.
enum Task<'p> {
    Piece(Piece<'p>),
    /// The name of the binder with this number.
    Binder(usize),
    /// The start and the end of the scope of some binders, numbered from this one on.
    Enter(Binders, usize),
    Leave(Binders, usize),
    EndOfCode,
}

/// Where some code's text and its uses of names are.
#[derive(Clone)]
struct Extent {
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
}

struct Writer<'p> {
    program: &'p Program,
    machine: &'p Machine,
    /// How many primes each binder gains. Those past its end gain none.
    primes: &'p [usize],
    text: String,
    names: Names<'p>,
    tasks: Vec<Task<'p>>,
    /// The numbers of the binders in scope, innermost last.
    scope: FxHashMap<Symbol, Vec<usize>>,
    /// The innermost is last. `entered` has the same code, to be found quickly.
    unfinished: Vec<Unfinished>,
    entered: FxHashSet<Code>,
    /// By the level that its place asked for, which decides its brackets.
    written: FxHashMap<(Code, Level), Extent>,
    digits: FxHashMap<Id<Big>, String>,
}

/// `value` as a term, or `None` if that takes over `limit` bytes. The error has no place yet.
pub fn value_as_term(
    program: &Program,
    machine: &Machine,
    value: Value,
    limit: usize,
) -> Result<Option<String>, Error> {
    let Some((draft, names)) = Writer::new(program, machine, &[]).write(value, limit)? else {
        return Ok(None);
    };
    let Some(primes) = names.primes(limit) else { return Ok(None) };
    if primes.iter().all(|&gained| gained == 0) {
        return Ok(Some(draft));
    }
    drop((draft, names));
    Ok(Writer::new(program, machine, &primes).write(value, limit)?.map(|(text, _)| text))
}

impl<'p> Writer<'p> {
    fn new(program: &'p Program, machine: &'p Machine, primes: &'p [usize]) -> Writer<'p> {
        Writer {
            program,
            machine,
            primes,
            text: String::new(),
            names: Names::default(),
            tasks: Vec::new(),
            scope: FxHashMap::default(),
            unfinished: Vec::new(),
            entered: FxHashSet::default(),
            written: FxHashMap::default(),
            digits: FxHashMap::default(),
        }
    }

    fn write(mut self, value: Value, limit: usize) -> Result<Option<(String, Names<'p>)>, Error> {
        self.value(value, LOOSEST);
        while self.text.len() <= limit {
            if self.tasks.len() > MOST_TASKS {
                return Err(Error::limit("the answer nests too deeply to be printed as a term"));
            }
            match self.tasks.pop() {
                Some(task) => self.perform(task),
                None => return Ok(Some((self.text, self.names))),
            }
        }
        Ok(None)
    }

    fn perform(&mut self, task: Task<'p>) {
        let tree = &*self.program.tree;
        match task {
            Task::Piece(Piece::Text(text)) => self.text += &text,
            Task::Piece(Piece::Part(expr, wanted)) => self.expr(expr, Some(wanted)),
            Task::Piece(Piece::Inline(expr)) => self.expr(expr, None),
            Task::Piece(Piece::Name(binder)) => self.text += tree.binder_name(binder),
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
            Task::EndOfCode => self.end_code(),
        }
    }

    fn value(&mut self, value: Value, wanted: Level) {
        if let Some(code) = self.code_of(value) {
            return self.code(code, wanted);
        }
        let heap = self.machine.heap();
        let language = self.program.language;
        let plain = || answer(self.program, heap, value, usize::MAX).unwrap_or_default();
        let text = match value {
            Value::True => return self.free_name("true"),
            Value::False => return self.free_name("false"),
            Value::Primitive(builtin) => return self.free_name(builtin.name),
            Value::Big(big) => self.digits.entry(big).or_insert_with(plain),
            _ => &plain(),
        };
        let is_bracketed = text.starts_with('-') && wanted > LOOSEST;
        let (open, close) = if is_bracketed { (language.brackets)(LOOSEST) } else { ("", "") };
        self.text.extend([open, text, close]);
    }

    /// The code of a closure, or of an argument that has not been evaluated.
    fn code_of(&self, value: Value) -> Option<Code> {
        let heap = self.machine.heap();
        match value {
            Value::Closure(id) => Some(Code { expr: heap[id].site, env: heap[id].env }),
            Value::Delayed(id) => Some(Code { expr: heap[id].expr, env: heap[id].env }),
            _ => None,
        }
    }

    fn code(&mut self, code: Code, wanted: Level) {
        if let Some(Extent { bytes, uses }) = self.written.get(&(code, wanted)).cloned() {
            self.text.extend_from_within(bytes);
            return self.names.repeat_uses(uses);
        }
        self.entered.insert(code);
        self.unfinished.push(Unfinished {
            code,
            wanted,
            first_byte: self.text.len(),
            first_use: self.names.use_count(),
            first_binder: self.names.binder_count(),
        });
        self.tasks.extend([Task::EndOfCode, Task::Piece(Piece::Part(code.expr, wanted))]);
    }

    fn end_code(&mut self) {
        let Some(ended) = self.unfinished.pop() else { return };
        let bytes = ended.first_byte..self.text.len();
        let uses = ended.first_use..self.names.use_count();
        self.entered.remove(&ended.code);
        self.written.insert((ended.code, ended.wanted), Extent { bytes, uses });
    }

    /// `wanted` is the level that its place asks for, or `None` if it is inline.
    fn expr(&mut self, expr: ExprId, wanted: Option<Level>) {
        let tree = &*self.program.tree;
        if let Some(variable) = tree.variable(expr) {
            return self.variable(variable, wanted.unwrap_or(LOOSEST));
        }
        let language = self.program.language;
        let inline = wanted.is_none();
        let mut layout =
            Layout { tree, inline, hole: None, window: usize::MAX, pieces: Vec::new() };
        let level = (language.layout)(&mut layout, expr);
        let level = if self.is_negative_number(expr) { LOOSEST } else { level };
        if wanted.is_some_and(|wanted| level < wanted) {
            let (open, close) = (language.brackets)(level);
            self.text += open;
            self.tasks.push(Task::Piece(Piece::Text(close.into())));
        }
        match tree[expr].scope() {
            Some((binders, outside)) => {
                self.schedule_binding(layout.pieces, binders, tree[expr].part(tree, outside))
            }
            None => self.tasks.extend(layout.pieces.into_iter().rev().map(Task::Piece)),
        }
    }

    /// Schedules the pieces of a form whose `binders` are in scope from the part `first_inside` on.
    fn schedule_binding(
        &mut self,
        pieces: Vec<Piece<'p>>,
        binders: Binders,
        first_inside: Option<ExprId>,
    ) {
        let first = self.names.binder_count();
        for binder in binders.iter() {
            self.names.add_binder(self.program.tree.binder_name(binder));
        }
        self.tasks.push(Task::Leave(binders, first));
        for piece in pieces.into_iter().rev() {
            match piece {
                Piece::Name(name) if let Some(at) = binders.iter().position(|own| own == name) => {
                    self.tasks.push(Task::Binder(first + at))
                }
                Piece::Part(part, _) | Piece::Inline(part) if Some(part) == first_inside => {
                    self.tasks.extend([Task::Piece(piece), Task::Enter(binders, first)])
                }
                _ => self.tasks.push(Task::Piece(piece)),
            }
        }
    }

    fn variable(&mut self, variable: Variable, wanted: Level) {
        if let Some(number) = self.local_binder(variable) {
            self.names.add_use(Use::Bound(number));
            return self.binder(number);
        }
        // A function that is being written, and comes up again inside itself, stays as its name.
        let is_new =
            |value: &Value| self.code_of(*value).is_none_or(|code| !self.entered.contains(&code));
        match self.meaning(variable).filter(is_new) {
            Some(value) => self.value(value, wanted),
            None => self.free_name(self.program.tree.name(variable.name)),
        }
    }

    /// The number of the variable's binder, if that is in the code being written.
    fn local_binder(&self, variable: Variable) -> Option<usize> {
        let innermost = *self.scope.get(&variable.name)?.last()?;
        (innermost >= self.unfinished.last()?.first_binder).then_some(innermost)
    }

    /// The value of a variable that is free in the code being written, unless only ρ0 could bind it.
    fn meaning(&self, variable: Variable) -> Option<Value> {
        let heap = self.machine.heap();
        let env = self.unfinished.last()?.code.env;
        // Its reach counts the code's own binders too, so here it is only a bound on the walk.
        let most_walked =
            if let Reach::Near(hops) = variable.reach { usize::from(hops) + 1 } else { 0 };
        let mut nearby = heap.bindings_of(env).take(most_walked);
        let by_name = Variable { reach: Reach::ByName, ..variable };
        let binding = nearby
            .find(|binding| self.program.tree[binding.binder].name == variable.name)
            .or_else(|| Some(&heap[self.machine.find(by_name, env)?]))?;
        Some(if let Value::Place(cell) = binding.value {
            heap[cell].content
        } else {
            binding.value
        })
    }

    /// Whether it is `-x`, and a number is put in for `x`.
    fn is_negative_number(&self, expr: ExprId) -> bool {
        let tree = &self.program.tree;
        let Expr::Unary { op: Primitive::Negate, operand, .. } = tree[expr] else { return false };
        let free = tree.variable(operand).filter(|&name| self.local_binder(name).is_none());
        free.and_then(|name| self.meaning(name)).is_some_and(Value::is_integer)
    }

    fn binder(&mut self, number: usize) {
        self.text += self.names.name(number);
        self.text.extend(iter::repeat_n('\'', self.primes.get(number).copied().unwrap_or(0)));
    }

    fn free_name(&mut self, name: &'p str) {
        self.names.add_use(Use::Free(name));
        self.text += name;
    }
}
