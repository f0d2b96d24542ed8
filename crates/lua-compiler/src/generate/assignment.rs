//! Stores, alone and several at once.
//!
//! A multiple assignment evaluates all its values and then stores them from right to left.

use lua_bytecode::OpCode;

use super::expression::{Table, Value};
use super::{Expression, Generator, Register};
use crate::error::{Fallible, Fault};

impl Generator {
    pub fn store(&mut self, place: &Expression, value: &mut Expression) -> Fallible {
        match place.value {
            Value::Local(register) => {
                self.read(value)?;
                self.keep_traced_copy(value)?;
                self.release_value(value);
                return self.deliver(value, register);
            }
            Value::Upvalue(index) => {
                let source = self.in_register(value)?;
                self.emit_abc(OpCode::SetUpval, source.0, index.into(), 0)?;
            }
            Value::Field { table, key } => {
                let source = self.operand(value)?;
                let (opcode, table) = match self.skip_copy(table) {
                    Table::Register(register) => (OpCode::SetTable, register.0),
                    Table::Upvalue(index) => (OpCode::SetTabUp, index.into()),
                };
                self.emit_abc(opcode, table, key.encode(), source.encode())?;
            }
            _ => return Err(Fault::syntax("syntax error")),
        }
        self.release_value(value);
        Ok(())
    }

    /// The reference 5.4 concatenates in place and then copies. When that copy is on a later line
    /// a hook can see it, so it is emitted here too.
    fn keep_traced_copy(&mut self, value: &mut Expression) -> Fallible {
        if let Value::Pending(pc) = value.value
            && self.is_54()
            && self.instruction(pc).opcode() == OpCode::Concat
            && self.function.lines[pc.index()] != self.line
        {
            let register = self.reserve(1)?;
            self.amend(pc, |concat| concat.with_a(register.0));
            value.value = Value::Register(register);
        }
        Ok(())
    }

    /// Assigns a list of `count` expressions, all pushed except the `last`, to `places`.
    pub fn store_list(
        &mut self,
        mut places: &[Expression],
        last: &mut Expression,
        count: u32,
    ) -> Fallible {
        match places.split_last() {
            Some((place, others)) if places.len() == count as usize => {
                self.store(place, last)?;
                places = others;
            }
            _ => self.adjust_list(Some(last), count, places.len() as u32)?,
        }
        places.iter().rev().try_for_each(|place| {
            let top = Register(self.function.free.0 - 1);
            self.store(place, &mut Value::Register(top).into())
        })
    }

    /// `place` is stored into before the `earlier` places of its assignment. If it is a variable
    /// that they use as a table or a key, they get a copy of its present value.
    pub fn protect_from(&mut self, place: &Expression, earlier: &mut [Expression]) -> Fallible {
        let (variable, opcode, source) = match place.value {
            Value::Local(register) => (Table::Register(register), OpCode::Move, register.0),
            Value::Upvalue(index) => (Table::Upvalue(index), OpCode::GetUpval, index.into()),
            _ => return Ok(()),
        };
        let copy = self.function.free;
        let mut is_used = false;
        for other in earlier {
            let Value::Field { table, key } = &mut other.value else { continue };
            if *table == variable {
                (*table, is_used) = (Table::Register(copy), true);
            }
            if matches!(variable, Table::Register(register) if *key == register.operand()) {
                (*key, is_used) = (copy.operand(), true);
            }
        }
        if is_used {
            self.emit_abc(opcode, copy.0, source, 0)?;
            self.reserve(1)?;
        }
        Ok(())
    }
}
