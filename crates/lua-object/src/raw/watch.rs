//! What keeps remembered `__index` chains true.
//!
//! Whoever remembers a chain flags its tables as watched, flags the key as sought, and records the
//! current epoch. The epoch moves on, which forgets every chain at once, when a watched table gains
//! a sought key, has `__index` changed, changes its metatable, moves its fields or dies, and when a sought
//! key dies. Assigning
//! to a field that exists changes nothing, because a chain remembers the slot and not the value.

use super::{Flags, Gc, RawHeap, RawString, RawTable};

#[derive(Default)]
pub(super) struct Watch {
    /// Starts above zero, so that a zeroed cache entry is stale.
    pub epoch: u64,
    /// Every table that has the `WATCHED` flag.
    pub tables: Vec<Gc<RawTable>>,
}

impl RawHeap {
    /// The current epoch. Epochs lie further apart than any layout number in use, so the sum of an
    /// epoch and a layout identifies both.
    #[inline(always)]
    pub fn epoch(&self) -> u64 {
        self.watch.epoch
    }

    /// Notes that a chain is about to be searched for `key`.
    #[inline]
    pub fn seek(&mut self, mut key: Gc<RawString>) {
        key.header.flags |= Flags::SOUGHT;
    }

    /// Watches a table. If this fails, the chain through it must not be remembered.
    #[inline]
    #[must_use]
    pub fn watch(&mut self, mut table: Gc<RawTable>) -> bool {
        if !table.has(Flags::WATCHED) {
            if self.watch.epoch > u64::MAX / 2 || self.watch.tables.try_reserve(1).is_err() {
                return false;
            }
            table.header.flags |= Flags::WATCHED;
            self.watch.tables.push(table);
        }
        true
    }

    /// Forgets every remembered chain.
    #[inline(never)]
    pub fn forget_chains(&mut self) {
        self.watch.epoch += u64::from(self.shapes.next_layout);
        for mut table in self.watch.tables.drain(..) {
            table.header.flags -= Flags::WATCHED;
        }
    }

    /// Forgets the chains if any passes through `table`.
    #[inline(always)]
    pub(super) fn disturb(&mut self, table: Gc<RawTable>) {
        if table.has(Flags::WATCHED) {
            self.forget_chains();
        }
    }
}
