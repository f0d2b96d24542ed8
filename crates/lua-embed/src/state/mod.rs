//! States: making them, and what belongs to a state as a whole.

mod app_data;
mod builder;
mod host;
mod memory;
mod modules;
mod registry;
mod shared;
mod values;

use std::fmt;

pub use app_data::{AppDataRef, AppDataRefMut};
pub use builder::{LuaBuilder, LuaOptions};
pub(crate) use host::{Host, Signals};
pub use memory::{GcGenParams, GcIncParams, GcMode};
pub use modules::StdLib;
pub use registry::RegistryKey;
pub(crate) use shared::{Hold, Stack};
pub use shared::{Lua, WeakLua};
pub use values::LuaType;

use crate::{Level, Result, Table, Thread};

impl Lua {
    /// The language level.
    pub fn level(&self) -> Level {
        self.link().insist(|stack| Ok(stack.level()))
    }

    /// The table of globals.
    #[inline]
    pub fn globals(&self) -> Table {
        self.link().insist(|stack| stack.fetch(stack.globals().into()).finish(stack))
    }

    /// Replaces the table of globals, for the chunks that are loaded from now on.
    pub fn set_globals(&self, globals: Table) -> Result<()> {
        const GLOBALS_KEY: i64 = 2;
        self.registry()?.raw_set(GLOBALS_KEY, globals)
    }

    /// The thread that called the running callback, or else the main thread.
    pub fn current_thread(&self) -> Thread {
        self.link().insist(|stack| stack.fetch(stack.current_thread().into()).finish(stack))
    }

    /// A reference that does not keep the state alive, and so may be stored inside it.
    pub fn weak(&self) -> WeakLua {
        self.link().clone()
    }

    /// Chooses how a failure of running code is reported: as [`Error::Script`](crate::Error::Script),
    /// or as mlua's `RuntimeError` and `CallbackError`.
    ///
    /// It starts on in a state from [`Lua::builder`] or [`Lua::sandboxed`], and off in one from
    /// [`Lua::new`] or [`Lua::new_with`].
    pub fn set_detailed_errors(&self, enabled: bool) {
        self.link().hold().host().has_detailed_errors.set(enabled);
    }
}

impl fmt::Debug for Lua {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Lua({:p})", self.link().hold().host())
    }
}

impl fmt::Debug for WeakLua {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "WeakLua({:p})", self.hold().host())
    }
}
