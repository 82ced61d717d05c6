//! `cek reduce`, against a reducer that substitutes and knows nothing of the machine.

use fastrand::Rng;
use pretty_assertions::assert_eq;

use crate::support::{cek, gallery_programs, on};

#[derive(Clone)]
enum Term {
    Number(i64),
    Variable(char),
    Lambda(char, Box<Term>),
    Call(Box<Term>, Box<Term>),
    Sum(Box<Term>, Box<Term>),
}

use Term::{Call, Lambda, Number, Sum, Variable};

impl Term {
    /// `value` is closed, so nothing can be captured.
    fn with(&self, name: char, value: &Term) -> Term {
        let inside = |part: &Term| Box::new(part.with(name, value));
        match self {
            Variable(own) if *own == name => value.clone(),
            Lambda(own, body) if *own != name => Lambda(*own, inside(body)),
            Call(function, argument) => Call(inside(function), inside(argument)),
            Sum(left, right) => Sum(inside(left), inside(right)),
            _ => self.clone(),
        }
    }

    fn reduced(&self, by_name: bool) -> Option<Term> {
        let inside = |part: &Term| part.reduced(by_name).map(Box::new);
        Some(match self {
            Call(function, argument) => match (&**function, inside(argument)) {
                (Lambda(..), Some(argument)) if !by_name => Call(function.clone(), argument),
                (Lambda(name, body), _) => body.with(*name, argument),
                _ => Call(inside(function)?, argument.clone()),
            },
            Sum(left, right) => match (&**left, &**right) {
                (Number(left), Number(right)) => Number(left + right),
                (Number(_), _) => Sum(left.clone(), inside(right)?),
                _ => Sum(inside(left)?, right.clone()),
            },
            _ => return None,
        })
    }

    /// Lambdas have level 0, sums 1, calls 2 and atoms 3.
    fn text(&self, wanted: u8) -> String {
        let (level, text) = match self {
            Number(number) => (3, number.to_string()),
            Variable(name) => (3, name.to_string()),
            Lambda(name, body) => (0, format!("λ{name}. {}", body.text(0))),
            Call(function, argument) => (2, format!("{} {}", function.text(2), argument.text(3))),
            Sum(left, right) => (1, format!("{} + {}", left.text(1), right.text(2))),
        };
        if level < wanted { format!("({text})") } else { text }
    }
}

/// An integer, or a function on integers. `x` and `y` name the former, and `f` and `g` the latter.
fn generated(is_function: bool, scope: &str, depth: u32, random: &mut Rng) -> Term {
    let names = |is_function| if is_function { ['f', 'g'] } else { ['x', 'y'] };
    let name = names(is_function)[random.usize(..2)];
    let parameter_is_function = random.bool();
    let parameter = names(parameter_is_function)[random.usize(..2)];
    let choice = if depth == 0 { 0 } else { random.u32(..5) };
    let digit = random.i64(..10).rem_euclid(10);
    let mut part = |is_function, new: &str| {
        Box::new(generated(is_function, &format!("{scope}{new}"), depth.saturating_sub(1), random))
    };
    match (choice, is_function) {
        (0, _) if scope.contains(name) => Variable(name),
        (0, false) => Number(digit),
        (0..3, true) => Lambda('x', part(false, "x")),
        (1, false) => Sum(part(false, ""), part(false, "")),
        (2, false) => Call(part(true, ""), part(false, "")),
        _ => Call(
            Box::new(Lambda(parameter, part(is_function, &parameter.to_string()))),
            part(parameter_is_function, ""),
        ),
    }
}

fn terms(flags: &str, program: &str) -> Vec<String> {
    let reductions = on(&format!("reduce --format json {flags}"), program).json();
    reductions["terms"]
        .as_array()
        .unwrap()
        .iter()
        .map(|term| term["term"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn the_terms_are_those_of_substitution_by_value_and_by_name() {
    let mut too_long = 0;
    for seed in 0..150 {
        let term = generated(false, "", 4, &mut Rng::with_seed(seed));
        for passing in ["value", "name"] {
            let all =
                std::iter::successors(Some(term.clone()), |term| term.reduced(passing == "name"));
            let expected: Vec<String> = all.map(|term| term.text(0)).collect();
            // `reduce` may shorten a long term.
            if expected.iter().any(|text| text.len() >= 200) {
                too_long += 1;
                continue;
            }
            assert_eq!(
                terms(&format!("--lang lambda --passing {passing}"), &term.text(0)),
                expected
            );
        }
    }
    assert_eq!(too_long, 1);
}

#[test]
fn each_term_has_the_step_that_made_it() {
    let expected = " 0   (λf. f (f 1)) (λn. n * 3)\n 5 → (λn. n * 3) ((λn. n * 3) 1)\n13 → (λn. n * 3) (1 * 3)\n\
        18 → (λn. n * 3) 3\n19 → 3 * 3\n24 → 9\n";
    assert_eq!(on("reduce", "(λf. f (f 1)) (λn. n * 3)").ok(), expected);
}

#[test]
fn a_named_function_stays_a_name_and_is_not_captured() {
    assert_eq!(
        terms("--lang scheme", "(define (sq x) (* x x)) (+ 1 (sq 3))")[1..],
        ["(+ 1 (sq 3))", "(+ 1 (* 3 3))", "(+ 1 9)", "10"]
    );
    assert_eq!(terms("--lang lambda --passing name", "(λx. λy. x) y")[1], "λy'. y");
}

#[test]
fn a_binder_gains_a_prime_only_if_it_would_capture() {
    assert_eq!(
        terms("--lang lambda", "(λx. λy. x) (λz. y)"),
        ["(λx. λy. x) (λz. y)", "λy'. λz. y"]
    );
    // The inner `g` is the top level's, and the inner `x` is the block's own.
    let captured = terms("--lang scheme", "(define (g) 1) (define (h) (g)) (letrec ([g (h)]) g)");
    assert!(captured.contains(&"(letrec ([g' (g)]) g')".to_owned()), "{captured:?}");
    let own = terms("--lang scheme", "(letrec ([y (+ (* 2 3) x)] [x 2]) y)");
    assert_eq!(own[1], "(letrec ([y (+ 6 x)] [x 2]) y)");
}

#[test]
fn parameters_that_a_definition_writes_hide_outer_names() {
    let program = "let val x = 1 in lambda () let val f(x) = x in f(x)";
    assert_eq!(terms("--lang fun", program)[1], "lambda () let val f(x) = x in f(1)");
    let program = "(let ([x 1]) (let loop ([x x]) x))";
    assert_eq!(terms("--lang scheme", program)[1], "(let loop ([x 1]) x)");
}

#[test]
fn a_curried_call_keeps_its_brackets() {
    assert_eq!(terms("--lang curly", "{{fun {a b} {* a b}} 6 7}")[1], "{{fun {b} {* 6 b}} 7}");
}

#[test]
fn cells_stay_as_addresses_beside_the_store() {
    let text = on("reduce --lang miniml", "let r = ref 1 in !r + 2").ok();
    assert!(text.contains("!a0 + 2    where a0 ↦ 1\n"), "{text}");
    on("reduce --scope dynamic", "1").says(2, &["error[unsupported]", "substitution"]);
}

#[test]
fn a_term_that_shares_its_parts_is_shortened() {
    let program = format!("(λd. {}(λx. x){}) (λf. λx. f (f x))", "d (".repeat(60), ")".repeat(60));
    let terms = terms("--lang lambda --to 330", &program);
    assert!(terms.len() > 20 && terms.iter().all(|term| term.len() < 4000));
}

#[test]
fn the_whole_gallery_reduces_as_far_as_it_traces() {
    for file in gallery_programs() {
        let ran = |command| cek(&[command, file.to_str().unwrap(), "--to", "300"]);
        let status = ran("trace").status;
        assert_ne!(status, 2, "{file:?} is refused");
        assert_eq!(ran("reduce").status, status, "{file:?}");
    }
}

#[test]
fn the_frames_of_built_ins_show_their_function() {
    let terms = on("reduce --lang scheme", "(map (lambda (n) (* n n)) '(2 3))").ok();
    assert!(terms.contains("(cons (* 2 2) (map (lambda (n) (* n n)) '(3)))"), "{terms}");
}
