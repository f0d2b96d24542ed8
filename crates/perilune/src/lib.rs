//! Lua 5.3 and 5.4 in pure Rust.
