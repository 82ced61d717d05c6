//! Text that knows which of its stretches a step has changed.

use std::ops::Range;

use crate::render::latex::printed_width;
use crate::wording::rows::rows;
use crate::wording::sentence::Sentence;
use crate::wording::text::{ELLIPSIS, width};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Face {
    Prose,
    Code,
    /// Code that the step has changed.
    Changed,
}

#[derive(Clone, Default)]
pub struct Marked {
    text: String,
    /// One for each byte.
    faces: Vec<Face>,
}

impl Face {
    pub fn of_code(is_changed: bool) -> Face {
        if is_changed { Face::Changed } else { Face::Code }
    }
}

impl Marked {
    pub fn new(text: &str, face: Face) -> Marked {
        Marked { text: text.to_owned(), faces: vec![face; text.len()] }
    }

    pub fn then(mut self, rest: &Marked) -> Marked {
        self.text += &rest.text;
        self.faces.extend(&rest.faces);
        self
    }

    /// Marks these `bytes` as changed.
    pub fn mark(&mut self, bytes: Range<usize>) {
        self.faces.iter_mut().take(bytes.end).skip(bytes.start).for_each(|it| *it = Face::Changed);
    }

    pub fn width(&self) -> usize {
        width(&self.text, printed_width)
    }

    /// The longest stretches that have one face each.
    pub fn stretches(&self) -> Vec<(String, Face)> {
        let mut stretches: Vec<(String, Face)> = Vec::new();
        for (at, character) in self.text.char_indices() {
            match stretches.last_mut() {
                Some((text, face)) if *face == self.faces[at] => text.push(character),
                _ => stretches.push((character.into(), self.faces[at])),
            }
        }
        stretches
    }

    pub fn rows(&self, columns: usize) -> impl Iterator<Item = Marked> {
        rows(&self.text, columns, printed_width).map(|row| Marked {
            text: self.text[row.clone()].into(),
            faces: self.faces[row].into(),
        })
    }

    /// At most so many rows, and whether there were more. The last then ends in dots.
    pub fn first_rows(&self, columns: usize, most: usize) -> (Vec<Marked>, bool) {
        let mut rows = Vec::from_iter(self.rows(columns).take(most + 1));
        let is_cut = rows.len() > most;
        rows.truncate(most);
        if let Some(last) = rows.last_mut().filter(|_| is_cut) {
            let start = last.rows(columns - printed_width(ELLIPSIS)).next().unwrap_or_default();
            *last = start.then(&Marked::dots());
        }
        (rows, is_cut)
    }

    pub fn dots() -> Marked {
        Marked::new(&ELLIPSIS.to_string(), Face::Code)
    }
}

impl From<&Sentence> for Marked {
    fn from(sentence: &Sentence) -> Marked {
        sentence.stretches().fold(Marked::default(), |marked, (text, is_code)| {
            marked.then(&Marked::new(text, if is_code { Face::Code } else { Face::Prose }))
        })
    }
}
