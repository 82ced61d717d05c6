//! Forms that are short for several core ones: `do`, `local`, streams, handlers and tests.
//!
//! Some need a variable that the program did not write, such as the name of a `do` loop. It shows in
//! a trace, so it has a plain name, which is chosen so as to hide none of the program's.

use std::slice;

use super::forms::Form;
use super::lower::{Lowering, Node, Rule, is_name};
use crate::error::Error;
use crate::languages::parse::Lowered;
use crate::machine::{Expr, Primitive};
use crate::syntax::{ExprId, Span, Test};

impl Lowering<'_> {
    /// `stem`, or `stem2` and so on: the first that none of `nodes` mentions, and that is not `taken`.
    pub fn fresh_name(&self, stem: &str, nodes: &[Node], taken: impl Fn(&str) -> bool) -> String {
        let is_mentioned = |name: &str| {
            self.words.contains(name)
                && nodes.iter().flat_map(Node::descendants).any(|node| node.text == name)
        };
        let mut name = stem.to_owned();
        for number in 2u64.. {
            if !taken(&name) && !is_mentioned(&name) {
                break;
            }
            name = format!("{stem}{number}");
        }
        name
    }

    /// `(do ([x init step] …) (test result …) command …)` is a named `let`, whose body is
    /// `(if test (begin result …) (begin command … (loop step …)))`.
    pub fn do_loop(
        &mut self,
        node: &Node,
        [variables, exit]: [&Node; 2],
        commands: &[Node],
    ) -> Lowered {
        let is_variable = |it: &Node| {
            it.rule == Rule::list && (2..=3).contains(&it.parts.len()) && is_name(&it.parts[0])
        };
        let (Rule::list, Rule::list, [test, results @ ..], true) =
            (variables.rule, exit.rule, &exit.parts[..], variables.parts.iter().all(is_variable))
        else {
            return Err(self.misshapen(node));
        };
        let span = node.span;
        let name = self.fresh_name("loop", slice::from_ref(node), |_| false);
        let names = Vec::from_iter(variables.parts.iter().map(|it| &it.parts[0]));
        let values = self.each(variables.parts.iter().map(|it| &it.parts[1]))?;
        let function = self.lambda(&names, false, "lambda", span, |this| {
            let condition = this.expr(test)?;
            let then = match results {
                [] => this.unwritten_branch(exit.span),
                _ => this.body(results, node)?,
            };
            let first = (!commands.is_empty()).then(|| this.body(commands, node)).transpose()?;
            let again = this.builder.tree.add_variable(&name, variables.span);
            let step = |variable: &Node| match &variable.parts[..] {
                [_, _, step] => this.expr(step),
                parts => {
                    let unchanged = this.builder.variable(&parts[0]);
                    Ok(this.builder.merged(unchanged))
                }
            };
            let steps: Vec<ExprId> = variables.parts.iter().map(step).collect::<Result<_, _>>()?;
            let second = this.builder.call(again, &steps, variables.span);
            let otherwise = first
                .map_or(second, |first| this.add(Expr::Sequence { first, second }, "begin", span));
            Ok(this.add(Expr::If { test: Test::True, condition, then, otherwise }, "if", exit.span))
        })?;
        let name = self.builder.tree.add_binder(&name, node.parts[0].span);
        let values = self.builder.tree.add_list(&values);
        Ok(self.add(Expr::Loop { name, function, values }, "do", span))
    }

    /// `(local [definition …] body …)`
    pub fn local(&mut self, node: &Node, definitions: &Node, body: &[Node]) -> Result<Expr, Error> {
        if let Some(other) =
            definitions.parts.iter().find(|it| self.form_of(it) != Some(Form::Define))
        {
            return Err(self.misplaced_declaration(other).unwrap_or_else(|| self.misshapen(node)));
        }
        if definitions.parts.is_empty() {
            return self.parallel_let(node, &[], &[], body);
        }
        let names = Vec::from_iter(definitions.parts.iter().filter_map(|it| self.defined_name(it)));
        self.with_names(&names, |this| {
            let items =
                definitions.parts.iter().map(|it| this.item(it)).collect::<Result<_, _>>()?;
            let body = this.body(body, node)?;
            Ok(this.block(&names, items, body))
        })
    }

    /// `(begin0 e body …)` is `(let ([result e]) (begin body … result))`.
    pub fn first_of(&mut self, node: &Node, first: &Node, body: &[Node]) -> Result<Expr, Error> {
        let value = self.expr(first)?;
        let name = self.fresh_name("result", body, |_| false);
        let statements = self.body(body, node)?;
        let second = self.builder.tree.add_variable(&name, first.span);
        let body = self.add(Expr::Sequence { first: statements, second }, "begin", node.span);
        Ok(Expr::Let { name: self.builder.tree.add_binder(&name, first.span), value, body })
    }

    /// `(cons-stream a b)` is `(cons a (delay b))`.
    pub fn stream(&mut self, head: &Node, tail: &Node) -> Result<Expr, Error> {
        let left = self.expr(head)?;
        let body = self.expr(tail)?;
        let promise = self.add(Expr::Promise { body }, "delay", tail.span);
        Ok(Expr::Binary {
            op: Primitive::Pair,
            left,
            right: self.builder.merged(promise),
            call: None,
        })
    }

    /// The clause `[test => function]` of a `cond` is `(let ([it test]) (if it (function it) rest))`.
    pub fn arrow_clause(
        &mut self,
        name: &str,
        [value, function, otherwise]: [ExprId; 3],
        span: Span,
    ) -> Expr {
        let condition = self.builder.tree.add_variable(name, span);
        let then = self.call_on(function, name, span);
        let body = self.add(Expr::If { test: Test::True, condition, then, otherwise }, "if", span);
        Expr::Let { name: self.builder.tree.add_binder(name, span), value, body }
    }

    /// `(with-handlers ([test? handler] …) body …)` catches any value as `raised`, and then goes on with
    /// `(cond [(test? raised) (handler raised)] … [else (raise raised)])`.
    pub fn with_handlers(&mut self, node: &Node, clauses: &Node, body: &[Node]) -> Lowered {
        if clauses.rule != Rule::list
            || clauses.parts.iter().any(|it| it.rule != Rule::list || it.parts.len() != 2)
        {
            return Err(self.misshapen(node));
        }
        // Racket evaluates the functions before the body. Where that could matter, a `let` does.
        let mut early = Vec::new();
        let mut early_names = Vec::new();
        for part in clauses.parts.iter().flat_map(|clause| &clause.parts) {
            let can_wait = self.form_of(part) == Some(Form::Lambda)
                || (is_name(part) && !self.set_targets.contains(part.text));
            let name = (!can_wait).then(|| {
                self.fresh_name(
                    &format!("handler-{}", early.len() + 1),
                    slice::from_ref(node),
                    |name| early_names.contains(&Some(name.to_owned())),
                )
            });
            if let Some(name) = &name {
                early.push(((name.clone(), part.span), self.expr(part)?));
            }
            early_names.push(name);
        }
        let body = self.body(body, node)?;
        let name = self.fresh_name("raised", slice::from_ref(clauses), |_| false);
        let mut calls = Vec::new();
        for (part, early_name) in
            clauses.parts.iter().flat_map(|clause| &clause.parts).zip(early_names)
        {
            let function = match early_name {
                Some(early_name) => self.builder.tree.add_variable(&early_name, part.span),
                None => self.expr(part)?,
            };
            calls.push(self.call_on(function, &name, part.span));
        }
        let mut handler = self.operator_on(Primitive::Raise, "raise", &name, clauses.span);
        for (index, &[condition, then]) in calls.as_chunks().0.iter().enumerate().rev() {
            let clause = Expr::If { test: Test::True, condition, then, otherwise: handler };
            handler = self.add_link(index, clause, "cond", clauses.span, clauses.parts[index].span);
        }
        let name = self.builder.tree.add_binder(&name, clauses.span);
        let whole = self.add(
            Expr::Try { name, body, handler, must_raise: false },
            "with-handlers",
            node.span,
        );
        if early.is_empty() {
            return Ok(whole);
        }
        let (names, values): (Vec<_>, Vec<_>) = early.into_iter().unzip();
        let outer = self.builder.parallel_let(&names, &values, whole);
        Ok(self.add(outer, "let", node.span))
    }

    /// `(check-error e)`, `(check-error e message)`, `(test/exn e part)` or `(check-exn test? thunk)`.
    /// Each catches what is raised, and then makes an ordinary test of it.
    pub fn error_test(
        &mut self,
        node: &Node,
        mut word: &str,
        operands: &[Node],
    ) -> Result<Expr, Error> {
        let (body, expected) = match (word, operands) {
            // A regular expression with no special character in it is just a part of the message.
            ("check-exn", [mark, part, thunk, ..]) if is_plain_regexp(mark, part) => {
                word = "test/exn";
                (self.thunk_body(thunk)?, Some(part))
            }
            ("check-exn", [test, thunk, ..]) => (self.thunk_body(thunk)?, Some(test)),
            ("check-error", [body]) => (self.expr(body)?, None),
            ("check-error" | "test/exn", [body, message]) => (self.expr(body)?, Some(message)),
            _ => return Err(self.misshapen(node)),
        };
        let span = node.span;
        let name = self.fresh_name("raised", expected.map_or(&[], slice::from_ref), |_| false);
        let handler = match (word, expected.map(|it| self.expr(it)).transpose()?) {
            (_, None) => self.operator_on(Primitive::CheckNotFalse, "check-not-false", &name, span),
            ("check-exn", Some(left)) => {
                let right = self.builder.tree.add_variable(&name, span);
                self.add(
                    Expr::Binary { op: Primitive::CheckPredicate, left, right, call: None },
                    "check-pred",
                    span,
                )
            }
            (_, Some(right)) => {
                let left = self.operator_on(Primitive::Message, "exn-message", &name, span);
                let (op, word) = match word {
                    "test/exn" => (Primitive::CheckContains, "check-contains"),
                    _ => (Primitive::CheckEqual, "check-equal?"),
                };
                self.add(Expr::Binary { op, left, right, call: None }, word, span)
            }
        };
        Ok(Expr::Try {
            name: self.builder.tree.add_binder(&name, span),
            body,
            handler,
            must_raise: true,
        })
    }

    /// CS61A's `(expect e datum)`, which does not evaluate the datum.
    pub fn expectation(&mut self, actual: &Node, expected: &Node) -> Result<Expr, Error> {
        let left = self.expr(actual)?;
        let right = match expected.rule {
            Rule::quoted => self.expr(expected)?,
            _ if expected.text == "nil" => self.expr(expected)?,
            _ => {
                let datum = self.quotation(expected, false, expected.span)?;
                self.builder.merged(datum)
            }
        };
        Ok(Expr::Binary { op: Primitive::CheckEqual, left, right, call: None })
    }

    /// What calling `thunk` evaluates.
    fn thunk_body(&mut self, thunk: &Node) -> Lowered {
        match (self.form_of(thunk), &thunk.parts[..]) {
            (Some(Form::Lambda), [_, parameters, body @ ..])
                if parameters.rule == Rule::list && parameters.parts.is_empty() =>
            {
                self.body(body, thunk)
            }
            (Some(Form::Thunk), [_, body @ ..]) => self.body(body, thunk),
            _ => {
                let function = self.expr(thunk)?;
                Ok(self.builder.call(function, &[], thunk.span))
            }
        }
    }

    /// `(function name)`
    pub fn call_on(&mut self, function: ExprId, name: &str, span: Span) -> ExprId {
        let argument = self.builder.tree.add_variable(name, span);
        self.builder.call(function, &[argument], span)
    }

    /// `(word name)`, which does `op` whatever the program means by `word`.
    fn operator_on(&mut self, op: Primitive, word: &str, name: &str, span: Span) -> ExprId {
        let operand = self.builder.tree.add_variable(name, span);
        self.add(Expr::Unary { op, operand, call: None }, word, span)
    }
}

fn is_plain_regexp(mark: &Node, text: &Node) -> bool {
    matches!(mark.text, "#rx" | "#px")
        && text.rule == Rule::string
        && !text.text.contains(|it| "\\^$.|?*+()[]{}".contains(it))
}
