//! The intrinsics of `string`.

use super::Call;
use lua_object::raw::{MAX_SHORT_LENGTH, RawValue};

#[inline(always)]
pub(super) fn length(call: Call) -> Option<RawValue> {
    Some(RawValue::integer(call.string()?.length() as i64))
}

#[inline(always)]
pub(super) fn byte(call: Call) -> Option<RawValue> {
    let position = if call.count == 1 { 1 } else { call.integer(2)? };
    if call.count > 2 && call.integer(3)? != position {
        return None;
    }
    let byte = call.string()?.bytes().get(usize::try_from(position.wrapping_sub(1)).ok()?)?;
    Some(RawValue::integer((*byte).into()))
}

#[inline(always)]
pub(super) fn char(call: Call) -> Option<RawValue> {
    let byte = u8::try_from(call.integer(1).filter(|_| call.count == 1)?).ok()?;
    call.r.vm.heap.known_byte_string(byte).map(RawValue::short_string)
}

#[inline(always)]
pub(super) fn sub(call: Call) -> Option<RawValue> {
    let bytes = call.string()?.bytes();
    let from_start =
        |position: i64| if position < 0 { position + bytes.len() as i64 + 1 } else { position };
    let end = if call.count == 2 { -1 } else { call.integer(3)? };
    let (start, end) =
        (from_start(call.integer(2)?).max(1), from_start(end).min(bytes.len() as i64));
    let part = if start > end { &[] } else { bytes.get(start as usize - 1..end as usize)? };
    match *part {
        [byte] => call.r.vm.heap.known_byte_string(byte).map(RawValue::short_string),
        _ if part.len() <= 8 * MAX_SHORT_LENGTH => call.new_string(part),
        _ => None,
    }
}
