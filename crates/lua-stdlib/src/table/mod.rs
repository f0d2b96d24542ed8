//! The `table` library.
//!
//! Every function honours `__index`, `__newindex` and `__len`, and so accepts anything that has
//! the ones it needs. They matter only where an element is missing, so elements that are present
//! are read and written directly, whatever the metatable.

mod concat;
mod quicksort;
mod shift;
mod sort;

use lua_vm::raw::Intrinsic;
use lua_vm::{Context, Event, Native, Result, Return, Table};

use crate::support::{new_library, set};

static FUNCTIONS: [(&str, Native); 7] = [
    ("concat", Native::new(concat::concat)),
    ("insert", Native::new(shift::insert).intrinsic(Intrinsic::Insert)),
    ("pack", Native::pure(pack)),
    ("unpack", Native::new(unpack).intrinsic(Intrinsic::Unpack)),
    ("remove", Native::new(shift::remove).intrinsic(Intrinsic::Remove)),
    ("move", Native::new(shift::move_elements)),
    ("sort", Native::new(sort::sort)),
];

/// What a function does with a list, as the metamethods that something other than a table needs.
const READ: &[Event] = &[Event::Index];
const WRITE: &[Event] = &[Event::NewIndex];
const MEASURE_READ: &[Event] = &[Event::Index, Event::Len];
const MEASURE_READ_WRITE: &[Event] = &[Event::Index, Event::NewIndex, Event::Len];

/// Makes the library.
pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    new_library(cx, &[&FUNCTIONS], 0)
}

/// Checks that an argument is a table, or stands in for one in these `events`.
#[inline]
fn check_list(cx: &Context<'_>, position: usize, events: &[Event]) -> Result<()> {
    let list = cx.arg(position);
    if list.as_table().is_some() || events.iter().all(|&event| !cx.metamethod(list, event).is_nil())
    {
        return Ok(());
    }
    Err(cx.type_error(position, "table"))
}

/// The length of the first argument, once it has passed [`check_list`].
#[inline]
fn checked_length(cx: &mut Context<'_>, events: &[Event]) -> Result<i64> {
    match cx.arg(1).as_table() {
        Some(table) if table.metatable().is_none() => Ok(table.length()),
        _ => {
            check_list(cx, 1, events)?;
            cx.length(1)
        }
    }
}

fn pack(cx: &mut Context<'_>) -> Result<Return> {
    let count = cx.top();
    cx.charge(count)?;
    let table = cx.new_record(count, 1)?;
    for position in 1..count + 1 {
        table.set(cx, position as i64, cx.arg(position)).map_err(|error| cx.store_error(error))?;
    }
    set(cx, table, "n", count as i64)?;
    cx.ret(table)
}

fn unpack(cx: &mut Context<'_>) -> Result<Return> {
    let first = cx.opt_integer(2)?.unwrap_or(1);
    let last = match cx.opt_integer(3)? {
        Some(last) => last,
        None => cx.length(1)?,
    };
    if first > last {
        return Ok(Return::NONE);
    }
    let count = i32::try_from(last.abs_diff(first)).ok().map(|distance| distance as usize + 1);
    let count = count.filter(|&count| cx.reserve(count));
    let count = count.ok_or_else(|| cx.error("too many results to unpack"))?;
    cx.charge(count)?;
    let mut keys = (0..count as i64).map(|offset| first + offset);
    match cx.arg(1).as_table() {
        Some(table) if table.metatable().is_none() => {
            keys.try_for_each(|key| cx.push(table.get(key)))?
        }
        _ => keys.try_for_each(|key| cx.get_element(1, key))?,
    }
    Ok(Return::top(count))
}
