//! Why a read or a write fails.

use crate::Event;
use lua_object::{StoreError, Type};

/// A read or a write that Lua reports as an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AccessError {
    /// The chain reached a value that is no table and has no metamethod for the access.
    #[error("attempt to index a {} value", .0.name())]
    NotIndexable(Type),
    /// The chain of this event is longer than [`MAX_CHAIN_LENGTH`](crate::MAX_CHAIN_LENGTH).
    #[error("'{}' chain too long; possible loop", .0.name())]
    ChainTooLong(Event),
    /// The table at the end of the chain refused the key.
    #[error(transparent)]
    Store(#[from] StoreError),
}
