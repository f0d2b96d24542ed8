//! The array part, and the length operator.

use super::RawTable;
use crate::OutOfMemory;
use crate::raw::memory::PageRef;
use crate::raw::{Flags, Gc, RawHeap, RawValue, Slot};
use lua_number::Level;

pub(super) const MAX_CAPACITY: usize = 1 << 31;

/// A store that skips more elements than this makes the array part sparse.
const SMALL_GAP: usize = 16;

/// Up to this length any gap does, and `#` takes care to find the border that the reference would.
pub(super) const SHORT_ARRAY: usize = 32;

impl Gc<RawTable> {
    /// The initialized elements: where they start, and how many there are.
    #[inline(always)]
    pub fn elements(self) -> (Slot, usize) {
        (self.array, self.length as usize)
    }

    #[inline(always)]
    pub fn array_capacity(self) -> usize {
        self.capacity as usize
    }

    /// The slot of `key` if it is an initialized element. It may hold nil.
    #[inline(always)]
    pub fn element(self, key: i64) -> Option<Slot> {
        let index = (key as u64).wrapping_sub(1);
        (index < self.length.into()).then(|| self.array.plus(index as usize))
    }

    /// The slot of `key` if it comes right after the initialized elements and there is room. The
    /// caller must write it.
    #[inline(always)]
    pub fn push_element(mut self, key: i64) -> Option<Slot> {
        let length = self.length;
        ((key as u64).wrapping_sub(1) == length.into() && length < self.capacity).then(|| {
            self.length = length + 1;
            self.array.plus(length as usize)
        })
    }

    /// Declares the first `length` elements initialized. The caller has written them, and the
    /// length is within the capacity.
    #[inline(always)]
    pub fn set_length(mut self, length: usize) {
        crate::checked_assert!(length <= self.array_capacity());
        self.length = length as u32;
    }

    /// Initializes the elements up to `length`, which is within the capacity.
    #[inline]
    pub fn extend_to(mut self, length: usize) {
        let (array, old) = self.elements();
        if length > old {
            if length - old > if length <= SHORT_ARRAY { 1 } else { SMALL_GAP } {
                self.header.flags |= Flags::SPARSE;
            }
            array.plus(old).run(length - old).for_each(|slot| slot.set(RawValue::NIL));
            self.set_length(length);
        }
    }

    /// The length, if the last initialized element is plainly a border.
    #[inline(always)]
    pub fn evident_border(self) -> Option<i64> {
        let (array, length) = self.elements();
        if self.has(Flags::SPARSE) || (length > 0 && array.plus(length - 1).is_nil()) {
            return None;
        }
        let ends_here = self.length < self.capacity
            || self.dictionary().is_none_or(|dictionary| !dictionary.may_have_index_keys());
        ends_here.then_some(length as i64)
    }

    /// The result of `#` without metamethods.
    #[inline(always)]
    pub fn border(self) -> i64 {
        self.evident_border().unwrap_or_else(|| self.search_border())
    }

    /// Tables with holes get the answer that the reference gives where that is cheap: the element
    /// before the last if it is there, and otherwise what a bisection finds.
    #[inline(never)]
    fn search_border(mut self) -> i64 {
        let (array, length) = self.elements();
        if self.has(Flags::SPARSE) && length <= SHORT_ARRAY {
            return self.border_after_gaps();
        }
        if length == 0 || !array.plus(length - 1).is_nil() {
            return self.border_beyond(length as i64);
        }
        // SAFETY: a table is never too large for a page.
        let level = unsafe { PageRef::containing(self.as_ptr().cast()) }.level;
        let only_bisects = level == Level::Lua53 && length <= SHORT_ARRAY;
        if length == 1 || !(only_bisects || array.plus(length - 2).is_nil()) {
            self.set_length(length - 1);
            return length as i64 - 1;
        }
        let border = self.bisect(0, length as i64) as usize;
        // Dropping a tail of nils makes the next answer evident. One failed scan is the last.
        if !self.has(Flags::SPARSE) {
            if array.plus(border).run(length - border).all(Slot::is_nil) {
                self.set_length(border);
            } else if length > SHORT_ARRAY {
                self.header.flags |= Flags::SPARSE;
            }
        }
        border as i64
    }

    /// The border of a short list that was filled out of order. The reference searches from the
    /// greatest power of two that is more than half used, and programs come to rely on results
    /// such as 0 for `{[2] = true}`.
    fn border_after_gaps(mut self) -> i64 {
        let (array, length) = self.elements();
        let (mut size, mut used) = (0, 0);
        for (key, slot) in (1usize..).zip(array.run(length)) {
            used += usize::from(!slot.is_nil());
            if !slot.is_nil() && used > key.next_power_of_two() / 2 {
                size = key.next_power_of_two() as i64;
            }
        }
        if used == length {
            self.header.flags -= Flags::SPARSE;
            return self.border_beyond(length as i64);
        }
        if size > 0 && self.get_integer(size).is_nil() {
            self.bisect(0, size)
        } else {
            self.border_beyond(size)
        }
    }

    /// A border at or after `present`, which is zero or a key that has a value.
    fn border_beyond(self, mut present: i64) -> i64 {
        let mut probe = present + 1;
        while !self.get_integer(probe).is_nil() {
            present = probe;
            if probe == i64::MAX {
                return probe;
            }
            probe = probe.saturating_mul(2);
        }
        self.bisect(present, probe)
    }

    fn bisect(self, mut present: i64, mut absent: i64) -> i64 {
        while absent - present > 1 {
            let middle = present + (absent - present) / 2;
            if self.get_integer(middle).is_nil() { absent = middle } else { present = middle }
        }
        present
    }

    /// Makes room for the keys up to `capacity`, and moves those that are fields.
    pub fn reserve_array(self, heap: &mut RawHeap, capacity: usize) -> Result<(), OutOfMemory> {
        if capacity <= self.array_capacity() {
            return Ok(());
        }
        self.resize_array(heap, capacity)?;
        if let Some(dictionary) = self.dictionary().filter(|it| it.may_have_index_keys()) {
            self.claim_index_keys(heap, dictionary);
        }
        Ok(())
    }

    /// Sets the capacity, and drops the elements beyond it.
    pub(super) fn resize_array(
        mut self,
        heap: &mut RawHeap,
        capacity: usize,
    ) -> Result<(), OutOfMemory> {
        let size = capacity.checked_mul(Slot::SIZE).filter(|_| capacity <= MAX_CAPACITY);
        let size = size.ok_or(OutOfMemory)?;
        let kept = capacity.min(self.length as usize);
        // SAFETY: the flag says whether the array is a block, whose size its capacity gives, and
        // the table's pointer is replaced whenever the block moves.
        unsafe {
            if capacity == 0 {
                self.release_array(heap);
            } else if self.has(Flags::OWNS_ARRAY) {
                let (block, old_size) =
                    (self.array.as_ptr().cast(), self.array_capacity() * Slot::SIZE);
                self.array =
                    Slot::new(heap.resize_block(block, old_size, size, kept * Slot::SIZE)?.cast());
            } else if capacity > self.array_capacity() {
                let array = Slot::new(heap.allocate_block(size)?.cast());
                array.move_from(self.array, kept);
                self.array = array;
                self.header.flags |= Flags::OWNS_ARRAY;
            }
        }
        self.capacity = capacity as u32;
        self.length = kept as u32;
        Ok(())
    }

    /// # Safety
    /// The caller sets the capacity to zero, or the table is dead.
    pub(super) unsafe fn release_array(mut self, heap: &mut RawHeap) {
        if self.has(Flags::OWNS_ARRAY) {
            // SAFETY: the flag says that the array is a block, and that is its size.
            unsafe {
                heap.free_block(self.array.as_ptr().cast(), self.array_capacity() * Slot::SIZE)
            };
            self.header.flags -= Flags::OWNS_ARRAY;
        }
    }

    /// Moves `count` initialized elements from index `from` to index `to`, counting from zero.
    #[inline]
    pub fn move_elements(self, heap: &mut RawHeap, from: usize, to: usize, count: usize) {
        crate::checked_assert!(from.max(to) + count <= self.length as usize);
        heap.note_rearranged(self);
        self.array.plus(to).move_from(self.array.plus(from), count);
    }
}
