//! The intrinsics of the base library.

use super::Call;
use crate::builtin::{IPAIRS_STEP, NEXT};
use crate::handlers::Exit;
use crate::machine::Vm;
use crate::{Event, Field, Level};
use lua_meta::raw::is_known_absent;
use lua_object::raw::{Gc, RawString, RawTable, RawValue, Slot, Tag};

#[inline(always)]
pub(super) fn type_name(call: Call) -> Option<RawValue> {
    Some(RawValue::short_string(call.r.vm.type_names[call.get(1)?.type_of() as usize]))
}

#[inline(always)]
pub(super) fn raw_get(call: Call) -> Option<RawValue> {
    Some(call.table()?.find_common(call.get(2)?.as_common_key()?).map_or(RawValue::NIL, Slot::get))
}

#[inline(always)]
pub(super) fn raw_set(mut call: Call) -> Option<RawValue> {
    let (table, key, value) = (call.table()?, call.get(2)?.as_common_key()?, call.get(3)?);
    table.set_found(&mut call.r.vm.heap, key, table.find_common(key), value).ok()?;
    Some(table.into())
}

#[inline(always)]
pub(super) fn raw_equal(call: Call) -> Option<RawValue> {
    let left = call.get(1).filter(|value| value.tag() != Tag::LongString)?;
    Some(RawValue::boolean(left.raw_equals(call.get(2)?)))
}

#[inline(always)]
pub(super) fn raw_length(call: Call) -> Option<RawValue> {
    call.table()?.evident_border().map(RawValue::integer)
}

#[inline(always)]
fn is_unprotected(vm: Vm, metatable: Option<Gc<RawTable>>) -> bool {
    metatable.is_none_or(|metatable| metatable.get_short(vm.names.field(Field::Metatable)).is_nil())
}

#[inline(always)]
pub(super) fn get_metatable(call: Call) -> Option<RawValue> {
    let metatable = call.r.vm.heap.metatable_of(call.get(1)?);
    is_unprotected(call.r.vm, metatable).then(|| metatable.map_or(RawValue::NIL, RawValue::from))
}

#[inline(always)]
pub(super) fn set_metatable(call: Call) -> Option<RawValue> {
    let (mut table, metatable) = (call.table()?, call.get(2)?.as_table());
    let is_simple = metatable.is_some() && table.metatable.is_none() && table.is_unobserved();
    // A new metatable has not been asked about `__gc` yet.
    if !is_simple
        || !(is_known_absent(metatable, Event::Gc)
            || call.r.vm.names.lookup(metatable, Event::Gc).is_nil())
    {
        return None;
    }
    table.metatable = metatable;
    Some(table.into())
}

#[inline(always)]
pub(super) fn to_number(call: Call) -> Option<RawValue> {
    call.get(1).filter(|value| call.count == 1 && value.as_number().is_some())
}

#[inline(always)]
pub(super) fn to_string(call: Call) -> Option<RawValue> {
    #[inline(never)]
    fn text_of(vm: Vm, number: RawValue) -> Option<Gc<RawString>> {
        vm.to_text(number).ok()?
    }

    let (vm, value) = (call.r.vm, call.get(1)?);
    if value.is_string() {
        return vm.names.field_of(&vm.heap, value, Field::ToString).is_nil().then_some(value);
    }
    if value.as_number().is_none() || vm.heap.metatable_of(value).is_some() {
        return None;
    }
    text_of(call.allocator()?, value).map(RawValue::from)
}

#[inline(always)]
pub(super) fn select(call: Call) -> Exit {
    match call.integer(1) {
        Some(index) if (1..call.count as i64).contains(&index) => {
            call.give_from(call.function.plus(1 + index as usize), call.count - index as usize)
        }
        _ if call.string().is_some_and(|text| text.bytes() == b"#") => {
            call.give(RawValue::integer(call.count as i64 - 1))
        }
        _ => call.decline(),
    }
}

#[inline(always)]
pub(super) fn assert(call: Call) -> Exit {
    if call.get(1).is_some_and(RawValue::is_truthy) {
        return call.give_from(call.function.plus(1), call.count);
    }
    call.decline()
}

/// The table, unless its metatable has `field`.
#[inline(always)]
fn table_without(call: Call, field: Option<Field>) -> Option<Gc<RawTable>> {
    let vm = call.r.vm;
    let table = call.table().filter(|_| call.has_room(3))?;
    let handler = table
        .metatable
        .zip(field)
        .map(|(metatable, field)| metatable.get_short(vm.names.field(field)));
    handler.is_none_or(RawValue::is_nil).then_some(table)
}

#[inline(always)]
pub(super) fn pairs(call: Call) -> Exit {
    match table_without(call, Some(Field::Pairs)) {
        Some(table) => call.give_all([NEXT.value(), table.into(), RawValue::NIL]),
        None => call.decline(),
    }
}

#[inline(always)]
pub(super) fn ipairs(call: Call) -> Exit {
    match table_without(call, (call.r.vm.level == Level::Lua53).then_some(Field::IPairs)) {
        Some(table) => call.give_all([IPAIRS_STEP.value(), table.into(), RawValue::integer(0)]),
        None => call.decline(),
    }
}

#[inline(always)]
pub(super) fn next(call: Call) -> Exit {
    /// Writes the results from `function` on, and gives their number.
    #[inline(never)]
    fn advance(vm: Vm, table: Gc<RawTable>, key: RawValue, function: Slot) -> Option<usize> {
        let pair = vm.next_pair(table, key).ok()?;
        let (key, value) = pair.unwrap_or((RawValue::NIL, RawValue::NIL));
        function.set(key);
        function.plus(1).set(value);
        Some(1 + usize::from(pair.is_some()))
    }

    let (vm, function) = (call.r.vm, call.function);
    match call
        .table()
        .and_then(|table| advance(vm, table, call.get(2).unwrap_or(RawValue::NIL), function))
    {
        Some(count) => call.give_from(function, count),
        None => call.decline(),
    }
}
