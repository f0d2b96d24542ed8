//! Function definitions, in their three forms, and `return`.

use lua_lexer::TokenKind;

use super::Parser;
use crate::error::{Fallible, Fault};
use crate::generate::Expression;

impl Parser<'_> {
    /// `function (...) ... end`
    pub fn anonymous_function(&mut self) -> Fallible<Expression> {
        self.advance()?;
        self.body(false, self.line())
    }

    /// `function a.b:c (...) ... end`
    pub fn function_statement(&mut self, line: u32) -> Fallible {
        self.advance()?;
        let mut bare_name = self.current_name();
        let mut place = self.variable()?;
        let mut is_method = false;
        while !is_method && matches!(self.token.kind, TokenKind::Dot | TokenKind::Colon) {
            (is_method, bare_name) = (self.is_at(TokenKind::Colon), None);
            self.field(&mut place)?;
        }
        let mut closure = self.body(is_method, line)?;
        bare_name.map_or(Ok(()), |name| self.code.check_assignable(name))?;
        self.code.store(&place, &mut closure)?;
        self.code.blame_line(line);
        Ok(())
    }

    /// What follows `local function`. The name is in scope inside the body.
    pub fn local_function(&mut self) -> Fallible {
        let name = self.expect_name()?;
        self.code.declare(name.symbol)?;
        self.code.activate(1)?;
        self.body(false, self.line())?;
        self.code.finish_local_function();
        Ok(())
    }

    pub fn return_statement(&mut self) -> Fallible {
        self.advance()?;
        if self.is_at_block_end() || self.is_at(TokenKind::Semicolon) {
            self.code.return_nothing()?;
        } else {
            let (mut last, count) = self.expression_list()?;
            self.code.return_list(&mut last, count)?;
        }
        self.accept(TokenKind::Semicolon).map(drop)
    }

    fn body(&mut self, is_method: bool, first_line: u32) -> Fallible<Expression> {
        self.code.open_function(first_line)?;
        self.parameters(is_method)?;
        self.statements()?;
        let last_line = self.line();
        self.expect_closing(TokenKind::End, TokenKind::Function, first_line)?;
        self.code.close_function(last_line)
    }

    fn parameters(&mut self, is_method: bool) -> Fallible {
        self.expect(TokenKind::LeftParen)?;
        if is_method {
            let name = self.code.pool.intern(b"self")?;
            self.code.declare(name)?;
        }
        let mut is_vararg = false;
        let mut has_more = !self.is_at(TokenKind::RightParen);
        while has_more {
            is_vararg = self.accept(TokenKind::Ellipsis)?;
            if is_vararg {
                break;
            }
            if !self.is_at(TokenKind::Name) {
                return Err(Fault::syntax("<name> or '...' expected"));
            }
            self.declare_name()?;
            has_more = self.accept(TokenKind::Comma)?;
        }
        self.code.finish_parameters(is_vararg)?;
        self.expect(TokenKind::RightParen)
    }
}
