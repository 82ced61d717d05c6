//! Reads lines: with editing and history on a terminal, and with no prompt from a pipe.

use std::io::{self, BufRead, IsTerminal, Read};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::output;
use crate::error::Error;
use crate::languages::too_large;
use crate::syntax::{self, MAX_SOURCE_BYTES};

pub struct Prompt {
    editor: Option<DefaultEditor>,
}

pub enum Typed {
    Line(String),
    /// Ctrl-C
    Interrupt,
    End,
}

impl Prompt {
    pub fn new() -> Prompt {
        let is_interactive = io::stdin().is_terminal() && io::stdout().is_terminal();
        Prompt { editor: is_interactive.then(DefaultEditor::new).and_then(Result::ok) }
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// Says something that only a person at the terminal needs.
    pub fn greet(&self, text: &str) {
        if self.is_interactive() {
            output::to_stderr(&format!("{text}\n"));
        }
    }

    pub fn read(&mut self, prompt: &str) -> Result<Typed, Error> {
        let Some(editor) = &mut self.editor else { return read_piped() };
        match editor.readline(prompt) {
            Ok(line) => {
                let _ = editor.add_history_entry(&line);
                Ok(Typed::Line(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            // Bytes that are not UTF-8 cost only the line that they were on.
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Typed::Interrupt)
            }
            Err(error) => Err(Error::input(format!("cannot read the terminal: {error}"))),
        }
    }
}

fn read_piped() -> Result<Typed, Error> {
    let mut bytes = Vec::new();
    let read = io::stdin().lock().take(MAX_SOURCE_BYTES as u64 + 1).read_until(b'\n', &mut bytes);
    match read.map_err(|error| Error::unreadable("standard input", &error))? {
        0 => Ok(Typed::End),
        length if length > MAX_SOURCE_BYTES => Err(too_large("a line of standard input")),
        _ => {
            let line = syntax::decode(&bytes)
                .ok_or_else(|| Error::input("standard input is binary, not text"))?;
            Ok(Typed::Line(line.trim_end_matches(['\r', '\n']).to_owned()))
        }
    }
}
