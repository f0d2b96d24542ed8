//! The Perilune virtual machine for Lua 5.3 and 5.4.
