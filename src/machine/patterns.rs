//! Whether a value fits a pattern, and what the pattern's variables then stand for.
//!
//! This recurses on the pattern, whose depth a language must limit.

use super::{Computed, Expr, Machine, Outcome, Primitive, RecordKind, Tree, Value};
use crate::syntax::{Binders, Clause, ExprId, Fits, Shape, Symbol};

/// What a variable has matched. Its list is made once the whole pattern fits, or it comes again.
#[derive(Clone)]
enum Matched {
    One(Value),
    /// For a variable before `...`, what it matched each time.
    Each(Vec<Matched>),
}

struct Matcher<'m> {
    machine: &'m mut Machine,
    tree: &'m Tree,
    names: Binders,
    /// One for each of `names`.
    matched: Vec<Option<Matched>>,
}

impl Machine {
    /// The value of each of the clause's variables, if `subject` fits its pattern.
    pub fn fit(&mut self, clause: Clause, subject: Value) -> Computed<Option<Vec<Value>>> {
        let tree = self.tree.clone();
        let names = clause.names;
        let matched = vec![None; names.len()];
        let mut matcher = Matcher { machine: self, tree: &tree, names, matched };
        if !matcher.fits(clause.pattern, subject)? {
            return Ok(None);
        }
        let values = matcher.matched.into_iter().map(|matched| self.value_of(matched));
        values.collect::<Computed<_>>().map(Some)
    }

    fn value_of(&mut self, matched: Option<Matched>) -> Computed {
        match matched {
            None => Ok(Value::Unit),
            Some(Matched::One(value)) => Ok(value),
            Some(Matched::Each(rounds)) => {
                let items = rounds.into_iter().map(|round| self.value_of(Some(round)));
                let items: Vec<Value> = items.collect::<Computed<_>>()?;
                self.long_list(&items, Value::Nil)
            }
        }
    }
}

impl Matcher<'_> {
    fn fits(&mut self, pattern: ExprId, value: Value) -> Computed<bool> {
        let tree = self.tree;
        self.machine.spend(1)?;
        match tree[pattern] {
            Expr::Variable(variable) => match self.index_of(variable.name)? {
                Some(index) => self.bind(index, Matched::One(value)),
                None => Ok(false),
            },
            Expr::Constant(constant) => Ok(self.machine.is_constant(value, constant)),
            Expr::Quote { datum, .. } => self.fits(datum, value),
            Expr::Datum { shape, items } => self.fits_data(shape, &tree[items], value),
            Expr::Pattern { fits, items } => self.fits_form(fits, &tree[items], value),
            // Nothing else is a pattern.
            _ => Ok(false),
        }
    }

    fn fits_form(
        &mut self,
        fits: Fits<Primitive>,
        items: &[ExprId],
        value: Value,
    ) -> Computed<bool> {
        Ok(match fits {
            Fits::Data(shape) => self.fits_data(shape, items, value)?,
            Fits::All | Fits::Guarded(_) | Fits::Repeated { .. } => self.fits_all(items, value)?,
            Fits::Any => self.fits_any(items, value)?,
            Fits::None => !self.fits_any(items, value)?,
            Fits::Predicate(op) => self.holds(op, value)? && self.fits_all(items, value)?,
            Fits::Instance(id) => self.machine.is_a(value, id) && self.fits_all(items, value)?,
            Fits::Struct(id) => self.machine.is_a(value, id) && self.fits_fields(items, value)?,
            Fits::Fields(op) => self.holds(op, value)? && self.fits_fields(items, value)?,
        })
    }

    /// A variable that comes twice must match equal values.
    fn bind(&mut self, index: usize, matched: Matched) -> Computed<bool> {
        let Some(earlier) = self.matched[index].take() else {
            self.matched[index] = Some(matched);
            return Ok(true);
        };
        let earlier = self.machine.value_of(Some(earlier))?;
        let later = self.machine.value_of(Some(matched))?;
        self.matched[index] = Some(Matched::One(earlier));
        self.machine.same_contents(earlier, later)
    }

    fn index_of(&mut self, name: Symbol) -> Computed<Option<usize>> {
        self.machine.spend(self.names.len() / 8)?;
        Ok(self.names.iter().position(|binder| self.tree[binder].name == name))
    }

    fn holds(&mut self, predicate: Primitive, value: Value) -> Computed<bool> {
        Ok(matches!(self.machine.compute(predicate, &[value])?, Outcome::Value(Value::True)))
    }

    fn fits_all(&mut self, patterns: &[ExprId], value: Value) -> Computed<bool> {
        self.fits_each(patterns.iter().map(|&pattern| (pattern, value)))
    }

    fn fits_each(&mut self, pairs: impl Iterator<Item = (ExprId, Value)>) -> Computed<bool> {
        for (pattern, value) in pairs {
            if !self.fits(pattern, value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fits_any(&mut self, patterns: &[ExprId], value: Value) -> Computed<bool> {
        let before = self.matched.clone();
        for &pattern in patterns {
            if self.fits(pattern, value)? {
                return Ok(true);
            }
            self.matched.clone_from(&before);
        }
        Ok(false)
    }

    fn fits_fields(&mut self, patterns: &[ExprId], value: Value) -> Computed<bool> {
        let (
            Value::Record(record),
            Some(RecordKind::Struct(_) | RecordKind::Posn | RecordKind::MutablePair),
        ) = (value, self.machine.record_kind(value))
        else {
            return Ok(false);
        };
        let heap = &self.machine.heap;
        let fields = heap[record].held(heap).into_iter().map(|held| heap.dereference(held));
        let fields = Vec::from_iter(fields);
        self.fits_each(patterns.iter().copied().zip(fields))
    }

    fn fits_data(&mut self, shape: Shape, items: &[ExprId], value: Value) -> Computed<bool> {
        let is_repeated = |&item: &ExprId| self.repetition(item).is_some();
        match (shape, items, value) {
            (Shape::Unquoted | Shape::Spliced, _, _) => self.fits_all(items, value),
            (Shape::Vector, _, Value::Vector(vector)) => {
                let slots = self.machine.slots(vector)?;
                self.fits_row(items, &slots)
            }
            (Shape::Vector, _, _) => Ok(false),
            (Shape::Dotted, [firsts @ .., tail], _) => self.fits_pairs(firsts, Some(*tail), value),
            (_, [firsts @ .., last], _)
                if matches!(self.tree[*last], Expr::Datum { shape: Shape::Spliced, .. }) =>
            {
                self.fits_pairs(firsts, Some(*last), value)
            }
            _ if !items.iter().any(is_repeated) => self.fits_pairs(items, None, value),
            _ if self.machine.length(value)?.is_none() => Ok(false),
            _ => {
                let values = self.machine.items(value, 0)?;
                self.fits_row(items, &values)
            }
        }
    }

    /// Whether `list` starts with items that fit `heads`, and then fits `tail`, or else ends.
    fn fits_pairs(
        &mut self,
        heads: &[ExprId],
        tail: Option<ExprId>,
        mut list: Value,
    ) -> Computed<bool> {
        for &pattern in heads {
            let Value::Pair(pair) = list else { return Ok(false) };
            let [head, rest] = self.machine.heap.head_and_tail(pair);
            if !self.fits(pattern, head)? {
                return Ok(false);
            }
            list = rest;
        }
        tail.map_or(Ok(list == Value::Nil), |tail| self.fits(tail, list))
    }

    /// At most one of the `patterns` is repeated. It takes the values that the others leave.
    fn fits_row(&mut self, patterns: &[ExprId], values: &[Value]) -> Computed<bool> {
        let zipped = |patterns: &[ExprId], values: &[Value]| {
            Vec::from_iter(patterns.iter().copied().zip(values.iter().copied())).into_iter()
        };
        let mut repetitions = patterns.iter().enumerate();
        let Some((at, least)) = repetitions.find_map(|(at, &it)| Some((at, self.repetition(it)?)))
        else {
            return Ok(patterns.len() == values.len() && self.fits_each(zipped(patterns, values))?);
        };
        let Some(count) = (values.len() + 1).checked_sub(patterns.len()).filter(|&it| it >= least)
        else {
            return Ok(false);
        };
        Ok(self.fits_each(zipped(&patterns[..at], values))?
            && self.fits_repeatedly(patterns[at], &values[at..at + count])?
            && self.fits_each(zipped(&patterns[at + 1..], &values[at + count..]))?)
    }

    fn fits_repeatedly(&mut self, pattern: ExprId, values: &[Value]) -> Computed<bool> {
        let mut rounds: Vec<(usize, Vec<Matched>)> = Vec::new();
        let mut pending = vec![pattern];
        while let Some(part) = pending.pop() {
            if let Some(variable) = self.tree.variable(part)
                && let Some(index) = self.index_of(variable.name)?
                && rounds.iter().all(|&(known, _)| known != index)
            {
                rounds.push((index, Vec::new()));
            }
            pending.extend(self.tree[part].parts(self.tree));
        }
        self.machine.reserve(values.len() * rounds.len(), size_of::<Matched>())?;
        let earlier = Vec::from_iter(rounds.iter().map(|&(index, _)| self.matched[index].take()));
        for &value in values {
            if !self.fits(pattern, value)? {
                return Ok(false);
            }
            rounds.iter_mut().for_each(|(index, each)| each.extend(self.matched[*index].take()));
        }
        for ((index, each), earlier) in rounds.into_iter().zip(earlier) {
            self.matched[index] = earlier;
            if !self.bind(index, Matched::Each(each))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The least number of times that `pattern` must fit, if it is repeated.
    fn repetition(&self, pattern: ExprId) -> Option<usize> {
        match self.tree[pattern] {
            Expr::Pattern { fits: Fits::Repeated { least }, .. } => Some(least.into()),
            _ => None,
        }
    }
}
