//! The `math` library, with the functions that the stock builds of both levels keep from 5.2.

mod generator;
mod random;

use std::f64::consts::PI;

use lua_number::{Number, float};
use lua_vm::raw::Intrinsic;
use lua_vm::{Context, Native, Result, Return, Table};

use crate::support::{new_library, set};

static FUNCTIONS: [(&str, Native); 28] = [
    ("abs", Native::new(abs).intrinsic(Intrinsic::Abs)),
    ("ceil", Native::new(|cx| round(cx, f64::ceil)).intrinsic(Intrinsic::Ceil)),
    ("floor", Native::new(|cx| round(cx, float::floor)).intrinsic(Intrinsic::Floor)),
    ("max", Native::new(|cx| extreme(cx, |best, next| (best, next))).intrinsic(Intrinsic::Max)),
    ("min", Native::new(|cx| extreme(cx, |best, next| (next, best))).intrinsic(Intrinsic::Min)),
    ("fmod", Native::new(fmod)),
    ("modf", Native::new(modf)),
    ("tointeger", Native::new(tointeger)),
    ("type", Native::pure(subtype).intrinsic(Intrinsic::MathType)),
    ("ult", Native::new(|cx| cx.ret((cx.check_integer(1)? as u64) < cx.check_integer(2)? as u64))),
    ("sqrt", Native::new(|cx| unary(cx, f64::sqrt)).intrinsic(Intrinsic::Sqrt)),
    ("exp", Native::new(|cx| unary(cx, f64::exp))),
    ("log", Native::new(log)),
    ("sin", Native::new(|cx| unary(cx, f64::sin)).intrinsic(Intrinsic::Sin)),
    ("cos", Native::new(|cx| unary(cx, f64::cos)).intrinsic(Intrinsic::Cos)),
    ("tan", Native::new(|cx| unary(cx, f64::tan))),
    ("asin", Native::new(|cx| unary(cx, f64::asin))),
    ("acos", Native::new(|cx| unary(cx, f64::acos))),
    ("atan", Native::new(|cx| cx.ret(cx.check_float(1)?.atan2(cx.opt_float(2)?.unwrap_or(1.0))))),
    ("deg", Native::new(|cx| unary(cx, |radians| radians * (180.0 / PI)))),
    ("rad", Native::new(|cx| unary(cx, |degrees| degrees * (PI / 180.0)))),
    ("cosh", Native::new(|cx| unary(cx, f64::cosh))),
    ("sinh", Native::new(|cx| unary(cx, f64::sinh))),
    ("tanh", Native::new(|cx| unary(cx, f64::tanh))),
    ("pow", Native::new(|cx| cx.ret(cx.check_float(1)?.powf(cx.check_float(2)?)))),
    ("frexp", Native::new(frexp)),
    (
        "ldexp",
        Native::new(|cx| cx.ret(float::scale(cx.check_float(1)?, cx.check_integer(2)? as i32))),
    ),
    ("log10", Native::new(|cx| unary(cx, f64::log10))),
];

/// Makes the library.
pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let math = new_library(cx, &[&FUNCTIONS], 7)?;
    random::add_to(cx, math)?;
    set(cx, math, "atan2", math.get(cx.new_string("atan")?))?;
    set(cx, math, "pi", PI)?;
    set(cx, math, "huge", f64::INFINITY)?;
    set(cx, math, "maxinteger", i64::MAX)?;
    set(cx, math, "mininteger", i64::MIN)?;
    Ok(math)
}

#[inline]
fn unary(cx: &Context<'_>, function: impl Fn(f64) -> f64) -> Result<Return> {
    cx.ret(function(cx.check_float(1)?))
}

/// The first argument. A string counts as a float, whatever it spells.
#[inline]
fn operand(cx: &Context<'_>) -> Result<Number> {
    cx.arg(1).as_number().map_or_else(|| cx.check_float(1).map(Number::Float), Ok)
}

/// A whole float as an integer, if it fits in one.
#[inline]
fn narrow(whole: f64) -> Number {
    float::to_integer(whole).map_or(Number::Float(whole), Number::Integer)
}

fn abs(cx: &mut Context<'_>) -> Result<Return> {
    match operand(cx)? {
        Number::Integer(value) => cx.ret(value.wrapping_abs()),
        Number::Float(value) => cx.ret(value.abs()),
    }
}

#[inline]
fn round(cx: &Context<'_>, direction: impl Fn(f64) -> f64) -> Result<Return> {
    match operand(cx)? {
        Number::Integer(value) => cx.ret(value),
        Number::Float(value) => cx.ret(narrow(direction(value))),
    }
}

fn modf(cx: &mut Context<'_>) -> Result<Return> {
    let (whole, fraction) = match operand(cx)? {
        Number::Float(value) => {
            let whole = float::floor(value.abs()).copysign(value);
            (narrow(whole), if whole == value { 0.0 } else { value - whole })
        }
        integer => (integer, 0.0),
    };
    cx.ret_all([whole.into(), fraction.into()])
}

fn fmod(cx: &mut Context<'_>) -> Result<Return> {
    match (cx.arg(1).as_integer(), cx.arg(2).as_integer()) {
        (Some(_), Some(0)) => Err(cx.arg_error(2, "zero")),
        (Some(dividend), Some(divisor)) => cx.ret(dividend.wrapping_rem(divisor)),
        _ => {
            // The reference checks the divisor first.
            let divisor = cx.check_float(2)?;
            cx.ret(float::remainder(cx.check_float(1)?, divisor))
        }
    }
}

/// `max` and `min`, which take any values that `<` orders. Given the positions of the best so far
/// and of the next, `operands` says which must be less than which for the next to win.
#[inline]
fn extreme(
    cx: &mut Context<'_>,
    operands: impl Fn(usize, usize) -> (usize, usize),
) -> Result<Return> {
    cx.check_any(1)?;
    cx.charge(cx.top())?;
    let mut best = 1;
    for next in 2..cx.top() + 1 {
        let (left, right) = operands(best, next);
        let (left, right) = (cx.arg(left), cx.arg(right));
        let wins = if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
            left < right
        } else {
            cx.push(left)?;
            cx.push(right)?;
            cx.less_than()?
        };
        if wins {
            best = next;
        }
    }
    cx.ret(cx.arg(best))
}

fn tointeger(cx: &mut Context<'_>) -> Result<Return> {
    cx.ret(cx.check_any(1)?.to_number().and_then(Number::to_integer))
}

fn subtype(cx: &mut Context<'_>) -> Result<Return> {
    let name = cx.check_any(1)?.as_number().map(|number| match number {
        Number::Integer(_) => cx.new_string("integer"),
        Number::Float(_) => cx.new_string("float"),
    });
    cx.ret(name.transpose()?)
}

fn log(cx: &mut Context<'_>) -> Result<Return> {
    let value = cx.check_float(1)?;
    cx.ret(match cx.opt_float(2)? {
        None => value.ln(),
        Some(2.0) => value.log2(),
        Some(10.0) => value.log10(),
        Some(base) => value.ln() / base.ln(),
    })
}

fn frexp(cx: &mut Context<'_>) -> Result<Return> {
    let (fraction, power) = float::normalize(cx.check_float(1)?);
    cx.ret_all([fraction.into(), power.into()])
}
