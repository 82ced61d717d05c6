//! Which binders of a term that has been read back would capture a name, and so need primes.

use std::collections::BTreeSet;
use std::ops::Range;

/// The binders of a term and its uses of names, each numbered in the order of writing.
#[derive(Default)]
pub struct Names<'p> {
    binders: Vec<Binder<'p>>,
    uses: Vec<Use<'p>>,
}

struct Binder<'p> {
    name: &'p str,
    /// The uses that are in its scope.
    scope: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use<'p> {
    /// A name that nothing in the term may bind, and how many primes are added to it.
    Free(&'p str, usize),
    /// A use of the binder with this number.
    Bound(usize),
}

impl<'p> Names<'p> {
    pub fn binder_count(&self) -> usize {
        self.binders.len()
    }

    pub fn use_count(&self) -> usize {
        self.uses.len()
    }

    pub fn name(&self, binder: usize) -> &'p str {
        self.binders[binder].name
    }

    pub fn add_binder(&mut self, name: &'p str) {
        self.binders.push(Binder { name, scope: 0..0 });
    }

    pub fn open_scope(&mut self, binder: usize) {
        self.binders[binder].scope.start = self.uses.len();
    }

    pub fn close_scope(&mut self, binder: usize) {
        self.binders[binder].scope.end = self.uses.len();
    }

    pub fn add_use(&mut self, used: Use<'p>) {
        self.uses.push(used);
    }

    /// For a copy of the part that has these uses. Only its free names matter to what is around it.
    pub fn repeat_uses(&mut self, uses: Range<usize>) {
        let free = self.uses[uses].iter().filter(|used| matches!(used, Use::Free(..)));
        let free: BTreeSet<Use> = free.copied().collect();
        self.uses.extend(free);
    }

    /// How many primes each binder gains, or `None` if that makes over `limit` of them.
    ///
    /// Outer binders choose first. Each takes the first name that no use in its scope has yet.
    pub fn primes(&self, mut limit: usize, has_terms: bool) -> Option<Vec<usize>> {
        // Each use whose name is settled: that name's stem and primes, and the use's number.
        let mut settled = BTreeSet::new();
        for (number, used) in self.uses.iter().enumerate() {
            if let Use::Free(name, added) = used {
                let (stem, primes) = stem_and_primes(name);
                settled.insert((stem, primes + added, number));
            }
        }
        // Without terms, what is put in for a name is closed but for the free names.
        if settled.is_empty() && !has_terms {
            return Some(Vec::new());
        }
        let mut own_uses = vec![Vec::new(); self.binders.len()];
        for (number, &used) in self.uses.iter().enumerate() {
            if let Use::Bound(binder) = used {
                own_uses[binder].push(number);
            }
        }
        let choose = |(Binder { name, scope }, own_uses): (&Binder<'p>, Vec<usize>)| {
            let (stem, written) = stem_and_primes(name);
            let captures = |primes| {
                settled
                    .range((stem, primes, scope.start)..(stem, primes, scope.end))
                    .next()
                    .is_some()
            };
            let gained = (0..=limit).find(|gained| !captures(written + gained))?;
            limit -= gained;
            settled.extend(own_uses.into_iter().map(|number| (stem, written + gained, number)));
            Some(gained)
        };
        self.binders.iter().zip(own_uses).map(choose).collect()
    }
}

fn stem_and_primes(name: &str) -> (&str, usize) {
    let stem = name.trim_end_matches('\'');
    (stem, name.len() - stem.len())
}
