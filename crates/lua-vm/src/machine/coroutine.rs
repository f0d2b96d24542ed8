//! Switching between threads: resume, yield, the end of a coroutine, and pauses.
//!
//! A switch only swaps the machine's few pointers. The coroutine's [`Resumption`] says who waits
//! for it: a native frame of its resumer, which the switch returns from, or Rust code.

use super::driver::Boundary;
use super::{MAX_NESTING, Transfer, Vm, deliver};
use crate::handlers::Exit;
use crate::{Error, Level, Result};
use lua_object::raw::{Gc, RawThread, RawValue, Resumption, ReturnInfo, Route, Slot, ThreadStatus};

impl Vm {
    /// Makes another thread the running one. The statuses are the caller's business.
    #[inline(always)]
    fn switch_to(mut self, thread: Gc<RawThread>) {
        self.save();
        let old = self.thread();
        self.heap.touch(old.erase());
        self.heap.running = Some(thread);
        self.reload();
        if self.has_hooks() {
            self.interrupt();
        }
    }

    /// Switches to `target`, which is `coroutine` or one that it was waiting for when it paused.
    #[inline(always)]
    pub fn descend(
        mut self,
        mut coroutine: Gc<RawThread>,
        mut target: Gc<RawThread>,
        how: Resumption,
    ) {
        let mut resumer = self.thread();
        resumer.status = ThreadStatus::Normal;
        resumer.nesting = self.nesting;
        self.nesting += 1;
        coroutine.resumer = Some(resumer);
        coroutine.resumption = how;
        target.status = ThreadStatus::Running;
        self.switch_to(target);
    }

    /// Switches from the running thread to the resumer of `coroutine`, which gets `status`.
    #[inline(always)]
    pub fn ascend(mut self, mut coroutine: Gc<RawThread>, status: ThreadStatus) {
        let mut resumer = coroutine.resumer.take().unwrap_or(self.main_thread);
        coroutine.status = status;
        resumer.status = ThreadStatus::Running;
        self.nesting = resumer.nesting;
        self.switch_to(resumer);
    }

    /// Resumes a coroutine with the top `count` values.
    pub fn resume(
        mut self,
        mut coroutine: Gc<RawThread>,
        count: usize,
        how: Resumption,
    ) -> Result<Transfer> {
        let refusal = match coroutine.status {
            ThreadStatus::Paused if how == Resumption::PausableHost => {
                self.top = self.top.minus(count);
                return Ok(self.go_on_after_pause(coroutine));
            }
            ThreadStatus::Idle if coroutine.top == coroutine.stack => {
                "cannot resume dead coroutine"
            }
            ThreadStatus::Failed => "cannot resume dead coroutine",
            ThreadStatus::Running | ThreadStatus::Normal | ThreadStatus::Paused => {
                "cannot resume non-suspended coroutine"
            }
            _ if self.nesting + 1 >= MAX_NESTING => "C stack overflow",
            _ if !self.retrying(|vm| vm.grow_thread(coroutine, count))? => {
                "too many arguments to resume"
            }
            status => {
                self.top = self.top.minus(count);
                let first = coroutine.top;
                coroutine.top = deliver(first, self.top, count, ReturnInfo::ALL);
                self.descend(coroutine, coroutine, how);
                return Ok(match status {
                    ThreadStatus::Idle => Transfer::Call(
                        first.minus(1),
                        ReturnInfo::in_place(ReturnInfo::ALL, Route::Finish),
                    ),
                    _ if self.frame.extra == 0 => Transfer::Return(first),
                    _ => Transfer::Continue,
                });
            }
        };
        self.refuse(refusal, how)
    }

    fn refuse(self, message: &str, how: Resumption) -> Result<Transfer> {
        let message = self.retrying(|mut vm| Ok(vm.heap.new_string(message.as_bytes())?))?;
        self.report_failure(self.throw(message.into()), how)
    }

    /// Gives the error of a coroutine to its resumer, which is running again.
    fn report_failure(mut self, error: Error, how: Resumption) -> Result<Transfer> {
        match (how, error) {
            (Resumption::Resume, Error::Runtime | Error::Memory | Error::Handler) => {
                self.top = self.frame.base;
                let first =
                    self.push_unchecked([RawValue::boolean(false), self.take_thrown(error)]);
                Ok(Transfer::Return(first))
            }
            (Resumption::Wrap, Error::Runtime) => match self.heap.thrown.as_string() {
                Some(message) => Err(self.throw_parts(&[&self.location(1), message.bytes()])),
                None => Err(error),
            },
            _ => Err(error),
        }
    }

    /// Suspends the running coroutine, and gives the top `count` values to its resumer.
    pub(super) fn yield_values(self, count: usize) -> Result<Transfer> {
        let thread = self.thread();
        if thread == self.main_thread {
            return Err(self.runtime_error("attempt to yield from outside a coroutine"));
        }
        if thread.host_calls > 0 {
            return Err(self.runtime_error("attempt to yield across a C-call boundary"));
        }
        self.hand_over(count, ThreadStatus::Yielded, Exit::Yielded)
    }

    /// Ends the running coroutine, whose results start at `first`.
    pub(super) fn finish_thread(self, first: Slot) -> Result<Transfer> {
        self.hand_over(self.top.since(first), ThreadStatus::Idle, Exit::Done)
    }

    fn hand_over(mut self, count: usize, status: ThreadStatus, exit: Exit) -> Result<Transfer> {
        let mut coroutine = self.thread();
        let resumer = coroutine.resumer.unwrap_or(self.main_thread);
        let fits = self.retrying(|vm| vm.grow_thread(resumer, count + 1))?;
        self.ascend(coroutine, status);
        coroutine.top = coroutine.top.minus(count);
        if !fits {
            return self.refuse("too many results to resume", coroutine.resumption);
        }
        let first = self.top;
        if coroutine.resumption == Resumption::Resume {
            self.push_unchecked([RawValue::boolean(true)]);
        }
        self.top = deliver(self.top, coroutine.top, count, ReturnInfo::ALL);
        Ok(match coroutine.resumption {
            Resumption::Resume | Resumption::Wrap => Transfer::Return(first),
            Resumption::Host | Resumption::PausableHost => Transfer::Exit(exit),
        })
    }

    /// Ends the running coroutine with an error that it did not catch.
    pub(super) fn fail_thread(self, mut error: Error) -> Result<Transfer> {
        let coroutine = self.thread();
        let how = coroutine.resumption;
        if how == Resumption::Wrap && self.level >= Level::Lua54 {
            error = self.unwind_thread(Some(error)).unwrap_or(error);
            self.ascend(coroutine, ThreadStatus::Idle);
        } else {
            self.leave_failed_thread(self.thrown(error));
        }
        self.report_failure(error, how)
    }

    pub(super) fn leave_failed_thread(mut self, error: RawValue) {
        let mut coroutine = self.thread();
        self.top = self.safe_top();
        coroutine.link = error;
        self.ascend(coroutine, ThreadStatus::Failed);
    }

    /// The coroutine that a pause would stop, unless Rust code stands between it and the top frame.
    pub fn pausable_thread(self) -> Option<Gc<RawThread>> {
        let mut thread = self.thread();
        while thread.host_calls == 0 && thread != self.main_thread {
            match thread.resumption {
                Resumption::PausableHost => return Some(thread),
                Resumption::Host => return None,
                Resumption::Resume | Resumption::Wrap => thread = thread.resumer?,
            }
        }
        None
    }

    pub(super) fn pause(mut self, mut root: Gc<RawThread>) -> Transfer {
        let mut innermost = self.thread();
        self.top = self.safe_top();
        innermost.status = ThreadStatus::Normal;
        innermost.nesting = self.nesting;
        root.link = innermost.into();
        self.heap.touch(root.erase());
        self.ascend(root, ThreadStatus::Paused);
        Transfer::Exit(Exit::Paused)
    }

    fn go_on_after_pause(mut self, mut root: Gc<RawThread>) -> Transfer {
        let innermost =
            std::mem::replace(&mut root.link, RawValue::NIL).as_thread().unwrap_or(root);
        root.status = ThreadStatus::Normal;
        self.heap.touch(root.erase());
        self.descend(root, innermost, Resumption::PausableHost);
        self.nesting = self.nesting.max(innermost.nesting);
        if self.frame.is_lua() { Transfer::RUN } else { Transfer::Continue }
    }

    /// Resumes a coroutine from Rust. Its values replace the top `count`.
    pub fn resume_for_host(
        mut self,
        coroutine: Gc<RawThread>,
        count: usize,
        how: Resumption,
    ) -> Result<Exit> {
        let bottom = self.index_of(self.top.minus(count));
        let result = self.drive(bottom, |vm| vm.resume(coroutine, count, how));
        if let Err(error) = result {
            self.top = self.slot(bottom);
            self.push(self.take_thrown(error))?;
        }
        result
    }

    /// Closes the variables of a coroutine that is not active, and leaves it dead. An error is the
    /// one that ended it or one from closing; its value is still thrown.
    pub fn close_thread(mut self, mut coroutine: Gc<RawThread>) -> Result<()> {
        let link = std::mem::replace(&mut coroutine.link, RawValue::NIL);
        let error = (coroutine.status == ThreadStatus::Failed).then(|| self.throw(link));
        if coroutine.status == ThreadStatus::Paused {
            let mut inner = link.as_thread();
            while let Some(mut thread) = inner.filter(|&thread| thread != coroutine) {
                thread.status = ThreadStatus::Failed;
                inner = thread.resumer.take();
            }
        }
        let boundary = Boundary { thread: self.thread(), depth: self.depth() };
        let recovery = self.recovery(boundary, self.index_of(self.top));
        self.descend(coroutine, coroutine, Resumption::Host);
        // The calls that close the variables count themselves.
        self.nesting -= 1;
        let error = self.unwind_thread(error);
        self.ascend(coroutine, ThreadStatus::Idle);
        std::mem::forget(recovery);
        error.map_or(Ok(()), Err)
    }
}
