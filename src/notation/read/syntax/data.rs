//! Lists, tuples, vectors and records, which every notation writes as the language does.

use std::ops::Range;

use super::{Parser, Setting, Sort};
use crate::languages::Data;
use crate::machine::CellName;
use crate::notation::read::written::{Atom, Node, Written};
use crate::syntax::Field;

impl Parser<'_> {
    /// The data from `at`, with its end.
    pub(super) fn data(&mut self, setting: Setting, at: usize) -> Option<(usize, Node)> {
        let data = self.code.program().language.values.data;
        let mark = Some(self.tokens.get(at))
            .filter(|&it| (self.is_scheme() && it == "'") || (data.is_like_scheme() && it == "#"));
        let open = at + usize::from(mark.is_some());
        let end = self.tokens.after_group(open)?;
        let inside = open + 1..end - 1;
        let brackets = (self.tokens.get(open), self.tokens.get(inside.end));
        let written = match (data, mark, brackets) {
            (_, Some("#"), ("(", ")")) => self.vector(inside)?,
            (Data::SExpressions, None, ("(", ")"))
                if let Some(written) = self.constructed(inside.clone()) =>
            {
                let node = self.add(written, at..end);
                if let Some(list) =
                    self.list(inside, &[], false).filter(|_| !setting.is_expression())
                {
                    let list = self.add(list, at..end);
                    self.page.lists.insert(node, list);
                }
                return Some((end, node));
            }
            (Data::Parenthesised, _, ("(", ")")) => self.list(inside, &[], false)?,
            (Data::SExpressions, Some("'"), ("(", ")")) if inside.is_empty() => {
                Written::Atom(Atom::Nil)
            }
            (Data::SExpressions, _, ("(", ")")) => {
                // Among operands, only a pair that is written by its cells has no quotation mark.
                let is_by_cells = self.code.program().conventions.pairs_have_cells
                    && CellName::named(self.tokens.get(inside.start)).is_some();
                let is_allowed = !setting.is_expression() || mark.is_some() || is_by_cells;
                is_allowed.then(|| self.list(inside, &[], false))??
            }
            (Data::Lists | Data::Tuples, _, ("[", "]")) => {
                self.list(inside, &[","], data == Data::Tuples)?
            }
            (Data::Tuples, _, ("(", ")")) => self.pair(inside, &[","])?,
            (Data::Tuples, _, ("{", "}")) => self.record(inside)?,
            (Data::Braces, ..) => match self.tokens.get(inside.start) {
                "pair" => self.pair(inside.start + 1..inside.end, &[])?,
                "record" => self.record_in_braces(inside.start + 1..inside.end)?,
                _ => return None,
            },
            _ => return None,
        };
        Some((end, self.add(written, at..end)))
    }

    /// The longest value from `at` that ends by `limit`.
    pub(super) fn longest(
        &mut self,
        setting: Setting,
        at: usize,
        limit: usize,
    ) -> Option<(usize, Node)> {
        let found = self.find(Sort::Value(setting), at);
        self.spend(found.len(), at);
        found.iter().copied().find(|&(end, _)| end <= limit)
    }

    /// `1, 2` or `1, 2 . 3`, with this `separator` for the comma.
    fn list(&mut self, inside: Range<usize>, separator: &[&str], is_list: bool) -> Option<Written> {
        let mut heads = Vec::new();
        let mut at = inside.start;
        let tail = loop {
            let (end, head) = self.longest(Setting::Item, at, inside.end)?;
            heads.push(head);
            if end == inside.end {
                break self.add(Written::Atom(Atom::Nil), end..end);
            }
            // In Scheme, `...` is a symbol.
            if self.tokens.get(end) == "."
                && !(self.is_scheme() && self.tokens.is_joined(end + 1))
                && let Some(tail) = self.exactly(Sort::Value(Setting::Item), end + 1..inside.end)
            {
                break tail;
            }
            at = self.tokens.after(end, separator)?;
        };
        Some(Written::Pairs { heads, tail, is_list })
    }

    fn pair(&mut self, inside: Range<usize>, separator: &[&str]) -> Option<Written> {
        let (end, head) = self.longest(Setting::Item, inside.start, inside.end)?;
        let at = self.tokens.after(end, separator)?;
        let tail = self.exactly(Sort::Value(Setting::Item), at..inside.end)?;
        Some(Written::Pairs { heads: vec![head], tail, is_list: false })
    }

    /// `a3 a4 a5`
    fn vector(&mut self, inside: Range<usize>) -> Option<Written> {
        let length = inside.len();
        let address = |at| match self.atoms(Setting::Item, at).pop()? {
            (_, Written::Cell(CellName::Address(address))) => Some(address),
            _ => None,
        };
        let addresses: Vec<u64> = inside.map(address).collect::<Option<_>>()?;
        let first_address = addresses.first().copied().unwrap_or(0);
        let is_a_row = addresses.into_iter().eq(first_address..first_address + length as u64);
        is_a_row.then_some(Written::Vector { first_address, length })
    }

    /// `a = 1; b <= a2`
    fn record(&mut self, inside: Range<usize>) -> Option<Written> {
        let mut fields = Vec::new();
        let mut at = inside.start;
        while at < inside.end {
            let after_name =
                self.run_ends(at).find(|&end| matches!(self.tokens.get(end), "=" | "<"))?;
            let has_cell = self.tokens.get(after_name) == "<";
            let start = self.tokens.after(after_name + usize::from(has_cell), &["="])?;
            let (end, value) = self.longest(Setting::Item, start, inside.end)?;
            fields.push((self.field(at..after_name, has_cell), value));
            at = if end == inside.end { end } else { self.tokens.after(end, &[";"])? };
        }
        Some(Written::Record(fields))
    }

    /// `{a a1} {b a2}`
    fn record_in_braces(&mut self, inside: Range<usize>) -> Option<Written> {
        let mut fields = Vec::new();
        let mut at = inside.start;
        while at < inside.end {
            let end = self.tokens.after_group(at)?;
            let after_name = self.run_ends(at + 1).next()?;
            let cell = self.exactly(Sort::Value(Setting::Item), after_name..end - 1)?;
            fields.push((self.field(at + 1..after_name, true), cell));
            at = end;
        }
        Some(Written::Record(fields))
    }

    fn field(&mut self, name: Range<usize>, has_cell: bool) -> Field {
        Field { name: self.code.symbol(self.tokens.text(name)), has_cell }
    }
}
