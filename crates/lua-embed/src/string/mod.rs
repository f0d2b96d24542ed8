//! Lua strings, which hold any bytes.

mod borrowed;

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ffi::c_void;
use std::fmt;
use std::hash::{Hash, Hasher};

use bstr::BStr;

pub use borrowed::{BorrowedBytes, BorrowedStr};

use crate::handle::{Ref, known};
use crate::stack::Stack;
use crate::{Error, IntoLua, Result, Value};

/// A handle to a Lua string. It compares and hashes by contents.
#[derive(Clone)]
pub struct LuaString(pub(crate) Ref);

impl LuaString {
    /// The contents, if they are UTF-8.
    #[inline]
    pub fn to_str(&self) -> Result<BorrowedStr> {
        BorrowedStr::new(BorrowedBytes::new(self)?)
    }

    /// A copy of the contents, with U+FFFD for whatever is not UTF-8.
    pub fn to_string_lossy(&self) -> String {
        String::from_utf8_lossy(&self.as_bytes()).into_owned()
    }

    /// Shows the contents as [`to_string_lossy`](Self::to_string_lossy) gives them.
    pub fn display(&self) -> impl fmt::Display + '_ {
        fmt::from_fn(|f| fmt::Display::fmt(BStr::new(&self.as_bytes()), f))
    }

    /// The contents.
    #[inline(always)]
    #[track_caller]
    pub fn as_bytes(&self) -> BorrowedBytes {
        BorrowedBytes::of_owned_state(self)
            .unwrap_or_else(|| BorrowedBytes::new(self).unwrap_or_else(|error| panic!("{error}")))
    }

    /// The contents, and a zero byte after them.
    #[track_caller]
    pub fn as_bytes_with_nul(&self) -> BorrowedBytes {
        self.as_bytes().with_nul()
    }

    /// An address that identifies the string.
    pub fn to_pointer(&self) -> *const c_void {
        self.0.to_pointer()
    }

    /// Bytes that become a Lua string when they are given to a state.
    pub fn wrap(data: impl AsRef<[u8]>) -> impl IntoLua {
        crate::Deferred(move |lua: &crate::Lua| lua.create_string(data).map(Value::String))
    }

    /// Looks at the contents without making a handle. `look` must not call host code.
    #[inline]
    pub(crate) fn with_bytes<R>(&self, look: impl FnOnce(&[u8]) -> R) -> Result<R> {
        self.0.link().visit(|stack| Ok(look(self.raw(stack).as_bytes())))
    }

    #[inline(always)]
    fn raw<'x>(&self, stack: &'x Stack<'_>) -> lua_vm::TString<'x, 'static> {
        known(self.0.get(stack).as_string())
    }
}

impl fmt::Debug for LuaString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match BorrowedBytes::new(self).as_deref().map(|bytes| (str::from_utf8(bytes), bytes)) {
            Ok((Ok(text), _)) => fmt::Debug::fmt(text, f),
            Ok((_, bytes)) => write!(f, "b{:?}", BStr::new(bytes)),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}

impl<T: AsRef<[u8]> + ?Sized> PartialEq<T> for LuaString {
    fn eq(&self, other: &T) -> bool {
        *self.as_bytes() == *other.as_ref()
    }
}

impl PartialEq for LuaString {
    fn eq(&self, other: &LuaString) -> bool {
        if self.0.link() == other.0.link() { self.0 == other.0 } else { *self == other.as_bytes() }
    }
}

impl Eq for LuaString {}

impl<T: AsRef<[u8]> + ?Sized> PartialOrd<T> for LuaString {
    fn partial_cmp(&self, other: &T) -> Option<Ordering> {
        Some(self.as_bytes()[..].cmp(other.as_ref()))
    }
}

impl PartialOrd for LuaString {
    fn partial_cmp(&self, other: &LuaString) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for LuaString {
    fn cmp(&self, other: &LuaString) -> Ordering {
        self.as_bytes().cmp(&other.as_bytes())
    }
}

impl Hash for LuaString {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}

macro_rules! like_target {
    ($($type:ident => $target:ty),*) => {$(
        impl AsRef<$target> for $type {
            #[inline]
            fn as_ref(&self) -> &$target {
                self
            }
        }

        impl Borrow<$target> for $type {
            #[inline]
            fn borrow(&self) -> &$target {
                self
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&**self, f)
            }
        }

        impl Hash for $type {
            fn hash<H: Hasher>(&self, state: &mut H) {
                (**self).hash(state);
            }
        }

        impl<T: AsRef<$target>> PartialEq<T> for $type {
            fn eq(&self, other: &T) -> bool {
                **self == *other.as_ref()
            }
        }

        impl Eq for $type {}

        impl<T: AsRef<$target>> PartialOrd<T> for $type {
            fn partial_cmp(&self, other: &T) -> Option<Ordering> {
                Some((**self).cmp(other.as_ref()))
            }
        }

        impl Ord for $type {
            fn cmp(&self, other: &$type) -> Ordering {
                (**self).cmp(other)
            }
        }
    )*};
}

like_target!(BorrowedStr => str, BorrowedBytes => [u8]);

impl fmt::Display for BorrowedStr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self, f)
    }
}

impl<'a> IntoIterator for &'a BorrowedBytes {
    type Item = &'a u8;
    type IntoIter = std::slice::Iter<'a, u8>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl From<&LuaString> for BorrowedBytes {
    fn from(string: &LuaString) -> BorrowedBytes {
        string.as_bytes()
    }
}

impl TryFrom<&LuaString> for BorrowedStr {
    type Error = Error;

    fn try_from(string: &LuaString) -> Result<BorrowedStr> {
        string.to_str()
    }
}
