//! Numbers to text as `tostring` writes them, with no allocation.
//!
//! Floats are C's `%.14g`. Their digits are made eight at a time in a register and moved with
//! copies of fixed size, which is why the buffer is roomier than the longest result.

use crate::{Number, decimal};

const PRECISION: usize = 14;
const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);

/// Room on the stack for the text of one number. The text is always ASCII.
///
/// ```
/// let mut buffer = lua_number::NumberBuffer::new();
/// assert_eq!(buffer.integer(-12), b"-12");
/// assert_eq!(buffer.float(1e15), b"1e+15");
/// assert_eq!(buffer.float(100.0), b"100.0");
/// assert_eq!(buffer.bare_float(100.0), b"100");
/// ```
#[derive(Clone)]
pub struct NumberBuffer {
    integer: itoa::Buffer,
    /// A minus sign, then the magnitude.
    float: [u8; 32],
}

impl NumberBuffer {
    /// An empty buffer.
    #[inline]
    pub fn new() -> NumberBuffer {
        NumberBuffer { integer: itoa::Buffer::new(), float: [0; 32] }
    }

    /// The text of a number of either subtype.
    #[doc(alias = "luaO_tostring")]
    #[inline]
    pub fn number(&mut self, number: Number) -> &[u8] {
        match number {
            Number::Integer(value) => self.integer(value),
            Number::Float(value) => self.float(value),
        }
    }

    /// The text of an integer.
    #[inline]
    pub fn integer(&mut self, value: i64) -> &[u8] {
        self.integer.format(value).as_bytes()
    }

    /// The text of a float, with `.0` added if it would otherwise read as an integer.
    #[inline]
    pub fn float(&mut self, value: f64) -> &[u8] {
        self.write_float(value, true)
    }

    /// The text of a float as C's `%.14g`, with nothing added.
    #[inline]
    pub fn bare_float(&mut self, value: f64) -> &[u8] {
        self.write_float(value, false)
    }

    fn write_float(&mut self, value: f64, mark_whole: bool) -> &[u8] {
        let [sign, out @ ..] = &mut self.float;
        *sign = b'-';
        let length = if !value.is_finite() {
            out[..3].copy_from_slice(if value.is_nan() { b"nan" } else { b"inf" });
            3
        } else if value == 0.0 {
            out[..3].copy_from_slice(b"0.0");
            if mark_whole { 3 } else { 1 }
        } else {
            write_magnitude(out, value.abs(), mark_whole)
        };
        &self.float[usize::from(value.is_sign_positive())..=length]
    }
}

impl Default for NumberBuffer {
    #[inline]
    fn default() -> NumberBuffer {
        NumberBuffer::new()
    }
}

impl std::fmt::Debug for NumberBuffer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("NumberBuffer").finish_non_exhaustive()
    }
}

/// Writes a positive finite value and returns its length.
#[inline]
fn write_magnitude(out: &mut [u8; 31], value: f64, mark_whole: bool) -> usize {
    let (digits, power) = decimal::significant(value, PRECISION);
    let (high, low) = (digits / 100_000_000, digits % 100_000_000);
    // One digit per byte, the first in the lowest.
    let digits = (u128::from(eight_digits(high)) | u128::from(eight_digits(low)) << 64) >> 16;
    let count = 16 - digits.leading_zeros() as usize / 8;
    let text = digits | ZEROS;

    if (-4..0).contains(&power) {
        let start = 1 + power.unsigned_abs() as usize;
        out[..5].copy_from_slice(b"0.000");
        out[start..start + 16].copy_from_slice(&text.to_le_bytes());
        return start + count;
    }
    let positional = (0..PRECISION as i32).contains(&power);
    let whole = if positional { power as usize + 1 } else { 1 };
    out[..16].copy_from_slice(&text.to_le_bytes());
    out[whole] = b'.';
    out[whole + 1..whole + 17].copy_from_slice(&(text >> (8 * whole)).to_le_bytes());
    let length = if count > whole { count + 1 } else { whole };
    if positional {
        return if mark_whole { length.max(whole + 2) } else { length };
    }
    let magnitude = power.unsigned_abs();
    let width = if magnitude < 100 { 2 } else { 3 };
    let exponent = (eight_digits(magnitude.into()) | ZEROS as u64) >> (8 * (8 - width));
    out[length..length + 2].copy_from_slice(if power < 0 { b"e-" } else { b"e+" });
    out[length + 2..length + 10].copy_from_slice(&exponent.to_le_bytes());
    length + 2 + width
}

/// The digits of a value below 10^8, one per byte, the first in the lowest.
///
/// Each step splits every lane in two, dividing by multiplying with a reciprocal.
#[inline]
fn eight_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let pairs = hundreds | ((fours - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((pairs - tens * 10) << 8)
}
