//! `cek trace --notation`. The lines that are expected here were worked out from the notations' files.

use std::collections::HashSet;

use fancy_regex::Regex;
use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch, cek, gallery_programs, on, run_in};

const BUILT_IN: [&str; 6] = ["oxford", "textbook", "birmingham", "korea", "utah", "eopl"];

const FACTORIAL: &str = "let rec f = λn. if n = 0 then 1 else n * f (n - 1) in f 9";

/// The rows of a trace, with single spaces.
fn rows(ran: Ran) -> Vec<String> {
    ran.ok().lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn lambda(flags: &str, program: &str) -> Vec<String> {
    rows(on(&format!("trace --lang lambda --notation {flags}"), program))
}

/// Runs `cek trace FLAGS -e PROGRAM` in the notation of a `file`.
fn with_file(file: &str, flags: &str, program: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write("n.toml", file);
    let words = ["trace", "--notation", "n.toml", "-e", program].into_iter();
    run_in(scratch.path(), &Vec::from_iter(words.chain(flags.split_whitespace())), b"")
}

#[test]
fn textbook_keeps_values_in_the_control() {
    let expected = [
        "0 start ⟨(λx. x) (λy. y), ∅, mt⟩",
        "1 app ⟨λx. x, ∅, ar(λy. y, ∅, mt)⟩",
        "2 arg ⟨λy. y, ∅, fn(λx. x, ∅, mt)⟩",
        "3 call ⟨x, {x ↦ (λy. y, ∅)}, mt⟩",
        "4 var ⟨λy. y, ∅, mt⟩",
        "λy. y",
    ];
    assert_eq!(lambda("textbook", "(λx. x) (λy. y)"), expected);
}

#[test]
fn utah_tags_numbers_and_has_a_frame_for_each_operator() {
    let expected = [
        "0 start interp expr = {+ 1 {* 2 3}} ds = (mtSub) k = (mtK)",
        "1 left interp expr = 1 ds = (mtSub) k = (addSecondK {* 2 3} (mtSub) (mtK))",
        "2 const continue k = (addSecondK {* 2 3} (mtSub) (mtK)) v = (numV 1)",
        "3 right interp expr = {* 2 3} ds = (mtSub) k = (doAddK (numV 1) (mtK))",
        "4 left interp expr = 2 ds = (mtSub) k = (frameK ({* □ 3}, (mtSub)) (doAddK (numV 1) (mtK)))",
    ];
    assert_eq!(rows(on("trace --notation utah --full", "{+ 1 {* 2 3}}"))[..5], expected);
}

#[test]
fn eopl_has_the_continuations_of_the_book() {
    let program = "if zero?((proc (x) { x } 1) - 1) then 2 else 3";
    on("trace --lang explicit-refs --notation eopl --full", program).says(
        0,
        &[
            "(value-of/k «proc (x) { x }» ρ0 (rator-cont «1» ρ0 (diff1-cont «1» ρ0 (zero1-cont ",
            "(rand-cont (proc-val (procedure x «x» ρ0)) ",
            "(value-of/k «x» [x=(num-val 1)]ρ0 ",
            "(diff2-cont (num-val 1) ",
            "(apply-cont (if-test-cont «2» «3» ρ0 (end-cont)) (bool-val true))",
        ],
    );
}

#[test]
fn the_last_line_shows_the_answer_once() {
    assert_eq!(lambda("textbook", "7"), ["0 start ⟨7, ∅, mt⟩", "7"]);
    // Here the value is not written as its expression was, so its step is shown after all.
    let skipping = with_file("skip = ['const']", "--lang lambda", "7");
    assert_eq!(rows(skipping), ["0 start ⟨7, ρ0, Show⟩", "1 const [Show, 7]", "7"]);
    // Nor has any line shown the expression, if the step before was skipped too.
    let file = "extends = 'textbook'\nskip = ['const', 'lambda', 'call']";
    assert_eq!(rows(with_file(file, "--lang lambda", "(λx. 7) 1"))[3], "3 const ⟨7, {x ↦ 1}, mt⟩");
    let phrases = rows(on("trace --notation textbook", "1;; 2"));
    assert_eq!(phrases, ["0 start ⟨1, ∅, mt⟩", "--> 1", "1 start ⟨2, ∅, mt⟩", "--> 2"]);
}

#[test]
fn flags_and_errors_count_the_steps_that_are_shown() {
    let program = "(λx. λy. y) 1";
    let all = lambda("textbook", program);
    assert_eq!(all[3..], ["3 call ⟨λy. y, {x ↦ 1}, mt⟩", "λy. y"]);
    assert_eq!(lambda("textbook --to 3", program), all);
    assert_eq!(lambda("textbook --max-steps 3", program), all);
    assert_eq!(lambda("textbook --from 2 --to 2", program), [&all[2], "(stopped at step 2)"]);
    let trace =
        |flags: &str, program| on(&format!("trace --lang lambda --notation {flags}"), program);
    trace("textbook --max-steps 2", program).says(3, &["within 2 steps", "at step 2"]);
    trace("textbook --from 4", program).says(0, &["the run ends at step 3, before `--from`"]);
    trace("textbook", "1 2").says(1, &["error[not-a-function]", "at step 2"]);
    trace("textbook --max-steps 2", "1 2").says(1, &["error[not-a-function]"]);
}

#[test]
fn a_late_start_has_the_same_configurations() {
    for notation in &BUILT_IN[1..] {
        let lines = |flags: &str| {
            let rows = lambda(&format!("{notation} --full --to 45{flags}"), FACTORIAL).into_iter();
            Vec::from_iter(rows.filter(|row| row.starts_with(|it: char| it.is_ascii_digit())))
        };
        assert_eq!(lines(" --from 33"), lines("")[33..], "{notation}");
    }
}

#[test]
fn only_takes_the_names_that_are_shown() {
    let steps = |only: &str| {
        let rows = lambda(&format!("korea --only {only}"), "1 + 2 * 3").into_iter();
        Vec::from_iter(rows.filter_map(|row| Some(row.split_once(" ⟨")?.0.to_owned())))
    };
    assert_eq!(steps("Mul1,add2"), ["3 Mul1", "7 Add2"]);
    assert_eq!(steps("compute"), ["6 Mul2", "7 Add2"]);
    on("trace --notation korea --only arg", "1").says(2, &["`arg` takes no step"]);
    on("trace --notation korea --only Mul3", "1").says(2, &["no rule `Mul3`", "`Mul1`"]);
    let outline = lambda("textbook --only calls", "let f = λx. x in f 1");
    assert_eq!(outline, ["6 f(1)", "7 f(1) = 1", "1"]);
}

#[test]
fn what_a_skipped_step_does_is_said_on_the_next_line() {
    let ran =
        with_file("skip = ['write', 'print']", "", "let val a = new() in a := 5; print(6); 7");
    let text = rows(ran).join("\n");
    assert!(!text.contains(" write ") && !text.contains(" print ⟨"), "{text}");
    assert!(text.contains("seq-next ⟨print(6); 7, ρ1, Show, σ2⟩ σ2 = σ1[a1 ↦ 5]"), "{text}");
    assert!(text.contains("seq-next ⟨7, ρ1, Show, σ2⟩ prints 6"), "{text}");
}

#[test]
fn a_loop_of_skipped_steps_ends() {
    let file = "skip = ['app', 'lambda', 'arg', 'call', 'var']";
    with_file(file, "--lang lambda --max-steps 10", "(λx. x x) (λx. x x)")
        .says(3, &["error[limit]"]);
}

#[test]
fn a_map_has_the_visible_bindings_in_the_order_of_their_first_binding() {
    let last = &lambda("textbook --only bind", "let a = 1 in let b = 2 in let a = 3 in a")[2];
    assert_eq!(last, "6 bind ⟨a, {a ↦ 3, b ↦ 2}, mt⟩");
}

#[test]
fn a_cyclic_environment_has_a_name() {
    let rows = lambda("textbook --full", "let rec f = λn. n in f 1");
    assert_eq!(rows[1..3], ["1 rec ⟨f 1, ρ1, mt⟩", "ρ1 = {f ↦ (λn. n, ρ1)}"]);
    assert!(rows.contains(&"5 call ⟨n, {f ↦ (λn. n, ρ1), n ↦ 1}, mt⟩".to_owned()), "{rows:?}");
}

#[test]
fn an_expression_gains_brackets_only_where_it_needs_them() {
    let program = "(λf. f) (g x) y";
    let frames = |notation| on(&format!("trace --lang lambda --notation {notation}"), program);
    frames("birmingham").says(1, &["⟨λf. f | ∅ | (○ (g x) ∅), (○ y ∅), ■⟩"]);
    frames("textbook").says(1, &["⟨λf. f, ∅, ar(g x, ∅, ar(y, ∅, mt))⟩"]);
    on("trace --lang fae --notation birmingham", "true || false")
        .says(0, &["⟨(true || false) | ∅ | ■⟩"]);
}

#[test]
fn a_frame_that_its_template_cannot_show_is_written_as_any_other() {
    on("trace --notation textbook", "(lambda (x, y) x)(1, 2)")
        .says(0, &["frame((□(1, 2), ∅), mt)"]);
    on("trace --notation textbook", "head(1 : nil)").says(0, &["frame((head(□)), mt)"]);
    // Under dynamic scope a closure has no environment, and the frame keeps the caller's.
    let dynamic = |notation| lambda(&format!("{notation} --scope dynamic --only arg"), "(λx. x) 1");
    assert_eq!(dynamic("textbook")[0], "2 arg ⟨1, ∅, fn(λx. x, ∅, mt)⟩");
    assert_eq!(dynamic("birmingham")[0], "3 arg ⟨1 | ∅ | ((λx. x) ○, ∅), ■⟩");
}

#[test]
fn the_call_that_call_cc_makes_has_the_frame_of_any_call() {
    let rows = rows(on("trace --lang scheme --notation korea", "(call/cc (lambda (k) 2))"));
    assert_eq!(rows[3], "3 callcc ⟨(@) :: □ || ⟨□ || ■⟩ :: ⟨λk.2, ∅⟩ :: ■⟩");
}

#[test]
fn a_store_goes_where_the_template_puts_it() {
    let program = "var x = 1; x";
    on("trace --lang mfae --notation textbook", program)
        .says(0, &["⟨x, {x ↦ a0}, mt, σ1⟩", "σ1 = [a0 ↦ 1]"]);
    on("trace --lang mfae --notation eopl", program).says(0, &["«x» [x=a0]ρ0 (end-cont)), σ1"]);
    let file = "extends = 'textbook'\n[state]\neval = '⟨$expr, $env, $store, $k⟩'";
    with_file(file, "--lang mfae", program).says(0, &["x, ∅, σ0, mt⟩", "⟨x, {x ↦ a0}, σ1, mt⟩"]);
}

#[test]
fn a_worksheet_hides_its_parts_wherever_they_stand() {
    let sheet = |blank| lambda(&format!("korea --blank {blank}"), "(λx. x + 5) 77").join("\n");
    let steps = |sheet: String| sheet.split_once("\n0 ").unwrap().1.to_owned();
    assert!(steps(sheet("value")).contains("⟨(@) :: □ || __________ :: __________ :: ■⟩"));
    assert!(steps(sheet("value")).contains("[x ↦ __________]"));
    assert!(!steps(sheet("env")).contains(['∅', '↦']));
    assert!(!steps(sheet("k")).contains(['@', '■']));
    assert!(!steps(sheet("rule")).contains("App"));
    let closure = lambda("textbook --blank value", "let y = 1 in let f = λx. y in f 2");
    let closure = closure.join("\n");
    assert!(closure.contains("\n6 var ⟨__________, ____, ar(2, "), "{closure}");
    assert!(closure.contains("fn(__________, __________, mt)⟩\n8 call"), "{closure}");
}

#[test]
fn sentences_speak_the_notation() {
    let text = lambda("textbook --explain", "(λx. x) 1").join(" ");
    assert!(text.contains("evaluate its body in {x ↦ 1}."), "{text}");
    assert!(text.contains("Look up `x` in {x ↦ 1}: it is 1."), "{text}");
    assert!(!text.contains('ρ'), "{text}");
    // The step before a late start is not shown, and so cannot define the name of its environment.
    let late = lambda("textbook --explain --from 3 --to 3", FACTORIAL).join(" ");
    assert!(late.contains("Look up `f` in its environment"), "{late}");
}

#[test]
fn every_readable_format_follows_the_notation_and_json_does_not() {
    let trace = |flags: &str| on(&format!("trace --lang lambda --format {flags}"), "1 + 2");
    trace("markdown --notation korea")
        .says(0, &[r"| 2 | Num | `⟨(∅ ⊢ 2) :: (+) :: □ \|\| 1 :: ■⟩` |"]);
    trace("csv --notation korea").says(0, &["\n3,Num,apply,2,,(+) :: □ || 1 :: ■,"]);
    trace("latex --notation korea").says(0, &[r"\cekstep{4}{Add2}"]);
    for flags in ["json", "jsonl --full --explain --from 2 --to 4"] {
        assert_eq!(trace(&format!("{flags} --notation korea")).ok(), trace(flags).ok());
    }
}

#[test]
fn the_file_of_a_built_in_notation_gives_the_same_trace_and_no_warning() {
    for name in BUILT_IN {
        let from_file =
            with_file(&cek(&["notations", name]).ok(), "--lang lambda --explain", FACTORIAL);
        assert_eq!(from_file.stderr, "");
        assert_eq!(rows(from_file), lambda(&format!("{name} --explain"), FACTORIAL));
    }
    assert_eq!(lambda("oxford", FACTORIAL), rows(on("trace --lang lambda", FACTORIAL)));
    let listing = cek(&["notations"]).ok();
    assert_eq!(Vec::from_iter(listing.lines().filter(|row| BUILT_IN.contains(row))), BUILT_IN);
    assert!(listing.contains("2  arg    ⟨1, ∅, fn(λx. x, ∅, mt)⟩"), "{listing}");
}

#[test]
fn a_file_that_keeps_names_changes_only_what_it_says() {
    let file = "[env]\nextend = '$env[$name := $value]'\n[k]\nempty = 'halt'\n[rules]\ncall = 'β'";
    let rows = rows(with_file(file, "--lang lambda", "(λx. x) 1"));
    assert_eq!(rows[5], "5 β ⟨x, ρ1, halt⟩ ρ1 = ρ0[x := 1]");
}

/// Every language is in the gallery.
#[test]
fn every_line_fits_and_every_name_is_defined_by_then() {
    let name = Regex::new(r"(?:\b[ρksc][1-9]\d*|(?<=[\w?!])#\d+)\b( = )?").unwrap();
    let starts = ["0", "0", "9"].into_iter().cycle();
    let notations = BUILT_IN[1..].iter().cycle();
    let mut names_used = 0;
    for ((program, notation), from) in gallery_programs().iter().zip(notations).zip(starts) {
        let path = program.to_str().unwrap();
        let source = std::fs::read_to_string(program).unwrap();
        let trace =
            cek(&["trace", "--notation", notation, "--from", from, "--to", "150", path]).stdout;
        let mut defined = HashSet::new();
        let mut used = HashSet::new();
        for row in trace.lines().chain(["0"]) {
            assert!(row.chars().count() <= 100, "{path} in {notation}: {row}");
            if row.starts_with(|first: char| first.is_ascii_digit()) {
                assert!(used.is_subset(&defined), "{path} in {notation}, before {row}:\n{trace}");
            }
            for found in name.find_iter(row).map(|found| found.unwrap().as_str()) {
                let word = found.trim_end_matches(" = ");
                if !source.contains(word) {
                    let names = if word == found { &mut used } else { &mut defined };
                    names.insert(word.replace('#', "c"));
                }
            }
        }
        names_used += used.len();
    }
    assert!(names_used > 100, "{names_used}");
}

#[test]
fn depth_and_sharing_cost_no_stack_and_bounded_time() {
    let deep =
        "let rec f = λn. λk. if n = 0 then k 0 else 1 + f (n - 1) (λv. k v) in f 3000 (λv. v)";
    let shared = "let rec f = λn. λg. (λh. f (n + 1) (λx. g (h x))) g in f 0 (λv. v)";
    for notation in ["textbook", "utah"] {
        let flags = format!("trace --lang lambda --notation {notation}");
        on(&format!("{flags} --full --from 50000 --to 50000"), deep).says(0, &["\n50000 "]);
        on(&format!("{flags} --from 50000 --to 50001"), deep).says(0, &["\n50001 "]);
        on(&format!("{flags} --to 1000"), shared).says(0, &["(stopped at step 1000)"]);
        let whole = format!("{flags} --full --from 3000 --to 3010 --max-memory 8M");
        on(&whole, shared).says(3, &["leave `--full` out"]);
    }
}
