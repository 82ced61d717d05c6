//! `cek parse`

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Scratch, cek, on, piped};

#[test]
fn the_json_has_a_header_and_a_node_for_each_phrase() {
    let program = "val f(x, y) = -x div 123456789012345678901234567890;; f()";
    let negated = json!({"tag": "unary", "op": "negate", "operand": {"tag": "var", "name": "x"}});
    let big = json!({"tag": "int", "value": "123456789012345678901234567890"});
    let body = json!({"tag": "binary", "op": "div", "left": negated, "right": big});
    let function = json!({"tag": "lambda", "params": ["x", "y"], "body": body});
    assert_eq!(
        on("parse --format json --passing need", program).json(),
        json!({
            "format": "cek-tree",
            "version": 1,
            "language": "fun",
            "semantics": {"scope": "lexical", "passing": "need"},
            "phrases": [
                {"tag": "define", "name": "f", "value": function},
                {"tag": "call", "function": {"tag": "var", "name": "f"}, "args": []},
            ],
        })
    );
}

#[test]
fn sugar_has_the_tree_of_what_it_stands_for() {
    for (language, sugar, plain) in [
        ("lambda", "λx y. x == y", "λx. (λy. x = y)"),
        ("miniml", "let f a b = ~-a in f", "let f = fun a -> fun b -> -a in f"),
        ("curly", "{let {[x 1]} {f x 2}}", "{letvar x 1 {{f x} 2}}"),
        ("eopl", "list(1, 2)", "cons(1, cons(2, emptylist))"),
        ("scheme", "(cond [a 1] [else (cons-stream 1 2)])", "(if a 1 (cons 1 (delay 2)))"),
    ] {
        let tree = |text| on(&format!("parse --format json --lang {language}"), text).ok();
        assert_eq!(tree(sugar), tree(plain));
    }
}

#[test]
fn only_an_operator_that_the_program_binds_is_rebindable() {
    let text = on("parse", "let val (+) = (-) in 1 + 2 * 3").ok();
    assert!(text.contains("body: binary + rebindable=(+)\n") && text.contains("right: binary *\n"));
}

#[test]
fn a_string_stays_text() {
    let program = "\"a\u{1b}[2J\u{9b}\\n\"";
    assert_eq!(on("parse --lang scheme", program).ok(), "string \"a\\u001b[2J\\u009b\\n\"\n");
    let ran = on("parse --lang scheme --format json", program);
    assert_eq!(ran.json()["phrases"][0]["value"], "a\u{1b}[2J\u{9b}\n");
    assert!(!ran.stdout.trim_end().contains(char::is_control));
}

#[test]
fn depth_costs_no_stack_and_no_quadratic_space() {
    let chain = vec!["1"; 100_001].join("+");
    let json = piped("parse --lang fun --format json -", &chain).ok();
    assert_eq!(json.matches(r#"{"tag":"binary","op":"+","left":"#).count(), 100_000);
    assert_eq!(json.matches('{').count(), json.matches('}').count());

    let nested = "λx. ".repeat(4_999) + "x";
    let text = piped("parse --lang lambda -", nested).ok();
    assert_eq!(text.lines().last().unwrap().trim_start(), "[4999] body: var x");
    assert!(text.lines().all(|line| line.len() < 100));
}

#[test]
fn a_file_gets_the_format_of_its_extension_and_is_never_the_program() {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1");
    assert_eq!(scratch.cek("parse p.fun -o t.json").ok(), "");
    assert_eq!(scratch.json("t.json")["phrases"], json!([{"tag": "int", "value": "1"}]));
    scratch.cek("parse p.fun -o p.fun").says(2, &["the program itself"]);
    scratch.cek("parse p.fun -o t.pdf").says(2, &["cannot write a PDF"]);
    on("parse --lang fun", "1 +").says(2, &["error[syntax]"]);
}

#[test]
fn the_tree_has_a_schema_of_its_own() {
    assert_eq!(cek(&["schema", "--tree"]).json()["properties"]["format"]["const"], "cek-tree");
    assert_eq!(cek(&["schema"]).json()["properties"]["format"]["const"], "cek-trace");
}
