//! The text trace, and the flags that shape a trace.

use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};
use unicode_width::UnicodeWidthStr;

use crate::support::{Scratch, on, piped};

const IDENTITY: &str = "(lambda (x) x)(1)";

#[test]
fn the_identity_reads_as_on_the_whiteboard() {
    let expected = "\
0  start   ⟨(lambda (x) x)(1), ρ0, Show⟩
1  app     ⟨lambda (x) x, ρ0, (□(1), ρ0) : Show⟩
2  lambda  [(□(1), ρ0) : Show, (lambda (x) x, ρ0)]
3  arg     ⟨1, ρ0, ((lambda (x) x, ρ0)(□)) : Show⟩
4  const   [((lambda (x) x, ρ0)(□)) : Show, 1]
5  call    ⟨x, ρ1, Show⟩                                  ρ1 = (x, 1) : ρ0
6  var     [Show, 1]
--> 1
";
    assert_eq!(on("trace", IDENTITY).ok(), expected);
}

#[test]
fn no_line_is_wider_than_a_pipe() {
    let name = "名".repeat(70);
    let number = "9".repeat(200);
    let program = format!(
        "rec {name}(n, a, b) = if n = 0 then list(a, b, a, b, {name}) else {number} : {name}(n - 1, b, a * {number});;
         val c = new();; c := {name}(12, 1, 2); print(!c)"
    );
    for flags in ["trace", "trace --explain", "trace --ascii --explain", "trace --from 200"] {
        let trace = on(flags, &program).ok();
        assert!(trace.lines().count() > 100);
        assert_eq!(trace.lines().find(|line| line.width() > 100), None);
        assert_eq!(trace.is_ascii(), flags.contains("ascii"));
    }
    assert!(!on("trace --full", &program).ok().contains('…'));
}

#[test]
fn changes_are_noted_beside_their_steps() {
    let program = "val c = new();; c := 8;; 1 + (2 * (3 - 4))";
    on("trace", program)
        .says(0, &["σ1 = [a1 ↦ ?]", "σ2 = σ1[a1 ↦ 8]", "(2 * □) : k", "ρ1 = (c, a1) : ρ0"]);
    on("trace --explain", program).says(0, &["Write 8 into the cell a1.", "`3 - 4` is -1"]);
    on("trace --full", program).says(0, &["(3 - □) : (2 * □) : (1 + □) : Show", "σ2 = [a1 ↦ 8]"]);
}

#[test]
fn an_operator_steps_as_a_call_only_once_it_is_rebound() {
    let rules = |program| {
        let trace = on("trace --format json", program).json();
        trace["steps"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["rule"].as_str().unwrap().to_owned() + " ")
            .collect::<String>()
    };
    assert!(rules("let val (+) = (+) in 1 + 2").ends_with("bind left const right const compute "));
    assert!(
        rules("let val (+) = (*) in 1 + 2")
            .ends_with("bind app var arg const arg const primitive ")
    );
    assert_eq!(
        on("run", "val x = 1;; val x = fail();; val (+) = fail();; x + x").ok(),
        "--- x = 1\n*failed*\n*failed*\n--> 2\n"
    );
}

#[test]
fn json_lines_hold_the_same_records_as_json() {
    let mut whole = on("trace --format json", IDENTITY).json();
    let lines: Vec<Json> = on("trace --format jsonl", IDENTITY)
        .ok()
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    let keys = whole.as_object_mut().unwrap();
    let result = keys.shift_remove("result").unwrap();
    let steps = keys.shift_remove("steps").unwrap();
    assert_eq!(
        result,
        json!({"status": "value", "steps": 6, "value": {"type": "int", "text": "1"}, "output": "--> 1\n"})
    );
    assert_eq!(lines, [&[whole][..], steps.as_array().unwrap(), &[result]].concat());
}

#[test]
fn reformatting_changes_only_the_source_and_the_spans() {
    let steps = |program| {
        let lines = on("trace --format jsonl", program).ok();
        let without_spans = |line: &str| {
            line.split("\"span\":[")
                .map(|piece| piece.split_once(']').map_or(piece, |(_, rest)| rest))
                .collect::<String>()
        };
        lines.lines().skip(1).map(without_spans).collect::<Vec<_>>()
    };
    assert_eq!(
        steps("val f(x)=x*2+1;;f(3)"),
        steps("-- twice\nval f( x ) =\n\t((x * 2)) + (1) ;;\n>>> (f)((003));;")
    );
}

#[test]
fn a_trace_stands_for_its_program_and_semantics() {
    let trace = on(
        "trace --format json --lang miniml --scope dynamic",
        "let x = 1 in let f y = x + y in let x = 2 in f 3",
    )
    .ok();
    assert_eq!(piped("run -", &trace).ok(), "5\n");
    assert_eq!(piped("run - --scope lexical", &trace).ok(), "4\n");
}

#[test]
fn the_output_file_implies_the_format_and_never_replaces_the_program() {
    let scratch = Scratch::new();
    scratch.write("p.fun", IDENTITY).cek("trace p.fun --from 2 --to 4 -o p.json").ok();
    let trace = scratch.json("p.json");
    assert_eq!(
        (&trace["from"], &trace["to"], &trace["steps"][0]["step"]),
        (&json!(2), &json!(4), &json!(2))
    );
    assert_eq!(trace["result"], json!({"status": "stopped", "steps": 4, "output": ""}));
    scratch.cek("trace p.fun -o p.fun").says(2, &["error[input]"]);
    assert_eq!(scratch.read("p.fun"), IDENTITY);
}

#[test]
fn long_integers_are_shortened_but_kept_exactly() {
    let trace = on("trace --format json", &format!("1{} + 1", "0".repeat(99))).json();
    let last = &trace["steps"][5];
    assert!(last["value"]["text"].as_str().unwrap().contains('…'));
    assert_eq!(
        last["integers"],
        json!([{"id": last["value"]["id"], "digits": format!("1{}1", "0".repeat(98))}])
    );
}
