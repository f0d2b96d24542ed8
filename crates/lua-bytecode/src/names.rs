//! Names for values, as error messages and tracebacks give them.
//!
//! Running code keeps no record of where a value came from. A name is recovered when it is needed,
//! by finding the instruction that last wrote the register. Every query is total: unverified code
//! and indices out of range give `None`.

use lua_number::Level;

use crate::opcode::{Field, Layout};
use crate::source_name::until_nul;
use crate::{Constant, Instruction, OpCode, Operand, Prototype};

const UNKNOWN: &[u8] = b"?";
const ENVIRONMENT: &[u8] = b"_ENV";

/// How the source refers to a value, as in "attempt to call a nil value (*global 'f'*)".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    /// The kind of reference.
    pub kind: NameKind,
    /// The name itself, or `?` if only the kind is known.
    pub name: &'a [u8],
}

/// The kind of a [`Name`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NameKind {
    /// A field of `_ENV`.
    Global,
    /// A local variable.
    Local,
    /// A field looked up by `object:name()`.
    Method,
    /// Any other field.
    Field,
    /// A variable of an enclosing function.
    Upvalue,
    /// A string literal.
    Constant,
    /// The function that a generic `for` calls.
    ForIterator,
    /// A function called for an event.
    Metamethod,
}

impl NameKind {
    /// The word in messages and in `namewhat`, such as `"global"`.
    pub const fn as_str(self) -> &'static str {
        match self {
            NameKind::Global => "global",
            NameKind::Local => "local",
            NameKind::Method => "method",
            NameKind::Field => "field",
            NameKind::Upvalue => "upvalue",
            NameKind::Constant => "constant",
            NameKind::ForIterator => "for iterator",
            NameKind::Metamethod => "metamethod",
        }
    }

    fn named(self, name: &[u8]) -> Name<'_> {
        Name { kind: self, name: until_nul(name) }
    }
}

impl Prototype {
    /// The name of the `index`-th local in scope at `pc`, counting from 0. It lives in register
    /// `index`; there is no name beyond the frame, whatever a damaged chunk claims.
    #[doc(alias = "luaF_getlocalname")]
    pub fn local_name(&self, index: usize, pc: usize) -> Option<&[u8]> {
        if index >= usize::from(self.frame_size) {
            return None;
        }
        let started = self.locals.iter().take_while(|local| local.start_pc as usize <= pc);
        started.filter(|local| pc < local.end_pc as usize).nth(index).map(|local| &*local.name)
    }

    /// Names the value in `register` as the instruction at `pc` starts.
    #[doc(alias = "getobjname")]
    pub fn describe_register(&self, register: u8, pc: usize) -> Option<Name<'_>> {
        let (load, pc) = match self.trace(register, pc)? {
            Origin::Named(name) => return Some(name),
            Origin::Computed(load, pc) => (load, pc),
        };
        let table = match load.opcode() {
            OpCode::Method => return Some(NameKind::Method.named(self.key_name(load, pc))),
            OpCode::GetTabUp | OpCode::GetTable if self.has_small_integer_key(load) => {
                return Some(NameKind::Field.named(b"integer index"));
            }
            OpCode::GetTabUp => Some(self.describe_upvalue(load.b() as u8).name),
            OpCode::GetTable => self.variable_name(load.b() as u8, pc),
            _ => return None,
        };
        let kind = if table == Some(ENVIRONMENT) { NameKind::Global } else { NameKind::Field };
        Some(kind.named(self.key_name(load, pc)))
    }

    /// Names an upvalue; it is `?` in stripped code.
    pub fn describe_upvalue(&self, index: u8) -> Name<'_> {
        let upvalue = self.upvalues.get(usize::from(index));
        NameKind::Upvalue.named(upvalue.and_then(|it| it.name.as_deref()).unwrap_or(UNKNOWN))
    }

    /// Names an operand of the instruction at `pc`. Only 5.4 names a constant operand.
    pub fn describe_operand(&self, operand: Operand, pc: usize) -> Option<Name<'_>> {
        match operand {
            Operand::Register(register) => self.describe_register(register, pc),
            Operand::Constant(_) if self.level < Level::Lua54 => None,
            Operand::Constant(index) => self.describe_constant(index.into()),
        }
    }

    /// Names the function that the instruction at `pc` calls, be it by a call, as an iterator or
    /// as a metamethod: `__add` at 5.3 and `add` at 5.4.
    #[doc(alias = "funcnamefromcode")]
    pub fn describe_callee(&self, pc: usize) -> Option<Name<'_>> {
        let instruction = *self.code.get(pc)?;
        let is_54 = self.level >= Level::Lua54;
        let event = match instruction.opcode() {
            OpCode::Call | OpCode::TailCall => {
                return self.describe_register(instruction.a() as u8, pc);
            }
            OpCode::TForCall | OpCode::TForCall4 => {
                return Some(NameKind::ForIterator.named(b"for iterator"));
            }
            OpCode::Method | OpCode::GetTabUp | OpCode::GetTable => "__index",
            OpCode::SetTabUp | OpCode::SetTable => "__newindex",
            OpCode::Add => "__add",
            OpCode::Sub => "__sub",
            OpCode::Mul => "__mul",
            OpCode::Mod => "__mod",
            OpCode::Pow => "__pow",
            OpCode::Div => "__div",
            OpCode::IDiv => "__idiv",
            OpCode::BAnd => "__band",
            OpCode::BOr => "__bor",
            OpCode::BXor => "__bxor",
            OpCode::Shl => "__shl",
            OpCode::Shr => "__shr",
            OpCode::Unm => "__unm",
            OpCode::BNot => "__bnot",
            OpCode::Len => "__len",
            OpCode::Concat => "__concat",
            OpCode::Eq => "__eq",
            OpCode::Lt => "__lt",
            OpCode::Le => "__le",
            OpCode::Close | OpCode::Return if is_54 => "__close",
            _ => return None,
        };
        Some(NameKind::Metamethod.named(&event.as_bytes()[if is_54 { 2 } else { 0 }..]))
    }

    fn describe_constant(&self, index: u32) -> Option<Name<'_>> {
        match self.constants.get(index as usize)? {
            Constant::String(text) => Some(NameKind::Constant.named(text)),
            _ => None,
        }
    }

    /// The key of a table read, if it is a string literal.
    fn key_name(&self, load: Instruction, pc: usize) -> &[u8] {
        let key = match load.rk_c() {
            Operand::Constant(index) => self.describe_constant(index.into()),
            Operand::Register(register) => self.trace(register, pc).and_then(Origin::name),
        };
        key.filter(|key| key.kind == NameKind::Constant).map_or(UNKNOWN, |key| key.name)
    }

    /// The reference 5.4 has an instruction for these keys, and wording to go with it.
    fn has_small_integer_key(&self, load: Instruction) -> bool {
        let Operand::Constant(index) = load.rk_c() else { return false };
        self.level >= Level::Lua54
            && matches!(self.constants.get(usize::from(index)), Some(Constant::Integer(0..=255)))
    }

    /// The variable whose value is in `register`. Unlike 5.4, 5.3 does not see through a copy.
    fn variable_name(&self, register: u8, pc: usize) -> Option<&[u8]> {
        if self.level < Level::Lua54 {
            return self.local_name(register.into(), pc);
        }
        let origin = self.trace(register, pc)?.name()?;
        (origin.kind != NameKind::Constant).then_some(origin.name)
    }

    /// Follows copies back to a variable, a literal or some other instruction.
    fn trace(&self, mut register: u8, mut pc: usize) -> Option<Origin<'_>> {
        loop {
            if let Some(name) = self.local_name(register.into(), pc) {
                return Some(Origin::Named(NameKind::Local.named(name)));
            }
            pc = self.last_write(register.into(), pc)?;
            let write = self.code[pc];
            let name = match write.opcode() {
                OpCode::Move if write.b() < write.a() => {
                    register = write.b() as u8;
                    continue;
                }
                OpCode::GetUpval => self.describe_upvalue(write.b() as u8),
                OpCode::LoadK => self.describe_constant(write.bx())?,
                OpCode::LoadKx => self.describe_constant(self.code.get(pc + 1)?.ax())?,
                _ => return Some(Origin::Computed(write, pc)),
            };
            return Some(Origin::Named(name));
        }
    }

    /// The last instruction before `end` that writes `register`, unless a jump may have skipped it.
    fn last_write(&self, register: u32, end: usize) -> Option<usize> {
        let before = self.code.get(..end)?;
        let write = before.iter().rposition(|&instruction| writes(instruction, register))?;
        let is_skipped = before[..write].iter().enumerate().any(|(pc, instruction)| {
            instruction.opcode() == OpCode::Jmp
                && (write + 1..=end).contains(&instruction.jump_target(pc))
        });
        (!is_skipped).then_some(write)
    }
}

enum Origin<'a> {
    Named(Name<'a>),
    /// The result of this instruction, at this position.
    Computed(Instruction, usize),
}

impl<'a> Origin<'a> {
    fn name(self) -> Option<Name<'a>> {
        match self {
            Origin::Named(name) => Some(name),
            Origin::Computed(..) => None,
        }
    }
}

fn writes(instruction: Instruction, register: u32) -> bool {
    let a = instruction.a();
    match instruction.opcode() {
        OpCode::LoadNil => (a..=a + instruction.b()).contains(&register),
        OpCode::TForCall | OpCode::TForCall4 => register >= a + 2,
        OpCode::Call | OpCode::TailCall => register >= a,
        opcode => match opcode.layout() {
            Layout::Abc(field, ..) | Layout::ABx(field) | Layout::Jump(field) => {
                field == Field::Target && register == a
            }
            Layout::Ax => false,
        },
    }
}
