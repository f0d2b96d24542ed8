//! Strings, functions, userdata and threads, as safe code sees them. `==` is Lua's raw equality.

use crate::raw::{Gc, RawString, RawThread, RawUserdata, Tag};
use crate::{Borrow, Heap, TValue, Table};
use std::any::Any;
use std::fmt;
use std::marker::PhantomData;

/// An immutable string of any bytes.
#[derive(Clone, Copy)]
pub struct TString<'a, 's>(pub(crate) Gc<RawString>, Borrow<'a, 's>);

impl<'a> TString<'a, '_> {
    #[inline(always)]
    pub(crate) fn wrap(raw: Gc<RawString>) -> Self {
        TString(raw, PhantomData)
    }

    /// The contents.
    #[inline(always)]
    pub fn as_bytes(self) -> &'a [u8] {
        self.0.bytes()
    }

    /// The contents, and the zero byte that always follows them.
    #[inline]
    pub fn as_bytes_with_nul(self) -> &'a [u8] {
        let start = self.0.as_ptr().wrapping_add(1).cast();
        // SAFETY: the bytes and a NUL follow the header, and never change.
        unsafe { std::slice::from_raw_parts(start, self.as_bytes().len() + 1) }
    }
}

impl PartialEq for TString<'_, '_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        TValue::from(*self) == TValue::from(*other)
    }
}

impl Eq for TString<'_, '_> {}

impl fmt::Debug for TString<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.as_bytes().escape_ascii())
    }
}

/// A function. Only a virtual machine can make or call one.
#[derive(Clone, Copy, PartialEq)]
pub struct Function<'a, 's>(pub(crate) TValue<'a, 's>);

impl Function<'_, '_> {
    /// Whether it is written in Lua rather than in Rust.
    pub fn is_lua(self) -> bool {
        self.0.0.tag() == Tag::Closure
    }
}

impl fmt::Debug for Function<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#x}", self.0.0.bits())
    }
}

/// A full userdata: a Rust value with a metatable and a fixed number of Lua values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Userdata<'a, 's>(pub(crate) Gc<RawUserdata>, Borrow<'a, 's>);

impl<'a, 's> Userdata<'a, 's> {
    #[inline(always)]
    pub(crate) fn wrap(raw: Gc<RawUserdata>) -> Self {
        Userdata(raw, PhantomData)
    }

    /// The Rust value, if it is a `T`.
    #[inline]
    pub fn payload<T: Any>(self) -> Option<&'a T> {
        let payload: *const dyn Any = &*self.0.payload;
        // SAFETY: the payload is never replaced, and is dropped only after a collection.
        unsafe { &*payload }.downcast_ref()
    }

    /// Its metatable.
    #[inline]
    pub fn metatable(self) -> Option<Table<'a, 's>> {
        self.0.metatable.map(Table::wrap)
    }

    /// One of its Lua values, counting from zero.
    #[inline]
    pub fn user_value(self, index: usize) -> Option<TValue<'a, 's>> {
        self.0.value(index).map(|slot| TValue::wrap(slot.get()))
    }

    /// Sets one of its Lua values, and says whether it has that many.
    pub fn set_user_value(self, heap: &Heap<'s>, index: usize, value: TValue<'_, 's>) -> bool {
        let Some(slot) = self.0.value(index) else { return false };
        slot.set(value.0);
        heap.with(|heap| heap.barrier(self.0.erase(), value.0));
        true
    }
}

/// A coroutine, or the main thread. Only a virtual machine can make or run one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thread<'a, 's>(pub(crate) Gc<RawThread>, Borrow<'a, 's>);

impl Thread<'_, '_> {
    #[inline(always)]
    pub(crate) fn wrap(raw: Gc<RawThread>) -> Self {
        Thread(raw, PhantomData)
    }
}
