//! Who has handed in each of Gradescope's submissions.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;
use yaml_rust2::parser::{Event, Parser};

use super::super::Student;
use super::File;
use crate::error::Error;
use crate::input::read_text;
use crate::syntax::{self, Position};
use crate::wording::words::one_line;

/// An export has this file beside its folders.
pub const EXPORT_METADATA: &str = "submission_metadata.yml";

/// An autograder has this one beside the student's folder. It lists their earlier results too.
const AUTOGRADER_METADATA: &str = "submission_metadata.json";
const MOST_METADATA_BYTES: u64 = 64 << 20;

/// The students of each submission, by the name of its folder.
pub type Submitters = HashMap<String, Vec<Student>>;

/// A YAML value that has begun and not ended.
enum Open {
    /// With the key whose value is being read.
    Mapping(Option<String>),
    List,
}

/// Reads an export's metadata, which starts like this:
///
/// ```yaml
/// submission_123:
///   :submitters:
///   - :name: student-1
///     :sid: '101'
/// ```
///
/// It is read as a stream of events, so no alias is expanded and no depth needs recursion.
pub fn submitters(metadata: &File) -> Result<Submitters, Error> {
    let text = syntax::decode(&metadata.bytes()?).unwrap_or_default();
    let mut parser = Parser::new_from_str(&text);
    let mut submitters = Submitters::new();
    let mut open: Vec<Open> = Vec::new();
    loop {
        let (event, _) = parser.next_token().map_err(|error| {
            let (line, column) = (error.marker().line() as u32, error.marker().col() as u32 + 1);
            let name = metadata.name();
            let message = format!("{name} is not YAML: {}", error.info());
            Error::input(message).in_file(&name, Position { line, column })
        })?;
        match event {
            Event::StreamEnd => return Ok(submitters),
            Event::MappingStart(..) => {
                if let Some(folder) = submission_at(&open) {
                    submitters.entry(folder.to_owned()).or_default().push(Student::default());
                }
                open.push(Open::Mapping(None));
            }
            Event::SequenceStart(..) => open.push(Open::List),
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                end_value(&mut open);
            }
            Event::Scalar(text, ..) => match open.split_last_mut() {
                Some((Open::Mapping(key @ None), _)) => *key = Some(text),
                Some((Open::Mapping(Some(key)), outer)) => {
                    let students = submission_at(outer).and_then(|it| submitters.get_mut(it));
                    if let Some(student) = students.and_then(|students| students.last_mut()) {
                        set(student, key.trim_start_matches(':'), &text);
                    }
                    end_value(&mut open);
                }
                Some((Open::List, _)) | None => {}
            },
            Event::Alias(_) => end_value(&mut open),
            Event::Nothing | Event::StreamStart | Event::DocumentStart | Event::DocumentEnd => {}
        }
    }
}

/// The submission whose list of submitters is the innermost of the `open` values.
fn submission_at(open: &[Open]) -> Option<&str> {
    let [Open::Mapping(Some(folder)), Open::Mapping(Some(key)), Open::List] = open else {
        return None;
    };
    (key.trim_start_matches(':') == "submitters").then_some(folder)
}

fn end_value(open: &mut [Open]) {
    if let Some(Open::Mapping(key)) = open.last_mut() {
        *key = None;
    }
}

fn set(student: &mut Student, key: &str, value: &str) {
    let value = if matches!(value, "~" | "null") { String::new() } else { one_line(value) };
    match key {
        "sid" => student.id = value,
        "name" => student.name = value,
        "email" => student.email = value,
        _ => {}
    }
}

/// The metadata beside `folder`, if that is an autograder's `submission`.
pub fn autograder_metadata(folder: &Path) -> Option<PathBuf> {
    let folder = std::path::absolute(folder).ok().filter(|it| it.ends_with("submission"))?;
    Some(folder.with_file_name(AUTOGRADER_METADATA)).filter(|path| path.is_file())
}

/// The students who have handed in what an autograder is given.
pub fn users(metadata: &Path) -> Result<Vec<Student>, Error> {
    let (name, text) = read_text(metadata, MOST_METADATA_BYTES, "a submission's metadata")?;
    let json: Json = serde_json::from_str(&text)
        .map_err(|error| Error::input(format!("{name} is not JSON: {error}")))?;
    let student = |user: &Json| {
        let mut student = Student::default();
        for (key, value) in user.as_object().into_iter().flatten() {
            set(
                &mut student,
                key,
                &value.as_str().map_or_else(|| value.to_string(), str::to_owned),
            );
        }
        student
    };
    Ok(json["users"].as_array().into_iter().flatten().map(student).collect())
}
