//! Random choices that are the same on every machine and in every release.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

pub struct Draws(Pcg64);

impl Draws {
    /// The choices for one student's variant of one question.
    pub fn new(seed: u64, question: usize, id: &str) -> Draws {
        let numbers = [seed, question as u64].into_iter().flat_map(u64::to_le_bytes);
        Draws(Pcg64::new(stable_hash(numbers.chain(id.bytes())).into(), 0))
    }

    pub fn among<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        let index = self.0.next_u64().checked_rem(choices.len() as u64)?;
        Some(choices[index as usize])
    }
}

/// FNV-1a. The standard library's hashes may change from one release to the next.
pub fn stable_hash(bytes: impl Iterator<Item = u8>) -> u64 {
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    bytes.fold(BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}
