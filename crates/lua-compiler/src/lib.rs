//! A one-pass compiler from Lua 5.3 and 5.4 source to bytecode.
//!
//! It needs no Lua state. At the 5.3 level the result is what `luac5.3` produces, byte for byte.
//! At both levels, errors have the reference's wording.
//!
//! ```
//! use lua_bytecode::OpCode;
//! use lua_compiler::{Level, compile};
//!
//! let main = compile(b"return 6 * 7", b"=example", Level::Lua54)?;
//! assert_eq!(main.code[0].opcode(), OpCode::LoadK);
//!
//! let error = compile(b"if x then", b"@init.lua", Level::Lua54).unwrap_err();
//! assert_eq!(error.to_string(), "init.lua:1: 'end' expected near <eof>");
//! assert!(error.is_incomplete());
//! # Ok::<(), lua_compiler::Error>(())
//! ```

#![forbid(unsafe_code)]

mod error;
mod generate;
mod memory;
mod parse;
mod pool;

pub use error::Error;
pub use lua_bytecode::Prototype;
pub use lua_number::Level;

/// Compiles `source` to the prototype of its main function, whose one upvalue is `_ENV`.
///
/// `chunk_name` is as for `load`: `@file`, `=name`, or the source itself. The source is taken as
/// it is; pass a file's bytes through [`lua_lexer::script_source`] first.
///
/// Time is proportional to the length of the source. Nesting is limited to 200 levels, which need
/// less than 1 MB of stack even in an unoptimised build.
#[doc(alias = "luaY_parser")]
pub fn compile(source: &[u8], chunk_name: &[u8], level: Level) -> Result<Prototype, Error> {
    parse::chunk(source, chunk_name, level)
}
