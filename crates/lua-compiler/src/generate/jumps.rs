//! Jumps whose destination is not yet known.
//!
//! They wait in linked lists that know both of their ends, so joining two takes constant time and
//! a chain of `or` or `elseif` compiles in linear time.
//!
//! The levels shorten a jump to a jump differently, which line hooks can see. At 5.3, jumps to the
//! next instruction wait for it, and join it if it is a jump. At 5.4 they are settled at once, and
//! a pass over the finished function follows the chains.

use std::mem;
use std::num::NonZeroU32;

use lua_bytecode::{Instruction, OpCode};

use super::{Generator, Pc, REGISTER_LIMIT, Register};
use crate::error::{Fallible, Fault};
use crate::memory::TryPush;

/// The destination of a `TestSet` until it is known whether its value is wanted.
pub(super) const UNDECIDED: u32 = REGISTER_LIMIT;

/// A jump's place among all the jumps of its function, counting from 1.
#[derive(Clone, Copy)]
struct LinkId(NonZeroU32);

#[derive(Clone, Copy)]
pub(super) struct Link {
    pc: Pc,
    next: Option<LinkId>,
}

/// A list of jumps that will all go to the same place. Using a list uses it up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Jumps(Option<(LinkId, LinkId)>);

impl Jumps {
    pub const NONE: Jumps = Jumps(None);

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

/// The `sBx` that takes a jump at `from` to `to`, if it fits.
pub(super) fn offset(from: Pc, to: Pc) -> Option<i32> {
    let distance = i64::from(to.0) - i64::from(from.0) - 1;
    (distance.abs() <= Instruction::MAX_SBX.into()).then_some(distance as i32)
}

impl Generator {
    /// Emits a jump to nowhere yet.
    pub fn jump(&mut self) -> Fallible<Jumps> {
        let arriving = mem::take(&mut self.function.arriving);
        let pc = self.emit(Instruction::asbx(OpCode::Jmp, 0, -1))?;
        let id = LinkId(NonZeroU32::MIN.saturating_add(self.function.links.len() as u32));
        self.function.links.try_push(Link { pc, next: None })?;
        self.join(Jumps(Some((id, id))), arriving)
    }

    /// Emits a test and the jump that it controls.
    pub(super) fn jump_if(&mut self, test: Instruction) -> Fallible<Jumps> {
        self.emit(test)?;
        self.jump()
    }

    #[inline]
    pub fn join(&mut self, front: Jumps, back: Jumps) -> Fallible<Jumps> {
        let (Some((first, before)), Some((after, last))) = (front.0, back.0) else {
            return Ok(Jumps(front.0.or(back.0)));
        };
        // At 5.3, jumps this far apart cannot both reach their destination.
        if !self.is_54() && offset(self.link(before).pc, self.link(after).pc).is_none() {
            return Err(Fault::jump_too_long());
        }
        self.link(before).next = Some(after);
        Ok(Jumps(Some((first, last))))
    }

    /// The position of the next instruction, which from now on counts as a jump's destination.
    pub fn mark_target(&mut self) -> Pc {
        self.function.last_target = self.pc();
        self.pc()
    }

    /// Sends `jumps` to the next instruction.
    pub fn land_here(&mut self, jumps: Jumps) -> Fallible {
        let here = self.mark_target();
        if self.is_54() {
            return self.settle(jumps, here, None);
        }
        self.function.arriving = self.join(self.function.arriving, jumps)?;
        Ok(())
    }

    /// Sends `jumps` to `target`, which is the next instruction or an earlier one.
    pub fn land_at(&mut self, jumps: Jumps, target: Pc) -> Fallible {
        if target == self.pc() { self.land_here(jumps) } else { self.settle(jumps, target, None) }
    }

    pub(super) fn land_arriving(&mut self) -> Fallible {
        let arriving = mem::take(&mut self.function.arriving);
        self.settle(arriving, self.pc(), None)
    }

    /// Sends `jumps` to `target`. With `valued`, those that carry the value they tested instead
    /// leave it in that register and go to that position.
    pub(super) fn settle(
        &mut self,
        jumps: Jumps,
        target: Pc,
        valued: Option<(Register, Pc)>,
    ) -> Fallible {
        let mut rest = jumps;
        while let Some(pc) = self.pop(&mut rest) {
            let carries_value = self.direct_value(pc, valued.map(|(register, _)| register));
            let target = valued.filter(|_| carries_value).map_or(target, |(_, end)| end);
            match offset(pc, target) {
                Some(offset) => self.amend(pc, |jump| jump.with_sbx(offset)),
                None if self.is_54() => self.function.far_jumps.try_push((pc, target))?,
                None => return Err(Fault::jump_too_long()),
            }
        }
        Ok(())
    }

    /// Points one of a loop's own instructions at `target`.
    pub(super) fn aim(&mut self, pc: Pc, target: Pc) -> Fallible {
        let offset = offset(pc, target).ok_or_else(Fault::jump_too_long)?;
        self.amend(pc, |jump| jump.with_sbx(offset));
        Ok(())
    }

    /// Makes `jumps` close the upvalues from `level` up, as only jumps at 5.3 can.
    pub(super) fn close_on_jump(&mut self, mut jumps: Jumps, level: Register) {
        while let Some(pc) = self.pop(&mut jumps) {
            self.amend(pc, |jump| jump.with_a(level.0 + 1));
        }
    }

    /// Whether any of `jumps` stands for a boolean that no register holds.
    pub(super) fn lacks_value(&mut self, mut jumps: Jumps) -> bool {
        std::iter::from_fn(|| self.pop(&mut jumps).map(|pc| self.value_test(pc)))
            .any(|test| test.is_none())
    }

    /// Makes `jumps` forget the values that they tested.
    pub(super) fn drop_values(&mut self, mut jumps: Jumps) {
        while let Some(pc) = self.pop(&mut jumps) {
            self.direct_value(pc, None);
        }
    }

    /// Reverses the comparison that controls a single jump.
    pub(super) fn invert(&mut self, mut jump: Jumps) {
        if let Some(pc) = self.pop(&mut jump) {
            self.amend(Pc(pc.0 - 1), |comparison| comparison.with_a(comparison.a() ^ 1));
        }
    }

    /// At 5.4, sends each jump straight to the end of the chain of jumps that it starts.
    pub(super) fn shorten_chains(&mut self) {
        // A chain may be a cycle.
        const MAX_HOPS: usize = 100;
        let code = &mut self.function.code;
        for &Link { pc, .. } in &self.function.links {
            let mut target = pc.index();
            for _ in 0..MAX_HOPS {
                let next = code[target].jump_target(target);
                if code[target].opcode() != OpCode::Jmp || next == target {
                    break;
                }
                let Some(offset) = offset(pc, Pc(next as u32)) else { break };
                code[pc.index()] = code[pc.index()].with_sbx(offset);
                target = next;
            }
        }
    }

    /// If the jump at `pc` carries a value, has it delivered to `register` or dropped.
    fn direct_value(&mut self, pc: Pc, register: Option<Register>) -> bool {
        let Some(position) = self.value_test(pc) else { return false };
        self.amend(position, |test| match register {
            Some(register) if register.0 != test.b() => test.with_a(register.0),
            _ => Instruction::abc(OpCode::Test, test.b(), 0, test.c()),
        });
        true
    }

    /// The `TestSet` that controls the jump at `pc`, if there is one.
    fn value_test(&self, pc: Pc) -> Option<Pc> {
        let previous = Pc(pc.0.checked_sub(1)?);
        (self.instruction(previous).opcode() == OpCode::TestSet).then_some(previous)
    }

    #[inline]
    fn pop(&mut self, jumps: &mut Jumps) -> Option<Pc> {
        let (first, last) = jumps.0?;
        let link = *self.link(first);
        jumps.0 = link.next.map(|next| (next, last));
        Some(link.pc)
    }

    #[inline]
    fn link(&mut self, id: LinkId) -> &mut Link {
        &mut self.function.links[id.0.get() as usize - 1]
    }
}
