//! The safe interface to a running state, for hosts and for native functions.

mod arguments;
mod debug;
mod errors;
mod host;
mod objects;
mod operations;
mod stack;
mod threads;

pub use debug::{Activation, Hook};
pub use host::{PollHandler, WarningHandler};
pub use threads::{Resumed, Status};

use crate::machine::{Machine, Vm};
use crate::{Heap, Level, TValue};
use lua_object::raw::RawValue;
use std::cell::UnsafeCell;
use std::marker::{PhantomData, PhantomPinned};
use std::ops::Deref;
use std::ptr::NonNull;

/// A state, as seen from the function that is running in it. `'s` is the brand of its [`Heap`].
///
/// The function has a stack of values, which starts with its arguments; *positions* in it count
/// from 1. Methods that take `&self` never collect or run Lua code, and values borrow from them.
/// Methods that take `&mut self` may do either, so they take their operands from the stack.
#[repr(transparent)]
pub struct Context<'s>(UnsafeCell<Machine>, PhantomPinned, PhantomData<*mut &'s ()>);

impl<'s> Context<'s> {
    /// The language level.
    #[inline]
    pub fn level(&self) -> Level {
        self.vm().level
    }

    #[inline(always)]
    pub(crate) fn vm(&self) -> Vm {
        // SAFETY: a context is its machine, and is only ever lent while that lives.
        unsafe { Vm::new(NonNull::new_unchecked(self.0.get())) }
    }

    /// Ties a value that is alive now to this borrow, during which nothing collects.
    #[inline(always)]
    fn bind(&self, value: impl Into<RawValue>) -> TValue<'_, 's> {
        // SAFETY: every raw value that this module binds has just come from this machine.
        unsafe { TValue::from_raw(value.into()) }
    }
}

#[inline(always)]
fn unbind<'a, 's: 'a>(value: impl Into<TValue<'a, 's>>) -> RawValue {
    // SAFETY: this module stores a raw value in its state, or drops it, before anything collects.
    unsafe { value.into().into_raw() }
}

/// The part of a value whose type is known.
#[inline(always)]
fn known<T>(part: Option<T>) -> T {
    part.unwrap_or_else(|| unreachable!("the value is of that type"))
}

impl<'s> Deref for Context<'s> {
    type Target = Heap<'s>;

    #[inline(always)]
    fn deref(&self) -> &Heap<'s> {
        // SAFETY: a `Heap` is a transparent cell around the raw heap. It is never lent mutably, so
        // only the machine collects.
        unsafe { &*(&raw const (*self.0.get()).heap).cast() }
    }
}

impl std::fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries((1..=self.top()).map(|position| self.arg(position))).finish()
    }
}
