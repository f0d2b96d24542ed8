//! The 16-byte value.
//!
//! The tag is one byte, and values are always moved as a word and a byte. That leaves the padding
//! to the dictionary, and it keeps the compiler from merging two narrow stores into a wide load,
//! which stalls store forwarding.

use super::{
    Closure, Gc, Header, NativeClosure, NativeCode, RawString, RawTable, RawThread, RawUserdata,
};
use crate::{Type, checked_assert};
use lua_number::Number;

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
    pub(super) bits: u64,
    pub(super) tag: Tag,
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
