//! Exact decimal digits of a float.
//!
//! A float is `m * 2^e`, so scaling it by `10^p` is `m * 5^p * 2^(e + p)`. For the magnitudes that
//! programs print, that is one 128-bit multiplication and a shift, with no error at all. The rest
//! go to the standard library's formatter, which is as exact but several times slower.

use std::io::Write;

use crate::float::decompose;

/// The most significant digits that [`significant`] can return.
pub(crate) const MAX_DIGITS: usize = 18;

const POWERS_OF_FIVE: [u64; 28] = powers(5);
pub(crate) const POWERS_OF_TEN: [u64; MAX_DIGITS + 1] = powers(10);

const fn powers<const N: usize>(base: u64) -> [u64; N] {
    let mut table = [1; N];
    let mut index = 1;
    while index < N {
        table[index] = table[index - 1] * base;
        index += 1;
    }
    table
}

/// A positive finite `value` rounded to `count` digits, in `1..=MAX_DIGITS`: those digits as an
/// integer, and the power of ten of the first.
#[inline]
pub(crate) fn significant(value: f64, count: usize) -> (u64, i32) {
    let (mantissa, exponent) = decompose(value);
    // The top bit's position times log10(2): the first digit's power of ten, or one less.
    let estimate = ((exponent + mantissa.ilog2() as i32) * 78_913) >> 18;
    let limit = POWERS_OF_TEN[count];
    for power in [estimate, estimate + 1] {
        match scaled(value, count as i32 - 1 - power) {
            Some(digits) if digits < limit => return (digits, power),
            Some(_) => {}
            None => break,
        }
    }
    significant_by_formatter(value, count)
}

#[cold]
fn significant_by_formatter(value: f64, count: usize) -> (u64, i32) {
    const ROOM: usize = MAX_DIGITS + ".e-308".len();
    let mut text = [0; ROOM];
    let mut rest = &mut text[..];
    write!(rest, "{value:.*e}", count - 1).expect("the buffer holds the longest result");
    let length = ROOM - rest.len();
    let (digits, power) = text[..length].split_at(count + usize::from(count > 1));
    (read_digits(digits), read_power(power))
}

/// The value of the exponent part of the formatter's output, such as `e-7`.
pub(crate) fn read_power(text: &[u8]) -> i32 {
    read_digits(text) as i32 * if text.contains(&b'-') { -1 } else { 1 }
}

fn read_digits(text: &[u8]) -> u64 {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    digits.fold(0, |value, byte| value * 10 + u64::from(byte - b'0'))
}

/// The magnitude of a finite `value` times `10^power`, rounded to the nearest integer with ties to
/// even. `None` if that takes more than 128-bit arithmetic, or the result more than 64 bits.
#[inline]
pub(crate) fn scaled(value: f64, power: i32) -> Option<u64> {
    let (mantissa, exponent) = decompose(value);
    let fives = u128::from(*POWERS_OF_FIVE.get(power.unsigned_abs() as usize)?);
    let twos = exponent + power;
    let shift_left =
        |value: u128, by: i32| (by < value.leading_zeros() as i32).then(|| value << by);
    let rounded = if power >= 0 {
        let product = u128::from(mantissa) * fives;
        match twos {
            0.. => shift_left(product, twos)?,
            -127..0 => shift_right_rounding(product, twos.unsigned_abs()),
            _ => 0,
        }
    } else {
        let dividend = shift_left(mantissa.into(), twos.max(0))?;
        let divisor = shift_left(fives, (-twos).max(0))?;
        let (quotient, remainder) = (dividend / divisor, dividend % divisor);
        quotient + u128::from(2 * remainder + (quotient & 1) > divisor)
    };
    rounded.try_into().ok()
}

/// `value / 2^shift` with ties to even, for a value below `2^127` and a shift in `1..128`.
#[inline]
pub(crate) fn shift_right_rounding(value: u128, shift: u32) -> u128 {
    let odd = (value >> shift) & 1;
    (value + (1 << (shift - 1)) - 1 + odd) >> shift
}
