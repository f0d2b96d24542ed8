//! Tests of the lexer's public interface.

mod lexer;
mod script;
mod tokens;
