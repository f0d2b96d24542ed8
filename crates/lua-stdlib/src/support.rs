//! Small things that several libraries need.
//!
//! A library is a static array of named functions. Opening it fills one table and allocates nothing
//! else, which is what keeps a new state cheap.

use lua_number::NumberBuffer;
use lua_vm::{Context, Error, Level, Native, Result, TString, TValue, Table};

/// Copying or scanning this many bytes is one unit of work.
pub(crate) const BYTES_PER_UNIT: usize = 16;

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

/// The text of a string or a number. Only a number pays for setting up `digits`.
#[inline(always)]
pub(crate) fn text_of<'t, 'a: 't>(
    value: TValue<'a, '_>,
    digits: &'t mut Option<NumberBuffer>,
) -> Option<&'t [u8]> {
    match value.as_string() {
        Some(string) => Some(string.as_bytes()),
        None => value.as_number().map(|number| digits.insert(NumberBuffer::new()).number(number)),
    }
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
