//! Markdown, LaTeX, worksheets and thinned traces.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, cek, on};
use crate::tex::typeset;

const ODD_NAMES: &str = "; a comment with ```, \\end{document}, 名 and λ\n\
    {letvar a_b 1 {letvar is-Big?! 2 {letvar x%$&# 3 {letvar é 4 {letvar |<b>`~^--| 5 {+ a_b x%$&#}}}}}}";

fn step_numbers(trace: &str) -> Vec<u64> {
    trace
        .lines()
        .filter(|line| line.contains(['⟨', '[']))
        .filter_map(|line| line.split(' ').next()?.parse().ok())
        .collect()
}

#[test]
fn thinned_traces_keep_their_step_numbers() {
    // Steps: 0 start, 1 app, 2 lambda, 3 arg, 4 app, 5 var, 6 new, 7 call, 8 left, 9 var, 10 right, 11 const, 12 write.
    let program = "(lambda (c) c := 1)(new())";
    assert_eq!(step_numbers(&on("trace --only app,const", program).ok()), [1, 4, 11]);
    assert_eq!(step_numbers(&on("trace --only store", program).ok()), [6, 12]);
    assert_eq!(step_numbers(&on("trace --only calls,new", program).ok()), [6, 7, 12]);
    let factorial = cek(&["trace", "traces/fun/factorial.fun", "--only", "calls,store"]).ok();
    // `fac(3)` calls `fac` with 3, 2, 1 and 0.
    assert_eq!([" call ", "returns from"].map(|words| factorial.matches(words).count()), [4, 4]);
    on("trace --only call --format json", program).says(2, &["error[unsupported]"]);
}

#[test]
fn markdown_keeps_names_as_written() {
    let page = on("trace --format markdown --explain --lang curly", ODD_NAMES).ok();
    assert!(page.starts_with("````\n; a comment"));
    for name in [
        "`ρ1 = (a_b, 1) : ρ0`",
        "`is-Big?!`",
        "`x%$&#`",
        "`é`",
        "`` ρ5 = (\\|<b>`~^--\\|, 5) : ρ4 ``",
    ] {
        assert!(page.contains(name), "no {name} in {page}");
    }
    let rows = page.lines().filter(|line| line.starts_with('|'));
    let bars = rows.map(|row| row.replace("\\|", "").matches('|').count());
    assert_eq!(std::collections::BTreeSet::from_iter(bars), [5].into());
}

#[test]
fn a_worksheet_leaves_the_chosen_parts_out() {
    let sheet = on("trace --format markdown --blank rule,value", "6 * 7").ok();
    assert!(
        sheet.contains("| 5 |  | `[Show, __________]` |")
            && !sheet.contains("42")
            && !sheet.contains("compute"),
        "{sheet}"
    );
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_compiles_in_every_language() {
    let programs = [
        "fun/counter.fun",
        "explicit-refs/notes-counter.exr",
        "implicit-refs/notes-counter.imr",
        "curly/notes-example.curly",
        "miniml/notes-example.mml",
        "mfae/notes-swap.mfae",
        "fae/re-entry.kfae",
    ];
    for (program, flag) in
        programs.iter().zip(["--explain", "--full", "--blank=rule,k"].iter().cycle())
    {
        let latex = cek(&["trace", &format!("traces/{program}"), flag, "--format", "latex"]).ok();
        assert!(typeset("pdflatex", &latex).contains("lexical scope"));
    }
    let text =
        typeset("pdflatex", &on("trace --format latex --explain --lang curly", ODD_NAMES).ok());
    for name in ["a_b", "is-Big?!", "x%$&#", "é", "|<b>`~^--|", "\\end{document}"] {
        assert!(text.contains(name), "no {name} in {text}");
    }
    let long =
        format!("rec f(n) = if n = 0 then {} else 1 + f(n - 1);; f(400);; nope", "9".repeat(400));
    let latex = on("trace --format latex --full --from 7605", &long).stdout;
    assert!(typeset("pdflatex", &latex).matches('\u{c}').count() > 3);
}

#[test]
#[ignore = "needs pandoc"]
fn the_advice_for_word_keeps_symbols_and_notes_apart() {
    let scratch = Scratch::new();
    let advice = scratch.cek("trace -e 1 -o t.docx").stderr;
    let commands = Vec::from_iter(advice.split('`').filter(|it| it.starts_with("pandoc ")));
    let markdown = on("trace --format markdown --explain --notation birmingham", "print(6)").ok();
    scratch.write("t.md", markdown).shell(&commands.join(" && ")).ok();
    let text = scratch.shell("pandoc t.docx -t html --wrap=none").ok();
    assert!(text.contains("⟨print(6) | ∅ | ■⟩") && text.contains("prints 6</code><br"), "{text}");
}

#[test]
fn view_writes_the_same_page_as_trace() {
    let scratch = Scratch::new();
    scratch.write("p.curly", "; </script><!--\n{letvar <img> 1 <img>}");
    assert_eq!(scratch.cek("view p.curly --no-open -o p.html").ok(), "p.html\n");
    let page = scratch.read("p.html");
    assert_eq!(page, scratch.cek("trace p.curly --format html").ok());
    assert_eq!(
        (page.matches("</script>").count(), page.contains("<img"), page.contains("<!--")),
        (5, false, false)
    );
}
