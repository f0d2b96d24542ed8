//! The `coroutine` library. Switching is the VM's own work, so `resume` and `yield` come from there.

use lua_vm::{Context, Error, Level, Native, Result, Return, Status, Table, Thread, builtin};

use crate::support::{expected, new_library, set};

static FUNCTIONS: [(&str, Native); 5] = [
    ("create", Native::pure(create)),
    ("isyieldable", Native::new(is_yieldable)),
    ("running", Native::new(running)),
    ("status", Native::pure(status)),
    ("wrap", Native::pure(wrap)),
];
static CLOSE: Native = Native::new(close);

pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let library = new_library(cx, &[&FUNCTIONS], 3)?;
    set(cx, library, "resume", cx.native(&builtin::RESUME))?;
    set(cx, library, "yield", cx.native(&builtin::YIELD))?;
    if cx.level() >= Level::Lua54 {
        set(cx, library, "close", cx.native(&CLOSE))?;
    }
    Ok(library)
}

fn check_coroutine<'a, 's>(cx: &'a Context<'s>) -> Result<Thread<'a, 's>> {
    cx.arg(1).as_thread().ok_or_else(|| expected(cx, 1, "thread"))
}

fn create(cx: &mut Context<'_>) -> Result<Return> {
    cx.ret(cx.new_thread(cx.check_function(1)?.into())?)
}

fn wrap(cx: &mut Context<'_>) -> Result<Return> {
    cx.ret(cx.wrap(cx.new_thread(cx.check_function(1)?.into())?)?)
}

fn is_yieldable(cx: &mut Context<'_>) -> Result<Return> {
    let has_thread = cx.level() >= Level::Lua54 && cx.top() > 0;
    cx.ret(cx.is_yieldable(if has_thread { check_coroutine(cx)? } else { cx.current_thread() }))
}

fn running(cx: &mut Context<'_>) -> Result<Return> {
    let thread = cx.current_thread();
    cx.ret_all([thread.into(), (thread == cx.main_thread()).into()])
}

fn status(cx: &mut Context<'_>) -> Result<Return> {
    cx.ret(cx.new_string(cx.status(check_coroutine(cx)?).name())?)
}

fn close(cx: &mut Context<'_>) -> Result<Return> {
    let status = cx.status(check_coroutine(cx)?);
    if !matches!(status, Status::Suspended | Status::Finished | Status::Failed) {
        return Err(cx.error(format!("cannot close a {} coroutine", status.name())));
    }
    match cx.close_thread(1) {
        Ok(()) => cx.ret(true),
        Err(Error::Halted) => Err(Error::Halted),
        Err(_) => cx.ret_all([false.into(), cx.peek()]),
    }
}
