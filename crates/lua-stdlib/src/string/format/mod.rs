//! `string.format`.
//!
//! Formatting runs under a shared borrow of the state until a `%s` needs `tostring`, which may run
//! Lua code. Progress is committed after every directive, so it can go on from there, and also
//! after a collection if memory runs out.

mod directive;

use lua_number::NumberBuffer;
use lua_number::raw::{FloatFormat, Notation};
use lua_vm::{Context, Field, Level, Result, Return, TValue, Variant};

use crate::buffer::Buffer;
use crate::support::BYTES_PER_UNIT;
use directive::{Directive, MAX_OUTPUT};

pub(super) fn format(cx: &mut Context<'_>) -> Result<Return> {
    let mut job = Formatter {
        out: Buffer::new(),
        written: 0,
        read: 0,
        argument: 2,
        count: cx.top(),
        shown: 0,
    };
    while !cx.retry(|cx| job.advance(cx))? {
        cx.push_display(job.argument)?;
        cx.set(job.argument, cx.pop());
        job.shown = job.argument;
    }
    Ok(Return::top(1))
}

struct Formatter {
    out: Buffer,
    /// How much of `out`, and of the format, is committed.
    written: usize,
    read: usize,
    /// The position of the next directive's argument, and of the last there is.
    argument: usize,
    count: usize,
    /// The position of the argument that was last replaced by its `tostring`.
    shown: usize,
}

impl Formatter {
    /// Pushes the result and says so, or stops at an argument that needs `tostring`.
    #[inline(never)]
    fn advance(&mut self, cx: &Context<'_>) -> Result<bool> {
        let (level, format) = (cx.level(), cx.check_bytes(1)?);
        let mut rest = format.get(self.read..).unwrap_or_default();
        self.out.truncate(self.written);
        while let Some(at) = rest.iter().position(|&byte| byte == b'%') {
            self.out.append(cx, &rest[..at])?;
            rest = &rest[at + 1..];
            if let [b'%', after @ ..] = rest {
                self.out.append(cx, b"%")?;
                rest = after;
                continue;
            }
            if self.argument > self.count {
                return Err(cx.arg_error(self.argument, "no value"));
            }
            let directive = Directive::parse(level, &mut rest).map_err(|text| cx.error(text))?;
            if !self.convert(cx, &directive)? {
                return Ok(false);
            }
            (self.written, self.read) = (self.out.len(), format.len() - rest.len());
            self.argument += 1;
        }
        cx.charge(4 * self.argument)?;
        self.out.append(cx, rest)?;
        cx.push(self.out.finish(cx)?)?;
        Ok(true)
    }

    /// Writes one directive and says so, unless its argument needs `tostring`.
    ///
    /// When both the directive and the argument are bad, which is reported depends on the
    /// conversion, as it does in the reference.
    #[inline(always)]
    fn convert(&mut self, cx: &Context<'_>, directive: &Directive<'_>) -> Result<bool> {
        let (level, position) = (cx.level(), self.argument);
        let validate = || directive.validate(level).map_err(|text| cx.error(text));
        let out = self.out.with_room(cx, MAX_OUTPUT)?;
        match directive.conversion {
            b'd' | b'i' if directive.is_bare() => {
                out.extend_from_slice(NumberBuffer::new().integer(cx.check_integer(position)?));
            }
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' => {
                let value = cx.check_integer(position)?;
                validate()?;
                directive.write_integer(value, out);
            }
            b'e' | b'E' | b'f' | b'g' | b'G' => {
                let value = cx.check_float(position)?;
                validate()?;
                directive.write_float(value, out);
            }
            b'a' | b'A' => {
                validate()?;
                directive.write_float(cx.check_float(position)?, out);
            }
            b'c' => {
                validate()?;
                directive.write_text(&[cx.check_integer(position)? as u8], out);
            }
            b'p' if level >= Level::Lua54 => {
                validate()?;
                let address = cx.arg(position).address().filter(|&address| address != 0);
                let text = address.map_or("(null)".into(), |address| format!("{address:#x}"));
                directive.write_text(text.as_bytes(), out);
            }
            b'q' => {
                validate()?;
                write_literal(cx, position, &mut self.out)?;
            }
            b's' => {
                let mut digits = NumberBuffer::new();
                let Some(mut text) = self.text_of(cx, cx.arg(position), &mut digits) else {
                    return Ok(false);
                };
                if directive.is_bare() {
                    self.out.append(cx, text)?;
                    return Ok(true);
                }
                cx.charge(text.len() / BYTES_PER_UNIT)?;
                if text.contains(&0) {
                    return Err(cx.arg_error(position, "string contains zeros"));
                }
                validate()?;
                text = directive.truncate(text);
                directive.write_text(text, self.out.with_room(cx, text.len() + MAX_OUTPUT)?);
            }
            _ => return Err(cx.error(directive.unknown(level))),
        }
        Ok(true)
    }

    /// What `tostring` gives for the current argument, if that is plain without calling it.
    #[inline(always)]
    fn text_of<'a, 's>(
        &self,
        cx: &Context<'s>,
        value: TValue<'a, 's>,
        digits: &'a mut NumberBuffer,
    ) -> Option<&'a [u8]> {
        if self.shown != self.argument && !cx.metafield(value, Field::ToString).is_nil() {
            return None;
        }
        match value.as_string() {
            Some(string) => Some(string.as_bytes()),
            None => Some(digits.number(value.as_number()?)),
        }
    }
}

/// Writes `%q`: the argument as source text.
fn write_literal(cx: &Context<'_>, position: usize, out: &mut Buffer) -> Result<()> {
    let mut digits = NumberBuffer::new();
    let text: &[u8] = match cx.arg(position).variant() {
        Variant::String(string) => return write_quoted(cx, string.as_bytes(), out),
        Variant::Nil => b"nil",
        Variant::Boolean(true) => b"true",
        Variant::Boolean(false) => b"false",
        // In decimal it would read back as the negation of a float.
        Variant::Integer(i64::MIN) => b"0x8000000000000000",
        Variant::Integer(value) => digits.integer(value),
        Variant::Float(value) if value.is_finite() || cx.level() == Level::Lua53 => {
            let exact =
                FloatFormat { notation: Notation::Hexadecimal, precision: None, alternate: false };
            exact.append(value, out.with_room(cx, MAX_OUTPUT)?);
            return Ok(());
        }
        Variant::Float(f64::INFINITY) => b"1e9999",
        Variant::Float(f64::NEG_INFINITY) => b"-1e9999",
        Variant::Float(_) => b"(0/0)",
        _ => return Err(cx.arg_error(position, "value has no literal form")),
    };
    out.append(cx, text)
}

fn write_quoted(cx: &Context<'_>, mut text: &[u8], out: &mut Buffer) -> Result<()> {
    cx.charge(text.len() / 4)?;
    out.append(cx, b"\"")?;
    while let Some(at) = text.iter().position(|byte| matches!(byte, b'"' | b'\\' | ..b' ' | 0x7f)) {
        out.append(cx, &text[..at])?;
        let byte = text[at];
        text = &text[at + 1..];
        let out = out.with_room(cx, 4)?;
        out.push(b'\\');
        if matches!(byte, b'"' | b'\\' | b'\n') {
            out.push(byte);
        } else {
            // A digit that follows would be read as part of a shorter escape.
            let digits = [byte / 100, byte / 10 % 10, byte % 10].map(|digit| b'0' + digit);
            let zeros = usize::from(byte < 100) + usize::from(byte < 10);
            let is_ambiguous = text.first().is_some_and(u8::is_ascii_digit);
            out.extend_from_slice(&digits[if is_ambiguous { 0 } else { zeros }..]);
        }
    }
    out.append(cx, text)?;
    out.append(cx, b"\"")
}
