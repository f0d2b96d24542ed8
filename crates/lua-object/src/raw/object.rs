//! What all collectable objects share: the header, and the pointer to them.

use crate::checked_assert;
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

/// The first two bytes of every object and of every free cell.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Header {
    pub kind: Kind,
    pub flags: Flags,
}

impl Header {
    #[inline(always)]
    pub(super) const fn new(kind: Kind) -> Header {
        Header { kind, flags: Flags::empty() }
    }
}

/// The type of an object. Kinds up to `Upvalue` own nothing that a sweep must release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Kind {
    Free,
    Table,
    Closure,
    LongString,
    Upvalue,
    ShortString,
    NativeClosure,
    Userdata,
    Proto,
    Thread,
}

bitflags::bitflags! {
    /// The collector's state for an object, and a few bits whose meaning depends on its kind.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[repr(transparent)]
    pub struct Flags: u8 {
        /// The two marks take turns: the other one means nothing once a whole-heap cycle begins.
        const EVEN_MARK = 1;
        const ODD_MARK = 1 << 1;
        /// The object has been traversed, so storing a reference in it needs a barrier.
        const BLACK = 1 << 2;
        /// The object is waiting to be finalized, now or when it dies.
        const FINALIZABLE = 1 << 3;

        /// A remembered `__index` chain passes through this table.
        const WATCHED = 1 << 4;
        /// This table's array part has been given gaps, so its last element may not be its border.
        const SPARSE = 1 << 5;
        /// This table's array part is a block of its own rather than part of the table's cell.
        const OWNS_ARRAY = 1 << 6;
        /// Likewise for its fields.
        const OWNS_FIELDS = 1 << 7;

        /// A remembered `__index` chain was searched for this string.
        const SOUGHT = 1 << 4;
        /// This short string is a constant of some function.
        const SPELLED = 1 << 6;
        /// This long string's hash has been computed.
        const HASHED = 1 << 5;
    }
}

/// A pointer to a collectable object.
///
/// By the raw contract it points to a live object of its type. The references that it hands out
/// last for one field access, so that two copies of a pointer never alias.
#[repr(transparent)]
pub struct Gc<T>(NonNull<T>);

impl<T> Gc<T> {
    /// # Safety
    /// `address` must be that of a `T`, and the raw contract applies to the result.
    #[inline(always)]
    pub unsafe fn from_address(address: usize) -> Gc<T> {
        // SAFETY: objects are never at address zero.
        Gc(unsafe { NonNull::new_unchecked(address as *mut T) })
    }

    /// Moves `object` into fresh memory.
    ///
    /// # Safety
    /// `memory` must be a cell of the heap with room for a `T`.
    #[inline(always)]
    pub(super) unsafe fn emplace(memory: NonNull<u8>, object: T) -> Gc<T> {
        let pointer = memory.cast::<T>();
        // SAFETY: the caller vouches for the size; cells are aligned for every object.
        unsafe { pointer.write(object) };
        Gc(pointer)
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *mut T {
        self.0.as_ptr()
    }

    #[inline(always)]
    pub fn erase(self) -> Gc<Header> {
        Gc(self.0.cast())
    }

    #[inline(always)]
    pub fn has(self, any_of: Flags) -> bool {
        self.erase().flags.intersects(any_of)
    }

    /// The variable-length part that follows the object's fields.
    #[inline(always)]
    pub(super) fn tail<U>(self) -> *mut U {
        self.0.as_ptr().wrapping_add(1).cast()
    }

    #[inline(always)]
    fn assert_live(self) {
        // SAFETY: see the type. In checked builds a freed cell keeps a readable header.
        checked_assert!(unsafe { self.0.cast::<Header>().read() }.kind != Kind::Free);
    }
}

impl Gc<Header> {
    /// # Safety
    /// The header's kind must be that of a `T`.
    #[inline(always)]
    pub(super) unsafe fn downcast<T>(self) -> Gc<T> {
        Gc(self.0.cast())
    }
}

impl<T> Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.assert_live();
        // SAFETY: see the type.
        unsafe { self.0.as_ref() }
    }
}

impl<T> DerefMut for Gc<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        self.assert_live();
        // SAFETY: see the type.
        unsafe { self.0.as_mut() }
    }
}

impl<T> Clone for Gc<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Gc<T> {}

impl<T> PartialEq for Gc<T> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Gc<T> {}

impl<T> fmt::Debug for Gc<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
