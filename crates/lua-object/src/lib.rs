//! Lua values, tables, strings and the garbage collector.
