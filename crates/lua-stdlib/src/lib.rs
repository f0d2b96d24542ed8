//! The Lua 5.3 and 5.4 standard library for the Perilune virtual machine.
