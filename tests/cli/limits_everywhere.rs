//! The limits in every language and every command that runs a program.

use crate::support::{Scratch, languages, run_in};

/// How a language writes a few forms. `A` and `B` stand for the parts.
struct Syntax {
    name: &'static str,
    extension: &'static str,
    /// A function of `x`.
    function: &'static str,
    call: &'static str,
    sum: &'static str,
    product: &'static str,
    minus_one: &'static str,
    /// What is printed before an answer.
    reply: &'static str,
}

const LANGUAGES: &[Syntax] = &[
    Syntax {
        name: "fun",
        extension: "fun",
        function: "(lambda (x) A)",
        call: "A(B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "(0 - 1)",
        reply: "--> ",
    },
    Syntax {
        name: "explicit-refs",
        extension: "exr",
        function: "proc (x) { A }",
        call: "(A B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "(-1)",
        reply: "",
    },
    Syntax {
        name: "implicit-refs",
        extension: "imr",
        function: "proc (x) { A }",
        call: "(A B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "(-1)",
        reply: "",
    },
    Syntax {
        name: "curly",
        extension: "curly",
        function: "{fun {x} A}",
        call: "{A B}",
        sum: "{+ A B}",
        product: "{* A B}",
        minus_one: "-1",
        reply: "",
    },
    Syntax {
        name: "scheme",
        extension: "scm",
        function: "(lambda (x) A)",
        call: "(A B)",
        sum: "(+ A B)",
        product: "(* A B)",
        minus_one: "-1",
        reply: "",
    },
    Syntax {
        name: "miniml",
        extension: "mml",
        function: "(fun x -> A)",
        call: "(A B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "(0 - 1)",
        reply: "",
    },
    Syntax {
        name: "mfae",
        extension: "mfae",
        function: "(x => A)",
        call: "A(B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "-1",
        reply: "",
    },
    Syntax {
        name: "fae",
        extension: "fae",
        function: "(x => A)",
        call: "A(B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "-1",
        reply: "",
    },
    Syntax {
        name: "lambda",
        extension: "lam",
        function: "(λx. A)",
        call: "(A B)",
        sum: "(A + B)",
        product: "(A * B)",
        minus_one: "(-1)",
        reply: "",
    },
    Syntax {
        name: "eopl",
        extension: "eopl",
        function: "proc (x) A",
        call: "(A B)",
        sum: "+(A, B)",
        product: "*(A, B)",
        minus_one: "-1",
        reply: "",
    },
];

/// Each command, with `P` for the program, and its exit status when the run ends at a limit.
const RUN: (&str, i32) = ("run P", 3);
const DERIVE: (&str, i32) = ("derive --depth 0 P", 3);
const DIFF: (&str, i32) = ("diff P P", 3);
const BLESS: (&str, i32) = ("check --bless P", 3);
const REPORTING: [(&str, i32); 3] = [("compare P", 0), ("step P", 0), ("repl P", 0)];
const TRACING: [(&str, i32); 3] =
    [("trace P", 3), ("trace --format json P", 3), ("view --no-open -o p.html P", 3)];

fn fill(form: &str, first: &str, second: &str) -> String {
    form.replace('A', first).replace('B', second)
}

impl Syntax {
    fn function(&self, body: &str) -> String {
        fill(self.function, body, "")
    }

    fn call(&self, function: &str, argument: &str) -> String {
        fill(self.call, function, argument)
    }

    fn sum(&self, left: &str, right: &str) -> String {
        fill(self.sum, left, right)
    }

    fn product(&self, left: &str, right: &str) -> String {
        fill(self.product, left, right)
    }

    /// 2, squared `times` times.
    fn squares(&self, times: usize) -> String {
        let square = self.function(&self.product("x", "x"));
        (0..times).fold("2".to_owned(), |number, _| self.call(&square, &number))
    }

    /// Asserts that the run ends at a limit if `is_over`, and in success if not.
    #[track_caller]
    fn expect(&self, is_over: bool, (command, status): (&str, i32), flags: &str, program: &str) {
        let scratch = Scratch::new();
        let name = format!("p.{}", self.extension);
        let words = format!("{} {flags}", command.replace('P', &name));
        let input = if command.starts_with("step") { "end" } else { "" };
        let words: Vec<_> = words.split_whitespace().collect();
        let ran = run_in(scratch.write(&name, program).path(), &words, input.as_bytes());
        // The other rows of `compare` take other numbers of steps.
        let is_other_row =
            |line: &&str| command.starts_with("compare") && !line.ends_with("default");
        let mut said =
            ran.stdout.lines().filter(|line| !is_other_row(line)).chain(ran.stderr.lines());
        let is_reported = said.any(|line| line.contains("error[limit]"));
        assert_eq!(
            (is_reported, ran.status),
            (is_over, if is_over { status } else { 0 }),
            "{words:?} on {program:.200}\n{:.1000}",
            ran.stderr
        );
    }
}

#[test]
fn every_language_has_a_row() {
    for name in languages() {
        let has_row = LANGUAGES.iter().any(|language| language.name == name);
        assert!(has_row, "add {name} to `LANGUAGES` in {}", file!());
    }
}

#[test]
fn runaway_recursion_ends_at_the_limit_on_memory() {
    for language in LANGUAGES {
        let again = language.function(&language.sum("1", &language.call("x", "x")));
        for command in [RUN, DERIVE, DIFF, BLESS].into_iter().chain(REPORTING).chain(TRACING) {
            language.expect(true, command, "--max-memory 16K", &language.call(&again, &again));
        }
    }
}

#[test]
fn steps_are_limited_to_the_step() {
    for language in LANGUAGES {
        // app, lambda, arg, const and call, and then left, var, right, var and compute.
        let program = language.call(&language.function(&language.product("x", "x")), "3");
        for command in [RUN].into_iter().chain(REPORTING).chain(TRACING) {
            language.expect(false, command, "--max-steps 10", &program);
            language.expect(true, command, "--max-steps 9", &program);
        }
        // The call, its two parts, the product and its two operands are six judgements.
        language.expect(false, DERIVE, "--max-steps 6", &program);
        language.expect(true, DERIVE, "--max-steps 5", &program);
    }
}

#[test]
fn output_is_limited_to_the_byte() {
    for language in LANGUAGES {
        let bytes = language.reply.len() + "123\n".len();
        for command in [RUN, DIFF].into_iter().chain(REPORTING) {
            language.expect(false, command, &format!("--max-output {bytes}"), "123");
            language.expect(true, command, &format!("--max-output {}", bytes - 1), "123");
        }
    }
}

#[test]
fn integers_are_limited_to_the_bit() {
    for language in LANGUAGES {
        // x is 2 to the 2,097,152, so x * (x - 1) has 4,194,304 bits, and x * x has one more.
        let with_x = |product: String| {
            language
                .call(&language.function(&language.product("0", &product)), &language.squares(21))
        };
        let [fits, is_over] = [language.sum("x", language.minus_one), "x".to_owned()]
            .map(|factor| with_x(language.product("x", &factor)));
        for command in [RUN, DERIVE] {
            language.expect(false, command, "", &fits);
            language.expect(true, command, "", &is_over);
        }
    }
}

#[test]
fn a_source_over_4_mib_is_refused() {
    let program = format!("1{}", " ".repeat(4 << 20));
    for language in LANGUAGES {
        let others = ["compare P", "step P", "repl P", "type P", "cps P", "defun P"];
        let others = others.map(|command| (command, 3));
        for command in [RUN, DERIVE, DIFF, BLESS].into_iter().chain(TRACING).chain(others) {
            language.expect(true, command, "", &program);
        }
    }
}
