//! From the bytes of a script file to source.
//!
//! Every loader of files goes through here, so that a script means the same however it is reached.

use std::borrow::Cow;

use crate::strings::{count_lines, line_end_length};

/// The first byte of a binary chunk.
const ESCAPE: u8 = 0x1b;

/// A file whose encoding cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodingError {
    /// Every other byte at the start is zero.
    #[error("file is UTF-16 without a byte-order mark; save it as UTF-8")]
    Utf16WithoutMark,
    /// The file is UTF-32, with or without a mark.
    #[error("file is UTF-32, which is not supported; save it as UTF-8")]
    Utf32,
    /// This line has half of a surrogate pair, or the file ends in half of a code unit.
    #[error("file has invalid UTF-16 on line {0}")]
    InvalidUtf16(u32),
    /// There is no room for the converted text.
    #[error("not enough memory")]
    OutOfMemory,
}

/// The chunk that a script file holds.
///
/// A UTF-8 byte-order mark is dropped, and UTF-16 with a mark becomes UTF-8. A first line that
/// starts with `#` is emptied, so line numbers hold. Other bytes pass through, as does a binary
/// chunk, even after a `#` line.
///
/// ```
/// use lua_lexer::script_source;
///
/// assert_eq!(&*script_source(b"#!/usr/bin/lua\nx = 1")?, b"\nx = 1");
/// assert_eq!(&*script_source(b"\xff\xfex\0=\01\0")?, b"x=1");
/// # Ok::<(), lua_lexer::EncodingError>(())
/// ```
pub fn script_source(file: &[u8]) -> Result<Cow<'_, [u8]>, EncodingError> {
    let mut converted = match file {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(EncodingError::Utf32),
        [0xff, 0xfe, units @ ..] => from_utf16(units, u16::from_le_bytes)?,
        [0xfe, 0xff, units @ ..] => from_utf16(units, u16::from_be_bytes)?,
        // Source starts with ASCII, and no valid source has zeros in these places.
        [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => return Err(EncodingError::Utf32),
        [1..0x80, 0] | [1..0x80, 0, _, 0, ..] | [0, 1..0x80] | [0, 1..0x80, 0, ..] => {
            return Err(EncodingError::Utf16WithoutMark);
        }
        [0xef, 0xbb, 0xbf, text @ ..] | text => return Ok(text[hash_line_length(text)..].into()),
    };
    converted.drain(..hash_line_length(&converted));
    Ok(converted.into())
}

/// How much to drop of a first line that starts with `#`: its end too, before a binary chunk.
fn hash_line_length(text: &[u8]) -> usize {
    if !text.starts_with(b"#") {
        return 0;
    }
    let end = memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len());
    let next = end + line_end_length(&text[end..]);
    if text.get(next) == Some(&ESCAPE) { next } else { end }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, EncodingError> {
    let invalid = |text: &[u8]| EncodingError::InvalidUtf16(count_lines(text).saturating_add(1));
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = Vec::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let character = character.map_err(|_| invalid(&text))?;
        text.try_reserve(character.len_utf8()).map_err(|_| EncodingError::OutOfMemory)?;
        text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(invalid(&text)) }
}
