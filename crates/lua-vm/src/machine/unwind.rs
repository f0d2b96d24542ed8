//! Errors on their way to a handler, and closing variables.
//!
//! An error leaves its frames in place until it is caught, so that a message handler, or a
//! traceback of a dead coroutine, sees them all.

use super::driver::Boundary;
use super::{MAX_NESTING, StackIndex, Transfer, Vm};
use crate::code::Ip;
use crate::{Context, Error, Event, Result};
use lua_bytecode::OpCode;
use lua_object::raw::{FrameFlags, RawValue, ReturnInfo, Route, Slot};

/// The frames of an error that is passing through a native function, which has to be the top frame
/// meanwhile. Whatever could invalidate them drops this, or overwrites the flag on the lowest.
#[derive(Clone, Copy)]
pub(super) struct SetAside {
    below: Boundary,
    depth: usize,
    top: StackIndex,
}

impl Vm {
    #[inline]
    pub fn throw(mut self, value: RawValue) -> Error {
        self.heap.thrown = value;
        self.set_aside = None;
        Error::Runtime
    }

    /// The value of the error that is on its way.
    pub fn thrown(self, error: Error) -> RawValue {
        match error {
            Error::Runtime => self.heap.thrown,
            Error::Memory => self.memory_message.into(),
            Error::Handler => self.handler_message.into(),
            Error::Halted => self.halt_value(),
        }
    }

    pub fn take_thrown(mut self, error: Error) -> RawValue {
        let value = self.thrown(error);
        self.heap.thrown = RawValue::NIL;
        value
    }

    /// Makes the frame at `depth` the top one again, after a call from it has failed.
    #[cold]
    pub(super) fn set_frames_aside(
        mut self,
        depth: usize,
        bottom: StackIndex,
        error: Error,
    ) -> Error {
        if depth == 0 {
            // No handler can be waiting, so the frames are finished with.
            return self.unwind_for_host(depth, bottom, None, error);
        }
        let thread = self.thread();
        if self.depth() > depth {
            let (below, top) = (Boundary { thread, depth }, self.index_of(self.safe_top()));
            self.set_aside = Some(SetAside { below, depth: self.depth(), top });
            thread.frame_at(depth + 1).returns.flags |= FrameFlags::SET_ASIDE;
        }
        self.frame = thread.frame_at(depth);
        self.top = self.slot(bottom);
        error
    }

    fn bring_frames_back(mut self) {
        if let Some(SetAside { below, depth, top }) = self.set_aside.take()
            && below.thread == self.thread()
            && below.depth == self.depth()
            && self.frame.above().returns.flags.contains(FrameFlags::SET_ASIDE)
        {
            self.frame = below.thread.frame_at(depth);
            self.top = self.slot(top);
        }
    }

    /// Finds where an error stops. The outer error says that it reaches the boundary; the inner one
    /// is another error to recover from.
    #[inline(never)]
    pub(super) fn recover(
        mut self,
        boundary: Boundary,
        mut error: Error,
    ) -> Result<Result<Transfer>> {
        self.bring_frames_back();
        if self.budget.is_halted {
            error = Error::Halted;
        }
        let thread = self.thread();
        let floor = if thread == boundary.thread { boundary.depth } else { 0 };
        let catches =
            |&depth: &usize| thread.frame_at(depth).returns.flags.contains(FrameFlags::CATCHES);
        let Some(depth) =
            (floor + 1..=self.depth()).rev().find(catches).filter(|_| error != Error::Halted)
        else {
            return if thread == boundary.thread {
                Err(error)
            } else {
                Ok(self.fail_thread(error))
            };
        };
        let frame = thread.frame_at(depth);
        if frame.returns.flags.contains(FrameFlags::HANDLES) {
            error = self.run_message_handler(self.index_of(frame.base), error);
            if error == Error::Halted {
                return Ok(Err(error));
            }
        }
        self.frame = thread.frame_at(depth);
        self.nesting = self.nesting.min(self.frame.extra as u16 + 1);
        thread.close_upvalues(&mut self.heap, thread.frame_at(depth).base);
        Ok(self.unwind_to_top_frame(self.take_thrown(error)))
    }

    /// Lets a message handler replace the thrown value. An error in it is given to it again.
    fn run_message_handler(mut self, handler: StackIndex, mut error: Error) -> Error {
        for attempt in 0..MAX_NESTING + MAX_NESTING / 10 {
            if attempt == MAX_NESTING && error == Error::Runtime {
                error = self.runtime_error("C stack overflow");
            }
            if error != Error::Runtime {
                return error;
            }
            self.top = self.safe_top();
            let (nesting, top) = (self.nesting, self.index_of(self.top));
            if let Err(failure) = self.reserve(2) {
                error = failure;
                continue;
            }
            self.push_unchecked([self.slot(handler).get(), self.heap.thrown]);
            // A handler gets its turn even when the error was one of nesting.
            self.nesting += u16::from(nesting + 1 == MAX_NESTING);
            let result = self.protected_call(1, 1, None, FrameFlags::empty(), |_, _| {});
            self.nesting = nesting;
            self.top = self.slot(top);
            self.throw(self.top.get());
            match result {
                Ok(()) => return Error::Runtime,
                Err(failure) => error = failure,
            }
        }
        Error::Handler
    }

    /// Closes the next variable of a protected call that has failed, or returns from the call.
    pub(super) fn unwind_to_top_frame(mut self, error: RawValue) -> Result<Transfer> {
        let base = self.frame.base;
        if let Some(variable) = self.pop_variable_to_close(base) {
            // The error waits below the call, where `Route::Unwind` finds it.
            self.top = variable.plus(1);
            self.push_unchecked([error]);
            let function = self.push_close_call(variable, error);
            return Ok(Transfer::Call(function, ReturnInfo::in_place(0, Route::Unwind)));
        }
        self.nesting = self.nesting.saturating_sub(1);
        self.frame.returns.flags -= FrameFlags::CATCHES;
        self.top = base;
        self.push_unchecked([RawValue::boolean(false), error]);
        self.end_overflow();
        self.reserve(0)?;
        if self.heap.is_collection_due() {
            self.collect_due()?;
        }
        Ok(Transfer::Return(self.top.minus(2)))
    }

    fn pop_variable_to_close(self, level: Slot) -> Option<Slot> {
        let mut thread = self.thread();
        let index = thread.has_variables_to_close_from(level).then(|| thread.to_close.pop())??;
        Some(thread.stack.plus(index as usize))
    }

    fn push_close_call(self, variable: Slot, error: RawValue) -> Slot {
        let value = variable.get();
        self.push_unchecked([self.names.of(&self.heap, value, Event::Close), value, error])
    }

    /// Marks a register of the top frame to be closed, unless it holds nil or false.
    pub fn mark_to_close(self, variable: Slot) -> Result<()> {
        if !variable.get().is_truthy() {
            return Ok(());
        }
        let mut thread = self.thread();
        // Only damaged code marks its variables out of order.
        if self.names.of(&self.heap, variable.get(), Event::Close).is_nil()
            || thread.has_variables_to_close_from(variable)
        {
            return Err(self.fault(super::Fault::NotClosable(variable)));
        }
        thread.to_close.try_reserve(1)?;
        let index = variable.since(thread.stack) as u32;
        thread.to_close.push(index);
        Ok(())
    }

    /// Does a `CLOSE` or a `RETURN`, or calls the next `__close` that must come first.
    pub fn close_or_return(mut self, ip: Ip) -> Result<Transfer> {
        let (instruction, base) = (ip.instruction(self.frame), self.frame.base);
        let is_return = instruction.opcode() == OpCode::Return;
        let first = base.plus(instruction.a() as usize);
        let level = if is_return { base } else { first };
        self.thread().close_upvalues(&mut self.heap, level);
        let is_open = is_return && instruction.b() == 0;
        if let Some(variable) = self.pop_variable_to_close(level) {
            if !is_open {
                self.top = self.frame.extent();
            }
            let function = self.push_close_call(variable, RawValue::NIL);
            return Ok(Transfer::Call(function, ReturnInfo::in_place(0, Route::Close)));
        }
        if !is_return {
            return Ok(Transfer::RUN);
        }
        if !is_open {
            self.top = first.plus(instruction.b() as usize - 1);
        }
        Ok(Transfer::Return(first))
    }

    /// Calls the function below the top `arguments` values. On an error, `inspect` sees the frames,
    /// and then the error's value takes the function's place.
    #[inline]
    pub fn protected_call<'s>(
        self,
        arguments: usize,
        wanted: i16,
        handler: Option<StackIndex>,
        flags: FrameFlags,
        inspect: impl FnOnce(&Context<'s>, Error),
    ) -> Result<()> {
        let (depth, bottom) = (self.depth(), self.index_of(self.top.minus(arguments + 1)));
        let Err(error) = self.call_in_place(arguments, wanted, flags) else { return Ok(()) };
        self.inspect_failure(Boundary { thread: self.thread(), depth }, bottom, |cx| {
            inspect(cx, error)
        });
        let error = self.unwind_for_host(depth, bottom, handler, error);
        self.push_unchecked([self.take_thrown(error)]);
        Err(error)
    }

    fn inspect_failure<'s>(
        mut self,
        boundary: Boundary,
        bottom: StackIndex,
        inspect: impl FnOnce(&Context<'s>),
    ) {
        self.top = self.safe_top();
        let (top, recovery) = (self.index_of(self.top), self.recovery(boundary, bottom));
        inspect(self.context());
        std::mem::forget(recovery);
        self.top = self.slot(top);
    }

    /// Drops the frames above `depth` and closes the variables from `bottom` up. It leaves the top
    /// at `bottom` and gives the last error, whose value is still thrown.
    #[inline(never)]
    pub(super) fn unwind_for_host(
        mut self,
        depth: usize,
        bottom: StackIndex,
        handler: Option<StackIndex>,
        mut error: Error,
    ) -> Error {
        loop {
            if let Some(handler) = handler {
                error = self.run_message_handler(handler, error);
            }
            self.frame = self.thread().frame_at(depth);
            match self.close_for_host(bottom, Some(error)) {
                Ok(()) => break,
                Err(failure) => error = failure,
            }
        }
        self.end_overflow();
        error
    }

    /// Closes the variables from `bottom` up, and leaves the top there and `error` still thrown. If
    /// one fails, its frames are left in place.
    pub(super) fn close_for_host(mut self, bottom: StackIndex, error: Option<Error>) -> Result<()> {
        let (thread, level) = (self.thread(), self.slot(bottom));
        thread.close_upvalues(&mut self.heap, level);
        while let Some(variable) = self.pop_variable_to_close(self.slot(bottom)) {
            if self.budget.is_halted {
                continue;
            }
            let value = error.map_or(RawValue::NIL, |error| self.thrown(error));
            self.top = variable.plus(1);
            self.push_unchecked([value]);
            self.push_close_call(variable, value);
            self.call_in_place(2, 0, FrameFlags::empty())?;
            self.heap.thrown = self.top.minus(1).get();
        }
        self.top = self.slot(bottom);
        Ok(())
    }

    /// Drops everything above a boundary without running any code, as a panic passes.
    #[cold]
    pub(super) fn abandon_to(mut self, boundary: Boundary, bottom: StackIndex) {
        while self.thread() != boundary.thread && self.thread().resumer.is_some() {
            self.leave_failed_thread(RawValue::NIL);
        }
        let (thread, level) = (self.thread(), self.slot(bottom));
        thread.close_upvalues(&mut self.heap, level);
        while self.pop_variable_to_close(level).is_some() {}
        self.frame = thread.frame_at(boundary.depth);
        self.top = level;
        self.set_aside = None;
    }

    /// Drops every frame of the running thread and closes its variables, for `error` if there is
    /// one. Gives the last error, whose value is still thrown.
    pub(super) fn unwind_thread(mut self, error: Option<Error>) -> Option<Error> {
        let thread = self.thread();
        let bottom = self.index_of(thread.stack);
        self.frame = thread.frames;
        let error = error.or_else(|| self.close_for_host(bottom, None).err())?;
        Some(self.unwind_for_host(0, bottom, None, error))
    }
}
