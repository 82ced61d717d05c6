//! Our LaTeX under each engine: alone, pasted into an article, and pasted into Beamer frames.

use crate::support::{Scratch, cek, on, root};
use crate::tex::{article, body, deck, pasted, typeset, typeset_by_all};

const CALL: &str = "(λx. x + 1) 2";

/// Text that TeX would take for commands, or that a font would change or lack.
const ODD_TEXT: [&str; 6] =
    [r"\end{frame}", "#1$%&_^~", "<a>|{b}\"", "'c'`d`", "e--f,,g<<h>>", "éßžþð«»"];

/// A program whose comments have the odd text, and every other character that we may write as it is.
fn odd_program() -> String {
    let others = String::from_iter(('¡'..='ž').chain('Α'..='ω').chain("–—‘’“”名".chars()));
    format!("; {}\n; {others}\n'a_b", ODD_TEXT.join("\n; "))
}

fn latex(command: &str, program: &str) -> String {
    on(&format!("{command} --format latex"), program).ok()
}

fn sheet() -> String {
    let scratch = Scratch::new();
    let assignment = root().join("tests/frozen/assignment/every-key.toml");
    let folder = scratch.path().to_str().unwrap();
    cek(&["sheets", assignment.to_str().unwrap(), "--format", "latex", "-o", folder]).ok();
    scratch.read("sheet.tex")
}

/// A document of each kind, each short enough for one slide.
fn short_documents() -> Vec<String> {
    let mut documents = vec![
        latex("trace --lang lambda --explain --to 5", CALL),
        latex("trace --lang lambda --blank rule,value --to 5", CALL),
        latex("trace --state --lang lambda --notation textbook", "⟨x, {x ↦ 1}, mt⟩"),
        latex("trace --lang scheme", &odd_program()),
        latex("rules --lang lambda", CALL),
        latex("derive --lang lambda", CALL),
        latex("type --lang lambda", CALL),
        latex("reduce --lang lambda", &format!("(λx. x{}) 2", " + 1000000".repeat(7))),
    ];
    let notations = ["textbook", "birmingham", "korea", "utah", "eopl"];
    documents
        .extend(notations.map(|it| latex(&format!("trace --lang lambda --notation {it}"), CALL)));
    documents
}

#[test]
fn a_body_says_what_it_needs_and_has_nothing_that_a_frame_refuses() {
    for document in short_documents().into_iter().chain([sheet()]) {
        let body = body(&document);
        assert!(body.contains("% It needs no packages"), "{body}");
        assert!(!body.replace("\\#", "").contains('#') && !body.contains("\\verb"), "{body}");
    }
}

#[test]
#[ignore = "needs TeX and pdftotext"]
fn bodies_paste_into_an_article_and_into_plain_frames() {
    let mut bodies = Vec::from_iter(short_documents().iter().map(|it| body(it).to_owned()));
    let tiny = ["trace", "rules", "derive"].map(|command| latex(command, "7"));
    bodies.push(String::from_iter(tiny.iter().map(|it| body(it).repeat(2))));
    // A body must leave the document's own fonts and characters as they were.
    bodies.push(r"Afterwards? \familydefault".to_owned());
    for text in pasted("", "", &bodies) {
        for expected in ODD_TEXT.iter().chain(&["a_b", "[U+540D]", "compute", "Afterwards?"]) {
            assert!(text.contains(expected), "no {expected} in {text}");
        }
        assert!(!text.contains("cek") && !text.contains("?1"), "{text}");
    }
}

#[test]
#[ignore = "needs TeX and pdftotext"]
fn a_whole_document_has_its_text_under_each_engine() {
    let document = latex("trace --lang scheme", &odd_program());
    // Under XeLaTeX, `fontenc` would turn ß into SS.
    let with_t1 = article(r"\usepackage[T1]{fontenc}", &[body(&document)]);
    for text in typeset_by_all(&document).into_iter().chain([typeset("xelatex", &with_t1)]) {
        assert!(ODD_TEXT.iter().all(|expected| text.contains(expected)), "{text}");
    }
}

#[test]
#[ignore = "needs TeX and pdftotext"]
fn long_bodies_fit_pages_and_frames_that_may_break() {
    let gallery = |command: &str, file: &str| cek(&[command, file, "--format", "latex"]).ok();
    let name = "name".repeat(30);
    let documents = [
        sheet(),
        cek(&["rules", "--format", "latex", "--notation", "eopl"]).ok(),
        gallery("derive", "traces/fun/factorial.fun"),
        gallery("type", "traces/fun/factorial.fun"),
        gallery("derive", "traces/mfae/notes-swap.mfae"),
        latex("derive", &format!("val 名前 = 1;; list(名前{})", ", 1 + 2".repeat(12))),
        latex("type", &format!("val {name}(a, b, c, d, e, f, g, h, i, j, k, l, m, n) = list(a)")),
        latex("derive --lang lambda", &format!("{}x", "let x = 1 in ".repeat(16))),
    ];
    let bodies = Vec::from_iter(documents.iter().map(|it| body(it)));
    for document in [article("", &bodies), deck("", "[allowframebreaks]", &bodies)] {
        let text = typeset("pdflatex", &document);
        for expected in ["Question 4", "value-of/k", "if-false", "define-rec"] {
            assert!(text.contains(expected), "no {expected} in {text}");
        }
    }
}

#[test]
fn a_cut_derivation_sets_each_named_part_once_and_loses_no_judgement() {
    let derive = |format| cek(&["derive", "traces/fun/factorial.fun", "--format", format]).ok();
    let latex = derive("latex");
    let parts = latex.matches(r"\cekproof{$").count();
    assert!(parts > 3, "{latex}");
    for number in 1..=parts {
        let name = format!(r"\mathcal{{D}}_{{{number}}}");
        assert_eq!(latex.matches(&name).count(), 2, "{name}");
        assert!(latex.find(&name) < latex.find(&format!("{name}$:")), "{name} is set too early");
    }
    assert_eq!(latex.matches(r"\cekinfer{").count(), derive("text").matches('⊢').count());
    assert!(!on("derive --format latex", "6 * 7").ok().contains(r"\mathcal"));
}
