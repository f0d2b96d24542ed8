//! The compiled patterns that a thread used last.
//!
//! A compiled pattern depends on nothing but its text, so all the states of a thread share one
//! cache, whose size is bounded. It is keyed by content: a pattern that a program builds afresh
//! each time is found too, and nothing here keeps a Lua string alive.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use lua_vm::{Context, Result};

use super::{Caret, Pattern};
use crate::loan::Loan;

const SET_BITS: u32 = 7;
/// Longer patterns all compete for one set, which bounds the cache's memory.
const ORDINARY_LENGTH: usize = 256;
/// Longer patterns are not kept, and count against the state's memory while they are in use.
const MAX_LENGTH: usize = 8192;

type Set = [Option<Rc<Compiled>>; 2];

thread_local! {
    static CACHE: RefCell<[Set; 1 << SET_BITS]> =
        const { RefCell::new([const { [None, None] }; 1 << SET_BITS]) };
}

/// A pattern, with what the cache knows it by.
pub(crate) struct Compiled {
    pattern: Pattern,
    key: Key,
    /// The bytes that the key leaves out.
    middle: Vec<u8>,
    _loan: Loan,
}

impl Deref for Compiled {
    type Target = Pattern;

    #[inline]
    fn deref(&self) -> &Pattern {
        &self.pattern
    }
}

/// The two ends of a pattern's text, which are all of it for up to 16 bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    head: u64,
    tail: u64,
    length: usize,
    caret: Caret,
}

impl Key {
    /// The key of `source`, and the bytes that it leaves out.
    #[inline(always)]
    fn new(source: &[u8], caret: Caret) -> (Key, &[u8]) {
        let (length, mut middle) = (source.len(), &[][..]);
        let (head, tail) = if let Some((head, tail)) = source.first_chunk().zip(source.last_chunk())
        {
            middle = source.get(8..length - 8).unwrap_or_default();
            (u64::from_le_bytes(*head), u64::from_le_bytes(*tail))
        } else if let Some((head, tail)) = source.first_chunk().zip(source.last_chunk()) {
            (u32::from_le_bytes(*head).into(), u32::from_le_bytes(*tail).into())
        } else if let Some((head, tail)) = source.first_chunk().zip(source.last_chunk()) {
            (u16::from_le_bytes(*head).into(), u16::from_le_bytes(*tail).into())
        } else {
            (source.first().map_or(0, |&byte| byte.into()), 0)
        };
        (Key { head, tail, length, caret }, middle)
    }

    #[inline(always)]
    fn set(&self, middle: &[u8]) -> usize {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut hash = mix(mix(0, self.head), self.tail);
        if self.length > ORDINARY_LENGTH {
            return 0;
        } else if !middle.is_empty() {
            let (words, bytes) = middle.as_chunks();
            hash = words.iter().fold(hash, |hash, word| mix(hash, u64::from_le_bytes(*word)));
            hash = bytes.iter().fold(hash, |hash, &byte| mix(hash, byte.into()));
        }
        (hash >> (u64::BITS - SET_BITS)) as usize
    }
}

/// The compiled form of `source`.
#[inline(always)]
pub(crate) fn compiled(cx: &Context<'_>, source: &[u8], caret: Caret) -> Result<Rc<Compiled>> {
    cached(source, caret).map_or_else(|| compile(cx, source, caret), Ok)
}

/// The compiled form of `source`, if it is at hand.
#[inline(always)]
pub(crate) fn cached(source: &[u8], caret: Caret) -> Option<Rc<Compiled>> {
    let (key, middle) = Key::new(source, caret);
    let set = key.set(middle);
    let is_it = |entry: &Compiled| entry.key == key && (key.length <= 16 || entry.middle == middle);
    // Closures this small let the access to the thread's storage be inlined.
    let way = |way: usize| CACHE.try_with(|cache| cache.borrow()[set][way].clone()).ok().flatten();
    match way(0) {
        Some(entry) if is_it(&entry) => Some(entry),
        _ => way(1).filter(|entry| is_it(entry)),
    }
}

/// Compiles `source`, and keeps it for next time.
#[cold]
pub(crate) fn compile(cx: &Context<'_>, source: &[u8], caret: Caret) -> Result<Rc<Compiled>> {
    cx.charge(source.len())?;
    let (key, middle) = Key::new(source, caret);
    let (kept, mut loan) = (source.len() <= MAX_LENGTH, Loan::default());
    if !kept {
        loan.raise_to(cx, source.len().saturating_mul(Pattern::BYTES_PER_SOURCE_BYTE))?;
    }
    let entry = Rc::new(Compiled {
        pattern: Pattern::compile(source, caret)?,
        key,
        middle: if kept { middle.to_vec() } else { Vec::new() },
        _loan: loan,
    });
    if kept {
        // A finalizer may run while the thread is ending, when there is no cache to keep it in.
        let _ = CACHE.try_with(|cache| {
            let [newer, older] = &mut cache.borrow_mut()[key.set(middle)];
            *older = newer.replace(entry.clone());
        });
    }
    Ok(entry)
}
