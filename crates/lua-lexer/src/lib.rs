//! A lexer for Lua 5.3 and 5.4: bytes to tokens with spans.
//!
//! There are two ways in. [`tokens`] covers every byte of the source, comments and mistakes
//! included, which suits syntax colouring. [`Lexer`] serves a parser: it skips trivia, decodes
//! literals and reports errors in the reference's words.
//!
//! ```
//! use lua_lexer::{Level, TokenKind, tokens};
//!
//! let kinds: Vec<_> = tokens(b"x='1' -- one", Level::Lua54).map(|token| token.kind).collect();
//! use TokenKind::*;
//! assert_eq!(kinds, [Name, Assign, String, Whitespace, Comment]);
//! ```
//!
//! [`script_source`] turns the bytes of a file, as an editor saved them, into source.

#![forbid(unsafe_code)]

mod error;
mod lexer;
mod numeral;
mod script;
mod strings;
mod token;
mod tokens;

pub use error::{Error, ErrorKind};
pub use lexer::Lexer;
pub use lua_number::{Level, Number};
pub use script::{EncodingError, script_source};
pub use token::TokenKind;
pub use tokens::{Token, Tokens, tokens};
