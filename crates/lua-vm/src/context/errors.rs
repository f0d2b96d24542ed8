//! Raising errors, and warnings.

use super::{Context, unbind};
use crate::{Error, Field, StoreError, TValue, Type};

/// The reference builds its messages from C strings.
pub(super) fn until_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or(bytes)
}

impl<'s> Context<'s> {
    /// Throws any value.
    #[doc(alias = "lua_error")]
    pub fn throw<'a>(&'a self, value: impl Into<TValue<'a, 's>>) -> Error {
        self.vm().throw(unbind(value))
    }

    /// The value of the runtime error or halt that is on its way to a handler.
    pub fn thrown(&self) -> TValue<'_, 's> {
        self.bind(self.vm().thrown(if self.is_halted() { Error::Halted } else { Error::Runtime }))
    }

    /// Throws a message, with the position of the code that called the running function.
    #[doc(alias = "luaL_error")]
    #[cold]
    pub fn error(&self, message: impl AsRef<[u8]>) -> Error {
        self.error_from(&[message.as_ref()])
    }

    fn error_from(&self, parts: &[&[u8]]) -> Error {
        // A poll handler has no frame of its own, and so no caller.
        let location = if self.vm().frame.is_lua() { Vec::new() } else { self.location(1) };
        self.vm().throw_parts(&[&[location.as_slice()], parts].concat())
    }

    /// Throws what a failed store means.
    #[cold]
    pub fn store_error(&self, error: StoreError) -> Error {
        self.vm().store_error(error)
    }

    /// "chunk:line: " for the function at a level of the running thread, or nothing if that is not
    /// known. Level 0 is the running function.
    #[doc(alias = "luaL_where")]
    pub fn location(&self, level: usize) -> Vec<u8> {
        self.vm().location(level)
    }

    /// Throws "bad argument #n to 'name' (message)".
    #[doc(alias = "luaL_argerror")]
    #[cold]
    pub fn arg_error(&self, position: usize, message: impl AsRef<[u8]>) -> Error {
        self.arg_error_from(position, &[message.as_ref()])
    }

    pub(super) fn arg_error_from(&self, mut position: usize, message: &[&[u8]]) -> Error {
        let complain =
            |start: &[&[u8]]| self.error_from(&[start, &[b" ("], message, &[b")"]].concat());
        let Some(frame) = self.frame(self.current_thread(), 0) else {
            return complain(&[format!("bad argument #{position}").as_bytes()]);
        };
        let (kind, name) = frame.name().unzip();
        if kind == Some("method") {
            position = position.saturating_sub(1);
        }
        let name =
            name.or_else(|| self.global_name(frame.function())).unwrap_or_else(|| b"?".into());
        match position {
            0 if kind == Some("method") => complain(&[b"calling '", &name, b"' on bad self"]),
            _ => complain(&[format!("bad argument #{position} to '").as_bytes(), &name, b"'"]),
        }
    }

    /// Throws "bad argument #n to 'name' (*expected* expected, got *type*)".
    #[doc(alias = "luaL_typeerror")]
    #[cold]
    pub fn type_error(&self, position: usize, expected: &str) -> Error {
        let found = match self.get(position) {
            None => b"no value",
            Some(value) => match self.metafield(value, Field::Name).as_string() {
                Some(name) => until_nul(name.as_bytes()),
                None if value.type_of() == Type::LightUserdata => b"light userdata",
                None => value.type_of().name().as_bytes(),
            },
        };
        self.arg_error_from(position, &[expected.as_bytes(), b" expected, got ", found])
    }

    /// Stops the state with an error that Lua code cannot catch. No Lua code runs, not even a
    /// finalizer or a `__close`, until [`clear_halt`](Self::clear_halt).
    pub fn halt<'a>(&'a self, value: impl Into<TValue<'a, 's>>) -> Error {
        self.vm().halt(unbind(value))
    }

    /// Whether the state has been halted.
    #[inline]
    pub fn is_halted(&self) -> bool {
        self.vm().budget.is_halted
    }

    /// Lets a halted state run again.
    pub fn clear_halt(&self) {
        self.vm().clear_halt();
    }

    /// Gives part of a warning to the warning handler. Lua 5.3 has no warnings of its own.
    #[doc(alias = "lua_warning")]
    pub fn warn(&self, message: &[u8], is_continued: bool) {
        if let Some(handler) = self.vm().warning_handler.clone() {
            handler(message, is_continued);
        }
    }
}
