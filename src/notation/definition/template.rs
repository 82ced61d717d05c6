//! Templates, such as `ar($arg, $env, $k)`. One template serves both to print and to read.

use std::ops::Range;

use crate::wording::text::{Measure, Text, width};

/// Declares [`Part`] from one table.
macro_rules! parts {
    ($($(#[$meaning:meta])* $part:ident $word:literal)*) => {
        /// What a `$word` in a template stands for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Part { $($(#[$meaning])* $part,)* }

        impl Part {
            pub fn word(self) -> &'static str {
                match self { $(Part::$part => $word,)* }
            }
        }
    };
}

parts! {
    /// The expression being evaluated.
    Expr "expr"
    Value "value"
    Env "env"
    /// A continuation. In a frame's template, it is the rest.
    K "k"
    /// A stack of values. In an entry's template, it is the rest.
    Stack "stack"
    Store "store"
    /// A closure's whole lambda.
    Code "code"
    Param "param"
    Body "body"
    /// A variable.
    Name "name"
    Bindings "bindings"
    /// A frame in the program's own syntax, with a hole.
    Frame "frame"
    Arg "arg"
    Function "function"
    Op "op"
    Left "left"
    Right "right"
    Test "test"
    Then "then"
    Else "else"
    Next "next"
    /// The two names that `unpair` binds.
    First "first"
    Second "second"
    Address "address"
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Literal(String),
    Part(Part),
}

/// Literal text and parts. No part comes twice, and no literal is empty or follows another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Template {
    pieces: Vec<Piece>,
}

/// Why a text is no template.
pub enum Flaw<'t> {
    Unknown(&'t str),
    Repeated(Part),
}

/// The place of one part in a template.
#[derive(Clone, Copy)]
pub struct Slot<'t> {
    pub part: Part,
    /// What comes just before it, and just after, unless it is at that end of the template.
    pub before: Option<&'t Piece>,
    pub after: Option<&'t Piece>,
}

impl Template {
    /// `$word` is one of the `allowed` parts, `$$` is a dollar, and all else is itself.
    pub fn parse<'t>(text: &'t str, allowed: &[Part]) -> Result<Template, Flaw<'t>> {
        let mut template = Template::default();
        let mut rest = text;
        while let Some((literal, after_dollar)) = rest.split_once('$') {
            template.push_literal(literal);
            let letters = after_dollar.bytes().take_while(u8::is_ascii_alphabetic).count();
            let (word, after_word) = after_dollar.split_at(letters);
            if word.is_empty() {
                template.push_literal("$");
                rest = after_dollar.strip_prefix('$').unwrap_or(after_dollar);
                continue;
            }
            let part = allowed.iter().find(|part| part.word() == word);
            let part = *part.ok_or(Flaw::Unknown(word))?;
            if template.has(part) {
                return Err(Flaw::Repeated(part));
            }
            template.pieces.push(Piece::Part(part));
            rest = after_word;
        }
        template.push_literal(rest);
        Ok(template)
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    pub fn has(&self, part: Part) -> bool {
        self.position(part).is_some()
    }

    /// Whether it is `part` and nothing else.
    pub fn is_just(&self, part: Part) -> bool {
        matches!(self.pieces[..], [Piece::Part(only)] if only == part)
    }

    /// The index of `part` among the pieces.
    pub fn position(&self, part: Part) -> Option<usize> {
        self.pieces.iter().position(|piece| matches!(piece, Piece::Part(own) if *own == part))
    }

    /// How wide it is without its parts.
    pub fn literal_width(&self, measure: Measure) -> usize {
        let of_piece = |piece: &Piece| match piece {
            Piece::Literal(literal) => width(literal, measure),
            Piece::Part(_) => 0,
        };
        self.pieces.iter().map(of_piece).sum()
    }

    /// The text of a template that has no parts.
    pub fn into_literal(self) -> String {
        self.filled(|_, _| ()).into()
    }

    /// Whether it is `other` with `part` in place of `others_part`.
    pub fn is_like(&self, part: Part, other: &Template, others_part: Part) -> bool {
        let is_alike = |(own, others): (&Piece, &Piece)| match own == &Piece::Part(part) {
            true => others == &Piece::Part(others_part),
            false => own == others,
        };
        self.pieces.len() == other.pieces.len()
            && self.pieces.iter().zip(&other.pieces).all(is_alike)
    }

    /// The place of `part`. One that the template lacks has no neighbours.
    pub fn slot(&self, part: Part) -> Slot<'_> {
        let nowhere = Slot { part, before: None, after: None };
        self.position(part).map_or(nowhere, |index| self.slot_at(index, part))
    }

    /// The template, with what `write` adds in the place of each part.
    pub fn filled(&self, write: impl FnMut(&mut Text, Slot)) -> Text {
        let mut text = Text::from("");
        self.fill(0..self.pieces.len(), &mut text, write);
        text
    }

    /// Adds the pieces with these `indices` to `text`.
    pub fn fill(
        &self,
        indices: Range<usize>,
        text: &mut Text,
        mut write: impl FnMut(&mut Text, Slot),
    ) {
        for index in indices {
            match &self.pieces[index] {
                Piece::Literal(literal) => _ = text.push_str(literal),
                &Piece::Part(part) => write(text, self.slot_at(index, part)),
            }
        }
    }

    fn slot_at(&self, index: usize, part: Part) -> Slot<'_> {
        Slot { part, before: self.pieces[..index].last(), after: self.pieces.get(index + 1) }
    }

    fn push_literal(&mut self, literal: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Literal(earlier)) => earlier.push_str(literal),
            _ if literal.is_empty() => {}
            _ => self.pieces.push(Piece::Literal(literal.to_owned())),
        }
    }
}
