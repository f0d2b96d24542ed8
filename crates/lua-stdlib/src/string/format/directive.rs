//! One directive of `string.format`, such as `%-5.2f`: its syntax at each level, and its output.
//!
//! The output is that of the GNU C library's `printf`. Lua 5.3 hands it any flags, and it ignores
//! those that mean nothing for the conversion; 5.4 refuses them.

use lua_number::{FloatFormat, Level, Notation, NumberBuffer};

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

    /// Writes `%d`, `%i`, `%u`, `%o`, `%x` or `%X`.
    pub(super) fn write_integer(&self, value: i64, out: &mut Vec<u8>) {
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
    pub(super) fn write_float(&self, value: f64, out: &mut Vec<u8>) {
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
    pub(super) fn truncate<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        self.precision.and_then(|precision| text.get(..precision.into())).unwrap_or(text)
    }

    /// Writes `text`, padded to the width.
    #[inline]
    pub(super) fn write_text(&self, text: &[u8], out: &mut Vec<u8>) {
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

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;
    use proptest::prelude::*;

    use super::*;

    /// What the directive `%text` writes, or its error.
    fn run(level: Level, text: &str, write: impl FnOnce(&Directive, &mut Vec<u8>)) -> String {
        let output = Directive::parse(level, &mut text.as_bytes()).and_then(|directive| {
            if !directive.conversion.is_ascii_alphabetic() {
                return Err(directive.unknown(level));
            }
            directive.validate(level)?;
            let mut out = Vec::new();
            write(&directive, &mut out);
            assert!(out.len() <= MAX_OUTPUT);
            Ok(out)
        });
        String::from_utf8(output.unwrap_or_else(|message| message)).unwrap()
    }

    fn integer(text: &str, value: i64) -> String {
        run(Level::Lua53, text, |directive, out| directive.write_integer(value, out))
    }

    fn float(text: &str, value: f64) -> String {
        run(Level::Lua53, text, |directive, out| directive.write_float(value, out))
    }

    #[test]
    fn flags_interact_as_in_c() {
        assert_eq!(integer("+.0d", 0), "+");
        assert_eq!(integer("08.3d", 5), "     005");
        assert_eq!(integer("#.0o", 0), "0");
        assert_eq!(integer("#.5o", 8), "00010");
        assert_eq!(integer("#x", 0), "0");
        assert_eq!(integer("+u", -1), "18446744073709551615");
        assert_eq!(float("06f", f64::INFINITY), "   inf");
        assert_eq!(float("010A", -1.0), "-0X0001P+0");
        assert_eq!(float(" -07.1f", 1.0), " 1.0   ");
    }

    #[test]
    fn the_levels_refuse_different_directives() {
        for (text, at_53, at_54) in [
            ("#d", "1", "invalid conversion specification: '%#d'"),
            ("------d", "invalid format (repeated flags)", "1"),
            (
                "100d",
                "invalid format (width or precision too long)",
                "invalid conversion specification: '%100d'",
            ),
        ] {
            let at = |level| run(level, text, |directive, out| directive.write_integer(1, out));
            assert_eq!([at(Level::Lua53), at(Level::Lua54)], [at_53, at_54]);
        }
    }

    proptest! {
        #[test]
        fn integers_agree_with_rust(bits: i64, shift in 0..64, width in 1..100usize) {
            let value = bits >> shift;
            prop_assert_eq!(integer(&format!("{width}d"), value), format!("{value:width$}"));
            prop_assert_eq!(integer(&format!("+0{width}i"), value), format!("{value:+0width$}"));
            prop_assert_eq!(integer(&format!("-{width}o"), value), format!("{value:<width$o}"));
            prop_assert_eq!(integer(&format!(".{width}X"), value), format!("{value:0width$X}"));
            let odd = value | 1;
            prop_assert_eq!(integer(&format!("#0{width}x"), odd), format!("{odd:#0width$x}"));
        }

        #[test]
        fn floats_agree_with_rust(value in -1e9..1e9, width in 1..40usize, digits in 0..20usize) {
            let with = |flags| float(&format!("{flags}{width}.{digits}f"), value);
            prop_assert_eq!(with(""), format!("{value:width$.digits$}"));
            prop_assert_eq!(with("-"), format!("{value:<width$.digits$}"));
            prop_assert_eq!(with("+0"), format!("{value:+0width$.digits$}"));
        }

        #[test]
        fn any_modifiers_give_output_or_an_error(modifiers in "[-+ #0-9.]{0,24}", value: f64) {
            for &level in Level::ALL {
                let text = run(level, &format!("{modifiers}g"), |it, out| it.write_float(value, out));
                prop_assert!(text.starts_with("invalid") || text.trim().parse::<f64>().is_ok());
            }
        }
    }
}
