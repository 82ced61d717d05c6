//! The expressions of a configuration. One that the program has is the program's own, since what a
//! text means can depend on the code around it. Any other is parsed, and added to the program.

mod abbreviations;
mod fingerprint;
mod forms;
mod nearness;
mod stand_ins;
mod survey;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::written::{Filled, Parameters, Reading};
use crate::languages::{ATOM, Grouping, Program};
use crate::machine::{Expr, Scope, Semantics, Tree};
use crate::notation::definition::Part;
use crate::syntax::{BinderId, ExprId, Field, Lambda, Span, Symbol, TreeSize};
use abbreviations::Abbreviations;
use fingerprint::{Fingerprint, Fingerprints};
use forms::Forms;
use nearness::Vocabulary;
pub use stand_ins::{HOLE, VALUE, gap_named};
pub use survey::Survey;

pub struct Code {
    program: Program,
    pub semantics: Semantics,
    pub survey: Survey,
    abbreviations: Abbreviations,
    fingerprints: Fingerprints,
    /// The program's own expressions, and its definitions, by their texts. In Lambda, `x = 1` may
    /// be either.
    expressions: HashMap<Fingerprint, ExprId>,
    definitions: HashMap<Fingerprint, ExprId>,
    /// For some expressions, the definition that is written in the same way.
    definitions_alike: HashMap<ExprId, ExprId>,
    lambdas: HashMap<(Parameters, Fingerprint), ExprId>,
    forms: Forms,
    vocabulary: OnceCell<Vocabulary>,
    /// What the parser has made of each text.
    parsed: HashMap<String, Option<ExprId>>,
    binders: HashMap<Symbol, BinderId>,
    records: HashMap<Vec<Field>, ExprId>,
}

impl Code {
    pub fn new(program: &Program, semantics: Semantics) -> Code {
        let mut code = Code {
            program: program.clone(),
            semantics,
            survey: Survey::of(program),
            abbreviations: Abbreviations::default(),
            fingerprints: Fingerprints::default(),
            expressions: HashMap::new(),
            definitions: HashMap::new(),
            definitions_alike: HashMap::new(),
            lambdas: HashMap::new(),
            forms: Forms::default(),
            vocabulary: OnceCell::new(),
            parsed: HashMap::new(),
            binders: HashMap::new(),
            records: HashMap::new(),
        };
        // A written environment may lack hidden bindings, or have them in another order.
        code.tree_mut().reach_by_name_beyond(TreeSize::default());
        survey::evaluated(program).for_each(|expr| code.index(expr));
        code
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn tree(&self) -> &Tree {
        &self.program.tree
    }

    pub fn is_dynamic(&self) -> bool {
        self.semantics.scope == Scope::Dynamic
    }

    /// The program's own expression that is printed as `text`.
    pub fn own(&self, text: &str) -> Option<ExprId> {
        let inside = || without_brackets(text).filter(|_| self.program.language.has_grouping());
        self.own_with(Fingerprint::of(text)).or_else(|| self.own_with(Fingerprint::of(inside()?)))
    }

    pub fn expression(&mut self, text: &str) -> Option<ExprId> {
        let text = self.without_added_brackets(text);
        self.own(text).or_else(|| {
            let Some(mut parsed) = self.phrase(text) else {
                return self.bracketed_definition(text);
            };
            // In Lambda, `x = 1` may define or compare. Brackets that a template adds change neither.
            let inside =
                without_brackets(text).filter(|it| it.contains('=')).and_then(|it| self.phrase(it));
            let mut readings = [Some(parsed), inside].into_iter().flatten();
            if let Some(definition) = readings.find(|&it| self.is_definition(it)) {
                parsed = self.in_brackets(text).unwrap_or(parsed);
                self.definitions_alike.insert(parsed, definition);
            }
            let fingerprint = self.fingerprint(parsed);
            Some(self.own_with(fingerprint).unwrap_or(parsed))
        })
    }

    /// `text` without the brackets that set it off in a template, if its language has none for that.
    /// A person may use round ones, where the program has no such call.
    fn without_added_brackets<'t>(&self, text: &'t str) -> &'t str {
        if self.program.language.grouping != Grouping::InNotations {
            return text;
        }
        let (open, close) = (self.program.language.brackets)(ATOM);
        let is_only_set_off =
            |inside: &&str| self.own(text).is_none() && self.own(inside).is_some();
        let inside = text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        inside.or(without_brackets(text).filter(is_only_set_off)).map_or(text, str::trim)
    }

    /// The lambda that `text` is, if it is one.
    pub fn written_lambda(&mut self, text: &str) -> Option<ExprId> {
        self.expression(text).filter(|&expr| self.tree().lambda(expr).is_some())
    }

    /// The program's definition that is written as `expr` is, or else `expr`.
    pub fn as_phrase(&mut self, expr: ExprId) -> ExprId {
        let fingerprint = self.fingerprint(self.as_definition(expr));
        self.definitions.get(&fingerprint).copied().unwrap_or(expr)
    }

    /// Any definition that is written as `expr` is, or else `expr`.
    pub fn as_definition(&self, expr: ExprId) -> ExprId {
        self.definitions_alike.get(&expr).copied().unwrap_or(expr)
    }

    /// What the parser makes of `text`. A definition may lack the `;;` that a program needs.
    pub fn phrase(&mut self, text: &str) -> Option<ExprId> {
        if let Some(&known) = self.parsed.get(text) {
            return known;
        }
        let line = self.spelled_out(text);
        let parsed = self.parse(&line);
        self.parsed.insert(text.to_owned(), parsed);
        parsed
    }

    fn parse(&mut self, line: &str) -> Option<ExprId> {
        let ended = |program: &mut Program| program.add_fragment(&format!("{line};;"));
        self.adding(|program| match program.add_fragment(line) {
            None if line.starts_with("let ") => ended(program),
            parsed => parsed,
        })
    }

    /// What the parser makes of `text` where it cannot be a definition.
    pub fn in_brackets(&mut self, text: &str) -> Option<ExprId> {
        self.program.language.has_grouping().then(|| self.phrase(&format!("({text})")))?
    }

    pub fn is_definition(&self, expr: ExprId) -> bool {
        matches!(self.tree()[expr], Expr::Define { .. } | Expr::DefineRec { .. })
    }

    /// The name of a variable or of a field.
    pub fn name(&mut self, text: &str) -> Option<Symbol> {
        let bound = self.tree().symbol(text).filter(|&name| self.tree().binds(name));
        bound.or_else(|| {
            let expr = self.expression(text)?;
            let variable = self.tree().variable(expr).map(|variable| variable.name);
            variable.or(self.tree().symbol(text)).filter(|&name| self.tree().name(name) == text)
        })
    }

    pub fn symbol(&mut self, text: &str) -> Symbol {
        self.tree().symbol(text).unwrap_or_else(|| self.tree_mut().intern(text))
    }

    /// The lambda that `$code` is, or `$param` and `$body`.
    pub fn lambda_of(&mut self, reading: &Reading) -> Option<ExprId> {
        reading.expr(Part::Code).or_else(|| {
            let Filled::Parameters(parameters) = reading.get(Part::Param)? else { return None };
            Some(self.lambda(parameters, reading.expr(Part::Body)?))
        })
    }

    fn lambda(&mut self, parameters: &Parameters, body: ExprId) -> ExprId {
        let key = (parameters.clone(), self.fingerprint(body));
        if let Some(&known) = self.lambdas.get(&key) {
            return known;
        }
        let lambda = self.add_form("lambda", |tree| {
            let names = forms::add_binders(tree, &parameters.names);
            Expr::Lambda(Lambda { parameters: names, body, has_rest: parameters.has_rest })
        });
        self.lambdas.insert(key, lambda);
        lambda
    }

    /// A binder for `name`. A written binding does not say where the program introduces it.
    pub fn binder(&mut self, name: Symbol) -> BinderId {
        if let Some(&known) = self.binders.get(&name) {
            return known;
        }
        let binder =
            self.adding(|program| forms::add_binder(Arc::make_mut(&mut program.tree), name));
        self.binders.insert(name, binder);
        binder
    }

    /// An expression that makes records with these `fields`.
    pub fn record(&mut self, fields: Vec<Field>) -> ExprId {
        if let Some(&known) = self.records.get(&fields) {
            return known;
        }
        let values = vec![self.blank(); fields.len()];
        let record = self.tree_mut().add_record(&fields, &values, Span::default());
        self.records.insert(fields, record);
        record
    }

    /// A template may put brackets around a definition, though a program cannot.
    fn bracketed_definition(&mut self, text: &str) -> Option<ExprId> {
        self.phrase(without_brackets(text)?).filter(|&it| self.is_definition(it))
    }

    fn index(&mut self, expr: ExprId) {
        let fingerprint = self.fingerprint(expr);
        let table = match self.is_definition(expr) {
            true => &mut self.definitions,
            false => &mut self.expressions,
        };
        table.entry(fingerprint).or_insert(expr);
        if let Some(Lambda { parameters, body, has_rest }) = self.tree().lambda(expr) {
            let names = parameters.iter().map(|binder| self.tree()[binder].name).collect();
            let key = (Parameters { names, has_rest }, self.fingerprint(body));
            self.lambdas.entry(key).or_insert(expr);
        }
        self.index_frames(expr);
    }

    fn own_with(&self, fingerprint: Fingerprint) -> Option<ExprId> {
        self.expressions.get(&fingerprint).or(self.definitions.get(&fingerprint)).copied()
    }

    /// Whether two expressions are printed alike.
    pub fn are_alike(&mut self, one: ExprId, other: ExprId) -> bool {
        one == other || self.fingerprint(one) == self.fingerprint(other)
    }

    /// Whether the program itself binds `word` somewhere.
    pub fn binds(&self, word: &str) -> bool {
        self.tree().symbol(word).is_some_and(|name| self.survey.binds(name))
    }

    /// Whether the program itself has `word`, as a variable, a field or a symbol.
    pub fn mentions(&self, word: &str) -> bool {
        self.tree().symbol(word).is_some_and(|name| self.survey.mentions(name))
    }

    /// Whether `word` must be a name for something, since no code would have it.
    pub fn is_writers_word(&self, word: &str) -> bool {
        let is_plain = word.chars().all(|it| it.is_ascii_lowercase() || "_-!?*".contains(it));
        self.is_defined(word) || !(is_plain || self.mentions(word))
    }

    fn fingerprint(&mut self, expr: ExprId) -> Fingerprint {
        self.fingerprints.get(&self.program, expr)
    }

    fn tree_mut(&mut self) -> &mut Tree {
        Arc::make_mut(&mut self.program.tree)
    }

    /// Adds a form that Scheme would start with `word`. The other languages have no use for that.
    fn add_form(&mut self, word: &str, form: impl FnOnce(&mut Tree) -> Expr) -> ExprId {
        self.adding(|program| {
            let tree = Arc::make_mut(&mut program.tree);
            let form = form(tree);
            let expr = tree.add(form, Span::default());
            tree.spelling_mut(expr).word = Some(tree.intern(word));
            expr
        })
    }

    /// Lets `add` make the tree grow, and then gives the new binders the cells that they would have
    /// had as part of the program.
    fn adding<T>(&mut self, add: impl FnOnce(&mut Program) -> T) -> T {
        let earlier = self.tree().size();
        let added = add(&mut self.program);
        self.survey.extend(&self.program, earlier);
        let tree = Arc::make_mut(&mut self.program.tree);
        tree.reach_by_name_beyond(earlier);
        tree.give_cells(earlier, |name| self.survey.has_cell(name));
        added
    }
}

fn without_brackets(text: &str) -> Option<&str> {
    text.strip_prefix('(')?.strip_suffix(')')
}
