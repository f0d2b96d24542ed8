//! The standard functions that are part of the machine, because they move control between frames
//! or because loops recognize them. A library only has to give them their names.

use crate::handlers;
use crate::native::Action;
use crate::{Context, Level, Native, Result, Return, TValue};
use lua_object::raw::FrameFlags;

/// `pcall`.
pub static PCALL: Native = Native::new(pcall).entered_by(handlers::ENTER_PCALL);

/// `xpcall`.
pub static XPCALL: Native = Native::new(xpcall).entered_by(handlers::ENTER_XPCALL);

/// `next`.
pub static NEXT: Native = Native::new(next).entered_by(handlers::ENTER_NEXT);

/// The function that `ipairs` returns.
pub static IPAIRS_STEP: Native = Native::new(ipairs_step);

/// `coroutine.resume`.
pub static RESUME: Native = Native::new(resume).entered_by(handlers::ENTER_RESUME);

/// `coroutine.yield`.
pub static YIELD: Native = Native::new(yield_all).entered_by(handlers::ENTER_YIELD);

/// The code of the functions that `coroutine.wrap` returns.
pub(crate) static WRAPPED: Native = Native::new(wrapped).entered_by(handlers::ENTER_WRAPPED);

fn pcall(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_any(1)?;
    Ok(Return::with(Action::Protect, cx.top() - 1))
}

fn xpcall(cx: &mut Context<'_>) -> Result<Return> {
    let (function, handler) = (cx.arg(1), cx.check_function(2)?);
    cx.set(1, handler);
    cx.set(2, function);
    cx.vm().frame.returns.flags |= FrameFlags::HANDLES;
    Ok(Return::with(Action::Protect, cx.top() - 2))
}

fn next(cx: &mut Context<'_>) -> Result<Return> {
    match cx.next(cx.check_table(1)?, cx.arg(2)) {
        Ok(Some((key, value))) => cx.ret_all([key, value]),
        Ok(None) => cx.ret(TValue::NIL),
        Err(error) => Err(cx.vm().runtime_error(error.to_string())),
    }
}

fn ipairs_step(cx: &mut Context<'_>) -> Result<Return> {
    let index = cx.check_integer(2)?.wrapping_add(1);
    cx.push(index)?;
    cx.get_element(1, index)?;
    Ok(Return::top(if cx.peek().is_nil() { 1 } else { 2 }))
}

fn resume(cx: &mut Context<'_>) -> Result<Return> {
    if cx.level() == Level::Lua53 && cx.arg(1).as_thread().is_none() {
        return Err(cx.arg_error(1, "thread expected"));
    }
    cx.check_thread(1)?;
    Ok(Return::with(Action::Resume, cx.top() - 1))
}

fn wrapped(cx: &mut Context<'_>) -> Result<Return> {
    Ok(Return::with(Action::ResumeWrapped, cx.top()))
}

fn yield_all(cx: &mut Context<'_>) -> Result<Return> {
    cx.yield_values(cx.top(), None)
}
