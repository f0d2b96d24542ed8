//! Watches a running script: for Ctrl-C, for `--timeout`, and for the profiler.
//!
//! All three hang on the VM's poll, which reaches into every coroutine, finalizer and long library
//! call. Only a script that is blocked in the system never polls, so a timeout also has a watchdog
//! thread, which ends the process a little after the deadline.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use lua_stdlib::{raw, traceback};
use lua_vm::{Context, Poll, Result};

use crate::arguments::Arguments;
use crate::profile::Sampler;
use crate::signals;

/// How long a library call gets to finish after Ctrl-C. The reference always lets it, so that a table
/// is not left half moved; but a search that takes minutes should not need a second, fatal Ctrl-C.
const LIBRARY_GRACE: Duration = Duration::from_millis(500);
/// How long after the deadline the watchdog acts, and how long it then waits for output to drain.
const WATCHDOG_GRACE: Duration = Duration::from_millis(500);

pub struct Supervisor {
    timeout: Option<Duration>,
    deadline: Arc<Mutex<Option<Instant>>>,
    /// When a pending Ctrl-C was first seen.
    interrupted_at: Cell<Option<Instant>>,
    sampler: Option<RefCell<Sampler>>,
}

impl Supervisor {
    pub fn new(arguments: &Arguments) -> Supervisor {
        Supervisor {
            timeout: arguments.timeout,
            deadline: Arc::default(),
            interrupted_at: Cell::new(None),
            sampler: (arguments.profile || arguments.flame_graph.is_some())
                .then(|| RefCell::new(Sampler::new())),
        }
    }

    /// Starts to watch the state, and starts the clock.
    pub fn attach(self: &Rc<Self>, cx: &Context<'_>, program: &[u8]) {
        let supervisor = Rc::clone(self);
        cx.set_poll(Some(Rc::new(move |cx| supervisor.poll(cx))));
        if self.timeout.is_some() {
            self.start_clock();
            let deadline = Arc::clone(&self.deadline);
            let message = [program, b": ", self.timeout_message().as_bytes(), b"\n"].concat();
            // Without a thread, the poll still stops every script that is running.
            let _ = thread::Builder::new().spawn(move || watch(&deadline, &message));
        }
    }

    /// Gives what runs from now on the whole timeout.
    pub fn start_clock(&self) {
        self.set_deadline(self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)));
    }

    pub fn stop_clock(&self) {
        self.set_deadline(None);
    }

    fn set_deadline(&self, deadline: Option<Instant>) {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner) = deadline;
    }

    pub fn timeout_message(&self) -> String {
        format!("timeout: the time limit of {:?} was exceeded", self.timeout.unwrap_or_default())
    }

    fn poll(&self, cx: &Context<'_>) -> Result<Poll> {
        if self.timeout.is_some() && overrun(&self.deadline).is_some() {
            let message =
                [self.timeout_message().as_bytes(), b"\n", &traceback(cx, cx.current_thread(), 0)]
                    .concat();
            // Even a script that has filled its memory must be stopped, and told why.
            let limit = cx.memory_limit();
            cx.set_memory_limit(None);
            let message = cx.new_string(message).ok();
            cx.set_memory_limit(limit);
            return Err(cx.halt(message));
        }
        if signals::is_interrupted() {
            return self.interrupt(cx);
        }
        self.interrupted_at.set(None);
        Ok(self.sampler.as_ref().map_or(Poll::Continue, |sampler| sampler.borrow_mut().poll(cx)))
    }

    fn interrupt(&self, cx: &Context<'_>) -> Result<Poll> {
        let since = self.interrupted_at.get().unwrap_or_else(Instant::now);
        let is_in_library =
            cx.frame(cx.current_thread(), 0).is_some_and(|frame| !frame.function().is_lua());
        if is_in_library && since.elapsed() < LIBRARY_GRACE {
            self.interrupted_at.set(Some(since));
            return Ok(Poll::Step(1));
        }
        self.interrupted_at.set(None);
        signals::clear_interrupt();
        Err(cx.throw(cx.new_string([&cx.location(1), &b"interrupted!"[..]].concat())?))
    }
}

/// How long ago the deadline passed.
fn overrun(deadline: &Mutex<Option<Instant>>) -> Option<Duration> {
    let deadline = (*deadline.lock().unwrap_or_else(PoisonError::into_inner))?;
    Instant::now().checked_duration_since(deadline)
}

fn watch(deadline: &Mutex<Option<Instant>>, message: &[u8]) {
    while overrun(deadline).is_none_or(|overrun| overrun < WATCHDOG_GRACE) {
        thread::sleep(WATCHDOG_GRACE / 10);
    }
    // The script may be stuck writing to a full pipe, and then so would an orderly exit be.
    let _ = thread::Builder::new().spawn(|| {
        thread::sleep(WATCHDOG_GRACE);
        process::exit(1)
    });
    let _ = io::stderr().write_all(message);
    raw::exit(1)
}
