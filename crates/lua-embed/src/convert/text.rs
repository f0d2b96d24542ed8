//! Strings of every kind. A number is accepted wherever a string is, as in Lua.

use std::borrow::Cow;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::path::{Path, PathBuf};

use bstr::{BStr, BString, ByteVec};

use crate::handle::Ref;
use crate::stack::{Raw, Stack};
use crate::{BorrowedBytes, BorrowedStr, Error, FromLua, IntoLua, Lua, LuaString, Result, Value};

macro_rules! strings_from {
    ($($type:ty, $is_name:literal => |$it:ident| $bytes:expr;)*) => {$(
        impl IntoLua for $type {
            const IS_LUA_NAME: bool = $is_name;

            #[inline]
            fn into_lua(self, lua: &Lua) -> Result<Value> {
                let $it = &self;
                lua.create_string($bytes).map(Value::String)
            }

            #[inline(always)]
            fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
                let $it = self;
                stack.new_string($bytes).ok().map(Raw::from)
            }
        }
    )*};
}

strings_from! {
    &str, true => |it| it.as_bytes();
    String, false => |it| it.as_bytes();
    &String, false => |it| it.as_bytes();
    Box<str>, false => |it| it.as_bytes();
    Cow<'_, str>, false => |it| it.as_bytes();
    char, false => |it| it.encode_utf8(&mut [0; 4]);
    &CStr, false => |it| it.to_bytes();
    CString, false => |it| it.to_bytes();
    Cow<'_, CStr>, false => |it| it.to_bytes();
    &BStr, false => |it| it;
    BString, false => |it| it;
    &OsStr, false => |it| it.as_encoded_bytes();
    OsString, false => |it| it.as_encoded_bytes();
    &Path, false => |it| it.as_os_str().as_encoded_bytes();
    PathBuf, false => |it| it.as_os_str().as_encoded_bytes();
}

fn coerce(value: Value, lua: &Lua, to: &str) -> Result<LuaString> {
    let from = value.type_name();
    lua.coerce_string(value)?
        .ok_or_else(|| Error::conversion(from, to, Some("expected string or number")))
}

fn bytes(value: Value, lua: &Lua, to: &str) -> Result<Vec<u8>> {
    coerce(value, lua, to)?.with_bytes(copy)?.ok_or_else(Error::out_of_memory)
}

/// A script chooses the length, so running out of memory must not abort.
#[inline]
fn copy(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(bytes.len()).ok()?;
    copy.extend_from_slice(bytes);
    Some(copy)
}

fn unfit(to: &str, reason: impl ToString) -> Error {
    Error::conversion("string", to, Some(&reason.to_string()))
}

impl FromLua for LuaString {
    #[inline]
    fn from_lua(value: Value, lua: &Lua) -> Result<LuaString> {
        coerce(value, lua, "string")
    }

    #[inline(always)]
    fn from_lua_immediate(raw: Raw<'_>, stack: &Stack<'_>) -> Option<LuaString> {
        Ref::try_new(stack, raw.as_string()?).map(LuaString)
    }
}

impl FromLua for String {
    fn from_lua(value: Value, lua: &Lua) -> Result<String> {
        String::from_utf8(bytes(value, lua, "String")?).map_err(|error| unfit("String", error))
    }

    #[inline]
    fn from_lua_immediate(raw: Raw<'_>, _: &Stack<'_>) -> Option<String> {
        /// Up to this length, the fallible way of allocating would cost more than the copy.
        const SHORT: usize = 64;
        let bytes = raw.as_string()?.as_bytes();
        if bytes.len() <= SHORT {
            return str::from_utf8(bytes).ok().map(String::from);
        }
        String::from_utf8(copy(bytes)?).ok()
    }
}

impl FromLua for Box<str> {
    fn from_lua(value: Value, lua: &Lua) -> Result<Box<str>> {
        String::from_utf8(bytes(value, lua, "Box<str>")?)
            .map(Box::from)
            .map_err(|error| unfit("&str", error))
    }
}

impl FromLua for BString {
    fn from_lua(value: Value, lua: &Lua) -> Result<BString> {
        bytes(value, lua, "BString").map(BString::from)
    }
}

impl FromLua for CString {
    fn from_lua(value: Value, lua: &Lua) -> Result<CString> {
        CString::new(bytes(value, lua, "CString")?).map_err(|error| unfit("CString", error))
    }
}

impl FromLua for OsString {
    fn from_lua(value: Value, lua: &Lua) -> Result<OsString> {
        bytes(value, lua, "OsString")?.into_os_string().map_err(|error| unfit("OsString", error))
    }
}

impl FromLua for PathBuf {
    fn from_lua(value: Value, lua: &Lua) -> Result<PathBuf> {
        OsString::from_lua(value, lua).map(PathBuf::from)
    }
}

impl FromLua for BorrowedStr {
    #[inline]
    fn from_lua(value: Value, lua: &Lua) -> Result<BorrowedStr> {
        BorrowedStr::new(BorrowedBytes::from_lua(value, lua)?)
    }

    #[inline(always)]
    fn from_lua_immediate(raw: Raw<'_>, stack: &Stack<'_>) -> Option<BorrowedStr> {
        BorrowedStr::of(raw.as_string()?, stack)
    }
}

impl FromLua for BorrowedBytes {
    #[inline]
    fn from_lua(value: Value, lua: &Lua) -> Result<BorrowedBytes> {
        BorrowedBytes::new(&coerce(value, lua, "string")?)
    }

    #[inline(always)]
    fn from_lua_immediate(raw: Raw<'_>, stack: &Stack<'_>) -> Option<BorrowedBytes> {
        BorrowedBytes::of(raw.as_string()?, stack)
    }
}

macro_rules! borrowed_strings {
    ($($type:ty),*) => {$(
        impl IntoLua for $type {
            fn into_lua(self, lua: &Lua) -> Result<Value> {
                match self.whole_string() {
                    Some(string) => Ok(Value::String(string.clone())),
                    None => lua.create_string(&self[..]).map(Value::String),
                }
            }
        }
    )*};
}

borrowed_strings!(BorrowedStr, &BorrowedStr, BorrowedBytes, &BorrowedBytes);

/// From a string of one character, or from a code point.
impl FromLua for char {
    fn from_lua(value: Value, _: &Lua) -> Result<char> {
        let (character, complaint) = match &value {
            Value::Integer(code) => (
                u32::try_from(*code).ok().and_then(char::from_u32),
                "integer out of range when converting to char",
            ),
            Value::String(text) => (
                text.to_str()?.parse().ok(),
                "expected string to have exactly one char when converting to char",
            ),
            _ => (None, "expected string or integer"),
        };
        character.ok_or_else(|| Error::conversion(value.type_name(), "char", Some(complaint)))
    }
}
