//! Lua's values, tables and strings, and the garbage collector that owns them.
//!
//! An [`Arena`] owns a heap. Inside [`Arena::enter`] it is a [`Heap`], and two lifetimes make its
//! values safe at no cost:
//!
//! - `'s`, the *brand*, is different for every heap, so a value cannot reach another one.
//! - `'a` is a shared borrow of the heap. Allocation takes `&self` and never collects; whatever may
//!   collect takes `&mut self`. So no value outlives a collection, except through a [`Root`].
//!
//! ```
//! use lua_object::{Arena, TValue};
//!
//! Arena::new()?.enter(|heap| {
//!     let lamp = heap.new_table()?;
//!     lamp.set(heap, heap.new_string("watts")?, 40)?;
//!     let kept = heap.new_root(lamp)?;
//!
//!     heap.collect();
//!
//!     let lamp = heap.root(&kept).as_table().unwrap();
//!     assert_eq!(lamp.get(heap.new_string("watts")?), TValue::from(40));
//!     Ok::<(), lua_object::StoreError>(())
//! })?;
//! # Ok::<(), lua_object::StoreError>(())
//! ```
//!
//! The compiler refuses a value that is used after a collection:
//!
//! ```compile_fail,E0502
//! lua_object::Arena::new().unwrap().enter(|heap| {
//!     let table = heap.new_table().unwrap();
//!     heap.collect();
//!     table.length();
//! });
//! ```
//!
//! and one that strays into another heap:
//!
//! ```compile_fail,E0521
//! lua_object::Arena::new().unwrap().enter(|first| {
//!     lua_object::Arena::new().unwrap().enter(|second| {
//!         second.new_root(first.new_table().unwrap()).unwrap();
//!     });
//! });
//! ```
//!
//! The `checked` feature turns unchecked accesses into assertions, poisons freed memory and
//! verifies the heap after every collection.

#![allow(unsafe_code)]

mod error;
mod handle;
mod heap;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod raw;
mod table;
mod value;

pub use error::{OutOfMemory, StoreError, UnknownKey};
pub use handle::{Function, TString, Thread, Userdata};
pub use heap::{Arena, CollectorMode, Heap, Root};
pub use lua_number::Number;
pub use table::{Pairs, Table};
pub use value::{TValue, Type, Variant};

use std::marker::PhantomData;

/// Ties a type to a borrow `'a` of the heap with the brand `'s`, in which it is invariant.
type Borrow<'a, 's> = PhantomData<(&'a (), *mut &'s ())>;
