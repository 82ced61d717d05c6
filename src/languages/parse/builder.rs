//! The pieces that lowerings build the core tree from.

use std::collections::HashSet;
use std::sync::Arc;

use num_bigint::BigInt;

use super::Node;
use crate::error::{Error, ErrorKind, Hint};
use crate::languages::operators::{Meaning, Operator};
use crate::languages::program::Warning;
use crate::machine::{Conventions, Expr, MAX_INTEGER_BITS, Primitive, Tree};
use crate::syntax::{BinderId, Binders, Constant, ExprId, Lambda, Source, Span, Spelling, Test};
use crate::wording::words;

pub type Lowered = Result<ExprId, Error>;

/// A language's function from a node to its expression.
pub type Lower<R> = fn(&mut Builder, &Node<R>) -> Lowered;

/// A language's function that lowers a statement, given the lowered statements that follow it.
pub type Before<R> = fn(&mut Builder, &Node<R>, ExprId) -> Result<Expr, Error>;

/// A tree being built from a source.
pub struct Builder {
    pub source: Arc<Source>,
    pub tree: Tree,
    /// The operators that the program may redefine, each with the name that it is bound to.
    pub rebindable: Vec<(&'static str, Primitive)>,
    /// Whether more phrases may follow later, as at the prompt.
    pub open_ended: bool,
    /// Whether the text is a piece of a configuration.
    pub is_fragment: bool,
    /// The language's conventions, which some programs change.
    pub conventions: Conventions,
    /// The homework's words that the program binds, and that so are ordinary names.
    pub rebound_words: HashSet<String>,
    /// Whether the program uses syntax that only the homework has.
    pub needs_homework: bool,
    pub warnings: Vec<Warning>,
}

/// An operand of an infix operator. Its span includes any brackets around it.
struct Operand {
    expr: ExprId,
    span: Span,
}

impl Builder {
    pub fn new(
        source: Arc<Source>,
        tree: Tree,
        open_ended: bool,
        conventions: Conventions,
    ) -> Builder {
        Builder {
            source,
            tree,
            rebindable: Vec::new(),
            open_ended,
            is_fragment: false,
            conventions,
            rebound_words: HashSet::new(),
            needs_homework: false,
            warnings: Vec::new(),
        }
    }

    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.tree.add(expr, span)
    }

    /// Records that `expr` was written with its form's second keyword.
    pub fn alternate(&mut self, expr: ExprId, alternate: bool) -> ExprId {
        self.tree.spelling_mut(expr).alternate = alternate;
        expr
    }

    /// Records that `expr` was written as part of its parent.
    pub fn merged(&mut self, expr: ExprId) -> ExprId {
        self.tree.spelling_mut(expr).merged = true;
        expr
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(&self.source, span)
    }

    pub fn unsupported(&self, span: Span, message: impl Into<String>) -> Error {
        Error::unsupported(message).at(&self.source, span)
    }

    pub fn warn(&mut self, span: Span, message: impl Into<Hint>) {
        self.warnings.push(Warning { span, message: message.into() });
    }

    /// The error for a node that the grammar should never make, so that a bug there is not a panic.
    pub fn unexpected<R>(&self, node: &Node<R>) -> Error {
        self.error(node.span, "this form is not supported here")
    }

    pub fn constant(&mut self, constant: Constant, span: Span) -> ExprId {
        self.add(Expr::Constant(constant), span)
    }

    pub fn variable<R>(&mut self, name: &Node<R>) -> ExprId {
        self.tree.add_variable(name.text, name.span)
    }

    pub fn binder<R>(&mut self, name: &Node<R>) -> BinderId {
        self.tree.add_binder(name.text, name.span)
    }

    pub fn binders<'n, R: 'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n Node<'n, R>>,
    ) -> Binders {
        let names: Vec<_> = names.into_iter().map(|name| (name.text, name.span)).collect();
        self.tree.add_binders(&names)
    }

    /// A `let` whose values cannot see its names. With one name, it is the core's own `let`.
    pub fn parallel_let(
        &mut self,
        names: &[(impl AsRef<str>, Span)],
        values: &[ExprId],
        body: ExprId,
    ) -> Expr {
        match (names, values) {
            ([(name, span)], &[value]) => {
                Expr::Let { name: self.tree.add_binder(name.as_ref(), *span), value, body }
            }
            _ => {
                let names = self.tree.add_binders(names);
                Expr::Bind { names, values: self.tree.add_list(values), body }
            }
        }
    }

    /// A literal: digits, perhaps after a sign.
    pub fn integer<R>(&mut self, literal: &Node<R>) -> Lowered {
        let digits = literal.text.trim_start_matches(|leading| !matches!(leading, '1'..='9'));
        let sign = if literal.text.starts_with('-') { "-" } else { "" };
        let text = if digits.is_empty() { "0".to_owned() } else { format!("{sign}{digits}") };
        // Very long literals are slow to parse, so one with too many digits is refused unread.
        let value =
            (digits.len() as u64 <= MAX_INTEGER_BITS * 10 / 33).then(|| text.parse::<BigInt>());
        let value = self.within_limit(value.and_then(Result::ok), literal.span)?;
        Ok(self.tree.add_integer(value, &text, literal.span))
    }

    /// The value of the integer literal at `span`, unless it is too large, or was too long to read.
    pub fn within_limit(&self, value: Option<BigInt>, span: Span) -> Result<BigInt, Error> {
        value.filter(|value| value.bits() <= MAX_INTEGER_BITS).ok_or_else(|| {
            let message =
                format!("this integer has over {} bits", words::grouped(MAX_INTEGER_BITS));
            Error::limit(message).at(&self.source, span)
        })
    }

    pub fn lambda(&mut self, parameters: impl Into<Binders>, body: ExprId, span: Span) -> ExprId {
        let code = Lambda { parameters: parameters.into(), body, has_rest: false };
        self.add(Expr::Lambda(code), span)
    }

    /// Lowers `fun a b -> e` to one lambda inside another. Each has `spelling`, and the inner ones
    /// are also marked as merged.
    pub fn curried(
        &mut self,
        parameters: &[(impl AsRef<str>, Span)],
        body: ExprId,
        span: Span,
        spelling: Spelling,
    ) -> ExprId {
        parameters.iter().enumerate().rfold(body, |body, (index, (name, own))| {
            let span = if index == 0 { span } else { own.to(span) };
            let parameter = self.tree.add_binder(name.as_ref(), *own);
            let lambda = self.lambda(parameter, body, span);
            *self.tree.spelling_mut(lambda) = spelling;
            if index == 0 { lambda } else { self.merged(lambda) }
        })
    }

    /// A function of one parameter, from a node that ends in that name and the body.
    pub fn function<R>(&mut self, node: &Node<R>, lower: Lower<R>) -> Lowered {
        let [.., parameter, body] = &node.parts[..] else { return Err(self.unexpected(node)) };
        let parameter = self.binder(parameter);
        let body = lower(self, body)?;
        Ok(self.lambda(parameter, body, node.span))
    }

    /// `head` applied to each of `arguments` in turn.
    pub fn calls<R>(&mut self, head: &Node<R>, arguments: &[Node<R>], lower: Lower<R>) -> Lowered {
        arguments.iter().try_fold(lower(self, head)?, |function, argument| {
            let lowered = lower(self, argument)?;
            Ok(self.call(function, &[lowered], head.span.to(argument.span)))
        })
    }

    pub fn call(&mut self, function: ExprId, arguments: &[ExprId], span: Span) -> ExprId {
        let arguments = self.tree.add_list(arguments);
        self.add(Expr::Call { function, arguments }, span)
    }

    /// The form for `let rec name = value in body`, which depends on whether `value` is a lambda.
    pub fn let_rec(&mut self, name: BinderId, value: ExprId, body: ExprId) -> Expr {
        match self.tree.lambda(value) {
            Some(_) => {
                Expr::Rec { names: name.into(), functions: self.tree.add_list(&[value]), body }
            }
            None => Expr::RecValue { name, value, body },
        }
    }

    /// The form for a top-level definition, in a language where every function may call itself.
    pub fn definition(&self, name: BinderId, value: ExprId) -> Expr {
        match self.tree.lambda(value) {
            Some(_) => Expr::DefineRec { name, function: value },
            None => Expr::Define { name, value },
        }
    }

    /// The form for `record.name`, or with a second operand, for `record.name <= value`.
    pub fn field<R>(&mut self, name: &Node<R>, parts: &[ExprId]) -> Expr {
        let name = self.tree.intern(name.text);
        let operands = self.tree.add_list(parts);
        match parts {
            [_] => Expr::Field { name, operands },
            _ => Expr::SetField { name, operands },
        }
    }

    /// Records that `expr` was written with `word`.
    pub fn worded(&mut self, expr: ExprId, word: &str) -> ExprId {
        self.tree.spelling_mut(expr).word = Some(self.tree.intern(word));
        expr
    }

    pub fn unary(&mut self, op: Primitive, operand: ExprId, span: Span) -> ExprId {
        let call =
            self.call_if_rebindable(op, &[operand], Span { end: span.start + 1, ..span }, span);
        self.add(Expr::Unary { op, operand, call }, span)
    }

    pub fn binary(&mut self, op: Primitive, left: ExprId, right: ExprId, span: Span) -> ExprId {
        self.add(Expr::Binary { op, left, right, call: None }, span)
    }

    fn call_if_rebindable(
        &mut self,
        op: Primitive,
        operands: &[ExprId],
        at: Span,
        span: Span,
    ) -> Option<ExprId> {
        let &(name, _) = self.rebindable.iter().find(|&&(_, meaning)| meaning == op)?;
        let function = self.tree.add_variable(name, at);
        Some(self.call(function, operands, span))
    }

    pub fn each<R>(&mut self, nodes: &[Node<R>], lower: Lower<R>) -> Result<Vec<ExprId>, Error> {
        nodes.iter().map(|node| lower(self, node)).collect()
    }

    /// Lowers `a; b; c` as `a; (b; c)`, with the inner sequences marked as merged.
    pub fn sequence<R>(&mut self, whole: &Node<R>, items: &[Node<R>], lower: Lower<R>) -> Lowered {
        let mut lowered = self.each(items, lower)?;
        let (Some(last), Some(last_node)) = (lowered.pop(), items.last()) else {
            return Err(self.unexpected(whole));
        };
        Ok(lowered.into_iter().enumerate().rfold(last, |second, (index, first)| {
            let span = if index == 0 { whole.span } else { items[index].span.to(last_node.span) };
            let sequence = self.add(Expr::Sequence { first, second }, span);
            if index == 0 { sequence } else { self.merged(sequence) }
        }))
    }

    /// Lowers statements from the last to the first. Each takes those after it as its body.
    pub fn statements<R>(
        &mut self,
        whole: &Node<R>,
        lower: Lower<R>,
        before: Before<R>,
    ) -> Lowered {
        let [earlier @ .., last] = &whole.parts[..] else { return Err(self.unexpected(whole)) };
        earlier.iter().try_rfold(lower(self, last)?, |rest, statement| {
            let form = before(self, statement, rest)?;
            Ok(self.add(form, statement.span.to(last.span)))
        })
    }

    /// An `if` from the nodes of its condition and its two branches.
    pub fn conditional<R>(
        &mut self,
        test: Test,
        whole: &Node<R>,
        parts: &[Node<R>],
        lower: Lower<R>,
    ) -> Lowered {
        let [condition, then, otherwise] = self.each(parts, lower)?[..] else {
            return Err(self.unexpected(whole));
        };
        Ok(self.add(Expr::If { test, condition, then, otherwise }, whole.span))
    }

    /// Applies prefix operators to `operand`. `meaning` gives an operator's primitive, and whether
    /// this is its alternate spelling.
    pub fn prefixed<R>(
        &mut self,
        prefixes: &[Node<R>],
        operand: ExprId,
        whole: Span,
        meaning: fn(&str) -> (Primitive, bool),
    ) -> ExprId {
        prefixes.iter().rfold(operand, |operand, prefix| {
            let (op, alternate) = meaning(prefix.text);
            let unary = self.unary(op, operand, prefix.span.to(whole));
            self.alternate(unary, alternate)
        })
    }

    /// Groups `operand (operator operand)*` by precedence, with a stack in place of recursion.
    pub fn chain<R>(&mut self, chain: &Node<R>, table: &[Operator], lower: Lower<R>) -> Lowered {
        let [first, rest @ ..] = &chain.parts[..] else { return Err(self.unexpected(chain)) };
        // Each left operand that still lacks its right one, with its operator and that one's span.
        let mut waiting: Vec<(Operand, &Operator, Span)> = Vec::new();
        let mut latest = Operand { expr: lower(self, first)?, span: first.span };
        for [symbol, operand] in rest.as_chunks().0 {
            let next = table.iter().find(|operator| operator.symbol == symbol.text);
            let next = next.ok_or_else(|| self.unexpected(symbol))?;
            while let Some((left, operator, at)) =
                waiting.pop_if(|(_, earlier, _)| earlier.goes_before(next))
            {
                latest = self.join(left, operator, at, latest);
            }
            waiting.push((latest, next, symbol.span));
            latest = Operand { expr: lower(self, operand)?, span: operand.span };
        }
        while let Some((left, operator, at)) = waiting.pop() {
            latest = self.join(left, operator, at, latest);
        }
        Ok(latest.expr)
    }

    fn join(&mut self, left: Operand, operator: &Operator, at: Span, right: Operand) -> Operand {
        let span = left.span.to(right.span);
        let [left, right] = [left.expr, right.expr];
        let expr = match operator.meaning {
            Meaning::Primitive(op) => {
                let call = self.call_if_rebindable(op, &[left, right], at, span);
                Expr::Binary { op, left, right, call }
            }
            Meaning::Logic(op) => Expr::Logic { op, left, right },
            Meaning::Orelse => Expr::Orelse { first: left, second: right },
        };
        Operand { expr: self.add(expr, span), span }
    }
}
