//! The static checks that make it safe to execute a prototype without bounds checks.
//!
//! Each rule looks at one instruction and its neighbours or its jump target, so one pass is enough
//! and nothing is allocated. What depends on values, such as the type in a register, is left to
//! the machine that runs the code.

use lua_number::Level;

use crate::opcode::{Field, Layout};
use crate::{Instruction, OpCode, Operand, Prototype};

/// How deeply functions may nest. No compiler reaches this, since source nests at most 200 deep.
pub(crate) const MAX_NESTING: usize = 220;
const MAX_UPVALUES: usize = 255;

/// The first rule that a prototype breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}{}", pc.map(|pc| format!(" at instruction {}", pc + 1)).unwrap_or_default())]
pub struct VerifyError {
    reason: Reason,
    pc: Option<usize>,
}

impl VerifyError {
    /// The index of the instruction at fault, if the fault lies in one.
    pub fn pc(&self) -> Option<usize> {
        self.pc
    }
}

type Reason = &'static str;

fn require(condition: bool, reason: Reason) -> Result<(), Reason> {
    if condition { Ok(()) } else { Err(reason) }
}

/// Checks `prototype` and all that it contains, in time proportional to their size.
///
/// In a prototype that passes:
///
/// - every register, constant, upvalue and nested prototype that an instruction names exists, as
///   do the registers that it uses implicitly, and the parameters fit in the frame;
/// - control never leaves the code, and reaches neither an `ExtraArg` nor, except from its
///   producer, an instruction that reads up to the top;
/// - a `Jmp` follows each test, and an `ExtraArg` each instruction that needs one and no other;
/// - the parts of a loop refer to each other and use the same registers;
/// - an instruction that sets the top is directly followed by one that reads up to it, from a
///   register no higher than its own;
/// - only a vararg function uses `Vararg`, and only operations of the function's level appear;
/// - nested functions have the same level, capture variables that exist, and nest at most 220 deep;
/// - there is a line for every instruction or for none.
///
/// Nothing is known about the values in registers, nor about which variables are open or marked
/// to be closed when an instruction runs.
pub fn verify(prototype: &Prototype) -> Result<(), VerifyError> {
    verify_nested(prototype, 1)
}

fn verify_nested(prototype: &Prototype, depth: usize) -> Result<(), VerifyError> {
    let function = Function(prototype);
    function.check_tables(depth).map_err(|reason| VerifyError { reason, pc: None })?;
    for (pc, &instruction) in prototype.code.iter().enumerate() {
        function.check(instruction, pc).map_err(|reason| VerifyError { reason, pc: Some(pc) })?;
    }
    prototype.prototypes.iter().try_for_each(|nested| verify_nested(nested, depth + 1))
}

#[derive(Clone, Copy)]
struct Function<'a>(&'a Prototype);

impl Function<'_> {
    fn check_tables(self, depth: usize) -> Result<(), Reason> {
        let Prototype { code, lines, upvalues, prototypes, .. } = self.0;
        require(depth <= MAX_NESTING, "functions nested too deeply")?;
        require(self.0.parameter_count <= self.0.frame_size, "more parameters than registers")?;
        require(upvalues.len() <= MAX_UPVALUES, "too many upvalues")?;
        require(lines.is_empty() || lines.len() == code.len(), "lines do not match the code")?;
        self.entry(0)?;
        for nested in prototypes {
            require(nested.level == self.0.level, "nested function of another level")?;
            for upvalue in &nested.upvalues {
                let field = if upvalue.in_stack { Field::Register } else { Field::Upvalue };
                let exists = self.field(field, upvalue.index.into()).is_ok();
                require(exists, "captured variable out of range")?;
            }
        }
        Ok(())
    }

    fn check(self, instruction: Instruction, pc: usize) -> Result<(), Reason> {
        require(instruction.opcode().exists_at(self.0.level), "instruction of another level")?;
        self.check_operands(instruction, pc)?;
        self.check_successors(instruction, pc)
    }

    fn check_operands(self, instruction: Instruction, pc: usize) -> Result<(), Reason> {
        let (a, b, c) = (instruction.a(), instruction.b(), instruction.c());
        match instruction.opcode().layout() {
            Layout::Abc(first, second, third) => {
                self.field(first, a)?;
                self.field(second, b)?;
                self.field(third, c)?;
            }
            Layout::ABx(first) | Layout::Jump(first) => self.field(first, a)?,
            Layout::Ax => {}
        }
        match instruction.opcode() {
            OpCode::LoadK => self.constant(instruction.bx()),
            OpCode::LoadKx => self.constant(self.extra_argument(pc)?),
            OpCode::LoadNil => self.frame_holds(a + b + 1),
            OpCode::Method | OpCode::TForLoop => self.frame_holds(a + 2),
            OpCode::Concat => require(b < c, "concatenation of fewer than two values"),
            OpCode::Jmp if self.0.level >= Level::Lua54 => require(a == 0, "jump that closes"),
            OpCode::Jmp => self.frame_holds(a.saturating_sub(1)),
            OpCode::Call => self.frame_holds(a + b.max(c.saturating_sub(1))),
            OpCode::TailCall => self.frame_holds(a + b),
            OpCode::Return => self.frame_holds(a + b.saturating_sub(1)),
            OpCode::Close => self.frame_holds(a),
            OpCode::ForLoop | OpCode::ForPrep | OpCode::TForPrep => self.frame_holds(a + 4),
            OpCode::TForLoop4 => self.frame_holds(a + 5),
            OpCode::TForCall | OpCode::TForCall4 => {
                let hidden = if instruction.opcode() == OpCode::TForCall { 3 } else { 4 };
                require(c > 0, "loop without variables")?;
                // The iterator and its two arguments are copied above the hidden variables.
                self.frame_holds(a + hidden + c.max(3))
            }
            OpCode::SetList => {
                require(c > 0 || self.extra_argument(pc)? > 0, "list batch out of range")?;
                self.frame_holds(a + b + 1)
            }
            OpCode::Closure => {
                let exists = (instruction.bx() as usize) < self.0.prototypes.len();
                require(exists, "function out of range")
            }
            OpCode::Vararg => {
                require(self.0.is_vararg, "'...' outside a vararg function")?;
                self.frame_holds(a + b.saturating_sub(1))
            }
            _ => Ok(()),
        }
    }

    /// Checks every place that control may go to from `pc`.
    fn check_successors(self, instruction: Instruction, pc: usize) -> Result<(), Reason> {
        let (opcode, a, next) = (instruction.opcode(), instruction.a(), pc + 1);
        if sets_top(instruction) {
            let consumer = self.at(next)?;
            let is_consumed = first_open_register(consumer).is_some_and(|first| first <= a)
                && (opcode != OpCode::TailCall || consumer.opcode() == OpCode::Return);
            return require(is_consumed, "open results are not consumed");
        }
        let target = instruction.jump_target(pc);
        match opcode {
            OpCode::Return => self.dead_end(next),
            OpCode::Jmp => self.entry(target).and(self.dead_end(next)),
            OpCode::ExtraArg => self.entry(next),
            // Checking the operands has found the `ExtraArg`.
            OpCode::LoadKx => Ok(()),
            OpCode::SetList if instruction.c() == 0 => Ok(()),
            OpCode::LoadBool if instruction.c() != 0 => self.entry(next).and(self.entry(next + 1)),
            OpCode::ForPrep => {
                let end = self.loop_part(target, OpCode::ForLoop, a)?;
                require(end.jump_target(target) == next, "malformed loop")?;
                self.entry(next)
            }
            OpCode::TForPrep => self.loop_part(target, OpCode::TForCall4, a).and(self.entry(next)),
            OpCode::TForCall => self.loop_part(next, OpCode::TForLoop, a + 2).map(drop),
            OpCode::TForCall4 => self.loop_part(next, OpCode::TForLoop4, a).map(drop),
            OpCode::ForLoop | OpCode::TForLoop | OpCode::TForLoop4 => {
                self.entry(target).and(self.entry(next))
            }
            _ if opcode.is_test() => {
                require(self.at(next)?.opcode() == OpCode::Jmp, "test without a jump")?;
                self.entry(next + 1)
            }
            _ => self.entry(next),
        }
    }

    fn at(self, pc: usize) -> Result<Instruction, Reason> {
        self.0.code.get(pc).copied().ok_or("control leaves the code")
    }

    /// Checks that the instruction at `pc` needs nothing from the one before it.
    fn entry(self, pc: usize) -> Result<(), Reason> {
        let instruction = self.at(pc)?;
        require(instruction.opcode() != OpCode::ExtraArg, "misplaced extra argument")?;
        require(first_open_register(instruction).is_none(), "no open results to consume")
    }

    /// Holds unreachable code to the same rules, so that neighbours can always be relied on.
    fn dead_end(self, next: usize) -> Result<(), Reason> {
        if next == self.0.code.len() { Ok(()) } else { self.entry(next) }
    }

    fn loop_part(self, pc: usize, opcode: OpCode, a: u32) -> Result<Instruction, Reason> {
        let part = self.at(pc)?;
        require(part.opcode() == opcode && part.a() == a, "malformed loop").map(|()| part)
    }

    fn extra_argument(self, pc: usize) -> Result<u32, Reason> {
        let extra = self.at(pc + 1)?;
        require(extra.opcode() == OpCode::ExtraArg, "missing extra argument").map(|()| extra.ax())
    }

    #[inline]
    fn field(self, field: Field, value: u32) -> Result<(), Reason> {
        match (field, Operand::decode(value)) {
            (Field::Unused | Field::Plain, _) => Ok(()),
            (Field::Either, Operand::Constant(index)) => self.constant(index.into()),
            (Field::Register | Field::Target | Field::Either, _) => self.frame_holds(value + 1),
            (Field::Upvalue, _) => {
                require((value as usize) < self.0.upvalues.len(), "upvalue out of range")
            }
        }
    }

    fn frame_holds(self, count: u32) -> Result<(), Reason> {
        require(count <= self.0.frame_size.into(), "register out of range")
    }

    fn constant(self, index: u32) -> Result<(), Reason> {
        require((index as usize) < self.0.constants.len(), "constant out of range")
    }
}

/// Whether the instruction leaves any number of values, from `R[A]` on, for the next one.
fn sets_top(instruction: Instruction) -> bool {
    match instruction.opcode() {
        OpCode::Call => instruction.c() == 0,
        OpCode::Vararg => instruction.b() == 0,
        OpCode::TailCall => true,
        _ => false,
    }
}

/// If the instruction reads values up to the top, the register of the first.
fn first_open_register(instruction: Instruction) -> Option<u32> {
    match instruction.opcode() {
        _ if instruction.b() != 0 => None,
        OpCode::Call | OpCode::TailCall | OpCode::SetList => Some(instruction.a() + 1),
        OpCode::Return => Some(instruction.a()),
        _ => None,
    }
}
