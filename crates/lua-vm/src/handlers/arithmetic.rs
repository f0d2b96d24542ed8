//! Arithmetic and bitwise operators: `a = left op right`.
//!
//! One step serves them all, generic over the operator and over where each operand is. An op expects
//! either two integers or two floats, which it handles inline, and diverts everything else. One
//! that keeps meeting the other kind changes into its twin.

use super::{Exit, Next, Registers, Step, call};
use crate::code::Ip;
use crate::machine::{Transfer, Vm, event_of};
use crate::{ArithOp, Level, Result};
use lua_bytecode::{OpCode, Operand};
use lua_number::{float, integer};
use lua_object::raw::{RawValue, Route};
use std::marker::PhantomData;

/// An operator. Either function may decline, which leaves the case to the slow form.
pub(crate) trait Operator {
    const OP: ArithOp;
    /// Whether the float case calls a library function, and so stays out of the main handler.
    const IS_HEAVY: bool = false;

    fn integers(left: i64, right: i64) -> Option<RawValue>;

    #[inline(always)]
    fn floats(_: f64, _: f64) -> Option<f64> {
        None
    }
}

macro_rules! operators {
    ($($name:ident: $op:ident, $($heavy:literal,)? |$a:ident, $b:pat_param| $integers:expr $(, $floats:expr)?;)*) => {$(
        pub(crate) struct $name;

        impl Operator for $name {
            const OP: ArithOp = ArithOp::$op;
            $(const IS_HEAVY: bool = $heavy;)?

            #[inline(always)]
            fn integers($a: i64, $b: i64) -> Option<RawValue> {
                Some(RawValue::from(crate::Number::from($integers)))
            }

            $(
                #[inline(always)]
                fn floats($a: f64, $b: f64) -> Option<f64> {
                    Some($floats)
                }
            )?
        }
    )*};
}

operators! {
    Add: Add, |a, b| a.wrapping_add(b), a + b;
    Sub: Sub, |a, b| a.wrapping_sub(b), a - b;
    Mul: Mul, |a, b| a.wrapping_mul(b), a * b;
    Div: Div, |a, b| a as f64 / b as f64, a / b;
    Mod: Mod, true, |a, b| integer::modulo(a, b)?, modulo(a, b)?;
    FloorDiv: FloorDiv, |a, b| integer::floor_div(a, b)?, float::floor_div(a, b);
    PowBy: Pow, true, |a, b| (a as f64).powf(b as f64), a.powf(b);
    Square: Pow, |a, _| a as f64 * a as f64, a * a;
    And: BitAnd, |a, b| a & b;
    Or: BitOr, |a, b| a | b;
    Xor: BitXor, |a, b| a ^ b;
    ShiftLeft: ShiftLeft, |a, b| integer::shift_left(a, b);
    ShiftRight: ShiftRight, |a, b| integer::shift_right(a, b);
    ShiftLeftBy: ShiftLeft, |a, b| a.wrapping_shl(b as u32);
    ShiftRightBy: ShiftRight, |a, b| (a as u64).wrapping_shr(b as u32) as i64;
    Negate: Neg, |a, _| a.wrapping_neg(), -a;
    Complement: BitNot, |a, _| !a;
}

/// The float modulo, except where the levels disagree.
#[inline(always)]
fn modulo(a: f64, b: f64) -> Option<f64> {
    let remainder = float::remainder(a, b);
    match remainder * b {
        product if product > 0.0 || remainder == 0.0 => Some(remainder),
        product if product < 0.0 => Some(remainder + b),
        _ => None,
    }
}

pub(crate) struct Pow;

impl Operator for Pow {
    const OP: ArithOp = ArithOp::Pow;
    const IS_HEAVY: bool = true;

    #[inline(always)]
    fn integers(base: i64, exponent: i64) -> Option<RawValue> {
        Pow::floats(base as f64, exponent as f64).map(RawValue::float)
    }

    /// Powers of two are exact, and the levels square in different ways.
    #[inline(always)]
    fn floats(base: f64, exponent: f64) -> Option<f64> {
        let whole = exponent as i64;
        if base == 2.0 && whole as f64 == exponent && (-1022..1024).contains(&whole) {
            return Some(f64::from_bits(((whole + 1023) as u64) << 52));
        }
        (exponent != 2.0).then(|| base.powf(exponent))
    }
}

/// Where an operand is.
pub(crate) trait Source {
    const IS_CONSTANT: bool = true;

    fn value(r: Registers) -> RawValue;

    /// The operand if it is an integer. An op that expects integers has no other constant.
    #[inline(always)]
    fn integer(r: Registers) -> Option<i64> {
        Some(r.ip.k())
    }

    /// The operand if it is a float, or a constant.
    #[inline(always)]
    fn float(r: Registers) -> Option<f64> {
        Some(r.ip.x())
    }

    /// The operand as a float, if it is a number. For a negated constant, that is not always what
    /// its integer converts to.
    #[inline(always)]
    fn to_float(r: Registers) -> Option<f64> {
        Self::float(r).or_else(|| Some(Self::integer(r)? as f64))
    }
}

macro_rules! register_sources {
    ($($(#[$doc:meta])* $name:ident $field:ident;)*) => {$(
        $(#[$doc])*
        pub(crate) struct $name;

        impl Source for $name {
            const IS_CONSTANT: bool = false;

            #[inline(always)]
            fn value(r: Registers) -> RawValue {
                r.$field().get()
            }

            #[inline(always)]
            fn integer(r: Registers) -> Option<i64> {
                r.$field().integer()
            }

            #[inline(always)]
            fn float(r: Registers) -> Option<f64> {
                r.$field().float()
            }
        }
    )*};
}

register_sources! {
    /// Register `b`.
    First b;
    /// Register `c`.
    Second c;
}

/// The number that `x` holds as a float. If `c` is set it is an integer, which `k` holds.
pub(crate) struct Constant;

impl Source for Constant {
    #[inline(always)]
    fn value(r: Registers) -> RawValue {
        if r.ip.c != 0 { RawValue::integer(r.ip.k()) } else { RawValue::float(r.ip.x()) }
    }
}

pub(crate) struct Integers<O, L, R>(PhantomData<(O, L, R)>);

impl<O: Operator, L: Source, R: Source> Step for Integers<O, L, R> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if let Some(left) = L::integer(r)
            && let Some(right) = R::integer(r)
            && let Some(result) = O::integers(left, right)
        {
            r.a().set(result);
            return r.advance::<N>();
        }
        r.divert::<Mixed<O, L, R>, N>()
    }
}

pub(crate) struct Floats<O, L, R>(PhantomData<(O, L, R)>);

impl<O: Operator, L: Source, R: Source> Step for Floats<O, L, R> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if !O::IS_HEAVY
            && let Some(left) = L::float(r)
            && let Some(right) = R::float(r)
            && let Some(result) = O::floats(left, right)
        {
            r.a().set_float(result);
            return r.advance::<N>();
        }
        r.divert::<Mixed<O, L, R>, N>()
    }
}

/// Numbers of the other kind or of both, heavy operators, and operands with metamethods.
struct Mixed<O, L, R>(PhantomData<(O, L, R)>);

impl<O: Operator, L: Source, R: Source> Step for Mixed<O, L, R> {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let (left, right) = (L::value(r), R::value(r));
        let (result, suits_twin) =
            if let Some((left, right)) = left.as_integer().zip(right.as_integer()) {
                (O::integers(left, right), true)
            } else if let Some((a, b)) = L::to_float(r).zip(R::to_float(r)) {
                (O::floats(a, b).map(RawValue::float), L::float(r).and(R::float(r)).is_some())
            } else if L::IS_CONSTANT || R::IS_CONSTANT {
                // Lowering may have swapped or negated the constant, so it is read afresh.
                return r.divert::<Overloaded<O>, N>();
            } else {
                return overload::<N>(r, O::OP, left, right);
            };
        if suits_twin && !O::IS_HEAVY {
            // The count wraps, so an op that sees both kinds spends little time on changing.
            r.ip.misses = r.ip.misses.wrapping_add(1);
            if r.ip.misses == 2 {
                return r.detour::<N>(|vm, ip| {
                    ip.become_twin(vm);
                    any(vm, ip)
                });
            }
        }
        let Some(result) = result else { return r.detour::<N>(any) };
        r.a().set(result);
        r.advance::<N>()
    }
}

/// An operator with a constant operand, which is about to use a metamethod.
struct Overloaded<O>(PhantomData<O>);

impl<O: Operator> Step for Overloaded<O> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.sync();
        let instruction = r.ip.instruction(r.frame);
        let op = if instruction.opcode() == OpCode::Sub { ArithOp::Sub } else { O::OP };
        overload::<N>(r, op, r.vm.operand(instruction.rk_b()), r.vm.operand(instruction.rk_c()))
    }
}

/// Calls the metamethod of a table, which is the first operand or else follows a number.
#[inline(always)]
fn overload<N: Next>(r: Registers, op: ArithOp, left: RawValue, right: RawValue) -> Exit {
    let owner = if left.as_number().is_some() && r.vm.heap.metatable_of(left).is_none() {
        right
    } else {
        left
    };
    let metatable = owner.as_table().and_then(|table| table.metatable);
    let handler = r.vm.names.lookup(metatable, event_of(op));
    call::metamethod::<N, 2>(r, handler, [left, right], Some(r.a()), Route::Direct, any)
}

/// How to divide by a positive constant with a multiplication.
pub(crate) struct Divisor {
    pub multiplier: u64,
    pub shift: u16,
}

impl Divisor {
    /// For any `n` below 2^63, `n / divisor` is the high word of `2n * multiplier`, shifted.
    pub fn new(divisor: i64) -> Option<Divisor> {
        let divisor = u128::try_from(divisor).ok().filter(|&divisor| divisor > 0)?;
        let shift = divisor.next_power_of_two().ilog2();
        Some(Divisor {
            multiplier: (1u128 << (63 + shift)).div_ceil(divisor) as u64,
            shift: shift as u16,
        })
    }
}

/// `b % k` or `b // k` for a positive integer `k`, whose [`Divisor`] is in `x` and `c`.
pub(crate) struct ByPositive<O>(PhantomData<O>);

/// The integer in `k` alone.
struct ConstantDivisor;

impl Source for ConstantDivisor {
    #[inline(always)]
    fn value(r: Registers) -> RawValue {
        RawValue::integer(r.ip.k())
    }

    #[inline(always)]
    fn float(_: Registers) -> Option<f64> {
        None
    }
}

impl<O: Operator> Step for ByPositive<O> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(dividend) = r.b().integer() else {
            return r.divert::<Mixed<O, First, ConstantDivisor>, N>();
        };
        // Flooring a negative dividend is dividing its complement and complementing the result.
        let sign = dividend >> 63;
        let doubled = ((dividend ^ sign) as u64) << 1;
        let high = ((u128::from(doubled) * u128::from(r.ip.x::<u64>())) >> 64) as u64;
        let quotient = high.wrapping_shr(r.ip.c.into()) as i64 ^ sign;
        let remainder = dividend.wrapping_sub(quotient.wrapping_mul(r.ip.k()));
        r.a().set(RawValue::integer(if O::OP == ArithOp::Mod { remainder } else { quotient }));
        r.advance::<N>()
    }
}

/// Any operator on any operands.
pub(crate) struct Any;

impl Step for Any {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.detour::<N>(any)
    }
}

fn any(vm: Vm, ip: Ip) -> Result<Transfer> {
    let instruction = ip.instruction(vm.frame);
    let op = match instruction.opcode() {
        OpCode::Add => ArithOp::Add,
        OpCode::Sub => ArithOp::Sub,
        OpCode::Mul => ArithOp::Mul,
        OpCode::Mod => ArithOp::Mod,
        OpCode::Pow => ArithOp::Pow,
        OpCode::Div => ArithOp::Div,
        OpCode::IDiv => ArithOp::FloorDiv,
        OpCode::BAnd => ArithOp::BitAnd,
        OpCode::BOr => ArithOp::BitOr,
        OpCode::BXor => ArithOp::BitXor,
        OpCode::Shl => ArithOp::ShiftLeft,
        OpCode::Shr => ArithOp::ShiftRight,
        OpCode::Unm => ArithOp::Neg,
        OpCode::BNot => ArithOp::BitNot,
        _ => return Err(vm.runtime_error("unsupported instruction")),
    };
    let [left, right] = match op {
        ArithOp::Neg | ArithOp::BitNot => [vm.register(instruction.b()).get(); 2],
        _ => [instruction.rk_b(), instruction.rk_c()].map(|operand| vm.operand(operand)),
    };
    // Lua 5.4 adds the negation of a small integer constant, which differs only for zero.
    let adds_zero = op == ArithOp::Sub
        && vm.level >= Level::Lua54
        && matches!(instruction.rk_c(), Operand::Constant(_))
        && right.as_integer() == Some(0)
        && left.as_float().is_some();
    let op = if adds_zero { ArithOp::Add } else { op };
    Ok(vm.finish_with(vm.arith(op, left, right)?, vm.register(instruction.a())))
}
