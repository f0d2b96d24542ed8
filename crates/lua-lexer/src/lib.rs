//! A lexer for Lua 5.3 and 5.4: bytes to tokens with spans.
