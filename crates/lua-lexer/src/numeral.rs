//! Where a numeral ends.
//!
//! Lua takes everything that could be part of a numeral and only then asks whether it is one, so
//! `1..2` is a malformed number and not a concatenation.

use lua_number::{Level, Number};

/// Reads the numeral that `text` starts with: its length, and its value unless it is malformed.
#[inline]
pub(crate) fn read(text: &[u8], level: Level) -> (usize, Option<Number>) {
    short_integer(text).unwrap_or_else(|| {
        let length = extent(text, level);
        (length, Number::parse(&text[..length]))
    })
}

/// The commonest case, in one pass: decimal digits that cannot overflow, before a clear end.
#[inline]
fn short_integer(text: &[u8]) -> Option<(usize, Option<Number>)> {
    let mut value = 0;
    for (length, &byte) in text.iter().take(18).enumerate() {
        match byte {
            b'0'..=b'9' => value = value * 10 + i64::from(byte - b'0'),
            b'.' | b'_' | b'a'..=b'z' | b'A'..=b'Z' => return None,
            _ => return Some((length, Some(Number::Integer(value)))),
        }
    }
    None
}

fn extent(text: &[u8], level: Level) -> usize {
    let is_54 = level >= Level::Lua54;
    let is_digit = |byte: u8| byte.is_ascii_hexdigit() || byte == b'.';
    let (exponent, mut rest) = match text {
        [b'0', b'x' | b'X', rest @ ..] | [b'.', b'0', b'x' | b'X', rest @ ..] => (b'p', rest),
        _ => (b'e', text),
    };
    while let [byte, after @ ..] = rest {
        if byte.to_ascii_lowercase() == exponent {
            rest = if let [b'+' | b'-', after @ ..] = after { after } else { after };
            // 5.3 takes what follows an exponent's mark as a digit, even if it is another mark.
            match rest {
                _ if is_54 => {}
                [byte, after @ ..] if is_digit(*byte) => rest = after,
                _ => break,
            }
        } else if is_digit(*byte) {
            rest = after;
        } else {
            // 5.4 refuses a numeral that touches a name.
            if is_54 && (byte.is_ascii_alphabetic() || *byte == b'_') {
                rest = after;
            }
            break;
        }
    }
    text.len() - rest.len()
}
