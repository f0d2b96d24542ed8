//! Lexical errors. Their wording is the reference's, because scripts match on it.

use std::collections::TryReserveError;
use std::ops::Range;

/// A malformed token.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
#[non_exhaustive]
pub struct Error {
    /// What is wrong.
    pub kind: ErrorKind,
    /// From the start of the token to where the fault was found.
    pub span: Range<usize>,
    /// The line on which the fault was found.
    pub line: u32,
    /// What the reference quotes after "near": the token so far, with its earlier escapes decoded.
    /// `None` stands for the end of the source, so more input might cure the error.
    pub near: Option<Vec<u8>>,
}

/// What is wrong with a token. It displays as the reference's message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something starts like a numeral but is not one.
    #[error("malformed number")]
    MalformedNumber,
    /// The line or the source ends inside quotes.
    #[error("unfinished string")]
    UnfinishedString,
    /// The source ends inside a long string that starts on this line.
    #[error("unfinished long string (starting at line {0})")]
    UnfinishedLongString(u32),
    /// The source ends inside a long comment that starts on this line.
    #[error("unfinished long comment (starting at line {0})")]
    UnfinishedLongComment(u32),
    /// `[=` without a second `[`.
    #[error("invalid long string delimiter")]
    InvalidDelimiter,
    /// A backslash before a character that means nothing there.
    #[error("invalid escape sequence")]
    InvalidEscape,
    /// `\x` or `\u{` without enough digits.
    #[error("hexadecimal digit expected")]
    HexadecimalDigitExpected,
    /// `\ddd` above 255.
    #[error("decimal escape too large")]
    DecimalEscapeTooLarge,
    /// `\u{...}` above `10FFFF` at 5.3, or above `7FFFFFFF` at 5.4.
    #[error("UTF-8 value too large")]
    CodePointTooLarge,
    /// `\u` lacks this brace.
    #[error("missing '{0}'")]
    MissingBrace(char),
    /// There is no room to decode a string.
    #[error("not enough memory")]
    OutOfMemory,
}

impl From<TryReserveError> for ErrorKind {
    fn from(_: TryReserveError) -> ErrorKind {
        ErrorKind::OutOfMemory
    }
}
