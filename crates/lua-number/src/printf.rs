//! C's float conversions `%e`, `%f`, `%g` and `%a`, digit for digit as the GNU C library has them.
//!
//! Requests of up to 18 digits, which is nearly all, are served by [`decimal`]'s integer
//! arithmetic. Longer ones take their digits from the standard library's formatter.

use std::io::Write;

use crate::decimal::{self, MAX_DIGITS};
use crate::float::decompose;

/// One of C's float conversions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `%e`: one digit before the point, and a power of ten.
    Scientific,
    /// `%f`: no exponent.
    Fixed,
    /// `%g`: whichever of those suits the magnitude, without trailing zeros.
    General,
    /// `%a`: hexadecimal digits and a power of two.
    Hexadecimal,
}

/// How to write a float. Padding, a `+` sign and capitals are left to the caller.
///
/// ```
/// use lua_number::raw::{FloatFormat, Notation};
///
/// let format = FloatFormat { notation: Notation::Fixed, precision: Some(2), alternate: false };
/// let mut text = Vec::new();
/// format.append(-2.675, &mut text);
/// assert_eq!(text, b"-2.67");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FloatFormat {
    /// The conversion.
    pub notation: Notation,
    /// Digits after the point, or significant digits for [`Notation::General`]. The default is 6,
    /// or as many as it takes for [`Notation::Hexadecimal`].
    pub precision: Option<u8>,
    /// C's `#` flag: always write the point, and keep trailing zeros.
    pub alternate: bool,
}

impl FloatFormat {
    /// The spare capacity with which [`append`](Self::append) never allocates.
    pub const MAX_LENGTH: usize = "-.".len() + 309 + u8::MAX as usize;

    /// Appends the text of `value` to `out`.
    pub fn append(self, value: f64, out: &mut Vec<u8>) {
        if value.is_sign_negative() {
            out.push(b'-');
        }
        if !value.is_finite() {
            return out.extend_from_slice(if value.is_nan() { b"nan" } else { b"inf" });
        }
        let value = value.abs();
        let precision = usize::from(self.precision.unwrap_or(6));
        match self.notation {
            Notation::Fixed => self.fixed(value, precision, out),
            Notation::Scientific => {
                let start = out.len();
                let power = append_significant(value, precision + 1, out);
                self.place_point(start + 1, out);
                append_exponent(b'e', power, 2, out);
            }
            Notation::General => self.general(value, precision.max(1), out),
            Notation::Hexadecimal => self.hexadecimal(value, out),
        }
    }

    fn fixed(self, value: f64, precision: usize, out: &mut Vec<u8>) {
        if let Some(scaled) = decimal::scaled(value, precision as i32) {
            let mut buffer = itoa::Buffer::new();
            let digits = buffer.format(scaled).as_bytes();
            append_zeros((precision + 1).saturating_sub(digits.len()), out);
            out.extend_from_slice(digits);
            self.place_point(out.len() - precision, out);
        } else {
            write!(out, "{value:.precision$}").expect("a vector accepts every write");
            if precision == 0 {
                self.place_point(out.len(), out);
            }
        }
    }

    fn general(self, value: f64, count: usize, out: &mut Vec<u8>) {
        let start = out.len();
        let power = append_significant(value, count, out);
        let positional = (-4..count as i32).contains(&power);
        let mut point = start + 1;
        if positional && power < 0 {
            let zeros = power.unsigned_abs() as usize;
            append_zeros(zeros, out);
            out[start..].rotate_right(zeros);
        } else if positional {
            point += power as usize;
        }
        // When only rounding takes a value out of the positional range, the GNU library drops the
        // zeros in spite of `#`: `%#.3g` of 999.9 is `1.e+03`.
        let rounded_out = || power == count as i32 && value < 10f64.powi(power);
        if !self.alternate || rounded_out() {
            while out.len() > point && out.ends_with(b"0") {
                out.pop();
            }
        }
        self.place_point(point, out);
        if !positional {
            append_exponent(b'e', power, 2, out);
        }
    }

    fn hexadecimal(self, value: f64, out: &mut Vec<u8>) {
        const FRACTION_DIGITS: usize = 13;
        let (mut mantissa, exponent) = decompose(value);
        let needed = FRACTION_DIGITS.saturating_sub(mantissa.trailing_zeros() as usize / 4);
        let wanted = self.precision.map_or(needed, usize::from);
        let kept = wanted.min(FRACTION_DIGITS);
        if kept < FRACTION_DIGITS {
            let dropped_bits = 4 * (FRACTION_DIGITS - kept) as u32;
            mantissa = decimal::shift_right_rounding(mantissa.into(), dropped_bits) as u64;
        }
        out.extend_from_slice(b"0x");
        let point = out.len() + 1;
        let digit = |place: usize| b"0123456789abcdef"[(mantissa >> (4 * place)) as usize & 15];
        out.extend((0..=kept).rev().map(digit));
        append_zeros(wanted - kept, out);
        self.place_point(point, out);
        append_exponent(b'p', if value == 0.0 { 0 } else { exponent + 52 }, 1, out);
    }

    /// Inserts the point at `at`, unless it would be last and is not asked for.
    #[inline]
    fn place_point(self, at: usize, out: &mut Vec<u8>) {
        if at < out.len() || self.alternate {
            out.insert(at, b'.');
        }
    }
}

/// Appends `value` rounded to `count` digits, and returns the power of ten of the first.
fn append_significant(value: f64, count: usize, out: &mut Vec<u8>) -> i32 {
    if value == 0.0 {
        append_zeros(count, out);
        return 0;
    }
    if count <= MAX_DIGITS {
        let (digits, power) = decimal::significant(value, count);
        out.extend_from_slice(itoa::Buffer::new().format(digits).as_bytes());
        return power;
    }
    let start = out.len();
    write!(out, "{value:.*e}", count - 1).expect("a vector accepts every write");
    out.remove(start + 1);
    let power = decimal::read_power(&out[start + count..]);
    out.truncate(start + count);
    power
}

fn append_exponent(letter: u8, power: i32, width: usize, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(power.unsigned_abs()).as_bytes();
    out.extend_from_slice(&[letter, if power < 0 { b'-' } else { b'+' }]);
    append_zeros(width.saturating_sub(digits.len()), out);
    out.extend_from_slice(digits);
}

#[inline]
fn append_zeros(count: usize, out: &mut Vec<u8>) {
    out.resize(out.len() + count, b'0');
}
