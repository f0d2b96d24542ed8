//! Callbacks that await.
//!
//! The future lives in a userdata on the calling coroutine's stack. While it is pending the script
//! is paused rather than made to yield, so the script's own coroutines never notice.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::task::{self, Poll, Waker};

use lua_vm::{Context, Return};

use super::{Function, results};
use crate::convert::Blame;
use crate::handle::Ref;
use crate::stack::Stack;
use crate::{
    Error, FromLuaMulti, IntoLuaMulti, LightUserData, Lua, MaybeSend, MultiValue, Result, Value,
    WeakLua,
};

/// The stack of a callback that awaits has its first argument, which may be `self`, and then this.
const FUTURE: usize = 2;

/// What passes between the future that drives a coroutine and the one that it is waiting for.
#[derive(Default)]
pub(crate) struct Tasks {
    pub waker: RefCell<Option<Waker>>,
    /// The future for which a coroutine has just paused.
    pub awaited: Cell<Option<Ref>>,
    /// See [`Lua::set_async_slice`].
    pub slice: Cell<Option<u64>>,
    to_yield: Cell<Option<MultiValue>>,
    resumed_with: Cell<Option<MultiValue>>,
}

impl Tasks {
    pub fn clear(&self) {
        drop((
            self.waker.take(),
            self.awaited.take(),
            self.to_yield.take(),
            self.resumed_with.take(),
        ));
    }
}

type Poller = Box<dyn FnMut(&mut Stack<'_>, &mut task::Context<'_>) -> Poll<Result<Return>>>;

/// The payload of the future's userdata.
#[derive(Clone)]
struct Awaited {
    link: WeakLua,
    /// Empty while it is being polled, and once it has finished or been cancelled.
    poller: Rc<Cell<Option<Poller>>>,
}

/// Ends a callback by awaiting `future`. `finish` makes results of its output.
pub(crate) fn start_awaiting<F, R>(
    stack: &mut Stack<'_>,
    future: F,
    finish: impl Fn(F::Output) -> Result<R> + 'static,
) -> Result<Return>
where
    F: Future + MaybeSend + 'static,
    R: IntoLuaMulti,
{
    let mut future = Box::pin(future);
    let poller: Poller = Box::new(move |stack, task| {
        future.as_mut().poll(task).map(|output| results(stack, finish(output)?))
    });
    let awaited = Awaited { link: stack.link().clone(), poller: Rc::new(Some(poller).into()) };
    stack.attempt(|stack| {
        stack.set_top(FUTURE - 1).and_then(|()| stack.push(stack.new_userdata(awaited.clone(), 0)?))
    })?;
    poll_once(stack, &awaited)
}

pub(crate) fn async_body<F, A, FR, R>(
    stack: &mut Stack<'_>,
    name: Option<&str>,
    function: &F,
) -> Result<Return>
where
    F: Fn(Lua, A) -> FR,
    A: FromLuaMulti,
    FR: Future<Output = Result<R>> + MaybeSend + 'static,
    R: IntoLuaMulti,
{
    let arguments = A::from_lua_stack(stack, 1, Blame::Arguments(name))?;
    let future = function(stack.lua().clone(), arguments);
    start_awaiting(stack, future, |output| output)
}

fn poll_once(stack: &mut Stack<'_>, awaited: &Awaited) -> Result<Return> {
    let tasks = &stack.host().tasks;
    let mut poller =
        awaited.poller.take().ok_or_else(|| Error::runtime("the async call was cancelled"))?;
    let waker = tasks.waker.borrow().clone().unwrap_or_else(|| Waker::noop().clone());
    let poll = poller(stack, &mut task::Context::from_waker(&waker));
    let (to_yield, _) = (tasks.to_yield.take(), tasks.resumed_with.take());
    if let Poll::Ready(result) = poll {
        return result;
    }
    if to_yield.is_none() && stack.can_pause() {
        tasks.awaited.set(Some(stack.create(|stack| Ok(stack.arg(FUTURE)))?));
        awaited.poller.set(Some(poller));
        return stack.check(stack.pause(|cx| go_on(cx, false)));
    }
    if !stack.is_yieldable(stack.current_thread()) {
        // The machine has the words for why it cannot. The future is dropped here, not left as garbage.
        drop(poller);
        return stack.check(stack.yield_values(0, None));
    }
    awaited.poller.set(Some(poller));
    let ending = match to_yield {
        Some(values) => values
            .push_lua_values(stack)
            .map(|count| stack.yield_values(count, Some(|cx| go_on(cx, true)))),
        None => stack
            .put(Lua::poll_pending())
            .map(|()| stack.yield_values(1, Some(|cx| go_on(cx, false)))),
    };
    stack.check(ending?)
}

fn go_on(cx: &mut Context<'_>, wants_values: bool) -> lua_vm::Result<Return> {
    let awaited =
        cx.arg(FUTURE).as_userdata().and_then(|userdata| userdata.payload::<Awaited>()).cloned();
    let awaited = awaited.ok_or_else(|| cx.error("the async call was tampered with"))?;
    let stack = &mut awaited.link.stack_of(cx);
    let mut step = || {
        if wants_values {
            let values = MultiValue::from_lua_stack(stack, FUTURE + 1, Blame::Nobody)?;
            stack.host().tasks.resumed_with.set(Some(values));
        }
        stack.truncate(FUTURE);
        poll_once(stack, &awaited)
    };
    step().map_err(|error| stack.raise(error))
}

impl Stack<'_> {
    /// Drops the future that a thread is suspended in, and says whether there is one. `paused_for`
    /// is from [`Tasks::awaited`]; a future that has yielded is in the thread's innermost call.
    pub(crate) fn cancel(&mut self, thread: &crate::Thread, paused_for: Option<&Ref>) -> bool {
        let yielded = || {
            let thread = Some(thread.raw(self))
                .filter(|&it| self.status(it) == lua_vm::Status::Suspended)?;
            self.frame(thread, 0)?.register(FUTURE - 1)
        };
        let future = paused_for.map(|future| future.get(self)).or_else(yielded);
        let poller = future.and_then(|it| it.as_userdata()?.payload::<Awaited>()?.poller.take());
        poller.is_some()
    }
}

impl Lua {
    /// Makes an async Rust function callable from Lua, which sees an ordinary one that takes a while.
    ///
    /// The script must be run by an async call, such as [`Function::call_async`]. Any executor will
    /// do. The function can wait inside the script's own coroutines, `pcall`s and metamethods, but
    /// not under a call from Rust, such as a comparator of `table.sort`.
    pub fn create_async_function<F, A, FR, R>(&self, func: F) -> Result<Function>
    where
        F: Fn(Lua, A) -> FR + MaybeSend + 'static,
        A: FromLuaMulti,
        FR: Future<Output = Result<R>> + MaybeSend + 'static,
        R: IntoLuaMulti,
    {
        self.link().enter(|stack| {
            stack.create_callback(0, move |stack: &mut Stack<'_>| async_body(stack, None, &func))
        })
    }

    pub(super) fn create_awaiting<A: FromLuaMulti>(
        &self,
        start: impl Fn(&mut Stack<'_>, A) -> Result<Return> + MaybeSend + 'static,
    ) -> Result<Value> {
        let body = move |stack: &mut Stack<'_>| {
            let arguments = A::from_lua_stack(stack, 1, Blame::Arguments(None))?;
            start(stack, arguments)
        };
        self.link().enter(|stack| stack.create_callback(0, body).map(Value::Function))
    }

    /// Inside an async function: yields as `coroutine.yield` does, and gives what the coroutine is
    /// resumed with.
    pub async fn yield_with<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> Result<R> {
        let mut values = Some(args.into_lua_multi(self)?);
        std::future::poll_fn(|_| {
            let hold = self.link().hold();
            let tasks = &hold.host().tasks;
            if values.is_some() {
                tasks.to_yield.set(values.take());
                return Poll::Pending;
            }
            Poll::Ready(R::from_lua_multi(tasks.resumed_with.take().unwrap_or_default(), self))
        })
        .await
    }

    /// Makes async calls give their executor a turn after every so many units of
    /// [work](crate::Limits::work), so that a busy script starves no other task and can be timed out.
    pub fn set_async_slice(&self, units: Option<u64>) {
        self.link().hold().host().tasks.slice.set(units);
    }

    /// What [`Thread::resume`](crate::Thread::resume) gives while the thread is waiting for a future.
    pub fn poll_pending() -> LightUserData {
        static MARKER: u8 = 0;
        LightUserData((&raw const MARKER).cast_mut().cast())
    }
}
