//! Calls. A call op has its function in `a`, its number of arguments in `b` unless they run up to
//! the top, in `k` the entry that it went to last, and in `x` what its callee's frame needs in order
//! to return.

use super::entry::{self, Entry, entry};
use super::native::ENTER_NATIVE_METAMETHOD;
use super::{Chained, Detour, Exit, Next, Registers, Step, Stepped, conclude, go_on};
use crate::code::{Ip, Op};
use crate::machine::{Transfer, Vm};
use crate::{Event, Native, Result};
use lua_object::raw::{Closure, FrameFlags, Gc, RawValue, ReturnInfo, Route, Slot, Tag, opaque};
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
        if OPEN && !N::STEPPED && count >= Closure::INDIRECT.into() {
            return entry::Call { r, function: r.a(), count }.pass_to(CALL_SLOWLY);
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

/// The entry of a closure, given the one that this op went to last.
///
/// Every operand in the callee is loaded through its entry, and the closure is often the end of a
/// long chain of loads. When the guess is right, only a predicted branch waits for that chain.
#[inline(always)]
pub(crate) fn entry_of(closure: Gc<Closure>, guess: &mut usize) -> Ip {
    let (entry, guessed) = (closure.entry as usize, *guess);
    if opaque(entry) == guessed {
        return Ip::from_code(guessed as *const _);
    }
    cold_path();
    *guess = entry;
    Ip::from_code(closure.entry)
}

/// Pushes the frame of a Lua function whose parameters are in place, and goes to its entry.
#[inline(always)]
pub(super) fn enter<N: Next>(
    mut r: Registers,
    closure: Gc<Closure>,
    base: Slot,
    returns: ReturnInfo,
) -> Exit {
    let guess = r.ip.code() as usize / size_of::<Op>() % r.vm.entry_guesses.len();
    let entry = entry_of(closure, &mut r.vm.entry_guesses[guess]);
    enter_at::<N>(r, closure, entry, base, returns)
}

#[inline(always)]
fn enter_at<N: Next>(
    r: Registers,
    closure: Gc<Closure>,
    entry: Ip,
    base: Slot,
    returns: ReturnInfo,
) -> Exit {
    let mut frame = r.frame.above();
    frame.function = closure.address();
    frame.base = base;
    frame.returns = returns;
    Registers { ip: r.ip, base, frame, vm: r.vm }.loop_to::<N::Plain>(entry)
}

/// Calls the value in `function`, whose `count` arguments are fewer than [`Closure::INDIRECT`].
#[inline(always)]
pub(super) fn invoke<N: Next>(mut r: Registers, function: Slot, count: usize) -> Exit {
    let call = entry::Call { r, function, count };
    if N::STEPPED {
        return call.pass_to(entry!(call_slowly::<Stepped>));
    }
    if let Some(closure) = function.get().as_closure() {
        let base = function.plus(1);
        if count >= closure.direct_arguments.into() && fits(r, closure, base) {
            r.frame.next = r.ip.following().code();
            return enter_at::<N>(r, closure, entry_of(closure, r.ip.k_mut()), base, r.ip.x());
        }
    } else if let Some(code) = function.get().as_native() {
        return call.pass_to(Native::from_code(code).entry);
    } else if let Some(closure) = function.get().as_native_closure() {
        return call.pass_to(Native::from_code(closure.code).entry);
    }
    cold_path();
    if function.tag() == Tag::Table {
        return call.pass_to(entry!(call_table));
    }
    call.pass_to(entry!(call_with_too_few))
}

/// A Lua function that is given too few arguments.
#[inline(always)]
fn call_with_too_few(call: entry::Call) -> Exit {
    let (mut r, arguments) = (call.r, call.function.plus(1));
    let closure =
        call.function.get().as_closure().filter(|it| it.direct_arguments != Closure::INDIRECT);
    let Some(closure) = closure.filter(|&closure| fits(r, closure, arguments)) else {
        return call.pass_to(entry!(call_vararg));
    };
    let missing = usize::from(closure.direct_arguments).saturating_sub(call.count);
    arguments.plus(call.count).each(missing, Slot::clear);
    r.frame.next = r.ip.following().code();
    enter::<Chained>(r, closure, arguments, r.ip.x())
}

/// A Lua function that takes any number of arguments. Its registers go above them.
#[inline(always)]
fn call_vararg(call: entry::Call) -> Exit {
    let (mut r, arguments, count) = (call.r, call.function.plus(1), call.count);
    if let Some(closure) = call.function.get().as_closure()
        && closure.direct_arguments == Closure::INDIRECT
        && !closure.entry.is_null()
        && let parameters = usize::from(closure.proto.parameter_count)
        && let registers = arguments.plus(count.max(parameters))
        && fits(r, closure, registers)
    {
        arguments.plus(count).each(parameters.saturating_sub(count), Slot::clear);
        registers.copy_each(arguments, parameters);
        arguments.each(parameters, Slot::clear);
        let mut returns: ReturnInfo = r.ip.x();
        returns.destination -= registers.bytes_since(arguments) as i32;
        r.frame.above().extra = count.saturating_sub(parameters);
        r.frame.next = r.ip.following().code();
        return enter::<Chained>(r, closure, registers, returns);
    }
    call.pass_to(CALL_SLOWLY)
}

/// A table whose `__call` is a plain Lua function. The table is already where a first argument
/// belongs, so the callee's frame starts at it and has no slot for the function.
#[inline(always)]
fn call_table(call: entry::Call) -> Exit {
    let entry::Call { mut r, function: base, count } = call;
    let metatable = base.table().and_then(|table| table.metatable);
    // Each frame must start above the last, or the limit on slots would not bound their number.
    if let Some(closure) = r.vm.names.lookup(metatable, Event::Call).as_closure()
        && closure.direct_arguments != Closure::INDIRECT
        && count + 1 >= closure.direct_arguments.into()
        && base > r.base
        && fits(r, closure, base)
    {
        r.frame.next = r.ip.following().code();
        let entry = entry_of(closure, r.ip.k_mut());
        return enter_at::<Chained>(
            r,
            closure,
            entry,
            base,
            ReturnInfo { destination: 0, ..r.ip.x() },
        );
    }
    cold_path();
    call.pass_to(entry!(call_through_table))
}

/// A table whose `__call` is any Lua function.
#[inline(always)]
fn call_through_table(call: entry::Call) -> Exit {
    let entry::Call { r, function, count } = call;
    let handler =
        r.vm.names.lookup(function.table().and_then(|table| table.metatable), Event::Call);
    if handler.tag() != Tag::Closure
        || function.plus(1 + count) >= r.vm.stack_limit
        || count + 1 >= Closure::INDIRECT.into()
    {
        return call.pass_to(CALL_SLOWLY);
    }
    function.plus(1).move_from(function, 1 + count);
    function.set(handler);
    invoke::<Chained>(r, function, count + 1)
}

pub(super) const CALL_SLOWLY: Entry = entry!(call_slowly::<Chained>);

#[inline(always)]
fn call_slowly<N: Next>(call: entry::Call) -> Exit {
    #[inline(never)]
    fn perform(vm: Vm, function: Slot, returns: ReturnInfo) -> Exit {
        conclude(vm, Ok(Transfer::Call(function, returns)))
    }

    let mut vm = call.r.vm;
    call.r.sync();
    vm.top = call.function.plus(1 + call.count);
    go_on::<N>(vm, perform(vm, call.function, call.r.ip.x()))
}

#[inline(always)]
fn put<const COUNT: usize>(base: Slot, arguments: [RawValue; COUNT]) {
    for (index, argument) in arguments.into_iter().enumerate() {
        base.plus(index).set(argument);
    }
}

/// Calls `handler` above the frame if it is a plain Lua function or a native closure, and
/// otherwise detours to `slow`.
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
    let destination = destination.unwrap_or(function);
    let Some(closure) = closure.filter(|_| !N::STEPPED) else {
        let has_room = r.frame < r.vm.frame_limit && base.plus(COUNT) <= r.vm.stack_limit;
        if N::STEPPED || route != Route::Direct || handler.tag() != Tag::NativeClosure || !has_room
        {
            return r.detour::<N>(slow);
        }
        function.set(handler);
        put(base, arguments);
        return entry::Call { r, function: destination, count: COUNT }
            .pass_to(ENTER_NATIVE_METAMETHOD);
    };
    put(base, arguments);
    r.frame.next = r.ip.following().code();
    let destination = destination.bytes_since(base) as i32;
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
    r.loop_to::<N::Plain>(entry_of(closure, r.ip.k_mut()))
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
    let mut function = vm.register_at(ip.a);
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
    // A frame that `__call` made has no slot for its function, and its results go to its base.
    let (place, mut returns) = (frame.arguments().minus(1).max(frame.destination()), frame.returns);
    returns.destination = frame.destination().bytes_since(place.plus(1)) as i32;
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
                vm.top = vm.register_at(ip.a);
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
