//! Growth that fails with an error when memory runs out.
//!
//! Vectors and maps can reserve fallibly, but an `Arc` or a `Box` cannot. So whenever much memory
//! has been taken, the compiler checks that some is left for the small allocations that follow.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem;

use foldhash::fast::RandomState;
use lua_bytecode::raw::Meter;

use crate::error::Fallible;

pub(crate) type Map<K, V> = HashMap<K, V, RandomState>;

/// A table of this many bytes may use up the room that the [`Meter`] last saw.
const LARGE: usize = Meter::STRIDE / 4;

/// To be called when a table has grown to `bytes`.
pub(crate) fn grown_to(bytes: usize) -> Fallible {
    if bytes < LARGE { Ok(()) } else { Ok(Meter::check_room(0)?) }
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
    grown_to(items.len() * size_of::<T>())?;
    collected.extend(items);
    Ok(collected)
}

/// Empties `scratch` into a vector with no spare room. A small buffer stays, for the next function.
pub(crate) fn take_exact<T>(scratch: &mut Vec<T>) -> Fallible<Vec<T>> {
    if size_of_val(&scratch[..]) < LARGE {
        return try_collect(scratch.drain(..));
    }
    scratch.shrink_to_fit();
    Ok(mem::take(scratch))
}
