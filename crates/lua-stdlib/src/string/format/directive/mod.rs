//! One directive of `string.format`, such as `%-5.2f`, and its syntax at each level.
//!
//! Lua 5.3 accepts any flags, and ignores those that mean nothing for the conversion; 5.4 refuses them.

mod output;
#[cfg(test)]
mod tests;

use lua_number::Level;
use lua_number::raw::FloatFormat;

/// The spare capacity with which no directive allocates, not counting the text of a `%s`.
pub(super) const MAX_OUTPUT: usize = FloatFormat::MAX_LENGTH;

const MAX_FLAGS_53: usize = 5;
const MAX_MODIFIERS_54: usize = 20;

const LEFT: u8 = 1;
const PLUS: u8 = 2;
const SPACE: u8 = 4;
const ALTERNATE: u8 = 8;
const ZERO: u8 = 16;

/// A parsed directive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Directive<'a> {
    /// What stands between the `%` and the conversion.
    modifiers: &'a [u8],
    /// The letter, or zero at the end of the format.
    pub(super) conversion: u8,
    flags: u8,
    width: u8,
    precision: Option<u8>,
    /// Whether `modifiers` is more than flags, a width and a precision.
    garbled: bool,
}

/// Lua's message for a bad directive, which may quote any bytes.
pub(super) type Message = Vec<u8>;

impl<'a> Directive<'a> {
    /// Takes a directive, whose `%` is already gone, off the front of `format`.
    #[inline(always)]
    pub(super) fn parse(level: Level, format: &mut &'a [u8]) -> Result<Directive<'a>, Message> {
        let text = *format;
        let byte = |at: usize| text.get(at).copied().unwrap_or(0);
        let (mut at, mut flags, mut width, mut precision, mut garbled) = (0, 0, 0, None, false);
        if !byte(0).is_ascii_alphabetic() {
            while let Some(flag) = flag(byte(at)) {
                flags |= flag;
                at += 1;
            }
            if level == Level::Lua53 && at > MAX_FLAGS_53 {
                return Err("invalid format (repeated flags)".into());
            }
            width = two_digits(text, &mut at);
            if byte(at) == b'.' {
                at += 1;
                precision = Some(two_digits(text, &mut at));
            }
            if level == Level::Lua53 {
                if byte(at).is_ascii_digit() {
                    return Err("invalid format (width or precision too long)".into());
                }
            } else {
                while matches!(byte(at), b' ' | b'#' | b'+' | b'-' | b'.' | b'0'..=b'9') {
                    garbled = true;
                    at += 1;
                }
                if at > MAX_MODIFIERS_54 {
                    return Err("invalid format (too long)".into());
                }
            }
        }
        *format = text.get(at + 1..).unwrap_or_default();
        let (modifiers, conversion) = (&text[..at], byte(at));
        Ok(Directive { modifiers, conversion, flags, width, precision, garbled })
    }

    #[inline]
    pub(super) fn is_bare(&self) -> bool {
        self.modifiers.is_empty()
    }

    /// Checks that the modifiers suit the conversion.
    #[inline]
    pub(super) fn validate(&self, level: Level) -> Result<(), Message> {
        if self.is_bare() || level == Level::Lua53 {
            return Ok(());
        }
        let (flags, takes_precision) = match self.conversion {
            b'q' => return Err("specifier '%q' cannot have modifiers".into()),
            b'c' | b'p' => (LEFT, false),
            b's' => (LEFT, true),
            b'd' | b'i' => (LEFT | ZERO | PLUS | SPACE, true),
            b'u' => (LEFT | ZERO, true),
            b'o' | b'x' | b'X' => (LEFT | ZERO | ALTERNATE, true),
            _ => (u8::MAX, true),
        };
        if self.garbled
            || self.flags & !flags != 0
            || (self.precision.is_some() && !takes_precision)
        {
            return Err(self.quote("invalid conversion specification: '%", "'"));
        }
        Ok(())
    }

    /// The message for a conversion that the level does not have.
    #[cold]
    pub(super) fn unknown(&self, level: Level) -> Message {
        if level >= Level::Lua54 {
            return self.quote("invalid conversion '%", "' to 'format'");
        }
        let letter = crate::string::show_byte(level, self.conversion);
        [b"invalid option '%", &letter[..], b"' to 'format'"].concat()
    }

    #[cold]
    fn quote(&self, before: &str, after: &str) -> Message {
        let letter =
            if self.conversion == 0 { &[] } else { std::slice::from_ref(&self.conversion) };
        [before.as_bytes(), self.modifiers, letter, after.as_bytes()].concat()
    }
}

#[inline]
fn flag(byte: u8) -> Option<u8> {
    match byte {
        b'-' => Some(LEFT),
        b'+' => Some(PLUS),
        b' ' => Some(SPACE),
        b'#' => Some(ALTERNATE),
        b'0' => Some(ZERO),
        _ => None,
    }
}

/// Reads up to two digits at `at`, and moves past them.
#[inline]
fn two_digits(text: &[u8], at: &mut usize) -> u8 {
    let mut value = 0;
    for _ in 0..2 {
        let Some(digit @ b'0'..=b'9') = text.get(*at) else { break };
        value = value * 10 + (digit - b'0');
        *at += 1;
    }
    value
}
