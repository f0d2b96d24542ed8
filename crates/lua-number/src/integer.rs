//! The integer operations that differ from Rust's. The rest are Rust's `wrapping_*` methods.

/// `a // b`, rounding towards minus infinity; `None` if `b` is zero.
#[doc(alias = "luaV_idiv")]
#[inline]
pub fn floor_div(a: i64, b: i64) -> Option<i64> {
    if b > 0 {
        // For negative `a`, the floor of `a / b` is `!(!a / b)`.
        let sign = a >> 63;
        return Some(((a ^ sign) as u64 / b as u64) as i64 ^ sign);
    }
    if b == 0 {
        return None;
    }
    let inexact = a > 0 && a.wrapping_rem(b) != 0;
    Some(a.wrapping_div(b) - i64::from(inexact))
}

/// `a % b`, with the sign of `b`; `None` if `b` is zero.
#[doc(alias = "luaV_mod")]
#[inline]
pub fn modulo(a: i64, b: i64) -> Option<i64> {
    if b > 0 {
        let remainder = a % b;
        return Some(remainder + (b & (remainder >> 63)));
    }
    if b == 0 {
        return None;
    }
    let remainder = a.wrapping_rem(b);
    Some(if remainder > 0 { remainder + b } else { remainder })
}

/// `a << count`. A negative count shifts right, and 64 or more either way gives zero.
#[doc(alias = "luaV_shiftl")]
#[inline]
pub fn shift_left(a: i64, count: i64) -> i64 {
    match count {
        0..64 => a << count,
        -63..0 => (a as u64 >> -count) as i64,
        _ => 0,
    }
}

/// `a >> count`, filling with zeros. A negative count shifts left.
#[inline]
pub fn shift_right(a: i64, count: i64) -> i64 {
    match count {
        0..64 => (a as u64 >> count) as i64,
        -63..0 => a << -count,
        _ => 0,
    }
}

/// Reads an integer as `tonumber(text, base)` does, wrapping around on overflow.
///
/// The answer is `None` for a base outside `2..=36`.
pub fn parse_in_base(text: &[u8], base: u32) -> Option<i64> {
    let (negative, digits) = crate::parse::split_sign(crate::parse::trim(text));
    if digits.is_empty() || !(2..=36).contains(&base) {
        return None;
    }
    let magnitude = digits.iter().try_fold(0i64, |value, &byte| {
        let digit = char::from(byte).to_digit(base)?;
        Some(value.wrapping_mul(base.into()).wrapping_add(digit.into()))
    })?;
    Some(if negative { magnitude.wrapping_neg() } else { magnitude })
}
