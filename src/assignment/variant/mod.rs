//! A question with other constants and variable names for each student.
//!
//! A variant is the lecturer's own text with some words replaced, and is accepted only if it
//! [behaves](behaviour) as the original does.
//!
//! Grading makes the variants again, perhaps with a later release than the one that made the sheets.
//! So nothing here that decides a variant may change: not the lists, the limits or the order of the draws.

mod behaviour;
mod draws;
mod words;

use std::collections::BTreeSet;

use crate::error::Error;
use crate::input::Input;
use crate::run::Job;
use crate::syntax::Source;
use behaviour::Behaviour;
use draws::Draws;
use words::{Changes, Words};

pub use draws::stable_hash;

/// Students and notations use `c`, `e`, `k`, `l`, `p`, `s` and `t` for the parts of a configuration.
const VARIABLE_NAMES: [&str; 14] =
    ["a", "b", "d", "i", "j", "m", "n", "q", "r", "u", "w", "x", "y", "z"];
const FUNCTION_NAMES: [&str; 8] = ["f", "g", "h", "go", "aux", "foo", "bar", "baz"];

/// A function with a longer name, such as `fact`, keeps it, since it says what the function does.
const LONGEST_REPLACED_FUNCTION_NAME: usize = 2;

/// Only so many of a program's constants, and of its names, are replaced.
const MOST_REPLACED: usize = 32;

/// How often all the constants are drawn at once, before they are changed one by one.
const ATTEMPTS: usize = 8;

/// The ways in which one question can vary.
pub struct Variants {
    original: Job,
    behaviour: Behaviour,
    words: Words,
    names: Vec<NameChoice>,
    numbers: Vec<NumberChoice>,
    seed: u64,
    question: usize,
}

/// A name of the program, and those that may replace it.
struct NameChoice {
    name: String,
    others: Vec<&'static str>,
}

/// Some constants of one value that change together, and the values that work if nothing else changes.
struct NumberChoice {
    constants: Vec<usize>,
    value: u64,
    others: Vec<u64>,
}

impl Variants {
    /// The variants of `original`, which is the `question` with this number.
    pub fn of(original: &Job, seed: u64, question: usize) -> Result<Variants, Error> {
        let mut variants = Variants {
            original: original.clone(),
            behaviour: Behaviour::of(original)?,
            words: Words::of(&original.program),
            names: Vec::new(),
            numbers: Vec::new(),
            seed,
            question,
        };
        variants.names = variants.name_choices();
        variants.numbers = variants.number_choices();
        Ok(variants)
    }

    pub fn has_other_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// The variant for the student with this `id`. It is the original if there is no other.
    pub fn for_student(&self, id: &str) -> Job {
        let mut draws = Draws::new(self.seed, self.question, id);
        for _ in 0..ATTEMPTS {
            let mut changes = self.draw_names(&mut draws);
            for choice in &self.numbers {
                self.draw_number(choice, &mut changes, &mut draws);
            }
            if let Some(job) = self.faithful(&changes) {
                return job;
            }
        }
        let mut changes = Some(self.draw_names(&mut draws))
            .filter(|changes| self.faithful(changes).is_some())
            .unwrap_or_default();
        for choice in &self.numbers {
            let mut more = changes.clone();
            self.draw_number(choice, &mut more, &mut draws);
            if self.faithful(&more).is_some() {
                changes = more;
            }
        }
        self.faithful(&changes).unwrap_or_else(|| self.original.clone())
    }

    /// Gives each name another, where there are enough. Two names never become one.
    fn draw_names(&self, draws: &mut Draws) -> Changes {
        let mut changes = Changes::default();
        for (index, NameChoice { name, others }) in self.names.iter().enumerate() {
            // A name that comes later may have to stay as it is.
            let is_taken = |other: &str| {
                changes.names.values().any(|taken| taken == other)
                    || self.names[index..].iter().any(|later| later.name == other)
            };
            let free = Vec::from_iter(others.iter().filter(|other| !is_taken(other)));
            let other = draws.among(&free).map_or(name.as_str(), |other| other);
            changes.names.insert(name.clone(), other.to_owned());
        }
        changes
    }

    /// Constants that differ stay different, so that a wrong lookup still gives a wrong value.
    fn draw_number(&self, choice: &NumberChoice, changes: &mut Changes, draws: &mut Draws) {
        let will_change =
            |constant: &usize| self.numbers.iter().any(|it| it.constants.contains(constant));
        let differing = self.words.constants().filter(|&(_, value)| value != choice.value);
        let taken = BTreeSet::from_iter(differing.filter_map(|(constant, value)| {
            changes.numbers.get(&constant).copied().or((!will_change(&constant)).then_some(value))
        }));
        let free = Vec::from_iter(choice.others.iter().copied().filter(|it| !taken.contains(it)));
        let value = draws.among(&free).unwrap_or(choice.value);
        changes.numbers.extend(choice.constants.iter().map(|&constant| (constant, value)));
    }

    /// The job with these `changes`, if it behaves as the original does.
    fn faithful(&self, changes: &Changes) -> Option<Job> {
        let Job { program, options, notation, origin } = &self.original;
        let source = Source::checked(program.source.name(), &self.words.text_with(changes)).ok()?;
        let input = Input::Program(source, None);
        let job = match origin {
            Some(_) => input.load_state(*options, notation).ok()?,
            None => input.load(*options).ok()?.in_notation(notation),
        };
        let has_same_form = job.program.tree.size() == program.tree.size();
        (has_same_form && self.behaviour.is_kept_by(&job)).then_some(job)
    }

    fn name_choices(&self) -> Vec<NameChoice> {
        let tree = &self.original.program.tree;
        let functions = tree.functions().filter_map(|(_, function)| function.name);
        let functions = BTreeSet::from_iter(functions.map(|name| tree.name(name)));
        let is_function = |name: &str| functions.contains(name) || FUNCTION_NAMES.contains(&name);
        let is_descriptive = |name: &str| {
            functions.contains(name) && name.chars().count() > LONGEST_REPLACED_FUNCTION_NAME
        };
        let names = self.words.names().into_iter().filter(|name| !is_descriptive(name));
        let names = Vec::from_iter(names.take(MOST_REPLACED).filter(|name| self.can_rename(name)));
        let is_free = |other: &&str| {
            (names.contains(other) || !self.words.has(other))
                && (other.len() == 1 || !self.original.options.letters)
        };
        let choice = |name: &&str| {
            let pool = if is_function(name) { &FUNCTION_NAMES[..] } else { &VARIABLE_NAMES[..] };
            NameChoice {
                name: name.to_string(),
                others: pool.iter().copied().filter(is_free).collect(),
            }
        };
        names.iter().map(choice).collect()
    }

    /// Whether the program is the same with a new name in each place where `name` is written.
    fn can_rename(&self, name: &str) -> bool {
        let mut pool = VARIABLE_NAMES.into_iter().chain(FUNCTION_NAMES);
        let Some(new) = pool.find(|new| !self.words.has(new)) else { return false };
        let changes =
            Changes { names: [(name.to_owned(), new.to_owned())].into(), ..Changes::default() };
        self.faithful(&changes).is_some_and(|job| !words::still_writes(&job.program, name))
    }

    /// A constant that cannot change alone may change with its equals, as in `x = 3; x == 3`.
    fn number_choices(&self) -> Vec<NumberChoice> {
        let constants = Vec::from_iter(self.words.constants().take(MOST_REPLACED));
        let alone = constants.iter().map(|&(constant, value)| self.choice(vec![constant], value));
        let (mut choices, fixed): (Vec<NumberChoice>, Vec<NumberChoice>) =
            alone.partition(|choice| !choice.others.is_empty());
        for value in BTreeSet::from_iter(fixed.iter().map(|choice| choice.value)) {
            let equals = fixed.iter().filter(|choice| choice.value == value);
            let together = self.choice(equals.map(|choice| choice.constants[0]).collect(), value);
            choices.extend(Some(together).filter(|choice| !choice.others.is_empty()));
        }
        choices
    }

    fn choice(&self, constants: Vec<usize>, value: u64) -> NumberChoice {
        let works = |&other: &u64| {
            let numbers = constants.iter().map(|&constant| (constant, other)).collect();
            self.faithful(&Changes { numbers, ..Changes::default() }).is_some()
        };
        let others = numbers_near(value).filter(works).collect();
        NumberChoice { constants, value, others }
    }
}

/// The other numbers with as many digits as `value` that differ from it by at most nine in the
/// second digit: 1 to 9 for 4, 10 to 21 for 12, and 100, 110, …, 190 for 100.
fn numbers_near(value: u64) -> impl Iterator<Item = u64> {
    let digits = value.max(1).ilog10();
    let unit = 10_u64.pow(digits.saturating_sub(1));
    let near = (-9..=9).filter_map(move |count| value.checked_add_signed(count * unit as i64));
    near.filter(move |&other| other != value && other.checked_ilog10() == Some(digits))
}
