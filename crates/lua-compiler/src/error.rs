//! Compilation errors.
//!
//! The first fault ends the compilation, and the tokens do not move while it propagates. So the
//! code that finds a fault only says what it is, and the position is added once, at the top.

use std::collections::TryReserveError;
use std::ops::Range;

/// Why a chunk did not compile.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", String::from_utf8_lossy(message))]
pub struct Error {
    message: Vec<u8>,
    position: Option<Position>,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Invalid,
    Incomplete,
    OutOfMemory,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: u32,
    pub span: Range<usize>,
}

/// What a message quotes after "near".
pub(crate) enum Near<'a> {
    Nothing,
    EndOfSource,
    /// A token, in up to three pieces.
    Text([&'a [u8]; 3]),
}

impl Error {
    /// The message that `load` returns, such as `init.lua:3: unexpected symbol near ')'`.
    /// It quotes the source, so it need not be UTF-8.
    pub fn message(&self) -> &[u8] {
        &self.message
    }

    /// The line that the message names. Running out of memory and a few limits have none.
    pub fn line(&self) -> Option<u32> {
        self.position.as_ref().map(|position| position.line)
    }

    /// The bytes of the source at fault; empty at the end of the source.
    ///
    /// For a misused label or constant this is where it is used, which may be before
    /// [`line`](Self::line): the message names the line on which the fault came to light.
    pub fn span(&self) -> Option<Range<usize>> {
        self.position.as_ref().map(|position| position.span.clone())
    }

    /// Whether the source merely ended too soon, so that a prompt should ask for more.
    pub fn is_incomplete(&self) -> bool {
        self.cause == Cause::Incomplete
    }

    /// Whether memory ran out, rather than the source being at fault.
    pub fn is_out_of_memory(&self) -> bool {
        self.cause == Cause::OutOfMemory
    }

    pub(crate) fn out_of_memory() -> Error {
        Error { message: b"not enough memory".to_vec(), position: None, cause: Cause::OutOfMemory }
    }

    pub(crate) fn unplaced(message: String) -> Error {
        Error { message: message.into_bytes(), position: None, cause: Cause::Invalid }
    }

    pub(crate) fn at(chunk_name: &[u8], position: Position, text: &[u8], near: Near<'_>) -> Error {
        let source = lua_bytecode::short_source(chunk_name);
        let line = format!(":{}: ", position.line);
        let mut parts = vec![&source[..], line.as_bytes(), text];
        let mut cause = Cause::Invalid;
        match near {
            Near::Nothing => {}
            Near::EndOfSource => {
                parts.push(b" near <eof>");
                cause = Cause::Incomplete;
            }
            Near::Text(pieces) => {
                parts.push(b" near '");
                // The reference quotes a C string, which ends at a zero byte.
                for piece in pieces {
                    let shown = piece.iter().take_while(|&&byte| byte != 0).count();
                    parts.push(&piece[..shown]);
                    if shown < piece.len() {
                        break;
                    }
                }
                parts.push(b"'");
            }
        }
        match concatenate(&parts) {
            Ok(message) => Error { message, position: Some(position), cause },
            Err(_) => Error::out_of_memory(),
        }
    }
}

/// Boxed so that success costs one register.
pub(crate) type Fallible<T = ()> = Result<T, Box<Fault>>;

/// An error that has no position yet.
pub(crate) enum Fault {
    Lexical(Box<lua_lexer::Error>),
    /// Reported near the current token.
    Syntax(String),
    /// A misuse of the name at this span. The message quotes no token.
    Semantic(Vec<u8>, Range<usize>),
    /// One of the limits that the reference reports with no position at all.
    Unplaced(String),
    OutOfMemory,
}

impl Fault {
    #[cold]
    pub fn syntax(message: &str) -> Box<Fault> {
        Box::new(Fault::Syntax(message.to_owned()))
    }

    /// The message comes in pieces, since a name in it may be as long as the source.
    #[cold]
    pub fn semantic(parts: &[&[u8]], span: Range<usize>) -> Box<Fault> {
        concatenate(parts).map_or_else(Box::from, |text| Box::new(Fault::Semantic(text, span)))
    }

    /// A table of the chunk or of a function is full.
    #[cold]
    pub fn too_many(what: &str, limit: usize) -> Box<Fault> {
        Box::new(Fault::Unplaced(format!("too many {what} (limit is {limit})")))
    }

    /// As [`Fault::too_many`], but blamed on the function that starts on `first_line`.
    #[cold]
    pub fn too_many_in(what: &str, limit: usize, first_line: u32) -> Box<Fault> {
        let function = match first_line {
            0 => "main function".to_owned(),
            line => format!("function at line {line}"),
        };
        Box::new(Fault::Syntax(format!("too many {what} (limit is {limit}) in {function}")))
    }

    #[cold]
    pub fn jump_too_long() -> Box<Fault> {
        Fault::syntax("control structure too long")
    }
}

impl From<TryReserveError> for Box<Fault> {
    #[cold]
    fn from(_: TryReserveError) -> Box<Fault> {
        Box::new(Fault::OutOfMemory)
    }
}

impl From<Box<lua_lexer::Error>> for Box<Fault> {
    #[cold]
    fn from(error: Box<lua_lexer::Error>) -> Box<Fault> {
        Box::new(match error.kind {
            lua_lexer::ErrorKind::OutOfMemory => Fault::OutOfMemory,
            _ => Fault::Lexical(error),
        })
    }
}

fn concatenate(parts: &[&[u8]]) -> Result<Vec<u8>, TryReserveError> {
    let mut text = Vec::new();
    text.try_reserve_exact(parts.iter().map(|part| part.len()).sum())?;
    parts.iter().for_each(|part| text.extend_from_slice(part));
    Ok(text)
}
