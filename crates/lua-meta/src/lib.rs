//! Lua's metamethods: the events, their lookup, and the `__index` and `__newindex` chains.
//!
//! This crate never runs Lua code. It answers "this value" or "call this function with these
//! arguments", and leaves the call to a virtual machine, which is why every metamethod can yield.
//!
//! ```
//! use lua_meta::{Event, Metamethods, Resolved};
//! use lua_object::Arena;
//!
//! Arena::new()?.enter(|heap| {
//!     let meta = Metamethods::new(heap)?;
//!     let width = heap.new_string("width")?;
//!     let (prototype, metatable, window) = (heap.new_table()?, heap.new_table()?, heap.new_table()?);
//!     prototype.set(heap, width, 100)?;
//!     metatable.set(heap, meta.name(heap, Event::Index), prototype)?;
//!     heap.set_metatable(window.into(), Some(metatable));
//!
//!     assert!(window.get(width).is_nil());
//!     assert_eq!(meta.index(heap, window.into(), width.into()), Ok(Resolved::Value(100.into())));
//!     Ok::<(), lua_object::StoreError>(())
//! })?;
//! # Ok::<(), lua_object::StoreError>(())
//! ```

mod error;
mod event;
#[allow(unsafe_code)]
mod metamethods;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod raw;

pub use error::AccessError;
pub use event::{Event, Field};
pub use metamethods::{Metamethods, Resolved};

/// How many metatables a read or a write may pass through.
#[doc(alias = "MAXTAGLOOP")]
pub const MAX_CHAIN_LENGTH: usize = 2000;
