//! Pointers to the places that hold values.

use super::{Gc, RawTable, RawValue, Tag};
use crate::checked_assert;
use std::ptr;

/// A place that holds a value: a register, an array element, a field or a closed upvalue.
///
/// By the raw contract a slot that is read or written lies in live storage, and one that is read
/// has been written. Its methods never touch the value's padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Slot(*mut RawValue);

impl Slot {
    pub const SIZE: usize = size_of::<RawValue>();
    /// A slot that holds nil, and must never be written.
    pub const NIL: Slot = Slot(ptr::from_ref(&RawValue::NIL).cast_mut());
    pub(super) const NULL: Slot = Slot(ptr::null_mut());

    /// # Safety
    /// The raw contract applies to the result.
    #[inline(always)]
    pub const unsafe fn new(place: *mut RawValue) -> Slot {
        Slot(place)
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *mut RawValue {
        self.0
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        // SAFETY: see the type.
        unsafe { (*self.0).tag }
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        // SAFETY: see the type.
        unsafe { (*self.0).bits }
    }

    #[inline(always)]
    pub fn get(self) -> RawValue {
        RawValue { bits: self.bits(), tag: self.tag() }
    }

    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self.tag() == Tag::Nil
    }

    #[inline(always)]
    pub fn set(self, value: RawValue) {
        // SAFETY: see the type.
        unsafe {
            (*self.0).bits = value.bits;
            (*self.0).tag = value.tag;
        }
    }

    /// These three read the tag before the bits, which lets a float be loaded straight into a
    /// float register.
    #[inline(always)]
    pub fn integer(self) -> Option<i64> {
        (self.tag() == Tag::Integer).then(|| self.bits() as i64)
    }

    #[inline(always)]
    pub fn float(self) -> Option<f64> {
        // SAFETY: see the type.
        (self.tag() == Tag::Float).then(|| unsafe { self.0.cast::<f64>().read() })
    }

    #[inline(always)]
    pub fn table(self) -> Option<Gc<RawTable>> {
        // SAFETY: the tag says what the bits point to.
        (self.tag() == Tag::Table).then(|| unsafe { Gc::from_address(self.bits() as usize) })
    }

    #[inline(always)]
    pub fn set_float(self, value: f64) {
        // SAFETY: see the type.
        unsafe {
            self.0.cast::<f64>().write(value);
            (*self.0).tag = Tag::Float;
        }
    }

    /// Stores an integer in a slot that holds one.
    #[inline(always)]
    pub fn set_integer_again(self, value: i64) {
        checked_assert!(self.tag() == Tag::Integer);
        // SAFETY: see the type.
        unsafe { (*self.0).bits = value as u64 }
    }

    /// Stores nil in a slot that has been written before.
    #[inline(always)]
    pub fn clear(self) {
        // SAFETY: see the type.
        unsafe { (*self.0).tag = Tag::Nil }
    }

    /// Stores a boolean in a slot that has been written before.
    #[inline(always)]
    pub fn set_boolean(self, value: bool) {
        // SAFETY: see the type.
        unsafe { (*self.0).tag = RawValue::boolean(value).tag }
    }

    #[inline(always)]
    pub fn plus(self, count: usize) -> Slot {
        Slot(self.0.wrapping_add(count))
    }

    #[inline(always)]
    pub fn minus(self, count: usize) -> Slot {
        Slot(self.0.wrapping_sub(count))
    }

    #[inline(always)]
    pub fn offset_bytes(self, bytes: isize) -> Slot {
        Slot(self.0.wrapping_byte_offset(bytes))
    }

    /// How many slots lie from `start` up to this one.
    #[inline(always)]
    pub fn since(self, start: Slot) -> usize {
        checked_assert!(start <= self);
        (self.0 as usize).wrapping_sub(start.0 as usize) / Slot::SIZE
    }

    #[inline(always)]
    pub fn bytes_since(self, start: Slot) -> isize {
        (self.0 as isize).wrapping_sub(start.0 as isize)
    }

    /// This slot and those after it, `count` in all.
    #[inline(always)]
    pub fn run(self, count: usize) -> impl DoubleEndedIterator<Item = Slot> {
        (0..count).map(move |index| self.plus(index))
    }

    /// Visits this slot and those after it, in a loop that is meant to be short.
    #[inline(always)]
    pub fn each(self, count: usize, mut visit: impl FnMut(Slot)) {
        let (mut slot, end) = (self, self.plus(count));
        while slot != end {
            visit(slot);
            slot = slot.plus(1);
            super::keep_apart();
        }
    }

    /// Copies a few values from `source` to here, first one first.
    #[inline(always)]
    pub fn copy_each(self, mut source: Slot, count: usize) {
        self.each(count, |slot| {
            slot.set(source.get());
            source = source.plus(1);
        });
    }

    /// Moves `count` values from `source` to here. The ranges may overlap, and hold no dictionary
    /// entries.
    #[inline]
    pub fn move_from(self, source: Slot, count: usize) {
        if count > 0 {
            // SAFETY: see the type.
            unsafe { ptr::copy(source.0, self.0, count) }
        }
    }
}
