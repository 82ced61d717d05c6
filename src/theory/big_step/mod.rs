//! A big-step, store-passing interpreter, which records its derivation of env, σ ⊢ e ⇒ v, σ′.
//!
//! It shares no evaluation code with the machine, so each is a test of the other. Read [`eval`]
//! for the rules. It numbers environments, stores and closures as the text trace does.

mod bindings;
mod data;
mod eval;
mod operations;
mod show;

use std::sync::Arc;

use crate::error::{Error, ErrorKind};
use crate::machine::{Conventions, Semantics};
use crate::notation::{BRIEF, Notation};
use crate::program::Program;
use crate::run::Limits;
use crate::syntax::{Expr, ExprId, Tree};
use crate::text::{CHARACTERS, Text};
use crate::theory::proof::{Inference, Proof};
use crate::words;
use data::{Env, Memory, Value};

/// The most judgements that a derivation shows.
const MOST_JUDGEMENTS: usize = 100_000;

/// How deep a derivation can be, folded parts included.
const MOST_DEPTH: usize = 100_000;

/// About what a judgement takes on the host's stack while it is derived, and again if it is shown.
const JUDGEMENT_BYTES: usize = 1 << 10;

/// A program's derivations, one for each phrase that was reached.
pub struct Derivation {
    /// Each comes before its premises.
    pub judgements: Vec<Judgement>,
    pub output: String,
    /// The final store, with the first address first.
    pub store: Vec<Text>,
    pub error: Option<Error>,
}

/// ρ`env`, σ`store` ⊢ `expr` ⇒ `result`, σ`store_after`
pub struct Judgement {
    pub depth: usize,
    pub rule: &'static str,
    pub env: usize,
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
    limits: Limits,
    notation: Notation,
    memory: Memory,
    top_level: Env,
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

/// Runs a program. `limits.steps` bounds the number of judgements, shown or folded.
pub fn derive(
    program: &Program,
    semantics: Semantics,
    limits: Limits,
    shown_depth: usize,
) -> Result<Derivation, Error> {
    let tree = &*program.tree;
    program.language.require(semantics)?;
    if let Some(capture) = tree
        .exprs()
        .filter(|&expr| matches!(tree[expr], Expr::Capture { .. }))
        .min_by_key(|&expr| tree.span(expr).start)
    {
        let error =
            program.error(ErrorKind::Unsupported, capture, "`vcc` has no big-step derivation");
        return Err(error
            .hint("a judgement has no continuation to capture; `cek trace` shows this program"));
    }
    let conventions = program.language.conventions;
    let mut interpreter = Interpreter {
        program,
        tree,
        conventions,
        semantics,
        limits,
        notation: Notation::new(program, BRIEF),
        memory: Memory::new(conventions.first_address),
        top_level: Env::INITIAL,
        output: String::new(),
        judgements: Vec::new(),
        path: Vec::new(),
        shown_depth,
        evaluations: 0,
        is_stuck: false,
    };
    let error = program.phrases.iter().find_map(|&phrase| interpreter.phrase(phrase).err());
    let store = interpreter.store();
    Ok(Derivation { judgements: interpreter.judgements, output: interpreter.output, store, error })
}

impl Interpreter<'_> {
    fn phrase(&mut self, phrase: ExprId) -> Result<(), Error> {
        let prefix = self.program.reply_prefix(phrase);
        let replied =
            self.eval(phrase, self.top_level).and_then(|answer| self.print(&prefix, &answer));
        match replied {
            Ok(()) => {}
            Err(Abort::Failure) => self.output += "*failed*\n",
            Err(Abort::Error(error)) => return Err(error),
        }
        Ok(())
    }

    /// Derives one judgement, and records it.
    fn eval(&mut self, expr: ExprId, env: Env) -> Evaluated {
        let (depth, store) = (self.path.len(), self.memory.version);
        self.check_limits()?;
        let shown = (depth <= self.shown_depth).then_some(self.judgements.len());
        if shown.is_some() {
            let (text, result) = (self.notation.expr(expr), Verdict::Unfinished);
            let judgement = Judgement {
                depth,
                rule: "",
                env: env.0,
                store,
                site: expr,
                expr: text,
                result,
                store_after: store,
                notes: Vec::new(),
                is_folded: false,
            };
            self.judgements.push(judgement);
        } else if let Some(&(_, Some(conclusion))) = self.path.last() {
            self.judgements[conclusion].is_folded = true;
        }
        self.path.push((expr, shown));
        let evaluated = super::deeper(|| self.apply_rule(expr, env));
        self.path.pop();
        if let Some(index) = shown {
            self.judgements[index].store_after = self.memory.version;
            self.judgements[index].result = match &evaluated {
                Ok(value) => Verdict::Value(self.mention(value)),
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
        let (excess, hint) = if self.judgements.len() >= MOST_JUDGEMENTS {
            (
                format!("has over {}", words::counted(MOST_JUDGEMENTS as u64, "judgement")),
                "`--depth N` folds the deeper ones away",
            )
        } else if self.evaluations > self.limits.steps {
            (
                format!("needs over {}", words::counted(self.limits.steps, "judgement")),
                "`--max-steps N` raises the limit",
            )
        } else if self.path.len() >= MOST_DEPTH {
            (
                format!("is over {} deep", words::counted(MOST_DEPTH as u64, "judgement")),
                "`cek trace` has no limit on depth",
            )
        } else if self.footprint() > self.limits.memory {
            (
                format!("needs more than {} of memory", words::bytes(self.limits.memory as u64)),
                "`--max-memory SIZE` raises the limit",
            )
        } else {
            return Ok(());
        };
        Err(Abort::Error(
            self.error(ErrorKind::Limit, format!("the derivation {excess}")).hint(hint),
        ))
    }

    fn footprint(&self) -> usize {
        let (levels, shown) = (self.path.len(), self.judgements.len());
        self.memory.bytes + self.output.len() + (levels + shown) * JUDGEMENT_BYTES
    }

    /// Names the rule of the judgement being derived.
    fn rule(&mut self, name: &'static str) {
        if let Some(&(_, Some(index))) = self.path.last() {
            self.judgements[index].rule = name;
        }
    }

    /// Adds a definition to the judgement being derived, if that is shown.
    fn note(&mut self, definition: impl FnOnce(&mut Self) -> Text) {
        if let Some(&(_, Some(index))) = self.path.last() {
            let text = definition(self);
            self.judgements[index].notes.push(text);
        }
    }

    fn error(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        let site = self.path.last().map(|&(site, _)| site).or(self.program.phrases.last().copied());
        self.program.error(kind, site.unwrap_or(ExprId::NONE), message)
    }

    fn stuck<T>(&self, kind: ErrorKind, message: &str) -> Evaluated<T> {
        Err(Abort::Error(self.error(kind, message)))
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
