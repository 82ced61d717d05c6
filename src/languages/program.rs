//! A parsed program.

use std::mem;
use std::sync::Arc;

use super::{Builder, LambdaSwitches, Language, Layout, Level, Piece};
use crate::error::{Error, ErrorKind, Hint, Remedy};
use crate::machine::{Conventions, Expr, Passing, Scope, Semantics, Tree};
use crate::syntax::{self, ExprId, MAX_SOURCE_BYTES, Position, Source, Span};
use crate::wording::words;

/// A program that is ready to run. Cloning one is cheap.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) language: &'static Language,
    pub(crate) source: Arc<Source>,
    pub(crate) tree: Arc<Tree>,
    pub(crate) phrases: Arc<[ExprId]>,
    pub(crate) conventions: Conventions,
    /// Whether its expressions have places in `source`. Those of a configuration do not.
    pub(crate) has_places: bool,
    /// Whether it uses syntax that only the homework has.
    pub(crate) needs_homework: bool,
    pub(crate) warnings: Arc<[Warning]>,
}

/// A form that is legal, and probably does not mean what its writer thinks.
#[derive(Clone, Debug)]
pub(crate) struct Warning {
    pub span: Span,
    pub message: Hint,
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
        Program::switched(language, LambdaSwitches::default(), source)
    }

    /// As `from_source`, with switches that change how the text is read.
    pub(crate) fn switched(
        language: &'static Language,
        switches: LambdaSwitches,
        source: Arc<Source>,
    ) -> Result<Program, Error> {
        Program::built(language, switches, source, false)
    }

    /// Like `from_source`, for an entry at the REPL, which more phrases may follow.
    pub(crate) fn from_entry(
        language: &'static Language,
        switches: LambdaSwitches,
        source: Arc<Source>,
    ) -> Result<Program, Error> {
        Program::built(language, switches, source, true)
    }

    fn built(
        language: &'static Language,
        switches: LambdaSwitches,
        source: Arc<Source>,
        open_ended: bool,
    ) -> Result<Program, Error> {
        let mut builder =
            Builder::new(source, Tree::new(), open_ended, switches.conventions_of(language)?);
        let phrases = resolved_phrases(language, &mut builder)?.into();
        Ok(Program {
            language,
            source: builder.source,
            tree: Arc::new(builder.tree),
            phrases,
            conventions: builder.conventions,
            has_places: true,
            needs_homework: builder.needs_homework,
            warnings: builder.warnings.into(),
        })
    }

    /// A program of no phrases.
    pub(crate) fn empty(language: &'static Language, name: &str) -> Program {
        Program {
            language,
            source: Arc::new(Source::new(name, "")),
            tree: Arc::new(Tree::new()),
            phrases: [].into(),
            has_places: true,
            needs_homework: false,
            warnings: [].into(),
            // Later phrases are unknown, so they may change a pair, or bind a built-in's name.
            conventions: Conventions {
                pairs_have_cells: language.conventions.has_open_top_level,
                initial_gives_way: false,
                ..language.conventions
            },
        }
    }

    /// As `empty`, for a REPL that was started with these switches.
    pub(crate) fn empty_with(
        language: &'static Language,
        switches: LambdaSwitches,
        name: &str,
    ) -> Result<Program, Error> {
        let empty = Program::empty(language, name);
        Ok(Program { conventions: switches.applied_to(empty.conventions, language)?, ..empty })
    }

    /// Adds `more` to the source and the tree, and gives its phrases. The earlier nodes stay, so a
    /// machine can carry on. Nothing is copied unless a clone shares it.
    pub(crate) fn append(&mut self, more: &str) -> Result<Vec<ExprId>, Error> {
        let more = Source::checked(self.source.name(), more)?;
        if self.source.text().len() + more.text().len() > MAX_SOURCE_BYTES {
            return Err(too_large(self.source.name()));
        }
        let tree = Arc::make_mut(&mut self.tree);
        let earlier = tree.size();
        let mut builder = Builder {
            rebound_words: self.language.homework.rebound_in(tree),
            ..Builder::new(more.clone(), mem::replace(tree, Tree::new()), true, self.conventions)
        };
        let phrases = resolved_phrases(self.language, &mut builder);
        *tree = builder.tree;
        tree.shift_spans_beyond(earlier, self.source.characters());
        Arc::make_mut(&mut self.source).append(more.text());
        phrases
    }

    /// Every semantics that has a meaning for this program.
    pub(crate) fn all_semantics(&self) -> Vec<Semantics> {
        let all = Scope::ALL
            .into_iter()
            .flat_map(|scope| Passing::ALL.map(|passing| Semantics { scope, passing }));
        all.filter(|&semantics| self.require(semantics).is_ok()).collect()
    }

    /// Refuses semantics that have no meaning for this program.
    pub(crate) fn require(&self, semantics: Semantics) -> Result<(), Error> {
        if self.conventions.normalizes && semantics.scope == Scope::Dynamic {
            let error = Error::unsupported("under dynamic scope a function has no normal form");
            return Err(error.hint("what its body means depends on its caller"));
        }
        if self.language.allows(semantics.passing) || self.conventions.variables_in_store {
            return Ok(());
        }
        let title = self.language.title;
        let message =
            format!("this {title} program has no assignable variables to pass by reference");
        let remedy = Remedy::Passing(const { &[Passing::Reference.name()] });
        let hint = Hint::naming(
            "",
            remedy,
            " works in `implicit-refs`, `mfae`, `scheme`, `eopl`, and `curly` with `set-var!`; here, pass a cell",
        );
        Err(Error::unsupported(message).hint(hint))
    }

    pub(crate) fn uses_debug(&self) -> bool {
        self.tree.exprs().any(|expr| matches!(self.tree[expr], Expr::Debug { .. }))
    }

    /// The text of `expr`, which is an empty stretch if it has no place.
    pub(crate) fn span(&self, expr: ExprId) -> Span {
        if self.has_places { self.tree.span(expr) } else { Span::default() }
    }

    /// Where an expression begins.
    pub(crate) fn place(&self, expr: ExprId) -> Position {
        self.source.place(self.span(expr))
    }

    /// As `place`, if the program has places.
    pub(crate) fn known_place(&self, expr: ExprId) -> Option<Position> {
        self.has_places.then(|| self.place(expr))
    }

    /// ` at 2:5`, for the end of a phrase, or nothing if `span` has no place.
    pub(crate) fn at(&self, span: Span) -> String {
        if self.has_places { format!(" at {}", self.source.place(span)) } else { String::new() }
    }

    /// How the language writes the operator of `expr`, such as `+` or `zero?`, if it has one.
    pub(crate) fn operator(&self, expr: ExprId) -> Option<String> {
        let (Expr::Unary { .. } | Expr::Binary { .. } | Expr::Pair { .. } | Expr::Compound { .. }) =
            self.tree[expr]
        else {
            return None;
        };
        let (pieces, _) = self.pieces(expr);
        let texts = pieces.iter().filter_map(|piece| match piece {
            Piece::Text(text) => Some(text.chars()),
            _ => None,
        });
        // The operator is what is left of the form without its operands and its punctuation.
        let word: String = texts.flatten().filter(|&it| !"(){}, ".contains(it)).collect();
        Some(if word.is_empty() { ",".to_owned() } else { word })
    }

    /// The brackets that the language puts around `expr`.
    pub(crate) fn brackets(&self, expr: ExprId) -> (&'static str, &'static str) {
        (self.language.brackets)(self.pieces(expr).1)
    }

    fn pieces(&self, expr: ExprId) -> (Vec<Piece<'_>>, Level) {
        let mut layout = Layout {
            tree: &self.tree,
            inline: false,
            // Some forms, such as `cons-stream`, show their true operator once the left side is done.
            hole: if let Expr::Binary { right, .. } = self.tree[expr] { Some(right) } else { None },
            window: 1,
            pieces: Vec::with_capacity(8),
        };
        let level = (self.language.layout)(&mut layout, expr);
        (layout.pieces, level)
    }

    /// An error at one of the program's expressions.
    pub(crate) fn error(&self, kind: ErrorKind, expr: ExprId, message: impl Into<String>) -> Error {
        self.located(Error::new(kind, message), expr)
    }

    /// `error`, at the place of `expr` if it has one.
    pub(crate) fn located(&self, error: Error, expr: ExprId) -> Error {
        if self.has_places { error.at(&self.source, self.span(expr)) } else { error }
    }
}

fn resolved_phrases(language: &Language, builder: &mut Builder) -> Result<Vec<ExprId>, Error> {
    let earlier = builder.tree.size();
    let phrases = (language.parse)(builder)?;
    builder.tree.find_functions(earlier);
    for &phrase in &phrases {
        syntax::resolve(&mut builder.tree, phrase);
    }
    Ok(phrases)
}

impl Source {
    /// A source within the limit on size.
    pub(crate) fn checked(name: &str, text: &str) -> Result<Arc<Source>, Error> {
        // Line endings shrink, so the limit is the same however the file was saved.
        let bytes = text.trim_start_matches('\u{feff}').len() - text.matches("\r\n").count();
        if bytes > MAX_SOURCE_BYTES {
            return Err(too_large(name));
        }
        Ok(Arc::new(Source::new(name, text)))
    }
}

pub(crate) fn too_large(name: &str) -> Error {
    let limit = words::bytes(MAX_SOURCE_BYTES as u64);
    Error::limit(format!("{name} is larger than {limit}, the limit for a program"))
}
