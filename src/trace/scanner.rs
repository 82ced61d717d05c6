//! Cuts a stream of JSON into a trace's top-level keys and its steps, for serde_json to parse.
//!
//! serde_json reads a whole document in one call. Reading one step at a time lets two traces of any
//! length be compared side by side.

use std::io::{self, BufRead};

use crate::syntax::Position;

/// What the next piece of text is.
pub enum Piece {
    /// The value of a key of the first object, other than a `steps` array.
    Key(String),
    /// The start of the `steps` array. It has no text.
    StepsBegin,
    /// An item of the `steps` array.
    Step,
    /// A value after the first object, as in JSON Lines.
    Line,
}

pub enum ScanError {
    Io(io::Error),
    Malformed(&'static str),
}

#[derive(Clone, Copy)]
enum State {
    Start,
    Keys { first: bool },
    Steps { first: bool },
    Lines,
}

pub struct Scanner<R> {
    input: R,
    state: State,
    /// How far the input has been read.
    pub position: Position,
    /// Where the latest piece starts, and its text.
    pub start: Position,
    pub text: Vec<u8>,
}

const CUT_SHORT: ScanError =
    ScanError::Malformed("it ends too soon, so it may have been cut short");

impl<R: BufRead> Scanner<R> {
    /// Without a header, the input is JSON Lines from its start.
    pub fn new(input: R, has_header: bool) -> Self {
        let position = Position { line: 1, column: 1 };
        let state = if has_header { State::Start } else { State::Lines };
        Scanner { input, state, position, start: position, text: Vec::new() }
    }

    pub fn next(&mut self) -> Result<Option<Piece>, ScanError> {
        loop {
            match (self.state, self.peek()?) {
                (State::Start, None) => return Err(ScanError::Malformed("it is empty")),
                (State::Start, _) => {
                    self.expect(b'{', "it is not a JSON object")?;
                    self.state = State::Keys { first: true };
                }
                (State::Lines, None) => return Ok(None),
                (State::Lines, _) => return self.value().map(|()| Some(Piece::Line)),
                (State::Keys { .. }, Some(b'}')) => self.step_over(State::Lines),
                (State::Keys { first }, _) => return self.key(first).map(Some),
                (State::Steps { .. }, Some(b']')) => self.step_over(State::Keys { first: false }),
                (State::Steps { first }, _) => {
                    if !first {
                        self.expect(b',', "a `,` or a `]` should follow a step")?;
                    }
                    self.state = State::Steps { first: false };
                    return self.value().map(|()| Some(Piece::Step));
                }
            }
        }
    }

    fn key(&mut self, first: bool) -> Result<Piece, ScanError> {
        if !first {
            self.expect(b',', "a `,` or a `}` should come here")?;
        }
        self.value()?;
        let Ok(key) = serde_json::from_slice::<String>(&self.text) else {
            self.position = self.start;
            return Err(ScanError::Malformed("a key in double quotes should come here"));
        };
        self.expect(b':', "a `:` should follow a key")?;
        if key == "steps" && self.peek()? == Some(b'[') {
            self.step_over(State::Steps { first: true });
            return Ok(Piece::StepsBegin);
        }
        self.state = State::Keys { first: false };
        self.value().map(|()| Piece::Key(key))
    }

    /// Reads one value into `text`. It matches brackets and quotes, and checks nothing else.
    fn value(&mut self) -> Result<(), ScanError> {
        self.peek()?;
        self.start = self.position;
        self.text.clear();
        let mut depth = 0usize;
        let mut in_string = false;
        let mut escaped = false;
        loop {
            let buffer = self.input.fill_buf().map_err(ScanError::Io)?;
            if buffer.is_empty() {
                return if depth > 0 || in_string || self.text.is_empty() {
                    Err(CUT_SHORT)
                } else {
                    Ok(())
                };
            }
            let end = buffer.iter().enumerate().find_map(|(at, &byte)| {
                match (in_string, byte) {
                    (true, _) if escaped => escaped = false,
                    (true, b'\\') => escaped = true,
                    (true, b'"' | b'\n') if depth == 0 || byte == b'\n' => return Some(at + 1),
                    (_, b'"') => in_string = !in_string,
                    (true, _) => {}
                    (_, b'{' | b'[') => depth += 1,
                    (_, b'}' | b']') if depth == 1 => return Some(at + 1),
                    (_, b'}' | b']' | b',') if depth == 0 => return Some(at),
                    (_, b'}' | b']') => depth -= 1,
                    _ => {}
                }
                None
            });
            let taken = &buffer[..end.unwrap_or(buffer.len())];
            self.text.extend(taken);
            advance(&mut self.position, taken);
            let length = taken.len();
            self.input.consume(length);
            match end {
                Some(_) if self.text.is_empty() => {
                    return Err(ScanError::Malformed("a value should come here"));
                }
                Some(_) => return Ok(()),
                None => {}
            }
        }
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Result<Option<u8>, ScanError> {
        loop {
            match self.input.fill_buf().map_err(ScanError::Io)?.first().copied() {
                Some(space) if space.is_ascii_whitespace() => {
                    advance(&mut self.position, &[space]);
                    self.input.consume(1);
                }
                next => return Ok(next),
            }
        }
    }

    fn expect(&mut self, byte: u8, complaint: &'static str) -> Result<(), ScanError> {
        if self.peek()?.ok_or(CUT_SHORT)? != byte {
            return Err(ScanError::Malformed(complaint));
        }
        self.step_over(self.state);
        Ok(())
    }

    /// Passes one punctuation mark.
    fn step_over(&mut self, then: State) {
        self.input.consume(1);
        self.position.column = self.position.column.saturating_add(1);
        self.state = then;
    }
}

/// Moves `position` past some bytes of UTF-8.
pub fn advance(position: &mut Position, bytes: &[u8]) {
    let newlines = bytes.iter().filter(|&&byte| byte == b'\n').count();
    let mut last_line = bytes;
    if newlines > 0 {
        *position = Position { line: position.line.saturating_add(newlines as u32), column: 1 };
        last_line = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or(bytes);
    }
    let characters = last_line.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
    position.column = position.column.saturating_add(characters as u32);
}
