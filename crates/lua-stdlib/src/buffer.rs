//! The buffer in which the libraries build strings.
//!
//! It borrows its storage from the thread and gives it back, so building a short string allocates
//! nothing but the string. Larger storage is a [`Loan`].

use std::cell::Cell;
use std::mem;

use lua_vm::{Context, Error, Result, TString};

use crate::loan::Loan;
use crate::support::BYTES_PER_UNIT;

/// The size of the storage that a thread keeps. A buffer no larger than this takes out no loan.
const SPARE_CAPACITY: usize = 8192;

thread_local! {
    static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

/// The bytes of a string that is being built.
#[doc(alias = "luaL_Buffer")]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    loan: Loan,
}

impl Buffer {
    #[inline]
    pub(crate) fn new() -> Buffer {
        Buffer { bytes: SPARE.try_with(Cell::take).unwrap_or_default(), loan: Loan::default() }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.bytes.truncate(length);
    }

    /// The contents, to which the caller may add up to `additional` bytes.
    #[inline(always)]
    pub(crate) fn with_room(
        &mut self,
        cx: &Context<'_>,
        additional: usize,
    ) -> Result<&mut Vec<u8>> {
        if self.bytes.capacity() - self.bytes.len() < additional {
            self.grow(cx, additional)?;
        }
        Ok(&mut self.bytes)
    }

    #[inline(always)]
    pub(crate) fn append(&mut self, cx: &Context<'_>, text: &[u8]) -> Result<()> {
        let bytes = self.with_room(cx, text.len())?;
        // Separators and gaps are often this short, and not worth a call to `memcpy`.
        match *text {
            [] => {}
            [byte] => bytes.push(byte),
            _ => bytes.extend_from_slice(text),
        }
        Ok(())
    }

    /// A string with the contents.
    #[inline]
    pub(crate) fn finish<'a, 's>(&self, cx: &'a Context<'s>) -> Result<TString<'a, 's>> {
        cx.charge(self.len() / BYTES_PER_UNIT)?;
        Ok(cx.new_string(&self.bytes)?)
    }

    #[cold]
    fn grow(&mut self, cx: &Context<'_>, additional: usize) -> Result<()> {
        cx.charge(self.len() / BYTES_PER_UNIT)?;
        let needed = self.len().checked_add(additional).ok_or(Error::Memory)?;
        let mut capacity = SPARE_CAPACITY;
        if needed > capacity {
            // Near the limit, growth slows down rather than fails. It stays geometric: the string
            // will need as much again, so a buffer that cannot grow by an eighth is lost anyway.
            capacity = needed.max(self.len().saturating_mul(2));
            if self.loan.raise_to(cx, capacity).is_err() {
                capacity = needed.saturating_add(needed / 8);
                self.loan.raise_to(cx, capacity)?;
            }
        }
        Ok(self.bytes.try_reserve_exact(capacity - self.len())?)
    }
}

impl Drop for Buffer {
    #[inline]
    fn drop(&mut self) {
        if self.bytes.capacity() == SPARE_CAPACITY {
            self.bytes.clear();
            // If the thread is ending, the storage is simply freed.
            let _ = SPARE.try_with(|spare| spare.set(mem::take(&mut self.bytes)));
        }
    }
}
