//! The code generator: everything about a chunk except its syntax.
//!
//! The parser reports each construct as it passes, and code is emitted at once. This file has the
//! state and the three resources that all the others draw on: instructions, registers and
//! constants. Registers are a stack: variables at the bottom, then temporaries, which are released
//! in the reverse order of their reservation.

mod assignment;
mod calls;
mod control;
mod expression;
mod far_jumps;
mod functions;
mod gotos;
mod jumps;
mod operators;
mod scopes;
mod tables;

use std::sync::Arc;

use lua_bytecode::{Instruction, OpCode, Operand};
use lua_number::Level;

pub(crate) use self::control::LoopKind;
pub(crate) use self::expression::Expression;
pub(crate) use self::jumps::Jumps;
pub(crate) use self::operators::{Binary, Unary};
pub(crate) use self::scopes::{Attribute, BlockKind};
pub(crate) use self::tables::Constructor;

use self::functions::Function;
use self::gotos::Labels;
use self::scopes::{Block, Variable};
use crate::error::{Fallible, Fault};
use crate::memory::TryPush;
use crate::pool::{Literal, Pool, Symbol};

/// A frame has fewer registers than this, which leaves the number free to mean "none".
const REGISTER_LIMIT: u32 = 255;

/// A register, or the number of registers below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Register(u32);

impl Register {
    fn plus(self, count: u32) -> Register {
        Register(self.0 + count)
    }

    fn operand(self) -> Operand {
        Operand::Register(self.0 as u8)
    }
}

/// The position of an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pc(u32);

impl Pc {
    fn index(self) -> usize {
        self.0 as usize
    }

    fn next(self) -> Pc {
        Pc(self.0 + 1)
    }
}

/// A name where it stands in the source.
#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub start: usize,
}

pub(crate) struct Generator {
    level: Level,
    source_name: Arc<[u8]>,
    /// The line that new instructions belong to: that of the last token consumed.
    pub line: u32,
    pub pool: Pool,
    /// The function being compiled.
    function: Function,
    /// The first `depth` enclose `function`, outermost first. The rest are empty, and are kept for
    /// their buffers.
    stack: Vec<Function>,
    depth: usize,
    /// How many functions have been started.
    function_count: u32,
    /// Those in scope in all open functions, then those declared but not yet in scope.
    variables: Vec<Variable>,
    /// The open blocks of all open functions.
    blocks: Vec<Block>,
    labels: Labels,
}

impl Generator {
    pub fn new(source_name: Arc<[u8]>, level: Level) -> Generator {
        Generator {
            level,
            source_name,
            line: 1,
            pool: Pool::new(),
            function: Function::default(),
            stack: Vec::new(),
            depth: 0,
            function_count: 0,
            variables: Vec::new(),
            blocks: Vec::new(),
            labels: Labels::default(),
        }
    }

    #[inline]
    pub fn is_54(&self) -> bool {
        self.level >= Level::Lua54
    }

    /// Where the next instruction will go.
    #[inline]
    fn pc(&self) -> Pc {
        Pc(self.function.code.len() as u32)
    }

    #[inline]
    fn emit(&mut self, instruction: Instruction) -> Fallible<Pc> {
        const LIMIT: Pc = Pc(i32::MAX as u32);
        if !self.function.arriving.is_empty() {
            self.land_arriving()?;
        }
        let pc = self.pc();
        if pc == LIMIT {
            return Err(Fault::too_many("opcodes", LIMIT.index()));
        }
        self.function.code.try_push(instruction)?;
        self.function.lines.try_push(self.line)?;
        Ok(pc)
    }

    fn emit_abc(&mut self, opcode: OpCode, a: u32, b: u32, c: u32) -> Fallible<Pc> {
        self.emit(Instruction::abc(opcode, a, b, c))
    }

    /// Removes the last instruction, for the next one to take its place.
    fn retract(&mut self) {
        self.function.code.pop();
        self.function.lines.pop();
    }

    #[inline]
    fn instruction(&self, pc: Pc) -> Instruction {
        self.function.code[pc.index()]
    }

    #[inline]
    fn amend(&mut self, pc: Pc, change: impl FnOnce(Instruction) -> Instruction) {
        let instruction = &mut self.function.code[pc.index()];
        *instruction = change(*instruction);
    }

    /// Attributes the last instruction to `line`, where its operator or keyword is.
    pub fn blame_line(&mut self, line: u32) {
        if let Some(last) = self.function.lines.last_mut() {
            *last = line;
        }
    }

    /// Makes the frame hold `count` registers above those in use.
    #[inline]
    fn make_room(&mut self, count: u32) -> Fallible {
        let needed = self.function.free.0.saturating_add(count);
        if needed > self.function.frame_size {
            if needed >= REGISTER_LIMIT {
                return Err(Fault::syntax("function or expression needs too many registers"));
            }
            self.function.frame_size = needed;
        }
        Ok(())
    }

    /// Takes `count` registers and gives the first.
    #[inline]
    fn reserve(&mut self, count: u32) -> Fallible<Register> {
        self.make_room(count)?;
        let first = self.function.free;
        self.function.free = first.plus(count);
        Ok(first)
    }

    /// Gives back `register`, unless a variable lives in it.
    #[inline]
    fn release(&mut self, register: Register) {
        if register >= self.function.first_temporary {
            self.function.free.0 -= 1;
        }
    }

    #[inline]
    fn release_operand(&mut self, operand: Operand) {
        if let Operand::Register(register) = operand {
            self.release(Register(register.into()));
        }
    }

    /// Gives back every temporary, as at the end of a statement.
    pub fn release_temporaries(&mut self) {
        self.function.free = self.function.first_temporary;
    }

    /// The index of `literal` among the function's constants, to which it is added if need be.
    #[inline]
    fn constant(&mut self, literal: Literal) -> Fallible<u32> {
        let limit = (Instruction::MAX_AX >> u32::from(self.is_54())) as usize;
        let listed = self.pool.last_listed(literal)?;
        let Function { constants, serial, .. } = &mut self.function;
        if listed.function != *serial {
            if listed.function == 0 || constants.get(listed.index as usize) != Some(&literal) {
                if constants.len() == limit {
                    return Err(Fault::too_many("constants", limit));
                }
                listed.index = constants.len() as u32;
                constants.try_push(literal)?;
            }
            listed.function = *serial;
        }
        Ok(listed.index)
    }

    fn load_constant(&mut self, register: Register, index: u32) -> Fallible {
        if index <= Instruction::MAX_BX {
            self.emit(Instruction::abx(OpCode::LoadK, register.0, index))?;
        } else {
            self.emit(Instruction::abx(OpCode::LoadKx, register.0, 0))?;
            self.emit(Instruction::extra_arg(index))?;
        }
        Ok(())
    }

    /// Clears `count` registers, by widening the previous instruction if that clears neighbours.
    fn load_nil(&mut self, first: Register, count: u32) -> Fallible {
        let (mut start, mut end) = (first.0, first.0 + count);
        if self.pc() > self.function.last_target
            && let Some(previous) = self.function.code.last_mut()
            && previous.opcode() == OpCode::LoadNil
            && let previous_end = previous.a() + previous.b() + 1
            && previous.a() <= end
            && start <= previous_end
        {
            (start, end) = (start.min(previous.a()), end.max(previous_end));
            *previous = previous.with_a(start).with_b(end - start - 1);
            return Ok(());
        }
        self.emit_abc(OpCode::LoadNil, start, count - 1, 0).map(drop)
    }

    /// An error about `name`, whose message has the name between `before` and `after`.
    #[cold]
    pub fn misuse(&self, before: &str, name: Name, after: &str) -> Box<Fault> {
        let text = self.pool.text(name.symbol);
        let span = name.start..name.start + text.len();
        Fault::semantic(&[before.as_bytes(), text, after.as_bytes()], span)
    }
}
