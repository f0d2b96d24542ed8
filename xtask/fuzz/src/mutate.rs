//! Damage that the verifier lets through.
//!
//! Random bytes almost never make a chunk that loads. So an edit is made to the prototype, with
//! operands that are mostly in range, and it is kept only if the result still verifies.

use std::sync::Arc;

use fastrand::Rng;
use lua_bytecode::{Constant, Instruction, OpCode, Operand, Prototype, verify};

const ATTEMPTS: usize = 12;

/// Makes a few edits to `main`, after which it still verifies.
pub fn damage(main: &mut Prototype, random: &mut Rng) {
    if random.usize(..4) == 0 {
        main.last_line = random.u32(..1 << 16);
    }
    for _ in 0..1 << random.usize(..4) {
        for _ in 0..ATTEMPTS {
            let mut edited = main.clone();
            edit(pick_function(&mut edited, random), random);
            if verify(&edited).is_ok() {
                *main = edited;
                break;
            }
        }
    }
}

fn pick_function<'a>(function: &'a mut Prototype, random: &mut Rng) -> &'a mut Prototype {
    if function.prototypes.is_empty() || random.bool() {
        return function;
    }
    let index = random.usize(..function.prototypes.len());
    pick_function(Arc::make_mut(&mut function.prototypes[index]), random)
}

fn edit(function: &mut Prototype, random: &mut Rng) {
    let length = function.code.len();
    let (pc, other) = (random.usize(..length), random.usize(..length));
    let old = function.code[pc];
    let register = random.u32(..=u32::from(function.frame_size));
    let opcode = OpCode::ALL[random.usize(..OpCode::ALL.len())];
    let (b, c) = (operand(function, random), operand(function, random));
    let distance = other as i32 - pc as i32 - 1;
    match random.usize(..20) {
        0..=2 => function.code[pc] = old.with_a(register),
        3 | 4 => function.code[pc] = old.with_b(b),
        5 | 6 => function.code[pc] = old.with_c(c),
        7 => function.code[pc] = old.with_opcode(opcode),
        8 | 9 => function.code[pc] = Instruction::abc(opcode, register, b, c),
        10 => function.code[pc] = old.with_sbx(distance),
        11 => function.code[pc] = Instruction::asbx(OpCode::Jmp, 0, distance),
        12 => function.code.swap(pc, other),
        13 => {
            let count = random.usize(1..=6).min(length - pc.max(other));
            function.code.copy_within(other..other + count, pc);
        }
        14 => {
            // Neighbours that must agree, such as the parts of a loop, move together.
            let shift = |it: &mut Instruction| *it = it.with_a(it.a().saturating_sub(1 + b % 3));
            function.code[pc..].iter_mut().take(random.usize(2..12)).for_each(shift);
        }
        15 | 16 if !function.constants.is_empty() => {
            let index = random.usize(..function.constants.len());
            function.constants[index] = constant(random);
        }
        17 if !function.upvalues.is_empty() => {
            let index = random.usize(..function.upvalues.len());
            let upvalue = &mut function.upvalues[index];
            (upvalue.in_stack, upvalue.index) = (random.bool(), random.u8(..12));
        }
        18 if !function.locals.is_empty() => {
            let mut local = function.locals[random.usize(..function.locals.len())].clone();
            (local.start_pc, local.end_pc) = (pc as u32 * random.u32(..2), random.u32(..));
            function.locals.splice(..0, vec![local; 1 << random.usize(..6)]);
        }
        _ => match random.usize(..6) {
            0 => function.frame_size = random.u8(..),
            1 => function.parameter_count = random.u8(..=function.frame_size),
            2 => function.is_vararg ^= true,
            3 => function.lines.clear(),
            4 => function.lines.iter_mut().skip(pc).take(1).for_each(|it| *it = random.u32(..)),
            _ => function.first_line = random.u32(..),
        },
    }
}

fn operand(function: &Prototype, random: &mut Rng) -> u32 {
    match random.usize(..8) {
        0 | 1 => random.u32(..4),
        2 | 3 => Operand::Constant(random.usize(..=function.constants.len()) as u8).encode(),
        4 => random.u32(..=Instruction::MAX_C),
        _ => random.u32(..=u32::from(function.frame_size)),
    }
}

fn constant(random: &mut Rng) -> Constant {
    const INTEGERS: [i64; 8] = [0, 1, -1, 2, 64, 1 << 32, i64::MAX, i64::MIN];
    const FLOATS: [f64; 6] = [0.5, -0.0, 1.0, 9.3e18, f64::INFINITY, f64::NAN];
    const NAMES: &str = "__index __newindex __gc __close __mode __call __concat __eq __len kv 10 \
                         print pcall next pairs setmetatable collectgarbage yield wrap";
    match random.usize(..8) {
        0 => Constant::Nil,
        1 => Constant::Boolean(random.bool()),
        2 | 3 => Constant::Integer(INTEGERS[random.usize(..INTEGERS.len())]),
        4 => Constant::Float(FLOATS[random.usize(..FLOATS.len())]),
        5 => Constant::String(vec![b'x'; random.usize(..60)].into()),
        _ => {
            let names: Vec<_> = NAMES.split_whitespace().collect();
            Constant::String(names[random.usize(..names.len())].as_bytes().into())
        }
    }
}
