//! Numerals to numbers.
//!
//! Short decimals with no exponent, by far the commonest, take one pass. The others go to the
//! standard library's correctly rounded parser, whose grammar is Lua's once the words `inf` and
//! `nan` are ruled out. Hexadecimal floats are rounded here.

use crate::{Number, decimal, float, integer};

pub(crate) fn numeral(text: &[u8]) -> Option<Number> {
    let (negative, body) = split_sign(trim(text));
    let magnitude = match body {
        [b'0', b'x' | b'X', digits @ ..] => hexadecimal(digits)?,
        [b'0'..=b'9' | b'.', ..] => decimal(body, negative)?,
        _ => return None,
    };
    Some(match magnitude {
        Number::Integer(value) if negative => Number::Integer(value.wrapping_neg()),
        Number::Float(value) if negative => Number::Float(-value),
        _ => magnitude,
    })
}

/// Strips C's whitespace, which unlike Rust's includes the vertical tab.
pub(crate) fn trim(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\t'..=b'\r', rest @ ..] = text {
        text = rest;
    }
    while let [rest @ .., b' ' | b'\t'..=b'\r'] = text {
        text = rest;
    }
    text
}

/// Whether `text` starts with a minus sign, and what follows its sign.
pub(crate) fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

fn decimal(text: &[u8], negative: bool) -> Option<Number> {
    // So few digits are exact in a float, as is the power of ten: one division rounds correctly.
    const EXACT_DIGITS: usize = 15;
    let (whole, rest) = leading_digits(0, text);
    match rest {
        [] if text.len() <= decimal::MAX_DIGITS => return Some(Number::Integer(whole as i64)),
        [] => {
            let limit = i64::MAX as u64 + u64::from(negative);
            if str::from_utf8(text).ok()?.parse().is_ok_and(|value: u64| value <= limit) {
                return Some(Number::Integer(whole as i64));
            }
        }
        [b'.', fraction @ ..] if (1..=EXACT_DIGITS).contains(&(text.len() - 1)) => {
            if let (digits, []) = leading_digits(whole, fraction) {
                let scale = decimal::POWERS_OF_TEN[fraction.len()];
                return Some(Number::Float(digits as i64 as f64 / scale as i64 as f64));
            }
        }
        _ => {}
    }
    str::from_utf8(text).ok()?.parse().ok().map(Number::Float)
}

/// `value` with the digits at the front of `text` appended, wrapping around, and what follows them.
#[inline]
fn leading_digits(mut value: u64, mut text: &[u8]) -> (u64, &[u8]) {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
        text = rest;
    }
    (value, text)
}

fn hexadecimal(text: &[u8]) -> Option<Number> {
    if text.iter().all(u8::is_ascii_hexdigit) {
        return integer::parse_in_base(text, 16).map(Number::Integer);
    }
    let (digits, mut exponent) = match text.iter().position(|byte| matches!(byte, b'p' | b'P')) {
        Some(at) => (&text[..at], binary_exponent(&text[at + 1..])?),
        None => (text, 0),
    };
    let (mut mantissa, mut seen_point, mut seen_digit) = (0u64, false, false);
    for &byte in digits {
        if byte == b'.' && !seen_point {
            seen_point = true;
            continue;
        }
        let digit = u64::from(char::from(byte).to_digit(16)?);
        seen_digit = true;
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // The lowest bit is well below the rounding point; it records that more follows.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
        exponent -= 4 * i64::from(seen_point);
    }
    seen_digit.then(|| Number::Float(float::compose(mantissa, exponent)))
}

/// The exponent after `p`, clamped far beyond anything that the digits could make up for.
fn binary_exponent(text: &[u8]) -> Option<i64> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() {
        return None;
    }
    let magnitude = digits.iter().try_fold(0i64, |value, byte| {
        byte.is_ascii_digit().then(|| (value * 10 + i64::from(byte - b'0')).min(1 << 56))
    })?;
    Some(if negative { -magnitude } else { magnitude })
}
