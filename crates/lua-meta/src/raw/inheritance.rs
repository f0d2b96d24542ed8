//! Remembering where an `__index` chain ends, so that its depth costs nothing.
//!
//! A [`Chain`] answers one question: what does a read of this key find, starting from this
//! metatable? A call site may own one, and a [`ChainCache`] serves the sites that see many
//! metatables. `lua-object` keeps the answers true by moving its epoch on.

use super::Names;
use crate::{Event, MAX_CHAIN_LENGTH};
use lua_object::raw::{Flags, Gc, Layout, RawHeap, RawString, RawTable, Slot};

/// The two bits of a metatable's absent events that no event uses count its misses in the cache.
const ONE_MISS: u8 = 1 << 6;

/// How many metatables a search passes before it remembers the rest of the chain regardless.
const MAX_COLD_STEPS: usize = 32;

/// The misses that are left to a plain search after every chain has been forgotten. If that keeps
/// happening, little time goes into chains that are never used.
const REST: u32 = 64;

const FIRST_CAPACITY: usize = 16;
const MAX_CAPACITY: usize = 4096;

/// Where a chain ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChainEnd {
    /// At a field, which may have been set to nil since.
    Field,
    /// At a table that has no `__index`, so the read gives nil.
    Absent,
    /// At once: the first metatable has no `__index`. That gives nil only for a table.
    NoHandler,
    /// At this function, to be called with this table or else with the receiver.
    Function(Slot, Option<Gc<RawTable>>),
    /// At something that cannot be remembered.
    Unknown,
}

/// A remembered chain. Its pointers mean something only while its stamp is current.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Chain {
    /// The epoch plus the number of `layout`.
    stamp: u64,
    metatable: Option<Gc<RawTable>>,
    key: usize,
    /// The field, or a slot that holds nil, so that one test covers the other ends.
    pub slot: Slot,
    pub end: ChainEnd,
    /// The layout of the receiver, which lacks the key, or none if the chain says nothing of it.
    layout: Layout,
    /// For the chain's owner to note when it was traced.
    pub born: u32,
}

impl Chain {
    pub const STALE: Chain = Chain {
        stamp: 0,
        metatable: None,
        key: 0,
        slot: Slot::NIL,
        end: ChainEnd::Unknown,
        layout: Layout::NONE,
        born: 0,
    };

    /// Whether the chain holds for a receiver of this layout and metatable.
    #[inline(always)]
    pub fn holds(&self, heap: &RawHeap, layout: Layout, metatable: Option<Gc<RawTable>>) -> bool {
        self.stamp == heap.epoch() + u64::from(layout.number()) && self.metatable == metatable
    }

    /// Whether the chain was made for such a receiver, even if it is stale.
    pub fn was_made_for(&self, layout: Layout, metatable: Option<Gc<RawTable>>) -> bool {
        self.layout == layout && self.metatable == metatable
    }

    /// Follows the chain of a short string from `metatable`, and watches the tables on it.
    pub fn trace(
        heap: &mut RawHeap,
        names: &Names,
        layout: Layout,
        metatable: Option<Gc<RawTable>>,
        key: Gc<RawString>,
    ) -> Chain {
        heap.seek(key);
        let (end, slot) =
            walk(heap, names, metatable, key).unwrap_or((ChainEnd::Unknown, Slot::NIL));
        let stamp = heap.epoch() + u64::from(layout.number());
        Chain { stamp, metatable, key: key.address(), slot, end, layout, born: 0 }
    }
}

fn walk(
    heap: &mut RawHeap,
    names: &Names,
    mut metatable: Option<Gc<RawTable>>,
    key: Gc<RawString>,
) -> Option<(ChainEnd, Slot)> {
    let mut holder = None;
    // A chain near the limit is left to the plain read, which counts every step.
    for _ in MAX_COLD_STEPS..MAX_CHAIN_LENGTH {
        let handler = match metatable {
            Some(metatable) => {
                heap.watch(metatable).then(|| metatable.find_short(names.event(Event::Index)))?
            }
            None => None,
        };
        let Some(handler) = handler.filter(|handler| !handler.is_nil()) else {
            return Some((holder.map_or(ChainEnd::NoHandler, |_| ChainEnd::Absent), Slot::NIL));
        };
        if handler.get().is_function() {
            return Some((ChainEnd::Function(handler, holder), Slot::NIL));
        }
        let table = handler.get().as_table().filter(|&table| heap.watch(table))?;
        if let Some(slot) = table.find_short(key).filter(|slot| !slot.is_nil()) {
            return Some((ChainEnd::Field, slot));
        }
        (holder, metatable) = (Some(table), table.metatable);
    }
    None
}

/// Chains by metatable and key. Each has a first place and a second, and the cache grows when
/// current chains keep displacing each other.
pub struct ChainCache {
    /// Its length is a power of two.
    chains: Vec<Chain>,
    displaced: usize,
    /// The epoch that the cache last saw, and how many more misses it ignores in that epoch.
    epoch: u64,
    rest: u32,
}

impl Default for ChainCache {
    fn default() -> ChainCache {
        ChainCache { chains: vec![Chain::STALE; FIRST_CAPACITY], displaced: 0, epoch: 0, rest: 0 }
    }
}

impl ChainCache {
    #[inline(always)]
    fn place(&self, metatable: Gc<RawTable>, key: Gc<RawString>) -> usize {
        ((metatable.address() >> 4) ^ key.short_hash() as usize) & self.chains.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn at(
        &self,
        place: usize,
        heap: &RawHeap,
        metatable: Gc<RawTable>,
        key: Gc<RawString>,
    ) -> Option<&Chain> {
        let chain = self.chains.get(place)?;
        (chain.holds(heap, Layout::NONE, Some(metatable)) && chain.key == key.address())
            .then_some(chain)
    }

    /// The chain, if it is in its first place.
    #[inline(always)]
    pub fn probe(
        &self,
        heap: &RawHeap,
        metatable: Gc<RawTable>,
        key: Gc<RawString>,
    ) -> Option<&Chain> {
        self.at(self.place(metatable, key), heap, metatable, key)
    }

    /// The chain, if it is in either place.
    #[inline(always)]
    pub fn get(
        &self,
        heap: &RawHeap,
        metatable: Gc<RawTable>,
        key: Gc<RawString>,
    ) -> Option<&Chain> {
        let place = self.place(metatable, key);
        self.at(place, heap, metatable, key).or_else(|| self.at(place ^ 1, heap, metatable, key))
    }

    /// Counts a miss, and says whether to [`learn`](Self::learn) from it.
    #[inline(always)]
    pub fn wants_to_learn(&mut self, heap: &RawHeap) -> bool {
        if self.epoch != heap.epoch() {
            (self.epoch, self.rest) = (heap.epoch(), REST);
        }
        self.rest = self.rest.saturating_sub(1);
        self.rest == 0
    }

    /// Deals with a miss, and gives the slot of the result if it came across it.
    ///
    /// A metatable gets chains only after a few misses. Until then the search takes one step and
    /// tries the next metatable, so that a metatable for each object costs no more than that.
    #[inline(never)]
    pub fn learn(
        &mut self,
        heap: &mut RawHeap,
        names: &Names,
        mut metatable: Gc<RawTable>,
        key: Gc<RawString>,
    ) -> Option<Slot> {
        for _ in 0..MAX_COLD_STEPS {
            match metatable.absent_events.checked_add(ONE_MISS) {
                Some(events) if !metatable.has(Flags::WATCHED) => metatable.absent_events = events,
                _ => break,
            }
            let class = metatable.get_short(names.event(Event::Index)).as_table()?;
            let slot = class.find_short(key).unwrap_or(Slot::NIL);
            metatable = match class.metatable {
                Some(next) if slot.is_nil() => next,
                _ => return Some(slot),
            };
            if metatable.has(Flags::WATCHED)
                && let Some(chain) = self.get(heap, metatable, key).filter(|it| !it.slot.is_nil())
            {
                return Some(chain.slot);
            }
        }
        // Whatever makes this chain stale, the count starts again.
        metatable.absent_events %= ONE_MISS;
        let chain = Chain::trace(heap, names, Layout::NONE, Some(metatable), key);
        self.insert(heap, metatable, key, chain);
        (!chain.slot.is_nil()).then_some(chain.slot)
    }

    fn insert(
        &mut self,
        heap: &RawHeap,
        metatable: Gc<RawTable>,
        key: Gc<RawString>,
        chain: Chain,
    ) {
        let capacity = self.chains.len();
        if self.displaced * 16 > capacity
            && capacity < MAX_CAPACITY
            && self.chains.try_reserve_exact(3 * capacity).is_ok()
        {
            self.chains.clear();
            self.chains.resize(4 * capacity, Chain::STALE);
            self.displaced = 0;
        }
        let place = self.place(metatable, key);
        let old = std::mem::replace(&mut self.chains[place], chain);
        if old.stamp == heap.epoch() && (old.metatable, old.key) != (chain.metatable, chain.key) {
            self.chains[place ^ 1] = old;
            self.displaced = self.displaced.saturating_add(1);
        }
    }
}
