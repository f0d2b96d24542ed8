//! Calls, returns and `...`: wherever the number of values is not always one.

use lua_bytecode::OpCode;

use super::expression::Value;
use super::{Expression, Generator, Register};
use crate::error::{Fallible, Fault};
use crate::pool::Symbol;

/// A number of values.
#[derive(Clone, Copy)]
pub(super) enum Count {
    Exactly(u32),
    /// However many there are at run time.
    All,
}

impl Count {
    fn encode(self) -> u32 {
        match self {
            Count::Exactly(count) => count + 1,
            Count::All => 0,
        }
    }
}

impl Generator {
    pub fn vararg(&mut self) -> Fallible<Expression> {
        if !self.function.is_vararg {
            return Err(Fault::syntax("cannot use '...' outside a vararg function"));
        }
        Ok(Value::Vararg(self.emit_abc(OpCode::Vararg, 0, 1, 0)?).into())
    }

    /// Pushes `object.name` and then `object`, ready for the other arguments.
    pub fn method(&mut self, object: &mut Expression, name: Symbol) -> Fallible<Register> {
        let mut key = self.string(name)?;
        let source = self.in_register(object)?;
        self.release(source);
        let function = self.reserve(2)?;
        let key = self.operand(&mut key)?;
        self.emit_abc(OpCode::Method, function.0, source.0, key.encode())?;
        self.release_operand(key);
        Ok(function)
    }

    /// Calls the value in `function`. All arguments have been pushed, except the `last`.
    pub fn call(
        &mut self,
        function: Register,
        last: Option<&mut Expression>,
        line: u32,
    ) -> Fallible<Expression> {
        let arguments = self.finish_list(function.plus(1), last)?;
        let results = Count::Exactly(1);
        let pc = self.emit_abc(OpCode::Call, function.0, arguments.encode(), results.encode())?;
        self.blame_line(line);
        self.function.free = function.plus(1);
        Ok(Value::Call(pc).into())
    }

    /// Makes a statement of an expression, which must be a call.
    pub fn discard(&mut self, expression: &Expression) -> Fallible {
        match expression.value {
            Value::Call(_) => self.expand(expression, Count::Exactly(0)),
            _ => Err(Fault::syntax("syntax error")),
        }
    }

    pub fn return_nothing(&mut self) -> Fallible {
        self.emit_abc(OpCode::Return, 0, Count::Exactly(0).encode(), 0).map(drop)
    }

    /// Returns `count` expressions, all pushed except the `last`.
    pub fn return_list(&mut self, last: &mut Expression, count: u32) -> Fallible {
        let mut first = self.function.first_temporary;
        let values = if count == 1 && !last.is_multiple() {
            first = self.in_register(last)?;
            Count::Exactly(1)
        } else {
            self.finish_list(first, Some(last))?
        };
        if let (Value::Call(pc), 1) = (last.value, count)
            && !self.has_variable_to_close()
        {
            self.amend(pc, |call| call.with_opcode(OpCode::TailCall));
        }
        self.emit_abc(OpCode::Return, first.0, values.encode(), 0).map(drop)
    }

    /// Leaves exactly `wanted` values in registers, from a list of `count` expressions of which all
    /// but the `last` have been pushed.
    pub fn adjust_list(
        &mut self,
        last: Option<&mut Expression>,
        count: u32,
        wanted: u32,
    ) -> Fallible {
        let missing = wanted.saturating_sub(count);
        match last {
            Some(last) if last.is_multiple() => {
                self.expand(last, Count::Exactly((wanted + 1).saturating_sub(count)))?;
                self.reserve(missing)?;
            }
            _ => {
                if let Some(last) = last {
                    self.push(last)?;
                }
                if missing > 0 {
                    let first = self.reserve(missing)?;
                    self.load_nil(first, missing)?;
                }
            }
        }
        self.function.free.0 -= count.saturating_sub(wanted);
        Ok(())
    }

    /// Sets how many values a call or `...` gives. Only the first has a register reserved.
    pub(super) fn expand(&mut self, expression: &Expression, count: Count) -> Fallible {
        match expression.value {
            Value::Call(pc) => self.amend(pc, |call| call.with_c(count.encode())),
            Value::Vararg(pc) => {
                let first = self.reserve(1)?;
                self.amend(pc, |vararg| vararg.with_a(first.0).with_b(count.encode()));
            }
            _ => {}
        }
        Ok(())
    }

    /// Adds all the values of `last` to a list that starts at `first`, and counts the list.
    fn finish_list(&mut self, first: Register, last: Option<&mut Expression>) -> Fallible<Count> {
        if let Some(last) = last {
            if last.is_multiple() {
                return self.expand(last, Count::All).map(|()| Count::All);
            }
            self.push(last)?;
        }
        Ok(Count::Exactly(self.function.free.0 - first.0))
    }
}
