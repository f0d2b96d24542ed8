//! Calls and returns in their general form.
//!
//! One step often leads to another: a native function returns into a concatenation, which calls a
//! metamethod. Each step only says what comes next, as a [`Transfer`], so that no chain of them
//! can recurse on the native stack.

use super::{Fault, Vm};
use crate::code::{self, Ip};
use crate::handlers::Exit;
use crate::native::Action;
use crate::{Error, Event, Level, Native, NativeFn, Result, Return};
use lua_meta::MAX_CHAIN_LENGTH;
use lua_meta::raw::ChainError;
use lua_object::raw::{
    Closure, FrameFlags, FramePtr, Gc, RawValue, Resumption, ReturnInfo, Route, Slot,
};

/// What the machine does next.
#[derive(Clone, Copy)]
pub(crate) enum Transfer {
    /// Call the value in this slot with those up to the top. The destination counts from the first
    /// argument.
    Call(Slot, ReturnInfo),
    /// Return the values from this slot up to the top from the top frame.
    Return(Slot),
    /// Run the continuation of the top frame, which is native.
    Continue,
    /// Leave it to the driver.
    Exit(Exit),
}

impl Transfer {
    /// Go on with the top frame's next instruction.
    pub const RUN: Transfer = Transfer::Exit(Exit::Run);
}

/// Moves `count` results down to `destination`, as many as are wanted, and returns their end.
#[inline(always)]
pub(crate) fn deliver(destination: Slot, first: Slot, count: usize, wanted: i16) -> Slot {
    let wanted = usize::try_from(wanted).unwrap_or(count);
    let given = count.min(wanted);
    destination.copy_each(first, given);
    destination.plus(given).each(wanted - given, Slot::clear);
    destination.plus(wanted)
}

impl Vm {
    /// Follows transfers until there is an instruction to run or the driver has to leave.
    #[inline]
    pub fn proceed(self, mut transfer: Transfer) -> Result<Exit> {
        loop {
            transfer = match transfer {
                Transfer::Call(function, returns) => self.enter(function, returns)?,
                Transfer::Return(first) => self.leave(first)?,
                Transfer::Continue => self.run_continuation()?,
                Transfer::Exit(exit) => return Ok(exit),
            };
        }
    }

    /// A call of a metamethod from the top frame, a Lua one, whose one result goes to
    /// `destination` if there is one.
    #[inline]
    pub fn call_above_frame<const N: usize>(
        mut self,
        call: [RawValue; N],
        destination: Option<Slot>,
        route: Route,
    ) -> Transfer {
        self.top = self.frame.extent();
        let function = self.push_unchecked(call);
        let destination = destination.unwrap_or(function).bytes_since(function.plus(1)) as i32;
        Transfer::Call(function, ReturnInfo { destination, ..ReturnInfo::in_place(1, route) })
    }

    #[inline]
    fn enter(mut self, mut function: Slot, mut returns: ReturnInfo) -> Result<Transfer> {
        if !function.get().is_function() {
            function = self.resolve_callable(function)?;
        }
        self.fuel -= 1;
        let (value, count) = (function.get(), self.top.since(function) - 1);
        if let Some(closure) = value.as_closure() {
            return self.enter_closure(closure, count, returns);
        }
        self.reserve(0)?;
        self.reserve_frame()?;
        returns.flags |= match value.as_native() {
            Some(_) => FrameFlags::NATIVE,
            None => FrameFlags::NATIVE_CLOSURE,
        };
        let frame = self.push_frame(value, self.top.minus(count), returns);
        let Some(native) = Native::of_frame(frame) else { unreachable!("the value is a function") };
        if self.has_hooks() {
            self.hook_call(count)?;
        }
        let calls = self.host_call_count;
        let result = (native.function)(self.context());
        self.finish_native(result, count, calls)
    }

    #[inline(always)]
    pub fn push_frame(mut self, function: RawValue, base: Slot, returns: ReturnInfo) -> FramePtr {
        lua_object::checked_assert!(self.frame < self.frame_limit);
        let mut frame = self.frame.above();
        frame.function = function.bits() as usize;
        frame.base = base;
        frame.returns = returns;
        self.frame = frame;
        frame
    }

    #[inline]
    fn enter_closure(
        self,
        closure: Gc<Closure>,
        count: usize,
        mut returns: ReturnInfo,
    ) -> Result<Transfer> {
        if closure.entry.is_null() {
            self.retrying(|vm| code::prepare(vm, closure))?;
        }
        let parameters = usize::from(closure.proto.bytecode.parameter_count);
        let is_vararg = closure.proto.bytecode.is_vararg;
        let registers = usize::from(closure.frame_bytes) / Slot::SIZE;
        self.reserve(if is_vararg {
            registers + parameters
        } else {
            registers.saturating_sub(count)
        })?;
        self.reserve_frame()?;
        let arguments = self.top.minus(count);
        self.top.run(parameters.saturating_sub(count)).for_each(Slot::clear);
        let mut base = arguments;
        if is_vararg {
            // The extra arguments stay where they are, and the registers go above them.
            base = arguments.plus(count.max(parameters));
            for (from, to) in arguments.run(parameters).zip(base.run(parameters)) {
                to.set(from.get());
                from.clear();
            }
            returns.destination -= base.bytes_since(arguments) as i32;
        }
        let mut frame = self.push_frame(closure.into(), base, returns);
        frame.next = closure.entry;
        frame.extra = count.saturating_sub(parameters);
        if self.has_hooks() {
            self.hook_call(parameters)?;
        }
        Ok(Transfer::RUN)
    }

    /// Puts the `__call` metamethod before a value that is no function. The stack may move.
    #[inline(never)]
    pub fn resolve_callable(mut self, mut function: Slot) -> Result<Slot> {
        for _ in 0..MAX_CHAIN_LENGTH {
            let count = self.top.since(function);
            self.reserve(1)?;
            function = self.top.minus(count);
            let handler = self.names.of(&self.heap, function.get(), Event::Call);
            if handler.is_nil() || (self.level == Level::Lua53 && !handler.is_function()) {
                return Err(self.fault(Fault::Call(function)));
            }
            function.plus(1).move_from(function, count);
            function.set(handler);
            self.top = self.top.plus(1);
            self.fuel -= (count / 16) as isize;
            if handler.is_function() {
                return Ok(function);
            }
        }
        Err(self.fault(Fault::Access(ChainError::TooLong(Event::Call))))
    }

    /// Goes on after a native function that was given `count` arguments when the count of calls
    /// from Rust was `calls`.
    #[inline]
    pub fn finish_native(
        self,
        result: Result<Return>,
        count: usize,
        calls: u32,
    ) -> Result<Transfer> {
        match result {
            Ok(ending) => self.act(ending),
            Err(Error::Memory) if calls == self.host_call_count => self.restart_native(count),
            Err(error) => Err(error),
        }
    }

    #[cold]
    fn restart_native(mut self, count: usize) -> Result<Transfer> {
        let native =
            Native::of_frame(self.frame).filter(|native| native.is_pure).ok_or(Error::Memory)?;
        self.top = self.top.min(self.frame.base.plus(count));
        self.collect_in_emergency();
        self.act((native.function)(self.context())?)
    }

    fn run_continuation(self) -> Result<Transfer> {
        // SAFETY: a transfer to a continuation follows `leave_continuation` on the same frame.
        let continuation = unsafe { std::mem::transmute::<usize, NativeFn>(self.frame.extra) };
        self.act(continuation(self.context())?)
    }

    /// Moves the pending continuation to the top frame, and gives the results that it wants.
    fn leave_continuation(mut self) -> Option<i16> {
        let pending = self.continuation.take();
        self.frame.extra = pending.map_or(0, |(continuation, _)| continuation as usize);
        pending.map(|(_, wanted)| wanted)
    }

    /// Does what a native function asked for when it ended.
    #[inline]
    fn act(mut self, ending: Return) -> Result<Transfer> {
        if self.heap.is_collection_due() {
            let continuation = self.continuation.take();
            self.collect_due()?;
            self.continuation = continuation;
        }
        let window = self.top.since(self.frame.base);
        let count = (ending.count as usize).min(window);
        let first = self.top.minus(count);
        let misuse = || self.runtime_error("invalid return from a native function");
        match ending.action {
            Action::Return => Ok(Transfer::Return(first)),
            Action::Yield => {
                self.leave_continuation();
                self.yield_values(count)
            }
            Action::Pause => match self.leave_continuation().and(self.pausable_thread()) {
                Some(root) => Ok(self.pause(root)),
                None => Err(self.runtime_error("attempt to pause across a C-call boundary")),
            },
            Action::ResumeWrapped => {
                let closure = self.frame.function_value().as_native_closure();
                let thread = closure.and_then(|closure| closure.upvalue(0)?.get().as_thread());
                self.resume(thread.ok_or_else(misuse)?, count, Resumption::Wrap)
            }
            _ if count == window => Err(misuse()),
            Action::Call => {
                let wanted = self.leave_continuation().ok_or_else(misuse)?;
                self.reserve(wanted.max(0) as usize)?;
                let returns = ReturnInfo::in_place(wanted, Route::Continuation);
                Ok(Transfer::Call(self.top.minus(count + 1), returns))
            }
            Action::Protect => {
                self.frame.extra = self.nesting.into();
                self.frame.returns.flags |= FrameFlags::CATCHES;
                self.nest()?;
                let returns = ReturnInfo::in_place(ReturnInfo::ALL, Route::Protected);
                Ok(Transfer::Call(first.minus(1), returns))
            }
            Action::Resume => {
                let thread = first.minus(1).get().as_thread().ok_or_else(misuse)?;
                self.resume(thread, count, Resumption::Resume)
            }
        }
    }

    #[inline]
    fn leave(mut self, mut first: Slot) -> Result<Transfer> {
        let count = self.top.since(first);
        if self.has_hooks() {
            self.hook_return(first)?;
            first = self.top.minus(count);
        }
        let (returns, destination) = (self.frame.returns, self.frame.destination());
        self.top = deliver(destination, first, count, returns.wanted);
        self.frame = self.frame.below();
        match returns.route {
            Route::Direct | Route::Padded => Ok(Transfer::RUN),
            Route::Test | Route::NegatedTest => {
                let holds = destination.get().is_truthy() == (returns.route == Route::Test);
                Ok(self.finish_test(holds))
            }
            Route::Concat => self.concat_registers(destination),
            Route::Close => {
                self.top = destination;
                self.close_or_return(Ip::current(self.frame))
            }
            Route::Protected => {
                self.nesting = self.nesting.saturating_sub(1);
                self.frame.returns.flags -= FrameFlags::CATCHES;
                // The status goes inside the frame, where a return hook can see it.
                destination.plus(1).move_from(destination, count);
                destination.set(RawValue::boolean(true));
                self.top = self.top.plus(1);
                Ok(Transfer::Return(destination))
            }
            Route::Unwind => self.unwind_to_top_frame(destination.minus(1).get()),
            Route::Continuation => Ok(Transfer::Continue),
            Route::Host => Ok(Transfer::Exit(Exit::Done)),
            Route::Finish => self.finish_thread(destination),
        }
    }
}
