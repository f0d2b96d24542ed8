//! How `io`, `os` and `package` tell a script what the system answered.
//!
//! A refusal is a result rather than an error, except when memory has run out.

use std::io::{self, ErrorKind};

use lua_vm::{Context, OutOfMemory, Result, Return, TValue};

use crate::support::join;
use crate::system::{self, process::Ending};

/// Returns nil, a message that may start with a file's name, and the error's number.
#[doc(alias = "luaL_fileresult")]
pub(crate) fn fail(cx: &Context<'_>, error: &io::Error, name: Option<&[u8]>) -> Result<Return> {
    let reason = describe(error)?;
    let message = match name {
        Some(name) => join(cx, &[system::c_string(name), b": ", reason.as_bytes()])?,
        None => cx.new_string(reason)?,
    };
    cx.ret_all([TValue::NIL, message.into(), error.raw_os_error().unwrap_or(0).into()])
}

/// Returns true, or what [`fail`] does.
pub(crate) fn report(
    cx: &Context<'_>,
    outcome: io::Result<()>,
    name: Option<&[u8]>,
) -> Result<Return> {
    match outcome {
        Ok(()) => cx.ret(true),
        Err(error) => fail(cx, &error, name),
    }
}

/// Returns how a command ended.
#[doc(alias = "luaL_execresult")]
pub(crate) fn report_ending(cx: &Context<'_>, ending: Ending) -> Result<Return> {
    let (how, code) = match ending {
        Ending::Exit(code) => ("exit", code),
        Ending::Signal(number) => ("signal", number),
    };
    let success = (ending == Ending::Exit(0)).then_some(true);
    cx.ret_all([success.into(), cx.new_string(how)?.into(), code.into()])
}

/// The system's words for `error`. A buffer of our own that could not grow is Lua's memory error.
pub(crate) fn describe(error: &io::Error) -> Result<String, OutOfMemory> {
    if error.kind() == ErrorKind::OutOfMemory && error.raw_os_error().is_none() {
        return Err(OutOfMemory);
    }
    Ok(system::describe(error))
}
