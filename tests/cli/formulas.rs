//! `cek rules`: in each notation, for a program, and in each format.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, cek, on, piped};

const IDENTITY: &str = "(λx. x) (λy. y)";

/// The lines of `text`, each with single spaces.
fn rows(text: &str) -> Vec<String> {
    text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

fn names(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| line.split(' ').next()).filter(|it| !it.is_empty()).collect()
}

fn fired(notation: &str, program: &str) -> Vec<String> {
    rows(&on(&format!("rules --lang lambda --notation {notation}"), program).ok())
}

/// Runs `cek rules WORDS` in the notation whose file is `notation`, with `program` in `p.lam`.
fn in_file(notation: &str, words: &str, program: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("n.toml", notation).write("p.lam", program);
    scratch.cek(format!("rules --notation n.toml {words}").trim_end()).ok()
}

#[test]
fn textbook_has_the_four_rules_of_van_horn_and_might() {
    let expected = [
        "start ⟨e, ∅, mt⟩",
        "app ⟨e e′, ρ, k⟩ → ⟨e, ρ, ar(e′, ρ, k)⟩",
        "var ⟨x, ρ, k⟩ → ⟨λy. e, ρ′, k⟩",
        "where ρ(x) = (λy. e, ρ′)",
        "arg ⟨λx. e, ρ, ar(e′, ρ′, k)⟩ → ⟨e′, ρ′, fn(λx. e, ρ, k)⟩",
        "call ⟨λx. e, ρ, fn(λy. e′, ρ′, k)⟩ → ⟨e′, ρ′[y ↦ (λx. e, ρ)], k⟩",
    ];
    assert_eq!(fired("textbook", IDENTITY), expected);
    let on_numbers = "for any other value, ⟨v, ρ, fn(λx. e, ρ′, k)⟩ → ⟨e, ρ′[x ↦ v], k⟩";
    assert!(fired("textbook", "(λx. x) 1").iter().any(|row| row == on_numbers));
}

#[test]
fn birmingham_has_its_five_rules() {
    let expected = [
        "start ⟨e | ∅ | ■⟩",
        "app ⟨e e′ | ρ | k⟩ → ⟨e | ρ | (○ e′ ρ), k⟩",
        "lambda ⟨λx. e | ρ | k⟩ → ⟨clos(λx. e, ρ) | ρ | k⟩",
        "var ⟨x | ρ | k⟩ → ⟨ρ(x) | ρ | k⟩",
        "arg ⟨v | ρ | (○ e ρ′), k⟩ → ⟨e | ρ′ | (v ○), k⟩",
        "call ⟨v | ρ | (clos(λx. e, ρ′) ○), k⟩ → ⟨e | ρ′[x ↦ v] | k⟩",
    ];
    assert_eq!(fired("birmingham", "(λx. x) 1"), expected);
}

#[test]
fn korea_has_its_stack_and_a_rule_for_each_operator_that_fires() {
    let expected = [
        "start ⟨(∅ ⊢ e) :: □ || ■⟩",
        "App1 ⟨(ρ ⊢ e e′) :: k || s⟩ → ⟨(ρ ⊢ e) :: (ρ ⊢ e′) :: (@) :: k || s⟩",
        "Fun ⟨(ρ ⊢ λx. e) :: k || s⟩ → ⟨k || ⟨λx.e, ρ⟩ :: s⟩",
        "Num ⟨(ρ ⊢ n) :: k || s⟩ → ⟨k || n :: s⟩",
        "Id ⟨(ρ ⊢ x) :: k || s⟩ → ⟨k || ρ(x) :: s⟩",
        "App2 ⟨(@) :: k || v :: ⟨λx.e, ρ⟩ :: s⟩ → ⟨(ρ[x ↦ v] ⊢ e) :: k || s⟩",
        "Mul1 ⟨(ρ ⊢ e * e′) :: k || s⟩ → ⟨(ρ ⊢ e) :: (ρ ⊢ e′) :: (×) :: k || s⟩",
        "Mul2 ⟨(×) :: k || v′ :: v :: s⟩ → ⟨k || v * v′ :: s⟩",
    ];
    assert_eq!(fired("korea", "(λx. x * 2) 3"), expected);
}

#[test]
fn a_skipped_rule_whose_sides_are_alike_is_not_listed() {
    for (notation, skipped) in [
        ("textbook", &["const", "lambda"][..]),
        ("birmingham", &["const"]),
        ("korea", &["arg", "right"]),
    ] {
        let text = cek(&["rules", "--notation", notation]).ok();
        assert!(names(&text).contains(&"force-once"), "{text}");
        assert!(!names(&text).iter().any(|name| skipped.contains(name)), "{text}");
        assert!(!text.contains("takes no step"), "{text}");
    }
}

/// So every formula is taken apart rightly: oxford's templates put it together again.
#[test]
fn a_copy_of_oxford_has_its_rules_in_the_syntax_of_the_lambda_calculus() {
    let unprimed = |text: String| text.replace('′', "");
    let changes = [
        ("no env", "no ENVironment"),
        ("env", "ρ"),
        ("ENV", "env"),
        ("(lambda (x) b)", "λx. b"),
        ("lambda (x) e", "λx. e"),
        ("⟨e(e),", "⟨e e,"),
        ("□(e)", "□ e"),
        ("□(x)", "□ x"),
        ("(□))", " □)"),
    ];
    let oxford = unprimed(cek(&["rules"]).ok());
    let expected = changes.iter().fold(oxford, |text, (old, new)| text.replace(old, new));
    assert_eq!(unprimed(in_file("# A copy.", "", "")), expected);
}

#[test]
fn a_skipped_step_is_folded_into_the_next() {
    let notation = "skip = [\"const\", \"var\"]";
    let expected = [
        "start ⟨e, ρ0, Show⟩",
        "var ⟨x, ρ, Show⟩ → [Show, ρ(x)]",
        "let ⟨let x = e in b, ρ, k⟩ → ⟨e, ρ, (let x = □ in b, ρ) : k⟩",
        "bind ⟨n, ρ, (let x = □ in b, ρ′) : k⟩ → ⟨b, (x, n) : ρ′, k⟩",
    ];
    assert_eq!(rows(&in_file(notation, "p.lam", "let y = 1 in y")), expected);
    let expected = [
        "if-true [(if □ then t else f, ρ) : k, true] → ⟨t, ρ, k⟩",
        "if-true ⟨true, ρ, (if □ then t else f, ρ′) : k⟩ → ⟨t, ρ′, k⟩",
        "if-true ⟨x, ρ, (if □ then t else f, ρ′) : k⟩ → ⟨t, ρ′, k⟩",
        "where ρ(x) = true",
    ];
    assert_eq!(rows(&in_file(notation, "if-true", ""))[..4], expected);
}

#[test]
fn a_skipped_step_that_cannot_be_folded_is_listed_as_taking_none() {
    // One changes the store, and the other can follow itself without end.
    let text = in_file("skip = [\"write\", \"app\"]", "", "");
    assert!(names(&text).contains(&"write") && names(&text).contains(&"app"), "{text}");
    assert_eq!(text.matches("this takes no step").count(), 2, "{text}");
}

#[test]
fn a_store_in_the_template_is_shown_changing() {
    let text = in_file("[state]\napply = \"$value, $store, $k\"", "write", "");
    assert_eq!(rows(&text)[0], "write v, σ, (a := □) : k → v, σ′, k");
    assert!(text.contains("with σ′ = σ[a ↦ v]"), "{text}");
}

#[test]
fn an_operator_with_its_own_template_has_its_own_rule() {
    let expected = [
        "compute (apply-cont (diff2-cont v k) v′) → (apply-cont k (v - v′))",
        "compute (apply-cont (zero1-cont k) v) → (apply-cont k (zero? v))",
        "compute (apply-cont (op2-cont ⊕ v k) v′) → (apply-cont k (v ⊕ v′))",
        "for any other operator",
    ];
    assert_eq!(rows(&cek(&["rules", "--notation", "eopl", "compute"]).ok())[..4], expected);
}

#[test]
fn a_rule_goes_by_either_name() {
    let korea = |name| cek(&["rules", "--notation", "korea", name]);
    assert_eq!(korea("Fun").ok(), korea("lambda").ok());
    assert_eq!(korea("add2").ok().matches('→').count(), 1);
    korea("App2").says(0, &["Call the function", "Drop the current continuation"]);
    korea("arg").says(0, &["this takes no step"]);
    korea("Mull1").says(2, &["`Mul1`"]);
    cek(&["rules", "missing.fun"]).says(2, &["error[input]", "missing.fun"]);
}

#[test]
fn a_program_has_only_the_rules_and_conditions_that_it_needs() {
    let text = piped("rules --lang lambda -", IDENTITY).ok();
    assert_eq!(names(&text), ["start", "app", "lambda", "var", "arg", "call"]);
    assert_eq!(text.lines().count(), 6);
    on("rules --lang lambda --scope dynamic", IDENTITY).says(0, &["env is the caller's"]);
    on("rules --lang scheme", "((lambda (x) (set! x 1)) 2)").says(0, &["a fresh cell"]);
    on("rules --lang lambda --passing name", IDENTITY).says(0, &["\ndelay ", "\nforce "]);
    assert_eq!(names(&on("rules --lang lambda --to 1", IDENTITY).ok()), ["start", "app"]);
}

#[test]
fn a_run_that_fails_still_lists_its_rules() {
    let stuck = on("rules --lang lambda", "1 2");
    assert_eq!(names(&stuck.stdout), ["start", "app", "const", "arg"]);
    stuck.says(1, &["error[not-a-function]"]);
    let endless = on("rules --lang lambda --max-steps 50", "(λx. x x) (λx. x x)");
    assert_eq!(names(&endless.stdout), ["start", "app", "lambda", "var", "arg", "call"]);
    endless.says(3, &["error[limit]"]);
}

#[test]
fn the_extension_gives_the_format_and_the_program_is_never_replaced() {
    let scratch = Scratch::new();
    scratch.write("p.lam", "1");
    scratch.cek("rules p.lam -o r.md").ok();
    let table = "| rule | transition | conditions |\n|---|---|---|\n\
        | start | `⟨e, env, Show⟩` |  |\n| const | `⟨n, env, k⟩ → [k, n]` |  |\n";
    assert_eq!(scratch.read("r.md"), table);
    scratch.cek("rules p.lam -o r.tex").ok();
    assert!(scratch.read("r.tex").starts_with("\\documentclass"));
    scratch.cek("rules p.lam -o r.pdf").says(2, &["pdflatex"]);
    scratch.cek("rules p.lam -o p.lam").says(2, &["the program itself"]);
}

#[test]
fn every_symbol_of_a_built_in_notation_has_its_spellings() {
    for notation in ["oxford", "textbook", "birmingham", "korea", "utah", "eopl"] {
        let ascii = cek(&["rules", "--ascii", "--notation", notation]).ok();
        assert!(ascii.is_ascii() && !ascii.contains("\\u{"), "{ascii}");
        let latex = cek(&["rules", "--format", "latex", "--notation", notation]).ok();
        assert!(!latex.contains("[U+"), "{latex}");
    }
}

const HOSTILE: &str = r#"
[state]
eval = '\input{a} % `$expr` ⊢ <b> $env | $k $$'
[k]
hole = 'λ<i λ>}'
[rules]
app = '\def|<u>*a*⊢⟨s⟩'
"#;

#[test]
fn a_notations_text_stays_text_in_latex() {
    let latex = in_file(HOSTILE, "--format latex", "");
    assert!(latex.contains(r"\textbackslash{}input\{a\} \% "), "{latex}");
    assert!(latex.contains(r"\cekrule{\textbackslash{}def\textbar{}"), "{latex}");
    let groups = latex.replace("\\{", "").replace("\\}", "");
    assert_eq!(groups.matches('{').count(), groups.matches('}').count());
}

#[test]
fn a_notations_text_stays_text_in_markdown() {
    let scratch = Scratch::new();
    scratch.write("n.toml", HOSTILE).write("p.lam", IDENTITY);
    for (command, columns) in [("rules", 3), ("trace p.lam --explain", 4)] {
        for flags in ["", " --ascii"] {
            let text =
                scratch.cek(&format!("{command} --notation n.toml --format markdown{flags}")).ok();
            assert!(text.contains(r"\\def\|\<u\>\*a\*"), "{text}");
            assert!(!text.contains("<s>"), "{text}");
            for row in text.lines().filter(|line| line.starts_with('|')) {
                assert_eq!(row.replace("\\|", "").matches('|').count(), columns + 1, "{row}");
            }
        }
    }
}
