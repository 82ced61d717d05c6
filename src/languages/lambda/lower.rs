//! From the λ-calculus's grammar to the core.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::slice;

use super::{COMPARE, OPERATORS, exceptions, hints, letters, margin};
use crate::error::{Error, Hint, Remedy};
use crate::languages::STAND_IN;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Binder, BinderId, ExprId, Span, Spelling, Test, TreeSize};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/lambda/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/lambda/grammar.pest"]
pub struct Lambda;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Lambda {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const NESTING: &[Rule] = &[
        Rule::group,
        Rule::lambda,
        Rule::top_let,
        Rule::let_in,
        Rule::if_else,
        Rule::handled,
        Rule::type_group,
    ];
    const IGNORED: &[Rule] = &[Rule::annotation, Rule::typed_open];
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("{-", "-}"), ("/*", "*/")];

    fn marked<'t>(text: &'t str, rebound_words: &HashSet<String>) -> Cow<'t, str> {
        exceptions::marked(margin::soften_before_subtractions(text), rebound_words)
    }

    fn hint(mistake: &Mistake) -> Option<Hint> {
        hints::hint(mistake)
    }

    fn lower(builder: &mut Builder, program: &Node) -> Result<Vec<ExprId>, Error> {
        let earlier = builder.tree.size();
        note_defined_names(builder, program);
        // The REPL's earlier entries and a fragment's program have their say, in `rebound_words`.
        if builder.source.plain().contains("raise")
            && !exceptions::are_special(builder.source.plain(), &builder.rebound_words)
        {
            builder.rebound_words.insert("raise".to_owned());
        }
        let mut numerals = Numerals::default();
        let phrases = program.parts.iter().map(|node| phrase(builder, node, &mut numerals));
        let phrases: Vec<ExprId> = phrases.collect::<Result<_, _>>()?;
        if builder.conventions.normalizes {
            refuse_control(builder, earlier)?;
        }
        warn_of_second_definitions(builder, &phrases);
        if !builder.is_fragment {
            letters::warn_of_runs(builder, &phrases);
        }
        Ok(phrases)
    }
}

/// What the phrases so far have used numerals for.
#[derive(Default)]
struct Numerals {
    has_integers: bool,
    has_names: bool,
}

/// Notes the names that a definition, a `let` or a `catch` gives. `--letters` keeps those whole.
fn note_defined_names(builder: &mut Builder, program: &Node) {
    for node in program.descendants() {
        let name = match (node.rule, &node.parts[..]) {
            (Rule::top_let | Rule::let_in, [rec, name, ..]) if rec.rule == Rule::rec => name,
            (Rule::definition | Rule::top_let | Rule::let_in, [name, ..])
            | (Rule::handled, [_, name, _]) => name,
            _ => continue,
        };
        if name.rule == Rule::name {
            let name = builder.tree.intern(&spelled(name.text));
            builder.tree.mark_defined(name);
        }
    }
}

/// Going under a λ runs its body, which must then have no effect on what is around it.
fn refuse_control(builder: &Builder, earlier: TreeSize) -> Result<(), Error> {
    let tree = &builder.tree;
    let word = |expr: ExprId| match tree[expr] {
        Expr::Try { .. } => Some("try"),
        Expr::Unary { op: Primitive::Raise, .. } => Some("raise"),
        Expr::Variable(it) if !tree.binds(it.name) => {
            Some(tree.name(it.name)).filter(|name| matches!(*name, "callcc" | "call/cc"))
        }
        _ => None,
    };
    match tree.exprs_beyond(earlier).find_map(|expr| Some((expr, word(expr)?))) {
        Some((expr, word)) => {
            let error = builder.unsupported(
                tree.span(expr),
                format!("a term with `{word}` has no normal form here"),
            );
            Err(error.hint(Hint::naming("leave out ", Remedy::Normalize, "")))
        }
        None => Ok(()),
    }
}

/// A second definition is often two names that collide, or a comparison that was meant as a test.
fn warn_of_second_definitions(builder: &mut Builder, phrases: &[ExprId]) {
    let mut latest = HashMap::new();
    for &phrase in phrases {
        let (Expr::Define { name, .. } | Expr::DefineRec { name, .. }) = builder.tree[phrase]
        else {
            continue;
        };
        let Binder { name: symbol, span, .. } = builder.tree[name];
        if let Some(earlier) = latest.insert(symbol, span) {
            let message = format!(
                "`{}` is already defined at {}; this hides that definition from here on, but what was defined in between still uses it",
                builder.tree.name(symbol),
                builder.source.place(earlier),
            );
            builder.warn(span, message);
        }
    }
}

fn phrase(builder: &mut Builder, node: &Node, numerals: &mut Numerals) -> Lowered {
    let earlier = builder.tree.size();
    let has_integers = |builder: &Builder| {
        builder.tree.exprs_beyond(earlier).any(|it| matches!(builder.tree[it], Expr::Constant(_)))
    };
    let (name, value) = match (node.rule, &node.parts[..]) {
        (Rule::definition | Rule::top_let, parts) => binding(builder, node, parts)?,
        // `2 = succ 1` defines, unless it could be a comparison of two integers.
        (Rule::chain, [numeral, sign, right])
            if numeral.rule == Rule::number && sign.text == "=" =>
        {
            let value = expr(builder, right)?;
            let is_function = builder.tree.lambda(value).is_some();
            let may_be_integer = has_integers(builder)
                || ((numerals.has_integers || builder.open_ended)
                    && !numerals.has_names
                    && !mentions_numeral_name(builder, earlier));
            if may_be_integer && !is_function {
                numerals.has_integers = true;
                let left = expr(builder, numeral)?;
                return Ok(builder.binary(Primitive::Equal, left, value, node.span));
            }
            (builder.binder(numeral), value)
        }
        _ => {
            let lowered = expr(builder, node)?;
            numerals.has_integers |= has_integers(builder);
            return Ok(lowered);
        }
    };
    numerals.has_integers |= has_integers(builder);
    numerals.has_names |= is_numeral(builder.tree.binder_name(name));
    builder.tree.mark_defined(builder.tree[name].name);
    Ok(builder.add(builder.definition(name, value), node.span))
}

fn is_numeral(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit())
}

fn mentions_numeral_name(builder: &Builder, earlier: TreeSize) -> bool {
    let tree = &builder.tree;
    tree.exprs_beyond(earlier)
        .filter_map(|it| tree.variable(it))
        .any(|it| is_numeral(tree.name(it.name)))
}

fn is_defined(builder: &Builder, name: &str) -> bool {
    builder.tree.symbol(name).is_some_and(|name| builder.tree.defines(name))
}

/// A name, with plain primes.
fn spelled(name: &str) -> String {
    name.replace('′', "'")
}

/// The names that `word` is, each with its place. Only `--letters` makes it more than one.
fn names_in(builder: &Builder, word: &Node) -> Vec<(String, Span)> {
    let whole = spelled(word.text);
    let stays_whole = !builder.conventions.names_are_letters
        || is_defined(builder, &whole)
        || builder.conventions.initial_value(&whole).is_some()
        || (builder.is_fragment && whole.starts_with(STAND_IN));
    if stays_whole {
        return vec![(whole, word.span)];
    }
    let mut start = word.span.start;
    let placed = |letter: &str| {
        let span = Span { start, end: start + letter.chars().count() as u32 };
        start = span.end;
        (letter.to_owned(), span)
    };
    letters::letters(&whole).into_iter().map(placed).collect()
}

/// `λa b. body` as one lambda inside another. The inner ones are marked as merged.
fn curried(builder: &mut Builder, parameters: &[Node], body: ExprId, span: Span) -> ExprId {
    let names = Vec::from_iter(parameters.iter().flat_map(|word| names_in(builder, word)));
    builder.curried(&names, body, span, Spelling::default())
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    match (node.rule, &node.parts[..]) {
        (Rule::number, _) if is_defined(builder, node.text) => Ok(builder.variable(node)),
        (Rule::number, _) => builder.integer(node),
        (Rule::name, _) => application(builder, slice::from_ref(node)),
        (Rule::handled, [body, name, handler]) => {
            let body = expr(builder, body)?;
            let handler = expr(builder, handler)?;
            let name = builder.tree.add_binder(&spelled(name.text), name.span);
            Ok(builder.add(Expr::Try { name, body, handler, must_raise: false }, node.span))
        }
        (Rule::group, [inner]) => expr(builder, inner),
        (Rule::chain, _) => chain(builder, node),
        (Rule::operand, _) => operand(builder, node),
        (Rule::if_else, parts) => builder.conditional(Test::True, node, parts, expr),
        (Rule::lambda, [parameters @ .., body]) => {
            let body = expr(builder, body)?;
            Ok(curried(builder, parameters, body, node.span))
        }
        (Rule::let_in, [defined @ .., body]) => {
            let (name, value) = binding(builder, node, defined)?;
            let body = expr(builder, body)?;
            let form = match defined[0].rule {
                Rule::rec => builder.let_rec(name, value, body),
                _ => Expr::Let { name, value, body },
            };
            Ok(builder.add(form, node.span))
        }
        _ => Err(builder.unexpected(node)),
    }
}

/// The name and the value in the `rec f x = e` of a `let`.
fn binding(
    builder: &mut Builder,
    whole: &Node,
    parts: &[Node],
) -> Result<(BinderId, ExprId), Error> {
    let is_rec = parts.first().is_some_and(|first| first.rule == Rule::rec);
    let [name, parameters @ .., defined] = &parts[usize::from(is_rec)..] else {
        return Err(builder.unexpected(whole));
    };
    let body = expr(builder, defined)?;
    let value = curried(builder, parameters, body, name.span.to(defined.span));
    if is_rec && builder.tree.lambda(value).is_none() {
        let error = builder.error(defined.span, "the right side of `let rec` must be a function");
        return Err(error.hint("write `let rec f x = …`, or leave out `rec`"));
    }
    if name.rule == Rule::number && whole.rule == Rule::let_in {
        return Err(builder
            .error(name.span, "only a definition can give a numeral a meaning")
            .hint("leave out the `in`, and start the next phrase on a new line"));
    }
    Ok((builder.tree.add_binder(&spelled(name.text), name.span), value))
}

/// Operands and operators, of which at most one compares.
fn chain(builder: &mut Builder, node: &Node) -> Lowered {
    let compares = |symbol: &&Node| {
        OPERATORS.iter().any(|known| known.symbol == symbol.text && known.level == COMPARE)
    };
    let mut comparisons = node.parts.iter().skip(1).step_by(2).filter(compares);
    let first = comparisons.next();
    if let Some(second) = comparisons.next() {
        let error = builder.error(second.span, "one comparison cannot follow another");
        return Err(error.hint(match second.text {
            "=" => "if this is a definition, start it in column 1, or put `;` before it",
            _ => "to test both, write `if a < b then b < c else false`",
        }));
    }
    let lowered = builder.chain(node, OPERATORS, expr)?;
    Ok(builder.alternate(lowered, first.is_some_and(|symbol| symbol.text == "==")))
}

/// `minus* atom+`. The calls bind tighter than the minuses.
fn operand(builder: &mut Builder, node: &Node) -> Lowered {
    let (minuses, atoms) = node.split_leading(Rule::minus);
    let applied = application(builder, atoms)?;
    Ok(builder.prefixed(minuses, applied, node.span, |_| (Primitive::Negate, false)))
}

/// The first of `atoms`, applied to each of the others in turn. `raise` takes the one after it.
fn application(builder: &mut Builder, atoms: &[Node]) -> Lowered {
    let mut applied: Option<(ExprId, Span)> = None;
    let mut raises = Vec::new();
    for (index, atom) in atoms.iter().enumerate() {
        if atom.text == "raise"
            && index + 1 < atoms.len()
            && !builder.rebound_words.contains("raise")
        {
            raises.push(atom.span);
            continue;
        }
        let names = if atom.rule == Rule::name { names_in(builder, atom) } else { Vec::new() };
        let other =
            names.is_empty().then(|| expr(builder, atom)).transpose()?.map(|it| (it, atom.span));
        let variables = Vec::from_iter(
            names.iter().map(|(name, span)| (builder.tree.add_variable(name, *span), *span)),
        );
        for (mut operand, mut span) in variables.into_iter().chain(other) {
            while let Some(word) = raises.pop() {
                span = word.to(span);
                operand = builder.unary(Primitive::Raise, operand, span);
            }
            applied = Some(applied.map_or((operand, span), |(function, start)| {
                (builder.call(function, &[operand], start.to(span)), start.to(span))
            }));
        }
    }
    applied
        .map(|(whole, _)| whole)
        .ok_or_else(|| builder.error(Span::default(), "expected an expression"))
}
