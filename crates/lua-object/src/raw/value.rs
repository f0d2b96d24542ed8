//! The 16-byte value, and pointers to places that hold one.
//!
//! The tag is one byte, and values are always moved as a word and a byte. That leaves the padding
//! to the dictionary, and it keeps the compiler from merging two narrow stores into a wide load,
//! which stalls store forwarding.

use super::{
    Closure, Gc, Header, NativeClosure, NativeCode, RawString, RawTable, RawThread, RawUserdata,
};
use crate::{Type, checked_assert};
use lua_number::Number;
use std::ptr;

/// What the bits of a value mean. The order matters: false values first, collectable ones last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Tag {
    Nil,
    False,
    True,
    Integer,
    Float,
    LightUserdata,
    /// A native function with no state: the address of a static description.
    Native,
    /// A dictionary key whose object may be gone. Only a traversal still matches its address.
    DeadKey,
    ShortString,
    LongString,
    Table,
    Closure,
    NativeClosure,
    Userdata,
    Thread,
}

/// A value that is tied to no heap and no borrow.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct RawValue {
    bits: u64,
    tag: Tag,
}

macro_rules! object_accessors {
    ($($tag:ident, $object:ty, $checked:ident;)*) => {$(
        impl From<Gc<$object>> for RawValue {
            #[inline(always)]
            fn from(object: Gc<$object>) -> RawValue {
                RawValue { bits: object.address() as u64, tag: Tag::$tag }
            }
        }

        impl RawValue {
            #[inline(always)]
            pub fn $checked(self) -> Option<Gc<$object>> {
                // SAFETY: the tag says what the bits point to.
                (self.tag == Tag::$tag).then(|| unsafe { Gc::from_address(self.bits as usize) })
            }
        }
    )*};
}

object_accessors! {
    Table, RawTable, as_table;
    Closure, Closure, as_closure;
    NativeClosure, NativeClosure, as_native_closure;
    Userdata, RawUserdata, as_userdata;
    Thread, RawThread, as_thread;
}

impl RawValue {
    pub const NIL: RawValue = RawValue { bits: 0, tag: Tag::Nil };

    /// # Safety
    /// `bits` must be what a value with this tag holds.
    #[inline(always)]
    pub const unsafe fn from_parts(tag: Tag, bits: u64) -> RawValue {
        RawValue { bits, tag }
    }

    #[inline(always)]
    pub const fn boolean(value: bool) -> RawValue {
        RawValue { bits: 0, tag: if value { Tag::True } else { Tag::False } }
    }

    #[inline(always)]
    pub const fn integer(value: i64) -> RawValue {
        RawValue { bits: value as u64, tag: Tag::Integer }
    }

    #[inline(always)]
    pub const fn float(value: f64) -> RawValue {
        RawValue { bits: value.to_bits(), tag: Tag::Float }
    }

    #[inline(always)]
    pub const fn light_userdata(address: usize) -> RawValue {
        RawValue { bits: address as u64, tag: Tag::LightUserdata }
    }

    /// # Safety
    /// `code` must be what the virtual machine expects of a native function.
    #[inline(always)]
    pub unsafe fn native(code: *const NativeCode) -> RawValue {
        RawValue { bits: code as usize as u64, tag: Tag::Native }
    }

    /// Like `from`, for a string that is known to be short.
    #[inline(always)]
    pub fn short_string(string: Gc<RawString>) -> RawValue {
        checked_assert!(string.is_short());
        RawValue { bits: string.address() as u64, tag: Tag::ShortString }
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        self.tag
    }

    /// The payload. It means nothing for nil and the booleans.
    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.bits
    }

    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self.tag == Tag::Nil
    }

    #[inline(always)]
    pub fn is_truthy(self) -> bool {
        self.tag as u8 > Tag::False as u8
    }

    #[inline(always)]
    pub fn is_string(self) -> bool {
        matches!(self.tag, Tag::ShortString | Tag::LongString)
    }

    #[inline(always)]
    pub fn is_function(self) -> bool {
        matches!(self.tag, Tag::Closure | Tag::Native | Tag::NativeClosure)
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i64> {
        (self.tag == Tag::Integer).then_some(self.bits as i64)
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        (self.tag == Tag::Float).then_some(f64::from_bits(self.bits))
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<Number> {
        match self.tag {
            Tag::Integer => Some(Number::Integer(self.bits as i64)),
            Tag::Float => Some(Number::Float(f64::from_bits(self.bits))),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn as_native(self) -> Option<*const NativeCode> {
        (self.tag == Tag::Native).then_some(self.bits as usize as *const NativeCode)
    }

    #[inline(always)]
    pub fn as_string(self) -> Option<Gc<RawString>> {
        // SAFETY: the tag says what the bits point to.
        self.is_string().then(|| unsafe { Gc::from_address(self.bits as usize) })
    }

    #[inline(always)]
    pub fn as_short_string(self) -> Option<Gc<RawString>> {
        // SAFETY: the tag says what the bits point to.
        (self.tag == Tag::ShortString).then(|| unsafe { Gc::from_address(self.bits as usize) })
    }

    #[inline(always)]
    pub fn as_object(self) -> Option<Gc<Header>> {
        let collectable = self.tag as u8 >= Tag::ShortString as u8;
        // SAFETY: every object starts with a header.
        collectable.then(|| unsafe { Gc::from_address(self.bits as usize) })
    }

    #[inline]
    pub fn type_of(self) -> Type {
        match self.tag {
            Tag::Nil | Tag::DeadKey => Type::Nil,
            Tag::False | Tag::True => Type::Boolean,
            Tag::Integer | Tag::Float => Type::Number,
            Tag::LightUserdata => Type::LightUserdata,
            Tag::ShortString | Tag::LongString => Type::String,
            Tag::Table => Type::Table,
            Tag::Native | Tag::Closure | Tag::NativeClosure => Type::Function,
            Tag::Userdata => Type::Userdata,
            Tag::Thread => Type::Thread,
        }
    }

    /// Equality without metamethods.
    #[inline]
    pub fn raw_equals(self, other: RawValue) -> bool {
        if self.tag != other.tag {
            return match (self.as_number(), other.as_number()) {
                (Some(left), Some(right)) => left == right,
                _ => false,
            };
        }
        match self.tag {
            Tag::Nil | Tag::False | Tag::True => true,
            Tag::Float => f64::from_bits(self.bits) == f64::from_bits(other.bits),
            Tag::LongString => self.bits == other.bits || self.has_bytes_of(other),
            _ => self.bits == other.bits,
        }
    }

    #[inline(never)]
    fn has_bytes_of(self, other: RawValue) -> bool {
        self.as_string().zip(other.as_string()).is_some_and(|(a, b)| a.bytes() == b.bytes())
    }
}

impl From<Gc<RawString>> for RawValue {
    #[inline(always)]
    fn from(string: Gc<RawString>) -> RawValue {
        let tag = if string.is_short() { Tag::ShortString } else { Tag::LongString };
        RawValue { bits: string.address() as u64, tag }
    }
}

impl From<Number> for RawValue {
    #[inline(always)]
    fn from(number: Number) -> RawValue {
        match number {
            Number::Integer(value) => RawValue::integer(value),
            Number::Float(value) => RawValue::float(value),
        }
    }
}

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
