//! Jumps, the ends of scopes, and `for` loops.
//!
//! A numeric loop keeps its counter, limit and step in `a` and the two registers after it, and its
//! variable in the next. A script can overwrite those through `debug`, so a loop checks the tag of
//! the counter and only reads the bits of the others.

use super::{Exit, Next, Registers, Step, call};
use crate::builtin::{IPAIRS_STEP, NEXT};
use crate::code::{Ip, Iteration};
use crate::machine::{Fault, Transfer, Vm};
use crate::{Event, Level, Number, Result};
use lua_meta::raw::is_known_absent;
use lua_number::float;
use lua_object::raw::{Gc, RawTable, RawValue, Slot};

pub(crate) struct Jump;

impl Step for Jump {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        N::next(r.at(r.ip.target()))
    }
}

pub(crate) struct JumpBack;

impl Step for JumpBack {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.loop_to::<N>(r.ip.target())
    }
}

/// Closes the upvalues from `a` up, and jumps.
pub(crate) struct JumpAndClose;

impl Step for JumpAndClose {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let level = r.a();
        r.vm.thread().close_upvalues(&mut r.vm.heap, level);
        r.loop_to::<N>(r.ip.target())
    }
}

/// Closes the upvalues and the variables from `a` up.
pub(crate) struct Close;

impl Step for Close {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let (thread, level) = (r.vm.thread(), r.a());
        if thread.has_variables_to_close_from(level) {
            return r.detour::<N>(Vm::close_or_return);
        }
        thread.close_upvalues(&mut r.vm.heap, level);
        r.advance::<N>()
    }
}

/// Marks `a` to be closed.
pub(crate) struct MarkToClose;

impl Step for MarkToClose {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.detour::<N>(|vm, ip| vm.mark_to_close(first_register(vm, ip)).map(|()| Transfer::RUN))
    }
}

fn first_register(vm: Vm, ip: Ip) -> Slot {
    vm.frame.base.offset_bytes(ip.a as isize)
}

/// Enters a numeric loop, or skips it. It targets the loop's end.
pub(crate) struct ForPrepare;

impl Step for ForPrepare {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let counter = r.a();
        if !N::STEPPED
            && let Some(start) = counter.integer()
            && let Some(limit) = counter.plus(1).integer()
            && let Some(step) = counter.plus(2).integer().filter(|&step| step != 0)
        {
            if !is_within(start, limit, step) {
                return N::dispatch(r.at(r.ip.target().following()));
            }
            counter.plus(3).set(RawValue::integer(start));
            return r.advance::<N>();
        }
        r.detour::<N>(prepare)
    }
}

#[inline(always)]
fn is_within<T: PartialOrd + Default>(counter: T, limit: T, step: T) -> bool {
    if step > T::default() { counter <= limit } else { counter >= limit }
}

fn prepare(mut vm: Vm, ip: Ip) -> Result<Transfer> {
    let slots = [0, 1, 2].map(|index| first_register(vm, ip).plus(index));
    let [start, limit, step] = slots.map(Slot::get);
    let number = |part, value| vm.to_number(value).ok_or_else(|| vm.fault(Fault::For(part, value)));
    let is_old = vm.level == Level::Lua53;
    let zero_step = || Err(vm.runtime_error("'for' step is zero"));
    // Lua 5.3 steps back once and lets the end of the loop decide; 5.4 decides here.
    let (values, runs) = if let Some((start, step)) = start.as_integer().zip(step.as_integer()) {
        if step == 0 && !is_old {
            return zero_step();
        }
        let limit = integer_limit(number("limit", limit)?, step);
        let counter = if is_old { start.wrapping_sub(step) } else { start };
        let runs = limit.is_some_and(|limit| is_old || is_within(start, limit, step));
        ([counter, limit.unwrap_or(0), step].map(RawValue::integer), runs)
    } else {
        let (limit, step) = (number("limit", limit)?.to_float(), number("step", step)?.to_float());
        let start = number("initial value", start)?.to_float();
        if step == 0.0 && !is_old {
            return zero_step();
        }
        let is_past = if step > 0.0 { limit < start } else { start < limit };
        (
            [if is_old { start - step } else { start }, limit, step].map(RawValue::float),
            is_old || !is_past,
        )
    };
    slots.into_iter().zip(values).for_each(|(slot, value)| slot.set(value));
    match (runs, is_old) {
        (false, _) => vm.frame.next = ip.target().following().code(),
        (true, true) => vm.frame.next = ip.target().code(),
        (true, false) => slots[2].plus(1).set(values[0]),
    }
    Ok(Transfer::RUN)
}

/// The last integer that a loop may reach, unless it cannot run at all.
fn integer_limit(limit: Number, step: i64) -> Option<i64> {
    let Number::Float(limit) = limit else { return limit.to_integer() };
    let rounded =
        if step < 0 { float::ceil_to_integer(limit) } else { float::floor_to_integer(limit) };
    rounded.or(if limit > 0.0 {
        (step >= 0).then_some(i64::MAX)
    } else {
        (step < 0).then_some(i64::MIN)
    })
}

#[inline(always)]
fn repeat_with<N: Next>(r: Registers, counter: RawValue) -> Exit {
    r.a().set(counter);
    r.a().plus(3).set(counter);
    r.loop_to::<N>(r.ip.target())
}

/// The end of a numeric loop whose step is the constant `STEP`, which is 1 or -1.
pub(crate) struct ForUnit<const STEP: i64>;

impl<const STEP: i64> Step for ForUnit<STEP> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let slot = r.a();
        let limit = || slot.plus(1).bits() as i64;
        match slot.integer() {
            Some(counter) if if STEP > 0 { counter < limit() } else { counter > limit() } => {
                slot.set_integer_again(counter.wrapping_add(STEP));
                slot.plus(3).set(RawValue::integer(counter.wrapping_add(STEP)));
                r.loop_to::<N>(r.ip.target())
            }
            Some(counter) if counter.checked_add(STEP).is_some() => r.advance::<N::Plain>(),
            _ => r.divert::<ForLoop, N>(),
        }
    }
}

/// The end of any numeric loop.
pub(crate) struct ForLoop;

impl Step for ForLoop {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let slot = r.a();
        let (limit, step) = (slot.plus(1).bits(), slot.plus(2).bits());
        if let Some(counter) = slot.integer() {
            match counter.checked_add(step as i64) {
                Some(next) if is_within(next, limit as i64, step as i64) => {
                    repeat_with::<N>(r, RawValue::integer(next))
                }
                Some(_) => r.advance::<N::Plain>(),
                None => r.divert::<ForOverflow, N>(),
            }
        } else {
            r.divert::<ForFloat, N>()
        }
    }
}

struct ForFloat;

impl Step for ForFloat {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let float = |index| f64::from_bits(r.a().plus(index).bits());
        let (next, limit, step) = (float(0) + float(2), float(1), float(2));
        if is_within(next, limit, step) {
            repeat_with::<N>(r, RawValue::float(next))
        } else {
            r.advance::<N>()
        }
    }
}

/// The counter has overflowed, which ends the loop at 5.4 and wraps it at 5.3.
struct ForOverflow;

impl Step for ForOverflow {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let integer = |index| r.a().plus(index).bits() as i64;
        let next = integer(0).wrapping_add(integer(2));
        if r.vm.level == Level::Lua53 && is_within(next, integer(1), integer(2)) {
            return repeat_with::<N>(r, RawValue::integer(next));
        }
        r.advance::<N>()
    }
}

/// Marks a generic loop's fourth value to be closed, and jumps to the loop's call.
pub(crate) struct IteratePrepare;

impl Step for IteratePrepare {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if r.a().plus(3).get().is_truthy() {
            return r.detour::<N>(|mut vm, ip| {
                vm.mark_to_close(first_register(vm, ip).plus(3))?;
                vm.frame.next = ip.target().code();
                Ok(Transfer::RUN)
            });
        }
        N::next(r.at(r.ip.target()))
    }
}

/// The call of a generic loop with one or two variables, and the test after it. The iterator, its
/// state and the control value are in `a` and the two registers after it, and `k` is an
/// [`Iteration`]. Loops over `next` and `ipairs` make no call.
pub(crate) struct Iterate;

#[inline(always)]
fn visit<N: Next>(r: Registers, key: RawValue, value: RawValue) -> Exit {
    let variables = r.register(r.ip.k::<Iteration>().variables);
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
            let field = r.ip.k::<Iteration>().field as usize;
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
    r.ip.k_mut::<Iteration>().field = field as u32;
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
        let (from, to) = (r.a(), r.register(r.ip.k::<Iteration>().variables));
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
