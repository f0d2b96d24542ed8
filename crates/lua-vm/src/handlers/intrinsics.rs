//! Standard functions that run with no frame.
//!
//! Each is the entry of one native function, so it runs only when that very function is called,
//! under whatever name. It handles the cases that cannot fail or call back, and declines the rest,
//! which the function itself then does in a frame. No hook is set while an entry runs.

use super::call::call_native;
use super::{Chained, Exit, NativeEntry, Registers};
use crate::builtin::{IPAIRS_STEP, NEXT};
use crate::code::Ip;
use crate::machine::{Vm, deliver};
use crate::{Event, Field, Level, Number};
use lua_meta::raw::is_known_absent;
use lua_number::float;
use lua_object::raw::{
    FramePtr, Gc, MAX_SHORT_LENGTH, RawString, RawTable, RawValue, ReturnInfo, Route, Slot, Tag,
};

/// A call that is being made with no frame.
#[derive(Clone, Copy)]
struct Call {
    r: Registers,
    function: Slot,
    count: usize,
}

impl Call {
    /// The argument at a position from 1, if there are that many.
    #[inline(always)]
    fn get(self, position: usize) -> Option<RawValue> {
        (position <= self.count).then(|| self.function.plus(position).get())
    }

    #[inline(always)]
    fn integer(self, position: usize) -> Option<i64> {
        self.get(position)?.as_integer()
    }

    #[inline(always)]
    fn float(self, position: usize) -> Option<f64> {
        let value = self.get(position)?;
        value.as_float().or_else(|| Some(value.as_integer()? as f64))
    }

    #[inline(always)]
    fn string(self) -> Option<Gc<RawString>> {
        self.get(1)?.as_string()
    }

    #[inline(always)]
    fn table(self) -> Option<Gc<RawTable>> {
        self.get(1)?.as_table()
    }

    /// The table and its length, if metamethods have no say in that or in a store.
    #[inline(always)]
    fn list(self) -> Option<(Gc<RawTable>, i64)> {
        let is_raw = |table: &Gc<RawTable>| {
            is_known_absent(table.metatable, Event::Len)
                && is_known_absent(table.metatable, Event::NewIndex)
        };
        let table = self.table().filter(is_raw)?;
        Some((table, table.evident_border()?))
    }

    /// The machine, if it may allocate without a safe point.
    #[inline(always)]
    fn allocator(self) -> Option<Vm> {
        (!self.r.vm.heap.is_collection_due()).then_some(self.r.vm)
    }

    #[inline(always)]
    fn new_string(self, bytes: &[u8]) -> Option<RawValue> {
        Some(self.allocator()?.heap.new_string(bytes).ok()?.into())
    }

    #[inline(always)]
    fn give(mut self, value: RawValue) -> Exit {
        self.function.set(value);
        if self.r.ip.x::<ReturnInfo>().route != Route::Direct {
            return self.give_from(self.function, 1);
        }
        self.r.vm.top = self.function.plus(1);
        self.r.advance::<Chained>()
    }

    #[inline(always)]
    fn give_from(mut self, first: Slot, count: usize) -> Exit {
        self.r.vm.top = deliver(self.function, first, count, self.r.ip.x::<ReturnInfo>().wanted);
        self.r.advance::<Chained>()
    }

    /// Gives a few values. They may be written into the slack.
    #[inline(always)]
    fn give_all<const N: usize>(self, values: [RawValue; N]) -> Exit {
        for (index, value) in values.into_iter().enumerate() {
            self.function.plus(index).set(value);
        }
        if self.r.ip.x::<ReturnInfo>().wanted == N as i16 {
            return self.r.advance::<Chained>();
        }
        self.give_from(self.function, N)
    }

    #[inline(always)]
    fn has_room(self, count: usize) -> bool {
        self.function.plus(count) <= self.r.vm.stack_limit
    }

    #[inline(always)]
    fn decline(self) -> Exit {
        std::hint::cold_path();
        call_native(self.r.ip, self.r.base, self.r.frame, self.r.vm, self.function, self.count)
    }
}

macro_rules! intrinsics {
    (single { $($single:ident = $value:expr;)* } several { $($several:ident = $exit:expr;)* }) => {
        /// The standard functions whose common cases the machine can run with no frame.
        #[derive(Clone, Copy, Debug)]
        #[allow(missing_docs)]
        pub enum Intrinsic {
            $($single,)*
            $($several,)*
        }

        impl Intrinsic {
            pub(crate) const fn entry(self) -> NativeEntry {
                match self {
                    $(Intrinsic::$single => |ip, base, frame, vm, function, count| {
                        let call = Call { r: Registers { ip, base, frame, vm }, function, count };
                        match $value(call) {
                            Some(value) => call.give(value),
                            None => call.decline(),
                        }
                    },)*
                    $(Intrinsic::$several => |ip, base, frame, vm, function, count| {
                        $exit(Call { r: Registers { ip, base, frame, vm }, function, count })
                    },)*
                }
            }
        }
    };
}

intrinsics! {
    single {
        Type = type_name;
        RawGet = raw_get;
        RawSet = raw_set;
        RawEqual = raw_equal;
        RawLen = raw_length;
        GetMetatable = get_metatable;
        SetMetatable = set_metatable;
        ToNumber = to_number;
        ToString = to_string;
        Floor = floor;
        Ceil = ceil;
        Sqrt = sqrt;
        Abs = abs;
        Min = extreme::<false>;
        Max = extreme::<true>;
        Sin = sin;
        Cos = cos;
        MathType = number_type;
        Byte = byte;
        Char = char;
        Sub = sub;
        Len = length;
        Remove = remove;
    }
    several {
        Select = select;
        Assert = assert;
        Pairs = pairs;
        IPairs = ipairs;
        Insert = insert;
        Unpack = unpack;
    }
}

#[inline(always)]
fn type_name(call: Call) -> Option<RawValue> {
    Some(RawValue::short_string(call.r.vm.type_names[call.get(1)?.type_of() as usize]))
}

#[inline(always)]
fn number_type(call: Call) -> Option<RawValue> {
    let is_float = matches!(call.get(1)?.as_number()?, Number::Float(_));
    Some(RawValue::short_string(call.r.vm.number_names[usize::from(is_float)]))
}

#[inline(always)]
fn raw_get(call: Call) -> Option<RawValue> {
    Some(call.table()?.find_common(call.get(2)?.as_common_key()?).map_or(RawValue::NIL, Slot::get))
}

#[inline(always)]
fn raw_set(mut call: Call) -> Option<RawValue> {
    let (table, key, value) = (call.table()?, call.get(2)?.as_common_key()?, call.get(3)?);
    table.set_found(&mut call.r.vm.heap, key, table.find_common(key), value).ok()?;
    Some(table.into())
}

#[inline(always)]
fn raw_equal(call: Call) -> Option<RawValue> {
    let left = call.get(1).filter(|value| value.tag() != Tag::LongString)?;
    Some(RawValue::boolean(left.raw_equals(call.get(2)?)))
}

#[inline(always)]
fn raw_length(call: Call) -> Option<RawValue> {
    call.table()?.evident_border().map(RawValue::integer)
}

#[inline(always)]
fn is_unprotected(vm: Vm, metatable: Option<Gc<RawTable>>) -> bool {
    metatable.is_none_or(|metatable| metatable.get_short(vm.names.field(Field::Metatable)).is_nil())
}

#[inline(always)]
fn get_metatable(call: Call) -> Option<RawValue> {
    let metatable = call.r.vm.heap.metatable_of(call.get(1)?);
    is_unprotected(call.r.vm, metatable).then(|| metatable.map_or(RawValue::NIL, RawValue::from))
}

#[inline(always)]
fn set_metatable(call: Call) -> Option<RawValue> {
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
fn to_number(call: Call) -> Option<RawValue> {
    call.get(1).filter(|value| call.count == 1 && value.as_number().is_some())
}

#[inline(always)]
fn to_string(call: Call) -> Option<RawValue> {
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
fn round(call: Call, to_integer: impl Fn(f64) -> Option<i64>) -> Option<RawValue> {
    let value = call.get(1)?;
    match value.as_float() {
        Some(float) => to_integer(float),
        None => value.as_integer(),
    }
    .map(RawValue::integer)
}

#[inline(always)]
fn floor(call: Call) -> Option<RawValue> {
    round(call, float::floor_to_integer)
}

#[inline(always)]
fn ceil(call: Call) -> Option<RawValue> {
    round(call, float::ceil_to_integer)
}

#[inline(always)]
fn sqrt(call: Call) -> Option<RawValue> {
    Some(RawValue::float(call.float(1)?.sqrt()))
}

#[inline(always)]
fn sin(call: Call) -> Option<RawValue> {
    Some(RawValue::float(call.float(1)?.sin()))
}

#[inline(always)]
fn cos(call: Call) -> Option<RawValue> {
    Some(RawValue::float(call.float(1)?.cos()))
}

#[inline(always)]
fn abs(call: Call) -> Option<RawValue> {
    Some(match call.get(1)?.as_number()? {
        Number::Integer(value) => RawValue::integer(value.wrapping_abs()),
        Number::Float(value) => RawValue::float(value.abs()),
    })
}

#[inline(always)]
fn extreme<const GREATEST: bool>(call: Call) -> Option<RawValue> {
    let (mut best, mut position) = (call.get(1)?.as_number()?, 2);
    while let Some(other) = call.get(position) {
        let other = other.as_number()?;
        if if GREATEST { best < other } else { other < best } {
            best = other;
        }
        position += 1;
    }
    Some(best.into())
}

#[inline(always)]
fn length(call: Call) -> Option<RawValue> {
    Some(RawValue::integer(call.string()?.length() as i64))
}

#[inline(always)]
fn byte(call: Call) -> Option<RawValue> {
    let position = if call.count == 1 { 1 } else { call.integer(2)? };
    if call.count > 2 && call.integer(3)? != position {
        return None;
    }
    let byte = call.string()?.bytes().get(usize::try_from(position.wrapping_sub(1)).ok()?)?;
    Some(RawValue::integer((*byte).into()))
}

#[inline(always)]
fn char(call: Call) -> Option<RawValue> {
    let byte = u8::try_from(call.integer(1).filter(|_| call.count == 1)?).ok()?;
    call.r.vm.heap.known_byte_string(byte).map(RawValue::short_string)
}

#[inline(always)]
fn sub(call: Call) -> Option<RawValue> {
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

/// `table.remove` of the last element.
#[inline(always)]
fn remove(call: Call) -> Option<RawValue> {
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
fn insert(mut call: Call) -> Exit {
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
fn unpack(call: Call) -> Exit {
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

#[inline(always)]
fn select(call: Call) -> Exit {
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
fn assert(call: Call) -> Exit {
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
fn pairs(call: Call) -> Exit {
    match table_without(call, Some(Field::Pairs)) {
        Some(table) => call.give_all([NEXT.value(), table.into(), RawValue::NIL]),
        None => call.decline(),
    }
}

#[inline(always)]
fn ipairs(call: Call) -> Exit {
    match table_without(call, (call.r.vm.level == Level::Lua53).then_some(Field::IPairs)) {
        Some(table) => call.give_all([IPAIRS_STEP.value(), table.into(), RawValue::integer(0)]),
        None => call.decline(),
    }
}

pub(crate) fn enter_next(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    /// Writes the results from `function` on, and gives their number.
    #[inline(never)]
    fn advance(vm: Vm, table: Gc<RawTable>, key: RawValue, function: Slot) -> Option<usize> {
        let pair = vm.next_pair(table, key).ok()?;
        let (key, value) = pair.unwrap_or((RawValue::NIL, RawValue::NIL));
        function.set(key);
        function.plus(1).set(value);
        Some(1 + usize::from(pair.is_some()))
    }

    let call = Call { r: Registers { ip, base, frame, vm }, function, count };
    match call
        .table()
        .and_then(|table| advance(vm, table, call.get(2).unwrap_or(RawValue::NIL), function))
    {
        Some(count) => call.give_from(function, count),
        None => call.decline(),
    }
}
