//! `--state`, and the first line of a worksheet that starts midway.

use fastrand::Rng;

use crate::support::{Ran, Scratch, cek, on, root, run_in};

/// 1 + 4 * y, just after the 4. By the rules, `right`, `var` and two of `compute` are left.
const PRODUCT: &str = "[(□ * y, ρ1) : (1 + □) : Show, 4]\nρ1 = (y, 5) : ρ0";

/// A function that is about to be called with 1. It calls itself with 0, and then divides by that.
const FAILING: &str = "[(□(1), ρ0) : Show, c1]
c1 = (lambda (n) if n = 0 then 1 div n else n * f(n - 1), ρ1)
ρ1 = (f, c1) : ρ0";

/// The number and the rest of each step's row, with single spaces.
fn steps(trace: &str) -> Vec<String> {
    let rows = trace.lines().filter(|row| row.starts_with(|it: char| it.is_ascii_digit()));
    let rows = rows.filter(|row| row.contains("  "));
    rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn stepped(state: &str, commands: &str) -> Ran {
    run_in(root(), &["step", "--state", "--lang", "fun", "-e", state], commands.as_bytes())
}

#[test]
fn a_run_goes_on_from_the_state_with_steps_from_0() {
    assert_eq!(on("run --state --lang fun", PRODUCT).ok(), "--> 21\n");
    let expected = [
        "0 start [(□ * y, ρ1) : k1, 4]",
        "1 right ⟨y, ρ1, (4 * □) : k1⟩",
        "2 var [(4 * □) : k1, 5]",
        "3 compute [(1 + □) : Show, 20]",
        "4 compute [Show, 21]",
    ];
    let trace = on("trace --state --lang fun", PRODUCT).ok();
    assert_eq!(steps(&trace), expected);
    assert!(trace.contains("ρ1 = (y, 5) : ρ0") && trace.contains("k1 = (1 + □) : Show"), "{trace}");
    assert_eq!(
        steps(&on("trace --state --lang fun --from 2 --to 3", PRODUCT).ok()),
        expected[2..4]
    );
    on("run --state --max-steps 4", PRODUCT).says(0, &["--> 21"]);
    on("run --state --max-steps 3", PRODUCT).says(3, &["within 3 steps", "at step 3"]);
}

#[test]
fn a_state_that_has_its_answer_replies_at_step_0() {
    for command in ["run", "trace", "trace --only calls", "trace --format csv", "step"] {
        on(&format!("{command} --state --lang fun"), "[Show, 4]").says(0, &["--> 4"]);
    }
}

#[test]
fn a_definition_replies_as_one() {
    let reply = on("run --lang fun", "val x = 4;;").ok();
    assert_eq!(on("run --state --lang fun", "[(val x = □) : Show, 4]").ok(), reply);
}

#[test]
fn the_language_is_named_or_implied_or_guessed() {
    let state = "⟨(λx. x) 3, ρ0, Show⟩";
    on("run --state", state).says(0, &["3\n", "read as Lambda"]);
    on("run --state", "⟨(car '(7 8)), ρ0, Show⟩").says(0, &["7\n", "read as Scheme"]);
    on("run --state --lang fun", state).says(2, &["error[input]"]);
    on("run --state", "⟨(λx. x) 3, ρ7, Show⟩").says(2, &["`ρ7` is not defined", "Lambda"]);
    let ran = Scratch::new().write("state.lam", state).cek("run --state state.lam");
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("3\n", ""));
}

#[test]
fn the_semantics_are_those_given() {
    let state = "⟨(λx. 1) (1 2), ρ0, Show⟩";
    on("run --state --lang lambda", state).says(1, &["not a function"]);
    assert_eq!(on("run --state --lang lambda --passing name", state).ok(), "1\n");
    on("run --state --lang lambda --passing reference", state).says(2, &["error[unsupported]"]);
}

#[test]
fn it_has_a_page_and_no_json_trace() {
    for format in ["json", "jsonl"] {
        let ran = on(&format!("trace --state --format {format}"), PRODUCT);
        ran.says(2, &["error[unsupported]", "no JSON trace"]);
        assert_eq!(ran.stdout, "");
    }
    let scratch = Scratch::new();
    scratch.write("state.fun", PRODUCT).cek("view --state --no-open -o page.html state.fun").ok();
    assert!(scratch.read("page.html").contains(r#""first":0,"steps":4,"#));
}

#[test]
fn what_is_no_configuration_is_refused() {
    on("run --state", " ").says(2, &["no configuration"]);
    on("run --state", "6 * 7").says(2, &["error[input]"]);
    let trace = on("trace --format json", "1").ok();
    on("run --state", &trace).says(2, &["a JSON trace"]);
}

#[test]
fn an_error_shows_values_and_no_place() {
    let ran = on("run --state --lang fun", "[(true + □) : Show, 4]");
    ran.says(1, &["`true + 4` needs an integer", "at step 0"]);
    assert!(!ran.stderr.contains("-->"), "{ran:?}");
    on("run --state --lang fun", FAILING)
        .says(1, &["`1 div 0` divides by zero", "in `f(0)`\n", "in `<function>(1)`\n"]);
}

#[test]
fn no_view_shows_a_stand_in() {
    let formats =
        ["text", "csv", "markdown", "latex", "beamer", "html"].map(|it| format!("--format {it}"));
    let others = ["--explain", "--full", "--only calls", "--blank value"].map(str::to_owned);
    let traces =
        formats.iter().chain(&others).map(|it| on(&format!("trace --state {it}"), FAILING));
    for ran in traces.chain([stepped(FAILING, "where\nk\nend\nbt\nwhere\n")]) {
        let all = format!("{}{}", ran.stdout, ran.stderr);
        assert!(all.contains("divides by zero"), "{all:.2000}");
        assert!(!all.contains("zzhole") && !all.contains("zzvalue"), "{all:.2000}");
    }
}

#[test]
fn the_stepper_goes_both_ways_from_step_0() {
    let ran =
        stepped(PRODUCT, "back\nend\nbreak var\nreverse\nreverse\ngoto 3\nprevious\nfinish\n");
    let numbers: Vec<char> = steps(&ran.ok()).iter().flat_map(|row| row.chars().next()).collect();
    assert_eq!(String::from_iter(numbers), "00420304");
    stepped(PRODUCT, "break 1\n").says(0, &["no lines"]);
}

#[test]
fn a_state_that_no_run_reaches_ends_in_an_answer_or_an_error() {
    let states = [
        ("miniml", "[(let rec x = □ in x, ρ1) : Show, 1]\nρ1 = (x, 2) : ρ0"),
        ("miniml", "⟨x, ρ1, Show⟩\nρ1 = (x, ?) : ρ0"),
        ("fun", "[(val x = □) : (1 + □) : (val y = □) : Show, 1]"),
        ("fun", "[(update t1 □) : (update t1 □) : Show, 1]\nt1 ↦ delay(x, ρ0)"),
        ("scheme", "[(set-car! '(1 2) □) : Show, 1]"),
        ("mfae", "[(x = □, ρ0) : Show, 1]"),
    ];
    for (language, state) in states {
        for command in ["run", "trace --explain", "trace --format html"] {
            let ran = on(&format!("{command} --state --lang {language}"), state);
            assert!(ran.status == 0 || ran.stderr.contains("at step"), "{state}: {}", ran.stderr);
        }
    }
    on("run --state", "⟨(λx. x x) (λx. x x), ρ0, Show⟩").says(3, &["never end"]);
    on("run --state", "[k1, 1]\nk1 = (1 + □) : k1").says(2, &["its own rest"]);
}

#[test]
fn a_worksheet_gives_its_first_line_whole() {
    let blanks = "--blank rule,expr,value,env,k,store,notes --lang fun";
    for format in ["text", "markdown"] {
        on(&format!("trace --from 3 {blanks} --format {format}"), "6 * 7")
            .says(0, &["⟨7, ρ0, (6 * □) : Show⟩"]);
    }
    on(&format!("trace --from 3 {blanks} --format csv"), "6 * 7")
        .says(0, &["3,right,eval,7,ρ0,(6 * □) : Show,"]);
    for more in ["--state", "--state --full", "--state --only var"] {
        let sheet = on(&format!("trace {more} {blanks}"), PRODUCT).ok();
        let (given, rest) = sheet.split_once("__________").unwrap();
        assert!(given.contains("\n0  start") && given.contains("\n  ρ1 = (y, 5) : ρ0"), "{sheet}");
        assert!(!rest.contains(['□', '5']), "{sheet}");
    }
}

#[test]
fn a_worksheet_does_not_shorten_its_first_line() {
    let sum = (1..60).map(|term| term.to_string()).collect::<Vec<_>>().join(" + ");
    let sheet = on("trace --from 1 --to 2 --blank value", &format!("0 * ({sum})")).ok();
    assert!(steps(&sheet)[0].contains(&sum) && !steps(&sheet)[1].contains(&sum), "{sheet}");
}

/// The first line of a text worksheet and its definitions, as `--state` takes them.
fn given_state(sheet: &str) -> String {
    let row = sheet.lines().find(|row| row.starts_with(|it: char| it.is_ascii_digit())).unwrap();
    let configuration = row.rsplit("  ").next().unwrap();
    let notes = sheet.lines().filter(|row| row.starts_with("  ")).map(str::trim);
    [configuration].into_iter().chain(notes).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_first_line_of_a_worksheet_is_enough_to_finish_the_run() {
    let programs = [
        ("fun", "let rec fac(n) = if n = 0 then 1 else n * fac(n - 1) in fac(3)"),
        ("lambda", "(λf. λx. f (f x)) (λn. n * 3) 2"),
        ("mfae", "var a = 1; var f = x => a = a + x; f(2); f(3); a"),
        ("scheme", "(+ 1 (call/cc (lambda (k) (map (lambda (x) (k (* x 2))) '(4 5)))))"),
    ];
    let mut random = Rng::with_seed(7);
    for (language, program) in programs {
        for notation in ["oxford", "textbook", "birmingham", "korea", "utah", "eopl"] {
            let flags = ["--lang", language, "--notation", notation];
            let run = |words: &[&str], text| cek(&[words, &flags, &["-e", text]].concat()).ok();
            let answer = run(&["run"], program);
            let count = steps(&run(&["trace"], program)).len();
            for full in [&[][..], &["--full"]] {
                let step = random.usize(1..count).to_string();
                let range = ["trace", "--blank", "value,env,k", "--from", &step, "--to", &step];
                let state = given_state(&run(&[&range, full].concat(), program));
                let ran = cek(&[&["run", "--state", "-e", &state][..], &flags].concat());
                assert_eq!(ran.stdout, answer, "{notation}:\n{state}\n{}", ran.stderr);
            }
        }
    }
}
