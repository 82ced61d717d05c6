//! What the final project adds to MiniML: floats, strings, and some names that go with them.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::error::Hint;
use crate::languages::homework::{BY_NEED, Homework, LeftOut};
use crate::machine::{Builtin, Expected, Expr, Initial, Primitive, Tree, Value};
use crate::syntax::ExprId;

pub const HOMEWORK: Homework = Homework { words: &[], left_out: &[LAZINESS], type_hint };

const LAZINESS: LeftOut = LeftOut {
    words: &["lazy", "force"],
    cause: "MiniML has no `lazy` or `force`",
    instead: Hint::naming("write `fun () -> e` and call it, or run with ", BY_NEED, ""),
};

pub const INITIAL: &[Initial] = &[
    function("not", Primitive::Not),
    function("sqrt", Primitive::FloatRoot),
    function("sin", Primitive::FloatSin),
    function("cos", Primitive::FloatCos),
    function("tan", Primitive::FloatTan),
    function("exp", Primitive::FloatExp),
    function("log", Primitive::FloatLog),
    function("float_of_int", Primitive::ToFloat),
    function("int_of_float", Primitive::Truncate),
];

/// An operation on integers, its twin on floats, and the advice to use each in place of the other.
const TWINS: &[([Primitive; 2], [&str; 2])] = &[
    (
        [Primitive::Add, Primitive::FloatAdd],
        ["integers are added with `+`", "floats are added with `+.`"],
    ),
    (
        [Primitive::Subtract, Primitive::FloatSubtract],
        ["integers are subtracted with `-`", "floats are subtracted with `-.`"],
    ),
    (
        [Primitive::Multiply, Primitive::FloatMultiply],
        ["integers are multiplied with `*`", "floats are multiplied with `*.`"],
    ),
    (
        [Primitive::Quotient, Primitive::FloatDivide],
        ["integers are divided with `/`", "floats are divided with `/.`"],
    ),
    (
        [Primitive::Negate, Primitive::FloatNegate],
        ["an integer is negated with `~-`", "a float is negated with `~-.`"],
    ),
];

const fn function(name: &'static str, op: Primitive) -> Initial {
    Initial::Function(Builtin { name, op })
}

fn type_hint(tree: &Tree, site: ExprId, expected: Expected, found: Value) -> Option<&'static str> {
    let op = if let Expr::Unary { op, .. } | Expr::Binary { op, .. } = tree[site] {
        Some(op)
    } else {
        None
    };
    let advice = TWINS
        .iter()
        .find(|(twins, _)| op.is_some_and(|op| twins.contains(&op)))
        .map(|&(_, advice)| advice);
    match (expected, found) {
        (Expected::Float, Value::Int(_) | Value::Big(_)) => Some(advice.map_or(
            "write the number with a point, as in `2.`, or use `float_of_int`",
            |advice| advice[0],
        )),
        (Expected::Integer, Value::Float(_)) => {
            Some(advice.map_or("`int_of_float` makes an integer of a float", |advice| advice[1]))
        }
        (Expected::Integer, Value::String(_)) if op == Some(Primitive::Add) => {
            Some("strings are joined with `^`")
        }
        _ => None,
    }
}

/// `text`, with the grammar's mark for the `e` of `1e3` and the `x` of `0xff`. Where the program binds
/// `e3` or `xff`, these are a number and then a name.
pub fn marked(text: &str) -> Cow<'_, str> {
    let mut bound = HashSet::new();
    let mut suffixes = Vec::new();
    let mut is_binding = false;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = token_length(rest, first);
        let (token, after) = rest.split_at(length);
        let at = text.len() - after.len();
        match token {
            "let" | "fun" | "function" => is_binding = true,
            "=" | "-" | "." => is_binding = false,
            _ if is_binding => _ = bound.insert(token),
            _ if first.is_ascii_digit() => {
                suffixes.extend(suffix(token, after).map(|(name, mark)| (at, name, mark)))
            }
            _ => {}
        }
        rest = after;
    }
    let mut marked = Cow::from(text);
    for (at, _, mark) in suffixes.into_iter().filter(|(_, name, _)| !bound.contains(name)) {
        marked.to_mut().replace_range(at..=at, mark);
    }
    marked
}

/// The name that `after` starts with, and its mark, if it could be the rest of the number `digits`.
fn suffix<'t>(digits: &str, after: &'t str) -> Option<(&'t str, &'static str)> {
    let first = after.chars().next().filter(|first| matches!(first, 'e' | 'x'))?;
    let (name, later) = after.split_at(token_length(after, first));
    let is_signed = later
        .strip_prefix(['+', '-'])
        .is_some_and(|power| power.starts_with(|digit: char| digit.is_ascii_digit()));
    match (first, &name[1..]) {
        ('e', "") => is_signed.then_some((name, "\u{1}")),
        ('e', power) => {
            power.bytes().all(|digit| digit.is_ascii_digit()).then_some((name, "\u{1}"))
        }
        (_, hex) => {
            (digits == "0" && !hex.is_empty() && hex.bytes().all(|digit| digit.is_ascii_hexdigit()))
                .then_some((name, "\u{2}"))
        }
    }
}

/// The bytes in the word, digits, comment, string or other character that `text` starts with.
fn token_length(text: &str, first: char) -> usize {
    let run =
        |continues: fn(char) -> bool| text.find(|next| !continues(next)).unwrap_or(text.len());
    let bytes = text.as_bytes();
    match first {
        '0'..='9' => run(|next| next.is_ascii_digit()),
        '{' => text.find('}').map_or(text.len(), |end| end + 1),
        '"' => {
            let mut is_escaped = true;
            let mut closes = |&byte: &u8| {
                let was_escaped = is_escaped;
                is_escaped = !was_escaped && byte == b'\\';
                !was_escaped && byte == b'"'
            };
            bytes.iter().position(&mut closes).map_or(text.len(), |end| end + 1)
        }
        '(' if text.starts_with("(*") => {
            let mut depth = 1;
            let mut at = 2;
            while depth > 0 && at < bytes.len() {
                (depth, at) = match bytes[at..] {
                    [b'(', b'*', ..] => (depth + 1, at + 2),
                    [b'*', b')', ..] => (depth - 1, at + 2),
                    _ => (depth, at + 1),
                };
            }
            at
        }
        _ if first.is_alphabetic() || first == '_' => {
            run(|next| next.is_alphanumeric() || matches!(next, '_' | '\''))
        }
        _ => first.len_utf8(),
    }
}
