//! Embed Lua 5.3 or 5.4 in a Rust program. Most hosts use this crate through `perilune`.
//!
//! The names and signatures are those of mlua 0.12. Start with [`Lua`]. Beyond them there are a
//! [`LuaBuilder`], a sandbox ([`Lua::sandboxed`]), pausing ([`Thread::resume_for`]), userdata that
//! holds Lua values ([`Held`]) and errors with fields ([`ScriptError`]).
//!
//! ```
//! use lua_embed::{Error, Limits, Lua};
//!
//! let lua = Lua::sandboxed(Limits::new().work(1_000_000))?;
//! lua.globals().set("greet", lua.create_function(|_, name: String| Ok(format!("Hello, {name}")))?)?;
//!
//! assert!(matches!(lua.load("while true do end").exec(), Err(Error::WorkLimitExceeded)));
//! assert_eq!(lua.load("greet 'Moon'").eval::<String>()?, "Hello, Moon");
//! # Ok::<(), Error>(())
//! ```
//!
//! # Handles
//!
//! A [`Table`], [`Function`], [`LuaString`], [`Thread`] or [`AnyUserData`] keeps its value alive, but
//! not its state. Given to another state it is [`Error::MismatchedState`], and once its own has ended
//! it is [`Error::StateClosed`]. A method that returns no `Result` panics with that text instead.
//!
//! # Features
//!
//! | feature | effect |
//! |---|---|
//! | `serde` | converts any serializable type to and from Lua values |
//! | `async` | host functions that await, on any executor |
//! | `send` | states and handles are `Send` and `Sync`, behind a lock; callbacks must be `Send` |
//! | `error-send` | [`Error`] is `Send` and `Sync`; the errors that it wraps must be too |
//! | `anyhow` | conversions from `anyhow::Error` |
//! | `userdata-wrappers` | `Rc<RefCell<T>>`, `Arc<Mutex<T>>` and the like are userdata if `T` is |
//! | `lua53` | 5.3 is the default level, unless `lua54` is on as well |

// The errors hold `Arc`s whether or not they are `Send`, so that a feature changes no field's type.
#![allow(clippy::arc_with_non_send_sync)]

pub mod chunk;
mod convert;
pub mod debug;
pub mod error;
pub mod function;
mod handle;
mod object;
pub mod prelude;
pub mod sandbox;
mod scope;
#[cfg(feature = "serde")]
pub mod serde;
mod stack;
pub mod state;
pub mod string;
mod sync;
pub mod table;
pub mod thread;
pub mod userdata;
mod value;

pub use bstr::BString;
pub use either::Either;
pub use lua_stdlib::Module;
pub use lua_vm::Level;

pub use crate::chunk::{AsChunk, Chunk, ChunkMode};
pub use crate::convert::{FromLua, FromLuaMulti, IntoLua, IntoLuaMulti, MultiValue, Variadic};
pub use crate::debug::{HookTriggers, VmState};
pub use crate::error::{Error, ErrorContext, ExternalError, ExternalResult, Result, ScriptError};
pub use crate::function::Function;
pub use crate::object::ObjectLike;
pub use crate::sandbox::{CapturedOutput, InterruptHandle, Limits};
pub use crate::scope::Scope;
#[cfg(feature = "serde")]
pub use crate::serde::{DeserializeOptions, LuaSerdeExt, SerializableValue, SerializeOptions};
pub use crate::state::{
    AppDataRef, AppDataRefMut, Lua, LuaBuilder, LuaOptions, RegistryKey, StdLib, WeakLua,
};
pub use crate::string::{BorrowedBytes, BorrowedStr, LuaString};
pub use crate::sync::{MaybeSend, MaybeSync};
pub use crate::table::{Table, TablePairs, TableSequence};
pub use crate::thread::{Progress, Thread, ThreadStatus};
pub use crate::userdata::{
    AnyUserData, Held, MetaMethod, UserData, UserDataFields, UserDataMetatable, UserDataMethods,
    UserDataOwned, UserDataRef, UserDataRefMut, UserDataRegistry,
};
pub use crate::value::Value::Nil;
pub use crate::value::{Integer, LightUserData, Number, Value};

/// The name that older versions of mlua have for [`LuaString`].
#[doc(hidden)]
#[deprecated(note = "use `LuaString`")]
pub type String = LuaString;

use private::Sealed;

mod private {
    /// Keeps a trait from being implemented outside this crate.
    pub trait Sealed {}
}

/// A value that is made only when there is a state to make it in.
struct Deferred<F>(F);

impl<F: FnOnce(&Lua) -> Result<Value>> IntoLua for Deferred<F> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        (self.0)(lua)
    }
}
