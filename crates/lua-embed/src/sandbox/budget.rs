//! The poll handler, behind which lie work and time limits, interrupts and pauses.
//!
//! The machine counts work whether or not anyone asks, so a limit costs only a look at a few
//! numbers every few thousand units. A stop is a halt, which lasts until the host's next call: a
//! callback that swallows the error cannot let the script go on.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use lua_vm::{Context, Poll};

use crate::Error;
use crate::stack::Stack;
use crate::state::Host;

const POLL_INTERVAL: u64 = 4096;

#[derive(Default)]
pub(crate) struct Budget {
    /// Whether the poll handler is in place. Until it is, calls have nothing to prepare.
    is_watched: Cell<bool>,
    work: Cell<Option<u64>>,
    time: Cell<Option<Duration>>,
    /// The count of work at which the current run is stopped.
    work_end: Cell<Option<u64>>,
    deadline: Cell<Option<Instant>>,
    /// The count of work at which the innermost resume from the host pauses, if there is one.
    pause_at: Cell<Option<u64>>,
    /// A hook has asked for a pause, which can only come once it has returned.
    is_leaving_hook: Cell<bool>,
    stop: Cell<Stop>,
}

#[derive(Clone, Copy, Default)]
enum Stop {
    #[default]
    Interrupt,
    Work,
    Time,
}

/// What a call that is spread over several runs has used so far.
#[derive(Default)]
pub(crate) struct Spent {
    work: u64,
    time: Duration,
}

impl Budget {
    pub fn allowance(&self) -> (Option<u64>, Option<Duration>) {
        (self.work.get(), self.time.get())
    }

    pub fn stop_error(&self) -> Error {
        match self.stop.get() {
            Stop::Interrupt => Error::Interrupted,
            Stop::Work => Error::WorkLimitExceeded,
            Stop::Time => Error::TimeLimitExceeded,
        }
    }

    fn refill(&self, cx: &Context<'_>, spent: &Spent) {
        self.work_end.set(
            self.work
                .get()
                .map(|work| cx.work_done().saturating_add(work.saturating_sub(spent.work))),
        );
        self.deadline.set(
            self.time
                .get()
                .and_then(|time| Instant::now().checked_add(time.saturating_sub(spent.time))),
        );
    }
}

/// Sets the next poll for when something may be due.
fn schedule(cx: &Context<'_>, host: &Host) {
    let (budget, done) = (&host.budget, cx.work_done());
    let ends =
        [budget.work_end.get(), budget.pause_at.get(), host.signals.is_interrupted().then_some(0)];
    let units = ends
        .into_iter()
        .flatten()
        .map(|end| end.saturating_sub(done))
        .fold(POLL_INTERVAL, u64::min);
    cx.set_poll_interval(units as u32);
}

fn poll(cx: &Context<'_>, host: &Host) -> lua_vm::Result<Poll> {
    let budget = &host.budget;
    let has_reached = |end: &Cell<Option<u64>>| end.get().is_some_and(|end| cx.work_done() >= end);
    let stop = if host.signals.is_interrupted() {
        host.signals.withdraw_interrupt();
        Stop::Interrupt
    } else if has_reached(&budget.work_end) {
        Stop::Work
    } else if budget.deadline.get().is_some_and(|deadline| Instant::now() >= deadline) {
        Stop::Time
    } else if budget.is_leaving_hook.take() {
        return Ok(Poll::Step(1));
    } else if has_reached(&budget.pause_at) {
        // The machine retries a pause that has to wait at its own pace.
        cx.set_poll_interval(POLL_INTERVAL as u32);
        return Ok(Poll::Pause);
    } else {
        schedule(cx, host);
        return Ok(Poll::Continue);
    };
    budget.stop.set(stop);
    Err(cx.halt(cx.new_string(budget.stop_error().to_string()).ok()))
}

impl Stack<'_> {
    /// Puts the poll handler in place.
    pub(crate) fn watch(&self) {
        if !self.host().budget.is_watched.replace(true) {
            let link = self.link().clone();
            self.set_poll(Some(Rc::new(move |cx| poll(cx, link.hold().host()))));
        }
    }

    pub(super) fn set_allowance(&self, work: Option<u64>, time: Option<Duration>) {
        let budget = &self.host().budget;
        budget.work.set(work);
        budget.time.set(time);
        budget.refill(self, &Spent::default());
        if work.is_some() || time.is_some() {
            self.watch();
            schedule(self, self.host());
        }
    }

    /// Comes before anything that may run Lua code. If nothing is running, a new budget starts.
    #[inline(always)]
    pub(crate) fn begin_run(&self) {
        if self.host().budget.is_watched.get() && self.is_idle() {
            self.restart(&Spent::default());
        }
    }

    #[inline(never)]
    fn restart(&self, spent: &Spent) {
        self.clear_halt();
        self.release_expired();
        self.host().budget.refill(self, spent);
        schedule(self, self.host());
    }

    /// Like `begin_run`. When the host asks for a collection, only the finalizers' work counts.
    pub(crate) fn begin_collection(&self) {
        self.release_expired();
        self.begin_run();
        if self.is_idle() {
            let allowance = self.used_memory() as u64 / 16;
            self.host().budget.work_end.update(|end| end.map(|end| end.saturating_add(allowance)));
        }
    }

    /// Runs `resume`, which is to pause after `slice` units of work.
    #[inline]
    pub(crate) fn in_slice<R>(
        &mut self,
        slice: Option<u64>,
        spent: &mut Spent,
        resume: impl FnOnce(&mut Self) -> R,
    ) -> R {
        struct Restore<'a>(&'a Budget, Option<u64>);

        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                self.0.pause_at.set(self.1);
            }
        }

        let (host, start) = (self.host(), self.work_done());
        let pause_at = slice.map_or(u64::MAX, |slice| start.saturating_add(slice));
        let restore = Restore(&host.budget, host.budget.pause_at.replace(Some(pause_at)));
        if slice.is_some() {
            self.watch();
        }
        if !host.budget.is_watched.get() {
            return resume(self);
        }
        match self.is_idle() {
            true => self.restart(spent),
            false => schedule(self, host),
        }
        let clock = host.budget.time.get().map(|_| Instant::now());
        let result = resume(self);
        spent.work = spent.work.saturating_add(self.work_done().saturating_sub(start));
        spent.time += clock.map_or(Duration::ZERO, |start| start.elapsed());
        drop(restore);
        schedule(self, host);
        result
    }

    /// From a hook: pauses the innermost resume from the host, if there is one, as soon as it can.
    pub(crate) fn pause_after_hook(&self) -> lua_vm::Result<()> {
        let budget = &self.host().budget;
        if budget.pause_at.get().is_none() {
            return Ok(());
        }
        self.watch();
        budget.pause_at.set(Some(0));
        budget.is_leaving_hook.set(true);
        self.set_poll_interval(1);
        self.charge(1)
    }
}
