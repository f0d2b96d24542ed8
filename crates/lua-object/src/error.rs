//! What can go wrong in a heap.

use std::collections::TryReserveError;

/// An allocation was refused, by the system or by the heap's limit. Nothing was changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not enough memory")]
pub struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> OutOfMemory {
        OutOfMemory
    }
}

/// A store into a table failed, and left the table as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// Nil cannot be a key.
    #[error("table index is nil")]
    NilKey,
    /// NaN cannot be a key.
    #[error("table index is NaN")]
    NanKey,
    /// The table could not grow.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
}

/// A traversal was asked to go on from a key that the table does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("invalid key to 'next'")]
pub struct UnknownKey;
