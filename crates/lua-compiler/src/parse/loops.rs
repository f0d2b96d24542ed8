//! `while`, `repeat` and the two kinds of `for`.

use lua_lexer::TokenKind;

use super::Parser;
use crate::error::{Fallible, Fault};
use crate::generate::{BlockKind, Jumps, LoopKind};
use crate::pool::Literal;

impl Parser<'_> {
    pub fn while_loop(&mut self, line: u32) -> Fallible {
        self.advance()?;
        let start = self.code.mark_target();
        let exit = self.loop_condition()?;
        self.code.open_block(BlockKind::Loop)?;
        self.expect(TokenKind::Do)?;
        self.block()?;
        let again = self.code.jump()?;
        self.code.land_at(again, start)?;
        self.expect_closing(TokenKind::End, TokenKind::While, line)?;
        self.code.close_block()?;
        self.code.land_here(exit)
    }

    /// The condition is in the scope of the body's variables.
    pub fn repeat_loop(&mut self, line: u32) -> Fallible {
        let start = self.code.mark_target();
        self.code.open_block(BlockKind::Loop)?;
        self.code.open_block(BlockKind::Plain)?;
        self.advance()?;
        self.statements()?;
        self.expect_closing(TokenKind::Until, TokenKind::Repeat, line)?;
        let again = self.loop_condition()?;
        self.code.close_repeat(again, start)?;
        self.code.close_block()
    }

    pub fn for_loop(&mut self, line: u32) -> Fallible {
        self.code.open_block(BlockKind::Loop)?;
        self.advance()?;
        let name = self.expect_name()?;
        let kind = match self.token.kind {
            TokenKind::Assign => LoopKind::Numeric,
            TokenKind::Comma | TokenKind::In => LoopKind::Generic,
            _ => return Err(Fault::syntax("'=' or 'in' expected")),
        };
        let hidden_count = self.code.declare_loop_state(kind)?;
        self.code.declare(name.symbol)?;
        let (variable_count, test_line) = match kind {
            LoopKind::Numeric => self.numeric_range().map(|()| (1, line)),
            LoopKind::Generic => self.generic_header(hidden_count),
        }?;
        let base = self.code.start_loop_state(kind, hidden_count)?;
        self.expect(TokenKind::Do)?;
        let state = self.code.open_for(kind, base, variable_count)?;
        self.block()?;
        self.code.close_for(state, test_line)?;
        self.expect_closing(TokenKind::End, TokenKind::For, line)?;
        self.code.close_block()
    }

    /// `= start, limit, step`
    fn numeric_range(&mut self) -> Fallible {
        for separator in [TokenKind::Assign, TokenKind::Comma] {
            self.expect(separator)?;
            let mut bound = self.expression()?;
            self.code.push(&mut bound)?;
        }
        let mut step = match self.accept(TokenKind::Comma)? {
            true => self.expression(),
            false => self.code.literal(Literal::Integer(1)),
        }?;
        self.code.push(&mut step).map(drop)
    }

    /// `, b, c in values`. Gives the number of variables, and the line where the values start.
    fn generic_header(&mut self, hidden_count: u32) -> Fallible<(u32, u32)> {
        let mut variable_count = 1;
        while self.accept(TokenKind::Comma)? {
            self.declare_name()?;
            variable_count += 1;
        }
        self.expect(TokenKind::In)?;
        let line = self.line();
        let (mut last, count) = self.expression_list()?;
        self.code.adjust_list(Some(&mut last), count, hidden_count)?;
        Ok((variable_count, line))
    }

    /// Gives the jumps on which the condition is false.
    fn loop_condition(&mut self) -> Fallible<Jumps> {
        let mut condition = self.expression()?;
        self.code.continue_while(&mut condition)
    }
}
