//! The owner of a Lua world.

use crate::machine::{Machine, Vm};
use crate::{Context, Level, OutOfMemory};
use lua_object::raw::try_box;
use std::fmt;
use std::ptr::NonNull;

/// One Lua world: a heap, globals and threads. Dropping it runs the remaining finalizers.
#[doc(alias = "lua_State")]
pub struct State(Vm);

impl State {
    /// A state of the given language level, with no library loaded.
    pub fn new(level: Level) -> Result<State, OutOfMemory> {
        let machine = NonNull::from(Box::leak(try_box(Machine::new(level)?)?));
        // SAFETY: the machine lives until this state is dropped.
        Ok(State(unsafe { Vm::new(machine) }))
    }

    /// Runs `action` with the state's context, under a brand of its own. What it leaves on the
    /// stack is there the next time.
    pub fn enter<R>(&mut self, action: impl for<'s> FnOnce(&mut Context<'s>) -> R) -> R {
        action(self.0.context())
    }

    pub(crate) fn context(&self) -> NonNull<Context<'static>> {
        self.0.context().into()
    }
}

impl Drop for State {
    fn drop(&mut self) {
        /// Frees the machine even if a finalizer panics.
        struct Free(Vm);

        impl Drop for Free {
            fn drop(&mut self) {
                // SAFETY: the machine is a leaked box, and nothing uses it again.
                drop(unsafe { Box::from_raw(self.0.as_ptr()) });
            }
        }

        let machine = Free(self.0);
        machine.0.close();
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").field("level", &self.0.level).finish_non_exhaustive()
    }
}
