//! `match`, and `case`, which is a `match` on constants.
//!
//! The machine fits a value to a pattern in one step, so a pattern cannot call the program's own
//! functions. Each `(? f x)` that would is tested afterwards instead, as part of the clause's guard.

use std::collections::BTreeSet;
use std::slice;

use super::lower::{Lowering, Node, Rule, is_name};
use crate::error::Error;
use crate::languages::fragment::STAND_IN;
use crate::languages::parse::Lowered;
use crate::machine::{Expected, Expr, Primitive, Value};
use crate::syntax::{Connective, ExprId, Fits, Role, Shape, Span};
use crate::wording::words::counted;

/// The machine recurses on a pattern, so this bounds its depth.
const MOST_DEPTH: usize = 100;

/// Each variable is looked for among the others, so this bounds that work.
const MOST_VARIABLES: usize = 500;

/// What one clause's pattern has, so far.
struct Found<'n> {
    clause: &'n Node<'n>,
    names: Vec<(String, Span)>,
    /// Each place where it has a variable, as an index into `names`.
    mentions: Vec<usize>,
    tests: Vec<GuardedTest<'n>>,
    /// How many `...` the current part is under, and how many `or` or `not`.
    repetitions: usize,
    alternatives: usize,
}

/// A `(? f x)` that the guard will test.
struct GuardedTest<'n> {
    written: &'n Node<'n>,
    predicate: ExprId,
    name: String,
    is_repeated: bool,
}

/// Lowers an item of a list, in an ordinary pattern or in a quasiquotation.
type Item<'l, 'n> = fn(&mut Lowering<'l>, &'n Node<'n>, &mut Found<'n>) -> Lowered;

impl<'l> Lowering<'l> {
    pub fn matching(
        &mut self,
        node: &Node,
        subject: &Node,
        clauses: &[Node],
    ) -> Result<Expr, Error> {
        let subject = self.expr(subject)?;
        let clauses = clauses.iter().map(|clause| self.match_clause(node, clause));
        let clauses: Vec<ExprId> = clauses.collect::<Result<_, _>>()?;
        Ok(Expr::Match { subject, clauses: self.builder.tree.add_list(&clauses) })
    }

    pub fn case(&mut self, node: &Node, subject: &Node, clauses: &[Node]) -> Result<Expr, Error> {
        let subject = self.expr(subject)?;
        let mut lowered = Vec::new();
        let mut has_else = false;
        for clause in clauses {
            let ([data, body @ ..], Rule::list, false) = (&clause.parts[..], clause.rule, has_else)
            else {
                return Err(self.misshapen(node));
            };
            if let Some(arrow) = body.first().filter(|first| first.text == "=>") {
                let error =
                    self.builder.unsupported(arrow.span, "`=>` in a `case` is not supported");
                return Err(error.hint("name the value with `let`"));
            }
            has_else = data.text == "else";
            let pattern = match (data.rule, &data.parts[..]) {
                _ if has_else => self.pattern_node(Fits::All, &[], "else", data.span),
                (Rule::list, items) => {
                    let items = self.data(items, &mut None)?;
                    self.pattern_node(Fits::Any, &items, "", data.span)
                }
                // `'a` is the list `(quote a)`.
                (Rule::quoted, [mark, datum]) if mark.text == "'" => {
                    let mut items = vec![self.symbol("quote", mark.span)];
                    items.extend(self.data(slice::from_ref(datum), &mut None)?);
                    self.pattern_node(Fits::Any, &items, "", data.span)
                }
                _ => return Err(self.misshapen(node)),
            };
            self.limit_size(pattern)?;
            let body = self.body(body, node)?;
            lowered.push(self.clause_node(&[], &[pattern, body], clause.span));
        }
        if !has_else {
            let parts = [
                self.pattern_node(Fits::All, &[], "else", node.span),
                self.unwritten_branch(node.span),
            ];
            let unwritten = self.clause_node(&[], &parts, node.span);
            lowered.push(self.builder.merged(unwritten));
        }
        Ok(Expr::Match { subject, clauses: self.builder.tree.add_list(&lowered) })
    }

    fn match_clause(&mut self, node: &Node, clause: &Node) -> Lowered {
        let (pattern, guard, body) = match (clause.rule, &clause.parts[..]) {
            (Rule::list, [pattern, word, guard, body @ ..]) if word.text == "#:when" => {
                (pattern, Some(guard), body)
            }
            (Rule::list, [_, escape, _, ..])
                if escape.parts.first().is_some_and(|word| word.text == "=>")
                    && self.is_free("=>") =>
            {
                let error =
                    self.builder.unsupported(escape.span, "`=>` in a `match` is not supported");
                return Err(error.hint("put the condition after `#:when`"));
            }
            (Rule::list, [pattern, body @ ..]) => (pattern, None, body),
            _ => return Err(self.misshapen(node)),
        };
        let mut found = Found {
            clause,
            names: Vec::new(),
            mentions: Vec::new(),
            tests: Vec::new(),
            repetitions: 0,
            alternatives: 0,
        };
        let pattern = self.pattern(pattern, &mut found)?;
        self.limit_size(pattern)?;
        let Found { names, mut tests, .. } = found;
        // A predicate is outside the scope of the pattern's variables, and the guard is inside it.
        let tree = &self.builder.tree;
        let is_hidden = |&site: &ExprId| {
            let name = tree.variable(site).map(|variable| tree.name(variable.name));
            names.iter().any(|(own, _)| name == Some(own))
        };
        if let Some(hidden) =
            tests.iter().flat_map(|test| tree.free_variables(test.predicate)).find(is_hidden)
        {
            let message = "a predicate cannot use the name of one of the pattern's variables";
            let error = self.builder.unsupported(tree.span(hidden), message);
            return Err(error.hint("rename the variable, or test it after `#:when`"));
        }
        // In a frame, the hole stands for the whole guard, tests included.
        if guard.is_some_and(|guard| self.builder.open_ended && guard.text.starts_with(STAND_IN)) {
            tests.clear();
        }
        names.iter().for_each(|(name, _)| self.enter(name));
        let tests = Vec::from_iter(tests.iter().map(|test| self.guarded_test(test)));
        let written = guard.map(|guard| self.expr(guard)).transpose()?;
        let guard = tests.into_iter().rfold(written, |rest, left| {
            let Some(right) = rest else { return Some(left) };
            let both =
                self.add(Expr::Logic { op: Connective::And, left, right }, "and", clause.span);
            Some(self.builder.alternate(both, true))
        });
        let body = self.body(body, node)?;
        names.iter().for_each(|(name, _)| self.leave(name));
        let parts = Vec::from_iter([pattern].into_iter().chain(guard).chain([body]));
        Ok(self.clause_node(&names, &parts, clause.span))
    }

    /// `(f x)`, or under `...`, `(andmap f x)`. It is marked as a part that the program did not write.
    fn guarded_test(&mut self, test: &GuardedTest) -> ExprId {
        let span = test.written.span;
        let call = if test.is_repeated {
            let right = self.builder.tree.add_variable(&test.name, span);
            self.add(
                Expr::Binary { op: Primitive::All, left: test.predicate, right, call: None },
                "andmap",
                span,
            )
        } else {
            self.call_on(test.predicate, &test.name, span)
        };
        self.builder.alternate(call, true)
    }

    fn pattern<'n>(&mut self, node: &'n Node<'n>, found: &mut Found<'n>) -> Lowered {
        let (word, operands) = match (node.rule, &node.parts[..]) {
            (Rule::atom, _) if node.text == "_" => {
                return Ok(self.pattern_node(Fits::All, &[], "_", node.span));
            }
            (Rule::atom, _) if repetition(node).is_some() => {
                return Err(self
                    .builder
                    .error(node.span, "`...` must follow an item of a list or a vector"));
            }
            (Rule::atom, _) if is_name(node) => {
                return Ok(self.pattern_variable(node.text, node.span, found));
            }
            (Rule::atom | Rule::string, _) => return self.expr(node),
            (Rule::vector, [_, list]) => ("vector", &list.parts[..]),
            (_, [head, operands @ ..]) => (head.text, operands),
            (_, []) => {
                return Err(self.builder.error(node.span, "the empty list's pattern is `'()`"));
            }
        };
        let (fits, items) = match (word, operands) {
            ("'" | "quote", [datum]) => return self.quotation(datum, false, node.span),
            ("`" | "quasiquote", [datum]) => {
                let datum = self.quasi_pattern(datum, found)?;
                let holes = self.builder.tree.add_list(&[]);
                return Ok(self.add(Expr::Quote { datum, holes }, "`", node.span));
            }
            ("?", [predicate, patterns @ ..]) => {
                return self.predicate_pattern(node, predicate, patterns, found);
            }
            ("list", _) => (Fits::Data(Shape::List), self.row(operands, found, Self::pattern)?),
            ("vector", _) => (Fits::Data(Shape::Vector), self.row(operands, found, Self::pattern)?),
            ("cons", [_, _]) | ("list*" | "list-rest", [_, ..]) => {
                self.refuse_repetition(operands)?;
                (Fits::Data(Shape::Dotted), self.patterns(operands, found)?)
            }
            ("and", _) => (Fits::All, self.patterns(operands, found)?),
            ("or", _) => (Fits::Any, self.alternatives(operands, found)?),
            ("not", _) => {
                let known = found.names.len();
                let items = operands.iter().map(|it| self.alternatives(slice::from_ref(it), found));
                let items = items.collect::<Result<Vec<_>, _>>()?.concat();
                if let Some(&(_, span)) = found.names.get(known) {
                    let message = "a new variable inside `not` is not supported";
                    return Err(self.builder.unsupported(span, message).hint("write `_`"));
                }
                (Fits::None, items)
            }
            ("struct", [name, fields]) if fields.rule == Rule::list => {
                return self.struct_pattern(node, name.text, &fields.parts, found);
            }
            _ => return self.struct_pattern(node, word, operands, found),
        };
        Ok(self.pattern_node(fits, &items, word, node.span))
    }

    fn patterns<'n>(
        &mut self,
        nodes: &'n [Node<'n>],
        found: &mut Found<'n>,
    ) -> Result<Vec<ExprId>, Error> {
        nodes.iter().map(|node| self.pattern(node, found)).collect()
    }

    /// Patterns of which any may be the one that fits. So all must bind the same variables.
    fn alternatives<'n>(
        &mut self,
        nodes: &'n [Node<'n>],
        found: &mut Found<'n>,
    ) -> Result<Vec<ExprId>, Error> {
        let known = found.names.len();
        let mut bound_by_first = None;
        let mut items = Vec::new();
        found.alternatives += 1;
        for node in nodes {
            let start = found.mentions.len();
            items.push(self.pattern(node, found)?);
            let new = found.mentions[start..].iter().copied().filter(|&index| index >= known);
            let bound = BTreeSet::from_iter(new);
            if *bound_by_first.get_or_insert_with(|| bound.clone()) != bound {
                let message = "each pattern of an `or` must have the same variables";
                return Err(self.builder.error(node.span, message));
            }
        }
        found.alternatives -= 1;
        Ok(items)
    }

    fn refuse_repetition(&self, items: &[Node]) -> Result<(), Error> {
        let Some(dots) = items.iter().find(|item| repetition(item).is_some()) else {
            return Ok(());
        };
        let message = "`...` is not supported in a pattern that has a tail";
        Err(self.builder.unsupported(dots.span, message).hint("use `(list …)`"))
    }

    fn struct_pattern<'n>(
        &mut self,
        node: &Node,
        name: &str,
        fields: &'n [Node<'n>],
        found: &mut Found<'n>,
    ) -> Lowered {
        let (fits, count) = match (self.struct_named(name), name) {
            (Some(id), _) => (Fits::Struct(id), self.builder.tree.structs.get(id).fields.len()),
            (None, "posn") => (Fits::Fields(Primitive::IsPosn), 2),
            (None, "mcons") => (Fits::Fields(Primitive::IsMutablePair), 2),
            (None, _) => {
                let error =
                    self.builder.unsupported(node.span, "this kind of pattern is not supported");
                return Err(error.hint("a pattern starts with `list`, `cons`, `vector`, `?`, `and`, `or`, `not`, a quotation mark or the name of a struct"));
            }
        };
        if fields.len() != count {
            let message = format!("`{name}` has {}", counted(count as u64, "field"));
            return Err(self
                .builder
                .error(node.span, message)
                .hint("give a pattern for each, or `_`"));
        }
        let items = self.patterns(fields, found)?;
        Ok(self.pattern_node(fits, &items, name, node.span))
    }

    /// `(? predicate pattern …)`
    fn predicate_pattern<'n>(
        &mut self,
        node: &Node,
        written: &'n Node<'n>,
        patterns: &'n [Node<'n>],
        found: &mut Found<'n>,
    ) -> Lowered {
        if let Some(fits) = self.test_of_kind(written.text) {
            let items = self.patterns(patterns, found)?;
            return Ok(self.pattern_node(fits, &items, written.text, node.span));
        }
        if found.alternatives > 0 || found.repetitions > 1 {
            let message = "this predicate is not supported inside `or`, `not` or a second `...`";
            return Err(self
                .builder
                .unsupported(node.span, message)
                .hint("test it after `#:when`"));
        }
        let predicate = self.expr(written)?;
        let own = patterns.first().filter(|first| is_name(first) && first.text != "_");
        let is_taken = |name: &str| found.names.iter().any(|(known, _)| known == name);
        let name = own.map_or_else(
            || self.fresh_name("it", slice::from_ref(found.clause), is_taken),
            |own| own.text.to_owned(),
        );
        let mut items = Vec::new();
        if own.is_none() {
            let unwritten = self.pattern_variable(&name, node.span, found);
            items.push(self.builder.merged(unwritten));
        }
        found.tests.push(GuardedTest {
            written,
            predicate,
            name,
            is_repeated: found.repetitions > 0,
        });
        items.extend(self.patterns(patterns, found)?);
        Ok(self.pattern_node(Fits::Guarded(predicate), &items, "?", node.span))
    }

    /// What the predicate `name` accepts, if it only asks what kind of value it has got.
    fn test_of_kind(&self, name: &str) -> Option<Fits<Primitive>> {
        let tree = &self.builder.tree;
        let of_struct = tree.symbol(name).and_then(|name| tree.structs.function_named(name));
        match (
            of_struct.map(|index| tree.structs.function(index)),
            self.builder.conventions.initial_value(name),
        ) {
            _ if self.is_in_scope(name) => None,
            (Some(function), _) => {
                (function.role == Role::Predicate).then_some(Fits::Instance(function.of))
            }
            (None, Some(Value::Primitive(builtin)))
                if self.is_free(name) && name.ends_with('?') && !name.starts_with("check-") =>
            {
                let takes_anything =
                    builtin.op.operand_types() == [Expected::Any] && builtin.op.arity() == Some(1);
                takes_anything.then_some(Fits::Predicate(builtin.op))
            }
            _ => None,
        }
    }

    /// A part of a quasiquotation that is a pattern.
    fn quasi_pattern<'n>(&mut self, node: &'n Node<'n>, found: &mut Found<'n>) -> Lowered {
        let is_splice = |item: &Node| hole_of(&item.parts) == Some(Shape::Spliced);
        let (shape, items) = match (node.rule, &node.parts[..]) {
            (_, parts @ [_, inner]) if let Some(shape) = hole_of(parts) => {
                (shape, vec![self.pattern(inner, found)?])
            }
            (Rule::list, [.., word, _]) if word.text == "unquote" => {
                let message = "`unquote` is not supported as an item of a pattern";
                return Err(self.builder.unsupported(word.span, message).hint("write `. ,x`"));
            }
            (Rule::quoted, [mark, inner]) if mark.text == "'" => (
                Shape::List,
                vec![self.symbol("quote", mark.span), self.quasi_pattern(inner, found)?],
            ),
            (Rule::list, [firsts @ .., _])
                if let Some(splice) = firsts.iter().find(|it| is_splice(it)) =>
            {
                let error = self
                    .builder
                    .unsupported(splice.span, "`,@` is supported only at the end of a pattern");
                return Err(error.hint("write `,x ...`"));
            }
            (Rule::list, [firsts @ .., dot, tail]) if dot.text == "." && !firsts.is_empty() => {
                self.refuse_repetition(firsts)?;
                let parts = firsts.iter().chain([tail]).map(|part| self.quasi_pattern(part, found));
                (Shape::Dotted, parts.collect::<Result<_, _>>()?)
            }
            (Rule::list, items @ [.., last]) if is_splice(last) => {
                self.refuse_repetition(items)?;
                let parts = items.iter().map(|part| self.quasi_pattern(part, found));
                (Shape::List, parts.collect::<Result<_, _>>()?)
            }
            (Rule::list, items @ [_, ..]) => {
                (Shape::List, self.row(items, found, Self::quasi_pattern)?)
            }
            (Rule::vector, [_, list]) => {
                (Shape::Vector, self.row(&list.parts, found, Self::quasi_pattern)?)
            }
            _ if repetition(node).is_some() => return self.pattern(node, found),
            _ => return Ok(self.data(slice::from_ref(node), &mut None)?[0]),
        };
        let items = self.builder.tree.add_list(&items);
        Ok(self.builder.add(Expr::Datum { shape, items }, node.span))
    }

    /// The items of a list or a vector, of which one may have `...` after it.
    fn row<'n>(
        &mut self,
        nodes: &'n [Node<'n>],
        found: &mut Found<'n>,
        item: Item<'l, 'n>,
    ) -> Result<Vec<ExprId>, Error> {
        if let Some(second) = nodes.iter().filter(|node| repetition(node).is_some()).nth(1) {
            let error = self
                .builder
                .unsupported(second.span, "a second `...` in one list is not supported");
            return Err(error.hint("match the rest of the list in another `match`"));
        }
        let mut items = Vec::new();
        let mut nodes = nodes.iter().peekable();
        while let Some(node) = nodes.next() {
            let Some(dots) = nodes.next_if(|next| repetition(next).is_some()) else {
                items.push(item(self, node, found)?);
                continue;
            };
            found.repetitions += 1;
            let repeated = item(self, node, found)?;
            found.repetitions -= 1;
            let least = repetition(dots).and_then(|least| least.try_into().ok());
            let too_many = || self.builder.unsupported(dots.span, "this count is too large");
            let fits = Fits::Repeated { least: least.ok_or_else(too_many)? };
            items.push(self.pattern_node(fits, &[repeated], dots.text, node.span.to(dots.span)));
        }
        Ok(items)
    }

    fn pattern_variable(&mut self, name: &str, span: Span, found: &mut Found) -> ExprId {
        let known = found.names.iter().position(|(known, _)| known == name);
        found.mentions.push(known.unwrap_or(found.names.len()));
        if known.is_none() && found.names.len() <= MOST_VARIABLES {
            found.names.push((name.to_owned(), span));
        }
        self.builder.tree.add_variable(name, span)
    }

    fn pattern_node(
        &mut self,
        fits: Fits<Primitive>,
        items: &[ExprId],
        word: &str,
        span: Span,
    ) -> ExprId {
        let items = self.builder.tree.add_list(items);
        self.add(Expr::Pattern { fits, items }, word, span)
    }

    fn clause_node(&mut self, names: &[(String, Span)], parts: &[ExprId], span: Span) -> ExprId {
        let tree = &mut self.builder.tree;
        let clause = Expr::Clause { names: tree.add_binders(names), parts: tree.add_list(parts) };
        tree.add(clause, span)
    }

    fn limit_size(&self, pattern: ExprId) -> Result<(), Error> {
        let tree = &self.builder.tree;
        let mut level = vec![pattern];
        let mut variables = 0;
        for _ in 0..MOST_DEPTH {
            variables += level.iter().filter(|&&part| tree.variable(part).is_some()).count();
            level = level.iter().flat_map(|&part| tree[part].parts(tree)).collect();
            if level.is_empty() && variables <= MOST_VARIABLES {
                return Ok(());
            }
        }
        let message = format!(
            "this pattern has over {MOST_DEPTH} levels, or over {MOST_VARIABLES} variables"
        );
        Err(Error::limit(message).at(&self.builder.source, tree.span(pattern)))
    }
}

/// The least number of times that `...` or `..2` asks for.
fn repetition(node: &Node) -> Option<u64> {
    match node.text {
        "..." | "___" => Some(0),
        other => other.strip_prefix("..").or(other.strip_prefix("__"))?.parse().ok(),
    }
}

/// Which of `,x` and `,@x` has these `parts`, if either does.
fn hole_of(parts: &[Node]) -> Option<Shape> {
    match parts {
        [word, _] if matches!(word.text, "," | "unquote") => Some(Shape::Unquoted),
        [word, _] if matches!(word.text, ",@" | "unquote-splicing") => Some(Shape::Spliced),
        _ => None,
    }
}
