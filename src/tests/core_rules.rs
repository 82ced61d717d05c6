//! The machine takes the same steps as the six-rule example.

#[path = "../../examples/six_rules.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod six_rules;

use std::rc::Rc;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use super::{job, parse, steps};
use crate::machine::Semantics;
use crate::run::Detail;
use six_rules::Expr as Term;

/// Each step as `rule configuration`, until no rule applies or there are `limit` steps.
fn by_the_rules(term: Term, limit: usize) -> Vec<String> {
    six_rules::trace(term, limit).iter().map(|(rule, state)| format!("{rule} {state}")).collect()
}

fn by_the_machine(term: &Term, limit: usize) -> Vec<String> {
    let job = job(&parse("fun", &term.to_string()), Semantics::default(), limit as u64);
    let line = |step: serde_json::Value| {
        let text = |json: &serde_json::Value| json.as_str().unwrap().to_owned();
        let frames = step["configuration"]["k"].as_array().unwrap().iter();
        let k = frames.map(|frame| text(&frame["text"])).collect::<Vec<_>>().join(" : ");
        let rule = text(&step["rule"]);
        match step["mode"] == "eval" {
            true => format!("{rule} ⟨{}, ρ{}, {k}⟩", text(&step["expr"]), step["env"]),
            false => format!("{rule} [{k}, {}]", text(&step["value"]["text"])),
        }
    };
    steps(&job, Detail { full: true, max_width: crate::notation::WHOLE, ..Detail::default() })
        .into_iter()
        .map(line)
        .collect()
}

fn random_term(random: &mut Rng, depth: u32) -> Term {
    let name = ['x', 'y'][random.usize(..2)];
    let part = |random: &mut Rng| Rc::new(random_term(random, depth - 1));
    match if depth == 0 { random.u32(..3) } else { random.u32(2..10) } {
        0 => Term::Constant(random.u32(..9)),
        1 | 2 => Term::Variable(name),
        3..6 => Term::Lambda(name, part(random)),
        6 => Term::Call(part(random), part(random)),
        _ => Term::Call(Rc::new(Term::Lambda(name, part(random))), part(random)),
    }
}

#[test]
fn the_identity_takes_seven_configurations() {
    let identity = Term::Call(
        Rc::new(Term::Lambda('x', Rc::new(Term::Variable('x')))),
        Rc::new(Term::Constant(1)),
    );
    let expected = by_the_rules(identity.clone(), 100);
    assert_eq!(expected.len(), 7);
    assert_eq!(by_the_machine(&identity, 100), expected);
}

#[test]
fn lambda_terms_take_exactly_the_steps_of_the_six_rules() {
    for seed in 0..500 {
        let term = random_term(&mut Rng::with_seed(seed), 4);
        assert_eq!(by_the_machine(&term, 60), by_the_rules(term.clone(), 60), "{term}");
    }
}
