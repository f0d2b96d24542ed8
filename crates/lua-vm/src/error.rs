//! Errors, as Rust code sees them.

use lua_object::OutOfMemory;
use std::collections::TryReserveError;

/// The result of anything that can raise a Lua error.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an error that is on its way to a handler. The thrown value stays in the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value was thrown.
    #[error("runtime error")]
    Runtime,
    /// An allocation failed. No message handler is called.
    #[error("not enough memory")]
    Memory,
    /// A message handler could not finish.
    #[error("error in error handling")]
    Handler,
    /// The host has stopped the state, and Lua code cannot catch that.
    #[error("halted")]
    Halted,
}

impl From<OutOfMemory> for Error {
    #[inline]
    fn from(_: OutOfMemory) -> Error {
        Error::Memory
    }
}

impl From<TryReserveError> for Error {
    #[inline]
    fn from(_: TryReserveError) -> Error {
        Error::Memory
    }
}
