//! The lookups on raw values, for sibling crates. The raw contract of `lua-object` applies, and the
//! compatibility promise does not.

mod access;
mod inheritance;
mod names;

pub use access::{Access, ChainError, Key};
pub use inheritance::{Chain, ChainCache, ChainEnd};
pub use names::{Names, is_known_absent};
