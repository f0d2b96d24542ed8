//! Unary and binary operators, with the folding of constants.
//!
//! A binary operator is handled in two steps, since the left operand must be out of the way before
//! the code of the right one starts.

use lua_bytecode::{Instruction, OpCode, Operand};
use lua_number::{ArithOp, Number, arith};

use super::expression::Value;
use super::{Expression, Generator};
use crate::error::Fallible;
use crate::pool::Literal;

#[derive(Clone, Copy)]
pub(crate) enum Unary {
    /// `-` or `~`.
    Arithmetic(ArithOp),
    Not,
    Length,
}

#[derive(Clone, Copy)]
pub(crate) enum Binary {
    Arithmetic(ArithOp),
    Concat,
    Equal,
    NotEqual,
    /// `Lt` or `Le`, with the operands as written or, for `>` and `>=`, swapped.
    Order {
        opcode: OpCode,
        swapped: bool,
    },
    And,
    Or,
}

impl Generator {
    /// Applies `operator`, which stands on `line`, to `operand`.
    pub fn unary(&mut self, operator: Unary, operand: &mut Expression, line: u32) -> Fallible {
        let opcode = match operator {
            Unary::Not => return self.negate(operand),
            Unary::Length => OpCode::Len,
            Unary::Arithmetic(operation) => {
                if let Some(folded) = self.fold(operation, operand, operand) {
                    operand.value = folded;
                    return Ok(());
                }
                opcode_of(operation)
            }
        };
        let register = self.in_register(operand)?;
        self.release(register);
        operand.value = Value::Pending(self.emit_abc(opcode, 0, register.0, 0)?);
        self.blame_line(line);
        Ok(())
    }

    /// Deals with the left operand. `ends_line` says that the right one starts on a later line.
    pub fn before_right_operand(
        &mut self,
        operator: Binary,
        left: &mut Expression,
        ends_line: bool,
    ) -> Fallible {
        let is_traced = ends_line && self.is_54();
        match operator {
            Binary::And => self.continue_if(left, true).map(drop),
            Binary::Or => self.continue_if(left, false).map(drop),
            Binary::Concat => self.push(left).map(drop),
            // A numeral waits, since it may be folded.
            Binary::Arithmetic(_) if numeral(left).is_some() => Ok(()),
            Binary::Arithmetic(_) if self.is_54() => self.in_register(left).map(drop),
            // The reference 5.4 loads a constant here, which a line hook can see.
            Binary::Order { .. } if is_traced && !numeral(left).is_some_and(is_immediate) => {
                self.in_register(left).map(drop)
            }
            _ => self.operand(left).map(drop),
        }
    }

    /// Applies `operator`, which stands on `line`, and leaves the result in `left`.
    pub fn binary(
        &mut self,
        operator: Binary,
        left: &mut Expression,
        right: &mut Expression,
        line: u32,
    ) -> Fallible {
        match operator {
            Binary::And | Binary::Or => {
                // One of the left operand's lists is empty by now.
                self.read(right)?;
                right.if_true = self.join(right.if_true, left.if_true)?;
                right.if_false = self.join(right.if_false, left.if_false)?;
                *left = *right;
                Ok(())
            }
            Binary::Arithmetic(operation) => self.arithmetic(operation, left, right, line),
            Binary::Concat => self.concatenate(left, right, line),
            Binary::Equal | Binary::NotEqual => {
                let wanted = matches!(operator, Binary::Equal);
                let (b, c) = self.operands(left, right)?;
                self.compare(Instruction::abc(OpCode::Eq, wanted.into(), b, c), left)
            }
            Binary::Order { opcode, swapped } => {
                let (b, c) = self.operands(left, right)?;
                let (b, c) = if swapped { (c, b) } else { (b, c) };
                self.compare(Instruction::abc(opcode, 1, b, c), left)
            }
        }
    }

    /// Encodes both operands and releases their registers.
    fn operands(&mut self, left: &mut Expression, right: &mut Expression) -> Fallible<(u32, u32)> {
        let right = self.operand(right)?;
        let left = self.operand(left)?;
        self.release_operand(right);
        self.release_operand(left);
        Ok((Operand::encode(left), Operand::encode(right)))
    }

    fn compare(&mut self, test: Instruction, result: &mut Expression) -> Fallible {
        result.value = Value::Comparison(self.jump_if(test)?);
        Ok(())
    }

    fn arithmetic(
        &mut self,
        operation: ArithOp,
        left: &mut Expression,
        right: &mut Expression,
        line: u32,
    ) -> Fallible {
        if let Some(folded) = self.fold(operation, left, right) {
            left.value = folded;
            return Ok(());
        }
        if self.is_54() && line != self.line {
            self.load_as_traced(operation, left, right)?;
        }
        let (b, c) = self.operands(left, right)?;
        left.value = Value::Pending(self.emit_abc(opcode_of(operation), 0, b, c)?);
        self.blame_line(line);
        Ok(())
    }

    /// The reference 5.4 takes fewer constants as operands and loads the others. When an operation
    /// spans lines a hook can see those loads, so they are emitted here too.
    fn load_as_traced(
        &mut self,
        operation: ArithOp,
        left: &mut Expression,
        right: &mut Expression,
    ) -> Fallible {
        use ArithOp::{Add, BitAnd, BitOr, BitXor, Mul, ShiftLeft, ShiftRight};
        let is_operand = |expression: &Expression| match (operation, numeral(expression)) {
            (_, None) => false,
            (ShiftLeft | ShiftRight, Some(Number::Integer(count))) => is_immediate(count.into()),
            (_, Some(number)) => !operation.is_bitwise() || matches!(number, Number::Integer(_)),
        };
        let may_swap = matches!(operation, Add | Mul | BitAnd | BitOr | BitXor | ShiftLeft);
        if may_swap && is_operand(left) {
            return self.in_register(right).map(drop);
        }
        if !is_operand(right) {
            self.in_register(right)?;
        }
        self.in_register(left).map(drop)
    }

    /// The result of an operation on numerals, unless it fails or cannot be a [`Literal`].
    fn fold(&self, operation: ArithOp, left: &Expression, right: &Expression) -> Option<Value> {
        let (left, right) = (numeral(left)?, numeral(right)?);
        let divides = matches!(operation, ArithOp::Div | ArithOp::FloorDiv | ArithOp::Mod);
        if divides && right.to_float() == 0.0 {
            return None;
        }
        match arith(self.level, operation, left, right).ok()? {
            Number::Float(result) if result.is_nan() || result == 0.0 => None,
            result => Some(Value::Literal(result.into())),
        }
    }

    /// The operator is right associative, so a chain widens one instruction leftwards.
    fn concatenate(
        &mut self,
        left: &mut Expression,
        right: &mut Expression,
        line: u32,
    ) -> Fallible {
        let first = self.in_register(left)?;
        self.evaluate(right)?;
        let pc = match right.value {
            Value::Pending(pc) if self.instruction(pc).opcode() == OpCode::Concat => {
                self.amend(pc, |concat| concat.with_b(first.0));
                pc
            }
            _ => {
                let last = self.push(right)?;
                self.release(last);
                let pc = self.emit_abc(OpCode::Concat, 0, first.0, last.0)?;
                self.blame_line(line);
                pc
            }
        };
        self.release(first);
        left.value = Value::Pending(pc);
        Ok(())
    }

    fn negate(&mut self, operand: &mut Expression) -> Fallible {
        self.read(operand)?;
        let boolean = |value| Value::Literal(Literal::Boolean(value));
        match operand.value {
            Value::Literal(literal) => operand.value = boolean(!literal.is_truthy()),
            Value::Constant(_) => operand.value = boolean(false),
            Value::Comparison(jump) => self.invert(jump),
            value => {
                let register = self.briefly_in_register(value)?;
                operand.value = Value::Pending(self.emit_abc(OpCode::Not, 0, register.0, 0)?);
            }
        }
        std::mem::swap(&mut operand.if_true, &mut operand.if_false);
        self.drop_values(operand.if_true);
        self.drop_values(operand.if_false);
        Ok(())
    }
}

fn numeral(expression: &Expression) -> Option<Number> {
    match expression.value {
        Value::Literal(literal) if !expression.has_jumps() => literal.number(),
        _ => None,
    }
}

/// Whether the reference 5.4 has room for `number` inside an instruction.
fn is_immediate(number: Number) -> bool {
    matches!(number.to_integer(), Some(-127..=128))
}

fn opcode_of(operation: ArithOp) -> OpCode {
    match operation {
        ArithOp::Add => OpCode::Add,
        ArithOp::Sub => OpCode::Sub,
        ArithOp::Mul => OpCode::Mul,
        ArithOp::Mod => OpCode::Mod,
        ArithOp::Pow => OpCode::Pow,
        ArithOp::Div => OpCode::Div,
        ArithOp::FloorDiv => OpCode::IDiv,
        ArithOp::BitAnd => OpCode::BAnd,
        ArithOp::BitOr => OpCode::BOr,
        ArithOp::BitXor => OpCode::BXor,
        ArithOp::ShiftLeft => OpCode::Shl,
        ArithOp::ShiftRight => OpCode::Shr,
        ArithOp::Neg => OpCode::Unm,
        ArithOp::BitNot => OpCode::BNot,
    }
}
