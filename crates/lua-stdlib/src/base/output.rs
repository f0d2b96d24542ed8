//! `print` and `warn`.
//!
//! `print` writes each value as soon as it has its text, and holds no lock while Lua code runs: a
//! `__tostring` may print too, or fail after the earlier values have appeared.

use std::cell::Cell;
use std::rc::Rc;

use lua_vm::{Context, Field, Level, Result, Return, TValue};

use super::TO_STRING;
use crate::options::Settings;
use crate::support::{BYTES_PER_UNIT, text_of};
use crate::system::{c_string, standard};

pub(super) fn print(cx: &mut Context<'_>) -> Result<Return> {
    let count = cx.top();
    // 5.3 converts with whatever the global `tostring` is.
    let mut has_converter = false;
    if cx.level() < Level::Lua54 {
        cx.push(cx.globals())?;
        cx.get_field(count + 1, "tostring")?;
        has_converter = cx.peek() != cx.native(&TO_STRING).into();
    }
    let mut digits = None;
    for position in 1..=count {
        if has_converter {
            cx.push(cx.arg(count + 2))?;
            cx.push(cx.arg(position))?;
            cx.call(1, Some(1))?;
        } else if is_plain(cx, cx.arg(position)) {
            cx.push(cx.arg(position))?;
        } else {
            cx.push_display(position)?;
        }
        let value = cx.pop();
        let Some(text) = text_of(value, &mut digits) else {
            return Err(cx.error("'tostring' must return a string to 'print'"));
        };
        cx.charge(1 + text.len() / BYTES_PER_UNIT)?;
        let output = Settings::of(cx).output.borrow();
        let mut output = output.lock();
        // Like the reference, `print` does not notice a failure to write.
        if position > 1 {
            let _ = output.write(b"\t");
        }
        let _ = output.write(text);
        if position == count {
            output.end_printed_line();
        }
    }
    if count == 0 {
        Settings::of(cx).output.borrow().lock().end_printed_line();
    }
    Ok(Return::NONE)
}

/// Whether `value` can be written without making a string for it.
fn is_plain<'a, 's>(cx: &'a Context<'s>, value: TValue<'a, 's>) -> bool {
    (value.as_string().is_some() || value.as_number().is_some())
        && cx.metafield(value, Field::ToString).is_nil()
}

pub(super) fn warn(cx: &mut Context<'_>) -> Result<Return> {
    // All are checked first, so that a mistake leaves no message half made.
    let count = cx.top().max(1);
    (1..=count).try_for_each(|position| cx.check_string(position).map(drop))?;
    for position in 1..=count {
        cx.warn(c_string(cx.check_bytes(position)?), position < count);
    }
    Ok(Return::NONE)
}

/// Sends the state's warnings to standard error, between the control messages `@on` and `@off`.
pub fn report_warnings(cx: &Context<'_>) {
    let is_on = Cell::new(false);
    let is_within_message = Cell::new(false);
    cx.set_warning_handler(Some(Rc::new(move |piece: &[u8], is_continued: bool| {
        let is_first = !is_within_message.replace(is_continued);
        match piece {
            // While warnings are off, the reference takes any last piece for a control message.
            [b'@', control @ ..] if !is_continued && (is_first || !is_on.get()) => match control {
                b"on" => is_on.set(true),
                b"off" => is_on.set(false),
                _ => {}
            },
            _ if is_on.get() => {
                let start: &[u8] = if is_first { b"Lua warning: " } else { b"" };
                let end: &[u8] = if is_continued { b"" } else { b"\n" };
                [start, piece, end].into_iter().for_each(standard::write_error);
            }
            _ => {}
        }
    })));
}
