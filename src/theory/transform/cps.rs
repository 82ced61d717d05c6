//! Continuation-passing style, in one pass.
//!
//! A term that is not [serious](super::term::Properties) stays in direct style. For the rest, the
//! continuation is kept as a Rust closure for as long as possible, and becomes a `lambda` of the
//! output only when a call needs one. So there are no administrative redexes to remove.

use super::term::{Definition, Form, Phrase, Term, Terms, Var};
use crate::machine::Primitive;
use crate::theory::deeper;

/// A waiting operand larger than this gets a name, so that each continuation stays small.
const LARGEST_WAITING: usize = 3;

type Rest = Box<dyn FnOnce(&mut Converter, Term) -> Term>;

type Finish = Box<dyn FnOnce(&mut Converter, Vec<Term>) -> Term>;

/// What to do with a term's value.
enum Then {
    /// It is the phrase's answer.
    Answer,
    Pass(Var),
    /// Call this closure to write the rest of the program around the value. The variable is the
    /// name to give the value, if it needs one.
    Write(Option<Var>, Rest),
}

struct Converter<'t> {
    terms: &'t mut Terms,
    /// The names of each function's continuation and, if the program can fail, of its handler.
    k: Var,
    handler: Option<Var>,
    /// The fresh names in the current phrase.
    made: Vec<Var>,
}

/// The failure continuation in force. With none, failing fails the phrase.
type Handler = Option<Var>;

pub fn convert(terms: &mut Terms, phrases: &[Phrase]) -> Vec<Phrase> {
    let k = terms.fresh("k");
    let handler = terms.can_fail.then(|| terms.fresh("failure"));
    let mut converter = Converter { terms, k, handler, made: Vec::new() };
    let convert = |phrase: &Phrase| {
        let converted = converter.term(phrase.term(), Then::Answer, None);
        converter.terms.release(&std::mem::take(&mut converter.made));
        phrase.with(converted)
    };
    phrases.iter().map(convert).collect()
}

fn write(rest: impl FnOnce(&mut Converter, Term) -> Term + 'static) -> Then {
    Then::Write(None, Box::new(rest))
}

impl Converter<'_> {
    fn term(&mut self, term: Term, then: Then, handler: Handler) -> Term {
        deeper(|| match self.terms.properties(term).is_serious {
            true => self.serious(term, then, handler),
            false => {
                let value = self.direct(term);
                self.give(value, then)
            }
        })
    }

    /// Converts a term that is not serious. Only its lambdas change: each gains parameters for its
    /// continuations.
    fn direct(&mut self, term: Term) -> Term {
        let form = match self.terms[term].clone() {
            Form::Lambda(mut parameters, body) => {
                parameters.extend([self.k].into_iter().chain(self.handler));
                Form::Lambda(parameters, self.term(body, Then::Pass(self.k), self.handler))
            }
            other => other.map(|part| deeper(|| self.direct(part))),
        };
        self.terms.add(form)
    }

    fn serious(&mut self, term: Term, then: Then, handler: Handler) -> Term {
        match self.terms[term].clone() {
            // f(a) ⇝ f(a, k)
            Form::Call(function, arguments) => {
                let parts = [vec![function], arguments].concat();
                self.operands(parts, handler, move |this, mut values| {
                    let function = values.remove(0);
                    values.push(this.as_function(then));
                    if this.handler.is_some() {
                        let named = handler.map(|named| this.terms.var(named));
                        values.push(named.unwrap_or_else(|| this.delayed_failure()));
                    }
                    this.terms.add(Form::Call(function, values))
                })
            }

            // fail() ⇝ failure()
            Form::Primitive(Primitive::Fail, _) => self.fail(handler),

            // callcc(f) ⇝ f(lambda (v, k1) k(v), k)
            Form::Primitive(Primitive::CallCc, operands) => {
                self.operands(operands, handler, move |this, values| {
                    this.shared(then, |this, then| {
                        let parameters = vec![this.fresh("v"), this.fresh("k")];
                        let thrown = this.terms.var(parameters[0]);
                        let resumed = this.give(thrown, then());
                        let escape = this.terms.add(Form::Lambda(parameters, resumed));
                        let k = this.as_function(then());
                        this.terms.add(Form::Call(values[0], vec![escape, k]))
                    })
                })
            }

            Form::Primitive(op, operands) => {
                self.operands(operands, handler, move |this, values| {
                    let result = this.terms.add(Form::Primitive(op, values));
                    this.give(result, then)
                })
            }

            Form::Let(definition, body) => {
                // The rest of the program is about to move into this name's scope.
                if matches!(then, Then::Write(..))
                    && self.terms.ambiguous.contains(self.terms.name(definition.name))
                {
                    self.terms.rename(definition.name);
                }
                let rest = move |this: &mut Converter, value: Term| {
                    let body = this.term(body, then, handler);
                    match this.terms[value] {
                        Form::Var(named) if named == definition.name => body,
                        _ => this.terms.add(Form::Let(Definition { value, ..definition }, body)),
                    }
                };
                let then = Then::Write(Some(definition.name), Box::new(rest));
                self.term(definition.value, then, handler)
            }

            Form::If(condition, yes, no) => {
                let rest = move |this: &mut Converter, condition: Term| {
                    if [yes, no].iter().all(|&branch| !this.terms.properties(branch).is_serious) {
                        let chosen = Form::If(condition, this.direct(yes), this.direct(no));
                        let chosen = this.terms.add(chosen);
                        return this.give(chosen, then);
                    }
                    this.shared(then, |this, then| {
                        let yes = this.term(yes, then(), handler);
                        let no = this.term(no, then(), handler);
                        this.terms.add(Form::If(condition, yes, no))
                    })
                };
                self.term(condition, write(rest), handler)
            }

            Form::Sequence(first, second) => {
                let rest = move |this: &mut Converter, first: Term| {
                    let second = this.term(second, then, handler);
                    this.after(first, second)
                };
                self.term(first, write(rest), handler)
            }

            // while c do b ⇝ let rec loop() = if c then (b; loop()) else k(nil) in loop()
            Form::While(condition, body) => {
                let name = self.fresh("loop");
                let again = self.terms.call(name, Vec::new());
                let rest = move |this: &mut Converter, condition: Term| {
                    let round =
                        this.term(body, write(move |this, done| this.after(done, again)), handler);
                    let nil = this.terms.add(Form::Atom("nil".to_owned()));
                    let chosen = Form::If(condition, round, this.give(nil, then));
                    this.terms.add(chosen)
                };
                let body = self.term(condition, write(rest), handler);
                let value = self.terms.add(Form::Lambda(Vec::new(), body));
                self.terms.add(Form::Let(Definition { is_recursive: true, name, value }, again))
            }

            // a orelse b ⇝ let val failure() = b in a
            Form::Orelse(first, second) => self.shared(then, |this, then| {
                let name = this.fresh("failure");
                let alternative = this.term(second, then(), handler);
                let value = this.terms.add(Form::Lambda(Vec::new(), alternative));
                let body = this.term(first, then(), Some(name));
                this.terms.local(name, value, body)
            }),

            Form::Atom(_) | Form::Var(_) | Form::Lambda(..) => self.give(term, then),
        }
    }

    /// Evaluates terms from left to right, and has `finish` write what uses their values.
    fn operands(
        &mut self,
        mut terms: Vec<Term>,
        handler: Handler,
        finish: impl FnOnce(&mut Converter, Vec<Term>) -> Term + 'static,
    ) -> Term {
        let serious =
            terms.iter().rposition(|&term| self.terms.properties(term).is_serious).unwrap_or(0);
        terms.reverse();
        self.next_operand(terms, Vec::new(), serious, handler, Box::new(finish))
    }

    /// Converts the operands in `waiting`, which is reversed so that the next one can be popped.
    /// `last_serious` is the position of the last operand that needs a continuation.
    fn next_operand(
        &mut self,
        mut waiting: Vec<Term>,
        mut values: Vec<Term>,
        last_serious: usize,
        handler: Handler,
        finish: Finish,
    ) -> Term {
        let Some(next) = waiting.pop() else { return finish(self, values) };
        let rest = move |this: &mut Converter, value: Term| {
            // A value that must wait for a later call is named now, if waiting could change it.
            let properties = this.terms.properties(value);
            let name = (values.len() < last_serious
                && (properties.has_effect || properties.size > LARGEST_WAITING))
                .then(|| this.fresh("v"));
            values.push(name.map_or(value, |name| this.terms.var(name)));
            let body = this.next_operand(waiting, values, last_serious, handler, finish);
            name.map_or(body, |name| this.terms.local(name, value, body))
        };
        self.term(next, write(rest), handler)
    }

    fn give(&mut self, value: Term, then: Then) -> Term {
        match then {
            Then::Answer => value,
            Then::Pass(k) => self.terms.call(k, vec![value]),
            Then::Write(_, rest) => deeper(|| rest(self, value)),
        }
    }

    /// The continuation as a term of the output.
    fn as_function(&mut self, then: Then) -> Term {
        let parameter = match then {
            Then::Pass(k) => return self.terms.var(k),
            Then::Write(Some(name), _) => name,
            _ => self.fresh("v"),
        };
        let value = self.terms.var(parameter);
        let body = self.give(value, then);
        self.terms.add(Form::Lambda(vec![parameter], body))
    }

    /// Lets `branches` use a continuation twice. It is bound to a name first, since copying it
    /// could make the output exponentially large.
    fn shared(
        &mut self,
        then: Then,
        branches: impl FnOnce(&mut Self, &dyn Fn() -> Then) -> Term,
    ) -> Term {
        match then {
            Then::Answer => branches(self, &|| Then::Answer),
            Then::Pass(k) => branches(self, &|| Then::Pass(k)),
            Then::Write(..) => {
                let name = self.fresh("k");
                let body = branches(self, &|| Then::Pass(name));
                let value = self.as_function(then);
                self.terms.local(name, value, body)
            }
        }
    }

    /// `first; second`, where `first` has been converted and its value is not wanted.
    fn after(&mut self, first: Term, second: Term) -> Term {
        if matches!(self.terms[first], Form::Var(_) | Form::Atom(_)) {
            second
        } else {
            self.terms.add(Form::Sequence(first, second))
        }
    }

    fn fail(&mut self, handler: Handler) -> Term {
        match handler {
            Some(handler) => self.terms.call(handler, Vec::new()),
            None => self.terms.add(Form::Primitive(Primitive::Fail, Vec::new())),
        }
    }

    /// The handler that a phrase starts with: `lambda () fail()`.
    fn delayed_failure(&mut self) -> Term {
        let failure = self.fail(None);
        self.terms.add(Form::Lambda(Vec::new(), failure))
    }

    fn fresh(&mut self, stem: &str) -> Var {
        let var = self.terms.fresh(stem);
        self.made.push(var);
        var
    }
}
