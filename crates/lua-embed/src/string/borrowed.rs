//! The contents of a string, in place. Strings never move or change, so it is enough to keep both
//! the string and its state alive.

#![allow(unsafe_code)]

use std::ops::Deref;
use std::ptr::NonNull;

use lua_vm::TString;

use crate::handle::Ref;
use crate::stack::Stack;
use crate::{Error, Lua, LuaString, Result};

/// The bytes of a Lua string. It keeps the state alive, so don't store it inside that state.
pub struct BorrowedBytes {
    bytes: NonNull<[u8]>,
    string: LuaString,
    _owner: Lua,
}

// SAFETY: nothing writes to the bytes, and the other fields are `Send` and `Sync`.
#[cfg(feature = "send")]
unsafe impl Send for BorrowedBytes {}
// SAFETY: as above.
#[cfg(feature = "send")]
unsafe impl Sync for BorrowedBytes {}

impl BorrowedBytes {
    #[inline(always)]
    pub(crate) fn new(string: &LuaString) -> Result<BorrowedBytes> {
        BorrowedBytes::of_owned_state(string)
            .map_or_else(|| BorrowedBytes::of_any_state(string), Ok)
    }

    /// The usual case, whose parts stay in registers because it has no error to make room for.
    #[inline(always)]
    pub(super) fn of_owned_state(string: &LuaString) -> Option<BorrowedBytes> {
        let _owner = string.0.link().try_upgrade()?;
        let (bytes, kept) = string.0.clone_string()?;
        Some(BorrowedBytes { bytes, string: LuaString(kept), _owner })
    }

    #[cold]
    fn of_any_state(string: &LuaString) -> Result<BorrowedBytes> {
        let mut bytes = None;
        string.0.link().visit(
            #[inline(always)]
            |stack| {
                bytes = BorrowedBytes::of(string.raw(stack), stack);
                Ok(())
            },
        )?;
        bytes.ok_or_else(Error::out_of_memory)
    }

    #[inline(always)]
    pub(crate) fn of(string: TString<'_, 'static>, stack: &Stack<'_>) -> Option<BorrowedBytes> {
        let (bytes, string) = (string.as_bytes().into(), LuaString(Ref::try_new(stack, string)?));
        Some(BorrowedBytes { bytes, string, _owner: stack.owner() })
    }

    pub(super) fn with_nul(mut self) -> BorrowedBytes {
        self.bytes = self
            .string
            .0
            .link()
            .insist(|stack| Ok(self.string.raw(stack).as_bytes_with_nul().into()));
        self
    }

    /// The string, if these are exactly its bytes.
    pub(crate) fn whole_string(&self) -> Option<&LuaString> {
        (self.string.with_bytes(<[u8]>::len).ok() == Some(self.len())).then_some(&self.string)
    }
}

impl Deref for BorrowedBytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        // SAFETY: the other fields keep the bytes alive.
        unsafe { self.bytes.as_ref() }
    }
}

/// The text of a Lua string. It keeps the state alive, so don't store it inside that state.
pub struct BorrowedStr(BorrowedBytes);

impl BorrowedStr {
    #[inline(always)]
    pub(crate) fn new(bytes: BorrowedBytes) -> Result<BorrowedStr> {
        if bytes.is_ascii() {
            return Ok(BorrowedStr(bytes));
        }
        match str::from_utf8(&bytes) {
            Ok(_) => Ok(BorrowedStr(bytes)),
            Err(error) => Err(Error::conversion("string", "&str", Some(&error.to_string()))),
        }
    }

    /// Like `new`, with no error to build. ASCII is checked inline, and is most of what is passed.
    #[inline(always)]
    pub(crate) fn of(string: TString<'_, 'static>, stack: &Stack<'_>) -> Option<BorrowedStr> {
        let is_text = string.as_bytes().is_ascii() || str::from_utf8(string.as_bytes()).is_ok();
        if is_text { BorrowedBytes::of(string, stack).map(BorrowedStr) } else { None }
    }

    pub(crate) fn whole_string(&self) -> Option<&LuaString> {
        self.0.whole_string()
    }
}

impl Deref for BorrowedStr {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        // SAFETY: `new` or `of` has checked the bytes.
        unsafe { str::from_utf8_unchecked(&self.0) }
    }
}
