//! Entries for the builtins that move control: the common cases of `pcall` and of switching
//! coroutines, between Lua frames and with no hooks. Everything else takes the ordinary entry.

use super::call::{call_native, enter, push_native_frame};
use super::{Chained, Exit, Next, Registers};
use crate::code::Ip;
use crate::machine::{MAX_NESTING, Vm, deliver};
use lua_object::raw::{
    Closure, FrameFlags, FramePtr, Gc, RawThread, Resumption, ReturnInfo, Route, Slot, ThreadStatus,
};

/// `pcall`, or with `HANDLES`, `xpcall`, whose handler changes places with the function.
pub(crate) fn enter_protected<const HANDLES: bool>(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    mut vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    let skipped = 1 + usize::from(HANDLES);
    let (r, registers) = (Registers { ip, base, frame, vm }, function.plus(1 + skipped));
    if (skipped..Closure::INDIRECT.into()).contains(&count)
        && let Some(closure) = function.plus(1).get().as_closure()
        && (!HANDLES || function.plus(2).get().is_function())
        && count - skipped >= closure.direct_arguments.into()
        && registers.offset_bytes(closure.frame_bytes as isize) <= vm.stack_limit
        && frame.above() < vm.frame_limit
        && vm.nesting + 1 < MAX_NESTING
    {
        let mut pcall = push_native_frame(r, function, count);
        pcall.returns.flags |= FrameFlags::CATCHES;
        if HANDLES {
            pcall.returns.flags |= FrameFlags::HANDLES;
            function.plus(1).set(function.plus(2).get());
            function.plus(2).set(closure.into());
        }
        pcall.extra = vm.nesting.into();
        vm.nesting += 1;
        let returns = ReturnInfo::in_place(ReturnInfo::ALL, Route::Protected);
        return enter::<Chained>(Registers { frame: pcall, ..r }, closure, registers, returns);
    }
    call_native(ip, base, frame, vm, function, count)
}

/// Whether `count` values can be returned from a waiting thread's top frame straight into Lua code.
#[inline(always)]
fn awaits(thread: Gc<RawThread>, count: usize) -> bool {
    let frame = thread.frame;
    frame.returns.route <= Route::Padded
        && frame.base.plus(count) < thread.stack_limit
        && thread.hook.events.is_empty()
}

#[inline(always)]
fn resume(
    r: Registers,
    function: Slot,
    count: usize,
    coroutine: Option<Gc<RawThread>>,
    how: Resumption,
) -> Exit {
    let skipped = usize::from(how == Resumption::Resume);
    let mut vm = r.vm;
    if let Some(coroutine) = coroutine
        && coroutine.status == ThreadStatus::Yielded
        && coroutine.frame.extra == 0
        && awaits(coroutine, count)
        && r.frame < vm.frame_limit
        && vm.nesting + 1 < MAX_NESTING
    {
        push_native_frame(r, function, skipped);
        vm.descend(coroutine, coroutine, how);
        let waiting = vm.frame;
        vm.top = deliver(
            waiting.destination(),
            function.plus(1 + skipped),
            count - skipped,
            waiting.returns.wanted,
        );
        return Chained::dispatch(Registers::in_frame(waiting.below(), vm));
    }
    call_native(r.ip, r.base, r.frame, vm, function, count)
}

pub(crate) fn enter_resume(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    let coroutine = (count > 0).then(|| function.plus(1).get().as_thread()).flatten();
    resume(Registers { ip, base, frame, vm }, function, count, coroutine, Resumption::Resume)
}

pub(crate) fn enter_wrapped(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    let coroutine =
        function.get().as_native_closure().and_then(|it| it.upvalue(0)?.get().as_thread());
    resume(Registers { ip, base, frame, vm }, function, count, coroutine, Resumption::Wrap)
}

pub(crate) fn enter_yield(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    mut vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    let coroutine = vm.thread();
    if let Some(resumer) = coroutine.resumer
        && matches!(coroutine.resumption, Resumption::Resume | Resumption::Wrap)
        && coroutine.host_calls == 0
        && awaits(resumer, count)
        && frame < vm.frame_limit
    {
        push_native_frame(Registers { ip, base, frame, vm }, function, 0).extra = 0;
        vm.ascend(coroutine, ThreadStatus::Yielded);
        let waiting = vm.frame;
        // The frame has the address of `yield`, so its slot is free to hold the status.
        let (first, count) = match coroutine.resumption {
            Resumption::Resume => {
                function.set_boolean(true);
                (function, count + 1)
            }
            _ => (function.plus(1), count),
        };
        vm.top = deliver(waiting.destination(), first, count, waiting.returns.wanted);
        return Chained::dispatch(Registers::in_frame(waiting.below(), vm));
    }
    call_native(ip, base, frame, vm, function, count)
}
