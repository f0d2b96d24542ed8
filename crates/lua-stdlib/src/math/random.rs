//! `math.random` and `math.randomseed`. Each state has a generator of its own.
//!
//! As in the reference, a call draws from the generator before it looks at its arguments.

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};

use lua_vm::{Context, Level, Native, Result, Return, Table};

use super::generator::{Additive, Xoshiro};
use crate::support::set;

static FUNCTIONS: [Native; 2] = [Native::new(random), Native::new(randomseed)];
static FUNCTIONS_53: [Native; 2] = [Native::new(random_53), Native::new(randomseed_53)];

/// Adds the two functions to `math`.
pub(super) fn add_to<'a, 's>(cx: &'a Context<'s>, math: Table<'a, 's>) -> Result<()> {
    let functions = if cx.level() == Level::Lua53 { &FUNCTIONS_53 } else { &FUNCTIONS };
    for (name, function) in ["random", "randomseed"].into_iter().zip(functions) {
        set(cx, math, name, cx.native(function))?;
    }
    Ok(())
}

/// The generator of Lua 5.4, which starts from a different seed each time.
#[inline(always)]
fn generator<'a>(cx: &'a Context<'_>) -> &'a RefCell<Xoshiro> {
    cx.data_or_insert_with(|| Xoshiro::new(arbitrary_seed(), arbitrary_seed()).into())
}

/// The generator of Lua 5.3, which always starts from the same seed.
#[inline(always)]
fn generator_53<'a>(cx: &'a Context<'_>) -> &'a RefCell<Additive> {
    cx.data_or_insert_with(|| Additive::new(1).into())
}

fn arbitrary_seed() -> i64 {
    RandomState::new().hash_one(0) as i64
}

fn random(cx: &mut Context<'_>) -> Result<Return> {
    let generator = generator(cx);
    let output = generator.borrow_mut().next();
    let (low, high) = match bounds(cx)? {
        None => return cx.ret(Xoshiro::fraction(output)),
        Some((_, 0)) if cx.top() == 1 => return cx.ret(output as i64),
        Some(bounds) => nonempty(cx, bounds)?,
    };
    let offset = generator.borrow_mut().up_to(output, high.abs_diff(low));
    cx.ret(low.wrapping_add_unsigned(offset))
}

fn random_53(cx: &mut Context<'_>) -> Result<Return> {
    let fraction = generator_53(cx).borrow_mut().fraction();
    let Some(bounds) = bounds(cx)? else { return cx.ret(fraction) };
    let (low, high) = nonempty(cx, bounds)?;
    let span = high.checked_sub(low).ok_or_else(|| cx.arg_error(1, "interval too large"))?;
    cx.ret(low.wrapping_add((fraction * (span as f64 + 1.0)) as i64))
}

#[inline(always)]
fn bounds(cx: &Context<'_>) -> Result<Option<(i64, i64)>> {
    match cx.top() {
        0 => Ok(None),
        1 => Ok(Some((1, cx.check_integer(1)?))),
        2 => Ok(Some((cx.check_integer(1)?, cx.check_integer(2)?))),
        _ => Err(cx.error("wrong number of arguments")),
    }
}

#[inline]
fn nonempty(cx: &Context<'_>, (low, high): (i64, i64)) -> Result<(i64, i64)> {
    if low <= high { Ok((low, high)) } else { Err(cx.arg_error(1, "interval is empty")) }
}

fn randomseed(cx: &mut Context<'_>) -> Result<Return> {
    let (first, second) = if cx.top() == 0 {
        (arbitrary_seed(), arbitrary_seed())
    } else {
        let first = cx.check_number(1)?;
        (first.to_integer().unwrap_or(first.to_float() as i64), cx.opt_integer(2)?.unwrap_or(0))
    };
    generator(cx).replace(Xoshiro::new(first, second));
    cx.ret_all([first.into(), second.into()])
}

fn randomseed_53(cx: &mut Context<'_>) -> Result<Return> {
    // The seed is the low half of the truncated float, or zero if that is no 64-bit integer.
    let seed = lua_number::float::to_integer(cx.check_float(1)?.trunc()).unwrap_or(0);
    let mut seeded = Additive::new(seed as u32);
    seeded.fraction();
    generator_53(cx).replace(seeded);
    Ok(Return::NONE)
}
