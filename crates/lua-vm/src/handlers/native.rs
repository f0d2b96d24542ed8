//! Calls of native functions from Lua code.

use super::call::CALL_SLOWLY;
use super::entry::{Call, Entry, entry};
use super::{Chained, Exit, Next, Registers, conclude, go_on};
use crate::machine::{Vm, deliver};
use crate::{Native, Result, Return};
use lua_object::raw::{FrameFlags, FramePtr, Route, Tag};
use std::hint::cold_path;

/// The entry of an ordinary native function.
pub(crate) const ENTER_NATIVE: Entry = entry!(call_native);

#[inline(always)]
fn call_native(call: Call) -> Exit {
    #[inline(never)]
    fn finish(vm: Vm, result: Result<Return>, count: usize, calls: u32) -> Exit {
        conclude(vm, vm.finish_native(result, count, calls))
    }

    let (mut vm, function) = (call.r.vm, call.function.get());
    if call.r.frame == vm.frame_limit {
        cold_path();
        return call.pass_to(CALL_SLOWLY);
    }
    let code =
        function.as_native_closure().map_or(function.bits() as usize as *const _, |it| it.code);
    call.push_frame(call.count);
    let calls = vm.host_call_count;
    let result = (Native::from_code(code).function)(vm.context());
    let frame = vm.frame;
    if let Ok(ending) = result
        && vm.fuel > 0
        && !vm.heap.is_collection_due()
        && let Some(count) = ending.values().filter(|&count| count <= vm.top.since(frame.base))
    {
        let (destination, first) = (frame.base.minus(1), vm.top.minus(count));
        if count == 1 && frame.returns.route == Route::Direct {
            destination.set(first.get());
            vm.top = frame.base;
        } else {
            vm.top = deliver(destination, first, count, frame.returns.wanted);
        }
        return Chained::dispatch(Registers::in_frame(frame.below(), vm));
    }
    cold_path();
    go_on::<Chained>(vm, finish(vm, result, call.count, calls))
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
