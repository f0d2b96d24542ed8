//! Recovers the lookup that a failing instruction's operand came from.
//!
//! By the time `a.b.c()` fails, the register that held `a.b` has been reused. But the instructions that
//! filled it are still there, and redoing them raw gives the object back. Whatever would need code to
//! run again, such as a call, ends the search.

use lua_bytecode::{Constant, Instruction, NameKind, OpCode, Operand, Prototype};
use lua_vm::{Activation, Context, TValue};

use crate::chain::Chain;

/// The longest path that is followed.
const LONGEST_PATH: usize = 16;

/// A Lua frame, stopped at an instruction.
#[derive(Clone, Copy)]
pub(super) struct Site<'a, 's> {
    cx: &'a Context<'s>,
    frame: Activation<'a, 's>,
    prototype: &'a Prototype,
    pc: usize,
}

/// `object[key]`, where the key is a name in the source.
pub(super) struct Lookup<'a, 's> {
    pub(super) object: TValue<'a, 's>,
    pub(super) key: &'a str,
    pub(super) kind: NameKind,
    /// What the source calls the object.
    pub(super) object_name: Option<&'a [u8]>,
}

impl<'a, 's> Site<'a, 's> {
    pub(super) fn new(cx: &'a Context<'s>, frame: Activation<'a, 's>) -> Option<Site<'a, 's>> {
        let prototype = &**cx.prototype(frame.function())?;
        Some(Site { cx, frame, prototype, pc: frame.pc().filter(|&pc| pc < prototype.code.len())? })
    }

    fn instruction(self) -> Instruction {
        self.prototype.code[self.pc]
    }

    /// The lookup that gave the nil at which the instruction failed.
    pub(super) fn failed_lookup(self) -> Option<Lookup<'a, 's>> {
        use OpCode::*;
        let instruction = self.instruction();
        let operands = match instruction.opcode() {
            Call | TailCall | SetTable => vec![instruction.a()],
            GetTable | Method | Unm | BNot | Len => vec![instruction.b()],
            Concat => (instruction.b()..=instruction.c()).collect(),
            Add | Sub | Mul | Mod | Pow | Div | IDiv | BAnd | BOr | BXor | Shl | Shr | Lt | Le => {
                vec![instruction.b(), instruction.c()]
            }
            _ => return None,
        };
        // An operand beyond a byte is a constant.
        let mut registers = operands.into_iter().filter_map(|operand| u8::try_from(operand).ok());
        self.lookup(
            registers.find(|&register| {
                self.frame.register(register.into()).is_some_and(TValue::is_nil)
            })?,
        )
    }

    /// For a call, the lookup that gave the function, and the number of arguments if it is fixed.
    pub(super) fn call(self) -> Option<(Lookup<'a, 's>, Option<u32>)> {
        let instruction = Some(self.instruction())
            .filter(|it| matches!(it.opcode(), OpCode::Call | OpCode::TailCall))?;
        Some((self.lookup(instruction.a() as u8)?, instruction.b().checked_sub(1)))
    }

    /// The variables in scope, with their values.
    pub(super) fn variables(self) -> impl Iterator<Item = (&'a [u8], TValue<'a, 's>)> {
        let locals = (0..).map_while(move |index| {
            Some((self.prototype.local_name(index, self.pc)?, self.frame.register(index)?))
        });
        let upvalues =
            self.prototype.upvalues.iter().enumerate().filter_map(move |(index, upvalue)| {
                Some((
                    upvalue.name.as_deref()?,
                    self.cx.function_upvalue(self.frame.function(), index)?,
                ))
            });
        locals.chain(upvalues)
    }

    fn lookup(self, register: u8) -> Option<Lookup<'a, 's>> {
        let name = self.prototype.describe_register(register, self.pc)?;
        if !matches!(name.kind, NameKind::Global | NameKind::Field | NameKind::Method) {
            return None;
        }
        let writer = self.writer(register)?;
        let load = writer.instruction();
        let (object, object_name) = match load.opcode() {
            OpCode::GetTabUp => {
                (self.upvalue(load.b())?, Some(self.prototype.describe_upvalue(load.b() as u8)))
            }
            // A method's object is kept, as its first argument.
            OpCode::Method => (
                self.frame.register(usize::from(register) + 1)?,
                self.prototype.describe_register(load.b() as u8, writer.pc),
            ),
            _ => (
                writer.evaluate(load.b() as u8, LONGEST_PATH)?,
                self.prototype.describe_register(load.b() as u8, writer.pc),
            ),
        };
        let object_name =
            object_name.filter(|name| name.kind != NameKind::Constant).map(|name| name.name);
        Some(Lookup {
            object,
            key: crate::chain::as_name(name.name)?,
            kind: name.kind,
            object_name,
        })
    }

    /// The instruction that filled a temporary register, if the compiler's names vouch for it.
    fn writer(self, register: u8) -> Option<Site<'a, 's>> {
        use OpCode::*;
        self.prototype.describe_register(register, self.pc)?;
        let pc = self.prototype.code[..self.pc].iter().rposition(|instruction| {
            matches!(instruction.opcode(), Move | LoadK | GetUpval | GetTabUp | GetTable | Method)
                && instruction.a() == u32::from(register)
        })?;
        Some(Site { pc, ..self })
    }

    /// What `register` held as this instruction started.
    fn evaluate(self, register: u8, steps: usize) -> Option<TValue<'a, 's>> {
        if self.prototype.local_name(register.into(), self.pc).is_some() {
            return self.frame.register(register.into());
        }
        let steps = steps.checked_sub(1)?;
        let writer = self.writer(register)?;
        let load = writer.instruction();
        let object = match load.opcode() {
            OpCode::Move => return writer.evaluate(load.b() as u8, steps),
            OpCode::LoadK => return self.constant(load.bx()),
            OpCode::GetUpval => return self.upvalue(load.b()),
            OpCode::GetTabUp => self.upvalue(load.b())?,
            _ => writer.evaluate(load.b() as u8, steps)?,
        };
        let key = match load.rk_c() {
            Operand::Constant(index) => self.constant(index.into())?,
            Operand::Register(register) => writer.evaluate(register, steps / 2)?,
        };
        Some(Chain::of(self.cx, object).get(key)).filter(|value| !value.is_nil())
    }

    fn upvalue(self, index: u32) -> Option<TValue<'a, 's>> {
        self.cx.function_upvalue(self.frame.function(), index as usize)
    }

    fn constant(self, index: u32) -> Option<TValue<'a, 's>> {
        Some(match self.prototype.constants.get(index as usize)? {
            Constant::Nil => TValue::NIL,
            Constant::Boolean(boolean) => (*boolean).into(),
            Constant::Integer(integer) => (*integer).into(),
            Constant::Float(float) => (*float).into(),
            Constant::String(text) => self.cx.new_string(text).ok()?.into(),
        })
    }
}
