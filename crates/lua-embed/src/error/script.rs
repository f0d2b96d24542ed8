//! A failure of running code, taken apart into fields.

use std::fmt;
use std::sync::Arc;

use crate::{Error, FromLua, Lua, RegistryKey, Result};

/// What [`Error::Script`] holds.
///
/// ```
/// # use lua_embed::{Lua, Table};
/// let lua = Lua::builder().build()?;
/// let error = lua.load("\nerror { code = 404 }").set_name("@fetch.lua").exec().unwrap_err();
/// let failure = error.script().unwrap();
/// assert_eq!((failure.chunk.as_deref(), failure.line), (Some("fetch.lua"), Some(2)));
/// assert_eq!(failure.value::<Table>(&lua)?.get::<i32>("code")?, 404);
/// # Ok::<(), lua_embed::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct ScriptError {
    /// The thrown value as `tostring` shows it, or the text of [`cause`](Self::cause).
    pub message: String,
    /// The chunk of the innermost Lua function, as messages name it.
    pub chunk: Option<String>,
    /// The line that this function had reached.
    pub line: Option<u32>,
    /// The calls that were in progress, innermost first, up to 100 of them.
    pub frames: Vec<Frame>,
    /// The same calls as `debug.traceback` writes them.
    pub traceback: String,
    /// The error that a callback returned, if that is what was thrown.
    pub cause: Option<Arc<Error>>,
    /// A key rather than a handle, so that the error can be `Send` when handles are not.
    pub(super) value: RegistryKey,
}

impl ScriptError {
    /// The very value that was thrown. The error keeps it alive.
    pub fn value<T: FromLua>(&self, lua: &Lua) -> Result<T> {
        lua.registry_value(&self.value)
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.message, self.traceback)
    }
}

impl std::error::Error for ScriptError {}

/// One call in a traceback.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The name by which the function was called, if that is known.
    pub name: Option<String>,
    /// The function's chunk, as messages name it. A Rust function has none.
    pub chunk: Option<String>,
    /// The line that it had reached.
    pub line: Option<u32>,
    /// Whether it took the place of the function that called it.
    pub is_tail_call: bool,
}
