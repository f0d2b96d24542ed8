//! Making room for a key: growing a part, and moving integer keys between the two.
//!
//! The array part grows at once when a key lands near its end and it is well filled. Other integer
//! keys become fields, and are reconsidered each time the dictionary fills. A failure to allocate
//! leaves every key where it can be found.

use super::dictionary::Dictionary;
use super::{DICTIONARY, Index, RawTable, array};
use crate::OutOfMemory;
use crate::raw::{Flags, Gc, Layout, RawHeap, RawValue, Slot};

const FIRST_CAPACITY: usize = 4;

/// Up to this many keys, room to spare costs less than the time that it saves.
const SMALL_DICTIONARY: usize = 1 << 14;

/// Up to this capacity, appending grows the array part without asking how full it is.
const ALWAYS_DENSE: usize = 256;

impl Gc<RawTable> {
    /// Whether an integer is plainly no candidate for the array part as it is.
    #[inline(always)]
    pub(super) fn is_far_from_array(self, key: i64) -> bool {
        (key as u64).wrapping_sub(1) >= (2 * self.array_capacity() + FIRST_CAPACITY) as u64
    }

    /// Makes `key` an initialized element, unless it belongs among the fields.
    #[inline]
    pub(super) fn make_element(
        mut self,
        heap: &mut RawHeap,
        key: i64,
    ) -> Result<bool, OutOfMemory> {
        let Some(key) = usize::try_from(key).ok().filter(|&key| key > 0) else { return Ok(false) };
        if key > self.array_capacity() {
            let (array, length) = self.elements();
            let capacity = (2 * self.array_capacity()).max(FIRST_CAPACITY);
            if key > (2 * length).max(FIRST_CAPACITY) || capacity > array::MAX_CAPACITY {
                return Ok(false);
            }
            let in_doubt = key > FIRST_CAPACITY && (key != length + 1 || length > ALWAYS_DENSE);
            // A queue leaves nils behind it, and is still better off here for a good while.
            let sparsest = if key == length + 1 { 4 } else { 2 };
            let is_short = length <= array::SHORT_ARRAY;
            let has_failed = self.has(Flags::SPARSE) && !is_short;
            if in_doubt && (has_failed || count_values(array, length) * sparsest < length) {
                if !is_short {
                    self.header.flags |= Flags::SPARSE;
                }
                return Ok(false);
            }
            if key > array::SHORT_ARRAY {
                self.header.flags -= Flags::SPARSE;
            }
            let fields = self.dictionary().filter(|dictionary| dictionary.may_have_index_keys());
            let best = fields.map_or(0, |it| self.best_capacity(it, RawValue::integer(key as i64)));
            self.reserve_array(heap, capacity.max(best))?;
        }
        self.extend_to(key);
        Ok(true)
    }

    /// Moves the fields whose keys the array part now covers.
    pub(super) fn claim_index_keys(mut self, heap: &mut RawHeap, dictionary: Dictionary) {
        heap.note_rearranged(self);
        let mut others = false;
        for entry in dictionary.entries() {
            let value = entry.value().get();
            match entry.key().as_integer().filter(|key| (1..=self.capacity.into()).contains(key)) {
                Some(key) => {
                    if !value.is_nil() {
                        self.extend_to(key as usize);
                        self.array.plus(key as usize - 1).set(value);
                    }
                    entry.kill();
                }
                None => others |= !value.is_nil(),
            }
        }
        if self.elements().1 > array::SHORT_ARRAY {
            self.header.flags -= Flags::SPARSE;
        }
        if !others {
            // SAFETY: the fields are replaced by none.
            unsafe { self.release_fields(heap) };
            self.field_capacity = 0;
            self.set_shape(heap.empty_shape());
            heap.disturb(self);
        }
    }

    /// Leaves room for `key` in one part or the other, or at least gets nearer to that.
    pub(super) fn make_room(self, heap: &mut RawHeap, key: RawValue) -> Result<(), OutOfMemory> {
        let capacity = self.array_capacity();
        let Some(dictionary) = self.dictionary() else {
            let keys = self.shape().map_or(0, |shape| shape.count()) + 1;
            // A lone index, such as the zero of an array that starts there, often stays alone.
            let least = if key.as_integer().is_some() { 2 } else { FIRST_CAPACITY };
            return self.move_to_new_dictionary(heap, keys.max(least), capacity);
        };
        let live = dictionary.entries().filter(|entry| !entry.value().is_nil()).count();
        // Under churn, spare room is what spreads the cost of repacking.
        let mut keys = live
            + 1
            + if live < dictionary.count() && live < SMALL_DICTIONARY { live } else { live / 4 };
        if dictionary.may_have_index_keys() || key.as_integer().is_some_and(|key| key > 0) {
            let best = self.best_capacity(dictionary, key);
            if best > capacity {
                return self.reserve_array(heap, best);
            }
            let (array, length) = self.elements();
            if best * 2 < length {
                let evicted = count_values(array.plus(best), length - best);
                return self.move_to_new_dictionary(heap, keys + evicted + evicted / 4, best);
            }
            // Under churn, this many insertions pay for the next count of the array part.
            if live < dictionary.count() {
                keys = keys.max(length / 32);
            }
        }
        let wanted = Dictionary::capacity_for(keys.max(2 * FIRST_CAPACITY))?;
        if wanted * 2 < dictionary.capacity() {
            return self.move_to_new_dictionary(heap, wanted, capacity);
        }
        let packed = dictionary.repack(heap, wanted.max(dictionary.capacity()))?;
        self.adopt(heap, packed);
        Ok(())
    }

    /// The greatest power of two such that over a third of the keys up to it are in use.
    fn best_capacity(self, dictionary: Dictionary, new_key: RawValue) -> usize {
        // Element `n` counts the keys above 2^(n-1) and up to 2^n.
        let mut counts = [0; array::MAX_CAPACITY.ilog2() as usize + 1];
        let (array, length) = self.elements();
        for (power, count) in counts.iter_mut().enumerate() {
            let (start, end) = (length.min((1 << power) / 2), length.min(1 << power));
            *count = count_values(array.plus(start), end - start);
        }
        let fields = dictionary.entries().filter(|entry| !entry.value().is_nil());
        for key in fields.map(|entry| entry.key()).chain([new_key]) {
            if let Some(key) = key.as_integer().filter(|&key| key > 0)
                && let Some(count) = counts.get_mut((64 - (key - 1).leading_zeros()) as usize)
            {
                *count += 1;
            }
        }
        let (mut best, mut total) = (0, 0);
        for (power, count) in counts.into_iter().enumerate() {
            total += count;
            if count > 0 && total > (1 << power) / 3 {
                best = 1 << power;
            }
        }
        best
    }

    /// Moves the fields, and the elements beyond `array_capacity`, to a dictionary for `keys`.
    pub(super) fn move_to_new_dictionary(
        self,
        heap: &mut RawHeap,
        keys: usize,
        array_capacity: usize,
    ) -> Result<(), OutOfMemory> {
        let dictionary = Dictionary::new(heap, keys)?;
        let mut position = super::Position::element(array_capacity);
        while let Some((key, value)) = self.advance(&mut position) {
            dictionary.push(key, value);
        }
        if array_capacity < self.array_capacity() {
            self.resize_array(heap, array_capacity).inspect_err(|_| {
                // SAFETY: nothing refers to the new block.
                unsafe { heap.free_block(dictionary.parts().0, dictionary.size()) }
            })?;
        }
        // The keys of a shape were alive for the shape's sake; now the table must keep them.
        if self.shape().is_some() {
            dictionary.entries().for_each(|entry| heap.barrier(self.erase(), entry.key()));
        }
        // SAFETY: the fields are replaced.
        unsafe { self.release_fields(heap) };
        self.adopt(heap, dictionary);
        Ok(())
    }

    fn adopt(mut self, heap: &mut RawHeap, dictionary: Dictionary) {
        let (block, buckets) = dictionary.parts();
        // SAFETY: offsets from the start of the block lead to entries, which begin like values.
        self.fields = unsafe { Slot::new(block.cast()) };
        self.index = Index { buckets };
        self.field_capacity = DICTIONARY;
        self.layout = Layout::ANONYMOUS;
        self.header.flags |= Flags::OWNS_FIELDS;
        heap.disturb(self);
        heap.note_rearranged(self);
    }
}

fn count_values(start: Slot, count: usize) -> usize {
    start.run(count).filter(|slot| !slot.is_nil()).count()
}
