//! Lua 5.3 and 5.4 in pure Rust, with the API of mlua 0.12 and a sandbox that can pause.
//!
//! ```
//! use perilune::{Function, Lua};
//!
//! let lua = Lua::new();
//! lua.globals().set("shout", lua.create_function(|_, text: String| Ok(text.to_uppercase()))?)?;
//! let greet: Function = lua.load("function(name) return shout('hello, ' .. name) end").eval()?;
//! assert_eq!(greet.call::<String>("moon")?, "HELLO, MOON");
//! # Ok::<(), perilune::Error>(())
//! ```
//!
//! A program that uses mlua moves by changing its dependency to
//! `mlua = { package = "perilune", ... }`.
//!
//! | to | see |
//! |---|---|
//! | run code and exchange values | [`Lua`], [`Table`], [`Function`], [`IntoLua`], [`FromLua`] |
//! | give Lua a Rust type | [`UserData`], [`Held`], [`Lua::scope`] |
//! | choose the level, the libraries, the output and the modules | [`LuaBuilder`] |
//! | run code that is not trusted | [`Lua::sandboxed`], [`Limits`], [`InterruptHandle`] |
//! | run a script a little at a time | [`Thread::resume_for`] |
//! | take an error apart | [`Error`], [`ScriptError`] |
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
//! | `lua54`, `vendored`, `serialize` | accepted as in mlua; `serialize` is `serde` |

#![forbid(unsafe_code)]

#[doc(inline)]
pub use lua_embed::*;

/// The pages of the manual, so that their examples are tested.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../manual/embedding.md")]
    mod embedding {}
    #[doc = include_str!("../manual/sandbox.md")]
    mod sandbox {}
}
