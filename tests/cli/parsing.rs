//! Wrong, deep and dense programs: the parser is prompt, bounded and truthful.

use cek::{ErrorKind, Language, Program};
use pretty_assertions::assert_eq;

use crate::support::{languages, on, piped};

/// Each language's forms, with `@` at each place where an expression can stand.
const FORMS: &[(&str, &str)] = &[
    ("fun", "(@)|f(@)|f(1, @)|1 + (@)|-(@)|(1; (@))|(lambda (x) @)|lambda (x) 1 + f(@)"),
    ("fun", "let val x = @ in 1|let rec f(x) = 1 in @|if (@) then 1 else 1|if 1 then (@) else 1"),
    ("fun", "if 1 then 1 else f(@)|while (@) do 1|while 1 do 1 + (@)"),
    ("explicit-refs", REFS),
    ("implicit-refs", REFS),
    ("curly", "{f @}|(@ 1)|[box @]|{fun {x} @}|{f #;@ 1}"),
    ("scheme", "(f @)|(@ 1)|[let ([x @]) x]|(lambda (x) @)|(f #;@ 1)|(cond [1 @])"),
    ("miniml", "(@)|f (@)|f @|1 + @|- @|f ~@|f !(@)|ref (@)|(1; @)|fun x -> @|fun x -> 1; @"),
    ("miniml", "let x = @ in 1|let x = 1 in @|let rec f x = @ in 1|let rec f x = 1 in @"),
    ("miniml", "if @ then 1 else 1|if 1 then (@) else 1|if 1 then 1 else @"),
    ("mfae", "(@)|{@}|f(@)|1 + (@)|x => @|x = @|x += @|(1; @)|var x = (@); 1|var x = 1; @"),
    ("mfae", "x => var y = 1; 1; @"),
    ("fae", "(@)|{@}|f(@)|1 + @|-@|x => @|Box(@)|b.set(@)|(@).get|(1; @)|val x = @; 1"),
    (
        "fae",
        "val x = 1; @|def f(x) = @; 1|vcc k; @|if (@) 1 else 1|if (1) @ else 1|if (1) 1 else @",
    ),
    ("lambda", "(@)|f (@)|f @|1 + @|1 < (@)|- @|lambda x y. @|f (1) \\x. 1 * @|let x = @ in 1"),
    ("lambda", "let rec f x = 1 in @|if @ then 1 else 1|if 1 then @ else 1|if 1 then 1 else @"),
    ("lambda", "try @ catch x. 1|try 1 catch x. @"),
    ("eopl", "(f @)|-(@, 1)|proc (x) @|let x = @ in 1|letrec f(x) = 1 in @|if 1 then @ else 1"),
    ("eopl", "begin 1; @ end|try @ catch (x) 1|setleft (f @) = 1|setleft(p, @)|cond @ ==> 1 end"),
];

const REFS: &str = "(@)|(-@)|(f @)|(@ 1)|(1, @)|1 + @|fst(@)|pair(1, @)|debug(@)|proc (x) { @ }|\
    if @ then 1 else 1|if 1 then @ else 1|if 1 then 1 else @|let x = @ in 1|let x = 1 in @|\
    letrec f(x) = @ in 1|letrec f(x) = 1 in @|begin 1; @ end|unpair (a, b) = @ in 1|\
    unpair (a, b) = p in @|set x = @|x := @|hd(@)|{ a = @ }|(@).a|(r.a <= @)";

const INDENT_LINE_3: &str =
    "line 3 starts in column 1, so it does not carry on the line before: indent it";

fn parse(language: &str, text: &str) -> Result<Program, cek::Error> {
    Program::parse(Language::named(language).unwrap(), text)
}

fn forms(language: &str) -> Vec<&'static str> {
    let rows = FORMS.iter().filter(|&&(name, _)| name == language);
    rows.flat_map(|(_, forms)| forms.split('|')).collect()
}

fn nested(form: &str, depth: usize, inner: &str) -> String {
    let (before, after) = form.split_once('@').unwrap();
    format!("{}{inner}{}", before.repeat(depth), after.repeat(depth))
}

#[test]
fn a_typo_forty_levels_deep_is_found_after_any_two_forms() {
    let mut rng = fastrand::Rng::with_seed(1);
    assert_eq!(find_deep_typos(|forms| Vec::from_iter(rng.choice(forms).copied())), 4);
}

#[test]
#[ignore = "takes over a minute"]
fn a_typo_forty_levels_deep_is_found_in_any_mixture_of_forms() {
    assert_eq!(find_deep_typos(<[_]>::to_vec), 54);
}

/// A grammar that read anything twice at each level would never finish this. It gives the number of
/// mixtures that are wrong before the typo, such as `f ref (1)`.
fn find_deep_typos(mut innermost: impl FnMut(&[&'static str]) -> Vec<&'static str>) -> usize {
    let mut wrong_anyway = 0;
    for language in languages() {
        let forms = forms(&language);
        assert!(!forms.is_empty(), "add {language} to `FORMS`");
        for outer in &forms {
            for middle in &forms {
                for inner in innermost(&forms) {
                    let form = outer.replace('@', &middle.replace('@', inner));
                    // In Scheme, `|` is a name.
                    let typo = if language == "scheme" { "}" } else { "|" };
                    let text = nested(&form, 40, typo);
                    let place = format!(":1:{}\n", text.find(typo).unwrap() + 1);
                    let error = parse(&language, &text).unwrap_err();
                    if !error.to_string().contains(&place) {
                        let without_typo = parse(&language, &nested(&form, 2, "1"));
                        assert!(without_typo.is_err(), "{language}: {form}\n{error}");
                        wrong_anyway += 1;
                    }
                }
            }
        }
    }
    wrong_anyway
}

#[test]
fn the_grammars_stop_at_the_limit_on_nesting() {
    for language in languages() {
        // These repeat as a chain, which is not nesting.
        let is_chain = |form: &str| form.ends_with('@') && !form.starts_with(['l', 'i', 'u']);
        for form in forms(&language).into_iter().filter(|form| !is_chain(form)) {
            let error = parse(&language, &nested(form, 50_000, "1")).unwrap_err();
            assert_eq!(error.message(), "the program nests more than 5,000 levels deep", "{form}");
        }
    }
}

#[test]
fn comments_nest_to_any_depth() {
    for (language, form) in [("miniml", "(* @ *)"), ("curly", "#| @ |#"), ("scheme", "#| @ |#")] {
        let comment = nested(form, 200_000, "x");
        assert_eq!(piped(&format!("run --lang {language} -"), comment.clone() + " 7").ok(), "7\n");
        let error = parse(language, &comment[..comment.len() - 2]).unwrap_err();
        assert_eq!(
            (error.kind(), error.message()),
            (ErrorKind::Syntax, "this comment is never closed")
        );
    }
}

#[test]
fn a_hint_is_given_only_when_it_is_true() {
    for (language, text, hint) in [
        ("fun", "f(1 2)", ""),
        ("fun", "print(\"(\")", "Fun has no strings"),
        ("fun", "f(1 + (2 * 3)", "the `(` at 1:2 is not closed: it needs a `)`"),
        ("fun", "(1;; 2)", ""),
        ("fun", "1)", "this `)` closes nothing"),
        ("fun", "if a then 1 2 else 3", ""),
        ("fun", "if a then 1 2", "every `if` needs an `else`"),
        ("fun", "if a then 1; 2", "every `if` needs an `else`"),
        ("fun", "if a then 1 els 2", "did you mean `else`?"),
        ("fun", "if a 1 else 2", "`then` is missing here"),
        ("fun", "if a b then 1 else 2", ""),
        ("fun", "val in = 1", "`in` is a keyword, so it cannot be a name"),
        ("fun", "val x == 1", ""),
        ("fun", "x == 1", "Fun compares with a single `=`"),
        ("fun", "1 + -- lambda\n*", ""),
        ("miniml", "let x in 3", ""),
        ("fae", "1 + /* c */* 2", ""),
        ("fae", "1; )", "this `)` closes nothing"),
        ("fae", "val x = 1;", "a definition needs an expression after it"),
        ("fae", "(1;", "the `(` at 1:1 is not closed: it needs a `)`"),
        ("explicit-refs", "(f (f 1 2))", ""),
        ("explicit-refs", "-x", "a negation is written `(-e)`"),
        ("explicit-refs", "let (x) = 1 in x", ""),
        ("explicit-refs", "set x = newref(1)", ""),
        ("lambda", "λx x + 1", "a `.` ends the parameters: write `λx. …`"),
        ("lambda", "λx λy. x", "a `.` ends the parameters: write `λx. …`"),
        ("lambda", "lambda (x) x", "parameters take no parentheses: write `λx y. …`"),
        ("lambda", "λ. 2", "a function needs a parameter: write `λx. …`"),
        ("lambda", "λx, y. x", "only spaces go between parameters: write `λx y. …`"),
        ("lambda", "λx in. x", "`in` is a keyword, so it cannot be a name"),
        ("lambda", "f(1, 2)", "Lambda has no tuples: write a call as `f a b`"),
        ("lambda", "1 <> 2", "Lambda has no `!=` or `<>`: use `=`, and swap the branches"),
        ("lambda", "1 < 2 < 3", "to test both, write `if a < b then b < c else false`"),
        ("lambda", "1;\n(f\nx\ny)", INDENT_LINE_3),
        ("lambda", "\nlet a = f\n1 in a\nlet b = 2", INDENT_LINE_3),
        ("lambda", "f = (λx. x\ng = 2", "the `(` at 1:5 is not closed: it needs a `)`"),
        ("lambda", "1 +\n*", ""),
    ] {
        let message = parse(language, text).unwrap_err().to_string();
        let hints: Vec<_> =
            message.lines().filter_map(|line| Some(line.split_once("= hint: ")?.1)).collect();
        assert_eq!(hints.join("\n"), hint, "{message}");
    }
}

#[test]
fn parsing_counts_toward_the_limit_on_memory() {
    let dense = format!("head(list(7{}))", ",1".repeat(100_000));
    piped("run --max-memory 32M -", &dense)
        .says(3, &["error[limit]: parsing <stdin> needs more than 32 MiB", "--max-memory"]);
    assert_eq!(piped("run --max-memory 64M -", &dense).ok(), "--> 7\n");
    assert_eq!(on("run --max-memory 16K", "1 + 2").ok(), "--> 3\n");
}

#[cfg(target_os = "linux")]
#[test]
fn little_address_space_lowers_the_limit_on_nesting() {
    let confined = |program: String| {
        let script = "ulimit -v 100000; exec \"$0\" run --lang fun -e \"$1\"";
        let arguments = ["-c", script, env!("CARGO_BIN_EXE_cek"), &program];
        crate::support::command("sh").args(arguments).output().unwrap()
    };
    let deep = confined(nested("(@)", 5000, "1"));
    assert_eq!(deep.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&deep.stderr).contains("the system has no memory for more"));
    assert_eq!(confined("1".to_owned() + &" + (1)".repeat(5000)).stdout, b"--> 5001\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_transform_with_too_little_address_space_says_so() {
    let program = "val f(x) = x;; 1".to_owned() + &"+f(1)".repeat(12_000);
    let script = "ulimit -v 90000; exec \"$0\" cps -e \"$1\"";
    let arguments = ["-c", script, env!("CARGO_BIN_EXE_cek"), &program];
    let ran = crate::support::command("sh").args(arguments).output().unwrap();
    assert_eq!(ran.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("too little memory to transform"));
}
