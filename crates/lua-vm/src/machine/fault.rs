//! The messages of run-time errors. The names of variables are worked out only here, from the
//! instruction that failed.

use super::Vm;
use crate::code;
use crate::{Error, Field, Level, StoreError};
use lua_bytecode::{Name, OpCode, Operand, Prototype};
use lua_meta::AccessError;
use lua_meta::raw::ChainError;
use lua_object::raw::{RawValue, Slot};

/// One of the operands of an operator.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Left,
    Right,
}

/// An operation that cannot be done.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Access(ChainError),
    Call(Slot),
    /// "attempt to ..." this, on an operand.
    Operand(&'static str, Side, RawValue),
    NotAnInteger(Side),
    Concat(Slot),
    Compare(RawValue, RawValue),
    /// A part of a numeric `for` is no number.
    For(&'static str, RawValue),
    NotClosable(Slot),
}

impl Vm {
    /// Throws the string that these parts make.
    #[cold]
    pub fn throw_parts(mut self, parts: &[&[u8]]) -> Error {
        let mut text = Vec::new();
        let length = parts.iter().map(|part| part.len()).sum();
        if length > self.heap.headroom().saturating_add(1 << 10)
            || text.try_reserve_exact(length).is_err()
        {
            return Error::Memory;
        }
        parts.iter().for_each(|part| text.extend_from_slice(part));
        self.fuel -= (length / 16) as isize;
        // This cannot collect, so it may pass the limit by a little rather than fail on garbage.
        match self.heap.new_string_past_limit(&text) {
            Ok(message) => self.throw(message.into()),
            Err(_) => Error::Memory,
        }
    }

    /// "chunk:line: " for the frame `level` below the top, or nothing if it has no line.
    pub fn location(self, level: usize) -> Vec<u8> {
        let frame = self.depth().checked_sub(level).map(|depth| self.thread().frame_at(depth));
        match frame.and_then(code::position_of) {
            Some((bytecode, pc)) if bytecode.line_at(pc).is_some() => prefix(bytecode, pc),
            _ => Vec::new(),
        }
    }

    /// An error of the machine itself, with the position of the top frame.
    #[cold]
    pub fn runtime_error(self, message: impl AsRef<[u8]>) -> Error {
        self.runtime_error_from(&[message.as_ref()])
    }

    pub(super) fn runtime_error_from(self, parts: &[&[u8]]) -> Error {
        let position = code::position_of(self.frame).map(|(bytecode, pc)| prefix(bytecode, pc));
        let position = position.unwrap_or_default();
        self.throw_parts(&[&[position.as_slice()], parts].concat())
    }

    pub fn store_error(self, error: StoreError) -> Error {
        match error {
            StoreError::OutOfMemory(_) => Error::Memory,
            _ => self.runtime_error(error.to_string()),
        }
    }

    /// What messages call the type of a value: the `__name` of its own metatable, if it has one.
    pub fn type_name<'a>(self, value: RawValue) -> &'a [u8] {
        let has_own = value.as_table().is_some() || value.as_userdata().is_some();
        match self.names.field_of(&self.heap, value, Field::Name).as_string() {
            Some(name) if has_own => name.bytes(),
            _ => value.type_of().name().as_bytes(),
        }
    }

    #[cold]
    #[inline(never)]
    pub fn fault(self, fault: Fault) -> Error {
        let position = code::position_of(self.frame);
        let name = position.and_then(|(bytecode, pc)| self.culprit(fault, bytecode, pc));
        let origin = name.map_or([b"".as_slice(); 5], |Name { kind, name }| {
            [b" (", kind.as_str().as_bytes(), b" '", name, b"')"]
        });
        let attempt = |action: &str, value| {
            let start =
                [b"attempt to ", action.as_bytes(), b" a ", self.type_name(value), b" value"];
            self.runtime_error_from(&[start, origin].concat())
        };
        match fault {
            Fault::Access(ChainError::NotIndexable { value, .. }) => attempt("index", value),
            Fault::Access(ChainError::Store(error)) => self.store_error(error),
            Fault::Access(error) => self.runtime_error(AccessError::from(error).to_string()),
            Fault::Call(slot) => attempt("call", slot.get()),
            Fault::Operand(action, _, value) => attempt(action, value),
            Fault::Concat(slot) => attempt("concatenate", slot.get()),
            Fault::NotAnInteger(_) => {
                let parts: [&[&[u8]]; 3] =
                    [&[b"number"], &origin, &[b" has no integer representation"]];
                self.runtime_error_from(&parts.concat())
            }
            Fault::Compare(left, right) => match (self.type_name(left), self.type_name(right)) {
                (left, right) if left == right => {
                    self.runtime_error_from(&[b"attempt to compare two ", left, b" values"])
                }
                (left, right) => {
                    self.runtime_error_from(&[b"attempt to compare ", left, b" with ", right])
                }
            },
            Fault::For(part, _) if self.level == Level::Lua53 => {
                self.runtime_error(format!("'for' {part} must be a number"))
            }
            Fault::For(part, value) => {
                let start = format!("bad 'for' {part} (number expected, got ");
                self.runtime_error_from(&[start.as_bytes(), self.type_name(value), b")"])
            }
            Fault::NotClosable(slot) => {
                let register = slot.since(self.frame.base);
                let name = position.and_then(|(bytecode, pc)| bytecode.local_name(register, pc));
                self.runtime_error_from(&[
                    b"variable '",
                    name.unwrap_or(b"?"),
                    b"' got a non-closable value",
                ])
            }
        }
    }

    /// How the source refers to the value that is at fault.
    fn culprit(self, fault: Fault, bytecode: &Prototype, pc: usize) -> Option<Name<'_>> {
        let instruction = *bytecode.code.get(pc)?;
        let register = |slot: Slot| {
            let is_register = (self.frame.base..self.frame.extent()).contains(&slot);
            bytecode.describe_register(is_register.then(|| slot.since(self.frame.base) as u8)?, pc)
        };
        match fault {
            Fault::Access(ChainError::NotIndexable { is_first: true, .. }) => {
                match instruction.opcode() {
                    OpCode::GetTabUp => Some(bytecode.describe_upvalue(instruction.b() as u8)),
                    OpCode::SetTabUp => Some(bytecode.describe_upvalue(instruction.a() as u8)),
                    OpCode::SetTable => bytecode.describe_register(instruction.a() as u8, pc),
                    _ => bytecode.describe_register(instruction.b() as u8, pc),
                }
            }
            Fault::Call(_) if self.level >= Level::Lua54 => bytecode.describe_callee(pc),
            Fault::Call(slot) | Fault::Concat(slot) => register(slot),
            Fault::Operand(_, side, _) | Fault::NotAnInteger(side) => {
                let operand = match (instruction.opcode(), side) {
                    (OpCode::Unm | OpCode::BNot | OpCode::Len, _) => {
                        Operand::Register(instruction.b() as u8)
                    }
                    (_, Side::Left) => instruction.rk_b(),
                    (_, Side::Right) => instruction.rk_c(),
                };
                bytecode.describe_operand(operand, pc)
            }
            _ => None,
        }
    }
}

fn prefix(bytecode: &Prototype, pc: usize) -> Vec<u8> {
    let mut text = bytecode.short_source();
    text.extend(format!(":{}: ", bytecode.line_at(pc).map_or(-1, i64::from)).bytes());
    text
}
