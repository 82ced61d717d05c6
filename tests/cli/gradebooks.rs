//! `cek grade`: what a class hands in, as course systems deliver it, and the grades that go back.

use std::fs;
use std::io::{Cursor, Write};
use std::time::{Duration, SystemTime};

use serde_json::{Value as Json, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::assignments::{graded, homework, question};
use crate::support::Scratch;

const WITH_ROSTER: &str = "in --roster roster.csv";

/// A homework of 4 and 6 points whose first question varies, with everyone's answers in `key/`.
fn class(students: usize) -> Scratch {
    let first = question("lambda", "(λx. x + 1) 2", "points = 4\nvary = true");
    let second = question("mfae", "var a = 1; a = a + 2; a", "points = 6");
    let scratch = homework(&format!("title = 'Homework 1'\n{first}{second}"), students);
    scratch.cek("sheets hw.toml --roster roster.csv --answers -o key").ok();
    fs::create_dir(scratch.path().join("in")).unwrap();
    scratch
}

fn key(scratch: &Scratch, id: u32) -> String {
    scratch.read(&format!("key/{id}.txt"))
}

/// The lines of each of a student's two answers, with no heading or program.
fn traces(scratch: &Scratch, id: u32) -> [String; 2] {
    let sheet = key(scratch, id);
    let trace = |part: &str| Vec::from_iter(part.lines().skip(5)).join("\n") + "\n";
    Vec::from_iter(sheet.split("\nQuestion ").skip(1).map(trace)).try_into().unwrap()
}

/// `text` without step 8 of the second question, which costs 6/14 of a point.
fn with_slip(text: &str) -> String {
    let (before, after) = text.rsplit_once("\n8 ").unwrap();
    format!("{before}\n{}", after.split_once('\n').unwrap().1)
}

fn zipped<N: AsRef<str>, C: AsRef<[u8]>>(files: impl IntoIterator<Item = (N, C)>) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(name.as_ref(), SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn set_age(scratch: &Scratch, name: &str, minutes: u64) {
    let file = fs::File::options().write(true).open(scratch.path().join(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(60 * minutes)).unwrap();
}

/// Asserts a student's points, whether they need a person's eye, and what their warnings say.
#[track_caller]
fn has(student: &Json, points: f64, needs_review: bool, phrases: &[&str]) {
    assert_eq!(student["points"].as_f64(), Some(points), "{student:#}");
    assert_eq!(student["needs_review"], needs_review, "{student:#}");
    let warnings = student["warnings"].to_string();
    assert!(phrases.iter().all(|phrase| warnings.contains(phrase)), "{student:#}");
    assert!(!phrases.is_empty() || warnings == "[]", "{student:#}");
}

#[test]
fn answers_may_be_in_one_file_or_several() {
    let scratch = class(9);
    let [first, second] = traces(&scratch, 101);
    scratch.write("in/101/q1.txt", first).write("in/101/work/q2.txt", second);
    scratch.write("in/101/note.txt", "Sorry. Call me about the let rule.\nstart\n");
    scratch.write("in/101/p.mfae", "var a = 1; a = a + 2; a").write("in/101/.DS_Store", "\0");
    let [first, second] = traces(&scratch, 102);
    scratch.write("in/102/b.txt", first).write("in/102/a.txt", second);
    let [first, second] = traces(&scratch, 103);
    scratch.write(
        "in/103.txt",
        format!("Exercise sheet\n**Q2:**\n{second}--- question 1 ---\n{first}"),
    );
    scratch.write("in/104.txt", traces(&scratch, 104).join("\n"));
    let [first, second] = traces(&scratch, 105);
    scratch.write("in/105-q1.txt", first).write("in/105_Q2.txt", second);
    scratch.write("in/106.zip", zipped([("work/sheet.txt", key(&scratch, 106))]));
    scratch.write("in/107.txt", key(&scratch, 107).replace('\n', "\r\n"));
    let [first, second] = traces(&scratch, 108);
    scratch.write("in/108.txt", format!("Question 1\n{second}\nQuestion 2\n{first}"));
    scratch.cek("sheets hw.toml --roster roster.csv --answers --format csv -o csv").ok();
    let table = scratch.read("csv/109.csv");
    let header = table.lines().find(|line| line.starts_with("step,")).unwrap();
    let (before, after) = table.rsplit_once(header).unwrap();
    scratch.write("in/109.csv", format!("{before}{after}"));

    let students = graded(&scratch, WITH_ROSTER);
    has(&students[0], 10.0, false, &["note.txt holds no answer", "p.mfae holds no answer"]);
    assert_eq!(students[0]["files"].as_array().unwrap().len(), 4);
    for index in [1, 2, 3, 4, 5, 6, 8] {
        has(&students[index], 10.0, false, &[]);
    }
    has(&students[7], 10.0, true, &["under question 2 was marked as question 1"]);
}

#[test]
fn headings_may_be_written_in_many_ways() {
    let headings = ["N.", "(N)", "#N", "Задача N", "第N题", "Answer to question N:", "Exercise N"];
    let scratch = class(headings.len());
    for (id, heading) in (101..).zip(headings) {
        let [first, second] = traces(&scratch, id);
        // With so little right, only its heading can say which question the second is for.
        let second = Vec::from_iter(second.lines().take(3)).join("\n").replace("var a", "var b");
        let [one, two] = ["1", "2"].map(|number| heading.replace('N', number));
        scratch
            .write(&format!("in/{id}.txt"), format!("Homework 1\n{one}\n{first}\n{two}\n{second}"));
    }
    for student in graded(&scratch, WITH_ROSTER) {
        assert_eq!(student["questions"][0]["points"], 4, "{student:#}");
        assert!(student["questions"][1]["file"].is_string(), "{student:#}");
    }
}

#[test]
fn a_part_of_an_answer_does_not_replace_the_whole() {
    let scratch = class(3);
    scratch
        .write("in/101.txt", key(&scratch, 101).replace("\n12 ", "\nQuestion 2 (continued)\n12 "));
    let sheet = key(&scratch, 102);
    let (start, end) = sheet.split_at(sheet.rfind("\n8 ").unwrap());
    scratch.write("in/102/b.txt", start).write("in/102/a.txt", format!("Question 2{end}"));
    set_age(&scratch, "in/102/a.txt", 5);
    scratch.write("in/103/sheet.txt", key(&scratch, 103));
    scratch.write("in/103/README", "Question 2\nIs this right?\n12 seq-next ⟨a, ρ1, Show, σ2⟩");
    set_age(&scratch, "in/103/sheet.txt", 5);

    let students = graded(&scratch, WITH_ROSTER);
    has(&students[0], 10.0, false, &[]);
    has(&students[1], 10.0, false, &[]);
    has(&students[2], 10.0, true, &["and not the one in 103/README"]);
}

#[test]
fn chinese_and_japanese_keyboards_and_code_pages_are_read() {
    let scratch = class(3);
    scratch.write(
        "in/101.txt",
        key(&scratch, 101).replace(',', "，").replace('(', "（").replace(')', "）"),
    );
    for (id, code_page) in [(102, encoding_rs::GBK), (103, encoding_rs::SHIFT_JIS)] {
        let kept = key(&scratch, id).replace(['⟨', '⟩', '↦'], "?");
        scratch.write(&format!("in/{id}.txt"), code_page.encode(&kept).0);
    }
    for student in graded(&scratch, WITH_ROSTER) {
        assert_eq!(student["points"], 10, "{student:#}");
    }
}

#[test]
fn a_file_whose_name_and_sheet_disagree_is_given_to_nobody() {
    let scratch = class(2);
    scratch.write("in/hw_102.txt", key(&scratch, 101));
    let students = graded(&scratch, WITH_ROSTER);
    students[..2].iter().for_each(|student| has(student, 0.0, true, &["nothing was handed in"]));
    has(&students[2], 10.0, true, &["not on the roster", "hw_102.txt is the sheet for 101"]);
}

#[test]
fn of_two_answers_the_later_counts() {
    let scratch = class(4);
    scratch
        .write("in/101/a.txt", with_slip(&key(&scratch, 101)))
        .write("in/101/b.txt", key(&scratch, 101));
    set_age(&scratch, "in/101/b.txt", 5);
    scratch
        .write("in/102.txt", with_slip(&key(&scratch, 102)))
        .write("in/102 (1).txt", key(&scratch, 102));
    set_age(&scratch, "in/102.txt", 5);
    let again = with_slip(&traces(&scratch, 103)[1]);
    scratch.write("in/103.txt", format!("{}\nQuestion 2\n{again}", key(&scratch, 103)));
    scratch.cek("sheets hw.toml --roster roster.csv -o blank").ok();
    scratch
        .write("in/104/a.txt", key(&scratch, 104))
        .write("in/104/b.txt", scratch.read("blank/104.txt"));
    set_age(&scratch, "in/104/a.txt", 5);

    let students = graded(&scratch, WITH_ROSTER);
    has(
        &students[0],
        9.57,
        true,
        &["question 2 is answered more than once", "later one in 101/a.txt"],
    );
    has(&students[1], 10.0, true, &["later one in 102 (1).txt"]);
    has(&students[2], 9.57, true, &["the later one in 103.txt"]);
    has(&students[3], 10.0, false, &[]);
}

#[test]
fn no_low_mark_is_given_in_silence() {
    let scratch = class(9);
    scratch
        .write("in/101.txt", "")
        .write("in/102.pdf", "%PDF-1.4")
        .write("in/103.txt", [0xff, 0xd8, 0xff, 0]);
    fs::create_dir(scratch.path().join("in/104")).unwrap();
    scratch.write("in/105.txt", &traces(&scratch, 105)[0]);
    scratch.write("in/106.txt", key(&scratch, 106).replace("⟨a, ρ1, Show, σ2⟩", "⟨a, ρ1 Show σ2"));
    scratch.write("in/107.docx", "PK\x03\x04 and no more");
    scratch.write("in/108.txt", key(&scratch, 108).split("\n4   seq").next().unwrap());

    let students = graded(&scratch, WITH_ROSTER);
    has(&students[0], 0.0, true, &["101.txt is empty"]);
    has(&students[1], 0.0, true, &["102.pdf is a PDF", "type the steps"]);
    has(&students[2], 0.0, true, &["103.txt is a photo"]);
    has(&students[3], 0.0, true, &["nothing was handed in"]);
    has(&students[4], 4.0, true, &["question 2 has no answer"]);
    has(&students[5], 9.57, true, &["question 2 cannot be read at step 12"]);
    has(&students[6], 0.0, true, &["107.docx is damaged"]);
    has(&students[7], 5.71, true, &["question 2 earns under half", "step 4 is missing"]);
    has(&students[8], 0.0, true, &["nothing was handed in"]);
    let summary = ["3 of 9 students answered", "by 104 and 109.", "7 hand-ins need a person's eye"];
    scratch.cek(&format!("grade hw.toml {WITH_ROSTER}")).says(0, &summary);
}

#[test]
fn a_misnamed_file_finds_its_student_and_changes_nobodys_mark() {
    let scratch = class(5);
    scratch.write("in/homework.txt", key(&scratch, 101));
    scratch.write("in/hw1_102_final.txt", traces(&scratch, 102).join("\n"));
    scratch.write("in/Student 3.txt", traces(&scratch, 103).join("\n"));
    scratch
        .write("in/104.txt", key(&scratch, 104))
        .write("in/spite.txt", with_slip(&key(&scratch, 104)));
    set_age(&scratch, "in/104.txt", 5);
    scratch.write("in/105/x_104_9_answers.txt", traces(&scratch, 105).join("\n"));
    scratch
        .write("in/999.txt", &traces(&scratch, 101)[1])
        .write("in/README", "Collected on Monday.");

    let report = scratch.cek(&format!("grade hw.toml {WITH_ROSTER} --format json")).json();
    let students = report["students"].as_array().unwrap();
    students[..4].iter().for_each(|student| has(student, 10.0, true, &["seems to be theirs"]));
    has(&students[4], 10.0, false, &[]);
    has(&students[5], 6.0, true, &["not on the roster"]);
    assert_eq!((students.len(), &report["stray_files"]), (6, &json!(["README"])));
    let canvas = scratch.cek(&format!("grade hw.toml {WITH_ROSTER} --format canvas"));
    canvas.says(0, &["leaves out those who are not on the roster: 999 (6 points)"]);
    assert!(!canvas.stdout.contains("999"));
}

#[test]
fn a_files_own_name_cannot_imitate_another_students() {
    for names in [
        ["a_101_assignsubmission_file_a.txt", "b_102_assignsubmission_file_a_101_9_a.txt"],
        ["a_101_5_a.txt", "b_102_6_a_101_assignsubmission_file_a.txt"],
    ] {
        let scratch = class(2);
        scratch.write(&format!("in/{}", names[0]), key(&scratch, 101));
        scratch.write(&format!("in/{}", names[1]), with_slip(&key(&scratch, 102)));
        let students = graded(&scratch, WITH_ROSTER);
        has(&students[0], 10.0, false, &[]);
        has(&students[1], 9.57, false, &[]);
    }
}

#[test]
fn a_classmates_variant_is_not_followed_through() {
    let scratch = class(2);
    scratch.write("in/101.txt", key(&scratch, 101)).write("in/102.txt", key(&scratch, 101));
    for words in ["in", WITH_ROSTER] {
        let students = graded(&scratch, words);
        has(&students[0], 10.0, false, &[]);
        // One step of eleven has the same constant in both variants.
        has(&students[1], 6.36, true, &["the sheet of another student, 101"]);
    }
}

#[test]
fn a_sheet_that_was_set_under_another_id_is_marked_as_it_was_set() {
    let scratch = class(2);
    scratch.cek("sheets hw.toml --answers -o common").ok();
    scratch
        .write("in/a.txt", key(&scratch, 101))
        .write("in/b.txt", scratch.read("common/sheet.txt"));
    scratch.write("in/c.txt", key(&scratch, 102)).write("in/d.txt", key(&scratch, 102));
    let students = graded(&scratch, "in");
    has(&students[0], 10.0, true, &["the sheet for 101, and was marked as that"]);
    has(&students[1], 10.0, false, &["not against a variant"]);
    has(&students[3], 10.0, true, &["someone else has handed in the sheet for 102 too"]);
}

#[test]
fn the_summary_and_the_feedback_name_the_cause() {
    let source = "let x = 1 in let f = λy. x in let x = 5 in f 2";
    let scratch = homework(&question("lambda", source, "blank = ['rule', 'value']"), 3);
    scratch.cek("sheets hw.toml --roster roster.csv --answers -o in").ok();
    let wrong = scratch.read("in/101.txt").replace("[Show, 1]\n1", "[Show, 5]\n5");
    scratch.write("in/101.txt", &wrong).write("in/102.txt", wrong.replace("101", "102"));
    let phrases = [
        "question 1, step 15 (var): 2 of 3",
        "2 of 3 went wrong as dynamic scope",
        "No hand-in needs",
    ];
    scratch.cek(&format!("grade hw.toml {WITH_ROSTER} --feedback told")).says(0, &phrases);
    let feedback = scratch.read("told/101.txt");
    let line = 1 + wrong.lines().position(|line| line.starts_with("15 ")).unwrap();
    for phrase in
        ["9.38 out of 10", "15 of 16 marks", "that is dynamic scope", &format!("(line {line})")]
    {
        assert!(feedback.contains(phrase), "{feedback}");
    }
    assert!(scratch.read("told/103.txt").contains("10 out of 10"));
}

#[test]
fn canvas() {
    let scratch = class(3);
    scratch.write(
        "gradebook.csv",
        "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,Quiz (77)\n,,,,,Manual Posting\n    Points Possible,,,,,5.00\n\
         \"One, Student\",101,s1,l1,A,5\n\"二, 学生\",102,s2,l2,B,\n=three,103,s3,l3,A,\n",
    );
    let typed = key(&scratch, 102).replace('\n', "<br>");
    let download = zipped([
        ("onestudent_LATE_101_10000_answers-1.txt", with_slip(&key(&scratch, 101))),
        ("onestudent_LATE_101_9999_hw_103_7_answers.txt", key(&scratch, 101)),
        (
            "学生_102_text.html",
            format!("<html><body><h1>Homework 1: 学生</h1><p>{typed}</p></body></html>"),
        ),
        ("__MACOSX/._x", String::new()),
    ]);
    scratch.write("submissions.zip", download);
    let ran = scratch
        .cek("grade hw.toml submissions.zip --roster gradebook.csv --format canvas -o up.csv");
    ran.says(0, &["handed in late", "Nothing was handed in by 103."]);
    let expected = "\u{feff}Student,ID,Section,Homework 1\nPoints Possible,,,10\n\
        \"One, Student\",101,A,9.57\n\"二, 学生\",102,B,10\n'=three,103,A,0\n";
    assert_eq!(scratch.read("up.csv"), expected);
    let without_roster = graded(&scratch, "submissions.zip");
    assert_eq!([&without_roster[0]["name"], &without_roster[1]["id"]], ["onestudent", "102"]);
}

#[test]
fn moodle() {
    let scratch = class(3);
    let header =
        "Identifier,Full name,Status,Grade,Maximum Grade,Last modified (grade),Feedback comments";
    let rows = "Participant 102,Élève Deux,2 days late,,100.00,-,\nParticipant 101,طالب,@late,,100.00,-,old\n";
    scratch.write("worksheet.csv", format!("\u{feff}{header}\n{rows}"));
    let download = zipped([
        ("all/طالب_101_assignsubmission_file/a.txt", key(&scratch, 101)),
        ("all/طالب_101_assignsubmission_file/<img>.png", String::new()),
        ("all/Élève Deux_102_assignsubmission_file_a.txt", with_slip(&key(&scratch, 102))),
        ("all/A_B_103_assignsubmission_file_/a.txt", key(&scratch, 103)),
    ]);
    scratch.write("download.zip", download);
    let ran = scratch.cek("grade hw.toml download.zip --roster worksheet.csv --format moodle");
    ran.says(
        0,
        &[
            "handed in late",
            "out of 10, but Moodle's maximum is 100",
            "not on the roster: 103 (10 points)",
        ],
    );
    let [own_header, first, second] = Vec::from_iter(ran.stdout.lines())[..] else {
        panic!("{ran:?}")
    };
    assert_eq!(own_header, header);
    assert!(first.starts_with("Participant 102,Élève Deux,2 days late,9.57,100.00,-,"), "{first}");
    assert!(first.contains("<br>Question 2: 5.57 out of 6; step 8 is missing."), "{first}");
    assert!(second.starts_with("Participant 101,طالب,'@late,10,100.00,-,"), "{second}");
    assert!(second.contains("&lt;img&gt;.png is a photo"), "{second}");
    scratch.cek("grade hw.toml download.zip --format moodle").says(2, &["give it as `--roster`"]);
}

#[test]
fn an_export_from_gradescope() {
    let scratch = class(3);
    scratch.write(
        "roster.csv",
        "Name,SID,Email\na,101,a@example.com\nb,102,b@example.com\nc,103,c@example.com\n",
    );
    let metadata = "---\nsubmission_7:\n  :submitters:\n  - :name: A\n    :sid: '101'\n  - :name: B\n    :sid:\n    :email: B@example.com\n  \
        :created_at: &1 2027-01-01 10:00:00.000000000 Z\n  :history:\n  - :created_at: *1\n    :submitters:\n    - :sid: '103'\n\
        submission_8:\n  :submitters:\n  - :name: \"\\u5B66\"\n    :sid: 103\n";
    let download = zipped([
        ("assignment_5_export/submission_metadata.yml", metadata.to_owned()),
        ("assignment_5_export/submission_7/a.txt", key(&scratch, 101)),
        ("assignment_5_export/submission_8/a.txt", with_slip(&key(&scratch, 103))),
    ]);
    scratch.write("export.zip", download);
    let students = graded(&scratch, "export.zip --roster roster.csv");
    students
        .iter()
        .zip([10.0, 10.0, 9.57])
        .for_each(|(student, points)| has(student, points, false, &[]));
    assert_eq!(graded(&scratch, "export.zip")[2]["name"], "学");
    scratch.cek("grade hw.toml export.zip --format gradescope").says(2, &["is for one student"]);
}

#[test]
#[cfg(unix)]
fn the_manuals_autograder_works_as_it_stands() {
    let scratch = class(2);
    let manual = fs::read_to_string(crate::support::root().join("docs/grading.md")).unwrap();
    let [setup, run] = crate::pages::blocks(&manual, "bash")[..] else { panic!() };
    scratch.write("source/setup.sh", setup.trim_start()).write("run_autograder", run.trim_start());
    scratch.write("source/homework.toml", scratch.read("hw.toml"));
    scratch.write("source/roster.csv", scratch.read("roster.csv"));
    let users =
        json!({"users": [{"id": 7, "name": "student-2", "sid": "102", "email": "b@example.com"}]});
    scratch.write("submission_metadata.json", users.to_string());
    scratch.write("submission/101.txt", with_slip(&traces(&scratch, 102).join("\n")));
    scratch.write("submission/scan.pdf", "%PDF");
    let script = r#"export AUTOGRADER=$PWD; mkdir results; ln -s ../key/102.txt submission/link.txt
        printf '#!/bin/sh\nexec cek "$@"' > source/cek; chmod +x run_autograder
        cd / && bash "$AUTOGRADER/source/setup.sh" && "$AUTOGRADER/run_autograder""#;
    scratch.shell(script).ok();

    let results = scratch.json("results/results.json");
    assert_eq!(results["score"], 9.57);
    let notes = results["output"].as_str().unwrap();
    assert!(notes.contains("scan.pdf is a PDF") && notes.contains("link.txt is a link"), "{notes}");
    assert!(!notes.contains("step 8"), "{notes}");
    let test = &results["tests"][1];
    assert_eq!([&test["name"], &test["visibility"]], ["Question 2", "after_published"]);
    assert_eq!([&test["score"], &test["max_score"]], [5.57, 6.0]);
    assert!(test["output"].as_str().unwrap().contains("step 8 is missing"));

    // Without Gradescope's metadata, the sheet says whose it is.
    scratch.write("in/answers.txt", key(&scratch, 101));
    let results = scratch.cek("grade hw.toml in --format gradescope --visibility visible").json();
    assert_eq!(
        [&results["score"], &results["tests"][0]["visibility"]],
        [&json!(10), &json!("visible")]
    );
}

#[test]
fn students_text_stays_text() {
    let scratch = class(1);
    let remark = "=HYPERLINK(\"x\") \x1b[2J\u{202e}";
    let download = zipped([
        (
            "=cmd\x1b[2J_5_assignsubmission_file/a\nb.txt",
            format!("{}{remark}\n", key(&scratch, 101)),
        ),
        ("../../+1.txt", remark.to_owned()),
        ("/tmp/x/@2.txt", String::new()),
    ]);
    scratch.write("in.zip", download);
    for format in ["text", "csv", "json", "canvas"] {
        let ran = scratch.cek(&format!("grade hw.toml in.zip --format {format} --feedback told"));
        ran.says(0, &["=cmd"]);
        let all = format!("{}{}{}", ran.stdout, ran.stderr, scratch.read("told/5.txt"));
        assert!(!all.contains(['\x1b', '\u{202e}']), "{all}");
        if matches!(format, "csv" | "canvas") {
            for record in csv::Reader::from_reader(ran.stdout.as_bytes()).records() {
                assert!(
                    !record.unwrap().iter().any(|it| it.starts_with(['=', '+', '-', '@'])),
                    "{all}"
                );
            }
        }
    }
    assert_eq!(fs::read_dir(scratch.path().join("told")).unwrap().count(), 3);
}

#[test]
fn one_students_excess_harms_nobody_else() {
    let scratch = class(6);
    let mut files = vec![
        ("101.txt".to_owned(), key(&scratch, 101).into_bytes()),
        ("102.txt".to_owned(), vec![b' '; (32 << 20) + 1]),
        ("103.zip".to_owned(), zipped([("inner.zip", zipped([("a.txt", key(&scratch, 103))]))])),
        ("104.txt".to_owned(), "Question 1\nvar\n".repeat(5000).into_bytes()),
    ];
    files.push(("106.txt".to_owned(), "0 start ⟨x⟩\n".repeat(100_000).into_bytes()));
    files.extend((0..205).map(|number| (format!("105/{number}.py"), Vec::new())));
    scratch.write("in.zip", zipped(files));
    let students = graded(&scratch, "in.zip --roster roster.csv");
    has(&students[0], 10.0, false, &[]);
    has(&students[1], 0.0, true, &["102.txt is too large", "32 MiB"]);
    has(&students[2], 0.0, true, &["inner.zip is a zip archive"]);
    has(&students[3], 0.0, true, &["too many headings"]);
    has(&students[4], 0.0, true, &["5 files went unread"]);
    has(&students[5], 0.0, true, &["far more text than all the answers need"]);
}

#[test]
fn a_download_that_cannot_be_graded_is_an_error() {
    let scratch = class(1);
    scratch.cek("grade hw.toml in").says(2, &["there is no hand-in in in"]);
    scratch.cek("grade hw.toml lost --roster roster.csv").says(2, &["cannot read lost"]);
    scratch.write("cut.zip", &zipped([("101.txt", key(&scratch, 101))])[..100]);
    scratch.cek("grade hw.toml cut.zip --roster roster.csv").says(2, &["cut.zip is damaged"]);

    // Each entry of the directory declares its size at byte 24.
    let mut swollen = zipped((0..70).map(|id| (format!("{id}.txt"), "")));
    for at in
        Vec::from_iter((0..swollen.len()).filter(|&at| swollen[at..].starts_with(b"PK\x01\x02")))
    {
        swollen[at + 24..at + 28].copy_from_slice(&(32u32 << 20).to_le_bytes());
    }
    scratch.write("swollen.zip", swollen);
    scratch.cek("grade hw.toml swollen.zip").says(2, &["together they are over 2 GiB"]);
}
