//! Defunctionalization. Each lambda becomes `list(Tag, free variables…)`, and its body becomes a
//! case of one function, `apply`, which every unknown call goes through.

use std::collections::{BTreeSet, HashSet};

use super::church::ChurchLists;
use super::plan::{Plan, plan};
use super::term::{Definition, Form, Phrase, Term, Terms, Var};
use crate::error::Error;
use crate::machine::Primitive;
use crate::theory::deeper;
use crate::wording::words;

/// Past this many items, a list is taken apart by naming its rest, and not by `tail(tail(…))`.
const FEW_ITEMS: usize = 3;

/// The most free variables, over all lambdas. Nesting makes their number quadratic in the program.
const MOST_CAPTURES: usize = 250_000;

/// The case of `apply` that one lambda becomes.
struct Case {
    tag: Var,
    /// The name by which a recursive function calls itself.
    own_name: Option<Var>,
    free: Vec<Var>,
    parameters: Vec<Var>,
    body: Term,
}

struct Converter<'t> {
    terms: &'t mut Terms,
    /// What stands in for lists, if the language has none.
    encoding: Option<ChurchLists>,
    kept: HashSet<Var>,
    apply: Var,
    /// The number of arguments that every lambda and unknown call has, if they all agree.
    /// If not, `apply` takes its arguments as one list.
    arity: Option<usize>,
    cases: Vec<Case>,
    captures: usize,
    /// What the tags of the current phrase are named after.
    stem: String,
}

pub fn convert(
    terms: &mut Terms,
    phrases: &[Phrase],
    has_lists: bool,
) -> Result<Vec<Phrase>, Error> {
    let Plan { kept, apply_at, hoisted } = plan(terms, phrases);
    let apply = terms.fresh("apply");
    let arity = common_arity(terms, phrases, &kept);
    let encoding = (!has_lists).then(|| ChurchLists::new(terms));
    let mut converter = Converter {
        terms,
        encoding,
        kept,
        apply,
        arity,
        cases: Vec::new(),
        captures: 0,
        stem: String::new(),
    };
    let converted: Vec<Phrase> = phrases.iter().map(|&phrase| converter.phrase(phrase)).collect();

    if converter.captures > MOST_CAPTURES {
        let limit = words::counted(MOST_CAPTURES as u64, "free variable");
        return Err(Error::limit(format!("the program's lambdas have over {limit} between them")));
    }

    let needs_apply = apply_at < phrases.len() || !converter.cases.is_empty();
    let mut program = Vec::new();
    if let Some(encoding) = converter.encoding.as_ref().filter(|_| needs_apply) {
        program.extend(encoding.definitions(converter.terms));
    }
    program.extend(converter.tags());
    program.extend(converter.placeholders(phrases));
    let (moved, later): (Vec<usize>, Vec<usize>) =
        (apply_at..phrases.len()).partition(|index| hoisted.contains(index));
    program.extend((0..apply_at).chain(moved).map(|index| converted[index]));
    if needs_apply {
        program.push(converter.apply_function());
    }
    program.extend(later.into_iter().map(|index| converted[index]));
    Ok(program)
}

fn common_arity(terms: &Terms, phrases: &[Phrase], kept: &HashSet<Var>) -> Option<usize> {
    let start = |phrase: &Phrase| match phrase {
        Phrase::Define(definition) if kept.contains(&definition.name) => {
            terms[definition.value].parts()
        }
        _ => vec![phrase.term()],
    };
    let mut pending: Vec<Term> = phrases.iter().flat_map(start).collect();
    let mut arities = BTreeSet::new();
    while let Some(term) = pending.pop() {
        match &terms[term] {
            Form::Lambda(parameters, _) => _ = arities.insert(parameters.len()),
            Form::Call(function, _) if is_one_of(kept, &terms[*function]) => {}
            Form::Call(_, arguments) => _ = arities.insert(arguments.len()),
            _ => {}
        }
        pending.extend(terms[term].parts());
    }
    arities.pop_first().filter(|_| arities.is_empty())
}

fn is_one_of(names: &HashSet<Var>, form: &Form) -> bool {
    form.as_var().is_some_and(|var| names.contains(&var))
}

impl Converter<'_> {
    fn phrase(&mut self, phrase: Phrase) -> Phrase {
        let free = &mut BTreeSet::new();
        let Phrase::Define(definition) = phrase else {
            self.stem = "Main".to_owned();
            return phrase.with(self.term(phrase.term(), free));
        };
        let mut letters = self.terms.name(definition.name).chars();
        self.stem =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        if !self.kept.contains(&definition.name) {
            return Phrase::Define(self.definition(definition, free));
        }
        self.stem += "Lambda";
        let function = self.terms[definition.value].clone().map(|body| self.term(body, free));
        phrase.with(self.terms.add(function))
    }

    /// Converts a term, and adds its free variables to `free`.
    fn term(&mut self, term: Term, free: &mut BTreeSet<Var>) -> Term {
        let form = deeper(|| match self.terms[term].clone() {
            Form::Var(var) => {
                free.extend((!self.kept.contains(&var)).then_some(var));
                Form::Var(var)
            }
            Form::Lambda(parameters, body) => self.lambda(None, parameters, body, free),
            Form::Let(definition, body) => {
                let form = Form::Let(self.definition(definition, free), self.term(body, free));
                free.remove(&definition.name);
                form
            }
            // f(a) ⇝ apply(f, a)
            Form::Call(function, arguments) if !is_one_of(&self.kept, &self.terms[function]) => {
                let function = self.term(function, free);
                let mut arguments: Vec<Term> =
                    arguments.into_iter().map(|argument| self.term(argument, free)).collect();
                if self.arity.is_none() {
                    arguments = vec![self.primitive(Primitive::List, arguments)];
                }
                Form::Call(self.terms.var(self.apply), [vec![function], arguments].concat())
            }
            other => other.map(|part| self.term(part, free)),
        });
        self.terms.add(form)
    }

    /// A recursive function needs no `rec` any more: `apply` gives it itself.
    fn definition(&mut self, definition: Definition, free: &mut BTreeSet<Var>) -> Definition {
        let value = match self.terms[definition.value].clone() {
            Form::Lambda(parameters, body) if definition.is_recursive => {
                let list = self.lambda(Some(definition.name), parameters, body, free);
                self.terms.add(list)
            }
            _ => self.term(definition.value, free),
        };
        Definition { is_recursive: false, value, ..definition }
    }

    /// lambda (x) e ⇝ list(Tag, free variables…)
    fn lambda(
        &mut self,
        own_name: Option<Var>,
        parameters: Vec<Var>,
        body: Term,
        outer: &mut BTreeSet<Var>,
    ) -> Form {
        let is_identity = self.terms[body].as_var().is_some_and(|var| parameters == [var]);
        let tag = self.terms.fresh(if is_identity { "Identity" } else { &self.stem });
        let mut free = BTreeSet::new();
        // Its case goes before those of the lambdas inside it.
        let place = self.cases.len();
        self.cases.push(Case { tag, own_name, free: Vec::new(), parameters, body });
        let body = self.term(body, &mut free);
        let case = &mut self.cases[place];
        case.own_name = own_name.filter(|own| free.remove(own));
        case.parameters.iter().for_each(|parameter| _ = free.remove(parameter));
        self.captures += free.len();
        if self.captures > MOST_CAPTURES {
            // The result will be refused, so it need not grow.
            free.clear();
        }
        case.body = body;
        case.free = free.iter().copied().collect();
        outer.extend(&free);
        let items = [tag].into_iter().chain(free).map(|var| self.terms.var(var)).collect();
        let list = self.primitive(Primitive::List, items);
        self.terms[list].clone()
    }

    fn tags(&mut self) -> Vec<Phrase> {
        let tag = |(number, case): (usize, &Case)| {
            let value = self.terms.add(Form::Atom(number.to_string()));
            Phrase::define(case.tag, value)
        };
        self.cases.iter().enumerate().map(tag).collect()
    }

    /// A list looks up its free variables when it is made, where a lambda waited to be called. So
    /// a captured name whose definition may fail is given some value first.
    fn placeholders(&mut self, phrases: &[Phrase]) -> Vec<Phrase> {
        let captured: HashSet<Var> =
            self.cases.iter().flat_map(|case| &case.free).copied().collect();
        let value = self.terms.add(Form::Atom("nil".to_owned()));
        let needs_one = |phrase: &&Phrase| {
            let may_fail = self.terms.can_fail && self.terms.properties(phrase.term()).is_serious;
            may_fail && phrase.name().is_some_and(|name| captured.contains(&name))
        };
        phrases.iter().filter(needs_one).map(|phrase| phrase.with(value)).collect()
    }

    /// rec apply(f, x) = if head(f) = Tag then … else …
    fn apply_function(&mut self) -> Phrase {
        let function = self.terms.fresh("f");
        let names = if self.arity.is_some() { "x" } else { "args" };
        let arguments: Vec<Var> =
            (0..self.arity.unwrap_or(1)).map(|_| self.terms.fresh(names)).collect();
        let rest = self.terms.fresh("rest");
        let whole = self.terms.var(function);
        let mut dispatch = None;
        for case in std::mem::take(&mut self.cases).into_iter().rev() {
            let given: Vec<Term> =
                arguments.iter().map(|&argument| self.terms.var(argument)).collect();
            let mut body = match self.arity {
                Some(_) => {
                    case.parameters.iter().zip(given).rfold(case.body, |body, (&name, value)| {
                        self.terms.local(name, value, body)
                    })
                }
                None => self.take_apart(given[0], &case.parameters, rest, case.body),
            };
            let captured = self.primitive(Primitive::Second, vec![whole]);
            body = self.take_apart(captured, &case.free, rest, body);
            body = case.own_name.map_or(body, |own| self.terms.local(own, whole, body));
            let tags =
                vec![self.primitive(Primitive::First, vec![whole]), self.terms.var(case.tag)];
            let is_this = self.primitive(Primitive::Equal, tags);
            dispatch = Some(
                dispatch.map_or(body, |others| self.terms.add(Form::If(is_this, body, others))),
            );
        }
        let body = dispatch.unwrap_or_else(|| self.primitive(Primitive::First, vec![whole]));
        let value = self.terms.add(Form::Lambda([vec![function], arguments].concat(), body));
        Phrase::Define(Definition { is_recursive: true, name: self.apply, value })
    }

    /// `body`, with `names` bound to the items of `list`.
    fn take_apart(&mut self, mut list: Term, names: &[Var], rest: Var, body: Term) -> Term {
        let mut locals = Vec::new();
        for (index, &name) in names.iter().enumerate() {
            if index > 0 && index % FEW_ITEMS == 0 {
                locals.push((rest, list));
                list = self.terms.var(rest);
            }
            locals.push((name, self.primitive(Primitive::First, vec![list])));
            list = self.primitive(Primitive::Second, vec![list]);
        }
        locals.into_iter().rfold(body, |body, (name, value)| self.terms.local(name, value, body))
    }

    fn primitive(&mut self, op: Primitive, operands: Vec<Term>) -> Term {
        match &self.encoding {
            Some(encoding) => encoding.encode(self.terms, op, operands),
            None => self.terms.add(Form::Primitive(op, operands)),
        }
    }
}
