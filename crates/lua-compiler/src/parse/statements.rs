//! Blocks, and the statements that are neither loops nor functions.

use lua_lexer::TokenKind;

use super::Parser;
use crate::error::{Fallible, Fault};
use crate::generate::{Attribute, BlockKind, Expression, Jumps, Name};
use crate::memory::TryPush;

impl Parser<'_> {
    /// Statements up to the end of their block, or up to a `return`.
    pub fn statements(&mut self) -> Fallible {
        while !self.is_at_block_end() {
            let is_last = self.is_at(TokenKind::Return);
            self.statement()?;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    pub fn block(&mut self) -> Fallible {
        self.code.open_block(BlockKind::Plain)?;
        self.statements()?;
        self.code.close_block()
    }

    pub fn is_at_block_end(&self) -> bool {
        self.is_at_scope_end() || self.is_at(TokenKind::Until)
    }

    /// Unlike the other ends of a block, `until` leaves its variables in scope.
    fn is_at_scope_end(&self) -> bool {
        use TokenKind::{Else, ElseIf, End, Eof};
        matches!(self.token.kind, Else | ElseIf | End | Eof)
    }

    fn statement(&mut self) -> Fallible {
        let line = self.line();
        self.descend()?;
        match self.token.kind {
            TokenKind::Semicolon => self.advance(),
            TokenKind::If => self.if_statement(line),
            TokenKind::While => self.while_loop(line),
            TokenKind::Do => self.do_block(line),
            TokenKind::For => self.for_loop(line),
            TokenKind::Repeat => self.repeat_loop(line),
            TokenKind::Function => self.function_statement(line),
            TokenKind::Local => self.local_statement(),
            TokenKind::DoubleColon => self.label(line),
            TokenKind::Return => self.return_statement(),
            TokenKind::Break | TokenKind::Goto => self.jump_statement(None),
            _ => self.call_or_assignment(),
        }?;
        self.code.release_temporaries();
        self.depth -= 1;
        Ok(())
    }

    fn do_block(&mut self, line: u32) -> Fallible {
        self.advance()?;
        self.block()?;
        self.expect_closing(TokenKind::End, TokenKind::Do, line)
    }

    fn if_statement(&mut self, line: u32) -> Fallible {
        let mut exits = Jumps::NONE;
        self.branch(&mut exits)?;
        while self.is_at(TokenKind::ElseIf) {
            self.branch(&mut exits)?;
        }
        if self.accept(TokenKind::Else)? {
            self.block()?;
        }
        self.expect_closing(TokenKind::End, TokenKind::If, line)?;
        self.code.land_here(exits)
    }

    /// `if` or `elseif`, with its block. Adds the jump from its end to `exits`.
    fn branch(&mut self, exits: &mut Jumps) -> Fallible {
        self.advance()?;
        let mut condition = self.expression()?;
        self.expect(TokenKind::Then)?;
        // The condition's own jumps can stand for a leading `break`, and at 5.3 for a `goto`.
        let starts_with_jump =
            self.is_at(TokenKind::Break) || self.is_at(TokenKind::Goto) && !self.code.is_54();
        let mut skip = self.code.continue_if(&mut condition, !starts_with_jump)?;
        self.code.open_block(BlockKind::Plain)?;
        if starts_with_jump {
            self.jump_statement(Some(skip))?;
            while self.accept(TokenKind::Semicolon)? {}
            if self.is_at_scope_end() {
                return self.code.close_block();
            }
            skip = self.code.jump()?;
        }
        self.statements()?;
        self.code.close_block()?;
        if matches!(self.token.kind, TokenKind::Else | TokenKind::ElseIf) {
            let exit = self.code.jump()?;
            *exits = self.code.join(*exits, exit)?;
        }
        self.code.land_here(skip)
    }

    /// `break` or `goto`, by way of existing `jumps` or a new one.
    fn jump_statement(&mut self, mut jumps: Option<Jumps>) -> Fallible {
        let (keyword, mut line) = (self.token, self.line());
        if jumps.is_none() && !self.code.is_54() {
            // At 5.3 the jump belongs to the line of the token before the keyword.
            jumps = Some(self.code.jump()?);
        }
        self.advance()?;
        if keyword.kind == TokenKind::Break {
            let jumps = jumps.map_or_else(|| self.code.jump(), Ok)?;
            return self.code.break_loop(jumps, keyword.start, line);
        }
        if self.code.is_54() {
            line = self.line();
        }
        let name = self.expect_name()?;
        self.code.go_to(name, jumps, line)
    }

    /// 5.3 defines a label before the empty statements that follow it, and 5.4 after them.
    fn label(&mut self, line: u32) -> Fallible {
        self.advance()?;
        let name = self.expect_name()?;
        let early = if self.code.is_54() { None } else { Some(self.define_label(name, line)?) };
        self.expect(TokenKind::DoubleColon)?;
        while matches!(self.token.kind, TokenKind::Semicolon | TokenKind::DoubleColon) {
            self.statement()?;
        }
        let label = early.map_or_else(|| self.define_label(name, line), Ok)?;
        self.code.receive_gotos(label, self.is_at_scope_end())
    }

    fn define_label(&mut self, name: Name, line: u32) -> Fallible<usize> {
        self.code.check_new_label(name)?;
        self.code.define_label(name.symbol, line)
    }

    fn local_statement(&mut self) -> Fallible {
        self.advance()?;
        if self.accept(TokenKind::Function)? {
            return self.local_function();
        }
        self.local_names()?;
        if !self.accept(TokenKind::Assign)? {
            return self.code.initialise_locals(None, 0);
        }
        let (mut last, count) = self.expression_list()?;
        self.code.initialise_locals(Some(&mut last), count)
    }

    fn local_names(&mut self) -> Fallible {
        let mut closes = false;
        for nth in 0.. {
            self.declare_name()?;
            if self.code.is_54() && self.accept(TokenKind::Less)? {
                let attribute = self.attribute(closes)?;
                closes |= attribute == Attribute::Close;
                self.code.set_attribute(nth, attribute);
            }
            if !self.accept(TokenKind::Comma)? {
                break;
            }
        }
        Ok(())
    }

    /// What follows `<`. `closes` says that an earlier name of the list is to be closed.
    fn attribute(&mut self, closes: bool) -> Fallible<Attribute> {
        let span = self.token.start..self.token.end;
        let name = self.expect_name()?;
        self.expect(TokenKind::Greater)?;
        match &**self.code.pool.text(name.symbol) {
            b"const" => Ok(Attribute::Const),
            b"close" if closes => {
                Err(Fault::semantic(&[b"multiple to-be-closed variables in local list"], span))
            }
            b"close" => Ok(Attribute::Close),
            _ => Err(self.code.misuse("unknown attribute '", name, "'")),
        }
    }

    pub fn declare_name(&mut self) -> Fallible {
        let name = self.expect_name()?;
        self.code.declare(name.symbol)
    }

    fn call_or_assignment(&mut self) -> Fallible {
        let name = self.current_name();
        let (first, is_name) = self.suffixed_expression()?;
        if !matches!(self.token.kind, TokenKind::Assign | TokenKind::Comma) {
            return self.code.discard(&first);
        }
        let (start, depth) = (self.places.len(), self.depth);
        self.add_place(first, name.filter(|_| is_name))?;
        while self.accept(TokenKind::Comma)? {
            self.further_place(start)?;
        }
        self.expect(TokenKind::Assign)?;
        let (mut last, count) = self.expression_list()?;
        self.code.store_list(&self.places[start..], &mut last, count)?;
        self.places.truncate(start);
        self.depth = depth;
        Ok(())
    }

    /// The next place of the assignment whose places begin at `start`.
    fn further_place(&mut self, start: usize) -> Fallible {
        let name = self.current_name();
        let (place, is_name) = self.suffixed_expression()?;
        self.code.protect_from(&place, &mut self.places[start..])?;
        // Each place counts as a level of nesting: at 5.4 until the statement ends.
        if self.code.is_54() {
            self.descend()?;
        } else {
            self.check_depth(self.depth + self.places.len() - start)?;
        }
        self.add_place(place, name.filter(|_| is_name))
    }

    fn add_place(&mut self, place: Expression, bare_name: Option<Name>) -> Fallible {
        match bare_name {
            Some(name) => self.code.check_assignable(name)?,
            None if !place.is_place() => return Err(Fault::syntax("syntax error")),
            None => {}
        }
        self.places.try_push(place)
    }
}
