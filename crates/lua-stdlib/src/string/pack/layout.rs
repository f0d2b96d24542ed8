//! The format language of `string.pack`, and how its integers are laid out in bytes.
//!
//! Native sizes are those of 64-bit Unix on every platform, so that packed data is portable.

/// The widest integer, in bytes.
pub(super) const MAX_INTEGER_SIZE: usize = 16;
/// The alignment that `!` selects with no number.
const NATIVE_ALIGNMENT: usize = 8;
/// A size takes another digit only while it is no greater than this.
const MAX_SIZE_PREFIX: usize = (i32::MAX as usize - 9) / 10;

/// What an option stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Signed,
    Unsigned,
    Float,
    Double,
    /// `c`: a string of fixed size.
    Fixed,
    /// `s`: a length of the field's size, and then the string.
    Counted,
    /// `z`: a string and then a zero.
    Terminated,
    /// `x`, `X` and the settings: zeros, if anything.
    Filler,
}

/// An option, placed at some offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    pub(super) kind: Kind,
    /// The bytes before it that align it.
    pub(super) padding: usize,
    /// Its bytes, other than a string of variable length.
    pub(super) size: usize,
    pub(super) order: ByteOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LayoutError {
    UnknownOption(u8),
    SizeOutOfLimits(usize),
    MissingSize,
    NothingToAlign,
    OddAlignment,
}

/// Reads a format, one option at a time.
pub(super) struct Layout<'a> {
    rest: &'a [u8],
    order: ByteOrder,
    max_alignment: usize,
}

impl<'a> Layout<'a> {
    #[inline]
    pub(super) fn new(format: &'a [u8]) -> Layout<'a> {
        Layout { rest: format, order: ByteOrder::NATIVE, max_alignment: 1 }
    }

    /// The next field, given that `offset` bytes come before it. A zero byte ends the format.
    #[inline(always)]
    pub(super) fn next(&mut self, offset: usize) -> Result<Option<Field>, LayoutError> {
        let Some(letter) = self.letter() else { return Ok(None) };
        let (kind, size, alignment) = match letter {
            b'X' => (Kind::Filler, 0, self.alignment_of_next()?),
            _ => {
                let (kind, size) = self.option(letter)?;
                (kind, size, if kind == Kind::Fixed { 1 } else { size })
            }
        };
        let padding = match alignment.min(self.max_alignment) {
            0 | 1 => 0,
            alignment if alignment.is_power_of_two() => offset.wrapping_neg() & (alignment - 1),
            _ => return Err(LayoutError::OddAlignment),
        };
        Ok(Some(Field { kind, padding, size, order: self.order }))
    }

    #[inline]
    fn letter(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied().filter(|&letter| letter != 0)
    }

    fn alignment_of_next(&mut self) -> Result<usize, LayoutError> {
        let letter = self.letter().ok_or(LayoutError::NothingToAlign)?;
        match self.option(letter)? {
            (Kind::Fixed, _) | (_, 0) => Err(LayoutError::NothingToAlign),
            (_, size) => Ok(size),
        }
    }

    #[inline(always)]
    fn option(&mut self, letter: u8) -> Result<(Kind, usize), LayoutError> {
        const NOTHING: (Kind, usize) = (Kind::Filler, 0);
        let integer = if letter.is_ascii_lowercase() { Kind::Signed } else { Kind::Unsigned };
        Ok(match letter {
            b'b' | b'B' => (integer, 1),
            b'h' | b'H' => (integer, 2),
            b'i' | b'I' => (integer, self.integer_size(4)?),
            b'l' | b'L' | b'j' | b'J' | b'T' => (integer, 8),
            b'f' => (Kind::Float, 4),
            b'd' | b'n' => (Kind::Double, 8),
            b'c' => (Kind::Fixed, self.size().ok_or(LayoutError::MissingSize)?),
            b's' => (Kind::Counted, self.integer_size(8)?),
            b'z' => (Kind::Terminated, 0),
            b'x' => (Kind::Filler, 1),
            b' ' | b'X' => NOTHING,
            b'<' | b'>' | b'=' => {
                self.order = match letter {
                    b'<' => ByteOrder::Little,
                    b'>' => ByteOrder::Big,
                    _ => ByteOrder::NATIVE,
                };
                NOTHING
            }
            b'!' => {
                self.max_alignment = self.integer_size(NATIVE_ALIGNMENT)?;
                NOTHING
            }
            _ => return Err(LayoutError::UnknownOption(letter)),
        })
    }

    #[inline]
    fn integer_size(&mut self, default: usize) -> Result<usize, LayoutError> {
        match self.size().unwrap_or(default) {
            size @ 1..=MAX_INTEGER_SIZE => Ok(size),
            size => Err(LayoutError::SizeOutOfLimits(size)),
        }
    }

    #[inline]
    fn size(&mut self) -> Option<usize> {
        let mut size = None;
        while let [digit @ b'0'..=b'9', rest @ ..] = self.rest
            && size <= Some(MAX_SIZE_PREFIX)
        {
            size = Some(size.unwrap_or(0) * 10 + usize::from(digit - b'0'));
            self.rest = rest;
        }
        size
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    const NATIVE: ByteOrder =
        if cfg!(target_endian = "little") { ByteOrder::Little } else { ByteOrder::Big };
}

impl Field {
    /// Appends the low bytes of `bits`. `out` should have room for [`MAX_INTEGER_SIZE`] more.
    #[inline]
    pub(super) fn write(&self, bits: u128, out: &mut Vec<u8>) {
        // A copy of fixed size and a truncation are cheaper than a copy of the right size.
        let end = out.len() + self.size;
        out.extend_from_slice(&match self.order {
            ByteOrder::Little => bits.to_le_bytes(),
            ByteOrder::Big => (bits << (8 * (MAX_INTEGER_SIZE - self.size))).to_be_bytes(),
        });
        out.truncate(end);
    }

    /// The integer, or the bits of the float, in `bytes`; `None` if it needs more than 64 bits.
    #[inline]
    pub(super) fn read(&self, bytes: &[u8]) -> Option<i64> {
        let (low, high) = match (bytes.len().checked_sub(8), self.order) {
            (None, _) => (bytes, &[][..]),
            (Some(_), ByteOrder::Little) => bytes.split_at(8),
            (Some(excess), ByteOrder::Big) => (&bytes[excess..], &bytes[..excess]),
        };
        let push = |value: i64, &byte: &u8| value << 8 | i64::from(byte);
        let value = match (low.try_into(), self.order) {
            (Ok(word), ByteOrder::Little) => i64::from_le_bytes(word),
            (Ok(word), ByteOrder::Big) => i64::from_be_bytes(word),
            (Err(_), ByteOrder::Little) => low.iter().rev().fold(0, push),
            (Err(_), ByteOrder::Big) => low.iter().fold(0, push),
        };
        let unused = if self.kind == Kind::Signed { 64 - 8 * low.len() } else { 0 };
        let extension = if self.kind == Kind::Signed && value < 0 { 0xff } else { 0 };
        high.iter().all(|&byte| byte == extension).then_some(value << unused >> unused)
    }

    /// Whether an integer field, or a string's length, can hold `value`.
    #[inline]
    pub(super) fn holds(&self, value: i64) -> bool {
        let unused = 64usize.saturating_sub(8 * self.size);
        match self.kind {
            Kind::Signed => value << unused >> unused == value,
            _ => (value as u64).leading_zeros() as usize >= unused,
        }
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;
    use proptest::prelude::*;

    use super::*;

    /// Each field with its offset, and the total size.
    fn lay_out(format: &str) -> Result<(Vec<(usize, Field)>, usize), LayoutError> {
        let (mut layout, mut fields, mut offset) = (Layout::new(format.as_bytes()), Vec::new(), 0);
        while let Some(field) = layout.next(offset)? {
            fields.push((offset + field.padding, field));
            offset += field.padding + field.size;
        }
        Ok((fields, offset))
    }

    #[test]
    fn sizes_and_errors() {
        for (format, expected) in [
            ("bhi3", Ok(6)),
            ("!bd c3 Xi4", Ok(20)),
            ("!2 bj", Ok(10)),
            ("b\0j", Ok(1)),
            ("i17", Err(LayoutError::SizeOutOfLimits(17))),
            ("!4i3", Err(LayoutError::OddAlignment)),
            ("Xz", Err(LayoutError::NothingToAlign)),
            ("c", Err(LayoutError::MissingSize)),
            ("c2147483640", Err(LayoutError::UnknownOption(b'0'))),
        ] {
            assert_eq!(lay_out(format).map(|(_, size)| size), expected, "{format}");
        }
    }

    proptest! {
        #[test]
        fn an_integer_survives_exactly_if_its_field_holds_it(
            format in "[<>=][iI]([1-9]|1[0-6])",
            bits: i64,
            shift in 0..64,
        ) {
            let (value, field) = (bits >> shift, lay_out(&format).unwrap().0[1].1);
            let wide = if field.kind == Kind::Signed { value as u128 } else { (value as u64).into() };
            let mut bytes = Vec::new();
            field.write(wide, &mut bytes);
            prop_assert_eq!(field.read(&bytes) == Some(value), field.holds(value));
            if field.order == ByteOrder::Big {
                bytes.reverse();
            }
            prop_assert_eq!(&bytes, &wide.to_le_bytes()[..field.size]);
        }

        #[test]
        fn numbers_are_aligned_with_the_least_padding(options in "([bhijfdx ]|c[0-9]|X[hj]){0,12}") {
            for (offset, field) in lay_out(&format!("!4{options}")).unwrap().0 {
                if !matches!(field.kind, Kind::Fixed | Kind::Filler) {
                    prop_assert_eq!(offset % field.size.min(4), 0);
                    prop_assert!(field.padding < field.size.min(4));
                }
            }
        }

        #[test]
        fn any_format_gives_sound_fields_or_an_error(format in "[ !<>XcisIzx0-9]{0,14}") {
            for (_, field) in lay_out(&format).unwrap_or_default().0 {
                prop_assert!(field.padding < MAX_INTEGER_SIZE);
                prop_assert!(field.size <= MAX_INTEGER_SIZE || field.kind == Kind::Fixed);
            }
        }
    }
}
