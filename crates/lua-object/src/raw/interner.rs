//! The set of short strings. It does not keep them alive: a sweep removes the dead ones.
//!
//! Growing a hash table visits every string in it. So that this never becomes a long pause, a large
//! set is split into shards, which grow one at a time.

use super::{Gc, RawString};
use crate::OutOfMemory;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use std::hash::{BuildHasher, Hasher};

const SHARDS: usize = 256;

/// The set is split when it has this many strings.
const SPLIT_LENGTH: usize = 1 << 15;

/// The bits of a hash that choose a shard lie between those that a table uses: the lowest ones for
/// the bucket, and the highest seven as a filter.
const SHARD_SHIFT: u32 = u32::BITS - 7 - SHARDS.ilog2();

type Shard = HashTable<Gc<RawString>>;

pub(super) struct Interner {
    /// One, or [`SHARDS`].
    shards: Vec<Shard>,
    hasher: RandomState,
    pub long_seed: u32,
    /// The strings of one byte that have been asked for. These are roots.
    pub single_bytes: [Option<Gc<RawString>>; 256],
}

impl Interner {
    pub fn new() -> Result<Interner, OutOfMemory> {
        let hasher = RandomState::default();
        let long_seed = hash_bytes(&hasher, b"long");
        Ok(Interner { shards: new_shards(1, 256)?, hasher, long_seed, single_bytes: [None; 256] })
    }

    #[inline(always)]
    pub fn hash(&self, bytes: &[u8]) -> u32 {
        hash_bytes(&self.hasher, bytes)
    }

    #[inline(always)]
    fn shard(&mut self, hash: u32) -> &mut Shard {
        let index = (hash >> SHARD_SHIFT) as usize & (self.shards.len() - 1);
        &mut self.shards[index]
    }

    #[inline(always)]
    pub fn find(&mut self, hash: u32, bytes: &[u8]) -> Option<Gc<RawString>> {
        let same = |string: &Gc<RawString>| {
            string.length() == bytes.len() && same_short_bytes(bytes, string.bytes())
        };
        self.shard(hash).find(widen(hash), same).copied()
    }

    /// Makes room for one more string with this hash.
    #[inline]
    pub fn reserve(&mut self, hash: u32) -> Result<(), OutOfMemory> {
        if self.shards.len() == 1 && self.shards[0].len() >= SPLIT_LENGTH {
            self.rebuild(SHARDS)?;
        }
        self.shard(hash).try_reserve(1, rehash).map_err(|_| OutOfMemory)
    }

    #[inline]
    pub fn insert(&mut self, string: Gc<RawString>) {
        self.shard(string.short_hash()).insert_unique(rehash(&string), string, rehash);
    }

    #[inline]
    pub fn remove(&mut self, string: Gc<RawString>) {
        if let Ok(entry) =
            self.shard(string.short_hash()).find_entry(rehash(&string), |&other| other == string)
        {
            entry.remove();
        }
    }

    /// Gives back the room of a large set that has become small, if there is memory to do so.
    pub fn shrink(&mut self) {
        let length: usize = self.shards.iter().map(Shard::len).sum();
        if length < SPLIT_LENGTH / 4
            && self.shards.iter().map(Shard::capacity).sum::<usize>() > 8 * SPLIT_LENGTH
        {
            let _ = self.rebuild(1);
        }
    }

    #[cold]
    fn rebuild(&mut self, count: usize) -> Result<(), OutOfMemory> {
        let length: usize = self.shards.iter().map(Shard::len).sum();
        let mut shards = new_shards(count, 2 * length / count)?;
        for &string in self.shards.iter().flatten() {
            let shard = &mut shards[(string.short_hash() >> SHARD_SHIFT) as usize & (count - 1)];
            shard.try_reserve(1, rehash).map_err(|_| OutOfMemory)?;
            shard.insert_unique(rehash(&string), string, rehash);
        }
        self.shards = shards;
        Ok(())
    }
}

fn new_shards(count: usize, capacity: usize) -> Result<Vec<Shard>, OutOfMemory> {
    let mut shards = Vec::new();
    shards.try_reserve_exact(count)?;
    shards.resize_with(count, Shard::new);
    shards
        .iter_mut()
        .try_for_each(|shard| shard.try_reserve(capacity, rehash))
        .map_err(|_| OutOfMemory)?;
    Ok(shards)
}

#[inline(always)]
pub(super) fn hash_bytes(state: &impl BuildHasher, bytes: &[u8]) -> u32 {
    let mut hasher = state.build_hasher();
    hasher.write(bytes);
    let hash = hasher.finish();
    (hash ^ (hash >> 32)) as u32
}

/// A table reads both ends of a 64-bit hash.
#[inline(always)]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline(always)]
fn rehash(string: &Gc<RawString>) -> u64 {
    widen(string.short_hash())
}

/// `left == right` for short strings of equal length, without the cost of calling `memcmp`.
#[inline(always)]
fn same_short_bytes(left: &[u8], right: &[u8]) -> bool {
    fn ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    match left.len() {
        0 => true,
        1 => ends::<1>(left, right),
        2..4 => ends::<2>(left, right),
        4..8 => ends::<4>(left, right),
        8..=16 => ends::<8>(left, right),
        _ => left == right,
    }
}
