//! From S-expressions to the core: the whole program, calls, and which words are special where.

use std::collections::{HashMap, HashSet};

use super::atoms::{Atom, classify, escape};
use super::forms::{Form, form_named};
use super::left_out;
use crate::error::{Error, Hint};
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive, Value};
use crate::syntax::{ExprId, Span, Symbol, TreeSize};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/scheme/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/scheme/grammar.pest"]
pub struct Scheme;

pub type Node<'s> = parse::Node<'s, Rule>;

pub struct Lowering<'b> {
    pub builder: &'b mut Builder,
    /// How many bindings of each name are in scope. A form's word is special only where there is none.
    in_scope: HashMap<String, usize>,
    /// Every atom of the program, and those that follow a `set!`.
    pub words: HashSet<String>,
    pub set_targets: HashSet<String>,
    /// Whether its `#lang` line names one of Racket's full languages.
    pub is_racket: bool,
    /// How many functions are around this point.
    pub functions_entered: usize,
    /// The names that `set!` or a second definition assigns.
    pub assigned: HashSet<Symbol>,
}

impl Grammar for Scheme {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;

    const NESTING: &[Rule] = &[Rule::list, Rule::quoted, Rule::skipped];
    const IGNORED: &[Rule] = &[Rule::skipped, Rule::script_line];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("#|", "|#")];

    fn hint(mistake: &Mistake) -> Option<Hint> {
        // To test for an open string, append a `"` and then `#;)`, which is a syntax error outside
        // a string. The error appears only if that `"` closed a string.
        let is_in_string = mistake.found.is_empty()
            && !mistake.could_start(&format!("{} \" #;) ", mistake.before));
        is_in_string.then(|| "a string is never closed: a `\"` is missing".into())
    }

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        let earlier = builder.tree.size();
        let atoms = program.descendants().filter(|node| node.rule == Rule::atom);
        let words: HashSet<&str> = atoms.map(|atom| atom.text).collect();
        let set_targets = program.descendants().filter_map(|node| match &node.parts[..] {
            [word, target, _] if word.text == "set!" => Some(target.text.to_owned()),
            _ => None,
        });
        // SMoL's words say that this is SMoL, which runs on Racket.
        builder.conventions.interns_literals |=
            words.contains("defvar") || words.contains("deffun");
        let mut lowering = Lowering {
            builder,
            in_scope: HashMap::new(),
            words: words.into_iter().map(str::to_owned).collect(),
            set_targets: set_targets.collect(),
            is_racket: false,
            functions_entered: 0,
            assigned: HashSet::new(),
        };
        // What the program defines decides which words are special, even among the forms before it.
        lowering.note_definitions(&Vec::from_iter(&program.parts), false)?;
        let forms = lowering.forms_in_order(&program.parts)?;
        lowering.note_definitions(&forms, true)?;
        let phrases =
            forms.iter().map(|form| lowering.top_level(form)).collect::<Result<_, _>>()?;
        lowering.finish(earlier).and(Ok(phrases))
    }
}

pub fn is_name(node: &Node) -> bool {
    node.rule == Rule::atom && classify(node.text) == Atom::Name
}

impl Lowering<'_> {
    pub fn expr(&mut self, node: &Node) -> Lowered {
        match (node.rule, &node.parts[..]) {
            (Rule::atom, _) => self.atom(node, Self::variable),
            (Rule::string, _) => self.builder.string(node.span, escape),
            (Rule::vector, _) => self.quotation(node, false, node.span),
            (Rule::quoted, [mark, datum]) if matches!(mark.text, "'" | "`") => {
                self.quotation(datum, mark.text == "`", node.span)
            }
            (Rule::quoted, _) => Err(self
                .builder
                .error(node.span, "this `,` is outside any quasiquotation")
                .hint("items are separated by spaces")),
            (_, []) => Err(self
                .builder
                .error(node.span, "empty brackets are not an expression")
                .hint("the empty list is written `'()`")),
            (_, [head, operands @ ..]) => match self.form_of(node) {
                Some(form) => self.special(form, node, head, operands),
                None if head.text == "square"
                    && operands.len() == 3
                    && self.is_free("square")
                    && let Some(error) = left_out::drawing("square") =>
                {
                    Err(error.at(&self.builder.source, head.span))
                }
                None => {
                    let function = self.expr(head)?;
                    // The parts of a form that we lack need not be expressions.
                    let arguments =
                        self.each(operands).map_err(|error| self.lacking(head).unwrap_or(error))?;
                    Ok(self.builder.call(function, &arguments, node.span))
                }
            },
        }
    }

    pub fn each<'n>(
        &mut self,
        nodes: impl IntoIterator<Item = &'n Node<'n>>,
    ) -> Result<Vec<ExprId>, Error> {
        nodes.into_iter().map(|node| self.expr(node)).collect()
    }

    /// Notes the names that the top level defines. One that it defines twice is assigned.
    fn note_definitions(&mut self, forms: &[&Node], with_structs: bool) -> Result<(), Error> {
        let mut defined = HashSet::new();
        for form in self.spliced(forms.iter().copied()) {
            let names = match self.defined_name(form) {
                Some(name) => vec![self.builder.tree.intern(name.text)],
                None if with_structs && self.form_of(form) == Some(Form::Struct) => {
                    self.declare_struct(form)?.1.into_iter().map(|(name, _)| name).collect()
                }
                None => Vec::new(),
            };
            for name in names {
                self.builder.tree.mark_defined(name);
                self.assigned.extend((!defined.insert(name)).then_some(name));
            }
        }
        Ok(())
    }

    /// Whether nothing binds `name` here, and the top level does not define it, even later on.
    pub fn is_free(&self, name: &str) -> bool {
        let tree = &self.builder.tree;
        !self.is_in_scope(name) && !tree.symbol(name).is_some_and(|name| tree.defines(name))
    }

    /// The error for `name`, if it is a standard one that we lack.
    fn lacking(&self, name: &Node) -> Option<Error> {
        let error = (name.rule == Rule::atom && self.is_free(name.text))
            .then(|| left_out::lacking(name.text))??;
        Some(error.at(&self.builder.source, name.span))
    }

    fn variable(&mut self, name: &Node) -> Lowered {
        let tree = &self.builder.tree;
        let is_earlier = self.builder.open_ended
            && tree.symbol(name.text).is_some_and(|symbol| tree.binds(symbol));
        if self.is_free(name.text) && !is_earlier {
            if let Some(function) = self.written_function(name) {
                return Ok(function);
            }
            if let Some(error) =
                left_out::refused(name.text, self.functions_entered > 0 || self.builder.open_ended)
            {
                return Err(error.at(&self.builder.source, name.span));
            }
            // A word such as `thunk` is also a common name for a variable, which may be out of scope.
            if let Some((_, shape)) = form_named(name.text).filter(|(form, _)| !form.gives_way()) {
                let message = format!("`{}` starts a form, and is not a value", name.text);
                return Err(self
                    .builder
                    .error(name.span, message)
                    .hint(format!("write `{shape}`")));
            }
        }
        Ok(self.builder.variable(name))
    }

    /// The special form that `node` is, if it is one here.
    pub fn form_of(&self, node: &Node) -> Option<Form> {
        let head =
            node.parts.first().filter(|head| node.rule == Rule::list && head.rule == Rule::atom)?;
        let (form, _) = form_named(head.text)?;
        let is_special =
            if form.gives_way() { self.is_free(head.text) } else { !self.is_in_scope(head.text) };
        is_special.then_some(form)
    }

    pub fn is_in_scope(&self, name: &str) -> bool {
        self.in_scope.get(name).is_some_and(|&count| count > 0)
    }

    pub fn enter(&mut self, name: &str) {
        *self.in_scope.entry(name.to_owned()).or_default() += 1;
    }

    pub fn leave(&mut self, name: &str) {
        self.in_scope.get_mut(name).into_iter().for_each(|count| *count -= 1);
    }

    /// Calls `lower` with `names` in scope. It is an error if two of the names are the same.
    pub fn with_names<T>(
        &mut self,
        names: &[&Node],
        lower: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut seen = HashSet::new();
        if let Some(again) = names.iter().find(|name| !seen.insert(name.text)) {
            let message = format!("`{}` is bound twice here", again.text);
            return Err(self.builder.error(again.span, message));
        }
        names.iter().for_each(|name| self.enter(name.text));
        let lowered = lower(self);
        names.iter().for_each(|name| self.leave(name.text));
        lowered
    }

    /// Adds a form that was written with `word`.
    pub fn add(&mut self, form: Expr, word: &str, span: Span) -> ExprId {
        let expr = self.builder.add(form, span);
        self.builder.worded(expr, word)
    }

    /// Does what needs the whole program: gives cells to the variables that are assigned, and turns
    /// calls of built-ins that are never rebound into operators.
    fn finish(&mut self, earlier: TreeSize) -> Result<(), Error> {
        let Builder { tree, conventions, open_ended, source, .. } = &mut *self.builder;
        tree.give_cells(earlier, |name| *open_ended || self.assigned.contains(&name));
        let mut meanings = HashMap::new();
        for expr in tree.exprs_beyond(earlier) {
            let mut builtin = |variable: ExprId| {
                let name = tree.variable(variable)?.name;
                let meaning = *meanings
                    .entry(name)
                    .or_insert_with(|| conventions.initial_value_in(tree, name));
                Some((name, meaning?))
            };
            match tree[expr] {
                Expr::Variable(_) if let Some((_, Value::Primitive(builtin))) = builtin(expr) => {
                    conventions.pairs_have_cells |=
                        matches!(builtin.op, Primitive::SetFirst | Primitive::SetSecond);
                }
                Expr::Set { target, .. }
                    if let Some((name, _)) = builtin(target)
                        && !tree.binds(name)
                        && super::is_built_in(tree.name(name)) =>
                {
                    let name = tree.name(name);
                    let error = Error::unsupported(format!(
                        "`{name}` is built in, so it cannot be assigned"
                    ));
                    return Err(error.at(source, tree.span(target)).hint("`define` it first"));
                }
                Expr::Call { function, arguments }
                    if let Some((name, Value::Primitive(builtin))) = builtin(function)
                        && !tree.binds(name)
                        && (1..=2).contains(&arguments.len()) =>
                {
                    let op = builtin.op;
                    let call = (*open_ended || op.is_higher_order())
                        .then(|| tree.add(tree[expr], tree.span(expr)));
                    let operator = match tree[arguments] {
                        [left, right] => Expr::Binary { op, left, right, call },
                        _ => Expr::Unary { op, operand: tree[arguments][0], call },
                    };
                    tree.replace(expr, operator);
                    tree.spelling_mut(expr).word = Some(name);
                }
                _ => {}
            }
        }
        Ok(())
    }
}
