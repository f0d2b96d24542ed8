//! Lua's integer and float arithmetic, and numbers to and from text.

mod level;

pub use level::Level;
