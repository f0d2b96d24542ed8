//! The standard libraries, and the modules that a host provides.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use lua_stdlib::{Libraries, Options};

use crate::{Error, Function, IntoLua, Lua, Result, Table, Value};

/// A set of standard libraries. The base library is in every state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StdLib(u32);

impl StdLib {
    /// `coroutine`.
    pub const COROUTINE: StdLib = StdLib(Libraries::COROUTINE.bits());
    /// `table`.
    pub const TABLE: StdLib = StdLib(Libraries::TABLE.bits());
    /// `io`.
    pub const IO: StdLib = StdLib(Libraries::IO.bits());
    /// `os`.
    pub const OS: StdLib = StdLib(Libraries::OS.bits());
    /// `string`.
    pub const STRING: StdLib = StdLib(Libraries::STRING.bits());
    /// `utf8`.
    pub const UTF8: StdLib = StdLib(Libraries::UTF8.bits());
    /// `bit32`, which only the 5.3 level has.
    pub const BIT: StdLib = StdLib(Libraries::BIT32.bits());
    /// `math`.
    pub const MATH: StdLib = StdLib(Libraries::MATH.bits());
    /// `package` and `require`.
    pub const PACKAGE: StdLib = StdLib(Libraries::PACKAGE.bits());
    /// `debug`, with which a script can reach whatever the host has put in the state.
    pub const DEBUG: StdLib = StdLib(Libraries::DEBUG.bits());
    /// No library.
    pub const NONE: StdLib = StdLib(0);
    /// Every library.
    pub const ALL: StdLib = StdLib(u32::MAX);
    /// Every library but `debug`. This is no sandbox: it has `io` and `os`.
    pub const ALL_SAFE: StdLib = StdLib(!StdLib::DEBUG.0);

    /// Whether the set has every library of `lib`.
    pub fn contains(self, lib: StdLib) -> bool {
        self & lib == lib
    }

    pub(super) fn to_libraries(self) -> Libraries {
        Libraries::from_bits_truncate(self.0) - Libraries::BASE
    }
}

macro_rules! operators {
    ($($binary:ident $method:ident, $assigning:ident $assign:ident;)*) => {$(
        impl $binary for StdLib {
            type Output = StdLib;

            fn $method(self, other: StdLib) -> StdLib {
                StdLib(self.0.$method(other.0))
            }
        }

        impl $assigning for StdLib {
            fn $assign(&mut self, other: StdLib) {
                self.0.$assign(other.0);
            }
        }
    )*};
}

operators! {
    BitAnd bitand, BitAndAssign bitand_assign;
    BitOr bitor, BitOrAssign bitor_assign;
    BitXor bitxor, BitXorAssign bitxor_assign;
}

impl Not for StdLib {
    type Output = StdLib;

    fn not(self) -> StdLib {
        StdLib(!self.0)
    }
}

impl Lua {
    /// Opens those of `libs` that are not open yet. In a sandbox they come in their sandboxed forms.
    pub fn load_std_libs(&self, libs: StdLib) -> Result<()> {
        self.link().enter(|stack| {
            let host = stack.host();
            if libs.contains(StdLib::DEBUG) && !host.allows_debug {
                return Err(Error::SafetyError(
                    "the unsafe `debug` module can't be loaded in safe mode".into(),
                ));
            }
            let (loaded, mut missing) = (self.module_table("_LOADED")?, Libraries::empty());
            for (name, library) in libs.to_libraries().iter_names() {
                missing.set(library, !loaded.contains_key(name.to_lowercase())?);
            }
            stack.attempt(|stack| {
                Options::new().libraries(missing).sandboxed(host.is_sandbox).open(stack)
            })
        })
    }

    /// Makes `require(modname)` give `value`.
    pub fn register_module(&self, modname: &str, value: impl IntoLua) -> Result<()> {
        self.module_table("_LOADED")?.raw_set(modname, value)
    }

    /// Makes the first `require(modname)` call `func`, as `package.preload` does.
    pub fn preload_module(&self, modname: &str, func: Function) -> Result<()> {
        self.module_table("_PRELOAD")?.raw_set(modname, func)
    }

    /// Forgets a module, so that `require` loads it again.
    pub fn unload_module(&self, modname: &str) -> Result<()> {
        self.register_module(modname, Value::Nil)
    }

    fn module_table(&self, name: &str) -> Result<Table> {
        let registry = self.registry()?;
        if !registry.raw_get::<Value>(name)?.is_table() {
            registry.raw_set(name, self.create_table()?)?;
        }
        registry.raw_get(name)
    }
}
