//! Coroutines, and running one for a budget at a time.

#[cfg(feature = "async")]
pub(crate) mod future;

use std::ffi::c_void;

use lua_vm::{Resumed, Status};

#[cfg(feature = "async")]
pub use future::AsyncThread;

use crate::convert::Blame;
use crate::error::Trace;
use crate::handle::{Ref, known};
use crate::sandbox::Spent;
use crate::stack::Stack;
use crate::{Error, FromLuaMulti, Function, IntoLuaMulti, Lua, Result};

/// A handle to a coroutine. `==` is identity.
#[derive(Clone, Debug, PartialEq)]
pub struct Thread(pub(crate) Ref);

/// What a thread is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadStatus {
    /// It has not started, has yielded, or is paused.
    Resumable,
    /// It is the one that is running.
    Running,
    /// It waits for another that it has resumed.
    Normal,
    /// It has returned.
    Finished,
    /// It has ended with an error.
    Error,
}

/// How far [`Thread::resume_for`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress<R> {
    /// The budget is used up. The next resume goes on from there, and its arguments are ignored.
    Paused,
    /// The thread has yielded these values.
    Yielded(R),
    /// The thread has returned these values.
    Finished(R),
}

/// How a resume has ended. Any values are on the stack.
enum Outcome {
    Yielded,
    Finished,
    Paused,
    /// It is paused for this future.
    #[cfg(feature = "async")]
    Awaiting(Ref),
}

impl Lua {
    /// A coroutine that will call `func`.
    pub fn create_thread(&self, func: Function) -> Result<Thread> {
        self.link().enter(|stack| stack.put(func).and_then(|()| stack.spawn()))
    }
}

impl Stack<'_> {
    /// A coroutine that will call the top value.
    fn spawn(&mut self) -> Result<Thread> {
        let thread = Thread(self.create(|stack| Ok(stack.new_thread(stack.peek())?.into()))?);
        self.apply_global_hook(thread.raw(self));
        Ok(thread)
    }
}

impl Thread {
    /// Runs the thread until it yields or returns, and gives those values.
    ///
    /// `args` are the function's arguments the first time, and after that the results of `yield`.
    #[inline]
    pub fn resume<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> Result<R> {
        self.0.link().enter(|stack| {
            let first = stack.top() + 2;
            match self.run(stack, args, None, &mut Spent::default())? {
                #[cfg(feature = "async")]
                Outcome::Awaiting(_) => stack.put(Lua::poll_pending())?,
                Outcome::Yielded | Outcome::Finished | Outcome::Paused => {}
            }
            R::from_lua_stack(stack, first, Blame::Nobody)
        })
    }

    /// Like [`resume`](Self::resume), but pauses the thread after `work` [units](crate::Limits::work).
    ///
    /// The script does not notice, even inside its own coroutines, `pcall`s and metamethods. The
    /// pause waits while Rust code is in between: a library function such as `table.sort`,
    /// `string.gsub` or `require`, a callback, a finalizer, a message handler or a hook.
    ///
    /// ```
    /// # use lua_embed::{Lua, Progress};
    /// # let lua = Lua::new();
    /// let sum = lua.load("local sum = 0; for i = 1, 10000 do sum = sum + i end; return sum");
    /// let thread = lua.create_thread(sum.into_function()?)?;
    /// assert_eq!(thread.resume_for::<i64>(6000, ())?, Progress::Paused);
    /// assert_eq!(thread.resume_for::<i64>(6000, ())?, Progress::Finished(50_005_000));
    /// # Ok::<(), lua_embed::Error>(())
    /// ```
    pub fn resume_for<R: FromLuaMulti>(
        &self,
        work: u64,
        args: impl IntoLuaMulti,
    ) -> Result<Progress<R>> {
        self.0.link().enter(|stack| {
            let first = stack.top() + 2;
            match self.run(stack, args, Some(work), &mut Spent::default())? {
                Outcome::Yielded => {
                    R::from_lua_stack(stack, first, Blame::Nobody).map(Progress::Yielded)
                }
                Outcome::Finished => {
                    R::from_lua_stack(stack, first, Blame::Nobody).map(Progress::Finished)
                }
                _ => Ok(Progress::Paused),
            }
        })
    }

    /// Pushes the thread, resumes it, and leaves its values above it.
    #[inline]
    fn run(
        &self,
        stack: &mut Stack<'_>,
        args: impl IntoLuaMulti,
        slice: Option<u64>,
        spent: &mut Spent,
    ) -> Result<Outcome> {
        let count = (self, args).push_lua_values(stack)? - 1;
        if !matches!(stack.status(self.raw(stack)), Status::Suspended | Status::Paused) {
            return Err(Error::CoroutineUnresumable);
        }
        let position = stack.top() - count;
        match stack.in_slice(slice, spent, |stack| stack.resume(position, count, true)) {
            Ok(Resumed::Yielded(_)) => Ok(Outcome::Yielded),
            Ok(Resumed::Finished(_)) => Ok(Outcome::Finished),
            Ok(_) => {
                #[cfg(feature = "async")]
                if let Some(future) = stack.host().tasks.awaited.take() {
                    return Ok(Outcome::Awaiting(future));
                }
                Ok(Outcome::Paused)
            }
            Err(kind) => {
                Err(stack.caught(kind, Trace::capture(stack, self.raw(stack), stack.host(), kind)))
            }
        }
    }

    /// What the thread is doing.
    pub fn status(&self) -> ThreadStatus {
        self.0.link().insist(|stack| {
            Ok(match stack.status(self.raw(stack)) {
                Status::Suspended | Status::Paused => ThreadStatus::Resumable,
                Status::Running => ThreadStatus::Running,
                Status::Finished => ThreadStatus::Finished,
                Status::Failed => ThreadStatus::Error,
                _ => ThreadStatus::Normal,
            })
        })
    }

    /// Whether the thread is [resumable](ThreadStatus::Resumable).
    pub fn is_resumable(&self) -> bool {
        self.status() == ThreadStatus::Resumable
    }

    /// Whether the thread is [running](ThreadStatus::Running).
    pub fn is_running(&self) -> bool {
        self.status() == ThreadStatus::Running
    }

    /// Whether the thread [waits for another](ThreadStatus::Normal).
    pub fn is_normal(&self) -> bool {
        self.status() == ThreadStatus::Normal
    }

    /// Whether the thread has [returned](ThreadStatus::Finished).
    pub fn is_finished(&self) -> bool {
        self.status() == ThreadStatus::Finished
    }

    /// Whether the thread has [failed](ThreadStatus::Error).
    pub fn is_error(&self) -> bool {
        self.status() == ThreadStatus::Error
    }

    /// Closes the thread, as `coroutine.close` does, and gives it a new function.
    ///
    /// If the thread had failed, or a `__close` fails, this gives that error and leaves the thread
    /// finished. A second call then succeeds.
    pub fn reset(&self, func: Function) -> Result<()> {
        self.0.link().enter(|stack| {
            stack.put(func)?;
            let body = stack.top();
            self.close(stack)?;
            stack.restart_thread(self.raw(stack), stack.arg(body));
            stack.apply_global_hook(self.raw(stack));
            Ok(())
        })
    }

    fn close(&self, stack: &mut Stack<'_>) -> Result<()> {
        if matches!(stack.status(self.raw(stack)), Status::Running | Status::Normal) {
            return Err(Error::runtime("cannot reset a running thread"));
        }
        stack.put(self)?;
        stack.begin_run();
        let position = stack.top();
        stack.close_thread(position).map_err(|kind| stack.caught(kind, None))
    }

    /// An address that identifies the thread.
    pub fn to_pointer(&self) -> *const c_void {
        self.0.to_pointer()
    }

    #[inline]
    pub(crate) fn raw<'x>(&self, stack: &'x Stack<'_>) -> lua_vm::Thread<'x, 'static> {
        known(self.0.get(stack).as_thread())
    }
}
