//! Sets of bytes, which is what every class and bracket expression compiles to.
//!
//! Classes are those of the C locale: no byte above 127 belongs to any.

use std::ops::{BitAnd, BitOr, Not};

/// A set of bytes, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ByteSet([u64; 4]);

impl ByteSet {
    pub(super) const EMPTY: ByteSet = ByteSet([0; 4]);
    pub(super) const ALL: ByteSet = ByteSet([u64::MAX; 4]);

    pub(super) fn single(byte: u8) -> ByteSet {
        let mut set = ByteSet::EMPTY;
        set.0[usize::from(byte / 64)] = 1 << (byte % 64);
        set
    }

    /// The bytes from `first` to `last`; empty if they are the wrong way round.
    pub(super) fn range(first: u8, last: u8) -> ByteSet {
        let below = |limit: u32| {
            ByteSet(
                [0, 64, 128, 192].map(|base| !u64::MAX.unbounded_shl(limit.saturating_sub(base))),
            )
        };
        below(u32::from(last) + 1) & !below(first.into())
    }

    /// The class that `%` and `letter` name, if they name one.
    pub(super) fn class(letter: u8) -> Option<ByteSet> {
        let range = ByteSet::range;
        let letters = || range(b'a', b'z') | range(b'A', b'Z');
        let set = match letter.to_ascii_lowercase() {
            b'a' => letters(),
            b'c' => range(0, 31) | ByteSet::single(127),
            b'd' => range(b'0', b'9'),
            b'g' => range(b'!', b'~'),
            b'l' => range(b'a', b'z'),
            b'p' => range(b'!', b'~') & !(letters() | range(b'0', b'9')),
            b's' => range(b'\t', b'\r') | ByteSet::single(b' '),
            b'u' => range(b'A', b'Z'),
            b'w' => letters() | range(b'0', b'9'),
            b'x' => range(b'0', b'9') | range(b'a', b'f') | range(b'A', b'F'),
            b'z' => ByteSet::single(0),
            _ => return None,
        };
        Some(if letter.is_ascii_uppercase() { !set } else { set })
    }

    #[inline]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    /// Removes the lowest member and returns it.
    fn pop(&mut self) -> Option<u8> {
        let (word, base) =
            self.0.iter_mut().zip([0, 64, 128, 192]).find(|(word, _)| **word != 0)?;
        let bit = word.trailing_zeros() as u8;
        *word &= *word - 1;
        Some(base + bit)
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;

    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl Not for ByteSet {
    type Output = ByteSet;

    fn not(self) -> ByteSet {
        ByteSet(self.0.map(|word| !word))
    }
}

/// A set together with the quickest way to pass over a run of its members.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scanner {
    pub(super) set: ByteSet,
    stops: Stops,
}

/// The bytes that end a run, when they are few enough for a vectorised search.
#[derive(Clone, Copy, Debug)]
enum Stops {
    Many,
    None,
    One(u8),
    Two(u8, u8),
    Three(u8, u8, u8),
}

impl Scanner {
    pub(super) fn new(set: ByteSet) -> Scanner {
        let mut others = !set;
        let stops = match [(); 4].map(|()| others.pop()) {
            [None, ..] => Stops::None,
            [Some(a), None, ..] => Stops::One(a),
            [Some(a), Some(b), None, _] => Stops::Two(a, b),
            [Some(a), Some(b), Some(c), None] => Stops::Three(a, b, c),
            _ => Stops::Many,
        };
        Scanner { set, stops }
    }

    /// The first position from `at` that holds no member, or the subject's length.
    #[inline(always)]
    pub(super) fn skip(&self, subject: &[u8], mut at: usize) -> usize {
        if !matches!(self.stops, Stops::Many) {
            return self.search(subject, at);
        }
        while subject.get(at).is_some_and(|&byte| self.set.contains(byte)) {
            at += 1;
        }
        at
    }

    fn search(&self, subject: &[u8], at: usize) -> usize {
        let rest = &subject[at..];
        let found = match self.stops {
            Stops::One(a) => memchr::memchr(a, rest),
            Stops::Two(a, b) => memchr::memchr2(a, b, rest),
            Stops::Three(a, b, c) => memchr::memchr3(a, b, c, rest),
            Stops::None | Stops::Many => None,
        };
        at + found.unwrap_or(rest.len())
    }
}
