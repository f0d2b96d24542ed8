//! Jumps at 5.4 that are too long for `sBx`.
//!
//! The reference 5.4 has 25-bit jumps where this instruction set has 18. To accept the same
//! programs, a function with a longer jump gets islands of relays at regular intervals, and long
//! jumps hop from one island to the next. Jumps to the same place share their relays. Ordinary
//! functions never come here.

use lua_bytecode::{Instruction, OpCode};

use super::Pc;
use super::functions::Function;
use super::jumps::offset;
use crate::error::{Fallible, Fault};
use crate::memory::{Map, TryPush, try_collect, try_entry};

/// The distance between islands, before they are inserted.
const SPACING: usize = 1 << 14;
/// The longest jump of the reference.
const MAX_DISTANCE: u32 = 1 << 24;

/// Where a jump goes, in terms that survive the insertion of islands.
#[derive(Clone, Copy)]
enum Destination {
    Original(usize),
    Relay { island: usize, slot: usize },
}

#[derive(Default)]
struct Island {
    /// The original instruction that this precedes.
    before: usize,
    /// Where it starts in the new code.
    start: usize,
    /// Each relay's destination and line.
    relays: Vec<(Destination, u32)>,
    /// The relay for each final target.
    slots: Map<usize, usize>,
}

struct Islands(Vec<Island>);

/// Rewrites `function` so that all its jumps fit.
pub(super) fn relay(function: &mut Function) -> Fallible {
    let Function { code, lines, locals, far_jumps, .. } = function;
    let targets = code.iter().enumerate().map(|(pc, instruction)| instruction.jump_target(pc));
    let mut targets = try_collect(targets)?;
    for (pc, target) in far_jumps.drain(..) {
        if pc.0.abs_diff(target.0) > MAX_DISTANCE {
            return Err(Fault::jump_too_long());
        }
        targets[pc.index()] = target.index();
    }

    let mut islands = Islands::place(code)?;
    let mut jumps = Vec::new();
    for (pc, &instruction) in code.iter().enumerate() {
        let destination = match instruction.opcode() {
            OpCode::Jmp => islands.route(pc, targets[pc], lines[pc])?,
            OpCode::ForPrep | OpCode::ForLoop | OpCode::TForPrep | OpCode::TForLoop4 => {
                Destination::Original(targets[pc])
            }
            _ => continue,
        };
        jumps.try_push((pc, destination))?;
    }
    islands.lay_out();

    for (pc, destination) in jumps {
        code[pc] = islands.aimed(code[pc], islands.moved(pc), destination)?;
    }
    for local in locals {
        local.start_pc = islands.moved(local.start_pc as usize) as u32;
        local.end_pc = islands.moved(local.end_pc as usize) as u32;
    }
    (*code, *lines) = islands.insert_into(code, lines)?;
    Ok(())
}

impl Islands {
    fn place(code: &[Instruction]) -> Fallible<Islands> {
        let mut islands = Vec::new();
        let mut earliest = SPACING;
        while let Some(before) = (earliest..code.len()).find(|&pc| can_part(code[pc - 1], code[pc]))
        {
            islands.try_push(Island { before, ..Island::default() })?;
            earliest = before + SPACING;
        }
        Ok(Islands(islands))
    }

    /// How many islands precede the original instruction at `pc`.
    fn count_before(&self, pc: usize) -> usize {
        self.0.partition_point(|island| island.before <= pc)
    }

    /// The first hop of a jump from `pc` to `target`, after adding the relays that it lacks.
    fn route(&mut self, pc: usize, target: usize, line: u32) -> Fallible<Destination> {
        if pc.abs_diff(target) < SPACING {
            return Ok(Destination::Original(target));
        }
        let (from, to) = (self.count_before(pc), self.count_before(target));
        // Only one of these ranges has any islands.
        let mut crossed = (from..to).chain((to..from).rev());
        let mut next_hop = |islands: &Islands| {
            crossed.next().map_or(Destination::Original(target), |island| {
                let Island { slots, relays, .. } = &islands.0[island];
                Destination::Relay { island, slot: *slots.get(&target).unwrap_or(&relays.len()) }
            })
        };
        let first = next_hop(self);
        let mut hop = first;
        while let Destination::Relay { island, slot } = hop
            && slot == self.0[island].relays.len()
        {
            if slot > Instruction::MAX_SBX as usize / 2 {
                return Err(Fault::jump_too_long());
            }
            hop = next_hop(self);
            *try_entry(&mut self.0[island].slots, target)? = slot;
            self.0[island].relays.try_push((hop, line))?;
        }
        Ok(first)
    }

    /// Gives each island its position in the new code.
    fn lay_out(&mut self) {
        let mut inserted = 0;
        for island in &mut self.0 {
            island.start = island.before + inserted;
            inserted += island.len();
        }
    }

    /// The new position of the original instruction at `pc`.
    fn moved(&self, pc: usize) -> usize {
        let previous = self.0[..self.count_before(pc)].last();
        previous.map_or(pc, |island| island.start + island.len() + (pc - island.before))
    }

    fn aimed(&self, jump: Instruction, at: usize, to: Destination) -> Fallible<Instruction> {
        let target = match to {
            Destination::Original(pc) => self.moved(pc),
            Destination::Relay { island, slot } => self.0[island].start + 1 + slot,
        };
        let offset = offset(Pc(at as u32), Pc(target as u32)).ok_or_else(Fault::jump_too_long)?;
        Ok(jump.with_sbx(offset))
    }

    fn insert_into(
        &self,
        old_code: &[Instruction],
        old_lines: &[u32],
    ) -> Fallible<(Vec<Instruction>, Vec<u32>)> {
        let (mut code, mut lines) = (Vec::new(), Vec::new());
        code.try_reserve_exact(self.moved(old_code.len()))?;
        lines.try_reserve_exact(self.moved(old_code.len()))?;
        let mut copied = 0;
        for island in self.0.iter().filter(|island| island.len() > 0) {
            code.extend_from_slice(&old_code[copied..island.before]);
            lines.extend_from_slice(&old_lines[copied..island.before]);
            copied = island.before;
            let over = (Destination::Original(copied), old_lines[copied - 1]);
            for &(destination, line) in [over].iter().chain(&island.relays) {
                code.push(self.aimed(
                    Instruction::asbx(OpCode::Jmp, 0, 0),
                    code.len(),
                    destination,
                )?);
                lines.push(line);
            }
        }
        code.extend_from_slice(&old_code[copied..]);
        lines.extend_from_slice(&old_lines[copied..]);
        Ok((code, lines))
    }
}

impl Island {
    /// Its instructions: the relays, after a jump over them.
    fn len(&self) -> usize {
        if self.relays.is_empty() { 0 } else { 1 + self.relays.len() }
    }
}

/// Whether other instructions may come between these two.
fn can_part(first: Instruction, second: Instruction) -> bool {
    let needs_next = match first.opcode() {
        OpCode::TailCall | OpCode::ForPrep | OpCode::TForCall4 => true,
        OpCode::LoadBool => first.c() != 0,
        OpCode::Call => first.c() == 0,
        OpCode::Vararg => first.b() == 0,
        opcode => opcode.is_test(),
    };
    !needs_next && second.opcode() != OpCode::ExtraArg
}
