//! Whether one entry's rule and configuration are those of one true step.

use super::entry::{Configuration, Entry};
use super::feedback::Flaw;
use super::key::{Key, Templates};
use super::matcher::Matcher;
use super::names::{Renaming, Uses};
use super::tokens::{Token, run_together, tokens};
use crate::languages::Program;
use crate::notation::{Name, Printer, WHOLE};
use crate::render::Line;
use crate::trace::format::Mode;
use crate::wording::pattern;
use crate::wording::text::Text;

/// The true run, both as printed lines and as templates.
#[derive(Clone, Copy)]
pub struct Answers<'k> {
    pub key: &'k Key,
    pub templates: &'k Templates,
}

/// The names that an entry uses in its environment, in its continuation, and elsewhere.
#[derive(Default)]
pub struct Fit {
    pub env: Uses,
    pub k: Uses,
    pub others: Uses,
}

impl Fit {
    pub fn uses(&self) -> impl Iterator<Item = &(Box<str>, Name)> {
        self.env.iter().chain(&self.k).chain(&self.others)
    }
}

impl Answers<'_> {
    /// How `entry` fits the step at `index`, with only the names that `renaming` allows.
    pub fn fit(self, entry: &Entry, index: usize, renaming: &Renaming) -> Result<Fit, Flaw> {
        let line = &self.key.lines[index];
        let given = &entry.configuration;
        let mode = if line.env.is_some() { Mode::Eval } else { Mode::Apply };
        if entry.is_unreadable {
            return Err(Flaw::Unreadable);
        } else if entry.rule.as_ref().is_some_and(|rule| *rule != line.rule) {
            return Err(Flaw::WrongRule);
        } else if given.mode.is_some_and(|own| own != mode) {
            return Err(Flaw::WrongMode);
        } else if entry.depth.is_some_and(|depth| depth != line.depth as u64) {
            return Err(Flaw::Differs("continuation"));
        }
        let fit = if given.is_cut {
            Err(Flaw::Differs("configuration"))
        } else {
            self.parts(given, index, renaming)
        };
        fit.or_else(|flaw| {
            let ours = || {
                self.key.printings(index).flat_map(|line| [line.whole(), line.by_name()]).collect()
            };
            match is_shortened_from(&given.whole, ours) {
                true => Ok(Fit::default()),
                false => Err(flaw),
            }
        })
    }

    fn parts(self, given: &Configuration, index: usize, renaming: &Renaming) -> Result<Fit, Flaw> {
        let line = &self.key.lines[index];
        let truth = &self.templates.steps[index];
        let mut matcher = Matcher::new(self.templates, renaming, line.step);
        let is_control = given.control.is_empty()
            || matcher.is_text(&given.control, &truth.control)
            || self
                .reprinted(given, line)
                .is_some_and(|again| matcher.is_text(again, &truth.control));
        if !is_control {
            return Err(Flaw::Differs(if line.env.is_some() { "expression" } else { "value" }));
        }
        let mut others = std::mem::take(&mut matcher.uses);
        let mut part = |given: &[Token], thing: Option<Name>, part: &'static str| {
            let holds = given.iter().all(Token::is_wildcard)
                || thing.is_some_and(|thing| matcher.stands_for(given, thing));
            holds.then(|| std::mem::take(&mut matcher.uses)).ok_or(Flaw::Differs(part))
        };
        let env = part(&given.env, line.env, "environment")?;
        let k = part(&given.k, Some(truth.k), "continuation")?;
        others.extend(part(&given.store, line.store.or(Some(Name::Store(0))), "store")?);
        Ok(Fit { env, k, others })
    }

    /// An expression as its language prints it, since the program may spell it in another way.
    fn reprinted<'e>(self, given: &'e Configuration, line: &Line) -> Option<&'e [Token]> {
        line.env?;
        let reprint = || {
            let program = Program::parse(self.templates.language, &given.control_text).ok()?;
            let &[only] = &program.phrases[..] else { return None };
            Some(tokens(Printer::new(&program, WHOLE).expr(only).as_str()))
        };
        given.reprinted.get_or_init(reprint).as_deref()
    }
}

/// Whether `given` is one of the texts that `cek` prints, shortened with dots.
pub fn is_shortened_from(given: &[Token], ours: impl FnOnce() -> Vec<Text>) -> bool {
    given.contains(&Token::Dots) && {
        let given = run_together(given);
        ours().iter().any(|text| pattern::matches(&given, &run_together(&tokens(text.as_str()))))
    }
}
