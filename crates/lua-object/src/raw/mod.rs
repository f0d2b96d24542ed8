//! The representation, for sibling crates. Nothing here is covered by the compatibility promise.
//!
//! # The raw contract
//!
//! Every way into this module from safe code is an `unsafe fn`. Whoever takes one promises:
//!
//! 1. A [`Gc`], [`Slot`] or collectable [`RawValue`] is used only with the heap that made it.
//! 2. It is not used after a collection unless the object was reachable during that collection.
//!    Only the methods of [`RawHeap`] that say so collect; allocation never does.
//! 3. A [`Slot`] is not used after the table or stack that holds it has been resized.
//! 4. Fields are changed only in ways that keep the invariants that their comments state, and a
//!    reference stored into an object is followed by a barrier.
//!
//! The pointer types state that argument once, so their methods need no `unsafe` of their own.

mod collector;
mod frame;
mod function;
mod heap;
mod interner;
mod memory;
mod object;
mod roots;
mod shape;
mod slot;
mod string;
mod table;
mod thread;
mod userdata;
mod value;
mod watch;

pub use collector::Stress;
pub use frame::{Callee, Frame, FrameFlags, FramePtr, ReturnInfo, Route};
pub use function::{Closure, Code, NativeClosure, NativeCode, Proto, Upvalue};
pub use heap::RawHeap;
pub use memory::{SizeClass, try_box};
pub use object::{Flags, Gc, Header, Kind};
pub use shape::{Layout, Shape, ShapeRef};
pub use slot::Slot;
pub use string::{MAX_SHORT_LENGTH, RawString};
pub use table::{Position, RawTable, SlotOffset, TablePlan};
pub use thread::{HookEvents, HookState, RawThread, Resumption, STACK_SLACK, ThreadStatus};
pub use userdata::RawUserdata;
pub use value::{RawValue, Tag};

/// Whether the `checked` feature is on.
pub const CHECKED: bool = cfg!(feature = "checked");

/// Does nothing, in a way that the optimiser must leave where it is. That keeps a short loop from
/// being unrolled or vectorised, and a branch from becoming a conditional move.
#[inline(always)]
pub fn keep_apart() {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
}

/// Gives a value back, in a way that hides from the optimiser what it equals.
#[inline(always)]
#[allow(unused_mut)]
pub fn opaque(mut value: usize) -> usize {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) value, options(nomem, nostack, preserves_flags));
    }
    value
}

/// Asserts, in checked builds only, what an unchecked access relies on.
#[doc(hidden)]
#[macro_export]
macro_rules! checked_assert {
    ($($arguments:tt)*) => {
        if $crate::raw::CHECKED {
            assert!($($arguments)*);
        }
    };
}
