//! Conversions between Rust and Lua.
//!
//! The hidden methods are shortcuts that read and write the machine's stack directly. Their
//! defaults go through [`Value`] and [`MultiValue`], so a host's own impls need not know of them.

mod collections;
mod handles;
mod multi;
mod numbers;
mod text;

use std::sync::Arc;

pub use multi::{MultiValue, Variadic};

use crate::stack::{Raw, Stack};
use crate::{Error, Lua, Result, Value};

/// A type that can become one Lua value.
pub trait IntoLua: Sized {
    /// Converts the value.
    fn into_lua(self, lua: &Lua) -> Result<Value>;

    /// Whether, as a key, this is likely to be a name from the program's text.
    #[doc(hidden)]
    const IS_LUA_NAME: bool = false;

    /// The value, if making it needs no host code and meets no error.
    #[doc(hidden)]
    #[inline(always)]
    fn lua_immediate<'x>(&self, _: &'x Stack<'_>) -> Option<Raw<'x>> {
        None
    }
}

/// A type that can be made from one Lua value.
pub trait FromLua: Sized {
    /// Converts the value.
    fn from_lua(value: Value, lua: &Lua) -> Result<Self>;

    /// The value, if making it needs no host code and meets no error.
    #[doc(hidden)]
    #[inline(always)]
    fn from_lua_immediate(_: Raw<'_>, _: &Stack<'_>) -> Option<Self> {
        None
    }
}

/// A type that can become any number of Lua values: arguments, or the results of a callback.
pub trait IntoLuaMulti: Sized {
    /// Converts the values.
    fn into_lua_multi(self, lua: &Lua) -> Result<MultiValue>;

    /// Pushes the values, and says how many there are.
    #[doc(hidden)]
    fn push_lua_values(self, stack: &mut Stack<'_>) -> Result<usize> {
        let values = self.into_lua_multi(stack.lua())?;
        (&values).push_lua_values(stack)
    }
}

/// A type that can be made from any number of Lua values: results, or the arguments of a callback.
pub trait FromLuaMulti: Sized {
    /// Converts the values. As in Lua, extra ones are ignored and missing ones are nil.
    fn from_lua_multi(values: MultiValue, lua: &Lua) -> Result<Self>;

    /// Converts the values from the position `first` up to the top.
    #[doc(hidden)]
    fn from_lua_stack(stack: &mut Stack<'_>, first: usize, blame: Blame<'_>) -> Result<Self> {
        let values = (first..=stack.top())
            .map(|position| stack.read::<Value>(position))
            .collect::<Result<_>>()?;
        Self::from_lua_multi(values, stack.lua()).map_err(|error| blame.at(first, error))
    }
}

/// Whose values are being converted, for the sake of error messages.
#[derive(Clone, Copy)]
pub enum Blame<'a> {
    /// They are results.
    Nobody,
    /// They are the arguments of a callback, which may have a name.
    Arguments(Option<&'a str>),
}

impl Blame<'_> {
    #[cold]
    #[inline(never)]
    pub(crate) fn at(self, position: usize, cause: Error) -> Error {
        match self {
            Blame::Nobody => cause,
            Blame::Arguments(to) => Error::BadArgument {
                to: to.map(str::to_owned),
                pos: position,
                name: None,
                cause: Arc::new(cause),
            },
        }
    }
}

/// The name of a type, without the paths of its parts.
pub(crate) fn short_type_name<T: ?Sized>() -> String {
    let is_path = |character: char| character.is_alphanumeric() || matches!(character, '_' | ':');
    let name = std::any::type_name::<T>()
        .replace("{{closure}}::", "")
        .replace("<'_>", "")
        .replace("'_, ", "");
    let pieces = name.split_inclusive(|character| !is_path(character));
    pieces.map(|piece| piece.rsplit("::").next().unwrap_or(piece)).collect()
}
