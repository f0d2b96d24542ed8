//! Calls. A call op has its function in `a`, its number of arguments in `b` unless they run up to
//! the top, and in `x` what its callee's frame needs in order to return.

use super::{Chained, Detour, Exit, Next, Registers, Step, conclude, go_on};
use crate::code::Ip;
use crate::machine::{Transfer, Vm};
use crate::{Event, Native, Result, Return};
use lua_object::raw::{Closure, FrameFlags, FramePtr, Gc, RawValue, ReturnInfo, Route, Slot, Tag};
use std::hint::cold_path;

#[inline(always)]
fn argument_count<const OPEN: bool>(r: Registers) -> usize {
    if OPEN { r.vm.top.since(r.a().plus(1)) } else { r.ip.b.into() }
}

pub(crate) struct Call<const OPEN: bool>;

impl<const OPEN: bool> Step for Call<OPEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let count = argument_count::<OPEN>(r);
        if OPEN && count >= Closure::INDIRECT.into() {
            return call_slowly::<N::Plain>(r.ip, r.base, r.frame, r.vm, r.a(), count);
        }
        invoke::<N>(r, r.a(), count)
    }
}

/// Whether a frame for `closure` at `base` fits on the stacks.
#[inline(always)]
pub(super) fn fits(r: Registers, closure: Gc<Closure>, base: Slot) -> bool {
    base.offset_bytes(closure.frame_bytes as isize) <= r.vm.stack_limit
        && r.frame < r.vm.frame_limit
}

/// Pushes the frame of a Lua function whose parameters are in place, and goes to its entry.
#[inline(always)]
pub(super) fn enter<N: Next>(
    r: Registers,
    closure: Gc<Closure>,
    base: Slot,
    returns: ReturnInfo,
) -> Exit {
    let mut frame = r.frame.above();
    frame.function = closure.address();
    frame.base = base;
    frame.returns = returns;
    Registers { ip: r.ip, base, frame, vm: r.vm }.loop_to::<N::Plain>(Ip::from_code(closure.entry))
}

/// Calls the value in `function`, whose `count` arguments are fewer than [`Closure::INDIRECT`].
#[inline(always)]
pub(super) fn invoke<N: Next>(mut r: Registers, function: Slot, count: usize) -> Exit {
    if N::STEPPED {
        return call_slowly::<N::Plain>(r.ip, r.base, r.frame, r.vm, function, count);
    }
    if let Some(closure) = function.get().as_closure() {
        let base = function.plus(1);
        if count >= closure.direct_arguments.into() && fits(r, closure, base) {
            r.frame.next = r.ip.following().code();
            return enter::<N>(r, closure, base, r.ip.x());
        }
    } else if let Some(code) = function.get().as_native() {
        return (Native::from_code(code).entry)(r.ip, r.base, r.frame, r.vm, function, count);
    } else if let Some(closure) = function.get().as_native_closure() {
        return (Native::from_code(closure.code).entry)(
            r.ip, r.base, r.frame, r.vm, function, count,
        );
    }
    cold_path();
    if function.tag() == Tag::Table {
        return call_table(r.ip, r.base, r.frame, r.vm, function, count);
    }
    call_other(r.ip, r.base, r.frame, r.vm, function, count)
}

/// A Lua function that is given too few arguments.
#[inline(never)]
fn call_other(
    ip: Ip,
    base: Slot,
    mut frame: FramePtr,
    vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    let (r, arguments) = (Registers { ip, base, frame, vm }, function.plus(1));
    let closure = function.get().as_closure().filter(|it| it.direct_arguments != Closure::INDIRECT);
    let Some(closure) = closure.filter(|&closure| fits(r, closure, arguments)) else {
        return call_vararg(ip, base, frame, vm, function, count);
    };
    arguments
        .plus(count)
        .each(usize::from(closure.direct_arguments).saturating_sub(count), Slot::clear);
    frame.next = ip.following().code();
    enter::<Chained>(r, closure, arguments, ip.x())
}

/// A Lua function that takes any number of arguments. Its registers go above them.
#[inline(never)]
fn call_vararg(
    ip: Ip,
    base: Slot,
    mut frame: FramePtr,
    vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    let (r, value, arguments) =
        (Registers { ip, base, frame, vm }, function.get(), function.plus(1));
    let is_vararg =
        |it: &Gc<Closure>| it.direct_arguments == Closure::INDIRECT && !it.entry.is_null();
    if let Some(closure) = value.as_closure().filter(is_vararg)
        && let parameters = usize::from(closure.proto.parameter_count)
        && let registers = arguments.plus(count.max(parameters))
        && fits(r, closure, registers)
    {
        arguments.plus(count).each(parameters.saturating_sub(count), Slot::clear);
        registers.copy_each(arguments, parameters);
        arguments.each(parameters, Slot::clear);
        let mut returns: ReturnInfo = ip.x();
        returns.destination -= registers.bytes_since(arguments) as i32;
        frame.above().extra = count.saturating_sub(parameters);
        frame.next = ip.following().code();
        return enter::<Chained>(r, closure, registers, returns);
    }
    call_slowly::<Chained>(ip, base, frame, vm, function, count)
}

/// A table whose `__call` is a Lua function.
#[inline(never)]
fn call_table(ip: Ip, base: Slot, frame: FramePtr, vm: Vm, function: Slot, count: usize) -> Exit {
    let mut slot = function.plus(1 + count);
    let metatable = function.table().and_then(|table| table.metatable);
    let closure = vm.names.lookup(metatable, Event::Call).as_closure();
    let has_room = slot < vm.stack_limit && count + 1 < Closure::INDIRECT.into();
    let Some(closure) = closure.filter(|_| has_room) else {
        cold_path();
        return call_slowly::<Chained>(ip, base, frame, vm, function, count);
    };
    loop {
        slot.set(slot.minus(1).get());
        slot = slot.minus(1);
        lua_object::raw::keep_apart();
        if slot == function {
            break;
        }
    }
    function.set(closure.into());
    invoke::<Chained>(Registers { ip, base, frame, vm }, function, count + 1)
}

#[inline(never)]
pub(super) fn call_slowly<N: Next>(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    mut vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    #[inline(never)]
    fn perform(vm: Vm, function: Slot, returns: ReturnInfo) -> Exit {
        conclude(vm, Ok(Transfer::Call(function, returns)))
    }

    Registers { ip, base, frame, vm }.sync();
    vm.top = function.plus(1 + count);
    go_on::<N>(vm, perform(vm, function, ip.x()))
}

/// Pushes the frame of a native function for the call op, and brings the machine up to date.
#[inline(always)]
pub(super) fn push_native_frame(mut r: Registers, function: Slot, count: usize) -> FramePtr {
    r.frame.next = r.ip.following().code();
    let mut frame = r.frame.above();
    frame.function = function.bits() as usize;
    frame.base = function.plus(1);
    frame.returns = r.ip.x();
    frame.returns.flags =
        if function.tag() == Tag::Native { FrameFlags::NATIVE } else { FrameFlags::NATIVE_CLOSURE };
    r.vm.frame = frame;
    r.vm.top = function.plus(1 + count);
    frame
}

/// The entry of an ordinary native function.
#[inline(never)]
pub(crate) fn call_native(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    mut vm: Vm,
    function: Slot,
    count: usize,
) -> Exit {
    #[inline(never)]
    fn finish(vm: Vm, result: Result<Return>, count: usize, calls: u32) -> Exit {
        conclude(vm, vm.finish_native(result, count, calls))
    }

    if frame == vm.frame_limit {
        cold_path();
        return call_slowly::<Chained>(ip, base, frame, vm, function, count);
    }
    let code = function
        .get()
        .as_native_closure()
        .map_or(function.bits() as usize as *const _, |it| it.code);
    push_native_frame(Registers { ip, base, frame, vm }, function, count);
    let calls = vm.host_call_count;
    let result = (Native::from_code(code).function)(vm.context());
    let frame = vm.frame;
    if let Ok(ending) = result
        && vm.fuel > 0
        && !vm.heap.is_collection_due()
        && let Some(count) = ending.values().filter(|&count| count <= vm.top.since(frame.base))
    {
        let destination = frame.base.minus(1);
        if count == 1 && frame.returns.route == Route::Direct {
            destination.set(vm.top.minus(1).get());
            vm.top = frame.base;
        } else {
            vm.top = crate::machine::deliver(
                destination,
                vm.top.minus(count),
                count,
                frame.returns.wanted,
            );
        }
        return Chained::dispatch(Registers::in_frame(frame.below(), vm));
    }
    cold_path();
    go_on::<Chained>(vm, finish(vm, result, count, calls))
}

/// Calls `handler` above the frame if it is a plain Lua function, and otherwise detours to `slow`.
#[inline(always)]
pub(super) fn metamethod<N: Next, const COUNT: usize>(
    mut r: Registers,
    handler: RawValue,
    arguments: [RawValue; COUNT],
    destination: Option<Slot>,
    route: Route,
    slow: Detour,
) -> Exit {
    let function = r.frame.extent();
    let base = function.plus(1);
    let closure =
        handler.as_closure().filter(|&it| COUNT >= it.direct_arguments.into() && fits(r, it, base));
    let Some(closure) = closure.filter(|_| !N::STEPPED) else { return r.detour::<N>(slow) };
    for (index, argument) in arguments.into_iter().enumerate() {
        base.plus(index).set(argument);
    }
    r.frame.next = r.ip.following().code();
    let destination = destination.unwrap_or(function).bytes_since(base) as i32;
    enter::<N>(r, closure, base, ReturnInfo { destination, ..ReturnInfo::in_place(1, route) })
}

/// `return a(...)`. `c` is set if the frame has nothing to close and no extra arguments.
///
/// A native function is called in the ordinary way, and the op that follows returns its results.
pub(crate) struct TailCall<const OPEN: bool>;

impl<const OPEN: bool> Step for TailCall<OPEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (function, count) = (r.a(), argument_count::<OPEN>(r));
        if !N::STEPPED
            && r.ip.c != 0
            && let Some(closure) = function.get().as_closure()
            && (count as u16 as usize == count && count as u16 != Closure::INDIRECT)
            && count >= closure.direct_arguments.into()
            && r.base.offset_bytes(closure.frame_bytes as isize) <= r.vm.stack_limit
        {
            return replace_frame::<N>(r, closure, function, count);
        }
        r.divert::<TailCallOther<OPEN>, N>()
    }
}

#[inline(always)]
fn replace_frame<N: Next>(
    mut r: Registers,
    closure: Gc<Closure>,
    function: Slot,
    count: usize,
) -> Exit {
    r.base.copy_each(function.plus(1), count);
    r.frame.function = closure.address();
    r.frame.returns.flags |= FrameFlags::TAIL_CALLED;
    r.loop_to::<N::Plain>(Ip::from_code(closure.entry))
}

struct TailCallOther<const OPEN: bool>;

impl<const OPEN: bool> Step for TailCallOther<OPEN> {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let (function, count) = (r.a(), argument_count::<OPEN>(r));
        if !N::STEPPED && count < Closure::INDIRECT.into() {
            if matches!(function.tag(), Tag::Native | Tag::NativeClosure) {
                return invoke::<N>(r, function, count);
            }
            if let Some(closure) = function.get().as_closure()
                && closure.direct_arguments != Closure::INDIRECT
                && r.base.offset_bytes(closure.frame_bytes as isize) <= r.vm.stack_limit
            {
                r.vm.thread().close_upvalues(&mut r.vm.heap, r.base);
                let base = r.frame.arguments();
                r.frame.returns.destination += r.base.bytes_since(base) as i32;
                (r.frame.base, r.base) = (base, base);
                let missing = usize::from(closure.direct_arguments).saturating_sub(count);
                base.copy_each(function.plus(1), count);
                base.plus(count).each(missing, Slot::clear);
                return replace_frame::<N>(r, closure, function, 0);
            }
        }
        r.vm.top = function.plus(1 + count);
        r.detour::<N>(tail_call)
    }
}

fn tail_call(mut vm: Vm, ip: Ip) -> Result<Transfer> {
    let mut function = vm.frame.base.offset_bytes(ip.a as isize);
    if !function.get().is_function() {
        function = vm.resolve_callable(function)?;
    }
    let Some(closure) = function.get().as_closure() else {
        return Ok(Transfer::Call(function, ip.x()));
    };
    // Whatever can fail comes first, while there is still a frame to blame.
    let count = vm.top.since(function);
    vm.reserve(
        usize::from(closure.frame_bytes) / Slot::SIZE + usize::from(closure.proto.parameter_count),
    )?;
    let (frame, function) = (vm.frame, vm.top.minus(count));
    vm.thread().close_upvalues(&mut vm.heap, frame.base);
    let (place, mut returns) = (frame.arguments().minus(1), frame.returns);
    returns.destination = frame.destination().bytes_since(frame.arguments()) as i32;
    returns.flags |= FrameFlags::TAIL_CALLED;
    place.move_from(function, count);
    vm.top = place.plus(count);
    vm.frame = frame.below();
    Ok(Transfer::Call(place, returns))
}

/// Copies the first `b` extra arguments to the registers from `a`.
pub(crate) struct Vararg;

impl Step for Vararg {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let count = r.frame.extra;
        crate::machine::deliver(r.a(), r.base.minus(count), count, r.ip.b as i16);
        r.advance::<N>()
    }
}

/// Copies all the extra arguments to the registers from `a`, and sets the top.
pub(crate) struct VarargOpen;

impl Step for VarargOpen {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let (first, count) = (r.a(), r.frame.extra);
        if first.plus(count) > r.vm.stack_limit || count > 64 {
            return r.detour::<N>(|mut vm, ip| {
                let count = vm.frame.extra;
                vm.fuel -= (count / 16) as isize;
                vm.top = vm.frame.base.offset_bytes(ip.a as isize);
                vm.reserve(count)?;
                vm.top.move_from(vm.frame.base.minus(count), count);
                vm.top = vm.top.plus(count);
                Ok(Transfer::RUN)
            });
        }
        first.copy_each(r.base.minus(count), count);
        r.vm.top = first.plus(count);
        r.advance::<N>()
    }
}
