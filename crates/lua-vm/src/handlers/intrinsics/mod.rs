//! Standard functions that run with no frame.
//!
//! Each is the entry of one native function, so it runs only when that very function is called,
//! under whatever name. It handles the cases that cannot fail or call back, and declines the rest,
//! which the function itself then does in a frame. No hook is set while an entry runs.

mod base;
mod math;
mod string;
mod table;

use super::entry::{Call, Entry, entry};
use super::{Chained, ENTER_NATIVE, Exit};
use crate::Event;
use crate::machine::{Vm, deliver};
use lua_meta::raw::is_known_absent;
use lua_object::raw::{Gc, RawString, RawTable, RawValue, ReturnInfo, Route, Slot};

pub(crate) const ENTER_NEXT: Entry = entry!(base::next);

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
    fn give_or_decline(self, value: Option<RawValue>) -> Exit {
        match value {
            Some(value) => self.give(value),
            None => self.decline(),
        }
    }

    #[inline(always)]
    fn decline(self) -> Exit {
        std::hint::cold_path();
        self.pass_to(ENTER_NATIVE)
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
            pub(crate) const fn entry(self) -> Entry {
                match self {
                    $(Intrinsic::$single => entry!(|call: Call| call.give_or_decline($value(call))),)*
                    $(Intrinsic::$several => entry!($exit),)*
                }
            }
        }
    };
}

intrinsics! {
    single {
        Type = base::type_name;
        RawGet = base::raw_get;
        RawSet = base::raw_set;
        RawEqual = base::raw_equal;
        RawLen = base::raw_length;
        GetMetatable = base::get_metatable;
        SetMetatable = base::set_metatable;
        ToNumber = base::to_number;
        ToString = base::to_string;
        Floor = math::floor;
        Ceil = math::ceil;
        Sqrt = math::sqrt;
        Abs = math::abs;
        Min = math::extreme::<false>;
        Max = math::extreme::<true>;
        Sin = math::sin;
        Cos = math::cos;
        MathType = math::number_type;
        Byte = string::byte;
        Char = string::char;
        Sub = string::sub;
        Len = string::length;
        Remove = table::remove;
    }
    several {
        Select = base::select;
        Assert = base::assert;
        Pairs = base::pairs;
        IPairs = base::ipairs;
        Insert = table::insert;
        Unpack = table::unpack;
    }
}
