//! Stack tracebacks, in the reference's words.

use lua_vm::{Activation, Context, Level, Result, Return, Thread};

use super::optional_thread;
use crate::support::{BYTES_PER_UNIT, join, opt_int};
use crate::system::c_string;

/// How many levels are shown before and after the gap in a long traceback.
const INNER_LEVELS: usize = 10;
const OUTER_LEVELS: usize = 11;

/// The text of `debug.traceback` for `thread`, from `stack traceback:` on.
///
/// It starts at `level`, where 0 is the innermost function. The middle of a deep stack is left out.
#[doc(alias = "luaL_traceback")]
pub fn traceback<'a, 's>(cx: &'a Context<'s>, thread: Thread<'a, 's>, level: usize) -> Vec<u8> {
    let mut text = b"stack traceback:".to_vec();
    let describe = |text: &mut Vec<u8>, levels: std::ops::Range<usize>| {
        levels
            .filter_map(|level| cx.frame(thread, level))
            .for_each(|frame| describe(cx, frame, text));
    };
    let depth = cx.depth(thread);
    let hidden = depth.saturating_sub(level).saturating_sub(INNER_LEVELS + OUTER_LEVELS);
    if hidden <= 1 {
        describe(&mut text, level..depth);
        return text;
    }
    describe(&mut text, level..level + INNER_LEVELS);
    text.extend_from_slice(b"\n\t...");
    if cx.level() >= Level::Lua54 {
        // The reference counts one short.
        text.extend_from_slice(format!("\t(skipping {} levels)", hidden - 1).as_bytes());
    }
    describe(&mut text, depth - OUTER_LEVELS..depth);
    text
}

fn describe<'a, 's>(cx: &'a Context<'s>, frame: Activation<'a, 's>, text: &mut Vec<u8>) {
    // A name may be as long as a script likes. One that does not fit in memory is left out.
    let mut add = |parts: &[&[u8]]| {
        for part in parts {
            if text.try_reserve(part.len()).is_ok() {
                text.extend_from_slice(part);
            }
        }
    };
    let prototype = cx.prototype(frame.function());
    let source = prototype.map_or_else(|| b"[C]".to_vec(), |prototype| prototype.short_source());
    let line = frame.current_line().filter(|&line| line > 0).map(|line| format!("{line}:"));
    add(&[b"\n\t", &source, b":", line.unwrap_or_default().as_bytes(), b" in "]);
    let name =
        cx.global_name(frame.function()).map(|name| ("function", name)).or_else(|| frame.name());
    match (name, prototype.map(|prototype| prototype.first_line)) {
        (Some((kind, name)), _) => add(&[kind.as_bytes(), b" '", c_string(&name), b"'"]),
        (None, Some(0)) => add(&[b"main chunk"]),
        (None, Some(line)) => add(&[b"function <", &source, format!(":{line}>").as_bytes()]),
        (None, None) => add(&[b"?"]),
    }
    if frame.is_tail_call() {
        add(&[b"\n\t(...tail calls...)"]);
    }
}

pub(super) fn traceback_function(cx: &mut Context<'_>) -> Result<Return> {
    let (thread, first) = optional_thread(cx);
    let message = cx.to_text(cx.arg(first))?;
    if message.is_none() && !cx.arg(first).is_nil() {
        return cx.ret(cx.arg(first));
    }
    let level = opt_int(cx, first + 1, (thread == cx.current_thread()).into())?;
    let text = traceback(cx, thread, level.try_into().unwrap_or(usize::MAX));
    cx.charge((message.map_or(0, |it| it.as_bytes().len()) + text.len()) / BYTES_PER_UNIT)?;
    match message {
        Some(message) => cx.ret(join(cx, &[c_string(message.as_bytes()), b"\n", &text])?),
        None => cx.ret(cx.new_string(text)?),
    }
}
