//! Expressions, by precedence climbing.
//!
//! Operators of equal or falling precedence are a loop, so only true nesting uses the stack.

use lua_bytecode::OpCode;
use lua_lexer::TokenKind;
use lua_number::ArithOp;

use super::Parser;
use crate::error::{Fallible, Fault};
use crate::generate::{Binary, Constructor, Expression, Register, Unary};
use crate::pool::Literal;

/// How tightly operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Lowest,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Concat,
    Sum,
    Product,
    Unary,
    Power,
}

impl Precedence {
    /// What an operator must exceed to continue the right operand. `..` and `^` continue their own.
    fn on_the_right(self) -> Precedence {
        match self {
            Precedence::Concat => Precedence::Shift,
            Precedence::Power => Precedence::Unary,
            left_associative => left_associative,
        }
    }
}

#[inline]
fn unary_operator(kind: TokenKind) -> Option<Unary> {
    Some(match kind {
        TokenKind::Minus => Unary::Arithmetic(ArithOp::Neg),
        TokenKind::Tilde => Unary::Arithmetic(ArithOp::BitNot),
        TokenKind::Not => Unary::Not,
        TokenKind::Hash => Unary::Length,
        _ => return None,
    })
}

#[inline]
fn binary_operator(kind: TokenKind) -> Option<(Binary, Precedence)> {
    use Binary::Arithmetic;
    let order = |opcode, swapped| (Binary::Order { opcode, swapped }, Precedence::Comparison);
    Some(match kind {
        TokenKind::Or => (Binary::Or, Precedence::Or),
        TokenKind::And => (Binary::And, Precedence::And),
        TokenKind::Equal => (Binary::Equal, Precedence::Comparison),
        TokenKind::NotEqual => (Binary::NotEqual, Precedence::Comparison),
        TokenKind::Less => order(OpCode::Lt, false),
        TokenKind::LessEqual => order(OpCode::Le, false),
        TokenKind::Greater => order(OpCode::Lt, true),
        TokenKind::GreaterEqual => order(OpCode::Le, true),
        TokenKind::Pipe => (Arithmetic(ArithOp::BitOr), Precedence::BitOr),
        TokenKind::Tilde => (Arithmetic(ArithOp::BitXor), Precedence::BitXor),
        TokenKind::Ampersand => (Arithmetic(ArithOp::BitAnd), Precedence::BitAnd),
        TokenKind::ShiftLeft => (Arithmetic(ArithOp::ShiftLeft), Precedence::Shift),
        TokenKind::ShiftRight => (Arithmetic(ArithOp::ShiftRight), Precedence::Shift),
        TokenKind::Concat => (Binary::Concat, Precedence::Concat),
        TokenKind::Plus => (Arithmetic(ArithOp::Add), Precedence::Sum),
        TokenKind::Minus => (Arithmetic(ArithOp::Sub), Precedence::Sum),
        TokenKind::Star => (Arithmetic(ArithOp::Mul), Precedence::Product),
        TokenKind::Slash => (Arithmetic(ArithOp::Div), Precedence::Product),
        TokenKind::DoubleSlash => (Arithmetic(ArithOp::FloorDiv), Precedence::Product),
        TokenKind::Percent => (Arithmetic(ArithOp::Mod), Precedence::Product),
        TokenKind::Caret => (Arithmetic(ArithOp::Pow), Precedence::Power),
        _ => return None,
    })
}

impl Parser<'_> {
    #[inline]
    pub fn expression(&mut self) -> Fallible<Expression> {
        self.operation(Precedence::Lowest)
    }

    /// Pushes all but the last of a list of expressions. Gives the last, and how many there are.
    pub fn expression_list(&mut self) -> Fallible<(Expression, u32)> {
        let (mut last, mut count) = (self.expression()?, 1);
        while self.accept(TokenKind::Comma)? {
            self.code.push(&mut last)?;
            last = self.expression()?;
            count += 1;
        }
        Ok((last, count))
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn operation(&mut self, floor: Precedence) -> Fallible<Expression> {
        self.descend()?;
        let mut left = match unary_operator(self.token.kind) {
            Some(operator) => self.unary(operator),
            None => self.operand(),
        }?;
        while let Some((operator, precedence)) = binary_operator(self.token.kind)
            && precedence > floor
        {
            self.binary(operator, precedence, &mut left)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn unary(&mut self, operator: Unary) -> Fallible<Expression> {
        let line = self.line();
        self.advance()?;
        let mut operand = self.operation(Precedence::Unary)?;
        self.code.unary(operator, &mut operand, line).map(|()| operand)
    }

    fn binary(&mut self, operator: Binary, rank: Precedence, left: &mut Expression) -> Fallible {
        let line = self.line();
        self.advance()?;
        self.code.before_right_operand(operator, left, self.line() != line)?;
        let mut right = self.operation(rank.on_the_right())?;
        self.code.binary(operator, left, &mut right, line)
    }

    #[inline]
    fn operand(&mut self) -> Fallible<Expression> {
        let operand = match self.token.kind {
            TokenKind::Number => self.code.literal(self.lexer.number().into()),
            TokenKind::String => self.code.string(self.token.symbol),
            TokenKind::Nil => self.code.literal(Literal::Nil),
            TokenKind::True => self.code.literal(Literal::Boolean(true)),
            TokenKind::False => self.code.literal(Literal::Boolean(false)),
            TokenKind::Ellipsis => self.code.vararg(),
            TokenKind::LeftBrace => return self.constructor(),
            TokenKind::Function => return self.anonymous_function(),
            _ => return self.suffixed_expression().map(|(expression, _)| expression),
        }?;
        self.advance().map(|()| operand)
    }

    /// A name or a parenthesised expression, then any fields and calls. Also says whether it is
    /// nothing but a name.
    pub fn suffixed_expression(&mut self) -> Fallible<(Expression, bool)> {
        let first_line = self.line();
        let mut is_name = self.is_at(TokenKind::Name);
        let mut expression = if is_name { self.variable() } else { self.parenthesised() }?;
        loop {
            match self.token.kind {
                TokenKind::Dot => self.field(&mut expression),
                TokenKind::LeftBracket => self.index(&mut expression),
                TokenKind::Colon
                | TokenKind::LeftParen
                | TokenKind::LeftBrace
                | TokenKind::String => self.call(&mut expression, first_line),
                _ => return Ok((expression, is_name)),
            }?;
            is_name = false;
        }
    }

    pub fn variable(&mut self) -> Fallible<Expression> {
        let name = self.expect_name()?;
        self.code.resolve(name.symbol)
    }

    fn parenthesised(&mut self) -> Fallible<Expression> {
        let line = self.line();
        if !self.accept(TokenKind::LeftParen)? {
            return Err(Fault::syntax("unexpected symbol"));
        }
        let mut inner = self.expression()?;
        self.expect_closing(TokenKind::RightParen, TokenKind::LeftParen, line)?;
        self.code.read(&mut inner).map(|()| inner)
    }

    /// `.name`, or `:name` in the name of a function.
    pub fn field(&mut self, table: &mut Expression) -> Fallible {
        self.code.before_key(table)?;
        self.advance()?;
        let name = self.expect_name()?;
        self.code.field(table, name.symbol)
    }

    fn index(&mut self, table: &mut Expression) -> Fallible {
        self.code.before_key(table)?;
        let mut key = self.bracketed_key()?;
        self.code.index(table, &mut key)
    }

    fn bracketed_key(&mut self) -> Fallible<Expression> {
        self.advance()?;
        let mut key = self.expression()?;
        self.code.evaluate(&mut key)?;
        self.expect(TokenKind::RightBracket).map(|()| key)
    }

    /// A call belongs to the `first_line` of the whole expression at 5.3, and to that of its
    /// arguments at 5.4.
    fn call(&mut self, callee: &mut Expression, first_line: u32) -> Fallible {
        let function = self.callee(callee)?;
        let line = if self.code.is_54() { self.line() } else { first_line };
        let mut last = match self.token.kind {
            TokenKind::LeftParen => self.arguments(line),
            TokenKind::LeftBrace | TokenKind::String => self.operand().map(Some),
            _ => Err(Fault::syntax("function arguments expected")),
        }?;
        *callee = self.code.call(function, last.as_mut(), line)?;
        Ok(())
    }

    fn callee(&mut self, expression: &mut Expression) -> Fallible<Register> {
        if !self.accept(TokenKind::Colon)? {
            return self.code.push(expression);
        }
        let name = self.expect_name()?;
        self.code.method(expression, name.symbol)
    }

    /// Pushes all but the last argument, and gives that.
    fn arguments(&mut self, line: u32) -> Fallible<Option<Expression>> {
        self.advance()?;
        let is_empty = self.is_at(TokenKind::RightParen);
        let last = if is_empty { None } else { Some(self.expression_list()?.0) };
        self.expect_closing(TokenKind::RightParen, TokenKind::LeftParen, line).map(|()| last)
    }

    fn constructor(&mut self) -> Fallible<Expression> {
        let line = self.line();
        let mut constructor = self.code.open_constructor()?;
        self.advance()?;
        while !self.is_at(TokenKind::RightBrace) {
            self.constructor_field(&mut constructor)?;
            if !matches!(self.token.kind, TokenKind::Comma | TokenKind::Semicolon) {
                break;
            }
            self.advance()?;
        }
        self.expect_closing(TokenKind::RightBrace, TokenKind::LeftBrace, line)?;
        self.code.close_constructor(&mut constructor)
    }

    #[inline]
    fn constructor_field(&mut self, constructor: &mut Constructor) -> Fallible {
        self.code.before_field(constructor)?;
        let mut key = if self.is_at(TokenKind::Name) && self.peek()? == TokenKind::Assign {
            let name = self.expect_name()?;
            self.code.string(name.symbol)
        } else if self.is_at(TokenKind::LeftBracket) {
            self.bracketed_key()
        } else {
            return self.expression().map(|item| constructor.add_item(item));
        }?;
        self.expect(TokenKind::Assign)?;
        let key = self.code.key(&mut key)?;
        let mut value = self.expression()?;
        self.code.keyed_field(constructor, key, &mut value)
    }
}
