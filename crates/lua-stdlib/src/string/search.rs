//! `string.find`, `string.match` and `string.gmatch`, and what `string.gsub` shares with them.

use std::rc::Rc;

use lua_vm::{Context, Error, Level, Native, Result, Return, TValue};

use super::pattern::{self, Capture, Caret, Compiled, Match, Matcher, Pattern, PatternError};
use super::start_offset;
use crate::support::BYTES_PER_UNIT;

/// The matcher's steps and bytes in one unit of work.
const STEPS_PER_UNIT: usize = 4;

pub(super) fn find(cx: &mut Context<'_>) -> Result<Return> {
    let (subject, source) = (cx.check_bytes(1)?, cx.check_bytes(2)?);
    let start = start_offset(cx.opt_integer(3)?.unwrap_or(1), subject.len());
    let Some(rest) = subject.get(start..) else { return cx.ret(TValue::NIL) };
    if cx.arg(4).is_truthy() || pattern::is_plain(source) {
        let found = pattern::find_plain(rest, source);
        cx.charge((found.unwrap_or(rest.len()) + source.len()) / BYTES_PER_UNIT)?;
        let Some(offset) = found else { return cx.ret(TValue::NIL) };
        let start = (start + offset) as i64;
        return cx.ret_all([(start + 1).into(), (start + source.len() as i64).into()]);
    }
    let Some((pattern, found)) = search_once(cx, subject, source, start)? else {
        return cx.ret(TValue::NIL);
    };
    cx.push(found.start as i64 + 1)?;
    cx.push(found.end as i64)?;
    let count = pattern.capture_count();
    if count > 0 {
        push_captures(cx, &pattern, subject, found)?;
    }
    Ok(Return::top(2 + count))
}

pub(super) fn match_once(cx: &mut Context<'_>) -> Result<Return> {
    let (subject, source) = (cx.check_bytes(1)?, cx.check_bytes(2)?);
    let start = start_offset(cx.opt_integer(3)?.unwrap_or(1), subject.len());
    if start > subject.len() {
        return cx.ret(TValue::NIL);
    }
    match search_once(cx, subject, source, start)? {
        Some((pattern, found)) => push_captures(cx, &pattern, subject, found).map(Return::top),
        None => cx.ret(TValue::NIL),
    }
}

/// The first match of the pattern `source`, with the pattern that holds its captures.
#[inline(always)]
fn search_once(
    cx: &Context<'_>,
    subject: &[u8],
    source: &[u8],
    start: usize,
) -> Result<Option<(Rc<Compiled>, Match)>> {
    let pattern = match pattern::cached(source, Caret::Anchors) {
        Some(pattern) => pattern,
        None if pattern::lacks_prefix(&subject[start..], source) => {
            let scanned = if source.starts_with(b"^") { 0 } else { subject.len() - start };
            return cx.charge((scanned + source.len()) / BYTES_PER_UNIT).map(|()| None);
        }
        None => pattern::compile(cx, source, Caret::Anchors)?,
    };
    Ok(search(cx, &pattern, subject, start, None)?.map(|found| (pattern, found)))
}

// The upvalues of the function that `gmatch` returns.
const SUBJECT: usize = 0;
const SOURCE: usize = 1;
/// The offset at which the last match ended. Before the first, the complement of where to start.
const PROGRESS: usize = 2;

static GMATCH_STEP: Native = Native::pure(gmatch_step);

pub(super) fn gmatch(cx: &mut Context<'_>) -> Result<Return> {
    let (subject, source) = (cx.check_string(1)?, cx.check_string(2)?);
    let position = if cx.level() >= Level::Lua54 { cx.opt_integer(3)? } else { None };
    let start = start_offset(position.unwrap_or(1), subject.as_bytes().len()) as i64;
    cx.ret(cx.new_closure(&GMATCH_STEP, &[subject.into(), source.into(), (!start).into()])?)
}

fn gmatch_step(cx: &mut Context<'_>) -> Result<Return> {
    // The debug library can put anything in an upvalue.
    let (Some(subject), Some(source), Some(progress)) = (
        cx.upvalue(SUBJECT).as_string(),
        cx.upvalue(SOURCE).as_string(),
        cx.upvalue(PROGRESS).as_integer(),
    ) else {
        return Ok(Return::NONE);
    };
    let subject = subject.as_bytes();
    let previous_end = usize::try_from(progress).ok();
    let start = previous_end.unwrap_or(!progress as usize);
    if start > subject.len() {
        return Ok(Return::NONE);
    }
    let pattern = pattern::compiled(cx, source.as_bytes(), Caret::Literal)?;
    let Some(found) = search(cx, &pattern, subject, start, previous_end)? else {
        return Ok(Return::NONE);
    };
    let count = push_captures(cx, &pattern, subject, found)?;
    cx.set_upvalue(PROGRESS, found.end as i64);
    Ok(Return::top(count))
}

/// [`Matcher::search`], charged to the state's budget and with Lua's errors.
#[inline(always)]
pub(super) fn search(
    cx: &Context<'_>,
    pattern: &Pattern,
    subject: &[u8],
    start: usize,
    previous_end: Option<usize>,
) -> Result<Option<Match>> {
    let Some(found) = pattern.glance(subject, start) else {
        return run_matcher(cx, pattern, subject, start, previous_end);
    };
    if !pattern.is_anchored() {
        let scanned = found.map_or(subject.len(), |found| found.end) - start;
        cx.charge(scanned / STEPS_PER_UNIT + 1)?;
    }
    Ok(found)
}

#[inline(never)]
fn run_matcher(
    cx: &Context<'_>,
    pattern: &Pattern,
    subject: &[u8],
    start: usize,
    previous_end: Option<usize>,
) -> Result<Option<Match>> {
    let meter = |work| cx.charge(work / STEPS_PER_UNIT + 1);
    let mut matcher = Matcher::new(pattern, subject, &meter);
    let found = matcher.search(start, previous_end).map_err(|error| raise(cx, error))?;
    meter(matcher.unreported_work())?;
    Ok(found)
}

/// Pushes the captures of `found`, or the whole match if there are none, and returns how many.
#[inline(always)]
pub(super) fn push_captures(
    cx: &Context<'_>,
    pattern: &Pattern,
    subject: &[u8],
    found: Match,
) -> Result<usize> {
    let count = pattern.capture_count().max(1);
    for index in 0..count {
        cx.push(capture_value(cx, pattern, subject, found, index)?)?;
    }
    Ok(count)
}

#[inline(always)]
pub(super) fn capture_value<'a, 's>(
    cx: &'a Context<'s>,
    pattern: &Pattern,
    subject: &[u8],
    found: Match,
    index: usize,
) -> Result<TValue<'a, 's>> {
    Ok(match pattern.capture(index, found).map_err(|error| raise(cx, error))? {
        Capture::Text(span) => cx.new_string(&subject[span])?.into(),
        Capture::Position(offset) => (offset as i64 + 1).into(),
    })
}

#[cold]
pub(super) fn raise(cx: &Context<'_>, error: PatternError) -> Error {
    match error {
        PatternError::Stopped(error) => error,
        _ => cx.error(error.to_string()),
    }
}
