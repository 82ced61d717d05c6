//! What `-o` and `--bless` may and may not write over.
#![cfg(unix)]

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::Scratch;

const WRITERS: [&str; 7] = ["trace", "view --no-open", "reduce", "derive", "type", "cps", "defun"];

fn with_program() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.fun", "1 + 2\r\n");
    scratch
}

#[test]
fn the_program_is_spared_however_it_is_named() {
    let scratch = with_program();
    scratch.shell("ln p.fun hard; ln -s p.fun soft").ok();
    for command in WRITERS {
        for script in [
            "cek COMMAND p.fun -o ./p.fun",
            "cek COMMAND p.fun -o hard",
            "cek COMMAND p.fun -o soft",
            "cek COMMAND - -o p.fun < p.fun",
            "cek COMMAND - -o p.fun < hard",
            "cek COMMAND /dev/stdin -o p.fun < p.fun",
            "cat p.fun | cek COMMAND - -o p.fun",
        ] {
            scratch.shell(&script.replace("COMMAND", command)).says(2, &["the program itself"]);
            assert_eq!([scratch.read("p.fun"), scratch.read("hard")], ["1 + 2\r\n"; 2]);
        }
    }
}

#[test]
fn another_file_is_replaced_and_so_is_a_trace_by_itself() {
    let scratch = with_program();
    scratch.write("t.json", "1 + 3\r\n").shell("cek trace - -o t.json < p.fun").ok();
    scratch.shell("cek trace t.json --to 2 -o t.json").ok();
    assert_eq!(scratch.json("t.json")["result"]["steps"], 2);
    scratch.shell("cek trace - --to 1 -o t.json < t.json").ok();
    assert_eq!(scratch.json("t.json")["result"]["steps"], 1);
}

#[test]
fn a_read_only_file_is_kept() {
    let scratch = with_program();
    scratch.shell("cek trace -e 7 -o p.fun.json; chmod a-w p.fun.json; ln -s p.fun.json soft").ok();
    for command in ["trace p.fun -o p.fun.json", "cps p.fun -o soft", "check p.fun --bless"] {
        scratch.cek(command).says(2, &["it is read-only"]);
        assert_eq!(scratch.json("p.fun.json")["source"], "7");
    }
}

#[test]
fn a_link_is_written_through() {
    let scratch = with_program();
    let trace = scratch.cek("trace p.fun").ok();
    scratch.shell("mkdir in; ln -s /dev/null device; ln -s new in/last; ln -s in/last first").ok();
    for link in ["device", "first"] {
        scratch.cek(&format!("trace p.fun -o {link}")).ok();
        assert!(scratch.path().join(link).is_symlink());
    }
    assert_eq!(scratch.read("in/new"), trace);

    scratch.write("log", "earlier\n").shell("cek trace p.fun -o /dev/stdout >> log").ok();
    assert_eq!(scratch.read("log"), format!("earlier\n{trace}"));
}

#[test]
fn what_cannot_be_written_is_named() {
    let scratch = with_program();
    scratch.shell("mkdir folder; ln -s loop loop; ln -s p.fun t.json").ok();
    scratch.cek("trace p.fun -o folder").says(2, &["it is a folder"]);
    scratch.cek("trace p.fun -o loop").says(2, &["in a loop"]);
    scratch.cek("trace -e 1 -o t.json").says(2, &["a link to a program"]);
    assert_eq!(scratch.read("p.fun"), "1 + 2\r\n");
}

#[test]
fn a_document_that_we_cannot_write_is_bad_usage() {
    let scratch = Scratch::new();
    for command in WRITERS {
        for extension in ["pdf", "docx", "xlsx", "png", "svg", "PDF"] {
            let ran = scratch.cek(&format!("{command} -e 1 -o t.{extension}"));
            ran.says(2, &["cek cannot write a", "-o t."]);
        }
    }
    scratch.cek("trace -e 1 --format latex -o t.pdf").says(2, &["`pdflatex t.tex`"]);
    scratch.cek("trace -e 1 -o t.xlsx").says(2, &["-o t.csv`"]);
    scratch.cek("view -e 1 -o t.pdf").says(2, &["print it from the browser"]);
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 0);
}

#[test]
fn a_trace_that_is_read_is_spared() {
    let scratch = with_program();
    scratch.shell("cek trace p.fun -o t.json; ln t.json hard").ok();
    scratch.write("by-hand.json", r#"{"source": "1 + 2", "steps": ["start", "left"]}"#);
    let before = ["t.json", "by-hand.json"].map(|name| scratch.read(name));
    for command in WRITERS.map(|command| command.replace("trace", "trace --format text")) {
        for script in [
            "cek COMMAND t.json -o t.json",
            "cek COMMAND t.json -o hard",
            "cat t.json | cek COMMAND - -o t.json",
        ] {
            scratch
                .shell(&script.replace("COMMAND", &command))
                .says(2, &["the trace that is being read"]);
        }
    }
    scratch.cek("trace by-hand.json -o by-hand.json").says(2, &["the trace that is being read"]);
    assert_eq!(["t.json", "by-hand.json"].map(|name| scratch.read(name)), before);
}

#[test]
fn a_command_that_fails_with_nothing_whole_to_write_leaves_the_file() {
    let scratch = Scratch::new();
    for (command, status) in [
        ("type -e 1+true", 1),
        ("type -e 1;;1+true", 1),
        ("trace --from 50 -e 1+true", 1),
        ("trace --from 50 --only calls -e 1+true", 1),
        ("reduce --max-output 4 -e 1+2", 3),
        ("derive --max-output 9 -e 1+2", 3),
        ("cps --max-output 1 -e 1+2", 3),
        ("cps --lang curly -e {1}", 2),
        ("trace -e 1+", 2),
    ] {
        scratch.write("kept", "old").cek(&format!("{command} -o kept")).says(status, &["error["]);
        assert_eq!(scratch.read("kept"), "old", "{command}");
    }
    // A run that goes wrong still has a whole trace.
    scratch.cek("trace -e 1+true -o kept").says(1, &["error["]);
    assert!(scratch.read("kept").contains("start"));
}

#[test]
fn a_file_keeps_its_hard_links_its_owner_and_its_mode() {
    use std::os::unix::fs::{MetadataExt, chown};
    let scratch = with_program();
    let trace = scratch.cek("trace p.fun").ok();
    for old in ["short", &"long".repeat(1000)] {
        scratch.write("one", old).shell("ln -f one two; cek trace p.fun -o one").ok();
        assert_eq!([scratch.read("one"), scratch.read("two")], [trace.as_str(); 2]);
    }
    // Only the superuser can give a file away. Anyone else must at least stay its owner.
    let path = scratch.path().join("theirs");
    scratch.write("theirs", "old").shell("chmod 640 theirs").ok();
    let _ = chown(&path, Some(12345), Some(23456));
    let identity =
        || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = identity();
    scratch.cek("trace p.fun -o theirs").ok();
    assert_eq!((identity(), scratch.read("theirs")), (before, trace));
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 4);
}
