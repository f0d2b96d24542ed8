//! The `bit32` library, which the stock build of Lua 5.3 keeps from 5.2.
//!
//! Operands are integers, taken modulo 2^32.

use lua_vm::{Context, Native, Result, Return, Table};

use crate::support::new_library;

static FUNCTIONS: [(&str, Native); 12] = [
    ("arshift", Native::new(arshift)),
    ("band", Native::new(|cx| give(cx, fold(cx, u32::MAX, |a, b| a & b)?))),
    ("bnot", Native::new(|cx| give(cx, !operand(cx, 1)?))),
    ("bor", Native::new(|cx| give(cx, fold(cx, 0, |a, b| a | b)?))),
    ("bxor", Native::new(|cx| give(cx, fold(cx, 0, |a, b| a ^ b)?))),
    ("btest", Native::new(|cx| cx.ret(fold(cx, u32::MAX, |a, b| a & b)? != 0))),
    ("extract", Native::new(extract)),
    ("lrotate", Native::new(|cx| displace(cx, |bits, by| bits.rotate_left(by as u32)))),
    ("lshift", Native::new(|cx| displace(cx, shift_left))),
    ("replace", Native::new(replace)),
    ("rrotate", Native::new(|cx| displace(cx, |bits, by| bits.rotate_right(by as u32)))),
    ("rshift", Native::new(|cx| displace(cx, |bits, by| shift_left(bits, by.saturating_neg())))),
];

/// Makes the library.
pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    new_library(cx, &[&FUNCTIONS], 0)
}

#[inline]
fn operand(cx: &Context<'_>, position: usize) -> Result<u32> {
    Ok(cx.check_integer(position)? as u32)
}

#[inline]
fn give(cx: &Context<'_>, bits: u32) -> Result<Return> {
    cx.ret(i64::from(bits))
}

#[inline]
fn fold(cx: &Context<'_>, start: u32, combine: impl Fn(u32, u32) -> u32) -> Result<u32> {
    (1..cx.top() + 1).try_fold(start, |bits, position| Ok(combine(bits, operand(cx, position)?)))
}

/// A shift or rotation. The reference checks the distance before the operand.
#[inline]
fn displace(cx: &Context<'_>, operation: impl Fn(u32, i64) -> u32) -> Result<Return> {
    let by = cx.check_integer(2)?;
    give(cx, operation(operand(cx, 1)?, by))
}

#[inline]
fn shift_left(bits: u32, by: i64) -> u32 {
    lua_number::integer::shift_left(bits.into(), by) as u32
}

fn arshift(cx: &mut Context<'_>) -> Result<Return> {
    let (bits, by) = (operand(cx, 1)?, cx.check_integer(2)?);
    give(
        cx,
        if by < 0 {
            shift_left(bits, by.saturating_neg())
        } else {
            (bits as i32 >> by.min(31)) as u32
        },
    )
}

fn extract(cx: &mut Context<'_>) -> Result<Return> {
    let (bits, (lowest, mask)) = (operand(cx, 1)?, field(cx, 2)?);
    give(cx, (bits & mask) >> lowest)
}

fn replace(cx: &mut Context<'_>) -> Result<Return> {
    let (bits, value, (lowest, mask)) = (operand(cx, 1)?, operand(cx, 2)?, field(cx, 3)?);
    give(cx, bits & !mask | value << lowest & mask)
}

/// The lowest bit and the mask of the field that the arguments from `position` describe.
fn field(cx: &Context<'_>, position: usize) -> Result<(u32, u32)> {
    let (lowest, width) = (cx.check_integer(position)?, cx.opt_integer(position + 1)?.unwrap_or(1));
    if lowest < 0 {
        Err(cx.arg_error(position, "field cannot be negative"))
    } else if width <= 0 {
        Err(cx.arg_error(position + 1, "width must be positive"))
    } else if lowest.saturating_add(width) > 32 {
        Err(cx.error("trying to access non-existent bits"))
    } else {
        Ok((lowest as u32, u32::MAX >> (32 - width) << lowest))
    }
}
