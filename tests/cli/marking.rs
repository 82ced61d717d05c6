//! Following a slip through, naming its cause, and the other kinds of question.

use pretty_assertions::assert_eq;
use serde_json::{Value as Json, json};

use crate::support::{Scratch, on};

const ALL: &str = "--require expr,value,env,k";
const SCOPE: &str = "let val x = 1 in let val f(y) = x + y in let val x = 10 in f(2)";

/// The result of marking `hand_in` against the `program` in `file`.
fn marked(file: &str, program: &str, flags: &str, hand_in: &str) -> Json {
    let scratch = Scratch::new();
    scratch.write(file, program).write("work", hand_in);
    let ran = scratch.cek(format!("check work --format json --against {file} {flags}").trim());
    ran.json()["results"][0].take()
}

/// As `wrong 3, missing 5`.
pub fn mistakes(result: &Json) -> String {
    assert_ne!(result["status"], "error", "{result:#}");
    let each = |it: &Json| format!("{} {}", it["kind"].as_str().unwrap(), it["step"]);
    Vec::from_iter(result["mistakes"].as_array().unwrap().iter().map(each)).join(", ")
}

#[track_caller]
fn says(result: &Json, key: &str, phrase: &str) {
    assert!(result[key].to_string().contains(phrase), "{result:#}");
}

#[test]
fn a_slip_is_carried_unless_that_is_turned_off() {
    let work = "<2 * 3, p0, (_ + 4, p0) : Show>\n<2, p0, (_ * 3, p0) : (_ + 4, p0) : Show>\n\
        [(_ * 3, p0) : (_ + 4, p0) : Show, 2]\n<3, p0, (2 * _) : (_ + 4, p0) : Show>\n\
        [(2 * _) : (_ + 4, p0) : Show, 3]\n[(_ + 4, p0) : Show, 5]\n\
        <4, p0, (5 + _) : Show>\n[(5 + _) : Show, 4]\n[Show, 9]\n=> 9";
    let carried = marked("p.fun", "2 * 3 + 4", ALL, work);
    assert_eq!((mistakes(&carried), &carried["carried"]), ("wrong 6".into(), &json!([7, 8, 9])));
    let strict = marked("p.fun", "2 * 3 + 4", "--no-carry", work);
    assert_eq!(mistakes(&strict), "wrong 6, wrong 7, wrong 8, wrong 9");
    assert_eq!(strict["carried"], json!([]));

    let slips_twice = marked("p.fun", "2 * 3 + 4", ALL, &work.replace('9', "8"));
    assert_eq!(mistakes(&slips_twice), "wrong 6, wrong 9");
    let returns = work.replace("(5 + _)", "(6 + _)").replace('9', "10");
    let returns = marked("p.fun", "2 * 3 + 4", ALL, &returns);
    assert_eq!((mistakes(&returns), &returns["carried"]), ("wrong 6".into(), &json!([])));
}

#[test]
fn steps_that_a_slip_avoids_are_missing() {
    let frame = "(if _ then 1 + 2 else 0, p0) : Show";
    let work = format!(
        "if <true, p0, {frame}>\nconst [{frame}, false]\nif-false <0, p0, Show>\nconst [Show, 0]"
    );
    let result = marked("p.fun", "if true then 1 + 2 else 0", ALL, &work);
    let kinds = Vec::from_iter(mistakes(&result).split(", ").map(|it| it[..1].to_owned()));
    assert_eq!(kinds.concat(), "wmmmm");
    assert_eq!(result["score"], json!({"right": 4, "total": 9}));
}

#[test]
fn the_first_mistake_is_matched_with_another_semantics() {
    let call = "(lambda (x) 5)(1 + 2)";
    for (program, flags, student, resembles, phrase) in [
        (SCOPE, "", "--scope dynamic", ["dynamic", "value"], "that is dynamic scope"),
        (SCOPE, "--scope dynamic", "", ["lexical", "value"], "that is lexical scope"),
        (
            call,
            "",
            "--passing name",
            ["lexical", "name"],
            "without evaluating it; that is call by name",
        ),
        (
            call,
            "--passing name",
            "",
            ["lexical", "value"],
            "before the call; that is call by value",
        ),
    ] {
        let work = on(format!("trace --lang fun {student}").trim(), program).ok();
        let result = marked("p.fun", program, flags, &work);
        let [scope, passing] = resembles;
        assert_eq!(result["resembles"], json!({"scope": scope, "passing": passing}));
        says(&result, "message", phrase);
    }
    let arithmetic = on("trace --lang fun", SCOPE).ok().replace("[Show, 3]", "[Show, 4]");
    assert_eq!(marked("p.fun", SCOPE, "", &arithmetic)["resembles"], Json::Null);
}

#[test]
fn feedback_is_in_the_students_notation_and_names() {
    let work = "<(\\x. x) (\\y. y), {}, mt>\n<\\x. x, {}, ar(\\y. y, {}, mt)>\n\
        <\\y. y, {}, fn(\\x. x, {}, mt)>\n<x, Inner, mt> where Inner = {x -> (\\y. y, {})}\n<x, Inner, mt>";
    let result = marked("p.lam", "(λx. x) (λy. y)", "--notation textbook", work);
    assert_eq!(mistakes(&result), "wrong 4");
    says(&result, "details", "⟨x, Inner, mt⟩");
    says(&result, "details", "Inner = {x ↦ (λy. y, ∅)}");

    let unnamed = marked("p.lam", "(λx. x) (λy. y)", "", work);
    assert_eq!(unnamed["kind"], "input");
    says(&unnamed, "message", "--notation textbook");
}

#[test]
fn only_marks_the_steps_that_trace_shows() {
    let program = "let val f(x) = x + 1 in f(f(1))";
    let work = on("trace --lang fun --only call", program).ok();
    let flags = "--only call --require expr,env,k";
    let right = marked("p.fun", program, flags, &work);
    assert_eq!((mistakes(&right), &right["score"]), ("".into(), &json!({"right": 2, "total": 2})));
    let wrong = marked("p.fun", program, flags, &work.replace("(x, 2)", "(x, 3)"));
    assert_eq!(wrong["score"], json!({"right": 1, "total": 2}));
}

#[test]
fn a_run_from_a_state_is_marked() {
    let state = "⟨x + y, {x ↦ 1, y ↦ 2}, op2(*, 5, mt)⟩";
    let flags = format!("--state --notation textbook {ALL}");
    let work = "E = {y -> 2, x -> 1}\nK = op2(*, 5, mt)\n<x, E, op1(+, y, E, K)>\n<1, E, op1(+, y, E, K)>\n\
        <y, E, op2(+, 1, K)>\n<2, E, op2(+, 1, K)>\n<3, E, K>\n<15, E, mt>";
    assert_eq!(mistakes(&marked("s.lam", state, &flags, work)), "");
    let slip = work.replace("<3,", "<4,").replace("15", "20");
    assert_eq!(mistakes(&marked("s.lam", state, &flags, &slip)), "wrong 5");
}

#[test]
fn a_trace_from_a_state_defines_every_continuation_that_it_names() {
    let state = "⟨1 + (let val y = x * x in y), (x, 2) : ρ0, (□ + 1, ρ0) : Show⟩";
    let work = on("trace --state --lang fun --passing name", state).ok();
    let flags = format!("--state --passing name {ALL}");
    assert_eq!(mistakes(&marked("s.fun", state, &flags, &work)), "");
}

#[test]
fn a_wrong_answer_never_passes() {
    let program = "(lambda (x) x)(1)";
    let right = "<lambda (x) x, p0, (_(1), p0) : Show>\n[(_(1), p0) : Show, F]  F = (lambda (x) x, p0)\n\
        <1, p0, F(_) : Show>\n[F(_) : Show, 1]\n<x, p1, Show>  p1 = (x, 1) : p0\n[Show, 1]\nAnswer: 1";
    assert_eq!(mistakes(&marked("p.fun", program, ALL, right)), "");
    for (old, new, first) in [
        ("F = (lambda (x) x, p0)", "", "wrong 2"),
        ("F = (lambda (x) x, p0)", "F = F", "wrong 2"),
        ("F = (lambda (x) x, p0)", "F = (lambda (x) ..., p0)", "wrong 2"),
        ("Show, F]", "Show, x]", "wrong 2"),
        ("p1 = (x, 1) : p0", "p1 = p1", "wrong 5"),
        ("p1 = (x, 1) : p0", "p1 = p2, p2 = p1", "wrong 5"),
        ("p1 = (x, 1) : p0", "p1 = {x -> 1, y -> 1}", "wrong 5"),
        ("<x, p1, Show>", "<x, p1, ...>", "wrong 5"),
        ("Answer: 1", "Answer: 2", "wrong 6"),
        ("Answer: 1", "=> 2", "wrong 6"),
        ("Answer: 1", "--> 2", "wrong 6"),
    ] {
        let result = marked("p.fun", program, ALL, &right.replace(old, new));
        assert!(mistakes(&result).starts_with(first), "{new}: {result:#}");
    }
}

#[test]
fn a_store_may_list_its_garbage_or_not() {
    let program = "begin newref(1); newref(2) end";
    let flags = "--from 8 --require store";
    for (store, expected) in [
        ("[a0 -> 1, a1 -> 2]", ""),
        ("{a1 = 2}", ""),
        ("[a0 -> 1]", "wrong 8"),
        ("[a0 -> 7, a1 -> 2]", "wrong 8"),
        ("[a1 -> 2, a2 -> 3]", "wrong 8"),
    ] {
        let result = marked("p.exr", program, flags, &format!("new [Show, a1, {store}]"));
        assert_eq!(mistakes(&result), expected, "{store}");
    }
}

#[test]
fn remarks_and_unmarked_columns_draw_warnings() {
    let table = "Rule used,Control (C),Mood\nleft,1,fine\nconst,1,\nright,2,\nconst,2,\ncompute,3,";
    let result = marked("p.fun", "1 + 2", "--require rule,expr,value", table);
    assert_eq!(mistakes(&result), "");
    says(&result, "warnings", "the column `Mood` is not marked");
    let result =
        marked("p.fun", "1 + 2", "", "left\nconst\nnow the other one\nright\nconst\ncompute");
    assert_eq!(mistakes(&result), "");
    says(&result, "warnings", "line 3 has a remark");
}

#[test]
fn a_json_hand_in_may_spell_code_as_the_program_may() {
    let work = r#"[{"expr": "\\x y. x"}, {"value": "(\\x y. x, ρ0)"}]"#;
    assert_eq!(mistakes(&marked("p.lam", "λx. λy. x", "", work)), "");
}

#[test]
fn a_students_state_may_be_ill_formed_cyclic_or_enormous() {
    let right =
        ["<1, p0, (_ + 2, p0) : Show>", "[(_ + 2, p0) : Show, 1]", "<2, p0, (1 + _) : Show>"];
    let rest = "[(1 + _) : Show, 2]\n[Show, 3]";
    let doubling = (1..60).map(|it| format!("e{it} = e{0} + e{0}\n", it - 1));
    for state in [
        "[(_ + 2, p0) : Show, ]".to_owned(),
        "[(true(_)) : Show, 1]".to_owned(),
        "[K, 1]  K = (_ + 2, p0) : K".to_owned(),
        "[(_ + 2, E) : Show, 1]  E = (x, 1) : E".to_owned(),
        "[F(_) : Show, F]  F = (lambda (x) x(x), p0)".to_owned(),
        format!("[{}Show, 1]", "(_ + 2, p0) : ".repeat(20_000)),
        format!("[Show, {}1{}]", "[".repeat(20_000), "]".repeat(20_000)),
        format!("[(_ + 2, p0) : Show, {}]", "9".repeat(100_000)),
        format!("<e59, p0, Show>\ne0 = 1 + 2\n{}", String::from_iter(doubling)),
    ] {
        let work = [right[0], &state, right[2], rest].join("\n");
        let result = marked("p.fun", "1 + 2", ALL, &work);
        assert_eq!(mistakes(&result), "wrong 2", "{}", &state[..state.len().min(60)]);
    }
}

#[test]
fn a_configuration_may_lack_its_brackets_or_be_in_columns() {
    let states = [
        ["1 + 2", "{}", "mt"],
        ["1", "{}", "op1(+, 2, {}, mt)"],
        ["2", "{}", "op2(+, 1, mt)"],
        ["3", "{}", "mt"],
    ];
    let lay_out = |line: fn([&str; 3]) -> String| states.map(line).join("\n");
    let korea = "({} |- 1 + 2) :: [] || nil\nAdd1 ({} |- 1) :: ({} |- 2) :: (+) :: [] || nil\n\
        ({} |- 2) :: (+) :: [] || 1 :: nil\n(+) :: [] || 2 :: 1 :: nil\nAdd2 [] || 3 :: nil";
    let oxford = "(1, {}, (_ + 2, {}) : halt)\n[(_ + 2, {}) : halt, 1]\n(2, {}, (1 + _) : halt)\n\
        ((1 + _) : halt, 2)\ncompute (halt, 3)";
    for (notation, work, last) in [
        ("textbook", lay_out(|[c, e, k]| format!("({c}, {e}, {k})")), 3),
        ("textbook", lay_out(|[c, e, k]| format!("{c}, {e}, {k}")), 3),
        ("textbook", lay_out(|[c, e, k]| format!("C = {c}, E = {e}, K = {k}")), 3),
        (
            "textbook",
            "C       E    K\n".to_owned() + &lay_out(|[c, e, k]| format!("{c:8}{e:5}{k}")),
            3,
        ),
        ("korea", korea.to_owned(), 4),
        ("oxford", oxford.to_owned(), 5),
    ] {
        let flags = format!("--notation {notation} {ALL}");
        assert_eq!(mistakes(&marked("p.lam", "1 + 2", &flags, &work)), "", "{work}");
        let wrong = marked("p.lam", "1 + 2", &flags, &work.replace('3', "9"));
        assert_eq!(mistakes(&wrong), format!("wrong {last}"), "{work}");
    }
}

#[test]
fn a_stated_answer_is_compared_however_it_is_put() {
    let rules = "app\nlambda\narg\nlambda\ncall\nvar\n";
    for (answer, expected) in
        [("Answer: \\y. y", ""), ("Answer: \\x. x x", "wrong 6"), ("=> λx. x x", "wrong 6")]
    {
        let result = marked("p.lam", "(λx. x) (λy. y)", "", &format!("{rules}{answer}"));
        assert_eq!(mistakes(&result), expected, "{answer}");
    }
    let rules = "left\nconst\nright\nconst\ncompute\n";
    for answer in ["Answer: 1 + 2 = 3", "Final answer:\n3", "Ans: 3", "So the result is 3."] {
        let work = format!("{rules}{answer}");
        assert_eq!(mistakes(&marked("p.fun", "1 + 2", "", &work)), "", "{answer}");
        assert_eq!(
            mistakes(&marked("p.fun", "1 + 2", "", &work.replace('3', "4"))),
            "wrong 5",
            "{answer}"
        );
    }
}

#[test]
fn more_right_answers_as_students_type_them() {
    let abbreviated = "Let I = \\y.y\nand E = {}\n<(\\x.x) I, E, mt>\napp <\\x.x, E, ar(I, E, mt)>\n\
        arg <I, E, fn(\\x.x, E, mt)>\ncall <x, {x -> (I, E)}, mt>\nvar <I, E, mt>";
    let flags = "--notation textbook --require rule,expr,value,env,k";
    assert_eq!(mistakes(&marked("p.lam", "(λx. x) (λy. y)", flags, abbreviated)), "");

    let holes = "<\\x.x | {} | ([ ] 1 {})>\n<clos(\\x.x, {}) | {} | ([] 1 {})>\n<1 | {} | (clos(\\x.x, {}) [])>\n\
        <x | {x -> 1} | nil>\n<1 | {x -> 1} | nil>";
    assert_eq!(
        mistakes(&marked("p.lam", "(λx. x) 1", &format!("--notation birmingham {ALL}"), holes)),
        ""
    );

    let json =
        r#"[{"expr": "1", "env": "{}", "k": "([] + 2, {}) : Show"}, {"value": "1", "k": "Show"}]"#;
    assert_eq!(mistakes(&marked("p.lam", "1 + 2", "--to 2", json)), "wrong 2");
}

#[test]
fn cells_may_have_other_stems_and_a_wrong_address_costs_one_mark() {
    let program = "let x = 1 in let y = 2 in x";
    let work = "<1, {}, (let x = _ in let y = 2 in x, {})>\n[(let x = _ in let y = 2 in x, {}), 1]\n\
        <let y = 2 in x, {x -> l0}, Show, {l0 -> 1}>\n<2, {x -> l0}, (let y = _ in x, {x -> l0}), {l0 -> 1}>\n\
        [(let y = _ in x, {x -> l0}), 2, {l0 -> 1}]\n<x, {x -> l0, y -> l1}, Show, {l0 -> 1, l1 -> 2}>\n\
        [Show, 1, l0 = 1, l1 = 2]";
    let flags = "--require expr,value,env,k,store";
    assert_eq!(mistakes(&marked("p.imr", program, flags, work)), "");
    let from_one = work.replace("l1", "a2").replace("l0", "a1");
    assert_eq!(mistakes(&marked("p.imr", program, flags, &from_one)), "wrong 3");
}

#[test]
fn the_last_update_of_a_name_hides_the_others() {
    let program = "let val x = 1 in let val x = 2 in x";
    for (env, expected) in [
        ("{}[x -> 1][x -> 2]", ""),
        ("{x -> 2, x -> 1}", ""),
        ("{x -> 1, x -> 2}", ""),
        ("{}[x -> 2][x -> 1]", "wrong 6"),
        ("{x -> 2}[x -> 1]", "wrong 6"),
        ("p0[x -> 2, x -> 1]", "wrong 6"),
    ] {
        let result = marked("p.fun", program, "--from 6 --to 6", &format!("<x, {env}, Show>"));
        assert_eq!(mistakes(&result), expected, "{env}");
    }
}

#[test]
fn a_closure_may_be_named_after_its_function_and_is_still_compared() {
    let work = "<f(1), p1, halt> where p1 = {f -> f}, f = (lambda (n) n, p1)";
    let mark = |work: &str| mistakes(&marked("p.fun", "let rec f(n) = n in f(1)", "--to 1", work));
    assert_eq!(mark(work), "");
    assert_eq!(mark(&work.replace("n, p1)", "n + 5, p1)")), "wrong 1");
    let closure = "[Show, F]  F = <lambda (y) y, x = 1>";
    assert_eq!(
        mistakes(&marked("p.fun", "let val x = 1 in lambda (y) y", "--from 4", closure)),
        ""
    );
}

#[test]
fn a_thunk_needs_a_definition() {
    let work = "<lambda (x) x, {}, (_(1+2), {})>\n[(_(1+2), {}), F]  F = (lambda (x) x, {})\n\
        [F(_) : halt, T1]  T1 -> delay(1+2, {})\n<x, {x -> T1}, halt>";
    let flags = format!("--passing need --to 4 {ALL}");
    let mark = |work: &str| mistakes(&marked("p.fun", "(lambda (x) x)(1 + 2)", &flags, work));
    assert_eq!(mark(work), "");
    assert_eq!(mark(&work.replace("T1 -> delay(1+2, {})", "").replace("T1", "t1")), "wrong 3");
}

#[test]
fn a_courses_punctuation_may_be_left_out_or_added() {
    let utah = "interp expr = x, ds = (aSub x (numV 1) (mtSub)), k = (mtK)\ncontinue k = (mtK), v = (numV 1)";
    let eopl = "(value-of/k if true then x else 0 [x=(num-val 1)][] (end-cont))";
    let captured = "[(c1 _) : K, K]  K = (+ 1 _) : Show";
    let ascii = "<(@) :: _ || 1 :: <\\n.n, {}> :: nil>";
    let object = r#"[{"expr": "x", "env": {"x": 1}}]"#;
    for (file, program, flags, work) in [
        ("p.lam", "(λx. x) 1", "--notation utah --from 5", utah),
        ("p.exr", "let x = 1 in if true then x else 0", "--notation eopl --from 3 --to 3", eopl),
        ("p.scm", "(+ 1 (call/cc (lambda (k) 2)))", "--from 6 --to 6", captured),
        ("p.lam", "(λx. x) 1", "--from 5 --to 5", object),
        ("p.scm", "((lambda (n) n) 1)", "--notation korea --from 3 --to 3", ascii),
    ] {
        assert_eq!(mistakes(&marked(file, program, flags, work)), "", "{work}");
        let wrong = work.replace(" 1", " 7");
        assert!(mistakes(&marked(file, program, flags, &wrong)).starts_with("wrong"), "{wrong}");
    }
}

#[test]
fn a_courses_own_notation_is_marked() {
    let scratch = Scratch::new();
    let notation =
        "[state]\neval = '($expr, $env) ▹ $k'\napply = '$value ◃ $k'\n[k]\nother = '$frame · $k'";
    let work = "left (1, {}) ▹ (_ + 2, {}) · halt\nconst 1 ◃ (_ + 2, {}) · halt\n\
        right (2, {}) ▹ (1 + _) · halt\nconst 2 ◃ (1 + _) · halt\ncompute 4 ◃ halt";
    scratch.write("own.toml", notation).write("p.lam", "1 + 2").write("work", work);
    let ran = scratch.cek(&format!("check work --against p.lam --notation own.toml {ALL}"));
    ran.says(1, &["(5/6): step 5 is wrong", "3 ◃ Show"]);
}

#[test]
fn the_end_of_a_wrapped_step_is_no_tables_header() {
    let work = "0 start <c + 1,\n    {}, mt>\n1 left <c, {}, op1(+, 1,\n    E, K\n    )>  where E = {}, K = mt";
    assert_eq!(mistakes(&marked("p.lam", "c + 1", "--notation textbook --to 1", work)), "");
}

#[test]
fn the_program_above_a_markdown_table_is_no_step() {
    let program = "3 orelse 1 < 2";
    let work = on("trace --lang fun --format markdown", program).ok();
    assert_eq!(mistakes(&marked("p.fun", program, ALL, &work)), "");
}
