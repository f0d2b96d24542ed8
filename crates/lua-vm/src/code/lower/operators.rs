//! Lowering arithmetic and comparisons, whose constants go into the op.

use super::{Lowering, Source, jump, op, register, with_k, with_x};
use crate::code::{Kind, Op};
use crate::handlers::arithmetic::Divisor;
use crate::{Level, Number};
use lua_bytecode::{Instruction, OpCode};
use lua_number::float;
use lua_object::raw::Tag;

impl Lowering<'_> {
    pub(super) fn arithmetic(&self, it: Instruction) -> Op {
        use Kind::*;
        use Number::{Float, Integer};
        let (a, opcode) = (register(it.a()), it.opcode());
        let (operand, constant, is_first) = match (self.source(it.rk_b()), self.source(it.rk_c())) {
            (Source::Register(b), Source::Register(c)) => {
                let kind = match opcode {
                    OpCode::Add => Add,
                    OpCode::Sub => Sub,
                    OpCode::Mul => Mul,
                    OpCode::Mod => Mod,
                    OpCode::Pow => Pow,
                    OpCode::Div => Div,
                    OpCode::IDiv => FloorDiv,
                    OpCode::BAnd => And,
                    OpCode::BOr => Or,
                    OpCode::BXor => Xor,
                    OpCode::Shl => ShiftLeft,
                    OpCode::Shr => ShiftRight,
                    _ => ArithAny,
                };
                return op(kind, a, b, c);
            }
            (Source::Register(b), Source::Constant(value)) => (b, value, false),
            (Source::Constant(value), Source::Register(c)) => (c, value, true),
            _ => return op(ArithAny, a, 0, 0),
        };
        let Some(number) = constant.as_number() else { return op(ArithAny, a, 0, 0) };
        let is_integer = constant.as_integer().is_some();
        let with = |kind, integer: i64, float: f64| {
            with_x(with_k(op(kind, a, operand, is_integer.into()), integer), float)
        };
        let either = |integers, floats| if is_integer { integers } else { floats };
        let kind = match (opcode, number, is_first) {
            // The levels disagree on the sign of `-0.0 - 0`.
            (OpCode::Sub, Integer(0), false) => ArithAny,
            // Subtracting is adding the negation, also for the least integer.
            (OpCode::Sub, Integer(n), false) => return with(AddK, n.wrapping_neg(), -(n as f64)),
            (OpCode::Sub, Float(n), false) => return with(AddKFloats, 0, -n),
            (OpCode::Mod | OpCode::IDiv, Integer(n), false) => {
                let Some(divisor) = Divisor::new(n) else { return op(ArithAny, a, 0, 0) };
                let kind = if opcode == OpCode::Mod { ModPositive } else { FloorDivPositive };
                return with_x(with_k(op(kind, a, operand, divisor.shift), n), divisor.multiplier);
            }
            (OpCode::Add, ..) => either(AddK, AddKFloats),
            (OpCode::Sub, _, true) => either(KSub, KSubFloats),
            (OpCode::Mul, ..) => either(MulK, MulKFloats),
            (OpCode::Div, _, false) => either(DivK, DivKFloats),
            (OpCode::Div, _, true) => either(KDiv, KDivFloats),
            (OpCode::Mod, Float(_), false) => ModKFloats,
            (OpCode::Mod, Integer(_), true) => KMod,
            (OpCode::IDiv, Float(_), false) => FloorDivKFloats,
            (OpCode::IDiv, Integer(_), true) => KFloorDiv,
            (OpCode::Pow, _, false) if number.to_float() == 2.0 && self.level >= Level::Lua54 => {
                Square
            }
            (OpCode::Pow, _, false) => PowK,
            (OpCode::Pow, _, true) => KPow,
            (OpCode::BAnd, Integer(_), _) => AndK,
            (OpCode::BOr, Integer(_), _) => OrK,
            (OpCode::BXor, Integer(_), _) => XorK,
            (OpCode::Shl, Integer(0..64), false) => ShiftLeftK,
            (OpCode::Shl, Integer(_), true) => KShiftLeft,
            (OpCode::Shr, Integer(0..64), false) => ShiftRightK,
            _ => ArithAny,
        };
        with(kind, constant.as_integer().unwrap_or(0), number.to_float())
    }

    /// A test that takes the jump after it. It goes by way of that jump if that has more to do than
    /// jump: closing upvalues, or counting work on a back edge.
    pub(super) fn test(&self, kind: Kind, a: u16) -> Op {
        let next = self.code[self.pc + 1];
        jump(kind, a, if next.a() != 0 || next.sbx() < 0 { 1 } else { next.sbx() + 2 })
    }

    pub(super) fn equality(&self, it: Instruction) -> Op {
        let test = |kinds: [Kind; 2], a| self.test(kinds[usize::from(it.a() == 0)], a);
        let (operand, constant) = match (self.source(it.rk_b()), self.source(it.rk_c())) {
            (Source::Register(b), Source::Register(c)) => {
                return with_k(test([Kind::IfEqual, Kind::UnlessEqual], b), c);
            }
            (Source::Register(operand), Source::Constant(value))
            | (Source::Constant(value), Source::Register(operand)) => (operand, value),
            _ => return op(Kind::CompareAny, 0, 0, 0),
        };
        match (constant.tag(), constant.as_number().and_then(exactly_both)) {
            (_, Some((integer, float))) => {
                with_x(with_k(test([Kind::IfNumber, Kind::UnlessNumber], operand), integer), float)
            }
            (Tag::ShortString, _) => {
                with_k(test([Kind::IfString, Kind::UnlessString], operand), constant.bits())
            }
            (Tag::Nil | Tag::False | Tag::True, _) => {
                with_k(test([Kind::IfTag, Kind::UnlessTag], operand), constant.tag())
            }
            _ => op(Kind::CompareAny, 0, 0, 0),
        }
    }

    pub(super) fn order(&self, it: Instruction) -> Op {
        use Kind::*;
        let test = |kinds: [Kind; 2], a| self.test(kinds[usize::from(it.a() == 0)], a);
        let is_strict = it.opcode() == OpCode::Lt;
        let (operand, constant, kinds, rounds_up) =
            match (self.source(it.rk_b()), self.source(it.rk_c())) {
                (Source::Register(b), Source::Register(c)) => {
                    return with_k(
                        test(
                            if is_strict { [IfLess, UnlessLess] } else { [IfAtMost, UnlessAtMost] },
                            b,
                        ),
                        c,
                    );
                }
                (Source::Register(b), Source::Constant(k)) if is_strict => {
                    (b, k, [IfLessK, UnlessLessK], true)
                }
                (Source::Register(b), Source::Constant(k)) => {
                    (b, k, [IfAtMostK, UnlessAtMostK], false)
                }
                (Source::Constant(k), Source::Register(c)) if is_strict => {
                    (c, k, [IfGreaterK, UnlessGreaterK], false)
                }
                (Source::Constant(k), Source::Register(c)) => {
                    (c, k, [IfAtLeastK, UnlessAtLeastK], true)
                }
                _ => return op(CompareAny, 0, 0, 0),
            };
        // An integer is compared with a fractional bound by way of the nearest whole one.
        let bounds = constant.as_number().and_then(|number| match number {
            Number::Float(bound) if rounds_up => Some((float::ceil_to_integer(bound)?, bound)),
            Number::Float(bound) => Some((float::floor_to_integer(bound)?, bound)),
            Number::Integer(_) => exactly_both(number),
        });
        match bounds {
            Some((integer, float)) => with_x(with_k(test(kinds, operand), integer), float),
            None => op(CompareAny, 0, 0, 0),
        }
    }
}

/// A number as an integer and as a float, if it has both forms.
fn exactly_both(number: Number) -> Option<(i64, f64)> {
    let (integer, float) = (number.to_integer()?, number.to_float());
    (Number::Integer(integer) == Number::Float(float)).then_some((integer, float))
}
