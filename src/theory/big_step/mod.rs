//! A big-step, store-passing interpreter, which records its derivation of env, σ ⊢ e ⇒ v, σ′.
//!
//! It borrows the machine's data and its table of primitives, so names and addresses are those of
//! the text trace. It takes no step of the machine: control and scope are its own, and each is a
//! test of the other. Read [`eval`] for the rules. Nothing is ever freed.

mod data;
mod eval;
mod handlers;
mod normal_forms;

use std::sync::Arc;

use crate::error::{Error, ErrorKind, Hint, Limit};
use crate::languages::Program;
use crate::machine::{
    CellName, Conventions, Env, Expr, Fault, Machine, Primitive, Semantics, Tree, Value,
};
use crate::notation::{BRIEF, Printer, spell};
use crate::run::{Budget, Cause, Kept, Options, OutputMeter, TestCount};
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
    /// This value was raised, and not caught here.
    Raised(Text),
    /// No rule applies to this judgement.
    Stuck,
    /// One of its premises is stuck.
    Unfinished,
}

/// How evaluation ends when it gives no value.
enum Abort {
    Failure,
    /// A handler further out will catch this value.
    Raised(Value),
    /// No rule applies here. Unless that becomes an exception, it is this error.
    Stuck(Box<Fault>, Error),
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
    tests: TestCount,
    /// How many handlers are waiting, and the name of the built-in that is being applied.
    handlers: usize,
    built_in: Option<String>,
    /// When normalising, the variable of each λ that the derivation has gone under.
    open_variables: Vec<Value>,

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
    let mut data = Machine::new(program.tree.clone(), None, conventions, semantics, spell);
    data.set_seed(options.seed.unwrap_or(0));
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
        tests: TestCount::default(),
        handlers: 0,
        built_in: None,
        open_variables: Vec::new(),
        judgements: Vec::new(),
        path: Vec::new(),
        shown_depth,
        evaluations: 0,
        is_stuck: false,
    };
    let mut error = program
        .phrases
        .iter()
        .find_map(|&phrase| interpreter.phrase(phrase).err())
        .or_else(|| interpreter.tests.verdict(program));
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
        let is_definition = |expr| {
            matches!(
                self.tree[expr],
                Expr::Define { .. } | Expr::DefineRec { .. } | Expr::Struct { .. }
            )
        };
        // A sequence at the top level may end in a definition.
        let later = |&expr: &ExprId| {
            if let Expr::Sequence { second, .. } = self.tree[expr] { Some(second) } else { None }
        };
        let last = std::iter::successors(Some(phrase), later).last().unwrap_or(phrase);
        let has_defined = is_definition(last);
        let answer = match self.judge(phrase, self.data.top_level(), !has_defined) {
            Ok(answer) => answer,
            Err(Abort::Failure | Abort::Raised(_)) => Value::Failed,
            Err(Abort::Error(error) | Abort::Stuck(_, error)) => return Err(error),
        };
        let cause = Cause::ending(self.program, phrase, answer, has_defined);
        cause.map_or(Ok(()), |cause| self.print(Some(answer), cause))
    }

    fn print(&mut self, value: Option<Value>, cause: Cause) -> Result<(), Error> {
        let printed = self.output_meter.print(self.program, &self.data, value, cause);
        printed.map_err(|error| self.here(error))?.append_to(&mut self.output);
        Ok(())
    }

    fn eval(&mut self, expr: ExprId, env: Env) -> Evaluated {
        self.judge(expr, env, false)
    }

    /// As `eval`, but when normalising, it goes on from a function to its term.
    fn eval_fully(&mut self, expr: ExprId, env: Env) -> Evaluated {
        self.judge(expr, env, true)
    }

    /// Derives one judgement, and records it.
    fn judge(&mut self, expr: ExprId, env: Env, is_full: bool) -> Evaluated {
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
        let derive = || match self.apply_rule(expr, env)? {
            function @ Value::Closure(_) if is_full && self.conventions.normalizes => {
                if self.tree.lambda(expr).is_some() {
                    self.rule("under");
                }
                self.normal(function)
            }
            value => Ok(value),
        };
        let evaluated = match super::try_deeper(derive) {
            Ok(Err(Abort::Stuck(fault, error))) => {
                Err(self.raised(*fault).map_or(Abort::Error(error), Abort::Raised))
            }
            Ok(evaluated) => evaluated,
            Err(error) => Err(Abort::Error(self.here(error))),
        };
        self.built_in = None;
        self.path.pop();
        if let Some(index) = shown {
            self.judgements[index].store_after = self.data.store_version();
            let mut written = |value: Value| {
                let value = &state::Value::of(&self.data, value);
                self.printer.mention(&State::of(&self.data), value).without_parts()
            };
            self.judgements[index].result = match &evaluated {
                Ok(value) => Verdict::Value(written(*value)),
                Err(Abort::Raised(value)) => Verdict::Raised(written(*value)),
                Err(Abort::Failure) => Verdict::Failure,
                Err(_) if std::mem::replace(&mut self.is_stuck, true) => Verdict::Unfinished,
                Err(_) => Verdict::Stuck,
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
        let lacking =
            if let Fault::Unbound { site, .. } = fault { self.program.lacking(site) } else { None };
        Abort::Stuck(
            Box::new(fault),
            lacking.unwrap_or_else(|| self.here(Error::new(kind, message))),
        )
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
                Verdict::Raised(value) => {
                    format!(" ⇒ raise {}, σ{}", value.fitted(28, CHARACTERS), judgement.store_after)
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
