//! `cek draw`

use pretty_assertions::assert_eq;
use quick_xml::events::Event;

use crate::support::{Scratch, cek, on, root};
use crate::tex;

const ACCOUNT: &str = "(define (make-account balance)
  (define (withdraw amount) (set! balance (- balance amount)) balance)
  withdraw)
(define acc (make-account 100))
(acc 25)";

const FACT: &str = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 3)";

const AWKWARD: &str = r#"(define a<b&_#%$ "</text><g>]]>&amp;") (define z "\\end{x}^~#1%}") 0"#;

/// The text of each label, as an XML parser reads it.
fn labels(svg: &str) -> Vec<String> {
    let mut reader = quick_xml::Reader::from_str(svg);
    let mut labels = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(start) if start.name().as_ref() == "text" => {
                let raw = reader.read_text(start.name()).unwrap();
                labels.push(quick_xml::escape::unescape(&raw).unwrap().into_owned());
            }
            Event::Eof => return labels,
            _ => {}
        }
    }
}

/// The labels of the picture, with `|` between them.
fn drawn(flags: &str, program: &str) -> String {
    labels(&on(&format!("draw {flags}"), program).ok()).join("|")
}

fn has_all(picture: &str, texts: &[&str]) {
    for text in texts {
        assert!(picture.contains(text), "no `{text}` in {picture}");
    }
}

#[test]
fn the_top_level_is_one_frame_and_so_is_a_call_with_its_definitions() {
    let picture = drawn("--lang scheme", ACCOUNT);
    has_all(&picture, &["|global|make-account:|acc:|", "|ρ2|make-account|balance:|75|withdraw:|"]);
    assert_eq!(picture.matches('ρ').count(), 1, "{picture}");
}

#[test]
fn a_call_with_no_arguments_has_a_frame_too() {
    let counter = "(define (make) (let ((n 0)) (lambda () n))) (define a (make)) (define b (make))";
    assert_eq!(drawn("--lang scheme", counter).matches("|call|make").count(), 2);
    let inner = "(define (make) (define n 7) (lambda () n)) (define a (make))";
    let picture = drawn("--lang scheme", inner);
    let stream = "(define (ones) (cons-stream 1 (ones))) (define s (ones))";
    has_all(&drawn("--lang scheme", stream), &["|delayed|(ones)", "|call|ones"]);
    assert!(picture.contains("|call|make|n:|7") && !picture.contains('ρ'), "{picture}");
}

#[test]
fn a_definition_that_hides_a_parameter_and_a_letrec_have_frames_of_their_own() {
    let hiding = "(define (f x) (define x 2) (lambda () x)) (define g (f 1))";
    has_all(&drawn("--lang scheme", hiding), &["|ρ3|x:|2", "|ρ2|f|x:|1"]);
    let letrec = "(define (f x) (letrec ((g (lambda () x))) g)) (define g (f 1))";
    has_all(&drawn("--lang scheme", letrec), &["|ρ3|g:", "|ρ2|f|x:|1"]);
}

#[test]
fn calls_in_progress_keep_their_frames_and_those_that_have_returned_are_garbage() {
    let deepest = drawn("--lang scheme --step 64", FACT);
    has_all(&deepest, &["n:|3", "n:|2", "n:|1", "n:|0", "(* 3 □)", "(* 1 □)", "step 64: call"]);
    assert!(!drawn("--lang scheme", FACT).contains("n:"));
    let with_garbage = on("draw --lang scheme --garbage", FACT).ok();
    assert_eq!(labels(&with_garbage).iter().filter(|label| *label == "n:").count(), 4);
    assert_eq!(with_garbage.matches("stroke-dasharray").count(), 4);
}

#[test]
fn nothing_live_is_drawn_as_garbage() {
    let programs = [
        "(define v (build-vector 40 list))",
        "(define h (make-hash)) (hash-set! h (list 1) 2) (hash-set! h 'b 3)",
        "(define xs (list 1 2)) (set-car! xs (vector 3))",
    ];
    for program in programs {
        let svg = on("draw --lang scheme --garbage", program).ok();
        assert!(!svg.contains("stroke-dasharray"), "{program}: {:?}", labels(&svg));
    }
    let dropped = "(define xs (list 1 2)) (set-cdr! xs '())";
    assert_eq!(drawn("--lang scheme --show data --garbage", dropped), "xs|1|2");
    assert_eq!(drawn("--lang scheme --show data", dropped), "xs|1");
}

#[test]
fn a_frame_for_a_function_with_no_name_has_that_of_the_variable() {
    let program =
        "(define (make) (lambda (x) x)) (define w (make)) (w 1) (define p (list 'car car))";
    has_all(&drawn("--lang scheme --garbage", program), &["|w|x:|1", "|car|", "|<car>"]);
}

#[test]
fn a_picture_says_so_if_it_may_lack_the_frames_of_early_calls() {
    let program = |laps: u32| {
        format!(
            "(define (make) (lambda (x) x)) (define a (make)) (do ((n {laps} (- n 1))) ((= n 0)))"
        )
    };
    let [short, long] = [10, 10_000].map(|laps| drawn("--lang scheme", &program(laps)));
    assert!(short.contains("|call|make") && !short.contains("may be missing"), "{short}");
    has_all(&long, &["Frames and garbage from before step"]);
}

#[test]
fn by_reference_two_names_have_one_cell() {
    let program = "var a = 1; var f = x => x = 5; f(a)";
    let at_call = |passing: &str| {
        let trace = on(&format!("trace --lang mfae --passing {passing}"), program).ok();
        let call = trace.lines().find(|line| line.contains(" call ")).unwrap();
        let step = call.split(' ').next().unwrap();
        drawn(&format!("--lang mfae --passing {passing} --step {step}"), program)
    };
    has_all(&at_call("reference"), &["a:|a0", "x:|a0", "store"]);
    has_all(&at_call("value"), &["a:|a0", "x:|a2"]);
}

#[test]
fn delayed_arguments_and_captured_continuations_have_boxes() {
    let delayed = drawn("--lang fun --passing need --step 4", "(lambda (x) x)(1 + 2)");
    has_all(&delayed, &["|delayed|1 + 2"]);
    let captured = "(define k #f) (+ 1 (* 2 (call/cc (lambda (c) (set! k c) 3))))";
    has_all(&drawn("--lang scheme", captured), &["|Show|(+ 1 □)|(* 2 □)"]);
}

#[test]
fn show_picks_the_parts_and_writes_out_the_rest() {
    let program = "(define n 1) (set! n 2) (define xs (list 8 9)) (set-car! xs 7)";
    let shown = |parts: &str| drawn(&format!("--lang scheme --show {parts}"), program);
    assert_eq!(shown("data"), "xs|7|9");
    assert_eq!(shown("env"), "global|n:|2|xs:|(7 9)");
    assert_eq!(shown("k"), "continuation|Show");
    has_all(&shown("env,store,data"), &["n:|a0", "|a0|2"]);
    has_all(&shown("store"), &["|a0|2", "|7"]);
    on("draw --show heap", "1").says(2, &["control, env, k, store, data"]);
}

#[test]
fn a_notation_has_its_own_steps_and_frames() {
    let picture = drawn("--lang lambda --notation textbook --step 1", "(λx. x) 2");
    has_all(&picture, &["ar(2, ∅, mt)", "step 1: "]);
}

#[test]
fn a_given_state_is_drawn() {
    let state = "⟨x + y, (y, 2) : (x, 1) : ρ0, (□ * 3, ρ0) : Show⟩";
    has_all(&drawn("--lang fun --state --step 0", state), &["x + y", "y:|2", "x:|1", "□ * 3"]);
}

#[test]
fn a_run_that_fails_is_drawn_where_it_stops() {
    let ran = on("draw --lang fun", "let val x = 0 in 1 + 2 div x");
    let status = on("run --lang fun", "let val x = 0 in 1 + 2 div x").status;
    ran.says(status, &["error["]);
    has_all(&labels(&ran.stdout).join("|"), &["2 div □", "x:|0"]);
    on("draw --lang fun --step 2", "let val x = 0 in 1 + 2 div x").ok();
}

#[test]
fn a_series_is_numbered_files() {
    let scratch = Scratch::new();
    scratch.write("fact.scm", FACT);
    let names = scratch.cek("draw fact.scm --from 8 --to 10 -o f.svg").ok();
    assert_eq!(names, "f-08.svg\nf-09.svg\nf-10.svg\n");
    assert!(scratch.read("f-09.svg").contains("step 9: "));
    let to_the_end = scratch.cek("draw fact.scm --from 74 --to 900 -o g.svg").ok();
    assert_eq!(to_the_end, "g-74.svg\ng-75.svg\n");
}

#[test]
fn what_cannot_be_drawn_is_refused_with_advice() {
    let scratch = Scratch::new();
    scratch.write("fact.scm", FACT).write("p-0.svg", "1").write("old.svg", "old");
    scratch.cek("draw fact.scm --step 76 -o old.svg").says(2, &["ends at step 75"]);
    scratch.cek("draw fact.scm --to 3").says(2, &["needs `-o`"]);
    scratch.cek("draw fact.scm --to 3 -o .").says(2, &["is a folder"]);
    scratch.cek("draw fact.scm -o f.png").says(2, &["rsvg-convert"]);
    scratch.cek("draw fact.scm --format tikz -o old.svg").says(2, &["t.tex"]);
    scratch.cek("draw p-0.svg --lang fun --to 1 -o p.svg").says(2, &["would be lost"]);
    assert_eq!([scratch.read("old.svg"), scratch.read("p-0.svg")], ["old", "1"]);
    let long = FACT.replace("fact 3", "fact 99");
    on("draw --lang scheme --format tikz --from 0", &long).says(2, &["1,000 pictures"]);
    on("draw --lang fun", "let val x = 1 in x").says(0, &["choose another with `--step`"]);
}

#[test]
fn a_programs_text_stays_text_in_svg() {
    let picture = drawn("--lang scheme --show env", AWKWARD);
    assert_eq!(picture, r#"global|a<b&_#%$:|"</text><g>]]>&amp;"|z:|"\\end{x}^~#1%}""#);
}

#[test]
fn the_figures_in_the_manual_are_what_cek_draws() {
    let figures =
        [("account", "bank-account.scm --show env"), ("factorial", "factorial.scm --step 64")];
    for (name, words) in figures {
        let words = format!("draw traces/scheme/{words}");
        let stored = std::fs::read_to_string(root().join(format!("docs/images/{name}.svg")));
        assert_eq!(stored.unwrap(), cek(&Vec::from_iter(words.split(' '))).ok());
    }
}

#[test]
#[ignore = "needs TeX Live with TikZ and Beamer, and pdftotext"]
fn tikz_compiles_alone_and_pastes_into_an_article_and_a_frame() {
    let tikz = |flags: &str, program| {
        on(format!("draw --lang scheme --format tikz {flags}").trim_end(), program).ok()
    };
    let large = "(define xs (build-list 60 (lambda (n) n)))";
    let documents = [tikz("--step 64", FACT), tikz("", AWKWARD), tikz("", large)];
    let alone = tex::typeset("pdflatex", &documents[0]);
    assert!(alone.contains("step 64: call") && alone.matches('\u{c}').count() == 1, "{alone}");
    for text in tex::pasted(r"\usepackage{tikz}", "", &documents.each_ref().map(|it| tex::body(it)))
    {
        has_all(&text, &["step 64: call", "a<b&_#%$:", r#""\\end{x}^~#1%}""#, "59"]);
    }
    let slides = tex::typeset("pdflatex", &tikz("--from 62 --to 64", FACT));
    let slides = Vec::from_iter(
        slides.split_terminator('\u{c}').map(|it| (it.contains("n: 0"), it.contains("step 63"))),
    );
    assert_eq!(slides, [(false, false), (false, true), (true, false)]);
}
