//! The values that have no parts.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::tokens::gap;
use super::{Parser, Setting};
use crate::languages::Data;
use crate::machine::{self, CellName, Expr, MAX_INTEGER_BITS};
use crate::notation::UNSET;
use crate::notation::read::written::{Atom, Written};
use crate::syntax::Constant;
use crate::wording::text::ELLIPSIS;
use crate::wording::{literals, words};

/// Longer integers are over the machine's limit, and longer fractions are slow to check.
const MOST_DIGITS: usize = (MAX_INTEGER_BITS * 10 / 33) as usize;
const MOST_FRACTION_DIGITS: usize = 10_000;

/// How far away the bar that ends a symbol may be.
const MOST_BARRED_TOKENS: usize = 32;

impl Parser<'_> {
    /// Each atom or cell from `at`, with its end.
    pub(super) fn atoms(&mut self, setting: Setting, at: usize) -> Vec<(usize, Written)> {
        let mut atoms = Vec::new();
        // `()`, `(void)` and Fun's `(+)` have brackets.
        if let Some(end) = self.tokens.after_group(at).filter(|&end| end <= at + 4) {
            let text: String = (at..end).map(|at| self.tokens.get(at)).collect();
            atoms.extend(self.in_brackets(setting, &text).map(|it| (end, Written::Atom(it))));
        }
        atoms.extend(self.barred_symbol(at).map(|(end, atom)| (end, Written::Atom(atom))));
        for end in self.run_ends(at) {
            let text = self.tokens.text(at..end);
            let atom = match cell_named(text) {
                Some(cell) => Some(Written::Cell(cell)),
                None => self.atom(setting, text).or_else(|| self.constant(text)).map(Written::Atom),
            };
            atoms.extend(atom.map(|atom| (end, atom)));
        }
        atoms
    }

    /// `|a b|` or `'|a b|`, with its end.
    fn barred_symbol(&self, at: usize) -> Option<(usize, Atom)> {
        let open = at + usize::from(self.tokens.get(at) == "'");
        (self.is_scheme() && self.tokens.get(open) == "|").then_some(())?;
        let close = (open + 1..open + MOST_BARRED_TOKENS).find(|&it| self.tokens.get(it) == "|")?;
        let barred = self.tokens.text(open..close + 1);
        let name = unquoted(&format!("\"{}\"", &barred[1..barred.len() - 1]))?;
        (literals::symbol(&name) == barred).then_some((close + 1, Atom::Symbol(name)))
    }

    pub(super) fn is_scheme(&self) -> bool {
        self.code.program().language.values.data == Data::SExpressions
    }

    fn has_scheme_data(&self) -> bool {
        self.code.program().language.values.data.is_like_scheme()
    }

    fn in_brackets(&self, setting: Setting, text: &str) -> Option<Atom> {
        match (text, self.is_scheme()) {
            ("()", false) if self.has_scheme_data() => Some(Atom::Nil),
            ("(void)", true) | ("()", false) => Some(Atom::Unit),
            ("()", true) => {
                (!setting.is_expression() || self.patterns.is_loose).then_some(Atom::Nil)
            }
            ("[]", false) => Some(Atom::Nil),
            _ => self.primitive(text),
        }
    }

    fn atom(&mut self, setting: Setting, text: &str) -> Option<Atom> {
        match (text, self.is_scheme()) {
            ("#t" | "#f", _) if self.has_scheme_data() => Some(Atom::Bool(text == "#t")),
            ("true" | "false", false) => Some(Atom::Bool(text == "true")),
            (_, true) if text.starts_with("#\\") => literals::read_character(text).map(Atom::Char),
            (UNSET, _) => Some(Atom::Unset),
            ("*failed*", _) => Some(Atom::Failed),
            _ if gap(text).is_some() || self.code.is_defined(text) => None,
            _ if text.starts_with('"') => unquoted(text).map(Atom::String),
            (_, true) if let Some(quoted) = text.strip_prefix('\'') => symbol(quoted),
            (_, true) if !setting.is_expression() => {
                let known = self.code.tree().symbol(text);
                let is_quoted = known.is_some_and(|name| self.code.survey.is_quoted(name));
                let primitive = self.primitive(text).filter(|_| !is_quoted);
                self.number(text).or(primitive).or_else(|| symbol(text))
            }
            _ => self.number(text).or_else(|| self.primitive(text)),
        }
    }

    /// A constant as a program may spell it, such as `nil` or `#true`.
    fn constant(&mut self, text: &str) -> Option<Atom> {
        let is_word = text.trim_start_matches('#').bytes().all(|it| it.is_ascii_lowercase());
        if !(self.patterns.is_loose && is_word) || self.code.binds(text) {
            return None;
        }
        match self.code.program().conventions.initial_value(text) {
            Some(machine::Value::Nil) => return Some(Atom::Nil),
            Some(machine::Value::Unit) => return Some(Atom::Unit),
            _ => {}
        }
        let expr = self.code.phrase(text)?;
        match self.code.tree()[expr] {
            Expr::Constant(Constant::Bool(truth)) => Some(Atom::Bool(truth)),
            Expr::Constant(Constant::Nil) => Some(Atom::Nil),
            Expr::Constant(Constant::Unit) => Some(Atom::Unit),
            _ => None,
        }
    }

    pub(super) fn primitive(&self, text: &str) -> Option<Atom> {
        let tree = self.code.tree();
        let conventions = &self.code.program().conventions;
        let name = tree.symbol(text);
        if let Some(index) = name.and_then(|name| tree.structs.function_named(name)) {
            return Some(Atom::StructFunction(index));
        }
        let is_defined = name.is_some_and(|name| {
            tree.defines(name) && conventions.initial_value_in(tree, name).is_none()
        });
        match conventions.initial_value(text).filter(|_| !is_defined)? {
            machine::Value::Primitive(builtin) => Some(Atom::Primitive(builtin)),
            _ => None,
        }
    }

    fn number(&mut self, text: &str) -> Option<Atom> {
        if let Some(integer) = integer(text) {
            return Some(Atom::Integer(integer));
        }
        if let Some((above, below)) = text.split_once('/') {
            let is_allowed = self.is_scheme() && text.len() <= MOST_FRACTION_DIGITS;
            let [above, below] = is_allowed.then(|| Some([integer(above)?, integer(below)?]))??;
            let is_lowest = below > BigInt::one() && above.gcd(&below).is_one();
            return is_lowest.then_some(Atom::Fraction([above, below]));
        }
        let written = self.code.program().language.values.float;
        let is_numeric = text.trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit());
        let float = match is_numeric {
            true => text.parse().ok()?,
            false if !text.contains("inf") && !text.contains("nan") => return None,
            false => [f64::INFINITY, f64::NEG_INFINITY, f64::NAN]
                .into_iter()
                .find(|&special| written(special) == text)?,
        };
        let sample = self.code.phrase("1.5")?;
        let has_floats = matches!(
            self.code.tree()[sample],
            Expr::Constant(Constant::Float(_) | Constant::Fraction(_))
        );
        has_floats.then_some(Atom::Float(float.to_bits()))
    }
}

/// The numbers of cells are kept small enough that a run can count on from them.
fn cell_named(word: &str) -> Option<CellName> {
    CellName::named(word).filter(|cell| word.len() <= 16 && cell.to_string() == word)
}

fn integer(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_digits = digits.len() <= MOST_DIGITS && digits.bytes().all(|it| it.is_ascii_digit());
    is_digits.then(|| text.parse().ok())?
}

fn symbol(text: &str) -> Option<Atom> {
    let is_stray = |it: char| ",;\"`".contains(it) || words::is_unsafe(it);
    let is_symbol = !(matches!(text, "" | ".")
        || text.starts_with(['#', '\''])
        || text.contains(is_stray)
        || text.contains(ELLIPSIS));
    is_symbol.then(|| Atom::Symbol(text.to_owned()))
}

/// The inverse of [`quoted`](crate::wording::literals::quoted).
fn unquoted(quoted: &str) -> Option<String> {
    let mut characters = quoted.strip_prefix('"')?.chars();
    let mut text = String::new();
    loop {
        let escaped = match characters.next()? {
            '"' => return characters.next().is_none().then_some(text),
            '\\' => characters.next()?,
            plain => {
                text.push(plain);
                continue;
            }
        };
        let mut coded = |digits| {
            let code: String = characters.by_ref().take(digits).collect();
            char::from_u32(u32::from_str_radix(&code, 16).ok()?)
        };
        text.push(match escaped {
            '"' | '\\' => escaped,
            'x' => coded(2)?,
            'u' => coded(4)?,
            'U' => coded(6)?,
            _ => char::from(7 + "abtnvfr".find(escaped)? as u8),
        });
    }
}
