//! `string.gsub`.
//!
//! The work is done in stretches under a shared borrow of the state, each of which goes on until
//! the end or until Lua code must run: a replacement function, or a table's `__index`. A stretch
//! commits its progress after every match, so one that runs out of memory can be run again.
//!
//! Text is copied only when a replacement follows it, so a subject in which nothing is replaced
//! is returned as it is.

use std::rc::Rc;

use lua_number::NumberBuffer;
use lua_vm::{Context, Result, Return, TValue, Type};

use super::pattern::{self, Capture, Caret, Compiled, Match};
use super::search::{capture_value, push_captures, raise, search};
use crate::buffer::Buffer;
use crate::support::{expected, text_of};

const SUBJECT: usize = 1;
const SOURCE: usize = 2;
const REPLACEMENT: usize = 3;
const LIMIT: usize = 4;

pub(super) fn gsub(cx: &mut Context<'_>) -> Result<Return> {
    let (pattern, limit) = cx.retry(prepare)?;
    let mut job = Substitution {
        pattern,
        limit,
        count: 0,
        previous_end: None,
        copied: None,
        out: Buffer::new(),
    };
    let mut answered = None;
    loop {
        answered = Some(match cx.retry(|cx| job.stretch(cx, &mut answered))? {
            Next::Finish => return Ok(Return::top(2)),
            Next::Call(found, arguments) => cx.call(arguments, Some(1)).map(|()| found)?,
            Next::Index(found) => cx.index().map(|()| found)?,
        });
    }
}

/// Checks the arguments, and returns the pattern and the most matches to replace.
#[inline]
fn prepare(cx: &Context<'_>) -> Result<(Rc<Compiled>, i64)> {
    cx.check_string(SUBJECT)?;
    let source = cx.check_bytes(SOURCE)?;
    let limit = cx.opt_integer(LIMIT)?.unwrap_or(i64::MAX);
    match cx.arg(REPLACEMENT).type_of() {
        Type::String | Type::Table | Type::Function => {}
        Type::Number => _ = cx.check_string(REPLACEMENT)?,
        _ => return Err(expected(cx, REPLACEMENT, "string/function/table")),
    }
    let pattern = pattern::compiled(cx, source, Caret::Anchors)?;
    let limit = if pattern.is_anchored() { limit.min(1) } else { limit };
    Ok((pattern, limit))
}

struct Substitution {
    pattern: Rc<Compiled>,
    limit: i64,
    count: i64,
    previous_end: Option<usize>,
    /// How much of the subject `out` stands for; `None` until something is replaced.
    copied: Option<usize>,
    out: Buffer,
}

/// How a stretch ends. The operands, or the results, are on the stack.
enum Next {
    Finish,
    Call(Match, usize),
    Index(Match),
}

impl Substitution {
    /// `answered` is the match, if any, whose replacement is on top of the stack.
    #[inline(never)]
    fn stretch(&mut self, cx: &Context<'_>, answered: &mut Option<Match>) -> Result<Next> {
        let subject = cx.check_bytes(SUBJECT)?;
        if subject.len() < answered.map(|found| found.end).or(self.previous_end).unwrap_or(0) {
            // Only `debug.setlocal` can do this.
            return Err(cx.arg_error(SUBJECT, "changed during substitution"));
        }
        if let Some(found) = *answered {
            self.replace_with_value(cx, subject, found, cx.peek())?;
            cx.pop();
            *answered = None;
        }
        let replacement = cx.arg(REPLACEMENT);
        if let Some(template) = replacement.as_string() {
            let template = template.as_bytes();
            let is_literal = !template.contains(&b'%');
            while let Some(found) = self.next_match(cx, subject)? {
                self.replace(cx, subject, found, |job| match is_literal {
                    true => job.out.append(cx, template),
                    false => job.expand(cx, subject, found, template),
                })?;
            }
        } else if let Some(table) = replacement.as_table() {
            while let Some(found) = self.next_match(cx, subject)? {
                let key = capture_value(cx, &self.pattern, subject, found, 0)?;
                let value = table.get(key);
                if value.is_nil() && table.metatable().is_some() {
                    cx.push(table)?;
                    cx.push(key)?;
                    return Ok(Next::Index(found));
                }
                self.replace_with_value(cx, subject, found, value)?;
            }
        } else if let Some(found) = self.next_match(cx, subject)? {
            cx.push(replacement)?;
            return Ok(Next::Call(found, push_captures(cx, &self.pattern, subject, found)?));
        }
        self.push_results(cx, subject)?;
        Ok(Next::Finish)
    }

    #[inline(always)]
    fn next_match(&self, cx: &Context<'_>, subject: &[u8]) -> Result<Option<Match>> {
        if self.count >= self.limit {
            return Ok(None);
        }
        search(cx, &self.pattern, subject, self.previous_end.unwrap_or(0), self.previous_end)
    }

    /// Puts what `write` appends in place of `found`. On an error nothing has changed.
    #[inline(always)]
    fn replace(
        &mut self,
        cx: &Context<'_>,
        subject: &[u8],
        found: Match,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let committed = self.out.len();
        self.out.append(cx, &subject[self.copied.unwrap_or(0)..found.start])?;
        write(self).inspect_err(|_| self.out.truncate(committed))?;
        self.copied = Some(found.end);
        self.pass(found);
        Ok(())
    }

    #[inline(always)]
    fn pass(&mut self, found: Match) {
        self.previous_end = Some(found.end);
        self.count += 1;
    }

    #[inline(always)]
    fn replace_with_value(
        &mut self,
        cx: &Context<'_>,
        subject: &[u8],
        found: Match,
        value: TValue<'_, '_>,
    ) -> Result<()> {
        let mut digits = None;
        let Some(text) = text_of(value, &mut digits) else {
            if value.is_truthy() {
                return Err(
                    cx.error(format!("invalid replacement value (a {})", value.type_of().name()))
                );
            }
            self.pass(found);
            return Ok(());
        };
        self.replace(cx, subject, found, |job| job.out.append(cx, text))
    }

    /// Appends `template` with its `%` escapes filled in.
    fn expand(
        &mut self,
        cx: &Context<'_>,
        subject: &[u8],
        found: Match,
        mut template: &[u8],
    ) -> Result<()> {
        cx.charge(template.len() / 2)?;
        while let Some(at) = template.iter().position(|&byte| byte == b'%') {
            self.out.append(cx, &template[..at])?;
            match template.get(at + 1) {
                Some(b'%') => self.out.append(cx, b"%")?,
                Some(b'0') => self.out.append(cx, &subject[found.start..found.end])?,
                Some(digit @ b'1'..=b'9') => {
                    match self.pattern.capture((digit - b'1').into(), found) {
                        Ok(Capture::Text(span)) => self.out.append(cx, &subject[span])?,
                        Ok(Capture::Position(offset)) => {
                            self.out.append(cx, NumberBuffer::new().integer(offset as i64 + 1))?;
                        }
                        Err(error) => return Err(raise(cx, error)),
                    }
                }
                _ => return Err(cx.error("invalid use of '%' in replacement string")),
            }
            template = &template[at + 2..];
        }
        self.out.append(cx, template)
    }

    #[inline]
    fn push_results(&mut self, cx: &Context<'_>, subject: &[u8]) -> Result<()> {
        if let Some(copied) = self.copied {
            self.out.append(cx, &subject[copied..])?;
            self.copied = Some(subject.len());
            cx.push(self.out.finish(cx)?)?;
        } else {
            cx.push(cx.arg(SUBJECT))?;
        }
        cx.push(self.count)
    }
}
