//! From the grammar of the two refs languages to the core.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{EXPLICIT_REFS, IMPLICIT_REFS, OPERATORS, WORDS, homework};
use crate::error::{Error, Hint, Remedy};
use crate::languages::eopl::EOPL;
use crate::languages::homework::LeftOut;
use crate::languages::lambda::LAMBDA;
use crate::languages::parse::{self, Builder, Grammar, Lowered, Mistake};
use crate::languages::signs::prefix_operation;
use crate::languages::{Language, operators};
use crate::machine::{Expr, Primitive};
use crate::syntax::{Constant, ExprId, Field, Test};

#[derive(pest_derive::Parser)]
#[cfg_attr(not(target_family = "wasm"), grammar = "src/languages/parse/limit.pest")]
#[cfg_attr(target_family = "wasm", grammar = "src/languages/parse/browser_limit.pest")]
#[grammar = "src/languages/refs/tokens.pest"]
#[grammar = "src/languages/parse/common.pest"]
#[grammar = "src/languages/refs/grammar.pest"]
pub struct Refs;

type Node<'s> = parse::Node<'s, Rule>;

impl Grammar for Refs {
    type Rule = Rule;

    const TOKENS: &str = include_str!("tokens.pest");
    const PROGRAM: Rule = Rule::program;
    const LEXEMES: Rule = Rule::lexemes;
    const TOO_DEEP: Rule = Rule::too_deep;
    const PHRASE: parse::Lower<Rule> = expr;
    const NESTING: &[Rule] = &[
        Rule::bracketed,
        Rule::unary,
        Rule::binary,
        Rule::if_else,
        Rule::let_in,
        Rule::proc,
        Rule::letrec,
        Rule::block,
        Rule::unpair,
        Rule::debug,
        Rule::set,
        Rule::becomes,
        Rule::assignment,
        Rule::record,
        Rule::type_group,
    ];
    const IGNORED: &[Rule] = &[Rule::annotation];
    const MARKS_ARE_OPTIONAL: bool = true;
    const BLOCK_COMMENTS: &[(&str, &str)] = &[("(*", "*)")];
    const LEFT_OUT: fn(&Mistake) -> Option<LeftOut> = homework::left_out;

    fn marked<'t>(text: &'t str, _: &HashSet<String>) -> Cow<'t, str> {
        homework::marked(text)
    }

    fn hint(mistake: &Mistake) -> Option<Hint> {
        Some(match mistake.found {
            _ if is_prefix_operation(mistake) => {
                let cause =
                    "an operator goes between its operands: write `a - b`, or for `-(a, b)`, use ";
                Hint::naming(cause, Remedy::TitledLanguage(EOPL.choice()), "")
            }
            "-" if mistake.expects_expression() => {
                let digits = mistake.rest[1..].split(|next: char| !next.is_ascii_digit()).next();
                match digits.filter(|digits| (1..20).contains(&digits.len())) {
                    Some(number) => {
                        format!("a negative number needs parentheses: write `(-{number})`").into()
                    }
                    None => "a negation is written `(-e)`".into(),
                }
            }
            "(" if mistake.follows_operand => "a call is written `(f x)`".into(),
            "end" if mistake.previous == ";" => {
                "`;` goes between expressions, not before `end`".into()
            }
            ";" if mistake.follows_operand => "a sequence is written `begin a; b end`".into(),
            "=" if mistake.previous == "=" => "equality is a single `=`".into(),
            "<" | ">" | ">=" | "<>" if mistake.follows_operand => {
                "the comparisons are `=`, `<<` and `>>`".into()
            }
            "," if mistake.expects("}") => "a record's fields are separated by `;`".into(),
            _ if mistake.expects("{") => {
                "a procedure's body goes in braces: `proc (x) { … }`".into()
            }
            _ => return None,
        })
    }
}

/// Parses a program, and refuses the forms that belong to the other language.
pub fn only_forms_of(language: &Language, builder: &mut Builder) -> Result<Vec<ExprId>, Error> {
    let earlier = builder.tree.size();
    let phrases = parse::parse::<Refs>(builder)?;
    let tree = &builder.tree;
    let belongs_to = |expr: ExprId| match tree[expr] {
        Expr::Set { .. } => Some((expr, "assigning to a variable".to_owned(), &IMPLICIT_REFS)),
        Expr::Unary { op: op @ (Primitive::New | Primitive::Read), .. }
        | Expr::Binary { op: op @ Primitive::Write, .. } => {
            Some((expr, format!("`{}`", operators::word_for(WORDS, op)), &EXPLICIT_REFS))
        }
        _ => None,
    };
    let foreign =
        tree.exprs_beyond(earlier).filter_map(belongs_to).filter(|&(.., owner)| owner != language);
    match foreign.min_by_key(|&(expr, ..)| tree.span(expr).start) {
        None => Ok(phrases),
        Some((expr, form, owner)) => {
            let message = format!("{form} belongs to {}, not {}", owner.title, language.title);
            let is_mixed = tree.exprs().filter_map(belongs_to).any(|(.., owner)| owner == language);
            let hint = (!is_mixed)
                .then(|| Hint::naming("run it with ", Remedy::Language(owner.choice()), ""));
            Err(builder.error(tree.span(expr), message).hint_if(hint))
        }
    }
}

fn expr(builder: &mut Builder, node: &Node) -> Lowered {
    let primitive = |builder: &Builder, word: &Node| {
        operators::meaning_of(WORDS, word.text).ok_or_else(|| builder.unexpected(word))
    };
    let lowered = match (node.rule, &node.parts[..]) {
        (Rule::number, _) => return builder.integer(node),
        (Rule::name, _) => return Ok(builder.variable(node)),
        (Rule::expr, [targets @ .., last]) if last.rule == Rule::assignment => {
            return set_field(builder, node, targets, last);
        }
        (Rule::expr, parts) => {
            builder.needs_homework |=
                parts.iter().any(|part| part.rule == Rule::infix && part.text == "=");
            return builder.chain(node, OPERATORS, expr);
        }
        (Rule::operand, [record, fields @ ..]) => return read_fields(builder, record, fields),
        (Rule::record, members) => return record(builder, node, members),
        (Rule::empty | Rule::empty_word, _) if node.text.starts_with("emptylist") => {
            Expr::Constant(Constant::Nil)
        }
        (Rule::bracketed, parts) => return bracketed(builder, node, parts),
        (Rule::block, []) => Expr::Constant(Constant::Unit),
        (Rule::block, items) => return builder.sequence(node, items, expr),
        (Rule::unary, [word, operand]) => Expr::Unary {
            op: primitive(builder, word)?,
            operand: expr(builder, operand)?,
            call: None,
        },
        (Rule::binary, [word, left, right]) => {
            let op = primitive(builder, word)?;
            let left = expr(builder, left)?;
            let right = expr(builder, right)?;
            return Ok(builder.binary(op, left, right, node.span));
        }
        (Rule::if_else, parts) => return builder.conditional(Test::True, node, parts, expr),
        (Rule::let_in, [name, value, body]) => Expr::Let {
            name: builder.binder(name),
            value: expr(builder, value)?,
            body: expr(builder, body)?,
        },
        (Rule::proc | Rule::declaration, _) => return builder.function(node, expr),
        (Rule::letrec, [declarations @ .., body]) => {
            let names =
                builder.binders(declarations.iter().filter_map(|declared| declared.parts.first()));
            let functions = builder.each(declarations, expr)?;
            Expr::Rec {
                names,
                body: expr(builder, body)?,
                functions: builder.tree.add_list(&functions),
            }
        }
        (Rule::unpair, [first, second, value, body]) => Expr::Unpair {
            names: builder.binders([first, second]),
            value: expr(builder, value)?,
            body: expr(builder, body)?,
        },
        (Rule::debug, [body]) => Expr::Debug { body: expr(builder, body)? },
        (Rule::set | Rule::becomes, [name, value]) => {
            Expr::Set { target: builder.variable(name), value: expr(builder, value)? }
        }
        _ => return Err(builder.unexpected(node)),
    };
    let lowered = builder.add(lowered, node.span);
    // `x := e`, `emptylist()` and `begin end` are second spellings of `set`, `emptylist` and `()`.
    Ok(builder.alternate(lowered, matches!(node.rule, Rule::becomes | Rule::empty | Rule::block)))
}

/// `{ a = e; b <= e }`
fn record(builder: &mut Builder, node: &Node, members: &[Node]) -> Lowered {
    builder.needs_homework = true;
    let mut fields = Vec::new();
    let mut values = Vec::new();
    let mut seen = HashSet::new();
    for member in members {
        let [name, sign, value] = &member.parts[..] else { return Err(builder.unexpected(member)) };
        if !seen.insert(name.text) {
            return Err(builder
                .error(name.span, format!("this record has two fields called `{}`", name.text)));
        }
        fields.push(Field { name: builder.tree.intern(name.text), has_cell: sign.text == "<=" });
        values.push(expr(builder, value)?);
    }
    Ok(builder.tree.add_record(&fields, &values, node.span))
}

/// `e.a.b`
fn read_fields(builder: &mut Builder, record: &Node, fields: &[Node]) -> Lowered {
    builder.needs_homework = true;
    if record.rule == Rule::name && record.text.starts_with('λ') {
        let error =
            builder.error(record.span, "a function is written `proc (x) { e }`, not with `λ`");
        let hint = Hint::naming("", Remedy::Language(LAMBDA.choice()), " reads `λx. e`");
        return Err(error.hint(hint));
    }
    fields.iter().try_fold(expr(builder, record)?, |lowered, field| {
        let name = field.parts.last().ok_or_else(|| builder.unexpected(field))?;
        let form = builder.field(name, &[lowered]);
        Ok(builder.add(form, record.span.to(field.span)))
    })
}

/// `e.a <= e`
fn set_field(builder: &mut Builder, node: &Node, targets: &[Node], assignment: &Node) -> Lowered {
    if let ([Node { rule: Rule::operand, parts, .. }], [_, value]) =
        (targets, &assignment.parts[..])
        && let [record, fields @ .., last] = &parts[..]
        && let Some(name) = last.parts.last()
    {
        let record = read_fields(builder, record, fields)?;
        let value = expr(builder, value)?;
        let form = builder.field(name, &[record, value]);
        return Ok(builder.add(form, node.span));
    }
    let sign = assignment.parts.first().unwrap_or(assignment);
    let error = builder
        .error(sign.span, "`<=` assigns a field, so it needs one on its left, as in `r.a <= 1`");
    Err(error.hint("the comparisons are `=`, `<<` and `>>`"))
}

/// `()`, `(-e)`, `(e)`, `(e, e)` or `(e e)`
fn bracketed(builder: &mut Builder, node: &Node, parts: &[Node]) -> Lowered {
    match parts {
        [] => Ok(builder.constant(Constant::Unit, node.span)),
        [Node { rule: Rule::negation, parts, .. }] if let [operand] = &parts[..] => {
            let operand = expr(builder, operand)?;
            Ok(builder.unary(Primitive::Negate, operand, node.span))
        }
        [inner] => expr(builder, inner),
        [first, Node { rule: Rule::second, parts, .. }] if let [second] = &parts[..] => {
            let first = expr(builder, first)?;
            let second = expr(builder, second)?;
            let pair = builder.binary(Primitive::Pair, first, second, node.span);
            Ok(builder.alternate(pair, true))
        }
        [function, argument] => {
            let function = expr(builder, function)?;
            let argument = expr(builder, argument)?;
            Ok(builder.call(function, &[argument], node.span))
        }
        _ => Err(builder.unexpected(node)),
    }
}

/// Whether the mistake is at the operator of `-(a, b)`, or at its comma.
fn is_prefix_operation(mistake: &Mistake) -> bool {
    prefix_operation(mistake.text).is_some_and(|form| (form.start..=form.end).contains(&mistake.at))
}
