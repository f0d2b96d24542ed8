//! A pattern's text to its elements.
//!
//! A pattern has no alternatives and no repeated groups, so a match that gets as far as some
//! element has passed every earlier one exactly once. Which captures are open there is therefore
//! known in advance, and so is any fault. A fault is reported only if a match reaches it, so it
//! is an element like the others, and the last.

use super::set::ByteSet;
use super::{MAX_CAPTURES, PatternError};

#[derive(Clone, Copy, Debug)]
pub(super) enum Element {
    Byte(u8),
    Set(ByteSet),
    Repeat(ByteSet, Quantifier),
    /// The start of the capture with this index, or all of a position capture.
    Open(u8),
    Close(u8),
    Balanced(u8, u8),
    Frontier(ByteSet),
    Backreference(u8),
    End,
    Fault(PatternError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantifier {
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    Some,
    /// `-`
    Lazy,
}

/// The kinds of a pattern's captures. Bit `i` of a mask describes capture `i`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CaptureKinds {
    pub(super) count: u8,
    pub(super) positions: u32,
    pub(super) unfinished: u32,
}

/// Yields the elements of a pattern whose `^`, if any, has been removed.
pub(super) struct Parser<'a> {
    rest: &'a [u8],
    pub(super) captures: CaptureKinds,
}

impl Iterator for Parser<'_> {
    type Item = Element;

    fn next(&mut self) -> Option<Element> {
        let (&first, rest) = self.rest.split_first()?;
        self.rest = rest;
        Some(self.element(first).unwrap_or_else(|fault| {
            self.rest = &[];
            Element::Fault(fault)
        }))
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a [u8]) -> Parser<'a> {
        Parser { rest: source, captures: CaptureKinds::default() }
    }

    fn element(&mut self, first: u8) -> Result<Element, PatternError> {
        Ok(match first {
            b'(' => self.open()?,
            b')' => self.close()?,
            b'$' if self.rest.is_empty() => Element::End,
            b'%' => self.escape()?,
            b'[' => {
                let set = self.brackets()?;
                self.quantified(set, Element::Set(set))
            }
            b'.' => self.quantified(ByteSet::ALL, Element::Set(ByteSet::ALL)),
            byte => self.quantified(ByteSet::single(byte), Element::Byte(byte)),
        })
    }

    fn take(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn take_if(&mut self, expected: u8) -> bool {
        self.rest.first() == Some(&expected) && self.take().is_some()
    }

    fn quantified(&mut self, set: ByteSet, once: Element) -> Element {
        let quantifier = match self.rest.first() {
            Some(b'?') => Quantifier::Optional,
            Some(b'*') => Quantifier::Any,
            Some(b'+') => Quantifier::Some,
            Some(b'-') => Quantifier::Lazy,
            _ => return once,
        };
        self.take();
        Element::Repeat(set, quantifier)
    }

    fn open(&mut self) -> Result<Element, PatternError> {
        let index = self.captures.count;
        if usize::from(index) == MAX_CAPTURES {
            return Err(PatternError::TooManyCaptures);
        }
        self.captures.count += 1;
        if self.take_if(b')') {
            self.captures.positions |= 1 << index;
        } else {
            self.captures.unfinished |= 1 << index;
        }
        Ok(Element::Open(index))
    }

    fn close(&mut self) -> Result<Element, PatternError> {
        let index =
            self.captures.unfinished.checked_ilog2().ok_or(PatternError::UnopenedCapture)?;
        self.captures.unfinished ^= 1 << index;
        Ok(Element::Close(index as u8))
    }

    fn escape(&mut self) -> Result<Element, PatternError> {
        Ok(match self.take().ok_or(PatternError::EndsWithEscape)? {
            b'b' => match (self.take(), self.take()) {
                (Some(open), Some(close)) => Element::Balanced(open, close),
                _ => return Err(PatternError::MissingBalanceArguments),
            },
            b'f' if self.take_if(b'[') => Element::Frontier(self.brackets()?),
            b'f' => return Err(PatternError::MissingFrontierSet),
            digit @ b'0'..=b'9' => self.backreference(digit - b'0')?,
            byte => match ByteSet::class(byte) {
                Some(set) => self.quantified(set, Element::Set(set)),
                None => self.quantified(ByteSet::single(byte), Element::Byte(byte)),
            },
        })
    }

    fn backreference(&self, number: u8) -> Result<Element, PatternError> {
        let CaptureKinds { count, positions, unfinished } = self.captures;
        let index = number.wrapping_sub(1);
        if index >= count || unfinished >> index & 1 != 0 {
            Err(PatternError::InvalidCaptureIndex(number))
        } else if positions >> index & 1 != 0 {
            // A position has no text to repeat.
            Ok(Element::Set(ByteSet::EMPTY))
        } else {
            Ok(Element::Backreference(index))
        }
    }

    /// The set that follows `[`.
    ///
    /// Its end is found before its members are read, and the two readings can disagree about an
    /// escape: `[a-%%]` is the range `a-%` and then `%]`. So the members include the bracket.
    fn brackets(&mut self) -> Result<ByteSet, PatternError> {
        let negated = self.take_if(b'^');
        let mut length = 0;
        loop {
            match self.rest.get(length).ok_or(PatternError::MissingBracket)? {
                b']' if length > 0 => break,
                b'%' => length += 2,
                _ => length += 1,
            }
        }
        let mut members;
        (members, self.rest) = self.rest.split_at(length + 1);
        let mut set = ByteSet::EMPTY;
        loop {
            let (more, width) = match *members {
                [b'%', byte, ..] => (ByteSet::class(byte).unwrap_or(ByteSet::single(byte)), 2),
                [first, b'-', last, _, ..] => (ByteSet::range(first, last), 3),
                [byte, _, ..] => (ByteSet::single(byte), 1),
                _ => return Ok(if negated { !set } else { set }),
            };
            set = set | more;
            members = &members[width..];
        }
    }
}
