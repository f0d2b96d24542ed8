//! Moving through the tokens, with one token of lookahead for `{ name = ...`.

use lua_lexer::TokenKind;

use super::Parser;
use crate::error::{Fallible, Fault};
use crate::generate::Name;
use crate::pool::Symbol;

/// A numeral's value stays in the lexer: there is lookahead only past a name.
#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: TokenKind,
    /// The text of a name, or the value of a string.
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub const NONE: Token =
        Token { kind: TokenKind::Eof, symbol: Symbol::ENVIRONMENT, start: 0, end: 0 };
}

impl Parser<'_> {
    /// The line that the lexer has reached.
    #[inline]
    pub fn line(&self) -> u32 {
        self.lexer.line()
    }

    #[inline]
    pub fn is_at(&self, kind: TokenKind) -> bool {
        self.token.kind == kind
    }

    /// Consumes the current token.
    pub fn advance(&mut self) -> Fallible {
        self.code.line = self.line();
        if let Some(token) = self.ahead {
            (self.token, self.ahead) = (token, None);
            return Ok(());
        }
        let kind = self.lexer.advance()?;
        let span = self.lexer.span();
        (self.token.kind, self.token.start, self.token.end) = (kind, span.start, span.end);
        if matches!(kind, TokenKind::Name | TokenKind::String) { self.intern() } else { Ok(()) }
    }

    /// Out of line, so that other tokens do not pay for the registers that hashing needs.
    #[inline(never)]
    fn intern(&mut self) -> Fallible {
        let is_name = self.is_at(TokenKind::Name);
        let text = if is_name { self.lexer.text() } else { self.lexer.string() };
        self.token.symbol = self.code.pool.intern(text)?;
        Ok(())
    }

    /// The kind of the token after the current one.
    pub fn peek(&mut self) -> Fallible<TokenKind> {
        let (current, line) = (self.token, self.code.line);
        self.advance()?;
        let next = self.token;
        (self.token, self.ahead, self.code.line) = (current, Some(next), line);
        Ok(next.kind)
    }

    /// Consumes the current token if it is of this kind.
    #[inline]
    pub fn accept(&mut self, kind: TokenKind) -> Fallible<bool> {
        if self.is_at(kind) { self.advance().map(|()| true) } else { Ok(false) }
    }

    #[inline]
    pub fn check(&self, kind: TokenKind) -> Fallible {
        if self.is_at(kind) { Ok(()) } else { Err(expected(kind, None)) }
    }

    #[inline]
    pub fn expect(&mut self, kind: TokenKind) -> Fallible {
        self.check(kind)?;
        self.advance()
    }

    /// Consumes the token that matches an `opening` one on `line`.
    #[inline]
    pub fn expect_closing(&mut self, kind: TokenKind, opening: TokenKind, line: u32) -> Fallible {
        if self.is_at(kind) {
            return self.advance();
        }
        Err(expected(kind, (line != self.line()).then_some((opening, line))))
    }

    /// The current token, if it is a name.
    #[inline]
    pub fn current_name(&self) -> Option<Name> {
        let Token { kind, symbol, start, .. } = self.token;
        (kind == TokenKind::Name).then_some(Name { symbol, start })
    }

    #[inline]
    pub fn expect_name(&mut self) -> Fallible<Name> {
        let name = self.current_name().ok_or_else(|| expected(TokenKind::Name, None))?;
        self.advance().map(|()| name)
    }
}

#[cold]
fn expected(kind: TokenKind, opening: Option<(TokenKind, u32)>) -> Box<Fault> {
    let describe = |kind: TokenKind| match kind.text() {
        Some(text) => format!("'{text}'"),
        None if kind == TokenKind::Name => "<name>".to_owned(),
        None => "<eof>".to_owned(),
    };
    let context = opening.map(|(it, line)| format!(" (to close {} at line {line})", describe(it)));
    Box::new(Fault::Syntax(format!("{} expected{}", describe(kind), context.unwrap_or_default())))
}
