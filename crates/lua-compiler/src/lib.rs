//! A one-pass compiler from Lua 5.3 and 5.4 source to bytecode.
