//! Coroutines as futures and streams. Each poll is one resume.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use futures_core::Stream;

use super::{Outcome, Thread};
use crate::convert::Blame;
use crate::handle::Ref;
use crate::sandbox::Spent;
use crate::stack::Stack;
use crate::{Error, FromLuaMulti, IntoLuaMulti, MultiValue, Result, WeakLua};

/// A coroutine that is driven by an executor. As a future it gives what the coroutine returns, and
/// as a stream everything that it yields too.
///
/// Dropping it while the coroutine waits drops the future that it waits for, and closes it.
#[must_use = "futures do nothing unless they are polled"]
pub struct AsyncThread<R> {
    thread: Thread,
    /// The arguments of the first resume.
    arguments: MultiValue,
    awaited: Option<Ref>,
    /// The limits apply to the whole call, however many polls it takes.
    spent: Spent,
    /// Whether the coroutine was made for this call, so that nobody else could go on with it.
    is_private: bool,
    results: PhantomData<fn() -> R>,
}

impl Thread {
    /// Makes a future or a stream of a resumable thread. `args` are for the first resume.
    pub fn into_async<R: FromLuaMulti>(self, args: impl IntoLuaMulti) -> Result<AsyncThread<R>> {
        let arguments = self.0.link().enter(|stack| {
            if !self.is_resumable() {
                return Err(Error::CoroutineUnresumable);
            }
            args.into_lua_multi(stack.lua())
        })?;
        let spent = Spent::default();
        Ok(AsyncThread {
            thread: self,
            arguments,
            awaited: None,
            spent,
            is_private: false,
            results: PhantomData,
        })
    }
}

/// Puts back the waker of an outer poll.
struct Waking<'a>(&'a RefCell<Option<Waker>>, Option<Waker>);

impl Drop for Waking<'_> {
    fn drop(&mut self) {
        self.0.replace(self.1.take());
    }
}

impl<R: FromLuaMulti> AsyncThread<R> {
    fn step(&mut self, task: &Context<'_>, wants_yields: bool) -> Poll<Result<R>> {
        let outcome = self.thread.0.link().enter(|stack| {
            let (tasks, first) = (&stack.host().tasks, stack.top() + 2);
            let arguments = std::mem::take(&mut self.arguments);
            self.awaited = None;
            let _waking = Waking(&tasks.waker, tasks.waker.replace(Some(task.waker().clone())));
            match self.thread.run(stack, arguments, tasks.slice.get(), &mut self.spent)? {
                Outcome::Awaiting(future) => self.awaited = Some(future),
                Outcome::Finished => {
                    return R::from_lua_stack(stack, first, Blame::Nobody).map(Some);
                }
                Outcome::Yielded if wants_yields => {
                    return R::from_lua_stack(stack, first, Blame::Nobody).map(Some);
                }
                Outcome::Yielded | Outcome::Paused => task.waker().wake_by_ref(),
            }
            Ok(None)
        });
        outcome.transpose().map_or(Poll::Pending, Poll::Ready)
    }
}

impl<R: FromLuaMulti> Future for AsyncThread<R> {
    type Output = Result<R>;

    fn poll(self: Pin<&mut Self>, task: &mut Context<'_>) -> Poll<Result<R>> {
        self.get_mut().step(task, false)
    }
}

impl<R: FromLuaMulti> Stream for AsyncThread<R> {
    type Item = Result<R>;

    fn poll_next(self: Pin<&mut Self>, task: &mut Context<'_>) -> Poll<Option<Result<R>>> {
        let this = self.get_mut();
        let item = this.step(task, true);
        if item.is_ready() {
            this.spent = Spent::default();
        }
        item.map(|item| (!matches!(item, Err(Error::CoroutineUnresumable))).then_some(item))
    }
}

impl<R> Drop for AsyncThread<R> {
    fn drop(&mut self) {
        // There is nobody left to tell of an error in a `__close`.
        let _ = self.thread.0.link().visit(|stack| {
            let was_waiting = stack.cancel(&self.thread, self.awaited.as_ref());
            let is_abandoned = (self.is_private || was_waiting) && !self.thread.is_finished();
            if is_abandoned && !std::thread::panicking() {
                self.thread.close(stack)
            } else {
                Ok(())
            }
        });
    }
}

/// The future of [`Function::call_async`](crate::Function::call_async).
#[must_use = "futures do nothing unless they are polled"]
pub struct AsyncCallFuture<R: FromLuaMulti>(Result<AsyncThread<R>>);

impl<R: FromLuaMulti> AsyncCallFuture<R> {
    pub(crate) fn start(
        link: &WeakLua,
        push_callee: impl FnOnce(&mut Stack<'_>) -> Result<()>,
        args: impl IntoLuaMulti,
    ) -> AsyncCallFuture<R> {
        AsyncCallFuture(link.enter(|stack| {
            push_callee(stack)?;
            let mut call = stack.spawn()?.into_async(args)?;
            call.is_private = true;
            Ok(call)
        }))
    }
}

impl<R: FromLuaMulti> Future for AsyncCallFuture<R> {
    type Output = Result<R>;

    fn poll(self: Pin<&mut Self>, task: &mut Context<'_>) -> Poll<Result<R>> {
        match &mut self.get_mut().0 {
            Ok(call) => call.step(task, false),
            Err(error) => Poll::Ready(Err(error.clone())),
        }
    }
}
