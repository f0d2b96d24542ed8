//! Growth that fails with an error when memory runs out.
//!
//! Vectors and maps can reserve fallibly, but an `Arc` or a `Box` cannot. So whenever much memory
//! has been taken, the compiler checks that some is left for the small allocations that follow.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem;

use foldhash::fast::RandomState;

use crate::error::Fallible;

pub(crate) type Map<K, V> = HashMap<K, V, RandomState>;

/// How much may be allocated between checks.
const STRIDE: usize = 1 << 20;

/// Fails unless a few strides' worth of memory is still to be had.
#[cold]
fn check_headroom() -> Fallible {
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(4 * STRIDE)?;
    // An allocation that nothing uses may otherwise be optimised away.
    std::hint::black_box(&mut probe);
    Ok(())
}

/// Counts allocations that cannot fail gracefully.
#[derive(Default)]
pub(crate) struct Meter {
    unchecked: usize,
}

impl Meter {
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Fallible {
        self.unchecked += bytes;
        if self.unchecked < STRIDE {
            return Ok(());
        }
        self.unchecked = 0;
        check_headroom()
    }
}

/// To be called when a table has grown to `bytes`.
pub(crate) fn grown_to(bytes: usize) -> Fallible {
    if bytes < STRIDE / 4 { Ok(()) } else { check_headroom() }
}

pub(crate) trait TryPush<T> {
    fn try_push(&mut self, item: T) -> Fallible;
}

impl<T> TryPush<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Fallible {
        #[cold]
        fn grow<T>(items: &mut Vec<T>) -> Fallible {
            items.try_reserve(16)?;
            grown_to(items.capacity() * size_of::<T>())
        }
        if self.len() == self.capacity() {
            grow(self)?;
        }
        self.push(item);
        Ok(())
    }
}

/// The value for `key`, which is added with the default value if it is new.
#[inline]
pub(crate) fn try_entry<K: Hash + Eq, V: Default>(map: &mut Map<K, V>, key: K) -> Fallible<&mut V> {
    if map.len() == map.capacity() {
        map.try_reserve(16)?;
        grown_to(map.capacity() * size_of::<(K, V)>())?;
    }
    Ok(map.entry(key).or_default())
}

/// Collects into a vector with no spare room.
pub(crate) fn try_collect<T>(items: impl ExactSizeIterator<Item = T>) -> Fallible<Vec<T>> {
    let mut collected = Vec::new();
    collected.try_reserve_exact(items.len())?;
    collected.extend(items);
    Ok(collected)
}

/// Empties `scratch` into a vector with no spare room. A small buffer stays, for the next function.
pub(crate) fn take_exact<T>(scratch: &mut Vec<T>) -> Fallible<Vec<T>> {
    if size_of_val(&scratch[..]) < STRIDE / 4 {
        return try_collect(scratch.drain(..));
    }
    scratch.shrink_to_fit();
    Ok(mem::take(scratch))
}
