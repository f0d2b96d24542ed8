//! `table.insert`, `table.remove` and `table.move`, which all come down to copying a range.

use lua_vm::{Context, Event, Result, Return, TValue, Table};

use super::{MEASURE_READ_WRITE, READ, WRITE, check_list, checked_length};

pub(super) fn insert(cx: &mut Context<'_>) -> Result<Return> {
    let end = checked_length(cx, MEASURE_READ_WRITE)?.wrapping_add(1);
    let key = match cx.top() {
        2 => end,
        3 => cx.check_integer(2)?,
        _ => return Err(cx.error("wrong number of arguments to 'insert'")),
    };
    if cx.top() == 3 && key.wrapping_sub(1) as u64 >= end as u64 {
        return Err(cx.arg_error(2, "position out of bounds"));
    }
    if key < end {
        // The last element goes first, by itself: the table grows, and the rest moves within it.
        cx.get_element(1, end - 1)?;
        cx.set_element(1, end)?;
        let count = (end - 1).wrapping_sub(key);
        copy(
            cx,
            Place { list: 1, key },
            Place { list: 1, key: key + 1 },
            count,
            Order::Descending,
        )?;
    }
    cx.set_element(1, key)?;
    Ok(Return::NONE)
}

pub(super) fn remove(cx: &mut Context<'_>) -> Result<Return> {
    let length = checked_length(cx, MEASURE_READ_WRITE)?;
    let key = cx.opt_integer(2)?.unwrap_or(length);
    if key != length && key.wrapping_sub(1) as u64 > length as u64 {
        return Err(cx.arg_error(1, "position out of bounds"));
    }
    cx.get_element(1, key)?;
    if key < length {
        let count = length.wrapping_sub(key);
        copy(cx, Place { list: 1, key: key + 1 }, Place { list: 1, key }, count, Order::Ascending)?;
    }
    cx.push(TValue::NIL)?;
    cx.set_element(1, key.max(length))?;
    Ok(Return::top(1))
}

pub(super) fn move_elements(cx: &mut Context<'_>) -> Result<Return> {
    let (first, last, to) = (cx.check_integer(2)?, cx.check_integer(3)?, cx.check_integer(4)?);
    let target = if cx.arg(5).is_nil() { 1 } else { 5 };
    check_list(cx, 1, READ)?;
    check_list(cx, target, WRITE)?;
    if first <= last {
        let count = last.checked_sub(first).and_then(|distance| distance.checked_add(1));
        let count = count.ok_or_else(|| cx.arg_error(3, "too many elements to move"))?;
        to.checked_add(count - 1).ok_or_else(|| cx.arg_error(4, "destination wrap around"))?;
        let overtakes = first < to && to <= last && {
            cx.push(cx.arg(1))?;
            cx.push(cx.arg(target))?;
            cx.equals()?
        };
        let order = if overtakes { Order::Descending } else { Order::Ascending };
        copy(cx, Place { list: 1, key: first }, Place { list: target, key: to }, count, order)?;
    }
    cx.ret(cx.arg(target))
}

/// The lowest key of a range, and the stack position of the list that it is in.
#[derive(Clone, Copy)]
struct Place {
    list: usize,
    key: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Ascending,
    Descending,
}

/// Copies `count` elements one by one, or in a way that cannot be told from that. The caller
/// picks the order in which no element is overwritten before it is read.
fn copy(cx: &mut Context<'_>, from: Place, to: Place, count: i64, order: Order) -> Result<()> {
    let keys = |done: i64| {
        let offset = if order == Order::Ascending { done } else { count - 1 - done };
        (from.key + offset, to.key + offset)
    };
    let mut done = 0;
    cx.retry(|cx| {
        let (Some(source), Some(target)) =
            (cx.arg(from.list).as_table(), cx.arg(to.list).as_table())
        else {
            return Ok(());
        };
        let is_direct = lacks(cx, source, Event::Index) && lacks(cx, target, Event::NewIndex);
        if is_direct
            && done == 0
            && source == target
            && let Some(end) = from.key.checked_add(count)
            && source.copy_within(cx, from.key..end, to.key)
        {
            done = count;
            return cx.charge(count as usize / 4);
        }
        while done < count {
            let (from, to) = keys(done);
            let value = source.get(from);
            if !is_direct && (value.is_nil() || target.get(to).is_nil()) {
                break;
            }
            cx.charge(1)?;
            target.set(cx, to, value).map_err(|error| cx.store_error(error))?;
            done += 1;
        }
        Ok(())
    })?;
    for (from_key, to_key) in (done..count).map(keys) {
        cx.charge(2)?;
        cx.get_element(from.list, from_key)?;
        cx.set_element(to.list, to_key)?;
    }
    Ok(())
}

#[inline]
fn lacks<'s>(cx: &Context<'s>, table: Table<'_, 's>, event: Event) -> bool {
    table.metatable().is_none() || cx.metamethod(table.into(), event).is_nil()
}
