//! Jumps, the ends of scopes, and numeric `for` loops.
//!
//! A numeric loop keeps its counter, limit and step in `a` and the two registers after it, and its
//! variable in the next. A script can overwrite those through `debug`, so a loop checks the tag of
//! the counter and only reads the bits of the others.

use super::{Exit, Next, Registers, Step};
use crate::code::Ip;
use crate::machine::{Fault, Transfer, Vm};
use crate::{Level, Number, Result};
use lua_number::float;
use lua_object::raw::{RawValue, Slot};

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
        r.detour::<N>(|vm, ip| vm.mark_to_close(vm.register_at(ip.a)).map(|()| Transfer::RUN))
    }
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
    let slots = [0, 1, 2].map(|index| vm.register_at(ip.a).plus(index));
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
