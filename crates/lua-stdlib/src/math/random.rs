//! `math.random` and `math.randomseed`. Each state has a generator of its own.
//!
//! As in the reference, a call draws from the generator before it looks at its arguments.

use std::cell::RefCell;
use std::hash::{BuildHasher, RandomState};

use lua_vm::{Context, Native, Result, Return};

use super::generator::{Additive, Xoshiro};

pub(super) static FUNCTIONS: [(&str, Native); 2] =
    [("random", Native::new(random)), ("randomseed", Native::new(randomseed))];

pub(super) static FUNCTIONS_53: [(&str, Native); 2] =
    [("random", Native::new(random_53)), ("randomseed", Native::new(randomseed_53))];

/// Lua 5.4 starts from a different seed each time.
#[inline]
fn xoshiro<'a>(cx: &'a Context<'_>) -> &'a RefCell<Xoshiro> {
    cx.data_or_insert_with(|| {
        let (first, second) = arbitrary_seed();
        RefCell::new(Xoshiro::new(first, second))
    })
}

/// Lua 5.3 always starts from the same.
#[inline]
fn additive<'a>(cx: &'a Context<'_>) -> &'a RefCell<Additive> {
    cx.data_or_insert_with(|| RefCell::new(Additive::new(1)))
}

fn arbitrary_seed() -> (i64, i64) {
    let hasher = RandomState::new();
    (hasher.hash_one(1) as i64, hasher.hash_one(2) as i64)
}

fn random(cx: &mut Context<'_>) -> Result<Return> {
    let generator = xoshiro(cx);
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
    let fraction = additive(cx).borrow_mut().fraction();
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
        arbitrary_seed()
    } else {
        let first = cx.check_number(1)?;
        (first.to_integer().unwrap_or(first.to_float() as i64), cx.opt_integer(2)?.unwrap_or(0))
    };
    xoshiro(cx).replace(Xoshiro::new(first, second));
    cx.ret_all([first.into(), second.into()])
}

fn randomseed_53(cx: &mut Context<'_>) -> Result<Return> {
    // The seed is the low half of the truncated float, or zero if that is no 64-bit integer.
    let seed = lua_number::float::to_integer(cx.check_float(1)?.trunc()).unwrap_or(0);
    let mut generator = Additive::new(seed as u32);
    generator.fraction();
    additive(cx).replace(generator);
    Ok(Return::NONE)
}
