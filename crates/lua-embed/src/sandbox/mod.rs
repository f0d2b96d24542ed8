//! Limits on memory, work and time, and stopping a script from outside.

mod budget;

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

pub(crate) use budget::{Budget, Spent};

use crate::state::Signals;
use crate::{Lua, Result};

/// What a state may use. Work and time are counted anew for each call that the host makes.
///
/// A script that passes either is stopped by an error that `pcall` cannot catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most bytes in the state's heap. Garbage is collected before an allocation is refused.
    /// A refusal is Lua's ordinary error "not enough memory".
    pub memory: Option<usize>,
    /// The most units of work. A unit is a call, a turn of a loop, or a library function's step
    /// over an element or about 16 bytes. The count does not depend on the machine's speed.
    pub work: Option<u64>,
    /// The most time by the clock. Time spent awaiting or paused does not count.
    pub time: Option<Duration>,
}

impl Limits {
    /// No limit at all.
    pub const NONE: Limits = Limits { memory: None, work: None, time: None };

    /// 64 MiB of memory and 100 million units of work, which is about a second's.
    pub const fn new() -> Limits {
        Limits::NONE.memory(64 << 20).work(100_000_000)
    }

    /// Sets the limit on memory.
    #[must_use]
    pub const fn memory(self, bytes: usize) -> Limits {
        Limits { memory: Some(bytes), ..self }
    }

    /// Sets the limit on work.
    #[must_use]
    pub const fn work(self, units: u64) -> Limits {
        Limits { work: Some(units), ..self }
    }

    /// Sets the limit on time.
    #[must_use]
    pub const fn time(self, time: Duration) -> Limits {
        Limits { time: Some(time), ..self }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::new()
    }
}

impl Lua {
    /// Replaces the limits. Called from a callback, it gives the running script a fresh budget.
    pub fn set_limits(&self, limits: Limits) {
        self.link().insist(|stack| {
            stack.set_memory_limit(limits.memory);
            stack.set_allowance(limits.work, limits.time);
            Ok(())
        });
    }

    /// The limits in force.
    pub fn limits(&self) -> Limits {
        self.link().insist(|stack| {
            let (work, time) = stack.host().budget.allowance();
            Ok(Limits { memory: stack.memory_limit(), work, time })
        })
    }

    /// The units of [work](Limits::work) done since the state was made.
    pub fn work_done(&self) -> u64 {
        self.link().insist(|stack| Ok(stack.work_done()))
    }

    /// Counts work that a callback does for a script. It fails if the script has to stop, so a
    /// callback that can run for long should call it as it goes. Outside a call it does nothing.
    pub fn charge(&self, units: usize) -> Result<()> {
        self.link()
            .visit(|stack| if stack.is_idle() { Ok(()) } else { stack.check(stack.charge(units)) })
    }

    /// A handle with which any thread can stop the state's scripts.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        self.link().insist(|stack| {
            stack.watch();
            Ok(InterruptHandle(stack.host().signals.clone()))
        })
    }
}

/// Stops a script from any thread. It is always `Send` and `Sync`, and may outlive its state.
#[derive(Clone)]
pub struct InterruptHandle(Arc<Signals>);

impl InterruptHandle {
    /// Makes the running script fail with [`Error::Interrupted`](crate::Error::Interrupted), which
    /// `pcall` cannot catch. If none is running, it is the next one that fails.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }

    /// Withdraws an interrupt that has not stopped anything yet.
    pub fn cancel(&self) {
        self.0.withdraw_interrupt();
    }
}

impl fmt::Debug for InterruptHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InterruptHandle").field("pending", &self.0.is_interrupted()).finish()
    }
}

/// A bounded buffer for [`LuaBuilder::output`](crate::LuaBuilder::output). Clones share it.
#[derive(Clone, Debug)]
pub struct CapturedOutput {
    bytes: Arc<Mutex<Vec<u8>>>,
    capacity: usize,
}

impl CapturedOutput {
    /// A buffer that holds up to `capacity` bytes. Beyond that, writes fail as on a full disk.
    pub fn new(capacity: usize) -> CapturedOutput {
        CapturedOutput { bytes: Arc::default(), capacity }
    }

    /// Takes out what has been written.
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.bytes.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Write for CapturedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut buffer = self.bytes.lock().unwrap_or_else(PoisonError::into_inner);
        let count = bytes.len().min(self.capacity - buffer.len());
        if count == 0 && !bytes.is_empty() {
            return Err(io::ErrorKind::StorageFull.into());
        }
        buffer.try_reserve(count)?;
        buffer.extend_from_slice(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
