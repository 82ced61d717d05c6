//! When things are on show. Two that never are at the same time may have the same place.

const BITS: usize = u64::BITS as usize;

/// A set of the pictures of a series, with a bit for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lifetime(Vec<u64>);

/// For each of many places, the pictures in which it is taken.
pub struct Timetable {
    words: usize,
    bits: Vec<u64>,
}

/// For each picture, how far down a column is filled.
pub struct Skyline(Vec<i32>);

impl Lifetime {
    /// None of so many `pictures`.
    pub fn never(pictures: usize) -> Lifetime {
        Lifetime(vec![0; pictures.div_ceil(BITS)])
    }

    pub fn insert(&mut self, picture: usize) {
        self.0[picture / BITS] |= 1 << (picture % BITS);
    }

    pub fn add(&mut self, other: &Lifetime) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn meets(&self, other: &Lifetime) -> bool {
        self.0.iter().zip(&other.0).any(|(own, other)| own & other != 0)
    }

    pub fn contains(&self, picture: usize) -> bool {
        self.0[picture / BITS] & (1 << (picture % BITS)) != 0
    }

    pub fn pictures(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.0.len() * BITS).filter(|&picture| self.contains(picture))
    }
}

impl Timetable {
    pub fn new(places: usize, pictures: usize) -> Timetable {
        let words = pictures.div_ceil(BITS);
        Timetable { words, bits: vec![0; places * words] }
    }

    pub fn is_free(&self, place: usize, lifetime: &Lifetime) -> bool {
        let taken = &self.bits[place * self.words..];
        lifetime.0.iter().zip(taken).all(|(wanted, taken)| wanted & taken == 0)
    }

    pub fn take(&mut self, place: usize, lifetime: &Lifetime) {
        let taken = &mut self.bits[place * self.words..];
        lifetime.0.iter().zip(taken).for_each(|(wanted, taken)| *taken |= wanted);
    }

    pub fn release(&mut self, place: usize, lifetime: &Lifetime) {
        let taken = &mut self.bits[place * self.words..];
        lifetime.0.iter().zip(taken).for_each(|(released, taken)| *taken &= !released);
    }
}

impl Skyline {
    pub fn new(pictures: usize) -> Skyline {
        Skyline(vec![0; pictures])
    }

    /// The least y below which the column is empty for all of `lifetime`.
    pub fn free_from(&self, lifetime: &Lifetime) -> i32 {
        lifetime.pictures().map(|picture| self.0[picture]).max().unwrap_or(0)
    }

    pub fn fill(&mut self, lifetime: &Lifetime, down_to: i32) {
        lifetime.pictures().for_each(|picture| self.0[picture] = self.0[picture].max(down_to));
    }
}
