//! A trace to download. It is what `cek trace -o FILE` writes.

use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind};
use crate::notation::Notation;
use crate::render::latex::LatexTrace;
use crate::render::{CsvWriter, LineWriter, Markdown, ReadableTrace, Terminal, Worksheet};
use crate::run::{Detail, Job, Options, TraceWriter, write_trace};
use crate::trace::JsonWriter;

const MAX_TRACE_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Json,
    Csv,
    Markdown,
    Latex,
}

#[derive(Serialize)]
pub struct Export {
    text: String,
    /// The last step in it.
    last: u64,
    /// The limit that ended it, if one did.
    cut: Option<String>,
}

impl Format {
    pub fn trace_of(self, job: &Job) -> Result<Export, Error> {
        let options = Options { max_steps: None, max_output: Some(MAX_TRACE_BYTES), ..job.options };
        let (mut writer, detail) = self.writer(job);
        // A JSON trace is the same in every notation.
        let notation = if detail.readable { &job.notation } else { Notation::oxford() };
        let mut recorder = job.with(options).in_notation(notation).recorder(detail)?;
        let mut text = Vec::new();
        write_trace(&mut recorder, &mut *writer, &mut text, |_| ())
            .map_err(|error| Error::unwritable("the trace", &error))?;
        let run = recorder.run();
        let limit = run.error().filter(|error| error.kind() == ErrorKind::Limit);
        Ok(Export {
            text: String::from_utf8_lossy(&text).into_owned(),
            last: run.shown_steps(),
            cut: limit.map(|error| error.message().to_owned()),
        })
    }

    fn writer(self, job: &Job) -> (Box<dyn TraceWriter>, Detail) {
        let page: Box<dyn LineWriter> = match self {
            Format::Json => return (Box::new(JsonWriter::new(false)), Detail::default()),
            Format::Csv => Box::new(CsvWriter::new(Terminal::default(), true)),
            Format::Markdown => Box::new(Markdown::new(Terminal::default())),
            Format::Latex => Box::new(LatexTrace { is_document: true }),
        };
        let worksheet = Worksheet::default();
        let line_width = Terminal::default().line_width_for(job, &worksheet);
        (
            Box::new(ReadableTrace::new(page, &[], worksheet)),
            Detail { line_width, ..Detail::for_people() },
        )
    }
}
