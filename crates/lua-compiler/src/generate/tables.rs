//! Indexing, and table constructors.
//!
//! A constructor emits `NewTable` first and fills in its sizes last. Keyed fields are stored one
//! by one. List items pile up in the registers above the table and are stored in batches.

use lua_bytecode::raw::MAX_SHORT_STRING;
use lua_bytecode::{Instruction, OpCode, Operand, encode_table_size};

use super::calls::Count;
use super::expression::{Table, Value};
use super::{Expression, Generator, Pc, Register};
use crate::error::{Fallible, Fault};
use crate::pool::{Literal, Symbol};

/// A table constructor in progress.
pub(crate) struct Constructor {
    new_table: Pc,
    table: Register,
    /// The list items so far, `latest` included.
    items: u32,
    keyed_fields: u32,
    /// The item just read. Should it be the last, all its values count.
    latest: Option<Expression>,
}

impl Constructor {
    #[inline]
    pub fn add_item(&mut self, item: Expression) {
        self.latest = Some(item);
        self.items = self.items.saturating_add(1);
    }
}

impl Generator {
    /// Readies `table` for indexing, before the code of the key. An upvalue can stay where it is.
    pub fn before_key(&mut self, table: &mut Expression) -> Fallible {
        match table.value {
            Value::Upvalue(_) => Ok(()),
            _ => self.in_register(table).map(drop),
        }
    }

    /// Turns `table` into `table[key]`.
    pub fn index(&mut self, table: &mut Expression, key: &mut Expression) -> Fallible {
        // Unless the key is a name, 5.4 reads an upvalue before the right side of an assignment.
        let may_wait = !self.is_54() || self.is_name(key);
        let key = self.key(key)?;
        let place = match table.value {
            Value::Upvalue(index) if may_wait => Table::Upvalue(index),
            _ => Table::Register(self.in_register(table)?),
        };
        table.value = Value::Field { table: place, key };
        Ok(())
    }

    /// At 5.4, if `table` has only just been copied from an upvalue, takes the copy back: nothing
    /// can tell when the next instruction uses the upvalue itself.
    #[inline]
    pub(super) fn skip_copy(&mut self, table: Table) -> Table {
        if let Table::Register(register) = table
            && self.is_54()
            && let Some(&copy) = self.function.code.last()
            && (copy.opcode(), copy.a()) == (OpCode::GetUpval, register.0)
            && register >= self.function.first_temporary
            && self.pc() > self.function.last_target
            && self.function.lines.last() == Some(&self.line)
        {
            self.retract();
            return Table::Upvalue(copy.b() as u8);
        }
        table
    }

    /// Turns `table` into `table.name`.
    pub fn field(&mut self, table: &mut Expression, name: Symbol) -> Fallible {
        let mut key = self.string(name)?;
        self.index(table, &mut key)
    }

    /// A key as an operand. 5.4 loads all but names and small integers, as a line hook can see.
    pub fn key(&mut self, key: &mut Expression) -> Fallible<Operand> {
        let is_small = || matches!(key.value, Value::Literal(Literal::Integer(0..=255)));
        if !self.is_54() || self.is_name(key) || is_small() {
            return self.operand(key);
        }
        self.in_register(key).map(Register::operand)
    }

    fn is_name(&self, key: &Expression) -> bool {
        matches!(self.known_value(key), Some(Literal::String(text))
            if self.pool.text(text).len() <= MAX_SHORT_STRING)
    }

    pub fn open_constructor(&mut self) -> Fallible<Constructor> {
        let table = self.reserve(1)?;
        let new_table = self.emit_abc(OpCode::NewTable, table.0, 0, 0)?;
        Ok(Constructor { new_table, table, items: 0, keyed_fields: 0, latest: None })
    }

    /// Another field follows, so the latest item has one value.
    #[inline]
    pub fn before_field(&mut self, constructor: &mut Constructor) -> Fallible {
        if let Some(item) = &mut constructor.latest {
            self.push(item)?;
            constructor.latest = None;
            if constructor.items.is_multiple_of(Instruction::LIST_BATCH) {
                self.store_items(constructor, Instruction::LIST_BATCH)?;
            }
        }
        Ok(())
    }

    pub fn keyed_field(
        &mut self,
        constructor: &mut Constructor,
        key: Operand,
        value: &mut Expression,
    ) -> Fallible {
        constructor.keyed_fields = constructor.keyed_fields.saturating_add(1);
        let value = self.operand(value)?;
        self.emit_abc(OpCode::SetTable, constructor.table.0, key.encode(), value.encode())?;
        self.release_operand(value);
        self.release_operand(key);
        Ok(())
    }

    pub fn close_constructor(&mut self, constructor: &mut Constructor) -> Fallible<Expression> {
        let mut size = constructor.items;
        match &mut constructor.latest {
            Some(item) if item.is_multiple() => {
                self.expand(item, Count::All)?;
                self.store_items(constructor, 0)?;
                size -= 1;
            }
            latest => {
                if let Some(item) = latest {
                    self.push(item)?;
                }
                let waiting = self.function.free.0 - constructor.table.0 - 1;
                if waiting > 0 {
                    self.store_items(constructor, waiting)?;
                }
            }
        }
        let [array, hash] = [size, constructor.keyed_fields].map(encode_table_size);
        self.amend(constructor.new_table, |new_table| new_table.with_b(array).with_c(hash));
        Ok(Value::Register(constructor.table).into())
    }

    /// Stores the batch in the registers: `count` items, or up to the top if that is 0.
    fn store_items(&mut self, constructor: &Constructor, count: u32) -> Fallible {
        let (table, batch) =
            (constructor.table, constructor.items.div_ceil(Instruction::LIST_BATCH));
        if batch <= Instruction::MAX_C {
            self.emit_abc(OpCode::SetList, table.0, count, batch)?;
        } else if batch <= Instruction::MAX_AX {
            self.emit_abc(OpCode::SetList, table.0, count, 0)?;
            self.emit(Instruction::extra_arg(batch))?;
        } else {
            return Err(Fault::syntax("constructor too long"));
        }
        self.function.free = table.plus(1);
        Ok(())
    }
}
