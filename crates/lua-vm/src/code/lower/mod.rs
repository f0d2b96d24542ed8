//! From verified bytecode to ops: operands become offsets, and constants choose the kind.
//!
//! The level is decided here, so no handler tests it on its fast path.

mod operators;

use super::fusion::Successor;
use super::{Executable, FieldSite, Kind, Op};
use crate::{Event, Level, OutOfMemory};
use lua_bytecode::{Instruction, OpCode, Operand};
use lua_object::raw::{Gc, Layout, Proto, RawValue, ReturnInfo, Route, Slot};

/// An operand with its constant looked up.
#[derive(Clone, Copy)]
enum Source {
    Register(u16),
    Constant(RawValue),
}

struct Lowering<'a> {
    proto: Gc<Proto>,
    code: &'a [Instruction],
    level: Level,
    /// Whether the function can have open upvalues or variables to close when it returns.
    closes: bool,
    /// For each instruction, whether a jump lands on it. It is filled only if a loop asks.
    is_target: Vec<bool>,
    /// The indexes of the constants that stores read, in the order of the pool.
    pool: Vec<u8>,
    pc: usize,
}

pub(super) fn lower(proto: Gc<Proto>) -> Result<Executable, OutOfMemory> {
    let bytecode = &*proto.bytecode;
    let code = &bytecode.code[..];
    let captures =
        bytecode.prototypes.iter().flat_map(|child| &child.upvalues).any(|it| it.in_stack);
    let marks = code.iter().any(|it| matches!(it.opcode(), OpCode::Tbc | OpCode::TForPrep));
    let (level, closes) = (bytecode.level, captures || marks);
    let mut lowering =
        Lowering { proto, code, level, closes, is_target: Vec::new(), pool: Vec::new(), pc: 0 };
    let pool_size = bytecode.constants.len().min(usize::from(u8::MAX) + 1);
    let (mut ops, mut jumps) = (Vec::new(), Vec::new());
    lowering.pool.try_reserve_exact(pool_size)?;
    ops.try_reserve_exact(code.len() + pool_size)?;
    for (pc, &instruction) in code.iter().enumerate() {
        lowering.pc = pc;
        let op = lowering.lower(instruction)?;
        if op.kind.successor() == Some(Successor::Target) {
            let jump = if op.kind == Kind::Iterate { pc + 1 } else { pc };
            jumps.try_reserve(1)?;
            jumps.push((code[jump].jump_target(jump) as u32, pc as u32));
        }
        ops.push(op);
    }
    ops.extend(
        lowering.pool.iter().map(|&index| Op::constant(proto.constants[usize::from(index)])),
    );
    jumps.sort_unstable();
    Ok(Executable { ops, jumps, chains: Vec::new() })
}

fn register(index: u32) -> u16 {
    index as u16 * Slot::SIZE as u16
}

fn op(kind: Kind, a: u16, b: u16, c: u16) -> Op {
    let mut op = Op::new(kind);
    (op.a, op.b, op.c) = (a, b, c);
    op
}

fn with_k<T: Copy>(mut op: Op, k: T) -> Op {
    op.set_k(k);
    op
}

fn with_x<T: Copy>(mut op: Op, x: T) -> Op {
    op.set_x(x);
    op
}

fn jump(kind: Kind, a: u16, distance: i32) -> Op {
    let mut op = op(kind, a, 0, 0);
    op.set_jump(distance);
    op
}

/// What a call that wants so many results, or all for -1, puts in its callee's frame.
fn returns(wanted: i16) -> ReturnInfo {
    ReturnInfo::in_place(wanted, if wanted > 1 { Route::Padded } else { Route::Direct })
}

fn load(kind: Kind, a: u16, value: RawValue) -> Op {
    with_x(with_k(op(kind, a, 0, 0), value.bits()), value.tag())
}

impl Lowering<'_> {
    fn source(&self, operand: Operand) -> Source {
        match operand {
            Operand::Register(index) => Source::Register(register(index.into())),
            Operand::Constant(index) => Source::Constant(self.proto.constants[usize::from(index)]),
        }
    }

    fn extra_argument(&self) -> u32 {
        self.code[self.pc + 1].ax()
    }

    fn lower(&mut self, it: Instruction) -> Result<Op, OutOfMemory> {
        let (a, b, c) = (register(it.a()), it.b() as u16, it.c() as u16);
        let unary = |kind| op(kind, a, register(it.b()), 0);
        Ok(match it.opcode() {
            OpCode::Move => unary(Kind::Move),
            OpCode::LoadK => load(Kind::Load, a, self.proto.constants[it.bx() as usize]),
            OpCode::LoadKx => {
                load(Kind::LoadAndSkip, a, self.proto.constants[self.extra_argument() as usize])
            }
            OpCode::LoadBool => load(
                if c == 0 { Kind::Load } else { Kind::LoadAndSkip },
                a,
                RawValue::boolean(b != 0),
            ),
            OpCode::LoadNil if b == 0 => load(Kind::Load, a, RawValue::NIL),
            OpCode::LoadNil => op(Kind::LoadNils, a, b + 1, 0),
            OpCode::GetUpval => op(Kind::GetUpvalue, a, b, 0),
            OpCode::SetUpval => op(Kind::SetUpvalue, a, b, 0),
            OpCode::GetTabUp => {
                self.read(it, b, [Kind::GetGlobal, Kind::GetUpIndexConstant, Kind::GetUpIndex])
            }
            OpCode::GetTable => self.read(
                it,
                register(it.b()),
                [Kind::GetField, Kind::GetIndexConstant, Kind::GetIndex],
            ),
            OpCode::Method => {
                self.read(it, register(it.b()), [Kind::Method, Kind::GetAny, Kind::GetAny])
            }
            OpCode::SetTabUp | OpCode::SetTable => self.write(it),
            OpCode::NewTable => op(Kind::NewTableLearning, a, 0, 0),
            OpCode::SetList => {
                let batch = if c == 0 { self.extra_argument() } else { it.c() };
                let start = u64::from(batch.saturating_sub(1)) * u64::from(Instruction::LIST_BATCH);
                with_k(op(if b == 0 { Kind::SetListOpen } else { Kind::SetList }, a, b, 0), start)
            }
            OpCode::Closure => {
                let kind =
                    if self.level == Level::Lua53 { Kind::ClosureShared } else { Kind::Closure };
                with_k(op(kind, a, 0, 0), self.proto.children[it.bx() as usize])
            }
            OpCode::Concat => op(Kind::Concat, a, register(it.b()), register(it.c())),
            OpCode::Unm => unary(Kind::Negate),
            OpCode::BNot => unary(Kind::Complement),
            OpCode::Not => unary(Kind::Not),
            OpCode::Len => unary(Kind::Length),
            OpCode::Eq => self.equality(it),
            OpCode::Lt | OpCode::Le => self.order(it),
            OpCode::Test => self.test(if c != 0 { Kind::If } else { Kind::Unless }, a),
            OpCode::TestSet => with_k(
                self.test(if c != 0 { Kind::IfSet } else { Kind::UnlessSet }, a),
                register(it.b()),
            ),
            OpCode::Jmp if it.a() != 0 => {
                jump(Kind::JumpAndClose, register(it.a() - 1), it.sbx() + 1)
            }
            OpCode::Jmp => {
                jump(if it.sbx() < 0 { Kind::JumpBack } else { Kind::Jump }, 0, it.sbx() + 1)
            }
            OpCode::Close => op(Kind::Close, a, 0, 0),
            OpCode::Tbc => op(Kind::MarkToClose, a, 0, 0),
            OpCode::ForPrep => jump(Kind::ForPrepare, a, it.sbx() + 1),
            OpCode::ForLoop => jump(self.loop_kind(it)?, a, it.sbx() + 1),
            OpCode::TForPrep => jump(Kind::IteratePrepare, a, it.sbx() + 1),
            OpCode::TForCall | OpCode::TForCall4 => {
                let kind = if c <= 2 { Kind::Iterate } else { Kind::IterateCall };
                let op = jump(kind, a, self.code[self.pc + 1].sbx() + 2);
                with_x(op, returns(c as i16))
            }
            OpCode::TForLoop => {
                with_k(jump(Kind::IterateLoop, register(it.a() + 1), it.sbx() + 1), a)
            }
            OpCode::TForLoop4 => with_k(
                jump(Kind::IterateLoop, register(it.a() + 4), it.sbx() + 1),
                register(it.a() + 2),
            ),
            OpCode::Call => {
                let kind = if b == 0 { Kind::CallOpen } else { Kind::Call };
                with_x(op(kind, a, b.saturating_sub(1), 0), returns(c as i16 - 1))
            }
            OpCode::TailCall => {
                let kind = if b == 0 { Kind::TailCallOpen } else { Kind::TailCall };
                let is_plain = !self.closes && !self.proto.bytecode.is_vararg;
                with_x(op(kind, a, b.saturating_sub(1), is_plain.into()), returns(ReturnInfo::ALL))
            }
            OpCode::Return => match b {
                0 => op(Kind::ReturnOpen, a, 0, self.closes.into()),
                _ if self.closes => op(Kind::ReturnClosing, a, b - 1, 0),
                1 => op(Kind::ReturnNone, a, 0, 0),
                2 => op(Kind::ReturnOne, a, 1, 0),
                _ => op(Kind::ReturnMany, a, b - 1, 0),
            },
            OpCode::Vararg if b == 0 => op(Kind::VarargOpen, a, 0, 0),
            OpCode::Vararg => op(Kind::Vararg, a, b - 1, 0),
            OpCode::ExtraArg => op(Kind::Nothing, 0, 0, 0),
            _ => self.arithmetic(it),
        })
    }

    /// A read from `table`, as one of the kinds for a name, an integer and a register.
    fn read(&self, it: Instruction, table: u16, [named, numbered, indexed]: [Kind; 3]) -> Op {
        let a = register(it.a());
        match self.source(it.rk_c()) {
            Source::Register(key) => op(indexed, a, table, key),
            Source::Constant(key) => match (key.as_short_string(), key.as_integer()) {
                (Some(name), _) => with_k(op(named, a, table, 0), name),
                (_, Some(index)) => with_k(op(numbered, a, table, 0), index),
                _ => op(Kind::GetAny, a, 0, 0),
            },
        }
    }

    fn write(&mut self, it: Instruction) -> Op {
        use Kind::*;
        let (table, [named, numbered, indexed]) = match it.opcode() {
            OpCode::SetTabUp => (
                it.a() as u16,
                [
                    [SetGlobal, SetGlobalK],
                    [SetUpIndexConstant, SetUpIndexConstantK],
                    [SetUpIndex, SetUpIndexK],
                ],
            ),
            _ => (
                register(it.a()),
                [
                    [SetField, SetFieldK],
                    [SetIndexConstant, SetIndexConstantK],
                    [SetIndex, SetIndexK],
                ],
            ),
        };
        let (form, value, constant) = match it.rk_c() {
            Operand::Register(index) => (0, register(index.into()), 0),
            Operand::Constant(index) => match self.pool_constant(index) {
                Some(distance) => (1, 0, distance),
                None => return op(SetAny, 0, 0, 0),
            },
        };
        let op = match self.source(it.rk_b()) {
            Source::Register(key) => op(indexed[form], table, value, key),
            Source::Constant(key) => match (key.as_short_string(), key.as_integer()) {
                // Assigning `__index` can change a remembered chain even when the field exists.
                (Some(name), _) if name.bytes() != Event::Index.name().as_bytes() => {
                    with_k(op(named[form], table, value, 0), name)
                }
                (Some(name), _) if form == 0 => {
                    let kind = if it.opcode() == OpCode::SetTabUp { SetUpLink } else { SetLink };
                    with_k(op(kind, table, value, 0), name)
                }
                (_, Some(index)) => with_k(op(numbered[form], table, value, 0), index),
                _ => op(SetAny, 0, 0, 0),
            },
        };
        with_x(op, FieldSite { layout: Layout::NONE, constant })
    }

    /// The distance from the current op to a constant in the pool.
    fn pool_constant(&mut self, index: u8) -> Option<i32> {
        let place = self.pool.iter().position(|&other| other == index).unwrap_or_else(|| {
            self.pool.push(index);
            self.pool.len() - 1
        });
        Op::distance_to_constant(self.code.len() - self.pc + place)
    }

    /// The kind for the end of a numeric loop, by its step. If damaged code makes this wrong, the
    /// loop only counts wrongly.
    fn loop_kind(&mut self, end: Instruction) -> Result<Kind, OutOfMemory> {
        if self.is_target.is_empty() {
            self.is_target.try_reserve_exact(self.code.len())?;
            self.is_target.resize(self.code.len(), false);
            for (pc, it) in
                self.code.iter().enumerate().filter(|(_, it)| it.opcode() == OpCode::Jmp)
            {
                self.is_target[it.jump_target(pc)] = true;
            }
        }
        let load = end.jump_target(self.pc).checked_sub(2).filter(|load| !self.is_target[load + 1]);
        let load = load
            .map(|load| self.code[load])
            .filter(|it| it.opcode() == OpCode::LoadK && it.a() == end.a() + 2);
        Ok(match load.and_then(|it| self.proto.constants[it.bx() as usize].as_integer()) {
            Some(1) => Kind::ForUp,
            Some(-1) => Kind::ForDown,
            _ => Kind::ForLoop,
        })
    }
}
