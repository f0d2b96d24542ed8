//! Expressions whose code is not yet complete.
//!
//! The last step of an expression is put off until its context says what is wanted: a value in a
//! given register, an operand, a condition, or a place to store into. That is how one pass avoids
//! needless moves.

use lua_bytecode::{Instruction, OpCode, Operand};

use super::jumps::UNDECIDED;
use super::{Generator, Jumps, Pc, Register};
use crate::error::Fallible;
use crate::pool::{Literal, Symbol};

#[derive(Clone, Copy)]
pub(crate) struct Expression {
    /// The value, if control falls out of the code so far.
    pub(super) value: Value,
    /// Jumps out of `and` and `or` on which the whole expression is true.
    pub(super) if_true: Jumps,
    /// Jumps on which it is false.
    pub(super) if_false: Jumps,
}

#[derive(Clone, Copy)]
pub(super) enum Value {
    /// A literal that is not among the function's constants yet. It is never a string.
    Literal(Literal),
    /// One of the function's constants.
    Constant(u32),
    /// A local variable, which may yet be stored into.
    Local(Register),
    Upvalue(u8),
    Field {
        table: Table,
        key: Operand,
    },
    /// A finished value.
    Register(Register),
    /// The result of an instruction whose destination is still open.
    Pending(Pc),
    /// A boolean: whether this one jump is taken.
    Comparison(Jumps),
    /// A call whose number of results is still open.
    Call(Pc),
    /// `...`, whose destination and number of values are still open.
    Vararg(Pc),
}

/// Where the table of a field is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Table {
    Register(Register),
    Upvalue(u8),
}

impl From<Value> for Expression {
    #[inline]
    fn from(value: Value) -> Expression {
        Expression { value, if_true: Jumps::NONE, if_false: Jumps::NONE }
    }
}

impl Expression {
    /// Whether this can be assigned to.
    pub fn is_place(&self) -> bool {
        matches!(self.value, Value::Local(_) | Value::Upvalue(_) | Value::Field { .. })
    }

    /// Whether this may have any number of values.
    pub(super) fn is_multiple(&self) -> bool {
        matches!(self.value, Value::Call(_) | Value::Vararg(_))
    }

    #[inline]
    pub(super) fn has_jumps(&self) -> bool {
        !(self.if_true.is_empty() && self.if_false.is_empty())
    }
}

impl Generator {
    /// A string joins the constants as soon as it is read; the rest may yet be folded away.
    #[inline]
    pub fn literal(&mut self, literal: Literal) -> Fallible<Expression> {
        Ok(match literal {
            Literal::String(_) => Value::Constant(self.constant(literal)?).into(),
            _ => Value::Literal(literal).into(),
        })
    }

    pub fn string(&mut self, text: Symbol) -> Fallible<Expression> {
        self.literal(Literal::String(text))
    }

    /// The value of `expression`, if it is known now.
    pub(super) fn known_value(&self, expression: &Expression) -> Option<Literal> {
        match expression.value {
            _ if expression.has_jumps() => None,
            Value::Literal(literal) => Some(literal),
            Value::Constant(index) => Some(self.function.constants[index as usize]),
            _ => None,
        }
    }

    /// Turns a variable into its value, and a call or `...` into its first value.
    #[inline]
    pub fn read(&mut self, expression: &mut Expression) -> Fallible {
        expression.value = match expression.value {
            Value::Local(register) => Value::Register(register),
            Value::Upvalue(index) => {
                Value::Pending(self.emit_abc(OpCode::GetUpval, 0, index.into(), 0)?)
            }
            Value::Field { table, key } => Value::Pending(self.read_field(table, key)?),
            Value::Call(pc) => Value::Register(Register(self.instruction(pc).a())),
            Value::Vararg(pc) => {
                self.amend(pc, |vararg| vararg.with_b(2));
                Value::Pending(pc)
            }
            _ => return Ok(()),
        };
        Ok(())
    }

    fn read_field(&mut self, table: Table, key: Operand) -> Fallible<Pc> {
        self.release_operand(key);
        if let Table::Register(register) = table {
            self.release(register);
        }
        let (opcode, table) = match self.skip_copy(table) {
            Table::Register(register) => (OpCode::GetTable, register.0),
            Table::Upvalue(index) => (OpCode::GetTabUp, index.into()),
        };
        self.emit_abc(opcode, 0, table, key.encode())
    }

    /// Puts the value in a newly reserved register.
    pub fn push(&mut self, expression: &mut Expression) -> Fallible<Register> {
        self.read(expression)?;
        self.release_value(expression);
        let register = self.reserve(1)?;
        self.deliver(expression, register)?;
        Ok(register)
    }

    /// Puts the value in a register, unless it is in one.
    #[inline]
    pub(super) fn in_register(&mut self, expression: &mut Expression) -> Fallible<Register> {
        self.read(expression)?;
        match expression.value {
            Value::Register(register) if !expression.has_jumps() => Ok(register),
            // The values that the jumps carry must not overwrite a variable.
            Value::Register(register) if register >= self.function.first_temporary => {
                self.deliver(expression, register).map(|()| register)
            }
            _ => self.push(expression),
        }
    }

    /// Reads the value and gathers its jumps, leaving a literal as it is.
    #[inline]
    pub fn evaluate(&mut self, expression: &mut Expression) -> Fallible {
        if expression.has_jumps() {
            self.in_register(expression).map(drop)
        } else {
            self.read(expression)
        }
    }

    /// Makes the value a register or a constant that an instruction can name.
    pub(super) fn operand(&mut self, expression: &mut Expression) -> Fallible<Operand> {
        if !expression.has_jumps() {
            if let Value::Literal(literal) = expression.value {
                expression.value = Value::Constant(self.constant(literal)?);
            }
            if let Value::Constant(index) = expression.value
                && let Ok(index) = u8::try_from(index)
            {
                return Ok(Operand::Constant(index));
            }
        }
        self.in_register(expression).map(Register::operand)
    }

    #[inline]
    pub(super) fn release_value(&mut self, expression: &Expression) {
        if let Value::Register(register) = expression.value {
            self.release(register);
        }
    }

    /// Puts a value that has been [read](Self::read) in `register`, on every path.
    #[inline]
    pub(super) fn deliver(&mut self, expression: &mut Expression, register: Register) -> Fallible {
        self.load(expression.value, register)?;
        if expression.has_jumps() || matches!(expression.value, Value::Comparison(_)) {
            self.gather(expression, register)?;
        }
        *expression = Value::Register(register).into();
        Ok(())
    }

    /// Puts a value that has been read in `register`, on the path that falls through.
    #[inline]
    fn load(&mut self, value: Value, register: Register) -> Fallible {
        match value {
            Value::Pending(pc) => self.amend(pc, |instruction| instruction.with_a(register.0)),
            Value::Register(source) if source != register => {
                self.emit_abc(OpCode::Move, register.0, source.0, 0)?;
            }
            Value::Constant(index) => self.load_constant(register, index)?,
            Value::Literal(literal) => self.load_literal(literal, register)?,
            _ => {}
        }
        Ok(())
    }

    fn load_literal(&mut self, literal: Literal, register: Register) -> Fallible {
        match literal {
            Literal::Nil => self.load_nil(register, 1),
            Literal::Boolean(value) => {
                self.emit_abc(OpCode::LoadBool, register.0, value.into(), 0).map(drop)
            }
            _ => {
                let index = self.constant(literal)?;
                self.load_constant(register, index)
            }
        }
    }

    /// Brings the jumps of `expression` back here, each with its value in `register`.
    fn gather(&mut self, expression: &Expression, register: Register) -> Fallible {
        let Expression { value, mut if_true, if_false } = *expression;
        if let Value::Comparison(jump) = value {
            if_true = self.join(if_true, jump)?;
        }
        let mut booleans = None;
        if self.lacks_value(if_true) || self.lacks_value(if_false) {
            let falls_to_false = matches!(value, Value::Comparison(_));
            let over = if falls_to_false { Jumps::NONE } else { self.jump()? };
            let load_false = self.emit_abc(OpCode::LoadBool, register.0, 0, 1)?;
            let load_true = self.emit_abc(OpCode::LoadBool, register.0, 1, 0)?;
            booleans = Some((load_false, load_true));
            self.land_here(over)?;
        }
        let end = self.mark_target();
        let (load_false, load_true) = booleans.unwrap_or((end, end));
        self.settle(if_false, load_false, Some((register, end)))?;
        self.settle(if_true, load_true, Some((register, end)))
    }

    /// A register that holds the falling-through value, free for reuse by the next instruction.
    pub(super) fn briefly_in_register(&mut self, value: Value) -> Fallible<Register> {
        let register = match value {
            Value::Register(register) => register,
            _ => self.reserve(1)?,
        };
        self.load(value, register)?;
        self.release(register);
        Ok(register)
    }

    /// Goes on only if the truth of `expression` is `truth`. Gives the jumps taken otherwise,
    /// which also stay in the expression.
    pub fn continue_if(&mut self, expression: &mut Expression, truth: bool) -> Fallible<Jumps> {
        self.read(expression)?;
        let exit = match expression.value {
            Value::Comparison(jump) => {
                if truth {
                    self.invert(jump);
                }
                jump
            }
            Value::Literal(literal) if literal.is_truthy() == truth => Jumps::NONE,
            Value::Constant(_) if truth => Jumps::NONE,
            value => self.jump_if_truth(value, !truth)?,
        };
        let Expression { if_true, if_false, .. } = expression;
        let (staying, leaving) = if truth { (if_true, if_false) } else { (if_false, if_true) };
        *leaving = self.join(*leaving, exit)?;
        self.land_here(std::mem::take(staying))?;
        Ok(*leaving)
    }

    /// Goes on only if `expression`, the whole condition of a loop, is true.
    pub fn continue_while(&mut self, expression: &mut Expression) -> Fallible<Jumps> {
        if let Value::Literal(literal @ Literal::Nil) = &mut expression.value {
            *literal = Literal::Boolean(false);
        }
        self.continue_if(expression, true)
    }

    fn jump_if_truth(&mut self, value: Value, truth: bool) -> Fallible<Jumps> {
        if let Value::Pending(pc) = value
            && let negation = self.instruction(pc)
            && negation.opcode() == OpCode::Not
        {
            // It is the last instruction; test its operand the other way round instead.
            self.retract();
            return self.jump_if(Instruction::abc(OpCode::Test, negation.b(), 0, (!truth).into()));
        }
        let register = self.briefly_in_register(value)?;
        self.jump_if(Instruction::abc(OpCode::TestSet, UNDECIDED, register.0, truth.into()))
    }
}
