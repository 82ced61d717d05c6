//! Notes on the answers of a Lambda program: what a normal form is known as, or that an answer is
//! not one yet.

use std::collections::{HashMap, HashSet};
use std::mem::{self, Discriminant};

use crate::error::{Hint, Remedy};
use crate::machine::{self, Expr, Machine, Primitive, RecordKind};
use crate::state::{Code, State, Value};
use crate::syntax::Symbol;
use crate::wording::words;

/// How far each definition is normalised, and how many of the latest are.
const MOST_STEPS: u64 = 50_000;
const MOST_DEFINITIONS: usize = 200;

/// The most bytes that those trials may add to a copy of the machine.
const TRIAL_BYTES: usize = 32 << 20;

/// The most parts of an answer that are looked at.
const MOST_PARTS: usize = 1 << 20;

/// A part of a term, which is listed in prefix order. Bound names do not show, so two terms have the
/// same parts if they are the same up to renaming.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Lambda,
    Call,
    /// A use of the binder with this number, counting from the left.
    Bound(usize),
    Free(Symbol),
    Form(Discriminant<Expr>, Option<Primitive>),
    Integer(i64),
    Bool(bool),
}

#[derive(Clone, Default)]
pub struct Remarks {
    /// The normal form of each definition that has been tried, by the number of its environment.
    normal_forms: HashMap<u64, Option<Vec<Part>>>,
}

impl Remarks {
    /// What there is to say about `answer`, which `machine` has just given.
    pub fn about(&mut self, machine: &Machine, answer: machine::Value) -> Option<Hint> {
        if !machine.conventions().normalizes {
            let advice = Hint::naming(
                "this function is not in normal form; ",
                Remedy::Normalize,
                " reduces under its λ",
            );
            return has_redex(machine, Value::of(machine, answer).code()?).then_some(advice);
        }
        let parts =
            parts_of(machine, answer, MOST_PARTS).filter(|parts| parts[0] == Part::Lambda)?;
        let mut names = self.definitions_like(machine, &parts);
        names.extend(church_names(&parts));
        (!names.is_empty()).then(|| format!("this is {}", words::listed(&names, "and")).into())
    }

    fn definitions_like(&mut self, machine: &Machine, parts: &[Part]) -> Vec<String> {
        let mut copy: Option<Machine> = None;
        let mut seen = HashSet::new();
        let mut names = Vec::new();
        for binding in machine.heap().bindings_of(machine.top_level()).take(MOST_DEFINITIONS) {
            let name = machine.tree().binder_name(binding.binder);
            let normal_form = self.normal_forms.entry(binding.number).or_insert_with(|| {
                copy.take_if(|used| used.footprint() > machine.footprint() + TRIAL_BYTES);
                let trial = copy.get_or_insert_with(|| machine.clone());
                let answer = trial.normalize_aside(binding.value, MOST_STEPS)?;
                parts_of(trial, answer, MOST_STEPS as usize)
            });
            if seen.insert(name) && normal_form.as_deref() == Some(parts) {
                names.insert(0, format!("`{name}`"));
            }
        }
        names
    }
}

/// The parts of the term `whole`, unless it has over `most`.
fn parts_of(machine: &Machine, whole: machine::Value, most: usize) -> Option<Vec<Part>> {
    use machine::Value::{False, Int, Term, True};
    let heap = machine.heap();
    let mut binders = HashMap::new();
    let mut parts = Vec::new();
    let mut pending = vec![whole];
    while let Some(value) = pending.pop().filter(|_| parts.len() <= most) {
        let term = match value {
            Term(term) => heap[term],
            Int(integer) => {
                parts.push(Part::Integer(integer));
                continue;
            }
            True | False => {
                parts.push(Part::Bool(value == True));
                continue;
            }
            _ => return None,
        };
        let mut inner = term.held(heap);
        parts.push(match term.kind {
            RecordKind::Variable { name, .. } => {
                binders.get(&value).map_or(Part::Free(name), |&it| Part::Bound(it))
            }
            RecordKind::Form(site) => match machine.tree()[site] {
                Expr::Lambda(_) => {
                    binders.insert(inner.remove(0), parts.len());
                    Part::Lambda
                }
                Expr::Call { .. } => Part::Call,
                form @ (Expr::Unary { op, .. } | Expr::Binary { op, .. }) => {
                    Part::Form(mem::discriminant(&form), Some(op))
                }
                form => Part::Form(mem::discriminant(&form), None),
            },
            _ => return None,
        });
        pending.extend(inner.into_iter().rev());
    }
    (parts.len() <= most).then_some(parts)
}

fn church_names(parts: &[Part]) -> Vec<String> {
    use Part::{Bound, Call, Lambda};
    match parts {
        [Lambda, Lambda, Bound(0)] => vec!["the Church boolean true".to_owned()],
        [Lambda, Lambda, Bound(1)] => {
            vec!["the Church numeral 0".to_owned(), "the Church boolean false".to_owned()]
        }
        [Lambda, Lambda, calls @ .., Bound(1)]
            if calls.chunks(2).all(|call| call == [Call, Bound(0)]) =>
        {
            vec![format!("the Church numeral {}", calls.len() / 2)]
        }
        _ => Vec::new(),
    }
}

/// Whether `code`, with its environment's values put in, has a lambda that is called.
fn has_redex(machine: &Machine, code: Code) -> bool {
    let tree = machine.tree();
    let state = State::of(machine);
    let mut seen = HashSet::from([code]);
    let mut pending = vec![code];
    let mut visits = 0;
    while let Some(code) = pending.pop().filter(|_| visits < MOST_STEPS) {
        // A function that comes up again inside itself is printed as its name.
        let meaning = |site| {
            let bound = state.lookup(code.env, tree.variable(site)?)?;
            state.contents(bound).code().filter(|&inner| inner != code)
        };
        let free = tree.free_variables(code.expr).into_iter();
        let inner: HashMap<_, Code> =
            free.filter_map(|site| Some((site, meaning(site)?))).collect();
        let mut exprs = vec![code.expr];
        while let Some(expr) = exprs.pop() {
            visits += 1;
            if let Expr::Call { function, .. } = tree[expr]
                && tree.lambda(inner.get(&function).map_or(function, |it| it.expr)).is_some()
            {
                return true;
            }
            pending.extend(inner.get(&expr).filter(|&&it| seen.insert(it)));
            exprs.extend(tree[expr].parts(tree));
        }
    }
    false
}
