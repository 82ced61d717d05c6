//! Extra host stack, for the few recursions whose depth a program decides.

use std::hint;

/// Whether there is memory for a stack of this size, and as much again for the heap. Ask before
/// calling [`on_stack`]: a sandbox may limit the address space, and `stacker` then panics.
pub fn can_allocate_stack(bytes: usize) -> bool {
    if stacker::remaining_stack().is_some_and(|left| left >= bytes) {
        return true;
    }
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(2 * bytes).is_ok();
    // Once glibc has seen a large block freed, it keeps later ones, so this one is shrunk first.
    hint::black_box(&mut probe).shrink_to(1);
    is_granted
}

/// Does `work` with at least `bytes` of stack to spare.
pub fn on_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(bytes, bytes, work)
}
