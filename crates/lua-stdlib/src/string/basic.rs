//! The string functions that need no engine.
//!
//! Each knows its result's length beforehand, and writes it straight into the new string.

use lua_vm::{Context, Result, Return};

use super::{MAX_SIZE, absolute, start_offset};
use crate::buffer::Buffer;
use crate::support::BYTES_PER_UNIT;

pub(super) fn len(cx: &mut Context<'_>) -> Result<Return> {
    cx.ret(cx.check_bytes(1)?.len() as i64)
}

pub(super) fn sub(cx: &mut Context<'_>) -> Result<Return> {
    let string = cx.check_string(1)?;
    let text = string.as_bytes();
    let part = slice(text, cx.check_integer(2)?, cx.opt_integer(3)?.unwrap_or(-1));
    if part.len() == text.len() {
        return cx.ret(string);
    }
    cx.charge(part.len() / BYTES_PER_UNIT)?;
    cx.ret(cx.new_string(part)?)
}

pub(super) fn byte(cx: &mut Context<'_>) -> Result<Return> {
    let text = cx.check_bytes(1)?;
    let first = cx.opt_integer(2)?.unwrap_or(1);
    let part = slice(text, first, cx.opt_integer(3)?.unwrap_or(first));
    if !cx.try_reserve(part.len())? {
        return Err(cx.error("stack overflow (string slice too long)"));
    }
    cx.charge(part.len())?;
    for &byte in part {
        cx.push(i64::from(byte))?;
    }
    Ok(Return::top(part.len()))
}

/// The bytes from `first` to `last`, as far as they exist.
#[inline]
fn slice(text: &[u8], first: i64, last: i64) -> &[u8] {
    let end = absolute(last, text.len()).min(text.len());
    text.get(start_offset(first, text.len())..end).unwrap_or_default()
}

pub(super) fn char(cx: &mut Context<'_>) -> Result<Return> {
    let count = cx.top();
    let mut buffer = Buffer::new();
    let bytes = buffer.with_room(cx, count)?;
    for position in 1..count + 1 {
        let byte = u8::try_from(cx.check_integer(position)?);
        bytes.push(byte.map_err(|_| cx.arg_error(position, "value out of range"))?);
    }
    cx.ret(buffer.finish(cx)?)
}

pub(super) fn lower(cx: &mut Context<'_>) -> Result<Return> {
    transform(cx, |text| text.iter().map(u8::to_ascii_lowercase))
}

pub(super) fn upper(cx: &mut Context<'_>) -> Result<Return> {
    transform(cx, |text| text.iter().map(u8::to_ascii_uppercase))
}

pub(super) fn reverse(cx: &mut Context<'_>) -> Result<Return> {
    transform(cx, |text| text.iter().rev().copied())
}

/// Returns a string as long as the first argument, with the bytes that `bytes` makes from it.
#[inline]
fn transform<'a, I: Iterator<Item = u8>>(
    cx: &'a Context<'_>,
    bytes: impl FnOnce(&'a [u8]) -> I,
) -> Result<Return> {
    let text = cx.check_bytes(1)?;
    cx.charge(text.len() / BYTES_PER_UNIT)?;
    cx.ret(cx.new_string_with(text.len(), |out| {
        out.iter_mut().zip(bytes(text)).for_each(|(slot, byte)| *slot = byte);
    })?)
}

pub(super) fn rep(cx: &mut Context<'_>) -> Result<Return> {
    let text = cx.check_bytes(1)?;
    let count = usize::try_from(cx.check_integer(2)?.max(0)).unwrap_or(usize::MAX);
    let separator = cx.opt_bytes(3)?.unwrap_or_default();
    let period = text.len() + separator.len();
    let total = period.checked_mul(count).filter(|&total| total <= MAX_SIZE);
    let total = total.ok_or_else(|| cx.error("resulting string too large"))?;
    let length = total.saturating_sub(separator.len());
    cx.charge(length / BYTES_PER_UNIT)?;
    cx.ret(cx.new_string_with(length, |out| match (text, separator) {
        _ if count <= 1 => out.copy_from_slice(&text[..length]),
        (&[byte], []) => out.fill(byte),
        _ => {
            out[..text.len()].copy_from_slice(text);
            out[text.len()..period].copy_from_slice(separator);
            let mut filled = period;
            while filled < length {
                let more = filled.min(length - filled);
                out.copy_within(..more, filled);
                filled += more;
            }
        }
    })?)
}

pub(super) fn dump(cx: &mut Context<'_>) -> Result<Return> {
    let prototype = cx.prototype(cx.check_function(1)?);
    let prototype = prototype.ok_or_else(|| cx.error("unable to dump given function"))?;
    let chunk = lua_bytecode::dump(prototype, cx.arg(2).is_truthy())?;
    cx.charge(chunk.len() / 4)?;
    cx.ret(cx.new_string(chunk)?)
}
