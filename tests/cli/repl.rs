//! The REPL at length, and what undoing a phrase restores.

use pretty_assertions::assert_eq;

use crate::support::piped;

#[test]
fn many_entries_and_a_phrase_of_many_lines() {
    let entries: String = (1..=20_000).map(|n| format!("val x{n} = {n};;\n")).collect();
    let phrase = format!("x1\n{}+ x20000;;\n", "+ x2\n".repeat(20_000));
    assert_eq!(piped("repl", entries + &phrase).ok().lines().last(), Some("--> 60001"));
}

#[test]
fn a_phrase_is_undone_whether_or_not_it_collected_garbage() {
    for laps in [1, 100_000] {
        let input = format!(
            "val r = new();; r := list(1, 2);;\n\
             rec spin(n) = if n = 0 then 1 div 0 else (r := list(n); new(); spin(n - 1));;\n\
             spin({laps});;\n!r;;\nr := 5; spin({laps});;\n!r;;\nnew();;\n"
        );
        let replies = piped("repl", input).stdout;
        assert!(replies.ends_with("--> [1, 2]\n--> [1, 2]\n--> <address 2>\n"), "{replies}");
    }
}

#[test]
fn the_last_entry_is_traced_from_the_store_before_it() {
    let ran = piped("repl", "val r = new();; r := 1;;\nr := !r + 1;;\n:trace\n!r;;");
    assert!(ran.stdout.ends_with("--> 2\n--> 2\n"), "{ran:?}");
}

#[test]
fn a_program_of_many_definitions_is_one_entry() {
    for (language, line) in [("miniml", "let x = 1 in\n"), ("fae", "val x = 1;\n")] {
        let input = line.repeat(4000) + "x\n2\n";
        assert_eq!(piped(&format!("repl --lang {language}"), input).ok(), "1\n2\n");
    }
}

#[test]
fn a_later_definition_can_take_a_built_in_name_from_an_earlier_function() {
    let input = "(define (f x) (max x 1 2))\n(f 0)\n(define (max . all) 7)\n(f 0)\n";
    assert_eq!(piped("repl --lang scheme", input).ok(), "2\n7\n");
}

#[test]
fn a_long_form_ends_at_its_last_bracket_whatever_its_strings_and_comments_hold() {
    let lines = "\"(\" ; (((\n#| (\n ( |# \"a (\nb\"\n".repeat(200);
    let input = format!("(length (list\n{lines}))\n)\n(+ 1 2)\n");
    assert_eq!(piped("repl --lang scheme", input).stdout, "400\n3\n");
    let input = format!("{{+ 1\n{}0{}}}\n2\n", "{+ 1\n".repeat(900), "}\n".repeat(900));
    assert_eq!(piped("repl --lang curly", input).ok(), "901\n2\n");
}

#[test]
fn miniml_definitions_carry_on() {
    let input = "let r = ref 1;;\nlet bump () =\n  r := !r + 1;;\nbump ()\nnot true\nlet not = 1;;\n!r + not\n";
    assert_eq!(piped("repl --lang miniml", input).ok(), "()\nfalse\n3\n");
}

#[test]
fn a_long_entry_ends_where_a_short_one_would() {
    let entries = [
        ("miniml", "let x = 1\n", " + 1\n", ";;\nx\n", "101\n"),
        ("miniml", "let x = 1\n", " + 1\n", "in x\n2\n", "101\n2\n"),
        ("miniml", "let x = 0 in\n", "let x = x + 1 in (* ;; *)\n", "x\n2\n", "100\n2\n"),
        ("fae", "val x = 0;\n", "val x = x + 1; // (\n", "x // +\n2\n", "100\n2\n"),
        ("scheme", "#|\n", "a (remark\n", "|# (+ 1\n2)\n4\n", "3\n4\n"),
        ("fun", "1\n", "+ 1 -- ;;\n", ";; -- the end\n2;;\n", "--> 101\n--> 2\n"),
    ];
    for (language, first, line, last, expected) in entries {
        let input = format!("{first}{}{last}", line.repeat(100));
        assert_eq!(piped(&format!("repl --lang {language}"), input).ok(), expected, "{line}");
    }
}
