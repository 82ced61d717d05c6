//! Hand-ins as students' programs save them: documents, web forms, LaTeX and old code pages.
//!
//! The files in `tests/documents` are our own traces, opened and saved by LibreOffice. In those
//! called `typed`, the cells had no guard, as when a student types them.

use std::fs;
use std::io::{Cursor, Write};

use pretty_assertions::assert_eq;
use serde_json::Value as Json;
use zip::write::SimpleFileOptions;

use crate::support::{Scratch, root};

const NOTATIONS: [&str; 6] = ["oxford", "birmingham", "eopl", "korea", "textbook", "utah"];
const CALL: &str = "let val f = lambda (x) x + 1 in f(2)";
const RESTORED: &str = "lost its symbols in saving, and they were put back";

/// A program, and the notation that its hand-ins are in.
struct Homework {
    scratch: Scratch,
    options: String,
}

impl Homework {
    fn new(name: &str, program: impl AsRef<[u8]>, notation: &str) -> Homework {
        let scratch = Scratch::new();
        scratch.write(name, program);
        Homework { scratch, options: format!("{name} --notation {notation}") }
    }

    fn fun(program: &str) -> Homework {
        Homework::new("p.fun", program, "oxford")
    }

    fn trace(&self, flags: &str) -> String {
        self.scratch.cek(&format!("trace {} {flags}", self.options)).ok()
    }

    fn result(&self, hand_in: impl AsRef<[u8]>) -> Json {
        let flags = "--require rule,expr,value,env,k --format json";
        let words = format!("check --against {} {flags} hand-in", self.options);
        self.scratch.write("hand-in", hand_in).cek(&words).json()["results"][0].take()
    }

    /// The steps that are mistakes, or the message if the hand-in is not marked.
    fn mistakes(&self, hand_in: impl AsRef<[u8]>) -> String {
        let result = self.result(hand_in);
        let steps = result["mistakes"].as_array().unwrap().iter().map(|it| it["step"].to_string());
        match Vec::from_iter(steps).join(" ") {
            none if none.is_empty() && result["status"] != "passed" => {
                result["message"].to_string()
            }
            steps => steps,
        }
    }

    #[track_caller]
    fn says(&self, hand_in: impl AsRef<[u8]>, phrase: &str) {
        let result = self.result(hand_in).to_string();
        assert!(result.contains(phrase), "no {phrase:?} in {result}");
    }
}

fn fixture(name: &str) -> Vec<u8> {
    fs::read(root().join("tests/documents").join(name)).unwrap()
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn docx(body: &str, numbering: &str) -> Vec<u8> {
    zipped(&[
        ("[Content_Types].xml", "<Types/>"),
        ("word/document.xml", &format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/numbering.xml", numbering),
    ])
}

fn open_document(body: &str) -> Vec<u8> {
    zipped(&[("mimetype", ""), ("content.xml", &format!("<office:body>{body}</office:body>"))])
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// `text` as Excel on Windows saves it.
fn in_windows_1252(text: &str) -> Vec<u8> {
    let byte = |character: char| {
        let text = character.to_string();
        let (bytes, _, is_lost) = encoding_rs::WINDOWS_1252.encode(&text);
        if is_lost { b'?' } else { bytes[0] }
    };
    text.chars().map(byte).collect()
}

#[test]
fn documents_from_an_office_program_get_the_marks_of_their_text() {
    let branch = Homework::fun(&String::from_utf8(fixture("branch.fun")).unwrap());
    for name in ["text.docx", "text.odt", "text.html"] {
        assert_eq!(branch.mistakes(fixture(name)), "", "{name}");
    }
    for name in ["table-with-slip.docx", "table-with-slip.odt"] {
        assert_eq!(branch.mistakes(fixture(name)), "6", "{name}");
    }
}

#[test]
fn our_csv_survives_a_spreadsheet() {
    let numbers = Homework::new("p.scm", fixture("numbers.scm"), "oxford");
    for name in ["saved.xlsx", "saved.ods", "saved.csv"] {
        assert_eq!(numbers.mistakes(fixture(name)), "", "{name}");
    }
    let csv = numbers.trace("--format csv");
    for cell in ["'2.0", "'1/2", "'(1)", "'123456789012345678901", "''a", "1"] {
        assert!(csv.contains(&format!("eval,{cell},")) || csv.contains(&format!("apply,{cell},")));
    }
    // Some spreadsheets drop the guard, and earlier releases wrote none.
    let unguarded = csv.replace("eval,'", "eval,").replace("apply,'", "apply,");
    assert_eq!([csv, unguarded].map(|csv| numbers.mistakes(csv)), ["", ""]);
}

#[test]
fn a_value_that_a_spreadsheet_changed_is_read_or_draws_a_warning() {
    let numbers = Homework::new("p.scm", fixture("numbers.scm"), "oxford");
    for name in ["typed.xlsx", "typed.ods"] {
        numbers.says(fixture(name), "a spreadsheet may have changed a right answer, as `2.0`");
    }
    let half = Homework::new("p.scm", "(/ 1 2)", "oxford");
    let with_result = |cell: &str| half.trace("--format csv").replace("apply,'1/2", cell);
    for date in ["apply,01/02/27", "apply,2-Jan", "apply,2027-02-01"] {
        assert_eq!(half.mistakes(with_result(date)), "", "{date}");
    }
    assert_ne!(half.mistakes(with_result("apply,3-Jan")), "");
    let truth = Homework::fun("1 < 2");
    let csv = truth.trace("--format csv");
    assert_eq!(truth.mistakes(csv.replace("'true", "TRUE")), "");
    assert_eq!(truth.mistakes(csv.replace("'true", "FALSE")), "5");
    let minus = Homework::fun("-(6 * 7)");
    minus.says(minus.trace("--format csv").replace("'-(6 * 7)", "#NAME?"), "a spreadsheet may");
}

#[test]
fn a_web_form_marks_the_same_with_its_spaces_or_without() {
    for notation in NOTATIONS {
        let homework = Homework::new("p.fun", CALL, notation);
        let text = escaped(&homework.trace("--ascii"));
        let collapsed = text.lines().map(|it| Vec::from_iter(it.split_whitespace()).join(" "));
        for html in [
            format!("<p>{}</p>", Vec::from_iter(collapsed).join("</p>\n<p>")),
            text.replace("  ", "&nbsp; ").replace('\n', "<br />"),
            format!("<html><style>p {{}}</style><script>3 > 1</script><pre>{text}</pre></html>"),
        ] {
            assert_eq!(homework.mistakes(&html), "", "{html}");
        }
    }
}

#[test]
fn a_configuration_is_no_tag() {
    let homework = Homework::fun("let val p = 1 in p");
    let text = homework.trace("--ascii");
    assert!(text.contains("<p, E1, Show>"));
    let late =
        Homework { options: "p.fun --from 3".to_owned(), ..Homework::fun("let val p = 1 in p") };
    assert_eq!(late.mistakes("<p, {p -> 1}, Show> (bind)\nvar [Show, 1]"), "");
    assert_eq!(homework.mistakes(format!("<div><p>{text}</p></div>")), "");
}

#[test]
fn what_word_does_to_typed_text_is_undone() {
    let run = |text: &str| format!("<w:r><w:t>{}</w:t></w:r>", escaped(text));
    let item = |content: String| {
        let list = r#"<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>"#;
        format!("<w:p><w:pPr>{list}<w:tabs><w:tab/></w:tabs></w:pPr>{content}</w:p>")
    };
    let equation = r#"<m:oMath><m:d><m:dPr><m:begChr m:val="〈"/><m:endChr m:val="〉"/></m:dPr>
        <m:e><m:r><m:t>6 – 1, </m:t></m:r><m:sSub><m:e><m:r><m:t>𝜌</m:t></m:r></m:e>
        <m:sub><m:r><m:t>0</m:t></m:r></m:sub></m:sSub><m:r><m:t>, Show</m:t></m:r></m:e></m:d></m:oMath>"#;
    let rho = r#"<w:r><w:sym w:font="Symbol" w:char="F072"/></w:r>"#;
    let deleted = "<w:del><w:r><w:delText>7</w:delText></w:r></w:del>";
    let body = |answer: &str| {
        String::from_iter(
            [
                run("Start ") + equation,
                run("Left")
                    + "<w:r><w:tab/></w:r>"
                    + &run("<6, ")
                    + rho
                    + &run("0, (_ – 1, ρ₀) : Show>"),
                run("Const [(_ – 1, ρ0) : Show, 6]"),
                run("Right <1, ρ0,") + "<w:r><w:br/></w:r>" + &run("(6 – _) : Show>"),
                run("Const [(6 – _) : Show, 1]"),
                run("Compute [Show, ")
                    + deleted
                    + "<w:ins>"
                    + &run(answer)
                    + "</w:ins>"
                    + &run("]"),
            ]
            .map(item),
        )
    };
    let numbering = r#"<w:numbering><w:abstractNum w:abstractNumId="4"><w:lvl w:ilvl="0">
        <w:start w:val="0"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/></w:lvl></w:abstractNum>
        <w:num w:numId="1"><w:abstractNumId w:val="4"/></w:num></w:numbering>"#;
    let homework = Homework::fun("6 - 1");
    assert_eq!(homework.mistakes(docx(&body("5"), numbering)), "");
    assert_eq!(homework.mistakes(docx(&body("4"), numbering)), "5");
    let words = "check --against p.fun hand-in";
    homework.scratch.cek(words).says(1, &["5. Compute [Show, 4]"]);
}

#[test]
fn a_capital_that_starts_a_cell_is_undone_and_far_cells_cost_nothing() {
    let homework = Homework::fun(CALL);
    let cell = |text: &str| {
        let mut letters = text.chars();
        let text = String::from_iter(
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters),
        );
        format!(
            r#"<table:table-cell><text:p>{}</text:p></table:table-cell>
            <table:table-cell table:number-columns-repeated="100000"/>"#,
            escaped(&text)
        )
    };
    let csv = homework.trace("--format csv --blank rule");
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(csv.as_bytes());
    let rows = reader.records().map(|row| {
        let cells = String::from_iter(row.unwrap().iter().map(cell));
        format!(
            r#"<table:table-row>{cells}</table:table-row>
            <table:table-row table:number-rows-repeated="1000000000"><table:table-cell/></table:table-row>"#
        )
    });
    let table = format!("<table:table>{}</table:table>", String::from_iter(rows));
    homework.scratch.write(
        "a.ods",
        open_document(&format!("<office:spreadsheet>{table}</office:spreadsheet>")),
    );
    homework
        .scratch
        .cek("check --against p.fun --require expr,value,env,k a.ods")
        .says(0, &["(14/14)"]);
}

#[test]
fn tracked_deletions_and_comments_in_a_text_document_are_left_out() {
    let text = r#"<office:text><text:tracked-changes><text:p>1 var [Show, 8]</text:p></text:tracked-changes>
        <text:p>0<text:s text:c="3"/>start<text:tab/>⟨7, ρ<text:span>0</text:span>, Show⟩<text:line-break/>1 const
        <office:annotation><text:p>or 8?</text:p></office:annotation>[Show, 7]</text:p></office:text>"#;
    assert_eq!(Homework::fun("7").mistakes(open_document(text)), "");
}

#[test]
fn our_latex_is_marked_as_it_is_filled_in() {
    for notation in NOTATIONS {
        let homework = Homework::new("p.scm", r#"((λ (s) (list s "😀 -- 100%")) 'a_b)"#, notation);
        assert_eq!(homework.mistakes(homework.trace("--format latex")), "", "{notation}");
    }
    let homework = Homework::fun("(lambda (x) x)(7)");
    let sheet = homework.trace("--format latex --blank rule,env");
    assert_eq!(homework.result(&sheet)["score"]["right"], 0);
    let typed = |value: u32| {
        format!(
            r"\documentclass{{article}} \newcommand{{\conf}}[3]{{$\langle #1, #2, #3 \rangle$}}
            \begin{{document}}
            \cekstep{{1}}{{app}}{{\conf{{\texttt{{lambda (x) x}}}}{{\rho_0}}{{(\Box(7), \rho_{{0}}) : \mathit{{Show}}}}}}
            \cekstep{{2}}{{\textsf{{lambda}}}}{{[($\square$(7), \rho_0) : Show, f]}} % or is it 8?
            \ceknote{{f = (lambda (x) x, $\rho_0$)}}
            \cekstep{{3}}{{arg}}{{\(\langle 7,\ \rho_0,\ f(\Box) : Show \rangle\)}}
            \cekstep{{4}}{{const}}{{\verb|[f(_) : Show, 7]|}}
            \cekstep{{5}}{{call}}{{$\langle x, \{{x \mapsto 7\}}, Show\rangle$}}
            \cekstep{{6}}{{var}}{{[Show, {value}]}}
            \end{{document}}"
        )
    };
    assert_eq!([7, 8].map(|value| homework.mistakes(typed(value))), ["", "6"]);
}

#[test]
fn a_file_that_lost_its_symbols_gets_its_true_marks() {
    for notation in NOTATIONS {
        let homework = Homework::new("p.fun", CALL, notation);
        for format in ["text", "csv"] {
            // A worksheet starts with its semantics and its program.
            let right = homework.trace(&format!("--format {format} --blank output"));
            homework.says(in_windows_1252(&right), RESTORED);
            assert_eq!(homework.mistakes(in_windows_1252(&right)), "", "{notation} {format}");
            let wrong = right.replacen("x + 1", "x + 9", 3);
            assert_ne!(homework.mistakes(&wrong), "");
            assert_eq!(homework.mistakes(in_windows_1252(&wrong)), homework.mistakes(&wrong));
        }
    }
}

#[test]
fn the_blank_for_the_answer_is_no_step() {
    let homework = Homework::fun("6 * 7");
    assert_eq!(homework.mistakes(homework.trace("--blank output")), "");
}

#[test]
fn other_ways_of_losing_symbols_are_undone_too() {
    let homework = Homework::new("p.eopl", "let x = 0 in begin set x = 1; zero?(x) end", "oxford");
    let csv = homework.trace("--format csv");
    let marked = format!("\u{feff}{csv}");
    let misread = |encoding: &'static encoding_rs::Encoding| {
        encoding.decode_without_bom_handling(marked.as_bytes()).0.into_owned()
    };
    let is_lost = |it: char| !it.is_ascii();
    let hand_ins = [
        in_windows_1252(&marked.replace('σ', "s")),
        misread(encoding_rs::WINDOWS_1252).into(),
        misread(encoding_rs::WINDOWS_1252).replace('\u{81}', "").into(),
        misread(encoding_rs::MACINTOSH).into(),
        misread(encoding_rs::WINDOWS_1251).into(),
        encoding_rs::WINDOWS_1253.encode(&csv.replace(['□', '↦'], "?")).0.into(),
        csv.replace(is_lost, "\u{fffd}").into(),
        csv.replace(is_lost, "_").into(),
        csv.bytes().map(|byte| if byte.is_ascii() { byte } else { b'?' }).collect(),
    ];
    for hand_in in hand_ins {
        assert_eq!(homework.mistakes(&hand_in), "", "{}", String::from_utf8_lossy(&hand_in));
        homework.says(&hand_in, RESTORED);
    }
}

#[test]
fn a_guess_is_no_lost_symbol() {
    let homework = Homework::new("p.fun", CALL, "textbook");
    for (flags, empty) in [("--format text", "∅, mt"), ("--ascii", "{}, mt")] {
        let guessed = homework.trace(flags).replacen(empty, "?, mt", 1);
        assert_eq!(homework.mistakes(guessed), "0");
    }
    let oxford = Homework::fun(CALL);
    let text = oxford.trace("--format text");
    for (right, guess, step) in [("Show, 3]", "Show, ?]", "13"), ("f(2), ρ1", "f(2), ?", "3")] {
        assert_eq!(oxford.mistakes(in_windows_1252(&text.replace(right, guess))), step);
    }
    assert_eq!(oxford.mistakes(text + "Is this right? I hope so ?"), "");
}

#[test]
fn a_file_whose_symbols_cannot_be_told_is_refused() {
    // Every `∅` could be a guess, and `α` could be `β`.
    for homework in [
        Homework::new("p.fun", "6 * 7", "textbook"),
        Homework::new("p.lam", "(λα. λβ. α) (λx. x)", "oxford"),
    ] {
        homework.says(in_windows_1252(&homework.trace("--format csv")), "has lost its symbols");
    }
}

#[test]
fn what_holds_no_text_or_far_too_much_is_refused() {
    let homework = Homework::fun("7");
    let entities = r#"<!DOCTYPE a [<!ENTITY b "&a;&a;">]><a>&b;</a>"#;
    let repeated = r#"<office:spreadsheet><table:table><table:table-row table:number-rows-repeated="999999999">
        <table:table-cell table:number-columns-repeated="99"><text:p>1</text:p></table:table-cell>
        </table:table-row></table:table></office:spreadsheet>"#;
    // The central directory declares 1 GiB for the document's text.
    let mut bomb = docx("", "");
    let name = bomb.windows(17).rposition(|it| it == b"word/document.xml").unwrap();
    bomb[name - 22..name - 18].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    let refusals = [
        (docx("<w:p><w:drawing><a:blip/></w:drawing></w:p>", ""), "only a picture"),
        (b"<p><img src=\"a.png\"></p>".to_vec(), "only a picture"),
        (zipped(&[("a.txt", "const")]), "a zip archive"),
        (docx("", entities), "document type"),
        (docx(&"<w:p>".repeat(1000), ""), "256 levels"),
        (docx("<w:p>", ""), "damaged"),
        (open_document(repeated), "8 MiB of text"),
        (bomb, "unpacks to over 32 MiB"),
        (br"\begin{document}\def\a{\a\a}\a".to_vec(), "expand too far"),
        (b"\xd0\xcf\x11\xe0".to_vec(), "an old Word or Excel file"),
    ];
    for (hand_in, reason) in refusals {
        homework.says(hand_in, reason);
    }
}

#[test]
fn no_damage_to_a_document_makes_a_panic() {
    let homework = Homework::fun("7");
    let mut random = fastrand::Rng::with_seed(1);
    let mut damaged = |text: &str| {
        let mut characters = Vec::from_iter(text.chars());
        for _ in 0..3 {
            let at = random.usize(..characters.len());
            characters[at] =
                random.choice(r"\{}[]#$%_<>/&?9ρÏ".chars().collect::<Vec<_>>()).unwrap();
        }
        String::from_iter(characters)
    };
    let html = String::from_utf8(fixture("text.html")).unwrap();
    let [latex, csv] = ["latex", "csv"].map(|it| homework.trace(&format!("--format {it}")));
    for index in 0..60 {
        let text = [&html, &latex, &csv][index % 3];
        homework.scratch.write(&format!("class/{index}"), damaged(text));
        let mut document = fixture(["text.docx", "saved.xlsx", "saved.ods"][index % 3]);
        let at = (index * 7919) % document.len();
        document[at] ^= 0x55;
        homework.scratch.write(&format!("class/{index}.zip"), document);
    }
    let report = homework.scratch.cek("check --against p.fun class --format json").json();
    assert_eq!(report["results"].as_array().unwrap().len(), 120);
}
