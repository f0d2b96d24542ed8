//! Call frames. They are kept apart from the values, so that no write to a register can redirect a
//! return.

use super::{Closure, Code, Gc, NativeClosure, NativeCode, RawValue, Slot};
use std::ops::{Deref, DerefMut};

/// What kind of function a frame runs.
#[derive(Clone, Copy)]
pub enum Callee {
    /// The bottom frame of a thread runs nothing.
    None,
    Lua(Gc<Closure>),
    Native(*const NativeCode),
    NativeClosure(Gc<NativeClosure>),
}

/// What happens when a frame returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Route {
    /// The Lua caller goes on, and one result is all that it needs to be given.
    Direct,
    /// The Lua caller goes on, with several results, padded with nil.
    Padded,
    /// The result decides the comparison that the caller is making.
    Test,
    /// Likewise, but negated: `__lt` stood in for `__le`.
    NegatedTest,
    /// The caller goes on with its concatenation.
    Concat,
    /// The caller runs its instruction again, to close its next variable.
    Close,
    /// The caller is a protected call, which has succeeded.
    Protected,
    /// The caller is a protected call that has failed and is closing variables.
    Unwind,
    /// The caller is a native function that left a continuation.
    Continuation,
    /// Rust code is waiting for the results.
    Host,
    /// The coroutine is finished.
    Finish,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[repr(transparent)]
    pub struct FrameFlags: u8 {
        const NATIVE = 1;
        const NATIVE_CLOSURE = 1 << 1;
        /// The frame replaced that of its real caller.
        const TAIL_CALLED = 1 << 2;
        /// The function was called as a hook.
        const HOOK = 1 << 3;
        /// The function was called as a finalizer.
        const FINALIZER = 1 << 4;
        /// The frame is a protected call, where errors stop.
        const CATCHES = 1 << 5;
        /// The protected call has a message handler in its first slot.
        const HANDLES = 1 << 6;
        /// The frame failed, and lies above the top one until the error reaches a handler.
        const SET_ASIDE = 1 << 7;
    }
}

/// Where a frame's results go. It is one word, so that a call instruction can hold it ready-made.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub struct ReturnInfo {
    /// The place of the first result, in bytes from the frame's base.
    pub destination: i32,
    /// How many results the caller wants, or [`ReturnInfo::ALL`].
    pub wanted: i16,
    pub route: Route,
    pub flags: FrameFlags,
}

impl ReturnInfo {
    pub const ALL: i16 = -1;

    /// For a call whose results replace the function and its arguments.
    #[inline(always)]
    pub const fn in_place(wanted: i16, route: Route) -> ReturnInfo {
        ReturnInfo { destination: -(Slot::SIZE as i32), wanted, route, flags: FrameFlags::empty() }
    }
}

/// One running call.
#[repr(C)]
pub struct Frame {
    /// The address of the function; `returns.flags` says of which kind.
    pub function: usize,
    /// The first register or argument.
    pub base: Slot,
    /// The next instruction of a Lua function.
    pub next: *const Code,
    pub returns: ReturnInfo,
    /// The number of extra arguments of a vararg function, or what a native function needs in
    /// order to go on.
    pub extra: usize,
}

/// A pointer into the frames of a thread. By the raw contract it is not used after they have moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct FramePtr(pub(super) *mut Frame);

impl FramePtr {
    #[inline(always)]
    pub fn above(self) -> FramePtr {
        FramePtr(self.0.wrapping_add(1))
    }

    #[inline(always)]
    pub fn below(self) -> FramePtr {
        FramePtr(self.0.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn is_lua(self) -> bool {
        !self.returns.flags.intersects(FrameFlags::NATIVE | FrameFlags::NATIVE_CLOSURE)
    }

    /// The function of a frame that is known to be a Lua frame.
    #[inline(always)]
    pub fn closure(self) -> Gc<Closure> {
        crate::checked_assert!(self.is_lua());
        // SAFETY: a Lua frame holds the address of a closure, and keeps it alive.
        unsafe { Gc::from_address(self.function) }
    }

    #[inline(always)]
    pub fn callee(self) -> Callee {
        if self.is_lua() {
            Callee::Lua(self.closure())
        } else if self.returns.flags.contains(FrameFlags::NATIVE_CLOSURE) {
            // SAFETY: the flag says what the address is, and the frame keeps the closure alive.
            Callee::NativeClosure(unsafe { Gc::from_address(self.function) })
        } else if self.function == 0 {
            Callee::None
        } else {
            Callee::Native(self.function as *const NativeCode)
        }
    }

    #[inline(always)]
    pub fn function_value(self) -> RawValue {
        match self.callee() {
            Callee::None => RawValue::NIL,
            Callee::Lua(closure) => closure.into(),
            // SAFETY: the address came from a value of this kind.
            Callee::Native(code) => unsafe { RawValue::native(code) },
            Callee::NativeClosure(closure) => closure.into(),
        }
    }

    /// The end of the registers of a Lua frame.
    #[inline(always)]
    pub fn extent(self) -> Slot {
        self.base.offset_bytes(self.closure().frame_bytes as isize)
    }

    /// Where the caller put the first argument. A vararg function has its registers above them.
    #[inline(always)]
    pub fn arguments(self) -> Slot {
        match self.callee() {
            Callee::Lua(closure) if closure.direct_arguments == Closure::INDIRECT => {
                self.base.minus(usize::from(closure.proto.parameter_count) + self.extra)
            }
            _ => self.base,
        }
    }

    /// Where the first result goes.
    #[inline(always)]
    pub fn destination(self) -> Slot {
        self.base.offset_bytes(self.returns.destination as isize)
    }
}

impl Deref for FramePtr {
    type Target = Frame;

    #[inline(always)]
    fn deref(&self) -> &Frame {
        // SAFETY: see the type. Every frame of the array is initialized.
        unsafe { &*self.0 }
    }
}

impl DerefMut for FramePtr {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Frame {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { &mut *self.0 }
    }
}
