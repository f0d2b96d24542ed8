//! Calls of native functions from Lua code.

use super::call::CALL_SLOWLY;
use super::entry::{Call, Entry, entry};
use super::{Chained, Exit, Next, Registers, conclude, go_on};
use crate::machine::{Vm, deliver};
use crate::{Native, Result, Return};
use lua_object::raw::{FrameFlags, FramePtr, ReturnInfo, Route, Tag};
use std::hint::cold_path;

/// The entry of an ordinary native function.
pub(crate) const ENTER_NATIVE: Entry = entry!(call_native);

#[inline(always)]
fn call_native(call: Call) -> Exit {
    if call.r.frame == call.r.vm.frame_limit {
        cold_path();
        return call.pass_to(CALL_SLOWLY);
    }
    let function = call.function.get();
    let code =
        function.as_native_closure().map_or(function.bits() as usize as *const _, |it| it.code);
    call.push_frame(call.count);
    run_top_frame(call.r.vm, Native::from_code(code), call.count)
}

/// Calls a native closure as a metamethod, as a host's userdata needs for each of its fields. It
/// and its arguments are above the frame, and the call's `function` is where the result goes.
pub(super) const ENTER_NATIVE_METAMETHOD: Entry = entry!(call_metamethod);

#[inline(always)]
fn call_metamethod(call: Call) -> Exit {
    let (mut vm, slot) = (call.r.vm, call.r.frame.extent());
    let destination = call.function.bytes_since(slot.plus(1)) as i32;
    let flags = FrameFlags::NATIVE_CLOSURE;
    call.r.sync();
    vm.push_frame(
        slot.get(),
        slot.plus(1),
        ReturnInfo { destination, flags, ..ReturnInfo::in_place(1, Route::Direct) },
    );
    vm.top = slot.plus(1 + call.count);
    match Native::of_frame(vm.frame) {
        Some(native) => run_top_frame(vm, native, call.count),
        None => unreachable!("the frame is native"),
    }
}

/// Runs the function of a native frame that has a Lua caller and `count` arguments.
#[inline(always)]
fn run_top_frame(mut vm: Vm, native: &Native, count: usize) -> Exit {
    #[inline(never)]
    fn finish(vm: Vm, result: Result<Return>, count: usize, calls: u32) -> Exit {
        conclude(vm, vm.finish_native(result, count, calls))
    }

    let calls = vm.host_call_count;
    let result = (native.function)(vm.context());
    let frame = vm.frame;
    if let Ok(ending) = result
        && vm.fuel > 0
        && !vm.heap.is_collection_due()
        && let Some(count) = ending.values().filter(|&count| count <= vm.top.since(frame.base))
    {
        let (destination, first) = (frame.destination(), vm.top.minus(count));
        if count == 1 && frame.returns.route == Route::Direct {
            destination.set(first.get());
            vm.top = destination.plus(1);
        } else {
            vm.top = deliver(destination, first, count, frame.returns.wanted);
        }
        return Chained::dispatch(Registers::in_frame(frame.below(), vm));
    }
    cold_path();
    go_on::<Chained>(vm, finish(vm, result, count, calls))
}

impl Call {
    /// Pushes the native function's frame with so many of the arguments, for which there must be
    /// room, and brings the machine up to date.
    #[inline(always)]
    pub(super) fn push_frame(self, arguments: usize) -> FramePtr {
        let Call { mut r, function, .. } = self;
        let is_plain = function.tag() == Tag::Native;
        r.frame.next = r.ip.following().code();
        let mut frame = r.frame.above();
        frame.function = function.bits() as usize;
        frame.base = function.plus(1);
        frame.returns = r.ip.x();
        frame.returns.flags =
            if is_plain { FrameFlags::NATIVE } else { FrameFlags::NATIVE_CLOSURE };
        r.vm.frame = frame;
        r.vm.top = function.plus(1 + arguments);
        frame
    }
}
