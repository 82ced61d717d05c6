//! The arena that holds a program's expressions and names.

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Clause, Constant, Expr, Field, Function, Lambda, Reach, Span, Structs, Variable};

/// A program's expressions. Nodes refer to each other by index, so no depth needs recursion.
#[derive(Clone, Debug)]
pub struct Tree<Op> {
    exprs: Vec<Expr<Op>>,
    spans: Vec<Span>,
    spellings: Vec<Spelling>,
    lists: Vec<ExprId>,
    binders: Vec<Binder>,
    names: Vec<Arc<str>>,
    symbols: HashMap<Arc<str>, Symbol>,
    /// The names that the program binds somewhere.
    bound: HashSet<Symbol>,
    /// The names that the top level defines, in a language where that hides a built-in everywhere.
    defined: HashSet<Symbol>,
    /// The names that some phrase uses without binding them itself.
    free: HashSet<Symbol>,
    /// Each big integer with its decimal digits, which are slow to work out again.
    big_integers: Vec<(Arc<BigInt>, Arc<str>)>,
    fields: Vec<Field>,
    pub structs: Structs,
    /// The function that each lambda belongs to, keyed by the lambda's body.
    pub(super) functions: FxHashMap<ExprId, Function>,
}

/// The size of a [`Tree`] at some moment, used to find what was added after it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct TreeSize {
    exprs: usize,
    binders: usize,
}

/// An expression in a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ExprId(u32);

/// A name, as a small number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

/// A [`Binder`] in a [`Tree`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BinderId(u32);

/// A place where the program introduces a name: a parameter, or the name in a `let`.
#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub name: Symbol,
    pub span: Span,
    /// Whether some variable finds it [by name](Reach::ByName).
    pub indexed: bool,
    /// Whether the program may assign it, in a language where not every variable has a cell.
    pub has_cell: bool,
}

/// A list of expressions, such as a call's arguments.
#[derive(Clone, Copy, Debug)]
pub struct Exprs {
    start: u32,
    end: u32,
}

/// A list of binders, such as a function's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Binders {
    start: u32,
    end: u32,
}

/// Which way of writing a form the program chose. Only printers look at it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spelling {
    /// It uses the form's second keyword, such as `lambda` for `fun`.
    pub alternate: bool,
    /// It is written as part of its parent, like the lambda in `val f(x) = e`.
    pub merged: bool,
    /// The word that it starts with, where a language has many for one form.
    pub word: Option<Symbol>,
}

impl<Op: Copy> Tree<Op> {
    pub fn new() -> Self {
        Tree {
            exprs: Vec::new(),
            spans: Vec::new(),
            spellings: Vec::new(),
            lists: Vec::new(),
            binders: Vec::new(),
            names: Vec::new(),
            symbols: HashMap::new(),
            bound: HashSet::new(),
            defined: HashSet::new(),
            free: HashSet::new(),
            structs: Structs::default(),
            big_integers: Vec::new(),
            fields: Vec::new(),
            functions: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, expr: Expr<Op>, span: Span) -> ExprId {
        self.exprs.push(expr);
        self.spans.push(span);
        self.spellings.push(Spelling::default());
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn add_list(&mut self, items: &[ExprId]) -> Exprs {
        let start = self.lists.len() as u32;
        self.lists.extend(items);
        Exprs { start, end: self.lists.len() as u32 }
    }

    pub fn add_binder(&mut self, name: &str, span: Span) -> BinderId {
        let name = self.intern(name);
        self.bound.insert(name);
        self.binders.push(Binder { name, span, indexed: false, has_cell: false });
        BinderId(self.binders.len() as u32 - 1)
    }

    pub fn add_binders(&mut self, names: &[(impl AsRef<str>, Span)]) -> Binders {
        let start = self.binders.len() as u32;
        for (name, span) in names {
            self.add_binder(name.as_ref(), *span);
        }
        Binders { start, end: self.binders.len() as u32 }
    }

    pub fn add_variable(&mut self, name: &str, span: Span) -> ExprId {
        let name = self.intern(name);
        self.add(Expr::Variable(Variable { name, reach: Reach::ByName }), span)
    }

    pub fn add_integer(&mut self, value: BigInt, digits: &str, span: Span) -> ExprId {
        let constant = i64::try_from(&value).map(Constant::Int).unwrap_or_else(|_| {
            self.big_integers.push((Arc::new(value), digits.into()));
            Constant::Big(self.big_integers.len() as u32 - 1)
        });
        self.add(Expr::Constant(constant), span)
    }

    /// A fraction in its lowest terms, whose denominator is over 1.
    pub fn add_fraction(&mut self, terms: [BigInt; 2], span: Span) -> ExprId {
        let constant = Constant::Fraction(self.big_integers.len() as u32);
        for term in terms {
            let digits = term.to_string().into();
            self.big_integers.push((Arc::new(term), digits));
        }
        self.add(Expr::Constant(constant), span)
    }

    pub fn add_record(&mut self, fields: &[Field], values: &[ExprId], span: Span) -> ExprId {
        let record =
            Expr::Record { first_field: self.fields.len() as u32, values: self.add_list(values) };
        self.fields.extend(fields);
        self.add(record, span)
    }

    /// The fields of `expr`, if it is a record.
    pub fn fields(&self, expr: ExprId) -> &[Field] {
        let Expr::Record { first_field, values } = self[expr] else { return &[] };
        &self.fields[first_field as usize..][..values.len()]
    }

    pub fn replace(&mut self, expr: ExprId, form: Expr<Op>) {
        self.exprs[expr.index()] = form;
    }

    /// Whether the program binds `name` anywhere.
    pub fn binds(&self, name: Symbol) -> bool {
        self.bound.contains(&name)
    }

    pub fn mark_defined(&mut self, name: Symbol) {
        self.defined.insert(name);
    }

    pub fn defines(&self, name: Symbol) -> bool {
        self.defined.contains(&name)
    }

    pub(super) fn mark_free(&mut self, name: Symbol) {
        self.free.insert(name);
    }

    /// Whether some phrase uses `name` outside all its own bindings of it.
    pub fn has_free(&self, name: Symbol) -> bool {
        self.free.contains(&name)
    }

    /// Among the binders added since the tree had the size `earlier`, gives a cell to those whose
    /// name `is_assigned`.
    pub fn give_cells(&mut self, earlier: TreeSize, is_assigned: impl Fn(Symbol) -> bool) {
        for binder in &mut self.binders[earlier.binders..] {
            binder.has_cell = is_assigned(binder.name);
        }
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.symbol(name).unwrap_or_else(|| {
            let name = Arc::<str>::from(name);
            let symbol = Symbol(self.names.len() as u32);
            self.names.push(name.clone());
            self.symbols.insert(name, symbol);
            symbol
        })
    }

    /// The symbol for `name`, if the program mentions it.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// The name of the symbol with this [index](Symbol::index).
    pub fn name_at(&self, index: usize) -> &str {
        &self.names[index]
    }

    /// Every name that the program mentions, in the order of their symbols.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    pub fn binders(&self) -> impl Iterator<Item = &Binder> {
        self.binders.iter()
    }

    pub fn binder_name(&self, binder: BinderId) -> &str {
        self.name(self[binder].name)
    }

    pub fn span(&self, expr: ExprId) -> Span {
        self.spans[expr.index()]
    }

    pub fn spelling(&self, expr: ExprId) -> Spelling {
        self.spellings[expr.index()]
    }

    pub fn spelling_mut(&mut self, expr: ExprId) -> &mut Spelling {
        &mut self.spellings[expr.index()]
    }

    pub fn big_integer(&self, index: u32) -> &Arc<BigInt> {
        &self.big_integers[index as usize].0
    }

    pub fn big_digits(&self, index: u32) -> &str {
        &self.big_integers[index as usize].1
    }

    pub fn lambda(&self, expr: ExprId) -> Option<Lambda> {
        if let Expr::Lambda(lambda) = self[expr] { Some(lambda) } else { None }
    }

    pub fn clause(&self, expr: ExprId) -> Option<Clause> {
        let Expr::Clause { names, parts } = self[expr] else { return None };
        let [pattern, ref guard @ .., body] = self[parts] else { return None };
        Some(Clause { names, pattern, guard: guard.first().copied(), body })
    }

    /// The clauses of the `match` at `site`, from the one with this `guard` on.
    pub fn clauses_from(&self, site: ExprId, guard: ExprId) -> &[ExprId] {
        let Expr::Match { clauses, .. } = self[site] else { return &[] };
        // A clause is added to the tree just after its parts.
        let earlier = self[clauses].partition_point(|clause| clause.index() < guard.index());
        &self[clauses][earlier..]
    }

    pub fn variable(&self, expr: ExprId) -> Option<Variable> {
        if let Expr::Variable(variable) = self[expr] { Some(variable) } else { None }
    }

    /// Every expression, parts before the wholes that contain them.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> + use<Op> {
        (0..self.exprs.len() as u32).map(ExprId)
    }

    /// As [`exprs`](Self::exprs), without the first `count`.
    pub fn exprs_from(&self, count: usize) -> impl DoubleEndedIterator<Item = ExprId> + use<Op> {
        (count as u32..self.exprs.len() as u32).map(ExprId)
    }

    /// As [`exprs`](Self::exprs), for those added since the tree had the size `earlier`.
    pub fn exprs_beyond(
        &self,
        earlier: TreeSize,
    ) -> impl DoubleEndedIterator<Item = ExprId> + use<Op> {
        self.exprs_from(earlier.exprs)
    }

    /// The first of a list, and the rest.
    #[inline]
    pub fn split_first(&self, list: Exprs) -> Option<(ExprId, Exprs)> {
        let rest = Exprs { start: list.start + 1, ..list };
        (!list.is_empty()).then(|| (self.lists[list.start as usize], rest))
    }

    pub fn size(&self) -> TreeSize {
        TreeSize { exprs: self.exprs.len(), binders: self.binders.len() }
    }

    /// Moves the nodes that were added since the tree had the size `earlier` further into the source.
    pub fn shift_spans_beyond(&mut self, earlier: TreeSize, characters: u32) {
        let binders = self.binders[earlier.binders..].iter_mut().map(|binder| &mut binder.span);
        for span in self.spans[earlier.exprs..].iter_mut().chain(binders) {
            *span = Span { start: span.start + characters, end: span.end + characters };
        }
    }

    /// Gives `place` to all the nodes that were added since the tree had the size `earlier`.
    pub fn place_beyond(&mut self, earlier: TreeSize, place: Span) {
        self.spans[earlier.exprs..].fill(place);
        self.binders[earlier.binders..].iter_mut().for_each(|binder| binder.span = place);
    }

    /// Makes the variables added since the tree had the size `earlier` work in any environment, and
    /// not only in one whose bindings are exactly those of the code around them.
    pub fn reach_by_name_beyond(&mut self, earlier: TreeSize) {
        self.exprs_beyond(earlier).for_each(|expr| self.set_reach(expr, Reach::ByName));
        self.binders[earlier.binders..].iter_mut().for_each(|binder| binder.indexed = true);
    }

    pub(super) fn set_reach(&mut self, expr: ExprId, reach: Reach) {
        if let Expr::Variable(variable) = &mut self.exprs[expr.index()] {
            variable.reach = reach;
        }
    }

    pub(super) fn mark_indexed(&mut self, binder: BinderId) {
        self.binders[binder.0 as usize].indexed = true;
    }
}

impl<Op> Index<ExprId> for Tree<Op> {
    type Output = Expr<Op>;

    #[inline]
    fn index(&self, expr: ExprId) -> &Expr<Op> {
        &self.exprs[expr.index()]
    }
}

impl<Op> Index<Exprs> for Tree<Op> {
    type Output = [ExprId];

    fn index(&self, list: Exprs) -> &[ExprId] {
        &self.lists[list.start as usize..list.end as usize]
    }
}

impl<Op> Index<BinderId> for Tree<Op> {
    type Output = Binder;

    #[inline]
    fn index(&self, binder: BinderId) -> &Binder {
        &self.binders[binder.0 as usize]
    }
}

impl ExprId {
    /// Stands where no expression is meant, as in the frame `Show`.
    pub const NONE: ExprId = ExprId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Exprs {
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

impl Binders {
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub fn get(self, index: usize) -> Option<BinderId> {
        (index < self.len()).then(|| BinderId(self.start + index as u32))
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = BinderId> + ExactSizeIterator {
        (self.start..self.end).map(BinderId)
    }
}

impl From<BinderId> for Binders {
    fn from(binder: BinderId) -> Self {
        Binders { start: binder.0, end: binder.0 + 1 }
    }
}
