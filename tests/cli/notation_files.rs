//! Notation files as lecturers write them, mistakes included.

use crate::support::{Ran, Scratch, on};

fn trace(file: impl AsRef<[u8]>) -> Ran {
    let scratch = Scratch::new();
    scratch.write("n.toml", file).write("p.lam", "(λx. x) 1");
    scratch.cek("trace --notation n.toml p.lam")
}

#[test]
fn a_mistake_is_located_and_says_what_could_stand_there() {
    let cases: &[(&str, &[&str])] = &[
        (
            "[k]\napp = '⟨ar($argument, $k)⟩'",
            &["2:12", "`k.app` has no part `$argument`", "`$arg`, `$env`"],
        ),
        ("[k]\nempty = '$k'", &["2:10", "it has no parts"]),
        ("[k]\napp = '$k $k'", &["2:11", "`$k` twice"]),
        ("[k]\naap = 'x'", &["2:1", "no rule `aap`", "did you mean `app`", "`other`"]),
        ("[k]\nconst = 'x'", &["2:1", "pushes no frame", "`app`"]),
        ("[k]\n'app +' = 'x'", &["2:1", "`app` has no operator", "`left`"]),
        ("[k]\nleft + = 'x'", &["n.toml:2:", "goes in quotes"]),
        ("[k]\nempty = “mt”", &["n.toml:2:", "straight quotes"]),
        ("[value]\nclosure = \"\\$param\"", &["n.toml:2:", "single quotes"]),
        ("[state]\nevaluate = 'x'", &["2:1", "no key `state.evaluate`", "`eval`, `apply`"]),
        ("[state]\nskip = ['const']", &["2:1", "goes at the top of the file"]),
        ("[rules]\nnames = false", &["2:1", "goes at the top of the file"]),
        ("name = false", &["1:1", "did you mean `names`"]),
        ("names = 'no'", &["1:9", "`true` or `false`"]),
        ("state = 1", &["1:9", "`[state]`"]),
        ("skip = 'const'", &["1:8", "a list of rules"]),
        ("skip = ['const', 'lamda']", &["1:18", "did you mean `lambda`"]),
        ("skip = ['start']", &["1:9", "cannot be skipped"]),
        ("extends = 'texbook'", &["1:11", "did you mean `textbook`"]),
        ("[env]\nempty = '∅'", &["1:2", "either `extend`, or else `map` and `binding`"]),
        ("[env]\nmap = '{$bindings}'", &["1:2", "replaces the inherited one whole"]),
        ("[rules]\napp = ''", &["2:7", "1 to 24 characters"]),
        ("[k]\nempty = \"\\u001b[2J\"", &["2:9", "control character U+001B"]),
        ("[k]\nempty = 'a'\nempty = 'b'", &["3:1", "duplicate key"]),
    ];
    for (file, phrases) in cases {
        let ran = trace(file);
        ran.says(2, &[&["error[input]"], *phrases].concat());
        assert!(!ran.stderr.contains('\u{1b}'));
    }
}

#[test]
fn a_notation_that_cannot_be_found_is_an_input_error() {
    on("trace --notation texbook", "1").says(2, &["did you mean `textbook`", "`korea`"]);
    on("trace --notation absent.toml", "1").says(2, &["cannot read absent.toml"]);
    trace(format!("# {}", "x".repeat(70_000))).says(2, &["the limit for a notation"]);
    trace(format!("skip = {}", "[".repeat(60_000))).says(2, &["error[input]"]);
    trace(format!("[k]\nempty = '{}'", "x".repeat(201))).says(2, &["at most 200 characters"]);
    trace([0, 1, 2, 0, 0, 3]).says(2, &["error[input]"]);
}

#[test]
fn a_template_that_drops_something_draws_a_warning_and_still_works() {
    let cases = [
        ("[k]\napp = 'ar($arg, $k)'", "n.toml:2:1: `k.app` leaves out `$env`", "ar(1, Show)"),
        ("[k]\nother = '$frame'", "`k.other` leaves out `$k`", "⟨λx. x, ρ0, (□ 1, ρ0)⟩"),
        ("[state]\neval = '$expr'", "leaves out `$env` and `$k`", "call    x"),
        ("[value]\nclosure = 'λ$param/$env'", "`value.closure` leaves out `$code`", "λx/ρ0"),
        ("[value]\nnumber = 'n$value'", "2:1: in `value.number`, `$value` runs into", "[Show, n1]"),
        (
            "extends = 'textbook'\n[state]\napply = 'R($value, $k)'",
            "3:1: closures are still written",
            "R(1, mt)",
        ),
        ("[stack]\narg = '$function $stack'", "`state.eval` leaves out `$stack`", "[Show, 1]"),
        ("[k]\n'right +' = 'op($left, $k)'\n'right *' = 'op($left, $k)'", "are alike", "[Show, 1]"),
        (
            "extends = 'textbook'\nskip = ['const']",
            "n.toml:2:1: the step `lambda` would repeat",
            "mt⟩",
        ),
    ];
    for (file, warning, line) in cases {
        trace(file).says(0, &["warning: ", warning, line]);
    }
}

#[test]
fn a_dollar_is_written_twice_and_all_else_is_itself() {
    trace("[k]\nempty = '$$k $ $1 {} \\ %s'").says(0, &[r"[$k $ $1 {} \ %s, 1]"]);
}

#[test]
fn a_file_may_be_saved_as_windows_saves_it() {
    let text = "\u{feff}[k]\r\nempty = \"κ₀\"\r\n";
    trace(text).says(0, &["[κ₀, 1]"]);
    trace(text.replace(' ', "\u{a0}")).says(0, &["[κ₀, 1]"]);
    trace(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))).says(0, &["[κ₀, 1]"]);
}

#[test]
fn every_key_and_every_part_keeps_its_meaning() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "fun",
            "val a = (lambda (x) -x)(2 * 3)",
            &[
                "0 start E(val a = (lambda (x) -x)(2 * 3), init, end, bottom, σ0)",
                "C(lambda (x) -x, init, app(2 * 3, init, def(a, end)), bottom, σ0)",
                "E(2, init, times(3, init, arg(def(a, end))), push(clo(x, -x, init), bottom), σ0)",
                "right(*, num(2), arg(",
                "Times A(num(6), init, ",
                "Beta E(-x, val(x, num(6), init), def(a, end), ",
                "unary(-, def(a, end))",
            ],
        ),
        (
            "fun",
            "let val c = new() in c := 0; while !c < 1 do c := 1 orelse 2",
            &[
                "other((?!(), init), let(c, c := 0; while !c < 1 do c := 1 orelse 2, init, end))",
                "left(:=, 0, val(c, a1, init), seq(while !c < 1 do c := 1 orelse 2, val(c, a1, init), end))",
                "A(bool(true), val(c, a1, init), test(!c < 1, c := 1 orelse 2, val(c, a1, init), end), bottom, σ2)",
                "orelse(2, val(c, a1, init), right(:=, a1, body(!c < 1, c := 1 orelse 2, ",
            ],
        ),
        (
            "fae",
            "if (true && false || true) 1 else 2",
            &["and(false, init, or(true, init, if(1, 2, init, end)))"],
        ),
        ("fae", "vcc k; k", &["A(cont(end, bottom), "]),
        (
            "mfae",
            "var x = 1; x = x += 2",
            &[
                "old(x, +=, 2, loc(x, a0, init), set(x, loc(x, a0, init), end))",
                "new(x, +=, num(1), ",
            ],
        ),
        ("miniml", "let rec x = 1 in 2", &["rec(x, 2, ρ1, end)", "ρ1 = val(x, ?, init)"]),
        ("explicit-refs", "unpair (x, y) = pair(1, 2) in x", &["unpair(x, y, x, init, end)"]),
        (
            "explicit-refs",
            "{a = 1; b = 2}.a",
            &[
                "record(({a = ?!; b = 2}, init), field(a, init, end))",
                "next(({a = num(1); b = ?!}, init), ",
            ],
        ),
        (
            "scheme",
            "`(,(apply - '(1 2)) ,@(map - '(2)))",
            &["quote((`(,?! ", "apply((- num(1) ?!), ", "each((cons (- ?!) "],
        ),
        ("lambda --passing need", "(λx. x) 1", &["update(t1, end)"]),
        ("lambda --scope dynamic", "(λx. x) (λy. y)", &["val(x, fun(λy. y), init)"]),
    ];
    for (language, program, phrases) in cases {
        let flags = format!(
            "trace --full --notation tests/frozen/notations/every-key.toml --lang {language}"
        );
        let ran = on(&flags, program);
        assert_eq!(ran.stderr, "");
        let stdout = ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
        Ran { stdout, ..ran }.says(0, phrases);
    }
}
