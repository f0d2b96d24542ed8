//! `string.pack`, `string.packsize` and `string.unpack`.

mod layout;

use lua_vm::{Context, Error, Level, Result, Return, TValue};

use super::{MAX_SIZE, absolute, show_byte};
use crate::buffer::Buffer;
use crate::support::BYTES_PER_UNIT;
use layout::{Field, Kind, Layout, LayoutError, MAX_INTEGER_SIZE};

pub(super) fn pack(cx: &mut Context<'_>) -> Result<Return> {
    let mut layout = layout(cx)?;
    // The reference reports a missing argument as nil.
    cx.push(TValue::NIL)?;
    let (mut buffer, mut position) = (Buffer::new(), 1);
    while let Some(field) = layout.next(buffer.len()).map_err(|error| raise(cx, error))? {
        let out = buffer.with_room(cx, 2 * MAX_INTEGER_SIZE)?;
        let zeros = field.padding + if field.kind == Kind::Filler { field.size } else { 0 };
        if zeros > 0 {
            out.resize(out.len() + zeros, 0);
        }
        position += usize::from(field.kind != Kind::Filler);
        let require = |holds: bool, message| {
            if holds { Ok(()) } else { Err(cx.arg_error(position, message)) }
        };
        match field.kind {
            Kind::Filler => {}
            Kind::Signed => {
                let value = cx.check_integer(position)?;
                require(field.holds(value), "integer overflow")?;
                field.write(value as u128, out);
            }
            Kind::Unsigned => {
                let value = cx.check_integer(position)?;
                require(field.holds(value), "unsigned overflow")?;
                field.write((value as u64).into(), out);
            }
            Kind::Float => field.write((cx.check_float(position)? as f32).to_bits().into(), out),
            Kind::Double => field.write(cx.check_float(position)?.to_bits().into(), out),
            Kind::Fixed => {
                let text = cx.check_bytes(position)?;
                require(text.len() <= field.size, "string longer than given size")?;
                cx.charge(field.size / BYTES_PER_UNIT)?;
                let out = buffer.with_room(cx, field.size)?;
                out.extend_from_slice(text);
                out.resize(out.len() + field.size - text.len(), 0);
            }
            Kind::Counted => {
                let text = cx.check_bytes(position)?;
                require(
                    field.holds(text.len() as i64),
                    "string length does not fit in given size",
                )?;
                field.write(text.len() as u128, out);
                buffer.append(cx, text)?;
            }
            Kind::Terminated => {
                let text = cx.check_bytes(position)?;
                require(!text.contains(&0), "string contains zeros")?;
                buffer.append(cx, text)?;
                buffer.append(cx, &[0])?;
            }
        }
    }
    cx.ret(buffer.finish(cx)?)
}

pub(super) fn packsize(cx: &mut Context<'_>) -> Result<Return> {
    let (mut layout, mut total) = (layout(cx)?, 0);
    while let Some(field) = layout.next(total).map_err(|error| raise(cx, error))? {
        if matches!(field.kind, Kind::Counted | Kind::Terminated) {
            return Err(cx.arg_error(1, "variable-length format"));
        }
        total = total.saturating_add(field.padding + field.size);
        if total > MAX_SIZE {
            return Err(cx.arg_error(1, "format result too large"));
        }
    }
    cx.ret(total as i64)
}

pub(super) fn unpack(cx: &mut Context<'_>) -> Result<Return> {
    let (mut layout, data) = (layout(cx)?, cx.check_bytes(2)?);
    let position = absolute(cx.opt_integer(3)?.unwrap_or(1), data.len());
    let start = if cx.level() >= Level::Lua54 { position.max(1) } else { position }.wrapping_sub(1);
    if start > data.len() {
        return Err(cx.arg_error(3, "initial position out of string"));
    }
    let (mut reader, mut count) = (Reader { data, offset: start }, 0);
    while let Some(field) = layout.next(reader.offset).map_err(|error| raise(cx, error))? {
        reader.offset += field.padding;
        let bytes = reader.take(cx, field.size)?;
        let value = match field.kind {
            Kind::Filler => continue,
            Kind::Signed | Kind::Unsigned => integer(cx, field, bytes)?.into(),
            Kind::Float => f64::from(f32::from_bits(integer(cx, field, bytes)? as u32)).into(),
            Kind::Double => f64::from_bits(integer(cx, field, bytes)? as u64).into(),
            Kind::Fixed => TValue::from(cx.new_string(bytes)?),
            Kind::Counted => {
                let length = usize::try_from(integer(cx, field, bytes)?).unwrap_or(usize::MAX);
                cx.new_string(reader.take(cx, length)?)?.into()
            }
            Kind::Terminated => cx.new_string(reader.take_terminated(cx)?)?.into(),
        };
        if !cx.try_reserve(2)? {
            return Err(cx.error("stack overflow (too many results)"));
        }
        cx.push(value)?;
        count += 1;
    }
    cx.charge((reader.offset - start) / BYTES_PER_UNIT)?;
    cx.push(reader.offset as i64 + 1)?;
    Ok(Return::top(count + 1))
}

struct Reader<'a> {
    data: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    fn take(&mut self, cx: &Context<'_>, length: usize) -> Result<&'a [u8]> {
        let bytes = self.data.get(self.offset..).and_then(|rest| rest.get(..length));
        let bytes = bytes.ok_or_else(|| cx.arg_error(2, "data string too short"))?;
        self.offset += length;
        Ok(bytes)
    }

    /// Lua 5.3 lets the zero that ends every string in memory stand for a missing terminator.
    fn take_terminated(&mut self, cx: &Context<'_>) -> Result<&'a [u8]> {
        let rest = &self.data[self.offset..];
        let length = match memchr::memchr(0, rest) {
            Some(length) => length,
            None if cx.level() == Level::Lua53 => rest.len(),
            None => return Err(cx.arg_error(2, "unfinished string for format 'z'")),
        };
        self.offset += length + 1;
        Ok(&rest[..length])
    }
}

/// The format in the first argument, paid for in advance.
#[inline]
fn layout<'a>(cx: &'a Context<'_>) -> Result<Layout<'a>> {
    let format = cx.check_bytes(1)?;
    cx.charge(format.len())?;
    Ok(Layout::new(format))
}

#[inline]
fn integer(cx: &Context<'_>, field: Field, bytes: &[u8]) -> Result<i64> {
    field.read(bytes).ok_or_else(|| {
        cx.error(format!("{}-byte integer does not fit into Lua Integer", bytes.len()))
    })
}

#[cold]
fn raise(cx: &Context<'_>, error: LayoutError) -> Error {
    match error {
        LayoutError::UnknownOption(letter) => cx
            .error([b"invalid format option '", &show_byte(cx.level(), letter)[..], b"'"].concat()),
        LayoutError::SizeOutOfLimits(size) => {
            cx.error(format!("integral size ({size}) out of limits [1,{MAX_INTEGER_SIZE}]"))
        }
        LayoutError::MissingSize => cx.error("missing size for format option 'c'"),
        LayoutError::NothingToAlign => cx.arg_error(1, "invalid next option for option 'X'"),
        LayoutError::OddAlignment => cx.arg_error(1, "format asks for alignment not power of 2"),
    }
}
