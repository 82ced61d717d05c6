//! Reads an assignment's TOML file. Every mistake is an error at its place.

mod question;
mod values;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::de::DeTable;

use super::Assignment;
use crate::error::Error;
use crate::input::read_text;
use crate::syntax::Source;
use question::{QUESTION_KEYS, Settings};
use values::{Value, entries};

const MOST_BYTES: u64 = 4 << 20;
const MOST_QUESTIONS: usize = 100;

/// The keys that only the top of the file has.
const TOP_KEYS: [&str; 4] = ["title", "instructions", "seed", "question"];

const USUAL_INSTRUCTIONS: &str = "Fill in every blank, and keep the heading of each question.";

/// An assignment that is being read.
struct FileReader {
    /// The files that it names are found from here.
    folder: PathBuf,
    seed: u64,
    assignment: Assignment,
}

impl Assignment {
    pub fn read(path: &Path) -> Result<Assignment, Error> {
        let (name, text) = read_text(path, MOST_BYTES, "an assignment")?;
        let source = Arc::new(Source::new(&name, &text.replace('\u{a0}', " ")));
        let document = DeTable::parse(source.text()).map_err(|it| not_toml(&source, &it))?;
        let mut reader = FileReader::of(path);
        let mut defaults = Settings::default();
        let mut questions = Vec::new();
        for value in entries(&source, document.get_ref()) {
            match value.key() {
                "title" => reader.assignment.title = value.line()?,
                "instructions" => reader.assignment.instructions = value.line()?,
                "seed" => reader.seed = value.count()?,
                "question" => questions = value.tables()?,
                _ => reader.set(&mut defaults, value)?,
            }
        }
        if questions.is_empty() {
            let error = Error::input(format!("{name} has no question"));
            return Err(error.hint("write `[[question]]`, and below it `program = \"FILE\"`"));
        }
        if let Some((heading, _)) = questions.get(MOST_QUESTIONS) {
            return Err(heading.error(format!("there may be at most {MOST_QUESTIONS} questions")));
        }
        for (heading, values) in questions {
            let programs = values.iter().filter(|it| matches!(it.key(), "program" | "source"));
            if let [_, second] = Vec::from_iter(programs)[..] {
                let message = "a question has a `program` or a `source`, but not both";
                return Err(second.error_at_key(message.to_owned()));
            }
            let mut settings = defaults.clone();
            values.into_iter().try_for_each(|value| reader.set(&mut settings, value))?;
            reader.add_question(&settings, heading)?;
        }
        Ok(reader.assignment)
    }
}

impl FileReader {
    fn of(path: &Path) -> FileReader {
        let assignment = Assignment {
            title: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            instructions: USUAL_INSTRUCTIONS.to_owned(),
            questions: Vec::new(),
            files: vec![path.to_owned()],
            warnings: Vec::new(),
        };
        FileReader { folder: path.parent().unwrap_or(path).to_owned(), seed: 0, assignment }
    }
}

fn unknown_key(value: Value) -> Error {
    let key = value.key();
    if TOP_KEYS.contains(&key) {
        let error = value.error_at_key(format!("a question has no key `{key}`"));
        return error.hint(format!("`{key}` goes at the top, above the first `[[question]]`"));
    }
    let error = value.error_at_key(format!("an assignment has no key `{key}`"));
    let known = Vec::from_iter(TOP_KEYS.into_iter().chain(QUESTION_KEYS));
    values::with_choices(error, key, &known)
}

fn not_toml(source: &Arc<Source>, error: &toml::de::Error) -> Error {
    let span = source.written_span(error.span().unwrap_or_default());
    let line = source.line(source.place(span).line);
    let hint = if line.contains(['“', '”', '‘', '’']) {
        "TOML needs straight quotes, not curly ones"
    } else if line.contains('\\') {
        "for a backslash, put the text in 'single quotes'"
    } else if line.trim_start().starts_with("[question") {
        "each question starts with `[[question]]`, in two pairs of brackets"
    } else {
        "each line is `[[question]]` or a `key = value`, and a text goes in quotes"
    };
    Error::input(format!("this is not TOML: {}", error.message())).at(source, span).hint(hint)
}
