//! `cek trace --format beamer`

use pretty_assertions::assert_eq;

use crate::support::{Ran, cek, on};
use crate::tex::{body, typeset, typeset_by_all};

const CALL: &str = "(λx. x + 1) 2";
const COUNTDOWN: &str = "rec f(n) = if n = 0 then 0 else 1 + f(n - 1);; f(600)";

/// How the symbols in these tests are written, and the brackets that stand for a mark.
const SPELLINGS: [(&str, &str); 9] = [
    (r"\alert{\textbf{\underline{\vphantom{y}\smash{\texttt{", "«"),
    ("}}}}}", "»"),
    (r"$\langle$", "⟨"),
    (r"$\rangle$", "⟩"),
    (r"$\lambda$", "λ"),
    (r"$\rho$", "ρ"),
    (r"$\sigma$", "σ"),
    (r"$\mapsto$", "↦"),
    (r"\cekhole{}", "□"),
];

/// What the tests do not read.
const LAYOUT: [&str; 11] = [
    r"\fontsize{12}{15}\selectfont",
    r"\structure{\rule[.6ex]{\linewidth}{.4pt}}",
    r"\hspace*{38pt}",
    r"\makebox[38pt][l]{\structure",
    r"\strut",
    r"\texttt",
    r"\textit",
    r"\/",
    "[3pt]",
    r"\",
    "{",
];

fn beamer(flags: &str, program: &str) -> Ran {
    on(format!("trace --format beamer {flags}").trim_end(), program)
}

/// The title and the rows of each frame, with what is marked between `«` and `»`.
fn slides(document: &str) -> Vec<Vec<String>> {
    let plain = |row: &str| {
        let row = SPELLINGS.iter().fold(row.to_owned(), |row, (from, to)| row.replace(from, to));
        let row = row.replace(r"\textgreater", ">").replacen("}}{", " ", 1);
        LAYOUT.iter().fold(row, |row, it| row.replace(it, "")).replace('}', "")
    };
    let slide = |frame: &str| {
        let rows = frame.lines().skip_while(|row| !row.contains(r"\begin{tabular}")).skip(1);
        let rows = rows.take_while(|row| !row.contains(r"\end{tabular}"));
        frame.lines().take(1).chain(rows).map(plain).filter(|row| !row.is_empty()).collect()
    };
    document.split(r"\begin{frame}[t]").skip(1).map(slide).collect()
}

fn titles(document: &str) -> Vec<String> {
    slides(document).into_iter().map(|mut slide| slide.remove(0)).collect()
}

#[test]
fn a_definition_shows_the_environment_that_it_makes() {
    let slides = slides(&beamer("--lang scheme --from 3 --to 3", "(define x 1) x").ok());
    assert!(slides[1].iter().any(|row| row.contains("ρ1 = (x, 1) : ρ0")), "{slides:?}");
}

#[test]
fn each_step_has_a_slide_that_marks_what_it_changed() {
    let slides = slides(&beamer("--lang lambda", CALL).ok());
    assert_eq!(slides.len(), 1 + 11);
    assert_eq!(slides[0][..2], ["The program", CALL]);
    assert_eq!(slides[1], ["Step 0: start", "⟨(λx. x + 1) 2, ρ0, Show⟩"]);
    assert_eq!(slides[6], ["Step 5: call", "⟨«x + 1», «ρ1», «Show»⟩", "env «ρ1 = (x, 2) : ρ0»"]);
    assert_eq!(
        slides[7],
        ["Step 6: left", "⟨«x», ρ1, «(□ + 1, ρ1)» : Show⟩", "env ρ1 = (x, 2) : ρ0"]
    );
    assert_eq!(slides[11], ["Step 10: compute", "[«Show», «3»]", "output «3»"]);
}

#[test]
fn a_slide_is_the_same_wherever_the_deck_starts() {
    for notation in ["oxford", "textbook", "korea"] {
        let deck = |range: &[&str]| {
            let words = ["trace", "traces/mfae/notes-swap.mfae", "--format=beamer", "--notation"];
            slides(&cek(&[&words[..], &[notation], range].concat()).ok())
        };
        let whole = deck(&["--from=0"]);
        for step in 1..whole.len() - 1 {
            let alone = deck(&[&format!("--from={step}"), &format!("--to={step}")]);
            assert_eq!(alone[1..], [whole[step + 1].clone()], "{notation}");
        }
    }
}

#[test]
fn only_the_cell_that_is_written_is_marked() {
    let deck = beamer("--lang mfae --only store", "var x = 1; var y = 2; x = 5; y").ok();
    let slides = slides(&deck);
    assert_eq!(slides[3][0], "Step 10: set-write");
    assert_eq!(slides[3].last().unwrap(), "store σ3 = [«a0 ↦ 5», a1 ↦ 2]");
    assert_eq!(slides[4], ["The run ends", "It takes 12 steps.", "output 2"]);
}

#[test]
fn a_notation_has_its_marks_around_the_rest_of_the_continuation() {
    let slides = slides(&beamer("--lang lambda --notation textbook", "1 + (λx. x) 2").ok());
    let configuration = &slides[4][1];
    assert!(configuration.contains(",» op2(+, 1, mt)«)»⟩"), "{slides:?}");
}

#[test]
fn the_flags_of_a_trace_work_or_are_refused() {
    let sheet = slides(&beamer("--blank rule,value --from 3", "6 * 7").ok());
    assert_eq!(sheet[1], ["Step 3: right", "⟨«7», «ρ0», «(6 * □)» : Show⟩"]);
    assert_eq!(sheet[3][1..], ["[«Show», «__________»]", "output «--> __________»"]);
    assert!(!sheet[3][0].contains("compute"));
    let explained = slides(&beamer("--explain", "6 * 7").ok());
    assert_eq!(explained[6].last().unwrap(), "Do the operation: 6 * 7 is 42.");
    let given = beamer("--state --lang fun", "[(2 * □) : Show, 4]").ok();
    assert_eq!(titles(&given), ["The given state", "Step 0: start", "Step 1: compute"]);
    beamer("--full", "1").says(2, &["error[unsupported]", "`--full`"]);
    beamer("--ascii", "1").says(2, &["error[unsupported]", "`--ascii`"]);
}

#[test]
fn an_error_has_the_last_slide() {
    let ran = beamer("--lang fun", "1;; 2;; nope");
    let slides = slides(&ran.stdout);
    assert_eq!(ran.status, 1);
    assert_eq!(slides[4][2..], ["output --> 1", "«--> 2»"]);
    let last = slides.last().unwrap();
    assert_eq!(last[0], "The run ends in an error");
    assert!(last[1].contains("nope") && ran.stdout.ends_with("\\end{document}\n"), "{last:?}");
}

#[test]
fn a_long_run_has_500_slides_and_its_answer() {
    let ran = beamer("--lang fun", COUNTDOWN);
    ran.says(0, &["steps 500 to ", "`--from`, `--to` and `--only`"]);
    let slides = slides(&ran.stdout);
    assert_eq!(slides.len(), 1 + 500 + 1);
    assert!(slides[500].last().unwrap().starts_with("Cut to fit the slide. Not shown: k"));
    assert!(slides[501][1].contains("left out"));
    assert_eq!(slides[501].last().unwrap(), "--> 600");
    let longer = titles(&beamer("--lang fun --to 510", COUNTDOWN).ok());
    assert!(longer.last().unwrap().starts_with("Step 510: "));
}

#[test]
#[ignore = "needs TeX and pdftotext"]
fn nothing_runs_off_a_slide() {
    let wide = "名".repeat(40);
    let large = format!(
        "{}(define v (make-vector 500 \"{wide}\"))\n\
         (define (f a) (vector-set! v 250 a) (display v) (list \"{wide} \\\\end{{frame}} #1\" (car a)))\n\
         (f (expt 9 400))",
        "; a comment\n".repeat(30)
    );
    let document = beamer("--lang scheme --explain --only store,calls", &large).stdout;
    let deep = beamer("--lang fun --notation eopl --from 300 --to 301", COUNTDOWN).ok();
    let frames = [body(&document), body(&deep)].concat();
    let count = frames.matches(r"\begin{frame}").count();
    // This theme and shape leave less height than ours.
    let own_deck = format!(
        "\\documentclass[aspectratio=169]{{beamer}}\\usetheme{{Berkeley}}\\begin{{document}}\n\
         {frames}\\end{{document}}"
    );
    let texts = typeset_by_all(&document.replace(body(&document), &frames));
    for text in texts.into_iter().chain([typeset("pdflatex", &own_deck)]) {
        assert_eq!(text.matches('\u{c}').count(), count);
        for expected in ["Step 301", "more]", "Not shown", "ends in an error"] {
            assert!(text.contains(expected), "no {expected} in {text}");
        }
    }
}
