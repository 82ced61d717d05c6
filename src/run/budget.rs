//! The limit on memory, and how it is shared. The heap is measured; every estimate is here.

use super::Options;
use crate::error::{Error, Limit};
use crate::syntax::Source;
use crate::wording::words;

/// The least garbage that is worth collecting. It is small, so that the heap stays in the CPU's
/// cache.
const NURSERY_BYTES: usize = 512 << 10;

/// A small heap may gather this many times its size in garbage, up to this much.
const SMALL_HEAP_FACTOR: usize = 4;
const SMALL_HEAP_BYTES: usize = 3 << 19;

/// What parsing may take however low the limit is, so that a tight limit still tests the run.
const PARSING_ALLOWANCE: usize = 16 << 20;

#[derive(Clone, Copy)]
pub struct Budget {
    limit: usize,
    /// What is held outside the heap, on the run's behalf.
    kept: usize,
}

/// One unit of something that a command holds.
#[derive(Clone, Copy)]
pub enum Kept {
    Byte,
    /// A byte of output that goes into a trace's result, where JSON may take twice as much again.
    TracedByte,
    /// A byte of output in one of this many runs, all of which are then written as JSON.
    ComparedByte {
        runs: usize,
    },
    /// A byte of a step's text, which is held in its record, in its line and in the output buffer.
    SpelledByte,
    /// The record of one object, with its text.
    Record,
    /// An object that a step has just made, and its record.
    NewObject,
    /// The text of a cell in a derivation's final store.
    ListedCell,
    /// A read or a write that `compare` remembers. All of them get a small share of the limit.
    Event,
    /// A judgement on the host's stack, or in a derivation.
    Judgement,
}

impl Kept {
    fn bytes(self) -> usize {
        match self {
            Kept::Byte => 1,
            Kept::TracedByte => 3,
            Kept::ComparedByte { runs } => 4 * runs,
            Kept::SpelledByte => 8,
            Kept::ListedCell => 256,
            Kept::Record => 512,
            Kept::NewObject => 640,
            Kept::Judgement => 2560,
            Kept::Event => 2 << 10,
        }
    }
}

impl Budget {
    pub fn new(options: Options) -> Budget {
        Budget { limit: options.memory_limit().try_into().unwrap_or(usize::MAX), kept: 0 }
    }

    /// This budget, once `count` more of something are held.
    pub fn keeping(self, what: Kept, count: usize) -> Budget {
        Budget { kept: self.kept.saturating_add(count.saturating_mul(what.bytes())), ..self }
    }

    /// How many units of `what` would fit in the whole limit.
    pub fn capacity(self, what: Kept) -> usize {
        self.limit / what.bytes()
    }

    /// The bytes in use, with a heap of this size.
    pub fn used(self, heap: usize) -> usize {
        heap.saturating_add(self.kept)
    }

    pub fn fits(self, heap: usize) -> bool {
        self.used(heap) <= self.limit
    }

    /// The most that the heap may take.
    pub fn max_heap_bytes(self) -> usize {
        self.limit.saturating_sub(self.kept)
    }

    /// How many bytes may be in use before the next collection. Waiting for as much garbage as
    /// there is live data keeps the total work linear.
    pub fn next_collection(self, live: usize) -> usize {
        let used = self.used(live);
        let garbage =
            (SMALL_HEAP_FACTOR * live).min(self.headroom()).min(SMALL_HEAP_BYTES).max(used);
        (used + garbage + NURSERY_BYTES).min(self.limit.saturating_add(self.headroom()))
    }

    /// How far past the limit garbage and copies of the machine may go.
    pub fn headroom(self) -> usize {
        self.limit / 8
    }

    /// The total bytes that copies of a machine may take, or `None` if it is too large to copy.
    /// Half of the limit is held back, since the heap may double before this is asked again.
    pub fn max_bytes_for_copies(self, heap: usize) -> Option<usize> {
        (self.used(heap) <= self.limit / 2).then(|| self.limit / 2 - heap)
    }

    /// Refuses a source whose parse would not fit. The parse is freed before the run starts.
    pub fn check_parse_fits(self, source: &Source) -> Result<(), Error> {
        if parsing_bytes(source.plain()) <= self.limit.max(PARSING_ALLOWANCE) {
            return Ok(());
        }
        Err(Error::limit(self.out_of_memory_message(&format!("parsing {}", source.name())))
            .hint(Limit::Memory))
    }

    /// What to say when `what` does not fit.
    pub fn out_of_memory_message(self, what: &str) -> String {
        format!("{what} needs more than {} of memory", words::bytes(self.limit as u64))
    }
}

/// About the most that parsing `text` holds. pest keeps 80 bytes for each rule that matched, and an
/// operand matches a rule for each level of its grammar. Comments count as if they were code.
fn parsing_bytes(text: &str) -> usize {
    const OPERAND: usize = 376;
    const ARGUMENTS: usize = 240;
    const SYMBOL: usize = 120;
    let in_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut previous = ' ';
    let mut bytes = 0;
    for character in text.chars() {
        bytes += match character {
            '(' if in_word(previous) || previous == ')' => ARGUMENTS,
            '(' | '{' | '[' => OPERAND,
            _ if character.is_whitespace() || (in_word(previous) && in_word(character)) => 0,
            _ if in_word(character) => OPERAND,
            _ => SYMBOL,
        };
        previous = character;
    }
    bytes
}
