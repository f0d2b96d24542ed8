//! Counting work, and giving the host a turn every so often.
//!
//! Calls and back edges always count `fuel` down, whether or not anyone is polling, so limits cost
//! nothing extra. Other threads and signal handlers never touch the machine: the host's handler
//! reads their flags when it gets its turn.

use super::{Transfer, Vm};
use crate::{Error, OutOfMemory, Result};
use lua_object::raw::{RawHeap, RawValue};

const DEFAULT_INTERVAL: u32 = 4096;

/// While a pause has to wait, it is tried again after this much work.
const PAUSE_RETRY: isize = 16;

/// What a poll handler wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Poll {
    /// Go on.
    Continue,
    /// Give control back to the nearest pausable resume. If Rust code stands in between, the script
    /// goes on, and the handler is asked again very soon.
    Pause,
    /// Go on, and poll again after this many instructions. Polls fall on calls and on the ends of
    /// loops, so a profiler steps a little before it takes a sample.
    Step(u32),
}

pub(crate) struct Budget {
    interval: u32,
    /// The work that will have been done when the fuel and `banked` are used up.
    horizon: u64,
    /// Fuel that was taken away only to get the driver's attention.
    banked: isize,
    /// Instructions to run one at a time before the next poll.
    pub steps: u32,
    has_stepped: bool,
    pub is_halted: bool,
    /// The root that holds the value of the halt.
    halt_root: u32,
}

impl Budget {
    pub fn new(heap: &mut RawHeap) -> Result<Budget, OutOfMemory> {
        Ok(Budget {
            interval: DEFAULT_INTERVAL,
            horizon: DEFAULT_INTERVAL.into(),
            banked: 0,
            steps: 0,
            has_stepped: false,
            is_halted: false,
            halt_root: heap.add_root(RawValue::NIL)?,
        })
    }

    pub fn interval(&self) -> isize {
        self.interval as isize
    }
}

impl Vm {
    /// Makes the handlers return to the driver at their next check.
    #[inline]
    pub fn interrupt(mut self) {
        self.budget.banked += std::mem::take(&mut self.fuel);
    }

    pub(super) fn settle_fuel(mut self) {
        if !self.budget.is_halted {
            self.fuel += std::mem::take(&mut self.budget.banked);
        }
    }

    pub fn work_done(self) -> u64 {
        self.budget.horizon.wrapping_sub((self.fuel + self.budget.banked) as u64)
    }

    fn refuel(mut self, fuel: isize) {
        self.budget.horizon = self.work_done().wrapping_add(fuel as u64);
        self.budget.banked = 0;
        self.fuel = fuel;
        if self.has_hooks() || self.budget.is_halted {
            self.interrupt();
        }
    }

    pub fn set_poll_interval(mut self, units: u32) {
        self.budget.interval = units.clamp(1, 1 << 24);
        self.refuel(self.budget.interval());
    }

    pub(super) fn is_poll_due(self) -> bool {
        self.fuel <= 0 || self.budget.has_stepped || self.budget.is_halted
    }

    pub(super) fn count_step(mut self) {
        self.budget.has_stepped |= self.budget.steps == 1;
        self.budget.steps = self.budget.steps.saturating_sub(1);
        if self.budget.has_stepped {
            self.interrupt();
        }
    }

    /// Polls for a native function, which cannot be paused or stepped.
    #[cold]
    pub fn poll_in_native(self) -> Result<()> {
        if self.fuel + self.budget.banked <= 0 || self.budget.is_halted {
            self.poll()?;
        }
        Ok(())
    }

    /// Polls before the top frame's next instruction, and gives the transfer if it pauses.
    pub(super) fn poll_between_instructions(self) -> Result<Option<Transfer>> {
        let request = self.at_next_instruction(Vm::poll)?;
        Ok(self.pausable_thread().filter(|_| request == Poll::Pause).map(|root| {
            self.refuel(self.budget.interval());
            self.pause(root)
        }))
    }

    fn poll(mut self) -> Result<Poll> {
        self.budget.has_stepped = false;
        self.budget.steps = 0;
        self.refuel(self.budget.interval());
        if self.budget.is_halted {
            return Err(Error::Halted);
        }
        let Some(handler) = self.poll_handler.clone() else { return Ok(Poll::Continue) };
        let top = self.index_of(self.top);
        let request = handler(self.context());
        self.top = self.slot(top);
        match request? {
            Poll::Continue => {}
            Poll::Pause => self.refuel(PAUSE_RETRY.min(self.budget.interval())),
            Poll::Step(count) => self.budget.steps = count.max(1),
        }
        request
    }

    pub fn halt(mut self, value: RawValue) -> Error {
        let root = self.budget.halt_root;
        self.heap.set_root(root, value);
        self.budget.is_halted = true;
        self.interrupt();
        Error::Halted
    }

    pub fn clear_halt(mut self) {
        let root = self.budget.halt_root;
        self.heap.set_root(root, RawValue::NIL);
        self.budget.is_halted = false;
    }

    pub(super) fn halt_value(self) -> RawValue {
        self.heap.root(self.budget.halt_root)
    }
}
