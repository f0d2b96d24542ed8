//! Lua instructions, prototypes, binary chunks, a verifier and listings.
//!
//! The instruction set is Lua 5.3's, bit for bit, with five more instructions for the 5.4 level.
//! A [`Prototype`] is plain data that anyone may build or change, so nothing about it is trusted
//! until [`verify`] has accepted it.
//!
//! ```
//! use lua_bytecode::{Constant, Instruction, Level, OpCode, Prototype, dump, undump, verify};
//!
//! // return 42
//! let mut main = Prototype::new(Level::Lua53);
//! main.constants.push(Constant::Integer(42));
//! main.code.push(Instruction::abx(OpCode::LoadK, 0, 0));
//! main.code.push(Instruction::abc(OpCode::Return, 0, 2, 0));
//! verify(&main)?;
//!
//! let chunk = dump(&main, false)?;
//! assert!(chunk.starts_with(b"\x1bLuaS"));
//! assert_eq!(undump(&chunk, b"=example", Level::Lua53)?, main);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod chunk;
mod instruction;
mod listing;
mod meter;
mod names;
mod opcode;
mod prototype;
mod source_name;
mod verify;

pub use chunk::{UndumpError, dump, is_binary_chunk, undump};
pub use instruction::{Instruction, Operand, decode_table_size, encode_table_size};
pub use listing::{Detail, write_listing};
pub use lua_number::Level;
pub use names::{Name, NameKind};
pub use opcode::OpCode;
pub use prototype::{Constant, LocalVariable, Prototype, UpvalueDescription};
pub use source_name::short_source;
pub use verify::{VerifyError, verify};

/// What only sibling crates need. It may change in any release.
#[doc(hidden)]
pub mod raw {
    pub use crate::meter::Meter;
    pub use crate::prototype::MAX_SHORT_STRING;
}
