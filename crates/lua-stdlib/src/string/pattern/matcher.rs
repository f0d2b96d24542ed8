//! Runs a compiled pattern over a subject.
//!
//! Only the steps that may backtrack recurse, to at most [`MAX_DEPTH`] levels. Marks need no
//! undoing, since a match that succeeds passes every one of them again.
//!
//! Work is added up as it is done and reported wherever a failure leads to another try. Between
//! two such points it is at most linear in the subject and the pattern.

use super::compile::Step;
use super::set::{ByteSet, Scanner};
use super::{MAX_DEPTH, Match, Pattern, PatternError};

/// How much work may be done before the meter hears of it.
const WORK_BETWEEN_REPORTS: usize = 4096;

/// Is told of work done, in bytes and steps, and fails if matching must stop.
pub(crate) type Meter<'a> = &'a dyn Fn(usize) -> lua_vm::Result<()>;

/// A pattern applied to one subject.
pub(crate) struct Matcher<'a> {
    pattern: &'a Pattern,
    subject: &'a [u8],
    meter: Meter<'a>,
    work: usize,
    /// Why the last [`Outcome::Aborted`] was returned. Kept here so that outcomes fit in registers.
    error: PatternError,
}

#[derive(Clone, Copy)]
enum Outcome {
    Matched(usize),
    Failed,
    Aborted,
}

impl Pattern {
    /// What [`Matcher::search`] would find, if that is plain without setting one up: an anchored
    /// pattern fails on its first byte, or the pattern is one class, alone or with `+`.
    #[inline(always)]
    pub(crate) fn glance(&self, subject: &[u8], start: usize) -> Option<Option<Match>> {
        if self.anchored {
            return self.skip.set.contains(*subject.get(start)?).then_some(None);
        }
        let run = match &self.steps[..] {
            [Step::Byte(_) | Step::Set(_)] => None,
            [Step::Run { least: 1, run }] => Some(run),
            _ => return None,
        };
        let start = self.skip.skip(subject, start);
        if start >= subject.len() {
            return Some(None);
        }
        Some(Some(Match { start, end: run.map_or(start + 1, |run| run.skip(subject, start + 1)) }))
    }
}

impl<'a> Matcher<'a> {
    #[inline]
    pub(crate) fn new(pattern: &'a Pattern, subject: &'a [u8], meter: Meter<'a>) -> Matcher<'a> {
        Matcher { pattern, subject, meter, work: 0, error: PatternError::TooComplex }
    }

    /// The work that the meter has not been told of.
    #[inline]
    pub(crate) fn unreported_work(&self) -> usize {
        self.work
    }

    /// The first match that starts at `start` or later and does not end at `previous_end`.
    ///
    /// `start` must not be past the subject's end.
    #[inline(always)]
    pub(crate) fn search(
        &mut self,
        mut start: usize,
        previous_end: Option<usize>,
    ) -> Result<Option<Match>, PatternError> {
        let Matcher { pattern, subject, .. } = *self;
        loop {
            if !pattern.anchored {
                start = self.scan(&pattern.skip, start);
            }
            match self.walk(&pattern.steps, start, 1) {
                Outcome::Matched(end) if Some(end) != previous_end => {
                    return Ok(Some(Match { start, end }));
                }
                Outcome::Aborted => return Err(self.error),
                _ if pattern.anchored => return Ok(None),
                Outcome::Matched(_) => {}
                Outcome::Failed => {
                    if let Some(run) = &pattern.leading_run {
                        start = self.scan(run, start);
                    }
                }
            }
            if start >= subject.len() {
                return Ok(None);
            }
            self.report()?;
            start += 1;
        }
    }

    /// Matches `steps` at `at`. It is inlined so that a search pays no call for each attempt.
    #[inline(always)]
    fn walk(&mut self, steps: &[Step], mut at: usize, depth: usize) -> Outcome {
        let subject = self.subject;
        let holds = |set: &ByteSet, at| subject.get(at).is_some_and(|&byte| set.contains(byte));
        let mut rest = steps.iter();
        while let Some(step) = rest.next() {
            self.work += 1;
            at = match *step {
                Step::Byte(byte) if subject.get(at) == Some(&byte) => at + 1,
                Step::Set(ref set) if holds(set, at) => at + 1,
                Step::End if at == subject.len() => at,
                Step::Byte(_) | Step::Set(_) | Step::End => return Outcome::Failed,
                Step::Literal { length, ref bytes } => {
                    // Literals are short and tend to differ early: a loop beats a call to `memcmp`.
                    let end = at + usize::from(length);
                    match subject.get(at..end) {
                        Some(text) if text.iter().zip(bytes).all(|(a, b)| a == b) => end,
                        _ => return Outcome::Failed,
                    }
                }
                Step::Run { least, ref run } => match self.scan(run, at) {
                    end if end - at >= least.into() => end,
                    _ => return Outcome::Failed,
                },
                Step::Take(ref set) => at + usize::from(holds(set, at)),
                Step::Mark(mark) => {
                    self.pattern.marks[usize::from(mark)].set(at);
                    at
                }
                Step::Greedy { least, ref run, ref follow } => match self.scan(run, at) {
                    end if end > at => {
                        let shortest = at + usize::from(least);
                        return self.greedy(rest.as_slice(), follow, shortest, end, depth);
                    }
                    _ if least > 0 => return Outcome::Failed,
                    _ => at,
                },
                Step::Lazy { ref set, ref pass } if holds(set, at) => {
                    return self.lazy(rest.as_slice(), set, pass, at, depth);
                }
                Step::Optional(ref set) if holds(set, at) => {
                    match self.attempt(rest.as_slice(), at + 1, depth) {
                        Outcome::Failed => at,
                        outcome => return outcome,
                    }
                }
                Step::Lazy { .. } | Step::Optional(_) => at,
                Step::Nest => return self.attempt(rest.as_slice(), at, depth),
                Step::Frontier(ref set) => {
                    let inside = |at| set.contains(subject.get(at).copied().unwrap_or(0));
                    if inside(at.wrapping_sub(1)) || !inside(at) {
                        return Outcome::Failed;
                    }
                    at
                }
                Step::Balanced(open, close) => match self.balanced(open, close, at) {
                    Some(end) => end,
                    None => return Outcome::Failed,
                },
                Step::Backreference(index) => match self.backreference(index, at) {
                    Some(end) => end,
                    None => return Outcome::Failed,
                },
                Step::Fault(fault) => return self.abort(fault),
            };
        }
        Outcome::Matched(at)
    }

    /// Matches `steps` one level deeper, as one of several tries.
    #[inline(never)]
    fn attempt(&mut self, steps: &[Step], at: usize, depth: usize) -> Outcome {
        if depth == MAX_DEPTH {
            return self.abort(PatternError::TooComplex);
        }
        if let Err(error) = self.report() {
            return self.abort(error);
        }
        self.walk(steps, at, depth + 1)
    }

    /// Tries `rest` at each position from `longest` down to `shortest`.
    #[inline(never)]
    fn greedy(
        &mut self,
        rest: &[Step],
        follow: &ByteSet,
        shortest: usize,
        longest: usize,
        depth: usize,
    ) -> Outcome {
        for at in (shortest..longest + 1).rev() {
            if self.subject.get(at).is_none_or(|&byte| follow.contains(byte)) {
                match self.attempt(rest, at, depth) {
                    Outcome::Failed => {}
                    outcome => return outcome,
                }
            }
        }
        Outcome::Failed
    }

    /// Tries `rest` at each position from `at` to the end of the run of `set`.
    #[inline(never)]
    fn lazy(
        &mut self,
        rest: &[Step],
        set: &ByteSet,
        pass: &Scanner,
        mut at: usize,
        depth: usize,
    ) -> Outcome {
        loop {
            at = self.scan(pass, at);
            match self.attempt(rest, at, depth) {
                Outcome::Failed if self.subject.get(at).is_some_and(|&byte| set.contains(byte)) => {
                    at += 1;
                }
                outcome => return outcome,
            }
        }
    }

    #[inline(never)]
    fn balanced(&mut self, open: u8, close: u8, at: usize) -> Option<usize> {
        let inside = self.subject[at..].strip_prefix(&[open])?;
        let mut unclosed = 1usize;
        let length = inside.iter().position(|&byte| {
            if byte == close {
                unclosed -= 1;
            } else if byte == open {
                unclosed += 1;
            }
            unclosed == 0
        });
        self.work += length.unwrap_or(inside.len());
        Some(at + length? + 2)
    }

    #[inline(never)]
    fn backreference(&mut self, index: u8, at: usize) -> Option<usize> {
        let text = &self.subject[self.pattern.span(index.into())];
        self.work += text.len();
        self.subject[at..].starts_with(text).then_some(at + text.len())
    }

    #[inline(always)]
    fn scan(&mut self, scanner: &Scanner, at: usize) -> usize {
        let end = scanner.skip(self.subject, at);
        self.work += end - at;
        end
    }

    #[inline(always)]
    fn report(&mut self) -> Result<(), PatternError> {
        if self.work < WORK_BETWEEN_REPORTS {
            return Ok(());
        }
        (self.meter)(std::mem::take(&mut self.work)).map_err(PatternError::Stopped)
    }

    #[cold]
    fn abort(&mut self, error: PatternError) -> Outcome {
        self.error = error;
        Outcome::Aborted
    }
}
