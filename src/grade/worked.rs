//! Marks a hand-in that is a text or a table.

use std::collections::HashSet;

use super::Exercise;
use super::align::{Pairing, align_with_optional_starts};
use super::entry::{Claim, Entry, Remark, WorkedTrace, is_given};
use super::feedback::{Flaw, Judged};
use super::fits::{Answers, Fit, is_shortened_from};
use super::key::TrueStep;
use super::matcher::Matcher;
use super::names::{Renaming, Uses, canonical_name};
use super::read::read;
use super::tokens::{Token, run_together, tokens};
use crate::check::keys::Path;
use crate::check::mark::Mark;
use crate::check::pins::require_keys_of;
use crate::error::Error;
use crate::machine::Rule;
use crate::notation::Name;
use crate::render::{Line, Note};
use crate::run::Detail;
use crate::wording::pattern;
use crate::wording::words::counted;

/// A configuration whose brackets have been cut through must have this many tokens to count as given.
const LEAST_CUT: usize = 10;

/// An entry that has been paired with a true step.
struct Pair<'e> {
    entry: &'e Entry,
    /// The step's index, and that of the next step that the hand-in has. Notes may be about any between.
    steps: std::ops::Range<usize>,
    verdict: Result<Fit, Flaw>,
}

/// A note, and the index of the pair that it is marked with.
#[derive(Clone, Copy)]
struct AttachedNote<'e> {
    remark: &'e Remark,
    owner: usize,
}

struct Marking<'e> {
    answers: Answers<'e>,
    pairs: Vec<Pair<'e>>,
    renaming: Renaming,
}

impl Exercise {
    pub(super) fn mark_worked(&self, name: &str, text: &str) -> Result<Mark, Error> {
        let key = self.key()?;
        let worked = read(name, text, key)?;
        let pins = |entry: &Entry| {
            entry.rule.is_some()
                || entry.configuration.whole.iter().any(|token| matches!(token, Token::Word(_)))
        };
        if !worked.entries.iter().any(pins) {
            return Err(Error::input(format!("{name} pins nothing, so any run would pass")));
        }
        require_keys_of(self.job.recorder(Detail::default())?, &self.required)?;
        let templates = self.templates_for(text)?;
        let answers = Answers { key, templates: &templates };

        let any_names = Renaming::default();
        let fit = |entry: usize, step: usize| answers.fit(&worked.entries[entry], step, &any_names);
        let says_start = |entry: usize| {
            worked.entries[entry].rule.as_ref().is_some_and(|rule| rule.is(Rule::Start))
        };
        let fits = |entry: usize, step: usize| fit(entry, step).is_ok();
        let pairings =
            align_with_optional_starts(worked.entries.len(), &key.lines, says_start, fits);
        let mut marking = Marking { answers, pairs: Vec::new(), renaming: Renaming::default() };
        for &pairing in &pairings {
            if let Pairing::Both(entry, step) = pairing {
                marking.pairs.last_mut().into_iter().for_each(|previous| previous.steps.end = step);
                marking.pairs.push(Pair {
                    entry: &worked.entries[entry],
                    steps: step..key.lines.len(),
                    verdict: fit(entry, step),
                });
            }
        }
        marking.check_names(&worked);
        marking.require(&worked, &self.required);

        let mut flaws = marking.pairs.into_iter().map(|pair| pair.verdict.err());
        let judged = pairings.into_iter().map(|pairing| match pairing {
            Pairing::Both(..) => Judged { pairing, flaw: flaws.next().flatten() },
            Pairing::Extra(_) | Pairing::Missing(_) => Judged { pairing, flaw: None },
        });
        let mut mark = Mark::of(key, judged, |entry| {
            (worked.entries[entry].line, worked.entries[entry].text.clone())
        });
        let has_blank = |entry: &&Entry| entry.has_blank() || entry.text.contains("__");
        let unfilled = worked.entries.iter().filter(has_blank).count();
        if unfilled > 0 && mark.mistakes.is_empty() {
            let steps = counted(unfilled as u64, "step");
            let warning =
                format!("blanks are not filled in at {steps}; `--require` makes them count");
            mark.warnings.push(warning);
        }
        Ok(mark)
    }
}

impl<'e> Marking<'e> {
    /// Settles what each of the student's names means, and marks the configurations and notes by that.
    fn check_names(&mut self, worked: &'e WorkedTrace) {
        if self.pairs.is_empty() {
            return;
        }
        let preamble = worked.preamble.iter().map(|remark| AttachedNote { remark, owner: 0 });
        let notes = self.pairs.iter().enumerate().flat_map(|(owner, pair)| {
            pair.entry.remarks.iter().map(move |remark| AttachedNote { remark, owner })
        });
        let mut waiting: Vec<AttachedNote> = preamble.chain(notes).collect();
        let in_notes: Uses = waiting.iter().filter_map(|&note| self.note(note)).flatten().collect();
        let in_steps = self.pairs.iter().flat_map(|pair| pair.verdict.iter().flat_map(Fit::uses));
        self.renaming = Renaming::most_used(in_steps.chain(&in_notes));

        for pair in &mut self.pairs {
            let Ok(fit) = &pair.verdict else { continue };
            let Some((word, thing)) =
                fit.uses().find(|(word, thing)| !self.renaming.allows(word, *thing))
            else {
                continue;
            };
            let flaw = match self.renaming.word(*thing) {
                Some(usual) => Flaw::Renamed { word: word.to_string(), usual: usual.to_owned() },
                None => Flaw::Reused(word.to_string()),
            };
            // Dots may have let a name stand for the wrong thing.
            let again = self.answers.fit(pair.entry, pair.steps.start, &self.renaming).ok();
            pair.verdict = again.filter(|fit| self.renaming.adopt(fit.uses())).ok_or(flaw);
        }
        // One definition may settle the name of another, before it or after it.
        for _ in 0..6 {
            waiting.retain(|&note| self.note(note).is_none_or(|uses| !self.renaming.adopt(&uses)));
            waiting.reverse();
        }
        let first_line = worked.entries.first().map_or(0, |first| first.line);
        for AttachedNote { remark, owner } in waiting {
            // `Name = Ada` in the title defines nothing that the steps use.
            let is_title = remark.line < first_line
                && matches!(&remark.claim, Claim::Defines(word, _) if self.renaming.thing(word).or(canonical_name(word)).is_none());
            if !is_title && self.pairs[owner].verdict.is_ok() {
                self.pairs[owner].verdict = Err(Flaw::Note(remark.text.clone()));
            }
        }
    }

    /// The names that a note uses, if it is true.
    fn note(&self, AttachedNote { remark, owner }: AttachedNote) -> Option<Uses> {
        let steps = self.pairs[owner].steps.clone();
        let lines = &self.answers.key.lines[steps.clone()];
        // The step's own line comes first, and a few that are missing after it.
        let mut candidates = lines.iter().zip(&self.answers.templates.steps[steps]).take(8);
        let found = candidates.find_map(|(line, truth)| self.note_at(remark, line, truth));
        let ours = || {
            let printings = self.answers.key.printings(self.pairs[owner].steps.start);
            printings
                .flat_map(|line| line.preamble.iter().chain(&line.notes).chain(&line.reminder))
                .map(Note::text)
                .collect()
        };
        found.or_else(|| is_shortened_from(&remark.whole, ours).then(Uses::new))
    }

    /// The names that a note uses, if it is true of the step that has this `line`.
    fn note_at(&self, remark: &Remark, line: &Line, truth: &TrueStep) -> Option<Uses> {
        let new_matcher = || Matcher::new(self.answers.templates, &self.renaming, line.step);
        let says = |given: &[Token], ours: &str| {
            pattern::matches(&run_together(given), &run_together(&tokens(ours)))
        };
        match &remark.claim {
            Claim::Defines(word, given) => {
                let defines = |thing: Name| {
                    let mut matcher = new_matcher();
                    matcher.stands_for(given, thing).then(|| {
                        matcher.uses.extend(is_given(given).then(|| (word.clone(), thing)));
                        matcher.uses
                    })
                };
                if let Some(known) = self.renaming.thing(word) {
                    return defines(known);
                }
                // A definition that is only a name would fit anything.
                if let [Token::Word(_)] = given[..] {
                    return None;
                }
                let likely =
                    canonical_name(word).into_iter().chain(truth.made.iter().copied().take(100));
                likely.filter(|&thing| self.renaming.allows(word, thing)).find_map(defines)
            }
            Claim::Holds(cell, given) => {
                let mut matcher = new_matcher();
                matcher.is_content(given, *cell, line.step).then_some(matcher.uses)
            }
            Claim::Prints(given) => {
                let is_it = |note: &Note| matches!(note, Note::Prints(text) if says(given, text));
                line.notes.iter().any(is_it).then(Uses::new)
            }
            Claim::Reply => {
                let reply = line.reply.as_ref()?;
                let forms = [&reply.to_string(), &reply.value, &format!("--> {}", reply.value)];
                forms.iter().any(|form| says(&remark.whole, form)).then(Uses::new)
            }
            Claim::Unreadable => None,
        }
    }

    /// Marks as wrong each step that leaves out something required.
    fn require(&mut self, worked: &WorkedTrace, required: &[Path]) {
        let remarks =
            worked.preamble.iter().chain(worked.entries.iter().flat_map(|entry| &entry.remarks));
        let defined: HashSet<&str> = remarks
            .filter_map(|remark| match &remark.claim {
                Claim::Defines(word, given) if is_given(given) => Some(&**word),
                _ => None,
            })
            .collect();
        // Names that need no definition: the first environment, and those made by a wrong or
        // missing step, so that one mistake costs only one mark.
        let lines = &self.answers.key.lines;
        let right = self.pairs.iter().filter(|pair| pair.verdict.is_ok());
        let is_right: HashSet<usize> = right.map(|pair| pair.steps.start).collect();
        let lost = (0..lines.len()).filter(|step| !is_right.contains(step));
        let mut known: HashSet<Name> =
            lost.flat_map(|step| self.answers.templates.steps[step].made.iter().copied()).collect();
        known.extend([Name::Env(0)].into_iter().chain(lines.first().and_then(|first| first.env)));

        for pair in &mut self.pairs {
            let Ok(fit) = &pair.verdict else { continue };
            let line = &lines[pair.steps.start];
            let is_defined = |uses: &Uses, is_wanted: fn(&Name) -> bool| {
                uses.iter().filter(|(_, thing)| is_wanted(thing)).all(|(word, thing)| {
                    // k7 is the continuation of step 7, so that step defines it.
                    let is_earlier = matches!(*thing, Name::Continuation(step) if step < line.step)
                        && canonical_name(word) == Some(*thing);
                    defined.contains(&**word) || known.contains(thing) || is_earlier
                })
            };
            let names = [
                is_defined(&fit.env, |name| matches!(name, Name::Env(_))),
                is_defined(&fit.k, |name| matches!(name, Name::Continuation(_))),
            ];
            let is_last = pair.steps.start + 1 == lines.len();
            if let Some(path) =
                required.iter().find(|path| !gives(pair.entry, line, path, names, is_last))
            {
                pair.verdict = Err(Flaw::LeftOut(path.step_key().unwrap_or("result").to_owned()));
            }
        }
    }
}

/// Whether `entry` says what a key of the JSON trace would. `names` is whether its environment and
/// its continuation are defined.
fn gives(
    entry: &Entry,
    line: &Line,
    path: &Path,
    [env_is_defined, k_is_defined]: [bool; 2],
    is_last: bool,
) -> bool {
    let given = &entry.configuration;
    let has = |part: &[Token]| {
        if given.is_cut {
            given.whole.len() >= LEAST_CUT && is_given(&given.whole)
        } else {
            is_given(part)
        }
    };
    let notes = |test: fn(&Claim) -> bool| {
        entry.remarks.iter().any(|remark| test(&remark.claim) && is_given(&remark.whole))
    };
    let prints = line.notes.iter().any(|note| matches!(note, Note::Prints(_)));
    let changes_store =
        line.notes.iter().any(|note| matches!(note, Note::Defines(Name::Store(_), _)));
    let lists_cells = |claim: &Claim| match claim {
        Claim::Defines(_, given) => matches!(given.last(), Some(Token::Close(']' | '}'))),
        _ => false,
    };
    let spells_store = || notes(lists_cells) || given.store.len() > 1;
    let replies = line.reply.is_none() || notes(|claim| matches!(claim, Claim::Reply));
    match path.step_key() {
        Some("step") => entry.number.is_some(),
        Some("rule") => entry.rule.is_some(),
        Some("mode") => given.mode.is_some(),
        Some("expr") => line.env.is_none() || has(&given.control),
        Some("value" | "closures" | "pairs" | "integers" | "fractions" | "strings" | "records") => {
            line.env.is_some() || has(&given.control)
        }
        Some("env" | "envs" | "assigned" | "toplevel") => {
            line.env.is_none() || (has(&given.env) && env_is_defined)
        }
        Some("k" | "push" | "pop") => has(&given.k) && k_is_defined,
        Some("store") => {
            line.store.is_none() || (has(&given.store) && (!changes_store || spells_store()))
        }
        Some("alloc" | "write" | "cells") => !changes_store || spells_store(),
        Some("output") => replies && (!prints || notes(|claim| matches!(claim, Claim::Prints(_)))),
        Some(_) => false,
        None => !is_last || (replies && line.reply.is_some()) || has(&given.control),
    }
}
