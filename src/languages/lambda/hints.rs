//! Advice on the mistakes that people make when they write the λ-calculus.

use crate::error::Hint;
use crate::languages::parse::Mistake;

pub fn hint(mistake: &Mistake) -> Option<Hint> {
    if let Some(line) = line_to_indent(mistake) {
        let cause = "starts in column 1, so it does not carry on the line before";
        return Some(format!("line {line} {cause}: indent it").into());
    }
    if mistake.before.contains("try ") && mistake.before.contains(" with ") {
        return Some("a handler follows `catch`: write `try e catch x. h`".into());
    }
    let follows_binder = ["λ", "\\"].iter().any(|binder| mistake.before.ends_with(binder))
        || matches!(mistake.previous, "lambda" | "fun");
    let follows_parameter = mistake.expects(".");
    let hint = match mistake.found {
        "(" if follows_binder => "parameters take no parentheses: write `λx y. …`",
        "." | "->" if follows_binder => "a function needs a parameter: write `λx. …`",
        "," if follows_parameter => "only spaces go between parameters: write `λx y. …`",
        // A keyword among the parameters has advice of its own.
        "in" | "rec" | "then" | "else" if follows_parameter => return None,
        _ if follows_parameter => "a `.` ends the parameters: write `λx. …`",
        "λ" => "`λ` starts a function, so it cannot be a name",
        "," if mistake.follows_operand => "Lambda has no tuples: write a call as `f a b`",
        "&&" | "||" => "Lambda has no `&&` or `||`: use `if`",
        "%" if mistake.follows_operand => "Lambda has no remainder: write `a - a / b * b`",
        _ if is_unequal(mistake) => "Lambda has no `!=` or `<>`: use `=`, and swap the branches",
        "[" | "{" if mistake.expects_expression() || mistake.follows_operand => {
            "Lambda has no lists, and only parentheses group"
        }
        "" | ";" | ";;" if mistake.expects("in") && !mistake.could_end => {
            "this `let` needs an `in`; a definition starts in column 1, or after `;`"
        }
        _ => return None,
    };
    Some(hint.into())
}

fn is_unequal(mistake: &Mistake) -> bool {
    (mistake.follows_operand && mistake.rest.starts_with("!="))
        || (mistake.previous == "<" && mistake.found == ">")
}

/// The number of the mistake's line, if indenting it, or it and all later lines, mends the program.
fn line_to_indent(mistake: &Mistake) -> Option<usize> {
    let (earlier, later) = mistake.text.split_at(mistake.text[..mistake.at].rfind('\n')?);
    let mends =
        |lines| mistake.is_program(&format!("{earlier}{}", later.replacen('\n', "\n ", lines)));
    (mends(1) || mends(usize::MAX)).then(|| earlier.matches('\n').count() + 2)
}
