//! The float operations that differ from Rust's, and conversions to integers.
//!
//! Where the levels differ a function takes a [`Level`]. Each is inlined, so a constant level
//! costs nothing.

use crate::Level;

/// From here up, every float is an integer.
const TWO_TO_52: f64 = (1u64 << 52) as f64;
/// The first float above every integer.
pub(crate) const TWO_TO_63: f64 = (1u64 << 63) as f64;

/// The same as [`f64::floor`], which on baseline x86-64 is a call into the maths library.
#[inline]
pub fn floor(value: f64) -> f64 {
    if cfg!(all(target_arch = "x86_64", not(target_feature = "sse4.1"))) {
        if value.abs() < TWO_TO_52 {
            // The sum has no room for a fraction, so the addition rounds to an integer.
            let nearest = ((value.abs() + TWO_TO_52) - TWO_TO_52).copysign(value);
            nearest - if nearest > value { 1.0 } else { 0.0 }
        } else {
            value
        }
    } else {
        value.floor()
    }
}

/// `a // b`.
#[inline]
pub fn floor_div(a: f64, b: f64) -> f64 {
    floor(a / b)
}

/// `a % b`, with the sign of `b`.
///
/// Lua 5.3 finds that the signs differ by multiplying, and so misses it when the product
/// underflows; 5.4 compares the signs.
#[doc(alias = "luai_nummod")]
#[inline]
pub fn modulo(level: Level, a: f64, b: f64) -> f64 {
    let remainder = remainder(a, b);
    let signs_differ = match level {
        Level::Lua53 => remainder * b < 0.0,
        Level::Lua54 => (remainder < 0.0 && b > 0.0) || (remainder > 0.0 && b < 0.0),
    };
    if signs_differ { remainder + b } else { remainder }
}

/// The exact remainder with the sign of `a`, as `math.fmod` gives it.
#[doc(alias = "fmod")]
#[inline]
pub fn remainder(a: f64, b: f64) -> f64 {
    let (dividend, divisor) = (a.abs(), b.abs());
    if dividend < divisor {
        return a;
    }
    // With a whole divisor and a dividend below 2^52, the rounded quotient never reaches the next
    // integer, and the product and the difference are both exact.
    if dividend < TWO_TO_52 && divisor >= 1.0 && (divisor + TWO_TO_52) - TWO_TO_52 == divisor {
        return (dividend - floor(dividend / divisor) * divisor).copysign(a);
    }
    a % b
}

/// `a ^ b`. Lua 5.4 squares by multiplying, which can differ from `pow` in the last bit.
#[doc(alias = "luai_numpow")]
#[inline]
pub fn pow(level: Level, a: f64, b: f64) -> f64 {
    if level >= Level::Lua54 && b == 2.0 { a * a } else { a.powf(b) }
}

/// The integer with exactly this value, if there is one.
#[doc(alias = "luaV_flttointns")]
#[inline]
pub fn to_integer(value: f64) -> Option<i64> {
    let truncated = truncate(value)?;
    (truncated as f64 == value).then_some(truncated)
}

/// The greatest integer not above `value`; `None` for NaN or a value out of range.
#[inline]
pub fn floor_to_integer(value: f64) -> Option<i64> {
    let truncated = truncate(value)?;
    Some(truncated - i64::from(truncated as f64 > value))
}

/// The least integer not below `value`; `None` for NaN or a value out of range.
#[inline]
pub fn ceil_to_integer(value: f64) -> Option<i64> {
    let truncated = truncate(value)?;
    Some(truncated + i64::from((truncated as f64) < value))
}

#[inline]
fn truncate(value: f64) -> Option<i64> {
    (-TWO_TO_63..TWO_TO_63).contains(&value).then_some(value as i64)
}

/// `value * 2^exponent`, rounded once, as `math.ldexp` gives it.
#[doc(alias = "ldexp")]
pub fn scale(value: f64, exponent: i32) -> f64 {
    if !value.is_finite() {
        return value;
    }
    let (mantissa, own_exponent) = decompose(value);
    compose(mantissa, i64::from(own_exponent) + i64::from(exponent)).copysign(value)
}

/// A fraction with a magnitude in `0.5..1`, and the power of two that [`scale`]s it to `value`, as
/// `math.frexp` gives them. Zeros, infinities and NaN come back unchanged, with the power zero.
#[doc(alias = "frexp")]
pub fn normalize(value: f64) -> (f64, i32) {
    if value == 0.0 || !value.is_finite() {
        return (value, 0);
    }
    let (mantissa, exponent) = decompose(value);
    let power = exponent + mantissa.ilog2() as i32 + 1;
    (scale(value, -power), power)
}

/// The magnitude of a finite float as `mantissa * 2^exponent`.
#[inline]
pub(crate) fn decompose(value: f64) -> (u64, i32) {
    let bits = value.to_bits();
    let fraction = bits & ((1 << 52) - 1);
    match (bits >> 52) as i32 & 0x7ff {
        0 => (fraction, -1074),
        biased => (fraction | 1 << 52, biased - 1075),
    }
}

/// The float nearest to `mantissa * 2^exponent`, with ties to even.
pub(crate) fn compose(mantissa: u64, exponent: i64) -> f64 {
    if mantissa == 0 {
        return 0.0;
    }
    let top_bit = exponent + i64::from(mantissa.ilog2());
    if top_bit > 1023 {
        return f64::INFINITY;
    }
    if top_bit < -1075 {
        return 0.0;
    }
    let last_bit = (top_bit - 52).max(-1074);
    let kept = match last_bit - exponent {
        excess @ 1.. => crate::decimal::shift_right_rounding(mantissa.into(), excess as u32) as u64,
        shortfall => mantissa << -shortfall,
    };
    // Adding lets the implicit bit, and any carry out of the rounding, raise the exponent field.
    f64::from_bits((((last_bit + 1074) as u64) << 52) + kept)
}
