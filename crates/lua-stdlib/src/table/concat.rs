//! `table.concat`.
//!
//! A list of nothing but strings is measured and then copied straight into the result. Any other
//! goes through a buffer.

use lua_vm::{Context, Error, Result, Return, TValue, Table};

use super::{MEASURE_READ, checked_length};
use crate::buffer::Buffer;
use crate::support::{BYTES_PER_UNIT, text_of};

pub(super) fn concat(cx: &mut Context<'_>) -> Result<Return> {
    let length = checked_length(cx, MEASURE_READ)?;
    cx.retry(|cx| cx.opt_bytes(2).map(drop))?;
    let (first, last) = (cx.opt_integer(3)?.unwrap_or(1), cx.opt_integer(4)?.unwrap_or(length));
    if cx.retry(|cx| join_strings(cx, first, last))? {
        return Ok(Return::top(1));
    }
    cx.set_top(2)?;
    let mut job = Joiner { out: Buffer::new(), next: Some(first).filter(|_| first <= last), last };
    while let Some(key) = cx.retry(|cx| job.add_present(cx))? {
        cx.get_element(1, key)?;
        cx.retry(|cx| job.add(cx, key, cx.peek(), separator(cx)))?;
        cx.pop();
    }
    cx.retry(|cx| cx.ret(job.out.finish(cx)?))
}

#[inline]
fn separator<'a>(cx: &'a Context<'_>) -> &'a [u8] {
    cx.arg(2).as_string().map_or(&[], |string| string.as_bytes())
}

/// Pushes the result and says so, if the list is a table and has a string at every key.
#[inline]
fn join_strings(cx: &Context<'_>, first: i64, last: i64) -> Result<bool> {
    let (Some(table), Some(end)) = (cx.arg(1).as_table(), last.checked_add(1)) else {
        return Ok(false);
    };
    let separator = separator(cx);
    let mut total = 0usize;
    for key in first..end {
        let Some(piece) = piece(table, key) else { return Ok(false) };
        total = total.saturating_add(piece.len() + separator.len());
    }
    if total == usize::MAX {
        return Err(Error::Memory);
    }
    cx.charge(total / BYTES_PER_UNIT + end.saturating_sub(first).max(0) as usize)?;
    cx.push(cx.new_string_with(total.saturating_sub(separator.len()), |mut out| {
        for key in first..end {
            write(&mut out, piece(table, key).unwrap_or_default());
            if !separator.is_empty() {
                write(&mut out, separator);
            }
        }
    })?)?;
    Ok(true)
}

#[inline(always)]
fn piece<'a>(table: Table<'a, '_>, key: i64) -> Option<&'a [u8]> {
    Some(table.get(key).as_string()?.as_bytes())
}

/// Writes `text` at the front of `out` and moves past it. The last separator finds no room.
#[inline(always)]
fn write(out: &mut &mut [u8], text: &[u8]) {
    match out.split_off_mut(..text.len()) {
        Some([slot]) => *slot = text[0],
        Some(slots) => slots.copy_from_slice(text),
        None => {}
    }
}

struct Joiner {
    out: Buffer,
    /// The key to add next, if any is left.
    next: Option<i64>,
    last: i64,
}

impl Joiner {
    /// Adds elements up to one that is missing, and returns its key.
    fn add_present(&mut self, cx: &Context<'_>) -> Result<Option<i64>> {
        if let Some(table) = cx.arg(1).as_table() {
            let separator = separator(cx);
            while let Some(key) = self.next
                && let value = table.get(key)
                && !value.is_nil()
            {
                self.add(cx, key, value, separator)?;
            }
        }
        Ok(self.next)
    }

    /// Adds an element and moves on. On an error nothing has changed.
    #[inline(always)]
    fn add(
        &mut self,
        cx: &Context<'_>,
        key: i64,
        value: TValue<'_, '_>,
        separator: &[u8],
    ) -> Result<()> {
        let mut digits = None;
        let Some(text) = text_of(value, &mut digits) else {
            let name = value.type_of().name();
            return Err(
                cx.error(format!("invalid value ({name}) at index {key} in table for 'concat'"))
            );
        };
        cx.charge(2)?;
        self.out.with_room(cx, text.len() + separator.len())?;
        self.out.append(cx, text)?;
        self.next = (key < self.last).then(|| key + 1);
        self.out.append(cx, if key < self.last { separator } else { &[] })
    }
}
