//! A big-step, store-passing interpreter, which records its derivation of env, σ ⊢ e ⇒ v, σ′.
//!
//! It borrows the machine's data and its table of primitives, so names and addresses are those of
//! the text trace. It takes no step of the machine: control and scope are its own, and each is a
//! test of the other. Read [`eval`] for the rules. Nothing is ever freed.

mod data;
mod eval;

use std::sync::Arc;

use crate::error::{Error, ErrorKind, Hint, Limit};
use crate::languages::Program;
use crate::machine::{
    CellName, Conventions, Env, Expr, Fault, Machine, Primitive, Semantics, Tree, Value,
};
use crate::notation::{BRIEF, Printer};
use crate::run::{Budget, Cause, Kept, Options, OutputMeter};
use crate::state::{self, State};
use crate::syntax::ExprId;
use crate::theory::proof::{Inference, Proof};
use crate::wording::text::{CHARACTERS, Text};
use crate::wording::words;

/// The most judgements that a derivation shows.
const MOST_JUDGEMENTS: usize = 100_000;

/// How deep a derivation can be, folded parts included.
const MOST_DEPTH: usize = 100_000;

/// A program's derivations, one for each phrase that was reached.
pub struct Derivation {
    /// Each comes before its premises.
    pub judgements: Vec<Judgement>,
    pub output: String,
    /// The final store, with the first address first. It is empty if it is too large to list.
    pub store: Vec<Text>,
    pub error: Option<Error>,
}

/// ρ`env`, σ`store` ⊢ `expr` ⇒ `result`, σ`store_after`
pub struct Judgement {
    pub depth: usize,
    pub rule: &'static str,
    pub env: u64,
    pub store: u64,
    pub site: ExprId,
    pub expr: Arc<Text>,
    pub result: Verdict,
    pub store_after: u64,
    pub notes: Vec<Text>,
    pub is_folded: bool,
}

pub enum Verdict {
    Value(Text),
    /// `fail()` was called, and not caught here.
    Failure,
    /// No rule applies to this judgement.
    Stuck,
    /// One of its premises is stuck.
    Unfinished,
}

/// How evaluation ends when it gives no value.
enum Abort {
    Failure,
    Error(Error),
}

type Evaluated<T = Value> = Result<T, Abort>;

struct Interpreter<'p> {
    program: &'p Program,
    tree: &'p Tree,
    conventions: Conventions,
    semantics: Semantics,
    options: Options,
    printer: Printer,
    data: Machine,
    output_meter: OutputMeter,
    output: String,

    judgements: Vec<Judgement>,
    /// The expressions being evaluated, outermost first, each with its judgement if that is shown.
    path: Vec<(ExprId, Option<usize>)>,
    /// Judgements deeper than this are folded away.
    shown_depth: usize,
    evaluations: u64,
    /// Whether some judgement has been marked as the one that fails.
    is_stuck: bool,
}

/// Runs a program. The limit on steps bounds the number of judgements, shown or folded.
pub fn derive(
    program: &Program,
    options: Options,
    shown_depth: usize,
) -> Result<Derivation, Error> {
    let tree = &*program.tree;
    let semantics = options.semantics();
    program.require(semantics)?;
    let captures = tree.exprs().filter_map(|expr| Some((expr, capturing_word(program, expr)?)));
    if let Some((capture, word)) = captures.min_by_key(|&(expr, _)| tree.span(expr).start) {
        return Err(no_continuations(word).at(&program.source, program.span(capture)));
    }
    let conventions = program.conventions;
    let data = Machine::new(program.tree.clone(), None, conventions, semantics);
    let mut interpreter = Interpreter {
        program,
        tree,
        conventions,
        semantics,
        options,
        printer: Printer::new(program, BRIEF),
        data,
        output_meter: OutputMeter::new(options.output_limit()),

        output: String::new(),
        judgements: Vec::new(),
        path: Vec::new(),
        shown_depth,
        evaluations: 0,
        is_stuck: false,
    };
    let mut error = program.phrases.iter().find_map(|&phrase| interpreter.phrase(phrase).err());
    let listing =
        interpreter.budget().keeping(Kept::ListedCell, interpreter.data.cells_allocated() as usize);
    let lists_store = listing.fits(interpreter.data.footprint());
    if !lists_store {
        let too_large = Error::limit(listing.out_of_memory_message("listing the final store"))
            .hint(Limit::Memory);
        error.get_or_insert(interpreter.here(too_large));
    }
    let Interpreter { judgements, output, data, mut printer, .. } = interpreter;
    let cells = data
        .heap()
        .cells
        .iter()
        .filter(|(_, cell)| lists_store && matches!(cell.name, CellName::Address(_)));
    let store = cells.map(|(_, cell)| {
        format!(
            "{} ↦ {}",
            cell.name,
            printer.mention(&State::of(&data), &state::Value::of(&data, cell.content))
        )
        .into()
    });
    Ok(Derivation { judgements, output, store: store.collect(), error })
}

/// The word with which `expr` captures a continuation, if it is sure to mean that.
fn capturing_word(program: &Program, expr: ExprId) -> Option<&str> {
    let tree = &*program.tree;
    match tree[expr] {
        Expr::Capture { .. } => {
            Some(tree.spelling(expr).word.map_or("vcc", |word| tree.name(word)))
        }
        Expr::Variable(variable) if !tree.binds(variable.name) => {
            let name = tree.name(variable.name);
            let meaning = program.conventions.initial_value(name)?;
            matches!(meaning, Value::Primitive(builtin) if builtin.op == Primitive::CallCc)
                .then_some(name)
        }
        _ => None,
    }
}

fn no_continuations(word: &str) -> Error {
    Error::unsupported(format!("`{word}` has no big-step derivation"))
        .hint("a judgement has no continuation to capture; `cek trace` shows this program")
}

impl Interpreter<'_> {
    fn phrase(&mut self, phrase: ExprId) -> Result<(), Error> {
        let answer = match self.eval(phrase, self.data.top_level()) {
            Ok(answer) => answer,
            Err(Abort::Failure) => Value::Failed,
            Err(Abort::Error(error)) => return Err(error),
        };
        // A sequence at the top level may end in a definition.
        let later = |&expr: &ExprId| {
            if let Expr::Sequence { second, .. } = self.tree[expr] { Some(second) } else { None }
        };
        let last = std::iter::successors(Some(phrase), later).last().unwrap_or(phrase);
        let has_defined = matches!(self.tree[last], Expr::Define { .. } | Expr::DefineRec { .. });
        let cause = Cause::ending(self.program, phrase, answer, has_defined);
        cause.map_or(Ok(()), |cause| self.print(Some(answer), cause))
    }

    fn print(&mut self, value: Option<Value>, cause: Cause) -> Result<(), Error> {
        let printed = self.output_meter.print(self.program, &self.data, value, cause);
        printed.map_err(|error| self.here(error))?.append_to(&mut self.output);
        Ok(())
    }

    /// Derives one judgement, and records it.
    fn eval(&mut self, expr: ExprId, env: Env) -> Evaluated {
        let depth = self.path.len();
        let store = self.data.store_version();
        self.check_limits()?;
        let shown = (depth <= self.shown_depth).then_some(self.judgements.len());
        if shown.is_some() {
            let judgement = Judgement {
                depth,
                rule: "",
                env: self.data.heap()[env].number,
                store,
                site: expr,
                expr: self.printer.expr(expr),
                result: Verdict::Unfinished,
                store_after: store,
                notes: Vec::new(),
                is_folded: false,
            };
            self.judgements.push(judgement);
        } else if let Some(conclusion) = self.shown() {
            conclusion.is_folded = true;
        }
        self.path.push((expr, shown));
        let evaluated = super::try_deeper(|| self.apply_rule(expr, env))
            .unwrap_or_else(|error| Err(Abort::Error(self.here(error))));
        self.path.pop();
        if let Some(index) = shown {
            self.judgements[index].store_after = self.data.store_version();
            self.judgements[index].result = match &evaluated {
                Ok(value) => {
                    let value = &state::Value::of(&self.data, *value);
                    Verdict::Value(
                        self.printer.mention(&State::of(&self.data), value).without_parts(),
                    )
                }
                Err(Abort::Failure) => Verdict::Failure,
                Err(Abort::Error(_)) if std::mem::replace(&mut self.is_stuck, true) => {
                    Verdict::Unfinished
                }
                Err(Abort::Error(_)) => Verdict::Stuck,
            };
        }
        evaluated
    }

    fn check_limits(&mut self) -> Evaluated<()> {
        self.evaluations += 1;
        let budget = self.budget();
        let over = |verb: &str, most: u64| {
            format!("the derivation {verb} over {}", words::counted(most, "judgement"))
        };
        let (message, hint) = if self.judgements.len() >= MOST_JUDGEMENTS {
            (over("has", MOST_JUDGEMENTS as u64), "`--depth N` folds the deeper ones away".into())
        } else if self.evaluations > self.options.step_limit() {
            (over("needs", self.options.step_limit()), "`--max-steps N` raises the limit".into())
        } else if self.path.len() >= MOST_DEPTH {
            (over("is", MOST_DEPTH as u64) + " deep", "`cek trace` has no limit on depth".into())
        } else if !budget.fits(self.data.footprint()) {
            (budget.out_of_memory_message("the derivation"), Hint::from(Limit::Memory))
        } else {
            return Ok(());
        };
        Err(Abort::Error(self.here(Error::limit(message).hint(hint))))
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options)
            .keeping(Kept::Judgement, self.path.len() + self.judgements.len())
            .keeping(Kept::Byte, self.output.len())
    }

    /// The judgement being derived, unless it is folded away.
    fn shown(&mut self) -> Option<&mut Judgement> {
        self.judgements.get_mut(self.path.last()?.1?)
    }

    /// Names the rule of the judgement being derived.
    fn rule(&mut self, name: &'static str) {
        if let Some(judgement) = self.shown() {
            judgement.rule = name;
        }
    }

    fn here(&self, error: Error) -> Error {
        let site = self.path.last().map(|&(site, _)| site).or(self.program.phrases.last().copied());
        error.at(&self.program.source, self.program.span(site.unwrap_or(ExprId::NONE)))
    }

    /// Only the kind of the error is given, as a run of the machine has fuller words for it.
    fn stuck(&self, fault: Fault) -> Abort {
        let kind = fault.kind().unwrap_or(ErrorKind::Unsupported);
        let message = match fault {
            Fault::IntegerTooLarge => "an integer is too large".to_owned(),
            Fault::OutOfMemory => self.budget().out_of_memory_message("the derivation"),
            Fault::TooMuchWork { .. } => "the built-ins do too much work".to_owned(),
            _ => "no rule applies".to_owned(),
        };
        Abort::Error(self.here(Error::new(kind, message)))
    }

    fn checked<T>(&self, result: Result<T, Box<Fault>>) -> Evaluated<T> {
        result.map_err(|fault| self.stuck(*fault))
    }
}

impl Derivation {
    pub fn proof(&self) -> Proof {
        let inference = |judgement: &Judgement| Inference {
            depth: judgement.depth,
            rule: judgement.rule,
            context: format!("ρ{}, σ{} ⊢ ", judgement.env, judgement.store),
            subject: (*judgement.expr).clone(),
            verdict: match &judgement.result {
                Verdict::Value(value) => {
                    format!(" ⇒ {}, σ{}", value.fitted(28, CHARACTERS), judgement.store_after)
                }
                Verdict::Failure => format!(" ⇒ fail, σ{}", judgement.store_after),
                Verdict::Stuck => " ⇒ error".to_owned(),
                Verdict::Unfinished => " ⇒ ?".to_owned(),
            },
            notes: judgement.notes.clone(),
            is_folded: judgement.is_folded,
        };
        Proof { inferences: self.judgements.iter().map(inference).collect() }
    }
}
