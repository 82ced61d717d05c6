//! A parsed program.

use std::sync::Arc;

use super::{Builder, Language};
use crate::error::{Error, ErrorKind};
use crate::machine::{Expr, Tree};
use crate::syntax::{self, ExprId, MAX_SOURCE_BYTES, Position, Source, Span};
use crate::wording::words;

/// A program that is ready to run. Cloning one is cheap.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) language: &'static Language,
    pub(crate) source: Arc<Source>,
    pub(crate) tree: Arc<Tree>,
    pub(crate) phrases: Arc<[ExprId]>,
}

impl Program {
    /// Parses `text`.
    ///
    /// # Errors
    ///
    /// `syntax` if it is not a program of `language`, and `limit` if it is too long or too deep.
    pub fn parse(language: &'static Language, text: &str) -> Result<Program, Error> {
        Program::from_source(language, Source::checked("<program>", text)?)
    }

    pub(crate) fn from_source(
        language: &'static Language,
        source: Arc<Source>,
    ) -> Result<Program, Error> {
        Program::build(language, Builder::new(source, Tree::new(), false))
    }

    /// A program of no phrases.
    pub(crate) fn empty(language: &'static Language, name: &str) -> Program {
        Program {
            language,
            source: Arc::new(Source::new(name, "")),
            tree: Arc::new(Tree::new()),
            phrases: [].into(),
        }
    }

    /// This program with the phrases of `more` after its own, which keep their nodes. So a machine
    /// that has run this program can carry on with that one.
    pub(crate) fn followed_by(&self, more: &str) -> Result<Program, Error> {
        let name = self.source.name();
        let earlier = self.source.text();
        let builder = Builder::new(Source::checked(name, more)?, (*self.tree).clone(), true);
        let mut added = Program::build(self.language, builder)?;
        Arc::make_mut(&mut added.tree)
            .shift_spans_beyond(&self.tree, earlier.chars().count() as u32);
        let source = Source::checked(name, &[earlier, more].concat())?;
        Ok(Program {
            source,
            phrases: [&self.phrases[..], &added.phrases].concat().into(),
            ..added
        })
    }

    fn build(language: &'static Language, mut builder: Builder) -> Result<Program, Error> {
        let phrases = (language.parse)(&mut builder)?;
        let Builder { source, mut tree, .. } = builder;
        for &phrase in &phrases {
            syntax::resolve(&mut tree, phrase);
        }
        Ok(Program { language, source, tree: Arc::new(tree), phrases: phrases.into() })
    }

    pub(crate) fn uses_debug(&self) -> bool {
        self.tree.exprs().any(|expr| matches!(self.tree[expr], Expr::Debug { .. }))
    }

    pub(crate) fn span(&self, expr: ExprId) -> Span {
        self.tree.span(expr)
    }

    /// Where an expression begins.
    pub(crate) fn place(&self, expr: ExprId) -> Position {
        self.source.place(self.span(expr))
    }

    /// An error at one of the program's expressions.
    pub(crate) fn error(&self, kind: ErrorKind, expr: ExprId, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(&self.source, self.span(expr))
    }
}

impl Source {
    /// A source within the limit on size.
    pub(crate) fn checked(name: &str, text: &str) -> Result<Arc<Source>, Error> {
        // Line endings shrink, so the limit is the same however the file was saved.
        let source = (text.len() <= 2 * MAX_SOURCE_BYTES + 3).then(|| Source::new(name, text));
        source
            .filter(|source| source.text().len() <= MAX_SOURCE_BYTES)
            .map(Arc::new)
            .ok_or_else(|| too_large(name))
    }
}

pub(crate) fn too_large(name: &str) -> Error {
    let limit = words::bytes(MAX_SOURCE_BYTES as u64);
    Error::limit(format!("{name} is larger than {limit}, the limit for a program"))
}
