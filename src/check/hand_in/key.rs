//! The answer key: the true run as it is printed, and as a hand-in may spell it.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use super::tokens::{Token, outermost, run_together, template, tokens};
use crate::error::Error;
use crate::languages::Language;
use crate::machine::CellName;
use crate::notation::Name;
use crate::render::{Line, Note, Notes};
use crate::run::{Ending, Kept};
use crate::trace::format::Step;
use crate::trace::{Detail, Job};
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

/// What each step, name and cell of the run can be written out as.
pub struct Spellings {
    pub language: &'static Language,
    pub steps: Vec<Truth>,
    /// An environment of `let rec` has two definitions, and a cell has one for each write.
    definitions: HashMap<Name, History>,
    cells: HashMap<CellName, History>,
    stores: HashMap<u64, Store>,
}

/// Texts, each with the step from which it holds.
type History = Vec<(u64, Vec<Token>)>;

pub struct Truth {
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

/// Shows each step to `keep`, which says how many bytes of text it has kept.
pub fn record(
    job: &Job,
    detail: Detail,
    mut keep: impl FnMut(&Step) -> usize,
) -> Result<(), Error> {
    let mut recorder = job.recorder(detail)?;
    while let Some(step) = recorder.next() {
        let bytes = keep(&step);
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
    record(job, detail, |step| {
        lines.push(Line::new(step, lines.is_empty() && step.step > 0));
        step.output.0.iter().map(|line| line.value.len()).sum()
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

impl Spellings {
    /// With texts shortened only past `room`.
    pub fn of(job: &Job, room: usize) -> Result<Spellings, Error> {
        let mut spellings = Spellings {
            language: job.program.language,
            steps: Vec::new(),
            definitions: HashMap::new(),
            cells: HashMap::new(),
            stores: HashMap::from([(0, Store { step: 0, changed: Vec::new(), size: 0 })]),
        };
        let mut size = 0;
        record(job, Detail { readable: true, room, ..Detail::default() }, |step| {
            size +=
                step.cells.iter().chain(&step.alloc).filter(|cell| cell.address.is_some()).count();
            spellings.add(step, size)
        })?;
        Ok(spellings)
    }

    fn add(&mut self, step: &Step, store_size: usize) -> usize {
        let writer = Notes::default();
        let mut bytes = 0;
        let mut spelled = |text: &Text| {
            bytes += 2 * text.as_str().len();
            template(text, self.language.has_grouping)
        };
        let envs = writer
            .definitions(step)
            .into_iter()
            .filter(|note| matches!(note, Note::Defines(Name::Env(_), _)));
        let closures = step
            .closures
            .iter()
            .map(|closure| Note::Defines(Name::Closure(closure.id), writer.closure(closure)));
        let cells = || step.cells.iter().chain(&step.alloc).chain(&step.write);
        let mut made = Vec::new();
        for note in envs
            .chain(closures)
            .chain(step.push.iter().map(Note::of_frame))
            .chain(cells().map(|cell| writer.cell(None, cell)))
        {
            match note {
                Note::Defines(name, text) => {
                    let tokens = if matches!(name, Name::Env(_)) {
                        with_free_signs(spelled(&text))
                    } else {
                        spelled(&text)
                    };
                    self.definitions.entry(name).or_default().push((step.step, tokens));
                    made.push(name);
                }
                Note::Holds { cell, content, .. } => {
                    self.cells.entry(cell).or_default().push((step.step, spelled(&content)))
                }
                Note::Labels(..) | Note::TopLevel(_) | Note::Prints(_) | Note::Returns(_) => {}
            }
        }
        let changed =
            cells().filter(|cell| cell.address.is_some()).map(|cell| cell.name()).collect();
        self.stores.entry(step.store).or_insert(Store {
            step: step.step,
            changed,
            size: store_size,
        });
        let control =
            step.expr.as_deref().cloned().or(step.value.as_ref().map(|value| value.mention()));
        let k = Name::Continuation(step.k);
        made.extend([Name::Store(step.store), k]);
        made.extend(
            self.steps.last().map(|previous| previous.k).into_iter().chain(step.env.map(Name::Env)),
        );
        self.steps.push(Truth { control: spelled(&control.unwrap_or_default()), k, made });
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
fn with_free_signs(mut tokens: Vec<Token>) -> Vec<Token> {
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
