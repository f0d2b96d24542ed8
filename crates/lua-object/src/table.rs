//! Tables, as safe code sees them. Nothing here consults a metatable.

use crate::raw::{Gc, Position, RawTable};
use crate::{Borrow, Heap, OutOfMemory, StoreError, TString, TValue, UnknownKey};
use std::marker::PhantomData;
use std::ops::Range;

/// A table. `==` is identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table<'a, 's>(pub(crate) Gc<RawTable>, Borrow<'a, 's>);

impl<'a, 's> Table<'a, 's> {
    #[inline(always)]
    pub(crate) fn wrap(raw: Gc<RawTable>) -> Self {
        Table(raw, PhantomData)
    }

    /// The value of a key, or nil.
    #[doc(alias = "rawget", alias = "luaH_get")]
    #[inline(always)]
    pub fn get(self, key: impl Into<TValue<'a, 's>>) -> TValue<'a, 's> {
        TValue::wrap(self.0.get(key.into().0))
    }

    /// Sets the value of a key. Nil removes it.
    #[doc(alias = "rawset", alias = "luaH_set")]
    #[inline(always)]
    pub fn set(
        self,
        heap: &Heap<'s>,
        key: impl Into<TValue<'a, 's>>,
        value: impl Into<TValue<'a, 's>>,
    ) -> Result<(), StoreError> {
        let (key, value) = (key.into().0, value.into().0);
        heap.with(
            #[inline(always)]
            |heap| match key.as_integer() {
                Some(key) => Ok(self.0.set_integer(heap, key, value)?),
                None => self.0.set(heap, key, value),
            },
        )
    }

    /// Like [`set`](Self::set), for a name that is fixed in the program's text. Tables that are
    /// given the same names in the same order share their key index, which is smaller and faster.
    #[inline]
    pub fn set_field(
        self,
        heap: &Heap<'s>,
        name: TString<'_, 's>,
        value: impl Into<TValue<'a, 's>>,
    ) -> Result<(), OutOfMemory> {
        let (key, value) = (name.0.into(), value.into().0);
        heap.with(|heap| match name.0.is_short() {
            true => self.0.set_constant(heap, name.0, value),
            false => self.0.set_found(heap, key, self.0.find(key), value),
        })
    }

    /// The result of `#`: a border.
    #[doc(alias = "rawlen", alias = "luaH_getn")]
    #[inline]
    pub fn length(self) -> i64 {
        self.0.border()
    }

    /// Its metatable.
    #[inline(always)]
    pub fn metatable(self) -> Option<Table<'a, 's>> {
        self.0.metatable.map(Table::wrap)
    }

    /// The pair after `key` in the order of [`pairs`](Self::pairs), or the first one for nil.
    #[doc(alias = "luaH_next")]
    #[inline]
    pub fn next(
        self,
        key: TValue<'_, 's>,
    ) -> Result<Option<(TValue<'a, 's>, TValue<'a, 's>)>, UnknownKey> {
        let position = self.0.position_after(key.0).ok_or(UnknownKey)?;
        Ok(Pairs { table: self, position }.next())
    }

    /// Every pair: the array part in index order, then the other keys in the order in which they
    /// were added, except that a key which was once removed may come back to its old place.
    /// The order never depends on addresses or on a hash seed.
    ///
    /// Values may be changed or removed meanwhile. After a key is added, pairs may be missed or
    /// seen twice.
    #[inline]
    pub fn pairs(self) -> Pairs<'a, 's> {
        Pairs { table: self, position: Position::default() }
    }

    /// A step of [`pairs`](Self::pairs), for a traversal that outlasts a borrow of the heap.
    #[doc(hidden)]
    #[inline]
    pub fn advance(self, position: &mut Position) -> Option<(TValue<'a, 's>, TValue<'a, 's>)> {
        self.0.advance(position).map(|(key, value)| (TValue::wrap(key), TValue::wrap(value)))
    }

    /// Makes room for the keys from 1 to `length`.
    pub fn reserve(self, heap: &Heap<'s>, length: usize) -> Result<(), OutOfMemory> {
        heap.with(|heap| self.0.reserve_array(heap, length))
    }

    /// Copies the values of the keys in `from` to those that start at `to`, all at once, and says
    /// whether it could. It does nothing unless both ranges lie in the filled array part.
    #[inline]
    pub fn copy_within(self, heap: &Heap<'s>, from: Range<i64>, to: i64) -> bool {
        let length = self.0.elements().1 as i64;
        let fits = 1 <= from.start.min(to) && from.start <= from.end && from.end <= length + 1;
        if !fits || to > length + 1 - (from.end - from.start) {
            return false;
        }
        let [start, end, to] = [from.start, from.end, to].map(|key| key as usize - 1);
        heap.with(|heap| self.0.move_elements(heap, start, to, end - start));
        true
    }
}

/// The pairs of a table; see [`Table::pairs`].
#[derive(Clone, Debug)]
pub struct Pairs<'a, 's> {
    table: Table<'a, 's>,
    position: Position,
}

impl<'a, 's> Iterator for Pairs<'a, 's> {
    type Item = (TValue<'a, 's>, TValue<'a, 's>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.table.0.advance(&mut self.position)?;
        Some((TValue::wrap(key), TValue::wrap(value)))
    }
}
