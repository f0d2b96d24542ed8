//! Lua patterns, over byte slices.
//!
//! A pattern is parsed, compiled to a list of steps, and cached, so a call pays for matching
//! alone. The result is always that of a plain backtracking matcher that reads the pattern as it
//! goes, down to which errors are raised and when.

mod cache;
mod compile;
mod matcher;
mod parse;
mod plain;
mod set;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::ops::Range;

pub(crate) use cache::{Compiled, cached, compile, compiled};
use compile::Step;
pub(crate) use matcher::Matcher;
use parse::CaptureKinds;
pub(crate) use plain::{find_plain, is_plain, lacks_prefix};
use set::Scanner;

const MAX_CAPTURES: usize = 32;
/// How many choices a match may hold open at once.
const MAX_DEPTH: usize = 200;

/// A compiled pattern.
#[derive(Debug)]
pub(crate) struct Pattern {
    steps: Vec<Step>,
    anchored: bool,
    /// Passes over bytes on which no match can start.
    skip: Scanner,
    /// Passes over the starts that a failed attempt has ruled out.
    leading_run: Option<Scanner>,
    captures: CaptureKinds,
    /// Where the captures of the latest match start and end. They live here so that a call has
    /// nothing to set up, and must be read before anything else can use the pattern.
    marks: Box<[Cell<usize>]>,
}

/// What a leading `^` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caret {
    Anchors,
    /// In `string.gmatch`, it is an ordinary character.
    Literal,
}

/// The extent of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Match {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// A captured value. Offsets count from zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Capture {
    Text(Range<usize>),
    Position(usize),
}

impl Pattern {
    #[inline]
    pub(crate) fn is_anchored(&self) -> bool {
        self.anchored
    }

    #[inline]
    pub(crate) fn capture_count(&self) -> usize {
        self.captures.count.into()
    }

    /// Capture `index` of `latest`, the pattern's most recent match. If the pattern has no
    /// captures, the whole match stands in for the first.
    #[inline(always)]
    pub(crate) fn capture(&self, index: usize, latest: Match) -> Result<Capture, PatternError> {
        if index >= self.capture_count() {
            match index {
                0 => Ok(Capture::Text(latest.start..latest.end)),
                _ => Err(PatternError::InvalidCaptureIndex(index as u8 + 1)),
            }
        } else if self.captures.unfinished >> index & 1 != 0 {
            Err(PatternError::UnfinishedCapture)
        } else if self.captures.positions >> index & 1 != 0 {
            Ok(Capture::Position(self.span(index).start))
        } else {
            Ok(Capture::Text(self.span(index)))
        }
    }

    #[inline]
    fn span(&self, index: usize) -> Range<usize> {
        self.marks[2 * index].get()..self.marks[2 * index + 1].get()
    }
}

/// Why matching ended without an answer. It displays as Lua's message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PatternError {
    #[error("malformed pattern (ends with '%')")]
    EndsWithEscape,
    #[error("malformed pattern (missing ']')")]
    MissingBracket,
    #[error("malformed pattern (missing arguments to '%b')")]
    MissingBalanceArguments,
    #[error("missing '[' after '%f' in pattern")]
    MissingFrontierSet,
    #[error("invalid pattern capture")]
    UnopenedCapture,
    #[error("unfinished capture")]
    UnfinishedCapture,
    #[error("invalid capture index %{0}")]
    InvalidCaptureIndex(u8),
    #[error("too many captures")]
    TooManyCaptures,
    #[error("pattern too complex")]
    TooComplex,
    /// The meter said to stop.
    #[error("interrupted")]
    Stopped(lua_vm::Error),
}
