//! Every distinct name and literal of a chunk.
//!
//! A name is hashed once, when it is read. From then on it is a [`Symbol`], whose entry leads
//! straight to the variable that it denotes and to its place among a function's constants.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use lua_bytecode::Constant;
use lua_bytecode::raw::Meter;
use lua_number::Number;

use crate::error::{Fallible, Fault};
use crate::memory::{Map, grown_to, try_entry};

/// An interned name or string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    /// `_ENV`, which every pool interns first.
    pub const ENVIRONMENT: Symbol = Symbol(0);
}

/// A value known at compile time. It is never NaN or a negative zero, so `==` is identity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Literal {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Symbol),
}

impl Literal {
    pub fn is_truthy(self) -> bool {
        !matches!(self, Literal::Nil | Literal::Boolean(false))
    }

    pub fn number(self) -> Option<Number> {
        match self {
            Literal::Integer(value) => Some(Number::Integer(value)),
            Literal::Float(value) => Some(Number::Float(value)),
            _ => None,
        }
    }
}

impl From<Number> for Literal {
    fn from(number: Number) -> Literal {
        match number {
            Number::Integer(value) => Literal::Integer(value),
            Number::Float(value) => Literal::Float(value),
        }
    }
}

/// Where a literal was last listed among the constants of a function.
#[derive(Clone, Copy, Default)]
pub(crate) struct Listed {
    pub index: u32,
    /// The function's serial number, which is never 0. It saves a look at the function's constants,
    /// and in a large data file that look would miss the cache.
    pub function: u32,
}

#[derive(Default)]
struct Uses {
    listed: Listed,
    /// The innermost variable in scope with this name, as an index among all variables in scope.
    variable: Option<u16>,
}

#[derive(Default)]
pub(crate) struct Pool {
    strings: IndexMap<Arc<[u8]>, Uses, RandomState>,
    integers: Map<i64, Listed>,
    floats: Map<u64, Listed>,
    nil: Listed,
    booleans: [Listed; 2],
    pub meter: Meter,
}

impl Pool {
    pub fn new() -> Pool {
        let mut strings = IndexMap::with_capacity_and_hasher(14, RandomState::default());
        strings.insert(Arc::from(&b"_ENV"[..]), Uses::default());
        Pool { strings, ..Pool::default() }
    }

    #[inline]
    pub fn intern(&mut self, text: &[u8]) -> Fallible<Symbol> {
        let hash = self.strings.hasher().hash_one(text);
        match self.strings.raw_entry_v1().index_from_hash(hash, |known| **known == *text) {
            Some(index) => Ok(Symbol(index as u32)),
            None => self.add(text, hash),
        }
    }

    fn add(&mut self, text: &[u8], hash: u64) -> Fallible<Symbol> {
        let index = self.strings.len();
        let symbol = Symbol(u32::try_from(index).map_err(|_| Fault::too_many("strings", index))?);
        if index == self.strings.capacity() {
            self.strings.try_reserve(index).map_err(|_| Fault::OutOfMemory)?;
            grown_to(self.strings.capacity() * size_of::<(Arc<[u8]>, Uses)>())?;
        }
        let shared = self.meter.share(text)?;
        let vacant = self.strings.raw_entry_mut_v1().from_hash(hash, |_| false);
        vacant.or_insert(shared, Uses::default());
        Ok(symbol)
    }

    #[inline]
    pub fn text(&self, symbol: Symbol) -> &Arc<[u8]> {
        self.strings.get_index(symbol.0 as usize).expect("only this pool makes symbols").0
    }

    #[inline]
    pub fn variable(&mut self, name: Symbol) -> &mut Option<u16> {
        &mut self.strings[name.0 as usize].variable
    }

    /// Where `literal` was last listed, by any function.
    ///
    /// There is one record for the whole chunk, so a function lists a constant again after a nested
    /// function has used it at another index. The reference's output has the same repeats.
    #[inline]
    pub fn last_listed(&mut self, literal: Literal) -> Fallible<&mut Listed> {
        match literal {
            Literal::String(symbol) => Ok(&mut self.strings[symbol.0 as usize].listed),
            Literal::Integer(value) => try_entry(&mut self.integers, value),
            Literal::Float(value) => try_entry(&mut self.floats, value.to_bits()),
            Literal::Boolean(value) => Ok(&mut self.booleans[usize::from(value)]),
            Literal::Nil => Ok(&mut self.nil),
        }
    }

    pub fn constant(&self, literal: Literal) -> Constant {
        match literal {
            Literal::Nil => Constant::Nil,
            Literal::Boolean(value) => Constant::Boolean(value),
            Literal::Integer(value) => Constant::Integer(value),
            Literal::Float(value) => Constant::Float(value),
            Literal::String(symbol) => Constant::String(self.text(symbol).clone()),
        }
    }
}
