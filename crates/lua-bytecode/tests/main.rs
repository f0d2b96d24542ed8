//! Tests on hand-assembled code. Those that need a compiler are with `lua-compiler`.

mod chunk;
mod encoding;
mod verify;
