//! Generic `for` loops. Those over `next` and `ipairs` walk the table with no call.

use super::{Exit, Next, Registers, Step, call};
use crate::Event;
use crate::builtin::{IPAIRS_STEP, NEXT};
use crate::machine::Transfer;
use lua_meta::raw::is_known_absent;
use lua_object::raw::{Gc, RawTable, RawValue, Slot};

/// Marks a generic loop's fourth value to be closed, and jumps to the loop's call.
pub(crate) struct IteratePrepare;

impl Step for IteratePrepare {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if r.a().plus(3).get().is_truthy() {
            return r.detour::<N>(|mut vm, ip| {
                vm.mark_to_close(vm.register_at(ip.a).plus(3))?;
                vm.frame.next = ip.target().code();
                Ok(Transfer::RUN)
            });
        }
        N::next(r.at(r.ip.target()))
    }
}

/// The call of a generic loop with one or two variables, and the test after it. The iterator, its
/// state and the control value are in `a` and the two registers after it, and `k` is
/// a guess: the field at which a traversal here last was, or the iterator's entry.
pub(crate) struct Iterate;

/// The loop's first variable, which the test after its call has in `a`.
#[inline(always)]
fn variables(r: Registers) -> Slot {
    r.register(r.ip.following().a)
}

#[inline(always)]
fn visit<N: Next>(r: Registers, key: RawValue, value: RawValue) -> Exit {
    let variables = variables(r);
    r.a().plus(2).set(key);
    variables.set(key);
    variables.plus(1).set(value);
    r.loop_to::<N>(r.ip.target())
}

#[inline(always)]
fn leave_loop<N: Next>(r: Registers) -> Exit {
    r.at(r.ip.following()).advance::<N::Plain>()
}

impl Step for Iterate {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        // The next element serves both iterators.
        let iterator = r.a().get().as_native();
        if !N::STEPPED
            && (iterator == Some(IPAIRS_STEP.code()) || iterator == Some(NEXT.code()))
            && let Some(table) = r.a().plus(1).table()
        {
            if let Some(index) = r.a().plus(2).integer()
                && (index > 0 || iterator == Some(IPAIRS_STEP.code()))
                && let Some(value) = table.element(index.wrapping_add(1)).map(Slot::get)
                && !value.is_nil()
            {
                return visit::<N>(r, RawValue::integer(index.wrapping_add(1)), value);
            }
            return r.divert::<IterateRest, N>();
        }
        r.divert::<IterateCall, N>()
    }
}

/// A step of `next` or `ipairs` over a table, that does not lead to the next element.
struct IterateRest;

impl Step for IterateRest {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (Some(table), control) = (r.a().plus(1).table(), r.a().plus(2).get()) else {
            return r.divert::<IterateCall, N>();
        };
        if r.a().get().as_native() == Some(NEXT.code()) {
            let field = r.ip.k::<usize>();
            if !control.is_nil() && table.has_key_at(field, control) {
                return visit_field::<N>(r, table, field + 1);
            }
            return r.divert::<IterateFromKey, N>();
        }
        let Some(index) = control.as_integer().map(|index| index.wrapping_add(1)) else {
            return r.divert::<IterateCall, N>();
        };
        match table.get_integer(index) {
            value if !value.is_nil() => visit::<N>(r, RawValue::integer(index), value),
            _ if is_known_absent(table.metatable, Event::Index) => leave_loop::<N>(r),
            _ => r.divert::<IterateCall, N>(),
        }
    }
}

#[inline(always)]
fn visit_field<N: Next>(mut r: Registers, table: Gc<RawTable>, from: usize) -> Exit {
    let Some((field, key, slot)) = table.field_from(from) else {
        r.vm.fuel -= (table.entry_count().saturating_sub(from) / 16) as isize;
        return leave_loop::<N>(r);
    };
    if field > from + 64 && from > 0 {
        std::hint::cold_path();
        r.vm.fuel -= ((field - from) / 16) as isize;
    }
    *r.ip.k_mut() = field;
    visit::<N>(r, key, slot.get())
}

/// A step of `next` for which the site's hint is no use.
struct IterateFromKey;

impl Step for IterateFromKey {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let (Some(table), control) = (r.a().plus(1).table(), r.a().plus(2).get()) else {
            return r.divert::<IterateCall, N>();
        };
        let (array, length) = table.elements();
        let mut index = match control.as_integer() {
            _ if control.is_nil() => 0,
            Some(index) if (1..=table.array_capacity() as i64).contains(&index) => index as usize,
            _ => match table.field_index(control) {
                Some(field) => return visit_field::<N>(r, table, field + 1),
                None => return r.divert::<IterateCall, N>(),
            },
        };
        while index < length {
            let value = array.plus(index).get();
            index += 1;
            if !value.is_nil() {
                return visit::<N>(r, RawValue::integer(index as i64), value);
            }
            r.vm.fuel -= 1;
        }
        visit_field::<N>(r, table, 0)
    }
}

/// Calls a generic loop's iterator, with the results going to its variables as `x` says.
pub(crate) struct IterateCall;

impl Step for IterateCall {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (from, to) = (r.a(), variables(r));
        for index in 0..3 {
            to.plus(index).set(from.plus(index).get());
        }
        call::invoke::<N>(r, to, 2)
    }
}

/// Goes round again unless `a` is nil, and makes it the control value in the register in `k`.
pub(crate) struct IterateLoop;

impl Step for IterateLoop {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let value = r.a().get();
        if value.is_nil() {
            return r.advance::<N::Plain>();
        }
        r.register(r.ip.k()).set(value);
        r.loop_to::<N>(r.ip.target())
    }
}
