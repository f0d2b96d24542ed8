//! Functions written in Rust.

use crate::handlers::{self, Entry, Intrinsic};
use crate::{Context, Result};
use lua_object::raw::{Callee, FramePtr, NativeCode, RawValue};

/// A function that Lua can call. Its arguments are on the context's stack.
#[doc(alias = "lua_CFunction")]
pub type NativeFn = for<'s> fn(&mut Context<'s>) -> Result<Return>;

/// A native function, ready to be a Lua value. Keep it in a `static`: its address is its identity.
#[derive(Debug)]
#[repr(C)]
pub struct Native {
    /// What a call instruction jumps to.
    pub(crate) entry: Entry,
    pub(crate) function: NativeFn,
    pub(crate) is_pure: bool,
}

impl Native {
    /// A native function.
    pub const fn new(function: NativeFn) -> Native {
        Native { entry: handlers::ENTER_NATIVE, function, is_pure: false }
    }

    /// A native function that has no side effect before its last allocation.
    ///
    /// Allocation never collects, so it can fail while there is garbage. If such a function fails
    /// with [`Error::Memory`](crate::Error::Memory) before it has run any Lua code, the garbage is
    /// collected and it is run once more with the same arguments.
    pub const fn pure(function: NativeFn) -> Native {
        Native { is_pure: true, ..Native::new(function) }
    }

    /// Lets the machine run the common cases of a standard function with no frame.
    #[doc(hidden)]
    pub const fn intrinsic(self, intrinsic: Intrinsic) -> Native {
        self.entered_by(intrinsic.entry())
    }

    pub(crate) const fn entered_by(self, entry: Entry) -> Native {
        Native { entry, ..self }
    }

    #[inline(always)]
    pub(crate) fn code(&'static self) -> *const NativeCode {
        std::ptr::from_ref(self).cast()
    }

    #[inline(always)]
    pub(crate) fn value(&'static self) -> RawValue {
        // SAFETY: native code is a static `Native`.
        unsafe { RawValue::native(self.code()) }
    }

    #[inline(always)]
    pub(crate) fn from_code(code: *const NativeCode) -> &'static Native {
        // SAFETY: every such pointer in a state came from `code`.
        unsafe { &*code.cast() }
    }

    /// The function of a frame, if it is native.
    #[inline(always)]
    pub(crate) fn of_frame(frame: FramePtr) -> Option<&'static Native> {
        match frame.callee() {
            Callee::Native(code) => Some(Native::from_code(code)),
            Callee::NativeClosure(closure) => Some(Native::from_code(closure.code)),
            Callee::None | Callee::Lua(_) => None,
        }
    }
}

/// How a native function ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "a native function must return this"]
pub struct Return {
    pub(crate) action: Action,
    /// How many values at the top of the stack the action is about. The machine does not trust it.
    pub(crate) count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Action {
    Return,
    Yield,
    /// Call the function below the values, then the pending continuation.
    Call,
    /// Pause, and go on with the pending continuation.
    Pause,
    /// Call the function below the values, catching errors.
    Protect,
    /// Resume the thread below the values, as `coroutine.resume` does.
    Resume,
    /// Resume the thread in the running closure's upvalue, as a wrapped coroutine does.
    ResumeWrapped,
}

impl Return {
    /// No results.
    pub const NONE: Return = Return::top(0);

    /// The results are the `count` values at the top of the stack, or all of them if it has fewer.
    #[inline]
    pub const fn top(count: usize) -> Return {
        Return::with(Action::Return, count)
    }

    /// How many results there are, if this is a plain return.
    #[inline(always)]
    pub(crate) fn values(self) -> Option<usize> {
        (self.action == Action::Return).then_some(self.count as usize)
    }

    #[inline]
    pub(crate) const fn with(action: Action, count: usize) -> Return {
        Return { action, count: if count > u32::MAX as usize { u32::MAX } else { count as u32 } }
    }
}
