//! `--normalize` against reduction by substitution, as a textbook defines it. The reducer here has its
//! own terms and its own parser, and uses de Bruijn indices, so it cannot capture a variable.

use std::iter::Peekable;

use pretty_assertions::assert_eq;

use super::{generate, normalizing};
use crate::machine::Passing;
use crate::run::Job;
use crate::theory::reduce::Reductions;

const MOST_REDUCTIONS: usize = 60;
const LARGEST_TERM: usize = 120;

#[derive(Clone, Debug, PartialEq)]
enum Term {
    Free(String),
    /// How many lambdas stand between a variable and its own.
    Bound(usize),
    Lambda(Box<Term>),
    Call(Box<Term>, Box<Term>),
}

impl Term {
    fn parse(text: &str) -> Term {
        let spaced = text.replace('(', " ( ").replace(')', " ) ").replace('λ', " λ ");
        let spaced = spaced.replace('.', " ");
        let mut words = spaced.split_whitespace().peekable();
        let term = Term::read(&mut words, &mut Vec::new());
        assert_eq!(words.next(), None, "{text}");
        term
    }

    fn read<'t>(
        words: &mut Peekable<impl Iterator<Item = &'t str>>,
        binders: &mut Vec<&'t str>,
    ) -> Term {
        let mut parts = Vec::new();
        while let Some(word) = words.next_if(|&word| word != ")") {
            parts.push(match word {
                "(" => {
                    let inside = Term::read(words, binders);
                    assert_eq!(words.next(), Some(")"));
                    inside
                }
                "λ" => {
                    binders.push(words.next().unwrap());
                    let body = Term::read(words, binders);
                    binders.pop();
                    Term::Lambda(body.into())
                }
                name => match binders.iter().rev().position(|&binder| binder == name) {
                    Some(index) => Term::Bound(index),
                    None => Term::Free(name.to_owned()),
                },
            });
        }
        let call = |function: Term, argument: Term| Term::Call(function.into(), argument.into());
        parts.into_iter().reduce(call).unwrap()
    }

    /// The term with `replace(index, depth)` for each bound variable under `depth` of its lambdas.
    fn mapped(&self, depth: usize, replace: &dyn Fn(usize, usize) -> Term) -> Term {
        match self {
            Term::Free(_) => self.clone(),
            Term::Bound(index) => replace(*index, depth),
            Term::Lambda(body) => Term::Lambda(body.mapped(depth + 1, replace).into()),
            Term::Call(function, argument) => Term::Call(
                function.mapped(depth, replace).into(),
                argument.mapped(depth, replace).into(),
            ),
        }
    }

    /// The body of a lambda, with `argument` for its parameter.
    fn substituted(&self, argument: &Term) -> Term {
        self.mapped(0, &|index, depth| match index {
            _ if index < depth => Term::Bound(index),
            _ if index > depth => Term::Bound(index - 1),
            _ => argument.mapped(0, &|inner, own_depth| {
                Term::Bound(if inner < own_depth { inner } else { inner + depth })
            }),
        })
    }

    /// One β-step, at the leftmost of the outermost redexes.
    fn reduced(&self) -> Option<Term> {
        match self {
            Term::Free(_) | Term::Bound(_) => None,
            Term::Lambda(body) => Some(Term::Lambda(body.reduced()?.into())),
            Term::Call(function, argument) => Some(match (&**function, function.reduced()) {
                (Term::Lambda(body), _) => body.substituted(argument),
                (_, Some(function)) => Term::Call(function.into(), argument.clone()),
                (_, None) => Term::Call(function.clone(), argument.reduced()?.into()),
            }),
        }
    }

    fn size(&self) -> usize {
        match self {
            Term::Free(_) | Term::Bound(_) => 1,
            Term::Lambda(body) => 1 + body.size(),
            Term::Call(function, argument) => 1 + function.size() + argument.size(),
        }
    }
}

/// Every term from `text` to its normal form, if that is reached soon and with small terms.
fn normal_order(text: &str) -> Option<Vec<Term>> {
    let mut terms = vec![Term::parse(text)];
    while let Some(next) = terms.last().unwrap().reduced() {
        (terms.len() < MOST_REDUCTIONS && next.size() < LARGEST_TERM).then_some(())?;
        terms.push(next);
    }
    Some(terms)
}

/// Generated open terms, with their reductions.
fn cases() -> impl Iterator<Item = (String, Vec<Term>)> {
    let texts = (0..4000).map(generate::open_term);
    texts.filter_map(|text| normal_order(&text).map(|terms| (text, terms)))
}

/// What the run prints, unless it runs out of steps.
fn answer(job: &Job) -> Option<String> {
    let mut run = job.start().unwrap();
    while run.step() {}
    (!run.is_out_of_steps()).then(|| run.take_output().to_string())
}

#[test]
fn every_way_of_passing_reaches_the_normal_form_of_substitution() {
    let (mut count, mut renamed, mut endless_by_value) = (0, 0, 0);
    for (text, terms) in cases() {
        for passing in [Passing::Name, Passing::Need, Passing::Value] {
            let Some(answer) = answer(&normalizing(&text, passing, 100_000)) else {
                assert_eq!(passing, Passing::Value, "{text}");
                endless_by_value += 1;
                continue;
            };
            assert_eq!(Some(&Term::parse(&answer)), terms.last(), "{text} gave {answer}");
            renamed += usize::from(["x''", "y'", "z'"].iter().any(|name| answer.contains(name)));
        }
        count += 1;
    }
    assert!(count > 3500 && renamed > 200, "{count} terms, {renamed} answers with a new name");
    assert!(endless_by_value < 100, "{endless_by_value}");
}

#[test]
fn by_name_the_terms_are_those_of_normal_order() {
    for (text, expected) in cases().take(1500) {
        let run = normalizing(&text, Passing::Name, 100_000).start().unwrap();
        let shown = Vec::from_iter(Reductions::new(run).unwrap().map(|it| it.term.text));
        let terms = Vec::from_iter(shown.iter().map(|term| Term::parse(term.as_str())));
        assert_eq!(terms, expected, "{text} gave {shown:#?}");
    }
}

/// A test's thread has a small stack.
#[test]
fn a_deep_normal_form_costs_no_host_stack() {
    let power = "two = λf x. f (f x); n = two two two two;";
    let numeral = format!("λx. λx'. {}x x'{}\n", "x (".repeat(65_535), ")".repeat(65_535));
    let spine = format!("y{}\n", " z".repeat(65_536));
    let lambdas = format!("{}y\n", "λa. ".repeat(65_536));
    for (term, expected) in [("n", numeral), ("n (λh. h z) y", spine), ("n (λb a. b) y", lambdas)]
    {
        for passing in [Passing::Name, Passing::Need, Passing::Value] {
            let job = normalizing(&format!("{power} {term}"), passing, 100_000_000);
            let answer = answer(&job).unwrap();
            assert!(answer == expected, "{term} by {passing:?} gave {answer:.80}");
        }
    }
}
