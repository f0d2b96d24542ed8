//! Lua metamethod events, lookup and inheritance chains.
