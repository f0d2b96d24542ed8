//! Coroutines, yields and pauses.

use super::{Context, known, unbind};
use crate::builtin::WRAPPED;
use crate::handlers::Exit;
use crate::native::Action;
use crate::{Function, NativeFn, Result, Return, TValue, Thread};
use lua_object::raw::{Gc, RawThread, Resumption, ThreadStatus};

/// What a thread is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It has not started, or has yielded.
    Suspended,
    /// It is the one that is asking.
    Running,
    /// It waits for a coroutine that it resumed, or is part of one that is paused.
    Normal,
    /// Only a pausable [`Context::resume`] can go on with it.
    Paused,
    /// It has returned, or has been closed.
    Finished,
    /// It has ended with an error.
    Failed,
}

impl Status {
    /// What `coroutine.status` calls it.
    pub const fn name(self) -> &'static str {
        match self {
            Status::Suspended => "suspended",
            Status::Running => "running",
            Status::Normal | Status::Paused => "normal",
            Status::Finished | Status::Failed => "dead",
        }
    }
}

/// Why a coroutine has given control back to its host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resumed {
    /// It yielded so many values, which are on the stack.
    Yielded(usize),
    /// It returned so many values, which are on the stack.
    Finished(usize),
    /// It was paused, perhaps inside coroutines of its own.
    Paused,
}

pub(super) fn raw_thread(thread: Thread<'_, '_>) -> Gc<RawThread> {
    known(unbind(thread).as_thread())
}

impl<'s> Context<'s> {
    fn bind_thread(&self, thread: Gc<RawThread>) -> Thread<'_, 's> {
        known(self.bind(thread).as_thread())
    }

    /// A coroutine that will call `body`. It inherits the running thread's hook if that is a
    /// [Rust closure](Self::new_function), so that a script cannot escape its host's hook.
    pub fn new_thread(&self, body: TValue<'_, 's>) -> Result<Thread<'_, 's>> {
        let thread = self.bind_thread(self.vm().heap.new_thread()?);
        self.restart_thread(thread, body);
        let hook = self.vm().thread().hook.function.as_native_closure();
        if hook.is_some_and(|closure| closure.payload.is_some()) {
            self.set_hook(thread, self.hook(self.current_thread()));
        }
        Ok(thread)
    }

    /// Gives a finished or closed coroutine a new body, and says whether it was one.
    pub fn restart_thread(&self, thread: Thread<'_, 's>, body: TValue<'_, 's>) -> bool {
        let is_finished = self.status(thread) == Status::Finished;
        if is_finished {
            let mut thread = raw_thread(thread);
            thread.stack.set(unbind(body));
            thread.top = thread.stack.plus(1);
            self.vm().heap.touch(thread.erase());
        }
        is_finished
    }

    /// The function that `coroutine.wrap` makes of a coroutine.
    pub fn wrap(&self, thread: Thread<'_, 's>) -> Result<Function<'_, 's>> {
        self.new_closure(&WRAPPED, &[thread.into()])
    }

    /// The thread that is running.
    pub fn current_thread(&self) -> Thread<'_, 's> {
        self.bind_thread(self.vm().thread())
    }

    /// The thread that the state started with.
    pub fn main_thread(&self) -> Thread<'_, 's> {
        self.bind_thread(self.vm().main_thread)
    }

    /// The thread that is waiting for this one.
    pub fn resumer(&self, thread: Thread<'_, 's>) -> Option<Thread<'_, 's>> {
        raw_thread(thread).resumer.map(|resumer| self.bind_thread(resumer))
    }

    /// What a thread is doing.
    pub fn status(&self, thread: Thread<'_, 's>) -> Status {
        let thread = raw_thread(thread);
        match thread.status {
            ThreadStatus::Idle if thread.top == thread.stack => Status::Finished,
            ThreadStatus::Idle | ThreadStatus::Yielded => Status::Suspended,
            ThreadStatus::Running => Status::Running,
            ThreadStatus::Normal => Status::Normal,
            ThreadStatus::Paused => Status::Paused,
            ThreadStatus::Failed => Status::Failed,
        }
    }

    /// Whether a thread is a coroutine with no call from Rust in progress.
    pub fn is_yieldable(&self, thread: Thread<'_, 's>) -> bool {
        let thread = raw_thread(thread);
        thread != self.vm().main_thread && thread.host_calls == 0
    }

    /// Resumes the coroutine at a position with the top `arguments` values, and replaces them with
    /// those that it gives, or with the value of its error. Only a `pausable` resume can end in a
    /// pause, or go on after one.
    #[doc(alias = "lua_resume")]
    pub fn resume(&mut self, position: usize, arguments: usize, pausable: bool) -> Result<Resumed> {
        let below = self.top().saturating_sub(arguments);
        let Some(coroutine) = self.raw_arg(position).as_thread().filter(|_| position <= below)
        else {
            return Err(self.leave_error(arguments, self.type_error(position, "thread")));
        };
        let how = if pausable { Resumption::PausableHost } else { Resumption::Host };
        Ok(match self.vm().resume_for_host(coroutine, arguments, how)? {
            Exit::Paused => Resumed::Paused,
            Exit::Yielded => Resumed::Yielded(self.top() - below),
            _ => Resumed::Finished(self.top() - below),
        })
    }

    /// Closes the variables of the coroutine at a position, which must not be running or normal,
    /// and leaves it finished. If it had failed, or a `__close` fails, the error's value is pushed.
    #[doc(alias = "lua_closethread")]
    pub fn close_thread(&mut self, position: usize) -> Result<()> {
        let result = self.check_thread(position).and_then(|thread| match self.status(thread) {
            status @ (Status::Running | Status::Normal) => {
                Err(self.error(format!("cannot close a {} coroutine", status.name())))
            }
            _ => Ok(raw_thread(thread)),
        });
        result
            .and_then(|thread| self.vm().close_thread(thread))
            .map_err(|error| self.leave_error(0, error))
    }

    /// Ends a native function by yielding the top `count` values. When the coroutine is resumed,
    /// the function returns the values that it is given; or else they are pushed, and
    /// `continuation` runs in its place.
    #[doc(alias = "lua_yieldk")]
    #[inline]
    pub fn yield_values(&self, count: usize, continuation: Option<NativeFn>) -> Result<Return> {
        self.vm().continuation = continuation.map(|continuation| (continuation, 0));
        Ok(Return::with(Action::Yield, count))
    }

    /// Ends a native function by pausing, up to the nearest pausable [`resume`](Self::resume). When
    /// the host goes on, `continuation` runs in the function's place, with the same stack.
    pub fn pause(&self, continuation: NativeFn) -> Result<Return> {
        self.vm().continuation = Some((continuation, 0));
        Ok(Return::with(Action::Pause, 0))
    }

    /// Whether there is a pausable resume with no call from Rust between it and here.
    pub fn can_pause(&self) -> bool {
        self.vm().pausable_thread().is_some()
    }
}
