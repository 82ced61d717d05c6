//! Every name in ρ0, on every choice of up to three operands from `operands.txt`.
//!
//! The machine may refuse a call. If not, it must give the value of each Scheme that gives one, and
//! must go wrong where all do, unless `differences.txt` says why not.

use std::collections::HashSet;
use std::thread;

use super::super::parse;
use super::{ERROR, Other, assert_none, beside, is_refusal, on_the_machine, rows};
use crate::languages::{Language, written_names};
use crate::machine::{Initial, Primitive};

const MOST_OPERANDS: usize = 3;

/// What a driver prints after each call, and in place of one that it cannot make.
const AFTER_CALL: char = '¦';
const NOT_MADE: &str = "?";

/// The machine's part of what `calls.scm` needs.
const DRIVER: &str = "(struct point (x y) #:transparent)
(define (attempt operands call)
  (with-handlers ([(lambda (raised) #t) (lambda (raised) (display \"!error\"))]) (call)))\n";

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    /// With no `#lang` line, where that changes nothing.
    Shared,
    /// With no `#lang` line, where Racket means something else.
    Plain,
    Racket,
    Student,
}

impl Dialect {
    fn header(self) -> &'static str {
        match self {
            Dialect::Shared | Dialect::Plain => "",
            Dialect::Racket => "#lang racket\n",
            Dialect::Student => "#lang htdp/isl+\n",
        }
    }

    fn follows(self, other: Other) -> bool {
        match self {
            Dialect::Shared => true,
            Dialect::Plain => other == Other::Guile,
            Dialect::Racket | Dialect::Student => other == Other::Racket,
        }
    }
}

/// The calls of one built-in with one number of operands.
struct Calls<'p> {
    name: &'static str,
    op: Option<Primitive>,
    dialect: Dialect,
    count: usize,
    pool: &'p [&'p str],
}

impl Calls<'_> {
    fn total(&self) -> usize {
        self.pool.len().pow(self.count as u32)
    }

    /// The digits of a call's `number` choose its operands, as in `calls.scm`.
    fn written(&self, number: usize) -> String {
        let size = self.pool.len();
        let operand = |place| format!(" {}", self.pool[number / size.pow(place as u32) % size]);
        format!("({}{})", self.name, String::from_iter((0..self.count).map(operand)))
    }

    /// The machine's answer to each call, unless it refuses it.
    fn answers(&self, shared: &str) -> Vec<Option<String>> {
        let Calls { name, count, .. } = *self;
        // The wrong number of operands has the same answer whatever they are.
        let is_miscounted = self.op.and_then(Primitive::arity).is_some_and(|own| own != count);
        let end = if is_miscounted { 1 } else { self.total() };
        let pool = definition_of_pool(
            count,
            &self.pool[..if is_miscounted { 1 } else { self.pool.len() }],
        );
        let (header, changes) = (self.dialect.header(), changes_operand(name));
        let mut answers = Vec::new();
        while answers.len() < end {
            let call = format!(
                "(make-calls {name} {changes} pool-{count} {count} {} {end})",
                answers.len()
            );
            let (printed, error) = on_the_machine(&[header, DRIVER, shared, &pool, &call].concat());
            answers.extend(answers_in(&printed).map(|answer| Some(answer.to_owned())));
            if let Some(error) = error {
                assert!(is_refusal(error), "{}: {error:?}", self.written(answers.len()));
                answers.push(None);
            }
        }
        answers.resize(self.total(), answers[0].clone());
        answers
    }

    /// A driver's task: the calls that the machine has not refused, as ranges of their numbers.
    fn task(&self, answers: &[Option<String>]) -> String {
        let mut ranges = String::new();
        let mut start = 0;
        for run in answers.split(Option::is_none) {
            if !run.is_empty() {
                ranges += &format!(" ({start} {})", start + run.len());
            }
            start += run.len() + 1;
        }
        let is_student = if self.dialect == Dialect::Student { "#t" } else { "#f" };
        let Calls { name, count, .. } = *self;
        format!(
            "(calls {name} {is_student} {} pool-{count} {count}{ranges})",
            changes_operand(name)
        )
    }
}

/// Whether what matters is what becomes of the first operand.
fn changes_operand(name: &str) -> &'static str {
    if name.ends_with('!') { "#t" } else { "#f" }
}

/// What was printed before an error does not count.
fn answers_in(printed: &str) -> impl Iterator<Item = &str> {
    let finished = printed.split_inclusive(AFTER_CALL).flat_map(|it| it.strip_suffix(AFTER_CALL));
    finished.map(|answer| if answer.ends_with(ERROR) { ERROR } else { answer })
}

/// Each built-in function, once for each of its meanings.
fn meanings() -> Vec<(&'static str, Option<Primitive>, Dialect)> {
    let functions = |table: &'static [Initial], dialect| {
        table.iter().filter_map(move |initial| match initial {
            Initial::Function(builtin) => Some((builtin.name, Some(builtin.op), dialect)),
            Initial::Constant(..) => None,
        })
    };
    let own = |dialect: Dialect| {
        let program = parse("scheme", &format!("{}1", dialect.header()));
        functions(program.conventions.dialect, dialect)
    };
    let in_racket = Vec::from_iter(own(Dialect::Racket));
    let conventions = Language::scheme().conventions;
    let plain = functions(conventions.initial, Dialect::Shared)
        .chain(functions(conventions.library, Dialect::Shared))
        .chain(written_names().map(|name| (name, None, Dialect::Shared)))
        .map(|(name, op, shared)| {
            let differs = in_racket.iter().any(|&(other, ..)| other == name);
            (name, op, if differs { Dialect::Plain } else { shared })
        });
    plain.chain(in_racket.iter().copied()).chain(own(Dialect::Student)).collect()
}

/// The operands for calls that have none, one, two and three.
fn pools(table: &str) -> Vec<Vec<&str>> {
    let pool = |count: usize| {
        let operands = rows(table).map(|row| row.split_once(' ').unwrap());
        let allowed = operands.filter(|(most, _)| most.parse::<usize>().unwrap() >= count);
        allowed.map(|(_, operand)| operand).collect()
    };
    (0..=MOST_OPERANDS).map(pool).collect()
}

/// Each operand is made afresh for each call, since a call may change it.
fn definition_of_pool(count: usize, pool: &[&str]) -> String {
    let thunks = pool.iter().map(|operand| format!(" (lambda () {operand})"));
    format!("(define pool-{count} (vector{}))\n", String::from_iter(thunks))
}

/// Whether `text` is `pattern`, with anything for each `…`.
fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, more)) = pattern.split_once('…') else { return pattern == text };
    let (middle, end) = more.rsplit_once('…').unwrap_or(("", more));
    let inside = text.strip_prefix(start).and_then(|rest| rest.strip_suffix(end));
    let after = |rest, part| str::split_once(rest, part).map(|(_, after)| after);
    inside.and_then(|inside| middle.split('…').try_fold(inside, after)).is_some()
}

/// Whether two answers differ in more than how their floats are laid out.
fn differ(ours: &str, theirs: &str) -> bool {
    let words = |answer: &str| {
        let as_float = |word: &str| word.parse::<f64>().ok().filter(|_| word.contains(['.', 'e']));
        let pieces = answer.split_inclusive(['(', ')', ' ', '"', '#', '\n']);
        Vec::from_iter(pieces.map(|piece| {
            let word = piece.trim_end_matches(['(', ')', ' ', '"', '#', '\n']);
            as_float(word).map_or(piece.to_owned(), |it| format!("{it:?}{}", &piece[word.len()..]))
        }))
    };
    ours != theirs && words(ours) != words(theirs)
}

#[test]
fn every_built_in_agrees_with_racket_and_guile() {
    let operands = beside("operands.txt");
    let pools = pools(&operands);
    let shared = beside("calls.scm");
    let definitions = pools.iter().enumerate().map(|(count, pool)| definition_of_pool(count, pool));
    let prelude = shared.clone() + &String::from_iter(definitions);
    let meanings = meanings();
    let all = Vec::from_iter(meanings.iter().flat_map(|&(name, op, dialect)| {
        pools.iter().enumerate().map(move |(count, pool)| Calls { name, op, dialect, count, pool })
    }));
    let ours: Vec<Vec<Option<String>>> = thread::scope(|scope| {
        let halves = all.chunks(all.len().div_ceil(2)).map(|half| {
            scope.spawn(|| Vec::from_iter(half.iter().map(|calls| calls.answers(&shared))))
        });
        Vec::from_iter(halves).into_iter().flat_map(|half| half.join().unwrap()).collect()
    });
    let ask = |other: Other| {
        let task = |(calls, ours): (&Calls, &Vec<Option<String>>)| {
            if calls.dialect.follows(other) { calls.task(ours) } else { "(pass)".to_owned() }
        };
        other.perform(&prelude, &Vec::from_iter(all.iter().zip(&ours).map(task)))
    };
    let (Some(racket), Some(guile)) = thread::scope(|scope| {
        let guile = scope.spawn(|| ask(Other::Guile));
        (ask(Other::Racket), guile.join().unwrap())
    }) else {
        return;
    };

    let table = beside("differences.txt");
    let known = Vec::from_iter(rows(&table).map(|row| row.split_once(" ¦ ").unwrap()));
    let mut unused: HashSet<_> = known.iter().collect();
    let mut untested: HashSet<_> = meanings.iter().map(|&(name, ..)| name).collect();
    let mut complaints = Vec::new();
    let (mut compared, mut with_values) = (0, 0);
    for (index, (calls, ours)) in all.iter().zip(&ours).enumerate() {
        let is_about = |(names, _): &&(&str, &str)| names.split(' ').any(|it| it == calls.name);
        let known = Vec::from_iter(known.iter().filter(is_about));
        // A driver prints one error, and no more, for a number of operands that is not taken.
        let mut theirs = [(Other::Racket, &racket[index]), (Other::Guile, &guile[index])]
            .map(|(other, printed)| (other, answers_in(printed), printed == ERROR));
        let mut unexplained = Vec::new();
        for (number, ours) in ours.iter().enumerate() {
            let Some(ours) = ours else { continue };
            let mut given =
                Vec::from_iter(theirs.iter_mut().filter_map(|(other, each, is_wrong)| {
                    let answer = if *is_wrong { ERROR } else { each.next()? };
                    (answer != NOT_MADE).then_some((*other, answer))
                }));
            compared += usize::from(!given.is_empty());
            if given.iter().any(|&(_, answer)| answer != ERROR) {
                given.retain(|&(_, answer)| answer != ERROR);
                with_values += 1;
            }
            if !given.is_empty() {
                untested.remove(calls.name);
            }
            for (other, answer) in given.into_iter().filter(|(_, answer)| differ(ours, answer)) {
                let call = calls.written(number);
                let found = format!("{call} gives {ours} and {other:?} gives {answer}");
                match known.iter().find(|(_, pattern)| fits(pattern, &found)) {
                    Some(row) => _ = unused.remove(row),
                    None => unexplained.push(found),
                }
            }
        }
        let some = unexplained.iter().step_by(unexplained.len().div_ceil(3).max(1));
        complaints.extend(some.map(|found| format!("{}{found}", calls.dialect.header())));
    }
    println!(
        "{compared} calls of {} built-ins, of which {with_values} have a value",
        meanings.len()
    );
    complaints.extend(untested.iter().map(|name| format!("driver.rkt needs a `{name}`")));
    complaints.extend(unused.iter().map(|row| format!("nothing differs as {row:?} says")));
    assert_none(&complaints);
}
