//! Returns of the `b` values from `a`, or of those up to the top.

use super::{Chained, Exit, Next, Registers, Step, conclude, go_on};
use crate::code::Ip;
use crate::machine::{Transfer, Vm, deliver};
use lua_object::raw::{FramePtr, Route, Slot};

/// Goes on with the Lua caller, whose results end at `top`.
#[inline(always)]
fn to_caller<N: Next>(mut r: Registers, top: Slot) -> Exit {
    r.vm.top = top;
    N::dispatch(Registers::in_frame(r.frame.below(), r.vm))
}

#[inline(always)]
fn destination(r: Registers) -> Slot {
    r.base.offset_bytes(r.frame.returns.destination as isize)
}

pub(crate) struct ReturnNone;

impl Step for ReturnNone {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if N::STEPPED || r.frame.returns.route != Route::Direct {
            return return_values::<N>(r, r.base, 0);
        }
        destination(r).clear();
        to_caller::<N>(r, destination(r))
    }
}

pub(crate) struct ReturnOne;

impl Step for ReturnOne {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if N::STEPPED || r.frame.returns.route != Route::Direct {
            return return_values::<N>(r, r.a(), 1);
        }
        let destination = destination(r);
        destination.set(r.a().get());
        to_caller::<N>(r, destination.plus(1))
    }
}

pub(crate) struct ReturnMany;

impl Step for ReturnMany {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        return_values::<N>(r, r.a(), r.ip.b.into())
    }
}

/// `c` is set if the function may have something to close.
pub(crate) struct ReturnOpen;

impl Step for ReturnOpen {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let thread = r.vm.thread();
        if r.ip.c != 0
            && (thread.has_upvalues_from(r.base) || thread.has_variables_to_close_from(r.base))
        {
            return r.detour::<N>(Vm::close_or_return);
        }
        match r.vm.top.since(r.a()) {
            1 => ReturnOne::run::<N>(r),
            count => return_values::<N>(r, r.a(), count),
        }
    }
}

/// A return from a function that may have something to close.
pub(crate) struct ReturnClosing;

impl Step for ReturnClosing {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let thread = r.vm.thread();
        if thread.has_variables_to_close_from(r.base) {
            return r.detour::<N>(Vm::close_or_return);
        }
        if thread.has_upvalues_from(r.base) {
            return r.divert::<CloseAndReturn, N>();
        }
        return_fixed::<N>(r)
    }
}

struct CloseAndReturn;

impl Step for CloseAndReturn {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        r.vm.thread().close_upvalues(&mut r.vm.heap, r.base);
        return_fixed::<N>(r)
    }
}

#[inline(always)]
fn return_fixed<N: Next>(r: Registers) -> Exit {
    match r.ip.b {
        1 => ReturnOne::run::<N>(r),
        0 => ReturnNone::run::<N>(r),
        _ => ReturnMany::run::<N>(r),
    }
}

#[inline(always)]
fn return_values<N: Next>(r: Registers, first: Slot, count: usize) -> Exit {
    if N::STEPPED {
        return return_slowly::<N::Plain>(r.ip, r.frame, r.vm, first, count);
    }
    return_by_route(r.ip, r.base, r.frame, r.vm, first, count)
}

/// The routes that are common enough not to go through [`Transfer`].
#[inline(never)]
fn return_by_route(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    mut vm: Vm,
    first: Slot,
    count: usize,
) -> Exit {
    let r = Registers { ip, base, frame, vm };
    let (route, wanted) = (frame.returns.route, frame.returns.wanted);
    if route == Route::Host && count == 1 && wanted.abs() == 1 {
        destination(r).set(first.get());
        vm.top = destination(r).plus(1);
        vm.frame = frame.below();
        return Exit::Done;
    }
    if route <= Route::Padded {
        return to_caller::<Chained>(r, deliver(destination(r), first, count, wanted));
    }
    match route {
        Route::Host => {
            vm.top = deliver(destination(r), first, count, wanted);
            vm.frame = frame.below();
            Exit::Done
        }
        Route::Test => {
            vm.frame = frame.below();
            vm.finish_test(count > 0 && first.get().is_truthy());
            Chained::dispatch(Registers::of(vm))
        }
        // The slot below the results is dead, or is the protected function itself.
        Route::Protected if frame.below().returns.route <= Route::Padded => {
            let (pcall, success) = (frame.below(), first.minus(1));
            success.set_boolean(true);
            vm.nesting = vm.nesting.saturating_sub(1);
            let top = deliver(pcall.destination(), success, count + 1, pcall.returns.wanted);
            to_caller::<Chained>(Registers { frame: pcall, ..r }, top)
        }
        _ => return_slowly::<Chained>(ip, frame, vm, first, count),
    }
}

#[inline(never)]
fn return_slowly<N: Next>(
    ip: Ip,
    mut frame: FramePtr,
    mut vm: Vm,
    first: Slot,
    count: usize,
) -> Exit {
    #[inline(never)]
    fn perform(vm: Vm, first: Slot) -> Exit {
        conclude(vm, Ok(Transfer::Return(first)))
    }

    frame.next = ip.following().code();
    vm.frame = frame;
    vm.top = first.plus(count);
    go_on::<N>(vm, perform(vm, first))
}
