//! The intrinsics of `math`.

use super::Call;
use crate::Number;
use lua_number::float;
use lua_object::raw::RawValue;

#[inline(always)]
pub(super) fn number_type(call: Call) -> Option<RawValue> {
    let is_float = matches!(call.get(1)?.as_number()?, Number::Float(_));
    Some(RawValue::short_string(call.r.vm.number_names[usize::from(is_float)]))
}

#[inline(always)]
fn round(call: Call, to_integer: impl Fn(f64) -> Option<i64>) -> Option<RawValue> {
    let value = call.get(1)?;
    match value.as_float() {
        Some(float) => to_integer(float),
        None => value.as_integer(),
    }
    .map(RawValue::integer)
}

#[inline(always)]
pub(super) fn floor(call: Call) -> Option<RawValue> {
    round(call, float::floor_to_integer)
}

#[inline(always)]
pub(super) fn ceil(call: Call) -> Option<RawValue> {
    round(call, float::ceil_to_integer)
}

#[inline(always)]
pub(super) fn sqrt(call: Call) -> Option<RawValue> {
    Some(RawValue::float(call.float(1)?.sqrt()))
}

#[inline(always)]
pub(super) fn sin(call: Call) -> Option<RawValue> {
    Some(RawValue::float(call.float(1)?.sin()))
}

#[inline(always)]
pub(super) fn cos(call: Call) -> Option<RawValue> {
    Some(RawValue::float(call.float(1)?.cos()))
}

#[inline(always)]
pub(super) fn abs(call: Call) -> Option<RawValue> {
    Some(match call.get(1)?.as_number()? {
        Number::Integer(value) => RawValue::integer(value.wrapping_abs()),
        Number::Float(value) => RawValue::float(value.abs()),
    })
}

#[inline(always)]
pub(super) fn extreme<const GREATEST: bool>(call: Call) -> Option<RawValue> {
    let (mut best, mut position) = (call.get(1)?.as_number()?, 2);
    while let Some(other) = call.get(position) {
        let other = other.as_number()?;
        if if GREATEST { best < other } else { other < best } {
            best = other;
        }
        position += 1;
    }
    Some(best.into())
}
