//! The Perilune virtual machine, which runs the bytecode of Lua 5.3 and 5.4.
//!
//! A [`State`] is one Lua world. Inside [`State::enter`], and inside every native function, a
//! [`Context`] works on it through a stack of values, much as Lua's C API does, but safely: a
//! value borrows the context, and whatever may run Lua code or collect takes `&mut self`.
//!
//! This crate has no compiler and no standard library. Most hosts want `perilune` instead.
//!
//! ```
//! use lua_vm::{Context, Level, Native, Result, Return, State};
//!
//! static DOUBLE: Native = Native::new(double);
//!
//! fn double(cx: &mut Context<'_>) -> Result<Return> {
//!     cx.ret(cx.check_integer(1)?.wrapping_mul(2))
//! }
//!
//! let chunk = lua_compiler::compile(b"return double(21)", b"=example", Level::Lua54)?.into();
//! let answer = State::new(Level::Lua54)?.enter(|cx| -> Result<_> {
//!     cx.globals().set_field(cx, cx.new_string("double")?, cx.native(&DOUBLE))?;
//!     cx.push(cx.load(&chunk, cx.globals().into())?)?;
//!     cx.call(0, Some(1))?;
//!     Ok(cx.pop().as_integer())
//! })?;
//! assert_eq!(answer, Some(42));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![allow(unsafe_code)]

pub mod builtin;
mod code;
mod context;
mod error;
mod handlers;
mod machine;
mod native;
mod state;

pub use context::{Activation, Context, Hook, PollHandler, Resumed, Status, WarningHandler};
pub use error::{Error, Result};
pub use lua_bytecode::Prototype;
pub use lua_meta::{Event, Field};
pub use lua_number::{ArithOp, Level, Number};
pub use lua_object::{
    CollectorMode, Function, Heap, OutOfMemory, Pairs, Root, StoreError, TString, TValue, Table,
    Thread, Type, UnknownKey, Userdata, Variant,
};
pub use machine::Poll;
pub use native::{Native, NativeFn, Return};
pub use state::State;

/// What only sibling crates need. It may change in any release.
#[doc(hidden)]
#[allow(missing_docs)]
pub mod raw {
    pub use crate::handlers::Intrinsic;
    pub use lua_object::raw::{CHECKED, Stress};

    use crate::{Context, State};
    use std::ptr::NonNull;

    /// Collects at every safe point, or stops doing so.
    pub fn set_stress(cx: &Context<'_>, stress: Option<Stress>) {
        cx.vm().heap.set_stress(stress);
    }

    /// Makes `failures` allocations in a row fail after `successes` more, in checked builds.
    pub fn fail_allocations(cx: &Context<'_>, successes: u64, failures: u64) {
        cx.vm().heap.fail_allocations(successes, failures);
    }

    /// Whether failures that were asked for are still to come.
    pub fn has_failures_pending(cx: &Context<'_>) -> bool {
        cx.vm().heap.has_failures_pending()
    }

    /// The context of a state. It keeps its address while the state lives, and is the one that
    /// native functions are given. A reference may be made from it even while a native function
    /// holds one, provided that no value borrowed from one is used after a `&mut` method of the
    /// other, and that the values of two states never meet.
    pub fn context_of(state: &State) -> NonNull<Context<'static>> {
        state.context()
    }
}
