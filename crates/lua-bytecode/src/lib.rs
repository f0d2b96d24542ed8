//! Lua instructions, prototypes, binary chunks, a verifier and listings.
