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
    ("unpack", Native::pure(unpack).intrinsic(Intrinsic::Unpack)),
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
#[inline(always)]
fn checked_length(cx: &mut Context<'_>, events: &[Event]) -> Result<i64> {
    match direct(cx, 1, Event::Len) {
        Some(table) => Ok(table.length()),
        None => {
            check_list(cx, 1, events)?;
            cx.length(1)
        }
    }
}

/// The argument at `position`, if it is a table with no metamethod for `event`.
#[inline(always)]
fn direct<'a, 's>(cx: &'a Context<'s>, position: usize, event: Event) -> Option<Table<'a, 's>> {
    let table = cx.arg(position).as_table()?;
    (table.metatable().is_none() || cx.metamethod(table.into(), event).is_nil()).then_some(table)
}

/// Pushes an element of the first argument.
#[inline(always)]
fn push_element(cx: &mut Context<'_>, key: i64) -> Result<()> {
    match cx.arg(1).as_table().map(|table| table.get(key)) {
        Some(value) if !value.is_nil() => cx.push(value),
        _ => cx.get_element(1, key),
    }
}

/// Pops a value into an element of the first argument.
#[inline(always)]
fn pop_element(cx: &mut Context<'_>, key: i64) -> Result<()> {
    // If the table cannot grow, the general way collects garbage and tries again.
    if direct(cx, 1, Event::NewIndex).is_some_and(|table| table.set(cx, key, cx.peek()).is_ok()) {
        cx.pop();
        return Ok(());
    }
    cx.set_element(1, key)
}

fn pack(cx: &mut Context<'_>) -> Result<Return> {
    let count = cx.top();
    cx.charge(count)?;
    let table = cx.new_list((1..count + 1).map(|position| cx.arg(position)), 1)?;
    set(cx, table, "n", count as i64)?;
    cx.ret(table)
}

fn unpack(cx: &mut Context<'_>) -> Result<Return> {
    let first = cx.opt_integer(2)?.unwrap_or(1);
    let last = match cx.opt_integer(3)? {
        Some(last) => last,
        None => checked_length(cx, &[])?,
    };
    if first > last {
        return Ok(Return::NONE);
    }
    let count = i32::try_from(last.abs_diff(first)).ok().map(|distance| distance as usize + 1);
    let count = match count {
        Some(count) if cx.try_reserve(count)? => count,
        _ => return Err(cx.error("too many results to unpack")),
    };
    cx.charge(count)?;
    for offset in 0..count as i64 {
        push_element(cx, first + offset)?;
    }
    Ok(Return::top(count))
}
