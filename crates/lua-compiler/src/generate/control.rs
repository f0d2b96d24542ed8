//! The parts of `for` and `repeat` loops that differ between the levels.
//!
//! A `for` loop keeps its state in hidden variables, in a block of their own around the body's.
//! Its test comes after the body, so each round takes one jump.

use lua_bytecode::{Instruction, OpCode};

use super::{Attribute, BlockKind, Generator, Jumps, Pc, Register};
use crate::error::Fallible;

/// A generic `for` calls its iterator with two arguments, above the hidden variables.
const ITERATOR_CALL_SIZE: u32 = 3;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LoopKind {
    Numeric,
    Generic,
}

/// A `for` loop whose body is being compiled.
pub(crate) struct ForLoop {
    kind: LoopKind,
    base: Register,
    variable_count: u32,
    /// The instruction before the body.
    entry: Pc,
    /// The same, if it is a plain jump.
    entry_jump: Jumps,
}

impl Generator {
    /// Declares the hidden variables of a loop and gives their number.
    pub fn declare_loop_state(&mut self, kind: LoopKind) -> Fallible<u32> {
        let names: &[&str] = match (kind, self.is_54()) {
            (LoopKind::Numeric, false) => &["(for index)", "(for limit)", "(for step)"],
            (LoopKind::Generic, false) => &["(for generator)", "(for state)", "(for control)"],
            (LoopKind::Numeric, true) => &["(for state)"; 3],
            (LoopKind::Generic, true) => &["(for state)"; 4],
        };
        for name in names {
            let name = self.pool.intern(name.as_bytes())?;
            self.declare(name)?;
        }
        Ok(names.len() as u32)
    }

    /// Brings the `count` hidden variables, whose values have been pushed, into scope.
    pub fn start_loop_state(&mut self, kind: LoopKind, count: u32) -> Fallible<Register> {
        let base = self.function.first_temporary;
        if kind == LoopKind::Generic {
            self.make_room(ITERATOR_CALL_SIZE)?;
            if self.is_54() {
                self.set_attribute(count - 1, Attribute::Close);
            }
        }
        self.activate(count)?;
        Ok(base)
    }

    /// Starts the body, with the loop's visible variables in scope.
    pub fn open_for(&mut self, kind: LoopKind, base: Register, count: u32) -> Fallible<ForLoop> {
        let (entry, mut entry_jump) = (self.pc(), Jumps::NONE);
        match (kind, self.is_54()) {
            (LoopKind::Numeric, _) => self.emit_loop(OpCode::ForPrep, base).map(drop)?,
            (LoopKind::Generic, true) => self.emit_loop(OpCode::TForPrep, base).map(drop)?,
            (LoopKind::Generic, false) => entry_jump = self.jump()?,
        }
        self.open_block(BlockKind::Plain)?;
        self.activate(count)?;
        self.reserve(count)?;
        Ok(ForLoop { kind, base, variable_count: count, entry, entry_jump })
    }

    /// Ends the body with the loop's step and test, which belong to `line`.
    pub fn close_for(&mut self, state: ForLoop, line: u32) -> Fallible {
        let ForLoop { kind, base, variable_count, entry, entry_jump } = state;
        self.close_block()?;
        self.land_here(entry_jump)?;
        if entry_jump.is_empty() {
            self.aim(entry, self.pc())?;
        }
        let (call, test, register) = match (kind, self.is_54()) {
            (LoopKind::Numeric, _) => (None, OpCode::ForLoop, base),
            (LoopKind::Generic, true) => (Some(OpCode::TForCall4), OpCode::TForLoop4, base),
            (LoopKind::Generic, false) => (Some(OpCode::TForCall), OpCode::TForLoop, base.plus(2)),
        };
        if let Some(call) = call {
            self.emit_abc(call, base.0, 0, variable_count)?;
            self.blame_line(line);
        }
        let end = self.emit_loop(test, register)?;
        self.blame_line(line);
        self.aim(end, entry.next())
    }

    /// Closes the block of a `repeat` body. `again` are the jumps on which its condition is false;
    /// they too leave the scope of the body's variables.
    pub fn close_repeat(&mut self, mut again: Jumps, start: Pc) -> Fallible {
        let level = self.level_to_close();
        if let Some(level) = level
            && !self.is_54()
        {
            self.close_on_jump(again, level);
        }
        self.close_block()?;
        if let Some(level) = level
            && self.is_54()
        {
            let exit = self.jump()?;
            self.land_here(again)?;
            self.emit_close(level)?;
            again = self.jump()?;
            self.land_here(exit)?;
        }
        self.land_at(again, start)
    }

    fn emit_loop(&mut self, opcode: OpCode, register: Register) -> Fallible<Pc> {
        self.emit(Instruction::asbx(opcode, register.0, 0))
    }
}
