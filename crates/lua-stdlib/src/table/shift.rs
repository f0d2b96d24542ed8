//! `table.insert`, `table.remove` and `table.move`, which all come down to copying a range.

use lua_vm::{Context, Event, Result, Return, TValue};

use super::{
    MEASURE_READ_WRITE, READ, WRITE, check_list, checked_length, direct, pop_element, push_element,
};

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
        push_element(cx, end - 1)?;
        pop_element(cx, end)?;
        let count = (end - 1).wrapping_sub(key);
        copy(
            cx,
            Place { list: 1, key },
            Place { list: 1, key: key + 1 },
            count,
            Order::Descending,
        )?;
    }
    pop_element(cx, key)?;
    Ok(Return::NONE)
}

pub(super) fn remove(cx: &mut Context<'_>) -> Result<Return> {
    let length = checked_length(cx, MEASURE_READ_WRITE)?;
    let key = cx.opt_integer(2)?.unwrap_or(length);
    if key != length && key.wrapping_sub(1) as u64 > length as u64 {
        return Err(cx.arg_error(1, "position out of bounds"));
    }
    push_element(cx, key)?;
    if key < length {
        let count = length.wrapping_sub(key);
        copy(cx, Place { list: 1, key: key + 1 }, Place { list: 1, key }, count, Order::Ascending)?;
    }
    cx.push(TValue::NIL)?;
    pop_element(cx, key.max(length))?;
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
#[inline(always)]
fn copy(cx: &mut Context<'_>, from: Place, to: Place, count: i64, order: Order) -> Result<()> {
    if let Some(table) = direct(cx, from.list, Event::Index)
        && direct(cx, to.list, Event::NewIndex) == Some(table)
        && let Some(end) = from.key.checked_add(count)
        && table.copy_within(cx, from.key..end, to.key)
    {
        return cx.charge(count as usize / 4);
    }
    copy_each(cx, from, to, count, order)
}

fn copy_each(cx: &mut Context<'_>, from: Place, to: Place, count: i64, order: Order) -> Result<()> {
    let (mut offset, step) = if order == Order::Ascending { (0, 1) } else { (count - 1, -1) };
    let offsets = 0..count;
    while offsets.contains(&offset) {
        if let Some(source) = cx.arg(from.list).as_table()
            && let Some(target) = cx.arg(to.list).as_table()
        {
            let reads_directly = direct(cx, from.list, Event::Index).is_some();
            let writes_directly = direct(cx, to.list, Event::NewIndex).is_some();
            while let value = source.get(from.key + offset)
                && (reads_directly || !value.is_nil())
                && (writes_directly || !target.get(to.key + offset).is_nil())
                && target.set(cx, to.key + offset, value).is_ok()
            {
                cx.charge(1)?;
                offset += step;
                if !offsets.contains(&offset) {
                    return Ok(());
                }
            }
        }
        // This element needs a metamethod, or a collection to make room for it.
        cx.charge(2)?;
        cx.get_element(from.list, from.key + offset)?;
        cx.set_element(to.list, to.key + offset)?;
        offset += step;
    }
    Ok(())
}
