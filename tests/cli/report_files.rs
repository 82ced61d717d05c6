//! `cek check -o`, and what a grade sheet keeps of the text report.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, on};

fn class() -> Scratch {
    let scratch = Scratch::new();
    let trace = on("trace", "1 + 2").ok();
    scratch.write("p.fun", "1 + 2").write("class/good.txt", &trace);
    scratch.write("class/slip.txt", trace.replace("Show, 1]", "Show, 4]"));
    scratch
}

#[test]
fn the_extension_gives_the_format() {
    let scratch = class();
    for (file, format, start) in
        [("r.txt", "text", ""), ("r.JSON", "json", ""), ("r.csv", "csv", "\u{feff}")]
    {
        let ran = scratch.cek(&format!("check --against p.fun class -o {file}"));
        assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (1, "", "note: 1 passed, 1 failed\n"));
        let printed = scratch.cek(&format!("check --against p.fun class --format {format} -o -"));
        assert_eq!(scratch.read(file), format!("{start}{}", printed.stdout));
    }
    scratch.cek("check --against p.fun class -o r.xml");
    assert!(scratch.read("r.xml").contains(r#"<testsuites tests="2" failures="1""#));
    scratch.cek("check --against p.fun class --format json -o r.csv");
    assert_eq!(scratch.json("r.csv")["passed"], 1);
    scratch.cek("check --against p.fun class -o r.xlsx").says(2, &["-o t.csv"]);
}

#[test]
fn nothing_that_is_read_is_written_over() {
    let scratch = class();
    scratch.write("machine.py", "print(3)").cek("check --bless p.fun").ok();
    for (words, file) in [
        ("--against p.fun class", "p.fun"),
        ("--against p.fun class", "class/../class/good.txt"),
        ("p.fun", "p.fun.json"),
        ("p.fun.json", "p.fun"),
        ("--run ./machine.py p.fun", "machine.py"),
    ] {
        let before = scratch.read(file);
        scratch.cek(&format!("check {words} -o {file}")).says(2, &["would be lost"]);
        assert_eq!(scratch.read(file), before);
    }
}

#[test]
fn a_grade_sheet_has_the_hints_and_the_line_of_a_mistake() {
    let scratch = class();
    scratch.write("class/photo.png", b"\x89PNG");
    scratch.cek("check --against p.fun class --format csv -o r.csv");
    let sheet = scratch.read("r.csv");
    let rows = Vec::from_iter(sheet.lines());
    assert_eq!(rows.len(), 4, "{sheet}");
    assert!(rows[2].contains("hint: type the steps into a text file"), "{sheet}");
    for part in
        ["Step 2 is `const`", "Line 3 has 2 const", "Show, 4]", "It comes after", "The rule is"]
    {
        assert!(rows[3].contains(part), "no {part:?} in {sheet}");
    }
}
