//! The parser: recursive descent over the tokens, reporting each construct to the generator.
//!
//! There is no syntax tree. The order of consuming tokens and of emitting code matters throughout,
//! because an instruction belongs to the line of the last token consumed before it.

mod cursor;
mod expressions;
mod functions;
mod loops;
mod statements;

use lua_bytecode::Prototype;
use lua_bytecode::raw::Meter;
use lua_lexer::{Lexer, TokenKind};
use lua_number::Level;

use self::cursor::Token;
use crate::error::{Error, Fallible, Fault, Near, Position};
use crate::generate::{Expression, Generator};

/// How deeply syntax may nest. The reference counts nested C calls against the same limit, and
/// has made one by the time that it compiles anything.
const MAX_DEPTH: usize = 200;
const INITIAL_DEPTH: usize = 1;

struct Parser<'source> {
    source: &'source [u8],
    /// It is at `ahead` if there is one, and otherwise at `token`.
    lexer: Lexer<'source>,
    token: Token,
    ahead: Option<Token>,
    code: Generator,
    depth: usize,
    /// The left sides of the assignments in progress.
    places: Vec<Expression>,
}

pub(crate) fn chunk(source: &[u8], chunk_name: &[u8], level: Level) -> Result<Prototype, Error> {
    let source_name = Meter::check_start(source.len().saturating_add(chunk_name.len()))
        .and_then(|()| Meter::default().share(chunk_name))
        .map_err(|_| Error::out_of_memory())?;
    let mut parser = Parser {
        source,
        lexer: Lexer::new(source, level),
        token: Token::NONE,
        ahead: None,
        code: Generator::new(source_name, level),
        depth: INITIAL_DEPTH,
        places: Vec::new(),
    };
    parser.main().map_err(|fault| parser.locate(*fault, chunk_name))
}

impl Parser<'_> {
    fn main(&mut self) -> Fallible<Prototype> {
        self.code.open_main()?;
        self.advance()?;
        self.statements()?;
        self.check(TokenKind::Eof)?;
        if self.line() >= i32::MAX.cast_unsigned() {
            let span = self.lexer.span();
            return Err(Fault::semantic(&[b"chunk has too many lines"], span));
        }
        self.code.close_main()
    }

    /// Goes one level deeper. The caller comes back up, unless there is an error.
    #[inline]
    fn descend(&mut self) -> Fallible {
        self.depth += 1;
        if self.depth < MAX_DEPTH { Ok(()) } else { self.check_depth(self.depth) }
    }

    #[cold]
    fn check_depth(&self, depth: usize) -> Fallible {
        if self.code.is_54() && depth >= MAX_DEPTH {
            Err(Box::new(Fault::Unplaced("C stack overflow".to_owned())))
        } else if depth > MAX_DEPTH {
            Err(self.code.too_many_here("C levels", MAX_DEPTH))
        } else {
            Ok(())
        }
    }

    /// Completes a fault with where the tokens stood when it was found.
    fn locate(&self, fault: Fault, chunk_name: &[u8]) -> Error {
        let line = self.line();
        match fault {
            Fault::OutOfMemory => Error::out_of_memory(),
            Fault::Unplaced(message) => Error::unplaced(message),
            Fault::Semantic(text, span) => {
                Error::at(chunk_name, Position { line, span }, &text, Near::Nothing)
            }
            Fault::Lexical(error) => {
                let near = error.near.as_deref();
                let near = near.map_or(Near::EndOfSource, |text| Near::Text([text, b"", b""]));
                let position = Position { line, span: error.span.clone() };
                Error::at(chunk_name, position, error.to_string().as_bytes(), near)
            }
            Fault::Syntax(text) => {
                let position = Position { line, span: self.token.start..self.token.end };
                Error::at(chunk_name, position, text.as_bytes(), self.near(&mut String::new()))
            }
        }
    }

    /// The current token as messages quote it. `scratch` may hold the text.
    fn near<'a>(&'a self, scratch: &'a mut String) -> Near<'a> {
        let text = &self.source[self.token.start..self.token.end];
        match (self.token.kind, text) {
            (TokenKind::Eof, _) => Near::EndOfSource,
            (TokenKind::Unknown, [0]) => Near::Nothing,
            (TokenKind::Unknown, [byte]) if !byte.is_ascii_graphic() => {
                *scratch = format!("<\\{byte}>");
                Near::Text([scratch.as_bytes(), b"", b""])
            }
            // A string shows its value between its own delimiters.
            (TokenKind::String, [opening, rest @ ..]) => {
                let signs = rest.iter().take_while(|&&byte| byte == b'=').count();
                let width = if *opening == b'[' { signs + 2 } else { 1 };
                let value = self.code.pool.text(self.token.symbol);
                Near::Text([&text[..width], value, &text[text.len() - width..]])
            }
            _ => Near::Text([text, b"", b""]),
        }
    }
}
