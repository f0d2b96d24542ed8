//! Any operator on any two numbers, for constant folding and slow paths.

use crate::{Level, Number, float, integer};

/// An arithmetic or bitwise operator, in the order of their metamethod events.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArithOp {
    /// `a + b`
    Add,
    /// `a - b`
    Sub,
    /// `a * b`
    Mul,
    /// `a % b`
    Mod,
    /// `a ^ b`
    Pow,
    /// `a / b`
    Div,
    /// `a // b`
    FloorDiv,
    /// `a & b`
    BitAnd,
    /// `a | b`
    BitOr,
    /// `a ~ b`
    BitXor,
    /// `a << b`
    ShiftLeft,
    /// `a >> b`
    ShiftRight,
    /// `-a`
    Neg,
    /// `~a`
    BitNot,
}

impl ArithOp {
    /// Whether the operator converts its operands to integers.
    #[inline]
    pub const fn is_bitwise(self) -> bool {
        use ArithOp::*;
        matches!(self, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight | BitNot)
    }
}

/// Why an operation has no result. It displays as Lua's message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArithError {
    /// Integer floor division by zero.
    #[error("attempt to divide by zero")]
    DivideByZero,
    /// Integer modulo by zero.
    #[error("attempt to perform 'n%0'")]
    ModuloByZero,
    /// An operand of a bitwise operator is a float with no integer value.
    #[error("number has no integer representation")]
    NotAnInteger,
}

/// Applies `op` to `a` and `b`. A unary operator ignores `b`.
///
/// # Errors
///
/// Integer division or modulo by zero, or a bitwise operand with no integer value.
#[doc(alias = "luaO_arith")]
#[inline]
pub fn arith(level: Level, op: ArithOp, a: Number, b: Number) -> Result<Number, ArithError> {
    use Number::{Float, Integer};
    let whole = |number: Number| number.to_integer().ok_or(ArithError::NotAnInteger);
    Ok(match (op, a, b) {
        (ArithOp::Add, Integer(a), Integer(b)) => Integer(a.wrapping_add(b)),
        (ArithOp::Sub, Integer(a), Integer(b)) => Integer(a.wrapping_sub(b)),
        (ArithOp::Mul, Integer(a), Integer(b)) => Integer(a.wrapping_mul(b)),
        (ArithOp::Mod, Integer(a), Integer(b)) => {
            Integer(integer::modulo(a, b).ok_or(ArithError::ModuloByZero)?)
        }
        (ArithOp::FloorDiv, Integer(a), Integer(b)) => {
            Integer(integer::floor_div(a, b).ok_or(ArithError::DivideByZero)?)
        }
        (ArithOp::Neg, Integer(a), _) => Integer(a.wrapping_neg()),
        (ArithOp::Add, ..) => Float(a.to_float() + b.to_float()),
        (ArithOp::Sub, ..) => Float(a.to_float() - b.to_float()),
        (ArithOp::Mul, ..) => Float(a.to_float() * b.to_float()),
        (ArithOp::Mod, ..) => Float(float::modulo(level, a.to_float(), b.to_float())),
        (ArithOp::Pow, ..) => Float(float::pow(level, a.to_float(), b.to_float())),
        (ArithOp::Div, ..) => Float(a.to_float() / b.to_float()),
        (ArithOp::FloorDiv, ..) => Float(float::floor_div(a.to_float(), b.to_float())),
        (ArithOp::Neg, Float(a), _) => Float(-a),
        (ArithOp::BitAnd, ..) => Integer(whole(a)? & whole(b)?),
        (ArithOp::BitOr, ..) => Integer(whole(a)? | whole(b)?),
        (ArithOp::BitXor, ..) => Integer(whole(a)? ^ whole(b)?),
        (ArithOp::ShiftLeft, ..) => Integer(integer::shift_left(whole(a)?, whole(b)?)),
        (ArithOp::ShiftRight, ..) => Integer(integer::shift_right(whole(a)?, whole(b)?)),
        (ArithOp::BitNot, ..) => Integer(!whole(a)?),
    })
}
