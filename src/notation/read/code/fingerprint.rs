//! Fingerprints of the texts of expressions. That of a whole comes from those of its parts, so
//! every expression of a program gets one in linear time.

use crate::languages::{Layout, Level, Piece, Program};
use crate::syntax::ExprId;

/// The characters of a text are the digits of a number in this base, which is kept modulo a prime.
const BASE: u64 = 0x0123_4567_89ab_cdef;
const PRIME: u64 = (1 << 61) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint {
    number: u64,
    /// The base, to the power of the text's length.
    scale: u64,
}

/// Those of a tree's expressions, in order.
#[derive(Default)]
pub struct Fingerprints(Vec<Printed>);

#[derive(Clone, Copy)]
struct Printed {
    alone: Fingerprint,
    inline: Fingerprint,
    level: Level,
}

impl Fingerprint {
    const EMPTY: Fingerprint = Fingerprint { number: 0, scale: 1 };

    pub fn of(text: &str) -> Fingerprint {
        let digits = text.chars().map(|digit| Fingerprint { number: digit.into(), scale: BASE });
        digits.fold(Fingerprint::EMPTY, Fingerprint::then)
    }

    fn then(self, next: Fingerprint) -> Fingerprint {
        let scaled = |it: u64| (u128::from(it) * u128::from(next.scale) % u128::from(PRIME)) as u64;
        Fingerprint {
            number: (scaled(self.number) + next.number) % PRIME,
            scale: scaled(self.scale),
        }
    }
}

impl Fingerprints {
    /// The fingerprint of the text that `expr` is printed as.
    pub fn get(&mut self, program: &Program, expr: ExprId) -> Fingerprint {
        for new in program.tree.exprs_from(self.0.len()) {
            let (alone, level) = self.laid_out(program, new, false);
            let (inline, _) = self.laid_out(program, new, true);
            self.0.push(Printed { alone, inline, level });
        }
        self.0[expr.index()].alone
    }

    fn laid_out(&self, program: &Program, expr: ExprId, inline: bool) -> (Fingerprint, Level) {
        let tree = &*program.tree;
        let mut layout =
            Layout { tree, inline, hole: None, window: usize::MAX, pieces: Vec::new() };
        let level = (program.language.layout)(&mut layout, expr);
        let pieces = layout.pieces.iter().filter_map(|piece| self.of_piece(program, piece));
        (pieces.fold(Fingerprint::EMPTY, Fingerprint::then), level)
    }

    fn of_piece(&self, program: &Program, piece: &Piece) -> Option<Fingerprint> {
        Some(match *piece {
            Piece::Text(ref text) => Fingerprint::of(text),
            Piece::Name(binder) => Fingerprint::of(program.tree.binder_name(binder)),
            Piece::Inline(part) => self.0.get(part.index())?.inline,
            Piece::Part(part, wanted) => {
                let Printed { alone, level, .. } = *self.0.get(part.index())?;
                let (open, close) =
                    if level < wanted { (program.language.brackets)(level) } else { ("", "") };
                Fingerprint::of(open).then(alone).then(Fingerprint::of(close))
            }
            Piece::Open | Piece::Close => return None,
        })
    }
}
