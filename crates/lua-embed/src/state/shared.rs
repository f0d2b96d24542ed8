//! The life of a state, and the way into it.
//!
//! Every handle points to one [`Shared`], which outlives the state and so can say that it has ended.
//! The state ends when there is no [`Lua`] left and no operation in progress.
//!
//! Callbacks come back in while outer operations wait, so several `&mut Context` exist at once.
//! That is sound as long as no borrowed Lua value is used after another of them may have collected.
//! Host code can only be handed a `&Lua` from [`Stack::lua`], which takes `&mut self`, so the borrow
//! checker ends every such value first. Host code that the libraries call with values in hand (the
//! output sink, for one) runs under a [`Seal`](super::host::Seal), which refuses entry.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::NonNull;

use lua_vm::{Context, Heap, State, TValue};

use super::host::Host;
use super::{LuaOptions, StdLib};
use crate::sync::{Counted, Counter, Lock, LockGuard};
use crate::{Error, Result};

/// A Lua state. Clones refer to the same one, which ends when the last of them is dropped.
///
/// ```
/// # use lua_embed::Lua;
/// let lua = Lua::new();
/// lua.globals().set("double", lua.create_function(|_, n: i64| Ok(2 * n))?)?;
/// assert_eq!(lua.load("double(21)").eval::<i64>()?, 42);
/// # Ok::<(), lua_embed::Error>(())
/// ```
#[repr(transparent)]
pub struct Lua(WeakLua);

/// A reference to a state that does not keep it alive.
#[derive(Clone)]
#[repr(transparent)]
pub struct WeakLua(Counted<Shared>);

struct Shared {
    /// Valid while `is_alive`.
    context: NonNull<Context<'static>>,
    is_alive: Cell<bool>,
    /// The number of [`Hold`]s, and one more while there are owners.
    holds: Cell<usize>,
    /// The number of [`Lua`]s. It is the one thing here that changes without the lock.
    owners: Counter,
    lock: Lock,
    host: Host,
    state: Cell<Option<State>>,
}

// SAFETY: the contents are reached only under the lock. Whatever the host puts in a state is `Send`,
// apart from what a scope lends, and a scope keeps the lock until it has taken that back.
#[cfg(feature = "send")]
unsafe impl Send for Shared {}
// SAFETY: as above.
#[cfg(feature = "send")]
unsafe impl Sync for Shared {}

// SAFETY: it is only an address. Whoever follows it needs `unsafe` of their own.
#[cfg(feature = "send")]
unsafe impl Send for crate::LightUserData {}
// SAFETY: as above.
#[cfg(feature = "send")]
unsafe impl Sync for crate::LightUserData {}

impl Lua {
    pub(super) fn from_state(state: State, host: Host) -> Lua {
        Lua(WeakLua(Counted::new(Shared {
            context: lua_vm::raw::context_of(&state),
            is_alive: Cell::new(true),
            holds: Cell::new(1),
            owners: Counter::new(1),
            lock: Lock::new(()),
            host,
            state: Cell::new(Some(state)),
        })))
    }

    /// A state with every library, `debug` included.
    ///
    /// # Safety
    /// There is nothing to uphold: no library can break memory safety here. The function is unsafe
    /// only because mlua's is. [`Lua::builder`] does the same safely.
    pub unsafe fn unsafe_new() -> Lua {
        Lua::unrestricted(StdLib::ALL, &LuaOptions::new())
    }

    /// A state with any choice of libraries.
    ///
    /// # Safety
    /// As for [`Lua::unsafe_new`].
    pub unsafe fn unsafe_new_with(libs: StdLib, options: LuaOptions) -> Lua {
        Lua::unrestricted(libs, &options)
    }

    #[inline(always)]
    pub(crate) fn link(&self) -> &WeakLua {
        &self.0
    }
}

impl Clone for Lua {
    #[inline(always)]
    fn clone(&self) -> Lua {
        // A callback can clone its `&Lua` after the last owner has gone.
        if self.0.0.owners.update(|count| Some(count + 1)) == Ok(0) {
            self.0.hold_for_owners(1);
        }
        Lua(self.0.clone())
    }
}

impl Drop for Lua {
    #[inline]
    fn drop(&mut self) {
        if self.0.0.owners.update(|count| Some(count - 1)) == Ok(1) {
            self.0.hold_for_owners(-1);
        }
    }
}

impl WeakLua {
    /// The state.
    ///
    /// # Panics
    /// If it has ended.
    #[track_caller]
    pub fn upgrade(&self) -> Lua {
        self.try_upgrade().unwrap_or_else(|| panic!("{}", Error::StateClosed))
    }

    /// The state, unless it has ended.
    #[inline]
    pub fn try_upgrade(&self) -> Option<Lua> {
        self.0.owners.update(|count| (count > 0).then_some(count + 1)).ok()?;
        Some(Lua(self.clone()))
    }

    /// Takes the lock, and keeps the state from ending if it has not yet.
    #[inline(always)]
    pub(crate) fn hold(&self) -> Hold<'_> {
        let lock = self.0.lock.lock();
        self.0.holds.update(|count| count + 1);
        Hold { link: self, _lock: lock }
    }

    #[cold]
    #[inline(never)]
    fn hold_for_owners(&self, change: isize) {
        let _hold = self.hold();
        self.0.holds.update(|count| count.wrapping_add_signed(change));
    }

    /// Runs `action` with the heap, unless the state has ended. It must not call host code.
    #[inline(always)]
    pub(crate) fn with_heap<R>(&self, action: impl for<'s> FnOnce(&Heap<'s>) -> R) -> Option<R> {
        let _lock = self.0.lock.lock();
        // SAFETY: the state is alive, and a shared reference cannot collect.
        self.0.is_alive.get().then(|| action(unsafe { self.0.context.as_ref() }))
    }

    /// Runs `action` on the running function's stack, and drops what it leaves there.
    #[inline(always)]
    pub(crate) fn visit<R>(&self, action: impl FnOnce(&mut Stack<'_>) -> Result<R>) -> Result<R> {
        struct Restore<'a>(Stack<'a>, usize);

        impl Drop for Restore<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.truncate(self.1);
            }
        }

        let _hold = self.hold();
        if !self.0.is_alive.get() || self.0.host.is_sealed() {
            return Err(self.refusal());
        }
        // SAFETY: the state is alive and held.
        let stack = unsafe { self.stack() };
        let top = stack.top();
        action(&mut Restore(stack, top).0)
    }

    #[cold]
    fn refusal(&self) -> Error {
        if self.0.is_alive.get() { Error::StateBusy } else { Error::StateClosed }
    }

    /// The stack of a native function of this state. The operation that led to the call holds it.
    #[inline(always)]
    pub(crate) fn stack_of<'a>(&'a self, cx: &'a mut Context<'_>) -> Stack<'a> {
        let context = NonNull::from(cx).cast();
        debug_assert!(context == self.0.context);
        // SAFETY: only the brand changes, and no function handles values of two stacks.
        Stack { lua: self.as_lua(), cx: unsafe { &mut *context.as_ptr() } }
    }

    /// # Safety
    /// The state must be alive and held while the result is in use.
    #[inline(always)]
    unsafe fn stack(&self) -> Stack<'_> {
        // SAFETY: see the head of the file.
        Stack { lua: self.as_lua(), cx: unsafe { &mut *self.0.context.as_ptr() } }
    }

    #[inline(always)]
    fn as_lua(&self) -> &Lua {
        // SAFETY: `Lua` is transparent, and none of its methods counts on there being an owner.
        unsafe { &*std::ptr::from_ref(self).cast() }
    }

    /// Runs the finalizers and frees the state. The lock is held.
    #[cold]
    #[inline(never)]
    fn end(&self) {
        let shared = &*self.0;
        if !shared.is_alive.get() {
            return;
        }
        shared.holds.set(1);
        // SAFETY: the state is alive and held, and the stack is not used once it is freed.
        let mut stack = unsafe { self.stack() };
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            shared.host.signals.withdraw_interrupt();
            stack.begin_run();
            stack.close_state();
        }));
        shared.holds.update(|count| count - 1);
        // A finalizer may have kept a clone of its `&Lua`. Dropping that comes back here.
        if shared.holds.get() == 0 {
            let _ = stack.halt(TValue::NIL);
            shared.is_alive.set(false);
            drop(shared.state.take());
            shared.host.clear();
        }
        if let Err(panic) = outcome
            && !std::thread::panicking()
        {
            resume_unwind(panic);
        }
    }
}

impl PartialEq for WeakLua {
    #[inline(always)]
    fn eq(&self, other: &WeakLua) -> bool {
        Counted::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for WeakLua {}

/// See [`WeakLua::hold`].
pub(crate) struct Hold<'a> {
    link: &'a WeakLua,
    _lock: LockGuard<'a>,
}

impl<'a> Hold<'a> {
    /// What is borrowed from the result must be dropped before the hold is.
    #[inline(always)]
    pub(crate) fn host(&self) -> &'a Host {
        &self.link.0.host
    }
}

impl Drop for Hold<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let holds = &self.link.0.holds;
        if holds.replace(holds.get() - 1) == 1 {
            self.link.end();
        }
    }
}

/// A state that has been entered. It is public only so that hidden trait methods can name it.
pub struct Stack<'a> {
    lua: &'a Lua,
    cx: &'a mut Context<'static>,
}

impl<'a> Stack<'a> {
    /// The state, for host code, which may collect.
    #[inline(always)]
    pub(crate) fn lua(&mut self) -> &Lua {
        self.lua
    }

    /// Keeps the state alive. It is not for running anything.
    #[inline(always)]
    pub(crate) fn owner(&self) -> Lua {
        self.lua.clone()
    }

    #[inline(always)]
    pub(crate) fn link(&self) -> &'a WeakLua {
        &self.lua.0
    }

    #[inline(always)]
    pub(crate) fn host(&self) -> &'a Host {
        &self.lua.0.0.host
    }
}

impl Deref for Stack<'_> {
    type Target = Context<'static>;

    #[inline(always)]
    fn deref(&self) -> &Context<'static> {
        self.cx
    }
}

impl DerefMut for Stack<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Context<'static> {
        self.cx
    }
}
