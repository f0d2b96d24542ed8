//! Embed Lua in Rust: owned handles, conversions, userdata and a sandbox.
