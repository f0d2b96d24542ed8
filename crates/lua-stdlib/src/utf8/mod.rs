//! The `utf8` library.

mod codec;

use lua_vm::{Context, Error, Level, Native, Result, Return, TValue, Table};

use crate::buffer::Buffer;
use crate::string::absolute;
use crate::support::{BYTES_PER_UNIT, new_library, set};
use codec::{MAX_LENGTH, Repertoire, is_continuation};

const INVALID: &str = "invalid UTF-8 code";

static FUNCTIONS: [(&str, Native); 5] = [
    ("offset", Native::pure(offset)),
    ("codepoint", Native::pure(codepoint)),
    ("char", Native::pure(char)),
    ("len", Native::pure(len)),
    ("codes", Native::pure(codes)),
];

static STEP_SCALARS: Native = Native::new(|cx| step(cx, Repertoire::Scalars));
static STEP_CODE_POINTS: Native = Native::new(|cx| step(cx, Repertoire::CodePoints));
static STEP_EXTENDED: Native = Native::new(|cx| step(cx, Repertoire::Extended));

/// Makes the library.
pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let utf8 = new_library(cx, &[&FUNCTIONS], 1)?;
    let pattern = match cx.level() {
        Level::Lua53 => b"[\0-\x7f\xc2-\xf4][\x80-\xbf]*",
        _ => b"[\0-\x7f\xc2-\xfd][\x80-\xbf]*",
    };
    set(cx, utf8, "charpattern", cx.new_string(pattern)?)?;
    Ok(utf8)
}

#[inline]
fn repertoire(cx: &Context<'_>, lax: bool) -> Repertoire {
    match cx.level() {
        Level::Lua53 => Repertoire::CodePoints,
        _ if lax => Repertoire::Extended,
        _ => Repertoire::Scalars,
    }
}

/// The error for a position outside the string. Lua 5.3 has several words for the limit.
#[cold]
fn outside(cx: &Context<'_>, argument: usize, what: &str, limit_53: &str) -> Error {
    let limit = if cx.level() == Level::Lua53 { limit_53 } else { "bounds" };
    cx.arg_error(argument, format!("{what}out of {limit}"))
}

fn char(cx: &mut Context<'_>) -> Result<Return> {
    let (repertoire, mut out) = (repertoire(cx, true), Buffer::new());
    cx.charge(cx.top())?;
    for position in 1..cx.top() + 1 {
        let code = u32::try_from(cx.check_integer(position)?).ok();
        let code = code.filter(|&code| repertoire.contains(code));
        let code = code.ok_or_else(|| cx.arg_error(position, "value out of range"))?;
        out.append(cx, codec::encode(code, &mut [0; MAX_LENGTH]))?;
    }
    cx.ret(out.finish(cx)?)
}

fn len(cx: &mut Context<'_>) -> Result<Return> {
    let text = cx.check_bytes(1)?;
    let first = absolute(cx.opt_integer(2)?.unwrap_or(1), text.len());
    let last = absolute(cx.opt_integer(3)?.unwrap_or(-1), text.len());
    let rest = text.get(first.wrapping_sub(1)..);
    let rest = rest.ok_or_else(|| outside(cx, 2, "initial position ", "string"))?;
    if last > text.len() {
        return Err(outside(cx, 3, "final position ", "string"));
    }
    let limit = (last + 1).saturating_sub(first);
    cx.charge(limit / BYTES_PER_UNIT)?;
    match repertoire(cx, cx.arg(4).is_truthy()).count(rest, limit) {
        Ok(count) => cx.ret(count as i64),
        Err(offset) => cx.ret_all([TValue::NIL, ((first + offset) as i64).into()]),
    }
}

fn codepoint(cx: &mut Context<'_>) -> Result<Return> {
    let text = cx.check_bytes(1)?;
    let first = cx.opt_integer(2)?.unwrap_or(1);
    let last = absolute(cx.opt_integer(3)?.unwrap_or(first), text.len());
    let start = absolute(first, text.len()).checked_sub(1);
    let mut at = start.ok_or_else(|| outside(cx, 2, "", "range"))?;
    if last > text.len() {
        return Err(outside(cx, 3, "", "range"));
    }
    let (repertoire, most) = (repertoire(cx, cx.arg(4).is_truthy()), last.saturating_sub(at));
    if !cx.try_reserve(most)? {
        return Err(cx.error("stack overflow (string slice too long)"));
    }
    cx.charge(most)?;
    let mut count = 0;
    while at < last {
        let (code, length) = repertoire.decode(&text[at..]).ok_or_else(|| cx.error(INVALID))?;
        cx.push(i64::from(code))?;
        (at, count) = (at + length, count + 1);
    }
    Ok(Return::top(count))
}

fn offset(cx: &mut Context<'_>) -> Result<Return> {
    let (text, count) = (cx.check_bytes(1)?, cx.check_integer(2)?);
    let default = if count >= 0 { 1 } else { text.len() as i64 + 1 };
    let from = absolute(cx.opt_integer(3)?.unwrap_or(default), text.len()).wrapping_sub(1);
    if from > text.len() {
        return Err(outside(cx, 3, "position ", "range"));
    }
    if count != 0 && continues_at(text, from) {
        return Err(cx.error("initial position is a continuation byte"));
    }
    // Both ends of the string count as the start of a character, whatever is there.
    let starts = |at: &usize| *at == 0 || !continues_at(text, *at);
    let skipped = usize::try_from(count.unsigned_abs().saturating_sub(1)).unwrap_or(usize::MAX);
    let (found, end) = match count {
        1.. => ((from..text.len() + 1).filter(starts).nth(skipped), text.len()),
        0 => ((0..from + 1).rfind(starts), 0),
        _ => ((0..from).rev().filter(starts).nth(skipped), 0),
    };
    cx.charge(found.unwrap_or(end).abs_diff(from) / 4)?;
    cx.ret(found.map(|at| at as i64 + 1))
}

fn codes(cx: &mut Context<'_>) -> Result<Return> {
    let string = cx.check_string(1)?;
    let step = match repertoire(cx, cx.arg(2).is_truthy()) {
        Repertoire::CodePoints => &STEP_CODE_POINTS,
        _ if continues_at(string.as_bytes(), 0) => return Err(cx.arg_error(1, INVALID)),
        Repertoire::Scalars => &STEP_SCALARS,
        Repertoire::Extended => &STEP_EXTENDED,
    };
    cx.ret_all([cx.native(step).into(), string.into(), 0.into()])
}

/// The iterator of `utf8.codes`. Its control value is the position of the last character given.
#[inline(always)]
fn step(cx: &Context<'_>, repertoire: Repertoire) -> Result<Return> {
    let text = cx.check_bytes(1)?;
    let previous = cx.arg(2).to_number().and_then(|number| number.to_integer()).unwrap_or(0);
    let is_53 = repertoire == Repertoire::CodePoints;
    let from = usize::try_from(previous).unwrap_or(if is_53 { 0 } else { usize::MAX });
    let mut at = from;
    while continues_at(text, at) && !(is_53 && from == 0) {
        at += 1;
    }
    if at - from > MAX_LENGTH {
        cx.charge((at - from) / 4)?;
    }
    if at >= text.len() {
        return Ok(Return::NONE);
    }
    match repertoire.decode(&text[at..]) {
        Some((code, length)) if !continues_at(text, at + length) => {
            cx.ret_all([(at as i64 + 1).into(), i64::from(code).into()])
        }
        _ => Err(cx.error(INVALID)),
    }
}

#[inline]
fn continues_at(text: &[u8], at: usize) -> bool {
    text.get(at).copied().is_some_and(is_continuation)
}
