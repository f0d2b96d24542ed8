//! The cursor that a parser reads tokens through.
//!
//! It hands out only a kind and keeps the rest for whoever asks, so that the common token costs
//! no copying.

use std::fmt;
use std::ops::Range;

use lua_number::{Level, Number};

use crate::strings::{Scanner, Value, long_bracket};
use crate::token::Lexeme;
use crate::{Error, ErrorKind, TokenKind, numeral};

/// Reads a source one token at a time, skipping blanks and comments.
///
/// ```
/// use lua_lexer::{Level, Lexer, Number, TokenKind};
///
/// let mut lexer = Lexer::new(b"0x10 --[[ and ]] '\\65'", Level::Lua54);
/// assert_eq!(lexer.advance()?, TokenKind::Number);
/// assert_eq!(lexer.number(), Number::Integer(16));
/// assert_eq!(lexer.advance()?, TokenKind::String);
/// assert_eq!(lexer.string(), b"A");
/// assert_eq!(lexer.advance()?, TokenKind::Eof);
/// # Ok::<(), Box<lua_lexer::Error>>(())
/// ```
#[derive(Clone)]
pub struct Lexer<'source> {
    automaton: logos::Lexer<'source, Lexeme>,
    level: Level,
    line: u32,
    number: Number,
    string: Value,
    buffer: Vec<u8>,
}

impl<'source> Lexer<'source> {
    /// A lexer before the first token of `source`.
    pub fn new(source: &'source [u8], level: Level) -> Lexer<'source> {
        Lexer {
            automaton: logos::Lexer::new(source),
            level,
            line: 1,
            number: Number::Integer(0),
            string: Value::Buffer,
            buffer: Vec::new(),
        }
    }

    /// Moves to the next token. At the end of the source that is [`TokenKind::Eof`], repeatedly.
    #[doc(alias = "luaX_next")]
    #[inline]
    pub fn advance(&mut self) -> Result<TokenKind, Box<Error>> {
        self.read::<false>()
    }

    /// Where the current token is in the source.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.automaton.span()
    }

    /// The current token as it is written.
    #[inline]
    pub fn text(&self) -> &'source [u8] {
        self.automaton.slice()
    }

    /// The line on which the current token ends, counting from 1.
    #[inline]
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The value of the current token, if that is a [`TokenKind::Number`].
    #[inline]
    pub fn number(&self) -> Number {
        self.number
    }

    /// The value of the current token, if that is a [`TokenKind::String`].
    #[inline]
    pub fn string(&self) -> &[u8] {
        match &self.string {
            Value::Source(range) => &self.automaton.source()[range.clone()],
            Value::Buffer => &self.buffer,
        }
    }

    /// The commonest lexemes are tested for first, which is cheaper than a jump through a table.
    #[inline]
    pub(crate) fn read<const COMMENTS: bool>(&mut self) -> Result<TokenKind, Box<Error>> {
        loop {
            match self.automaton.next() {
                Some(Ok(Lexeme::Whole(kind))) => return Ok(kind),
                Some(Ok(Lexeme::LineEnd)) => self.line = self.line.saturating_add(1),
                lexeme => match self.complete(lexeme)? {
                    TokenKind::Comment if !COMMENTS => {}
                    kind => return Ok(kind),
                },
            }
        }
    }

    /// Reads the rest of a token that the automaton has only started.
    fn complete(&mut self, lexeme: Option<Result<Lexeme, ()>>) -> Result<TokenKind, Box<Error>> {
        match lexeme {
            Some(Ok(Lexeme::NumeralStart)) => self.numeral(),
            Some(Ok(Lexeme::Quote)) => self.quoted_string(),
            Some(Ok(Lexeme::LongBracketStart)) => self.long_string(),
            Some(Ok(Lexeme::CommentStart)) => self.comment(),
            Some(_) => Ok(TokenKind::Unknown),
            None => Ok(TokenKind::Eof),
        }
    }

    /// Makes the current token end at `end`, which is no earlier than it does now.
    #[inline]
    pub(crate) fn extend_to(&mut self, end: usize) {
        self.automaton.bump(end - self.span().end);
    }

    fn numeral(&mut self) -> Result<TokenKind, Box<Error>> {
        let (length, value) = numeral::read(self.onwards(), self.level);
        self.extend_to(self.span().start + length);
        self.number = value.ok_or_else(|| self.error_near_text(ErrorKind::MalformedNumber))?;
        Ok(TokenKind::Number)
    }

    fn quoted_string(&mut self) -> Result<TokenKind, Box<Error>> {
        let (quote, level) = (self.text()[0], self.level);
        match self.scan(|scanner| scanner.quoted(quote, level)) {
            Ok(value) => self.string = value,
            Err(kind @ ErrorKind::UnfinishedString) if self.automaton.remainder().is_empty() => {
                return Err(self.error(kind, None));
            }
            Err(kind) => return Err(self.error(kind, Some([&[quote], &self.buffer]))),
        }
        Ok(TokenKind::String)
    }

    fn long_string(&mut self) -> Result<TokenKind, Box<Error>> {
        let (length, is_complete) = long_bracket(self.onwards());
        self.extend_to(self.span().start + length + usize::from(is_complete));
        if !is_complete {
            return Err(self.error_near_text(ErrorKind::InvalidDelimiter));
        }
        let unfinished = ErrorKind::UnfinishedLongString(self.line);
        let value = self.scan(|scanner| {
            let body = scanner.long_body(length - 1).ok_or(unfinished)?;
            scanner.long_value(body)
        });
        self.string = value.map_err(|kind| self.error(kind, None))?;
        Ok(TokenKind::String)
    }

    fn comment(&mut self) -> Result<TokenKind, Box<Error>> {
        let rest = self.automaton.remainder();
        if rest.starts_with(b"[")
            && let (length, true) = long_bracket(rest)
        {
            let unfinished = ErrorKind::UnfinishedLongComment(self.line);
            self.automaton.bump(length + 1);
            let body = self.scan(|scanner| scanner.long_body(length - 1));
            body.ok_or_else(|| self.error(unfinished, None))?;
        } else {
            self.automaton.bump(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
        }
        Ok(TokenKind::Comment)
    }

    /// The source from the start of the current token.
    #[inline]
    fn onwards(&self) -> &'source [u8] {
        &self.automaton.source()[self.span().start..]
    }

    /// Extends the current token over whatever `read` passes.
    #[inline]
    fn scan<T>(&mut self, read: impl FnOnce(&mut Scanner<'_>) -> T) -> T {
        let mut scanner = Scanner {
            source: self.automaton.source(),
            position: self.automaton.span().end,
            line: &mut self.line,
            buffer: &mut self.buffer,
        };
        let result = read(&mut scanner);
        let end = scanner.position;
        self.extend_to(end);
        result
    }

    #[cold]
    fn error_near_text(&self, kind: ErrorKind) -> Box<Error> {
        self.error(kind, Some([self.text(), b""]))
    }

    #[cold]
    fn error(&self, kind: ErrorKind, near: Option<[&[u8]; 2]>) -> Box<Error> {
        let mut error = Error { kind, span: self.span(), line: self.line, near: None };
        if let Some(parts) = near {
            let text = error.near.insert(Vec::new());
            match text.try_reserve_exact(parts[0].len() + parts[1].len()) {
                Ok(()) => parts.iter().for_each(|part| text.extend_from_slice(part)),
                Err(failure) => error.kind = failure.into(),
            }
        }
        Box::new(error)
    }
}

impl fmt::Debug for Lexer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lexer");
        fields.field("span", &self.span()).field("line", &self.line).finish_non_exhaustive()
    }
}
