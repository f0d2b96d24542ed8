//! The instruction handlers.
//!
//! Each instruction is written once, as a [`Step`] that is generic over what comes [`Next`]. From
//! one step the compiler makes a handler that jumps to the next op's, one that returns to the
//! driver (for hooks), and ones that run another step inline (fusion).
//!
//! In optimised builds a handler ends in a sibling call, with the machine's registers as its
//! arguments. Rust does not promise that, and a destructor or a local whose address escapes would
//! silently turn it into a real call. So a step holds only plain values, and everything else is a
//! *detour* into an ordinary function that returns before the chain goes on. As a last defence, the
//! chain returns to the driver whenever the fuel runs out.

pub(crate) mod arithmetic;
pub(crate) mod call;
pub(crate) mod compare;
pub(crate) mod construct;
mod control;
mod entry;
pub(crate) mod get;
mod intrinsics;
pub(crate) mod iterate;
pub(crate) mod load;
pub(crate) mod loops;
mod native;
pub(crate) mod operand;
pub(crate) mod returns;
pub(crate) mod set;

pub(crate) use control::{ENTER_PCALL, ENTER_RESUME, ENTER_WRAPPED, ENTER_XPCALL, ENTER_YIELD};
pub(crate) use entry::Entry;
pub(crate) use intrinsics::ENTER_NEXT;
pub use intrinsics::Intrinsic;
pub(crate) use native::ENTER_NATIVE;

use crate::Result;
use crate::code::Ip;
use crate::machine::{Transfer, Vm};
use lua_bytecode::Operand;
use lua_object::raw::{FramePtr, RawValue, Slot};
use std::hint::cold_path;
use std::marker::PhantomData;

/// Why a chain of handlers has ended. The machine's frame and its next instruction are up to date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Exit {
    /// Go on with the top frame.
    Run,
    /// The machine's `error` was raised.
    Throw,
    /// What Rust code called or resumed has returned.
    Done,
    Yielded,
    Paused,
}

pub(crate) type Handler = fn(Ip, Slot, FramePtr, Vm) -> Exit;

/// The slow form of the op at `Ip`, run with the machine up to date.
pub(crate) type Detour = fn(Vm, Ip) -> Result<Transfer>;

/// What handlers keep in the processor's registers. While they run, the machine's own `frame` and
/// the frame's `next` are stale.
#[derive(Clone, Copy)]
pub(crate) struct Registers {
    pub ip: Ip,
    pub base: Slot,
    pub frame: FramePtr,
    pub vm: Vm,
}

/// What an op does. Every implementation is `inline(always)`, so that a handler is one function.
pub(crate) trait Step {
    fn run<N: Next>(r: Registers) -> Exit;
}

/// What follows a step.
pub(crate) trait Next {
    /// The same, with no fusion.
    type Plain: Next;

    /// Whether the driver is to see every instruction, call and return.
    const STEPPED: bool = false;

    /// Goes on with the op at `r.ip`, which is the step's usual successor.
    fn next(r: Registers) -> Exit;

    /// Goes on with the op at `r.ip`, whichever it is.
    #[inline(always)]
    fn dispatch(r: Registers) -> Exit {
        Self::Plain::next(r)
    }
}

pub(crate) struct Chained;

impl Next for Chained {
    type Plain = Chained;

    #[inline(always)]
    fn next(r: Registers) -> Exit {
        if cfg!(sibling_calls) { r.run() } else { r.suspend() }
    }
}

pub(crate) struct Stepped;

impl Next for Stepped {
    type Plain = Stepped;
    const STEPPED: bool = true;

    #[inline(always)]
    fn next(r: Registers) -> Exit {
        r.suspend()
    }
}

/// Runs the step `S` inline.
pub(crate) struct Then<S, N = Chained>(PhantomData<(S, N)>);

impl<S: Step, N: Next> Next for Then<S, N> {
    type Plain = Chained;

    #[inline(always)]
    fn next(r: Registers) -> Exit {
        S::run::<N>(r)
    }
}

#[inline(never)]
pub(crate) fn handler<S: Step, N: Next>(ip: Ip, base: Slot, frame: FramePtr, vm: Vm) -> Exit {
    S::run::<N>(Registers { ip, base, frame, vm })
}

impl Registers {
    /// The registers for going on with the machine's top frame.
    #[inline(always)]
    pub fn of(vm: Vm) -> Registers {
        Registers::in_frame(vm.frame, vm)
    }

    #[inline(always)]
    fn in_frame(frame: FramePtr, vm: Vm) -> Registers {
        Registers { ip: Ip::next_of(frame), base: frame.base, frame, vm }
    }

    #[inline(always)]
    pub fn run(self) -> Exit {
        (self.ip.handler)(self.ip, self.base, self.frame, self.vm)
    }

    /// Runs one op alone.
    #[inline(always)]
    pub fn step(self) -> Exit {
        self.ip.kind.stepper()(self.ip, self.base, self.frame, self.vm)
    }

    /// Returns to the driver, which goes on with the op at `ip`.
    #[inline(always)]
    fn suspend(mut self) -> Exit {
        self.frame.next = self.ip.code();
        self.vm.frame = self.frame;
        Exit::Run
    }

    /// Brings the machine up to date for the middle of this op.
    #[inline(always)]
    fn sync(mut self) {
        self.frame.next = self.ip.following().code();
        self.vm.frame = self.frame;
    }

    #[inline(always)]
    fn register(self, offset: u16) -> Slot {
        let slot = self.base.offset_bytes(offset as isize);
        lua_object::checked_assert!(
            slot <= self.frame.extent() && self.frame.extent() <= self.vm.stack_limit
        );
        slot
    }

    #[inline(always)]
    fn a(self) -> Slot {
        self.register(self.ip.a)
    }

    #[inline(always)]
    fn b(self) -> Slot {
        self.register(self.ip.b)
    }

    #[inline(always)]
    fn c(self) -> Slot {
        self.register(self.ip.c)
    }

    #[inline(always)]
    fn at(self, ip: Ip) -> Registers {
        Registers { ip, ..self }
    }

    #[inline(always)]
    fn advance<N: Next>(self) -> Exit {
        N::next(self.at(self.ip.following()))
    }

    /// Takes a back edge to the step's usual successor, counting it as work.
    #[inline(always)]
    fn loop_to<N: Next>(mut self, ip: Ip) -> Exit {
        self.vm.fuel -= 1;
        if self.vm.fuel < 0 {
            cold_path();
            return self.at(ip).suspend();
        }
        N::next(self.at(ip))
    }

    /// Hands the op to another step, for a case that is too common for a detour and too long to
    /// repeat in every fused handler.
    #[inline(always)]
    fn divert<S: Step, N: Next>(self) -> Exit {
        cold_path();
        handler::<S, N::Plain>(self.ip, self.base, self.frame, self.vm)
    }

    /// Hands the op to its slow form.
    #[inline(always)]
    fn detour<N: Next>(self, slow: Detour) -> Exit {
        cold_path();
        detour::<N::Plain>(self.ip, self.base, self.frame, self.vm, slow)
    }
}

#[inline(never)]
fn detour<N: Next>(ip: Ip, base: Slot, frame: FramePtr, vm: Vm, slow: Detour) -> Exit {
    Registers { ip, base, frame, vm }.sync();
    go_on::<N>(vm, perform(vm, ip, slow))
}

/// Never inlined: its transfers live in memory, which would rule out the caller's sibling call.
#[inline(never)]
fn perform(vm: Vm, ip: Ip, slow: Detour) -> Exit {
    conclude(vm, slow(vm, ip))
}

#[inline(always)]
fn conclude(mut vm: Vm, transfer: Result<Transfer>) -> Exit {
    let exit = match transfer {
        Ok(Transfer::Exit(exit)) => return exit,
        Ok(transfer) => vm.proceed(transfer),
        Err(error) => Err(error),
    };
    exit.unwrap_or_else(|error| {
        vm.error = error;
        Exit::Throw
    })
}

/// Goes back to the chain after ordinary code, unless the driver is needed.
#[inline(always)]
fn go_on<N: Next>(vm: Vm, exit: Exit) -> Exit {
    if exit == Exit::Run && vm.fuel > 0 { N::dispatch(Registers::of(vm)) } else { exit }
}

impl Vm {
    /// A register of the top frame, by its number in the bytecode.
    #[inline(always)]
    fn register(self, index: u32) -> Slot {
        self.frame.base.plus(index as usize)
    }

    /// A register of the top frame, by its offset in an op.
    #[inline(always)]
    fn register_at(self, offset: u16) -> Slot {
        self.frame.base.offset_bytes(offset as isize)
    }

    /// The value of an operand of the top frame's bytecode.
    #[inline(always)]
    fn operand(self, operand: Operand) -> RawValue {
        match operand {
            Operand::Register(index) => self.register(index.into()).get(),
            Operand::Constant(index) => self.frame.closure().proto.constants[usize::from(index)],
        }
    }

    fn upvalue(self, index: u32) -> RawValue {
        self.frame.closure().upvalue(index as usize).place.get()
    }
}
