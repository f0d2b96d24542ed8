//! The intrinsics of `table`.

use super::Call;
use crate::Event;
use crate::handlers::Exit;
use lua_meta::raw::is_known_absent;
use lua_object::raw::RawValue;

/// `table.remove` of the last element.
#[inline(always)]
pub(super) fn remove(call: Call) -> Option<RawValue> {
    let (table, length) = call.list()?;
    if call.count > 1 && call.integer(2)? != length {
        return None;
    }
    let value = table.element(length)?.get();
    table.set_length(length as usize - 1);
    Some(value)
}

/// `table.insert` at the end.
#[inline(always)]
pub(super) fn insert(mut call: Call) -> Exit {
    match call.list().zip(call.get(2)) {
        Some(((table, length), value))
            if call.count == 2
                && table.set_integer(&mut call.r.vm.heap, length + 1, value).is_ok() =>
        {
            call.give_from(call.function, 0)
        }
        _ => call.decline(),
    }
}

/// `table.unpack` of a short run of elements.
#[inline(always)]
pub(super) fn unpack(call: Call) -> Exit {
    let run = call
        .list()
        .filter(|(table, _)| is_known_absent(table.metatable, Event::Index))
        .and_then(|(table, length)| {
            let first = if call.count < 2 { 1 } else { call.integer(2)? };
            let last = if call.count < 3 { length } else { call.integer(3)? };
            let count =
                usize::try_from(last.checked_sub(first)?).ok().filter(|&steps| steps < 64)? + 1;
            table.element(last).and(table.element(first)).zip(call.has_room(count).then_some(count))
        });
    match run {
        Some((first, count)) => call.give_from(first, count),
        None => call.decline(),
    }
}
