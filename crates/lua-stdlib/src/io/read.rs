//! `read` and `lines`.
//!
//! A string is made straight from the stream's buffer. What has been read cannot be read again, so if
//! the heap has no room, the bytes are set aside while it is collected.

use std::borrow::Cow;
use std::io;
use std::rc::Rc;

use lua_vm::{Context, Native, Number, OutOfMemory, Result, Return, TValue};

use super::file::{File, check_open};
use crate::outcome::{describe, fail};
use crate::system::files::Handle;
use crate::system::stream::Newline;

/// The most formats that `lines` takes.
const MAX_FORMATS: usize = 250;

/// The iterator's upvalues. Its formats follow.
const FILE: usize = 0;
const CLOSES_FILE: usize = 1;
const FORMAT_COUNT: usize = 2;

static ITERATOR: Native = Native::new(next_line);

#[derive(Clone, Copy)]
enum Format {
    Line(Newline),
    Numeral,
    All,
    Bytes(usize),
}

pub(super) fn read(cx: &mut Context<'_>) -> Result<Return> {
    let handle = Rc::clone(&check_open(cx)?.handle);
    read_arguments(cx, &handle, 2)
}

/// Returns a value for each of the formats from position `first` on.
pub(super) fn read_arguments(
    cx: &mut Context<'_>,
    handle: &Handle,
    first: usize,
) -> Result<Return> {
    match push_values(cx, handle, first)? {
        Ok(count) => Ok(Return::top(count)),
        Err(error) => heed_signal(cx, &error).and_then(|()| fail(cx, &error, None)),
    }
}

/// Has the host polled if a signal cut a read short, before the script takes that for the end of its input.
fn heed_signal(cx: &Context<'_>, error: &io::Error) -> Result<()> {
    const POLL_INTERVAL: usize = 4096;
    cx.charge(if error.kind() == io::ErrorKind::Interrupted { POLL_INTERVAL } else { 0 })
}

/// Pushes a value for each format, up to and with the first nil, and counts them.
#[inline]
fn push_values(cx: &mut Context<'_>, handle: &Handle, first: usize) -> Result<io::Result<usize>> {
    let last = cx.top();
    if last < first {
        return Ok(push_value(cx, handle, Format::Line(Newline::Drop))?.map(|()| 1));
    }
    if !cx.try_reserve(last)? {
        return Err(cx.error("stack overflow (too many arguments)"));
    }
    for position in first..=last {
        if let Err(error) = push_value(cx, handle, check_format(cx, position)?)? {
            return Ok(Err(error));
        }
        if cx.peek().is_nil() {
            break;
        }
    }
    Ok(Ok(cx.top() - last))
}

fn check_format(cx: &Context<'_>, position: usize) -> Result<Format> {
    if cx.arg(position).as_number().is_some() {
        // The reference takes a negative count for a huge one, and fails to make room for it.
        return Ok(Format::Bytes(cx.check_integer(position)?.try_into().map_err(|_| OutOfMemory)?));
    }
    let text = cx.check_bytes(position)?;
    match text.strip_prefix(b"*").unwrap_or(text).first() {
        Some(b'l') => Ok(Format::Line(Newline::Drop)),
        Some(b'L') => Ok(Format::Line(Newline::Keep)),
        Some(b'n') => Ok(Format::Numeral),
        Some(b'a') => Ok(Format::All),
        _ => Err(cx.arg_error(position, "invalid format")),
    }
}

#[inline]
fn push_value(cx: &mut Context<'_>, handle: &Handle, format: Format) -> Result<io::Result<()>> {
    // A string of this length cannot be made, so there is no use in reading further.
    let limit = cx.memory_limit().map_or(usize::MAX, |limit| limit.saturating_add(1));
    let mut stream = handle.lock();
    let bytes = match format {
        Format::Line(newline) => stream.read_line(newline, limit),
        Format::All => stream.read_up_to(limit).map(Some),
        Format::Bytes(0) => {
            stream.available().map(|rest| (!rest.is_empty()).then_some(Cow::Borrowed(&[][..])))
        }
        Format::Bytes(count) => {
            stream.read_up_to(count.min(limit)).map(|bytes| (!bytes.is_empty()).then_some(bytes))
        }
        Format::Numeral => {
            return match stream.read_numeral() {
                Ok(numeral) => cx.push(Number::parse(numeral.text())).map(Ok),
                Err(error) => Ok(Err(error)),
            };
        }
    };
    let bytes = match bytes {
        Ok(Some(bytes)) => bytes,
        Ok(None) => return cx.push(TValue::NIL).map(Ok),
        Err(error) => return Ok(Err(error)),
    };
    if let Ok(string) = cx.new_string(&bytes) {
        return cx.push(string).map(Ok);
    }
    let bytes = bytes.into_owned();
    drop(stream);
    cx.push_string(&bytes).map(Ok)
}

pub(super) fn lines(cx: &mut Context<'_>) -> Result<Return> {
    check_open(cx)?;
    push_iterator(cx, false)?;
    Ok(Return::top(1))
}

/// Pushes an iterator over the first argument, with the others as its formats.
pub(super) fn push_iterator(cx: &mut Context<'_>, closes_file: bool) -> Result<()> {
    let count = cx.top() - 1;
    if count > MAX_FORMATS {
        return Err(cx.arg_error(MAX_FORMATS + 2, "too many arguments"));
    }
    cx.retry(|cx| {
        let mut upvalues = vec![cx.arg(1), closes_file.into(), (count as i64).into()];
        upvalues.extend((2..=cx.top()).map(|position| cx.arg(position)));
        cx.push(cx.new_closure(&ITERATOR, &upvalues)?)
    })
}

fn next_line(cx: &mut Context<'_>) -> Result<Return> {
    let file = File::of(cx.upvalue(FILE)).filter(|file| file.is_open());
    let handle = Rc::clone(&file.ok_or_else(|| cx.error("file is already closed"))?.handle);
    cx.set_top(1)?;
    let count =
        cx.upvalue(FORMAT_COUNT).as_integer().map_or(0, |count| (count as usize).min(MAX_FORMATS));
    (1..=count).try_for_each(|index| cx.push(cx.upvalue(FORMAT_COUNT + index)))?;
    match push_values(cx, &handle, 2)? {
        Ok(count) if count > 1 || !cx.peek().is_nil() => return Ok(Return::top(count)),
        Ok(_) => {}
        Err(error) => {
            heed_signal(cx, &error)?;
            return Err(cx.error(describe(&error)?));
        }
    }
    if let Some(file) = File::of(cx.upvalue(FILE)).filter(|_| cx.upvalue(CLOSES_FILE).is_truthy()) {
        file.close_quietly();
    }
    Ok(Return::NONE)
}
