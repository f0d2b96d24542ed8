//! What a directive writes, which is what the GNU C library's `printf` does.

use lua_number::NumberBuffer;
use lua_number::raw::{FloatFormat, Notation};

use super::{ALTERNATE, Directive, LEFT, PLUS, SPACE, ZERO};

impl Directive<'_> {
    /// Writes `%d`, `%i`, `%u`, `%o`, `%x` or `%X`.
    pub(crate) fn write_integer(&self, value: i64, out: &mut Vec<u8>) {
        let (mut decimal, mut other) = (NumberBuffer::new(), [0; 22]);
        let alternate = self.has(ALTERNATE) && value != 0;
        let (prefix, mut digits): (&[u8], &[u8]) = match self.conversion {
            b'd' | b'i' => {
                (self.sign(value < 0), &decimal.integer(value)[usize::from(value < 0)..])
            }
            b'u' => (b"", digits_in::<10>(value, b"0123456789", &mut other)),
            b'o' => (b"", digits_in::<8>(value, b"01234567", &mut other)),
            b'x' => (
                if alternate { b"0x" } else { b"" },
                digits_in::<16>(value, b"0123456789abcdef", &mut other),
            ),
            _ => (
                if alternate { b"0X" } else { b"" },
                digits_in::<16>(value, b"0123456789ABCDEF", &mut other),
            ),
        };
        let room = usize::from(self.width).saturating_sub(prefix.len());
        let mut length = match self.precision {
            Some(precision) => {
                if value == 0 {
                    digits = b"";
                }
                precision.into()
            }
            None if self.pads_with_zeros() => room,
            None => 0,
        };
        if self.conversion == b'o' && self.has(ALTERNATE) && digits != b"0" {
            length = length.max(digits.len() + 1);
        }
        length = length.max(digits.len());
        self.justify(room.saturating_sub(length), out, |out| {
            out.extend(prefix.iter().copied());
            repeat(b'0', length - digits.len(), out);
            out.extend_from_slice(digits);
        });
    }

    /// Writes `%e`, `%f`, `%g`, `%a` or their capital forms.
    pub(crate) fn write_float(&self, value: f64, out: &mut Vec<u8>) {
        let notation = match self.conversion.to_ascii_lowercase() {
            b'e' => Notation::Scientific,
            b'f' => Notation::Fixed,
            b'g' => Notation::General,
            _ => Notation::Hexadecimal,
        };
        let start = out.len();
        out.extend(self.sign(value.is_sign_negative()).first());
        let after_sign = out.len();
        let format =
            FloatFormat { notation, precision: self.precision, alternate: self.has(ALTERNATE) };
        format.append(value.abs(), out);
        if self.conversion.is_ascii_uppercase() {
            out[start..].make_ascii_uppercase();
        }
        let (end, padding) = (out.len(), usize::from(self.width).saturating_sub(out.len() - start));
        if padding == 0 {
            return;
        }
        let (at, filler) = if self.has(LEFT) {
            (end, b' ')
        } else if self.pads_with_zeros() && value.is_finite() {
            (after_sign + if notation == Notation::Hexadecimal { "0x".len() } else { 0 }, b'0')
        } else {
            (start, b' ')
        };
        repeat(filler, padding, out);
        out.copy_within(at..end, at + padding);
        out[at..at + padding].fill(filler);
    }

    /// The part of `text` that `%s` shows.
    #[inline]
    pub(crate) fn truncate<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        self.precision.and_then(|precision| text.get(..precision.into())).unwrap_or(text)
    }

    /// Writes `text`, padded to the width.
    #[inline]
    pub(crate) fn write_text(&self, text: &[u8], out: &mut Vec<u8>) {
        let padding = usize::from(self.width).saturating_sub(text.len());
        self.justify(padding, out, |out| out.extend_from_slice(text));
    }

    #[inline]
    fn justify(&self, padding: usize, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        let (before, after) = if self.has(LEFT) { (0, padding) } else { (padding, 0) };
        repeat(b' ', before, out);
        write(out);
        repeat(b' ', after, out);
    }

    fn sign(&self, negative: bool) -> &'static [u8] {
        match negative {
            true => b"-",
            false if self.has(PLUS) => b"+",
            false if self.has(SPACE) => b" ",
            false => b"",
        }
    }

    fn pads_with_zeros(&self) -> bool {
        self.has(ZERO) && !self.has(LEFT)
    }

    fn has(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}

/// The digits of `value`, taken as unsigned.
#[inline]
fn digits_in<'b, const BASE: usize>(
    value: i64,
    alphabet: &[u8; BASE],
    buffer: &'b mut [u8; 22],
) -> &'b [u8] {
    let (mut rest, mut start) = (value as u64, buffer.len());
    loop {
        start -= 1;
        buffer[start] = alphabet[(rest % BASE as u64) as usize];
        rest /= BASE as u64;
        if rest == 0 {
            return &buffer[start..];
        }
    }
}

#[inline]
fn repeat(byte: u8, count: usize, out: &mut Vec<u8>) {
    if count > 0 {
        out.resize(out.len() + count, byte);
    }
}
