//! The answer key: the true run as it is printed, and as a hand-in may spell it.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use super::tokens::{Token, outermost, run_together, template, tokens};
use crate::error::Error;
use crate::languages::Language;
use crate::machine::CellName;
use crate::notation::{Name, Printer};
use crate::render::{Line, Note, Notes};
use crate::run::{Detail, Ending, Job, Kept, Step};
use crate::state::Control;
use crate::wording::pattern;
use crate::wording::text::{ELLIPSIS, Text};

/// The run as `cek trace --explain` prints it.
pub struct Key {
    pub lines: Vec<Line>,
    replies: HashSet<String>,
    job: Job,
    /// The same lines with `c1` in place of `fact#1`, if some hand-in has needed them.
    unlabelled: OnceLock<Vec<Line>>,
}

/// The tokens of each step, name and cell of the true run, for matching a hand-in against.
pub struct Templates {
    pub language: &'static Language,
    pub steps: Vec<TrueStep>,
    /// An environment of `let rec` has two definitions, and a cell has one for each write.
    definitions: HashMap<Name, History>,
    cells: HashMap<CellName, History>,
    stores: HashMap<u64, Store>,
}

/// Texts, each with the step from which it holds.
type History = Vec<(u64, Vec<Token>)>;

pub struct TrueStep {
    pub control: Vec<Token>,
    pub k: Name,
    /// What a note at this step is likely to define.
    pub made: Vec<Name>,
}

pub struct Store {
    /// The step that made it.
    pub step: u64,
    pub changed: Vec<CellName>,
    pub size: usize,
}

/// Runs `job`, and calls `keep` on each step. `keep` returns how many bytes of text it has stored,
/// which count toward the limit on memory.
pub fn record(
    job: &Job,
    detail: Detail,
    mut keep: impl FnMut(Step, &mut Printer) -> usize,
) -> Result<(), Error> {
    let mut recorder = job.recorder(detail)?;
    while let Some(bytes) = recorder.next_step(&mut keep) {
        recorder.run().keep(Kept::Record, 2);
        recorder.run().keep(Kept::SpelledByte, bytes);
    }
    match recorder.run().ending() {
        Some(Ending::CutOff(error)) => {
            Err(error.clone().hint("`--from` and `--to` choose the steps to mark"))
        }
        _ => Ok(()),
    }
}

fn lines_of(job: &Job, detail: Detail) -> Result<Vec<Line>, Error> {
    let mut lines: Vec<Line> = Vec::new();
    record(job, detail, |step, printer| {
        let bytes = step.output.0.iter().map(|line| line.value.len()).sum();
        lines.push(Line::of(step, printer));
        bytes
    })?;
    Ok(lines)
}

impl Key {
    pub fn of(job: &Job) -> Result<Key, Error> {
        let lines = lines_of(job, Detail { explain: true, ..Detail::for_people() })?;
        let replies = lines
            .iter()
            .filter_map(|line| Some(run_together(&tokens(&line.reply.as_ref()?.to_string()))));
        Ok(Key { replies: replies.collect(), lines, job: job.clone(), unlabelled: OnceLock::new() })
    }

    /// The line at `index`, in each notation that `cek` has ever printed.
    pub fn printings(&self, index: usize) -> impl Iterator<Item = &Line> {
        let detail = Detail { labels: false, ..Detail::for_people() };
        let unlabelled =
            self.unlabelled.get_or_init(|| lines_of(&self.job, detail).unwrap_or_default());
        self.lines.get(index).into_iter().chain(unlabelled.get(index))
    }

    /// Whether some phrase has this reply, perhaps shortened.
    pub fn has_reply(&self, written: &[Token]) -> bool {
        let text = run_together(written);
        self.replies.contains(&text)
            || (text.contains(ELLIPSIS)
                && self.replies.iter().any(|reply| pattern::matches(&text, reply)))
    }
}

impl Templates {
    /// Makes the templates for the run of `job`. Text wider than `max_width` is shortened.
    pub fn of(job: &Job, max_width: usize) -> Result<Templates, Error> {
        let mut templates = Templates {
            language: job.program.language,
            steps: Vec::new(),
            definitions: HashMap::new(),
            cells: HashMap::new(),
            stores: HashMap::from([(0, Store { step: 0, changed: Vec::new(), size: 0 })]),
        };
        let mut size = 0;
        record(job, Detail { readable: true, max_width, ..Detail::default() }, |step, printer| {
            size += step.change.made.cells.iter().filter(|cell| cell.is_in_store()).count();
            templates.add(&step, printer, size)
        })?;
        Ok(templates)
    }

    fn add(&mut self, step: &Step, printer: &mut Printer, store_size: usize) -> usize {
        let Step { state, change, .. } = step;
        let mut bytes = 0;
        let mut spelled = |text: &Text| {
            bytes += 2 * text.as_str().len();
            template(text, self.language.has_grouping)
        };
        let control = spelled(&match &state.control {
            Control::Eval(expr, _) => (*printer.expr(*expr)).clone(),
            Control::Apply(value) => printer.mention(state, value),
        });
        let pushed = state.pushed_frame(printer.most_values()).filter(|_| !step.is_late_start);
        let mut writer = Notes { printer, state };
        let mut notes = writer.environments(change, None);
        for closure in &change.made.closures {
            notes.push(Note::Defines(Name::Closure(closure.number), writer.closure(closure)));
        }
        notes.extend(change.made.frames.iter().chain(&pushed).map(|frame| writer.frame(frame)));
        let mut made = Vec::new();
        for note in notes {
            let Note::Defines(name, text) = note else { continue };
            let is_env = matches!(name, Name::Env(_));
            let tokens = if is_env { with_binding_signs(spelled(&text)) } else { spelled(&text) };
            self.definitions.entry(name).or_default().push((state.step, tokens));
            made.push(name);
        }
        for cell in change.cells() {
            let content = spelled(&writer.content(cell));
            self.cells.entry(cell.address.name).or_default().push((state.step, content));
        }
        let changed =
            change.cells().filter(|cell| cell.is_in_store()).map(|cell| cell.address.name);
        let store = Store { step: state.step, changed: changed.collect(), size: store_size };
        self.stores.entry(state.store_version).or_insert(store);
        let k = state.k.name();
        made.extend([Name::Store(state.store_version), k]);
        made.extend(self.steps.last().map(|previous| previous.k));
        made.extend(state.env().map(|env| env.name()));
        self.steps.push(TrueStep { control, k, made });
        bytes
    }

    pub fn definition(&self, name: Name, step: u64) -> Option<&[Token]> {
        let history = self.definitions.get(&name)?;
        as_of(history, step).or(Some(&history.first()?.1))
    }

    pub fn content(&self, cell: CellName, step: u64) -> Option<&[Token]> {
        as_of(self.cells.get(&cell)?, step)
    }

    pub fn store(&self, version: u64) -> Option<&Store> {
        self.stores.get(&version)
    }
}

fn as_of(history: &History, step: u64) -> Option<&[Token]> {
    let later = history.partition_point(|&(since, _)| since <= step);
    Some(&history[later.checked_sub(1)?].1)
}

/// An environment's tokens, where each binding may have `,` or `↦` after its name.
fn with_binding_signs(mut tokens: Vec<Token>) -> Vec<Token> {
    for binding in outermost(&tokens).collect::<Vec<_>>() {
        let end = binding + tokens[binding].extent();
        if let Some(sign) =
            tokens[binding..end].iter_mut().find(|token| matches!(token, Token::Symbol(',' | '↦')))
        {
            *sign = Token::Binds;
        }
    }
    tokens
}
