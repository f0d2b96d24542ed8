//! UTF-8 as first defined, with sequences of up to six bytes, and the narrower readings of it.

/// The greatest value that six bytes can hold.
pub(super) const MAX_EXTENDED: u32 = 0x7fff_ffff;
/// The longest sequence.
pub(super) const MAX_LENGTH: usize = 6;

/// The least value that needs each number of bytes, from two up.
const LEAST: [u32; MAX_LENGTH - 1] = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000];

/// Which values count as characters. Overlong sequences never do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repertoire {
    /// Unicode without the surrogates: Lua 5.4's default.
    Scalars,
    /// Unicode with them: Lua 5.3.
    CodePoints,
    /// Everything up to [`MAX_EXTENDED`]: Lua 5.4's lax mode.
    Extended,
}

impl Repertoire {
    #[inline]
    pub(super) fn contains(self, code: u32) -> bool {
        match self {
            Repertoire::Scalars => char::from_u32(code).is_some(),
            Repertoire::CodePoints => code <= char::MAX.into(),
            Repertoire::Extended => code <= MAX_EXTENDED,
        }
    }

    /// The character at the start of `text`, and its length.
    #[inline(always)]
    pub(super) fn decode(self, text: &[u8]) -> Option<(u32, usize)> {
        let bits = |byte: u8| u32::from(byte & 0x3f);
        let (code, length) = match *text {
            [first @ ..0x80, ..] => return Some((first.into(), 1)),
            [first @ 0xc2..0xe0, second @ 0x80..0xc0, ..] => {
                return Some((bits(first) << 6 | bits(second), 2));
            }
            [first @ 0xe0..0xf0, second @ 0x80..0xc0, third @ 0x80..0xc0, ..] => {
                (bits(first & 0x0f) << 12 | bits(second) << 6 | bits(third), 3)
            }
            [first @ 0xf0..0xfe, ..] => {
                let length = first.leading_ones() as usize;
                let code = text
                    .get(1..length)?
                    .iter()
                    .try_fold(u32::from(first & (0x7f >> length)), |code, &byte| {
                        is_continuation(byte).then_some(code << 6 | bits(byte))
                    })?;
                (code, length)
            }
            _ => return None,
        };
        (code >= LEAST[length - 2] && self.contains(code)).then_some((code, length))
    }

    /// The number of characters that start in `text[..limit]`, or the offset of an invalid one.
    pub(super) fn count(self, text: &[u8], limit: usize) -> Result<usize, usize> {
        let (mut at, mut count) = (0, 0);
        while at < limit {
            let all_ascii = |word: &[u8; 8]| u64::from_ne_bytes(*word) & 0x8080_8080_8080_8080 == 0;
            if text[at].is_ascii() && text[at..limit].first_chunk().is_some_and(all_ascii) {
                (at, count) = (at + 8, count + 8);
            } else {
                (at, count) = (at + self.decode(&text[at..]).ok_or(at)?.1, count + 1);
            }
        }
        Ok(count)
    }
}

#[inline]
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The sequence for `code`, which is at most [`MAX_EXTENDED`].
#[inline]
pub(super) fn encode(mut code: u32, buffer: &mut [u8; MAX_LENGTH]) -> &[u8] {
    let length = 1 + LEAST.iter().take_while(|&&least| code >= least).count();
    for byte in buffer[1..length].iter_mut().rev() {
        *byte = 0x80 | (code & 0x3f) as u8;
        code >>= 6;
    }
    buffer[0] = code as u8 | if length > 1 { !(0xff >> length) } else { 0 };
    &buffer[..length]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn every_value_survives_encoding(bits in 0..=MAX_EXTENDED, shift in 0..31) {
            let (code, mut buffer) = (bits >> shift, [0; MAX_LENGTH]);
            let text = encode(code, &mut buffer);
            prop_assert_eq!(Repertoire::Extended.decode(text), Some((code, text.len())));
            if let Some(character) = char::from_u32(code) {
                prop_assert_eq!(str::from_utf8(text), Ok(&*character.to_string()));
            }
        }

        #[test]
        fn strict_counting_agrees_with_rust(
            text in "[a-z]{0,20}\\PC{0,6}",
            damage in proptest::collection::vec((0..40usize, 0x7f..=0xffu8), 0..3),
        ) {
            let mut text = text.into_bytes();
            for (at, byte) in damage {
                text.insert(at.min(text.len()), byte);
            }
            let expected = str::from_utf8(&text).map(|text| text.chars().count());
            let count = Repertoire::Scalars.count(&text, text.len());
            prop_assert_eq!(count, expected.map_err(|error| error.valid_up_to()));
        }
    }
}
