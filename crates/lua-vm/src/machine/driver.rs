//! The loop that runs handlers, and calls from Rust, each of which has a loop of its own.

use super::{MAX_NESTING, StackIndex, Transfer, Vm};
use crate::code::Ip;
use crate::handlers::call::entry_of;
use crate::handlers::{Exit, Registers};
use crate::{Error, Result};
use lua_object::raw::{Closure, FrameFlags, Gc, RawThread, ReturnInfo, Route, Slot};

/// Where Rust code entered the machine: the thread and the depth of the frame that waits.
#[derive(Clone, Copy)]
pub(super) struct Boundary {
    pub thread: Gc<RawThread>,
    pub depth: usize,
}

/// Puts the machine back at a boundary if a native function panics.
pub(super) struct Recovery {
    vm: Vm,
    boundary: Boundary,
    top: StackIndex,
    counts: Counts,
}

/// What a call from Rust changes, and restores however it ends.
#[derive(Clone, Copy)]
struct Counts {
    nesting: u16,
    drivers: u16,
    host_calls: u16,
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.vm.abandon_to(self.boundary, self.top);
        self.vm.restore(self.boundary.thread, self.counts);
    }
}

impl Vm {
    /// A guard to forget once the code that may panic has returned.
    #[inline(always)]
    pub(super) fn recovery(self, boundary: Boundary, top: StackIndex) -> Recovery {
        let counts = Counts {
            nesting: self.nesting,
            drivers: self.drivers,
            host_calls: boundary.thread.host_calls,
        };
        Recovery { vm: self, boundary, top, counts }
    }

    /// Runs `start` and all that follows, until control comes back to the top frame.
    ///
    /// On an error the frames that failed are left in place. `bottom` is where their values begin.
    #[inline(always)]
    pub(super) fn drive(
        mut self,
        bottom: StackIndex,
        start: impl FnOnce(Vm) -> Result<Transfer>,
    ) -> Result<Exit> {
        let mut thread = self.thread();
        let boundary = Boundary { thread, depth: self.depth() };
        if self.budget.is_halted {
            return Err(Error::Halted);
        }
        // Resuming a coroutine can lower `nesting`, so this is what bounds the native stack.
        if self.drivers > MAX_NESTING + MAX_NESTING / 5 {
            return Err(Error::Handler);
        }
        let recovery = self.recovery(boundary, bottom);
        let counts = recovery.counts;
        self.drivers += 1;
        thread.host_calls += 1;
        self.host_call_count = self.host_call_count.wrapping_add(1);
        let started = self.nest().and_then(|()| start(self));
        let result = self.run(boundary, started.and_then(|transfer| self.proceed(transfer)));
        std::mem::forget(recovery);
        self.restore(thread, counts);
        result
    }

    #[inline(always)]
    fn restore(mut self, mut thread: Gc<RawThread>, counts: Counts) {
        (self.nesting, self.drivers, thread.host_calls) =
            (counts.nesting, counts.drivers, counts.host_calls);
        // The handlers that called the Rust code may not know of a hook that was set since.
        if self.has_hooks() {
            self.interrupt();
        }
    }

    #[inline(never)]
    fn run(self, boundary: Boundary, mut result: Result<Exit>) -> Result<Exit> {
        loop {
            result = match result {
                Ok(Exit::Run) if self.fuel > 0 && !self.needs_steps() => {
                    Ok(Registers::of(self).run())
                }
                Ok(Exit::Run) => self.attend(),
                Ok(Exit::Throw) => Err(self.error),
                Ok(exit) => return Ok(exit),
                Err(error) => {
                    let transfer = self.recover(boundary, error)?;
                    transfer.and_then(|transfer| self.proceed(transfer))
                }
            };
        }
    }

    #[inline(always)]
    fn needs_steps(self) -> bool {
        self.has_hooks() || self.budget.steps > 0
    }

    /// Does what is due between two instructions: a poll, or one instruction with its hooks.
    #[inline(never)]
    fn attend(self) -> Result<Exit> {
        self.settle_fuel();
        // A pause would lose the top that the next instruction is about to read.
        if self.is_poll_due() && !Ip::next_of(self.frame).reads_top() {
            if let Some(transfer) = self.poll_between_instructions()? {
                return self.proceed(transfer);
            }
        } else if self.fuel > 0 && !self.needs_steps() {
            return Ok(Exit::Run);
        }
        if self.has_hooks() {
            self.hook_instruction()?;
        }
        self.count_step();
        Ok(Registers::of(self).step())
    }

    /// Calls the function below the top `arguments` values, and leaves failed frames in place.
    #[inline(always)]
    pub(super) fn call_in_place(
        self,
        arguments: usize,
        wanted: i16,
        flags: FrameFlags,
    ) -> Result<()> {
        let function = self.top.minus(arguments + 1);
        let returns = ReturnInfo { flags, ..ReturnInfo::in_place(wanted, Route::Host) };
        let Some(closure) = self.plain_callee(function, arguments) else {
            return self.call_generally(function, returns);
        };
        // Most calls run to their end in one chain of handlers. This is `drive` for those.
        let mut thread = self.thread();
        let boundary = Boundary { thread, depth: self.depth() };
        let recovery = self.recovery(boundary, self.index_of(function));
        let (mut vm, base, counts) = (self, function.plus(1), recovery.counts);
        vm.fuel -= 1;
        vm.nesting += 1;
        vm.drivers += 1;
        thread.host_calls += 1;
        vm.host_call_count = vm.host_call_count.wrapping_add(1);
        let ip = entry_of(closure, &mut vm.entry_guesses[0]);
        let frame = vm.push_frame(closure.into(), base, returns);
        let result = match (Registers { ip, base, frame, vm }).run() {
            Exit::Done => Ok(()),
            exit => vm.run(boundary, Ok(exit)).map(drop),
        };
        std::mem::forget(recovery);
        vm.restore(thread, counts);
        result
    }

    #[inline(never)]
    fn call_generally(self, function: Slot, returns: ReturnInfo) -> Result<()> {
        self.drive(self.index_of(function), |_| Ok(Transfer::Call(function, returns))).map(drop)
    }

    /// Calls the function below the top `arguments` values. There must be room for the results.
    #[inline(always)]
    pub fn call(self, arguments: usize, wanted: i16, flags: FrameFlags) -> Result<()> {
        let (depth, bottom) = (self.depth(), self.index_of(self.top.minus(arguments + 1)));
        self.call_in_place(arguments, wanted, flags)
            .map_err(|error| self.set_frames_aside(depth, bottom, error))
    }

    /// The Lua function in a slot, if nothing stands in the way of going straight to its entry. A
    /// halted machine has no fuel.
    #[inline(always)]
    fn plain_callee(self, function: Slot, arguments: usize) -> Option<Gc<Closure>> {
        function.get().as_closure().filter(|closure| {
            (closure.direct_arguments.into()..Closure::INDIRECT.into()).contains(&arguments)
                && function.plus(1).offset_bytes(closure.frame_bytes as isize) <= self.stack_limit
                && self.frame < self.frame_limit
                && self.nesting.max(self.drivers) < MAX_NESTING - 1
                && self.fuel > 0
                && !self.has_hooks()
        })
    }
}
