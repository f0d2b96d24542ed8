//! A token stream that loses nothing and never stops early, for editors and syntax colours.
//!
//! A malformed token keeps the kind that it was meant to have, so a string that is still being
//! typed already looks like one.

use std::iter::FusedIterator;
use std::ops::Range;

use lua_number::Level;

use crate::strings::{count_lines, line_end_length};
use crate::{ErrorKind, Lexer, TokenKind};

/// A piece of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What it is, or was meant to be.
    pub kind: TokenKind,
    /// Its bytes; never empty. In UTF-8 source both ends are character boundaries.
    pub span: Range<usize>,
    /// The line on which it starts, counting from 1.
    pub line: u32,
    /// The first thing wrong with it.
    pub error: Option<ErrorKind>,
}

/// Splits `source` into tokens whose spans cover it exactly, with trivia and despite errors.
pub fn tokens(source: &[u8], level: Level) -> Tokens<'_> {
    Tokens { source, lexer: Lexer::new(source, level), position: 0, line: 1, ahead: None }
}

/// The iterator that [`tokens`] returns.
#[derive(Clone, Debug)]
pub struct Tokens<'source> {
    source: &'source [u8],
    lexer: Lexer<'source>,
    /// Where the next token starts, and on which line.
    position: usize,
    line: u32,
    /// The lexer's current token, while the whitespace before it is handed out.
    ahead: Option<(TokenKind, Option<ErrorKind>)>,
}

impl Tokens<'_> {
    fn read(&mut self) -> (TokenKind, Option<ErrorKind>) {
        let result = self.lexer.read::<true>();
        let Range { start, end } = self.lexer.span();
        let text = &self.source[start..];
        let error = match result {
            Ok(TokenKind::Unknown) => {
                let run = text.iter().take_while(|byte| !byte.is_ascii()).count();
                self.lexer.extend_to(end.max(start + run));
                return (TokenKind::Unknown, None);
            }
            Ok(kind) => return (kind, None),
            Err(error) => error.kind,
        };
        let kind = match text[0] {
            b'-' => TokenKind::Comment,
            b'[' => TokenKind::String,
            b'"' | b'\'' if error == ErrorKind::UnfinishedString => TokenKind::String,
            quote @ (b'"' | b'\'') => {
                // The byte that spoilt the escape may itself be the closing quote or a backslash.
                self.lexer.extend_to(end - 1 + string_rest(&self.source[end - 1..], quote));
                TokenKind::String
            }
            _ => TokenKind::Number,
        };
        (kind, Some(error))
    }
}

/// The length of what remains of a quoted string: through its quote or the end of its line.
fn string_rest(text: &[u8], quote: u8) -> usize {
    let mut is_escaped = false;
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'\n' | b'\r' => return index + line_end_length(&text[index..]),
            _ if byte == quote && !is_escaped => return index + 1,
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    text.len()
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        if self.position == self.source.len() {
            return None;
        }
        let (kind, error) = self.ahead.take().unwrap_or_else(|| self.read());
        let mut token = Token { kind, span: self.lexer.span(), line: self.line, error };
        if self.position < token.span.start {
            self.ahead = Some((kind, error));
            let span = self.position..token.span.start;
            token = Token { kind: TokenKind::Whitespace, span, error: None, ..token };
        }
        self.position = token.span.end;
        self.line = self.line.saturating_add(count_lines(&self.source[token.span.clone()]));
        Some(token)
    }
}

impl FusedIterator for Tokens<'_> {}
