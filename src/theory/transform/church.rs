//! Lists for a language that has none, as Church encoded pairs.

use super::term::{Form, Phrase, Term, Terms, Var};
use crate::machine::Primitive;

/// The names that stand in for the primitives on lists.
pub struct ChurchLists {
    nil: Var,
    cons: Var,
    head: Var,
    tail: Var,
}

impl ChurchLists {
    pub fn new(terms: &mut Terms) -> ChurchLists {
        let [nil, cons, head, tail] = ["nil", "cons", "head", "tail"].map(|stem| terms.fresh(stem));
        ChurchLists { nil, cons, head, tail }
    }

    /// What stands in for `op` on `operands`.
    pub fn encode(&self, terms: &mut Terms, op: Primitive, operands: Vec<Term>) -> Term {
        match op {
            Primitive::First => terms.call(self.head, operands),
            Primitive::Second => terms.call(self.tail, operands),
            Primitive::List => {
                let nil = terms.var(self.nil);
                operands
                    .into_iter()
                    .rfold(nil, |rest, item| terms.call(self.cons, vec![item, rest]))
            }
            _ => terms.add(Form::Primitive(op, operands)),
        }
    }

    /// ```text
    /// nil = 0
    /// cons = λh t pick. pick h t
    /// head = λlist. list (λh t. h)
    /// tail = λlist. list (λh t. t)
    /// ```
    pub fn definitions(&self, terms: &mut Terms) -> [Phrase; 4] {
        let [h, t, pick, list] = ["h", "t", "pick", "list"].map(|name| terms.named(name));
        let halves = [h, t].map(|half| terms.var(half));
        let nil = terms.add(Form::Atom("0".to_owned()));
        let picked = terms.call(pick, halves.to_vec());
        let cons = terms.add(Form::Lambda(vec![h, t, pick], picked));
        let [head, tail] = halves.map(|half| {
            let selector = terms.add(Form::Lambda(vec![h, t], half));
            let selected = terms.call(list, vec![selector]);
            terms.add(Form::Lambda(vec![list], selected))
        });
        [(self.nil, nil), (self.cons, cons), (self.head, head), (self.tail, tail)]
            .map(|(name, value)| Phrase::define(name, value))
    }
}
