//! Forms that show which language a text was meant to be in, even if it is not a program of it.
//!
//! Almost any text with matching brackets is Scheme, and almost any row of words is a call in MiniML.
//! So a typo can make a text a program of the wrong language, whose error would only confuse.

use std::ops::Range;

use super::curly::{self, CURLY};
use super::eopl::EOPL;
use super::fae::FAE;
use super::fun::FUN;
use super::lambda::LAMBDA;
use super::mfae::MFAE;
use super::miniml::MINIML;
use super::refs::{EXPLICIT_REFS, IMPLICIT_REFS};
use super::scheme::{self, SCHEME};
use super::{Language, Program};

/// The most characters of one form that are looked at.
const LONGEST_FORM: usize = 200;

pub(crate) struct Sign {
    /// The languages that have the form.
    pub languages: Vec<&'static Language>,
    /// The form's keyword. Another language would read it as a name, or as the start of one.
    word: String,
}

impl Sign {
    /// Finds a sign in `text`, trying the most reliable ones first.
    pub fn find(text: &str) -> Option<Sign> {
        let code = without_comments(text);
        let sign = |languages: &[&'static Language], word: &str| Sign {
            languages: languages.to_vec(),
            word: word.to_owned(),
        };
        let refs = [&EXPLICIT_REFS, &IMPLICIT_REFS, &EOPL];
        (lambda_binder(&code).map(|word| sign(&[&LAMBDA], word)))
            .or_else(|| curly_form(&code).map(|word| sign(&[&CURLY], word)))
            .or_else(|| scheme_form(&code).map(|word| sign(&[&SCHEME], word)))
            .or_else(|| has_ocaml_prompt(text).then(|| sign(&[&MINIML], "#")))
            .or_else(|| prefix_operation(&code).map(|_| sign(&[&EOPL], ",")))
            .or_else(|| eopl_exercise(&code).map(|word| sign(&[&EOPL], word)))
            .or_else(|| is_followed(&code, "proc", "(").then(|| sign(&refs, "proc")))
            .or_else(|| has_word(&code, "letrec").then(|| sign(&refs, "letrec")))
            .or_else(|| is_followed(&code, "zero?", "(").then(|| sign(&refs, "zero?")))
            .or_else(|| has_word(&code, "vcc").then(|| sign(&[&FAE], "vcc")))
            .or_else(|| definition(&code).map(|(languages, word)| sign(&languages, word)))
            .or_else(|| ml_form(&code).map(|word| sign(&[&MINIML], word)))
            .or_else(|| has_ocaml_list(text).then(|| sign(&[&MINIML], "[")))
            .or_else(|| has_arrow_function(&code).then(|| sign(&[&MINIML, &LAMBDA], "fun")))
            .or_else(|| is_let_phrase(&code).then(|| sign(&[&MINIML, &LAMBDA, &FUN], "let")))
    }

    /// Whether `program` is a misreading of the text: it has the keyword as an unbound name, or
    /// reads `let val x` as defining a function `val`, or takes all of OCaml's prompts for
    /// comments.
    pub fn is_misread_by(&self, program: &Program) -> bool {
        let tree = &program.tree;
        let is_binder = matches!(&*self.word, "λ" | "\\");
        let is_word = |name: &str| name == self.word || (is_binder && name.starts_with(&self.word));
        program.unbound_names().into_iter().any(|name| is_word(tree.name(name)))
            || (self.word == "val" && tree.symbol("val").is_some_and(|name| tree.binds(name)))
            || (self.word == "#" && program.phrases.is_empty())
    }
}

/// Removes whatever is a comment or a string in any of the languages that `text` could be in.
fn without_comments(text: &str) -> String {
    let mut hidden = vec![("\"", "\""), ("/*", "*/"), ("#|", "|#"), ("//", "\n"), ("-- ", "\n")];
    hidden.push(if scheme::opens_with_bracket(text) { (";", "\n") } else { ("# ", "\n") });
    hidden
        .extend(text.lines().any(|line| line.trim_start().starts_with('%')).then_some(("%", "\n")));
    hidden.extend(text.contains("*)").then_some(("(*", "*)")));
    let mut code = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let opened =
            hidden.iter().find_map(|(open, close)| Some((rest.strip_prefix(open)?, close)));
        code.push(if opened.is_some() { ' ' } else { first });
        rest = match opened {
            Some((inside, close)) => inside.split_once(close).map_or("", |(_, after)| after),
            None => &rest[first.len_utf8()..],
        };
    }
    code
}

fn in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

/// The text after each whole-word `word`.
fn after_each<'t>(code: &'t str, word: &'t str) -> impl Iterator<Item = &'t str> {
    let is_symbol = matches!(word, "λ" | "\\");
    code.match_indices(word).filter_map(move |(at, _)| {
        let after = &code[at + word.len()..];
        let starts_word = !code[..at].ends_with(|last| in_name(last) || last == '#');
        (starts_word && (is_symbol || !after.starts_with(in_name))).then_some(after)
    })
}

fn has_word(code: &str, word: &str) -> bool {
    after_each(code, word).next().is_some()
}

/// `λx.`, `\x y.` or `lambda x.`. With nothing between `λ` and the name, the dot may be missing.
fn lambda_binder(code: &str) -> Option<&'static str> {
    ["λ", "\\", "lambda"].into_iter().find(|binder| {
        after_each(code, binder).any(|after| {
            let mut form = after.chars().take(LONGEST_FORM);
            let has_dot = form.find(|&next| !in_name(next) && next != ' ') == Some('.');
            let names = if has_dot { after.trim_start() } else { after };
            names.starts_with(char::is_alphabetic)
        })
    })
}

/// The word at the head of each bracket that opens with `opener`, and the text after it.
fn heads<'t>(code: &'t str, openers: &'t [char]) -> impl Iterator<Item = (&'t str, &'t str)> {
    code.match_indices(openers).map(|(at, _)| {
        let inside = code[at + 1..].trim_start();
        let ends_word = |next: char| next.is_whitespace() || "()[]{}".contains(next);
        inside.split_at(inside.find(ends_word).unwrap_or(inside.len()))
    })
}

/// Finds a Curly keyword after a brace, in a text that starts with a brace. There is none if a
/// keyword that only Scheme has also follows a brace.
fn curly_form(code: &str) -> Option<&str> {
    let words = || heads(code, &['{']).map(|(word, _)| word);
    let is_scheme_only = |word: &str| scheme::is_keyword(word) && !curly::is_keyword(word);
    if !code.trim_start().starts_with('{') || words().any(is_scheme_only) {
        return None;
    }
    let is_shared = |word: &str| scheme::is_keyword(word) || scheme::is_built_in(word);
    words().filter(|word| curly::is_keyword(word)).min_by_key(|word| is_shared(word))
}

/// A keyword at the head of a bracket, or a built-in that only Scheme has. Other languages also put
/// `let`, `if` and `begin` after a bracket, but go on with `in`, `then` and `end`. Fun has
/// `lambda` too.
fn scheme_form(code: &str) -> Option<&str> {
    let opens_as_scheme = scheme::opens_with_bracket(code);
    let is_infix = ["in", "then", "end"].into_iter().any(|word| has_word(code, word));
    let is_in_miniml = |word: &str| MINIML.conventions.initial_value(word).is_some();
    let is_sign = |&(word, after): &(&str, &str)| match word {
        "define" | "define-struct" | "check-expect" => true,
        _ if !opens_as_scheme => false,
        "let" | "letrec" | "if" | "begin" => !is_infix,
        "lambda" => !has_attached_call(code),
        _ if scheme::is_keyword(word) => true,
        _ => !after.starts_with('(') && scheme::is_built_in(word) && !is_in_miniml(word),
    };
    heads(code, &['(', '[']).find(is_sign).map(|(word, _)| word)
}

/// A word from the later chapters or the exercises of EOPL. That language refuses it by name.
fn eopl_exercise(code: &str) -> Option<&'static str> {
    let binders = ["letproc", "traceproc", "letmutable", "setdynamic", "letcc"];
    let operators = ["newarray", "arrayref", "arrayset", "spawn"];
    let binder = binders.into_iter().find(|word| has_word(code, word));
    binder.or_else(|| operators.into_iter().find(|word| is_followed(code, word, "(")))
}

/// Whether `word` comes somewhere just before `next`.
fn is_followed(code: &str, word: &str, next: &str) -> bool {
    after_each(code, word).any(|after| after.trim_start().starts_with(next))
}

fn has_arrow_function(code: &str) -> bool {
    has_word(code, "fun") && code.contains("->")
}

/// Whether some line is a whole phrase at OCaml's prompt: `# 1 + 2;;`.
fn has_ocaml_prompt(text: &str) -> bool {
    text.lines().map(str::trim).any(|line| line.starts_with("# ") && line.ends_with(";;"))
}

/// A form of OCaml or Standard ML that none of the languages has. MiniML refuses it by name.
fn ml_form(code: &str) -> Option<&str> {
    let first_word = code.split_whitespace().next()?;
    let is_declaration = ["type", "datatype", "open", "module", "exception"].contains(&first_word);
    let is_sign = |&word: &&str| match word {
        "match" => has_word(code, word) && has_word(code, "with"),
        "function" => is_followed(code, word, "|") || is_followed(code, word, "["),
        "::" => code.contains(word),
        module => is_followed(code, module, "."),
    };
    let words = ["match", "function", "::", "List", "Array", "String", "Printf"];
    is_declaration.then_some(first_word).or_else(|| words.into_iter().find(is_sign))
}

/// Whether `[a; b]` stands in it. Scheme would take the `;` for the start of a comment.
fn has_ocaml_list(text: &str) -> bool {
    text.match_indices('[').any(|(at, _)| {
        let inside = text[at + 1..].chars().take(LONGEST_FORM);
        let mut marks = inside.filter(|&next| "[];\n".contains(next));
        marks.next() == Some(';') && marks.find(|&mark| mark != ';') == Some(']')
    })
}

/// Whether it starts with `let`, and ends a phrase with `;;`.
fn is_let_phrase(code: &str) -> bool {
    code.split_whitespace().next() == Some("let") && code.contains(";;")
}

/// Whether a function is called as Fun does it, with nothing before the bracket: `f(x)`.
pub(super) fn has_attached_call(text: &str) -> bool {
    let ends_function = |last: char| last.is_alphanumeric() || last == ')';
    text.match_indices('(').any(|(at, _)| text[..at].ends_with(ends_function))
}

/// The first `-(a, b)` or the like, from its operator to its comma.
pub(super) fn prefix_operation(code: &str) -> Option<Range<usize>> {
    code.match_indices(['-', '+', '*']).find_map(|(at, _)| {
        let operands = code[at + 1..].strip_prefix('(')?;
        let mut depth = 0;
        let (length, end) = operands.char_indices().take(LONGEST_FORM).find(|&(_, next)| {
            depth += i32::from("([{".contains(next)) - i32::from(")]}".contains(next));
            depth < 0 || (depth == 0 && next == ',')
        })?;
        (end == ',').then_some(at..at + "-(".len() + length)
    })
}

/// The keyword of a definition that starts the text, or of a `let val`. Standard ML has `val` too.
fn definition(code: &str) -> Option<(Vec<&'static Language>, &str)> {
    let is_standard_ml = ["fun", "fn", "end"].into_iter().any(|word| has_word(code, word));
    Some(match code.split_whitespace().next()? {
        "var" => (vec![&MFAE], "var"),
        "rec" => (vec![&FUN], "rec"),
        _ if is_standard_ml => return None,
        "val" => (vec![&FUN, &FAE], "val"),
        _ if is_followed(code, "let", "val ") => (vec![&FUN], "val"),
        _ => return None,
    })
}
