//! Strings. Short ones are interned and compare by address; long ones are hashed only when they
//! are used as keys. The bytes follow the header and end in a NUL that the length does not count.

use super::interner::hash_bytes;
use super::{Flags, Gc, Header, Kind, RawHeap};
use crate::OutOfMemory;
use foldhash::fast::FixedState;
use std::slice;

/// The length of the longest interned string.
pub const MAX_SHORT_LENGTH: usize = 40;

/// What a short string is charged for its place in the intern table. The table's real size depends
/// on the hash seed, and the collector's pace must not.
const INTERN_COST: usize = 16;

#[repr(C)]
pub struct RawString {
    pub header: Header,
    /// For a long string that is not yet `HASHED`, the seed to hash it with.
    hash: u32,
    length: usize,
}

impl Gc<RawString> {
    #[inline(always)]
    pub fn is_short(self) -> bool {
        self.header.kind == Kind::ShortString
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        self.length
    }

    /// The contents, which by the raw contract are not used once the string may have been freed.
    #[inline(always)]
    pub fn bytes<'a>(self) -> &'a [u8] {
        // SAFETY: `length` initialized bytes follow the header, and never change.
        unsafe { slice::from_raw_parts(self.tail(), self.length) }
    }

    /// The hash of a short string.
    #[inline(always)]
    pub fn short_hash(self) -> u32 {
        self.hash
    }

    pub(super) fn long_hash(mut self) -> u32 {
        if !self.has(Flags::HASHED) {
            self.hash = hash_bytes(&FixedState::with_seed(self.hash.into()), self.bytes());
            self.header.flags |= Flags::HASHED;
        }
        self.hash
    }
}

impl RawHeap {
    #[inline]
    pub fn new_string(&mut self, bytes: &[u8]) -> Result<Gc<RawString>, OutOfMemory> {
        match *bytes {
            [byte] => self.byte_string(byte),
            _ if bytes.len() <= MAX_SHORT_LENGTH => self.intern(bytes),
            _ => self.copy_string(Kind::LongString, self.strings.long_seed, bytes),
        }
    }

    /// Like `new_string`, and a short message may pass the limit by a little.
    pub fn new_string_past_limit(&mut self, bytes: &[u8]) -> Result<Gc<RawString>, OutOfMemory> {
        const ALLOWANCE: usize = 4 << 10;
        let limit = self.account.limit;
        self.account.limit = limit.saturating_add(ALLOWANCE);
        let string = self.new_string(bytes);
        self.account.limit = limit;
        string
    }

    /// The string of one byte, if it is at hand.
    #[inline(always)]
    pub fn known_byte_string(&self, byte: u8) -> Option<Gc<RawString>> {
        self.strings.single_bytes[usize::from(byte)]
    }

    #[inline]
    fn byte_string(&mut self, byte: u8) -> Result<Gc<RawString>, OutOfMemory> {
        if let Some(string) = self.known_byte_string(byte) {
            return Ok(string);
        }
        let string = self.intern(&[byte])?;
        self.mark(string.erase());
        self.strings.single_bytes[usize::from(byte)] = Some(string);
        Ok(string)
    }

    /// A long string whose bytes are not yet written, and where they go.
    ///
    /// # Safety
    /// `length` must exceed [`MAX_SHORT_LENGTH`], and every byte is written before any is read.
    #[inline]
    pub unsafe fn new_long_string(
        &mut self,
        length: usize,
    ) -> Result<(Gc<RawString>, *mut u8), OutOfMemory> {
        let string = self.blank_string(Kind::LongString, self.strings.long_seed, length)?;
        Ok((string, string.tail()))
    }

    #[inline(never)]
    fn intern(&mut self, bytes: &[u8]) -> Result<Gc<RawString>, OutOfMemory> {
        let hash = self.strings.hash(bytes);
        if let Some(string) = self.strings.find(hash, bytes) {
            // The string may be dead and waiting for the sweep.
            if self.is_sweeping() {
                self.mark(string.erase());
            }
            return Ok(string);
        }
        self.strings.reserve(hash)?;
        let string = self.copy_string(Kind::ShortString, hash, bytes)?;
        self.account.credit -= INTERN_COST as isize;
        self.strings.insert(string);
        Ok(string)
    }

    /// Removes a dead short string from the intern table.
    pub(super) fn forget_string(&mut self, string: Gc<RawString>) {
        self.strings.remove(string);
        self.refund(INTERN_COST);
        // A remembered chain must not match another string at the same address.
        if string.has(Flags::SOUGHT) {
            self.forget_chains();
        }
    }

    #[inline]
    fn copy_string(
        &mut self,
        kind: Kind,
        hash: u32,
        bytes: &[u8],
    ) -> Result<Gc<RawString>, OutOfMemory> {
        let string = self.blank_string(kind, hash, bytes.len())?;
        // SAFETY: the new string has room for that many bytes.
        unsafe { string.tail::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Ok(string)
    }

    #[inline(always)]
    fn blank_string(
        &mut self,
        kind: Kind,
        hash: u32,
        length: usize,
    ) -> Result<Gc<RawString>, OutOfMemory> {
        let size = length.checked_add(size_of::<RawString>() + 1).ok_or(OutOfMemory)?;
        let cell = self.allocate_cell(size)?;
        // SAFETY: the cell has room for the header, the bytes and the NUL.
        unsafe {
            let string = Gc::emplace(cell, RawString { header: Header::new(kind), hash, length });
            string.tail::<u8>().add(length).write(0);
            Ok(string)
        }
    }
}
