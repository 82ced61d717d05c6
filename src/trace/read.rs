//! Reads a stored trace, whole or partial, as JSON or JSON Lines, with its keys in any order.
//!
//! One pass checks the syntax and gathers everything but the steps. Another streams the steps.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;

use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Map, Value as Json};

use super::scanner::{Piece, ScanError, Scanner, advance};
use super::strict::{NoKeyTwice, with_long_integers_quoted};
use crate::error::Error;
use crate::syntax::{self, Position};

/// Opens the trace's bytes from the start, as often as it is called.
type Opener = Box<dyn Fn() -> io::Result<Box<dyn Read>> + Send + Sync>;

pub struct Stored {
    pub name: String,
    open: Opener,
    /// The top-level keys, apart from `steps` and `result`.
    pub header: Map<String, Json>,
    places: HashMap<String, Position>,
    pub result: Option<Json>,
    /// How many steps it has, unless it leaves them out.
    pub step_count: Option<u64>,
    pub is_complete: bool,
    pub is_lines: bool,
    has_header: bool,
    /// Whether some step has `configuration`, and whether some has `explanation`.
    pub is_full: bool,
    pub is_explained: bool,
}

/// The steps of a stored trace, one at a time.
pub struct Steps<'s> {
    stored: &'s Stored,
    scanner: Scanner<Box<dyn BufRead>>,
    left: u64,
}

/// The keys of a record that say what kind it is.
#[derive(Deserialize)]
struct RecordKeys {
    rule: Option<IgnoredAny>,
    configuration: Option<IgnoredAny>,
    explanation: Option<IgnoredAny>,
    status: Option<IgnoredAny>,
    steps: Option<IgnoredAny>,
    result: Option<IgnoredAny>,
    error: Option<IgnoredAny>,
}

impl Stored {
    pub fn from_bytes(name: &str, bytes: Arc<[u8]>) -> Result<Stored, Error> {
        Stored::read(name, Box::new(move || Ok(Box::new(io::Cursor::new(bytes.clone())))))
    }

    pub fn read(name: &str, open: Opener) -> Result<Stored, Error> {
        Stored::read_as(name, open, true)
    }

    fn read_as(name: &str, open: Opener, has_header: bool) -> Result<Stored, Error> {
        let mut stored = Stored {
            name: name.to_owned(),
            open,
            header: Map::new(),
            places: HashMap::new(),
            result: None,
            step_count: None,
            is_complete: false,
            is_lines: false,
            has_header,
            is_full: false,
            is_explained: false,
        };
        let mut scanner = stored.scanner()?;
        while let Some(piece) = stored.next_piece(&mut scanner)? {
            // If the first object has a step's keys, the file is JSON Lines with no header.
            if matches!(&piece, Piece::Key(key) if ["step", "rule", "mode", "expr"].contains(&key.as_str()))
                && stored.places.keys().all(|key| key == "value")
            {
                return Stored::read_as(name, stored.open, false);
            }
            stored.take(piece, &scanner)?;
        }
        stored.check_top_level(scanner.position)?;
        Ok(stored)
    }

    pub fn steps(&self) -> Result<Steps<'_>, Error> {
        Ok(Steps { stored: self, scanner: self.scanner()?, left: self.step_count.unwrap_or(0) })
    }

    fn take(&mut self, piece: Piece, scanner: &Scanner<impl BufRead>) -> Result<(), Error> {
        match piece {
            Piece::Key(key) => {
                if self.places.contains_key(&key) {
                    return Err(self.malformed(scanner.start, &format!("it has `{key}` twice")));
                }
                let value = if key == "result" {
                    self.record(scanner)?
                } else {
                    self.parse_strictly(scanner)?
                };
                self.places.insert(key.clone(), scanner.start);
                match key.as_str() {
                    "result" => self.result = Some(value),
                    "steps" => {
                        return Err(self.malformed(scanner.start, "`steps` should be an array"));
                    }
                    _ => _ = self.header.insert(key, value),
                }
                // A later version may differ in anything, so say so before finding other faults.
                return self.check_version();
            }
            Piece::StepsBegin if self.step_count.is_none() => self.step_count = Some(0),
            Piece::StepsBegin => {
                return Err(self.malformed(scanner.position, "it has `steps` twice"));
            }
            Piece::Line
                if self.result.is_some() || (self.step_count.is_some() && !self.is_lines) =>
            {
                return Err(self.malformed(scanner.start, "more text follows its end"));
            }
            // A rule's name alone is a step.
            Piece::Step if scanner.text.starts_with(b"\"") => {
                self.parse::<IgnoredAny>(scanner)?;
                *self.step_count.get_or_insert(0) += 1;
            }
            Piece::Step | Piece::Line => {
                if !scanner.text.starts_with(b"{") {
                    self.parse::<IgnoredAny>(scanner)?;
                    let error = self.malformed(scanner.start, "a step should be an object");
                    return Err(error.hint(r#"to give only a step's rule, write `{"rule":"app"}`"#));
                }
                let has: RecordKeys = self.parse(scanner)?;
                self.is_lines |= matches!(piece, Piece::Line);
                let is_result = has.status.or(has.steps).or(has.result).or(has.error).is_some();
                if matches!(piece, Piece::Line) && is_result && has.rule.is_none() {
                    let line = self.record(scanner)?;
                    self.result = Some(line.get("result").cloned().unwrap_or(line));
                    return Ok(());
                }
                self.is_full |= has.configuration.is_some();
                self.is_explained |= has.explanation.is_some();
                *self.step_count.get_or_insert(0) += 1;
            }
        }
        Ok(())
    }

    fn check_top_level(&mut self, end: Position) -> Result<(), Error> {
        self.is_complete = self.key("complete")?.unwrap_or(false);
        if self.is_complete && self.is_lines {
            self.step_count.get_or_insert(0);
        }
        if self.result.as_ref().is_some_and(|result| !result.is_object()) {
            return Err(self.at_key("result", "its `result` should be an object"));
        }
        if self.is_complete && (self.result.is_none() || self.step_count.is_none()) {
            let missing = if self.result.is_none() { "result" } else { "steps" };
            let error =
                self.malformed(end, &format!("it says it is complete but has no `{missing}`"));
            return Err(error.hint(
                "it may have been cut short; a partial trace leaves `\"complete\":true` out",
            ));
        }
        Ok(())
    }

    fn scanner(&self) -> Result<Scanner<Box<dyn BufRead>>, Error> {
        let opened = (self.open)().and_then(|bytes| {
            let mut bytes = BufReader::new(bytes);
            let start = bytes.fill_buf()?;
            let unmarked = syntax::unmarked_utf16(&start[..start.len().min(64)]);
            let mut decoder = DecodeReaderBytesBuilder::new();
            decoder.encoding(unmarked).bom_override(true).utf8_passthru(true).strip_bom(true);
            Ok(decoder.build(bytes))
        });
        let text = opened.map_err(|error| Error::unreadable(&self.name, &error))?;
        Ok(Scanner::new(Box::new(BufReader::with_capacity(64 << 10, text)), self.has_header))
    }

    fn next_piece(&self, scanner: &mut Scanner<impl BufRead>) -> Result<Option<Piece>, Error> {
        let piece = scanner.next().map_err(|fault| match fault {
            ScanError::Io(error) => Error::unreadable(&self.name, &error),
            ScanError::Malformed(complaint) => self.malformed(scanner.position, complaint),
        })?;
        if str::from_utf8(&scanner.text).is_err() {
            scanner.text = syntax::decode(&scanner.text).unwrap_or_default().into_bytes();
        }
        Ok(piece)
    }

    fn parse_strictly(&self, scanner: &Scanner<impl BufRead>) -> Result<Json, Error> {
        self.parse::<NoKeyTwice>(scanner).and_then(|_| self.parse(scanner))
    }

    /// A step or a result.
    fn record(&self, scanner: &Scanner<impl BufRead>) -> Result<Json, Error> {
        self.parse::<NoKeyTwice>(scanner)?;
        serde_json::from_slice(&with_long_integers_quoted(&scanner.text))
            .or_else(|_| self.parse(scanner))
    }

    fn parse<T: DeserializeOwned>(&self, scanner: &Scanner<impl BufRead>) -> Result<T, Error> {
        serde_json::from_slice(&scanner.text).map_err(|error| {
            // serde_json counts from the start of the piece, and its columns are bytes.
            let lines = scanner.text.split_inclusive(|&byte| byte == b'\n');
            let lines = lines.take(error.line().saturating_sub(1));
            let offset = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
            let mut position = scanner.start;
            advance(&mut position, &scanner.text[..offset.min(scanner.text.len())]);
            let complaint = error.to_string();
            let cause = complaint.split(" at line ").next().unwrap_or("");
            self.malformed(position, &format!("its JSON is broken: {cause}"))
        })
    }

    pub fn at_key(&self, key: &str, complaint: &str) -> Error {
        let place = self.places.get(key).copied();
        self.malformed(place.unwrap_or(Position { line: 1, column: 1 }), complaint)
    }

    fn malformed(&self, position: Position, complaint: &str) -> Error {
        Error::input(format!("{} cannot be used as a trace: {complaint}", self.name))
            .in_file(&self.name, position)
    }
}

impl Steps<'_> {
    /// Moves to the next step, if there is one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        while self.left > 0 {
            match self.stored.next_piece(&mut self.scanner)? {
                Some(Piece::Step | Piece::Line) => {
                    self.left -= 1;
                    return Ok(true);
                }
                Some(_) => {}
                None => break,
            }
        }
        Ok(false)
    }

    /// The current step's text.
    pub fn text(&self) -> &[u8] {
        &self.scanner.text
    }

    pub fn json(&self) -> Result<Json, Error> {
        self.stored.record(&self.scanner)
    }

    /// The line on which the current step starts.
    pub fn line(&self) -> u32 {
        self.scanner.start.line
    }
}
