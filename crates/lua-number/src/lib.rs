//! Lua's integer and float arithmetic, and numbers to and from text.
//!
//! The compiler's constant folder, the virtual machine and the standard library all compute
//! through this crate, so they cannot disagree. Nothing here panics, whatever the input.
//!
//! ```
//! use lua_number::{ArithOp, Level, Number, NumberBuffer, arith};
//!
//! let seven = Number::parse(b" 0x7 ").unwrap();
//! let quotient = arith(Level::Lua54, ArithOp::FloorDiv, seven, Number::Float(-2.0)).unwrap();
//! assert_eq!(NumberBuffer::new().number(quotient), b"-4.0");
//! ```
//!
//! Code that already knows its operands' types uses the modules [`integer`] and [`float`] directly.

#![forbid(unsafe_code)]

mod arith;
mod compare;
mod decimal;
pub mod float;
pub mod integer;
mod level;
mod number;
mod parse;
mod printf;
mod text;

pub use arith::{ArithError, ArithOp, arith};
pub use level::Level;
pub use number::Number;
pub use text::NumberBuffer;

/// What only sibling crates need. It may change in any release.
#[doc(hidden)]
pub mod raw {
    pub use crate::printf::{FloatFormat, Notation};
}
