//! Weak tables and ephemerons.
//!
//! A weak table stays gray until marking ends, so stores into it need no barrier, and it is
//! traversed again then. Strings count as values and are never cleared.

use crate::raw::{Flags, Gc, Header, RawHeap, RawTable, RawValue, Slot};

/// The bit of a metatable's absent events that stands for `__mode`.
const MODE_IS_ABSENT: u8 = 1 << 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Weakness {
    keys: bool,
    values: bool,
}

const EPHEMERON: Weakness = Weakness { keys: true, values: false };

impl RawHeap {
    #[inline(always)]
    pub(super) fn may_be_weak(&self, metatable: Gc<RawTable>) -> bool {
        metatable.absent_events & MODE_IS_ABSENT == 0 && self.collector.heeds_weakness
    }

    /// If the table is weak, marks what it holds strongly and lists it.
    #[inline(never)]
    pub(super) fn traverse_if_weak(
        &mut self,
        mut table: Gc<RawTable>,
        mut metatable: Gc<RawTable>,
    ) -> bool {
        let mode = metatable.get_short(self.mode_name);
        if mode.is_nil() {
            metatable.absent_events |= MODE_IS_ABSENT;
        }
        let Some(mode) = mode.as_string() else { return false };
        let has =
            |letter| mode.bytes().iter().take_while(|&&byte| byte != 0).any(|&byte| byte == letter);
        let weakness = Weakness { keys: has(b'k'), values: has(b'v') };
        // With no memory to list it, the table is strong this time.
        if !(weakness.keys || weakness.values) || self.collector.weak.try_reserve(1).is_err() {
            return false;
        }
        table.header.flags -= Flags::BLACK;
        self.collector.weak.push((table, weakness));
        if !weakness.values {
            plain_slots(table).for_each(|slot| self.mark_value(slot.get()));
        }
        for entry in table.entries_from(0) {
            if !self.is_occupied(entry) {
                continue;
            }
            if !weakness.keys {
                self.mark_value(entry.key());
            } else if !weakness.values && !self.is_lost(entry.key()) {
                self.mark_value(entry.value().get());
            }
        }
        self.collector.work += (3 + table.span()) * Slot::SIZE;
        true
    }

    /// Whether a weak reference to `value` is to be cleared, as marking stands.
    fn is_lost(&mut self, value: RawValue) -> bool {
        if value.is_string() {
            self.mark_value(value);
        }
        self.is_unmarked(value)
    }

    /// Traverses again the weak tables that were met while the program could still change them.
    pub(super) fn revisit_weak_tables(&mut self) {
        for (table, _) in std::mem::take(&mut self.collector.weak) {
            self.traverse(table.erase());
        }
    }

    /// Finishes marking: also marks each ephemeron's value whose key is marked, until none is new.
    pub(super) fn drain_with_ephemerons(&mut self) {
        self.drain(usize::MAX);
        for pass in 0.. {
            // Plain passes settle most heaps. A chain of ephemerons could need one for each link.
            let mut waiting = (pass >= 2).then(Vec::new);
            if !self.mark_ephemeron_values(&mut waiting) {
                return;
            }
            let mut waiting = waiting.unwrap_or_default();
            waiting.sort_unstable_by_key(|&(key, _)| key);
            self.drain_with(usize::MAX, |heap, object| {
                let first = waiting.partition_point(|&(key, _)| key < object.address());
                let found =
                    waiting[first..].iter().take_while(|&&(key, _)| key == object.address());
                found.for_each(|&(_, value)| heap.mark(value));
            });
        }
    }

    /// Marks the values of marked keys, and says whether there were any. It lists the other pairs
    /// in `waiting` as far as memory allows.
    fn mark_ephemeron_values(&mut self, waiting: &mut Option<Vec<(usize, Gc<Header>)>>) -> bool {
        let mut progressed = false;
        for index in 0..self.collector.weak.len() {
            let (table, EPHEMERON) = self.collector.weak[index] else { continue };
            for entry in table.entries_from(0) {
                let value = entry.value().get().as_object();
                let Some(value) = value.filter(|&value| !self.is_marked(value)) else { continue };
                if !self.is_lost(entry.key()) {
                    self.mark(value);
                    progressed = true;
                } else if let Some(waiting) = waiting
                    && waiting.try_reserve(1).is_ok()
                {
                    waiting.push((entry.key().bits() as usize, value));
                }
            }
        }
        progressed
    }

    /// Clears the lost values of the listed tables, from the one at `start`.
    pub(super) fn clear_weak_values(&mut self, start: usize) {
        for index in start..self.collector.weak.len() {
            let (table, Weakness { values: true, .. }) = self.collector.weak[index] else {
                continue;
            };
            for slot in plain_slots(table).chain(table.entries_from(0).map(|entry| entry.value())) {
                if self.is_lost(slot.get()) {
                    slot.clear();
                    self.disturb(table);
                }
            }
        }
    }

    /// Clears the entries whose keys are lost, which completes the listed tables.
    pub(super) fn clear_weak_keys(&mut self) {
        while let Some((mut table, weakness)) = self.collector.weak.pop() {
            for entry in table.entries_from(0) {
                if self.is_occupied(entry) && weakness.keys && self.is_lost(entry.key()) {
                    entry.kill();
                }
            }
            table.header.flags |= Flags::BLACK;
        }
    }
}

/// The slots whose keys are never collected.
fn plain_slots(table: Gc<RawTable>) -> impl Iterator<Item = Slot> {
    let (array, length) = table.elements();
    array.run(length).chain(table.shaped_fields())
}
