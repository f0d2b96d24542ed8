//! Small things that several libraries need.
//!
//! A library is a static array of named functions. Opening it fills one table and allocates nothing
//! else, which is what keeps a new state cheap.

use std::io::{self, ErrorKind};

use lua_vm::{Context, Error, Level, Native, OutOfMemory, Result, Return, TString, TValue, Table};

use crate::system::{self, process::Ending};

/// Functions with their names.
pub(crate) type Functions = [(&'static str, Native)];

/// A table of all the functions in `groups`, with room for `others` more fields.
pub(crate) fn new_library<'a, 's>(
    cx: &'a Context<'s>,
    groups: &[&'static Functions],
    others: usize,
) -> Result<Table<'a, 's>> {
    let library = cx.new_table_with_capacity(
        0,
        groups.iter().map(|group| group.len()).sum::<usize>() + others,
    )?;
    groups.iter().try_for_each(|group| add_functions(cx, library, group))?;
    Ok(library)
}

#[doc(alias = "luaL_setfuncs")]
pub(crate) fn add_functions<'a, 's>(
    cx: &'a Context<'s>,
    table: Table<'a, 's>,
    functions: &'static Functions,
) -> Result<()> {
    functions.iter().try_for_each(|(name, native)| set(cx, table, name, cx.native(native)))
}

/// Sets a field of a table that is the only one of its kind, and so would gain nothing from a shape.
pub(crate) fn set<'a, 's>(
    cx: &'a Context<'s>,
    table: Table<'a, 's>,
    name: &str,
    value: impl Into<TValue<'a, 's>>,
) -> Result<()> {
    table.set(cx, cx.new_string(name)?, value).map_err(|error| cx.store_error(error))
}

/// The table that the registry has under `name`, which is made if there is none.
pub(crate) fn registry_table<'a, 's>(cx: &'a Context<'s>, name: &str) -> Result<Table<'a, 's>> {
    if let Some(table) = cx.registry().get(cx.new_string(name)?).as_table() {
        return Ok(table);
    }
    let table = cx.new_table()?;
    set(cx, cx.registry(), name, table)?;
    Ok(table)
}

/// One string of all the `parts`, which may be as long as a script likes.
pub(crate) fn join<'a, 's>(cx: &'a Context<'s>, parts: &[&[u8]]) -> Result<TString<'a, 's>> {
    let length = parts.iter().map(|part| part.len()).sum();
    Ok(cx.new_string_with(length, |mut rest| {
        for part in parts {
            let (head, tail) = rest.split_at_mut(part.len());
            head.copy_from_slice(part);
            rest = tail;
        }
    })?)
}

/// Like [`Context::error`], for a message that quotes strings of any length.
pub(crate) fn error_from(cx: &Context<'_>, parts: &[&[u8]]) -> Error {
    match join(cx, parts) {
        Ok(message) => cx.error(message.as_bytes()),
        Err(error) => error,
    }
}

/// The error for a wrong type where 5.3 does not say what it got.
pub(crate) fn expected(cx: &Context<'_>, position: usize, what: &str) -> Error {
    if cx.level() >= Level::Lua54 {
        cx.type_error(position, what)
    } else {
        cx.arg_error(position, format!("{what} expected"))
    }
}

/// An argument that must be a metatable or nil.
pub(crate) fn check_metatable<'a, 's>(
    cx: &'a Context<'s>,
    position: usize,
) -> Result<Option<Table<'a, 's>>> {
    match cx.get(position) {
        Some(value) if value.is_nil() || value.as_table().is_some() => Ok(value.as_table()),
        _ => Err(expected(cx, position, "nil or table")),
    }
}

/// An integer argument that the reference narrows to C's `int`.
pub(crate) fn opt_int(cx: &Context<'_>, position: usize, default: i32) -> Result<i32> {
    Ok(cx.opt_integer(position)?.map_or(default, |value| value as i32))
}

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
