//! From the parts that a frame's template shows, back to the expression that the frame is left of.

use std::collections::{HashMap, HashSet};

use super::Code;
use super::fingerprint::Fingerprint;
use crate::machine::{Expr, Rule, Tree};
use crate::notation::definition::{Filling, FrameParts, Part};
use crate::notation::read::written::Reading;
use crate::state::{Context, Draft, Frame, Value, evaluated_part};
use crate::syntax::{BinderId, Binders, Connective, ExprId, Span, Symbol, Test};

/// The ways in which languages write an operator `@` with one operand, and with two.
const UNARY: &[&str] = &["@ x", "@(x)", "(@ x)", "x @"];
const BINARY: &[&str] = &["(x @ x)", "@(x, x)", "(@ x x)", "x @(x)"];

/// The parts of a frame that are code, in the order in which they are compared.
const CODE: [Part; 10] = {
    use Part::*;
    [Arg, Right, Test, Then, Else, Next, Body, Name, First, Second]
};

#[derive(Default)]
pub struct Forms {
    known: HashMap<Outline, ExprId>,
    /// The program's loops, by their bodies.
    loops: HashMap<Fingerprint, ExprId>,
    operators: HashSet<(Rule, String)>,
    blank: Option<ExprId>,
}

/// The rule, the operator and the code of a frame.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Outline(Rule, Option<String>, Vec<(Part, Fingerprint)>);

impl Code {
    /// The site and the context of the frame that `rule` pushes, and that has these `parts`.
    pub fn form(&mut self, rule: Rule, parts: &Reading) -> Option<(ExprId, Context)> {
        let filling = |part| {
            parts.expr(part).map(Filling::Expr).or_else(|| parts.name(part).map(Filling::Name))
        };
        // There, `$body` is the function's.
        let filling = |part| filling(part).filter(|_| rule != Rule::Arg);
        let outline = self.outline(rule, parts.operator(), filling);
        let form = match self.forms.known.get(&outline) {
            Some(&known) => known,
            None => self.new_form(rule, parts)?,
        };
        self.forms.known.insert(outline, form);
        let done = usize::from(matches!(rule, Rule::Arg | Rule::Right | Rule::ModifyBy));
        let context = match rule {
            Rule::WhileTrue => Context::LoopBody,
            Rule::ForceOnce => Context::Update,
            _ => Context::Expr { form, hole: evaluated_part(self.tree(), form, done)? },
        };
        Some((form, context))
    }

    /// Whether the program has the sequence `e; second` for some e.
    pub fn has_sequence_with(&mut self, second: ExprId) -> bool {
        let filling = |part| (part == Part::Next).then_some(Filling::Expr(second));
        let outline = self.outline(Rule::Seq, None, filling);
        self.forms.known.contains_key(&outline)
    }

    /// A loop of the program's with this `body`. The frame `(while □ do b)` does not show its test.
    pub fn loop_with(&mut self, body: ExprId) -> Option<ExprId> {
        let fingerprint = self.fingerprint(body);
        self.forms.loops.get(&fingerprint).copied()
    }

    /// Whether the frames that `rule` pushes can have this `operator`.
    pub fn has_operator(&mut self, rule: Rule, operator: &str) -> bool {
        self.forms.operators.contains(&(rule, operator.to_owned()))
            || self.with_operator(rule, operator).is_some()
    }

    /// An expression whose frames `rule` pushes, and whose operator is written so.
    fn with_operator(&mut self, rule: Rule, operator: &str) -> Option<ExprId> {
        let spellings = if rule == Rule::Unary { UNARY } else { BINARY };
        spellings.iter().find_map(|spelling| {
            let expr = self.phrase(&spelling.replace('@', operator))?;
            let fits = match self.tree()[expr] {
                Expr::Unary { .. } => rule == Rule::Unary,
                Expr::Binary { .. } | Expr::Pair { .. } => matches!(rule, Rule::Left | Rule::Right),
                Expr::Compound { .. } => matches!(rule, Rule::Modify | Rule::ModifyBy),
                _ => false,
            };
            (fits && self.program.operator(expr)? == operator).then_some(expr)
        })
    }

    /// Stands for the parts of a form that a frame no longer has.
    pub fn blank(&mut self) -> ExprId {
        let blank = self.forms.blank.unwrap_or_else(|| self.add_form("", |_| Expr::Raise));
        *self.forms.blank.insert(blank)
    }

    /// Notes the frames of the program's own expression `form`.
    pub(super) fn index_frames(&mut self, form: ExprId) {
        if let Expr::While { body, .. } = self.tree()[form] {
            let body = self.fingerprint(body);
            self.forms.loops.entry(body).or_insert(form);
            self.index_frame(form, Context::LoopBody, Vec::new());
        }
        for values in [vec![], vec![Value::Unit]] {
            self.index_frame(form, Context::Expr { form, hole: form }, values);
        }
    }

    fn index_frame(&mut self, site: ExprId, context: Context, values: Vec<Value>) {
        let below = Draft::SHOW;
        let frame = Frame { number: 0, site, context, values, omitted_values: 0, env: None, below };
        let parts = FrameParts::of(&self.program, &frame);
        if parts.fillings.is_some() {
            let outline = self.outline(parts.rule, parts.operator(), |it| parts.get(it).cloned());
            self.forms.operators.extend(parts.operator().map(|it| (parts.rule, it.to_owned())));
            self.forms.known.entry(outline).or_insert(site);
        }
    }

    fn outline(
        &mut self,
        rule: Rule,
        operator: Option<&str>,
        filling: impl Fn(Part) -> Option<Filling>,
    ) -> Outline {
        let code = CODE.into_iter().filter_map(|part| match filling(part)? {
            Filling::Expr(expr) => Some((part, self.fingerprint(expr))),
            Filling::Name(name) => Some((part, Fingerprint::of(self.tree().name(name)))),
            _ => None,
        });
        Outline(rule, operator.map(str::to_owned), code.collect())
    }

    /// A form that the program lacks. The parts that are done, and the hole, are blank.
    fn new_form(&mut self, rule: Rule, parts: &Reading) -> Option<ExprId> {
        let blank = self.blank();
        let expr = |part| parts.expr(part);
        let name = parts.name(Part::Name);
        let (word, form) = match rule {
            Rule::App | Rule::Arg => {
                let argument = if rule == Rule::App { expr(Part::Arg)? } else { blank };
                let arguments = self.tree_mut().add_list(&[argument]);
                ("", Expr::Call { function: blank, arguments })
            }
            Rule::Unary | Rule::Right => return self.with_operator(rule, parts.operator()?),
            Rule::Left | Rule::Modify | Rule::ModifyBy => {
                let operator = parts.operator()?;
                let right = if rule == Rule::ModifyBy { blank } else { expr(Part::Right)? };
                let sample = self.with_operator(rule, operator)?;
                let form = match self.tree()[sample] {
                    Expr::Binary { op, .. } => Expr::Binary { op, left: blank, right, call: None },
                    Expr::Compound { op, .. } => {
                        Expr::Compound { op, target: self.variable(name?), value: right }
                    }
                    _ => Expr::Pair { head: blank, tail: right },
                };
                let spelling = self.tree().spelling(sample);
                let added = self.add_form("", |_| form);
                *self.tree_mut().spelling_mut(added) = spelling;
                return Some(added);
            }
            Rule::If => {
                let [then, otherwise] = [expr(Part::Then)?, expr(Part::Else)?];
                ("if", Expr::If { test: Test::True, condition: blank, then, otherwise })
            }
            Rule::And | Rule::Or => {
                let op = if rule == Rule::And { Connective::And } else { Connective::Or };
                (rule.name(), Expr::Logic { op, left: blank, right: expr(Part::Right)? })
            }
            Rule::Orelse => ("", Expr::Orelse { first: blank, second: expr(Part::Right)? }),
            Rule::Seq => ("begin", Expr::Sequence { first: blank, second: expr(Part::Next)? }),
            Rule::While | Rule::WhileTrue => {
                ("", Expr::While { condition: expr(Part::Test)?, body: expr(Part::Body)? })
            }
            Rule::Let => (
                "let",
                Expr::Let { name: self.binder(name?), value: blank, body: expr(Part::Body)? },
            ),
            Rule::RecOpen => {
                let name = self.binder(name?);
                ("letrec", Expr::RecValue { name, value: blank, body: expr(Part::Body)? })
            }
            Rule::Try => {
                let (name, handler) = (self.binder(name?), expr(Part::Body)?);
                ("try", Expr::Try { name, body: blank, handler, must_raise: false })
            }
            Rule::Val => ("define", Expr::Define { name: self.binder(name?), value: blank }),
            Rule::Unpair => {
                let names = [parts.name(Part::First)?, parts.name(Part::Second)?];
                let body = expr(Part::Body)?;
                let form = |tree: &mut Tree| Expr::Unpair {
                    names: add_binders(tree, &names),
                    value: blank,
                    body,
                };
                return Some(self.add_form("", form));
            }
            Rule::Set => ("set!", Expr::Set { target: self.variable(name?), value: blank }),
            Rule::Field => {
                ("", Expr::Field { name: name?, operands: self.tree_mut().add_list(&[blank]) })
            }
            Rule::ForceOnce => return Some(blank),
            _ => return None,
        };
        Some(self.add_form(word, |_| form))
    }

    fn variable(&mut self, name: Symbol) -> ExprId {
        let name = self.tree().name(name).to_owned();
        self.tree_mut().add_variable(&name, Span::default())
    }
}

pub fn add_binder(tree: &mut Tree, name: Symbol) -> BinderId {
    let name = tree.name(name).to_owned();
    tree.add_binder(&name, Span::default())
}

pub fn add_binders(tree: &mut Tree, names: &[Symbol]) -> Binders {
    let spelled = |&name: &Symbol| (tree.name(name).to_owned(), Span::default());
    tree.add_binders(&Vec::from_iter(names.iter().map(spelled)))
}
