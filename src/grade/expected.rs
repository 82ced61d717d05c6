//! What a program prints and how it ends, to compare with a machine that prints no steps.

use std::ops::Range;

use super::answers;
use super::track::Track;
use crate::error::{Error, ErrorKind};
use crate::notation::read::Reader;
use crate::render::Terminal;
use crate::run::{Cause, Job, Kept, Printed};

/// The outcome of the true run.
pub struct Expected {
    /// What `cek run` prints.
    pub text: String,
    pub error: Option<Error>,
    /// Each reply that is a line of its own, with its place in the text.
    replies: Vec<(Range<usize>, Printed)>,
}

enum Line<'e> {
    /// A line that the program itself has printed some of.
    Text(&'e str),
    /// The value of a phrase.
    Reply(&'e Printed),
}

/// How much of the expected output some text has.
#[derive(PartialEq)]
pub enum Agreement {
    Whole,
    LastValue,
    /// The index of the first of its lines that is wrong.
    Differs(usize),
}

impl Expected {
    /// Runs `job`. One that meets a limit has no outcome to compare with.
    pub fn of(job: &Job) -> Result<Expected, Error> {
        let mut run = job.start()?;
        run.stop_if_endless();
        run.keep_output(Kept::Byte);
        let mut text = String::new();
        let mut replies = Vec::new();
        while run.ending().is_none() {
            run.advance(u64::MAX);
            for printed in run.take_output().0 {
                let earlier = text.len();
                printed.append_to(&mut text);
                let is_reply = !matches!(printed.cause, Cause::Print | Cause::Display { .. });
                if is_reply && (earlier == 0 || text[..earlier].ends_with('\n')) {
                    replies.push((earlier..text.len(), printed));
                }
            }
        }
        match run.error() {
            Some(error) if error.kind() == ErrorKind::Limit => Err(error.clone()),
            error => Ok(Expected { text, error: error.cloned(), replies }),
        }
    }

    /// The lines of the output that are not blank.
    fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let starts = [0].into_iter().chain(self.replies.iter().map(|(place, _)| place.end));
        let replies = self.replies.iter().map(Some).chain([None]);
        starts.zip(replies).flat_map(|(start, reply)| {
            let end = reply.map_or(self.text.len(), |(place, _)| place.start);
            own_lines(&self.text[start..end]).chain(reply.map(|(_, reply)| Line::Reply(reply)))
        })
    }

    /// Compares `text` with the output. Blank lines and the replies to definitions may be left out.
    pub fn agreement(&self, text: &str, reader: &mut Reader) -> Agreement {
        let mut written = text.lines().enumerate().filter(|(_, line)| !is_blank(line)).peekable();
        let is_one_line = written.clone().take(2).count() == 1;
        let has_all = self.lines().all(|line| {
            written.next_if(|(_, own)| line.is_written_as(own, reader)).is_some()
                || matches!(line, Line::Reply(Printed { cause: Cause::Definition(_), .. }))
        });
        match (written.next(), self.lines().last()) {
            (None, _) if has_all => Agreement::Whole,
            (_, Some(last @ Line::Reply(_)))
                if is_one_line
                    && self.error.is_none()
                    && last.is_written_as(text.trim(), reader) =>
            {
                Agreement::LastValue
            }
            (wrong, _) => {
                Agreement::Differs(wrong.map_or(text.lines().count(), |(index, _)| index))
            }
        }
    }
}

impl Line<'_> {
    fn is_written_as(&self, own: &str, reader: &mut Reader) -> bool {
        let own = own.trim_end();
        match self {
            Line::Text(text) => own == *text,
            // It cannot be right, and would be slow to read.
            Line::Reply(reply) if own.len() > 1000 + 10 * reply.value.len() => false,
            Line::Reply(reply) => {
                let stated = answers::stated(reader, &Track::default(), own, false);
                // A person may add an aside to an answer, but a machine may not.
                let stated = stated.map(|it| it.text).filter(|value| own.ends_with(value));
                is_same_value(own, &reply.to_string())
                    || is_value_of(own, reply, reader)
                    || stated.is_some_and(|value| is_value_of(&value, reply, reader))
            }
        }
    }
}

fn is_value_of(own: &str, reply: &Printed, reader: &mut Reader) -> bool {
    let is_term = reader.program().language.values.functions_are_terms;
    is_same_value(own, &reply.value)
        || Terminal { ascii: true, ..Terminal::default() }.spell(&reply.value) == own.trim()
        || (is_term && reader.reprinted(own).is_some_and(|term| term == reply.value))
}

/// Spaces beside brackets and commas are free, unless they could be inside a string or a character.
fn is_same_value(own: &str, right: &str) -> bool {
    fn tokens(text: &str) -> impl Iterator<Item = &str> {
        let is_mark = |character| "()[],".contains(character);
        let pieces = text.split_whitespace().flat_map(move |word| word.split_inclusive(is_mark));
        let split = pieces.flat_map(move |piece| {
            let (word, mark) = piece.split_at(piece.trim_end_matches(is_mark).len());
            [word, mark]
        });
        split.filter(|token| !token.is_empty())
    }
    own.trim() == right || (!right.contains(['"', '\\', '|']) && tokens(own).eq(tokens(right)))
}

fn own_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.lines().filter(|line| !is_blank(line)).map(|line| Line::Text(line.trim_end()))
}

pub fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}
