//! Running out of memory without aborting, though prototypes are made of `Arc`s.
//!
//! Vectors can reserve fallibly, but an `Arc` cannot. So whoever builds prototypes counts what they
//! allocate, and checks at intervals that there is room for the next interval.

use std::collections::TryReserveError;
use std::sync::Arc;

use crate::Prototype;

/// Counts allocations, and fails a little before memory runs out.
#[derive(Debug, Default)]
pub struct Meter {
    unchecked: usize,
}

impl Meter {
    /// How much may be allocated between checks.
    pub const STRIDE: usize = 1 << 20;
    /// What the allocator and an `Arc`'s counts add to an allocation, at most.
    const OVERHEAD: usize = 48;

    /// Fails unless there is room for what an input of `length` bytes may need before the first
    /// check. It is cheap for a short input.
    pub fn check_start(length: usize) -> Result<(), TryReserveError> {
        const FIXED: usize = 16 << 10;
        const PER_BYTE: usize = 64;
        probe(FIXED + length.saturating_mul(PER_BYTE).min(4 * Self::STRIDE))
    }

    /// Counts an allocation of `bytes` that has been made, or a small one that is about to be.
    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<(), TryReserveError> {
        self.unchecked += bytes + Self::OVERHEAD;
        if self.unchecked < Self::STRIDE {
            return Ok(());
        }
        self.unchecked = 0;
        Self::check_room(0)
    }

    /// Counts a finished function, which is about to be put in an `Arc`.
    #[inline]
    pub fn charge_function(&mut self, function: &Prototype) -> Result<(), TryReserveError> {
        const TABLES: usize = 6;
        self.charge(function.tables_size() + TABLES * Self::OVERHEAD)
    }

    /// Copies `bytes` into a shared slice.
    #[inline]
    pub fn share(&mut self, bytes: &[u8]) -> Result<Arc<[u8]>, TryReserveError> {
        if bytes.len() < Self::STRIDE {
            self.charge(bytes.len())?;
        } else {
            Self::check_room(bytes.len())?;
        }
        Ok(Arc::from(bytes))
    }

    /// Fails unless `bytes` and a few strides more are to be had.
    #[cold]
    pub fn check_room(bytes: usize) -> Result<(), TryReserveError> {
        probe(bytes + 4 * Self::STRIDE)
    }
}

fn probe(bytes: usize) -> Result<(), TryReserveError> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(bytes)?;
    // An allocation that nothing uses may otherwise be optimised away.
    std::hint::black_box(&mut room);
    Ok(())
}
