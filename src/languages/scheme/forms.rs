//! The special forms. A derived one shares a core form, and keeps its own word for the printer.

use std::slice;

use super::lower::{Lowering, Node, Rule, is_name};
use crate::error::Error;
use crate::languages::parse::Lowered;
use crate::machine::{Expr, Primitive};
use crate::syntax::{Connective, Constant, ExprId, Span, Test};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Define,
    Lambda,
    If,
    Cond,
    When,
    Unless,
    Logic(Connective),
    Let,
    LetStar,
    Letrec,
    LetCc,
    Begin,
    Set,
    Quote,
    Quasiquote,
    Case,
    Do,
    Local,
    Thunk,
    /// `begin0`
    FirstOf,
    Delay,
    Stream,
    Handlers,
    Match,
    Struct,
    /// A test that something raises an exception.
    ErrorTest,
    TestCase,
    Expect,
    Require,
    Load,
    Module,
    /// A form such as `provide`, which changes nothing in one file.
    Declaration,
}

impl Form {
    /// Whether its word is an ordinary name throughout a program that defines it.
    pub fn gives_way(self) -> bool {
        self >= Form::Case
    }
}

/// What follows the test in a clause of a `cond`.
enum Consequent {
    None,
    Body(ExprId),
    /// A name for the test's value, and the function after the `=>`.
    Arrow(String, ExprId),
}

/// The form that `word` starts, and the shape that it must have.
pub fn form_named(word: &str) -> Option<(Form, &'static str)> {
    Some(match word {
        "define" => (Form::Define, "(define name e)` or `(define (name parameter …) body …)"),
        "defvar" => (Form::Define, "(defvar name e)"),
        "deffun" => (Form::Define, "(deffun (name parameter …) body …)"),
        "lambda" | "λ" => (Form::Lambda, "(lambda (parameter …) body …)"),
        "if" => (Form::If, "(if test then else)"),
        "cond" => (Form::Cond, "(cond [test body …] … [else body …])"),
        "when" => (Form::When, "(when test body …)"),
        "unless" => (Form::Unless, "(unless test body …)"),
        "and" => (Form::Logic(Connective::And), "(and e …)"),
        "or" => (Form::Logic(Connective::Or), "(or e …)"),
        "let" => (Form::Let, "(let ([name e] …) body …)"),
        "let*" => (Form::LetStar, "(let* ([name e] …) body …)"),
        "letrec" | "letrec*" => (Form::Letrec, "(letrec ([name e] …) body …)"),
        "let/cc" => (Form::LetCc, "(let/cc name body …)"),
        "begin" => (Form::Begin, "(begin e …)"),
        "set!" => (Form::Set, "(set! name e)"),
        "quote" => (Form::Quote, "(quote datum)"),
        "quasiquote" => (Form::Quasiquote, "(quasiquote datum)"),
        "case" => (Form::Case, "(case e [(datum …) body …] … [else body …])"),
        "do" => (Form::Do, "(do ([name start step] …) (test result …) command …)"),
        "local" => (Form::Local, "(local [definition …] body)"),
        "thunk" => (Form::Thunk, "(thunk body …)"),
        "begin0" => (Form::FirstOf, "(begin0 e body …)"),
        "delay" => (Form::Delay, "(delay e)"),
        "cons-stream" => (Form::Stream, "(cons-stream first rest)"),
        "with-handlers" => (Form::Handlers, "(with-handlers ([predicate handler] …) body …)"),
        "match" => (Form::Match, "(match e [pattern body …] …)"),
        "struct" => (Form::Struct, "(struct name (field …))"),
        "define-struct" => (Form::Struct, "(define-struct name (field …))"),
        "check-error" => (Form::ErrorTest, "(check-error e)` or `(check-error e message)"),
        "check-exn" => (Form::ErrorTest, "(check-exn predicate (lambda () body …))"),
        "test/exn" => (Form::ErrorTest, "(test/exn e message)"),
        "test-case" => (Form::TestCase, "(test-case name body …)"),
        "expect" => (Form::Expect, "(expect e datum)"),
        "require" | "#%require" | "import" | "use-modules" => {
            (Form::Require, "(require library …)")
        }
        "load" | "include" => (Form::Load, "(load file)"),
        "module" | "module+" | "module*" => (Form::Module, "(module+ test form …)"),
        "provide" | "#%provide" | ":" => (Form::Declaration, "(provide name …)"),
        _ => return None,
    })
}

impl Lowering<'_> {
    pub fn special(&mut self, form: Form, node: &Node, head: &Node, operands: &[Node]) -> Lowered {
        let word = head.text;
        let span = node.span;
        let lowered = match (form, operands) {
            (Form::Define, _) => {
                let error =
                    self.builder.error(span, "a definition cannot stand where a value is needed");
                return Err(error.hint(
                    "definitions go at the top level, or in a body before its last expression",
                ));
            }
            (Form::Lambda, [parameters, body @ ..]) if !body.is_empty() => {
                let is_all_rest = parameters.rule != Rule::list;
                let names =
                    if is_all_rest { slice::from_ref(parameters) } else { &parameters.parts };
                return self.function(names, is_all_rest, word, node, |this| this.body(body, node));
            }
            (Form::If, [condition, then, otherwise @ ..]) if otherwise.len() <= 1 => {
                let condition = self.expr(condition)?;
                let then = self.expr(then)?;
                let otherwise =
                    self.each(otherwise)?.pop().unwrap_or_else(|| self.unwritten_branch(span));
                Expr::If { test: Test::True, condition, then, otherwise }
            }
            (Form::When | Form::Unless, [condition, body @ ..]) if !body.is_empty() => {
                let condition = self.expr(condition)?;
                let mut branches = [self.body(body, node)?, self.unwritten_branch(span)];
                branches.rotate_left(usize::from(form == Form::Unless));
                Expr::If { test: Test::True, condition, then: branches[0], otherwise: branches[1] }
            }
            (Form::Cond, [_, ..]) => return self.cond(node, operands),
            (Form::Logic(op), _) => {
                let parts = self.each(operands)?;
                let whole =
                    self.nested(&parts, word, span, |left, right| Expr::Logic { op, left, right });
                let if_empty = Constant::Bool(op == Connective::And);
                return Ok(whole.unwrap_or_else(|| self.builder.constant(if_empty, span)));
            }
            (Form::Let, [name, bindings, body @ ..]) if is_name(name) && !body.is_empty() => {
                let (names, values) = self.bindings(node, bindings)?;
                let values = self.each(values)?;
                let function = self.with_names(&[name], |this| {
                    this.lambda(&names, false, "lambda", span, |this| this.body(body, node))
                })?;
                Expr::Loop {
                    name: self.builder.binder(name),
                    function,
                    values: self.builder.tree.add_list(&values),
                }
            }
            (Form::Let | Form::LetStar | Form::Letrec, [bindings, body @ ..])
                if !body.is_empty() =>
            {
                let (names, values) = self.bindings(node, bindings)?;
                match form {
                    Form::LetStar if !names.is_empty() => {
                        return self.sequential_let(node, &names, &values, body);
                    }
                    Form::Letrec if !names.is_empty() => {
                        self.letrec(node, &names, &values, body)?
                    }
                    _ => self.parallel_let(node, &names, &values, body)?,
                }
            }
            (Form::LetCc, [name, body @ ..]) if is_name(name) && !body.is_empty() => {
                Expr::Capture {
                    body: self.with_names(&[name], |this| this.body(body, node))?,
                    name: self.builder.binder(name),
                }
            }
            (Form::Begin, [_, ..]) => {
                let parts = self.each(operands)?;
                return Ok(self.sequence(&parts, span));
            }
            (Form::Set, [name, value]) if is_name(name) => {
                self.assigned.insert(self.builder.tree.intern(name.text));
                Expr::Set { target: self.expr(name)?, value: self.expr(value)? }
            }
            (Form::Quote | Form::Quasiquote, [datum]) => {
                return self.quotation(datum, form == Form::Quasiquote, span);
            }
            (Form::Case, [subject, clauses @ ..]) => self.case(node, subject, clauses)?,
            (Form::Match, [subject, clauses @ ..]) => self.matching(node, subject, clauses)?,
            (Form::Do, [variables, exit, commands @ ..]) => {
                return self.do_loop(node, [variables, exit], commands);
            }
            (Form::Local, [definitions, body @ ..]) if definitions.rule == Rule::list => {
                self.local(node, definitions, body)?
            }
            (Form::Thunk, [_, ..]) => {
                return self.lambda(&[], false, word, span, |this| this.body(operands, node));
            }
            (Form::FirstOf, [first, body @ ..]) if !body.is_empty() => {
                self.first_of(node, first, body)?
            }
            (Form::Delay, [body]) => Expr::Promise { body: self.expr(body)? },
            (Form::Stream, [first, rest]) => self.stream(first, rest)?,
            (Form::Handlers, [clauses, body @ ..]) => {
                return self.with_handlers(node, clauses, body);
            }
            (Form::ErrorTest, _) => self.error_test(node, word, operands)?,
            (Form::TestCase, [name, body @ ..]) => {
                Expr::Sequence { first: self.expr(name)?, second: self.body(body, node)? }
            }
            (Form::Expect, [actual, expected]) => self.expectation(actual, expected)?,
            (Form::Load, _) => return Err(self.own_file(node)),
            _ => {
                return Err(self
                    .misplaced_declaration(node)
                    .unwrap_or_else(|| self.misshapen(node)));
            }
        };
        Ok(self.add(lowered, word, span))
    }

    /// The error for a special form of the wrong shape.
    pub fn misshapen(&self, node: &Node) -> Error {
        let word = node.parts.first().map_or("", |head| head.text);
        let error = self.builder.error(node.span, format!("this `{word}` has the wrong shape"));
        error.hint_if(form_named(word).map(|(_, shape)| format!("write `{shape}`")))
    }

    /// The error for a form that is supported only at the top level, if `node` is one.
    pub fn misplaced_declaration(&self, node: &Node) -> Option<Error> {
        let (Form::Struct | Form::Require | Form::Module | Form::Declaration) =
            self.form_of(node)?
        else {
            return None;
        };
        let message = format!("`{}` is supported only at the top level", node.parts[0].text);
        Some(self.builder.unsupported(node.span, message).hint("move it there"))
    }

    /// The value of a branch that the program leaves out, as in `(if test then)`.
    pub fn unwritten_branch(&mut self, span: Span) -> ExprId {
        let nothing = self.builder.constant(Constant::Unit, span);
        self.builder.merged(nothing)
    }

    pub fn sequence(&mut self, parts: &[ExprId], span: Span) -> ExprId {
        let whole =
            self.nested(parts, "begin", span, |first, second| Expr::Sequence { first, second });
        whole.unwrap_or_else(|| self.unwritten_branch(span))
    }

    /// `(word a b c)` as `(word a (word b c))`, where the inner form is written as part of the outer.
    fn nested(
        &mut self,
        parts: &[ExprId],
        word: &str,
        span: Span,
        join: impl Fn(ExprId, ExprId) -> Expr,
    ) -> Option<ExprId> {
        let (&last, others) = parts.split_last()?;
        let end = self.builder.tree.span(last);
        Some(others.iter().enumerate().rfold(last, |rest, (index, &first)| {
            let own = self.builder.tree.span(first).to(end);
            self.add_link(index, join(first, rest), word, span, own)
        }))
    }

    /// Adds the form at `index` in a chain that was written as one form, such as the `if`s of a
    /// `cond`. The first stands for the `whole`. Each other has its `own` span, and is merged.
    pub fn add_link(
        &mut self,
        index: usize,
        form: Expr,
        word: &str,
        whole: Span,
        own: Span,
    ) -> ExprId {
        if index == 0 {
            return self.add(form, word, whole);
        }
        let link = self.add(form, word, own);
        self.builder.merged(link)
    }

    fn cond(&mut self, node: &Node, clauses: &[Node]) -> Lowered {
        let mut tested = Vec::new();
        let mut otherwise = None;
        for (index, clause) in clauses.iter().enumerate() {
            match &clause.parts[..] {
                _ if clause.rule != Rule::list || otherwise.is_some() => {
                    return Err(self.misshapen(node));
                }
                [word, body @ ..]
                    if word.text == "else" && !self.is_in_scope("else") && !body.is_empty() =>
                {
                    otherwise = Some(self.body(body, node)?)
                }
                [test, arrow, rest @ ..] if arrow.text == "=>" && !self.is_in_scope("=>") => {
                    let [function] = rest else { return Err(self.misshapen(node)) };
                    let name = self.fresh_name("it", &clauses[index..], |_| false);
                    tested.push((
                        clause.span,
                        self.expr(test)?,
                        Consequent::Arrow(name, self.expr(function)?),
                    ));
                }
                [test] => tested.push((clause.span, self.expr(test)?, Consequent::None)),
                [test, body @ ..] => tested.push((
                    clause.span,
                    self.expr(test)?,
                    Consequent::Body(self.body(body, node)?),
                )),
                [] => return Err(self.misshapen(node)),
            }
        }
        let mut otherwise = otherwise.unwrap_or_else(|| self.unwritten_else(node.span));
        for (index, (span, condition, then)) in tested.into_iter().enumerate().rev() {
            // A clause with only a test gives the test's value, as `or` does.
            let clause = match then {
                Consequent::Arrow(name, function) => {
                    self.arrow_clause(&name, [condition, function, otherwise], span)
                }
                Consequent::Body(then) => Expr::If { test: Test::True, condition, then, otherwise },
                Consequent::None => {
                    Expr::Logic { op: Connective::Or, left: condition, right: otherwise }
                }
            };
            otherwise = self.add_link(index, clause, "cond", node.span, span);
        }
        Ok(otherwise)
    }

    /// What a `cond` does when every test is false. In the student languages that is an error.
    fn unwritten_else(&mut self, span: Span) -> ExprId {
        if self.builder.conventions.only_false_is_false {
            return self.unwritten_branch(span);
        }
        let message =
            Constant::String(self.builder.tree.intern("cond: all question results were false"));
        let operand = self.builder.constant(message, span);
        let error = self.add(
            Expr::Unary { op: Primitive::StudentError, operand, call: None },
            "error",
            span,
        );
        self.builder.merged(error)
    }

    /// The names and the values of `([name e] …)`.
    fn bindings<'n>(
        &self,
        node: &Node,
        list: &'n Node<'n>,
    ) -> Result<(Vec<&'n Node<'n>>, Vec<&'n Node<'n>>), Error> {
        let binding = |binding: &'n Node<'n>| match &binding.parts[..] {
            [name, value] if binding.rule == Rule::list && is_name(name) => Some((name, value)),
            _ => None,
        };
        let all: Option<_> = list.parts.iter().map(binding).collect();
        all.filter(|_| list.rule == Rule::list).ok_or_else(|| self.misshapen(node))
    }

    pub fn parallel_let(
        &mut self,
        node: &Node,
        names: &[&Node],
        values: &[&Node],
        body: &[Node],
    ) -> Result<Expr, Error> {
        let values = self.each(values.iter().copied())?;
        let body = self.with_names(names, |this| this.body(body, node))?;
        let names = Vec::from_iter(names.iter().map(|name| (name.text, name.span)));
        Ok(self.builder.parallel_let(&names, &values, body))
    }

    fn sequential_let(
        &mut self,
        node: &Node,
        names: &[&Node],
        values: &[&Node],
        body: &[Node],
    ) -> Lowered {
        let mut lowered = Vec::new();
        for (name, value) in names.iter().zip(values) {
            lowered.push(self.expr(value)?);
            self.enter(name.text);
        }
        let body = self.body(body, node)?;
        Ok(names.iter().zip(lowered).enumerate().rfold(body, |body, (index, (name, value))| {
            self.leave(name.text);
            let binding = Expr::Let { name: self.builder.binder(name), value, body };
            self.add_link(index, binding, "let*", node.span, name.span.to(node.span))
        }))
    }

    fn letrec(
        &mut self,
        node: &Node,
        names: &[&Node],
        values: &[&Node],
        body: &[Node],
    ) -> Result<Expr, Error> {
        self.with_names(names, |this| {
            let values = this.each(values.iter().copied())?;
            let items =
                names.iter().zip(values).map(|(&name, value)| (Some(name), value, "")).collect();
            let body = this.body(body, node)?;
            Ok(this.block(names, items, body))
        })
    }
}
