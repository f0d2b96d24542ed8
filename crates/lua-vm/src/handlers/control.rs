//! Entries for the builtins that move control: the common cases of `pcall` and of switching
//! coroutines, between Lua frames and with no hooks. Everything else takes the ordinary entry.

use super::call::enter;
use super::entry::{Call, Entry, entry};
use super::{Chained, ENTER_NATIVE, Exit, Next, Registers};
use crate::machine::{MAX_NESTING, Vm, deliver};
use lua_object::raw::{
    Closure, FrameFlags, Gc, RawThread, Resumption, ReturnInfo, Route, Slot, ThreadStatus,
};

pub(crate) const ENTER_PCALL: Entry = entry!(protect::<false>);
pub(crate) const ENTER_XPCALL: Entry = entry!(protect::<true>);
pub(crate) const ENTER_RESUME: Entry = entry!(resume_argument);
pub(crate) const ENTER_WRAPPED: Entry = entry!(resume_wrapped);
pub(crate) const ENTER_YIELD: Entry = entry!(yield_values);

/// `pcall`, or with `HANDLES`, `xpcall`, whose handler changes places with the function.
#[inline(always)]
fn protect<const HANDLES: bool>(call: Call) -> Exit {
    let Call { r: r @ Registers { frame, mut vm, .. }, function, count } = call;
    let skipped = 1 + usize::from(HANDLES);
    let registers = function.plus(1 + skipped);
    if (skipped..Closure::INDIRECT.into()).contains(&count)
        && let Some(closure) = function.plus(1).get().as_closure()
        && (!HANDLES || function.plus(2).get().is_function())
        && count - skipped >= closure.direct_arguments.into()
        && registers.offset_bytes(closure.frame_bytes as isize) <= vm.stack_limit
        && frame.above() < vm.frame_limit
        && vm.nesting + 1 < MAX_NESTING
    {
        let mut pcall = call.push_frame(count);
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
    call.pass_to(ENTER_NATIVE)
}

/// Whether `count` values can be returned from a waiting thread's top frame straight into Lua code.
#[inline(always)]
fn awaits(thread: Gc<RawThread>, count: usize) -> bool {
    let frame = thread.frame;
    frame.returns.route <= Route::Padded
        && frame.base.plus(count) < thread.stack_limit
        && thread.hook.events.is_empty()
}

/// Returns `count` values from the frame that the thread now running was waiting in.
#[inline(always)]
fn wake(mut vm: Vm, first: Slot, count: usize) -> Exit {
    let waiting = vm.frame;
    vm.top = deliver(waiting.destination(), first, count, waiting.returns.wanted);
    Chained::dispatch(Registers::in_frame(waiting.below(), vm))
}

#[inline(always)]
fn resume(call: Call, coroutine: Option<Gc<RawThread>>, how: Resumption) -> Exit {
    let (vm, skipped) = (call.r.vm, usize::from(how == Resumption::Resume));
    if let Some(coroutine) = coroutine
        && coroutine.status == ThreadStatus::Yielded
        && coroutine.frame.extra == 0
        && awaits(coroutine, call.count)
        && call.r.frame < vm.frame_limit
        && vm.nesting + 1 < MAX_NESTING
    {
        call.push_frame(skipped);
        vm.descend(coroutine, coroutine, how);
        return wake(vm, call.function.plus(1 + skipped), call.count - skipped);
    }
    call.pass_to(ENTER_NATIVE)
}

#[inline(always)]
fn resume_argument(call: Call) -> Exit {
    let coroutine = (call.count > 0).then(|| call.function.plus(1).get().as_thread()).flatten();
    resume(call, coroutine, Resumption::Resume)
}

#[inline(always)]
fn resume_wrapped(call: Call) -> Exit {
    let closure = call.function.get().as_native_closure();
    resume(call, closure.and_then(|it| it.upvalue(0)?.get().as_thread()), Resumption::Wrap)
}

#[inline(always)]
fn yield_values(call: Call) -> Exit {
    let (vm, coroutine) = (call.r.vm, call.r.vm.thread());
    if let Some(resumer) = coroutine.resumer
        && matches!(coroutine.resumption, Resumption::Resume | Resumption::Wrap)
        && coroutine.host_calls == 0
        && awaits(resumer, call.count)
        && call.r.frame < vm.frame_limit
    {
        call.push_frame(0).extra = 0;
        vm.ascend(coroutine, ThreadStatus::Yielded);
        // The frame has the address of `yield`, so its slot is free to hold the status.
        call.function.set_boolean(true);
        let skipped = usize::from(coroutine.resumption == Resumption::Wrap);
        return wake(vm, call.function.plus(skipped), call.count + 1 - skipped);
    }
    call.pass_to(ENTER_NATIVE)
}
