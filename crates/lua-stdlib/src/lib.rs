//! The Lua 5.3 and 5.4 standard library for the Perilune virtual machine.
//!
//! [`Options`] opens the libraries in a state. [`compile`] and [`compile_file`] make chunks for it
//! to run, and [`traceback`] describes where one failed.
//!
//! ```
//! use lua_stdlib::{ChunkMode, Options, compile};
//! use lua_vm::{Level, State};
//!
//! let mut state = State::new(Level::Lua54)?;
//! let chunk = compile(b"return ('ab'):rep(2), io.open", b"=example", ChunkMode::Text, Level::Lua54)?;
//! state.enter(|cx| {
//!     Options::new().sandboxed(true).open(cx)?;
//!     cx.push(cx.load(&chunk, cx.globals().into())?)?;
//!     cx.call(0, Some(2))?;
//!     assert!(cx.pop().is_nil());
//!     assert_eq!(cx.pop().as_string().unwrap().as_bytes(), b"abab");
//!     Ok::<(), lua_vm::Error>(())
//! })?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod base;
mod bit32;
mod buffer;
mod chunk;
mod coroutine;
mod debug;
mod io;
mod loan;
mod math;
mod options;
mod os;
mod outcome;
mod package;
mod string;
mod support;
mod system;
mod table;
mod utf8;

pub use chunk::{ChunkMode, LoadError, compile, compile_file};
pub use debug::traceback;
pub use options::{Libraries, Options};
pub use package::Module;

/// What only sibling crates need. It may change in any release.
#[doc(hidden)]
pub mod raw {
    pub use crate::base::{push_chunk, report_warnings};
    pub use crate::chunk::read_script;
    pub use crate::system::platform::processor_time;
    pub use crate::system::process::is_awaiting_command;
    pub use crate::system::standard::{
        at_exit, claim_output, exit, flush_output, read_input_line, write_error, write_output,
    };
}
